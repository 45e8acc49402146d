"""Arguments and sources that several topics share."""

from typing import Annotated

from pumpxl.definition.declarations import NOT_NEGATIVE, POSITIVE, Bounds, Number, Real, Result, warning
from pumpxl.definition.operations import between
from pumpxl.units import kinds
from pumpxl.units.constants import GRAVITY, WATER_DENSITY

HANDBOOK = "Centrifugal Pump Fundamentals, TECH-A"
PUMP_DATA = "Pump Data catalogue pages"
MONOGRAPH = "Duncan and Bates, Selecting Large Pumping Units, USBR Engineering Monograph 40 (1978)"

HEAD_CONSTANT = "Constants are exact (g = 9.80665 m/s², SG 1 = 999.016 kg/m³): the handbook's 2.31 is 2.309 here."
POWER_CONSTANT = "Constants are exact (g = 9.80665 m/s², SG 1 = 999.016 kg/m³): the handbook's 3960 is 3958 here."

EFFICIENCY_BOUNDS = Bounds(above=0, at_most=1, advice="give a fraction up to 1, or a percentage from 5 to 100")
ABOVE_ABSOLUTE_ZERO = Bounds(above=0, advice="check its unit")
_SG_BOUNDS = Bounds(above=0, at_most=25, advice="give the specific gravity (1 for cold water), not the density")
_EYES_BOUNDS = Bounds(at_least=1, at_most=2, whole=True, advice="give 1 for single suction or 2 for double")
_ALTITUDE_BOUNDS = Bounds(at_least=-5000, at_most=30_000, advice="give the site's height above sea level")
_TROPOSPHERE = warning(lambda value: value <= 11_000, "{name} is above 11 km, where the atmosphere formula ends.")
_BAROMETER = warning(
    lambda value: between(value, 50e3, 110e3),
    "{name} is outside 50 to 110 kPa (7.3 to 16 psi), so it is no usual barometer reading; check its unit.",
)

Flow = Annotated[Real, Number(kinds.FLOW, "Q", "Flow", NOT_NEGATIVE)]
BepFlow = Annotated[Real, Number(kinds.FLOW, "Q", "Flow at best efficiency", POSITIVE)]
Head = Annotated[Real, Number(kinds.HEAD, "H", "Total head", NOT_NEGATIVE)]
StageHead = Annotated[Real, Number(kinds.HEAD, "H", "Head per stage at best efficiency", POSITIVE)]
StaticHead = Annotated[Real, Number(kinds.HEAD, "Hs", "Discharge level less suction level; may be negative")]
Npshr = Annotated[Real, Number(kinds.HEAD, "NPSHR", "NPSH required by the pump", POSITIVE)]
Speed = Annotated[Real, Number(kinds.SPEED, "N", "Shaft speed", POSITIVE)]
Bore = Annotated[Real, Number(kinds.DIAMETER, "d", "Inside diameter of the pipe", POSITIVE)]
Velocity = Annotated[Real, Number(kinds.VELOCITY, "V", "Mean velocity in the pipe", NOT_NEGATIVE)]
SpecificGravity = Annotated[Real, Number(kinds.NUMBER, "SG", "Specific gravity, 1 for water at 60 °F", _SG_BOUNDS)]
Efficiency = Annotated[Real, Number(kinds.EFFICIENCY, "η", "Pump efficiency, as 0.75, 75% or 75", EFFICIENCY_BOUNDS)]
Eyes = Annotated[Real, Number(kinds.NUMBER, "eyes", "Impeller eyes: 2 for double suction", _EYES_BOUNDS)]
Altitude = Annotated[Real, Number(kinds.HEAD, "z", "Height above sea level", _ALTITUDE_BOUNDS, (_TROPOSPHERE,))]
Temperature = Annotated[Real, Number(kinds.TEMPERATURE, "T", "Temperature of the liquid", ABOVE_ABSOLUTE_ZERO)]
Viscosity = Annotated[Real, Number(kinds.VISCOSITY, "ν", "Kinematic viscosity", POSITIVE)]
Atmosphere = Annotated[
    Real,
    Number(
        kinds.ABSOLUTE_PRESSURE,
        "patm",
        "Barometer at the site, to shift gauge values",
        POSITIVE,
        (_BAROMETER,),
    ),
]

TotalHead = Annotated[Real, Result(kinds.HEAD, "H", "total head")]
ShaftPower = Annotated[Real, Result(kinds.POWER, "P", "shaft power")]


def specific_weight(sg: Real) -> Real:
    """ρg, in N/m³."""
    return sg * WATER_DENSITY * GRAVITY
