"""`pumpxl audit` on a long list of labelled hand formulas, beside `pumpxl recalc --all` on the same workbook.

python -m tests.benchmarks.bench_audit [FORMULAS]
"""

import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import openpyxl

from tests.benchmarks.bench_recalc import ROUNDS, measure, show, verdict

HEADINGS = ["Tag", "Flow (gpm)", "Head (ft)", "SG", "Efficiency", "Bore (in)"]
FORMULAS = {
    "Velocity (ft/s)": "=0.4085*B{0}/F{0}^2",
    "Pressure rise (psi)": "=C{0}*D{0}/2.31",
    "Brake power (hp)": "=B{0}*C{0}*D{0}/(3960*E{0})",
    "Brake power (kW)": "=I{0}*0.7457",
}


def write(path, formulas):
    """With its values saved, as a workbook that reaches a reviewer has."""
    book, rng = openpyxl.Workbook(write_only=True), random.Random(8)
    sheet = book.create_sheet("Pumps")
    sheet.append([*HEADINGS, *FORMULAS])
    for row in range(2, formulas // len(FORMULAS) + 2):
        duty = [round(rng.uniform(*ends), 2) for ends in ((50, 900), (20, 400), (0.7, 1.3), (0.4, 0.9), (4, 8))]
        sheet.append([f"P-{row}", *duty, *(formula.format(row) for formula in FORMULAS.values())])
    book.save(path)
    measure([sys.executable, "-m", "pumpxl", "recalc", path, "--all", "--in-place"])
    return path


def recalc(path):
    return measure([sys.executable, "-m", "pumpxl", "recalc", path, "--all", "-o", path.with_suffix(".out.xlsx")])


def audit(path):
    return measure([sys.executable, "-m", "pumpxl", "audit", path])


def check_understood(path, formulas):
    """Speed is worth nothing if it comes of not looking."""
    done = subprocess.run([sys.executable, "-m", "pumpxl", "audit", path, "--json"], capture_output=True, check=True)
    counts = json.loads(done.stdout)["coverage"]
    assert (counts["equation"], counts["units"]) == (formulas * 3 // 4, formulas // 4), counts


def main(formulas=100_000):
    with tempfile.TemporaryDirectory() as name:
        small, large = write(Path(name) / "small.xlsx", formulas), write(Path(name) / "large.xlsx", 10 * formulas)
        check_understood(small, formulas)
        rounds = [(audit(small), recalc(small)) for _ in range(ROUNDS)]
        ours, peer = (sorted(costs)[ROUNDS // 2] for costs in zip(*rounds, strict=True))
        tenfold = audit(large)
    show(f"pumpxl audit, {formulas:,} formulas", ours)
    show(f"pumpxl recalc --all, {formulas:,}", peer)
    show(f"pumpxl audit, {10 * formulas:,} formulas", tenfold)
    verdict("time, against recalc's", ours.seconds / peer.seconds, 3)
    verdict("time for ten times the rows", tenfold.seconds / ours.seconds, 12)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
