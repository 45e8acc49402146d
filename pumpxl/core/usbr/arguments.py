"""Arguments that the monograph's functions share, with its range of application."""

from typing import Annotated

from pumpxl.core.specific_speed import OTHER_SYSTEM, SYSTEMS_DIVIDE
from pumpxl.definition.declarations import POSITIVE, Number, Real, Rule, warning
from pumpxl.definition.operations import at_least, at_most, between
from pumpxl.units import kinds
from pumpxl.units.constants import US_SPECIFIC_SPEED

HEAD_RANGE = "is outside the monograph's 3 to 300 m (10 to 1000 ft)."
IN_FLOW_RANGE = warning(
    lambda value: between(value, 3, 280),
    "{name} is outside the monograph's 3 to 280 m³/s (100 to 10 000 ft³/s).",
)
IN_THIS_SYSTEM = Rule(
    lambda value, system: (
        at_most(value, SYSTEMS_DIVIDE) if system.name == "SI" else at_least(value, SYSTEMS_DIVIDE * US_SPECIFIC_SPEED)
    ),
    f"{{name}} is plainly in the other unit system (SI values are below 450, US values above); {OTHER_SYSTEM}.",
)
_IN_HEAD_RANGE = warning(lambda value: between(value, 3, 300), f"{{name}} {HEAD_RANGE}")
_A_PUMP = Rule(lambda value: at_most(value, 4 * SYSTEMS_DIVIDE), "{name} is beyond any pump's; check its unit.")

DesignFlow = Annotated[Real, Number(kinds.FLOW, "Q", "Design flow of one unit", POSITIVE, (IN_FLOW_RANGE,))]
DesignHead = Annotated[Real, Number(kinds.HEAD, "h", "Design (best efficiency) head", POSITIVE, (_IN_HEAD_RANGE,))]
Ns = Annotated[Real, Number(kinds.SPECIFIC_SPEED, "ns", "Specific speed", POSITIVE, (IN_THIS_SYSTEM, _A_PUMP))]
UnitSpeed = Annotated[Real, Number(kinds.SPEED, "n", "Rotational speed", POSITIVE)]
