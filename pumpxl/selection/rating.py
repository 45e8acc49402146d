"""Every model of a catalog on one job: its impeller, its motor, and how it runs at each load.

The pump-selection sheet does the same arithmetic in formulas, a pump to a sheet. Here each array has a value for each
model, in SI, and NaN where the catalog cannot tell.
"""

from dataclasses import dataclass

import numpy as np

from pumpxl.core.crossings import Mask
from pumpxl.core.curve_fits import Floats
from pumpxl.core.energy import energy_cost, input_power, life_cycle_cost
from pumpxl.core.head import tip_head
from pumpxl.core.operating_point import system_head
from pumpxl.core.power import motor_size, shaft_power
from pumpxl.core.suction import npsh_margin
from pumpxl.core.trim_curves import TrimCurves
from pumpxl.core.viscosity import viscous_factors
from pumpxl.selection.catalog import Catalog
from pumpxl.selection.job import Job
from pumpxl.templates.sheets.pump_selection import formulas
from pumpxl.templates.sheets.pump_selection.candidate import LEAST_EFFICIENCY, PASSES, POINTS, SLOWING_EXPONENT
from pumpxl.templates.sheets.pump_selection.motors import premium_efficiency

HAIR = float(formulas.HAIR)
_MOST_VISCOUS = 40  # the parameter B at which the correction fails


@dataclass(frozen=True)
class Load:
    """`curve_flow` is on the curve for water at full speed. `shaft_power` is of one pump."""

    flow: float
    time: float
    pumps: int
    speed_ratio: Floats
    curve_flow: Floats
    head: Floats
    efficiency: Floats
    shaft_power: Floats


