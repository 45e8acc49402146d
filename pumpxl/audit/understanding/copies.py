"""Which formulas are alike in all that the passes look at, so that a long column costs little more than one cell."""

from collections.abc import Hashable
from typing import NamedTuple

from pumpxl.audit.understanding.cells import Known
from pumpxl.audit.understanding.expressions import Lowering
from pumpxl.audit.understanding.formulas import Formulas
from pumpxl.audit.understanding.terms import Terms, to_carry
from pumpxl.workbook import Address, Pattern, Reference, walk


class _Reach(NamedTuple):
    """For the copies of a formula in one column: its own column's labels, and each column that it reads by row."""

    key: str
    own: dict[int, Known]
    read: list[tuple[dict[int, Known], dict[int, int], bool, int]]


class Copies:
    def __init__(self, formulas: Formulas) -> None:
        self.formulas, self.subject = formulas, formulas.subject
        self._patterns = {sheet.name: sheet.patterns.data for sheet in formulas.sheets}
        self._reaches: dict[tuple[Pattern, str, int], _Reach] = {}
        self._carrying: dict[tuple[str, int], dict[int, int]] = {}
        self._numbers: dict[Hashable, int] = {}
        self._by_identity: dict[int, tuple[Terms, int]] = {}

    def likeness(self, at: Address) -> Hashable:
        """Equal for copies with the same labels, on operands of the same labels and units. None with no number."""
        sheet, row, column = at
        pattern = self._patterns.get(sheet, {}).get(column, {}).get(row)
        if pattern is None:
            return None
        reach = self._reaches.get((pattern, sheet, column)) or self._reach(pattern, at)
        own, uses = reach.own.get(row), self.subject.uses.get(at)
        if own is None and not uses:
            return None
        found: list[Hashable] = [reach.key, sheet, own]
        for known, carrying, moves, step in reach.read:
            place = row + step if moves else step
            found += (known.get(place), carrying.get(place))
        if uses:
            found += [(use.measures.arguments, use.counts, bool(use.failures)) for use in uses]
        return tuple(found)

    def _reach(self, pattern: Pattern, at: Address) -> _Reach:
        cells, read = self.formulas.cells, []
        offset = (at.row - pattern.row, at.column - pattern.column)
        for node in walk(pattern.tree) if pattern.is_readable else ():
            moves = not isinstance(node, Reference) or not all(node.fixed)
            area = self.subject.book.resolve(node, at, offset) if moves and not node.children else None
            if area and area.is_cell and (isinstance(node, Reference) or area.top == at.row):
                carrying = self._carrying.setdefault((area.sheet, area.left), {})
                known = cells.column(area.sheet, area.left)
                is_fixed = isinstance(node, Reference) and node.fixed[0]
                read.append((known, carrying, not is_fixed, area.top - (0 if is_fixed else at.row)))
        found = self._reaches[pattern, at.sheet, at.column] = _Reach(
            pattern.key, cells.column(at.sheet, at.column), read
        )
        return found

    def carry(self, at: Address, terms: Terms) -> None:
        """For a formula that fills several columns, each has its own."""
        if id(terms) not in self._by_identity:
            units = tuple(
                (
                    term.scale(),
                    term.atmospheres,
                    *(each[:2] for each in term.constants),
                    *(each.by for each in term.factors),
                )
                for term in terms
            )
            self._by_identity[id(terms)] = terms, self._numbers.setdefault(units, len(self._numbers))
        self.formulas.carried[at] = terms
        self._carrying.setdefault((at.sheet, at.column), {})[at.row] = self._by_identity[id(terms)][1]
        if at in self.subject.uses and not (area := self.subject.done.area(at)).is_cell:
            for column in range(area.width):
                own = self.formulas.expansion(at).of(Lowering(self.subject, at).whole(column))
                filled = area._replace(left=area.left + column, right=area.left + column).addresses()
                self.formulas.carried |= dict.fromkeys(filled, to_carry(own))
