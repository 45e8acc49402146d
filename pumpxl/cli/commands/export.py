"""`pumpxl export`: a copy of a workbook that needs no add-in."""

from collections import Counter
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from pumpxl.cli.console import print_json, say
from pumpxl.cli.summary import conclude, print_problems, print_section
from pumpxl.errors import FileError


def register(app: typer.Typer) -> None:
    app.command("export")(export_workbook)


def export_workbook(
    workbook: Annotated[Path, typer.Argument(help="An .xlsx or .xlsm workbook.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="Where to save the copy.")],
    values: Annotated[bool, typer.Option("--values", help="Write values and no formulas, for the record.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print the summary as JSON.")] = False,
) -> None:
    """Write a copy in plain Excel formulas, for someone with no add-in."""
    from pumpxl.export.plain_copy import export
    from pumpxl.workbook import collector_paused, open_workbook, write_atomically
    from pumpxl.workbook.files import check_extension

    with collector_paused():
        book = open_workbook(workbook)
        if output.exists() and output.samefile(workbook):
            raise FileError(output, "The copy would replace the workbook and its pumpxl formulas. Choose another name.")
        check_extension(output, book.extension)
        result = export(book, values)
        summary = {"input": str(workbook), "output": str(output), **result.summary()}
        write_atomically(output, result.data)
    conclude(summary, print_json if as_json else partial(_print, values=values))


def _print(summary: dict[str, Any], values: bool) -> None:
    from pumpxl.export.export_sheet import NOT_CONVERTED

    cells = summary["cells"]
    counts = ", ".join(f"{count:,} {status}" for status, count in Counter(cell["status"] for cell in cells).items())
    if values and not cells:
        say(f"Saved {summary['output']}, with values in place of all its formulas.")
    elif not cells:
        say(f"Saved {summary['output']}. No formula calls pumpxl, so there was nothing to convert.")
    else:
        say(f"Saved {summary['output']}. Formulas rewritten: {counts}.")
        say(f'The sheet "{summary["listing"]}" lists them.')
    if any(cell["pinned_to"] for cell in cells):
        say("It also names the inputs that the copy cannot follow, such as the units. A banner shows if one changes.")
    left = [cell for cell in cells if cell["status"] == NOT_CONVERTED]
    print_section("Not converted", left, "{reason}")
    print_section("Different once the copy recalculates", summary["differences"], "{reason}")
    print_problems(summary)
