"""What in a formula Calc cannot hand over as Excel would."""

from collections.abc import Iterator

from pumpxl.addin.libreoffice.skipped import could_be_either
from pumpxl.calls import FUNCTIONS, Parameter
from pumpxl.calls.catalog import EXPLAIN
from pumpxl.workbook import Call, Literal, Node, walk


def arguments_in_doubt(formula: Node) -> Iterator[tuple[Parameter, Node]]:
    """Each argument for which a bare 0 would be an error, since it might have been skipped."""
    for node in walk(formula):
        if not (isinstance(node, Call) and node.is_pumpxl):
            continue
        function, arguments = FUNCTIONS[node.name], node.arguments
        if function is EXPLAIN and arguments and isinstance(arguments[0], Literal):
            function, arguments = FUNCTIONS.get(str(arguments[0].value), EXPLAIN), arguments[1:]
        for parameter, argument in zip(function.parameters, arguments, strict=False):
            if could_be_either(parameter) and parameter.default != 0:
                yield parameter, argument
