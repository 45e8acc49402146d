"""Large units by USBR Engineering Monograph 40: impeller, spiral case, mass and power.

The monograph's SI equations are used with their printed constants in both unit systems, so that
both describe one machine. They give millimetres and kilowatts.
"""

from typing import Annotated

import numpy as np

from pumpxl.core.arguments import EFFICIENCY_BOUNDS, MONOGRAPH, Efficiency, ShaftPower
from pumpxl.core.usbr.arguments import NS_SUITS_HEAD, DesignFlow, DesignHead, Ns, NsAtHead, UnitSpeed
from pumpxl.definition.declarations import POSITIVE, Bounds, Number, Real, Result, Rule, Usual, warning
from pumpxl.definition.operations import between
from pumpxl.definition.registry import worksheet_function
from pumpxl.definition.steps import step
from pumpxl.units import kinds
from pumpxl.units.constants import GRAVITY

_MM, _KW = 1e-3, 1e3
_FIGURE_13 = f"{MONOGRAPH}, figure 13"
_SPIRAL_CASE = f"{MONOGRAPH}, Pump Dimensions, after Stepanoff"

Angle = Annotated[
    Real,
    Number(
        kinds.ANGLE,
        "θ",
        "Angle from the cutwater",
        Bounds(at_least=0, at_most=360, advice="measure it within a turn"),
    ),
]


@worksheet_function("USBR_KU", equation="Ku = 0.82 + 6.4e-3·ns − 3.3e-6·ns², ns in SI", source=_FIGURE_13, example="36")
def speed_constant(ns: Ns) -> Annotated[Real, Result(kinds.NUMBER, "Ku", "speed constant")]:
    """Speed constant Ku, for the impeller's discharge diameter."""
    return 0.82 + 6.4e-3 * ns - 3.3e-6 * ns**2


@worksheet_function(
    "USBR_D1",
    equation="D1 = 84600·Ku·√h / n, in mm with h in m",
    source=_FIGURE_13,
    example="36, 65.2, 212",
    notes=[
        "The monograph rounds Ku to 1.05 and so prints 3383 mm for 3371. Its US equation is rounded "
        "separately and differs by 0.8%."
    ],
    rules=NS_SUITS_HEAD,
)
def discharge_diameter(
    ns: NsAtHead, head: DesignHead, speed: UnitSpeed
) -> Annotated[Real, Result(kinds.DIAMETER, "D1", "impeller discharge diameter")]:
    """Estimate of the impeller's discharge diameter."""
    return 84_600 * step(speed_constant(ns), "Ku", "speed constant") * np.sqrt(head) / speed * _MM


@worksheet_function(
    "USBR_ALPHA",
    equation="α = 810·(ns / 1000)^0.707, ns in SI",
    source=_FIGURE_13,
    example="36",
    notes=["Always the factor of the SI equation for D3."],
)
def speed_ratio_factor(ns: Ns) -> Annotated[Real, Result(kinds.NUMBER, "α", "speed ratio factor")]:
    """Speed ratio factor alpha, for the impeller's inlet diameter."""
    return 810 * (ns / 1000) ** 0.707


@worksheet_function(
    "USBR_D3",
    equation="D3 = 550·α·√h / n, in mm with h in m",
    source=_FIGURE_13,
    example="36, 65.2, 212",
    rules=NS_SUITS_HEAD,
)
def inlet_diameter(
    ns: NsAtHead, head: DesignHead, speed: UnitSpeed
) -> Annotated[Real, Result(kinds.DIAMETER, "D3", "impeller inlet diameter")]:
    """Estimate of the impeller's inlet diameter."""
    return 550 * step(speed_ratio_factor(ns), "α", "speed ratio factor") * np.sqrt(head) / speed * _MM


@worksheet_function("USBR_K3", equation="K3 = 1.15·ns^−0.33, ns in SI", source=_SPIRAL_CASE, example="36")
def volute_constant(ns: Ns) -> Annotated[Real, Result(kinds.NUMBER, "K3", "volute velocity constant")]:
    """Design constant K3, for the velocity in the spiral case."""
    return 1.15 * ns**-0.33


@worksheet_function(
    "USBR_CASE_VELOCITY", equation="V = K3·√(2·g·h)", source=_SPIRAL_CASE, example="36, 65.2", rules=NS_SUITS_HEAD
)
def case_velocity(
    ns: NsAtHead, head: DesignHead
) -> Annotated[Real, Result(kinds.VELOCITY, "V", "velocity in the case")]:
    """Estimate of the velocity in the spiral case."""
    return step(volute_constant(ns), "K3", "volute velocity constant") * np.sqrt(2 * GRAVITY * head)


