"""One pass over a workbook that replaces its pumpxl calls, in cells and in defined names."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import replace

from pumpxl.definition.plain_tables import Blocks
from pumpxl.export import banner, export_sheet
from pumpxl.export.array_cells import Splitter
from pumpxl.export.call_tree import Unconvertible
from pumpxl.export.conversion import Converter, Site
from pumpxl.export.error_traps import Reach, catches_errors
from pumpxl.export.export_sheet import GUARDED, LIVE, NOT_CONVERTED, VALUE, Entry, calls_in_rules, functions_in
from pumpxl.export.formula_rewrite import Passed, Translator, fits
from pumpxl.export.long_formulas import LONG, Shortener
from pumpxl.export.pin_sets import PinSet, union
from pumpxl.export.pin_table import Pins
from pumpxl.export.pins import Store, absolute
from pumpxl.export.working_sheet import WorkingSheet
from pumpxl.templates import catalog
from pumpxl.workbook import Address, Calculation, DefinedName, Editor, FormulaCell, PumpCall, Workbook, open_workbook
from pumpxl.workbook.formula.pattern import Pattern
from pumpxl.workbook.formula_shapes import Shape, outline
from pumpxl.workbook.names import WORKING_SHEET
from pumpxl.workbook.saving.new_sheet import free_name

_STORE = "pumpxl pinned values"
_IN_DOUBT = (
    "Its saved value is missing or out of date, so it keeps its formula. "
    "Calculate the workbook in Excel, or with pumpxl recalc --all, and export it again."
)
_AS_SAVED = "A plain value, as the workbook had saved it. pumpxl could not check it."
_SHORTENED = "A formula of the calc sheet, with its longer parts on the working sheet."
_UNGUARDED = "It can hide the #N/A of a pinned cell, and could not be guarded; take out its IFERROR or the like."
# More copies of one formula than this are a table of data, whose rows nobody reads one by one.
_A_LONG_RUN, _MOST_SPLIT = 1000, 2000


class Rewriting:
    """The cells in `to_pin` are pinned even where they could be live. The copy is then the `editor`'s."""

    def __init__(self, done: Calculation, to_pin: Collection[Address] = ()) -> None:
        self.done, self.book, self.to_pin = done, done.book, to_pin
        self.editor = Editor(self.book)
        self.editor.apply(done)
        self.blocks, self.store = Blocks(), Store(free_name(_STORE, self.book.tab_names))
        self.pins = Pins(self.blocks, done, self.store)
        self.converter = Converter(self.blocks, self.pins, self.store)
        self.entries: list[Entry] = []
        self.listing = ""
        self.working = WorkingSheet("", self.blocks, [])
        # Formulas wait here until the working sheet is laid out, each with whether it becomes an array formula.
        self._formulas: dict[Address, tuple[str, bool]] = {}
        self._names: dict[DefinedName, str] = {}
        self._pins_of: dict[Address, PinSet] = {}
        self._pins_of_names: dict[str, PinSet] = {}

    def with_formulas(self) -> None:
        calling = [formula for formula in self.book.formula_cells() if formula.calls_pumpxl]
        copies = Counter((formula.address.sheet, formula.key) for formula in calling)
        for formula in calling:
            self._rewrite_cell(formula, copies[formula.address.sheet, formula.key])
        self._rewrite_names()
        if calling:
            self._shorten()
        if any(self._pins_of.values()) or any(self._pins_of_names.values()):
            self._tell_of_changes()
        self._finish()

    def with_values(self) -> None:
        """Every formula goes. Were some left, a changed input would move them and not the pump results.

        But a value in doubt keeps its formula, without which nobody could find out that it is wrong.
        """
        unverified = {each.address for each in self.done.unverified()}
        for formula in self.book.formula_cells():
            if self.done.in_doubt(formula.address) or self.done.value(formula.address) is None:
                self.entries.append(Entry.of(formula, NOT_CONVERTED, _IN_DOUBT))
                continue
            self.editor.freeze(formula.address)
            if formula.address in unverified:
                self.entries.append(Entry.of(formula, VALUE, _AS_SAVED))
            elif formula.calls_pumpxl:
                self.entries.append(Entry.of(formula, VALUE))
        for name, entry, at in self._calling_names():
            self._names[name] = self.store.constant(self.done.evaluate(name.text, at)).text
            self.entries.append(replace(entry, status=VALUE))
        self._finish()

    def _rewrite_cell(self, formula: FormulaCell, copies: int) -> None:
        at, area = formula.address, self.done.area(formula.address)
        # A table's new rows could have no working, and a circle converges differently with more cells in it.
        alone = (
            copies > _A_LONG_RUN
            or self.book.settings.iterate
            or any(each.area.contains(at) for each in self.book.tables)
        )
        site = Site(at, copies, at not in self.to_pin, by_itself=alone)
        cells = area.height * area.width
        splits = formula.kind == "array" and 1 < cells <= _MOST_SPLIT and site.live
        try:
            if splits:
                translators = self._split(formula, replace(site, copies=copies * cells))
            else:
                passed = _passed([call for call in self.done.calls(at) if not call.defined_name])
                array = formula.kind != "plain"
                translators = {at: Translator(formula.text, site, self.done, self.converter, array, passed=passed)}
            texts = {cell: translator.whole().here.text for cell, translator in translators.items()}
        except Unconvertible as error:
            self.entries.append(Entry.of(formula, NOT_CONVERTED, str(error)))
            return
        if splits:
            self.editor.freeze(at)
        for cell, translator in translators.items():
            needs_array = (splits and translator.array) or any(call.needs_array for call in translator.calls)
            self._formulas[cell] = texts[cell], needs_array and (splits or formula.kind == "plain")
        calls = [call for translator in translators.values() for call in translator.calls]
        self._pins_of[at] = union(call.pins for call in calls)
        self.entries.append(replace(Entry.of(formula, LIVE).converted(calls), cell=area.a1))

    def _split(self, formula: FormulaCell, site: Site) -> dict[Address, Translator]:
        at = formula.address
        splitter = Splitter(formula.text, at, self.done)
        spread = splitter.spread(formula.tree)
        return {
            cell: Translator(
                spread.at(cell.row - at.row, cell.column - at.column),
                replace(site, at=cell),
                self.done,
                self.converter,
                splitter.needs_array,
            )
            for cell in formula.area.addresses()
        }

    def _calling_names(self) -> Iterator[tuple[DefinedName, Entry, Address]]:
        for name in self.book.names:
            if functions := functions_in(self.book, name.text):
                entry = Entry(name.sheet or "", name.name, name.text, LIVE, functions)
                yield name, entry, Address(name.sheet or self.book.sheets[0].name, 1, 1)

    def _rewrite_names(self) -> None:
        for name, entry, at in self._calling_names():
            site = Site(at, name=name.name)
            translator = Translator(name.text, site, self.done, self.converter, array=True, in_name=True)
            try:
                self._names[name] = translator.whole().here.text
            except Unconvertible as error:
                self.entries.append(replace(entry, status=NOT_CONVERTED, reason=str(error)))
            else:
                self._pins_of_names[name.name.casefold()] = union(call.pins for call in translator.calls)
                self.entries.append(entry.converted(translator.calls))

    def _shorten(self) -> None:
        shortener, released = Shortener(self.blocks, self.done), _long_formulas(self.book)
        for formula in self.book.formula_cells():
            if (
                released
                and len(formula.text) > LONG
                and formula.kind == "plain"
                and outline(self.book, formula) in released
            ):
                self._formulas[formula.address] = shortener.shortened(formula), False
                self.entries.append(Entry.of(formula, GUARDED, _SHORTENED))

    def _tell_of_changes(self) -> None:
        """A pin's #N/A must reach the reader, and not an IFERROR further on; and each sheet says what to undo."""
        reach = Reach(self.done, self._pins_of, self._pins_of_names)
        every = union([*map(reach.pins, self._pins_of), *self._pins_of_names.values()])
        # A verdict waits on every pin, unless a call reads it: that would go round in a circle.
        verdicts = {at: reach.has_met(at) for at in banner.verdicts(self.book)}
        of_sheets = self.pins.on_sheet
        catching: dict[Pattern, bool] = {}
        for formula in self.book.formula_cells():
            at, pattern = formula.address, formula.pattern
            pins = reach.pins(at)
            pins = pins if verdicts.get(at, True) else every
            of_sheets[at.sheet].append(pins)
            if pins and pattern not in catching:
                catching[pattern] = pattern.is_readable and catches_errors(pattern.tree)
            if pins and (catching[pattern] or at in verdicts):
                self._guard(formula, pins, banner.NOT_CHECKED if at in verdicts else "")
        for sheet in self.book.sheets:
            if (pins := union(of_sheets[sheet.name])) and (area := banner.banner_place(self.book, sheet, reach.read)):
                watch = self.pins.watch(pins, f"The banner of {sheet.name}")
                self._formulas[area.first] = banner.banner_formula(self.book, area.first, watch), False
                self.editor.set_value(area.first, self.book.value(area.first) or "")
                shows = f'LEFT({absolute(area.first.area, sheet.name)},{len(banner.BANNER)})="{banner.BANNER}"'
                self.editor.highlight(area, shows)

    def _guard(self, formula: FormulaCell, pins: PinSet, opening: str) -> None:
        watch = self.pins.watch(pins, str(formula.address))
        rewritten = [cell for cell in formula.area.addresses() if cell in self._formulas]
        if formula.calls_pumpxl and not rewritten:
            return
        for cell in rewritten or [formula.address]:
            text, array = self._formulas.get(cell) or (formula.text, False)
            if not fits(guarded := banner.unless_changed(watch, text, opening)):
                self.entries.append(Entry.of(formula, NOT_CONVERTED, _UNGUARDED))
                return
            self._formulas[cell] = guarded, array
        if not rewritten:
            self.entries.append(Entry.of(formula, GUARDED))

    def _finish(self) -> None:
        texts = [*(text for text, _ in self._formulas.values()), *self._names.values()]
        working = self.working = WorkingSheet(free_name(WORKING_SHEET, self.book.tab_names), self.blocks, texts)
        for at, (text, array) in self._formulas.items():
            self.editor.set_formula(at, working.resolved(text), array=array)
        for name, text in self._names.items():
            self.editor.set_name(name, working.resolved(text))
        self.entries += calls_in_rules(self.book)
        self.editor.drop_addin_link()
        if self.entries:
            self.listing = self.editor.add_sheet(
                catalog.EXPORT_SHEET, export_sheet.listing_rows(self.entries), export_sheet.WIDTHS
            )
        if working.is_used:
            self.editor.add_sheet(working.name, working.rows, working.widths, working.titles, working.headings)
        if self.store.is_used:
            self.editor.add_sheet(self.store.name, self.store.rows, [70])


def _long_formulas(book: Workbook) -> set[Shape]:
    """Those of its template, as released."""
    template = catalog.recognise(book)
    if not (path := template and catalog.pristine(*template)):
        return set()
    original = open_workbook(path)
    long = (each for each in original.formula_cells() if len(each.text) > LONG and not each.calls_pumpxl)
    return {outline(original, each) for each in long}


def _passed(calls: list[PumpCall]) -> Passed:
    made = {call.node.start: call.arguments for call in reversed(calls) if not call.unverified}
    return lambda node: made.get(node.start)
