"""One file of a catalog, as models and points in SI. What it does not state must be settled by the user."""

import math
import re
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from pathlib import Path

import numpy as np

from pumpxl.core.arguments import specific_weight
from pumpxl.core.curve_fits import Floats
from pumpxl.core.trim_curves import Places
from pumpxl.errors import FileError, InputError
from pumpxl.fill.values import as_text, water_column
from pumpxl.labels.headings import Vocabulary, ideas_of, spelling
from pumpxl.selection.prices import currencies, is_price, multiple
from pumpxl.tables.decimal_marks import is_blank, is_numeral, settle
from pumpxl.tables.digitized import read_digitized
from pumpxl.tables.grids import Entry
from pumpxl.tables.model import Column, Reading, Table, Wanted
from pumpxl.tables.reader import read_table
from pumpxl.tables.stated_units import refuse_bare_columns
from pumpxl.units import Unit, UnitSystem, kinds, read_quantity
from pumpxl.units.wording import quoted

VALUES = ("head", "efficiency", "npshr", "power")
_KINDS = {
    "speed": kinds.SPEED,
    "diameter": kinds.DIAMETER,
    "flow": kinds.FLOW,
    "head": kinds.HEAD,
    "efficiency": kinds.FRACTION,
    "npshr": kinds.HEAD,
    "power": kinds.POWER,
    "stages": kinds.NUMBER,
    "price": kinds.NUMBER,
}
_OF_ONE_TRIM = re.compile(r"(?i)^(head|h|tdh)\W.*[0-9] ?(mm|in)\b")
_MARKS = {"price": "$€£ ", "diameter": "Øø⌀Φφ "}
_BY_SYSTEM = ("diameter", "flow", "head", "npshr")
_ALSO_CALLED = {
    "model": "pump, pump model, model name, model no, type, pump type, name, designation, modelo, modèle, modell, "
    "modello, typ, pumpentyp, tipo",
    "series": "series, family, product line, serie, série, baureihe",
    "size": "size, pump size, baugröße, tamaño, taille",
    "maker": "vendor, manufacturer, make, brand, supplier, hersteller, fabricant, fabricante, marca",
    "speed": "n, rpm, pump speed",
    "diameter": "d, d2, dia, impeller, impeller diameter, impeller dia, impeller size, trim, trim diameter, ø",
    "power": "p, p2, bhp, shaft power, brake power, absorbed power",
    "stages": "stage, no of stages, number of stages",
}
_WORDS = {spelling(word): name for name, words in _ALSO_CALLED.items() for word in words.split(",")}


@dataclass(frozen=True)
class Unstated:
    """What the user says of files that leave it out. `insists` if the units were given as the catalog's own."""

    units: UnitSystem | None = None
    insists: bool = False
    power_unit: Unit | None = None
    speed: float = math.nan
    stages: float = math.nan


@dataclass(frozen=True)
class Model:
    """One pump at one speed. `stages` and `price` are NaN if the catalog gives none."""

    name: str
    maker: str
    speed: float
    stages: float
    price: float
    file: str


@dataclass(frozen=True)
class CatalogFile:
    """`points` has diameter, flow and each of `VALUES`, NaN where blank. `pump` is each row's place in `models`."""

    models: list[Model]
    pump: Places
    points: dict[str, Floats]
    notes: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)
    power_is_bare: bool = False
    currencies: set[str] = field(default_factory=set)


def read_catalog_file(path: Path, reading: Reading, unstated: Unstated) -> CatalogFile:
    table = _table(path, reading)
    if misfit := next((row for row in table.rows if row.fault and any(map(is_numeral, row.cells.values()))), None):
        raise FileError(path, f"In {misfit.place}, {misfit.fault}")
    notes, bare = list(table.notes), set[str]()
    points = {name: _numbers(table, name, unstated, bare) for name in _KINDS}
    if "price" in table.headings:  # lists write 0 for a price that nobody has asked for
        points["price"] = np.where(points["price"], points["price"], np.nan) * multiple(table.headings["price"].text)
    names, makers = _model_names(table), _carried_words(table, "maker")
    begins = np.array([True, *(before != name for before, name in pairwise(names))])
    for name in ("speed", "diameter", "stages"):
        points[name] = _carried(points[name], begins)
    for name, given in (("speed", unstated.speed), ("stages", unstated.stages)):
        if (np.abs(points[name] - given) > 0).any():
            notes.append(f"{path.name} states its own {name}, which --set {name}={given:g} does not change.")
        points[name] = np.where(np.isnan(points[name]), given, points[name])
    has_values = np.asarray(~np.isnan([points[name] for name in VALUES]).all(axis=0))
    _ask_for_the_unstated(table, unstated, bare, bool(np.isnan(points["speed"][has_values]).any()), notes)
    _refuse_unplaced(table, points, has_values)
    rows = np.flatnonzero(has_values)
    # A price may stand on a row of its own, above the model's points.
    runs = np.cumsum(begins) - 1
    prices = np.where(
        np.isnan(points["price"]), np.fmax.reduceat(points["price"], np.flatnonzero(begins))[runs], np.nan
    )
    keys = zip(names, makers, points["speed"].tolist(), np.nan_to_num(points["stages"]).tolist(), strict=True)
    places: dict[tuple[str, str, float, float], int] = {}
    pump = np.array([places.setdefault(key, len(places)) for key, used in zip(keys, has_values, strict=True) if used])
    own, shared = np.full((2, len(places)), np.nan)
    np.fmax.at(own, pump, points["price"][rows])
    if len({key[:2] for key in places}) == len(places):
        np.fmax.at(shared, pump, prices[rows])
    models = [
        Model(name or path.stem, maker, speed, stages or math.nan, price, path.name)
        for (name, maker, speed, stages), price in zip(places, np.fmax(own, shared).tolist(), strict=True)
    ]
    kept = {name: points[name][rows] for name in ("diameter", "flow", *VALUES)}
    return CatalogFile(
        models, pump, kept, notes, table.unread, "power" in bare and not unstated.power_unit, currencies(table)
    )


