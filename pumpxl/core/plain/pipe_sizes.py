"""A pipe's bore, from a table with a row for each way to write a size and a column for each class."""

from fractions import Fraction
from functools import cache

from pumpxl.core import pipe_sizes
from pumpxl.core.pipe_sizes import OUTSIDE_DIAMETERS, Schedule, Size
from pumpxl.core.pipe_tables import CLASSES, SMALL_DN, bores
from pumpxl.definition.declarations import Real
from pumpxl.definition.plain import NO_ANSWER, Followed, Option, Row, plain_form
from pumpxl.definition.plain_tables import Field
from pumpxl.errors import PumpError
from pumpxl.units import UnitSystem, kinds

_ALSO_CALLED = {"steel": ["", "SCH "], "PE": ["PE ", "HDPE ", "PE100 "]}


@cache
def _sizes() -> list[str | float]:
    inches = sorted({float(size) for name in CLASSES for rating in CLASSES[name] for size in bores(name, rating)})
    parts = (divmod(Fraction(size), 1) for size in inches if size % 1 and size % 0.125 == 0)
    fractions = [f"{whole}{joint}{rest}" if whole else str(rest) for whole, rest in parts for joint in "- "]
    metric = [*SMALL_DN, *(int(size * 25) for size in inches if size >= 4 and size % 1 == 0)]
    return [*inches, *fractions, *(f"DN{size}" for size in metric), *(f"{size} mm" for size in OUTSIDE_DIAMETERS)]


@cache
def _schedules() -> list[str | float]:
    numbers = [float(rating) for rating in CLASSES["steel"] if rating.isdecimal()]
    named = [
        lead + rating for name in CLASSES for rating in CLASSES[name] for lead in _ALSO_CALLED.get(name, [f"{name} "])
    ]
    return [*numbers, *named, *(each.replace(" DR", " SDR") for each in named if " DR" in each)]


@plain_form(pipe_sizes.pipe_bore, nominal_size=Followed(_sizes), schedule=Followed(_schedules))
def pipe_bore(row: Row, nominal_size: Option, schedule: Option, system: UnitSystem) -> Real:
    unit = row.unit(kinds.DIAMETER)

    def bore(size: Size, rating: Schedule) -> float | None:
        try:
            return float(f"{unit.from_si(pipe_sizes.pipe_bore(size, rating, system=system)):.14g}")
        except PumpError:
            return None

    sizes, classes = nominal_size.options, schedule.options
    if sizes and classes:

        def distinct() -> list[Schedule]:
            return list(dict.fromkeys(classes.meanings))

        def make() -> Field:
            return sizes.table.grid(
                lambda: [f"Bore in {rating}, {unit.label}" for rating in distinct()],
                lambda: [[bore(size, rating) for rating in distinct()] for size in sizes.meanings],
            )

        column = schedule.pick("Its column of bores", lambda rating: distinct().index(rating) + 1.0)
        found = f"INDEX({row.blocks.once((sizes, unit), make).all},{nominal_size.place},{column})"
    elif sizes:
        heading = f"Bore in {schedule.meaning}, {unit.label}"
        found = nominal_size.pick(heading, lambda size: bore(size, schedule.meaning) or 0.0)
    else:
        heading = f"Bore of {nominal_size.meaning.marked} {nominal_size.meaning.number:g}, {unit.label}"
        found = schedule.pick(heading, lambda rating: bore(nominal_size.meaning, rating) or 0.0)
    listed = row.cell(f"Bore from the table, {unit.label}", f"{found}+0")
    row.require(f"{listed}>0", NO_ANSWER)
    return row.number(listed, kinds.DIAMETER)
