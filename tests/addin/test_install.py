"""install, uninstall and doctor, against a temporary profile and Python folder."""

import dataclasses
import json
import os
import shutil
import subprocess
import sys
from importlib import metadata
from pathlib import Path
from types import SimpleNamespace

import pytest

from pumpxl.addin.excel import doctor, environment, install, launch, settings, trials, xlam
from pumpxl.addin.libreoffice import office
from pumpxl.version import __version__

ANSWER = f"answer {__version__} 10.20720602"


@pytest.fixture(autouse=True)
def no_libreoffice_profile(monkeypatch, tmp_path):
    monkeypatch.setattr(office, "profile_folder", lambda: tmp_path / "no profile")


@pytest.fixture
def pc(tmp_path, monkeypatch):
    """A Windows user with a virtual environment, whose trial Python answers at once."""
    home = tmp_path / "R&D Zoë 泵"
    scripts = home / "venv" / "Scripts"
    scripts.mkdir(parents=True)
    target = launch.Launch(launch.xlwings_version(), str(scripts))
    dlls = [scripts.parent / target.dll_name(bits) for bits in (32, 64)]
    for dll in dlls:
        dll.touch()
    addin = home / "Roaming" / "Microsoft" / "Excel" / "XLSTART" / "pumpxl.xlam"
    state = SimpleNamespace(launch=target, dlls=dlls, addin=addin, registry={}, trial=ANSWER, trip=ANSWER)
    state.build, state.shared = "win-amd64", False
    monkeypatch.setenv("APPDATA", str(home / "Roaming"))
    for module in (install, doctor):
        monkeypatch.setattr(module, "on_windows", lambda: True)
        monkeypatch.setattr(module, "for_this_python", lambda: state.launch)
    monkeypatch.setenv("LOCALAPPDATA", str(home / "Local"))
    monkeypatch.setattr(trials, "_output", lambda _, script: state.trip if "round_trip" in script else state.trial)
    monkeypatch.setattr(environment, "build_name", lambda: state.build)
    monkeypatch.setattr(environment, "is_shared", lambda: state.shared)
    monkeypatch.setattr(settings, "read_key", lambda key: state.registry.get(key, {}))
    return state


@pytest.fixture
def installed(pc, cli):
    assert cli("addin", "install").status == 0
    return pc


def only_problem(cli):
    done = cli("doctor", "--json")
    (problem,) = [check for check in json.loads(done.out)["checks"] if not check["passed"]]
    assert done.status == 1
    return f"{problem['finding']} {problem['remedy']}"


def lock(monkeypatch, path):
    """As Windows answers while Excel has the file open."""

    def refusing(original):
        def operation(*paths, **options):
            if path in paths:
                raise PermissionError(13, "The process cannot access the file")
            return original(*paths, **options)

        return operation

    for name in ("replace", "unlink"):
        monkeypatch.setattr(Path, name, refusing(getattr(Path, name)))


def test_install_puts_one_file_in_the_start_up_folder(pc, cli):
    done = cli("addin", "install")
    assert (done.status, done.err) == (0, "")
    assert str(pc.addin) in done.out
    assert [path for path in pc.addin.parents[3].rglob("*") if path.is_file()] == [pc.addin]
    assert xlam.read_stamp(pc.addin.read_bytes()) == xlam.Stamp(__version__, launch.xlwings_version(), pc.launch.python)


def test_this_python_is_the_one_running():
    assert launch.for_this_python().python_folder == str(Path(sys.executable).parent)


def test_installing_again_needs_no_closing_of_excel(installed, cli, monkeypatch):
    lock(monkeypatch, installed.addin)
    done = cli("addin", "install")
    assert (done.status, "already up to date" in done.out) == (0, True)


def test_uninstall_removes_ours_and_nothing_else(installed, cli):
    other = installed.addin.with_name("PERSONAL.XLSB")
    other.touch()
    assert "Removed" in cli("addin", "uninstall").out
    assert list(other.parent.iterdir()) == [other]
    done = cli("addin", "uninstall")
    assert (done.status, done.out) == (0, "The add-in is not installed.\n")


@pytest.mark.parametrize("command", ["install", "uninstall"])
def test_a_file_that_excel_holds_is_left_whole(installed, cli, monkeypatch, command):
    installed.addin.write_bytes(b"an older add-in")
    lock(monkeypatch, installed.addin)
    done = cli("addin", command)
    assert (done.status, len(done.err.splitlines())) == (2, 1)
    assert f"{installed.addin}: Excel has this file open. Close every Excel window" in done.err
    assert installed.addin.read_bytes() == b"an older add-in"
    assert [path for path in installed.addin.parents[1].rglob("*") if path.is_file()] == [installed.addin]


def test_install_says_what_is_still_in_the_way(pc, cli):
    pc.dlls[1].unlink()
    done = cli("addin", "install")
    assert done.status == 1
    assert "force-reinstall" in done.out