def _table(path: Path, reading: Reading) -> Table:
    numeric = {name: "" if kind.dimension == "ratio" else kind.dimension for name, kind in _KINDS.items()}
    needs = ("diameter", "flow", "head")
    wanted = Wanted(
        Vocabulary(["model", "maker", "series", "size", *_KINDS]),
        numeric,
        needs=[[each] for each in needs],
        adapt=_renamed,
    )
    try:
        table = read_table(path, wanted, reading)
        if absent := [name for name in needs if name not in table.headings]:
            columns = "Model, Speed, Diameter, Flow and Head, and may have Efficiency, NPSHR, Power, Stages and Price"
            raise FileError(path, f"It has no column headed {' or '.join(absent)}. A catalog has {columns}.")
    except FileError:
        if digitized := read_digitized(path, reading):
            return digitized
        raise
    return table


def _renamed(columns: list[Column], _wanted: Wanted, _notes: list[str]) -> list[Column]:
    """By a catalog's own words, where no column has the name already. A price's currency is no unit."""
    taken = {column.name for column in columns}
    names = [_name(column) for column in columns]
    renamed = []
    for column, name in zip(columns, names, strict=True):
        if not name and _OF_ONE_TRIM.search(column.heading.text) and "diameter" not in names:
            layout = "one column headed Diameter and one headed Head, with each impeller's rows under the last one's"
            raise InputError(f"Column {quoted(column.heading.text)} is of one impeller. A catalog has {layout}.")
        if column.name or name not in taken:
            column = column.headed(name=name, **({"unit": None, "fault": ""} if name == "price" else {}))
            taken.add(name)
        renamed.append(column)
    return renamed


def _name(column: Column) -> str:
    stem = column.heading.stem
    if is_price(column.heading.text) or (column.name == "price" and "/" not in column.heading.text):
        return "price"
    if name := column.name or _WORDS.get(spelling(stem)):
        return "" if name == "price" else name
    return "diameter" if ideas_of(stem) and ideas_of(stem) <= {"impeller", "diameter"} else ""


def _numbers(table: Table, name: str, unstated: Unstated, bare: set[str]) -> Floats:
    """In SI. The name is added to `bare` if a number has no unit."""
    if name not in table.headings:
        return np.full(len(table.rows), np.nan)
    entries = [row.cells[name] for row in table.rows]
    stated = table.headings[name].unit
    typed: dict[Entry, Unit] = {}
    read: dict[Entry, float] = {}
    for entry in dict.fromkeys(entries):
        try:
            read[entry], unit = _number(entry, table.decimal, name)
        except InputError as error:
            row = table.rows[entries.index(entry)]
            if any(map(is_numeral, row.cells.values())) or is_numeral(entry):
                raise FileError(
                    table.path, f"In {row.place} under {quoted(table.headings[name].text)}, {error}"
                ) from None
            read[entry], unit = math.nan, None  # a remark
        if unit:
            typed[entry] = unit
    numbers = np.array([read[entry] for entry in entries])
    own = {
        place: unit
        for place, row in enumerate(table.rows if typed or any(row.units for row in table.rows) else ())
        if (unit := typed.get(entries[place]) or row.units.get(name))
    }
    plain = ~np.isnan(numbers)
    plain[list(own)] = False
    if plain.any() and not stated:
        bare.add(name)
    try:
        for unit in set(own.values()):
            places = [place for place, each in own.items() if each == unit]
            numbers[places] = _in_si(numbers[places], unit, name)
        if name == "efficiency":  # whatever the heading says, 0.72 is no percentage and 72 no fraction
            numbers[plain] /= 100 if plain.any() and np.median(numbers[plain]) > 1 else 1
        elif unit := stated or _assumed(name, unstated):
            numbers[plain] = _in_si(numbers[plain], unit, name)
    except InputError as error:
        raise FileError(table.path, f"Column {quoted(table.headings[name].text)}: {error}") from None
    return numbers