class Rating:
    """`pumps` are the places in the catalog of the models that have a sound curve."""

    @np.errstate(all="ignore")
    def __init__(self, catalog: Catalog, job: Job) -> None:
        self.job, self.pumps = job, np.unique(catalog.pump)
        self._heads, self._efficiencies = catalog.curves["head"], catalog.curves["efficiency"]
        models = [catalog.models[pump] for pump in self.pumps.tolist()]
        self.speed, stages, self.price = (
            np.array([getattr(model, name) for model in models]) for name in ("speed", "stages", "price")
        )
        self.stages = np.fmax(stages, 1)
        self._trim()
        self._curve()
        self.loads = [
            self._run(flow, time, not place) for place, (flow, time) in enumerate(zip(*job.loads, strict=True))
        ]
        self.duty = self.loads[0]
        self._motor()
        self._at_duty(catalog.curves["npshr"])
        self._in_a_year()
        starts = np.searchsorted(catalog.pump, self.pumps)
        self.tested_flows = [each.reduceat(catalog.points["flow"], starts) for each in (np.minimum, np.maximum)]
        highest = np.maximum.reduceat(catalog.points["head"], starts)
        self.too_high: Mask = highest > 2 * tip_head(self.speed, self.largest) * self.stages

    def _best_point(self, diameter: Floats) -> tuple[Floats, Floats]:
        flow = self._efficiencies.peak_flow(self.pumps, diameter)
        return flow, self._heads.value(self.pumps, flow, diameter)

    def _factors(self, best: tuple[Floats, Floats], flow: Floats | None = None, ratio: Floats | float = 1) -> Floats:
        """CQ, CH and CE, at a share `ratio` of the curves' speed."""
        if not self.job.is_viscous:
            return np.ones((3, len(self.pumps)))
        point = best[0] * ratio, best[1] * ratio**2 / self.stages, self.speed * ratio
        *factors, parameter = viscous_factors(*point, self.job.viscosity, flow)
        return np.where(parameter < _MOST_VISCOUS, factors, np.nan)

    def _trim(self) -> None:
        heads, job = self._heads, self.job
        smallest, largest = heads.ends(self.pumps)
        self.smallest, self.largest = heads.diameters[smallest], heads.diameters[largest]
        self.diameter = self.largest
        self.has_peak = np.ones(len(self.pumps), dtype=bool)
        self.too_viscous = ~self.has_peak
        self.water_flow = self.water_head = self.least_head = self.most_head = np.full(len(self.pumps), np.nan)
        for _ in range(PASSES if job.is_viscous else 1):
            going = ~np.isnan(self.diameter)
            best = self._best_point(self.diameter) if job.is_viscous else (self.diameter, self.diameter)
            flow = job.rated_flow / self._factors(best)[0]
            head = job["head"] / self._factors(best, flow)[1]
            self.has_peak &= ~(going & np.isnan(best[1]))
            self.too_viscous |= going & self.has_peak & np.isnan(flow)
            least = heads.value(self.pumps, np.maximum(flow, heads.flows[heads.first[smallest]]), self.smallest)
            most = heads.value(self.pumps, flow, self.largest)
            self.diameter = np.where(head < least, self.smallest, heads.trimmed_to(self.pumps, flow, head).diameter)
            # What stopped a model in an earlier pass is kept, for its reason.
            self.water_flow, self.water_head = np.where(going, (flow, head), (self.water_flow, self.water_head))
            self.least_head, self.most_head = np.where(going, (least, most), (self.least_head, self.most_head))
        self.oversized: Mask = self.water_head * HAIR < self.least_head

    def _curve(self) -> None:
        """The impeller's curve on the liquid, a row for each of its points."""
        self.bep_flow, _ = self._best = self._best_point(self.diameter)
        self._flow_factor, _, efficiency_factor = self._factors(self._best)
        first, last = self._heads.span(self.pumps, self.diameter)
        self.first_flow = first
        water = first + (last - first) * np.linspace(0, 1, POINTS)[:, None]
        self._point_flows = water * self._flow_factor
        self._point_heads, self._point_powers = np.full((2, *water.shape), np.nan)
        trimmed = np.flatnonzero(~np.isnan(self.diameter))
        for point, flow in enumerate(water):
            at = self.pumps[trimmed], flow[trimmed], self.diameter[trimmed]
            head = self._heads.value(*at) * self._factors(self._best, flow)[1, trimmed]
            efficiency = self._efficiencies.value(*at)
            on_liquid = self._point_flows[point, trimmed], head, efficiency * efficiency_factor[trimmed]
            power = shaft_power(*on_liquid, self.job.specific_gravity)
            self._point_heads[point, trimmed] = head
            self._point_powers[point, trimmed] = np.where(efficiency >= LEAST_EFFICIENCY, power, np.nan)

    def _speed_ratio(self, flow: float, head: float) -> Floats:
        """Where the load's affinity parabola meets the curve, straight between two of its points."""
        flows, each = self._point_flows, np.arange(len(self.pumps))
        gaps = np.sqrt(self._point_heads / head) - flows / flow
        above = (gaps >= 0).sum(axis=0)
        after = np.clip(above, 1, POINTS - 1)
        (first, second), (first_gap, second_gap) = (values[[after - 1, after], each] for values in (flows, gaps))
        crossing = (second * first_gap - first * second_gap) / (first_gap - second_gap)
        return np.where(above == after, np.minimum(flow / crossing, 1), np.nan)

    def _run(self, flow: float, time: float, is_duty: bool) -> Load:
        job, has_drive = self.job, self.job.drive == "vfd"
        static = job["static_head"] if job.has("static_head") else job["head"]
        needed = float(system_head(flow, static, job["flow"], job["head"] - static))
        pumps = int(np.ceil(flow / job.rated_flow / (np.sqrt(needed / job["head"]) if has_drive else 1) / HAIR))
        ratio = np.where(np.isnan(self._point_heads[0]), np.nan, 1.0)
        if has_drive:
            ratio = np.where(self.oversized | (not is_duty), self._speed_ratio(flow / pumps, needed), ratio)
        water = flow / pumps / ratio / self._flow_factor
        if has_drive:
            head = np.where(np.isnan(ratio), np.nan, needed)
        else:
            head = self._heads.value(self.pumps, water, self.diameter) * self._factors(self._best, water)[1]
        slowed = 1 - (1 - self._efficiencies.value(self.pumps, water, self.diameter)) * ratio**SLOWING_EXPONENT
        efficiency = slowed * self._factors(self._best, ratio=ratio)[2]
        shaft = np.where(efficiency > 0, shaft_power(flow / pumps, head, efficiency, job.specific_gravity), np.nan)
        return Load(flow, time, pumps, ratio, water, head, efficiency, shaft)

    def _motor(self) -> None:
        """Where the efficiencies stop before the heads do, a power that is still rising is carried on straight."""
        powers, each = self._point_powers, np.arange(len(self.pumps))
        count = (~np.isnan(powers)).sum(axis=0)
        last = POINTS - 1 - (~np.isnan(powers))[::-1].argmax(axis=0)
        first = np.minimum(last - count + 1, POINTS - 2)
        ends = [
            powers[end, each] + np.maximum(0, powers[end, each] - powers[end + inward, each]) * beyond
            for end, inward, beyond in ((first, 1, first), (last, -1, POINTS - 1 - last))
        ]
        tested = np.fmax.reduce([*powers, *(load.shaft_power for load in self.loads)])
        self.peak_power: Floats = np.where(count > 1, np.maximum(tested, np.maximum(*ends)), np.nan)
        self.extended: Mask = self.peak_power > tested * 1.01
        self.motor: Floats = motor_size(self.peak_power, self.job["motor_margin"], system=self.job.system)
        given = np.full(len(each), self.job["motor_efficiency"])
        self.motor_efficiency = (
            given if self.job.has("motor_efficiency") else premium_efficiency(self.motor, self.speed)
        )

    def _at_duty(self, npshr: TrimCurves) -> None:
        job, ratio, head = self.job, self.duty.speed_ratio, self.duty.head
        self.bep_share: Floats = self.duty.curve_flow / self.bep_flow
        self.least_share: Floats = np.fmin.reduce([load.curve_flow for load in self.loads]) / self.bep_flow
        self.excess_head: Floats = np.where(self.oversized | np.isnan(head), head / job["head"] - 1, 0)
        self.head_rise: Floats = self._point_heads[0] * ratio**2 / head - 1
        slowed = np.where(ratio < 1, 1 / ratio**2 - 1, np.nan)
        self.head_room: Floats = np.where(np.isnan(self.most_head), slowed, self.most_head / self.water_head - 1)
        self.npshr: Floats = npshr.value(self.pumps, job.rated_flow / ratio, self.diameter) * ratio**2
        self.npsh_margin: Floats = npsh_margin(job["npsha"], self.npshr, job["min_npsh_ratio"], job["min_npsh_margin"])

    def _in_a_year(self) -> None:
        job = self.job
        self.inputs: list[Floats] = [
            load.pumps * input_power(load.shaft_power, self.motor, self.motor_efficiency, job.drive)
            for load in self.loads
        ]
        self.energies: list[Floats] = [
            energy_cost(power, load.time, 1.0) for power, load in zip(self.inputs, self.loads, strict=True)
        ]
        self.yearly_energy: Floats = np.sum(self.energies, axis=0)  # kWh
        self.yearly_cost = self.yearly_energy * job["energy_price"]
        terms = job["years"], job["discount_rate"], job["escalation"]
        self.life_cycle_cost: Floats = life_cycle_cost(job["pumps"] * self.price, self.yearly_cost, *terms)