def test_the_microsoft_stores_python_is_refused(pc, cli, monkeypatch):
    monkeypatch.setattr(sys, "base_prefix", str(Path("Program Files", "WindowsApps", "Python.3.12")))
    done = cli("addin", "install")
    assert (done.status, "python.org" in done.err, pc.addin.exists()) == (2, True, False)


@pytest.mark.parametrize("command", ["install", "uninstall"])
def test_elsewhere_it_says_what_works_instead(cli, monkeypatch, command):
    monkeypatch.setattr(install, "on_windows", lambda: False)
    done = cli("addin", command)
    assert (done.status, len(done.err.splitlines())) == (2, 1)
    assert all(word in done.err for word in ("recalc", "fill", "audit", "export"))


def test_doctor_passes_a_sound_installation(installed, cli):
    done = cli("doctor")
    assert done.status == 0
    assert [line.split()[:2] for line in done.out.splitlines()] == [
        ["ok", name] for name in ("Python", "versions", "functions", "DLL", "round", "add-in", "Excel")
    ]


def test_doctor_really_starts_python_and_ignores_the_current_folder(cli, monkeypatch, tmp_path):
    (tmp_path / "xlwings.py").write_text("raise SystemExit('the wrong module')")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.setattr(doctor, "on_windows", lambda: False)
    done = cli("doctor")
    assert done.status == 0, done.out
    assert "computes a trial formula correctly" in done.out
    assert "recalc, fill, audit and export" in done.out


def test_doctor_finds_no_add_in(pc, cli):
    problem = only_problem(cli)
    assert "not installed" in problem
    assert problem.endswith("-m pumpxl addin install")


def test_doctor_finds_a_damaged_add_in(installed, cli):
    installed.addin.write_bytes(installed.addin.read_bytes()[:5000])
    assert "damaged" in only_problem(cli)


@pytest.mark.parametrize("change", [{"xlwings_version": "0.30.0"}, {"python_folder": r"C:\R&D\Old"}])
def test_doctor_finds_an_add_in_built_for_something_else_and_install_mends_it(installed, cli, change):
    installed.addin.write_bytes(xlam.build(dataclasses.replace(installed.launch, **change)))
    assert next(iter(change.values())) in only_problem(cli)
    assert cli("addin", "install").status == cli("doctor").status == 0


def test_doctor_finds_a_dll_of_another_version(installed, cli):
    dll = installed.dlls[0]
    dll.rename(dll.with_name("xlwings32-0.30.0.dll"))
    problem = only_problem(cli)
    assert f"{dll.name} cannot be found" in problem
    assert problem.endswith(f"xlwings=={launch.xlwings_version()}")


def test_doctor_finds_a_second_copy(installed, cli):
    installed.addin.with_name("~$pumpxl.xlam").touch()
    installed.addin.with_name("pumpxl (1).xlam").touch()
    assert "pumpxl (1).xlam" in only_problem(cli)


@pytest.mark.parametrize(("version", "state"), [("1.0", "1.0 is not a version"), (None, "is not installed")])
def test_doctor_finds_a_wrong_or_missing_library(installed, cli, monkeypatch, version, state):
    real = doctor._installed_version
    monkeypatch.setattr(doctor, "_installed_version", lambda name: version if name == "scipy" else real(name))
    problem = only_problem(cli)
    assert f"scipy {state}" in problem
    assert 'pip install "scipy' in problem


@pytest.mark.parametrize(
    ("output", "words"),
    [
        (f"a warning{os.linesep}ImportError: DLL load failed while importing win32api", "--force-reinstall pywin32"),
        ("ModuleNotFoundError: No module named 'pumpxl'", "install pumpxl again"),
        ("answer 0.0.1 10.20720602", "loads pumpxl 0.0.1"),
        (f"answer {__version__} 33.49", "gave 33.49"),
        ("", "stopped without a word"),
    ],
)
def test_doctor_judges_the_trial_python(installed, cli, output, words):
    installed.trial = output
    assert words in only_problem(cli)


@pytest.mark.parametrize(
    ("key", "values", "words"),
    [
        (r"Microsoft\Office\16.0\Excel\Security", {"requireaddinsig": 1}, "Trust Center"),
        (r"Policies\Microsoft\Office\16.0\Excel\Security", {"disablealladdins": 1}, "company policy"),
        (
            r"Microsoft\Office\16.0\Excel\Resiliency\DisabledItems",
            {"1a2b": b"\x01\x00" + r"c:\xlstart\PumpXL.xlam".encode("utf-16-le")},
            "Disabled Items",
        ),
    ],
)
def test_doctor_finds_a_setting_that_blocks_the_add_in(installed, cli, key, values, words):
    installed.registry[rf"Software\{key}"] = values
    assert words in only_problem(cli)


@pytest.mark.parametrize(
    ("output", "words"),
    [
        ("PumpError: Could not activate Python COM server, hr = -2147221164", "freeze for two minutes"),
        ("OSError: [WinError 1260] This program is blocked by group policy", "AppLocker"),
        (f"xlwings server running\nanswer {__version__} 33.49", "gave 33.49"),
        ("", "stopped without a word"),
    ],
)
def test_doctor_judges_the_round_trip(installed, cli, output, words):
    installed.trip = output
    problem = only_problem(cli)
    assert (words in problem, "IT department" in problem) == (True, True)


