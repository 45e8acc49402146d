"""Random, sound calls of any registered function, made by moving the numbers of its example."""

import numpy as np
from pytest import approx

from pumpxl.calls import FUNCTIONS, call, examine
from pumpxl.calls.cells import CellError
from pumpxl.definition.declarations import Choice, Number
from pumpxl.units import kinds
from pumpxl.workbook import evaluate

ENGINEERING = [function for function in FUNCTIONS.values() if function.topic != "Reviewing"]
WITH_UNITS = [function for function in ENGINEERING if function.parameters[-1].name == "units"]


def name_of(function):
    return function.name


def example(function):
    arguments = list(evaluate(function.example).calls[0].arguments)
    return arguments + [None] * (len(function.parameters) - len(arguments))


def cells(value):
    return [cell for row in value for cell in row] if isinstance(value, list) else [value]


def close_to(expected, rel=1e-9, abs=1e-12):
    """For a cell, a list of cells or rows of them, among which may be text and errors."""
    if isinstance(expected, list):
        return [close_to(each, rel, abs) for each in expected]
    return approx(expected, rel=rel, abs=abs) if type(expected) in (int, float) else expected


def is_sound(value):
    return not any(isinstance(cell, CellError) for cell in cells(value))


def random_call(function, rng):
    """Optional numbers that have a default are given half of the time."""
    base = example(function)
    outcome = examine(function.name, base)
    for _ in range(200):
        arguments = list(base)
        for place, parameter in enumerate(function.parameters):
            if not isinstance(parameter.declared, Number):
                continue
            value, measure = base[place], outcome.argument_measure(parameter.name)
            if value is None and parameter.default is not None and rng.random() < 0.5:
                value = measure.unit.from_si(parameter.default) or 1.0
            if value is None or parameter.declared.bounds.whole:
                arguments[place] = value
            else:
                arguments[place] = float(value * rng.uniform(0.7, 1 if measure.kind is kinds.EFFICIENCY else 1.3))
        if is_sound(call(function.name, arguments)):
            return arguments
    raise AssertionError(f"no sound call of {function.name} was found")


def in_system(function, arguments, units):
    """The same physical call, with bare numbers of another unit system."""
    if function not in WITH_UNITS:
        return arguments
    old, new = examine(function.name, arguments), examine(function.name, [*arguments[:-1], units])
    converted = []
    for parameter, value in zip(function.parameters[:-1], arguments, strict=False):
        before, after = (outcome.argument_measure(parameter.name) for outcome in (old, new))
        if value is not None and before and not isinstance(parameter.declared, Choice):
            value = after.unit.from_si(before.unit.to_si(np.array(value, dtype=float))).tolist()
        converted.append(value)
    return [*converted, units]
