"""`wrong-argument`: a cell of one quantity where an equation, or a call, takes another."""

from collections.abc import Iterator
from dataclasses import replace

from pumpxl.audit.checks.equation import as_it_would_be
from pumpxl.audit.findings import Finding
from pumpxl.audit.pump_calls import Use
from pumpxl.audit.understanding.amounts import against, amount_in, sentences
from pumpxl.audit.understanding.cells import POWERS, Known
from pumpxl.audit.understanding.comparison import compare
from pumpxl.audit.understanding.equations import Role, role_of
from pumpxl.audit.understanding.expressions import Expr, Lowering
from pumpxl.audit.understanding.fits import Fit
from pumpxl.audit.understanding.formulas import Formulas
from pumpxl.audit.understanding.roles import is_open, sign_in
from pumpxl.audit.wording import seen_from
from pumpxl.labels.quantities import QUANTITIES
from pumpxl.labels.words import plain
from pumpxl.workbook import Address, Reference

_SIDES = frozenset({"suction", "discharge"})
_OF_ONE_LINE = frozenset(
    {"diameter", "length", "velocity", "velocity head", "friction head", "k", "area", "friction factor"}
)
_OF_ONE_LINE |= {"reynolds number"}


def _is_specific(known: Known) -> bool:
    """A plain "Head" or "Power" may be any."""
    is_total = known.quantity == "head" and "total" in known.marks
    return is_total or known.quantity not in (
        "",
        "head",
        "pressure",
        "power",
        "npsh",
        "correction",
        "count",
        "motor power",
    )


def _proper(formulas: Formulas, at: Address, read: list[Address], role: Role) -> Address | None:
    """The sheet's own cell for that argument, if it has one that the formula does not come from or lead to."""
    cells = formulas.cells
    for cell in formulas.around.beside(at, read, QUANTITIES):
        is_it = cells[cell].quantity == role.quantity or (
            role.quantity == "static head" and cells[cell].quantity in ("level", "suction lift")
        )
        is_it &= role.quantity != "head" or "total" in cells[cell].marks
        if (
            is_it
            and cell not in read
            and at not in formulas.around.upstream(cell)
            and sign_in(role, None, cells[cell], 1.0, cells[at]) is not None
        ):
            return cell
    return None


def misplaced_cell(fit: Fit) -> Finding | None:
    """The formula would be the equation, were the one cell that fits no argument the one that the equation lacks."""
    formulas, at = fit.formulas, fit.at
    odd = [cell for cell in fit.extras if formulas.cells[cell].quantity not in ("margin", "count")]
    if (
        len(odd) != 1
        or not _is_specific(known := formulas.cells[odd[0]])
        or fit.equation.solves
        or len(fit.bound) < 2 - (fit.equation.result.quantity == "velocity")
    ):
        return None
    if (
        known.marks & formulas.cells[at].marks - {"head", "pressure", "total", "npsh", *_SIDES}
        or known.quantity == formulas.cells[at].quantity
    ):
        return None  # "Power lost to friction" is rightly of the friction head
    filled, scale = {each.role for each in fit.bound}, formulas.scale(odd[0])
    read = [cell for cell in fit.numbers() if isinstance(cell, Address)]
    for role in fit.equation.roles:
        if (
            role.required
            and role not in filled
            and scale
            and scale.powers == role.powers
            and (proper := _proper(formulas, at, read, role))
        ):
            rest = replace(fit, extras=[cell for cell in fit.extras if cell != odd[0]])
            is_made_of_it = proper in formulas.around.upstream(odd[0]) and known.quantity != "head"
            if not is_made_of_it and compare(rest.with_cell(odd[0], role, 1)).state == "same":
                return _misplaced(rest, role, odd[0], proper)
    return None


def step_bypassed(fit: Fit) -> Finding | None:
    """One pressure is taken for the difference, though the sheet works that out from it."""
    formulas, cells = fit.formulas, fit.formulas.cells
    for cell, role, *_ in fit.bound:
        is_alone = sum(each.role is role for each in fit.bound) == 1
        if (
            is_alone
            and role.required
            and cells[cell].quantity in ("pressure", "discharge head")
            and role.quantity in ("head", "differential pressure")
            and not is_open(role)
        ):
            for proper in formulas.around.beside(fit.at, [cell], {"head", "differential pressure"}):
                if (
                    cell in formulas.expr(proper).cells()
                    and formulas.expr(proper).op == "sum"
                    and fit.at not in formulas.around.upstream(proper)
                ):
                    return _misplaced(
                        replace(fit, bound=[each for each in fit.bound if each.cell != cell]), role, cell, proper
                    )
    return None


def _misplaced(fit: Fit, role: Role, taken: Address, proper: Address) -> Finding:
    formulas, at, cells = fit.formulas, fit.at, fit.formulas.cells
    mended = fit.with_cell(
        proper, role, sign_in(role, fit.equation, cells[proper], cells.value(proper), cells[at]) or 1
    )
    right = mended.by_registry(mended.numbers())
    said = (
        f"It takes {formulas.called(taken, at)} for the {role.words}, though the sheet has "
        f"{formulas.called(proper, at)}."
    )
    message = sentences(said, against(formulas, at, right), as_it_would_be(mended, right))
    return Finding(at, "wrong-argument", "warning", message, like=formulas.subject.lines.key(at))


