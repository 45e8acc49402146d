"""`implausible`: a value outside what its quantity can be, or is likely to be."""

import math
import re
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

from pumpxl.audit.findings import Finding
from pumpxl.audit.understanding.amounts import amount_in
from pumpxl.audit.understanding.cells import Known
from pumpxl.audit.understanding.equations import role_of
from pumpxl.audit.understanding.formulas import Formulas
from pumpxl.calls import FUNCTIONS
from pumpxl.definition.declarations import ANYTHING, Number
from pumpxl.labels.scales import DIMENSIONS, YEAR
from pumpxl.units.constants import WATER_DENSITY
from pumpxl.workbook import Address

_ANY = math.inf
# The ranges are those of a liquid in a pipe, and these words say that it is of something else.
_OF_ANOTHER_THING = {
    "velocity": "nozzle|jet|throat|orifice|volute|case|eye|d[üu]se|air|wind|shaft|meridi|tangen",
    "diameter": "tank|vessel|well|sump|basin|reservoir|clarifier|silo|shaft|tunnel|behälter|tanque|cuve|orifice|nozzle",
    "density": r"pipe|wall|rohr|tub[eo]|iron|\bore\b|rock|sand|mercury|manomet|vapou?r|insulation",
    "sg": r"\bore\b|rock|sand|mercury|manomet|vapou?r",
}
_NOT_THE_THING_ITSELF = frozenset({"change", "per", "solids", "difference", "ratio", "margin", "limit", "coefficient"})
_MUCH_ALIKE = frozenset({"head", "pressure", "diameter", "density", "sg", "speed", "efficiency", "motor efficiency"})
_MUCH_ALIKE |= {"npshr", "voltage", "current", "torque"}
_FEW_CASES = 6
_TRIED = frozenset({"velocity", "npsha", "npsh margin", "npsh ratio"})
_MOST_TRIALS = 60
_SPIKE = 0.15


class Likely(NamedTuple):
    low: float
    high: float
    advice: str = "check it and its unit"


# Rules of thumb in SI, narrower than the functions' own ranges or of what no function takes. They are judgment.
_RULES_OF_THUMB = {
    "velocity": Likely(-10, 10, "pipes are seldom sized above 3 m/s (10 ft/s); check the flow and the bore"),
    "gravity": Likely(9.75, 10.01, "g is 9.81 m/s², or 32.17 ft/s²"),
    "density": Likely(
        0.3 * WATER_DENSITY, 3 * WATER_DENSITY, "check that it is not a specific gravity, or in another unit"
    ),
    "friction factor": Likely(0.007, 1, "a Darcy factor is about 0.02, and four times Fanning's"),
    "overall efficiency": Likely(0.05, 0.93),
    "motor efficiency": Likely(0.5, 0.99),
    "power factor": Likely(0.3, 1),
    "atmosphere": Likely(50e3, 110e3, "no barometer reads so; check its unit"),
    "npsha": Likely(0, _ANY, "the liquid would boil before it reached the pump"),
    "npsh margin": Likely(0, _ANY, "the pump needs more NPSH than it has"),
    "npsh ratio": Likely(1, _ANY, "the pump needs more NPSH than it has"),
    "price": Likely(0, _ANY),
}


@cache
def _from_the_registry() -> dict[str, Likely]:
    """For each quantity, the widest range that any function finds usual in an argument."""
    found: dict[str, Likely] = {}
    for parameter in (
        each for function in FUNCTIONS.values() if function.family == "PUMP" for each in function.parameters
    ):
        role, declared = role_of(parameter), parameter.declared
        if (
            role
            and "solids" not in role.marks
            and isinstance(declared, Number)
            and declared.usual != ANYTHING
            and role.kind.dimension in DIMENSIONS
        ):
            low, high = declared.bounds.interval()
            size = 1 / 60 if role.kind.dimension == "speed" else 1
            new = Likely(max(low, declared.usual.low) * size, min(high, declared.usual.high) * size)
            old = found.get(role.quantity, new)
            found[role.quantity] = Likely(min(old.low, new.low), max(old.high, new.high))
    wanted = {
        "efficiency",
        "sg",
        "diameter",
        "roughness",
        "c factor",
        "speed",
        "viscosity",
        "npshr",
    }
    return {name: each for name, each in found.items() if name in wanted | {"wave speed", "specific heat"}}


