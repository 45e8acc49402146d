"""Whether a term's constants are what its units ask for, allowing for a hidden g, ρ or ρ·g of water."""

import math
from collections.abc import Iterator
from functools import cache
from itertools import combinations, product
from typing import Literal, NamedTuple

from pumpxl.audit.understanding.cells import EFFICIENCIES
from pumpxl.audit.understanding.terms import Constant, Factor, Term, hides_a_unit
from pumpxl.labels.scales import DIMENSIONS, NONE, Powers, Scale, combined, read_scale
from pumpxl.units.constants import FOOT, GRAVITY, WATER_DENSITY

# What a number is most often mistaken for.
_COMMON = (
    "m, mm, cm, km, ft, in; m2, mm2, cm2, ft2, in2; m3, L, gal, ft3, igal, ML; s, min, h; m/s, ft/s, ft/min; "
    "m3/h, m3/s, L/s, L/min, gpm, igpm, ft3/s, m3/d, MGD, m3/min; kg, lb, t; kg/s, kg/h, t/h, lb/h; "
    "kg/m3, lb/ft3, kg/L; Pa, kPa, bar, psi, MPa, mbar, mmHg, psf; W, kW, hp, MW; kWh, MWh, kJ, J; "
    "cSt, m2/s, ft2/s; cP, Pa*s; rpm, rps; m/s2, ft/s2"
)
_ROUND_OF_WATER = (2.31, 0.433, 10.2, 0.0981, 9.81, 32.2, 62.4, 3960, 367, 1714)
_ROUNDED, _COARSE, _EXACT = 0.015, 0.022, 0.006
_MERGED = (1.05, 1.1, 1.15, 1.25, 1.5, 2, 3, 4)  # as the 2 of 120·f / poles is
_MOST_CONSTANTS = 7
_ROUND_THINGS = frozenset({"", "diameter", "radius", "nominal size", "outside diameter", "bell diameter"})
_ROUND_THINGS |= {"impeller diameter"}


class Verdict(NamedTuple):
    """ "allowed" leaves numbers over that may be data. A wrong term is `ratio` times what it should be.

    `taken` is a value with the unit that it seems to be taken in; None stands for the result.
    """

    state: Literal["right", "allowed", "unknown", "factor", "dimension"]
    ratio: float = 1.0
    culprit: Constant | None = None
    taken: tuple[Factor | None, Scale] | None = None
    inverted: bool = False
    proved: bool = False  # every constant is accounted for, and what is left over is itself a conversion


class _Need(NamedTuple):
    """What the constants must multiply to, with the powers of g and of water's density that are hidden in that."""

    number: float
    gravity: float
    density: float


def judge(term: Term, target: Scale, quantity: str = "") -> Verdict:
    """`quantity` is the result's. A typed number with no unit of its own is tried as a constant too."""
    verdict = _judge(term, target, quantity)
    doubtful = [each for each in term.factors if each.typed]
    if doubtful and verdict.state != "right":
        constants = (*term.constants, *(Constant(each.typed, each.power) for each in doubtful))
        other = _judge(Term(1, constants, tuple(each for each in term.factors if not each.typed)), target, quantity)
        if other.state in ("right", "allowed") and not term.bare:
            is_needed = verdict.state != "unknown" or any(not _is_ordinary(each.typed) for each in doubtful)
            return other if is_needed else Verdict("unknown")
        if verdict.state == "unknown" and not term.bare and all(0.3 < each.typed < 2 for each in doubtful):
            # Such as an efficiency in a language that is not known.
            rest = _judge(
                term._replace(factors=tuple(each for each in term.factors if not each.typed)), target, quantity
            )
            return rest._replace(proved=False) if rest.state == "factor" and term.constants else verdict
    return verdict


