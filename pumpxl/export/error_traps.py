"""Formulas that would catch a pin's #N/A, as IFERROR(…,0) does, and go on to show a plausible number."""

from bisect import bisect_left, bisect_right, insort
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator

from pumpxl.calls.cells import NA, CellError
from pumpxl.calls.notation import Text
from pumpxl.export.call_tree import Argument, Source
from pumpxl.export.pins import Store, absolute, unchanged
from pumpxl.workbook import Address, Area, Calculation, Call, FormulaCell, FormulaError, Name, Node, walk

# These test for an error, or pass over the cells in error.
_CATCHERS = frozenset(
    "IFERROR IFNA ISERROR ISERR ISNA ISNUMBER ISTEXT ISNONTEXT ISLOGICAL ISREF ERROR.TYPE TYPE COUNT COUNTIF COUNTIFS "  # noqa: SIM905
    "SUMIF SUMIFS AVERAGEIF AVERAGEIFS MAXIFS MINIFS AGGREGATE SUBTOTAL FREQUENCY RANK RANK.EQ RANK.AVG MATCH XMATCH "
    "LOOKUP VLOOKUP HLOOKUP XLOOKUP DSUM DCOUNT DAVERAGE DMAX DMIN DGET".split()
)


def catchers(tree: Node) -> list[Call]:
    return [node for node in walk(tree) if isinstance(node, Call) and node.name in _CATCHERS]


def catches_errors(formula: FormulaCell) -> bool:
    try:
        return bool(catchers(formula.pattern.tree))
    except FormulaError:
        return False


class Reach:
    """The cells that turn #N/A when a pin gives way: the pinned ones, and all that follow from them."""

    def __init__(self, done: Calculation, pinned: Collection[Address], names: Collection[str], store: Store) -> None:
        self.done, self.book, self.store = done, done.book, store
        self.pinned, self.names = set(pinned), {name.casefold() for name in names}
        self._rows: defaultdict[str, defaultdict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
        waiting = done.order()
        while (left := [at for at in waiting if not self._reached(at)]) != waiting:
            waiting = left
            if not self.book.settings.iterate:  # only a circle needs another pass
                break

    def _reached(self, at: Address) -> bool:
        formula = self.book.formula(at)
        if formula and self.names and any(self._pinned_names(formula)):
            self.pinned.add(at)
        if at not in self.pinned and not any(map(self._touches, self.book.precedents(at))):
            return False
        for cell in self.done.area(at).addresses():
            insort(self._rows[cell.sheet][cell.column], cell.row)
        return True

    def _pinned_names(self, formula: FormulaCell) -> Iterator[str]:
        try:
            nodes = walk(formula.pattern.tree)
        except FormulaError:
            return
        yield from (node.name for node in nodes if isinstance(node, Name) and node.name.casefold() in self.names)

    def _within(self, area: Area) -> Iterator[Address]:
        for column, rows in self._rows[area.sheet].items():
            if area.left <= column <= area.right:
                for place in range(bisect_left(rows, area.top), bisect_right(rows, area.bottom)):
                    yield Address(area.sheet, rows[place], column)

    def _touches(self, area: Area) -> bool:
        return next(self._within(area), None) is not None

    def watched(self, formula: FormulaCell) -> dict[str, list[str]]:
        """What this formula reads that a pin can reach, each with the tests that no pin has given way there."""
        found = {name: [f"SUMPRODUCT(--ISNA({name}))=0"] for name in self._pinned_names(formula)}
        for area in filter(self._touches, self.book.precedents(formula.address)):
            found[str(area)] = list(self._tests(area, formula.address.sheet, set()))
        return found

    def _tests(self, area: Area, sheet: str, seen: set[Address]) -> Iterator[str]:
        cells = list(self._within(area))
        reached = cells[0].area
        for cell in cells:
            reached = reached.span(cell.area)
        in_error = [cell for cell in self.book.filled(reached) if self.done.value(cell) == CellError(NA)]
        if reached.is_cell and not in_error:
            yield f"NOT(ISNA({absolute(reached, sheet)}))"
        else:
            yield f"SUMPRODUCT(--ISNA({absolute(reached, sheet)}))={len(in_error)}"
        # A cell that is #N/A already has no way to show that it is out of date, so its inputs are watched instead.
        formulas = (self.book.formula(cell) for cell in in_error if self._touches(cell.area))
        for at in dict.fromkeys(formula.address for formula in formulas if formula):
            if at not in seen:
                seen.add(at)
                yield from self._inputs_unchanged(at, sheet, seen)

    def _inputs_unchanged(self, at: Address, sheet: str, seen: set[Address]) -> Iterator[str]:
        for area in self.book.precedents(at):
            if self._touches(area):
                yield from self._tests(area, sheet, seen)
            if at in self.pinned:
                for part in self._free_of_errors(area):
                    value = self.done.value(part.first) if part.is_cell else self.done.values(part)
                    yield from unchanged(Argument(Text(absolute(part, sheet)), value, Source.FORMULAS), self.store)

    def _free_of_errors(self, area: Area) -> Iterable[Area]:
        """Whole if it can be compared whole, which takes an array formula once it holds an error."""
        filled = self.book.filled(area)
        if any(isinstance(self.done.value(cell), CellError) for cell in filled):
            return [cell.area for cell in filled]
        return [area._replace(bottom=min(area.bottom, max((cell.row for cell in filled), default=area.top) + 100))]
