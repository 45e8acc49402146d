"""What each check rests on, in live formulas: the working of the verdict, under the printed page of the checks.

The formulas are written last, from the precedents of the finished sheet, so no builder lists them.
"""

import io
import re
from dataclasses import dataclass
from zipfile import ZipFile

from openpyxl.writer.excel import ExcelWriter

from pumpxl import workbook
from pumpxl.templates.layout import look, samples
from pumpxl.templates.layout.book import Area
from pumpxl.templates.layout.page import Page
from pumpxl.templates.layout.rules import WORDS
from pumpxl.templates.precedents import ALWAYS, NEVER, Condition, Precedents, as_formula, either, when_read
from pumpxl.workbook import Call, FormulaCell, Name, Node, Reference, open_workbook, splice, walk

ADVICE = "confirm or replace each."
VERDICT = (
    '=IF(basis_failed>0,"FAIL: "&basis_failed&" of "&basis_checks,'
    'IF(basis_untouched,"SAMPLE: this is the sample, not a real job",IF(basis_provisional>0,'
    '"PROVISIONAL: "&basis_provisional&" of "&basis_checks&" rest on unconfirmed values","PASS: all "&basis_checks)))'
    '&IF(basis_warned=0,"",", with "&basis_warned&IF(basis_warned=1," warning"," warnings"))'
)

_LABEL, _KIND, _NAME, _COUNTS, _WORDS = 1, 2, 4, 7, 8
_COLUMNS = {"label": _LABEL, "kind": _KIND, "name": _NAME, "counts": _COUNTS, "words": _WORDS}
_PLAIN = look.NOTE.but(wrap=False, vertical="center")
_LONGEST_TEST = 120
_MOST_LINES = 3


@dataclass(frozen=True)
class _Doubt:
    """A sample value or an estimate. The cell `words` names it while it stands, and is empty once it is settled."""

    is_sample: bool
    name: str
    label: str
    areas: tuple[Area, ...]
    words: str
    counts: Area


def write(page: Page) -> None:
    book = page.book
    watched = samples.watch(book)
    untouched = samples.untouched(book)
    page.row = page.sheet.max_row + 1
    page.section("Working of the verdict, not printed")
    _frame_cells(page, untouched)
    doubts = _doubts(page, watched)
    checks = [key for key in book.published if key.startswith("check_")]
    for key in checks:
        _row(page, f"basis_samples_{key}", f"{book.published[key]}: sample values")
        _row(page, f"basis_{key}", f"{book.published[key]}: rests on")
    _row(page, "basis_samples", "Sample values in any result")
    book.last_touches.append(lambda: _Tracer(page, doubts, checks).write())


def _row(page: Page, key: str, label: str, value: str | None = None, published: bool = False) -> Area:
    page.put(_LABEL, label, _PLAIN)
    area = page.put(_KIND, value, _PLAIN)
    page.book.define(key, area, label if published else "")
    page.next()
    return area


def _frame_cells(page: Page, untouched: list[str]) -> None:
    book, label = page.book, "Columns not read; clear to settle"
    page.put(_LABEL, label, _PLAIN)
    area = page.put(_KIND, None, look.TEXT_INPUT, page.last, look.TEXT)
    book.define("unread_columns", area, label)
    page.validate(area, WORDS.or_blank, label)
    page.next()
    if unknown := [key for key in book.headlines if key not in book.published]:
        raise ValueError(f"The headlines {unknown} are not published")
    _row(page, "pumpxl_headlines", "Results for the terminal", " ".join(book.headlines), published=True)
    keys = [f"basis_same_{what}" for what in ("cells", "numbers", "words")]
    for key, formula in zip(keys, untouched, strict=True):
        _row(page, key, f"The sample's {key.rpartition('_')[2]} are filled in", f"=IFERROR({formula},FALSE)")
    _row(page, "basis_untouched", "The sample is untouched", f'=AND({",".join(keys)},unread_columns="")')
    _row(page, "basis_checks", "Checks", '=COUNTA(every_check)&" checks"')
    _row(page, "basis_provisional", "Provisional", '=COUNTIF(every_check,"PROVISIONAL*")')
    _row(page, "basis_failed", "Failed", '=COUNTA(every_check)-COUNTIF(every_check,"PASS*")-basis_provisional')
    _row(page, "basis_warned", "Warnings", '=COUNTIF(every_warning,"WARNING*")')


