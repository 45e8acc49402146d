"""One worksheet, written from the top down: inputs, steps, checks and notes on a common grid."""

import math
import re
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties

from pumpxl.templates.layout import look
from pumpxl.templates.layout.book import Area, Book, Estimate, Input, Measure
from pumpxl.templates.layout.look import Style
from pumpxl.templates.layout.rules import Rule

# Label, symbol, then nine columns: a value, its unit, equation and source; or three cases; or a table.
GRID = (32, 7, *[8.8, 10.2] * 3, *[8.6] * 3)
LABEL, SYMBOL, VALUE, UNIT, EQUATION, SOURCE = 1, 2, 3, 4, 5, 9
ROW_HEIGHT = 14.25

Mistake = tuple[str, str]
"""A condition on inputs that are each valid, and the sentence shown when it is true."""


class Page:
    def __init__(self, book: Book, name: str, widths: Sequence[float] = GRID, landscape: bool = False) -> None:
        self.book, self.name, self.widths = book, name, widths
        self.sheet = book.workbook.create_sheet(name)
        self.last = len(widths)
        self.row, self.row_height = 1, ROW_HEIGHT
        self.margin = self.last + 3  # the first column for what is not printed
        self._cases: Mapping[str, str] = {}
        self._section_row = 1
        for column, width in enumerate(widths, 1):
            self.sheet.column_dimensions[get_column_letter(column)].width = width
        self.sheet.sheet_view.showGridLines = False
        _set_up_printing(self.sheet, landscape)

    def put(
        self, column: int, value: Any, style: Style, to: int = 0, number: str = look.GENERAL, index: int = 0
    ) -> Area:
        """Write in the current row, merged as far as the column `to`. Text that begins with = is a formula."""
        area = Area(self.name, self.row, column)
        if to > column:
            self.sheet.merge_cells(Area(self.name, self.row, column, 1, to - column + 1).address())
        for each in range(column, max(to, column) + 1):
            style.apply(self.sheet.cell(self.row, each))
        cell = self.sheet.cell(self.row, column)
        cell.number_format = number
        if isinstance(value, str) and value.startswith("="):
            self.book.write_formula(area, value, index)
        elif value not in (None, ""):
            cell.value = value
            if style.wrap and not style.turn:
                self.make_room(self.lines(str(value), style, column, to), style)
        return area

    def lines(self, text: str, style: Style, column: int, to: int) -> int:
        # A width is in digits of 11-point type. Running text is narrower, but Excel wraps early.
        width = sum(self.widths[column - 1 : max(to, column)]) or 8.43
        letters = width * (11.2 if style.bold else 11.9) / style.size
        return sum(len(textwrap.wrap(line, math.floor(letters), break_long_words=False)) for line in text.split("\n"))

    def make_room(self, lines: int, style: Style) -> None:
        self.height(lines * style.size * 1.25 + (1.5 if lines > 1 else 0))

    def height(self, points: float) -> None:
        dimension = self.sheet.row_dimensions[self.row]
        dimension.height = max(dimension.height or 0, math.ceil(points / 0.75) * 0.75)

    def next(self, points: float = 0) -> None:
        self.height(points or self.row_height)
        self.row += 1

    def fit_on_one_page(self, row_height: float = ROW_HEIGHT) -> None:
        self.sheet.page_setup.fitToHeight, self.row_height = 1, row_height

    def new_page(self) -> None:
        self.sheet.row_breaks.append(Break(self.row - 1))

    def close(self) -> None:
        self.sheet.print_area = Area(self.name, 1, 1, self.row - 1, self.last).address()

    def section(self, title: str, cases: Mapping[str, str] | None = None) -> None:
        """`cases` maps the suffix of each case's keys to the heading of its column."""
        self.next(5.25)
        self._cases, self._section_row = cases or {}, self.row
        self.put(LABEL, title, look.SECTION, to=SYMBOL if cases else self.last)
        if cases:
            for place, heading in enumerate(cases.values()):
                self.put(VALUE + 2 * place, heading, look.HEADING, to=UNIT + 2 * place)
            self.put(VALUE + 2 * len(cases), "", look.SECTION, to=self.last)
        self.next(15.75)

    def note(self, text: str) -> None:
        self.put(LABEL, text, look.NOTE, to=self.last)
        self.next()

    def caption(self, top: int, title: str, text: str, to: int = SYMBOL) -> None:
        """In the label columns, beside the table that began in row `top` and has just ended."""
        end, self.row = self.row, top
        self.put(LABEL, title, look.HEADING.but(align="left", vertical="bottom"), to)
        self.row += 1
        self.put(LABEL, "", look.SECTION, to)
        area = Area(self.name, top + 2, LABEL, end - top - 2, to)
        self.sheet.merge_cells(area.address())
        look.NOTE.apply(self.sheet.cell(area.row, LABEL, text))
        self.row = end

    def define_unit(self, key: str, of: str) -> None:
        """Give a key to the unit label of a value."""
        area = self.book.areas[of]
        self.book.define(key, Area(area.sheet, area.row, area.column + 1))

    def input(
        self,
        key: str,
        label: str,
        symbol: str,
        sample: float | str | None,
        unit: Measure,
        rule: Rule,
        hint: str = "",
        mistake: Mistake | None = None,
    ) -> None:
        self._lead_in(label, symbol)
        if rule.text and not unit:
            area = self.put(VALUE, sample, look.TEXT_INPUT, to=UNIT)
        else:
            area = self.put(VALUE, sample, rule.style, number=look.PERCENT if rule.percent else look.GENERAL)
            self.put(UNIT, self.book.unit_label(unit), look.UNIT)
        self.put(EQUATION, hint, look.HINT, to=self.last)
        self.book.define(key, area, label)
        self.validate(area, rule, label, symbol if symbol == key.upper() else label)
        self.book.measures[area] = unit
        otherwise = f'IFERROR(IF({mistake[0]},"{mistake[1]} ",""),"")' if mistake else '""'
        problem = self.problem(f'=IF({rule.holds(key)},{otherwise},"{label} must be {rule.wording()}. ")', area)
        self.book.define(f"problem_of_{key}", problem)
        if unit:
            look.round_long_numbers(self.sheet, area.address())
        self.next()

    def defaults(self, *keys: str, unless: str = "") -> None:
        """These inputs start with a value that suits any job, so a check may pass on it. All others are samples."""
        self.book.defaults |= dict.fromkeys(keys, unless)

    def estimate(self, key: str, words: str, when: str) -> None:
        """While the condition holds, a check with this key among its precedents says "Rests on" and the words."""
        self.book.estimates.append(Estimate(key, words, when))

    def strike_out(self, condition: str, *keys: str) -> None:
        """Show that these values play no part while the condition holds."""

        def strike() -> None:
            for key in keys:
                look.strike_out_when(self.sheet, self.book.areas[key].address(), condition)

        self.book.last_touches.append(strike)

    def validate(self, area: Area, rule: Rule, label: str, short_label: str = "") -> None:
        beside = Area(self.name, area.row, self.last + 1)
        self.book.inputs.append(Input(area, rule, short_label or label, beside, self._section_row))
        validation = rule.validation(label)
        validation.add(area.address())
        self.sheet.add_data_validation(validation)

    def problem(self, formula: str, about: Area, index: int = 0) -> Area:
        """A note in red beside the printed page, empty while the row's inputs are sound."""
        area = self.put(self.last + 2, formula, look.PROBLEM, index=index)
        self.book.problems.append(area)
        self.book.define(f"problem_{len(self.book.problems)}", area)
        look.colour_when(self.sheet, about.address(), f'{area.address("$")}<>""', look.RED, "FBE3E1")
        return area

    def step(
        self,
        key: str,
        label: str,
        symbol: str,
        formula: str | Sequence[str],
        unit: Measure,
        equation: str,
        source: str,
        number: str = "",
        result: bool = False,
    ) -> None:
        """A `result` is set in bold and its key is published.

        In a section with cases, # in the key and formula stands for each case's suffix; or give a
        formula for each case, empty where there is none.
        """
        self._lead_in(label, symbol)
        cases = list(self._cases) if "#" in key else [""]
        formulas = [formula] * len(cases) if isinstance(formula, str) else formula
        for place, (case, text) in enumerate(zip(cases, formulas, strict=True)):
            style = look.KEY_VALUE if result else look.VALUE
            if not text:
                self.put(VALUE + 2 * place, "", style, to=UNIT + 2 * place)
                continue
            area = self.put(
                VALUE + 2 * place, "=" + text.replace("#", case), style, number=number or look.figures(unit)
            )
            self.put(UNIT + 2 * place, self.book.unit_label(unit), look.UNIT)
            description = f"{label}: {self._cases[case].lower()}" if case else label
            self.book.define(key.replace("#", case), area, description if result else "")
        if len(cases) > 1:
            self.put(VALUE + 2 * len(cases), f"{equation}; {source}", look.SOURCE, to=self.last)
        else:
            self.put(EQUATION, equation, look.EQUATION, to=SOURCE - 1)
            self.put(SOURCE, source, look.SOURCE, to=self.last)
        self.next()

    def check(
        self,
        key: str,
        label: str,
        condition: str,
        passed: str,
        failed: str,
        unknown: str = "",
        lacking: Mistake | None = None,
    ) -> None:
        """A check passes only on sound inputs and a condition that could be computed. `lacking` is of optional data."""
        unknown = unknown or "it could not be computed; see the first error above."
        outcome = f'IFERROR(IF({condition},"PASS: {passed}","FAIL: {failed}"),"FAIL: {unknown}")'
        if lacking:
            outcome = f'IF({lacking[0]},"FAIL: {lacking[1]}",{outcome})'
        formula = f'=IF(input_problems="",{outcome},"FAIL: not checked until the inputs are mended.")'
        self.outcome(f"check_{key}", label, formula, (passed, failed, unknown))

    def warning(self, key: str, label: str, condition: str, text: str) -> None:
        formula = f'=IFERROR(IF({condition},"WARNING: {text}","None"),"Not known")'
        self.outcome(f"warning_{key}", label, formula, ["    " + text])

    def outcome(self, key: str, label: str, formula: str, texts: Sequence[str]) -> None:
        self.put(LABEL, label, look.OUTCOME_LABEL)
        area = self.put(SYMBOL, formula, look.OUTCOME, to=self.last)
        words = [re.sub('"&.*&"', " … " * 12, text) for text in texts]  # a formula within takes little of the line
        lines = max(self.lines("FAIL: " + text, look.OUTCOME, SYMBOL, self.last) for text in words)
        self.make_room(lines, look.OUTCOME)
        look.colour_outcomes(self.sheet, area.address())
        self.book.define(key, area, label)
        self.next()

    def _lead_in(self, label: str, symbol: str) -> None:
        self.put(LABEL, label, look.LABEL)
        self.put(SYMBOL, symbol, look.SYMBOL)


def _set_up_printing(sheet: Any, landscape: bool) -> None:
    """One page wide. The paper follows the units, so pages are laid out to fit both A4 and Letter."""
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.orientation = "landscape" if landscape else "portrait"
    sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, 0
    sheet.print_options.horizontalCentered = True
    margins = sheet.page_margins
    margins.left, margins.right, margins.top, margins.bottom, margins.footer = 0.6, 0.5, 0.5, 0.6, 0.3
    for part, text in ((sheet.oddFooter.left, "&F, &A"), (sheet.oddFooter.right, "Page &P of &N")):
        part.text, part.size = text, 8
