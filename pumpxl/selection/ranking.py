"""A catalog's models sorted into candidates, best first, and the rejected."""

import math
from dataclasses import dataclass

from pumpxl.errors import InputError
from pumpxl.selection.catalog import Catalog
from pumpxl.selection.job import Job
from pumpxl.selection.rating import Rating
from pumpxl.selection.rules import Shortfall, shortfalls

_NO_CURVES = Shortfall("Not checked: all its curves were left out.", checked=False)


@dataclass(frozen=True)
class Entry:
    """`pump` is the model's place in the catalog, and `at` its place in the rating, if it has one."""

    pump: int
    at: int | None
    shortfalls: list[Shortfall]


@dataclass(frozen=True)
class Selection:
    """`candidates` are places in the rating. The nearest misses are the first of the `rejected`."""

    job: Job
    catalog: Catalog
    rating: Rating
    candidates: list[int]
    rejected: list[Entry]
    by_cost: bool

    @property
    def chosen(self) -> int | None:
        choice = int(self.job["choice"]) if self.job.has("choice") else 1
        return self.candidates[choice - 1] if self.candidates else None


def select(catalog: Catalog, job: Job) -> Selection:
    rating = Rating(catalog, job)
    entries = [Entry(pump, at, shortfalls(rating, at)) for at, pump in enumerate(rating.pumps.tolist())]
    fitting = [at for at, entry in enumerate(entries) if not entry.shortfalls]
    by_cost = any(not math.isnan(rating.life_cycle_cost[at]) for at in fitting)

    def order(at: int) -> tuple[bool, bool, float]:
        """What is less well known goes behind all that is better known."""
        unpriced = math.isnan(rating.life_cycle_cost[at])
        return (
            math.isnan(rating.npshr[at]),
            unpriced,
            (rating.yearly_energy if unpriced else rating.life_cycle_cost)[at],
        )

    def nearness(entry: Entry) -> tuple[bool, int]:
        assert entry.at is not None
        return not rating.excess_head[entry.at] <= job["max_excess_head"], len(entry.shortfalls)

    rejected = sorted((entry for entry in entries if entry.shortfalls), key=nearness)
    rated = {entry.pump for entry in entries}
    rejected += [Entry(pump, None, [_NO_CURVES]) for pump in range(len(catalog.models)) if pump not in rated]
    if fitting and job["choice"] > len(fitting):
        raise InputError(f"choice is {job['choice']:g}, but the ranking has only {len(fitting)}. Choose one of them.")
    return Selection(job, catalog, rating, sorted(fitting, key=order), rejected, by_cost)
