"""`unused-value`: a value that the sheet has and the equation needs, and that the formula passes by."""

import math
from collections.abc import Iterator

from pumpxl.audit.checks.equation import as_it_would_be
from pumpxl.audit.findings import Finding
from pumpxl.audit.pump_calls import Use
from pumpxl.audit.understanding.amounts import against, how_far, sentences
from pumpxl.audit.understanding.cells import EFFICIENCIES, HEAD_UNITS, POWERS, Known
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
_OF_WATER_BY_NAME = frozenset({"hydraulic power", "level", "vapor pressure", "flow"})
_DESIGN = frozenset({"design", "margin"})
_WHICH_LOSS = frozenset({"suction", "discharge", "minor"})


def passed_by(found: Comparison) -> tuple[Finding | None, bool]:
    """And whether the sheet has nothing more that the equation could take, so that it can be confirmed."""
    fit, cells, is_complete = found.fit, found.fit.formulas.cells, True
    for cell, role, sign, is_missed in _candidates(fit):
        fuller = fit.with_cell(cell, role, sign or 1)
        before, after = fit.by_registry(fit.numbers()), fuller.by_registry(fuller.numbers())
        # In a table, the next row's gravity may not be 1.
        is_complete &= _is_idle(fit, role) or (
            math.isclose(before, after, rel_tol=0.003) and cells[cell].reading.by == "row"
        )
        matters = abs(after - before) > _MATTERS * abs(before)
        if is_missed and matters and not _is_typed_in(found, cell, after / before if before else 0):
            is_sum = role.powers in HEAD_UNITS and fit.equation.result.powers in HEAD_UNITS
            right = (
                cells.value(fit.at) + after - before if is_sum or not before else cells.value(fit.at) * after / before
            )
            said = f"{fit.formulas.called(cell, fit.at)} is on the sheet, and this formula does not use it."
            message = sentences(
                said, against(fit.formulas, fit.at, right) if sign else "", as_it_would_be(fuller, right)
            )
            like = (fit.formulas.subject.lines.key(fit.at), role.name)
            return Finding(fit.at, "unused-value", "warning", message, like=like), False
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


def _candidates(fit: Fit) -> Iterator[tuple[Address, Role, int, bool]]:
    """Cells that could stand for an argument, each with its sign, and whether it is surely missed."""
    cells, around, at = fit.formulas.cells, fit.formulas.around, fit.at
    used = [cell for cell in fit.numbers() if isinstance(cell, Address)]
    if fit.equation.choices or any(cells[each].quantity not in ("margin", "count") for each in fit.extras):
        return
    others = [cell for cell in around.beside(at, used, QUANTITIES) if cell not in used and cell not in fit.opened]
    for role in roles_of(fit.equation):
        mine = [cells[each.cell] for each in fit.bound if each.role is role]
        signs = {
            cell: sign
            for cell in others
            if (sign := sign_in(role, fit.equation, cells[cell], cells.value(cell), cells[at])) is not None
            and in_body_units(cells[cell], fit.formulas.scale(cell), role, 1.0)
        }
        if role.quantity == "sg" and not mine and _is_for_the_liquid(fit):
            liquids = [cell for cell in signs if at not in around.upstream(cell) and _is_a_liquid(fit, role, cell)]
            liquids.sort(key=lambda cell: ("mixture" not in cells[cell].marks, "water" in cells[cell].marks))
            yield from ((cell, role, 1, True) for cell in liquids[:1])
        elif role.quantity != "sg" and not role.is_step and not is_open(role):
            for cell, sign in signs.items():
                is_missed = _is_missed(fit, role, cell, mine)
                if (is_missed or not (mine or role.required or role.default)) and _is_another(fit, cell):
                    yield cell, role, sign, is_missed


def _is_a_liquid(fit: Fit, role: Role, cell: Address) -> bool:
    """A friction gradient in Pa/m has the unit of a specific weight, and a pipe's wall has a density too."""
    unit = in_body_units(fit.formulas.cells[cell], fit.formulas.scale(cell), role, 1.0)
    return unit is not None and 0.3 < fit.formulas.cells.value(cell) * unit[0] < 3


def _is_another(fit: Fit, cell: Address) -> bool:
    """Not a value that the formula has already, in another unit or inside a subtotal."""
    cells, around = fit.formulas.cells, fit.formulas.around
    twins = (each.cell for each in fit.bound if cells[each.cell].quantity == cells[cell].quantity)
    return all(around.is_apart(cell, each) for each in (fit.at, *twins))


