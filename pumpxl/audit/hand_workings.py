"""A hand formula as a reviewer reads it: with labels in place of addresses, and then with their numbers."""

import re
from collections.abc import Callable

from pumpxl.audit.audited_book import Subject
from pumpxl.audit.call_units import unit_of_cell
from pumpxl.audit.wording import in_words, shown
from pumpxl.units.wording import clipped
from pumpxl.workbook import Area, Binary, Call, FormulaCell, FormulaError, Name, Node, Reference, TableReference, splice

_SIGNS = {"*": " × ", "/": " / ", "+": " + ", "-": " − ", "<=": " ≤ ", ">=": " ≥ ", "<>": " ≠ ", "^": "^"}
_LONGEST = 2000
_MOST_NUMBERS = 12


def in_labels(subject: Subject, formula: FormulaCell) -> str:
    def label(area: Area, written: str) -> str:
        in_a_table = area.top == formula.address.row and area.sheet == formula.address.sheet
        text = subject.labels.label(area.first, alone=area.is_cell and not in_a_table)
        text = clipped(re.sub(r"\s*[(\[][^()\[\]]*[)\]]$", "", text) or text, 40)
        if not text or area.width > 1 < area.height:
            return written
        return f"[{text}]" if area.is_cell else f"[{text}, {area.a1}]"

    return _written(subject, formula, label)


def in_numbers(subject: Subject, formula: FormulaCell) -> str:
    def number(area: Area, written: str) -> str:
        if area.is_cell:
            value = subject.done.value(area.first)
            unit = unit_of_cell(subject, area.first) if isinstance(value, float) else ""
            text = "blank" if value is None else f"{in_words(value)} {unit}".strip()
            return f"({text})" if unit or text.startswith("-") else text
        if area.height * area.width > _MOST_NUMBERS or area.width > 1 < area.height:
            return written
        return (
            "{" + "; ".join(shown(cell) for row in subject.done.values(area) for cell in row if cell is not None) + "}"
        )

    return _written(subject, formula, number)


def _written(subject: Subject, formula: FormulaCell, cells: Callable[[Area, str], str]) -> str:
    text = formula.text

    def write(node: Node) -> str:
        written = text[node.start : node.end]
        if isinstance(node, Reference | Name | TableReference):
            area = subject.book.resolve(node, formula.address)
            return cells(area, written) if area else written
        if isinstance(node, Binary) and node.operator not in ":, ":
            return write(node.left) + _SIGNS.get(node.operator, f" {node.operator} ") + write(node.right)
        if isinstance(node, Call):
            return "π" if node.name == "PI" else f"{node.name}({', '.join(map(write, node.arguments))})"
        return splice(text[: node.end], {child: write(child) for child in node.children})[node.start :]

    try:
        return write(formula.tree) if len(text) < _LONGEST else ""
    except (FormulaError, RecursionError):
        return ""
