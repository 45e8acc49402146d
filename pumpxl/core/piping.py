"""Pipe friction, pipe bores and the loss coefficients of fittings."""

import re
from typing import Annotated

import numpy as np

from pumpxl.core.arguments import Bore, Flow, Viscosity
from pumpxl.core.head import head_from_velocity, pipe_velocity
from pumpxl.definition.declarations import (
    NOT_NEGATIVE,
    POSITIVE,
    Choice,
    Number,
    Real,
    Result,
    Rule,
    one_of,
    plain_words,
    warning,
)
from pumpxl.definition.operations import at_most, between
from pumpxl.definition.registry import worksheet_function
from pumpxl.definition.steps import step, warn
from pumpxl.errors import InputError, NoAnswerError
from pumpxl.units import kinds, read_number
from pumpxl.units.constants import CENTISTOKES, INCH
from pumpxl.units.text import read_fraction, tidy
from pumpxl.units.wording import figure, quoted

LAMINAR, TURBULENT = 2000.0, 4000.0
STEEL_ROUGHNESS = 0.0018 * INCH
WATER_VISCOSITY = 1.122 * CENTISTOKES

# From DN 100 up, NPS is DN / 25.
_SMALL_DN = {
    6: 0.125,
    8: 0.25,
    10: 0.375,
    15: 0.5,
    20: 0.75,
    25: 1,
    32: 1.25,
    40: 1.5,
    50: 2,
    65: 2.5,
    80: 3,
    90: 3.5,
}
_SCHEDULES = one_of(
    {name: name for name in "5 10 20 30 40 60 80 100 120 140 160 STD XS XXS 5S 10S 40S 80S".split()},  # noqa: SIM905
    {"standard": "STD", "XH": "XS", "extra strong": "XS", "XXH": "XXS"},
)

# K is so many times the friction factor of clean steel pipe in full turbulence. Valves are wide open.
EQUIVALENT_DIAMETERS = {
    "90 elbow": 30, "90 long radius elbow": 14, "45 elbow": 16, "tee run": 20, "tee branch": 60,
    "gate valve": 8, "globe valve": 340, "angle valve": 150, "ball valve": 3, "plug valve": 18,
    "swing check valve": 100, "lift check valve": 600, "foot valve": 420, "hinged foot valve": 75,
}  # fmt: skip
FIXED_K = {"entrance": 0.5, "projecting entrance": 0.78, "rounded entrance": 0.04, "exit": 1.0}
FITTINGS = (*EQUIVALENT_DIAMETERS, "butterfly valve", *FIXED_K)
_FITTING_ALIASES = {
    "elbow": "90 elbow", "long elbow": "90 long radius elbow", "long radius elbow": "90 long radius elbow",
    "90 long elbow": "90 long radius elbow", "90 lr elbow": "90 long radius elbow", "lr elbow": "90 long radius elbow",
    "tee through": "tee run", "tee thru": "tee run", "tee line": "tee run", "tee through run": "tee run",
    "tee through branch": "tee branch", "check valve": "swing check valve", "poppet foot valve": "foot valve",
    "sharp entrance": "entrance", "sharp edged entrance": "entrance",
    "inward projecting entrance": "projecting entrance",
}  # fmt: skip
_FILLER = {"valve", "standard", "std", "deg", "degree", "pipe", "flow", "with", "strainer"}

_A_REAL_VELOCITY = warning(
    lambda flow, diameter: at_most(pipe_velocity(flow, diameter), 100),
    "The velocity is over 100 m/s (330 ft/s), which no liquid line carries; check the units of flow and diameter.",
)

Length = Annotated[Real, Number(kinds.HEAD, "L", "Length of the pipe", NOT_NEGATIVE)]
FrictionHead = Annotated[Real, Result(kinds.HEAD, "hf", "friction head")]


