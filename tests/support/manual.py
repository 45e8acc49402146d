"""Running a job from a page of the manual, as its reader would.

Under the job's heading, a fenced block that follows a line ending in `NAME.csv`: is that file, and a line of any
other block that begins with pumpxl is a command. A table row that holds a defined name in backticks and then a
figure, such as | Flow | `flow_high` | 612 gpm |, is held to the last workbook written.
"""

import contextlib
import re
import shlex
from pathlib import Path
from types import SimpleNamespace

from pytest import approx

from tests.support.saved import Saved

DOCS = Path(__file__).parents[2] / "docs"
_BLOCK = re.compile(r"(?:`([\w.-]+)`:\n\n)?```\w*\n(.*?)```", re.DOTALL)
_FIGURE = re.compile(r"\| `(\w+)` \| (-?[0-9]+(?:\.([0-9]+))?) ?([^|]*?) ?\|")


def section(page, heading):
    text = (DOCS / page).read_text(encoding="utf-8")
    return re.search(rf"^## {re.escape(heading)}\n(.*?)(?=^## |\Z)", text, re.DOTALL | re.MULTILINE)[1]


def run_job(page, heading, cli, folder):
    """Gives `runs`, each command's outcome from the `cli` fixture, and `sheet`, the last workbook written."""
    text, runs, outputs = section(page, heading), [], []
    with contextlib.chdir(folder):
        for name, block in _BLOCK.findall(text):
            if name:
                Path(name).write_text(block, encoding="utf-8")
                continue
            for line in block.replace("\\\n", " ").splitlines():
                if line.startswith("pumpxl "):
                    words = shlex.split(line)[1:]
                    runs.append(cli(*words))
                    assert runs[-1].status < 2, runs[-1].err
                    outputs += [words[words.index("-o") + 1]] if words[0] in ("fill", "select") else []
    sheet = Saved(folder / outputs[-1])
    figures = _FIGURE.findall(text)
    assert figures, "the job states no result"
    for name, figure, decimals, unit in figures:
        value = sheet[name] * (100 if unit == "%" else 1)
        assert value == approx(float(figure), abs=0.5 * 10 ** -len(decimals)), f"{page} misstates {name}"
        assert unit in ("%", sheet.unit(name) or ""), f"{page} misstates the unit of {name}"
    return SimpleNamespace(runs=runs, sheet=sheet)
