"""One call: cells in, check, compute, cells out, with its working and its reasons.

Excel, the headless engine and Python callers all come through here.
"""

from pumpxl.calls.catalog import FUNCTIONS
from pumpxl.calls.dispatch import call, examine, explain
from pumpxl.calls.outcome import Outcome
from pumpxl.calls.plan import Measure
from pumpxl.calls.working import Working
from pumpxl.definition.registry import Function, Parameter

__all__ = [
    "FUNCTIONS",
    "Function",
    "Measure",
    "Outcome",
    "Parameter",
    "Working",
    "call",
    "examine",
    "explain",
]
