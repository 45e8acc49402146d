"""One pumpxl call as an ordinary formula: live through a row of the working sheet, live by itself, or pinned."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from pumpxl.calls import Function, call
from pumpxl.calls.cells import Cell, Value
from pumpxl.calls.notation import Binding, Text
from pumpxl.calls.symbolic import NoClosedForm
from pumpxl.definition.plain import PLAIN_FORMS
from pumpxl.definition.plain_tables import PLACEHOLDER, Blocks, Formula, in_row
from pumpxl.errors import PumpError
from pumpxl.export.call_form import CallForm
from pumpxl.export.call_reading import Reading, read_call
from pumpxl.export.call_tree import OMITTED, Argument, Conversion, Written
from pumpxl.export.excel_formula import ArrayFormula, ExcelFormula
from pumpxl.export.pin_sets import NO_PINS, PinSet, union
from pumpxl.export.pin_table import Pins
from pumpxl.export.pins import Store, leaves, needs_array_formula, only_while, unchanged
from pumpxl.workbook import Address

# In characters. Past these a reader is better served by a labelled cell.
_LONG_ARGUMENT, _LONG_CONDITION, _LONG_WITHOUT_STEPS, _LONG_EQUATION = 48, 80, 150, 280
# In cells of the working sheet, for the copies of one formula and in all.
_MOST_FOR_A_FORMULA, _MOST_CELLS = 250_000, 600_000
_FEW_RESULTS = 200
_TOO_MANY = "There are too many such calls for each to have its working."

CANNOT_FOLLOW = (NoClosedForm, PumpError, ArithmeticError)


class TooMany(NoClosedForm):
    pass


@dataclass(frozen=True)
class Site:
    """Where a call stands. `used` is the condition under which its formula comes to it, if there is one."""

    at: Address
    copies: int = 1
    live: bool = True
    by_itself: bool = False  # with no row of working, if it can do without
    used: str = ""
    reached: bool = True
    name: str = ""  # of the defined name that it stands in

    def __str__(self) -> str:
        return self.name or str(self.at)


class Converter:
    def __init__(self, blocks: Blocks, pins: Pins, store: Store) -> None:
        self.blocks, self.pins, self.store = blocks, pins, store
        self._forms: dict[object, CallForm] = {}
        self._rows: dict[object, tuple[CallForm, int, PinSet]] = {}
        self._held: dict[object, Value] = {}
        self._too_many: set[tuple[Function, int]] = set()
        self._cells = 0
        self._branches = blocks.table("Whether each branch of an IF is taken")

    def within(self, site: Site, taken: str) -> str:
        """The condition for a branch within that site. A long one gets a cell, for the calls there to share."""
        used = f"IF({site.used},{taken},FALSE)" if site.used else taken
        if len(used) <= _LONG_CONDITION:
            return used
        return str(self.blocks.once(used, lambda: self._branches.line(f"First in {site}", used)))

    def live(self, function: Function, given: list[Argument], site: Site) -> Conversion:
        """Raises one of CANNOT_FOLLOW."""
        plain = function.body in PLAIN_FORMS
        if not (site.live and function.equation) or len(given) > len(function.parameters):
            raise NoClosedForm
        if plain and (self._cells > _MOST_CELLS or (function, site.copies) in self._too_many):
            raise TooMany
        arguments = [*given, *[OMITTED] * (len(function.parameters) - len(given))]
        reading = read_call(self.blocks, function, arguments, site.reached)
        followed = list(reading.followed.values())
        has_row = all(each.moved and not each.is_range for each in followed)
        if plain and not (has_row and reading.moves):
            raise NoClosedForm
        alone = (site.by_itself or self._cells > _MOST_CELLS) and len(function.results) == 1
        if plain or (has_row and followed and not alone):
            return self._through_a_row(function, given, reading, site)
        return self._by_itself(function, given, reading, site)

    def pinned(self, function: Function, arguments: list[Argument], site: Site, why: Exception) -> Conversion:
        values = [argument.value for argument in arguments]
        key = function, repr(values)
        value = self._held[key] = self._held[key] if key in self._held else call(function.name, values)
        pinned_to = leaves(arguments)
        pins, tests = self._pin(function, arguments, pinned_to, site)

        def held(text: Text) -> Written:
            return Written(only_while(tests, text), only_while(self.pins.tests(pins), text))

        def one(cell: Cell) -> Written:
            return held(self.store.constant(cell))

        whole = self.store.constant(value)
        # Only a plain array constant is taken whole by an ordinary formula.
        array = needs_array_formula([each for each in pinned_to if each.anchor])
        array |= isinstance(value, list) and not whole.text.startswith("{")
        rows = value if isinstance(value, list) and len(value) * len(value[0]) <= _FEW_RESULTS else []
        results = [list(map(one, row)) for row in rows]
        reason = _TOO_MANY if isinstance(why, TooMany) else ""
        return Conversion(function, arguments, held(whole), False, pins, pinned_to, array, results, reason)

    def gathered(
        self, title: str, rows: list[list[Written]], arguments: Sequence[Argument], site: Site, pins: PinSet = NO_PINS
    ) -> Written:
        """Several values as one range of the working sheet."""
        table = self.blocks.table(f"{title}, for {site}", len(rows))
        columns = []
        for place, column in enumerate(zip(*rows, strict=True), 1):
            texts = [each.moved.text for each in column if each.moved]
            if len(texts) < len(column):
                raise NoClosedForm
            cells = [Formula(f'IF({site.used},{text},"")' if site.used else text) for text in texts]
            columns.append(table.column(f"Column {place}", cells))
        here = moved = only_while(self.pins.tests(pins), Text(columns[0].between("$0", "$-1", columns[-1])))
        if anchor := _anchor(arguments):
            assert anchor.moved is not None
            row = table.line("Row of its input", f"ROW({anchor.moved.text})")
            here = Text(f"IF({row.at('~0')}=MAX(ROW({anchor.here.text})),{here.text},NA())")
        return Written(here, moved)

    def _pin(
        self, function: Function, arguments: Sequence[Argument], fixed: Sequence[Argument], site: Site
    ) -> tuple[PinSet, list[str]]:
        """The pins, and tests of them that stay true to a formula that is copied."""
        units = [
            each for each, parameter in zip(arguments, function.parameters, strict=False) if parameter.name == "units"
        ]
        # Nearly every call rests on the units, so one pin serves them all.
        pins = [self.pins.on_value(each, "" if each in units else site.used) for each in fixed]
        shared = union(pin for pin, each in zip(pins, fixed, strict=True) if not each.anchor)
        own = (test for each in fixed if each.anchor for test in unchanged(each, self.store))
        return union(pins), [*self.pins.tests(shared), *own]

    def _form(self, function: Function, reading: Reading, conditional: bool, in_a_row: bool) -> CallForm:
        key = function, reading.given, conditional, in_a_row
        if key in self._forms:
            return self._forms[key]
        trace = partial(CallForm, self.blocks, function, reading.given, conditional)
        form = trace(with_steps=function.body in PLAIN_FORMS)
        if (
            in_a_row
            and not form.trace.on_step
            and max(_length(each, 6) for each in form.equations) > _LONG_WITHOUT_STEPS
        ):
            form = trace(with_steps=True)
        if not form.own_tables:
            self._forms[key] = form
        return form

    def _by_itself(self, function: Function, given: list[Argument], reading: Reading, site: Site) -> Conversion:
        """The guards stand in the formula, which can then take ranges of any size and be copied anywhere."""
        form = self._form(function, reading, conditional=False, in_a_row=False)
        over_ranges = any(each.is_range for each in reading.followed.values())
        if over_ranges and len(form.results) > 1:
            raise NoClosedForm
        notation = ArrayFormula() if over_ranges else ExcelFormula()
        pinned_to = leaves(reading.fixed)
        pins, tests = self._pin(function, given, pinned_to, site)
        here = reading.followed
        moved = {place: replace(each, text=each.moved) for place, each in here.items() if each.moved}

        def guarded() -> list[Text]:
            return [form.guards.around(notation.expression(result), notation) for result in form.results]

        results = []
        for text in self.blocks.once((form, over_ranges), guarded):
            there = only_while(self.pins.tests(pins), _with(form, text, moved)) if len(moved) == len(here) else None
            results.append(Written(only_while(tests, _with(form, text, here)), there))
        return self._result(function, given, results, site, pins, pinned_to, over_ranges)

    def _through_a_row(self, function: Function, given: list[Argument], reading: Reading, site: Site) -> Conversion:
        pinned_to = leaves(reading.fixed)
        anchor = _anchor(given)
        key = function, tuple(each.moved for each in given), site.used, anchor
        if key not in self._rows:
            form = self._form(function, reading, bool(site.used), in_a_row=True)
            if (form.cost + reading.own_cells) * site.copies > _MOST_FOR_A_FORMULA:
                self._too_many.add((function, site.copies))
                raise TooMany
            self._cells += form.cost + reading.own_cells
            pins = self._pin(function, given, pinned_to, site)[0]
            self._rows[key] = form, *self._add_row(form, reading, site, pins, anchor)
        form, row, pins = self._rows[key]
        fixed, ready = f"${row - 1}", form.ready
        short = {place: each for place, each in reading.followed.items() if _is_short(each)}
        results = []
        for equation, output in zip(form.equations, form.outputs, strict=True):
            text = _with(form, equation, short)
            shown = text.text if _length(text, 23) <= _LONG_EQUATION else str(output)
            here = f"IF({ready}=ROW({anchor.here.text}),{shown},NA())" if anchor else f"IF({ready},{shown})"
            moved = in_row(f"IF({ready},{output})", fixed)
            results.append(Written(Text(in_row(here, f"~{row - 1}" if anchor else fixed)), Text(moved)))
        return self._result(function, given, results, site, pins, pinned_to)

    def _add_row(
        self, form: CallForm, reading: Reading, site: Site, pins: PinSet, anchor: Written | None
    ) -> tuple[int, PinSet]:
        limits = [self.pins.on_tests(argument, tests, site.used) for argument, tests in reading.limits]
        row = form.rows.add_row()
        form.label.append(str(site))
        if form.in_use:
            form.in_use.append(Formula(site.used))
        for place, column in form.inputs.items():
            argument = reading.followed.get(place)
            formula = _as_input(form, place, argument) if argument else reading.places[place]
            formula = f'IF({form.in_use},{formula},"")' if form.in_use else formula
            column.append(Formula(formula, bool(argument and argument.over_ranges)))
        for condition, name in form.limits:
            test = in_row(f"IF(ISERROR({form.checks}),TRUE,{condition})", f"${row - 1}")
            place = [each.name for each in form.function.parameters].index(name)
            limits.append(self.pins.on_tests(reading.arguments[place], [test], site.used))
        pins = union([pins, *limits])
        ready = f"IF({form.checks},ROW({anchor.moved.text}))" if anchor and anchor.moved else str(form.checks)
        ready = only_while(self.pins.tests(pins), Text(ready)).text
        form.ready.append(Formula(f'IF({form.in_use},{ready},"not in use")' if form.in_use else ready))
        for table in form.own_tables:
            table.title = f"{form.function.name} in {site}. {table.title}"
        return row, pins

    def _result(
        self,
        function: Function,
        given: list[Argument],
        results: list[Written],
        site: Site,
        pins: PinSet,
        pinned_to: list[Argument],
        over_ranges: bool = False,
    ) -> Conversion:
        if len(results) == 1:
            return Conversion(function, given, results[0], True, pins, pinned_to, over_ranges)
        whole = self.gathered(f"The results of {function.name}", [results], given, site)
        return Conversion(function, given, whole, True, pins, pinned_to, True, [results])


def _anchor(arguments: Sequence[Argument]) -> Written | None:
    return next((each.anchor for each in arguments if each.anchor and each.anchor.moved), None)


def _length(text: Text, of_a_reference: int) -> int:
    return len(PLACEHOLDER.sub("x" * of_a_reference, text.text))


def _is_short(argument: Argument) -> bool:
    return len(argument.text.text) <= _LONG_ARGUMENT and not PLACEHOLDER.search(argument.text.text)


def _with(form: CallForm, formula: Text, arguments: dict[int, Argument]) -> Text:
    """With these arguments written out, in place of their cells in the row."""
    text = formula.text
    for place, argument in arguments.items():
        written = form.reading(place, argument.text, argument.can_be_blank)
        text = text.replace(str(form.inputs[place]), written.within(Binding.ATOM))
    return Text(text, formula.binding)


def _as_input(form: CallForm, place: int, argument: Argument) -> str:
    """A reference to a blank cell would show as 0."""
    assert argument.moved is not None
    text = form.reading(place, argument.moved, argument.can_be_blank).text
    if not argument.can_be_blank or form.function.parameters[place].default is not None:
        return text
    return f'IF({argument.moved.within(Binding.SUM)}="","",{text})'
