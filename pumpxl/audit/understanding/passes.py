"""Running the passes over a workbook, and what they conclude."""

from dataclasses import dataclass, field
from typing import Literal

from pumpxl.audit.audited_book import Subject
from pumpxl.audit.checks.hand_formulas import hand_formulas
from pumpxl.audit.checks.unit_mismatch import unit_mismatches
from pumpxl.audit.checks.value_units import Carrier
from pumpxl.audit.findings import Finding
from pumpxl.workbook import Address


@dataclass
class Understanding:
    """`confirmed` has the formulas whose equation, or only whose units, were confirmed; by the cell that holds each."""

    findings: list[Finding] = field(default_factory=list)
    confirmed: dict[Address, Literal["equation", "units"]] = field(default_factory=dict)


def understand(subject: Subject, carrier: Carrier) -> Understanding:
    return Understanding([*unit_mismatches(carrier), *(() if subject.exported else hand_formulas(subject))])
