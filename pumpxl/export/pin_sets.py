"""A set of pins, as the first and last row of each run of them in their list. A column of calls is then one run."""

from collections.abc import Iterable
from typing import TypeAlias

PinSet: TypeAlias = tuple[tuple[int, int], ...]

NO_PINS: PinSet = ()
_MOST_RUNS = 100  # more would not fit in a formula, and count as all that lie between


def union(sets: Iterable[PinSet]) -> PinSet:
    distinct = set(sets) - {NO_PINS}
    if len(distinct) < 2:
        return distinct.pop() if distinct else NO_PINS
    runs: list[tuple[int, int]] = []
    for low, high in sorted(run for each in distinct for run in each):
        if runs and low <= runs[-1][1] + 1:
            runs[-1] = runs[-1][0], max(runs[-1][1], high)
        else:
            runs.append((low, high))
    return tuple(runs) if len(runs) <= _MOST_RUNS else ((runs[0][0], runs[-1][1]),)