def _judge(term: Term, target: Scale, quantity: str) -> Verdict:
    scale = term.scale()
    if scale is None or target.foreign or target.size <= 0 or not term.factors or len(term.constants) > _MOST_CONSTANTS:
        return Verdict("unknown")
    needs = list(_needs(term, scale, target))
    if not needs:
        return Verdict("dimension" if _proves_dimension(term, combined(target.powers, scale.powers, -1)) else "unknown")
    shapes = _shapes(term, target, quantity, needs[0])
    wanted = [need.number * shape for need in needs for shape in shapes]
    extra = None
    for used, rest in _splits(term.constants):
        if any(_close(used, number) for number in wanted):
            odd = next((each for each in rest if _is_conversion(each, term, target)), None)
            if odd is None:
                is_exact = any(abs(_product(used) / number - 1) < _ROUNDED for number in wanted)
                is_plain = all(0.5 <= each.value <= 2 for each in rest) and abs(math.log(_product(rest))) < 0.7
                return Verdict("right" if is_exact and is_plain else "allowed")
            extra = extra or Verdict("factor", odd.value**odd.power, odd)
    if _has_own_density(term, needs[0], wanted):
        return Verdict("allowed")
    return extra or _fault(term, target, needs, shapes)


def _needs(term: Term, scale: Scale, target: Scale) -> Iterator[_Need]:
    """A sheet is loose about "per year": the hours of one year may be in h or in h/yr."""
    periods = {each.period for each in (target, *(factor.scale for factor in term.factors)) if each and each.period}
    for period, times in [(1.0, 0), *((period, times) for period in periods for times in (1, -1))]:
        length, mass, time, *others = combined(target.powers, scale.powers, -1)
        gravity = -(time - times) / 2
        fits = length == gravity - 3 * mass and not any(others) and gravity * 4 % 1 == 0 and abs(gravity) <= 1
        if fits and mass in (0, 1, -1, 0.5, -0.5) and (not mass or gravity in (0, mass)):
            number = scale.size * GRAVITY**gravity * WATER_DENSITY**mass * period**times / target.size
            yield _Need(number, gravity, mass)


def _proves_dimension(term: Term, left: Powers) -> bool:
    """Not if a constant may itself be a length or a time, nor in a fit with broken powers."""
    if any(power % 1 for power in left) or any(each.power * 2 % 1 for each in term.factors):
        return False
    has_gravity = any(is_gravity(each.value) for each in term.constants)
    if not has_gravity and any(hides_a_unit(each.known, [term]) for each in term.factors):
        return False
    has_circle = any(each.value == math.pi for each in term.constants)
    shaping = {2.0} if has_gravity or any(each.known.quantity == "gravity" for each in term.factors) else set()
    shaping |= {math.pi, 4.0, 2.0, 12.0, 1000.0, 2000.0, 3600.0} if has_circle else set()
    shaping |= {each.value for each in term.constants if _is_unmistakable(each.value)}
    shaping |= {100.0} if any(each.scale and each.scale.size == 0.01 for each in term.factors) else set()
    if any(each.value not in shaping and not is_gravity(each.value) for each in term.constants):
        return False
    in_time = not any(left[:2]) and not any(left[3:])
    scales = [each.scale for each in term.factors if each.scale]
    return not (in_time and any(each.period or each.powers == DIMENSIONS["time"] for each in scales)) and not left[4]


def _is_unmistakable(number: float) -> bool:
    """It converts a unit, and nobody has a pipe of that length."""
    return any(
        abs(number / each - 1) < 0.002
        for each in (*_ROUND_OF_WATER, 0.4085, 0.746, 7.48, FOOT, 25.4, 3.6e6, 5252, 9550)
    )


def is_gravity(number: float) -> bool:
    return any(abs(number / each - 1) < 0.003 for g in (GRAVITY, GRAVITY / FOOT) for each in (g, 2 * g))


def _shapes(term: Term, target: Scale, quantity: str, need: _Need) -> list[float]:
    """The pure numbers of geometry and mechanics that may be merged into a constant, as π/4 is in 0.4085."""
    length = DIMENSIONS["length"]
    dimensions = [(each.scale.powers, each) for each in term.factors if each.scale]
    rounds = [each for powers, each in dimensions if powers == length and each.known.quantity in _ROUND_THINGS]
    across = sum(each.power for each in rounds)
    is_circle = abs(across) == 2 and len({each.origin for each in rounds}) == 1 and rounds[0].known.quantity
    if is_circle and (
        any(each.value == math.pi for each in term.constants)
        or (quantity == "area" and len(rounds) == len(term.factors))
    ):
        return [(math.pi if rounds[0].known.quantity == "radius" else math.pi / 4) ** (across / 2)]
    shapes = [1.0]
    if across or (target.powers == length and any(each.power % 1 for each in term.factors)):
        circles = (-0.5,) if not across else (2, -2) if abs(across) > 3 else (math.copysign(1, across),)
        shapes += [circle**power for circle in (math.pi / 4, math.pi) for power in circles]
    if turns := sum(each.power for _, each in dimensions if _turns(each.scale)) - _turns(target):
        shapes += [(2 * math.pi) ** turns, *([math.pi**turns] if rounds or target.powers == length else [])]
    moving = (DIMENSIONS["velocity"], DIMENSIONS["flow"], DIMENSIONS["speed"])
    if sum(each.power for powers, each in dimensions if powers in moving) == 2:
        shapes += [shape / 2 for shape in shapes]
    pressure = sum(each.power for powers, each in dimensions if powers == DIMENSIONS["pressure"])
    if root := need.gravity if need.gravity % 1 else pressure if pressure % 1 else 0:  # √(2·g·h), and √(2·p/ρ)
        shapes += [shape * 2**root for shape in shapes]
    return shapes


