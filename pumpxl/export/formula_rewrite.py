"""A whole formula with each pumpxl call replaced, and the rest left as it was written."""

from collections.abc import Callable
from dataclasses import dataclass, field

from pumpxl.calls import FUNCTIONS
from pumpxl.calls.cells import Value
from pumpxl.calls.notation import Binding, Text
from pumpxl.errors import InputError
from pumpxl.export.call_tree import OMITTED, Argument, Conversion, Source
from pumpxl.export.conversion import convert
from pumpxl.export.error_traps import catchers
from pumpxl.export.pins import Store, Unconvertible, absolute, pinned
from pumpxl.units import find_unit
from pumpxl.workbook import (
    Address,
    Area,
    ArrayLiteral,
    Binary,
    Calculation,
    Call,
    Group,
    Literal,
    Missing,
    Node,
    Unary,
    parse,
    walk,
)
from pumpxl.workbook.limits import TYPED_FORMULA_LENGTH

_BINDINGS = {"+": Binding.SUM, "-": Binding.SUM, "*": Binding.PRODUCT, "/": Binding.PRODUCT, "^": Binding.POWER}
_WHOLE_COLUMN = 10_000


@dataclass
class Translation:
    text: str = ""
    calls: list[Conversion] = field(default_factory=list)

    @property
    def needs_array(self) -> bool:
        return any(call.needs_array for call in self.calls)


# The arguments of a call as the workbook passed them, if it could.
Passed = Callable[[Call], list[Value] | None]


def translate(text: str, at: Address, done: Calculation, passed: Passed, store: Store, live: bool) -> Translation:
    """A live formula too long for Excel is pinned instead. Raises Unconvertible."""
    tree = parse(text)
    for attempt in dict.fromkeys([live, False]):
        translator = _Translator(text, at, done, passed, store, attempt, pins_outside=bool(catchers(tree)))
        written = translator.whole(tree).text
        if len(written) <= TYPED_FORMULA_LENGTH:
            return Translation(written, translator.calls)
    raise Unconvertible("The plain formula would be longer than Excel allows; spread the formula over several cells.")


