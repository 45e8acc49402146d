"""Large units by USBR Engineering Monograph 40: head, capacity, speed and submergence."""

from typing import Annotated

import numpy as np

from pumpxl.core.arguments import MONOGRAPH, USUAL_EXPONENT, USUAL_NSS, USUAL_SUCTION_LOSS, Altitude, Eyes, Temperature
from pumpxl.core.liquids import atmospheric_pressure
from pumpxl.core.saturation import WATER
from pumpxl.core.specific_speed import SpecificSpeed, specific_speed
from pumpxl.core.suction import SOME_NPSH
from pumpxl.core.usbr.arguments import (
    HEAD_RANGE,
    IN_FLOW_RANGE,
    IN_THIS_SYSTEM,
    NS_SUITS_HEAD,
    DesignFlow,
    DesignHead,
    Ns,
    NsAtHead,
    UnitSpeed,
)
from pumpxl.definition.declarations import (
    COUNT,
    NOT_NEGATIVE,
    POSITIVE,
    Bounds,
    Number,
    Real,
    Result,
    Rule,
    Usual,
    warning,
)
from pumpxl.definition.operations import at_least, at_most, between
from pumpxl.definition.registry import worksheet_function
from pumpxl.definition.steps import step
from pumpxl.units import kinds
from pumpxl.units.constants import GRAVITY, ZERO_CELSIUS

_TABLE_WATER_DENSITY = 998.2  # figure 6 gives the atmosphere in metres of water at 20 °C
_SITE_NOTE = "As in figure 6, Ha is the standard atmosphere in water at 20 °C, and Hv is at the water's own density."
_OPEN_WATER = (
    Rule(
        lambda temperature: between(temperature, ZERO_CELSIUS, ZERO_CELSIUS + 100),
        "temperature is outside 0 to 100 °C (32 to 212 °F), where open water is liquid; check its unit.",
    ),
)
_POLE_RULES = (
    Rule(
        lambda pole_multiple: np.floor(pole_multiple / 2) * 2 >= pole_multiple,
        "pole_multiple must be even, as poles come in pairs; give 2 or 4.",
    ),
    warning(
        lambda speed, frequency, pole_multiple: at_most(speed, 120 * frequency / pole_multiple),
        "speed is above the fastest synchronous speed, which is the one given.",
    ),
)
_RATIO = Bounds(above=0, at_most=2, advice="write 95 percent as 95% or 0.95")
_WEAR = Bounds(at_least=0, at_most=0.5, advice="write two percent as 2% or 0.02")

SuctionLoss = Annotated[
    Real, Number(kinds.HEAD, "HL", "Suction-side losses, trashrack included", NOT_NEGATIVE, usual=USUAL_SUCTION_LOSS)
]
Frequency = Annotated[
    Real, Number(kinds.FREQUENCY, "f", "Frequency of the supply", POSITIVE, usual=Usual(25, 60, "give 50 or 60 Hz"))
]
PoleMultiple = Annotated[
    Real,
    Number(
        kinds.NUMBER,
        "k",
        "Poles come in multiples of this: 4 for very large motors",
        COUNT,
        usual=Usual(high=4, advice="give 2 or 4, not the number of poles"),
    ),
]
Third = Annotated[Real, Result(kinds.FLOW, "Q/3", "a large unit")]
Sixth = Annotated[Real, Result(kinds.FLOW, "Q/6", "the middle unit")]
Twelfth = Annotated[Real, Result(kinds.FLOW, "Q/12", "a small unit")]


@worksheet_function(
    "USBR_HEAD",
    equation="H = lift + hu + hl·(running / installed)^x",
    source=f"{MONOGRAPH}, Head Range",
    example="61, 1.8, 5.5, 2, 3",
    rules=[
        Rule(
            lambda running, installed: running <= installed,
            "running is more than installed; check their order.",
        ),
        warning(lambda result: between(result, 3, 300), f"The total head {HEAD_RANGE}"),
    ],
)
def plant_head(
    static_lift: Annotated[Real, Number(kinds.HEAD, "lift", "Outlet level less inlet level")],
    unit_loss: Annotated[Real, Number(kinds.HEAD, "hu", "One unit's suction and manifold losses", NOT_NEGATIVE)],
    line_loss: Annotated[Real, Number(kinds.HEAD, "hl", "Loss in the common line, all units running", NOT_NEGATIVE)],
    running: Annotated[Real, Number(kinds.NUMBER, "running", "Units running", COUNT)],
    installed: Annotated[
        Real,
        Number(
            kinds.NUMBER,
            "installed",
            "Units on the common line",
            COUNT,
            usual=Usual(high=30, advice="give the number of units"),
        ),
    ],
    exponent: Annotated[
        Real, Number(kinds.NUMBER, "x", "2, or 1.85 for pipe friction alone", POSITIVE, usual=USUAL_EXPONENT)
    ] = 2,
) -> Annotated[Real, Result(kinds.HEAD, "H", "total head")]:
    """Total head with some of a plant's units running on a common line."""
    return static_lift + unit_loss + line_loss * (running / installed) ** exponent


