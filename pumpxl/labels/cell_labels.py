"""What the sheet itself calls a cell, which quantity that is, and the unit that it writes beside it."""

import re
from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

from pumpxl.calls.cells import Cell
from pumpxl.labels.number_formats import suffix
from pumpxl.labels.quantities import QUANTITIES, Meaning, meaning_of
from pumpxl.labels.scales import NONE, Scale
from pumpxl.labels.sheet_text import ColumnHeading, SheetText, Stated
from pumpxl.labels.unit_texts import bare_unit, per_what_the_label_says, trailing_unit, unit_beside
from pumpxl.units import Unit
from pumpxl.units.wording import clipped
from pumpxl.workbook import Address, Workbook

_LONGEST = 80
_A_NOTE = 50
_A_SYMBOL = 5
_COMPARISONS = frozenset({"ratio", "coefficient", "constant", "change", "difference"})
_WHICH_CASE = frozenset({"suction", "discharge", "new", "old", "nominal", "limit", "shutoff", "change"})


class UnitLabel(NamedTuple):
    unit: Unit
    address: Address


class Reading(NamedTuple):
    """All that the sheet says of a number. `by` is "column" in a table, where each row is a case of its own."""

    meaning: Meaning = Meaning()
    scale: Scale | None = None
    words: str = ""
    by: Literal["row", "column", ""] = ""


