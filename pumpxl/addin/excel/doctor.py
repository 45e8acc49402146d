"""Checks on an installation, each with its remedy."""

import os
import platform
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement

from pumpxl.addin.diagnosis import Check, run_here
from pumpxl.addin.excel import settings, xlam
from pumpxl.addin.excel.install import STORE_PYTHON, WITHOUT_EXCEL, addin_path, is_store_python
from pumpxl.addin.excel.launch import SWITCHES, Launch, for_this_python, on_windows
from pumpxl.addin.excel.names import UDF_MODULE
from pumpxl.version import __version__

# os._exit, because xlwings' exit handler would end any Excel that shows no workbook.
_TRIAL = f"""
import os, sys
try:
    import {UDF_MODULE} as udfs
    if sys.platform == "win32":
        import xlwings._xlwindows, xlwings.com_server
    print("answer", udfs.PUMP_VERSION(), udfs.PUMP_HEAD("1 bar", 1, "SI"), flush=True)
except BaseException as error:
    print(ascii(type(error).__name__ + ": " + str(error))[1:-1], file=sys.stderr, flush=True)
os._exit(0)
"""
_TRIAL_HEAD = 100_000 / (999.016 * 9.80665)
_TRIAL_SECONDS = 120


def examine(in_calc: bool = False) -> list[Check]:
    """`in_calc` says that the functions are installed in LibreOffice."""
    checks = [_python(), *_libraries()]
    if _installed_version("xlwings") is None:
        return checks
    launch = for_this_python()
    checks.append(_trial_start(launch))
    if not on_windows():
        return checks if in_calc else [*checks, Check("add-in", f"It is not installed. {WITHOUT_EXCEL}")]
    return [*checks, _dlls(launch), _addin(launch), *_other_copies(), *_excel_settings()]


def _python() -> Check:
    finding = f"{platform.python_version()} at {sys.executable}"
    return Check("Python", finding, STORE_PYTHON if on_windows() and is_store_python() else "")


def _installed_version(name: str) -> str | None:
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return None


def _requirements() -> list[Requirement]:
    listed = metadata.requires("pumpxl") if _installed_version("pumpxl") else None
    requirements = map(Requirement, listed or ["xlwings"])
    return [each for each in requirements if each.marker is None or each.marker.evaluate({"extra": ""})]


def _libraries() -> list[Check]:
    problems = []
    for needed in _requirements():
        version = _installed_version(needed.name)
        if version is None or not needed.specifier.contains(version, prereleases=True):
            state = "is not installed" if version is None else f"{version} is not a version pumpxl works with"
            remedy = "Close Excel and " + run_here(f'pip install "{needed.name}{needed.specifier}"')
            problems.append(Check("versions", f"{needed.name} {state}.", remedy))
    versions = f"pumpxl {__version__}, xlwings {_installed_version('xlwings')}, and the libraries they need"
    return problems or [Check("versions", versions)]


def _trial_start(launch: Launch) -> Check:
    try:
        return _judge_trial(_trial_output(launch))
    except (OSError, subprocess.TimeoutExpired):
        remedy = "Security software may be holding it back: ask your IT department to allow this python.exe."
        return Check("functions", "Python did not start, or did not answer in time.", remedy)


def _trial_output(launch: Launch) -> str:
    """Start Python as Excel will: in its own folder, and with no environment activated."""
    environment = dict(os.environ)
    if windows_folder := environment.get("SYSTEMROOT"):
        environment["PATH"] = str(Path(windows_folder, "System32"))
    # Not a pipe, which any process that Python leaves behind would hold open past the time limit.
    with tempfile.TemporaryFile() as output:
        subprocess.run(
            [sys.executable, *SWITCHES, "-c", launch.prelude + _TRIAL.lstrip()],
            cwd=launch.python_folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            timeout=_TRIAL_SECONDS,
            check=False,
        )
        output.seek(0)
        return output.read().decode(errors="replace")


def _judge_trial(output: str) -> Check:
    remedy = "Close Excel, and install pumpxl again with pip in this Python."
    answer = re.search(r"^answer (\S+) (\S+)", output, re.MULTILINE)
    if answer is None:
        cause = "".join(output.strip().splitlines()[-1:]) or "it stopped without a word."
        if any(word in cause for word in ("win32", "pywintypes", "pythoncom")):
            remedy = "Close Excel and " + run_here("pip install --force-reinstall pywin32")
        return Check("functions", f"They do not work in a new Python: {cause}", remedy)
    version, head = answer.groups()
    if version != __version__:
        return Check("functions", f"A new Python loads pumpxl {version}, not {__version__}.", remedy)
    if head[:8] != str(_TRIAL_HEAD)[:8]:
        return Check("functions", f"A trial formula gave {head}, not {_TRIAL_HEAD:.5f}.", remedy)
    return Check("functions", "A new Python loads them and computes a trial formula correctly.")


def _dlls(launch: Launch) -> Check:
    """Excel's bitness, not Python's, decides which of the two is loaded."""
    beside = Path(launch.python_folder)
    folders = [beside, beside.parent, *([Path(launch.dll_folder)] if launch.dll_folder else [])]
    names = [launch.dll_name(64), launch.dll_name(32)]
    found = {name: folder for folder in reversed(folders) for name in names if (folder / name).is_file()}
    if len(found) == len(names):
        return Check("DLL", f"{' and '.join(names)} in {found[names[0]]}")
    missing = " and ".join(name for name in names if name not in found)
    remedy = run_here(f"pip install --force-reinstall --no-deps xlwings=={launch.xlwings_version}")
    return Check("DLL", f"{missing} cannot be found.", f"Close Excel and {remedy}")


def _addin(launch: Launch) -> Check:
    path = addin_path()
    remedy = "Close Excel and " + run_here("pumpxl addin install")
    try:
        data = path.read_bytes()
    except FileNotFoundError:
        return Check("add-in", f"It is not installed: there is no {path}.", remedy)
    except OSError as error:
        return Check("add-in", f"{path} cannot be read ({error.strerror}).", remedy)
    if data == xlam.build(launch):
        return Check("add-in", f"{path} is up to date.")
    stamp, wanted = xlam.read_stamp(data), xlam.Stamp.of(launch)
    if stamp is None:
        return Check("add-in", f"{path} is damaged, or was not built by pumpxl.", remedy)
    if stamp == wanted:
        return Check("add-in", f"{path} differs from what this installation builds.", remedy)
    return Check("add-in", f"The installed one is {stamp}, but this is {wanted}.", remedy)


def _other_copies() -> Iterator[Check]:
    """With two copies loaded, a formula may be computed by either."""
    path = addin_path()
    for folder in (path.parent, path.parents[2] / "AddIns"):
        for other in sorted(folder.glob("*.xlam")):
            if other != path and other.name.lower().startswith("pumpxl"):
                remedy = "Close Excel and delete that file, so that formulas cannot reach the wrong one."
                yield Check("add-in", f"There is another copy, {other}.", remedy)


def _excel_settings() -> list[Check]:
    problems = [Check("Excel", problem, remedy) for problem, remedy in settings.obstacles()]
    return problems or [Check("Excel", "No setting was found that blocks add-ins.")]