def test_doctor_does_not_wait_for_ever(installed, monkeypatch):
    def hang(*_):
        raise subprocess.TimeoutExpired("python", 180)

    monkeypatch.setattr(trials, "_output", hang)
    assert "did not answer in time" in trials.round_trip(installed.launch, installed.dlls[1]).finding


@pytest.mark.parametrize(("build", "words"), [("win32", "32-bit Python"), ("win-arm64", "ARM64 Python")])
def test_doctor_finds_a_python_that_is_not_x64(installed, cli, build, words):
    installed.build = build
    installed.dlls[1].unlink()
    problem = only_problem(cli)
    assert (words in problem, "Windows installer (64-bit)" in problem) == (True, True)


CHILDREN, WIN32 = "d4f940ab-401b-4efc-aadc-ad5f3c50688a", "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b"
OTHER_RULE = "be9ba2d9-53ea-4cdc-84e5-9b1eeee46550"
POLICY = r"Software\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
LOCAL = POLICY.replace("\\Policies", "")
INTUNE = r"Software\Policies\Microsoft\Windows Defender\Policy Manager"
EXCEL_PATH = r"Software\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"
LAYERS = r"Software\Microsoft\Windows NT\CurrentVersion\AppCompatFlags\Layers"
EXCEL = r"C:\Program Files\Microsoft Office\Root\Office16\EXCEL.EXE"


@pytest.mark.parametrize(
    ("registry", "rule"),
    [
        ({POLICY: {CHILDREN: "1"}}, CHILDREN),
        ({POLICY: {f"{{{WIN32}}}": "6"}}, WIN32),
        ({LOCAL: {WIN32: 1, CHILDREN: 2}}, WIN32),
        ({INTUNE: {"asrrules": f"{OTHER_RULE}=1|{CHILDREN.upper()}=1|{WIN32}=0"}}, CHILDREN),
    ],
)
def test_doctor_finds_defenders_rules_and_words_them_for_it(installed, cli, registry, rule):
    installed.registry |= registry
    problem = only_problem(cli)
    assert all(each in problem for each in (rule.upper(), "IT department", str(installed.addin), "python.exe"))


@pytest.mark.parametrize(
    "registry",
    [
        {POLICY: {CHILDREN: "2", WIN32: "0", OTHER_RULE: "1"}},
        {POLICY: {CHILDREN: "0"}, LOCAL: {CHILDREN: 1}},
        {INTUNE: {"asrrules": 1}},
        {EXCEL_PATH: {"": EXCEL}, LAYERS: {EXCEL.lower(): "~ HIGHDPIAWARE", r"c:\other\python.exe": "~ RUNASADMIN"}},
    ],
)
def test_doctor_passes_settings_that_do_no_harm(installed, cli, registry):
    installed.registry |= registry
    assert cli("doctor").status == 0


def test_doctor_finds_the_stores_excel_unless_another_is_the_one_in_use(installed, cli):
    Path(os.environ["LOCALAPPDATA"], "Packages", "Microsoft.Office.Desktop.Excel_8wekyb3d8bbwe").mkdir(parents=True)
    assert "Microsoft Store" in only_problem(cli)
    installed.registry[EXCEL_PATH] = {"": r"C:\Program Files\WindowsApps\Microsoft.Office.Desktop.Excel_16\EXCEL.exe"}
    assert "Click-to-Run" in only_problem(cli)
    installed.registry[EXCEL_PATH] = {"": EXCEL}
    assert cli("doctor").status == 0


@pytest.mark.parametrize("program", ["Excel", "Python"])
def test_doctor_finds_one_of_the_two_set_to_run_as_administrator(installed, cli, program):
    path = EXCEL if program == "Excel" else installed.launch.python
    installed.registry |= {EXCEL_PATH: {"": EXCEL}, LAYERS: {path.lower(): "~ RUNASADMIN"}}
    assert f"{path} is set to run as administrator" in only_problem(cli)


def test_doctor_warns_of_a_python_shared_with_the_users_xlwings_add_in(installed, cli):
    stock = metadata.distribution("xlwings").locate_file("xlwings/addin/xlwings.xlam")
    shutil.copy(stock, installed.addin.parent)
    assert "your own xlwings" not in cli("doctor").out
    installed.shared = True
    done = cli("doctor")
    assert (done.status, "could stop your own xlwings add-in" in done.out) == (0, True)
    (check,) = environment.users_xlwings(installed.addin.parent, "9.9")
    assert check.remedy.endswith(f"pip install xlwings=={launch.xlwings_version()}")


def test_doctor_never_advises_changing_the_xlwings_of_a_shared_python(installed, cli, monkeypatch):
    installed.shared, real = True, doctor._installed_version
    monkeypatch.setattr(doctor, "_installed_version", lambda name: "0.30.0" if name == "xlwings" else real(name))
    problem = only_problem(cli)
    assert ("pip install" in problem, "environment of its own" in problem) == (False, True)
