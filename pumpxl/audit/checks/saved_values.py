"""`stale`, `corrected` and `unverified`: saved values beside recomputed ones."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from pumpxl.audit.audited_book import Subject
from pumpxl.audit.findings import Finding
from pumpxl.audit.wording import counted, digits_to_tell, in_words, seen_from
from pumpxl.calls.cells import CellError
from pumpxl.version import __version__
from pumpxl.workbook import Address, FormulaCell, Result, Status

_NO_ADD_IN = CellError("#NAME?")
_RECALCULATE = "Recalculate (Ctrl+Alt+F9, or pumpxl recalc --all) and save."


def status_of(subject: Subject, result: Result) -> str:
    """One of confirmed, computed (nothing was saved), stale, corrected, volatile and unverified."""
    if result.status is Status.STALE and subject.anchor(result.address) in subject.done.corrected:
        return "corrected"
    if result.status is Status.STALE and saved_by_other_version(result):
        return Status.CONFIRMED.value
    if result.status is Status.CHANGED:  # left in an array's block by a program that dropped its first value
        return Status.COMPUTED.value
    return str(result.status.value)


def stale_values(subject: Subject) -> Iterator[Finding]:
    outdated = {anchor: each for anchor, each in subject.results.items() if each.status is Status.STALE}
    unknown = (each.address for anchor, each in outdated.items() if each.saved == _NO_ADD_IN and anchor in subject.uses)
    no_add_in = next(unknown, None)
    for anchor, first in outdated.items():
        if formula := subject.book.formula(anchor):
            results = (subject.done.result(cell) for cell in formula.area.addresses())
            stale = [each for each in results if each and each.status is Status.STALE] or [first]
            for each in stale:
                if not (version := saved_by_other_version(each)):
                    yield _stale(subject, formula, each, no_add_in)
                elif _numbers(version) > _numbers(__version__):
                    message = f"It was calculated by pumpxl {version}, and this is {__version__}. Upgrade pumpxl."
                    yield Finding(each.address, "unverified", "warning", message, like=version)


def _numbers(version: str) -> list[int]:
    return [int(number[:9]) for number in re.findall(r"\d+", version)[:3]]


def saved_by_other_version(result: Result) -> str:
    """PUMP_VERSION() rightly gives another text in each release. This gives the one that was saved."""
    if not isinstance(result.value, str) or not isinstance(result.saved, str) or __version__ not in result.value:
        return ""
    around = map(re.escape, result.value.split(__version__))
    found = re.fullmatch(r"(\d+\.\d+\.\d+(?:\.?(?:a|b|rc|dev|post)\d+)?)".join(around), result.saved)
    return found[1] if found else ""


def _stale(subject: Subject, formula: FormulaCell, result: Result, no_add_in: Address | None) -> Finding:
    """`no_add_in` is the first call that was saved as #NAME?. Every other saved error is then put down to it."""
    digits = digits_to_tell(result.saved, result.value)
    saved, value = in_words(result.saved, digits), in_words(result.value, digits)
    message, like = f"The saved value is {saved}, but the formula gives {value}. ", formula.key
    cause = result.cause
    if correction := subject.done.corrected.get(formula.address):
        message += f"{correction} Recalculate, and look again at what was decided on the old value."
        return Finding(result.address, "corrected", "warning", message, like=(correction, cause is None), follows=cause)
    if no_add_in and isinstance(result.saved, CellError):
        message += "It was last calculated without the pumpxl add-in. Install it, or run pumpxl recalc."
        like, cause = "no add-in", None if result.address == no_add_in else no_add_in
    elif cause:
        message += f"It follows from {seen_from(cause, result.address.sheet)}."
        if no_add_in and isinstance(subject.book.value(cause), CellError):
            like, cause = "after no add-in", no_add_in
    else:
        message += f"An input or the saved value was changed after the last calculation. {_RECALCULATE}"
    return Finding(result.address, "stale", "error", message, like=(like, cause is None), follows=cause)


def unverified_values(subject: Subject) -> Iterator[Finding]:
    """Each first cause, and of all that follows from one only what a reviewer would otherwise take as checked."""
    doubtful = {at: each for at, each in subject.results.items() if each.status is Status.UNVERIFIED}
    followers = Counter(each.cause for each in doubtful.values() if each.cause)
    for address, result in doubtful.items():
        if result.cause is None:
            yield _first_doubt(address, result, followers[address])
        elif address in subject.uses or subject.labels.is_named(address):
            message = f"Not recomputed. {result.reason}"
            yield Finding(address, "unverified", "warning", message, like="follows", follows=result.cause)


def _first_doubt(address: Address, result: Result, followers: int) -> Finding:
    message = f"Not recomputed. {result.reason}"
    if followers:
        message += f" For that reason {counted(followers, 'other formula')} could not be verified."
    return Finding(address, "unverified", "warning", message, like=re.sub(r"-?\d[\d.e+-]*", "", result.reason))


def excused(subject: Subject, finding: Finding) -> Finding:
    """A call or a check that was sound as saved, and fails only since a correction, is no error of the engineer's."""
    correction = (
        subject.done.corrected.get(subject.anchor(finding.address))
        if subject.book.find_sheet(finding.address.sheet)
        else None
    )
    if not correction or finding.kind not in ("error", "check-failed"):
        return finding
    saved = subject.book.value(finding.address)
    if isinstance(saved, CellError) or str(saved).startswith("FAIL"):
        return finding
    return replace(finding, severity="warning", message=f"{finding.message} It did not fail as saved. {correction}")
