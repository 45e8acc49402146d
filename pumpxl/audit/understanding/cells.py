"""What is known of each number from its labels: its quantity, and its unit, whether stated or implied."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from pumpxl.audit.audited_book import Subject
from pumpxl.calls.cells import Cell
from pumpxl.labels.cell_labels import Reading
from pumpxl.labels.number_formats import is_percent
from pumpxl.labels.quantities import QUANTITIES, meaning_of
from pumpxl.labels.scales import DIMENSIONS, NONE, PERCENT, PLAIN, Scale, combined, read_scale
from pumpxl.labels.sheet_text import ColumnHeading
from pumpxl.units.constants import FOOT, GRAVITY, WATER_DENSITY
from pumpxl.workbook import Address, Area

EFFICIENCIES = frozenset({"efficiency", "motor efficiency", "drive efficiency", "overall efficiency"})
POWERS = frozenset({"power", "hydraulic power", "shaft power", "motor power", "input power", "motor size"})
HEAD_UNITS = (DIMENSIONS["length"], DIMENSIONS["pressure"])
# Their "units" are conventions, which dimensions cannot check.
BY_CONVENTION = frozenset({"specific speed", "suction specific speed", "valve coefficient", "api gravity"})
_OF_100 = EFFICIENCIES | {"margin", "speed ratio", "power factor"}
_OF_THE_LIQUID = frozenset({"head", "static head", "friction head", "npsha", "npshr", "npsh margin", "level"})
_UNIT_TO_UNIT = re.compile(r"(?i)([^\s(]+) ?(?: to | per | in | nach |→|->) ?([^\s),]+)")
_WIDE_TABLE = 3
_UNLABELLED = Reading()


@dataclass(frozen=True, eq=False)
class Known:
    """One object serves all cells that are alike. A `constant` is a conversion factor kept in a cell."""

    quantity: str = ""
    marks: frozenset[str] = frozenset()
    scale: Scale | None = None
    stated: bool = False
    constant: bool = False
    reading: Reading = _UNLABELLED

    @property
    def datum(self) -> str:
        """Of a pressure, or of a pressure as head: "absolute", "gauge", or empty if the sheet does not say."""
        if self.scale is None or self.scale.powers not in HEAD_UNITS:
            return ""
        if self.quantity in ("vapor pressure", "atmosphere"):
            return self.scale.unit.datum or "absolute" if self.scale.unit else "absolute"
        if self.scale.unit and self.scale.unit.datum:
            return self.scale.unit.datum
        said = self.marks & {"absolute", "gauge"} if self.quantity == "pressure" else ()
        return next(iter(said)) if len(said) == 1 else ""


class Cells:
    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        self._columns: dict[tuple[str, int], dict[int, Known]] = {}

    def __getitem__(self, address: Address) -> Known:
        return self.column(address.sheet, address.column).get(address.row) or _known(_UNLABELLED, 0, False)

    def value(self, address: Address) -> float:
        value = self.subject.done.value(address)
        return value if isinstance(value, float) else 0.0

    def values(self, sheet: str, column: int, rows: list[int]) -> Iterator[tuple[int, Cell]]:
        """Of rows that are in order. A column that is mostly filled is read at once."""
        done = self.subject.done
        if rows and rows[-1] - rows[0] < 4 * len(rows):
            grid = done.values(Area(sheet, rows[0], column, rows[-1], column))
            return ((row, grid[row - rows[0]][0]) for row in rows)
        return ((row, done.value(Address(sheet, row, column))) for row in rows)

    def column(self, sheet: str, column: int) -> dict[int, Known]:
        """By row, for each number and error."""
        if (sheet, column) not in self._columns:
            self._columns[sheet, column] = self._read_column(sheet, column)
        return self._columns[sheet, column]

    def _read_column(self, name: str, column: int) -> dict[int, Known]:
        """Under a heading that says all, one reading serves the whole of a table's column."""
        subject, text = self.subject, self.subject.labels.sheet(name)
        headings, words, styles = text.headings(column), text.rows, text.sheet.styles.data.get(column, {})
        rows = sorted(text.filled_rows(column))
        in_tables = {id(each) for each in {id(each): each for each in headings.values()}.values() if _says_all(each)}
        near = {column + 1, *text.unit_columns}
        found: dict[int, Known] = {}
        alike: dict[tuple[object, ...], Known] = {}
        for row, value in self.values(name, column, rows):
            if value is None or isinstance(value, str | bool):
                continue
            size = (-1 if not value else (abs(value) > 1) + (abs(value) >= 5)) if type(value) is float else 0
            heading, texts = headings.get(row), words.get(row)
            if id(heading) in in_tables:
                beside = [each for place in near if (each := texts.get(place)) and read_scale(each)] if texts else ()
                key: tuple[object, ...] = (id(heading), styles.get(row), size, *beside)
            else:
                key = (row,)
            if (known := alike.get(key)) is None:
                at = Address(name, row, column)
                reading = subject.labels.reading(at)
                reading = _UNLABELLED if reading.by == "row" and self._compares_its_row(at, reading) else reading
                known = _known(reading, size, is_percent(subject.book.number_format(at)))
                if len(key) > 1:
                    alike[key] = known
                elif type(value) is float and subject.book.formula(at) is None and _is_constant(known, value):
                    known = _as_constant(known)
            found[row] = known
        return found

    def _compares_its_row(self, at: Address, reading: Reading) -> bool:
        """One case over another, whatever its column is headed, is not what the row's label says."""
        book, formula = self.subject.book, self.subject.book.formula(at)
        read = set(book.precedents(at)) if formula and "/" in formula.pattern.text else set()
        is_in_row = len(read) == 2 and all(each.is_cell and each.first[:2] == at[:2] for each in read)
        others = (self.subject.labels.reading(each.first) for each in read)
        return is_in_row and all((each.words, each.scale) == (reading.words, reading.scale) for each in others)


