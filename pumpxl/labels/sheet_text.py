"""Where a sheet's words stand, and which of them head the columns of a table."""

from collections import Counter, defaultdict
from collections.abc import Callable
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from pumpxl.calls.cells import Cell
from pumpxl.labels.quantities import QUANTITIES, meaning_of, quantity_named
from pumpxl.labels.scales import Scale
from pumpxl.labels.unit_texts import UNIT_HEADINGS, bare_unit, trailing_unit, unit_beside
from pumpxl.workbook import Address, Sheet

_REACH = 12
_NO_WORDS: dict[int, str] = {}


class Stated(NamedTuple):
    """A unit, and the cell that states it."""

    scale: Scale
    address: Address


class ColumnHeading(NamedTuple):
    """`words` has all its lines but the unit's. `width` is how many numbers the table's first row has."""

    address: Address
    unit: Stated | None
    words: str
    width: int = 0


class SheetText:
    def __init__(self, sheet: Sheet, value: Callable[[Address], Cell]) -> None:
        self.sheet, self._value = sheet, value
        self._headings: dict[int, dict[int, ColumnHeading]] = {}
        words = defaultdict[int, dict[int, str]](dict)
        typed = ((r, c) for c, cells in sheet.values.data.items() for r, v in cells.items() if type(v) is str)
        # A saved number is no label, and most formulas have one.
        computed = (
            (row, column)
            for held in (sheet.patterns, sheet.anchors)
            for column, rows in held.data.items()
            for saved in [sheet.values.data.get(column, {})]
            for row in rows
            if not (type(number := saved.get(row)) is float and number)
        )
        for row, column in chain(typed, computed):
            if (text := value(Address(sheet.name, row, column))) and isinstance(text, str) and text.strip():
                words[row][column] = text
        self.rows = dict(words)

    def row(self, row: int) -> dict[int, str]:
        return self.rows.get(row, _NO_WORDS)

    def text(self, row: int, column: int) -> str:
        return self.row(row).get(column, "")

    def merged_text(self, row: int, column: int) -> str:
        """Also that of a merged cell which covers this one."""
        return self.text(*self._merged.get((row, column), (row, column)))

    def is_number(self, row: int, column: int) -> bool:
        return column > 0 and isinstance(self._value(Address(self.sheet.name, row, column)), float)

    def leftwards(self, row: int, column: int) -> list[int]:
        """The filled columns on its left, as far as the first that has words and some way past it."""
        nearest = max((each for each in self.row(row) if each < column), default=column)
        columns = range(column - 1, max(min(column - _REACH, nearest - 3), 1) - 1, -1)
        return [each for each in columns if self._value(Address(self.sheet.name, row, each)) not in (None, "")]

    def right_of(self, row: int, column: int) -> int:
        return self._merged_to.get((row, column), column) + 1

    @cached_property
    def _merged_to(self) -> dict[tuple[int, int], int]:
        return {(area.top, area.left): area.right for area in self.sheet.merged}

    @cached_property
    def _merged(self) -> dict[tuple[int, int], tuple[int, int]]:
        small = (area for area in self.sheet.merged if area.height <= 4 and area.width <= 4)
        return {cell[1:]: (area.top, area.left) for area in small for cell in area.addresses()}

    @cached_property
    def unit_columns(self) -> dict[int, int]:
        """By column, the first row that says Unit."""
        found: dict[int, int] = {}
        for row, texts in self.rows.items():
            for column, text in texts.items():
                if len(text) < 11 and text.strip(" .").lower() in UNIT_HEADINGS:
                    found[column] = min(row, found.get(column, row))
        return found

    def filled_rows(self, column: int) -> set[int]:
        sheet = self.sheet
        return set().union(*(held.data.get(column, ()) for held in (sheet.values, sheet.patterns, sheet.anchors)))

    @cached_property
    def _numbers_in_row(self) -> Counter[int]:
        sheet = self.sheet
        columns = {*sheet.values.data, *sheet.patterns.data, *sheet.anchors.data}
        counts = Counter(chain.from_iterable(map(self.filled_rows, columns)))
        counts.subtract({row: len(texts) for row, texts in self.rows.items()})
        return counts

    def headings(self, column: int) -> dict[int, ColumnHeading]:
        """By row, the words at the top of the table's column that the cell is in."""
        if column not in self._headings:
            self._headings[column] = self._find_headings(column)
        return self._headings[column]

    def _find_headings(self, column: int) -> dict[int, ColumnHeading]:
        found: dict[int, ColumnHeading] = {}
        counts, words = self._numbers_in_row, self.rows
        heading, first, last, words_at = None, 0, 0, 0
        for row in sorted(self.filled_rows(column)):
            text = words[row].get(column) if row in words else None
            is_words = text and (self.sheet.formula(row, column) is None or bare_unit(text) or trailing_unit(text))
            # Words are read only once a number follows them, for a column of tags heads nothing.
            if words_at and not is_words:
                heading, words_at = self._heading_at(words_at, column), 0
            if heading and row > last + 1 and not self._goes_on(heading, last, row, column):
                heading = None
            last = row
            if text and is_words:
                # "n/a" or a dash among a table's numbers does not end it.
                if not (heading and heading.width > 1 and counts[row] >= heading.width - 1 and not trailing_unit(text)):
                    heading, words_at = None, row
            elif heading:
                if not heading.width:
                    heading, first = heading._replace(width=max(counts[row], 1)), row
                if (counts[row] >= heading.width > 1) or not self._is_apart(heading, first, row, column):
                    found[row] = heading
        return found

    def _goes_on(self, heading: ColumnHeading, last: int, row: int, column: int) -> bool:
        """A table ends at a gap, unless its other columns go on, or it is the one blank row under the heading."""
        counts, gap = self._numbers_in_row, (last + 1, row - 1)
        if (row, last) == (heading.address.row + 2, heading.address.row) and not self.row(last + 1):
            return True
        if all(self.is_number(each, column - 1) or self.is_number(each, column + 1) for each in gap):
            return True
        return counts[row] >= heading.width > 1 and all(self.row(each) for each in gap)

    def _is_apart(self, heading: ColumnHeading, first: int, row: int, column: int) -> bool:
        """Whether a row with fewer numbers is a line of its own, such as "Efficiency | 0.75" under a curve."""
        places = sorted(each for each in self.row(row) if each < column)
        if not places:
            return False
        label = self.text(row, places[0])
        meaning = meaning_of(label) if heading.width > 1 else quantity_named(label)
        if heading.unit and meaning.quantity and heading.unit.scale.powers not in QUANTITIES[meaning.quantity]:
            return True
        is_total = "total" in meaning.marks and not meaning.quantity
        return (
            heading.width > 1
            and not is_total
            and (
                (bool(meaning.quantity) and self._numbers_in_row[row] == 1)
                or any(self.is_number(first, each) for each in places)
            )
        )

    def _heading_at(self, row: int, column: int) -> ColumnHeading | None:
        if not self._heads_a_table(row, column):
            return None
        lines = {row: self.text(row, column)}
        for above in range(row - 1, max(row - 3, 0), -1):
            if len(self.row(above)) < 2 and not (len(lines) == 1 and bare_unit(lines[row])):
                break  # a title
            if self._numbers_in_row[above] > 0 or not (text := self.merged_text(above, column)):
                break
            lines[above] = text
        unit, words = None, []
        for line, text in lines.items():
            alone = unit_beside(text, lines.values()) if text.strip(" .") not in ("US", "SI", "Min", "MIN") else None
            scale = alone or trailing_unit(text)
            unit = unit or (Stated(scale, Address(self.sheet.name, line, column)) if scale else None)
            words += [text] if not alone or meaning_of(text).quantity else []
        return ColumnHeading(Address(self.sheet.name, row, column), unit, " ".join(reversed(words)))

    def _heads_a_table(self, row: int, column: int) -> bool:
        """In a list of inputs, a word such as "water" stands above a number without being its heading."""
        text = self.text(row, column)
        if bare_unit(text) and self.is_number(row, column - 1):
            return False
        if trailing_unit(text) or (bare_unit(text) and text.upper() not in ("US", "SI", "-")):
            return True
        if not self.leftwards(row, column):
            return True
        # Where a row of units follows the headings, a column of pure numbers has a blank in it.
        depths = (1, 2) if self._value(Address(self.sheet.name, row + 1, column)) is None else (1,)
        beside = (column + step for step in (-2, -1, 1, 2) if self.text(row, column + step))
        return any(self.is_number(row + down, each) for each in beside for down in depths)