def _friction_factor(reynolds: Real, relative_roughness: Real) -> Real:
    from fluids.friction import Clamond  # solves Colebrook's equation to machine precision

    reynolds = np.asarray(reynolds, dtype=float)
    turbulent = np.vectorize(Clamond, otypes=[float])(np.clip(reynolds, TURBULENT, 1e300), relative_roughness)
    share = np.clip((reynolds - LAMINAR) / (TURBULENT - LAMINAR), 0, 1)
    laminar = 64 / np.where(reynolds > 0, np.minimum(reynolds, LAMINAR), np.inf)
    warn(
        (share > 0) & (share < 1),
        "The Reynolds number is between 2000 and 4000, where flow is neither laminar nor turbulent; "
        "the friction factor is interpolated and uncertain.",
    )
    return laminar + share * (turbulent - laminar)


@worksheet_function(
    "PUMP_FRICTION",
    equation="hf = (f·L / d + K)·V² / (2·g); f = 64 / Re below Re 2000, Colebrook's above 4000, straight between",
    source="Darcy-Weisbach with Colebrook's equation, solved by the fluids library",
    example="300, 4.026, 100",
    notes=["The defaults are new steel pipe and water at 60 °F. In laminar flow fittings lose more than K says."],
    rules=[
        _A_REAL_VELOCITY,
        Rule(
            lambda roughness, diameter: roughness < diameter / 2,
            "roughness would fill the bore; check its unit.",
        ),
        warning(
            lambda roughness, diameter: at_most(roughness / diameter, 0.05),
            "roughness is over 5% of the bore, past the range of Colebrook's equation.",
        ),
    ],
)
def friction_head(
    flow: Flow,
    diameter: Bore,
    length: Length,
    roughness: Annotated[Real, Number(kinds.DIAMETER, "ε", "Roughness of the wall", NOT_NEGATIVE)] = STEEL_ROUGHNESS,
    k_total: Annotated[Real, Number(kinds.NUMBER, "K", "Sum of the fittings' coefficients", NOT_NEGATIVE)] = 0.0,
    viscosity: Viscosity = WATER_VISCOSITY,
) -> FrictionHead:
    """Head lost in a pipe and its fittings, by Darcy-Weisbach."""
    velocity = step(pipe_velocity(flow, diameter), "V", "velocity", kinds.VELOCITY)
    reynolds = step(velocity * diameter / viscosity, "Re", "Reynolds number")
    factor = step(_friction_factor(reynolds, roughness / diameter), "f", "Darcy friction factor")
    return (factor * length / diameter + k_total) * head_from_velocity(velocity)


@worksheet_function(
    "PUMP_FRICTION_HW",
    equation="hf = 10.667·L·Q^1.852 / (C^1.852·d^4.871), in m and m³/s",
    source="Hazen-Williams, with EPANET's constants",
    example="300, 4.026, 100",
    notes=["For turbulent flow of water at ordinary temperatures only. Other handbooks round the powers differently."],
    rules=[_A_REAL_VELOCITY],
)
def hazen_williams_head(
    flow: Flow,
    diameter: Bore,
    length: Length,
    c_factor: Annotated[Real, Number(kinds.NUMBER, "C", "Hazen-Williams C", POSITIVE)] = 120,
) -> FrictionHead:
    """Head lost by water in a pipe, by Hazen-Williams."""
    return 10.667 * length * flow**1.852 / (c_factor**1.852 * diameter**4.871)


def _read_nominal_size(text: str) -> float:
    plain = tidy(text).upper()
    if metric := re.fullmatch(r"DN[ -]?([0-9]{1,4})", plain):
        size = int(metric[1])
        if size < 100 and size not in _SMALL_DN:
            raise NoAnswerError(f"there is no DN{size}; give a standard size such as DN50, DN65 or DN80.")
        return _SMALL_DN.get(size, size / 25)
    plain = re.sub(r'^NPS ?| ?("|”|″|IN\.?|INCH|INCHES|NPS)$', "", plain)
    if (fraction := read_fraction(plain)) and not fraction[1]:
        return fraction[0]
    try:
        return read_number(plain)
    except InputError:
        raise InputError(f'{quoted(text)} is not a nominal size; write one such as 4, "1-1/2" or "DN100".') from None


