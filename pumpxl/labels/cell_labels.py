"""What the sheet itself calls a cell, and the unit that it writes beside it."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, lru_cache
from itertools import chain
from typing import NamedTuple

from pumpxl.calls.cells import Cell
from pumpxl.labels.headings import unit_or_none
from pumpxl.labels.number_formats import suffix
from pumpxl.units import Unit
from pumpxl.units.wording import clipped
from pumpxl.workbook import Address, Workbook

_REACH = 12
_LONGEST = 80
_A_NOTE = 50
_ENDS_IN_UNIT = re.compile(r"[(\[]([^()\[\]]+)[)\]][\s:=*]*$|(?:, *| in )([^,]{1,12}?)[\s:=*]*$|\S (\S{2,8}?)[\s:=*]*$")
_METRIC_PIPE_SIZE = Unit("DN", "length", 1e-3)
_OF_THE_LIQUID = re.compile(r"(?i)\s+(?:of\s+)?(?:head|liquid|fluid)$")


class UnitLabel(NamedTuple):
    unit: Unit
    address: Address


class _Heading(NamedTuple):
    address: Address
    unit: UnitLabel | None


@lru_cache(maxsize=4096)
def _bare_unit(text: str) -> Unit | None:
    """Of lone letters only m is taken for a unit: the rest are as often symbols, such as N, h, t or D."""
    text = _OF_THE_LIQUID.sub("", text.strip())
    letters = text.strip("()[] ")
    if letters in ("DN", "oC", "oF"):
        return _METRIC_PIPE_SIZE if letters == "DN" else unit_or_none(letters)
    if len(letters) > 24 or letters.lower() in ("of", "oc") or (len(letters) < 2 and letters not in ("m", "%")):
        return None
    return unit_or_none(text)


@lru_cache(maxsize=4096)
def _trailing_unit(text: str) -> Unit | None:
    """As in "Flow (m3/h)", "Head, ft" and "Flow gpm". In "Pressure in", the last word is a direction."""
    found = _ENDS_IN_UNIT.search(text[-_LONGEST:])
    if not found or (found[3] or "").lower() in ("in", "min", "us", "si", "ps", "hp"):
        return None
    return _unit_beside(found[1] or found[2] or found[3], [text])


def _unit_beside(text: str, words: Iterable[str]) -> Unit | None:
    """A lone C or F is a unit among words that speak of temperature. A remark may follow, as in "m3/h (rated)"."""
    if (letter := text.strip("()[] ")) in ("C", "F") and any("temp" in each.lower() for each in words):
        return _bare_unit(f"°{letter}")
    return _bare_unit(text) or _bare_unit(text.partition(" (")[0])


class Labels:
    """`value` gives a cell after calculation, since a unit label may itself be a formula."""

    def __init__(self, book: Workbook, value: Callable[[Address], Cell]) -> None:
        self._book, self._value = book, value
        self._texts: dict[str, dict[int, dict[int, str]]] = {}
        self._unit_headings: dict[str, dict[int, int]] = {}  # by sheet and column, the first row that says Unit
        self._headings: dict[tuple[str, int], dict[int, _Heading | None]] = {}

    def label(self, address: Address, alone: bool = True) -> str:
        """Not `alone`, the cell is the first of many, and its column's heading says more than its row's label."""
        if described := self._names.get(address, ("", ""))[1]:
            return clipped(described, _LONGEST)
        beside, heading = self._row_label(address), self._heading(address)
        above = heading.address if heading else None
        if above and _bare_unit(self._text(above)) and above.row > 1:
            above = above._replace(row=above.row - 1)
        if above and beside and (not alone or len(self._text(beside)) > _A_NOTE):
            beside = None
        parts = [self._text(each) for each in (beside, above) if each]
        text = ", ".join(" ".join(part.split()).rstrip(":= ") for part in parts if part)
        return clipped(text, _LONGEST) or self._names.get(address, ("", ""))[0]

    def is_named(self, address: Address) -> bool:
        return address in self._names

    def beside(self, address: Address) -> str:
        """The text in the next cell, which on a template is the unit."""
        return self._text(address._replace(column=self._merged_to.get(address, address.column) + 1))

    def unit(self, address: Address) -> UnitLabel | None:
        """The first of: the next cell, a column of units, the number format, the column's heading, the row's label."""
        sheet, row, column = address
        words = self._words(sheet).get(row)
        if words:
            right = Address(sheet, row, self._merged_to.get(address, column) + 1)
            unit = _unit_beside(words[right.column], words.values()) if right.column in words else None
            leading = self._in_leading_column(address)
            if unit and (before := self._unit_before(address, right, unit)):
                return before
            if unit and not (leading and self._is_unit_column(right)):
                return UnitLabel(unit, right)
            if leading:
                return leading
        if unit := _format_unit(self._book.number_format(address)):
            return UnitLabel(unit, address)
        if (above := self._heading(address)) and above.unit:
            return above.unit
        return self._unit_on_the_left(address) if words else None

    def _unit_before(self, address: Address, right: Address, after: Unit) -> UnitLabel | None:
        """In "Flow | gpm | 300 | m3/h | 68", each unit belongs to the number after it."""
        if not isinstance(self._value(right._replace(column=right.column + 1)), float):
            return None
        places = list(self._leftwards(address))
        before = [self._text(place) for place in places]
        if len(before) < 2 or not before[1] or (before[0] == "m" and after.dimension.startswith("mass")):
            return None
        return UnitLabel(unit, places[0]) if (unit := _bare_unit(before[0])) else None

    def _in_leading_column(self, address: Address) -> UnitLabel | None:
        """In "Item | Unit | Normal | Rated", the unit holds for every number up to the next column of units."""
        places = [place for place in self._leftwards(address) if self._is_unit_column(place)]
        before = next(self._leftwards(places[-1]), None) if places else None
        if before is None or not self._text(before):
            return None
        unit = _unit_beside(self._text(places[0]), self._words(address.sheet)[address.row].values())
        return UnitLabel(unit, places[0]) if unit else None

    def _is_unit_column(self, place: Address) -> bool:
        if place.sheet not in self._unit_headings:
            found = self._unit_headings[place.sheet] = {}
            for row, texts in self._words(place.sheet).items():
                for column, text in texts.items():
                    if len(text) < 9 and text.strip().lower() in ("unit", "units", "uom"):
                        found[column] = min(row, found.get(column, row))
        return self._unit_headings[place.sheet].get(place.column, place.row) < place.row

    def _unit_on_the_left(self, address: Address) -> UnitLabel | None:
        texts: list[Address] = []
        for place in self._leftwards(address):
            if not isinstance(self._value(place), str):
                # What stands right after another number is that number's unit.
                texts = [each for each in texts if not _bare_unit(self._text(each))]
                break
            texts.append(place)
        for place in texts[:3]:
            text = self._text(place)
            if unit := _trailing_unit(text) or (_bare_unit(text) if place == texts[0] and text != "m" else None):
                return UnitLabel(unit, place)
        return None

    def _words(self, name: str) -> dict[int, dict[int, str]]:
        """A sheet's text by row and column, since most rows of a long table have none."""
        if name not in self._texts:
            sheet, words = self._book.sheet(name), defaultdict[int, dict[int, str]](dict)
            typed = ((r, c) for c, cells in sheet.values.data.items() for r, v in cells.items() if type(v) is str)
            computed = ((r, c) for held in (sheet.patterns, sheet.anchors) for c in held.data for r in held.data[c])
            for row, column in chain(typed, computed):
                if (text := self._value(Address(name, row, column))) and isinstance(text, str):
                    words[row][column] = text
            self._texts[name] = dict(words)
        return self._texts[name]

    def _text(self, address: Address) -> str:
        return self._words(address.sheet).get(address.row, {}).get(address.column, "")

    def _leftwards(self, address: Address) -> Iterator[Address]:
        for column in range(address.column - 1, max(address.column - _REACH, 1) - 1, -1):
            place = Address(address.sheet, address.row, column)
            if self._value(place) not in (None, ""):
                yield place

    def _row_label(self, address: Address) -> Address | None:
        """The first of the nearest run of words, which in "Flow | Q | 300" is not the symbol."""
        found = None
        for place in self._leftwards(address):
            text = self._text(place)
            if text and not _bare_unit(text) and self._book.formula(place) is None:
                found = place
            elif found:
                break
        return found

    def _heading(self, address: Address) -> _Heading | None:
        """The words at the top of the table's column that the cell is in."""
        sheet, row, column = address
        if (sheet, column) not in self._headings:
            self._headings[sheet, column] = self._find_headings(sheet, column)
        return self._headings[sheet, column].get(row)

    def _find_headings(self, name: str, column: int) -> dict[int, _Heading | None]:
        sheet, words = self._book.sheet(name), self._words(name)
        rows = {row for held in (sheet.values, sheet.patterns, sheet.anchors) for row in held.data.get(column, ())}
        headings: dict[int, _Heading | None] = {}
        heading, last = None, 0
        for row in sorted(rows):
            # A table ends at a gap, unless the column before goes on, or it is the one blank row under the heading.
            if heading and row > last + 1 and (row, last) != (heading.address.row + 2, heading.address.row):
                heading = heading if all(sheet.values.get(gap, column - 1) for gap in (last + 1, row - 1)) else None
            text = words[row].get(column) if row in words else None
            if text and (sheet.formula(row, column) is None or _bare_unit(text)):
                at, unit = Address(name, row, column), _bare_unit(text) or _trailing_unit(text)
                unit = None if text.strip().upper() in ("US", "SI") else unit
                heading = _Heading(at, UnitLabel(unit, at) if unit else None) if self._heads_a_table(at) else None
            else:
                headings[row] = heading
            last = row
        return headings

    def _heads_a_table(self, heading: Address) -> bool:
        """In a list of inputs, a word such as "water" stands above a number without being its heading."""
        text = self._text(heading)
        sheet, row, column = heading
        if column > 1 and _bare_unit(text) and isinstance(self._value(Address(sheet, row, column - 1)), float):
            return False
        if _trailing_unit(text) or (_bare_unit(text) and text.upper() not in ("US", "SI")):
            return True
        if not any(self._leftwards(heading)):
            return True
        # Where a row of units follows the headings, a column of pure numbers has a blank in it.
        depths = (1, 2) if self._value(heading._replace(row=row + 1)) is None else (1,)
        beside = (Address(sheet, row, column + step) for step in (-2, -1, 1, 2) if column + step > 0)
        under = (Address(sheet, row + down, each.column) for each in beside if self._text(each) for down in depths)
        return any(isinstance(self._value(each), float) for each in under)

    @cached_property
    def _merged_to(self) -> dict[Address, int]:
        return {area.first: area.right for sheet in self._book.sheets for area in sheet.merged}

    @cached_property
    def _names(self) -> dict[Address, tuple[str, str]]:
        """The name and description of each named cell."""
        named = ((name, self._book.resolve(name)) for name in self._book.names if not name.hidden)
        return {area.first: (name.name, name.comment) for name, area in named if area and area.is_cell}


@lru_cache(maxsize=1024)
def _format_unit(number_format: str) -> Unit | None:
    return _bare_unit(suffix(number_format))
