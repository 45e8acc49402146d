"""What stands on every template: the title block, the `units` cell and the verdict."""

from collections.abc import Sequence

from pumpxl.templates.layout import basis, look
from pumpxl.templates.layout.book import Area, Book
from pumpxl.templates.layout.page import GRID, Page
from pumpxl.templates.layout.rules import WORDS, one_of

_SIGNED = (
    ("project", "Project", 1, 2),
    ("tag", "Tag", 3, 4),
    ("by", "By", 5, 6),
    ("checked", "Checked", 7, 8),
    ("date", "Date", 9, 10),
    ("revision", "Revision", 11, 11),
)


def front_page(book: Book, name: str, subtitle: str, project: str, tag: str) -> Page:
    """The first sheet, under the full title block."""
    page = Page(book, name)
    _banner(page, book.title, subtitle)
    for _, caption, column, to in _SIGNED:
        page.put(column, caption, look.CAPTION, to)
    page.next(12.75)
    samples = {"project": project, "tag": tag, "revision": "A"}
    for key, caption, column, to in _SIGNED:
        area = page.put(column, samples.get(key), look.TEXT_INPUT, to, look.TEXT)
        book.define(key, area, caption)
        page.validate(area, WORDS.or_blank, caption)
        book.frame.add(key)
    page.next(16.5)
    stamps = (
        ("verdict", "Verdict", basis.VERDICT, 1, 6),
        ("pumpxl_template", "Template", book.name, 7, 8),
        ("pumpxl_format", "Format", book.version, 9, 9),
        ("pumpxl_version", "pumpxl version", "=PUMP_VERSION()", 10, 11),
    )
    for _, caption, _, column, to in stamps:
        page.put(column, caption, look.CAPTION, to)
    page.next(12.75)
    for key, caption, value, column, to in stamps:
        book.define(key, page.put(column, value, look.VERDICT if column == 1 else look.STAMP, to), caption)
    look.colour_outcomes(page.sheet, book.areas["verdict"].address())
    page.next(16.5)
    page.sheet.print_title_rows = f"1:{page.row - 1}"
    return page


def later_page(book: Book, name: str, title: str, widths: Sequence[float] = GRID, landscape: bool = False) -> Page:
    """Any other sheet. It repeats enough of the title block to be told apart when pages come loose."""
    page = Page(book, name, widths, landscape)
    line = '=project&"  |  "&tag&"  |  revision "&revision&"  |  "&verdict'
    _banner(page, f"{book.title}: {title}", line)
    page.sheet.print_title_rows = "1:2"
    return page


def _banner(page: Page, title: str, subtitle: str) -> None:
    page.put(1, title, look.TITLE, page.last)
    page.next(24)
    page.put(1, subtitle, look.SUBTITLE, page.last)
    page.next(15)


def units_input(page: Page, system: str) -> None:
    hint = "Converts no typed numbers. Shaded cells are inputs; amber ones are the sample's."
    page.input("units", "Unit system", "", system, None, one_of("US", "SI"), hint)
    page.book.frame.add("units")


def input_check(page: Page) -> None:
    """Call it as the first of the checks."""
    book = page.book
    area = page.put(page.last + 2, None, look.PROBLEM)
    book.define("input_problems", area)

    def gather() -> None:
        book.write_formula(area, "=" + "&".join(f"problem_{number + 1}" for number in range(len(book.problems))))

    book.last_sections.append(gather)
    formula = (
        '=IF(input_problems="","PASS: every input is filled in and within its limits.","FAIL: "&TRIM(input_problems))'
    )
    page.outcome("check_inputs", "Inputs", formula, [""])


def finish_checks(page: Page) -> None:
    """Call it on the page of the checks, after the last check and warning. Each kind stands in rows of its own."""
    book = page.book
    for prefix in ("check", "warning"):
        areas = [area for key, area in book.areas.items() if key.startswith(f"{prefix}_")]
        sheet, rows = (areas[0].sheet, [area.row for area in areas]) if areas else (page.name, [page.row])
        if any(area.sheet != sheet for area in areas):
            raise ValueError(f"The {prefix}s are not all on one sheet")
        book.define(f"every_{prefix}", Area(sheet, min(rows), 2, max(rows) - min(rows) + 1))
    page.put(1, "Inputs as in the sample", look.OUTCOME_LABEL)
    area = page.put(2, f'=IF(basis_samples="","None",basis_samples&"{basis.ADVICE}")', look.OUTCOME, to=page.last)
    look.colour_when(page.sheet, area.address(), f'{area.address()}<>"None"', look.BROWN, look.AMBER)
    book.define("pumpxl_as_in_sample", area, "Inputs as in the sample")
    page.next()
    label = "Notes from reading files"
    page.put(1, label, look.OUTCOME_LABEL)
    area = page.put(2, None, look.TEXT_INPUT.but(size=9, wrap=True, shrink=False, vertical="top"), page.last, look.TEXT)
    book.define("reading_notes", area, label)
    page.validate(area, WORDS.or_blank, label)
    book.frame.add("reading_notes")
    page.next()
    book.last_sections.append(lambda: basis.write(page))


def headlines(book: Book, *keys: str) -> None:
    """The published results that matter most, best first. The terminal shows the first ten that apply."""
    book.headlines = list(keys)
