"""A skipped argument reaches us as a bare 0. No LibreOffice is needed here."""

import pytest

from pumpxl.addin.libreoffice.skipped import call_from_calc, could_be_either
from pumpxl.calls import FUNCTIONS, call
from pumpxl.calls.cells import CellError
from pumpxl.workbook import evaluate

OPTIONAL = [
    (function, place)
    for function in FUNCTIONS.values()
    for place, parameter in enumerate(function.parameters)
    if not parameter.required and function.name != "PUMP_EXPLAIN"
]


def example(function, place, value):
    """The function's example with this in one place, and every other argument as a reference would bring it."""
    given = [*evaluate(function.example).calls[-1].arguments, *[None] * len(function.parameters)]
    arguments = [each if isinstance(each, list) else [[each]] for each in given[: len(function.parameters)]]
    arguments[place] = value
    return arguments


def test_a_bare_zero_never_gives_a_number_that_depends_on_a_guess():
    refused = 0
    for function, place in OPTIONAL:
        parameter = function.parameters[place]
        skipped, zero = (call(function.name, example(function, place, each)) for each in (None, [[0.0]]))
        found = call_from_calc(function.name, example(function, place, 0.0))
        if could_be_either(parameter) and skipped != zero:
            refused += 1
            assert found.code == "#VALUE!", (function.name, parameter.name)
            assert f"whether {parameter.name} is 0 or was skipped" in found.reason
        elif place < len(function.parameters) - 1:
            assert found == skipped, (function.name, parameter.name)
            assert zero == skipped or "CellError" in repr(zero), (function.name, parameter.name)
    assert refused > 0


def test_what_the_reason_says_to_type_works():
    for function, place in OPTIONAL:
        if could_be_either(function.parameters[place]):
            for typed, meant in (("0", 0.0), ("", None), ([[0.0]], 0.0), ([[""]], None)):
                found = call_from_calc(function.name, example(function, place, typed))
                assert found == call(function.name, example(function, place, meant)), (function.name, place)


def test_an_impossible_zero_in_the_last_place_is_an_error():
    assert call_from_calc("PUMP_HEAD", [10.0, 0.0]) == CellError("#NUM!")
    assert call_from_calc("PUMP_HEAD", [10.0, 0.0, "US"]) == pytest.approx(23.1, rel=1e-3)


def test_the_working_of_a_skipped_argument_shows_its_default():
    rows = call_from_calc("PUMP_EXPLAIN", ["PUMP_HEAD", 10.0, 0.0, "US"])
    assert ["sg", 1.0, "", "SG, default"] in rows