@lru_cache(maxsize=4096)
def _likely(known: Known) -> Likely | None:
    """In the cell's own unit."""
    scale, quantity = known.scale, known.quantity
    likely = _RULES_OF_THUMB.get(quantity) or _from_the_registry().get(quantity)
    odd = known.marks & _NOT_THE_THING_ITSELF - (
        {"margin", "ratio"} if "npsh" in quantity else {"coefficient"} if "factor" in quantity else set()
    )
    if scale is None or scale.foreign or scale.size <= 0 or odd or not known.reading.words:
        return None
    if quantity == "time" and scale.period and scale.powers == DIMENSIONS["ratio"]:
        return Likely(0, 1.003 / scale.size, f"a {'year' if scale.period == YEAR else 'day'} is not so long")
    is_another = quantity in _OF_ANOTHER_THING and re.search(_OF_ANOTHER_THING[quantity], known.reading.words.lower())
    if is_another or (quantity == "velocity" and "velocity" not in known.marks):
        return None
    if quantity == "efficiency" and (known.reading.meaning.unknown or known.marks & {"volume", "hydraulic"}):
        likely = Likely(0, 1)
    if (
        likely is None
        or (quantity == "speed" and (scale.label.lower() == "hz" or scale.size < 0.01))  # or starts an hour
        or (quantity == "atmosphere" and known.datum == "gauge")
    ):
        return None
    size = scale.size * (
        WATER_DENSITY * 9.81 if quantity == "atmosphere" and scale.powers == DIMENSIONS["length"] else 1
    )
    offset = scale.unit.offset if scale.unit else 0.0
    low, high = (likely.low / 2, likely.high * 2.5) if quantity == "atmosphere" and size != scale.size else likely[:2]
    if quantity in ("npshr", "npsha") and scale.powers != DIMENSIONS["length"]:
        return None
    return Likely((low - offset) / size, (high - offset) / size, likely.advice)


def implausible_values(formulas: Formulas) -> Iterator[Finding]:
    """Of values that count for something. One that only follows from another finding is left unsaid."""
    cells = formulas.cells
    found: dict[Address, Finding] = {}
    for sheet in formulas.sheets:
        for column in sorted({*sheet.values.data, *sheet.patterns.data}):
            known = cells.column(sheet.name, column)
            ranges = {each: likely for each in set(known.values()) if (likely := _likely(each))}
            judged = ranges.keys() - _trials(formulas, sheet.name, column, ranges)
            rows = [row for row, each in known.items() if each in judged]
            for row, value in cells.values(sheet.name, column, rows):
                low, high, _ = likely = ranges[known[row]]
                if type(value) is float and value and not low - 1e-9 * abs(low) <= value <= high + 1e-9 * abs(high):
                    at = Address(sheet.name, row, column)
                    found[at] = _outside(formulas, at, likely)
            found |= {each.address: each for each in _relations(formulas, sheet.name, column)}
    causes: dict[object, bool] = {}
    for at, finding in found.items():
        if finding.like not in causes:
            causes[finding.like] = _counts(formulas, at) and not any(
                each in formulas.doubted or (each in found and found[each].like != each)
                for each in formulas.around.upstream(at)
            )
        if causes[finding.like] and at not in formulas.doubted:
            yield finding


def _trials(formulas: Formulas, sheet: str, column: int, ranges: dict[Known, Likely]) -> set[Known]:
    """Columns that try one size or flow after another, so as to find where the result passes its limit."""
    cells, found = formulas.cells, set[Known]()
    for known, (low, high, _) in ranges.items():
        if known.quantity in _TRIED and known.reading.by == "column":
            rows = [row for row, each in cells.column(sheet, column).items() if each is known][:_MOST_TRIALS]
            values = [cells.value(Address(sheet, row, column)) for row in rows]
            is_steady = len(values) > 3 and sorted(set(values)) in (values, values[::-1])
            if is_steady and sum(low <= each <= high for each in values) * 2 >= len(values):
                found.add(known)
    return found


def _counts(formulas: Formulas, at: Address) -> bool:
    """A template checks its own values, and a call warns of its own arguments."""
    subject = formulas.subject
    readers = [cell for run in subject.lines.readers(at) for cell in (run.first, run.first._replace(row=at.row))]
    calls = (use for cell in (at, *readers) for use in subject.uses.get(cell, ()))
    if formulas.cells[at].quantity == "npsh margin" and "npsh" not in formulas.cells[at].marks:
        return any(formulas.cells[each].quantity == "npsha" for each in formulas.expr(at).cells())
    is_used = bool(readers) or subject.book.formula(at) is not None or formulas.cells[at].quantity == "motor size"
    return is_used and not subject.is_released(at) and not any(use.warnings or use.failures for use in calls)


def _outside(formulas: Formulas, at: Address, likely: Likely) -> Finding:
    value, known = formulas.cells.value(at), formulas.cells[at]
    side, limit = ("below", likely.low) if value < likely.low else ("above", likely.high)
    limit = float(f"{limit:.3g}") if abs(limit) > 1e-100 else 0.0
    message = (
        f"{amount_in(formulas, at, value)} is unlikely for {_named(known)}, being {side} "
        f"{amount_in(formulas, at, limit)}: {likely.advice}."
    )
    return Finding(at, "implausible", "warning", message, like=(at.sheet, at.column, id(known), side))


def _named(known: Known) -> str:
    name = {"sg": "specific gravity", "c factor": "Hazen-Williams C", "atmosphere": "atmospheric pressure"}.get(
        known.quantity, known.quantity
    )
    name = name.replace("npsha", "NPSHA").replace("npshr", "NPSHR").replace("npsh", "NPSH")
    return f"{'an' if name[0] in 'aeioN' else 'a'} {name}"


