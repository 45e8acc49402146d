"""One workbook for each row of an equipment list."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from pumpxl.errors import FileError, InputError, PumpError
from pumpxl.fill.form import Form, Settings, SettingsError, protect, table_path
from pumpxl.fill.input_tables import dimensions
from pumpxl.fill.report import Data, describe
from pumpxl.fill.values import Given, as_text
from pumpxl.labels.headings import Vocabulary, spelling
from pumpxl.tables.decimal_marks import is_blank
from pumpxl.tables.model import Reading, Row, Table, Wanted
from pumpxl.tables.reader import read_table
from pumpxl.tables.stated_units import refuse_bare_columns
from pumpxl.units.wording import quoted

SUMMARY = "summary.xlsx"
_DEVICE = re.compile(r"(?i)(con|prn|aux|nul|com[0-9¹²³]|lpt[0-9¹²³]|conin\$|conout\$) *(\.|$)")
_LONGEST_NAME = 60
_WORKED_OUT_FROM = {"head": "discharge_level", "known_npsha": "suction_level"}
_HEADS = ("head", "discharge_level", "static_lift")


@dataclass(frozen=True)
class Case:
    """`report` is None for a row that could not be made; each of its `problems` is a column and a sentence."""

    row: int
    tag: str
    output: Path | None = None
    report: Data | None = None
    problems: list[tuple[str, str]] = field(default_factory=list)

    @property
    def passed(self) -> bool:
        return self.report is not None and bool(self.report["passed"])

    def as_data(self) -> Data:
        problems = [{"column": column, "message": message} for column, message in self.problems]
        own = {"row": self.row, "tag": self.tag, "output": self.output and str(self.output), "problems": problems}
        return {**own, "passed": False, **(self.report or {})}


def read_list(form: Form, path: Path, common: Settings, reading: Reading) -> Table:
    """A `tag` column names the files even where the workbook has no such input."""
    inputs = form.fields.inputs
    names = [*inputs] if form.vocabulary.find("tag") else [*inputs, "tag"]
    numeric = dimensions((name, entry.slots[0]) for name, entry in inputs.items() if not entry.is_table)
    vocabulary = Vocabulary(names, {name: entry.description for name, entry in inputs.items()})
    flows = [name for name, dimension in numeric.items() if dimension == "flow"]
    heads = [name for name in numeric if name.casefold() in _HEADS]
    wanted = Wanted(vocabulary, numeric, results=form.fields.results, needs=(flows, heads), settled=common)
    table = _without_other_meanings(form, read_table(path, wanted, reading))
    if form.units_name not in (*common, *table.headings):
        refuse_bare_columns(table, {name: entry.slots[0].unit for name, entry in inputs.items() if not entry.is_table})
    remarks = [row for row in table.rows if len(table.headings) > 1 and _is_remark(row, numeric)]
    notes = [f"In {path.name}, {row.place} is a remark or a total and was left out." for row in remarks]
    table = replace(table, rows=[row for row in table.rows if row not in remarks])
    return replace(table, notes=[*table.notes, *notes, *_repeated_tags(form, table)])


def _without_other_meanings(form: Form, table: Table) -> Table:
    """A list's "Pump type" is "Centrifugal" or "OH2" as often as it is one of the sheet's two."""
    name = "pump_type"
    if not form.template or name not in table.headings:
        return table
    rule = form.fields.inputs[name].slots[0].validation
    choices = Vocabulary(map(str, rule.choices if rule else ()))
    if any(choices.nearest(as_text(row.cells[name]), 0.7) for row in table.rows):
        return table
    rows = [replace(row, cells={key: row.cells[key] for key in row.cells if key != name}) for row in table.rows]
    note = f"Column {quoted(table.headings[name].text)} never says {' or '.join(choices.names)}, and was left out."
    return replace(table, rows=rows, notes=[*table.notes, note])


def _repeated_tags(form: Form, table: Table) -> list[str]:
    places: dict[str, list[Row]] = {}
    for row in table.rows:
        places.setdefault(_tag(form, row).casefold(), []).append(row)
    return [
        f"Rows {', '.join(str(row.number) for row in rows)} have the same tag, {_tag(form, rows[0])}. Check the list."
        for tag, rows in places.items()
        if tag and len(rows) > 1
    ]


def _tag(form: Form, row: Row) -> str:
    return as_text(row.cells.get(form.vocabulary.find("tag") or "tag", ""))


def _is_remark(row: Row, numeric: dict[str, str]) -> bool:
    """A footnote, subheading or total. A tag on its own is a pump whose values are missing, and is reported so."""
    entries = [str(entry) for entry in row.cells.values() if entry != ""]
    if entries and spelling(entries[0]) in ("total", "totals", "subtotal", "sum"):
        return True
    return bool(numeric.keys() & row.cells) and len(entries) == 1 and len(re.findall(r"[^\W\d]{2,}", entries[0])) > 2


def prepare_folder(form: Form, table: Table, common: Settings, reading: Reading, folder: Path) -> None:
    """Raises for whatever would spoil every row, before anything is written."""
    form.prepare(common, reading)
    protect(folder / SUMMARY, [table.path, *form.sources(common)])
    if folder.exists() and not folder.is_dir():
        raise FileError(folder, "This is a file. With --cases, -o names a folder.")
    folder.mkdir(parents=True, exist_ok=True)


def make_cases(form: Form, table: Table, common: Settings, reading: Reading, folder: Path) -> Iterator[Case]:
    """`common` holds for every row, unless the row has a value of its own."""
    taken = {Path(SUMMARY).stem}
    # The list's own folder is where its tables are; those on the command line are from the working folder.
    shared = {name: _absolute(form, name, given) for name, given in common.items()}
    for row in table.rows:
        tag = _tag(form, row)
        output = folder / (file_stem(tag or f"row {row.number}", taken) + form.path.suffix)
        try:
            yield Case(row.number, tag, output, _make(form, table, row, shared, reading, output))
        except PumpError as error:
            yield Case(row.number, tag, problems=_problems(error, table, output))


def _problems(error: PumpError, table: Table, output: Path) -> list[tuple[str, str]]:
    faults = error.faults if isinstance(error, SettingsError) else {"": str(error)}
    problems = [
        (table.headings[name].text if name in table.headings else name, fault) for name, fault in faults.items()
    ]
    older = [("", f"The {output.name} in the folder is not from this run.")] if output.is_file() else []
    return [*problems, *older]


def _absolute(form: Form, name: str, given: Given) -> Given:
    return Given(f"@{table_path(given, Path()).absolute()}") if form.is_table(name) and given.entry != "" else given


def _make(form: Form, table: Table, row: Row, common: Settings, reading: Reading, output: Path) -> Data:
    if row.fault:
        raise InputError(row.fault)
    settings = dict(common)
    for name, entry in row.cells.items():
        if name in form.fields.inputs and not (name in common and is_blank(entry)):
            settings[name] = Given(entry, table.unit(row, name), table.decimal)
    if form.is_packaged:
        _refuse_sample_in_disguise(settings)
        settings.setdefault("tag", Given(""))  # the sample's P-101 may be a real pump of this plant
    filled = form.fill(settings, reading, table.path.parent)
    protect(output, [table.path, *form.sources(settings, table.path.parent)])
    filled.save(output)
    return describe(filled)


def _refuse_sample_in_disguise(settings: Settings) -> None:
    faults = {
        name: f"it is blank, so it would be worked out from the sample's {level}; give one or the other."
        for name, level in _WORKED_OUT_FROM.items()
        if name in settings and is_blank(settings[name].entry) and level not in settings
    }
    if faults:
        raise SettingsError(faults)


def file_stem(tag: str, taken: set[str]) -> str:
    """A name that stays in its folder, is allowed on Windows, and differs from the others in more than letter case."""
    plain = unicodedata.normalize("NFC", tag)
    plain = "".join("_" if letter in '<>:"/\\|?*[]' or not letter.isprintable() else letter for letter in plain)
    plain = re.sub(r"\.{2,}", "_", plain).lstrip(" ._~-=+@$")[:_LONGEST_NAME].rstrip(" .") or "sheet"
    plain = f"_{plain}" if _DEVICE.match(plain) else plain
    stem, copy = plain, 1
    while stem.casefold() in taken:
        copy += 1
        stem = f"{plain} ({copy})"
    taken.add(stem.casefold())
    return stem
