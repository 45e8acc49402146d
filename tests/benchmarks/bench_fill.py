"""`pumpxl fill pump-duty --cases` on a long list, beside openpyxl only opening and saving the sheet as often.

python -m tests.benchmarks.bench_fill [ROWS]
"""

import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import openpyxl

from pumpxl.templates.catalog import TEMPLATES, format_path

TARGET_ROWS, TARGET_SECONDS, PEER_ROWS = 400, 15, 20


def write(path, rows):
    """Like a process list: no units in its headings, liquids that pumpxl does not know, and columns to leave out."""
    pick = random.Random(13).uniform
    lines = [
        f"P-{row},Oil {row},{pick(5, 900):.1f},{pick(15, 300):.1f},{pick(10, 150):.0f},{pick(2, 90):.1f},"
        f"{pick(500, 1100):.0f},{pick(0.2, 40):.2f},{pick(3, 12):.1f},{pick(1, 6):.1f},{pick(35, 85):.1f},2950,2,40"
        for row in range(rows)
    ]
    path.write_text("\n".join(["Tag,Liquid,Q,H,T,Pv,Density,Viscosity,NPSHA,NPSHR,Efficiency,Speed,Qty,MAWP", *lines]))
    return path


def main(rows):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        options = ["--units", "SI", "--cases", write(folder / "list.csv", rows), "-o", folder / "out"]
        start = time.perf_counter()
        subprocess.run([sys.executable, "-m", "pumpxl", "fill", "pump-duty", *options], stdout=subprocess.DEVNULL)
        ours = time.perf_counter() - start
        assert len(list((folder / "out").glob("*.xlsx"))) == rows + 1
        start = time.perf_counter()
        for _ in range(PEER_ROWS):
            openpyxl.load_workbook(format_path("pump-duty", TEMPLATES["pump-duty"])).save(folder / "copy.xlsx")
        peer = (time.perf_counter() - start) * rows / PEER_ROWS
    print(f"pumpxl fill, {rows} workbooks computed and the summary, start to exit: {ours:.1f} s")
    print(f"openpyxl, opening and saving as many with nothing computed, scaled from {PEER_ROWS}: {peer:.1f} s")
    if rows == TARGET_ROWS:
        print(f"Target, under {TARGET_SECONDS} s: {'met' if ours < TARGET_SECONDS else 'MISSED'}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else TARGET_ROWS)
