"""Adding a plain sheet: bold headings, and text that wraps."""

import copy
import re
import textwrap
from collections.abc import Collection, Sequence
from itertools import chain, count, repeat
from typing import Any, NamedTuple, TypeAlias

from lxml import etree

from pumpxl.calls.cells import Cell
from pumpxl.workbook import limits
from pumpxl.workbook.address import Area, column_letters
from pumpxl.workbook.model import Workbook
from pumpxl.workbook.package import markup
from pumpxl.workbook.reading.layout import layout_for
from pumpxl.workbook.saving.cells import CellWriter, Keep, NewFormula
from pumpxl.workbook.saving.parts import Parts, append

_WORKSHEET = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
_LONGEST_NAME = 31
_DEFAULT_WIDTH, _LINE_HEIGHT, _TALLEST_ROW = 8, 15, 409
_SHEET = (
    '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<worksheet xmlns="{space}">'
    '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr><sheetViews><sheetView workbookViewId="0">'
    '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>'
    '{columns}<sheetData>{rows}</sheetData><pageSetup orientation="landscape" fitToHeight="0"/></worksheet>'
)


class Calculated(NamedTuple):
    text: str
    array: bool = False
    value: Cell = None


Entry: TypeAlias = Cell | Calculated


class NewSheet(NamedTuple):
    """`titles` and `headings` are row numbers. A title runs on over the cells beside it."""

    name: str
    rows: Sequence[Sequence[Entry]]
    widths: Sequence[float]
    titles: Collection[int]
    headings: Collection[int]


def free_name(wanted: str, taken: Sequence[str]) -> str:
    """The nearest name that Excel accepts and no sheet has."""
    stem, used = (
        re.sub(r"[\\/?*:\[\]\x00-\x1f]", " ", wanted).strip(" '") or "Sheet",
        {name.casefold() for name in taken},
    )
    endings = ("" if number == 1 else f" ({number})" for number in count(1))
    names = (stem[: _LONGEST_NAME - len(ending)].rstrip(" '") + ending for ending in endings)
    return next(name for name in names if name.casefold() not in used)


def add_sheet(book: Workbook, parts: Parts, sheet: NewSheet) -> None:
    title, heading, body = _add_styles(book, parts)
    listed = next(markup.children(parts.edit(book.part), "sheets"))
    key = next(key for key in listed[0].attrib if key.endswith("}id"))
    folder = book.part.rpartition("/")[0]
    part = next(
        name for number in count(1) if not parts.has(name := f"{folder}/worksheets/sheet{number}.xml".lstrip("/"))
    )
    widths = "".join(
        f'<col min="{n}" max="{n}" width="{width:g}" customWidth="1"/>' for n, width in enumerate(sheet.widths, 1)
    )
    styles = dict.fromkeys(sheet.headings, heading) | dict.fromkeys(sheet.titles, title)
    rows = b"".join(
        _row(number, row, styles.get(number, body), () if number in sheet.titles else sheet.widths)
        for number, row in enumerate(sheet.rows, 1)
    )
    text = _SHEET.format(
        space=etree.QName(listed).namespace, columns=widths and f"<cols>{widths}</cols>", rows=rows.decode()
    )
    relation = parts.add(part, text.encode(), _WORKSHEET, book.part, f"{etree.QName(key).namespace}/worksheet")
    number = 1 + max(int(each.get("sheetId", 0)) for each in listed)
    append(listed, "sheet", name=markup.encode(sheet.name), sheetId=str(number)).set(key, relation)


def _row(number: int, cells: Sequence[Entry], style: int, widths: Sequence[float]) -> bytes:
    """With no `widths` its text does not wrap."""
    writer, written = CellWriter(layout_for(b"")), []
    for column, cell in enumerate(cells, 1):
        attributes = f' r="{column_letters(column)}{number}" s="{style}"'.encode()
        if isinstance(cell, Calculated):
            formula = NewFormula(cell.text, Area("", number, column, number, column) if cell.array else None)
            written.append(writer.write(attributes, b"", cell.value, formula))
        elif cell is not None:
            value = cell[: limits.TEXT_LENGTH] if isinstance(cell, str) else cell
            written.append(writer.write(attributes, b"", value, Keep.NOTHING))
    height = _height(cells if widths else (), widths)
    return b'<row r="%d" ht="%d" customHeight="1">%s</row>' % (number, height, b"".join(written))


def _height(cells: Sequence[Entry], widths: Sequence[float]) -> int:
    """In points. Not every viewer fits a row to its wrapped text by itself."""
    columns = zip(cells, chain(widths, repeat(_DEFAULT_WIDTH)), strict=False)
    lines = max((_lines(cell, width) for cell, width in columns if isinstance(cell, str)), default=1)
    return min(_LINE_HEIGHT * lines + 3, _TALLEST_ROW)


def _lines(text: str, width: float) -> int:
    """A width counts digits, and the capitals of a formula are wider."""
    room = max(1, int((width - 1) * (0.85 if text.startswith("=") else 1)))
    if len(text) <= room and "\n" not in text:
        return 1
    return sum(len(textwrap.wrap(line[: 30 * room], room)) or 1 for line in text.split("\n"))


def _add_styles(book: Workbook, parts: Parts) -> tuple[int, int, int]:
    """The styles of a title, a heading and of the other rows, put after those that cells already use."""
    for part in book.package.related(book.part, "styles"):
        root = parts.edit(part)
        fonts, styles = root.find("{*}fonts"), root.find("{*}cellXfs")
        if fonts is not None and styles is not None and len(fonts) and len(styles):
            bold = copy.deepcopy(fonts[0])
            if bold.find("{*}b") is None:
                bold.insert(0, append(bold, "b"))
            fonts.append(bold)
            fonts.set("count", str(len(fonts)))
            border = _add_underline(root.find("{*}borders"))
            title = _add_style(styles, len(fonts) - 1, 0, wraps=False)
            return title, _add_style(styles, len(fonts) - 1, border), _add_style(styles, 0, border)
    return 0, 0, 0


def _add_underline(borders: Any) -> int:
    if borders is None or not len(borders):
        return 0
    append(append(append(borders, "border"), "bottom", style="thin"), "color", rgb="FFBFBFBF")
    borders.set("count", str(len(borders)))
    return len(borders) - 1


def _add_style(styles: Any, font: int, border: int, wraps: bool = True) -> int:
    applied = dict.fromkeys(("applyFont", "applyBorder", "applyAlignment"), "1")
    style = append(styles, "xf", numFmtId="0", fontId=str(font), fillId="0", borderId=str(border), **applied)
    append(style, "alignment", horizontal="left", vertical="top", wrapText=str(int(wraps)), indent="1")
    styles.set("count", str(len(styles)))
    return len(styles) - 1
