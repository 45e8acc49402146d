"""Which unit each value is in, followed from the call that made it through references, names and sums.

A product loses its unit, since that is how an engineer converts: nothing is said of it.
"""

from bisect import bisect_left, insort
from collections import defaultdict
from dataclasses import replace

from pumpxl.audit.audited_book import Site, Subject, tree_of
from pumpxl.audit.call_units import agree, is_indifferent, is_scaling, passed_through, result_unit, states_units
from pumpxl.audit.checks.sum_units import Carried, Term, Units, added, distinct
from pumpxl.audit.pump_calls import Use
from pumpxl.units import Unit
from pumpxl.workbook import (
    Address,
    Area,
    Binary,
    Call,
    FormulaError,
    Group,
    Literal,
    Missing,
    Name,
    Node,
    Reference,
    Unary,
    parse,
    shift,
    walk,
)

_KEEP_ALL = frozenset({"SUM", "MIN", "MAX", "AVERAGE", "MEDIAN"})
_KEEP_FIRST = frozenset({"ABS", "ROUND", "ROUNDUP", "ROUNDDOWN", "MROUND", "CEILING", "FLOOR", "INT", "TRUNC"})
_KEEP_FIRST |= {"IFERROR", "IFNA", "SINGLE", "TRANSPOSE", "LARGE", "SMALL"}
_SUBTOTALS_IN_KIND = (1, 4, 5, 9)  # AVERAGE, MAX, MIN and SUM
_LABELS_READ = 3
_DEEPEST = 120