def wrong_arguments(formulas: Formulas, lowering: Lowering, use: Use) -> Iterator[Finding]:
    """A label is loose, so there must be a better place for the cell, or a better cell for the place."""
    at, cells = use.formula.address, formulas.cells
    roles = [role_of(parameter) for parameter in use.function.parameters]
    given = [lowering.argument(use, place).address for place in range(len(use.call.arguments))]
    read = [cell for cell in given if cell]

    def suits(role: Role | None, cell: Address) -> bool:
        return role is not None and sign_in(role, None, cells[cell], cells.value(cell), cells[at]) is not None

    for role, cell in zip(roles, given, strict=False):
        if (
            not role
            or not role.quantity
            or use.function.family != "PUMP"
            or not cell
            or not _is_specific(known := cells[cell])
            or suits(role, cell)
            or is_open(role)
        ):
            continue
        if (
            known.marks & cells[at].marks & {"available", "required", "loss", "static", "motor", "total"} - role.marks
            and role.quantity != "npsha"
        ):
            continue
        if known.quantity in POWERS and role.quantity in POWERS and "COST" in use.call.name:
            continue
        places = [
            each
            for each, other in zip(roles, [*given, *[None] * len(roles)], strict=False)
            if each and suits(each, cell) and not (other and suits(each, other))
        ]
        proper = _proper(formulas, at, read, role)
        if places or proper:
            remedy = (
                f"It belongs in {places[0].name}" if places else f"The sheet has {formulas.called(proper or at, at)}"
            )
            message = (
                f"{use.call.name} takes {role.name} here, but is given {formulas.called(cell, at)}. {remedy}: "
                f"{use.function.signature}."
            )
            yield Finding(at, "wrong-argument", "warning", message, like=formulas.subject.lines.key(at))
            return


def other_line(formulas: Formulas, at: Address, read: list[Address]) -> Iterator[Finding]:
    """A value of the discharge line in a result of the suction line, where the sheet has the suction line's own."""
    cells, result = formulas.cells, formulas.cells[at]
    is_npsh = result.quantity == "npsha"
    line = frozenset({"suction"}) if is_npsh else _line_of(result)
    if not line or line >= _SIDES or not (is_npsh or result.quantity in _OF_ONE_LINE):
        return
    for cell in read:
        known, theirs = cells[cell], _line_of(cells[cell])
        is_other = "discharge" in theirs or (not theirs and "total" in known.marks) if is_npsh else bool(theirs)
        if (
            is_other
            and not theirs & line
            and known.quantity in _OF_ONE_LINE | ({"level", "static head", "pressure"} if is_npsh else set())
        ):
            beside = formulas.around.beside(at, read, {known.quantity})
            ours = [each for each in beside if _line_of(cells[each]) and _line_of(cells[each]) <= line]
            if ours and all(
                formulas.around.is_apart(each, at) and cells.value(each) != cells.value(cell) for each in ours
            ):
                message = (
                    f"It reads {formulas.called(cell, at)}, {amount_in(formulas, cell, cells.value(cell))}, but by "
                    "its label it goes with "
                    f"{formulas.called(ours[0], at)}, {amount_in(formulas, ours[0], cells.value(ours[0]))}. Refer "
                    f"to {seen_from(ours[0], at.sheet)}, if that was meant."
                )
                yield Finding(at, "wrong-argument", "warning", message, like=formulas.subject.lines.key(at))
                return


def _line_of(known: Known) -> frozenset[str]:
    """Its side, or else the words that say which pipe it is: "force main"."""
    units = plain(known.scale.label).split() if known.scale else []
    return known.marks & _SIDES or frozenset(
        each for each in known.reading.meaning.unknown if len(each) > 3 and each not in units
    )


def other_case(formulas: Formulas, at: Address, expr: Expr) -> Iterator[Finding]:
    """In an equation, a value from the next row of a table, or from the next case's column, with no $ to hold it."""
    cells, is_down = formulas.cells, formulas.cells[at].reading.by == "column"
    parts = [(each.address, each.node) for each in expr.parts() if each.address and each.address.sheet == at.sheet]
    read = {cell for cell, _ in parts}
    for cell, node in parts:
        own = cell._replace(row=at.row) if is_down else cell._replace(column=at.column)
        moves = isinstance(node, Reference) and not node.fixed[0 if is_down else 1]
        is_twin = (
            own not in read and own != at and cells[own].quantity and cells[own].reading[1:] == cells[cell].reading[1:]
        )
        if (
            moves
            and is_twin
            and cells[own].reading.by == cells[at].reading.by
            and cells.value(own) != cells.value(cell)
            and formulas.around.is_apart(own, at)
        ):
            message = (
                f"It reads {formulas.called(cell, at)}, which is of another case. Its own is {own.a1}, "
                f"{amount_in(formulas, own, cells.value(own))} for {amount_in(formulas, cell, cells.value(cell))}."
            )
            yield Finding(at, "wrong-argument", "warning", message, like=formulas.subject.lines.key(at))
            return


def empty_factor(formulas: Formulas, at: Address, expr: Expr) -> Iterator[Finding]:
    """A product with a cell that holds nothing, and that no label offers as an input."""
    subject = formulas.subject
    factors = (
        each.address for part in expr.parts() if part.op in ("*", "/") for each in part.operands[: 1 + (part.op == "*")]
    )
    for cell in filter(None, factors if formulas.cells[at].quantity and formulas.cells[at].scale else ()):
        is_elsewhere = cell.row != at.row and subject.done.value(cell) is None and subject.done.value(at) == 0
        if is_elsewhere and not subject.labels.stated(cell) and not subject.labels.label(cell):
            message = (
                f"It multiplies by {seen_from(cell, at.sheet)}, which is empty and has no label, so it gives 0. "
                "Refer to the cell meant."
            )
            yield Finding(at, "wrong-argument", "warning", message, like=subject.lines.key(at))
            return
