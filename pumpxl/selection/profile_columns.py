"""A profile as plants keep it: flows as shares of the duty, and time as shares of the year or by the day or week."""

import re
from dataclasses import replace

from pumpxl.labels.words import plain
from pumpxl.tables.model import Column, Wanted, quantity
from pumpxl.units import Unit
from pumpxl.units.constants import HOUR
from pumpxl.units.wording import quoted

_IN_A_YEAR = {"day": 365.0, "daily": 365.0, "d": 365.0, "week": 365 / 7, "weekly": 365 / 7, "month": 12.0}
_OF_TIME = {"hours", "hour", "hrs", "hr", "h", "time", "duration"}
_WITH_TIME = {"per", "a", "of", "the", "year", "yr", "y", "annum", "annual", "yearly", "operating", "run", "running"}
_OF_DUTY = {"flow", "q", "of", "the", "duty", "design", "rated", "full", "peak", "max", "maximum"}
_PERCENT = {"percent", "pct"}


def adapt_profile(columns: list[Column], _: Wanted, remarks: list[str], duty: float, year: float) -> list[Column]:
    """`duty` is the flow and `year` the running time that shares are of, in SI."""
    adapted = []
    for column in columns:
        text = column.heading.text
        words = set(plain(text).split())
        is_share = "%" in text or bool(words & _PERCENT) or any("%" in str(each) for each in column.entries.values())
        words -= _PERCENT
        is_time = words & _OF_TIME and words <= {*_OF_TIME, *_WITH_TIME, *_IN_A_YEAR} and words != {"h"}
        if is_share and words & {"flow", "q"} and words <= _OF_DUTY:
            column = _shares(column, "Flow", Unit("% of the duty", "flow", duty / 100))
            remarks.append(f"{quoted(text)} was read as shares of the duty's flow.")
        elif is_share and is_time:
            column = _shares(column, "Hours", Unit("% of the time", "time", year / 100))
            remarks.append(f"{quoted(text)} was read as shares of {year / HOUR:g} hours; see hours_per_year.")
        elif is_time and (periods := [_IN_A_YEAR[each] for each in words & _IN_A_YEAR.keys()]) and _in_hours(text):
            column = column.headed(name="Hours", unit=Unit(text, "time", HOUR * periods[0]), fault="")
            remarks.append(f"{quoted(text)} was multiplied by {periods[0]:.4g} to make a year.")
        elif is_time and _in_hours(text):
            column = column.headed(name="Hours", unit=Unit("h", "time", HOUR), fault="")
        adapted.append(column)
    return adapted


def _in_hours(text: str) -> bool:
    """Unlike "Time (d)", which is in days."""
    return bool(re.search(r"\b(h|hrs?|hours?)\b", plain(text)))


def _shares(column: Column, name: str, percent: Unit) -> Column:
    """Bare numbers that are never over 1 are fractions."""
    scale = 100 if max(column.numbers().values(), default=100) <= 1 else 1
    entries = dict(column.entries)
    for row, entry in column.entries.items():
        if (read := quantity(entry, column.decimal)) and (not read[1] or read[1].dimension == "ratio"):
            entries[row] = float(100 * read[1].to_si(read[0]) if read[1] else scale * read[0])
    return replace(column, entries=entries).headed(name=name, unit=percent, fault="")