class Labels:
    """`value` gives a cell after calculation, since a unit label may itself be a formula."""

    def __init__(self, book: Workbook, value: Callable[[Address], Cell]) -> None:
        self._book, self._value = book, value
        self._sheets: dict[str, SheetText] = {}

    def sheet(self, name: str) -> SheetText:
        if name not in self._sheets:
            self._sheets[name] = SheetText(self._book.sheet(name), self._value)
        return self._sheets[name]

    def label(self, address: Address, alone: bool = True) -> str:
        """Not `alone`, the cell is the first of many, and its column's heading says more than its row's label."""
        if described := self._names.get(address, ("", ""))[1]:
            return clipped(described, _LONGEST)
        beside, heading = next(iter(self._row_labels(address)), ""), self.heading(address)
        above = heading.words if heading else ""
        if above and beside and (not alone or len(beside) > _A_NOTE):
            beside = ""
        text = ", ".join(" ".join(part.split()).rstrip(":= ") for part in (beside, above) if part)
        return clipped(text, _LONGEST) or self._names.get(address, ("", ""))[0]

    def is_named(self, address: Address) -> bool:
        return address in self._names

    def beside(self, address: Address) -> str:
        """The text in the next cell, which on a template is the unit."""
        sheet = self.sheet(address.sheet)
        return sheet.text(address.row, sheet.right_of(address.row, address.column))

    def heading(self, address: Address) -> ColumnHeading | None:
        return self.sheet(address.sheet).headings(address.column).get(address.row)

    def unit(self, address: Address) -> UnitLabel | None:
        """Its stated unit, if that is one which pumpxl's functions know."""
        found = self.stated(address)
        return UnitLabel(found.scale.unit, found.address) if found and found.scale.unit else None

    def stated(self, address: Address) -> Stated | None:
        """The first of: the next cell, a column of units, the number format, the column's heading, the row's label."""
        sheet, (_, row, column) = self.sheet(address.sheet), address
        words = sheet.row(row)
        if words:
            right = sheet.right_of(row, column)
            scale = unit_beside(words[right], words.values()) if right in words else None
            leading = self._in_leading_column(sheet, address)
            if scale and not scale.label and self.heading(address) and not self._is_unit_column(sheet, row, right):
                scale = None  # a dash in a table is an empty cell
            if scale and (before := self._unit_before(sheet, address, right, scale)):
                return before
            if scale and not (leading and self._is_unit_column(sheet, row, right)):
                return Stated(scale, address._replace(column=right))
            if leading:
                return leading
        if scale := _format_unit(self._book.number_format(address)):
            return Stated(scale, address)
        if (above := self.heading(address)) and above.unit:
            return above.unit
        return self._unit_on_the_left(sheet, address) or self._unit_after_cases(sheet, address) if words else None

    def reading(self, address: Address) -> Reading:
        stated, heading = self.stated(address), self.heading(address)
        if heading and _compares_cases(heading):
            own = stated.scale if stated and stated.address.column in (address.column, address.column + 1) else None
            return Reading(scale=own if own and own.powers == NONE else None, words=heading.words, by="column")
        name, description = self._names.get(address, ("", ""))
        scale = stated.scale if stated else _unit_in_name(name)
        above = heading.words if heading else ""
        in_table = bool(heading and (heading.unit or meaning_of(above).quantity))
        if heading and heading.width > 2 and not in_table:  # a heading that is not known, among some that are
            beside = (self.heading(address._replace(column=address.column + step)) for step in (-1, 1))
            in_table = any(each and each.unit and each.address.row == heading.address.row for each in beside)
        labels = self._row_labels(address) if not (heading and in_table and heading.width > 2) else []
        return _read(above, in_table, tuple(labels), (description, name) if name else (), scale)

    def _unit_before(self, sheet: SheetText, address: Address, right: int, after: Scale) -> Stated | None:
        """In "Flow | gpm | 300 | m3/h | 68", each unit belongs to the number after it."""
        if not sheet.is_number(address.row, right + 1):
            return None
        places = sheet.leftwards(address.row, address.column)
        before = [sheet.text(address.row, place) for place in places]
        if len(before) < 2 or not before[1] or (before[0] == "m" and after.powers[1]):
            return None
        return Stated(scale, address._replace(column=places[0])) if (scale := bare_unit(before[0])) else None

    def _in_leading_column(self, sheet: SheetText, address: Address) -> Stated | None:
        """In "Item | Unit | Normal | Rated", the unit holds for every number up to the next column of units."""
        row, words = address.row, sheet.row(address.row)
        places = [each for each in sheet.unit_columns if each < address.column and each in words]
        places = sorted(each for each in places if self._is_unit_column(sheet, row, each))
        before = next(iter(sheet.leftwards(row, places[0])), None) if places else None
        if before is None or before not in words:
            return None
        scale = unit_beside(words[places[-1]], words.values())
        return Stated(scale, address._replace(column=places[-1])) if scale else None

    @staticmethod
    def _is_unit_column(sheet: SheetText, row: int, column: int) -> bool:
        return sheet.unit_columns.get(column, row) < row

    def _unit_on_the_left(self, sheet: SheetText, address: Address) -> Stated | None:
        """Other cases may stand between. What stands right after another number is that number's unit."""
        row, texts = address.row, list[int]()
        heading = self.heading(address)
        has_its_own = bool(heading and meaning_of(heading.words).quantity)
        for place in sheet.leftwards(row, address.column):
            if sheet.text(row, place):
                texts.append(place)
            elif texts or has_its_own:
                texts = texts[:-1] if texts and bare_unit(sheet.text(row, texts[-1])) else texts
                break
        words = [sheet.text(row, place) for place in texts[:4]]
        for place, text in zip(texts, words, strict=False):
            scale = unit_beside(text, words) if place == texts[0] else None
            named = [dimensions for each in words[1:] if (dimensions := _dimensions(each))]
            if scale and len(text) < 3 and text.isalpha() and not any(scale.powers in each for each in named):
                scale = scale if text.islower() and text != "m" else None  # a symbol, such as m for a mass
            if scale and len(texts) == 1 and self._lists_units(sheet, row, place, scale):
                return None
            if scale := scale or trailing_unit(text):
                return Stated(scale, address._replace(column=place))
        return None

    @staticmethod
    def _lists_units(sheet: SheetText, row: int, column: int, scale: Scale) -> bool:
        """Units of one kind, each with a number and no label, are a table of conversion factors."""
        others = (bare_unit(sheet.text(each, column)) for each in (row - 1, row + 1) if len(sheet.row(each)) == 1)
        return any(each and each.powers == scale.powers and each.size != scale.size for each in others)

    def _unit_after_cases(self, sheet: SheetText, address: Address) -> Stated | None:
        """In "Flow | 80 | 100 | 120 | m3/h"."""
        row, words, heading = address.row, sheet.row(address.row), self.heading(address)
        right = min((each for each in words if each > address.column), default=0)
        if not right or (heading and meaning_of(heading.words).quantity) or sheet.is_number(row, right + 1):
            return None
        scale = unit_beside(words[right], words.values())
        return Stated(scale, address._replace(column=right)) if scale else None

    def _row_labels(self, address: Address) -> list[str]:
        """The nearest run of words, from its start, which in "Flow | Q | 300" is not the symbol."""
        sheet, row, found = self.sheet(address.sheet), address.row, list[str]()
        for place in sheet.leftwards(row, address.column):
            text = sheet.text(row, place)
            if text and not bare_unit(text) and (sheet.sheet.formula(row, place) is None or trailing_unit(text)):
                found.append(text)
            elif found:
                break
        first = min(sheet.row(row), default=address.column)
        if not found and first < address.column and meaning_of(sheet.text(row, first)).quantity:
            found = [sheet.text(row, first)]  # "BHP" and "Starts per hour" are labels as well as units
        if not found and sheet.sheet.merged:
            covered = (sheet.merged_text(row, column) for column in range(1, min(address.column, 5)))
            found = [text for text in covered if text and not bare_unit(text)][:1]
        return found[::-1]

    @cached_property
    def _names(self) -> dict[Address, tuple[str, str]]:
        """The name and description of each named cell."""
        named = ((name, self._book.resolve(name)) for name in self._book.names if not name.hidden)
        return {area.first: (name.name, name.comment) for name, area in named if area and area.is_cell}


