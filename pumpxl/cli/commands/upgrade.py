"""`pumpxl upgrade`: carry a calc sheet's inputs into the newest format of its template."""

from pathlib import Path
from typing import Annotated

import typer

from pumpxl.cli.console import print_json, print_table, say


def register(app: typer.Typer) -> None:
    app.command()(upgrade)


def upgrade(
    workbook: Annotated[Path, typer.Argument(help="A calc sheet made by an earlier release. It is left as it is.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="The workbook to write.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
) -> None:
    """Carry a calc sheet's inputs into the newest format, and list what moved or was left behind."""
    from pumpxl.fill.printout import Listing, check_listings, remedies, shown
    from pumpxl.upgrade import upgraded

    report = upgraded.upgrade(workbook, output)
    if as_json:
        print_json(report)
    else:
        moved = [
            (each["name"], *(shown({**each, "value": each[key]}) for key in ("old", "new")), each["description"])
            for each in report["moved"]
        ]
        lost = [(each["where"], each["what"]) for each in report["not_carried"]]
        listings = [
            Listing(("Moved", "Was", "Now", ""), moved),
            Listing(("Not carried", ""), lost),
            *check_listings(report),
        ]
        for header, rows in listings:
            if rows:
                print_table(header, rows)
                say()
        say(f"Carried {len(report['carried'])} inputs from format {report['from_format']} to {report['to_format']}.")
        if not moved:
            say("No result moved.")
        if not lost:
            say("Nothing of yours was left behind, apart from any formatting.")
        for line in (
            *remedies([report], "fill --set, or confirm it on the sheet"),
            report["verdict_text"],
            f"Saved {output}",
        ):
            say(line)
    if not report["passed"]:
        raise typer.Exit(1)
