"""A call and its arguments, which may be calls themselves, as the new formula will write them."""

from dataclasses import dataclass, field
from enum import Enum, auto

from pumpxl.calls import Function, algebra
from pumpxl.calls.algebra import Powers, Sum
from pumpxl.calls.cells import Cell, Grid, Value
from pumpxl.calls.notation import Text
from pumpxl.calls.symbolic import Symbol
from pumpxl.export.excel_formula import ExcelFormula, number_text, operand
from pumpxl.export.guards import Guards


class Source(Enum):
    CONSTANT = auto()  # typed into the formula, or left out
    CELLS = auto()  # a reference to typed cells
    FORMULAS = auto()  # a reference to cells of which some hold formulas
    ARITHMETIC = auto()  # always a number or an error
    OTHER = auto()


@dataclass(frozen=True)
class Argument:
    """`inner` is set when the argument is itself a pumpxl call, and `in_use` for the filled part of a whole column.

    `joined` has the number, and then the pieces of the unit, of text that is put together, as in B2&" m".
    """

    text: Text
    value: Value
    source: Source
    inner: "Conversion | None" = None
    in_use: tuple[Text, Grid] | None = None
    joined: "tuple[Argument, ...]" = ()

    @property
    def is_range(self) -> bool:
        return isinstance(self.value, list)

    @property
    def is_reference(self) -> bool:
        return self.source in (Source.CELLS, Source.FORMULAS)

    @property
    def cells(self) -> list[Cell]:
        return [cell for row in self.value for cell in row] if isinstance(self.value, list) else [self.value]


OMITTED = Argument(Text('""'), None, Source.CONSTANT)


@dataclass
class ClosedForm:
    """`fixed` are the arguments that were read once, at export, and that the formula cannot follow."""

    results: list[Symbol] = field(default_factory=list)
    guards: Guards = field(default_factory=Guards)
    fixed: list[Argument] = field(default_factory=list)

    def write(self, notation: ExcelFormula) -> Text:
        expressions = [result.expression for result in self.results]
        result = expressions[0] if len(expressions) == 1 else _as_row(expressions)
        return self.guards.around(notation.expression(result), notation)


@dataclass(frozen=True)
class Conversion:
    """`result` holds only while the `fixed` arguments are unchanged, which the formula around it must test.

    `form` is set when an enclosing call can fold this one into its own arithmetic.
    """

    function: Function
    arguments: list[Argument]
    result: Text
    live: bool
    fixed: list[Argument]
    pinned_to: list[Argument]
    needs_array: bool = False
    form: ClosedForm | None = None


def _as_row(expressions: list[Sum]) -> Sum:
    """a*{1,0}+b*{0,1}. Unlike CHOOSE, this spreads over a column of cases in every spreadsheet program."""
    weights: dict[Powers, list[float]] = {}
    for place, expression in enumerate(expressions):
        coefficient, powers = algebra.as_term(expression)
        weights.setdefault(powers, [0.0] * len(expressions))[place] = coefficient
    row = algebra.number(0)
    for powers, each in weights.items():
        constants = operand(Text("{" + ",".join(map(number_text, each)) + "}"), constant=True)
        row = algebra.add(row, algebra.multiply(Sum(((1.0, powers),)), constants))
    return row
