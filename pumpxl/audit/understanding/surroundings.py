"""What else the sheet has for the same case, and what a formula rests on."""

from collections.abc import Collection, Iterable, Iterator
from itertools import islice

from pumpxl.audit.understanding.cells import Cells
from pumpxl.workbook import Address

_ROWS_AROUND = 120
_MOST_UPSTREAM = 600
_MOST_READERS = 10
_NOT_THE_DUTY = frozenset({"limit", "shutoff", "change", "per", "solids"})


class Surroundings:
    def __init__(self, cells: Cells) -> None:
        self.cells, self.subject = cells, cells.subject
        self._read: dict[Address, list[Address]] = {}
        self._upstream: dict[Address, frozenset[Address]] = {}

    def beside(self, at: Address, read: Iterable[Address], quantities: Collection[str]) -> list[Address]:
        """Cells of those quantities in the same case as `at`, or as the cells that it reads. The nearest are first."""
        places = {
            (
                cell.sheet,
                0 if self.cells[cell].reading.by == "column" else cell.column,
                cell.row if self.cells[cell].reading.by == "column" else 0,
            ): cell
            for cell in (*read, at)
        }
        found = {each for cell in places.values() for each in self._in_case(cell, cell == at) if each != at}
        wanted = (each for each in found if self.cells[each].quantity in quantities)
        kept = [each for each in wanted if not self.cells[each].marks & _NOT_THE_DUTY and not self._parted(each, at)]
        return sorted(kept, key=lambda each: (each.sheet != at.sheet, abs(each.row - at.row), each))

    def _in_case(self, cell: Address, is_result: bool) -> Iterator[Address]:
        sheet = self.subject.book.sheet(cell.sheet)
        columns = sorted({*sheet.values.data, *sheet.patterns.data})[:200]
        if self.cells[cell].reading.by == "column":
            yield from (
                each for column in columns if self.cells[each := cell._replace(column=column)].reading.by == "column"
            )
            heading = self.subject.labels.heading(cell)
            top = heading.address.row if heading and is_result else 0
            above = (
                Address(cell.sheet, row, column) for row in range(max(top - 20, 1), top) for column in columns[:12]
            )
            yield from (each for each in above if self.cells[each].reading.by == "row")
        else:
            known = self.cells.column(cell.sheet, cell.column)
            rows = range(cell.row - _ROWS_AROUND, cell.row + _ROWS_AROUND)
            yield from (cell._replace(row=row) for row in rows if row in known and known[row].reading.by == "row")

    def _parted(self, cell: Address, at: Address) -> bool:
        """Whether it belongs to another calculation in the same column: one that has a flow of its own, say."""
        if (cell.sheet, cell.column) != (at.sheet, at.column):
            return False
        readers = [run.first for run in islice(self.subject.lines.readers(cell), _MOST_READERS)]
        if readers and cell.row > at.row and self.subject.book.formula(cell) is None and at not in readers:
            return any(
                self.subject.book.formula(each) is None and each.column == at.column and each.row < at.row
                for each in self.upstream(at)
            )
        ours = {each for each in self.upstream(at) if self.cells[each].quantity not in ("gravity", "constant")}
        theirs = {each for reader in readers for each in self.upstream(reader)} - {cell}
        quantities = [{self.cells[each].quantity for each in cells} - {""} for cells in (ours, theirs)]
        return not ours & theirs and bool(quantities[0] & quantities[1])

    def upstream(self, at: Address) -> frozenset[Address]:
        """The cells that it rests on, however indirectly. Of a long range, the first."""
        if at not in self._upstream:
            found, last = set[Address](), {at}
            while last and len(found) < _MOST_UPSTREAM:
                last = set[Address]().union(*map(self._read_by, last)) - found
                found |= last
            self._upstream[at] = frozenset(found)
        return self._upstream[at]

    def _read_by(self, at: Address) -> list[Address]:
        if at not in self._read:
            book = self.subject.book
            areas = (
                each for each in book.precedents(at) if not (self.subject.exported and each.sheet.startswith("pumpxl "))
            )
            heads = (area._replace(bottom=min(area.bottom, area.top + _ROWS_AROUND)) for area in areas)
            self._read[at] = [cell for area in heads for cell in ([area.first] if area.is_cell else book.filled(area))]
        return self._read[at]

    def is_apart(self, cell: Address, at: Address) -> bool:
        """Whether neither follows from the other."""
        return cell not in self.upstream(at) and at not in self.upstream(cell)

    def is_dead_end(self, cell: Address) -> bool:
        return not self.subject.lines.is_read(cell)
