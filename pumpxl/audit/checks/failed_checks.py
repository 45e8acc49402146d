"""`check-failed`: what a calc sheet's own checks read once it is recomputed."""

import re
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from pumpxl.audit.audited_book import Subject
from pumpxl.audit.findings import Finding
from pumpxl.audit.wording import shown
from pumpxl.fill.verdict import basis_of
from pumpxl.workbook import Address

Reading = Literal["pass", "provisional", "fail", "warning", "unverified", "overwritten"]

# The templates' warnings that a chart, curve or method is taken past what it covers.
_PAST_A_RANGE = tuple(f"warning_{name}" for name in ("head_range", "figure", "pump_type", "speed", "trim"))


class Check(NamedTuple):
    name: str
    address: Address
    label: str
    reading: Reading
    text: str
    on_untouched_sample: bool = False


def own_checks(subject: Subject) -> list[Check]:
    """The cells named check_…, and those named warning_… that warn. A firm's own sheets may have them too."""
    names: dict[Address, str] = {}
    for name in subject.book.names:
        area = subject.book.resolve(name) if name.name.lower().startswith(("check_", "warning_")) else None
        if area and (area.is_cell or area in subject.book.sheet(area.sheet).merged):
            names[area.first] = name.name
    basis = basis_of(subject.done, subject.template, [at for at in names if names[at].lower().startswith("check_")])
    checks = []
    for at in subject.book.in_order(names):
        value = subject.done.value(at)
        text = (value if isinstance(value, str) and subject.template else shown(value)).strip()
        text = basis.earned(at, text, passed=text.startswith("PASS"))
        if reading := _reading(subject, names[at].lower(), at, text):
            detail = re.sub(r"^(PASS|PROVISIONAL|FAIL|WARNING)\b[:. ]*", "", text)
            detail = "" if reading == "unverified" else detail[:1].upper() + detail[1:]
            checks.append(Check(names[at], at, subject.labels.label(at), reading, detail, basis.is_sample))
    return checks


def _reading(subject: Subject, name: str, address: Address, text: str) -> Reading | None:
    if name.startswith("warning_"):
        return "warning" if text.startswith("WARNING") and not subject.is_unverified(address) else None
    if not subject.template and not text.startswith(("PASS", "PROVISIONAL", "FAIL")):
        return None
    if subject.is_unverified(address):
        return "unverified"
    if text.startswith("FAIL"):
        return "fail"
    if subject.book.formula(address) is None:
        return "overwritten"
    if text.startswith("PROVISIONAL"):
        return "provisional"
    return "pass" if text.startswith("PASS") else "fail"


def failed_checks(checks: Iterable[Check]) -> Iterator[Finding]:
    for check in checks:
        if check.reading == "fail":
            message = f'The check "{check.label or check.name}" reads FAIL. {check.text}'.rstrip()
            yield Finding(check.address, "check-failed", "error", message)


def range_warnings(subject: Subject, checks: Iterable[Check]) -> Iterator[Finding]:
    for check in checks if subject.template else ():
        if check.reading == "warning" and check.name.lower().startswith(_PAST_A_RANGE):
            yield Finding(check.address, "out-of-range", "warning", f"The sheet warns: {check.text}")
