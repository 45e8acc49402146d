"""Seawater, glycols and salt brines, from CoolProp's fits to measured data."""

from dataclasses import dataclass

import numpy as np

from pumpxl.core.saturation import WATER, Liquid, coolprop
from pumpxl.definition.declarations import Real
from pumpxl.definition.steps import note, step
from pumpxl.errors import ImpossibleError, InputError, NoAnswerError
from pumpxl.units.wording import figure

_WATER_MOLAR_MASS, _WATER_AT_20 = 18.015, 998.2
_PRESSURE = 1e6  # CoolProp wants one at which nothing boils; its fits do not depend on it


@dataclass(frozen=True)
class Solute:
    name: str
    by_mass: str  # CoolProp's names for its solutions
    by_volume: str = ""
    particle_mass: float = 0.0  # g/mol, divided by the number of ions; 0 where the vapor pressure is measured
    density: float = 0.0  # neat, at 20 °C


ETHYLENE_GLYCOL = Solute("ethylene glycol", "MEG", "AEG", 62.068, 1113.0)
PROPYLENE_GLYCOL = Solute("propylene glycol", "MPG", "APG", 76.095, 1036.0)
SODIUM_CHLORIDE = Solute("sodium chloride", "MNA", particle_mass=58.443 / 2)
CALCIUM_CHLORIDE = Solute("calcium chloride", "MCA", particle_mass=110.98 / 3)
SEA_SALT = Solute("sea salt", "MITSW")
OCEAN_SALINITY = 0.035


@dataclass(frozen=True)
class Solution(Liquid):
    fluid: str = ""
    water_moles: float | None = None  # water's share of the particles, for Raoult's law

    def vapor_pressure(self, temperature: Real) -> Real:
        if self.water_moles is None:
            # CoolProp's vapor pressure starts just above its lowest temperature.
            return self._look_up("P", np.maximum(np.asarray(temperature), self.freezing_point + 1e-6), ("Q", 0))
        note(
            "The vapor pressure is an estimate: water's, lowered by Raoult's law. It errs high, the safe side for NPSH."
        )
        return step(self.water_moles, "xw", "mole fraction of water") * WATER.vapor_pressure(temperature)

    def _look_up(self, key: str, temperature: Real, state: tuple[str, float] = ("P", _PRESSURE)) -> Real:
        kelvin = np.clip(np.asarray(temperature, dtype=float), self.freezing_point, self.end_of_data)
        return np.reshape(coolprop().PropsSI(key, "T", kelvin.ravel(), *state, self.fluid), kelvin.shape)


def solution(solute: Solute, share: float, by_volume: bool) -> Solution:
    if share > 1:
        raise ImpossibleError("a strength cannot be above 100%; check it.")
    if by_volume and not solute.by_volume:
        raise InputError(f"the strength of {solute.name} is by mass, not by volume; give it so.")
    look_up, basis = coolprop().PropsSI, "by volume" if by_volume else "by mass"
    family = f"INCOMP::{solute.by_volume if by_volume else solute.by_mass}"
    weakest, strongest = look_up("fraction_min", family), look_up("fraction_max", family)
    if not weakest <= share <= strongest:
        raise NoAnswerError(
            f"the data for {solute.name} run from {figure(weakest * 100)} to {figure(strongest * 100)}% {basis}; "
            "use the values on its data sheet."
        )
    fluid = f"{family}[{share:.10f}]"
    freezes = max(look_up("T_freeze", "T", 300, "P", _PRESSURE, fluid), look_up("Tmin", fluid))
    mass, water = (share * solute.density, (1 - share) * _WATER_AT_20) if by_volume else (share, 1 - share)
    moles = water / _WATER_MOLAR_MASS
    name = f"{figure(share * 100)}% {solute.name}"
    return Solution(
        name,
        freezes,
        WATER.critical_point,
        look_up("Tmax", fluid),
        basis=f"The liquid is {name} {basis}, in water.",
        fluid=fluid,
        water_moles=moles / (moles + mass / solute.particle_mass) if solute.particle_mass else None,
    )
