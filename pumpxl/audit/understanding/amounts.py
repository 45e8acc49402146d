"""By how much a value is wrong, in words."""

import math

from pumpxl.audit.understanding.formulas import Formulas
from pumpxl.units.wording import figure
from pumpxl.workbook import Address


def how_far(ratio: float) -> str:
    """Such as "1000 times too small" or "7.3% too large"."""
    if not math.isfinite(ratio) or ratio <= 0:
        return "of the wrong sign" if ratio < 0 else "wrong"
    way = "large" if ratio > 1 else "small"
    if 0.55 < ratio < 1.9:
        return f"{figure(abs(ratio - 1) * 100, 2)}% too {way}"
    return f"{figure(max(ratio, 1 / ratio), 3)} times too {way}"


def amount_in(formulas: Formulas, at: Address, value: float) -> str:
    scale = formulas.scale(at)
    return f"{figure(value, 4)} {scale.label if scale else ''}".rstrip()


def against(formulas: Formulas, at: Address, right: float) -> str:
    """A sentence that sets the cell's value against the right one."""
    value = formulas.cells.value(at)
    if not math.isfinite(right):
        return ""
    if math.isclose(value, right, rel_tol=5e-4):
        return "With today's numbers it makes no difference."
    far = f", {how_far(value / right)}" if right and value else ""
    return f"It gives {amount_in(formulas, at, value)} for {amount_in(formulas, at, right)}{far}."


def spoken(label: str) -> str:
    return "inches" if label in ("in", '"') else label


def sentences(*parts: str) -> str:
    return " ".join(part for part in parts if part)
