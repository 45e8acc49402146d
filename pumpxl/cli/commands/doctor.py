"""`pumpxl doctor`."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from pumpxl.cli.console import print_json, say

if TYPE_CHECKING:
    from pumpxl.addin.excel.doctor import Check


def register(app: typer.Typer) -> None:
    app.command()(doctor)


def doctor(as_json: Annotated[bool, typer.Option("--json", help="Print the checks as JSON.")] = False) -> None:
    """Check Python, xlwings and the installed add-in, and say how to mend each."""
    from pumpxl.addin.excel.doctor import examine

    checks = examine()
    if as_json:
        print_json({"checks": [{**asdict(check), "passed": check.passed} for check in checks]})
    else:
        print_checks(checks)
    if not all(check.passed for check in checks):
        raise typer.Exit(1)


def print_checks(checks: Iterable["Check"]) -> None:
    """Not a table: a command must stay on one line to be copied."""
    for check in checks:
        say(f"{'ok' if check.passed else 'FAIL':<5} {check.name:<10} {check.finding}")
        if check.remedy:
            say(f"{'':<16} {check.remedy}")
