"""A formula multiplied out into terms, each some constants times some values with units."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from pumpxl.audit.call_units import agree, is_indifferent, is_scaling, passed_through, result_unit, states_units
from pumpxl.audit.pump_calls import Use
from pumpxl.audit.understanding.cells import Cells, Known
from pumpxl.audit.understanding.expressions import Expr
from pumpxl.labels.quantities import meaning_of
from pumpxl.labels.scales import DIMENSIONS, NONE, PLAIN, Scale, combined, read_scale
from pumpxl.workbook import Address, Node

_MOST_TERMS = 64
_MOST_CARRIED = 6
_DIFFERENCES = frozenset({"friction head", "static head", "level", "suction lift", "differential pressure"})
_DIFFERENCES |= {"velocity head", "velocity"}
_BAROMETER = (50e3, 110e3)
# CONVERT has spellings of its own.
_CONVERT_UNITS = {"mn": "min", "sec": "s", "HP": "hp", "h": "hp", "p": "Pa", "at": "atm", "uk_gal": "igal", "PS": "PS"}
_CONVERT_UNITS |= {"C": "°C", "cel": "°C", "F": "°F", "fah": "°F", "kel": "K", "kp": "kPa", "barrel": "bbl"}


class Constant(NamedTuple):
    value: float
    power: float = 1.0
    node: Node | None = None
    address: Address | None = None


class Factor(NamedTuple):
    """`scale` is None where the unit is not known. `by` is the function that gave it; else a label at `origin` did."""

    scale: Scale | None
    power: float = 1.0
    origin: Address | None = None
    by: str = ""
    known: Known = Known()
    node: Node | None = None
    typed: float = 0.0  # its number, if it might be a conversion factor

    @property
    def label(self) -> str:
        return self.scale.label if self.scale else ""


class Term(NamedTuple):
    """A `bare` term is a number added to values with units. `atmospheres` is 1 in an absolute pressure, 0 in others."""

    sign: int = 1
    constants: tuple[Constant, ...] = ()
    factors: tuple[Factor, ...] = ()
    bare: bool = False
    atmospheres: int | None = None

    @property
    def only_factor(self) -> Factor | None:
        """If the term is one value as it stands."""
        is_plain = len(self.factors) == 1 and not self.constants and not self.bare and self.factors[0].power == 1
        return self.factors[0] if is_plain else None

    @property
    def nodes(self) -> list[Node | None]:
        return [each.node for each in self.constants] + [each.node for each in self.factors]

    def times(self, other: "Term") -> "Term":
        counts = [each.atmospheres for each in (self, other) if each.atmospheres is not None]
        return Term(
            self.sign * other.sign,
            self.constants + other.constants,
            self.factors + other.factors,
            self.bare or other.bare,
            counts[0] if len(counts) == 1 or (counts and not any(counts)) else None,
        )

    def raised(self, power: float) -> "Term":
        constants = tuple(each._replace(power=each.power * power) for each in self.constants)
        factors = tuple(each._replace(power=each.power * power) for each in self.factors)
        return Term(
            self.sign if power % 2 == 1 else 1, constants, factors, self.bare, 0 if self.atmospheres == 0 else None
        )

    def scale(self) -> Scale | None:
        """The unit of its values' product, constants aside."""
        powers, size = NONE, 1.0
        for each in self.factors:
            if each.scale is None or each.scale.foreign or each.scale.size <= 0:
                return None
            powers, size = combined(powers, each.scale.powers, each.power), size * each.scale.size**each.power
        return (
            None
            if self.bare
            else Scale(self.factors[0].scale.label if self.only_factor and self.factors[0].scale else "", powers, size)
        )


Terms = tuple[Term, ...]
UNKNOWN: Terms = (Term(factors=(Factor(None),)),)


class Demand(NamedTuple):
    """Terms that must come out in a unit, and the words for who asks: "CONVERT reads it as psi".

    `result` is set where it is the cell's own label that asks, and `use` where it is an argument of that call.
    """

    terms: Terms
    scale: Scale
    asks: str
    result: Known | None = None
    use: Use | None = None