@worksheet_function(
    "USBR_PUMP_TYPE",
    equation="axial to 9 m, mixed to 18 m, radial above",
    source=f"{MONOGRAPH}, Head",
    example="65.2",
)
def pump_type(head: DesignHead) -> Annotated[Real, Result(None, "type", "pump type")]:
    """The single-stage pump that suits a head: "axial", "mixed" or "radial"."""
    return np.where(at_most(head, 9), "axial", np.where(at_most(head, 18), "mixed", "radial"))


@worksheet_function(
    "USBR_UNIT_MIX",
    equation="two units of Q/3, one of Q/6 and two of Q/12",
    source=f"{MONOGRAPH}, Capacity",
    example="12",
    notes=["The monograph offers this mix for small plants with catalog-size pumps."],
)
def unit_mix(
    plant_flow: Annotated[Real, Number(kinds.FLOW, "Q", "Capacity of the whole plant", POSITIVE, (IN_FLOW_RANGE,))],
) -> tuple[Third, Third, Sixth, Twelfth, Twelfth]:
    """Five unit flows that meet any demand in steps of one twelfth."""
    return plant_flow / 3, plant_flow / 3, plant_flow / 6, plant_flow / 12, plant_flow / 12


def _head_above_boiling(altitude: Real, temperature: Real) -> Real:
    atmosphere = atmospheric_pressure(altitude) / (_TABLE_WATER_DENSITY * GRAVITY)
    atmosphere = step(atmosphere, "Ha", "atmospheric head", kinds.HEAD)
    pressure = step(WATER.vapor_pressure(temperature), "pv", "vapor pressure", kinds.ABSOLUTE_PRESSURE)
    density = step(WATER.density(temperature), "ρ", "density of the water, in kg/m³")
    return atmosphere - step(pressure / (density * GRAVITY), "Hv", "vapor head", kinds.HEAD)


@worksheet_function(
    "USBR_NPSH",
    equation="NPSH = Ha + Hs − Hv − HL",
    source=f"{MONOGRAPH}, Net Positive Suction Head",
    example="1000, 35, 1, 0.3",
    notes=[_SITE_NOTE],
    rules=[*_OPEN_WATER, SOME_NPSH],
)
def site_npsh(
    altitude: Altitude,
    temperature: Temperature,
    suction_head: Annotated[
        Real,
        Number(
            kinds.HEAD,
            "Hs",
            "Inlet level above the impeller's inlet edge",
            usual=Usual(-10, 100, "give a difference of levels, not an elevation"),
        ),
    ],
    suction_loss: SuctionLoss,
) -> Annotated[Real, Result(kinds.HEAD, "NPSH", "NPSH available")]:
    """NPSH available at a plant's site."""
    return _head_above_boiling(altitude, temperature) + suction_head - suction_loss


@worksheet_function(
    "USBR_TRIAL_NS",
    equation="ns′ = S / (h / NPSH)^0.75",
    source=f"{MONOGRAPH}, Trial Pump Specific Speed",
    example="65.2, 9.31",
)
def trial_specific_speed(
    head: DesignHead,
    npsh: Annotated[Real, Number(kinds.HEAD, "NPSH", "NPSH available", POSITIVE, usual=Usual(1, 100))],
    nss: Annotated[
        Real, Number(kinds.SPECIFIC_SPEED, "S", "Suction specific speed", POSITIVE, (IN_THIS_SYSTEM,), usual=USUAL_NSS)
    ] = 154,
) -> Annotated[Real, Result(kinds.SPECIFIC_SPEED, "ns′", "trial specific speed")]:
    """Trial specific speed: the highest that the NPSH available allows."""
    return nss / (head / npsh) ** 0.75


@worksheet_function(
    "USBR_TRIAL_SPEED",
    equation="n′ = ns·h^0.75 / √Q",
    source=f"{MONOGRAPH}, Rotational Speed",
    example="35.8, 15.2, 65.2",
    notes=["The monograph prints Q for √Q, but computes with √Q."],
    rules=NS_SUITS_HEAD,
)
def trial_speed(
    ns: NsAtHead, flow: DesignFlow, head: DesignHead
) -> Annotated[Real, Result(kinds.SPEED, "n′", "trial speed")]:
    """Trial rotational speed, from a trial specific speed."""
    return ns * head**0.75 / np.sqrt(flow)


