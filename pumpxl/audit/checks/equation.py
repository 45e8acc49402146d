"""`equation`: a formula that is a known equation but for a sign, a power or a constant."""

from collections.abc import Iterator

from pumpxl.audit.findings import Finding
from pumpxl.audit.understanding.amounts import against, amount_in, sentences
from pumpxl.audit.understanding.cells import EFFICIENCIES, POWERS
from pumpxl.audit.understanding.comparison import Comparison, Fault
from pumpxl.audit.understanding.expressions import Expr
from pumpxl.audit.understanding.fits import Fit
from pumpxl.audit.understanding.formulas import Formulas
from pumpxl.audit.understanding.pump_formula import pump_formula
from pumpxl.audit.understanding.terms import Factor, Terms
from pumpxl.audit.wording import listed
from pumpxl.units.wording import figure
from pumpxl.workbook import Address

# Each step from the wire to the water loses some power.
_NEARER_THE_WIRE = {"hydraulic power": 0, "shaft power": 1, "motor power": 2, "motor size": 2}
_NEARER_THE_WIRE |= {"input power": 3, "energy": 3, "cost": 3}


def faulty_equation(found: Comparison) -> list[Finding]:
    """If the fault lies in a step that was written out, that step is named too."""
    fit = found.fit
    faults = found.faults
    if len(faults) == 2 and faults[0].has == -faults[1].has and faults[0].should == -faults[1].should:
        faults = (max(faults, key=lambda each: each.should),)  # of a ratio, one side says it
    if len(faults) > 1 and all(each.how == "term gravity" for each in faults):
        said = (
            "The specific gravity is out of place in the terms with "
            f"{listed(filter(None, (each.cell for each in faults)), fit.at.sheet)}."
        )
    else:
        said = sentences(*(_fault(fit, each) for each in faults[:3]))
    through = f"That is with the formula in {listed(fit.opened, fit.at.sheet)} written out." if fit.opened else ""
    message = sentences(said, through, against(fit.formulas, fit.at, found.right), as_it_would_be(fit, found.right))
    like = (fit.formulas.subject.lines.key(fit.at), *(each.how for each in found.faults))
    step = _step_at_fault(fit, faults)
    finding = Finding(fit.at, "equation", "warning", message, like=like, follows=step)
    if step is None:
        return [finding]
    message = f"This is a step towards {fit.formulas.called(fit.at, step)}, which comes out wrong. {said}"
    return [finding, Finding(step, "equation", "warning", message, like=(fit.formulas.subject.lines.key(step), "step"))]


def _step_at_fault(fit: Fit, faults: tuple[Fault, ...]) -> Address | None:
    def has_part(expr: Expr) -> bool:
        is_constant = faults[0].cell is None and any(each.op == "number" for each in expr.parts())
        return is_constant or faults[0].cell in expr.cells()

    steps = [cell for cell, expr in fit.opened.items() if has_part(expr)]
    return steps[0] if len(steps) == 1 and not has_part(fit.expr) else None


def as_it_would_be(fit: Fit, right: float) -> str:
    function = fit.equation.function
    found = pump_formula(fit, right, 0.03)
    return f"The equation is {function.equation}" + (f": {found[0]}" if found else f" ({function.name}).")


def _fault(fit: Fit, fault: Fault) -> str:
    if fault.cell is None:
        is_constant = fault.how == "constant"
        return "Its constants are not the equation's." if is_constant else "It is not the usual equation."
    name = fit.formulas.called(fault.cell, fit.at)
    if fault.how == "term gravity":
        return f"In the term with {name}, the specific gravity is out of place."
    if fault.how == "term":
        return f"{name} {'has the wrong sign' if fault.has < 0 else 'is counted twice'}."
    if abs(fault.should) < 1e-6:
        return f"It changes with {name}, which has no part in it."
    if fault.has * fault.should < 0:
        return (
            f"It {'rises' if fault.has > 0 else 'falls'} with {name}, where it should "
            f"{'fall' if fault.has > 0 else 'rise'}."
        )
    has, should = (figure(round(each, 3), 4) for each in (fault.has, fault.should))
    return f"It goes as {name} to the power {has}, where the power should be {should}."


