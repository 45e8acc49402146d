"""Shaft deflection and first critical speed."""

from typing import Annotated

import numpy as np

from pumpxl.core.arguments import HANDBOOK
from pumpxl.definition.declarations import NOT_NEGATIVE, POSITIVE, Number, Real, Result, Usual, warning
from pumpxl.definition.operations import between
from pumpxl.definition.registry import worksheet_function
from pumpxl.units import kinds
from pumpxl.units.constants import GRAVITY, PSI

STEEL_MODULUS = 29e6 * PSI


@worksheet_function(
    "PUMP_SHAFT_DEFLECTION",
    equation="f = P·L³ / (m·E·I)",
    source=f"{HANDBOOK}-10",
    example="200, 30, 0.785",
    rules=[
        warning(
            lambda support_factor: between(support_factor, 48, 75),
            "support_factor is outside the 48 to 75 usual for a pump shaft between bearings.",
        )
    ],
)
def shaft_deflection(
    load: Annotated[Real, Number(kinds.FORCE, "P", "Total load on the shaft", NOT_NEGATIVE)],
    span: Annotated[
        Real,
        Number(
            kinds.DIAMETER,
            "L",
            "Span between the bearings",
            POSITIVE,
            usual=Usual(0.05, 10, "check whether it is in inches, millimetres or metres"),
        ),
    ],
    second_moment: Annotated[Real, Number(kinds.SECOND_MOMENT, "I", "Second moment of the section", POSITIVE)],
    modulus: Annotated[
        Real,
        Number(
            kinds.MODULUS,
            "E",
            "Modulus of elasticity",
            POSITIVE,
            usual=Usual(40e9, 450e9, 'check its unit, or type the unit after it, as in "200 GPa"'),
        ),
    ] = STEEL_MODULUS,
    support_factor: Annotated[
        Real, Number(kinds.NUMBER, "m", "48 for a central load on simple supports, up to about 75", POSITIVE)
    ] = 48,
) -> Annotated[
    Real,
    Result(kinds.DIAMETER, "f", "deflection", usual=Usual(1e-8, 0.01, "check the units of span and second_moment")),
]:
    """Deflection of a shaft between bearings."""
    return load * span**3 / (support_factor * modulus * second_moment)


@worksheet_function(
    "PUMP_CRITICAL_SPEED",
    equation="Nc = (30/π)·√(g / f)",
    source=f"{HANDBOOK}-10",
    example="0.01",
    notes=["The handbook's 187.7 is 187.6 with standard gravity."],
)
def critical_speed(
    deflection: Annotated[
        Real,
        Number(
            kinds.DIAMETER,
            "f",
            "Deflection under the rotor's own weight",
            POSITIVE,
            usual=Usual(5e-7, 0.005, "check that it is not in thousandths of an inch, or in metres"),
        ),
    ],
) -> Annotated[Real, Result(kinds.SPEED, "Nc", "first critical speed")]:
    """First critical speed of a shaft, from its static deflection."""
    return 30 / np.pi * np.sqrt(GRAVITY / deflection)
