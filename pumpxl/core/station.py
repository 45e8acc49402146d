"""The pumping station: its wet well, surge in its main, and the heat that a pump puts into the liquid."""

from typing import Annotated

import numpy as np

from pumpxl.core.arguments import EFFICIENCY_BOUNDS, USUAL_DUTY_FLOW, USUAL_EFFICIENCY, Bore, Head, SpecificGravity
from pumpxl.definition.declarations import POSITIVE, Bounds, Number, Real, Result, Usual, warning
from pumpxl.definition.operations import between
from pumpxl.definition.registry import worksheet_function
from pumpxl.definition.steps import step
from pumpxl.units import kinds
from pumpxl.units.constants import BTU_PER_POUND_DEGREE, GRAVITY, HOUR, WATER_DENSITY

WATER_BULK_MODULUS = 2.15e9
_MODULUS_UNIT = 'check its unit, or type the unit after it, as in "900 MPa"'
# Diamond's is 1200 GPa, and rubber's a thousandth of one.
_MODULUS = Bounds(at_least=1e6, at_most=1.2e12, advice=_MODULUS_UNIT)
_HEAT_UNIT = 'check its unit, or type the unit after it, as in "4180 J/kg/K"'


@worksheet_function(
    "PUMP_WET_WELL",
    equation="V = t·Q / 4",
    source="US Army EI 11C201 and MIL-HDBK-1005/9A",
    example="900, 10",
    notes=["For one pump at constant speed. The cycle is shortest when the inflow is half the pump's flow."],
)
def wet_well_volume(
    pump_flow: Annotated[Real, Number(kinds.FLOW, "Q", "Flow of the pump", POSITIVE, usual=USUAL_DUTY_FLOW)],
    cycle_time: Annotated[
        Real,
        Number(
            kinds.CYCLE_TIME,
            "t",
            "Least time from one start to the next: 60 ÷ starts an hour",
            POSITIVE,
            usual=Usual(60, 1.5 * HOUR, "give it in minutes"),
        ),
    ],
) -> Annotated[Real, Result(kinds.VOLUME, "V", "volume between start and stop")]:
    """Least volume of a wet well between a pump's start and stop levels."""
    return cycle_time * pump_flow / 4


@worksheet_function(
    "PUMP_WAVE_SPEED",
    equation="a = √(K / ρ) / √(1 + K·d / (E·e))",
    source="The wave speed of an elastic pipe with expansion joints",
    example="6.065, 0.28, 29000000",
    notes=["For a plastic, give the maker's short-term modulus. Air in the liquid slows the wave greatly."],
    rules=[
        warning(
            lambda diameter, wall: between(diameter / wall, 2, 400),
            "wall is over half of diameter, or under a four-hundredth of it; check their order and units.",
        )
    ],
)
def pressure_wave_speed(
    diameter: Bore,
    wall: Annotated[Real, Number(kinds.DIAMETER, "e", "Thickness of the wall", POSITIVE)],
    modulus: Annotated[
        Real,
        Number(
            kinds.MODULUS, "E", "Modulus of elasticity of the wall", _MODULUS, usual=Usual(0.25e9, 250e9, _MODULUS_UNIT)
        ),
    ],
    sg: SpecificGravity = 1.0,
    bulk_modulus: Annotated[
        Real,
        Number(
            kinds.MODULUS,
            "K",
            "Bulk modulus of the liquid; the default is water's",
            _MODULUS,
            usual=Usual(0.1e9, 5e9, _MODULUS_UNIT),
        ),
    ] = WATER_BULK_MODULUS,
) -> Annotated[Real, Result(kinds.VELOCITY, "a", "wave speed")]:
    """Speed of a pressure wave in a full pipe."""
    sound = step(np.sqrt(bulk_modulus / (sg * WATER_DENSITY)), "c", "speed of sound in the liquid", kinds.VELOCITY)
    return sound / np.sqrt(1 + bulk_modulus * diameter / (modulus * wall))


@worksheet_function(
    "PUMP_SURGE",
    equation="ΔH = a·ΔV / g",
    source="Joukowsky's equation",
    example="4000, 6",
    notes=[
        "For a change within 2·L / a. It adds to the working head, and comes back as a fall of the same size.",
        "Where that fall reaches vapor pressure the column parts, and the surge on rejoining can be greater.",
    ],
)
def surge_head(
    wave_speed: Annotated[
        Real,
        Number(
            kinds.VELOCITY,
            "a",
            "Speed of the pressure wave",
            POSITIVE,
            usual=Usual(100, 1700, "check its unit, and the order of the arguments"),
        ),
    ],
    velocity_change: Annotated[
        Real, Number(kinds.VELOCITY, "ΔV", "Velocity lost in the sudden change", usual=Usual(-15, 15))
    ],
) -> Annotated[Real, Result(kinds.HEAD, "ΔH", "surge head")]:
    """Surge head from a sudden change of velocity."""
    return wave_speed * velocity_change / GRAVITY


@worksheet_function(
    "PUMP_TEMPERATURE_RISE",
    equation="ΔT = g·H·(1/η − 1) / cp",
    source="The balance of energy",
    example="500, 60%",
    notes=["All the losses go into the liquid, and the heat of compression is left out. It does not hold at shut-off."],
)
def temperature_rise(
    head: Head,
    efficiency: Annotated[
        Real,
        Number(
            kinds.EFFICIENCY,
            "η",
            "Pump efficiency at this flow, as 0.75, 75% or 75",
            EFFICIENCY_BOUNDS,
            usual=Usual(0.01, USUAL_EFFICIENCY.high, USUAL_EFFICIENCY.advice),
        ),
    ],
    specific_heat: Annotated[
        Real,
        Number(
            kinds.SPECIFIC_HEAT,
            "cp",
            "Specific heat of the liquid; the default is water's",
            Bounds(above=0, at_most=100e3, advice=_HEAT_UNIT),
            usual=Usual(700, 6000, _HEAT_UNIT),
        ),
    ] = BTU_PER_POUND_DEGREE,
) -> Annotated[Real, Result(kinds.TEMPERATURE_DIFFERENCE, "ΔT", "temperature rise")]:
    """Rise in the liquid's temperature across a pump."""
    return GRAVITY * head * (1 / efficiency - 1) / specific_heat