def _doubts(page: Page, watched: list[samples.Sample]) -> list[_Doubt]:
    """A table that `fill` and the audit read by its defined names."""
    book = page.book
    for column, heading in (
        (_LABEL, "What a check may rest on"),
        (_KIND, "Kind"),
        (_NAME, "Name"),
        (_COUNTS, "Counts"),
    ):
        page.put(column, heading, _PLAIN.but(bold=True))
    page.next()
    rows = [("sample", each.name, each.label, each.areas, each.unsettled) for each in watched]
    rows += [
        ("estimate", each.key, each.words, (book.areas[each.key],), f"IFERROR({each.when},TRUE)")
        for each in book.estimates
    ]
    for name, column in _COLUMNS.items():
        book.define(f"pumpxl_basis_{name}", Area(page.name, page.row, column, len(rows)), "Working of the verdict")
    doubts = []
    for kind, name, label, areas, stands in rows:
        for column, text in ((_LABEL, label), (_KIND, kind), (_NAME, name)):
            page.put(column, text, _PLAIN)
        text = f" Rests on {label}." if kind == "estimate" else f"{label}; "
        words = page.put(_WORDS, f'=IF({stands},"{text}","")', _PLAIN).address("$")
        doubts.append(_Doubt(kind != "estimate", name, label, areas, words, page.put(_COUNTS, None, _PLAIN)))
        page.next()
    return doubts


