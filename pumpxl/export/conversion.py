"""One pumpxl call as an ordinary formula: live where it has a closed form, and pinned where it has none."""

import itertools
import math
from dataclasses import replace

from pumpxl.calls import Function, call
from pumpxl.calls.evaluation import read_arguments
from pumpxl.calls.notation import Binding, Text
from pumpxl.calls.symbolic import NoClosedForm
from pumpxl.definition.declarations import Choice
from pumpxl.errors import PumpError
from pumpxl.export.call_tree import OMITTED, Argument, Conversion, Source
from pumpxl.export.closed_form import closed_form
from pumpxl.export.excel_formula import ArrayFormula, ExcelFormula
from pumpxl.export.pins import Store, leaves, needs_array_formula
from pumpxl.workbook import literal

_MOST_VARIANTS = 8


def convert(function: Function, arguments: list[Argument], store: Store, live: bool = True) -> Conversion:
    if live and function.equation and not any(parameter.is_table for parameter in function.parameters):
        try:
            return _live(function, arguments)
        except (NoClosedForm, PumpError, ArithmeticError):
            pass
    value = call(function.name, [argument.value for argument in arguments])
    held = store.constant(value)
    # Only a plain array constant is taken whole by an ordinary formula.
    needs_array = needs_array_formula(arguments) or (isinstance(value, list) and not held.text.startswith("{"))
    return Conversion(function, arguments, held, False, arguments, leaves(arguments), needs_array)


def _live(function: Function, given: list[Argument]) -> Conversion:
    read = read_arguments(function, [argument.value for argument in given])
    if read.fault:
        raise NoClosedForm
    arguments = [*given, *[OMITTED] * (len(function.parameters) - len(given))]
    if len(function.results) > 1 and read.shape[1] > 1:  # a row of cases gives a row for each
        arguments = [_transposed(each) if each.is_range else each for each in arguments]
    over_ranges = any(argument.is_range for argument in arguments)
    choices = [
        place
        for place, parameter in enumerate(function.parameters)
        if isinstance(parameter.declared, Choice) and arguments[place].is_range
    ]
    if choices:
        form = None
        text, fixed = _choice_by_choice(function, arguments, choices)
    else:
        form = closed_form(function, arguments)
        text, fixed = form.write(ArrayFormula() if over_ranges else ExcelFormula()), form.fixed
    return Conversion(
        function,
        given,
        text,
        live=True,
        fixed=fixed,
        pinned_to=leaves([*fixed, *(arguments[place] for place in choices)]),
        needs_array=over_ranges,
        form=form if form and len(form.results) == 1 else None,
    )


def _transposed(argument: Argument) -> Argument:
    column = [[cell] for cell in argument.cells]
    return Argument(Text(f"TRANSPOSE({argument.text.text})"), column, Source.OTHER)


def _choice_by_choice(function: Function, arguments: list[Argument], places: list[int]) -> tuple[Text, list[Argument]]:
    """A range of choices, such as the headings of a table, picks an equation for each of its cells."""
    options = [list(dict.fromkeys(arguments[place].cells)) for place in places]
    if math.prod(map(len, options)) > _MOST_VARIANTS:
        raise NoClosedForm
    notation, text, fixed = ArrayFormula(), Text("NA()"), []
    for picked in reversed(list(itertools.product(*options))):
        single, tests = list(arguments), []
        for place, cell in zip(places, picked, strict=True):
            single[place] = replace(OMITTED, value=cell)
            tests.append(Text(f"{arguments[place].text.within(Binding.SUM)}={literal(cell)}", Binding.COMPARISON))
        form = closed_form(function, single)
        fixed += form.fixed
        test = tests[0] if len(tests) == 1 else notation.call("AND", tests)
        text = notation.call("IF", [test, form.write(notation), text])
    return text, fixed
