"""The units that a formula's parts must come out in, and whether they do."""

from typing import NamedTuple

from pumpxl.audit.call_units import agree, expected_unit, is_indifferent, unit_words
from pumpxl.audit.understanding.cells import Known
from pumpxl.audit.understanding.constants import Verdict, judge
from pumpxl.audit.understanding.expressions import Expr, Lowering
from pumpxl.audit.understanding.formulas import Formulas
from pumpxl.audit.understanding.terms import Demand, Term, Terms, hides_a_unit
from pumpxl.audit.wording import seen_from
from pumpxl.labels.scales import DIMENSIONS, NONE, Scale
from pumpxl.workbook import Address

# A label of another kind altogether is more often a misreading of the layout, except among these.
_OFTEN_CONFUSED = frozenset({"flow", "mass flow", "length", "pressure", "power", "viscosity", "dynamic viscosity"})


class Unmet(NamedTuple):
    """The terms that are wrong in one demand."""

    demand: Demand
    wrong: list[tuple[Term, Verdict]]


class UnitsRead(NamedTuple):
    """`confirmed` only if the cell's own unit is stated or implied, and every part comes out right."""

    terms: Terms
    demands: list[Demand]
    unmet: list[Unmet]
    confirmed: bool


def read_units(formulas: Formulas, lowering: Lowering, expr: Expr) -> UnitsRead:
    at = lowering.site.at
    expansion, known = formulas.expansion(at), formulas.cells[at]
    terms = expansion.of(expr)
    demands = []
    for use in formulas.subject.uses.get(at, ()):
        for place, parameter in enumerate(use.function.parameters[: len(use.call.arguments)] if use.counts else ()):
            unit, argument = expected_unit(use, place), lowering.argument(use, place)
            if unit and unit.dimension != "ratio" and not is_indifferent(use) and argument.op not in ("?", "number"):
                asks = f"{use.call.name} reads {parameter.name} as {unit_words(unit)}"
                demands.append(Demand(expansion.of(argument), Scale.of(unit), asks, use=use))
    is_number = isinstance(formulas.subject.done.value(at), float) and formulas.subject.done.area(at).is_cell
    # A unit that is only implied, by a lone letter or against a function's own word, asks nothing.
    is_guess = (
        not known.stated and (len(known.reading.words) < 2 or expr.op == "call") and known.quantity != "friction factor"
    )
    if expr.op == "convert" and (stated := formulas.subject.labels.stated(at)):
        is_guess |= stated.address.area in formulas.subject.book.precedents(at)  # the unit that it converts from
    if known.scale and is_number and not (is_guess or hides_a_unit(known, terms)):
        demands.append(Demand(terms, known.scale, _label_says(formulas, at, known), known))
    elif expr.op == "sum" and terms:
        expansion.bracket(terms)
    demands += expansion.demands
    verdicts = [[(term, _verdict(term, demand)) for term in demand.terms] for demand in demands]
    unmet = [
        Unmet(demand, wrong)
        for demand, found in zip(demands, verdicts, strict=True)
        if (wrong := [each for each in found if each[1].state in ("factor", "dimension")])
    ]
    is_right = all(verdict.state == "right" for found in verdicts for _, verdict in found)
    return UnitsRead(
        terms, demands, unmet, any(each.result for each in demands) and bool(terms) and is_right and expansion.is_whole
    )


def _label_says(formulas: Formulas, at: Address, known: Known) -> str:
    stated = formulas.subject.labels.stated(at)
    if stated is None or known.scale is None or not known.scale.label:
        return f"{(known.quantity or 'It').capitalize()} is a pure number"
    return f"The label in {seen_from(stated.address, at.sheet)} says {known.scale.label}"


def _verdict(term: Term, demand: Demand) -> Verdict:
    factor, target = term.only_factor, demand.scale
    if term.bare:
        return Verdict("right" if term.atmospheres or _is_scale_shift(term, target) else "unknown")
    if not term.factors and target.powers == NONE and len(demand.terms) > 1:
        return Verdict("right" if term.scale() == target or not demand.result else "allowed")
    given, wanted = factor.scale.unit if factor and factor.scale else None, target.unit
    is_allowance = factor is not None and factor.known.quantity == "margin" and not factor.known.stated
    if is_allowance and target.powers != NONE:
        return Verdict("unknown")  # "Safety factor 10%" may label the feet that it comes to
    if demand.use and factor and not (factor.by or factor.known.stated):
        return verdict if (verdict := judge(term, target)).state == "right" else Verdict("unknown")
    if factor and factor.scale and given and wanted:
        if factor.scale.foreign or target.foreign or _is_a_temperature(demand):
            if demand.use is None and given.dimension != wanted.dimension:
                return Verdict("unknown")
            is_right = agree(given, wanted) or (given.same_size(wanted) and bool(given.datum))
            return Verdict("right" if is_right else "dimension")
        is_odd = given.dimension != wanted.dimension and not {given.dimension, wanted.dimension} <= _OFTEN_CONFUSED
        if demand.use and is_odd and not factor.by:
            return verdict if (verdict := judge(term, target)).state == "right" else Verdict("unknown")
    return judge(term, target, demand.result.quantity if demand.result else "")


def _is_a_temperature(demand: Demand) -> bool:
    """And not a difference, which is the same in °C and in K."""
    is_one = sum(not term.bare for term in demand.terms) == 1 and not any(
        _is_scale_shift(t, demand.scale) for t in demand.terms
    )
    named = demand.use is not None or (demand.result is not None and demand.result.quantity == "temperature")
    return is_one and named and demand.scale.unit is not None and demand.scale.unit.dimension == "temperature"


def _is_scale_shift(term: Term, target: Scale) -> bool:
    shifts = (round(each.value) in (32, 273, 460) for each in term.constants)
    return term.bare and target.powers == DIMENSIONS["temperature"] and any(shifts)