class _Tracer:
    """Reads the finished formulas, and writes those that depend on their precedents."""

    def __init__(self, page: Page, doubts: list[_Doubt], checks: list[str]) -> None:
        self.page, self.book, self.doubts, self.checks = page, page.book, doubts, checks
        buffer = io.BytesIO()
        ExcelWriter(self.book.workbook, ZipFile(buffer, "w")).save()
        self.saved = open_workbook(buffer.getvalue())
        self.whole_keys = {_cells(area) for key, area in self.book.areas.items() if not key.startswith("basis_")}
        self.validation = _cells(self.book.areas["input_problems"])
        self.precedents = Precedents(self.saved, self._judge, [self.validation.first])

    def write(self) -> None:
        read = {key: self._read_by([key]) for key in self.checks if key != "check_inputs"}
        in_checks = {doubt: either(*(each[doubt] for each in read.values())) for doubt in self.doubts}
        read["check_inputs"] = {doubt: in_checks[doubt] if doubt.is_sample else NEVER for doubt in self.doubts}
        hidden = ("chart_", "warning_", "pumpxl_", "verdict")
        results = [key for key in self.book.published if not key.startswith(hidden) and self._is_formula(key)]
        in_results = self._read_by(results)
        for key in self.checks:
            self._check(key, read[key])
        self._set(self.book.areas["basis_samples"], _listed(in_results, samples=True))
        labels = [f"{doubt.label}; " for doubt in self.doubts if doubt.is_sample]
        self._make_room("pumpxl_as_in_sample", "".join([*labels, ADVICE]), _MOST_LINES + 1)
        for doubt in self.doubts:
            tests = [f'{doubt.words}<>""', *([] if in_checks[doubt] == ALWAYS else [as_formula(in_checks[doubt])])]
            self._set(doubt.counts, tests[0] if len(tests) == 1 else f"AND({','.join(tests)})")
            self._excuse_blank(doubt, in_results[doubt])

    def _is_formula(self, key: str) -> bool:
        return self.saved.formula(_cells(self.book.areas[key]).first) is not None

    def _read_by(self, keys: list[str]) -> dict[_Doubt, Condition]:
        found = self.precedents.of(_cells(self.book.areas[key]).first for key in keys)
        return {doubt: when_read(found, *map(_cells, doubt.areas)) for doubt in self.doubts}

    def _judge(self, test: Node, formula: FormulaCell) -> str | None:
        """A test is followed if it reads whole keys. Those of single rows would multiply past reading."""
        renamed: dict[Node, str] = {}
        for node in walk(test):
            if isinstance(node, Call) and node.is_pumpxl:
                return None
            if isinstance(node, Name | Reference):
                area = self.saved.resolve(node, formula.address)
                if area not in self.whole_keys or area == self.validation:
                    return None
                if formula.kind != "plain" and not area.is_cell:
                    return None
                if isinstance(node, Reference):
                    cells = Area(area.sheet, area.top, area.left, area.height, area.width)
                    renamed[node] = cells.reference(self.page.name)
        text = splice(formula.text[: test.end], renamed)[test.start :]
        return text if len(text) <= _LONGEST_TEST else None

    def _check(self, key: str, read: dict[_Doubt, Condition]) -> None:
        book, resolve = self.book, self.book.resolve
        self._set(book.areas[f"basis_samples_{key}"], _listed(read, samples=True))
        listed = f'IF(basis_untouched,"inputs.",basis_samples_{key}&"{ADVICE}")'
        parts = [
            _listed(read, samples=False),
            resolve(
                'IF(unread_columns="",""," Rests on a file with unread numbers: "&unread_columns&".")', self.page.name
            ),
            resolve(f'IF(basis_samples_{key}="",""," Rests on the sample\'s "&{listed})', self.page.name),
        ]
        said = "&".join(part for part in parts if part != '""')
        self._set(book.areas[f"basis_{key}"], f'IF({resolve("input_problems", self.page.name)}="",{said},"")')
        area, rests = book.areas[key], resolve(f"basis_{key}", self.page.name)
        outcome = book.cell(area).value[1:].replace('"PASS:', f'IF({rests}="","PASS","PROVISIONAL")&":')
        self._set(area, f"{outcome}&{rests}")
        labels = "".join(f"{doubt.label}; " for doubt, condition in read.items() if condition)
        passed = max(re.findall(r'&": ([^"]*)"', outcome), key=len, default="")
        # Tall rows shrink a sheet that prints on one page. The row under the checks names every sample anyway.
        most = _MOST_LINES - 1 if self.page.sheet.page_setup.fitToHeight else _MOST_LINES
        self._make_room(key, f"PROVISIONAL: {passed} Rests on the sample's {labels}{ADVICE}", most)

    def _excuse_blank(self, doubt: _Doubt, needed: Condition) -> None:
        """An input that is overridden need not be filled in."""
        area = self.book.areas.get(f"problem_of_{doubt.name}")
        if area and doubt.is_sample and needed not in (ALWAYS, NEVER):
            key = f"basis_needed_{doubt.name}"
            self._set(_row(self.page, key, f"{doubt.label} is needed"), as_formula(needed))
            spared = self.book.resolve(f"AND(ISBLANK({doubt.name}),NOT({key}))", area.sheet)
            self._set(area, f'IF({spared},"",{self.book.cell(area).value[1:]})')

    def _set(self, area: Area, formula: str) -> None:
        self.book.cell(area).value = f"={formula}"

    def _make_room(self, key: str, text: str, most_lines: int) -> None:
        """`fill` fits the row to what it says, but Excel does not."""
        page = self.page
        end, page.row = page.row, self.book.areas[key].row
        page.make_room(min(page.lines(text, look.OUTCOME, 2, page.last), most_lines), look.OUTCOME)
        page.row = end


def _listed(read: dict[_Doubt, Condition], samples: bool) -> str:
    """A formula that joins the words of the samples, or of the estimates, each while it is read."""
    groups: dict[Condition, list[str]] = {}
    for doubt, condition in read.items():
        if condition and doubt.is_sample == samples:
            groups.setdefault(condition, []).append(doubt.words)
    parts = [
        "&".join(words) if condition == ALWAYS else f'IF({as_formula(condition)},{"&".join(words)},"")'
        for condition, words in groups.items()
    ]
    return "&".join(parts) or '""'


def _cells(area: Area) -> workbook.Area:
    return workbook.Area(area.sheet, area.row, area.column, area.row + area.rows - 1, area.column + area.columns - 1)
