"""One pass over a workbook that replaces its pumpxl calls, in cells and in defined names."""

from collections.abc import Collection
from dataclasses import replace

from pumpxl.calls import FUNCTIONS
from pumpxl.calls.cells import Value
from pumpxl.calls.notation import Text
from pumpxl.definition.declarations import Choice
from pumpxl.export import export_sheet
from pumpxl.export.error_traps import Reach, catches_errors
from pumpxl.export.export_sheet import (
    GUARDED,
    LIVE,
    NOT_CONVERTED,
    PINNED,
    VALUE,
    Entry,
    calls_in_rules,
    functions_in,
    functions_of,
)
from pumpxl.export.formula_rewrite import Passed, Translation, translate
from pumpxl.export.pins import Store, Unconvertible, only_while
from pumpxl.templates import catalog
from pumpxl.workbook import (
    Address,
    Calculation,
    Call,
    DefinedName,
    Editor,
    FormulaCell,
    FormulaError,
    PumpCall,
    Workbook,
    open_workbook,
    walk,
)
from pumpxl.workbook.formula.pattern import Pattern
from pumpxl.workbook.formula_shapes import Shape, shape
from pumpxl.workbook.saving.new_sheet import free_name

_STORE = "pumpxl pinned values"
_IN_DOUBT = (
    "Its saved value is missing or out of date, so it keeps its formula. "
    "Calculate the workbook in Excel, or with pumpxl recalc --all, and export it again."
)
_AS_SAVED = "A plain value, as the workbook had saved it. pumpxl could not check it."


class Rewriting:
    """The cells in `to_pin` are pinned even where they have a closed form."""

    def __init__(self, done: Calculation, to_pin: Collection[Address] = ()) -> None:
        self.done, self.book, self.to_pin = done, done.book, to_pin
        self.editor = Editor(self.book)
        self.editor.apply(done)
        self.store = Store(free_name(_STORE, self.book.tab_names))
        self.entries: list[Entry] = []
        self.listing = ""
        self._catching: dict[Pattern, bool] = {}
        self._texts: dict[Address, str] = {}  # the new text of each formula that catches errors
        self._written: dict[object, tuple[Pattern, list[Pattern], Entry]] = {}

    def with_formulas(self) -> bytes:
        for formula in self.book.formula_cells():
            if formula.calls_pumpxl:
                self._rewrite_cell(formula)
        self._rewrite_names()
        self._guard_catchers()
        return self._finish()

    def with_values(self) -> bytes:
        """Every formula goes. Were some left, a changed input would move them and not the pump results.

        But a value in doubt keeps its formula, without which nobody could find out that it is wrong.
        """
        unverified = {each.address for each in self.done.unverified()}
        for formula in self.book.formula_cells():
            if self.done.in_doubt(formula.address) or self.done.value(formula.address) is None:
                self.entries.append(_entry(formula, NOT_CONVERTED, _IN_DOUBT))
                continue
            self.editor.freeze(formula.address)
            if formula.address in unverified:
                self.entries.append(_entry(formula, VALUE, _AS_SAVED))
            elif formula.calls_pumpxl:
                self.entries.append(_entry(formula, VALUE))
        self._rewrite_names()
        return self._finish()

    def _rewrite_names(self) -> None:
        for name in self.book.names:
            self._rewrite_name(name)

    def _guard_catchers(self) -> None:
        """A pin's #N/A must reach the reader, not an IFERROR further on."""
        pins = [entry for entry in self.entries if entry.pinned_to]
        if not pins:
            return
        trusted = _templates_own_formulas(self.book)
        catching = filter(self._catches, self.book.formula_cells())
        found = [each for each in catching if not trusted or _meaning(self.book, each) not in trusted]
        if not found:
            return
        names = [entry.cell for entry in pins if entry.at is None]
        reach = Reach(self.done, [entry.at for entry in pins if entry.at], names, self.store)
        places = {entry.at: place for place, entry in enumerate(self.entries)}
        for formula in found:
            if (entry := self._guard(formula, reach, places.get(formula.address))) is None:
                continue
            if formula.address in places:
                self.entries[places[formula.address]] = entry
            else:
                self.entries.append(entry)

    def _guard(self, formula: FormulaCell, reach: Reach, place: int | None) -> Entry | None:
        entry = _entry(formula, GUARDED) if place is None else self.entries[place]
        try:
            if not (watched := reach.watched(formula)):
                return None
            tests = [test for each in watched.values() for test in each]
            self.editor.set_formula(
                formula.address, only_while(tests, Text(self._texts.get(formula.address, formula.text))).text
            )
        except (Unconvertible, FormulaError):
            reason = (
                "It can hide the #N/A of a pinned cell, and could not be guarded; take out its IFERROR or the like."
            )
            return replace(entry, status=NOT_CONVERTED, reason=reason)
        return replace(entry, watches=tuple(watched))

    def _catches(self, formula: FormulaCell) -> bool:
        if formula.pattern not in self._catching:
            self._catching[formula.pattern] = catches_errors(formula)
        return self._catching[formula.pattern]

    def _finish(self) -> bytes:
        self.entries += calls_in_rules(self.book)
        self.editor.drop_addin_link()
        if self.entries:
            self.listing = self.editor.add_sheet(
                catalog.EXPORT_SHEET, export_sheet.listing_rows(self.entries), export_sheet.WIDTHS
            )
        if self.store.is_used:
            self.editor.add_sheet(self.store.name, self.store.rows, [70])
        return self.editor.to_bytes()

    def _rewrite_cell(self, formula: FormulaCell) -> None:
        at = formula.address
        calls = [call for call in self.done.calls(at) if not call.defined_name]
        likeness = None if at in self.to_pin else _likeness(formula, calls)
        if likeness in self._written:
            pattern, pins, entry = self._written[likeness]
            self.editor.set_formula(at, pattern)
            if self._catches(formula):
                self._texts[at] = pattern.text_at(at.row, at.column)
            pinned_to = tuple(pin.text_at(at.row, at.column) for pin in pins)
            self.entries.append(replace(entry, cell=at.a1, original=formula.text, pinned_to=pinned_to, at=at))
            return
        try:
            new = translate(formula.text, at, self.done, _passed(calls), self.store, live=at not in self.to_pin)
        except Unconvertible as error:
            self.entries.append(_entry(formula, NOT_CONVERTED, str(error)))
            return
        becomes_array = new.needs_array and formula.kind == "plain"
        self.editor.set_formula(at, new.text, array=becomes_array)
        if self._catches(formula):
            self._texts[at] = new.text
        entry = _converted(_entry(formula, LIVE), new)
        self.entries.append(replace(entry, cell=self.done.area(at).a1))
        if likeness and all(call.live for call in new.calls) and all(_is_plain(each) for each in calls):
            pins = [Pattern(text, at.row, at.column) for text in entry.pinned_to]
            self._written[likeness] = Pattern(new.text, at.row, at.column), pins, entry

    def _rewrite_name(self, name: DefinedName) -> None:
        if not (functions := functions_in(self.book, name.text)):
            return
        entry = Entry(name.sheet or "", name.name, name.text, LIVE, functions)
        at = Address(name.sheet or self.book.sheets[0].name, 1, 1)
        try:
            new = translate(name.text, at, self.done, lambda _: None, self.store, live=True)
        except Unconvertible as error:
            self.entries.append(replace(entry, status=NOT_CONVERTED, reason=str(error)))
        else:
            self.editor.set_name(name, new.text)
            self.entries.append(_converted(entry, new))


