"""A workbook under construction, whose formulas are written with keys instead of addresses.

In a formula, a lower-case word is the key of a cell or of a table's column, on any sheet, earlier or
later. `key[2]` is one cell of a column, `@key` its cell in the same table row and `@@key` in the row
before. A published key becomes a defined name, which is a promise to users; the rest become plain
references.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from openpyxl import Workbook
from openpyxl.utils import get_column_letter
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

from pumpxl.templates.layout.rules import Rule
from pumpxl.units import Kind, parse_units

Measure = Kind | tuple[str, str] | None
"""A kind, which takes its unit from `units`; or the US and SI labels; or no unit."""

_TOKEN = re.compile(r'"(?:[^"]|"")*"|(?<![A-Za-z0-9_.])(@{0,2})([a-z][a-z0-9_]*)(?:\[(-?[0-9]+)\])?')


@dataclass(frozen=True)
class Area:
    sheet: str
    row: int
    column: int
    rows: int = 1
    columns: int = 1

    @property
    def is_cell(self) -> bool:
        return self.rows == self.columns == 1

    def contains(self, other: "Area") -> bool:
        rows, columns = other.row - self.row, other.column - self.column
        return self.sheet == other.sheet and 0 <= rows < self.rows and 0 <= columns < self.columns

    def at(self, index: int) -> "Area":
        return Area(self.sheet, self.row + range(self.rows)[index], self.column, 1, self.columns)

    def address(self, mark: str = "") -> str:
        first = f"{mark}{get_column_letter(self.column)}{mark}{self.row}"
        last = f"{mark}{get_column_letter(self.column + self.columns - 1)}{mark}{self.row + self.rows - 1}"
        return first if first == last else f"{first}:{last}"

    def reference(self, seen_from: str = "", mark: str = "$") -> str:
        sheet = f"'{self.sheet}'" if " " in self.sheet else self.sheet
        return self.address(mark) if seen_from == self.sheet else f"{sheet}!{self.address(mark)}"


@dataclass(frozen=True)
class Input:
    """A cell or a table's column. `beside` is just off the printed page, in the section that `heading_row` opens."""

    area: Area
    rule: Rule
    label: str
    beside: Area
    heading_row: int


@dataclass(frozen=True)
class Estimate:
    """The cells of `key` hold an estimate while `when` is true. `words` complete "Rests on"."""

    key: str
    words: str
    when: str


class Book:
    def __init__(self, name: str, version: int, title: str, family: str = "PUMP") -> None:
        self.name, self.version, self.title, self.family = name, version, title, family
        self.workbook = Workbook()
        self.workbook.remove(self.workbook.active)
        self.areas: dict[str, Area] = {}
        self.problems: list[Area] = []
        self.measures: dict[Area, Measure] = {}  # of an input, or a column of them
        self.inputs: list[Input] = []
        self.defaults: dict[str, str] = {}  # each with the condition, if any, under which it is a sample after all
        self.frame: set[str] = set()  # the inputs that describe the sheet and not the job
        self.estimates: list[Estimate] = []
        self.headlines: list[str] = []
        self.last_sections: list[Callable[[], None]] = []  # run when the pages are written, and may add to them
        self.last_touches: list[Callable[[], None]] = []  # run when every key has its place
        self.published: dict[str, str] = {}
        self._formulas: list[tuple[Area, str, int, bool]] = []

    def define(self, key: str, area: Area, published_as: str = "") -> None:
        """`published_as` is the description that Excel's Name Manager and `fill --list` show."""
        if key in self.areas:
            raise ValueError(f"{key} is defined twice")
        self.areas[key] = area
        if published_as:
            self.published[key] = published_as

    def key_for(self, area: Area) -> str:
        key = f"basis_area_{len(self.areas)}"
        self.define(key, area)
        return key

    def published_around(self, area: Area) -> str:
        """The name of an input cell, or of the table that holds a column."""
        names = [key for key in self.published if self.areas[key].contains(area)]
        return max(names, key=lambda key: self.areas[key].columns)

    @property
    def system(self) -> str:
        """The units that the sample is in."""
        return str(self.cell(self.areas["units"]).value)

    def cell(self, area: Area) -> Any:
        return self.workbook[area.sheet].cell(area.row, area.column)

    def write_formula(self, area: Area, formula: str, index: int = 0, array: bool = False) -> None:
        self._formulas.append((area, formula, index, array))

    def unit_label(self, measure: Measure) -> str:
        """Text, or a formula that follows `units` and never shows a unit that is not the one in use."""
        if measure is None:
            return ""
        if isinstance(measure, Kind):
            us, si = (parse_units(system, self.family).unit(measure).label for system in ("US", "SI"))
        else:
            us, si = measure
        return us if us == si else f'=IF(units="SI","{si}",IF(units="US","{us}","?"))'

    def resolve(self, formula: str, sheet: str, index: int = 0) -> str:
        def reference(match: re.Match[str]) -> str:
            marks, key, position = match.groups()
            if not key:
                return match[0]
            area = self.areas[key]
            if marks:
                return area.at(index + 1 - len(marks)).reference(sheet, mark="")
            if position:
                return area.at(int(position)).reference(sheet)
            return key if key in self.published else area.reference(sheet)

        return _TOKEN.sub(reference, formula)

    def finish(self) -> Any:
        for write in self.last_sections:
            write()
        for area, formula, index, array in self._formulas:
            text = self.resolve(formula, area.sheet, index)
            self.cell(area).value = ArrayFormula(area.address(), text) if array else text
        for key, description in self.published.items():
            target = self.areas[key].reference()
            self.workbook.defined_names[key] = DefinedName(key, attr_text=target, comment=description)
        for touch in self.last_touches:
            touch()
        return self.workbook
