"""Running the passes of labels, units, equations and plausibility over a workbook, and what they conclude."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from pumpxl.audit.audited_book import Subject
from pumpxl.audit.checks.equation import added_twice, faulty_equation, margin_lowers, misplaced_factors
from pumpxl.audit.checks.hand_formulas import confirmed_note, pump_constants
from pumpxl.audit.checks.implausible import implausible_values
from pumpxl.audit.checks.unit_mismatch import other_datum, unmet_units
from pumpxl.audit.checks.unused_value import default_taken, passed_by, step_unread
from pumpxl.audit.checks.wrong_argument import (
    empty_factor,
    misplaced_cell,
    other_case,
    other_line,
    step_bypassed,
    wrong_arguments,
)
from pumpxl.audit.findings import Finding
from pumpxl.audit.understanding.comparison import Comparison, compare
from pumpxl.audit.understanding.copies import Copies
from pumpxl.audit.understanding.demands import UnitsRead, read_units
from pumpxl.audit.understanding.expressions import Expr, Lowering
from pumpxl.audit.understanding.fits import Fit, fits
from pumpxl.audit.understanding.formulas import Formulas
from pumpxl.audit.understanding.roles import is_open
from pumpxl.audit.understanding.terms import Terms
from pumpxl.audit.wording import seen_from
from pumpxl.workbook import Address

Confirmed = Literal["equation", "units"]
_READ_IN_FULL = 12
_READ_IF_BRANCHED = 200


@dataclass
class Understanding:
    """`confirmed` has the formulas whose equation, or only whose units, were confirmed; by the cell that holds each."""

    formulas: Formulas
    findings: list[Finding] = field(default_factory=list)
    confirmed: dict[Address, Confirmed] = field(default_factory=dict)


class _Outcome(NamedTuple):
    findings: list[Finding]
    confirmed: Confirmed | None = None
    carried: Terms | None = None
    branched: bool = False
    fit: Fit | None = None


def understand(subject: Subject) -> Understanding:
    """Formulas are read in the order of calculation. Of many that are alike in every label, the first speak for all."""
    formulas = Formulas(subject)
    found, copies = Understanding(formulas), Copies(formulas)
    if (
        subject.template
        and not subject.exported
        and all(subject.is_released(each[0].address) for each in subject.like_formulas)
    ):
        return found
    read: dict[Hashable, list[_Outcome]] = {}
    settled: dict[Hashable, _Outcome] = {}
    for at in subject.done.order():
        likeness = None if subject.is_added_by_export(at) else copies.likeness(at)
        if likeness is None:
            continue
        outcome = settled.get(likeness)
        if outcome is None:
            earlier = read.setdefault(likeness, [])
            earlier.append(outcome := _read(formulas, at))
            if len(earlier) >= (_READ_IF_BRANCHED if outcome.branched else _READ_IN_FULL):
                settled[likeness] = _for_the_rest(earlier)
            found.findings += (
                each for each in outcome.findings if each.address == at or each.address not in formulas.doubted
            )
            formulas.doubted.update(each.address for each in outcome.findings)
        elif outcome.findings:
            found.findings += (replace(each, address=at) for each in outcome.findings)
        if outcome.findings:
            formulas.doubted.add(at)
        if outcome.confirmed:
            found.confirmed[at] = outcome.confirmed
        if outcome.carried is not None:
            copies.carry(at, outcome.carried)
    equations = [outcomes[0].fit for outcomes in read.values() if outcomes[0].fit]
    if equations or subject.uses or any(formulas.cells[each.address].quantity for each in found.findings[:50]):
        found.findings += implausible_values(formulas)
    if not subject.exported:
        confirmed = [
            fit for fit in equations if found.confirmed.get(fit.at) == "equation" and fit.at not in subject.uses
        ]
        firsts = {(fit.at.sheet, subject.lines.key(fit.at)): fit for fit in reversed(confirmed)}
        found.findings += filter(None, map(confirmed_note, firsts.values()))
        found.findings += pump_constants(subject, formulas.doubted | {fit.at for fit in confirmed})
    return found


def _for_the_rest(outcomes: list[_Outcome]) -> _Outcome:
    """No better than the worst of those that were read. Copies that may take another branch are not confirmed."""
    last = outcomes[-1]
    if last.branched:
        return _Outcome([])
    worst = next((each for each in outcomes if each.findings), last)
    findings = [
        replace(each, follows=None, message=f"As in {seen_from(each.address, each.address.sheet)}: {each.message}")
        for each in worst.findings[:1]
    ]
    levels = {each.confirmed for each in outcomes}
    return _Outcome(findings, None if None in levels else "units" if "units" in levels else "equation", last.carried)


def _read(formulas: Formulas, at: Address) -> _Outcome:
    """The first pass that finds fault has the last word, for the later ones would only say it again."""
    subject, lowering = formulas.subject, Lowering(formulas.subject, at)
    expr = lowering.whole()
    is_ours = subject.is_released(at)
    if is_ours and not subject.exported:
        return _Outcome([], None, formulas.to_pass_on(at, formulas.expansion(at).of(expr)))
    units = read_units(formulas, lowering, expr)
    carried = formulas.to_pass_on(at, units.terms)
    findings, fit, is_confirmed = _of_arguments(formulas, lowering, expr, units), None, False
    terms = (each for unmet in units.unmet for each in unmet.wrong)
    if any(verdict.state == "dimension" and not term.only_factor for term, verdict in terms):
        findings = _equation(formulas, at, expr)[0] or findings  # which can name the power that is wrong
    elif not findings and isinstance(subject.done.value(at), float):
        findings, fit, is_confirmed = _equation(formulas, at, expr)
        findings = findings or _of_any_formula(formulas, at, expr, units, fit)
    confirmed: Confirmed | None = "equation" if is_confirmed else "units" if units.confirmed else None
    return _Outcome([] if is_ours else findings, None if findings else confirmed, carried, lowering.branched, fit)


def _of_arguments(formulas: Formulas, lowering: Lowering, expr: Expr, units: UnitsRead) -> list[Finding]:
    """Whether the right cells go in, in the right units."""
    at, cells = lowering.site.at, expr.cells()
    uses = [use for use in formulas.subject.uses.get(at, ()) if use.counts]
    found = unmet_units(formulas, at, units)
    if not any(each.severity == "error" for each in found):
        found += (each for use in uses for each in wrong_arguments(formulas, lowering, use))
    found = found or [each for use in uses for each in default_taken(formulas, use, cells)]
    return found or [*other_line(formulas, at, cells), *empty_factor(formulas, at, expr)]


def _of_any_formula(formulas: Formulas, at: Address, expr: Expr, units: UnitsRead, fit: Fit | None) -> list[Finding]:
    """What can be told whether or not an equation fits."""
    datums = [each for demand in units.demands if demand.result for each in other_datum(formulas, at, demand)]
    return datums or [
        *(() if fit else misplaced_factors(formulas, at, units.terms)),
        *step_unread(formulas, at, expr.cells()),
        *added_twice(formulas, at, expr),
        *margin_lowers(formulas, at, expr.cells()),
    ]


def _equation(formulas: Formulas, at: Address, expr: Expr) -> tuple[list[Finding], Fit | None, bool]:
    """Any equation that the formula is clears it of being another one gone wrong."""
    compared: list[Comparison] = []
    for fit in fits(formulas, at, expr):
        compared.append(compare(fit))
        is_whole = not (fit.extras or is_open(fit.equation.result) or any(role.required for role in fit.absent))
        if is_whole and compared[-1].state == "same" and all(each.sure for each in fit.bound):
            break
    best = min((each for each in compared if each.state != "other"), key=_remoteness, default=None)
    is_loose = best is None or best.fit.extras or is_open(best.fit.equation.result)
    if is_loose and (misplaced := next(filter(None, (misplaced_cell(each.fit) for each in compared)), None)):
        return [misplaced], None, False
    if best is None:
        return [], None, False
    if best.state == "faulty":
        return faulty_equation(best), best.fit, False
    unused, is_complete = passed_by(best)
    is_one_case = not best.fit.equation.choices and not any("design" in each.role.marks for each in best.fit.bound)
    unused = next(other_case(formulas, at, expr), None) if is_one_case and not unused else unused
    unused = step_bypassed(best.fit) or unused
    return [unused] if unused else [], best.fit, best.state == "same" and is_complete and _leaves_nothing_open(best.fit)


def _leaves_nothing_open(fit: Fit) -> bool:
    """Nor does a limit, a rounding or a caught error stand between the equation and what the cell shows."""
    may_lack = ("length", "speed") if fit.equation.result.quantity == "friction head" or fit.equation.choices else ()
    is_whole = not fit.extras and not any(role.required and role.quantity not in may_lack for role in fit.absent)
    is_shown = math.isclose(fit.by_hand(fit.numbers()), fit.formulas.cells.value(fit.at), rel_tol=0.007)
    return is_whole and is_shown and all(each.sure for each in fit.bound)


def _remoteness(found: Comparison) -> tuple[int, ...]:
    """Any sum of heads fits PUMP_HEAD, so an equation that knows its terms comes first."""
    state = ("same", "akin", "faulty").index(found.state)
    return is_open(found.fit.equation.result), len(found.fit.extras), not found.fit.is_deep, state, len(found.faults)