def _templates_own_formulas(book: Workbook) -> set[Shape]:
    """Where a template catches an error it fails its check or shows no number, so its formulas can stay."""
    template = catalog.recognise(book)
    path = catalog.pristine(*template) if template else None
    if path is None:
        return set()
    original = open_workbook(path)
    return {_meaning(original, formula) for formula in original.formula_cells() if catches_errors(formula)}


def _meaning(book: Workbook, formula: FormulaCell) -> Shape:
    """The same however a program spells it, as LibreOffice does FALSE() for FALSE."""
    return shape(book, formula.tree, lambda node: book.resolve(node, formula.address))


def _entry(formula: FormulaCell, status: str, reason: str = "") -> Entry:
    at, nodes = formula.address, walk(formula.pattern.tree) if formula.pattern.is_readable else ()
    functions = functions_of(node for node in nodes if isinstance(node, Call) and formula.sheet.is_pumpxl(node))
    return Entry(at.sheet, formula.area.a1, formula.text, status, functions, reason=reason, at=at, like=formula.key)


def _converted(entry: Entry, new: Translation) -> Entry:
    pinned_to = tuple(dict.fromkeys(argument.text.text for call in new.calls for argument in call.pinned_to))
    held = [call for call in new.calls if not call.live]
    if len(held) == len(new.calls) and not any(call.function.parameters for call in held):
        return replace(entry, status=VALUE)
    return replace(entry, status=PINNED if held else LIVE, pinned_to=pinned_to)


def _passed(calls: list[PumpCall]) -> Passed:
    made = {call.node.start: call.arguments for call in reversed(calls) if not call.unverified}
    return lambda node: made.get(node.start)


def _is_plain(call: PumpCall) -> bool:
    """A number as a choice is pinned with a tolerance or without, as its cell holds a formula or not."""
    parameters = FUNCTIONS[call.name].parameters
    return not any(
        isinstance(parameter.declared, Choice) and isinstance(_single(value), float)
        for parameter, value in zip(parameters, call.arguments, strict=False)
    )


def _single(value: Value) -> Value:
    return value[0][0] if isinstance(value, list) and len(value) == len(value[0]) == 1 else value


def _likeness(formula: FormulaCell, calls: list[PumpCall]) -> object:
    """Equal for copies of a formula whose live forms are copies too: their cells differ only in their numbers."""
    values = [_single(value) for call in calls for value in call.arguments]
    if formula.kind != "plain" or any(call.unverified for call in calls) or list in map(type, values):
        return None
    return formula.address.sheet, formula.key, *(float if isinstance(value, float) else value for value in values)