def _turns(scale: Scale | None) -> bool:
    """Unlike starts per hour."""
    return scale is not None and scale.unit is not None and scale.unit.dimension in ("speed", "frequency")


def _splits(constants: tuple[Constant, ...]) -> Iterator[tuple[tuple[Constant, ...], tuple[Constant, ...]]]:
    """Those that do the converting and the rest, with the fewest left over first."""
    places = range(len(constants))
    for count in range(len(constants) + 1):
        for left in combinations(places, count):
            yield tuple(constants[at] for at in places if at not in left), tuple(constants[at] for at in left)


def _product(constants: tuple[Constant, ...]) -> float:
    return math.prod(each.value**each.power for each in constants)


def _is_round(number: float) -> bool:
    return float(f"{number:.2g}") == number


def _is_ordinary(number: float) -> bool:
    return 0.08 < number < 12 and (_is_round(number) or number == math.pi or 1 < number < 1.3)


def _close(constants: tuple[Constant, ...], number: float) -> bool:
    """10 m to the bar is 2% out, and is no mistake."""
    is_coarse = all(_is_round(each.value) for each in constants)
    return abs(_product(constants) / number - 1) < (_COARSE if is_coarse else _ROUNDED)


@cache
def _common() -> dict[Powers, list[Scale]]:
    groups = [
        [scale for word in group.split(",") if (scale := read_scale(word.strip()))] for group in _COMMON.split(";")
    ]
    return {group[0].powers: group for group in groups}


def _other_units(term: Term, target: Scale) -> Iterator[tuple[Factor | None, Scale, float]]:
    """Each value and the result in each other usual unit, and by what ratio the term is then out."""
    for factor, scale, power in [*((each, each.scale, each.power) for each in term.factors), (None, target, -1.0)]:
        if scale is None:
            continue
        others = _common().get(scale.powers, [])
        if scale.powers == NONE and (scale.size == 0.01 or (factor and factor.known.quantity in EFFICIENCIES)):
            others = [Scale("a fraction"), Scale("a percentage", NONE, 0.01)]
        yield from ((factor, other, (other.size / scale.size) ** power) for other in others)


def _is_conversion(constant: Constant, term: Term, target: Scale) -> bool:
    """Whether a number that the units do not ask for is one that converts such units, and so no margin or count."""
    if 0.08 < constant.value < 12 and (_is_round(constant.value) or 1.02 < constant.value < 1.3):
        return False
    ratios = [ratio for _, _, ratio in _other_units(term, target)] + [1000] * (not target.powers[4])
    if any(scale and scale.powers[1] for scale in (target, *(each.scale for each in term.factors))) or (
        target.powers == DIMENSIONS["length"]
    ):
        ratios += _ROUND_OF_WATER
    numbers = {constant.value, constant.value ** abs(constant.power)}
    near = (number * ratio**way for number in numbers for ratio in ratios for way in (1, -1) if abs(ratio - 1) > 0.05)
    return any(abs(each - 1) < _EXACT / 2 for each in near)


def _has_own_density(term: Term, need: _Need, wanted: list[float]) -> bool:
    """A density may be typed into the formula in place of water's."""
    if not need.density or any(each.known.quantity in ("sg", "density") for each in term.factors):
        return False
    for typed in (each for each in term.constants if each.power == need.density):
        density = typed.value if typed.value > 300 else typed.value * 16.018
        factor = (density / WATER_DENSITY) ** need.density
        splits = _splits(term.constants) if 450 < density < 9000 and typed.value not in (1000, 3600) else ()
        if any(typed in used and _close(used, number * factor) for used, _ in splits for number in wanted):
            return True
    return False


