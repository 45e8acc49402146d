"""A report as the tables and sentences that a person reads."""

from collections.abc import Sequence
from typing import NamedTuple

from pumpxl.fill.equipment_list import Case
from pumpxl.fill.report import Data
from pumpxl.units.wording import amount, figure

_MOST_LISTED = 10


class Listing(NamedTuple):
    header: tuple[str, ...]
    rows: Sequence[tuple[str, ...]]


def shown(entry: Data) -> str:
    """The value of an input or result, with its unit."""
    value = entry["value"]
    if isinstance(value, list):
        return f"{len(value)} rows"
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    return f"{figure(value * 100, 4)}%" if entry["percent"] else amount(value, entry["unit"], 5)


def inputs_listing(report: Data) -> Listing:
    rows = [
        (name, shown(each) or f"({each['unit']})".replace("()", ""), each["description"], _allowed(each))
        for name, each in report["inputs"].items()
    ]
    return Listing(("Input", "Value", "Meaning", "Allowed"), rows)


def table_columns(report: Data) -> list[str]:
    return [
        f"Columns of {name}: {', '.join(with_unit(column['heading'], column) for column in each['columns'])}"
        for name, each in report["inputs"].items()
        if "columns" in each
    ]


def with_unit(name: str, entry: Data) -> str:
    return f"{name} ({entry['unit']})" if entry["unit"] else name


def _allowed(entry: Data) -> str:
    if "columns" in entry:
        return "@file.csv"
    return f"{entry['allowed']}, or blank" if entry["optional"] and entry["allowed"] else str(entry["allowed"])


def outcome_listings(report: Data) -> list[Listing]:
    given = [
        (name, shown(each) or "blank", each["description"]) for name, each in report["inputs"].items() if each["set"]
    ]
    results = [
        (name, "not computed" if each["value"] is None else shown(each), each["description"])
        for name, each in report["results"].items()
    ]
    errors = [(each["cell"], each["error"], each["reason"]) for each in report["errors"]]
    unverified = [(each["cell"], each["reason"]) for each in report["unverified"]]
    listings = (
        Listing(("Input", "Value", ""), given),
        Listing(("Result", "Value", ""), results),
        Listing(("Check", ""), [(name, check["text"]) for name, check in report["checks"].items()]),
        Listing(("Warning", ""), [*report["warnings"].items()]),
        Listing(("Cell in error", "", ""), _few(errors)),
        Listing(("Not computed: open in Excel", ""), _few(unverified)),
    )
    return [listing for listing in listings if listing.rows]


def _few(rows: Sequence[tuple[str, ...]]) -> list[tuple[str, ...]]:
    more = [(f"and {len(rows) - _MOST_LISTED} more",)] if len(rows) > _MOST_LISTED else []
    return [*rows[:_MOST_LISTED], *more]


def left_alone(names: Sequence[str], is_sample: bool) -> list[str]:
    which = "sample values" if is_sample else "values in the workbook"
    return [f"Left at their {which}: {', '.join(names)}."] if names else []


def verdict(case: Case) -> str:
    if case.report is None:
        return "NOT MADE"
    if not case.passed:
        return "FAIL"
    return "PASS" if case.report["checks"] and not case.report["unverified"] else "Made"


def remarks(case: Case) -> list[str]:
    report = case.report
    if report is None:
        return [
            f'Column "{column}": {fault}' if column else fault[:1].upper() + fault[1:]
            for column, fault in case.problems
        ]
    failed = {name: check for name, check in report["checks"].items() if not check["passed"]}
    found = [f"{check['description'] or name}: {check['text']}" for name, check in failed.items()]
    found += [f"{error['cell']} is {error['error']}. {error['reason']}".strip() for error in report["errors"][:1]]
    if report["unverified"]:
        found.append(f"{len(report['unverified'])} cells could not be computed without Excel.")
    return [*found, *(f"{name}: {text}" for name, text in report["warnings"].items())]


def cases_listing(cases: Sequence[Case]) -> Listing:
    rows = [
        (f"row {case.row}", case.tag, verdict(case), case.output.name if case.output else "", " ".join(remarks(case)))
        for case in cases
    ]
    return Listing(("", "Tag", "Verdict", "File", "Remarks"), rows)
