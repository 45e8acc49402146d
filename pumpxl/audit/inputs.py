"""What was entered on a template: its title block, and the inputs that only the reviewer can judge."""

from typing import NamedTuple

from pumpxl.audit.audited_book import Subject
from pumpxl.audit.checks.overwritten_template import input_names
from pumpxl.audit.wording import shown
from pumpxl.labels.number_formats import date_text, is_percent
from pumpxl.workbook import Address

TITLE_BLOCK = ("project", "tag", "revision", "by", "checked", "date")


class Entry(NamedTuple):
    name: str
    address: Address
    label: str
    text: str
    unit: str


def entries(subject: Subject) -> list[Entry]:
    """The single inputs that are filled in, as the workbook reads. A table is seen in the calls that read it."""
    found = {}
    for name in input_names(subject):
        area = subject.book.resolve(name)
        if area and area.is_cell and not name.startswith("pumpxl_") and (text := _text(subject, name, area.first)):
            at = area.first
            found[at] = Entry(name, at, subject.labels.label(at), text, subject.labels.beside(at))
    return [found[at] for at in subject.book.in_order(found)]


def _text(subject: Subject, name: str, address: Address) -> str:
    value = subject.done.value(address)
    if isinstance(value, float) and name == "date":
        return date_text(value, subject.book.settings.date_1904)
    if isinstance(value, float) and is_percent(subject.book.number_format(address)):
        return f"{shown(value * 100)}%"
    return shown(value, 15 if name in TITLE_BLOCK else 6)
