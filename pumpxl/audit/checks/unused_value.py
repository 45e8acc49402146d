"""`unused-value`: a value that the sheet has and the equation needs, and that the formula passes by."""

import math
from collections.abc import Iterator

from pumpxl.audit.checks.equation import as_it_would_be
from pumpxl.audit.findings import Finding
from pumpxl.audit.pump_calls import Use
from pumpxl.audit.understanding.amounts import against, how_far, sentences
from pumpxl.audit.understanding.cells import HEAD_UNITS
from pumpxl.audit.understanding.comparison import Comparison
from pumpxl.audit.understanding.equations import Role, role_of
from pumpxl.audit.understanding.fits import Fit, roles_of
from pumpxl.audit.understanding.formulas import Formulas
from pumpxl.audit.understanding.roles import in_body_units, is_open, sign_in
from pumpxl.audit.wording import seen_from, shown
from pumpxl.calls import call
from pumpxl.labels.quantities import QUANTITIES
from pumpxl.workbook import Address

_MATTERS = 0.012
_OF_THE_LIQUID = frozenset({"sg", "viscosity"})
_WHICH_LOSS = frozenset({"suction", "discharge", "minor"})


def passed_by(found: Comparison) -> tuple[Finding | None, bool]:
    """And whether the sheet has nothing more that the equation could take, so that it can be confirmed."""
    fit, is_complete = found.fit, True
    for cell, role, sign in _candidates(found):
        fuller = fit.with_cell(cell, role, sign or 1)
        before, after, value = (
            fit.by_registry(fit.numbers()),
            fuller.by_registry(fuller.numbers()),
            fit.formulas.cells.value(fit.at),
        )
        # In a table, the next row's gravity may not be 1.
        is_moot = role.quantity == "sg" and math.isclose(before, after) and fit.formulas.cells[cell].reading.by == "row"
        is_complete &= is_moot or _is_idle(fit, role)
        if not abs(after - before) > _MATTERS * abs(before) or _is_typed_in(
            found, cell, after / before if before else 0
        ):
            continue
        is_sum = role.powers in HEAD_UNITS and fit.equation.result.powers in HEAD_UNITS
        right = value + after - before if is_sum or not before else value * after / before
        said = f"{fit.formulas.called(cell, fit.at)} is on the sheet, and this formula does not use it."
        message = sentences(said, against(fit.formulas, fit.at, right) if sign else "", as_it_would_be(fuller, right))
        return Finding(
            fit.at, "unused-value", "warning", message, like=(fit.formulas.subject.lines.key(fit.at), role.name)
        ), False
    return None, is_complete


def _is_idle(fit: Fit, role: Role) -> bool:
    """The gravity has no part in a sum of heads."""
    scales = (fit.formulas.scale(cell) for cell in (fit.at, *(each.cell for each in fit.bound)))
    return role.quantity == "sg" and not any(scale and scale.powers[1] for scale in scales)


def _is_typed_in(found: Comparison, cell: Address, effect: float) -> bool:
    """A number in the formula may be doing the cell's work."""
    value = found.fit.formulas.cells.value(cell)
    is_added = bool(found.typed) and found.fit.formulas.cells[cell].quantity not in ("sg", "density", "efficiency")
    typed = [*found.typed, *(each.value for each in found.fit.literals())]
    return (
        is_added
        or any(
            math.isclose(each, other, rel_tol=0.01) for each in typed for other in (value, effect, 1 / (effect or 1))
        )
        or (bool(found.typed) and not all(1 < each < 1.5 for each in found.typed))
    )


def _candidates(found: Comparison) -> Iterator[tuple[Address, Role, int]]:
    fit = found.fit
    cells, around, at = fit.formulas.cells, fit.formulas.around, fit.at
    read = list(fit.numbers())
    used = [cell for cell in read if isinstance(cell, Address)]
    if fit.equation.choices or any(cells[each].quantity not in ("margin", "count") for each in fit.extras):
        return
    others = [cell for cell in around.beside(at, used, QUANTITIES) if cell not in used and cell not in fit.opened]
    for role in roles_of(fit.equation):
        mine = [each.cell for each in fit.bound if each.role is role]
        signs = ((cell, sign_in(role, fit.equation, cells[cell], cells.value(cell), cells[at])) for cell in others)
        fitting = [
            (cell, sign)
            for cell, sign in signs
            if sign is not None and in_body_units(cells[cell], fit.formulas.scale(cell), role, 1.0)
        ]
        if role.quantity == "sg" and not mine and _is_for_the_liquid(fit):
            liquids = [cell for cell, _ in fitting if at not in around.upstream(cell)]
            mixtures = [cell for cell in liquids if "mixture" in cells[cell].marks]
            yield from (
                (cell, role, 1)
                for cell in (mixtures or [each for each in liquids if "water" not in cells[each].marks] or liquids)[:1]
            )
        elif role.quantity != "sg" and not role.is_step and not is_open(role):
            yield from (
                (cell, role, sign)
                for cell, sign in fitting
                if _is_missed(fit, role, cell, mine) and around.is_apart(cell, at)
            )


def _is_for_the_liquid(fit: Fit) -> bool:
    """Not if it is a head of water, or the power on water."""
    for cell in (fit.at, *(each.cell for each in fit.bound)):
        known = fit.formulas.cells[cell]
        is_on_water = "water" in known.marks and known.quantity not in (
            "hydraulic power",
            "level",
            "vapor pressure",
            "flow",
        )
        if is_on_water or (known.reading.scale and known.reading.scale.is_water_column):
            return False
    return True


