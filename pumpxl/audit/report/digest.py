"""What the terminal and the page both say: the verdict in words, and findings and changes made short."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple, TypeVar

from pumpxl.audit.audit import VERDICTS, Audit
from pumpxl.audit.calculations import Calculation
from pumpxl.audit.coverage import Left
from pumpxl.audit.findings import Finding
from pumpxl.audit.revisions.changes import Change, Revision
from pumpxl.audit.wording import counted, digits_to_tell, listed, shown
from pumpxl.workbook import Address

_Item = TypeVar("_Item")
HEADLINES = {
    "errors": "Errors found",
    "unverified": "Not fully verified",
    "warnings": "No errors, with warnings",
    "clean": "No errors found",
}


class Line(NamedTuple):
    """A finding, with the like findings and the consequences that it stands for."""

    finding: Finding
    more: str


class ChangeLine(NamedTuple):
    address: Address
    label: str
    old: str
    new: str
    percent: str
    more: str


def headline(audit: Audit) -> str:
    if audit.unread:
        return "Not audited"
    if audit.verdict == "unverified" and not any(each.kind == "unverified" for each in audit.findings):
        return "No errors found, but not all understood"
    return "No formulas to audit" if _is_empty(audit) else HEADLINES[audit.verdict]


def tone(audit: Audit) -> str:
    """A sheet of pasted values has no errors, but must not look like a pass."""
    return "note" if _is_empty(audit) else audit.verdict


def _is_empty(audit: Audit) -> bool:
    return audit.verdict == "clean" and not audit.statuses


def tally(counts: dict[str, int]) -> str:
    return ", ".join(counted(count, severity) for severity, count in counts.items() if count) or "no findings"


def lines(findings: Sequence[Finding]) -> list[Line]:
    """What only follows from another finding is folded into it, and the first of many like findings stands for all."""
    first = {(each.kind, each.address) for each in findings if not each.follows}
    following: dict[tuple[str, Address], list[Address]] = defaultdict(list)
    groups: dict[Hashable, list[Finding]] = defaultdict(list)
    for number, each in enumerate(findings):
        if each.follows and (each.kind, each.follows) in first:
            following[each.kind, each.follows].append(each.address)
        else:
            like = number if each.like is None else (each.kind, each.severity, each.like)
            groups[like].append(each)
    return [_line(group, following) for group in groups.values()]


def _folded(groups: Iterable[list[_Item]], most: int) -> list[list[_Item]]:
    """A group of more than `most` stays one, and a smaller one comes apart."""
    return [part for group in groups for part in ([group] if len(group) > most else [[each] for each in group])]


def _line(group: list[Finding], following: dict[tuple[str, Address], list[Address]]) -> Line:
    kind, sheet, more = group[0].kind, group[0].address.sheet, []
    if len(cells := {each.address for each in group}) > 1:
        more.append(f"The same in {counted(len(cells), 'cell')}: {listed(cells, sheet)}.")
    if after := {cell for cause in cells for cell in following.get((kind, cause), ())}:
        stale = f"As a result {counted(len(after), 'more saved value is', 'more saved values are')} stale"
        more.append(f"{stale if kind == 'stale' else 'The results affected'}: {listed(after, sheet, 4)}.")
    return Line(group[0], " ".join(more))


def change_lines(changes: Sequence[Change], most: int) -> tuple[list[ChangeLine], int]:
    """And how many changes were left out. A long column of like changes takes one line."""
    groups: dict[Hashable, list[Change]] = defaultdict(list)
    for each in changes:
        groups[(each.address.sheet, each.address.column, each.like) if each.like else each.address].append(each)
    rows = _folded(groups.values(), 5)
    return [_change_line(group) for group in rows[:most]], sum(map(len, rows[most:]))


def _change_line(group: list[Change]) -> ChangeLine:
    change, percent = group[0], group[0].percent
    digits = digits_to_tell(change.old, change.new)
    old, new = (
        f"{shown(value, digits)} {unit}".strip() or "(blank)"
        for value, unit in ((change.old, change.old_unit), (change.new, change.new_unit))
    )
    cells = listed((each.address for each in group), change.address.sheet, 3)
    more = f"first of {len(group):,}: {cells}" if len(group) > 1 else ""
    share = "" if percent is None else f"{percent:+.1f}%" if abs(percent) >= 0.1 else f"{percent:+.1g}%"
    return ChangeLine(change.address, change.label, old, new, share, more)


def coverage(audit: Audit) -> str:
    total, passed_over = sum(audit.statuses.values()), sum(audit.statuses.get(s, 0) for s in ("unverified", "volatile"))
    share = f"{total - passed_over:,} of " if passed_over else ""
    calls = f", with {counted(audit.calls, 'pumpxl call')}" if audit.calls else ""
    counts = audit.coverage.counts
    standing = (
        f" Equation confirmed: {counts['equation']:,}. Units confirmed: {counts['units']:,}. "
        f"Only recomputed: {counts['recomputed']:,}."
    )
    return f"Recomputed {share}{counted(total, 'formula')}{calls}." + standing * bool(total)


def effect(left: Left) -> str:
    if left.effect is None:
        return ""
    return f"{left.effect * 100:.2g}% in {counted(left.results, 'result')}" if left.results else "none"


def overview(audits: Sequence[Audit]) -> str:
    found = Counter(headline(audit).lower() for audit in sorted(audits, key=lambda each: VERDICTS.index(each.verdict)))
    return f"{counted(len(audits), 'workbook')}. " + " ".join(
        f"{words.capitalize()}: {n:,}." for words, n in found.items()
    )


def change_lists(revision: Revision) -> list[tuple[str, list[Change]]]:
    titles = ("Inputs changed", "Formulas changed", "Results that moved")
    return [
        pair for pair in zip(titles, (revision.inputs, revision.formulas, revision.results), strict=True) if pair[1]
    ]


def change_summary(revision: Revision) -> str:
    if not change_lists(revision) and not revision.structure:
        return "no input, formula or result differs."
    inputs, formulas = counted(len(revision.inputs), "input"), counted(len(revision.formulas), "formula")
    return f"{inputs} and {formulas} changed, and {counted(len(revision.results), 'result')} moved."


def extent(calculation: Calculation) -> str:
    """For a formula that fills many cells: which they are, and how many stand out."""
    first, blocks = calculation.first.address, calculation.cells
    cells = ", ".join(area.a1 for area in blocks[:6]) + (", …" if len(blocks) > 6 else "")
    what = f"{calculation.count:,} like formulas fill" if calculation.count > 1 else "This one formula fills"
    text = f"{what} {cells}" + (f"; the working is that of {first.a1}." if calculation.count > 1 else ".")
    if calculation.rows:
        return text
    if calculation.span:
        text += f" Results run from {shown(calculation.span[0])} to {shown(calculation.span[1])}."
    if not calculation.exception_count:
        doubts = calculation.statuses.get("unverified")
        return f"{text} {f'{doubts:,} could not be verified.' if doubts else 'Each was checked, with no exception.'}"
    part = f", of which the first {len(calculation.exceptions)}" * (
        calculation.exception_count > len(calculation.exceptions)
    )
    return f"{text} {counted(calculation.exception_count, 'exception')}{part}:"