def _says_all(heading: ColumnHeading) -> bool:
    return heading.width >= _WIDE_TABLE and bool(heading.unit or meaning_of(heading.words).quantity)


@lru_cache(maxsize=8192)
def _known(reading: Reading, size: int, shown_as_percent: bool) -> Known:
    """`size` is 0 for a number up to 1, 1 for one below 5, and 2 for the rest: it tells 0.75 from 75. Zero is -1."""
    (quantity, marks, _), scale = reading.meaning, reading.scale
    stated, is_percent_unit = scale is not None, scale is not None and scale.powers == NONE and scale.size == 0.01
    if quantity in BY_CONVENTION:
        scale = scale if scale and scale.foreign else None
    elif shown_as_percent and (scale is None or scale.powers == NONE):
        scale, quantity = PLAIN, quantity if NONE in QUANTITIES.get(quantity, ()) else ""
    elif scale and scale.is_water_column and quantity in _OF_THE_LIQUID:
        scale = Scale(scale.label, DIMENSIONS["length"], 1.0 if scale.size > 5000 else FOOT)  # as vendors label a head
    elif size < 0 and (is_percent_unit or (scale is None and quantity in EFFICIENCIES)):
        scale = None  # the efficiency at shutoff may be a fraction or a percentage
    elif is_percent_unit and scale and "/" not in scale.label and size == 0:
        scale = PLAIN if quantity in _OF_100 else None
    elif scale is None and QUANTITIES.get(quantity) == (NONE,):
        scale = PERCENT if quantity in _OF_100 and size == 2 and "coefficient" not in marks else PLAIN
    elif scale is None and quantity == "speed" and "rpm" in reading.words.lower():
        scale = read_scale("rpm")
    elif scale is None and not quantity and marks & {"coefficient", "ratio"} and size < 2:
        scale = PLAIN
    return _one_of(quantity, marks, scale, stated, False, reading)


_one_of = lru_cache(maxsize=8192)(Known)


@lru_cache(maxsize=1024)
def _as_constant(known: Known) -> Known:
    return replace(known, quantity="constant", constant=True)


def _is_constant(known: Known, value: float) -> bool:
    """Such as "psi to ft", 0.746 kW/hp or an unlabelled g: its number is checked where it is used."""
    scale = known.reading.scale
    if known.quantity == "constant" or (known.quantity == "gravity" and scale is None):
        return True
    if (
        scale
        and ("/" in scale.label or " per " in scale.label)
        and not scale.period
        and value > 0
        and not known.quantity
    ):
        weight = DIMENSIONS["specific weight"]
        sizes = {NONE: 1.0, weight: WATER_DENSITY * GRAVITY, combined(NONE, weight, -1): 1 / WATER_DENSITY / GRAVITY}
        size = scale.size / sizes.get(scale.powers, math.nan)
        return abs(math.log(abs(value * size))) < 0.35 or abs(value / size - 1) < 0.01  # mistyped, or the wrong way up
    named = _UNIT_TO_UNIT.search(known.reading.words) if not scale or not scale.label else None
    one, other = (read_scale(named[1]), read_scale(named[2])) if named else (None, None)
    if one is None or other is None or DIMENSIONS["time"] in (one.powers, other.powers):
        return False
    return one.powers == other.powers or {one.powers, other.powers} == set(HEAD_UNITS)
