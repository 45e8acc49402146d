"""Pieces of formulas that the sheets of a selection share.

A catalog's curves stop where the maker stopped them. Whatever lies past them reads n/a, and no function is asked
for it, so an error on these sheets is always a fault.
"""

from pumpxl.templates.sheets.pump_selection.inputs import SLOTS

MEETS, FAILS, UNKNOWN = "meets", "FAILS", "not known"
SKIPPED = '""'  # LibreOffice would take an argument skipped with ,, for 0
THOUSANDS = "#,##0"
HAIR = "1.00000000001"  # a converted unit moves a value by less, and must not tip it over a limit


def known(formula: str, *keys: str) -> str:
    test = f"ISNUMBER({keys[0]})" if len(keys) == 1 else f"COUNT({','.join(keys)})={len(keys)}"
    return f'IF({test},{formula},"n/a")'


def tried(formula: str) -> str:
    """For a call that no simple test can foresee the failure of. The audit still gives its reason."""
    return f'IFERROR({formula},"n/a")'


def of_chosen(key: str) -> str:
    """~ in the key stands for a pump's number."""
    return f"CHOOSE(chosen,{','.join(key.replace('~', f'_{number}') for number in SLOTS)})"