def _read_schedule(text: str) -> str:
    schedule: str = _SCHEDULES(re.sub(r"(?i)^\s*sch(edule)?\.?", "", text))
    return schedule


@worksheet_function(
    "PUMP_PIPE_ID",
    equation="d = outside diameter − 2 × wall, from the schedule's table",
    source="ASME B36.10M and B36.19M steel pipe, as tabulated in the fluids library",
    example="4",
    notes=["The tables are the metric ones, whose rounding moves a bore slightly from the inch tables'."],
)
def pipe_bore(
    nominal_size: Annotated[
        float, Choice('NPS in either unit system, or text such as "DN100" or "1-1/2"', _read_nominal_size)
    ],
    schedule: Annotated[str, Choice('5 to 160, "STD", "XS", "XXS", or "5S" to "80S"', _read_schedule)] = "40",
) -> Annotated[Real, Result(kinds.DIAMETER, "d", "inside diameter", tidy=True)]:
    """Inside diameter of standard steel pipe."""
    from fluids.piping import schedule_lookup

    sizes, bores = schedule_lookup[schedule][:2]
    if nominal_size not in sizes:
        raise NoAnswerError(
            f"nominal_size NPS {figure(nominal_size)} is not made in schedule {schedule}; "
            'check both, and write a metric size as "DN100".'
        )
    return bores[sizes.index(nominal_size)] / 1e3


def _fitting_key(text: str) -> str:
    """The words that matter, in any order: "Elbow, 90°" is "90 elbow"."""
    return " ".join(sorted(set(re.findall("[a-z]+|[0-9]+", plain_words(text))) - _FILLER))


_FITTING_KEYS = {_fitting_key(alias): name for alias, name in _FITTING_ALIASES.items()}
_FITTING_KEYS |= {_fitting_key(name): name for name in FITTINGS}
_listed_fitting = one_of({name: name for name in FITTINGS})


def _read_fitting(text: str) -> str:
    try:
        return _FITTING_KEYS.get(_fitting_key(text)) or str(_listed_fitting(text))
    except InputError as error:
        raise InputError(f"{str(error).removesuffix('.')} if it is one of those, or else use the maker's K.") from None


@worksheet_function(
    "PUMP_FITTING_K",
    equation="K = (L/D)·fT, with fT the friction factor of clean steel pipe in full turbulence",
    source="The method of Crane Technical Paper 410, as given by the fluids library and vendors' tables",
    example='"90 elbow", 4.026',
    notes=[f"An estimate for turbulent flow and wide-open valves. Fittings: {', '.join(FITTINGS)}."],
    rules=[
        warning(
            lambda diameter, fitting: fitting in FIXED_K or between(diameter, 0.4 * INCH, 36 * INCH),
            "diameter is outside the method's pipe sizes, NPS 1/2 to 36.",
        )
    ],
)
def fitting_coefficient(
    fitting: Annotated[
        str,
        Choice(
            'Such as "90 elbow", "tee branch", "gate valve", "foot valve", "entrance" or "exit"',
            _read_fitting,
        ),
    ],
    diameter: Bore,
) -> Annotated[Real, Result(kinds.NUMBER, "K", "loss coefficient")]:
    """Estimate of a fitting's loss coefficient, for PUMP_FRICTION's k_total."""
    if fitting in FIXED_K:
        return FIXED_K[fitting]
    from fluids.fittings import K_butterfly_valve_Crane, ft_Crane

    bore = np.asarray(diameter, dtype=float)
    factor = step(np.vectorize(ft_Crane, otypes=[float])(bore), "fT", "friction factor in full turbulence")
    diameters = EQUIVALENT_DIAMETERS.get(fitting) or np.vectorize(K_butterfly_valve_Crane)(bore, 1.0)
    return step(diameters, "L/D", "equivalent length, in diameters") * factor
