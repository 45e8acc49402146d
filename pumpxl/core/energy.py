"""The electricity that a pump takes, and what it costs."""

from typing import Annotated

import numpy as np

from pumpxl.core.arguments import EFFICIENCY_BOUNDS, USUAL_MOTOR_EFFICIENCY, USUAL_POWER
from pumpxl.definition.declarations import (
    NOT_NEGATIVE,
    POSITIVE,
    Bounds,
    Choice,
    Number,
    Real,
    Result,
    Usual,
    one_of,
    warning,
)
from pumpxl.definition.operations import at_most
from pumpxl.definition.registry import worksheet_function
from pumpxl.definition.steps import step
from pumpxl.units import kinds
from pumpxl.units.constants import HORSEPOWER, HOUR, YEAR

# The losses of a motor with a drive, as a·x² + b·x + c of the motor's at full load: for motors up to so many hp, and
# above.
_WITH_DRIVE = {5: (-0.4658, 1.4965, 0.5303), 20: (-1.3198, 2.9551, 0.1052), 50: (-1.5122, 3.0777, 0.1847)}
_LARGE_WITH_DRIVE = (-0.8914, 2.8846, 0.2625)
_DRIVES = one_of(
    {"none": "none", "vfd": "vfd"},
    dict.fromkeys(("vsd", "asd", "inverter", "variable speed"), "vfd") | dict.fromkeys(("dol", "direct", "no"), "none"),
)
_RATE = Bounds(above=-1, at_most=1, advice="write three percent as 3% or 0.03")
_USUAL_RATE = Usual(-0.1, 0.3, _RATE.advice)

Power = Annotated[Real, Number(kinds.POWER, "P", "Shaft power", NOT_NEGATIVE, usual=USUAL_POWER)]


@worksheet_function(
    "PUMP_ENERGY_COST",
    equation="cost = P·t·price / (ηm·ηd)",
    source="Definition of the kilowatt-hour",
    example="20.2, 6000, 0.12, 93%",
)
def energy_cost(
    power: Power,
    hours: Annotated[
        Real,
        Number(kinds.TIME, "t", "Running time", NOT_NEGATIVE, usual=Usual(high=60 * YEAR, advice="give it in hours")),
    ],
    price_per_kwh: Annotated[Real, Number(kinds.NUMBER, "price", "Price of one kWh, in any currency", NOT_NEGATIVE)],
    motor_efficiency: Annotated[
        Real, Number(kinds.EFFICIENCY, "ηm", "Motor efficiency", EFFICIENCY_BOUNDS, usual=USUAL_MOTOR_EFFICIENCY)
    ] = 1.0,
    drive_efficiency: Annotated[
        Real, Number(kinds.EFFICIENCY, "ηd", "Drive efficiency", EFFICIENCY_BOUNDS, usual=USUAL_MOTOR_EFFICIENCY)
    ] = 1.0,
) -> Annotated[Real, Result(kinds.NUMBER, "cost", "cost of the energy")]:
    """Cost of running at a shaft power, in the price's currency."""
    energy = step(power * hours / (motor_efficiency * drive_efficiency) / (1e3 * HOUR), "E", "energy, in kWh")
    return energy * price_per_kwh


def _loss_with_drive(load: Real, motor_size: Real) -> Real:
    a, b, c = _LARGE_WITH_DRIVE
    share = a * load**2 + b * load + c
    for largest, (a, b, c) in reversed(_WITH_DRIVE.items()):
        share = np.where(at_most(motor_size, largest * HORSEPOWER), a * load**2 + b * load + c, share)
    return share


@worksheet_function(
    "PUMP_INPUT_POWER",
    equation="Pin = P + y·(Pr / ηm − Pr), x = min(P / Pr, 1); motor alone, y = −0.4508·x³ + 1.2399·x² − "
    "0.4301·x + 0.641; "
    "with a drive, y = a·x² + b·x + c by motor size",
    source="The default losses of the US Department of Energy's pump rating, from one public calculator",
    example='52, 75, 95%, "vfd"',
    notes=[
        "A cautious estimate from one source: at quarter load, 2 to 6 points of efficiency under the motor in "
        "DOE's MEASUR.",
        "With a drive, only motors above 50 hp were checked against a worked example.",
    ],
    rules=[
        warning(
            lambda power, motor_size: at_most(power, motor_size),
            "power is above motor_size, so the motor is overloaded; check their order and units.",
        ),
        warning(
            lambda power, motor_size: (power <= 0) | (power > 0.01 * motor_size),
            "power is under 1% of motor_size; give the shaft power itself, not a share of the load.",
        ),
    ],
)
def input_power(
    power: Power,
    motor_size: Annotated[Real, Number(kinds.POWER, "Pr", "Rating of the motor", POSITIVE, usual=USUAL_POWER)],
    motor_efficiency: Annotated[
        Real,
        Number(
            kinds.EFFICIENCY, "ηm", "Motor efficiency at full load", EFFICIENCY_BOUNDS, usual=USUAL_MOTOR_EFFICIENCY
        ),
    ],
    drive: Annotated[str, Choice('"none", or "vfd" for a variable-speed drive', _DRIVES)] = "none",
) -> Annotated[Real, Result(kinds.POWER, "Pin", "electrical input")]:
    """Estimate of the electrical power that a motor, and any drive, takes at part load."""
    full_loss = step(motor_size * (1 / motor_efficiency - 1), "L", "motor's loss at full load", kinds.POWER)
    load = step(np.where(power < motor_size, power / motor_size, 1.0), "x", "share of full load")
    if drive == "vfd":
        share = _loss_with_drive(load, motor_size)
    else:
        share = -0.4508 * load**3 + 1.2399 * load**2 - 0.4301 * load + 0.641
    return power + full_loss * step(share, "y", "loss ÷ the motor's at full load")


@worksheet_function(
    "PUMP_LIFE_COST",
    equation="cost = C0 + Cy·q·(1 − q^n) / (1 − q), q = (1 + escalation) / (1 + discount rate)",
    source="Definition of present value",
    example="20000, 9000, 15, 6%, 2%",
    notes=[
        "Each year's cost is paid at its end, and escalated from today's price. Give both rates with "
        "inflation, or both without."
    ],
)
def life_cycle_cost(
    first_cost: Annotated[Real, Number(kinds.NUMBER, "C0", "Cost to buy and install, in any currency", NOT_NEGATIVE)],
    yearly_cost: Annotated[
        Real, Number(kinds.NUMBER, "Cy", "Cost of a year's running at today's prices", NOT_NEGATIVE)
    ],
    years: Annotated[
        Real,
        Number(
            kinds.YEARS,
            "n",
            "Life in years",
            NOT_NEGATIVE,
            usual=Usual(1, 100, "give years, and check the order of the arguments"),
        ),
    ],
    discount_rate: Annotated[
        Real, Number(kinds.FRACTION, "i", "Discount rate a year, as 6% or 0.06", _RATE, usual=_USUAL_RATE)
    ],
    escalation: Annotated[
        Real, Number(kinds.FRACTION, "e", "Yearly rise in the running cost", _RATE, usual=_USUAL_RATE)
    ] = 0.0,
) -> Annotated[Real, Result(kinds.NUMBER, "cost", "present value")]:
    """Life-cycle cost: the first cost and the present value of every year's."""
    ratio = step((1 + escalation) / (1 + discount_rate), "q", "worth of one year's cost against the year before's")
    level = (1 - ratio) ** 2 < 1e-18
    factor = np.where(level, years, np.divide(ratio * (1 - ratio**years), 1 - ratio))
    return first_cost + yearly_cost * step(factor, "F", "present value factor")
