"""A table from a file, as the cells of a named range."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from pumpxl.calls.cells import Cell
from pumpxl.errors import FileError, InputError
from pumpxl.fill.conversion_basis import Site
from pumpxl.fill.fields import Field, Slot
from pumpxl.fill.values import Given, cell_value
from pumpxl.labels.headings import Vocabulary
from pumpxl.tables.decimal_marks import is_blank
from pumpxl.tables.model import Reading, Row, Table, Wanted
from pumpxl.tables.reader import read_table
from pumpxl.tables.stated_units import refuse_bare_columns
from pumpxl.units.wording import quoted
from pumpxl.workbook import Address

_FEW_COLUMNS = 8  # the absence of one of many columns, such as a rare fitting's, is not worth a note


class TableCells(NamedTuple):
    """`unread` has a phrase for each column of numbers that was neither read nor ignored."""

    cells: dict[Address, Cell]
    notes: list[str]
    unread: list[str]


def dimensions(slots: Iterable[tuple[str, Slot]]) -> dict[str, str]:
    return {name: slot.unit.dimension if slot.unit else "" for name, slot in slots if slot.holds == "number"}


def table_cells(entry: Field, path: Path, site: Site, reading: Reading) -> tuple[dict[Address, Cell], list[str]]:
    return read_input_table(entry, path, site, reading)[:2]


def read_input_table(entry: Field, path: Path, site: Site, reading: Reading) -> TableCells:
    """Raises `FileError`."""
    slots = {slot.title: slot for slot in entry.slots}
    wanted = Wanted(Vocabulary(slots), dimensions(slots.items()), in_order=True, named=entry.headed)
    table = read_table(path, wanted, reading)
    if not reading.system_is_given:
        refuse_bare_columns(table, {name: slot.unit for name, slot in slots.items()})
    notes = [*table.notes, *_absent_columns(entry, table)]
    rows = _without_remarks(table, wanted, notes)
    room = max(entry.slots[0].area.height, entry.slots[0].area.width)
    if len(rows) > room:
        raise FileError(path, f"It has {len(rows)} rows, and {entry.name} has room for {room}. Leave some out.")
    if misfit := next((row for row in rows if row.fault), None):
        raise FileError(path, f"In {misfit.place}, {misfit.fault}")
    cells: dict[Address, Cell] = {}
    for title, heading in table.headings.items():
        for row, address in zip(rows, slots[title].area.addresses(), strict=False):
            given = Given(row.cells[title], table.unit(row, title), table.decimal)
            try:
                cells[address] = cell_value(given, slots[title], site)
            except InputError as error:
                raise FileError(path, f"In {row.place} under {quoted(heading.text)}, {error}") from None
    return TableCells(cells, notes, table.unread)


def _absent_columns(entry: Field, table: Table) -> list[str]:
    absent = [slot for slot in entry.slots if slot.title not in table.headings]
    if needed := " or ".join(slot.title for slot in absent if not slot.optional):
        titles = ", ".join(slot.title for slot in entry.slots)
        raise FileError(table.path, f"It has no column headed {needed}. The columns of {entry.name} are {titles}.")
    if not absent or len(entry.slots) > _FEW_COLUMNS:
        return []
    titles = " or ".join(slot.title for slot in absent)
    return [f"{table.path.name} has no {titles}, so that is left blank in {entry.name}."]


def _without_remarks(table: Table, wanted: Wanted, notes: list[str]) -> list[Row]:
    """Lines of prose after the data. One among the data may begin a second curve, so it stays and is refused."""
    rows = [row for row in table.rows if row.fault or not all(map(is_blank, row.cells.values()))]
    while len(rows) > 1 and len(wanted.numeric) > 1 and _is_remark(rows[-1], wanted):
        notes.append(f"In {table.path.name}, {rows.pop().place} is a remark and was left out.")
    return rows


def _is_remark(row: Row, wanted: Wanted) -> bool:
    """Its commas may have spread it over several columns."""
    name, first = next(((name, str(entry)) for name, entry in row.cells.items() if entry != ""), ("", "#"))
    if not (first[0].isalpha() or first[0] in "*#(©"):
        return False
    alone = sum(entry != "" for entry in row.cells.values()) == 1
    return alone or (name in wanted.numeric and len(re.findall(r"[^\W\d]{2,}", first)) > 1)