def _relations(formulas: Formulas, sheet: str, column: int) -> Iterator[Finding]:
    """Values that are possible alone, but not beside another."""
    cells, known = formulas.cells, formulas.cells.column(sheet, column)
    present = {each.quantity for each in set(known.values())}
    for quantity, other, verdict in (
        ("npsha", "npshr", "the pump would cavitate"),
        ("motor size", "shaft power", "the motor would be overloaded"),
    ):
        rows = [row for row, each in known.items() if each.quantity == quantity] if quantity in present else []
        for at in (
            Address(sheet, row, column) for row in rows if len(rows) <= (_FEW_CASES if quantity == "npsha" else 500)
        ):
            beside = formulas.around.beside(at, [], {other})
            one, two = cells[at].scale, cells[beside[0]].scale if len(beside) == 1 else None
            if (
                one
                and two
                and one.powers == two.powers
                and not _own_words(cells[at]) - _own_words(cells[beside[0]])
                and not cells[at].marks & _NOT_THE_THING_ITSELF
                and not (cells[beside[0]].marks - cells[at].marks) & {"total", "count"}  # of several pumps
                and 0 < cells.value(at) * one.size < 0.995 * cells.value(beside[0]) * two.size
            ):
                message = (
                    f"{amount_in(formulas, at, cells.value(at))} is less than {formulas.called(beside[0], at)}, "
                    f"{amount_in(formulas, beside[0], cells.value(beside[0]))}: {verdict}."
                )
                yield Finding(at, "implausible", "warning", message, like=at)
    yield from _out_of_its_column(formulas, sheet, column)
    if "head" in present:
        yield from _off_the_curve(
            formulas,
            [
                Address(sheet, row, column)
                for row, each in known.items()
                if each.quantity == "head" and each.reading.by == "column"
            ][:60],
        )


def _own_words(known: Known) -> set[str]:
    """Such as "at trial", which make it another case."""
    return {each for each in known.reading.meaning.unknown if len(each) > 4}


def _out_of_its_column(formulas: Formulas, sheet: str, column: int) -> Iterator[Finding]:
    """One typed number that is a hundred times its fellows, which are all much alike."""
    cells, known = formulas.cells, formulas.cells.column(sheet, column)
    typed = formulas.subject.book.sheet(sheet).values.data.get(column, {})
    computed = formulas.subject.book.sheet(sheet).patterns.data.get(column, {})
    if len(computed) > len(known) - _FEW_CASES + 2:
        return
    for reading in {
        each.reading for each in set(known.values()) if each.quantity in _MUCH_ALIKE and each.reading.by == "column"
    }:
        alike = {each for each in set(known.values()) if each.reading == reading}
        numbers = sorted(
            (abs(value), row)
            for row, each in known.items()
            if each in alike and row not in computed and type(value := typed.get(row)) is float and value
        )
        for odd, near, far in ((0, 1, -1), (-1, -2, 0)) if len(numbers) > 3 else ():
            if (
                abs(math.log10(numbers[odd][0] / numbers[near][0]))
                > 1.7
                > 2 * abs(math.log10(numbers[near][0] / numbers[far][0]))
            ):
                at, others = Address(sheet, numbers[odd][1], column), sorted((numbers[near][0], numbers[far][0]))
                message = (
                    f"{cells.value(at):g} stands among values from {others[0]:g} to {others[1]:g}. Is it in another "
                    "unit?"
                )
                yield Finding(at, "implausible", "warning", message, like=(at, "odd"))


def _off_the_curve(formulas: Formulas, heads: list[Address]) -> Iterator[Finding]:
    """One typed point far off a head curve that otherwise falls with the flow."""
    cells = formulas.cells
    heads = [
        at
        for place, at in enumerate(heads)
        if at.row == heads[0].row + place and formulas.subject.book.formula(at) is None
    ]
    beside = formulas.around.beside(heads[0], [], {"flow"}) if len(heads) > 3 else []
    if not beside or beside[0].row != heads[0].row:
        return
    flows, values = [cells.value(at._replace(column=beside[0].column)) for at in heads], list(map(cells.value, heads))
    for place in range(1, len(heads) - 1) if flows == sorted(set(flows)) else ():
        rest = values[:place] + values[place + 1 :]
        share = (flows[place] - flows[place - 1]) / (flows[place + 1] - flows[place - 1])
        between = values[place - 1] + share * (values[place + 1] - values[place - 1])
        is_out = values[place] > (1 + _SPIKE) * values[place - 1] or values[place] < (1 - _SPIKE) * values[place + 1]
        if is_out and all(b <= 1.03 * a for a, b in pairwise(rest)):
            at = heads[place]
            message = (
                f"{amount_in(formulas, at, values[place])} lies far off the curve through the other points, which "
                f"passes near {amount_in(formulas, at, between)}. Is it mistyped?"
            )
            yield Finding(at, "implausible", "warning", message, like=at)
            return
