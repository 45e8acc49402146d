"""A call's arithmetic and its checks, found by running the function's one definition on symbolic operands."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from pumpxl.calls import Function, Parameter, algebra
from pumpxl.calls.algebra import Call
from pumpxl.calls.cells import CellError
from pumpxl.calls.notation import Binding, Text
from pumpxl.calls.plan import Plan, Slot, plan_for
from pumpxl.calls.reading import BARE, Form, is_blank, read_cell
from pumpxl.calls.symbolic import NoClosedForm, Symbol, Trace, lift
from pumpxl.definition.declarations import Bounds, Choice
from pumpxl.export.call_tree import Argument, ClosedForm, Source
from pumpxl.export.excel_formula import ExcelFormula, number_text, operand
from pumpxl.export.guards import all_of, is_number, tightest
from pumpxl.units.unit import FractionOrPercent, SayboltSeconds


def closed_form(function: Function, arguments: Sequence[Argument]) -> ClosedForm:
    """Raises NoClosedForm, or the PumpError that the call gives whatever its numbers are."""
    readings = [_read(*pair) for pair in zip(function.parameters, arguments, strict=True)]
    plan = plan_for(function, tuple(form for form, _ in readings))
    tracing, followed = _Tracing(plan), list(arguments)
    for place, (argument, (_, number)) in enumerate(zip(arguments, readings, strict=True)):
        if number is not None:
            tracing.form.fixed.append(argument)
        elif argument.joined:
            followed[place], *unit = argument.joined
            tracing.form.fixed += unit
    with np.errstate(all="ignore"):
        tracing.run(followed, [number for _, number in readings])
    return tracing.form


def _read(parameter: Parameter, argument: Argument) -> tuple[Form, float | None]:
    """The argument's form, and its number unless the formula is to follow it."""
    if argument.joined and not isinstance(parameter.declared, Choice):
        return _read_first(parameter, argument)[0], None
    if not (isinstance(parameter.declared, Choice) or _is_fixed(parameter, argument)):
        return BARE, None
    if len(set(argument.cells)) > 1 or (argument.is_range and not is_blank(argument.cells[0])):
        raise NoClosedForm
    return _read_first(parameter, argument)


def _read_first(parameter: Parameter, argument: Argument) -> tuple[Form, float]:
    form, number = read_cell(parameter, argument.cells[0])
    if isinstance(form, CellError):
        raise NoClosedForm
    return form, number


def _is_fixed(parameter: Parameter, argument: Argument) -> bool:
    """Excel cannot read "68 m3/h", and leaving out an argument with no default changes the equation."""
    if argument.source is Source.CONSTANT and not argument.is_range:
        return True
    return any(
        not parameter.required and parameter.default is None
        if is_blank(cell)
        else isinstance(cell, str) and not isinstance(read_cell(parameter, cell)[0], CellError)
        for cell in argument.cells
    )


class _Tracing:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.trace = Trace(plan.system)
        self.form = ClosedForm()
        self.blanks: dict[str, Symbol] = {}

    def run(self, arguments: Sequence[Argument], numbers: list[float | None]) -> None:
        plan, guards = self.plan, self.form.guards
        given = {slot.place: self._operand(slot, arguments[slot.place], numbers[slot.place]) for slot in plan.slots}
        values = plan.to_si({slot.place: self._or_default(slot, given[slot.place]) for slot in plan.slots})
        for slot in plan.slots:
            number = given[slot.place]
            if slot.name in self.blanks:
                self._guard_optional(slot, number, arguments[slot.place])
                if isinstance(slot.unit, FractionOrPercent):  # or the test for a blank would be written three times
                    values[slot.name] = np.where(self.blanks[slot.name], self._default(slot), slot.unit.to_si(number))
            else:
                for condition in _within(slot, number, values[slot.name]):
                    guards.require(condition)
        for rule in plan.before:
            guards.require(plan.holds(rule, values), rule.code)
        result = self.trace.run(plan.function.body, values)
        for rule in plan.after:
            guards.require(plan.holds(rule, values, result), rule.code)
        self.form.results = [lift(value, self.trace) for _, _, value in plan.outputs(result)]

    def _operand(self, slot: Slot, argument: Argument, number: float | None) -> Any:
        if number is not None:
            return self._typed_number(slot, argument, number)
        optional = self._default(slot) is not None and argument.source is not Source.ARITHMETIC
        if argument.inner and (inner := argument.inner.form) and not isinstance(inner.results[0].value, str):
            self.form.guards.include(inner.guards)
            self.form.fixed += inner.fixed
            return Symbol(inner.results[0].expression, inner.results[0].value, self.trace)
        symbol = Symbol(operand(argument.text), 1.0, self.trace)
        if optional:
            blank = Text(f'{argument.text.within(Binding.SUM)}=""', Binding.COMPARISON)
            self.blanks[slot.name] = Symbol(operand(blank), False, self.trace)
        elif argument.is_reference:
            self.form.guards.counted.append(symbol.expression)
        elif argument.source is not Source.ARITHMETIC:
            self.form.guards.numbers.append(symbol.expression)
        return symbol

    def _typed_number(self, slot: Slot, argument: Argument, number: float) -> Any:
        """It stays in sight in the formula, rather than folding into the unit factor."""
        if isinstance(slot.unit, SayboltSeconds):
            return number
        if number in (0, 1):  # no x+0 or x/1
            return lift(number, self.trace)
        as_written = argument.source is Source.CONSTANT and isinstance(argument.value, float)
        text = argument.text if as_written else ExcelFormula().number(number)
        if isinstance(slot.unit, FractionOrPercent):
            fraction = slot.unit.to_si(number)
            if number >= 5 and fraction >= 5:
                raise NoClosedForm
            text, number = (text if fraction == number else Text(f"{number_text(number)}%")), fraction
            return _Fraction(operand(text, constant=True), number, self.trace)
        return Symbol(operand(text, constant=True), number, self.trace)

    def _default(self, slot: Slot) -> Any:
        return self.plan.function.parameters[slot.place].default

    def _or_default(self, slot: Slot, number: Any) -> Any:
        if slot.name not in self.blanks:
            return number
        return np.where(self.blanks[slot.name], slot.unit.from_si(self._default(slot)), number)

    def _guard_optional(self, slot: Slot, number: Symbol, argument: Argument) -> None:
        bounds = [each.expression for each in _within(slot, number, slot.unit.to_si(number))]
        sound = all_of([is_number(number.expression), *tightest(bounds)])
        either = algebra.of(Call("OR", (self.blanks[slot.name].expression, sound)))
        self.form.guards.require(Symbol(either, True, self.trace))


class _Fraction(Symbol):
    """An efficiency already known to be a fraction, which need not be tested for a percentage."""

    def __ge__(self, other: Any) -> Any:
        return bool(self.value >= other)


def _within(slot: Slot, number: Any, value: Any) -> Iterator[Any]:
    bounds: Bounds = slot.declared.bounds
    if bounds.above is not None:
        # A percentage has the sign of its fraction.
        yield (number if isinstance(slot.unit, FractionOrPercent) else value) > bounds.above
    if bounds.at_least is not None:
        yield value >= bounds.at_least
    if bounds.at_most is not None:
        yield value <= bounds.at_most
    if bounds.whole:
        remainder = value - np.floor(value)
        yield remainder.compared_to_zero("=", remainder.value == 0)