@lru_cache(maxsize=8192)
def _read(above: str, in_table: bool, labels: tuple[str, ...], names: tuple[str, ...], scale: Scale | None) -> Reading:
    """The nearest words that name a quantity hold; then a symbol, a defined name, and last the unit alone."""
    texts = [
        text for short in (False, True) for text in reversed(labels) if (len(text.strip(" =:")) <= _A_SYMBOL) == short
    ]
    if in_table:
        generic = meaning_of(above).quantity in ("", "head", "pressure", "power")
        texts = [*(each for each in texts if generic and scale and scale.powers in _dimensions(each)), above]
    texts += names
    if scale and texts:
        scale = per_what_the_label_says(scale, texts[0])
    dimension = scale.powers if scale and not scale.foreign else None
    if scale and scale.period and dimension not in QUANTITIES["flow"] + QUANTITIES["mass flow"]:
        dimension = scale.for_one_period().powers  # kWh/yr is an energy and no power
    by_unit = meaning_of("", dimension)
    found = [(text, meaning_of(text, dimension)) for text in texts]
    named = (
        each for each in found if each[1].quantity and (each[1].quantity != by_unit.quantity or _dimensions(each[0]))
    )
    words, meaning = next(named, found[0] if found else ("", by_unit))
    if not in_table:
        symbols = "".join(each for each in labels if len(each) <= _A_SYMBOL and each != words)
        unknown = (*meaning.unknown, *re.findall(r"\d", symbols))
        meaning = Meaning(meaning.quantity, meaning.marks | (meaning_of(above).marks & _WHICH_CASE), unknown)
    return Reading(meaning, scale, words, "column" if in_table and words == above else "row" if texts else "")


def _compares_cases(heading: ColumnHeading) -> bool:
    """In "Old | New | Ratio", the last column has neither the quantity nor the unit of its row."""
    meaning = meaning_of(heading.words)
    return not heading.unit and bool(meaning.marks) and meaning.marks <= _COMPARISONS


def _dimensions(text: str) -> tuple[tuple[float, ...], ...]:
    return QUANTITIES.get(meaning_of(text).quantity, ())


def _unit_in_name(name: str) -> Scale | None:
    """As in flow_gpm or Q_m3h."""
    stem, _, last = name.rpartition("_")
    scale = unit_beside(last, [stem]) if stem and last.lower() not in ("in", "min") else None
    return scale if scale and meaning_of(stem, scale.powers).quantity else None


@lru_cache(maxsize=1024)
def _format_unit(number_format: str) -> Scale | None:
    text = suffix(number_format)
    return bare_unit(text) if text.strip("-") else None