class Expansion:
    """`carried` has the terms that a formula's cell passes on. What brackets and functions ask gathers in `demands`."""

    def __init__(self, cells: Cells, carried: dict[Address, Terms], at: Address) -> None:
        self.cells, self.carried, self.at = cells, carried, at
        self.demands: list[Demand] = []
        self.is_whole = True
        """False once something is passed over that might hide a mistake."""

    def of(self, expr: Expr) -> Terms:
        op, operands = expr.op, expr.operands
        if op == "number":
            kept = (Constant(abs(expr.value), 1.0, expr.node),) if abs(expr.value) != 1 else ()
            return (Term(-1 if expr.value < 0 else 1, kept),) if expr.value else ()
        if op == "cell" and expr.address:
            return self._cell(expr.address, expr.node)
        if op == "minus":
            return tuple(each._replace(sign=-each.sign) for each in self.of(operands[0]))
        if op in ("sum", "among"):
            return self._sum([self.of(each) for each in operands], op == "sum")
        if op in ("*", "/"):
            left, right = self.of(operands[0]), self.of(operands[1])
            right = right if op == "*" else (self.bracket(right).raised(-1),)
            return tuple(a.times(b) for a in left for b in right) if len(left) * len(right) <= _MOST_TERMS else UNKNOWN
        if op == "^":
            return self._power(*operands)
        if op == "like":
            terms = self.of(operands[0])
            return UNKNOWN if expr.name == "some" and len({each.scale() for each in terms}) > 1 else terms
        if op == "function":
            return self._function(expr)
        if op == "convert" and (units := convert_units(expr)):
            terms = self.of(operands[0])
            if any((scale := term.scale()) and scale.powers != units[0].powers for term in terms):
                # Gallons to litres, done to a flow, is only a number.
                factor = Term(constants=(Constant(units[0].size / units[1].size),))
                return tuple(term.times(factor) for term in terms)
            self.demands.append(Demand(terms, units[0], f"CONVERT reads its value as {units[0].label}"))
            return (Term(factors=(Factor(units[1], 1.0, self.at, "CONVERT", node=expr.node),)),)
        return self._result(expr.use, expr) if expr.use else UNKNOWN

    def _cell(self, address: Address, node: Node | None) -> Terms:
        known, value = self.cells[address], self.cells.subject.done.value(address)
        if not isinstance(value, float):
            return UNKNOWN if value is not None else ()
        if known.constant:
            return (Term(constants=(Constant(abs(value), 1.0, node, address),)),) if value else ()
        if (terms := self.carried.get(address)) is not None:
            return tuple(each._replace(factors=_written_at(each.factors, node)) for each in terms)
        is_typed = not known.quantity and self.cells.subject.book.formula(address) is None
        typed = abs(value) if is_typed and (known.scale is None or known.scale.powers == NONE) else 0.0
        return (labelled(known, address, node, typed),)

    def _sum(self, parts: list[Terms], adds: bool) -> Terms:
        """Of alternatives, the first alone counts towards the datum."""
        terms = [
            term if adds or not place else term._replace(atmospheres=0)
            for place, part in enumerate(parts)
            for term in part
        ]
        scales = [term.scale() for term in terms if term.factors]
        if len(parts) > 1 and any(scale is None or scale.powers != NONE for scale in scales):
            are_pressures = all(each and each.powers == DIMENSIONS["pressure"] for each in scales)
            size = (
                scales[0].size
                if scales[0] and are_pressures and not any(t.factors and t.constants for t in terms)
                else 0.0
            )
            terms = [term if term.factors or term.bare else _bare(term, size) for term in terms]
        return _merged(terms) if len(terms) > _MOST_CARRIED else tuple(terms)

    def bracket(self, terms: Terms) -> Term:
        """A sum as one factor has the unit of its plainest term, and the others must match that."""
        if len(terms) == 1:
            return terms[0]
        known = [term for term in terms if term.scale() and not (term.factors and term.constants)]
        if not known:
            self.is_whole = False
            alike = {(term.scale(), *(each[:2] for each in term.constants)) for term in terms}
            return terms[0] if len(alike) == 1 else UNKNOWN[0]
        plainest = min(known, key=lambda term: len(term.factors))
        scale = plainest.scale()
        assert scale is not None
        size = scale.size / next((each.value**each.power for each in plainest.constants), 1.0)
        others = tuple(term for term in terms if term is not plainest)
        beside = (
            f"a value in {scale.label}"
            if scale.label
            else "a value in other units"
            if scale.powers != NONE
            else "a pure number"
        )
        self.demands.append(Demand(others, replace(scale, size=size), f"It adds to {beside}"))
        return plainest._replace(sign=1, atmospheres=None)

    def _power(self, base: Expr, exponent: Expr) -> Terms:
        term, power = self.bracket(self.of(base)), self._number(exponent)
        if power is None or abs(power) > 20 or (base.op == "number" and exponent.cells()):
            scale = term.scale() if term.factors or not term.constants else None
            self.is_whole = False
            return (Term(),) if scale and scale.powers == NONE and scale.size == 1 else UNKNOWN
        if base.op == "number" and base.value > 0:
            return (Term(constants=(Constant(base.value**power),)),)
        return (term.raised(power),)

    def _number(self, expr: Expr) -> float | None:
        if expr.op in ("number", "cell"):
            return self.cells.value(expr.address) if expr.address else expr.value
        numbers = [self._number(each) for each in expr.operands]
        if expr.op == "minus" and numbers[0] is not None:
            return -numbers[0]
        return numbers[0] / numbers[1] if expr.op == "/" and numbers[0] and numbers[1] else None

    def _function(self, expr: Expr) -> Terms:
        """A logarithm is of a pure number, except in a fit, which is in units of its own."""
        self.is_whole = False
        terms = self.of(expr.operands[0]) if expr.operands else UNKNOWN
        if all((scale := each.scale()) and scale.powers == NONE for each in terms):
            self.demands.append(Demand(terms, PLAIN, f"{expr.name} takes a pure number"))
            return (Term(factors=(Factor(PLAIN),)),)
        return UNKNOWN

    def _result(self, use: Use, expr: Expr) -> Terms:
        count, column = len(use.measures.results), expr.column
        columns = [0] if count == 1 else range(count) if column is None else [column] * (column < count)
        return tuple(term for place in columns for term in self._one_result(use, expr, place)) or UNKNOWN

    def _one_result(self, use: Use, expr: Expr, column: int) -> Terms:
        unit, measure = result_unit(use, column), use.measures.results[column]
        named = meaning_of(use.function.results[min(column, len(use.function.results) - 1)].label).quantity
        is_pure = measure is not None and named != "cost" and "COST" not in use.call.name
        scale = Scale.of(unit) if unit else PLAIN if is_pure else None
        factor = Factor(scale, 1.0, self.at, use.call.name if unit else "", Known(named), expr.node)
        declared = (Term(factors=(factor,), atmospheres={"absolute": 1, "gauge": 0}.get(unit.datum) if unit else None),)
        if not is_indifferent(use):
            return declared
        data = [each for place in passed_through(use, column) for each in self.units_of(expr.operands[place])]
        # With no word from the data, the units argument or its default holds. A value that is only scaled has none.
        is_known = data or states_units(use) or not is_scaling(use)
        is_declared = (
            unit and is_known and all(each.scale and each.scale.unit and agree(each.scale.unit, unit) for each in data)
        )
        passed = [each for each in data if each.by] or ([] if is_declared else data)
        if passed:
            return tuple(Term(factors=(each._replace(node=expr.node, known=Known()),)) for each in passed)
        return declared if is_declared else UNKNOWN

    def units_of(self, expr: Expr) -> list[Factor]:
        """The values that it adds or passes on as they stand, one for each unit."""
        found = (term.only_factor for term in self.of(expr))
        return list({(each.scale, bool(each.by)): each for each in found if each and each.scale}.values())


