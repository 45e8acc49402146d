"""The tests that keep an exported formula from turning an impossible input into a plausible number."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from pumpxl.calls import algebra
from pumpxl.calls.algebra import Call, Sum, Variable
from pumpxl.calls.cells import NUM
from pumpxl.calls.notation import Binding, Text
from pumpxl.calls.symbolic import NoClosedForm, Symbol
from pumpxl.export.excel_formula import ArrayFormula, ExcelFormula, Operand, operand


@dataclass
class Guards:
    """`numbers` must be numbers, and `counted` too: these are cells, which one COUNT can test together."""

    counted: list[Sum] = field(default_factory=list)
    numbers: list[Sum] = field(default_factory=list)
    conditions: dict[str, list[Sum]] = field(default_factory=dict)

    def require(self, condition: Any, code: str = NUM) -> None:
        """What involves only typed numbers is settled now. If that fails, the call has no result to follow."""
        if isinstance(condition, Symbol) and not all(each.constant for each in operands_of(condition.expression)):
            self.conditions.setdefault(code, []).extend(_parts(condition.expression))
        elif not (condition.value if isinstance(condition, Symbol) else condition):
            raise NoClosedForm

    def include(self, other: "Guards") -> None:
        self.counted += other.counted
        self.numbers += other.numbers
        for code, conditions in other.conditions.items():
            self.conditions.setdefault(code, []).extend(conditions)

    def around(self, result: Text, notation: ExcelFormula) -> Text:
        by_code = {NUM: [], **{code: tightest(conditions) for code, conditions in self.conditions.items()}}
        by_code[NUM] = [*self._type_tests(notation), *by_code[NUM], *self._passing_errors_on(by_code[NUM])]
        for code, conditions in reversed(by_code.items()):
            if conditions:
                result = notation.call("IF", [notation.expression(all_of(conditions)), result, Text(code)])
        return result

    def _type_tests(self, notation: ExcelFormula) -> list[Sum]:
        counted, numbers = list(dict.fromkeys(self.counted)), list(dict.fromkeys(self.numbers))
        if len(counted) < 2 or isinstance(notation, ArrayFormula):
            return [is_number(each) for each in (*counted, *numbers)]
        count = algebra.of(Call("COUNT", tuple(counted)))
        return [algebra.of(Call("=", (count, algebra.number(len(counted))))), *map(is_number, numbers)]

    def _passing_errors_on(self, conditions: list[Sum]) -> list[Sum]:
        """COUNT and ISNUMBER swallow an error. Any comparison hands it on, as the add-in does."""
        compared = {each for condition in conditions for each in operands_of(condition)}
        unbounded = (each.lone_factor for each in dict.fromkeys([*self.counted, *self.numbers]))
        return [
            operand(Text(f'{Text(each.name, each.binding).within(Binding.SUM)}<>""', Binding.COMPARISON))
            for each in unbounded
            if isinstance(each, Operand) and each not in compared
        ]


def is_number(expression: Sum) -> Sum:
    return algebra.of(Call("ISNUMBER", (expression,)))


def all_of(conditions: list[Sum]) -> Sum:
    return conditions[0] if len(conditions) == 1 else algebra.of(Call("AND", tuple(conditions)))


def operands_of(expression: Sum | Call | Variable) -> Iterator[Operand]:
    if isinstance(expression, Operand):
        yield expression
    elif isinstance(expression, Call):
        for argument in expression.arguments:
            yield from operands_of(argument) if isinstance(argument, Sum) else ()
    elif isinstance(expression, Sum):
        for _, powers in expression.terms:
            for factor, _ in powers:
                yield from operands_of(factor)


def _parts(condition: Sum) -> Iterator[Sum]:
    call = condition.lone_factor
    if isinstance(call, Call) and call.name == "AND":
        for argument in call.arguments:
            yield from _parts(argument) if isinstance(argument, Sum) else ()
    else:
        yield condition


def tightest(conditions: Iterable[Sum]) -> list[Sum]:
    """Each condition once, and of T>-459.67 and T>=32 only the second."""
    kept: dict[object, tuple[tuple[float, bool], Sum]] = {}
    for condition in conditions:
        key: object = condition
        strictness = (0.0, False)
        match condition.lone_factor:
            case Call(">" | ">=" | "<" | "<=" as sign, (left, Sum(constant=float() | int() as limit))):
                key, strictness = (left, sign[0]), (limit if sign[0] == ">" else -limit, len(sign) == 1)
        if key not in kept or strictness > kept[key][0]:
            kept[key] = strictness, condition
    return [condition for _, condition in kept.values()]
