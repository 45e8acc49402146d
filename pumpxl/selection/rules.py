"""The rules that a model must meet, and what its verdict rests on. One that cannot be checked is not met."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pumpxl.selection.rating import HAIR, Rating
from pumpxl.templates.sheets.pump_selection.comparison import NEAR_SHUT_OFF
from pumpxl.units import kinds


@dataclass(frozen=True)
class Shortfall:
    reason: str
    checked: bool = True  # false if it is the data that fall short, and perhaps not the pump


def _unknown(what: str) -> Shortfall:
    return Shortfall(f"Not checked: {what}.", checked=False)


def _short_of(share: float, limit: float) -> str:
    """With digits enough not to read as the limit that it misses."""
    places = next((each for each in (1, 2, 3) if round(100 * share, each) != round(100 * limit, each)), 4)
    return f"{share:.{places}%}"


def _limit(share: float) -> str:
    return f"{100 * share:g}%"


def shortfalls(rating: Rating, at: int) -> list[Shortfall]:
    """`at` is the model's place in the rating. It is a candidate if there are none."""
    if missed := _duty(rating, at):
        return [missed]
    return [*_region(rating, at), *_suction(rating, at), *_heads(rating, at), *_power(rating, at)]


def _duty(rating: Rating, at: int) -> Shortfall | None:
    job = rating.job
    if not rating.has_peak[at]:
        return _unknown("the viscous correction needs a best efficiency point, and its curves give none")
    if rating.too_viscous[at]:
        return Shortfall("The liquid is too viscous for it: the correction fails at B of 40 or more.")
    on_liquid = job["head"] / rating.water_head[at]

    def gives(diameter: float, head: float) -> str:
        return f"{job.shown(diameter, kinds.DIAMETER)}, gives {job.shown(head * on_liquid, kinds.HEAD)} at this flow"

    if rating.water_head[at] > rating.most_head[at] * HAIR and math.isnan(rating.diameter[at]):
        return Shortfall(f"Too little head: its largest impeller, {gives(rating.largest[at], rating.most_head[at])}.")
    if math.isnan(rating.duty.head[at]):
        first, last = (flows[at] for flows in rating.tested_flows)
        if rating.water_flow[at] > last:
            return Shortfall(f"Too small: its tested curves end at {job.shown(last, kinds.FLOW)}.")
        if rating.water_flow[at] < first:
            return Shortfall(f"Too large: its tested curves begin at {job.shown(first, kinds.FLOW)}.")
        return Shortfall("The duty is outside its tested curves: those that reach this flow give another head.")
    if 1 + rating.excess_head[at] > (1 + job["max_excess_head"]) * HAIR:
        excess = f"{gives(rating.smallest[at], rating.least_head[at])}, {rating.excess_head[at]:.1%} over the duty"
        return Shortfall(f"Too much head: its smallest impeller, {excess}.")
    if (ratio := rating.duty.speed_ratio[at]) < job["min_speed"]:
        return Shortfall(f"Too large: it would run at {ratio:.0%} of its speed, under {job['min_speed']:.0%}.")
    return None


def _region(rating: Rating, at: int) -> Iterator[Shortfall]:
    share, low, high = rating.bep_share[at], rating.job["min_bep_share"], rating.job["max_bep_share"]
    if not rating.duty.efficiency[at] > 0:
        yield _unknown("its curves give no efficiency at the duty")
    elif math.isnan(share):
        yield _unknown("its efficiency has no peak within the data, so its best flow is not known")
    if share < low or share > high:
        shown = _short_of(share, low if share < low else high)
        yield Shortfall(f"The duty is {shown} of its best efficiency flow, outside {_limit(low)} to {_limit(high)}.")


def _suction(rating: Rating, at: int) -> Iterator[Shortfall]:
    job, spare = rating.job, rating.npsh_margin[at]
    if job.has("npsha") and math.isnan(spare):
        yield _unknown("its curves give no NPSHR at the duty")
    elif spare < 0:
        npshr, short = (job.shown(each, kinds.HEAD) for each in (rating.npshr[at], -spare))
        yield Shortfall(f"NPSHA is {short} short of its NPSHR of {npshr} and the margin.")


def _starts_late(rating: Rating, at: int) -> bool:
    return bool(rating.first_flow[at] > NEAR_SHUT_OFF * np.nan_to_num(rating.bep_flow[at]))


def _heads(rating: Rating, at: int) -> Iterator[Shortfall]:
    job, rise, room = rating.job, rating.head_rise[at], rating.head_room[at]
    if rise < job.min_head_rise:
        rises = f"head rises {_short_of(rise, job.min_head_rise)} to %s, under {_limit(job.min_head_rise)}"
        if _starts_late(rating, at):
            yield _unknown("its " + rises.replace("%s", "its first point, which is short of shut-off"))
        else:
            yield Shortfall(f"Its {rises.replace('%s', 'shut-off')}.")
    if math.isnan(room):
        yield _unknown("its largest impeller has no curve at this flow, so the room for more head is not known")
    elif (1 + room) * HAIR < 1 + job["min_head_room"]:
        least = job["min_head_room"]
        shown = _short_of(abs(room), least)
        yield Shortfall(f"Its largest impeller leaves room for {shown} more head, under {_limit(least)}.")


def _power(rating: Rating, at: int) -> Iterator[Shortfall]:
    if not rating.duty.efficiency[at] > 0:
        return
    if math.isnan(rating.peak_power[at]):
        yield _unknown("its efficiencies cover too little of the curve to size a motor")
    elif math.isnan(rating.motor[at]):
        yield _unknown("its power is past the standard motors")
    if flows := [rating.job.shown(load.flow, kinds.FLOW) for load in rating.loads if math.isnan(load.shaft_power[at])]:
        yield _unknown(f"its curves give no efficiency at the profile's {', '.join(flows)}")


def doubts(rating: Rating, at: int) -> list[str]:
    """What keeps a candidate's verdict provisional."""
    job = rating.job
    no_npshr = ", and its curves give no NPSHR at the duty" if math.isnan(rating.npshr[at]) else ""
    standing = {
        f"NPSH is not checked: no NPSHA was given{no_npshr}.": not job.has("npsha"),
        "The viscous correction is an estimate, and NPSHR is not corrected.": job.is_viscous,
        "Its curve stops short of shut-off, so the head rise is that to its first point.": (
            job.min_head_rise > 0 and _starts_late(rating, at)
        ),
        "Its efficiencies stop before its heads do, so the motor rests on an estimate of the power there.": (
            rating.extended[at]
        ),
        "Its head is more than one impeller can give: check the units, or state its stages.": rating.too_high[at],
    }
    return [text for text, stands in standing.items() if stands]


def warnings(rating: Rating, at: int) -> list[str]:
    if (least := rating.least_share[at]) < rating.job["min_profile_share"]:
        return [f"The profile takes it down to {least:.0%} of its best efficiency flow; ask for its least flow."]
    return []
