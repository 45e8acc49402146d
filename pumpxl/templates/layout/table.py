"""Tables: a heading row, a unit row and a fixed number of rows, of inputs or of formulas."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Any

from pumpxl.templates.layout import look
from pumpxl.templates.layout.book import Area, Measure
from pumpxl.templates.layout.page import Mistake, Page
from pumpxl.templates.layout.rules import Rule
from pumpxl.units import Kind


@dataclass(frozen=True)
class Column:
    """`content` is one formula for every row, or the cells one by one; the last formula repeats.

    A column with a `rule` is an input. An `array` column is one formula over all its rows, which stands
    in the margin and is repeated in the table if `shown`. A column takes `span` of the page's columns.
    An input that is not `checked` is left to its table's own `mistakes`.
    """

    key: str
    heading: str
    unit: Measure
    content: str | Sequence[Any]
    number: str = ""
    rule: Rule | None = None
    array: bool = False
    published_as: str = ""
    style: look.Style = look.VALUE
    turned: bool = False
    shown: bool = True
    span: int = 1
    checked: bool = True

    def cell(self, index: int) -> Any:
        cells = [self.content] if isinstance(self.content, str) else self.content
        if index < len(cells):
            return cells[index]
        return cells[-1] if cells and str(cells[-1]).startswith("=") else None


def entry(key: str, heading: str, unit: Measure, samples: Sequence[Any], rule: Rule, **more: Any) -> Column:
    number = look.PERCENT if rule.percent else look.GENERAL
    return Column(key, heading, unit, samples, rule=rule, **{"style": rule.style, "number": number, **more})


def table(page: Page, columns: Sequence[Column], rows: int, first: int = 1) -> Area:
    """Gives the body. The page's row is left just under it."""
    top = page.row
    if arrays := [column for column in columns if column.array]:
        note_range_calls(page)
        _write(page, [replace(column, span=1) for column in arrays], rows, page.margin)
        page.row = top
    shown = [_echo(page, column, arrays, rows) if column.array else column for column in columns if column.shown]
    return _write(page, shown, rows, first)


def unprinted(page: Page, columns: Sequence[Column], rows: int, first: int = 1) -> Area:
    """A table outside the print area, where array formulas can stand in their own columns."""
    return _write(page, columns, rows, first)


def note_range_calls(page: Page) -> None:
    """LibreOffice recalculates every array formula on opening, but leaves the saved values of plain references."""
    page.row -= 1
    text = "Range calls, not printed. LibreOffice shows #NAME? for these alone, as it has no add-in."
    page.put(page.margin, text, look.NOTE.but(wrap=False, vertical="bottom"))
    page.row += 1


def _echo(page: Page, column: Column, arrays: Sequence[Column], rows: int) -> Column:
    source = Area(page.name, page.row + 2, page.margin + arrays.index(column), rows)
    return replace(column, key="", content=[f"={source.at(row).address()}" for row in range(rows)], array=False)


def _write(page: Page, columns: Sequence[Column], rows: int, first: int) -> Area:
    placed = list(zip(accumulate((column.span for column in columns), initial=first), columns, strict=False))
    _headings(page, placed)
    body = Area(page.name, page.row, first, rows, sum(column.span for column in columns))
    for index in range(rows):
        for place, column in placed:
            value, number = None if column.array else column.cell(index), column.number or look.figures(column.unit)
            page.put(place, value, column.style, place + column.span - 1, number, index)
        page.next(min(page.row_height, 13.5))
    for place, column in placed:
        area = Area(page.name, body.row, place, rows)
        if column.key:
            page.book.define(column.key, area, column.published_as)
        if column.array:
            page.book.write_formula(area, column.cell(0), array=True)
        if column.rule:
            page.validate(area, column.rule, column.heading)
            page.book.measures[area] = column.unit
        if column.rule and isinstance(column.unit, Kind):
            look.round_long_numbers(page.sheet, area.address())
    return body


def _headings(page: Page, placed: Sequence[tuple[int, Column]]) -> None:
    for place, column in placed:
        style = look.HEADING.but(align=column.style.align, vertical="bottom", turn=90 if column.turned else 0)
        # Broken early, or neighboring headings run together. `fill` reads an input's heading, so that stays whole.
        lines = [column.heading] if column.rule else textwrap.wrap(column.heading, 10, break_long_words=False)
        page.put(place, "\n".join(lines), style, place + column.span - 1)
    page.next()
    for place, column in placed:
        style = look.HEADING_UNIT.but(align=column.style.align)
        page.put(place, page.book.unit_label(column.unit), style, place + column.span - 1)
    page.next(12.75)


def input_table(
    page: Page,
    key: str,
    title: str,
    columns: Sequence[Column],
    rows: int,
    first: int = 1,
    mistakes: Sequence[Mistake] = (),
    every_row: bool = False,
) -> Area:
    """A table whose input columns, side by side, are published as one name. A row may be left wholly blank."""
    body = table(page, columns, rows, first)
    inputs = [column for column in columns if column.rule]
    area = Area(page.name, body.row, first + columns.index(inputs[0]), rows, len(inputs))
    page.book.define(key, area, title)
    tests = [
        (f"NOT({column.rule.holds('@' + column.key)})", f"{column.heading} must be {column.rule.wording()}.")
        for column in columns
        if column.rule and column.checked and not column.rule.text
    ]
    end = page.row
    for index in range(rows):
        page.row = body.row + index
        where = f"{title}, row {index + 1}"
        faults = "&".join(f'IFERROR(IF({test},"{where}: {text} ",""),"")' for test, text in (*tests, *mistakes))
        page.problem("=" + (faults if every_row else f'IF(COUNTA(@{key})=0,"",{faults})'), area.at(index), index)
    page.row = end
    return area
