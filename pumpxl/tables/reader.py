"""A table as someone saved it, as rows under our names, with its units and its decimal mark."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import repeat
from pathlib import Path

from pumpxl.errors import FileError, InputError
from pumpxl.labels.headings import Heading, spelling
from pumpxl.tables.columns import by_their_units, input_columns, without_repeats
from pumpxl.tables.decimal_marks import decimal_mark, is_blank, is_numeral, thousands_example
from pumpxl.tables.grids import Entry, is_rule
from pumpxl.tables.header_row import Found, find_table
from pumpxl.tables.model import Column, Reading, Row, Table, Wanted
from pumpxl.tables.stated_units import stated_unit, unit_columns, with_unit_row
from pumpxl.tables.unread_columns import holds_numbers, pass_over
from pumpxl.units.wording import quoted
from pumpxl.workbook import collector_paused, column_letters

Body = dict[int, list[Entry]]

_FOOTNOTED = re.compile(
    r"(?i)\**(.*?[0-9%]) *(?:[*†‡]+|(?:←|<-+) *[a-z ]+|\((?:shut.?off|bep|run.?out|rated|design|duty)(?: point)?\))"
)


def read_table(path: Path, wanted: Wanted, reading: Reading) -> Table:
    """Raises `FileError`."""
    try:
        with collector_paused():
            return _read(path, find_table(path, wanted, reading), wanted, reading)
    except InputError as error:
        raise FileError(path, str(error)) from None


def _read(path: Path, found: Found, wanted: Wanted, reading: Reading) -> Table:
    grid, header = found.grid, found.grid.rows.get(found.header)
    if grid.fault:
        raise InputError(grid.fault)
    body = {row: cells for row, cells in grid.rows.items() if row > found.header and not _is_aside(cells, header)}
    headings, body = with_unit_row(found.columns, body, wanted)
    faults = {row: fault for row, cells in body.items() if (fault := _misfit(found, cells))}
    columns = _columns(found, headings, body)
    ignored = [each for each in columns if _is_ignored(each.heading, reading.ignore)]
    columns = by_their_units([each for each in columns if each not in ignored], wanted)
    remarks: list[str] = []
    decimal = _decimal(columns, wanted, reading.decimal, grid.separator, remarks)
    columns = without_repeats([replace(each, decimal=decimal) for each in columns], wanted)
    if wanted.adapt:
        columns = wanted.adapt(columns, wanted, remarks)
    used = input_columns(columns, wanted)
    of_units = unit_columns(columns, used, wanted)
    others = [each for each in columns if each.entries and each not in (*used.values(), *of_units.values())]
    hints = pass_over(others, wanted, used)
    rows = _rows(grid.row_word, {row: faults.get(row, "") for row in body}, used, of_units, remarks)
    notes = [*grid.notes, *found.notes, *(f"In {path.name}, {remark}" for remark in remarks)]
    if others:
        listed = ", ".join(each.heading.text for each in others)
        notes += [f"Columns of {path.name} that are not inputs were left out: {listed}.", *hints]
    unread = [f"{quoted(each.heading.text)} of {path.name}" for each in others if holds_numbers(each)]
    ours = {name: each.heading for name, each in used.items()}
    return Table(path, ours, rows, decimal, notes, unread, [*others, *ignored])


def _is_aside(cells: Sequence[Entry], header: Sequence[Entry] | None) -> bool:
    """A comment, a rule, or the headings again on a new page."""
    if isinstance(cells[0], str) and cells[0].startswith("# "):
        return True
    return cells == header or is_rule(cells)


def _columns(found: Found, headings: dict[int, Heading], body: Body) -> list[Column]:
    """A column with no heading goes by its letter, so that it can be reported and ignored like any other."""
    width = max(headings) + 1 if found.grid.separator else max(map(len, body.values()), default=0)
    columns = []
    for place in range(max(width, max(headings) + 1)):
        letter = f"column {column_letters(place + 1)}"
        heading = headings.get(place) or Heading(letter, "")
        entries = {row: cells[place] for row, cells in body.items() if place < len(cells) and cells[place] != ""}
        if heading.name and (
            marked := {each: new for each in set(entries.values()) if (new := _unmarked(each)) != each}
        ):
            entries = {row: marked.get(entry, entry) for row, entry in entries.items()}
        if entries or heading.name:
            columns.append(Column(heading, entries))
    return columns


def _is_ignored(heading: Heading, ignore: Sequence[str]) -> bool:
    """One --ignore may name several, with commas between."""
    words = {spelling(each) or each for word in ignore for each in (word, *word.split(","))} - {""}
    return bool({heading.text, spelling(heading.text), spelling(heading.stem)} & words)


def _unmarked(entry: Entry) -> Entry:
    """Without a footnote's star, or the name of its point on the curve."""
    found = isinstance(entry, str) and not entry[-1].isdigit() and _FOOTNOTED.fullmatch(entry)
    return found[1] if found and is_numeral(found[1]) else entry


def _decimal(columns: Sequence[Column], wanted: Wanted, given: str, separator: str, remarks: list[str]) -> str:
    numbers = [each.entries.values() for each in columns if each.name in wanted.numeric]
    decimal = given or decimal_mark(numbers, separator)
    if decimal in ("", "?") and (grouped := thousands_example(numbers, separator)):
        whole = re.sub("[.,]", "", grouped)
        remarks.append(f"{grouped} stands among hundreds and was read as {whole}; if not, add --decimal.")
        return "." if "," in grouped else ","
    return decimal


def _rows(
    word: str, faults: dict[int, str], used: dict[str, Column], of_units: dict[str, Column], remarks: list[str]
) -> list[Row]:
    rows, empty = [], []
    by_row = zip(faults, *(map(column.entries.get, faults, repeat("")) for column in used.values()), strict=True)
    for number, *cells in by_row:
        fault, entries = faults[number], dict(zip(used, cells, strict=True))
        if not fault and all(map(is_blank, entries.values())):
            empty.append(number)
            continue
        try:
            units = {
                name: unit for name, each in of_units.items() if (unit := stated_unit(each.entries.get(number, "")))
            }
        except InputError as error:
            units, fault = {}, fault or str(error)
        rows.append(Row(number, f"{word} {number}", entries, fault, units))
    if not rows:
        raise InputError("It has no rows of values under its headings.")
    if empty:
        more = f" So were {len(empty) - 1} more." if empty[1:] else ""
        remarks.append(f"{word} {empty[0]} has nothing under any input and was left out.{more}")
    return rows


def _misfit(found: Found, cells: list[Entry]) -> str:
    """A stray separator shifts every value after it into the wrong column."""
    separator, last = found.grid.separator, max(found.columns)
    beyond = [cell for cell in cells[last + 1 :] if cell != ""]
    if separator and beyond and (separator in ", " or any(map(is_numeral, beyond))):
        cause = "put quotes round any value that holds a comma" if separator == "," else "check its separators"
        return f"it has more values than there are headings; {cause}."
    if separator == " " and 1 < len(cells) <= last:
        return "it has fewer values than there are headings; write a dash for a blank."
    return ""