def _is_missed(fit: Fit, role: Role, cell: Address, mine: list[Address]) -> bool:
    formulas, result = fit.formulas, fit.equation.result
    known, around = formulas.cells[cell], formulas.around
    if any(
        formulas.cells[each.cell].quantity == known.quantity and not around.is_apart(cell, each.cell)
        for each in fit.bound
    ):
        return False  # the same value in another unit
    is_total = result.quantity == "npsha" or "total" in formulas.cells[fit.at].marks
    if role.quantity == "friction head" and result.quantity in ("head", "npsha"):
        if not is_total:
            return False
        marks = [
            formulas.cells[each].marks
            for each in around.upstream(fit.at)
            if formulas.cells[each].quantity == "friction head"
        ]
        which = known.marks & _WHICH_LOSS
        if result.quantity == "npsha" and ("discharge" in which or (not which and not around.is_dead_end(cell))):
            return False
        is_other = (
            bool(which)
            and not any(which <= each for each in marks)
            and all(formulas.cells[each].marks & _WHICH_LOSS or "minor" in which for each in mine)
        )
        return not marks or (
            is_other
            and (around.is_dead_end(cell) or formulas.subject.book.formula(cell) is not None or "suction" in which)
            and not any("total" in formulas.cells[each].marks for each in mine)
        )
    if role.quantity == "efficiency":
        return known.quantity == "efficiency" and not any(
            formulas.cells[each].quantity in ("efficiency", "overall efficiency") for each in mine
        )
    if role.quantity == "differential pressure":
        is_term = bool(known.marks & _WHICH_LOSS) or (known.scale is not None and known.scale.powers == HEAD_UNITS[0])
        is_term &= known.quantity == "pressure" and "design" not in known.marks and known.datum != "absolute"
        return is_total and is_term and around.is_dead_end(cell)
    if mine or role.quantity in ("velocity head", "npsh margin", "npsh ratio") or known.marks & {"centerline"}:
        return False
    if role.quantity == "motor efficiency" and not any(
        formulas.cells[each.cell].quantity == "shaft power" for each in fit.bound
    ):
        return False
    is_needed = (
        role.required and result.quantity == "npsha" and (role.quantity != "static head" or "suction" in known.marks)
    )
    return is_needed or (known.quantity == role.quantity and around.is_dead_end(cell))


def default_taken(formulas: Formulas, use: Use, read: list[Address]) -> Iterator[Finding]:
    """An argument is left to its default, though the sheet has the value."""
    at, cells, arguments = use.formula.address, formulas.cells, use.call.arguments
    if (
        not isinstance(use.call.value, float)
        or not use.call.value
        or any(isinstance(each, str) and each[:1].isdigit() for each in arguments)
    ):
        return
    for place, parameter in enumerate(use.function.parameters):
        role, measure = role_of(parameter), use.measures.arguments[place]
        if (
            not role
            or not measure
            or role.default is None
            or not role.quantity
            or role.kind.datum
            or arguments[place : place + 1] not in ([], [None])
        ):
            continue
        wanted = {role.quantity, *({"density"} if role.quantity == "sg" else ())}
        for cell in formulas.around.beside(at, read, wanted)[:1]:
            is_liquid = role.quantity in _OF_THE_LIQUID and "water" not in cells[at].marks and cell not in read
            unit = in_body_units(cells[cell], formulas.scale(cell), role, 1.0)
            if not unit or at in formulas.around.upstream(cell) or not (is_liquid or formulas.around.is_dead_end(cell)):
                continue
            given = [*arguments, *[None] * (place + 1 - len(arguments))]
            given[place] = cells.value(cell) * unit[0] / measure.unit.scale
            right = call(use.call.name, given)
            if (
                isinstance(right, float)
                and right
                and abs(use.call.value / right - 1) > _MATTERS * (1 + 2 * (role.quantity == "viscosity"))
            ):
                message = (
                    f"{use.call.name} takes its default for {parameter.name}, though the sheet has "
                    f"{formulas.called(cell, at)}. "
                    f"It gives {shown(use.call.value, 4)} for {shown(right, 4)}, {how_far(use.call.value / right)}. "
                    f"Give {seen_from(cell, at.sheet)} as argument {place + 1}."
                )
                yield Finding(
                    at, "unused-value", "warning", message, like=(formulas.subject.lines.key(at), parameter.name)
                )


def margin_bypassed(formulas: Formulas, at: Address, read: list[Address]) -> Iterator[Finding]:
    """A design value was worked out above for this very purpose, and then nothing reads it."""
    cells, around = formulas.cells, formulas.around
    if cells[at].quantity not in ("shaft power", "hydraulic power", "power", "motor size", "motor power"):
        return
    for source in (
        cell
        for cell in read
        if cells[cell].quantity in ("head", "flow") and not cells[cell].marks & {"design", "margin"}
    ):
        for cell in around.beside(at, [source], {cells[source].quantity}):
            is_design = (
                cells[cell].marks & {"design", "margin"} and source in formulas.expr(cell).cells() and cell[1:] < at[1:]
            )
            if (
                is_design
                and around.is_dead_end(cell)
                and cells[cell].scale == cells[source].scale
                and cells.value(cell)
            ):
                far = how_far(cells.value(source) / cells.value(cell))
                message = (
                    f"It reads {formulas.called(source, at)}, and nothing reads {formulas.called(cell, at)}. If "
                    f"that was meant, the value it reads is {far}."
                )
                yield Finding(at, "unused-value", "warning", message, like=formulas.subject.lines.key(at))
                return
