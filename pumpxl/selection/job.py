"""What the pump is wanted for. The settings are the inputs of the pump-selection sheet, read as `fill` reads them."""

import difflib
import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path

import numpy as np

from pumpxl.calls import call
from pumpxl.calls.cells import Cell, CellError
from pumpxl.core.curve_fits import Floats
from pumpxl.errors import InputError
from pumpxl.fill.conversion_basis import Site
from pumpxl.fill.fields import Field, Slot
from pumpxl.fill.input_tables import read_input_table
from pumpxl.fill.validations import Validation
from pumpxl.fill.values import Given, cell_value, convert, water_column
from pumpxl.labels.headings import spelling
from pumpxl.selection.profile_columns import adapt_profile
from pumpxl.tables.model import Reading, quantity
from pumpxl.templates.sheets.common import WATER_VISCOSITY
from pumpxl.templates.sheets.pump_selection.inputs import LEAP_YEAR, PROFILE, PROFILE_ROWS, SETTINGS, Setting
from pumpxl.templates.sheets.pump_selection.service import COLD_WATER_VISCOSITY, PARALLEL_RISE
from pumpxl.units import Kind, Unit, UnitSystem, kinds, parse_units
from pumpxl.units.constants import CENTISTOKES, GRAVITY, HOUR, WATER_DENSITY
from pumpxl.units.wording import amount, quoted
from pumpxl.workbook import Area

TITLE_BLOCK = ("project", "tag", "by", "checked", "date", "revision")
OF_CATALOG = ("catalog_units", "power_unit", "speed", "stages")
_NAMES = {spelling(name): name for name in (*SETTINGS, "profile", *OF_CATALOG, *TITLE_BLOCK)}
_NAMES |= {"sg": "specific_gravity", "density": "specific_gravity", "hours": "hours_per_year", "rpm": "speed"}
_AFTER_LIQUID = ("viscosity", "flow", "head", "static_head", "npsha")
_FEW_HOURS = 168  # those of a week
_DRIVES = {"yes": "vfd", "true": "vfd", "vsd": "vfd", "no": "none", "false": "none"}


@dataclass(frozen=True)
class Job:
    """`values` and the profile's flows and hours are as on the sheet, in its units. `texts` are the other settings."""

    system: UnitSystem
    values: dict[str, Cell]
    texts: dict[str, str]
    profile: list[tuple[float, float]] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)

    def __getitem__(self, key: str) -> float:
        """In SI, or NaN if it is blank."""
        value, kind = self.values[key], SETTINGS[key].kind
        if not isinstance(value, float):
            return math.nan
        return float(self.system.unit(kind).to_si(value)) if kind else value

    def has(self, key: str) -> bool:
        return self.values[key] is not None

    def shown(self, value: float, kind: Kind) -> str:
        unit = self.system.unit(kind)
        return amount(unit.from_si(value), unit.label, 4)

    @property
    def drive(self) -> str:
        return str(self.values["drive"])

    @property
    def rated_flow(self) -> float:
        return self["flow"] / self["pumps"]

    @property
    def min_head_rise(self) -> float:
        return self["min_head_rise"] if self.has("min_head_rise") else PARALLEL_RISE * (self["pumps"] > 1)

    @cached_property
    def specific_gravity(self) -> float:
        return _property(self.values, self.system, "specific_gravity", "PUMP_SG", 1.0)

    @cached_property
    def viscosity(self) -> float:
        return CENTISTOKES * _property(self.values, self.system, "viscosity", "PUMP_VISCOSITY", COLD_WATER_VISCOSITY)

    @property
    def is_viscous(self) -> bool:
        return self.viscosity > WATER_VISCOSITY * CENTISTOKES

    @property
    def loads(self) -> tuple[Floats, Floats]:
        """Flows and seconds: the duty, then the profile's rows in which the pumps run."""
        running = [(self.system.unit(kinds.FLOW).to_si(flow), hours * HOUR) for flow, hours in self.profile if flow]
        flows, times = zip((self["flow"], 0.0 if self.profile else self["hours_per_year"]), *running, strict=True)
        return np.array(flows), np.array(times)


def _property(values: Mapping[str, Cell], system: UnitSystem, key: str, function: str, cold: float) -> float:
    if isinstance(given := values.get(key), float):
        return given
    if values["temperature"] is None:
        if str(values["liquid"]).casefold() != "water":
            remedy = "Add --set temperature=T, or give both specific_gravity and viscosity."
            raise InputError(f"The properties of {quoted(str(values['liquid']))} depend on its temperature. {remedy}")
        return cold
    found = call(function, [values["temperature"], values["liquid"], system.name])
    if isinstance(found, CellError):
        raise InputError(f"The liquid's {key} is not known. {found.reason} Or add --set {key}=VALUE.")
    assert isinstance(found, float)
    return found


def setting_named(text: str) -> str:
    if name := _NAMES.get(spelling(text)):
        return name
    hint = "".join(f"Did you mean {_NAMES[each]}? " for each in difflib.get_close_matches(spelling(text), _NAMES, 1))
    names = ", ".join(dict.fromkeys(_NAMES.values()))
    raise InputError(f"There is no setting {quoted(text)}. {hint}The settings are {names}.")