def _accounts(
    term: Term, target: Scale, used: tuple[Constant, ...], wanted: list[float], whole: bool
) -> Iterator[Verdict]:
    """A factor the wrong way up, the other system's g, or a value taken in another unit: likeliest, one beside it."""
    ratios = [_product(used) / number for number in wanted]
    for ratio, each in product(ratios, used):
        if abs(ratio / each.value ** (2 * each.power) - 1) < _ROUNDED:
            yield Verdict("factor", ratio, each, inverted=True, proved=whole)
        elif is_gravity(each.value) and abs(abs(math.log(ratio) / each.power) + math.log(FOOT)) < _ROUNDED:
            yield Verdict("factor", ratio, each, proved=whole)
    sizes = [(each.powers, each.size) for each in (target, *(factor.scale for factor in term.factors)) if each]
    others = sorted(_other_units(term, target), key=lambda each: -sizes.count((each[1].powers, each[1].size)))
    for tolerance, (factor, other, out), ratio in product((_EXACT, _COARSE), others, ratios):
        if abs(ratio / out - 1) < tolerance and abs(out - 1) > 0.05:
            yield Verdict("factor", ratio, None, (factor, other), proved=whole and tolerance == _EXACT)
    for ratio, each in product(ratios, used if whole else ()):
        slip = abs(math.log10(ratio) / each.power)
        if (round(slip) and abs(slip - round(slip)) < 0.002) or abs(slip - math.log10(60)) < 0.002:
            yield Verdict("factor", ratio, each if len(used) == 1 or each.address else None)


def _fault(term: Term, target: Scale, needs: list[_Need], shapes: list[float]) -> Verdict:
    """The likeliest account of constants that do not fit. With none, they may be data merged with a conversion."""
    wanted = [need.number * shape for need in needs for shape in shapes]
    if (
        any(
            abs((_product(term.constants) / number) ** way / merged - 1) < 0.002
            for number in wanted
            for merged in _MERGED
            for way in (1, -1)
        )
        and term.constants
    ):
        ratio = _product(term.constants) / wanted[0]
        is_radius = shapes[0] != 1 and round(ratio ** (1 if shapes[0] in (math.pi, math.pi / 4) else -1), 2) in (
            2,
            4,
            0.25,
        )
        return Verdict("factor", ratio) if is_radius else Verdict("unknown")
    splits = [(used, rest) for used, rest in _splits(term.constants) if all(_is_ordinary(each.value) for each in rest)]
    if found := next(
        (verdict for used, rest in splits for verdict in _accounts(term, target, used, wanted, not rest)), None
    ):
        return found
    scales = [target, *(each.scale for each in term.factors if each.scale)]
    is_gradient = needs[0].density and any(each.known.quantity == "length" for each in term.factors)
    is_yearly = target.period or any(each.period and each.powers != DIMENSIONS["flow"] for each in scales)
    is_open = is_gradient or needs[0].gravity % 1 or is_yearly
    number = min(wanted, key=lambda each: abs(math.log(_product(term.constants) / each)))
    ratio = _product(term.constants) / number
    telling = [each for each in term.constants if not _is_ordinary(each.value)]
    if needs[0].gravity % 0.5:
        return Verdict("unknown")  # a specific speed, which is quoted without its g
    if not term.constants or shapes[0] != 1:
        return Verdict("factor", ratio)
    if named := next((each for each in telling if each.address), None):
        return Verdict("factor", ratio, named)
    if is_open:
        return Verdict("unknown")
    if not telling:
        is_far = abs(math.log(number)) > 2 and abs(math.log(ratio)) > 2
        return Verdict("factor", ratio) if is_far else Verdict("unknown")
    if (
        len(shapes) == 1
        or 0.75 < ratio < 1.33
        or all(_is_unmistakable(each.value) or _is_conversion(each, term, target) for each in telling)
    ):
        return Verdict(
            "factor", ratio, max(telling, key=lambda each: len(f"{each.value:e}".partition("e")[0].rstrip("0")))
        )
    return Verdict("unknown")
