"""A selection as plain data, in the job's units. These keys are the JSON of `pumpxl select`."""

import math
from collections import Counter
from typing import Any

from pumpxl.selection import rules
from pumpxl.selection.catalog_file import Model
from pumpxl.selection.ranking import Entry, Selection
from pumpxl.units import Kind, kinds

Data = dict[str, Any]

_UNITS = {"flow": kinds.FLOW, "head": kinds.HEAD, "diameter": kinds.DIAMETER, "power": kinds.POWER}


def titles(models: list[Model]) -> list[str]:
    """Each model's name, with what tells it from its namesakes."""
    names = [each.name if each.name.startswith(each.maker) else f"{each.maker} {each.name}" for each in models]
    for detail in (", {0.speed:g} rpm", ", {0.stages:g} stages", ", in {0.file}"):
        longer = [name + detail.format(each) for name, each in zip(names, models, strict=True)]
        variants = Counter(name for name, _ in set(zip(names, longer, strict=True)))
        names = [more if variants[name] > 1 else name for name, more in zip(names, longer, strict=True)]
    return [name.replace(", nan stages", "") for name in names]


class Report:
    def __init__(self, selection: Selection) -> None:
        self.selection, self.job, self.rating = selection, selection.job, selection.rating
        self.titles = titles(selection.catalog.models)
        self.unread = [*selection.catalog.unread, *self.job.unread]
        self._units = {kind: self.job.system.unit(kind) for kind in (*_UNITS.values(), kinds.TIME)}

    def as_data(self) -> Data:
        selection = self.selection
        candidates = [self._candidate(at) for at in selection.candidates]
        chosen = None if selection.chosen is None else candidates[selection.candidates.index(selection.chosen)]
        return {
            "verdict": chosen["verdict"] if chosen else "fail",
            "chosen": chosen and chosen["title"],
            "ranked_by": "life-cycle cost" if selection.by_cost else "yearly energy",
            "units": {name: self._units[kind].label for name, kind in _UNITS.items()} | {"energy": "kWh"},
            "settings": self.job.values,
            "candidates": candidates,
            "rejected": [self._rejected(entry) for entry in selection.rejected],
            "left_out": [
                {
                    **self._named(each.pump),
                    "diameter": self._number(each.diameter, kinds.DIAMETER),
                    "reason": each.reason,
                }
                for each in selection.catalog.left_out
            ],
            "notes": [*selection.catalog.notes, *self.job.notes, *self._assumptions()],
        }

    def _number(self, value: float, kind: Kind | None = None) -> float | None:
        return None if math.isnan(value) else float(f"{self._units[kind].from_si(value) if kind else value:.12g}")

    def _named(self, pump: int) -> Data:
        model = self.selection.catalog.models[pump]
        return {"model": model.name, "title": self.titles[pump], "maker": model.maker, "file": model.file}

    def _candidate(self, at: int) -> Data:
        rating, number, duty = self.rating, self._number, self.rating.duty
        doubts = [*rules.doubts(rating, at), *(f"The numbers under {each} were not read." for each in self.unread)]
        return {
            **self._named(rating.pumps[at]),
            "diameter": number(rating.diameter[at], kinds.DIAMETER),
            "verdict": "provisional" if doubts else "pass",
            "rests_on": doubts,
            "warnings": rules.warnings(rating, at),
            "speed": number(rating.speed[at] * duty.speed_ratio[at]),
            "efficiency": number(duty.efficiency[at]),
            "shaft_power": number(duty.shaft_power[at], kinds.POWER),
            "bep_share": number(rating.bep_share[at]),
            "npshr": number(rating.npshr[at], kinds.HEAD),
            "npsh_margin": number(rating.npsh_margin[at], kinds.HEAD),
            "head_rise": number(rating.head_rise[at]),
            "head_room": number(rating.head_room[at]),
            "excess_head": number(rating.excess_head[at]),
            "max_power": number(rating.peak_power[at], kinds.POWER),
            "motor_size": number(rating.motor[at], kinds.POWER),
            "motor_efficiency": number(rating.motor_efficiency[at]),
            "yearly_energy": number(rating.yearly_energy[at]),
            "yearly_cost": number(rating.yearly_cost[at]),
            "price": number(rating.price[at]),
            "life_cycle_cost": number(rating.life_cycle_cost[at]),
            "loads": [
                {
                    "flow": number(load.flow, kinds.FLOW),
                    "hours": number(load.time, kinds.TIME),
                    "pumps": load.pumps,
                    "speed_ratio": number(load.speed_ratio[at]),
                    "head": number(load.head[at], kinds.HEAD),
                    "efficiency": number(load.efficiency[at]),
                    "shaft_power": number(load.shaft_power[at], kinds.POWER),
                    "input_power": number(power[at], kinds.POWER),
                    "energy": number(energy[at]),
                }
                for load, power, energy in zip(rating.loads, rating.inputs, rating.energies, strict=True)
                if load.time
            ],
        }

    def _rejected(self, entry: Entry) -> Data:
        at, rating = entry.at, self.rating
        gives_duty = at is not None and rating.excess_head[at] <= self.job["max_excess_head"]
        return {
            **self._named(entry.pump),
            "diameter": self._number(float(rating.diameter[at]), kinds.DIAMETER) if gives_duty else None,
            "verdict": "fail" if any(each.checked for each in entry.shortfalls) else "not checked",
            "reason": " ".join(each.reason for each in entry.shortfalls),
        }

    def _assumptions(self) -> list[str]:
        job, selection = self.job, self.selection
        priced = [not math.isnan(self.rating.price[at]) for at in selection.candidates]
        no_npshr = [math.isnan(self.rating.npshr[at]) for at in selection.candidates]
        hours = job.values["hours_per_year"]
        terms = f"{job['years']:g} years at a discount rate of {100 * job['discount_rate']:g}%"
        standing = {
            f"The energy is for {hours:g} hours a year at the duty; see hours_per_year and profile.": (
                bool(priced) and not job.profile
            ),
            "No static_head was given, so the head is taken as constant and the drive saves least.": (
                job.drive == "vfd" and bool(job.profile) and not job.has("static_head")
            ),
            "One property of the liquid was given and the other is water's. Give specific_gravity and viscosity.": (
                str(job.values["liquid"]).casefold() == "water" and job.has("specific_gravity") != job.has("viscosity")
            ),
            "The catalog has prices. Add --set energy_price=PRICE to rank by life-cycle cost.": (
                any(priced) and not selection.by_cost
            ),
            f"The life-cycle cost is over {terms}; see years and discount_rate.": selection.by_cost,
            "Models with no price are ranked after those with one.": selection.by_cost and not all(priced),
            "Models with no NPSHR at the duty are ranked last.": any(no_npshr) and not all(no_npshr),
        }
        return [text for text, stands in standing.items() if stands]