def misplaced_factors(formulas: Formulas, at: Address, terms: Terms) -> Iterator[Finding]:
    """Where no equation fits: an efficiency that gains power, and a factor that the cell it scales has had already."""
    result, value = formulas.cells[at], formulas.cells.value(at)
    for term in terms[-1:] if len(terms) < 3 else ():
        factors = [each for each in term.factors if each.origin and each.origin != at and each.scale]
        sources = [each for each in factors if each.known.quantity in POWERS | {result.quantity} and each.power == 1]
        for factor in factors if len(sources) == 1 else ():
            assert factor.origin is not None and factor.scale is not None
            number, name = formulas.cells.value(factor.origin) * factor.scale.size, formulas.called(factor.origin, at)
            if (
                len(terms) == 1
                and number > 0
                and (way := _way_of_loss(result.quantity, sources[0], factor)) * factor.power > 0
            ):
                said = (
                    f"It {'multiplies' if way > 0 else 'divides'} by {name}, as if the loss were a gain. "
                    f"{'Divide' if way > 0 else 'Multiply'} by it."
                )
                right = value * number ** (-2 * factor.power)
            elif number > 0 and _is_applied_in(formulas, sources[0], factor):
                said = f"{name} is applied twice: {formulas.called(sources[0].origin or at, at)} has it already."
                right = value / (number**factor.power if len(terms) == 1 else 1 + number)
            else:
                continue
            yield Finding(
                at,
                "equation",
                "warning",
                sentences(said, against(formulas, at, right)),
                like=formulas.subject.lines.key(at),
            )
            return


def margin_lowers(formulas: Formulas, at: Address, read: list[Address]) -> Iterator[Finding]:
    """A design value that is less than the duty which its margin was put on."""
    cells, result = formulas.cells, formulas.cells[at]
    margins = [cell for cell in read if cells[cell].quantity == "margin"]
    sources = [cell for cell in read if cell not in margins]
    is_design = result.quantity in ("motor size", "motor power") or (
        result.quantity in ("head", "flow") and result.marks & {"design", "old"}
    )
    if is_design and len(margins) == len(sources) == 1 and result.scale and cells[sources[0]].scale == result.scale:
        source = cells[sources[0]]
        is_duty = source.quantity in (result.quantity, "shaft power", "power") and source.quantity != "motor size"
        if is_duty and 0 < cells.value(at) < cells.value(sources[0]):
            message = (
                f"{formulas.called(margins[0], at)} lowers it, from "
                f"{amount_in(formulas, at, cells.value(sources[0]))} to {amount_in(formulas, at, cells.value(at))}. "
                "Multiply by one plus the margin."
            )
            yield Finding(at, "equation", "warning", message, like=formulas.subject.lines.key(at))


def added_twice(formulas: Formulas, at: Address, expr: Expr) -> Iterator[Finding]:
    """In a plain sum of three or more. To double a value, people multiply."""
    terms = [each.address for each in expr.operands] if expr.op == "sum" and len(expr.operands) > 2 else []
    twice = [cell for cell in terms if cell and terms.count(cell) == 2]
    if len(twice) == 2 and formulas.cells[at].scale:
        right = formulas.cells.value(at) - formulas.cells.value(twice[0])
        message = sentences(
            f"{formulas.called(twice[0], at)} is added twice. Was another cell meant?", against(formulas, at, right)
        )
        yield Finding(at, "equation", "warning", message, like=formulas.subject.lines.key(at))


def _way_of_loss(result: str, source: Factor, factor: Factor) -> int:
    """1 from the water towards the wire, -1 the other way, and 0 if it cannot be told."""
    here = _NEARER_THE_WIRE.get(result)
    there = _NEARER_THE_WIRE.get(source.known.quantity, 2 if source.known.quantity == "power" and here == 3 else None)
    if factor.known.quantity not in EFFICIENCIES or here is None or there is None:
        return 0
    return (here > there) - (here < there)


def _is_applied_in(formulas: Formulas, source: Factor, factor: Factor) -> bool:
    if factor.known.quantity not in EFFICIENCIES | {"sg", "margin"} or source.origin is None or source.by:
        return False
    if formulas.subject.book.formula(source.origin) is None:
        return False
    terms = formulas.expansion(source.origin).of(formulas.expr(source.origin))
    return any(each.origin == factor.origin and each.power == factor.power for term in terms for each in term.factors)