@worksheet_function(
    "USBR_DESIGN_FLOW",
    equation="Q = Qr / ratio × (1 + wear)",
    source=f"{MONOGRAPH}, Capacity Requirements",
    example="14.2, 95%",
    notes=["The default wear is figure 2's reading for the sample problem: √(h/Q) = 2.1, condition B, three years."],
)
def design_flow(
    required_flow: Annotated[
        Real, Number(kinds.FLOW, "Qr", "Flow needed of one unit at maximum head", POSITIVE, (IN_FLOW_RANGE,))
    ],
    flow_ratio: Annotated[
        Real,
        Number(
            kinds.FRACTION,
            "ratio",
            "Flow at maximum head ÷ design flow",
            _RATIO,
            usual=Usual(0.5, 1.2, "give the ratio itself, as 95%"),
        ),
    ],
    wear: Annotated[
        Real,
        Number(
            kinds.FRACTION,
            "wear",
            "Capacity lost between overhauls",
            _WEAR,
            usual=Usual(high=0.15, advice=_WEAR.advice),
        ),
    ] = 0.02,
) -> Annotated[Real, Result(kinds.FLOW, "Q", "design flow")]:
    """Flow to specify at design head, allowing for the head range and for wear."""
    return required_flow / flow_ratio * (1 + wear)


@worksheet_function(
    "USBR_POLES",
    equation="the multiple of k whose speed, 120·f / poles, is nearest",
    source=f"{MONOGRAPH}, Rotational Speed",
    example="210",
    notes=["Midway between two speeds, the slower is taken."],
    rules=_POLE_RULES,
)
def poles(
    speed: UnitSpeed, frequency: Frequency = 60, pole_multiple: PoleMultiple = 2
) -> Annotated[Real, Result(kinds.NUMBER, "poles", "number of poles")]:
    """Number of poles that gives the nearest synchronous speed."""
    fewer = pole_multiple * np.maximum(np.floor(120 * frequency / (speed * pole_multiple)), 1)
    fewer = step(fewer, "p1", "poles of the next faster speed")
    midway = step(60 * frequency * (1 / fewer + 1 / (fewer + pole_multiple)), "nm", "midway speed", kinds.SPEED)
    return fewer + pole_multiple * np.where(at_least(midway, speed), 1, 0)


@worksheet_function(
    "USBR_SYNC_SPEED",
    equation="n = 120·f / poles, the nearest",
    source=f"{MONOGRAPH}, Rotational Speed",
    example="210",
    notes=["Not rounded: the monograph's 212 rpm is 211.76. Midway between two speeds, the slower is taken."],
    rules=_POLE_RULES,
)
def synchronous_speed(
    speed: UnitSpeed, frequency: Frequency = 60, pole_multiple: PoleMultiple = 2
) -> Annotated[Real, Result(kinds.SPEED, "nsync", "synchronous speed")]:
    """The synchronous speed nearest to a trial speed."""
    return 120 * frequency / step(poles(speed, frequency, pole_multiple), "poles", "number of poles")


@worksheet_function(
    "USBR_NS",
    equation="Ns = n·√(Q / eyes) / h^0.75",
    source=f"{MONOGRAPH}, Pump Specific Speed",
    example="212, 15.2, 65.2",
    notes=["In US units the flow is given in ft³/s, and the specific speed is on gpm, as in the monograph."],
)
def unit_specific_speed(speed: UnitSpeed, flow: DesignFlow, head: DesignHead, eyes: Eyes = 1) -> SpecificSpeed:
    """Specific speed of a large unit."""
    return specific_speed(speed, flow, head, eyes=eyes)


@worksheet_function(
    "USBR_SIGMA",
    equation="σ = 1212e-6·ns^1.33, ns in SI",
    source=f"{MONOGRAPH}, figure 6",
    example="36",
    notes=["The monograph's cover rounds the constant to 1.2e-3; its example uses this one."],
)
def minimum_sigma(ns: Ns) -> Annotated[Real, Result(kinds.NUMBER, "σ", "minimum sigma")]:
    """Recommended minimum Thoma sigma (NPSH ÷ head) at best efficiency."""
    return 1212e-6 * ns**1.33


@worksheet_function(
    "USBR_SUBMERGENCE",
    equation="Hs = NPSH − Ha + Hv + HL",
    source=f"{MONOGRAPH}, Pump Submergence",
    example="9.26, 1000, 35, 0.3",
    notes=[
        _SITE_NOTE,
        "No factor of safety is included. A negative result is a height above the inlet level.",
    ],
    rules=_OPEN_WATER,
)
def impeller_submergence(
    npsh: Annotated[
        Real,
        Number(
            kinds.HEAD,
            "NPSH",
            "NPSH required: sigma × head",
            POSITIVE,
            usual=Usual(0.5, 100, "give sigma × head, not sigma"),
        ),
    ],
    altitude: Altitude,
    temperature: Temperature,
    suction_loss: SuctionLoss,
) -> Annotated[Real, Result(kinds.HEAD, "Hs", "depth of the impeller's inlet edge")]:
    """Depth of the impeller's inlet edge below the inlet level, for a required NPSH."""
    return npsh - _head_above_boiling(altitude, temperature) + suction_loss
