"""A file as rows of cells, in every way that it might be meant. The headings then settle which."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path

from pumpxl.calls.cells import CellError
from pumpxl.errors import FileError
from pumpxl.labels.headings import unit_or_none
from pumpxl.labels.number_formats import date_text, is_date, is_percent, suffix
from pumpxl.tables.decimal_marks import is_numeral
from pumpxl.tables.encodings import decode
from pumpxl.workbook import Address, Area, Workbook, open_workbook

Entry = str | float | CellError
"""What a cell of a user's table holds. Blank is the empty text."""

LARGEST_FILE = 20 * 2**20
MOST_COLUMNS = 1000
_WORKBOOK_MARKS = (b"PK", b"\xd0\xcf\x11\xe0")
_WORD = re.compile(r"\S+(?: ?[(\[][^)\]]{0,40}[)\]])?")


@dataclass(frozen=True)
class Grid:
    """`rows` are the rows that are not empty, under the numbers that an editor or Excel shows."""

    rows: dict[int, list[Entry]]
    separator: str = ""
    sheet: str = ""
    row_word: str = "row"
    notes: list[str] = field(default_factory=list)
    fault: str = ""

    def transposed(self) -> "Grid":
        columns = zip_longest(*self.rows.values(), fillvalue="")
        rows = {number: list(cells) for number, cells in enumerate(columns, 1) if any(c != "" for c in cells)}
        return Grid(rows, self.separator, self.sheet, "column", self.notes, self.fault)


def read_grids(path: Path, encoding: str | None = None) -> list[Grid]:
    data = _read(path)
    if data.startswith(_WORKBOOK_MARKS) and b"\x00" in data[:100]:
        book = open_workbook(path)
        return [_sheet_grid(book, sheet.name) for sheet in book.sheets if sheet.state == "visible"]
    text, note = decode(path, data, encoding)
    text = re.sub("\r+\n|\r", "\n", text)
    declared = re.match(r'"?sep=(.)"?[,;\t ]*\n', text, re.IGNORECASE)
    if declared:
        text = text[declared.end() - 1 :]
    notes = [note] if note else []
    grids = [_split(text, separator, notes) for separator in (declared[1] if declared else ",;\t|")]
    lines = enumerate(text.split("\n"), 1)
    spaced: dict[int, list[Entry]] = {number: _WORD.findall(line) for number, line in lines if line.strip()}
    return [*grids, Grid(spaced, " ", notes=notes)]


def _read(path: Path) -> bytes:
    if path.is_dir():
        raise FileError(path, "This is a folder. Give a .csv or .xlsx file.")
    try:
        with path.open("rb") as stream:
            data = stream.read(LARGEST_FILE + 1)
    except FileNotFoundError:
        raise FileError(path, "There is no such file. Check its name and folder.") from None
    except OSError as error:
        raise FileError(path, f"It cannot be read ({error.strerror}). Close it in Excel if it is open.") from None
    if len(data) > LARGEST_FILE and not data.startswith(_WORKBOOK_MARKS):
        raise FileError(path, f"It is over {LARGEST_FILE // 2**20} MB, far more than a table of pumps. Check the name.")
    if not data.strip():
        raise FileError(path, "It is empty. Save the table in it first.")
    return data


def _split(text: str, separator: str, notes: list[str]) -> Grid:
    rows: dict[int, list[Entry]] = {}
    try:
        for number, cells in enumerate(_records(text, separator), 1):
            if any(cell.strip() for cell in cells):
                rows[number] = [cell.strip() for cell in cells[:MOST_COLUMNS]]
    except csv.Error:
        # A quote that never closes would swallow the rows after it.
        fault = f"A quotation mark after row {max(rows, default=0)} is never closed. Close it or remove it."
        return Grid(rows, separator, notes=notes, fault=fault)
    return Grid(rows, separator, notes=notes)


def _records(text: str, separator: str) -> Iterator[list[str]]:
    end = "\x00"  # `decode` lets no such character through
    closed = False
    stream = io.StringIO(f"{text}\n{end}")
    for cells in csv.reader(stream, delimiter=separator, skipinitialspace=separator != " "):
        closed = cells == [end]
        if not any(end in cell for cell in cells):
            yield cells
    if not closed:
        raise csv.Error


def _sheet_grid(book: Workbook, name: str) -> Grid:
    sheet = book.sheet(name)
    addresses = {address for address, _ in sheet.cells()} | {cell.address for cell in sheet.formula_cells()}
    rows: dict[int, list[Entry]] = {}
    for address in sorted(addresses):
        if address.column <= MOST_COLUMNS and (entry := _entry(book, address)) != "":
            cells = rows.setdefault(address.row, [])
            cells += [""] * (address.column - 1 - len(cells))
            cells.append(entry)
    for area in sheet.merged:
        _share_down(rows, area)
    hidden = sorted(sheet.hidden_rows & rows.keys())
    notes = [f"{len(hidden)} hidden rows of sheet {name} were read too, from row {hidden[0]}."] if hidden else []
    return Grid(rows, sheet=name, notes=notes)


def _share_down(rows: dict[int, list[Entry]], merged: Area) -> None:
    """P-1A and P-1B may share one merged value. A row with no first cell of its own only continues the one above."""
    top, place = rows.get(merged.top, []), merged.left - 1
    if place >= len(top) or not any(map(is_numeral, top)):
        return
    first = next(column for column, entry in enumerate(top) if entry != "")
    for number, cells in rows.items():
        if merged.top < number <= merged.bottom and cells[first : first + 1] not in ([], [""]):
            cells += [""] * (place + 1 - len(cells))
            cells[place] = top[place]


def _entry(book: Workbook, address: Address) -> Entry:
    value = book.value(address)
    if value is None:
        return CellError("a formula with no saved value; open the file in Excel and save it")
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, str | CellError):
        return value.strip() if isinstance(value, str) else value
    number_format = book.number_format(address)
    if is_percent(number_format):
        return f"{value * 100:.15g}%"
    if is_date(number_format):
        return date_text(value, book.settings.date_1904)
    if (unit := unit_or_none(suffix(number_format))) and unit.dimension != "time":
        # With three decimals it could be taken for a number in thousands.
        return re.sub(r"(\.\d{3})$", r"\g<1>0", f"{value:.15g}") + f" {unit.label}"
    if re.fullmatch("00+", number_format) and value % 1 == 0:
        return f"{value:0{len(number_format)}.0f}"  # a tag such as 007
    return float(value)
