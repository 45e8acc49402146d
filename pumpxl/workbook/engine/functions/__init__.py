"""Excel's functions: the library's, with some replaced by faster or more careful ones.

Each replacement wraps those before it. `volatile` comes last, so that it sees the calls that
`cached_statistics` answers.
"""

# isort: off
from pumpxl.workbook.engine.functions import corrections, numeric, totals, arrays, conditional, logic, lookups
from pumpxl.workbook.engine.functions import cached_statistics
from pumpxl.workbook.engine.functions import volatile
from pumpxl.workbook.engine.functions import x_lookups, whole_columns

# isort: on
from pumpxl.workbook.engine.functions.table import FUNCTIONS, bind

__all__ = [
    "FUNCTIONS",
    "arrays",
    "bind",
    "cached_statistics",
    "conditional",
    "corrections",
    "logic",
    "lookups",
    "numeric",
    "totals",
    "volatile",
    "whole_columns",
    "x_lookups",
]