def convert_units(expr: Expr) -> tuple[Scale, Scale] | None:
    old, new = (read_scale(_CONVERT_UNITS.get(each, each)) for each in expr.units)
    return (old, new) if old and new else None


def labelled(known: Known, address: Address, node: Node | None = None, typed: float = 0.0) -> Term:
    atmospheres = {"absolute": 1, "gauge": 0}.get(known.datum)
    atmospheres = 0 if known.quantity in _DIFFERENCES else atmospheres
    return Term(factors=(Factor(known.scale, 1.0, address, "", known, node, typed),), atmospheres=atmospheres)


def hides_a_unit(known: Known, terms: Iterable[Term]) -> bool:
    """A coefficient with no unit written may well have one, as the k of H = Hs + k·Q² does."""
    if known.stated or not known.scale or known.scale.powers != NONE:
        return False
    has_flow = any(each.known.quantity in ("flow", "mass flow") for term in terms for each in term.factors)
    return has_flow if known.quantity == "k" else not known.quantity and "coefficient" in known.marks


def atmospheres_in(terms: Iterable[Term]) -> int | None:
    """1 for an absolute pressure, 0 for a gauge pressure or a difference; None if some term does not say."""
    counts = [None if term.atmospheres is None else term.sign * term.atmospheres for term in terms]
    return None if None in counts or not counts else sum(each or 0 for each in counts)


def to_carry(terms: Terms) -> Terms:
    """Short enough to pass from cell to cell down a long chain."""
    merged = _merged(terms)
    if len(merged) > _MOST_CARRIED or any(len(term.factors) + len(term.constants) > 12 for term in merged):
        return UNKNOWN
    return tuple(term._replace(constants=tuple(each._replace(node=None) for each in term.constants)) for term in merged)


def _merged(terms: Iterable[Term]) -> Terms:
    """One for each that differ in their units, with the atmospheres of them all."""
    alike: dict[object, list[Term]] = {}
    for term in terms:
        units = tuple((each.scale, each.power, bool(each.by), each.typed and each.scale) for each in term.factors)
        alike.setdefault(term.bare or (units, tuple(each[:2] for each in term.constants)), []).append(term)
    return tuple(group[0]._replace(sign=1, atmospheres=atmospheres_in(group)) for group in alike.values())


def _bare(term: Term, size: float) -> Term:
    """Added to a pressure, 14.7 or 101.3 is the atmosphere."""
    number = 1.0
    for each in term.constants:
        number *= each.value**each.power
    atmospheres = int(_BAROMETER[0] <= number * size <= _BAROMETER[1]) if size else None
    return term._replace(bare=True, atmospheres=atmospheres)


def _written_at(factors: tuple[Factor, ...], node: Node | None) -> tuple[Factor, ...]:
    return tuple(each._replace(node=node if len(factors) == 1 and each.power == 1 else None) for each in factors)
