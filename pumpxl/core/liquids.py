"""Properties of liquids, and the pressure of the atmosphere."""

from typing import Annotated

import numpy as np

from pumpxl.core.arguments import Altitude, Temperature
from pumpxl.core.saturation import WATER, Liquid, find_liquid
from pumpxl.definition.declarations import Choice, Real, Result, Rule
from pumpxl.definition.operations import at_least
from pumpxl.definition.registry import worksheet_function
from pumpxl.definition.steps import no_answer
from pumpxl.units import kinds
from pumpxl.units.constants import STANDARD_ATMOSPHERE, WATER_DENSITY

_SOURCE = "Water: the IAPWS saturation equations (Wagner and Pruss). Other liquids: CoolProp"
_IS_LIQUID = (
    Rule(
        lambda temperature, liquid: at_least(temperature, liquid.freezing_point),
        "temperature is below the liquid's freezing point, or the start of its data; check whether it is °F or °C.",
    ),
    Rule(
        lambda temperature, liquid: temperature < liquid.critical_point,
        "temperature is above the critical point, where there is no liquid; check whether it is °F or °C.",
    ),
)

NamedLiquid = Annotated[Liquid, Choice('A pure liquid by name, such as "butane" or "ammonia"', find_liquid)]


@worksheet_function(
    "PUMP_ATM_PRESSURE",
    equation="patm = 101.325 kPa·(1 − 2.25577e-5·z)^5.25588, z in m",
    source="The standard atmosphere",
    example="2000",
    notes=["Weather moves the barometer either way. The Pump Data catalogue's table is up to 1.3% lower."],
)
def atmospheric_pressure(
    altitude: Altitude,
) -> Annotated[Real, Result(kinds.ABSOLUTE_PRESSURE, "patm", "atmospheric pressure")]:
    """Absolute pressure of the standard atmosphere at an altitude."""
    return STANDARD_ATMOSPHERE * (1 - 2.25577e-5 * altitude) ** 5.25588


@worksheet_function(
    "PUMP_VAPOR_PRESSURE",
    equation="pv = saturation pressure at T",
    source=_SOURCE,
    example="180",
    rules=_IS_LIQUID,
)
def liquid_vapor_pressure(
    temperature: Temperature, liquid: NamedLiquid = WATER
) -> Annotated[Real, Result(kinds.ABSOLUTE_PRESSURE, "pv", "vapor pressure")]:
    """Absolute vapor pressure of a liquid."""
    return liquid.vapor_pressure(temperature)


@worksheet_function(
    "PUMP_SG",
    equation="SG = ρ / 999.016 kg/m³, ρ of the saturated liquid at T",
    source=_SOURCE,
    example="180",
    rules=_IS_LIQUID,
)
def liquid_sg(
    temperature: Temperature, liquid: NamedLiquid = WATER
) -> Annotated[Real, Result(kinds.NUMBER, "SG", "specific gravity")]:
    """Specific gravity of a saturated liquid, against water at 60 °F."""
    return liquid.density(temperature) / WATER_DENSITY


@worksheet_function(
    "PUMP_VISCOSITY",
    equation="ν = μ / ρ of the saturated liquid at T",
    source="Water: the IAPWS 2008 viscosity equation. Other liquids: CoolProp",
    example="180",
    rules=_IS_LIQUID,
)
def liquid_viscosity(
    temperature: Temperature, liquid: NamedLiquid = WATER
) -> Annotated[Real, Result(kinds.VISCOSITY, "ν", "kinematic viscosity")]:
    """Kinematic viscosity of a saturated liquid."""
    viscosity = liquid.viscosity(temperature)
    no_answer(
        np.isnan(viscosity),
        lambda: f"CoolProp has no viscosity for the liquid {liquid} at this temperature; use its data sheet's value.",
    )
    return viscosity