class Carrier:
    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        self._cells: dict[Address, Units] = {}
        # For ranges: by sheet and column, the rows that carry each unit.
        self._rows: dict[tuple[str, int], dict[tuple[Unit, bool], list[int]]] = defaultdict(dict)
        self._labelled: dict[Area, Units] = {}
        self._depth = 0
        upstream = _upstream_columns(subject) if subject.uses else set()
        for address in subject.done.order():
            if (address.sheet, address.column) in upstream:
                self._settle(address)

    def _settle(self, address: Address) -> None:
        formula = self.subject.book.formula(address)
        tree = tree_of(formula) if formula else None
        if formula is None or tree is None:
            return
        area, site = self.subject.done.area(address), Site.of(formula)
        for column in range(area.left, area.right + 1):
            units = self.of(tree, site, column - area.left if area.width > 1 else 0)
            for row in range(area.top, area.bottom + 1) if units else ():
                self._cells[Address(area.sheet, row, column)] = units
                for each in units:
                    insort(self._rows[area.sheet, column].setdefault((each.unit, bool(each.by)), []), row)

    def in_cell(self, address: Address) -> Units:
        """A label beside the cell counts for more than one beside a cell that it came from."""
        if not isinstance(self.subject.done.value(address), float):
            return ()
        units = self._cells.get(address, ())
        if any(each.by for each in units):
            return units
        label = self.subject.labels.unit(address)
        return (Carried(label.unit, label.address),) if label else units

    def of(self, node: Node, site: Site, column: int | None = None) -> Units:
        """`column` picks one column of a value that has several."""
        if self._depth > _DEEPEST or isinstance(node, Literal):
            return ()
        self._depth += 1
        try:
            return self._of(node, site, column)
        finally:
            self._depth -= 1

    def _of(self, node: Node, site: Site, column: int | None) -> Units:
        if isinstance(node, Binary) and node.operator not in (":", " "):
            return self._sum(node, site, column) if node.operator in "+-" else ()
        if isinstance(node, Name) and (bound := self._bound_by_let(node, site)):
            return self.of(bound, site, column)
        if area := self.subject.area(node, site):
            return self._in_area(area, column)
        if isinstance(node, Reference) and node.last_sheet and not node.book:
            return distinct(each for one in self._on_each_sheet(node) for each in self.of(one, site, column))
        if isinstance(node, Group) or (isinstance(node, Unary) and node.operator in "+-@"):
            return self.of(node.children[0], site, column)
        if isinstance(node, Call):
            return self._call(node, site, column)
        if isinstance(node, Name) and (name := self.subject.book.find_name(node.name, node.sheet or site.at.sheet)):
            try:
                # A name can hold itself twice, so each step into one spends much of the depth allowed.
                self._depth += 15
                return self.of(parse(name.text), Site.in_name(site.at), column)
            except FormulaError:
                return ()
            finally:
                self._depth -= 15
        return ()

    def _on_each_sheet(self, node: Reference) -> list[Reference]:
        names = [sheet.name for sheet in self.subject.book.sheets]
        ends = {(node.sheet or "").casefold(), (node.last_sheet or "").casefold()}
        places = [place for place, name in enumerate(names) if name.casefold() in ends]
        spanned = names[places[0] : places[-1] + 1] if places else []
        return [replace(node, sheet=name, last_sheet=None) for name in spanned]

    def _bound_by_let(self, name: Name, site: Site) -> Node | None:
        """The expression that the nearest LET around a name gives it."""
        formula = self.subject.book.formula(site.at)
        if formula is None or "LET(" not in formula.pattern.text.upper():
            return None
        lets = (node for node in walk(formula.pattern.tree) if isinstance(node, Call) and node.name == "LET")
        bound = [
            value
            for let in lets
            if name in walk(let)
            for variable, value in zip(let.arguments[::2], let.arguments[1::2], strict=False)
            if isinstance(variable, Name) and variable.name.lower() == name.name.lower() and value.end <= name.start
        ]
        return bound[-1] if bound else None

    def _in_area(self, area: Area, column: int | None) -> Units:
        if area.is_cell:
            return self.in_cell(area.first)
        if column is not None and area.width > 1:
            area = area._replace(left=area.left + column, right=area.left + column)
        found: list[Carried] = []
        sheet = self.subject.book.sheet(area.sheet)
        for place in sheet.patterns.columns(area.left, area.right) + sheet.anchors.columns(area.left, area.right):
            for (unit, _), rows in self._rows.get((area.sheet, place), {}).items():
                index = bisect_left(rows, area.top)
                if index < len(rows) and rows[index] <= area.bottom:
                    found += [
                        each for each in self._cells[Address(area.sheet, rows[index], place)] if each.unit == unit
                    ]
        return distinct(found) or self._labels_of(area)

    def _labels_of(self, area: Area) -> Units:
        """The first few cells speak for a range."""
        head = area._replace(
            bottom=min(area.bottom, area.top + _LABELS_READ), right=min(area.right, area.left + _LABELS_READ)
        )
        if head not in self._labelled:
            self._labelled[head] = distinct(each for cell in head.addresses() for each in self.in_cell(cell))
        return self._labelled[head]

    def _sum(self, node: Binary, site: Site, column: int | None) -> Units:
        terms = []
        rest: Node = node
        while isinstance(rest, Binary) and rest.operator in ("+", "-"):
            terms.append(self._term(rest.right, site, column, rest.operator == "-"))
            rest = rest.left
        return added([self._term(rest, site, column), *reversed(terms)])

    def _term(self, node: Node, site: Site, column: int | None = None, subtracted: bool = False) -> Term:
        return Term(self.of(node, site, column), self._number(node, site), subtracted)

    def _number(self, node: Node, site: Site) -> float | None:
        if isinstance(node, Literal):
            return node.value if isinstance(node.value, float) else None
        area = self.subject.area(node, site)
        value = (self.subject.done.value(area.first) or 0.0) if area and area.is_cell else None
        return value if isinstance(value, float) else None

    def _call(self, node: Call, site: Site, column: int | None) -> Units:
        arguments = node.arguments
        if node.is_pumpxl:
            made = (use for use in self.subject.uses.get(site.at, ()) if _is_made_at(use, node))
            return self._result(use, site, column) if (use := next(made, None)) and use.counts else ()
        if not arguments:
            return ()
        if node.name == "SUM" or (node.name == "SUMPRODUCT" and len(arguments) == 1):
            return self._total(arguments, site)
        if node.name == "SUBTOTAL" and (self._number(arguments[0], site) or 0) % 100 in _SUBTOTALS_IN_KIND:
            return self._total(arguments[1:], site)
        if node.name in ("SUMIF", "SUMIFS"):
            # Of a range in several units, the criteria may well pick one.
            units = self._total((arguments[2 if node.name == "SUMIF" and len(arguments) > 2 else 0],), site)
            return units if len(units) == 1 else ()
        if node.name == "LET":
            return self.of(arguments[-1], site, column)
        if node.name in _KEEP_ALL:
            return distinct(each for argument in arguments for each in self.of(argument, site))
        if node.name in _KEEP_FIRST:
            return self.of(arguments[0], site, column if node.name != "TRANSPOSE" else None)
        if node.name == "INDEX":
            return self._index(arguments, site)
        return self._branch(node, site, column) if node.name in ("IF", "CHOOSE") else ()

    def _total(self, arguments: tuple[Node, ...], site: Site) -> Units:
        """A range may hold the atmosphere among its cells, so it counts as two terms."""
        terms = [self._term(each, site) for each in arguments]
        return added([*terms, Term((), None)] if any(term.number is None for term in terms) else terms)

    def _index(self, arguments: tuple[Node, ...], site: Site) -> Units:
        """One value of a call that gives a row of them, or one cell of a range."""
        numbers = [self._number(each, site) for each in arguments[1:3]]
        if not numbers or numbers[-1] is None or numbers[-1] < 1:
            return ()
        area = self.subject.area(arguments[0], site)
        if area is None:
            return self.of(arguments[0], site, int(numbers[-1]) - 1)
        down, across = numbers if len(numbers) == 2 else (1, numbers[0]) if area.height == 1 else (numbers[0], 1)
        return (
            self.in_cell(Address(area.sheet, area.top + int(down) - 1, area.left + int(across) - 1))
            if down and across
            else ()
        )

    def _branch(self, node: Call, site: Site, column: int | None) -> Units:
        """Only the branch that is taken: IF(units="SI", metres, feet) is no mixture."""
        live = [each for each in node.arguments[1:] if not _gives_no_number(each)]
        units = {each: self.of(each, site, column) for each in live}
        if len(live) == 1 or not any(units.values()):
            return units[live[0]] if live else ()
        choice = self._evaluate(node.arguments[0], site)
        if not isinstance(choice, bool | float):
            return ()
        place = int(choice) if node.name == "CHOOSE" else 1 if choice else 2
        return units.get(node.arguments[place], ()) if 0 < place < len(node.arguments) else ()

    def _evaluate(self, node: Node, site: Site) -> object:
        formula = self.subject.book.formula(site.at)
        if formula is None or isinstance(node, Missing) or node not in walk(formula.pattern.tree):
            return None
        value = self.subject.done.evaluate(shift(formula.pattern.text[node.start : node.end], *site.offset), site.at)
        return value[0][0] if isinstance(value, list) and len(value) == 1 == len(value[0]) else value

    def _result(self, use: Use, site: Site, column: int | None) -> Units:
        count = len(use.measures.results)
        columns = [0] if count == 1 else range(count) if column is None else [column] * (column < count)
        return distinct(each for place in columns for each in self._one_result(use, site, place))

    def _one_result(self, use: Use, site: Site, column: int) -> Units:
        unit = result_unit(use, column)
        declared = (Carried(unit, site.at, use.call.name),) if unit else ()
        if not is_indifferent(use):
            return declared
        nodes = use.call.pattern_node.arguments
        data = distinct(each for place in passed_through(use, column) for each in self.of(nodes[place], site))
        if certain := tuple(each for each in data if each.by):
            return certain
        # With no word from the data, the units argument or its default holds. A value that is only scaled has none.
        is_known = data or states_units(use) or not is_scaling(use)
        return declared if unit and is_known and all(agree(each.unit, unit) for each in data) else data

    def by_kind(self, use: Use) -> dict[str, list[tuple[str, Carried]]]:
        """For each kind, such as flow, the arguments that carry a unit of it, the most certain first."""
        kinds: dict[str, list[tuple[str, Carried]]] = defaultdict(list)
        given = zip(use.function.parameters, use.measures.arguments, use.call.arguments, strict=False)
        for place, (parameter, measure, _) in enumerate(given):
            if measure and measure.unit.dimension != "ratio":
                units = (each for each in self.into(use, place) if each.unit.dimension == measure.unit.dimension)
                kinds[measure.kind.name] += [(parameter.name, each) for each in units]
        return {kind: sorted(found, key=lambda each: not each[1].by) for kind, found in kinds.items() if found}

    def into(self, use: Use, place: int) -> Units:
        """What reaches an argument as a bare number. Text such as "68 m3/h" brings its own unit."""
        if isinstance(use.call.arguments[place], str):
            return ()
        return self.of(use.call.pattern_node.arguments[place], Site.of(use.formula, use.call.defined_name))


