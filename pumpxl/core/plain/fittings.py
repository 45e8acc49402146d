"""The loss coefficient of a fitting, looked up by its name."""

import numpy as np

from pumpxl.core import fittings
from pumpxl.core.fittings import DIAMETERS_BY_SIZE, EQUIVALENT_DIAMETERS, FIXED_K, SIZE_STEPS
from pumpxl.core.plain.piping import colebrook
from pumpxl.definition.declarations import Real
from pumpxl.definition.plain import Followed, Option, Row, plain_form
from pumpxl.definition.steps import step


def _diameters(name: str, size: int) -> float:
    return float(DIAMETERS_BY_SIZE[name][size] if name in DIAMETERS_BY_SIZE else EQUIVALENT_DIAMETERS.get(name, 0))


@plain_form(fittings.fitting_coefficient, fitting=Followed(lambda: fittings.SPELLINGS))
def fitting_coefficient(row: Row, fitting: Option, diameter: Real) -> Real:
    if fitting.meaning in FIXED_K:
        return FIXED_K[fitting.meaning]
    # As the fluids library has Crane's factor: Colebrook's for a set flow and roughness, in one step from 10 mm up.
    bore = step(diameter, "d", "bore, in m")
    quick, exact = colebrook(row, 7.5e6 * bore, 3.4126825352925e-5 * bore**-1.0112)
    factor = step(np.where(bore < 0.01, exact, quick), "fT", "friction factor in full turbulence")
    sizes = [*(f"to {limit * 1e3:g} mm" for limit in SIZE_STEPS), "above"]
    small, middling, large = (
        fitting.pick(f"L/D, {words}", lambda name, size=size: _diameters(name, size))  # type: ignore[misc]
        for size, words in enumerate(sizes)
    )
    by_size = f"IF({row.text(bore)}<={SIZE_STEPS[0]},{small},IF({row.text(bore)}<={SIZE_STEPS[1]},{middling},{large}))"
    diameters = row.number(row.cell("L/D", small if small == middling == large else by_size))
    if not fitting.options:
        return diameters * factor
    return diameters * factor + row.number(
        row.cell("Fixed K", fitting.pick("Fixed K", lambda name: FIXED_K.get(name, 0.0)))
    )
