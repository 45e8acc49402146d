"""`hand-formula`: the pumpxl formula for an equation that was confirmed; or with no labels to go by, for a constant."""

from collections.abc import Container, Iterator

from pumpxl.audit.audited_book import Site, Subject, tree_of
from pumpxl.audit.findings import Finding
from pumpxl.audit.understanding.fits import Fit
from pumpxl.audit.understanding.pump_formula import pump_formula
from pumpxl.audit.wording import shown
from pumpxl.calls.cells import Cell
from pumpxl.workbook import (
    Address,
    Binary,
    Call,
    FormulaError,
    Group,
    Literal,
    Name,
    Node,
    Reference,
    Unary,
    parse,
    walk,
)

_POWER = "PUMP_BHP, PUMP_WHP or PUMP_EFFICIENCY"
_HEAD = "PUMP_HEAD or PUMP_PRESSURE"
_TWICE_GRAVITY = [(2, gravity) for gravity in (32.2, 32.17, 32.174, 9.81, 9.806, 9.807, 9.80665)]
# A pair counts only where both are factors of one product.
_CONSTANTS = {
    constant if isinstance(constant, tuple) else (constant,): (meaning, functions)
    for meaning, functions, constants in (
        ("gpm and feet to horsepower", _POWER, [3960, 3956, 3958]),
        ("gpm and psi to horsepower", "PUMP_BHP or PUMP_WHP, with PUMP_HEAD for the pressure,", [1715, 1714]),
        ("gpm and feet to kilowatts", _POWER, [5308]),
        ("m³/h and metres to kilowatts", _POWER, [367, 367.1, 367.2, (9.81, 3600)]),
        ("L/s and metres to kilowatts", _POWER, [102]),
        ("psi and feet of water", _HEAD, [2.31, 2.307, 2.308, 2.309, 0.433, 0.4331, 0.4335, (144, 62.4)]),
        ("bar and metres of water", _HEAD, [10.197, 10.2, 0.0981]),
        ("gpm and pipe size to velocity", "PUMP_VELOCITY", [0.4085, 0.408, 0.321]),
        ("twice gravity, for velocity head", "PUMP_VELOCITY_HEAD", [64.4, 64.35, 19.62, *_TWICE_GRAVITY]),
        ("rpm and inches to rim velocity", "PUMP_TIP_SPEED", [229]),
        ("rpm and inches to head", "PUMP_TIP_HEAD", [1840]),
        ("US and SI specific speed", "PUMP_NS_CONVERT", [51.64, 51.65]),
        ("Hazen-Williams friction", "PUMP_FRICTION_HW", [4.727, 10.67, 10.44, 0.2083, 0.002083]),
        ("API and specific gravity", "PUMP_SG_API", [141.5]),
    )
    for constant in constants
}
# As likely a price or a quantity, unless the product has two more factors, as the pump formula does.
_COMMONPLACE = frozenset({(102,), (229,), (367,), (1840,), (10.2,)})
# In a cell of its own any other may be an input, such as a speed of 1715 rpm.
_UNMISTAKABLE = frozenset({3960, 2.31, 0.433, 0.4085})


def confirmed_note(fit: Fit) -> Finding | None:
    value, function = fit.formulas.cells.value(fit.at), fit.equation.function
    found = pump_formula(fit, value, 0.03) if value else None
    if found is None:
        return None
    gap = abs(found[1] / value - 1)
    near = "the same" if gap < 5e-5 else f"{shown(found[1], 4)}, within {shown(100 * gap, 1)}%"
    message = f"Its equation is confirmed: {function.equation}. To paste in its place, giving {near}: {found[0]}"
    return Finding(fit.at, "hand-formula", "note", message, like=fit.formulas.subject.lines.key(fit.at))


def pump_constants(subject: Subject, understood: Container[Address]) -> Iterator[Finding]:
    """In formulas of which nothing else could be said."""
    for formulas in subject.like_formulas:
        if formulas[0].address in understood:
            continue
        first, tree = formulas[0], tree_of(formulas[0])
        used: dict[tuple[float, ...], None] = {}
        for factors in _products(tree) if tree else ():
            numbers = {_number(subject, each, Site.of(first), alone=len(formulas) == 1) for each in factors}
            found = (constant for constant in _CONSTANTS if numbers.issuperset(constant))
            used |= dict.fromkeys(each for each in found if len(factors) > 2 or each not in _COMMONPLACE)
        if message := " ".join(map(_advice, used)):
            yield from (Finding(each.address, "hand-formula", "note", message, like=first.key) for each in formulas)


def _advice(constant: tuple[float, ...]) -> str:
    meaning, functions = _CONSTANTS[constant]
    numbers = " and ".join(map(shown, constant))
    return f"The formula uses {numbers} ({meaning}). {functions} would replace it, and could be audited."


def _products(tree: Node) -> Iterator[list[Node]]:
    """The factors of each product or quotient. A speed of 1715 rpm in a comparison is no constant."""
    seen: set[Node] = set()
    for node in walk(tree):
        if node not in seen and _joins_factors(node):
            parts = [node]
            for part in parts:
                parts += part.children if _joins_factors(part) else ()
            seen.update(filter(_joins_factors, parts))
            if len(factors := [part for part in parts if part not in seen]) > 1:
                yield factors


def _joins_factors(node: Node) -> bool:
    if isinstance(node, Binary | Unary):
        return node.operator in (("*", "/") if isinstance(node, Binary) else ("+", "-"))
    return isinstance(node, Group) or (isinstance(node, Call) and node.name == "PRODUCT")


def _number(subject: Subject, node: Node, site: Site, alone: bool) -> Cell:
    """A number typed in the formula, in a name, or in a cell that all the formula's copies read."""
    book = subject.book
    if (alone or not isinstance(node, Reference) or all(node.fixed)) and (area := subject.area(node, site)):
        value = book.value(area.first) if area.is_cell and book.formula(area.first) is None else None
        return value if value in _UNMISTAKABLE else None
    if isinstance(node, Name) and (name := book.find_name(node.name, site.at.sheet)):
        try:
            node = parse(name.text)
        except FormulaError:
            return None
    return node.value if isinstance(node, Literal) else None