def _upstream_columns(subject: Subject) -> set[tuple[str, int]]:
    """The columns whose formulas may feed a pumpxl call. In a large old workbook most do not."""
    # One formula speaks for its copies in a column, which all read the same columns.
    unread: dict[str, dict[tuple[int, int], list[Address]]] = defaultdict(lambda: defaultdict(list))
    waiting = []
    for group in subject.like_formulas:
        for formula in {each.address.column: each for each in group}.values():
            area = subject.done.area(formula.address)
            unread[area.sheet][area.left, area.right].append(formula.address)
            waiting += [formula.address] * (formula.address in subject.uses)
    found = set()
    while waiting:
        for area in subject.book.precedents(waiting.pop()):
            columns = unread[area.sheet]
            for left, right in [span for span in columns if span[0] <= area.right and span[1] >= area.left]:
                found.add((area.sheet, left))
                waiting += columns.pop((left, right))
    return found


def _is_made_at(use: Use, node: Call) -> bool:
    made = use.call.pattern_node
    return made is node or (
        use.call.defined_name is not None and (made.start, made.end, made.name) == (node.start, node.end, node.name)
    )


def _gives_no_number(node: Node) -> bool:
    return (isinstance(node, Literal) and not isinstance(node.value, float)) or (
        isinstance(node, Call) and node.name == "NA"
    )
