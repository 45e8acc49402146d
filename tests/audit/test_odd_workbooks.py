"""Whatever a workbook holds, its audit ends, and its report can be written."""

import json
import random

import pytest

from pumpxl.audit.audit import audit_workbook
from pumpxl.audit.report.data import as_data
from pumpxl.audit.report.page import render
from pumpxl.calls import FUNCTIONS
from tests.support.planting import found

_LEAVES = ["A1", "B2", "C3", "D4", "A1:A4", "B1:C3", "A:A", "Other!A1", "Gone!A1", "#REF!", "[2]X!A1", "loop", "head"]
_LEAVES += ["0", "-3", "2.31", "14.7", "1E+300", '"SI"', '"50 psig"', '""', "TRUE", "{1,2;3,4}", "Macro(1)", "NOW()"]
_OTHERS = ["IF", "IFERROR", "SUM", "INDEX", "CHOOSE", "MAX", "ROUND", "TRANSPOSE", "LET", "OFFSET"]
_QUICK = [name for name in FUNCTIONS if name not in ("PUMP_SG", "PUMP_VISCOSITY", "PUMP_VAPOR_PRESSURE")]


def expression(chance, depth):
    pick = chance.random()
    if not depth or pick < 0.25:
        return chance.choice(_LEAVES)
    if pick < 0.45:
        return f"({expression(chance, depth - 1)}{chance.choice('+-+-*/&>')}{expression(chance, depth - 1)})"
    if pick < 0.65:
        return FUNCTIONS[chance.choice(_QUICK)].example[1:]
    name = chance.choice(chance.choice([_OTHERS, _QUICK]))
    arguments = (expression(chance, depth - 1) * (chance.random() < 0.9) for _ in range(chance.randrange(6)))
    return f"{name}({','.join(arguments)})"


def random_book(plant, chance):
    cells = {"Other!A1": 5}
    for place in (f"{column}{row}" for column in "ABCD" for row in range(1, 9)):
        constant = chance.choice([300, 0.5, "m", "psig", "Flow (gpm)", None])
        cells[place] = constant if chance.random() < 0.55 else f"={expression(chance, 3)}"
    cells["F1:G3"] = f"={expression(chance, 2)}"
    return plant(cells, {"loop": "loop+loop", "head": "PUMP_HEAD(Calc!$A$1)"})


@pytest.mark.parametrize("seed", range(25))
def test_random_formulas(plant, seed):
    chance = random.Random(seed)
    audit = audit_workbook(random_book(plant, chance), against=random_book(plant, chance))
    assert len(json.loads(json.dumps(as_data([audit]), allow_nan=False))["findings"]) == len(audit.findings)
    assert audit.sha256 in render([audit])


def test_whole_columns_and_a_cell_in_the_last_row(plant):
    cells = {"A1": '=PUMP_HEAD(300,1,"SI")', "A1048576": 1, "C1": "=PUMP_BHP(300,SUM(A:A),0.6)"}
    assert found(plant(cells)) == [("C1", "unit-mismatch", "error")]


def test_a_sum_of_a_thousand_terms(plant):
    cells = {"A1": '=PUMP_HEAD(300,1,"SI")', "C1": f"=PUMP_BHP(300,A1{'+1' * 1000},0.6)"}
    assert found(plant(cells))[0] in [("C1", "unit-mismatch", "error"), ("C1", "unverified", "warning")]


def test_a_circular_reference_is_unverified(plant):
    assert {each[1] for each in found(plant({"A1": "=PUMP_HEAD(A2)", "A2": "=A1+1"}))} == {"unverified"}


def test_many_calls_that_differ_only_in_typed_numbers_are_shown_once(plant):
    audit = audit_workbook(plant({f"A{row}": f"=PUMP_HEAD({row})" for row in range(1, 301)}))
    assert [each.count for each in audit.calculations] == [300]
