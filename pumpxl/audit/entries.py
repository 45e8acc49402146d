"""What a workbook takes in and gives out: its title block, the inputs that only the reviewer can judge, its results."""

from typing import NamedTuple

from pumpxl.audit.audited_book import Subject
from pumpxl.audit.call_units import unit_of_cell
from pumpxl.audit.checks.overwritten_template import input_names
from pumpxl.audit.wording import shown
from pumpxl.fill.verdict import headlines
from pumpxl.labels.number_formats import date_text, is_percent
from pumpxl.templates.catalog import named_cell
from pumpxl.workbook import Address, Area

TITLE_BLOCK = ("project", "tag", "revision", "by", "checked", "date")

_MOST_RESULTS = 10
_MOST_INPUTS = 80


class Entry(NamedTuple):
    name: str
    address: Address
    label: str
    text: str
    unit: str


class InputTable(NamedTuple):
    """Only the rows and columns that are filled in."""

    name: str
    area: Area
    headings: list[str]
    units: list[str]
    rows: list[list[str]]


def inputs(subject: Subject) -> list[Entry]:
    """The single inputs that are filled in, as the workbook reads."""
    found = {}
    for name, area in _input_areas(subject):
        if (
            area.is_cell
            and not name.startswith(("pumpxl_", "confirmed_"))
            and (text := _text(subject, area.first, name))
        ):
            at = area.first
            unit = subject.labels.beside(at) if isinstance(subject.done.value(at), float) else ""
            found[at] = Entry(name, at, subject.labels.label(at), text, unit)
    if not subject.template:
        found = {at: _entry(subject, at) for at in _typed_and_read(subject)}
    return [found[at] for at in subject.book.in_order(found)]


def _input_areas(subject: Subject) -> list[tuple[str, Area]]:
    return [(name, area) for name in input_names(subject) if (area := subject.book.resolve(name))]


def _typed_and_read(subject: Subject) -> list[Address]:
    """The numbers that formulas read one by one. A table's are too many to list."""
    book = subject.book
    cells = {area.first for run in subject.lines.down for area in subject.lines.read_by(run) if area.is_cell}
    typed = [at for at in cells if book.formula(at) is None and isinstance(book.value(at), float)]
    typed = [
        at
        for at in typed
        if not any(_is_in_a_table(subject, run.first) and run.first.row == at.row for run in subject.lines.readers(at))
    ]
    return typed if len(typed) <= _MOST_INPUTS else []


def _is_in_a_table(subject: Subject, at: Address) -> bool:
    near = (at._replace(row=at.row + step) for step in (-2, -1, 1, 2))
    keys = [key for key in map(subject.lines.key, near) if key]
    return subject.lines.key(at) in keys or len(set(keys)) < len(keys)


def input_tables(subject: Subject) -> list[InputTable]:
    """A template's tables have their headings two rows up, over a row of units."""
    tables = []
    for name, area in _input_areas(subject):
        if area.height > 1 < area.width and area.top > 2 and not name.startswith("pumpxl_"):
            filled = [at for at in subject.book.filled(area) if _text(subject, at)]
            rows, columns = (sorted({at[part] for at in filled}) for part in (1, 2))
            headings, units, *body = (
                [_text(subject, Address(area.sheet, int(row), int(column))) for column in columns]
                for row in (area.top - 2, area.top - 1, *rows)
            )
            tables += [InputTable(name, area, headings, units, body)] if body else []
    return tables


def main_results(subject: Subject) -> list[Entry]:
    """A template's headlines. Otherwise the named results, then what nothing reads, then the last steps."""
    named = (
        (named_cell(subject.book, name) for name in headlines(subject.done, subject.template))
        if subject.template
        else ()
    )
    if chosen := [at for at in named if at and subject.done.value(at) not in ("n/a", "", None)]:
        return [_entry(subject, at) for at in chosen[:_MOST_RESULTS]]
    singles = (run.first for run in subject.lines.down if len(run.places) == 1)
    singles = (
        at
        for at in singles
        if not _is_in_a_table(subject, at) or any(not area.is_cell for area in subject.book.precedents(at))
    )
    cells = [at for at in subject.book.in_order(singles) if isinstance(subject.done.value(at), float)]
    cells = [at for at in cells[-2000:] if subject.labels.label(at) and not subject.is_unverified(at)]
    cells.sort(key=lambda at: (subject.labels.is_named(at), not subject.lines.is_read(at)))
    return [_entry(subject, at) for at in subject.book.in_order(cells[-_MOST_RESULTS:])]


def _entry(subject: Subject, at: Address) -> Entry:
    text, label, unit = _text(subject, at), subject.labels.label(at), unit_of_cell(subject, at)
    return Entry("", at, label, text, "" if text.endswith("%") else unit)


def _text(subject: Subject, address: Address, name: str = "") -> str:
    value = subject.done.value(address)
    if isinstance(value, float) and name == "date":
        return date_text(value, subject.book.settings.date_1904)
    if isinstance(value, float) and is_percent(subject.book.number_format(address)):
        return f"{shown(value * 100)}%"
    return shown(value, 15 if name in TITLE_BLOCK else 6)
