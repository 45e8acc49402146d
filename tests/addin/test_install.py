"""install, uninstall and doctor, against a temporary profile and Python folder."""

import dataclasses
import json
import os
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from pumpxl.addin.excel import doctor, install, launch, settings, xlam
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
    state = SimpleNamespace(launch=target, dlls=dlls, addin=addin, registry={}, trial=ANSWER)
    monkeypatch.setenv("APPDATA", str(home / "Roaming"))
    for module in (install, doctor):
        monkeypatch.setattr(module, "on_windows", lambda: True)
        monkeypatch.setattr(module, "for_this_python", lambda: state.launch)
    monkeypatch.setattr(doctor, "_trial_output", lambda _: state.trial)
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
        ["ok", name] for name in ("Python", "versions", "functions", "DLL", "add-in", "Excel")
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
