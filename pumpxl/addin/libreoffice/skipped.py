"""Calc hands over a skipped argument as 0. This tells the two apart where it can, and never guesses.

A reference arrives as rows of cells, so only a bare 0 is in doubt: typed, computed in place, or skipped.
"""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

from pumpxl.calls import FUNCTIONS, Function, Parameter, Working, call
from pumpxl.calls.catalog import EXPLAIN, find_function
from pumpxl.calls.cells import VALUE, CellError, Value
from pumpxl.definition.declarations import Number
from pumpxl.errors import InputError
from pumpxl.units import Kind, kinds


def call_from_calc(name: str, given: Sequence[Any]) -> Value:
    function, arguments = FUNCTIONS.get(name), list(given)
    if function is EXPLAIN and arguments:
        return _explanation(arguments[0], arguments[1:])
    settled = _settled(function, arguments) if function else arguments
    return settled if isinstance(settled, CellError) else call(name, settled)


def could_be_either(parameter: Parameter) -> bool:
    """Whether this argument may be skipped, and may also be zero."""
    declared = parameter.declared
    if parameter.required or not isinstance(declared, Number):
        return False
    low, high = declared.bounds.interval()
    # Bounds are in SI, and 0 °F is not zero there.
    return low <= 0 <= high or not isinstance(declared.kind, Kind) or declared.kind == kinds.TEMPERATURE


def _settled(function: Function, given: list[Any]) -> list[Any] | CellError:
    """The arguments with None for each one skipped, or an error when the result hangs on a doubt."""
    arguments, last = list(given), len(given) - 1
    doubts = []
    for place, (parameter, value) in enumerate(zip(function.parameters, given, strict=False)):
        if value == 0 and not parameter.required:
            arguments[place] = None
            # There is no need to skip the last argument, so an impossible zero there gets its own error.
            if could_be_either(parameter) or (place == last and isinstance(parameter.declared, Number)):
                doubts.append(place)
    if not doubts:
        return arguments
    as_skipped = call(function.name, arguments)
    for count in range(1, len(doubts) + 1):
        for zeros in combinations(doubts, count):
            trial = [0.0 if place in zeros else value for place, value in enumerate(arguments)]
            if (as_zero := call(function.name, trial)) == as_skipped:
                continue
            if zeros == (last,) and isinstance(as_zero, CellError):
                return trial
            return CellError(VALUE, _what_to_type(function.parameters[zeros[0]]))
    return arguments


def _what_to_type(parameter: Parameter) -> str:
    return (
        f"LibreOffice cannot tell whether {parameter.name} is 0 or was skipped. "
        'Type "0" with its quotes for zero, or "" to skip it, or refer to a cell.'
    )


def _explanation(named: Any, given: list[Any]) -> Value:
    try:
        function = find_function(str(named[0][0] if isinstance(named, list) else named))
    except InputError:
        return call(EXPLAIN.name, [named, *given])
    settled = _settled(function, given)
    if isinstance(settled, CellError):
        return [list(row) for row in Working(function.name, function.summary, error=settled).as_table()]
    return call(EXPLAIN.name, [named, *settled])
