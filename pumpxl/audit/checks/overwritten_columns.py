"""`overwritten`, as a warning: a constant amid a column of like formulas."""

import re
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from pumpxl.audit.audited_book import Subject
from pumpxl.audit.findings import Finding
from pumpxl.audit.wording import in_words
from pumpxl.calls.cells import Cell
from pumpxl.workbook import Address, Pattern, Sheet, Workbook

_FEWEST_IN_A_TABLE = 3
_NUMBER = re.compile(r"[+-]?[0-9]*\.?[0-9]+")


class _Run(NamedTuple):
    """Adjoining rows that hold like formulas."""

    pattern: Pattern
    top: int
    bottom: int

    @property
    def height(self) -> int:
        return self.bottom - self.top + 1


def typed_over(subject: Subject) -> Iterator[Finding]:
    for sheet in subject.book.sheets:
        for column in sheet.patterns.data:
            yield from _Column(subject.book, sheet, column).findings()


class _Column:
    def __init__(self, book: Workbook, sheet: Sheet, column: int) -> None:
        self.book, self.sheet, self.column = book, sheet, column
        patterns = sorted(sheet.patterns.data[column].items(), key=lambda cell: cell[0])
        self.formulas = {row: pattern for row, pattern in patterns if not _NUMBER.fullmatch(pattern.text)}
        self.runs = []
        for _, run in groupby(enumerate(self.formulas), lambda at: (self.formulas[at[1]].key, at[1] - at[0])):
            rows = [row for _, row in run]
            self.runs.append(_Run(self.formulas[rows[0]], rows[0], rows[-1]))

    def findings(self) -> Iterator[Finding]:
        typed = {row: above.pattern for above, below in pairwise(self.runs) for row in self._between(above, below)}
        alike: dict[str, list[_Run]] = {}
        for run in self.runs:
            alike.setdefault(run.pattern.key, []).append(run)
        for runs in alike.values():
            typed = dict.fromkeys(self._next_to(runs), runs[0].pattern) | typed
        for row, pattern in typed.items():
            value, expected = in_words(self._constant(row)), pattern.text_at(row, self.column)
            message = f"{value} is typed here, in a column of like formulas. Theirs would be ={expected}"
            yield Finding(self._at(row), "overwritten", "warning", message, like=pattern.key)

    def _between(self, above: _Run, below: _Run) -> range:
        """Inputs and formulas that take turns are a layout, so the formulas must outnumber the constants."""
        gap, formulas = range(above.bottom + 1, below.top), above.height + below.height
        takes_turns = formulas == 2 and any(_is_figure(self._constant(r)) for r in (above.top - 1, below.bottom + 1))
        amid = above.pattern.key == below.pattern.key and formulas > len(gap) and not takes_turns
        return gap if amid and all(_is_figure(self._constant(row)) for row in gap) else range(0)

    def _next_to(self, runs: list[_Run]) -> list[int]:
        """A start value, a heading or a total also stands at the end of a run, so the rest of its row must show."""
        count = sum(run.height for run in runs)
        if count < _FEWEST_IN_A_TABLE:
            return []
        ends = {row: end for run in runs for row, end in ((run.top - 1, run.top), (run.bottom + 1, run.bottom))}
        inside = range(runs[0].top, runs[-1].bottom)
        rows = [
            row
            for row, end in ends.items()
            if (_is_figure(value := self._constant(row)) or (value and row in inside)) and self._is_like(row, end)
        ]
        return rows if len(rows) < count else []

    def _is_like(self, row: int, neighbor: int) -> bool:
        """Whether this row has a number wherever its neighbor's formula reads one in its own row."""
        read = self.book.precedents(self._at(neighbor))
        if any(area.sheet == self.sheet.name and area.left <= self.column <= area.right for area in read):
            return False
        own = [area.first for area in read if (area.sheet, area.top, area.bottom) == (self.sheet.name, *[neighbor] * 2)]
        numbers = [cell._replace(row=row) for cell in own if self._has_number(cell)]
        return bool(numbers) and all(map(self._has_number, numbers)) and not self._is_a_total(numbers)

    def _is_a_total(self, cells: list[Address]) -> bool:
        return any(area.height > 1 and area.left == at.column for at in cells for area in self.book.precedents(at))

    def _has_number(self, cell: Address) -> bool:
        value = self.book.value(cell)
        return isinstance(value, float) or (value is None and self.book.formula(cell) is not None)

    def _constant(self, row: int) -> Cell:
        """What is typed in that row, with or without an = before it."""
        if row in self.formulas or self.sheet.anchors.get(row, self.column):
            return None
        pattern = self.sheet.patterns.get(row, self.column)
        return float(pattern.text) if pattern else self.sheet.values.get(row, self.column)

    def _at(self, row: int) -> Address:
        return Address(self.sheet.name, row, self.column)


def _is_figure(value: Cell) -> bool:
    """Words between two blocks of formulas are a heading."""
    return isinstance(value, float) or (isinstance(value, str) and value.strip(" -")[:1].isdigit())
