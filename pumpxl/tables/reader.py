"""A table as someone saved it, as rows under our names, with its units and its decimal mark."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from pumpxl.errors import FileError, InputError
from pumpxl.labels.headings import read_unit, spelling
from pumpxl.tables.columns import entry_at, input_columns, pass_over, with_bare_flow, with_unit_row
from pumpxl.tables.decimal_marks import decimal_mark, is_numeral, thousands_example
from pumpxl.tables.grids import Entry
from pumpxl.tables.header_row import Found, find_table
from pumpxl.tables.model import Reading, Row, Table, Wanted
from pumpxl.tables.stated_units import unit_columns


def read_table(path: Path, wanted: Wanted, reading: Reading) -> Table:
    """Raises `FileError`."""
    found = find_table(path, wanted, reading)
    grid, columns = found.grid, found.columns
    if grid.fault:
        raise FileError(path, grid.fault)
    header = grid.rows.get(found.header)
    body = {
        number: cells for number, cells in grid.rows.items() if number > found.header and not _is_aside(cells, header)
    }
    first = next(iter(body.values()), [])
    if with_units := with_unit_row(path, columns, first, wanted):
        columns, body = with_units, {number: cells for number, cells in body.items() if cells != first}
    ignored = {spelling(word) for word in reading.ignore}
    columns = {
        place: each for place, each in columns.items() if not {spelling(each.text), spelling(each.stem)} & ignored
    }
    columns = with_bare_flow(columns, wanted)
    used = input_columns(path, columns, wanted)
    of_units = unit_columns(columns, used, list(body.values()), wanted)
    others = {
        heading: entries
        for place, heading in columns.items()
        if place not in (*used.values(), *of_units.values())
        and (entries := [entry for cells in body.values() if (entry := entry_at(cells, place)) != ""])
    }
    notes = [*grid.notes, *found.notes, *pass_over(path, others, wanted, used)]
    rows = [_with_units(row, body[row.number], of_units) for row in _rows(path, found, body, used, notes)]
    numbers = [[row.cells[name] for row in rows] for name in used if name in wanted.numeric]
    decimal = reading.decimal or decimal_mark(numbers, grid.separator)
    if decimal in ("", "?") and (grouped := thousands_example(numbers, grid.separator)):
        decimal = "." if "," in grouped else ","
        whole = re.sub("[.,]", "", grouped)
        notes.append(f"In {path.name}, {grouped} stands among hundreds and was read as {whole}; if not, add --decimal.")
    unread = [f'"{each.text}" of {path.name}' for each, entries in others.items() if any(map(is_numeral, entries))]
    return Table(path, {name: columns[place] for name, place in used.items()}, rows, decimal, notes, unread)


def _is_aside(cells: Sequence[Entry], header: Sequence[Entry] | None) -> bool:
    """A comment, a rule, or the headings again on a new page."""
    if isinstance(cells[0], str) and cells[0].startswith("# "):
        return True
    return cells == header or all(isinstance(cell, str) and re.fullmatch(r"[-=_:+` ]{3,}|", cell) for cell in cells)


def _rows(path: Path, found: Found, body: dict[int, list[Entry]], used: dict[str, int], notes: list[str]) -> list[Row]:
    rows = []
    for number, cells in body.items():
        entries = {name: entry_at(cells, place) for name, place in used.items()}
        row = Row(number, f"{found.grid.row_word} {number}", entries, _misfit(found, cells))
        if row.fault or any(entry != "" for entry in entries.values()):
            rows.append(row)
        else:
            notes.append(f"In {path.name}, {row.place} has nothing under any input and was left out.")
    if not rows:
        raise FileError(path, "It has no rows of values under its headings.")
    return rows


def _with_units(row: Row, cells: Sequence[Entry], places: dict[str, int]) -> Row:
    try:
        units = {name: read_unit(str(entry_at(cells, place))) for name, place in places.items()}
    except InputError as error:
        return replace(row, fault=row.fault or str(error))
    return replace(row, units={name: unit for name, unit in units.items() if unit})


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