@worksheet_function(
    "USBR_CASE_DIAMETER",
    equation="d = √(Q·(θ / 360) / (0.7854·V))",
    source=_SPIRAL_CASE,
    example="36, 65.2, 15.2, 270",
    rules=NS_SUITS_HEAD,
)
def case_diameter(
    ns: NsAtHead, head: DesignHead, flow: DesignFlow, angle: Angle
) -> Annotated[Real, Result(kinds.DIAMETER, "d", "diameter of the section")]:
    """Estimate of the spiral case's section diameter at an angle from the cutwater."""
    velocity = step(case_velocity(ns, head), "V", "velocity in the case", kinds.VELOCITY)
    return np.sqrt(flow * angle / 360 / (0.7854 * velocity))


@worksheet_function(
    "USBR_CASE_RADIUS",
    equation="R = d + 0.6·D1",
    source=_SPIRAL_CASE,
    example="36, 65.2, 15.2, 212, 270",
    notes=["In the sample problem this analytical method gives less than the experience curves of figure 14."],
    rules=NS_SUITS_HEAD,
)
def case_radius(
    ns: NsAtHead, head: DesignHead, flow: DesignFlow, speed: UnitSpeed, angle: Angle
) -> Annotated[Real, Result(kinds.DIAMETER, "R", "radius to the outside of the case")]:
    """Estimate of the distance from the unit's centerline to the outside of the spiral case."""
    section = step(case_diameter(ns, head, flow, angle), "d", "diameter of the section", kinds.DIAMETER)
    impeller = step(discharge_diameter(ns, head, speed), "D1", "impeller discharge diameter", kinds.DIAMETER)
    return section + 0.6 * impeller


@worksheet_function(
    "USBR_MOODY",
    equation="ηp = 1 − (1 − ηm)·(Dm / Dp)^0.14",
    source=f"{MONOGRAPH}, Affinity Laws and Hydraulic Similarity",
    example="88%, 400, 3376",
    rules=[
        Rule(
            lambda result: result > 0,
            "prototype_diameter is so much smaller than model_diameter that no efficiency is left; check their order.",
        ),
        warning(
            lambda model_diameter, prototype_diameter: between(prototype_diameter / model_diameter, 1, 40),
            "prototype_diameter is smaller than model_diameter, or over 40 times it; check their order and units.",
        ),
    ],
)
def prototype_efficiency(
    efficiency: Annotated[Real, Number(kinds.EFFICIENCY, "ηm", "Efficiency of the model", EFFICIENCY_BOUNDS)],
    model_diameter: Annotated[Real, Number(kinds.DIAMETER, "Dm", "Impeller diameter of the model", POSITIVE)],
    prototype_diameter: Annotated[Real, Number(kinds.DIAMETER, "Dp", "Impeller diameter of the prototype", POSITIVE)],
) -> Annotated[Real, Result(kinds.FRACTION, "ηp", "efficiency of the prototype")]:
    """Estimate of a prototype's efficiency from its model's, as a fraction."""
    return 1 - (1 - efficiency) * (model_diameter / prototype_diameter) ** 0.14


@worksheet_function(
    "USBR_POWER",
    equation="P = 9.8·Q·h / η, in kW with Q in m³/s and h in m",
    source=f"{MONOGRAPH}, Pump Power Requirement",
    example="15.2, 65.2, 91%",
)
def unit_power(flow: DesignFlow, head: DesignHead, efficiency: Efficiency) -> ShaftPower:
    """Shaft power of a large unit pumping water."""
    return 9.8 * flow * head / efficiency * _KW


@worksheet_function(
    "USBR_MASS",
    equation="M = Mr·(D / Dr)^x",
    source="Geometric scaling of a known unit, such as the reading from the monograph's figure 15",
    example="3000, 3383, 94",
    notes=["An estimate for a like design at a like head; it is not the curve of figure 15."],
    rules=[
        warning(
            lambda diameter, reference_diameter: between(diameter / reference_diameter, 0.1, 10),
            "diameter and reference_diameter differ over tenfold; check that they share a unit.",
        )
    ],
)
def scaled_mass(
    diameter: Annotated[Real, Number(kinds.DIAMETER, "D", "Impeller diameter of this unit", POSITIVE)],
    reference_diameter: Annotated[Real, Number(kinds.DIAMETER, "Dr", "That of the known unit", POSITIVE)],
    reference_mass: Annotated[Real, Number(kinds.MASS, "Mr", "Mass of the known unit", POSITIVE)],
    exponent: Annotated[
        Real,
        Number(
            kinds.NUMBER,
            "x",
            "Power of the diameter ratio",
            POSITIVE,
            usual=Usual(2, 3.5, "mass goes about as the cube of size"),
        ),
    ] = 3,
) -> Annotated[Real, Result(kinds.MASS, "M", "estimated mass")]:
    """Estimate of a unit's mass, scaled from a known unit."""
    return reference_mass * (diameter / reference_diameter) ** exponent