def _is_for_the_liquid(fit: Fit) -> bool:
    """Not if it is a head of water, or the power on water."""
    known = [fit.formulas.cells[cell] for cell in (fit.at, *(each.cell for each in fit.bound))]
    is_on_water = any("water" in each.marks and each.quantity not in _OF_WATER_BY_NAME for each in known)
    return not is_on_water and not any(each.reading.scale and each.reading.scale.is_water_column for each in known)


def _is_missed(fit: Fit, role: Role, cell: Address, mine: list[Known]) -> bool:
    """`mine` are the values that stand for the role already."""
    cells, result = fit.formulas.cells, fit.equation.result.quantity
    known, is_dead_end = cells[cell], fit.formulas.around.is_dead_end(cell)
    is_total = result == "npsha" or "total" in cells[fit.at].marks
    if role.quantity == "friction head" and result in ("head", "npsha"):
        return is_total and _is_a_loss_left_out(fit, cell, mine)
    if role.quantity == "efficiency":
        return known.quantity == "efficiency" and not any(
            each.quantity in ("efficiency", "overall efficiency") for each in mine
        )
    if role.quantity == "differential pressure":
        is_term = bool(known.marks & _WHICH_LOSS) or (known.scale is not None and known.scale.powers == HEAD_UNITS[0])
        is_term &= known.quantity == "pressure" and "design" not in known.marks and known.datum != "absolute"
        return is_total and is_term and is_dead_end
    if mine or role.quantity in ("velocity head", "npsh margin", "npsh ratio") or "centerline" in known.marks:
        return False
    if role.quantity == "motor efficiency":
        return is_dead_end and any(cells[each.cell].quantity == "shaft power" for each in fit.bound)
    is_needed = role.required and result == "npsha" and (role.quantity != "static head" or "suction" in known.marks)
    return is_needed or (known.quantity == role.quantity and is_dead_end)


def _is_a_loss_left_out(fit: Fit, cell: Address, mine: list[Known]) -> bool:
    """The only loss, or one of another side or kind than those counted. The same loss by a second method is neither."""
    cells, around = fit.formulas.cells, fit.formulas.around
    which, is_dead_end = cells[cell].marks & _WHICH_LOSS, around.is_dead_end(cell)
    if fit.equation.result.quantity == "npsha" and ("discharge" in which or not (which or is_dead_end)):
        return False
    counted = [cells[each].marks for each in around.upstream(fit.at) if cells[each].quantity == "friction head"]
    if fit.equation.result.quantity == "npsha" and counted and not (is_dead_end or "suction" in which):
        return False  # a valve's loss that another formula reads is as likely on the discharge side
    is_other = bool(which) and not any(which <= each for each in counted)
    is_in_another = any("total" in each.marks or not (each.marks & _WHICH_LOSS or "minor" in which) for each in mine)
    is_a_step = is_dead_end or "suction" in which or fit.formulas.subject.book.formula(cell) is not None
    return not counted or (is_other and is_a_step and not is_in_another)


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


def step_unread(formulas: Formulas, at: Address, read: list[Address]) -> Iterator[Finding]:
    """A design head, or an electrical input, was worked out above for this very purpose, and then nothing reads it."""
    cells, around, quantity = formulas.cells, formulas.around, formulas.cells[at].quantity
    for source in read:
        if quantity in POWERS and cells[source].quantity in ("head", "flow") and not cells[source].marks & _DESIGN:
            steps = [
                each for each in around.beside(at, [source], {cells[source].quantity}) if cells[each].marks & _DESIGN
            ]
        elif quantity in ("energy", "cost") and cells[source].quantity in ("shaft power", "hydraulic power"):
            steps = (
                around.beside(at, [source], {"input power"})
                if not any(cells[each].quantity in EFFICIENCIES for each in read)
                else []
            )
        else:
            continue
        for cell in steps:
            is_step = source in around.upstream(cell) and cell[1:] < at[1:] and cells[cell].scale == cells[source].scale
            if is_step and around.is_dead_end(cell) and cells.value(cell):
                message = (
                    f"It reads {formulas.called(source, at)}, and nothing reads {formulas.called(cell, at)}. If "
                    f"that was meant, the value it reads is {how_far(cells.value(source) / cells.value(cell))}."
                )
                yield Finding(at, "unused-value", "warning", message, like=formulas.subject.lines.key(at))
                return
