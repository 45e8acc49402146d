"""What `fill` writes on a calc sheet besides its inputs: what was confirmed, and what was guessed or left out."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field

from pumpxl.calls.cells import Cell
from pumpxl.fill.fields import Field
from pumpxl.labels.headings import spelling
from pumpxl.templates.catalog import CONFIRMED, NOTES, PAPER, UNREAD, named_cell
from pumpxl.workbook import Address, Calculation, Editor, Workbook

_FONT_SIZE = 9
_LONGEST_NOTES, _LONGEST_UNREAD = 4000, 1000  # a row cannot be made tall enough for more


@dataclass
class Record:
    """Notes and unread columns, each with the title of the table that it is about, or none."""

    notes: list[tuple[str, str]] = field(default_factory=list)
    unread: list[tuple[str, str]] = field(default_factory=list)

    def add(self, notes: Iterable[str], unread: Iterable[str], table: str = "") -> None:
        self.notes += [(table, note) for note in notes]
        self.unread += [(table, column) for column in unread]


def entries(book: Workbook, record: Record, given: Collection[Field], ignored: Sequence[str]) -> dict[Address, Cell]:
    """What an earlier run wrote stays, unless it is about a table that is now replaced or a column now ignored."""
    cells: dict[Address, Cell] = {at: "yes" for each in given if (at := named_cell(book, CONFIRMED + each.name))}
    replaced = [each.description for each in given if each.is_table]
    if at := named_cell(book, NOTES):
        kept = [line for line in str(book.value(at) or "").splitlines() if line.partition(": ")[0] not in replaced]
        new = [f"{table}: {note}" if table else note for table, note in record.notes]
        cells[at] = _joined("\n", [*kept, *new], _LONGEST_NOTES)
    if at := named_cell(book, UNREAD):
        kept = [each for each in re.split(r'; (?=")', str(book.value(at) or "")) if _stands(each, replaced, ignored)]
        new = [f"{column} ({table})" if table else column for table, column in record.unread]
        cells[at] = _joined("; ", [*kept, *new], _LONGEST_UNREAD)
    return {at: value for at, value in cells.items() if value != book.value(at)}


def _stands(unread: str, replaced: Sequence[str], ignored: Sequence[str]) -> bool:
    heading = spelling(unread.rpartition('"')[0])
    is_ignored = bool(heading) and heading in map(spelling, ignored)
    return bool(unread) and not is_ignored and not unread.endswith(tuple(f"({table})" for table in replaced))


def _joined(mark: str, parts: Sequence[str], longest: int) -> str | None:
    text = mark.join(dict.fromkeys(parts))
    return (text if len(text) <= longest else f"{text[:longest]}... and more") or None


def fit_to_issue(editor: Editor, done: Calculation, sets_paper: bool) -> None:
    """Room for all that the checks and notes say, and the paper that goes with the units."""
    book = editor.book
    names = [each.name for each in book.names if each.name.startswith(("check_", NOTES, "pumpxl_as_in_sample"))]
    for at in filter(None, (named_cell(book, name) for name in names)):
        if isinstance(text := done.value(at), str):
            editor.make_room(at, text, _FONT_SIZE)
    units = named_cell(book, "units")
    if sets_paper and units and (size := PAPER.get(str(done.value(units)).upper())):
        editor.set_paper(size)
