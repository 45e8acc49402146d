"""`overwritten`, as a warning: a constant amid a column or a row of like formulas."""

import re
from collections.abc import Iterator
from itertools import pairwise

from pumpxl.audit.audited_book import Subject
from pumpxl.audit.findings import Finding
from pumpxl.audit.formula_runs import Line, Run
from pumpxl.audit.wording import in_words, instead_of
from pumpxl.calls.cells import NUM, Cell, CellError
from pumpxl.workbook import Address, Pattern

_FEWEST_IN_A_TABLE = 3
_NUMBER = re.compile(r"[+-]?[0-9]*\.?[0-9]+")


def typed_over(subject: Subject) -> Iterator[Finding]:
    for line, runs in subject.lines.runs.items():
        if len(runs) > 1 or len(runs[0].places) > 1:
            yield from _Typed(subject, line, runs).findings()


class _Typed:
    def __init__(self, subject: Subject, line: Line, runs: list[Run]) -> None:
        self.lines, self.book, self.done, self.line = subject.lines, subject.book, subject.done, line
        self.runs = [run for run in runs if not _NUMBER.fullmatch(run.pattern.text)]

    def findings(self) -> Iterator[Finding]:
        typed = {at: one.pattern for one, other in pairwise(self.runs) for at in self._between(one, other)}
        alike: dict[str, list[Run]] = {}
        for run in self.runs:
            alike.setdefault(run.pattern.key, []).append(run)
        for runs in alike.values():
            typed = dict.fromkeys(self._next_to(runs), runs[0].pattern) | typed
        for place, pattern in typed.items():
            if not self._is_in_a_line_of_inputs(place) and not self._has_no_answer(place, pattern):
                yield self._finding(self.line.at(place), self._constant(place), pattern)

    def _finding(self, cell: Address, value: Cell, pattern: Pattern) -> Finding:
        expected = pattern.text_at(cell.row, cell.column)
        values = instead_of(value, self.done.evaluate(expected, cell, array=False)) if pattern.is_readable else ""
        where = f"in a {self.line.noun} of like formulas"
        message = f"{in_words(value)} is typed here, {where}. Theirs would be ={expected}{values}"
        return Finding(cell, "overwritten", "warning", message, like=pattern.key)

    def _has_no_answer(self, place: int, pattern: Pattern) -> bool:
        """At no flow, or for an item with no data, the formula gives nothing or divides by zero: that case is typed."""
        cell, typed = self.line.at(place), self._constant(place)
        if not pattern.is_readable or not isinstance(typed, float):
            return False
        value = self.done.evaluate(pattern.text_at(cell.row, cell.column), cell, array=False)
        return value == 0 or (isinstance(value, CellError) and value.code in ("#DIV/0!", NUM))

    def _is_in_a_line_of_inputs(self, place: int) -> bool:
        """Across a table, a column of typed numbers may stand between two columns that convert their neighbors."""
        if not self.line.across:
            return False
        cell = self.line.at(place)
        rows = [cell._replace(row=row) for row in (cell.row - 1, cell.row + 1) if row > 0]
        return any(
            isinstance(self.book.value(each), float)
            and self.book.formula(each) is None
            and any(
                (key := self.lines.key(each._replace(column=column))) and key == self.lines.key(self.line.at(column))
                for column in (place - 1, place + 1)
            )
            for each in rows
        )

    def _between(self, one: Run, other: Run) -> range:
        """Inputs and formulas that take turns are a layout, so the formulas must outnumber the constants."""
        gap, formulas = range(one.places.stop, other.places.start), len(one.places) + len(other.places)
        outside = (one.places.start - 1, other.places.stop)
        takes_turns = formulas == 2 and any(_is_figure(self._constant(place)) for place in outside)
        amid = one.pattern.key == other.pattern.key and formulas > len(gap) and not takes_turns
        return gap if amid and all(_is_figure(self._constant(place)) for place in gap) else range(0)

    def _next_to(self, runs: list[Run]) -> list[int]:
        """A start value, a heading or a total also stands at the end of a run, so the rest of its case must show."""
        count = sum(len(run.places) for run in runs)
        if count < _FEWEST_IN_A_TABLE - 1:
            return []
        ends = {at + step: at for run in runs for at, step in ((run.places[0], -1), (run.places[-1], 1))}
        inside = range(runs[0].places[0], runs[-1].places[-1])
        places = [
            place
            for place, end in ends.items()
            if (_is_figure(value := self._constant(place)) or (value and place in inside))
            and (count >= _FEWEST_IN_A_TABLE or self.lines.are_like_cases(self.line, place, end))
            and self._is_like(place, end)
        ]
        return places if len(places) < count else []

    def _is_like(self, place: int, neighbor: int) -> bool:
        """Whether this case has a number wherever its neighbor's formula reads one of its own."""
        line, read = self.line, self.book.precedents(self.line.at(neighbor))
        if any(map(line.meets, read)):
            return False
        earlier = (
            area.first for area in read if area.sheet == line.sheet and line.along(area) == range(place, place + 1)
        )
        beyond = [Line.through(cell, line.across).at(max(2 * place - neighbor, 1)) for cell in earlier]
        if not all(map(self._has_number, beyond)):
            return False  # each step reads the one before, and the first has none
        own = (
            area.first
            for area in read
            if area.sheet == line.sheet and line.along(area) == range(neighbor, neighbor + 1)
        )
        numbers = [Line.through(cell, line.across).at(place) for cell in own if self._has_number(cell)]
        return bool(numbers) and all(map(self._has_number, numbers)) and not any(map(self._is_a_total, numbers))

    def _is_a_total(self, cell: Address) -> bool:
        line = Line.through(cell, self.line.across)
        return any(len(line.along(area)) > 1 and line.meets(area) for area in self.book.precedents(cell))

    def _has_number(self, cell: Address) -> bool:
        value = self.book.value(cell)
        return isinstance(value, float) or (value is None and self.book.formula(cell) is not None)

    def _constant(self, place: int) -> Cell:
        """What is typed there, with or without an = before it."""
        cell = self.line.at(place)
        if formula := self.book.formula(cell):
            return float(formula.text) if formula.kind == "plain" and _NUMBER.fullmatch(formula.text) else None
        return self.book.value(cell)


def _is_figure(value: Cell) -> bool:
    """Words between two blocks of formulas are a heading."""
    return isinstance(value, float) or (isinstance(value, str) and value.strip(" -")[:1].isdigit())
