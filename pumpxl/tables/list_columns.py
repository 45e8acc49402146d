"""The habits of an equipment list's columns: the units that it leaves out, where its numbers show them."""

import re
from statistics import median

from pumpxl.calls import call
from pumpxl.errors import InputError
from pumpxl.labels.headings import ideas_of, spelling
from pumpxl.labels.words import ideas_in
from pumpxl.tables.columns import shares, with_bare_unit
from pumpxl.tables.model import Column, Wanted, quantity
from pumpxl.tables.unread_columns import holds_numbers
from pumpxl.units import find_unit
from pumpxl.units.wording import quoted

# From liquefied gases to strong acids and slurries. The ranges do not overlap, so a column's size tells its unit.
_DENSITIES = {"kg/m³": (300, 3000), "lb/ft³": (19, 190)}
_SLOWEST_SHAFT = 250  # rpm
_WATERY = re.compile(r"(?i)water|steam condensate")
_PRESSURE_UNITS = ("bar", "kPa", "MPa", "Pa", "psi")


def adapt_list(columns: list[Column], wanted: Wanted, remarks: list[str]) -> list[Column]:
    columns = with_bare_unit(columns, wanted.vocabulary.find("head", strictly=True), "length")
    columns = [each.headed(name="") if _means_another_thing(each) else each for each in columns]
    # On the sheet a mass flow takes the place of the flow, which would then hang on the density.
    flows = {row for each in columns if each.name == "flow" for row in each.numbers()}
    columns = [
        each.headed(name="") if each.name == "mass_flow" and flows and flows >= each.entries.keys() else each
        for each in columns
    ]
    motor = wanted.vocabulary.find("chosen_motor", strictly=True)
    rating = next((each for each in columns if each.heading.text.casefold() == "hp"), None)
    if rating and motor and all(each.name != motor for each in columns):
        remarks.append(f"{quoted(rating.heading.text)} was read as the motor's rating, as American schedules mean it.")
        columns = [each.headed(name=motor, unit=find_unit("hp")) if each is rating else each for each in columns]
    given = {each.name: each for each in columns}
    columns = [_with_unit(each, given, remarks) for each in columns]
    if "npshr" in given and "known_npsha" not in given and ideas_of(given["npshr"].heading.stem) == {"npsh"}:
        text = quoted(given["npshr"].heading.text)
        remarks.append(f"{text} was read as the NPSH required; if it is that available, head it NPSHA.")
    tag = wanted.vocabulary.find("tag")
    if tag not in given and columns and _could_be_tags(columns[0]):
        remarks.append(f"the tags were taken from {quoted(columns[0].heading.text)}.")
        columns[0] = columns[0].headed(name=tag)
    return columns


def _could_be_tags(column: Column) -> bool:
    entries = column.entries.values()
    return not column.name and len(set(entries)) == len(entries) and not holds_numbers(column)


def _means_another_thing(column: Column) -> bool:
    """ "Motor" may hold makers' names, "N" may count the pumps, and "Velocity" is a speed only in translation."""
    if column.name == "chosen_motor":
        return not any(quantity(entry, ".") for entry in column.entries.values())
    is_doubtful = column.name == "speed" and not column.dimension and "speed" not in ideas_in(column.heading.stem)[0]
    return is_doubtful and median(column.numbers().values() or [0]) < _SLOWEST_SHAFT


def _with_unit(column: Column, given: dict[str, Column], remarks: list[str]) -> Column:
    if column.name == "efficiency":
        return shares(column, remarks)
    if column.dimension or not column.numbers():
        return column
    unit = ""
    if column.name == "specific_gravity":
        unit = _density_unit(column)
    elif column.name == "viscosity" and re.search("dyn|abs|^(mu|μ)$", spelling(column.heading.stem)):
        unit = "cP"
    elif column.name == "vapor_pressure":
        unit = _vapor_pressure_unit(column, given)
    return column.headed(unit=find_unit(unit), assumed=True) if unit else column


def _density_unit(column: Column) -> str:
    """Under 3 it is a gravity, or kg/L, which is as good as one."""
    if re.search("grav|sg|spgr|rel", spelling(column.heading.stem)):
        return ""
    typical = median(column.numbers().values())
    unit = next((unit for unit, (low, high) in _DENSITIES.items() if low <= typical <= high), "")
    if not unit and typical > 3:
        raise InputError(f"Column {quoted(column.heading.text)} has no unit. Put it in its heading, such as lb/gal.")
    return unit


def _vapor_pressure_unit(column: Column, given: dict[str, Column]) -> str:
    """Process lists are as often in bar as in kPa. Their rows of water tell which, by the steam tables."""
    if not {"liquid", "temperature"} <= given.keys():
        return ""
    temperatures, stated = given["temperature"].numbers(), given["temperature"].heading.unit
    rows = {
        row: pressure
        for row, pressure in column.numbers().items()
        if pressure > 0 and row in temperatures and _WATERY.search(str(given["liquid"].entries.get(row)))
    }
    # Lists round such small pressures and give them at design temperatures, but the units are far apart.
    degrees = stated or find_unit("°C")
    kelvins = {row: f"{degrees.to_si(temperatures[row]):.2f} K" for row in rows}
    steam = {row: call("PUMP_VAPOR_PRESSURE", [kelvin, "water", "SI, Pa"]) for row, kelvin in kelvins.items()}
    pascals = [value / rows[row] for row, value in steam.items() if isinstance(value, float)]
    for unit in _PRESSURE_UNITS if stated or _is_metric_list(given) else ():
        if sum(0.5 < each / find_unit(unit).scale < 2 for each in pascals) > len(pascals) / 2:
            return unit
    return ""


def _is_metric_list(given: dict[str, Column]) -> bool:
    """Then a bare temperature is in °C."""
    density = given.get("specific_gravity")
    return density is not None and median(density.numbers().values() or [0]) >= _DENSITIES["kg/m³"][0]
