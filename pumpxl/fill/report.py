"""What a filled workbook says, as plain data. These keys are the JSON of `pumpxl fill`."""

import re
from typing import Any

from pumpxl.calls.cells import Cell, CellError
from pumpxl.fill.fields import Field, Named, Slot
from pumpxl.fill.form import Filled
from pumpxl.labels import number_formats
from pumpxl.workbook import Address, Result, Status

Data = dict[str, Any]


def describe(filled: Filled) -> Data:
    """`passed` is false if a cell is in error or a check does not read PASS."""
    cells = {name: named for name, named in filled.fields.results.items() if named.area.is_cell}
    checks = {name: _check(filled, named) for name, named in cells.items() if _is_check(filled, named)}
    warnings = {name: filled.done.value(named.area.first) for name, named in cells.items() if _begins(name, "warning_")}
    hidden = ("check_", "warning_", "chart_", "verdict") if filled.form.template else ("check_", "warning_")
    inputs = {name: _input(filled, entry) for name, entry in filled.fields.inputs.items()}
    errors = _errors(filled)
    first_causes_first = sorted(filled.done.unverified(), key=lambda each: each.cause is not None)
    return {
        "template": filled.form.name,
        "passed": not errors and all(check["passed"] for check in checks.values()),
        "inputs": inputs,
        "left_at_sample": [
            name for name, each in inputs.items() if not each["set"] and each["value"] not in (None, [])
        ],
        "results": {name: _result(filled, named) for name, named in cells.items() if not _begins(name, *hidden)},
        "checks": checks,
        "warnings": {
            name: text for name, text in warnings.items() if isinstance(text, str) and text.startswith("WARNING")
        },
        "errors": errors,
        "unverified": [{"cell": str(each.address), "reason": each.reason} for each in first_causes_first],
        "notes": filled.notes,
    }


def _begins(name: str, *prefixes: str) -> bool:
    return name.rpartition("!")[2].casefold().startswith(prefixes)


def _is_check(filled: Filled, named: Named) -> bool:
    """A firm's own check may have any name."""
    says_so = re.match(r"(?i)(PASS|FAIL)(ED)?\b", str(filled.done.value(named.area.first)))
    return _begins(named.name, "check_") or bool(says_so and not filled.form.template)


def _errors(filled: Filled) -> list[Data]:
    """The first causes, each once, and not the hundreds of cells that may follow from them."""
    found = filled.done.errors()
    places = {each.address for each in found}
    firsts: dict[object, Result] = {}
    for each in found:
        if each.cause not in places or each.cause == each.address:
            firsts.setdefault(each.reason or each.address, each)
    return [
        {"cell": str(each.address), "error": str(each.value), "reason": each.reason}
        for each in firsts.values() or found
    ]


def _plain(filled: Filled, address: Address) -> Cell:
    value, book = filled.done.value(address), filled.form.book
    if isinstance(value, float) and number_formats.is_date(book.number_format(address)):
        return number_formats.date_text(value, book.settings.date_1904)
    return value.code if isinstance(value, CellError) else value


def _is_unverified(filled: Filled, address: Address) -> bool:
    result = filled.done.result(address)
    return filled.done.in_doubt(address) or (result is not None and result.status is Status.UNVERIFIED)


def _result(filled: Filled, named: Named) -> Data:
    """A cell that could not be computed still holds its old value, which is no result of these inputs."""
    address = named.area.first
    percent = number_formats.is_percent(filled.form.book.number_format(address))
    unit = filled.fields.unit_beside(address)
    return {
        "value": None if _is_unverified(filled, address) else _plain(filled, address),
        "unit": unit.label if unit and not percent else "",
        "percent": percent,
        "description": named.description,
    }


def _check(filled: Filled, named: Named) -> Data:
    if _is_unverified(filled, named.area.first):
        return {"passed": False, "text": "Could not be computed without Excel.", "description": named.description}
    value = _plain(filled, named.area.first)
    # A firm's own check_ name may be any result; only one that says so has failed.
    failed = (
        isinstance(filled.done.value(named.area.first), CellError)
        or value is False
        or str(value).upper().startswith("FAIL")
    )
    return {"passed": not failed, "text": str(value), "description": named.description}


def _input(filled: Filled, entry: Field) -> Data:
    data: Data = {"description": entry.description, "set": entry.name in filled.given}
    if not entry.is_table:
        return {"value": _plain(filled, entry.area.first), **_terms(entry.slots[0]), **data}
    rows = [
        [_plain(filled, address) for address in row]
        for row in zip(*(slot.area.addresses() for slot in entry.slots), strict=True)
    ]
    columns = [{"heading": slot.title, **_terms(slot)} for slot in entry.slots]
    return {"value": [row for row in rows if any(cell is not None for cell in row)], "columns": columns, **data}


def _terms(slot: Slot) -> Data:
    return {
        "unit": slot.unit.label if slot.unit and not slot.percent else "",
        "percent": slot.percent,
        "allowed": slot.validation.wording(slot.percent) if slot.validation else "",
        "optional": slot.optional,
    }
