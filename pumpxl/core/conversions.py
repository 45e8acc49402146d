"""Conversions between units, and between the trade's ways of stating one thing."""

from typing import Annotated, Any

from pumpxl.core.arguments import HANDBOOK, USUAL_DUTY_FLOW, Gravity, SpecificGravity
from pumpxl.definition.declarations import (
    NOT_NEGATIVE,
    Bounds,
    Choice,
    Chosen,
    Number,
    Real,
    Result,
    Rule,
    Usual,
)
from pumpxl.definition.operations import at_least
from pumpxl.definition.registry import worksheet_function
from pumpxl.units import Unit, find_unit, kinds
from pumpxl.units.constants import STANDARD_ATMOSPHERE, WATER_DENSITY


def _possible(value: Real, new_unit: Unit) -> Any:
    if new_unit.datum == "gauge":
        return at_least(value, -STANDARD_ATMOSPHERE)
    if new_unit.datum == "absolute" or new_unit.dimension in ("temperature", "viscosity"):
        return value >= 0
    return True


@worksheet_function(
    "PUMP_CONVERT",
    equation="the same quantity in another unit",
    source="Definitions of the units",
    example='100, "bbl/h", "gpm"',
    notes=["A barrel is 42 US gallons. Gauge and absolute differ by 101.325 kPa. SSU are at 100 °F."],
    rules=[Rule(_possible, "value is below the physical zero of its quantity; check its sign and old_unit.")],
)
def convert(
    value: Annotated[Real, Number(Chosen("new_unit", unit_by="old_unit"), "x1", "The value, in the old unit")],
    old_unit: Annotated[Unit, Choice('Its unit, such as "gpm", "psig" or "°F"', find_unit)],
    new_unit: Annotated[Unit, Choice('The unit wanted, such as "m3/h", "bara" or "°C"', find_unit)],
) -> Annotated[Real, Result(Chosen("new_unit"), "x2", "the value in the new unit", tidy=True)]:
    """A value in another unit, with the pump trade's spellings."""
    return value


@worksheet_function(
    "PUMP_SG_API",
    equation="SG = 141.5 / (131.5 + API)",
    source="Definition of API gravity",
    example="35",
    notes=["At 60 °F. The handbook's TECH-A-10 misprints this formula."],
)
def sg_from_api(
    api_gravity: Annotated[
        Real,
        Number(
            kinds.API_GRAVITY,
            "API",
            "API gravity",
            Bounds(above=-131.5),
            usual=Usual(3, 150, "check that it is not already a specific gravity"),
        ),
    ],
) -> Gravity:
    """Specific gravity of an oil, from its API gravity."""
    return 141.5 / (131.5 + api_gravity)


@worksheet_function("PUMP_FLOW_FROM_MASS", equation="Q = W / ρ", source=f"{HANDBOOK}-10", example="50000, 0.8")
def flow_from_mass(
    mass_flow: Annotated[Real, Number(kinds.MASS_FLOW, "W", "Mass flow", NOT_NEGATIVE)],
    sg: SpecificGravity = 1.0,
) -> Annotated[Real, Result(kinds.FLOW, "Q", "flow", usual=USUAL_DUTY_FLOW)]:
    """Volume flow equal to a mass flow."""
    return mass_flow / (sg * WATER_DENSITY)
