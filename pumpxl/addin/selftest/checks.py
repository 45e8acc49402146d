"""What a check is, and the cells that the checks read."""

from dataclasses import dataclass
from typing import TypeAlias

from pumpxl.addin.libreoffice.formulas import arguments_in_doubt
from pumpxl.workbook import Call, Literal, Missing, parse, walk

Expected: TypeAlias = float | str


@dataclass(frozen=True)
class Check:
    """`expected` is never pumpxl's own output. A tuple is a column, entered as one array formula."""

    formula: str
    expected: Expected | tuple[Expected, ...]
    tolerance: float
    origin: str

    @property
    def column(self) -> tuple[Expected, ...]:
        return self.expected if isinstance(self.expected, tuple) else (self.expected,)

    @property
    def expects_error(self) -> bool:
        return isinstance(self.expected, str) and self.expected.startswith("#")

    @property
    def beyond_calc(self) -> bool:
        """LibreOffice hands over TRUE as 1, and a skipped argument as 0."""
        tree = parse(self.formula)
        given = [each for node in walk(tree) if isinstance(node, Call) and node.is_pumpxl for each in node.arguments]
        return any(isinstance(each, Literal) and isinstance(each.value, bool) for each in given) or any(
            isinstance(each, Missing) or (isinstance(each, Literal) and each.value == 0)
            for _, each in arguments_in_doubt(tree)
        )


# Each name's rows. The pump curve, H = 380 − 0.06·Q − 0.0018·Q², has a sheet to itself for A:A and B:B.
INPUTS: dict[str, list[list[float | str | None]]] = {
    "blank_cell": [[None]],
    "pressures": [[10], [20], [50]],
    "gravities": [[1, 0.5]],
    "mixed_cells": [[10], ["2 bar"], [None], ["n/a"], [" 50 "]],
    "speed_ratios": [[1], [0.9]],
    "price": [[0.123456]],
}
CURVE = [(0, 380), (150, 330.5), (200, 296), (300, 200)]
