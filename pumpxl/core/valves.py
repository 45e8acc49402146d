"""A valve's flow coefficient, and the head that it loses."""

from typing import Annotated

import numpy as np

from pumpxl.core.arguments import USUAL_PRESSURE, Flow, SpecificGravity
from pumpxl.core.head import head_from_pressure
from pumpxl.definition.declarations import POSITIVE, Number, Real, Result, Usual
from pumpxl.definition.registry import worksheet_function
from pumpxl.units import kinds
from pumpxl.units.constants import BAR, HOUR

_SOURCE = "Definitions of Kv and Cv (Cv = 1.156·Kv)"
_TURBULENT = "For turbulent flow that does not cavitate or flash, in a valve of the line's size."
_USUAL_LOSS = Usual(high=2000, advice="check that coefficient is the valve's Cv or Kv, not a loss coefficient K")


@worksheet_function(
    "PUMP_VALVE_LOSS",
    equation="hv = Δp / (ρ·g), Δp = SG·(Q / Kv)² in bar and m³/h",
    source=_SOURCE,
    example="100, 50",
    notes=[_TURBULENT, "As a head, the loss is the same for every liquid."],
)
def valve_loss(
    flow: Flow,
    coefficient: Annotated[Real, Number(kinds.VALVE_COEFFICIENT, "C", "Flow coefficient at this opening", POSITIVE)],
) -> Annotated[Real, Result(kinds.HEAD, "hv", "head lost in the valve", usual=_USUAL_LOSS)]:
    """Head lost in a valve, from its flow coefficient."""
    return head_from_pressure(BAR * (flow * HOUR / coefficient) ** 2)


@worksheet_function(
    "PUMP_VALVE_CV", equation="Kv = Q·√(SG / Δp), in m³/h and bar", source=_SOURCE, example="100, 4", notes=[_TURBULENT]
)
def valve_coefficient(
    flow: Flow,
    pressure_drop: Annotated[
        Real,
        Number(
            kinds.PRESSURE, "Δp", "Pressure lost across the valve", POSITIVE, usual=Usual(1000, USUAL_PRESSURE.high)
        ),
    ],
    sg: SpecificGravity = 1.0,
) -> Annotated[Real, Result(kinds.VALVE_COEFFICIENT, "C", "flow coefficient")]:
    """Flow coefficient that a valve needs: Cv in US units, Kv in SI."""
    return flow * HOUR * np.sqrt(sg * BAR / pressure_drop)