@dataclass
class _Translator:
    source: str
    at: Address
    done: Calculation
    passed: Passed
    store: Store
    live: bool
    pins_outside: bool  # out of the reach of the formula's own IFERROR
    calls: list[Conversion] = field(default_factory=list)

    def whole(self, tree: Node) -> Text:
        written = self.write(tree)
        if not self.pins_outside:
            return written
        pins = [argument for call in self.calls for argument in call.pinned_to]
        if any("_xlpm." in argument.text.text for argument in pins):
            raise Unconvertible("It must be pinned to a variable of LET or LAMBDA; put that in a cell of its own.")
        return pinned(written, pins, self.store)

    def _with_pins(self, call: Conversion) -> Text:
        return call.result if self.pins_outside else pinned(call.result, call.fixed, self.store)

    def write(self, node: Node) -> Text:
        if self._is_ours(node):
            return self._with_pins(self._convert(node))
        pieces, written = [], node.start
        for child in node.children:
            new = self.write(child)
            pieces += [self.source[written : child.start], new.within(_needs(node, child, self._is_ours(child)))]
            written = child.end
        return Text("".join(pieces) + self.source[written : node.end], _binding(node))

    def _is_ours(self, node: Node) -> bool:
        return isinstance(node, Call) and self.done.book.is_pumpxl(node)

    def _convert(self, node: Node) -> Conversion:
        assert isinstance(node, Call)
        values = self.passed(node)
        if values is None or len(values) != len(node.arguments):
            values = [self._value(argument) for argument in node.arguments]
        arguments = [self._argument(*pair) for pair in zip(node.arguments, values, strict=True)]
        self.calls.append(convert(FUNCTIONS[node.name], arguments, self.store, self.live))
        return self.calls[-1]

    def _value(self, node: Node) -> Value:
        """A cell that could not be verified still has its saved value, and a pin on that value is sound."""
        if isinstance(node, Missing):
            return None
        area = self.done.book.resolve(node, self.at)
        return self.done.values(area) if area and area.height <= _WHOLE_COLUMN else self.done.evaluate(node, self.at)

    def _argument(self, node: Node, value: Value) -> Argument:
        while isinstance(node, Group) and not (isinstance(node.inner, Binary) and node.inner.operator == ","):
            node = node.inner
        if isinstance(node, Missing):
            return OMITTED
        area = self.done.book.resolve(node, self.at)
        if isinstance(value, list) and len(value) == len(value[0]) == 1 and (area is None or area.is_cell):
            value = value[0][0]
        if self._is_ours(node):
            inner = self._convert(node)
            return Argument(self._with_pins(inner), value, Source.OTHER, inner)
        text = self.write(node)
        if text.binding is Binding.COMPARISON:
            text = Text(f"({text.text})")
        if area:
            return self._cells(text, value, area)
        if all(isinstance(each, Literal | ArrayLiteral | Unary | Binary | Group) for each in walk(node)):
            return Argument(text, value, Source.CONSTANT)
        if joined := self._number_and_unit(node, value):
            return Argument(text, value, Source.OTHER, joined=joined)
        arithmetic = isinstance(node, Binary | Unary) and node.operator in "+-*/^%"
        passes_text = isinstance(node, Unary) and node.operator == "+"
        return Argument(text, value, Source.ARITHMETIC if arithmetic and not passes_text else Source.OTHER)

    def _number_and_unit(self, node: Node, value: Value) -> tuple[Argument, ...]:
        """The parts of B2&" m" or B2&" "&C2, and none of any other expression."""
        pieces: list[Node] = []
        while isinstance(node, Binary) and node.operator == "&":
            pieces.insert(0, node.right)
            node = node.left
        if not pieces:
            return ()
        number, *unit = (self._argument(each, self._value(each)) for each in (node, *pieces))
        numbers = sum(isinstance(cell, float) for cell in number.cells)
        whole = numbers == len(number.cells) == (len(value) * len(value[0]) if isinstance(value, list) else 1)
        return (number, *unit) if whole and _is_unit([each.value for each in unit]) else ()

    def _cells(self, text: Text, value: Value, area: Area) -> Argument:
        book = self.done.book
        source = Source.FORMULAS if any(map(book.formula, book.filled(area))) else Source.CELLS
        if not isinstance(value, list) or (area.height <= _WHOLE_COLUMN and len(value) == area.height):
            return Argument(text, value, source)
        used = next((row for row in range(len(value), 0, -1) if any(cell is not None for cell in value[row - 1])), 1)
        in_use = area._replace(bottom=area.top + used - 1, right=area.left + len(value[0]) - 1)
        return Argument(text, value, source, in_use=(Text(absolute(in_use)), value[:used]))


def _binding(node: Node) -> Binding:
    if isinstance(node, Binary) and node.operator not in ": ":
        return _BINDINGS.get(node.operator, Binding.COMPARISON)
    return Binding.SUM if isinstance(node, Unary) and node.operator in "+-" else Binding.ATOM


def _needs(parent: Node, child: Node, replaced: bool) -> Binding:
    """How tightly what replaces a call must hold together, to stand where the call stood."""
    if not replaced or not isinstance(parent, Binary | Unary):
        return Binding.COMPARISON
    if isinstance(parent, Unary) or parent.operator == "^":
        return Binding.ATOM
    binding = max(_binding(parent), Binding.SUM)
    return Binding(binding + 1) if child is parent.right and parent.operator in "-/" else binding


def _is_unit(pieces: list[Value]) -> bool:
    """But not a vacuum, whose sign must be read with its number."""
    try:
        return all(isinstance(each, str) for each in pieces) and find_unit("".join(map(str, pieces))).scale > 0
    except InputError:
        return False