def read_job(units: str, given: Mapping[str, str], reading: Reading) -> Job:
    """`given` is keyed by the settings' own names. Raises `InputError`."""
    system = parse_units(units)
    if units.strip().upper() not in ("US", "SI"):
        raise InputError('--units takes US or SI. A value may carry a unit of its own, as in --flow "20 L/s".')
    values: dict[str, Cell] = {key: _default(each, system) for key, each in SETTINGS.items()}
    site = Site()
    # A viscosity in cP, a flow in t/h and a head in bar need the liquid first.
    for key in sorted(given.keys() & SETTINGS.keys(), key=lambda key: (key in _AFTER_LIQUID, key)):
        text = _DRIVES.get(given[key].casefold(), given[key]) if key == "drive" else given[key]
        entry = Given(text, decimal=reading.decimal)
        if key in _AFTER_LIQUID:
            gravity = _property(values, system, "specific_gravity", "PUMP_SG", 1.0)
            is_known = key != "viscosity" or values["specific_gravity"] or values["temperature"] is not None
            site = Site(specific_gravity=gravity if is_known else None, is_water=abs(gravity - 1) < 0.005)
            entry = _by_volume(entry, key, gravity)
        try:
            values[key] = cell_value(entry, _slot(SETTINGS[key], key, system), site)
        except InputError as error:
            raise InputError(f"{key}: {error}") from None
    job = Job(system, values, {key: text for key, text in given.items() if key not in SETTINGS})
    if job["static_head"] > job["head"]:
        raise InputError("static_head is more than the duty's head, of which it is a part. Check both.")
    return _with_profile(job, Path(given["profile"].removeprefix("@")), reading) if given.get("profile") else job


def _by_volume(given: Given, key: str, gravity: float) -> Given:
    """A mass flow or a pressure rise, as the flow or head of this liquid. Gauge or absolute marks no rise."""
    number, unit = quantity(given.entry, given.decimal) or (0.0, None)
    density = gravity * WATER_DENSITY
    if unit and key == "flow" and unit.dimension == "mass flow":
        return Given(number, Unit(unit.label, "flow", unit.scale / density))
    if unit and key.endswith("head") and unit.dimension == "pressure" and not unit.datum and not water_column(unit):
        return Given(number, Unit(unit.label, "length", unit.scale / (density * GRAVITY)))
    return given


def _default(setting: Setting, system: UnitSystem) -> Cell:
    if setting.default is None or isinstance(setting.default, str):
        return setting.default
    if not setting.kind:
        return float(setting.default)
    return convert(float(setting.default), parse_units("US").unit(setting.kind), system.unit(setting.kind))


def _slot(setting: Setting, title: str, system: UnitSystem, column: int = 1) -> Slot:
    rule, area = setting.rule, Area("", 1, column, PROFILE_ROWS, column)
    written = rule.validation(title)
    if rule.text or rule.choices:
        validation = Validation(written.type, rule.optional, choices=rule.choices)
        return Slot(title, area, "text", None, False, validation, rule.optional)
    bounds = (rule.low,) if rule.high is None else (rule.low, rule.high)
    unit = system.unit(setting.kind) if setting.kind else None
    validation = Validation(written.type, rule.optional, written.operator, bounds)
    return Slot(title, area, "number", unit, rule.percent, validation, rule.optional)


def _with_profile(job: Job, path: Path, reading: Reading) -> Job:
    slots = tuple(_slot(each, each.label, job.system, column) for column, each in enumerate(PROFILE, 1))
    table = Field("profile", "Profile", Area("", 1, 1, PROFILE_ROWS, len(slots)), slots, headed=True)
    adapt = partial(adapt_profile, duty=job["flow"], year=job["hours_per_year"])
    cells, notes, unread = read_input_table(table, path, Site(), reading, adapt)
    columns = [[cells.get(address) for address in slot.area.addresses()] for slot in slots]
    rows = [row for row in zip(*columns, strict=True) if row[0] is not None]
    profile = [(flow, hours) for flow, hours in rows if isinstance(flow, float) and isinstance(hours, float)]
    job = replace(job, profile=profile, files=[path], notes=notes, unread=unread)
    flows, times = job.loads
    if flows.max() > job["flow"] * (1 + 1e-9):
        most = job.shown(flows.max(), kinds.FLOW)
        raise InputError(f"{path.name} has a flow of {most}, above the duty's. Make the largest flow the duty.")
    if (hours := sum(hours for _, hours in profile)) > LEAP_YEAR:
        raise InputError(f"The hours of {path.name} add up to {hours:g}, more than a year's. Give those of one year.")
    if not times.any():
        raise InputError(f"{path.name} has no hours at any flow. Give the hours of a year at each.")
    if hours <= _FEW_HOURS:
        remedy = 'If they are not a whole year\'s, head them "Hours per day", "Hours per week" or "Time (%)".'
        return replace(job, notes=[*notes, f"Warning: the hours of {path.name} add up to only {hours:g}. {remedy}"])
    return job
