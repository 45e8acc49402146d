"""`pumpxl relink`: make a colleague's workbook call the add-in on this computer."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from pumpxl.cli.console import print_json, say


def register(app: typer.Typer) -> None:
    app.command("relink")(relink)


def relink(
    workbook: Annotated[Path, typer.Argument(help="A workbook whose formulas point at another computer's add-in.")],
    output: Annotated[Path | None, typer.Option("--output", "-o", help="Where to save the result.")] = None,
    in_place: Annotated[bool, typer.Option("--in-place", help="Save over the workbook itself.")] = False,
    linked: Annotated[
        bool,
        typer.Option(
            "--linked",
            help="Link the formulas to the add-in in each user's own Excel start-up folder. "
            "For a workbook that shows #NAME? although a newly typed formula works.",
        ),
    ] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print the summary as JSON.")] = False,
) -> None:
    """Take another computer's add-in path out of a workbook's formulas."""
    from pumpxl.workbook import (
        ADDIN_FILE,
        Editor,
        check_extension,
        check_output,
        open_workbook,
        with_startup_link,
        write_atomically,
    )

    book = open_workbook(workbook)
    target = check_output(workbook, output, in_place)
    check_extension(target, book.extension)
    editor = Editor(book)
    editor.drop_addin_link()
    data, done, calls_linked = editor.to_bytes(), editor.relinking, 0
    if linked:
        data, calls_linked = with_startup_link(open_workbook(data))
    write_atomically(target, data)
    if as_json:
        print_json({"input": str(workbook), "output": str(target), **asdict(done), "calls_linked": calls_linked})
        return
    if calls_linked:
        say(f"Saved {target}. Calls linked to {ADDIN_FILE} in Excel's start-up folder: {calls_linked:,}.")
        say("Excel may ask a reader who has no add-in to update links. Send such a reader a copy from pumpxl export.")
    elif done.calls or done.links_removed:
        say(f"Saved {target}. Calls relinked: {done.calls:,}.")
    else:
        say(f"Saved {target}. No formula needed relinking.")
    for link in done.links_removed:
        if not calls_linked or link != ADDIN_FILE:
            say(f"Removed the link to {link}")
    for link in done.links_kept:
        say(f"Left the link to {link}")
    if not linked and any(formula.pumpxl_calls for formula in book.formula_cells()):
        say("If Excel shows #NAME? in it although a newly typed pumpxl formula works, run this again with --linked.")
