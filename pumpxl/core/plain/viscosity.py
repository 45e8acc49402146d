"""Centistokes from Saybolt seconds, whose equation has no closed inverse."""

from pumpxl.core import viscosity
from pumpxl.definition.declarations import Real
from pumpxl.definition.plain import Row, halving, plain_form
from pumpxl.definition.steps import step
from pumpxl.units import kinds
from pumpxl.units.constants import CENTISTOKES
from pumpxl.units.saybolt import ssu_from_cst


@plain_form(viscosity.centistokes)
def centistokes(row: Row, ssu: Real, temperature: Real) -> Real:
    wanted = step(ssu / viscosity.temperature_factor(temperature), "SSU", "at 100 °F", kinds.SAYBOLT)
    # No liquid takes under four seconds for each centistoke.
    found = halving(row.cell, lambda cst: row.text(wanted - ssu_from_cst(row.number(cst))), 0, row.text(wanted / 4))
    return row.number(found) * CENTISTOKES
