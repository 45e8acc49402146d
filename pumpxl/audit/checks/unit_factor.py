"""`unit-factor`: constants that do not convert the units of a formula's values to the unit of its result."""

import math

from pumpxl.audit.audited_book import Site
from pumpxl.audit.findings import Finding
from pumpxl.audit.understanding.amounts import against, how_far, sentences, spoken
from pumpxl.audit.understanding.constants import Verdict
from pumpxl.audit.understanding.demands import Unmet
from pumpxl.audit.understanding.formulas import Formulas
from pumpxl.audit.understanding.terms import Constant, Factor, Term
from pumpxl.audit.wording import seen_from, shown
from pumpxl.labels.scales import NONE
from pumpxl.units.wording import figure
from pumpxl.workbook import Address, Binary, Literal, Node, shift, splice, walk


def unit_factor(formulas: Formulas, at: Address, unmet: Unmet) -> Finding:
    """An error only if every unit is stated, and what is left over is itself a conversion of them."""
    (term, verdict), demand = unmet.wrong[0], unmet.demand
    what = "the result" if len(unmet.wrong) == len(demand.terms) and demand.result else "that part"
    given = [
        f"{_called(formulas, at, each)} is in {spoken(each.label)}"
        for each in term.factors
        if each.scale and each.scale.label
    ]
    given = list(dict.fromkeys(given))
    state = f"{demand.asks}{', and ' if given else ''}{', '.join(given[:4])}, so {what} is {how_far(verdict.ratio)}."
    message = sentences(state, _why(formulas, at, verdict), mended(formulas, at, unmet))
    are_stated = all(each.known.stated or each.by or not (each.scale and each.scale.label) for each in term.factors)
    is_proved = are_stated and bool(demand.result and demand.result.stated) and verdict.proved
    if verdict.taken and (factor := verdict.taken[0]) and factor.scale and factor.scale.powers == NONE:
        is_proved = False  # whether it is a percentage is told from its size
    like = (formulas.subject.lines.key(at), round(math.log(verdict.ratio), 2))
    return Finding(at, "unit-factor", "error" if is_proved else "warning", message, like=like)


def _called(formulas: Formulas, at: Address, factor: Factor) -> str:
    return f"the result of {factor.by}" if factor.by else seen_from(factor.origin or at, at.sheet)


def _why(formulas: Formulas, at: Address, verdict: Verdict) -> str:
    culprit = verdict.culprit
    if culprit:
        number = shown(culprit.value) + (f" in {seen_from(culprit.address, at.sheet)}" if culprit.address else "")
        right = culprit.value / verdict.ratio ** (1 / culprit.power)
        if verdict.inverted:
            return f"The {number} is the wrong way up."
        return (
            f"The units ask for no {number}."
            if abs(right - 1) < 0.01
            else f"The {number} should be {figure(right, 4)}."
        )
    if verdict.taken is None:
        return ""
    factor, other = verdict.taken
    if factor is None:
        return f"It comes out {'as' if ' ' in other.label else 'in'} {spoken(other.label)}."
    return f"Is {_called(formulas, at, factor)} taken as {spoken(other.label)}?"


def mended(formulas: Formulas, at: Address, unmet: Unmet) -> str:
    """Sentences with the formula as it would be and what that gives; empty if no small change mends it."""
    formula = formulas.subject.book.formula(at)
    if formula is None or any(verdict.state != "factor" for _, verdict in unmet.wrong):
        return ""
    text, changes = formula.pattern.text, dict[Node, str]()
    wrong = [term for term, _ in unmet.wrong]
    spoken_for = {node for term in unmet.demand.terms if term not in wrong for node in term.nodes}
    for term, verdict in unmet.wrong:
        if not any(node in changes for node in term.nodes):
            part = _to_change(term, verdict, spoken_for)
            if part is None or part.node is None:
                return ""
            changes |= _changed(
                formula.pattern.tree, text, part.node, verdict.ratio ** (-1 / part.power), verdict.inverted
            )
            changes.setdefault(part.node, text[part.node.start : part.node.end])
    has_mass = {bool(scale.powers[1]) for term in wrong for scale in (term.scale(), unmet.demand.scale) if scale}
    has_gravity = any(each.known.quantity == "sg" for term in wrong for each in term.factors)
    water = "for water " if len(has_mass) > 1 and not has_gravity else ""
    new = shift(splice(text, changes), *Site.of(formula).offset)
    value = formulas.subject.done.evaluate(new, at, array=False)
    size = (
        against(formulas, at, value)
        if isinstance(value, float) and isinstance(formulas.subject.done.value(at), float)
        else ""
    )
    return sentences(
        size.rpartition(", ")[0] + "." if ", " in size else size, f"If the labels are right, {water}it would be ={new}"
    )


def _to_change(term: Term, verdict: Verdict, spoken_for: set[Node | None]) -> Constant | Factor | None:
    """The constant at fault, or the value that is misread, or else any part that no right term shares."""
    blamed = verdict.culprit or (verdict.taken[0] if verdict.taken else None)
    tens = [
        each for each in term.constants if math.log10(each.value) % 1 == 0 == round(math.log10(verdict.ratio), 1) % 1
    ]
    odd = [each for each in term.constants if each.value > 12 or f"{each.value:.2g}" != f"{each.value:g}"]
    odd = [each for each in odd if each.value != math.pi and len(odd) == 1 and not 9.7 < each.value < 9.9]
    circle = [each for each in term.constants if each.value == math.pi and not blamed]
    is_percent = isinstance(blamed, Factor) and blamed.scale is not None and blamed.scale.powers == NONE
    parts = [verdict.culprit, *tens, *([] if is_percent else odd), blamed, *circle, *term.factors]
    return next((each for each in parts if each and each.node and each.node not in spoken_for), None)


def _changed(tree: Node, text: str, node: Node, times: float, inverted: bool) -> dict[Node, str]:
    written = text[node.start : node.end]
    parent = next((each for each in walk(tree) if node in each.children), None)
    number = node.value * times if isinstance(node, Literal) and isinstance(node.value, float) else None
    if isinstance(parent, Binary) and parent.right is node and parent.operator in "*/":
        before = text[parent.left.start : parent.left.end]
        if inverted or (number and abs(number - 1) < 0.01):
            return {parent: f"{before}{'/' if parent.operator == '*' else '*'}{written}" if inverted else before}
    if number:
        return {node: _figures(number)}
    is_divided = times < 1 and len(_figures(1 / times)) <= len(_figures(times))
    scaled = f"{written}/{_figures(1 / times)}" if is_divided else f"{written}*{_figures(times)}"
    is_bound = isinstance(parent, Binary) and (
        parent.operator == "^" or (parent.operator == "/" and parent.right is node)
    )
    return {node: f"({scaled})" if is_bound else scaled}


def _figures(number: float) -> str:
    """A round number where rounding elsewhere in the formula explains the rest."""
    short = float(f"{number:.2g}")
    return figure(short if abs(short / number - 1) < 0.002 else number, 4).upper()