def _number(entry: Entry, decimal: str, name: str) -> tuple[float, Unit | None]:
    if isinstance(entry, float):
        return entry, None
    if not isinstance(entry, str):
        raise InputError(f"the cell holds {entry.code}.")
    if decimal in ("", ".") and entry.isascii() and entry.replace(".", "", 1).isdecimal():
        return float(entry), None
    if is_blank(entry) or (name == "price" and not any(map(str.isdigit, entry))):  # "POA", "on request"
        return math.nan, None
    return read_quantity(settle(entry.strip(_MARKS.get(name, "")), decimal))


def _assumed(name: str, unstated: Unstated) -> Unit | None:
    if name == "power":
        return unstated.power_unit
    return unstated.units.unit(_KINDS[name]) if unstated.units and name in _BY_SYSTEM else None


def _in_si(numbers: Floats, unit: Unit, name: str) -> Floats:
    """A maker's curves are of cold water, so a pressure is a head of it."""
    if _KINDS[name] == kinds.HEAD and unit.dimension == "pressure":
        return numbers * (water_column(unit) or unit.scale / float(specific_weight(1.0)))
    return np.asarray(_KINDS[name].to_si(numbers, unit))


def _model_names(table: Table) -> list[str]:
    """With the series and the size where they tell pumps apart, or two pumps' curves would pass for trims of one."""
    series, names, sizes = (_carried_words(table, name) for name in ("series", "model", "size"))
    for parts, form in ((sizes, "{name} {part}"), (series, "{part} {name}")):
        pairs = list(zip(names, parts, strict=True))
        if "model" not in table.headings or len(set(pairs)) > len(set(names)):
            names = [form.format(name=name, part=part).strip() for name, part in pairs]
    return names


def _carried_words(table: Table, name: str) -> list[str]:
    """A name is often written once, on the first of its rows."""
    if name not in table.headings:
        return [""] * len(table.rows)
    words: list[str] = []
    for entry, rows in groupby(row.cells[name] for row in table.rows):
        words += [" ".join(as_text(entry).split()) if entry else "".join(words[-1:])] * len(list(rows))
    return words


def _carried(numbers: Floats, begins: np.ndarray) -> Floats:
    source = np.maximum.accumulate(np.where(begins | ~np.isnan(numbers), np.arange(len(numbers)), 0))
    return np.asarray(numbers[source])


def _ask_for_the_unstated(table: Table, unstated: Unstated, bare: set[str], no_speed: bool, notes: list[str]) -> None:
    """Everything in one message, so that one more try is enough."""
    names, asks = [name for name in _BY_SYSTEM if name in bare], []
    remedy = 'add --set catalog_units=SI, or US, or one with swaps such as "SI, L/s".'
    if names and not unstated.units:
        asks.append(f"It does not state the units of {', '.join(names)}: {remedy}")
    elif names and unstated.units:
        units = {name: unstated.units.unit(_KINDS[name]) for name in names}
        notes.append(f"In {table.path.name}, {', '.join(f'{name} was read in {units[name].label}' for name in names)}.")
        try:
            refuse_bare_columns(table, {} if unstated.insists else units)
        except FileError:
            asks.append(f"It states some units, but not those of {', '.join(names)}: head them with one, or {remedy}")
    if no_speed:
        asks.append("It does not state the speed of every curve: add --set speed=RPM, or a column headed Speed.")
    if "power" in bare and not unstated.power_unit and "efficiency" not in table.headings:
        asks.append('It does not state the unit of power: add --set power_unit=kW, or hp, or "metric hp".')
    if asks:
        raise FileError(table.path, " ".join(asks))


def _refuse_unplaced(table: Table, points: dict[str, Floats], has_values: np.ndarray) -> None:
    if not has_values.any():
        raise FileError(table.path, "It has no points of curves under its headings.")
    stages = np.nan_to_num(points["stages"], nan=1)
    for wrong, cause in (
        (np.isnan(points["flow"]), "the flow is blank"),
        (~(points["diameter"] > 0), "the diameter is blank, or not above 0"),
        (~(points["speed"] > 0), "the speed is not above 0"),
        ((stages < 1) | (stages > 100) | (stages % 1 > 0), "the stages are not a count"),
        (points["price"] < 0, "the price is negative"),
    ):
        if (wrong := wrong & has_values).any():
            raise FileError(table.path, f"In {table.rows[wrong.argmax()].place}, {cause}. Mend it, or clear the row.")
