"""Starting, keeping and restarting the server, with Windows and xlwings' DLL stood in for."""

import pytest
from pytest import approx

from pumpxl.addin.excel import vba
from pumpxl.addin.excel.launch import Launch
from pumpxl.calls.cells import CellError
from tests.addin.support.excel import Excel
from tests.addin.support.fake_windows import WORKBOOK_FOLDER, FakeWindows

NAME, VALUE = CellError("#NAME?"), CellError("#VALUE!")
POWER = approx(20.2, rel=0.001)


def power(excel):
    return excel.formula("PUMP_BHP", 300, 160, 0.6)


@pytest.fixture
def excel_for(dispatcher):
    def start(launch, files, path="", bits=64):
        return Excel(vba.modules(launch), FakeWindows(dispatcher, files, path), bits)

    return start


@pytest.mark.parametrize("bits", [32, 64])
def test_excel_loads_the_dll_of_its_own_width(sources, windows, launch, bits):
    assert power(Excel(sources, windows, bits)) == POWER
    assert list(windows.loaded.values()) == [rf"C:\Python312\xlwings{bits}-{launch.xlwings_version}.dll"]


@pytest.mark.parametrize(
    ("python_folder", "dll_folder"),
    [
        (r"C:\venv\Scripts", r"C:\venv"),
        (r"C:\Program Files\Python312", r"C:\Users\Zoë\AppData\Roaming\Python"),
        (r"C:\R&D (new)\Pompes é\泵 𠮷\100%", r"C:\R&D (new)\Pompes é\泵 𠮷\100%"),
        (r"\\server\tools\Python", r"\\server\tools\Python"),
        ("D:\\", "D:\\"),
    ],
)
def test_python_and_its_dll_are_found_in_any_folder(excel_for, python_folder, dll_folder):
    launch = Launch("1.0", python_folder, dll_folder if "AppData" in dll_folder else "")
    excel = excel_for(launch, [launch.python, dll_folder.rstrip("\\") + r"\xlwings64-1.0.dll"])
    assert power(excel) == POWER
    assert excel.windows.starts == [(python_folder, launch.command)]


def test_excels_current_folder_is_put_back(excel, windows):
    windows.start_fails = True
    assert (power(excel), windows.folder) == (NAME, WORKBOOK_FOLDER)
    windows.start_fails = False
    excel.wait(60)
    assert (power(excel), windows.folder) == (POWER, WORKBOOK_FOLDER)


def test_an_add_in_for_any_python_takes_the_first_on_path_that_has_xlwings(excel_for):
    files = [r"C:\Old\python.exe", r"C:\New one\python.exe", r"C:\New one\xlwings64-1.0.dll"]
    excel = excel_for(Launch("1.0"), files, path='C:\\Windows;;C:\\Old;"C:\\New one\\"')
    assert power(excel) == POWER
    assert [folder for folder, _ in excel.windows.starts] == [r"C:\New one"]


def test_nothing_is_taken_from_the_workbooks_folder(excel_for):
    beside_workbook = [rf"{WORKBOOK_FOLDER}\{name}" for name in ("python.exe", "xlwings64-1.0.dll")]
    excel = excel_for(Launch("1.0"), beside_workbook, path=r".;;.\;C:")
    assert power(excel) == NAME
    assert (excel.windows.loaded, excel.windows.starts) == ({}, [])


def test_a_settings_sheet_changes_nothing(excel, launch):
    excel.cells([["Interpreter_Win", r"C:\Other\python.exe"], ["UDF Modules", "other"]])
    excel.application.sheet(1).sheet.vba_set("Name", "xlwings.conf")
    assert power(excel) == POWER
    assert excel.windows.starts == [(r"C:\Python312", launch.command)]


@pytest.mark.parametrize(
    ("lost", "cause"),
    [("python.exe", "No python.exe was found"), (".dll", "Could not load xlwings64-"), (None, "Python process exited")],
)
def test_when_python_cannot_start_the_user_is_told_once_what_to_run(excel, windows, lost, cause):
    windows.files = {file for file in windows.files if not lost or not file.endswith(lost)}
    windows.start_fails = True
    for _ in range(3):
        assert power(excel) == NAME
        excel.wait(60)
    (message,) = excel.messages
    assert r'"C:\Python312\python.exe" -m pumpxl doctor' in message
    assert f"Cause: {cause}" in message
    assert len(message) < 1024, "MsgBox shows no more"


def test_a_sheet_of_formulas_waits_for_only_one_failed_start(excel, windows):
    windows.start_fails = True
    assert [power(excel) for _ in range(20)] == [NAME] * 20
    assert len(windows.starts) == 1


@pytest.mark.parametrize(
    ("seconds", "failure"),
    [(120, "Could not activate Python COM server, hr = -2147221164"), (45, "Python process exited")],
)
def test_after_a_long_wait_there_is_no_other_in_that_run_of_excel(sources, excel, windows, seconds, failure):
    windows.start_fails, windows.failure, windows.while_starting = True, failure, lambda: excel.wait(seconds)
    for _ in range(3):
        assert power(excel) == NAME
        excel.wait(3600)
    (message,) = excel.messages
    assert (len(windows.starts), "will not try again until you restart Excel" in message) == (1, True)
    assert len(message) < 1024, "MsgBox shows no more"
    windows.start_fails = False
    assert (power(excel), power(Excel(sources, windows))) == (NAME, POWER)


def test_a_long_wait_is_explained_even_after_an_earlier_message(excel, windows):
    windows.start_fails = True
    power(excel)
    excel.wait(60)
    windows.while_starting = lambda: excel.wait(120)
    power(excel)
    assert ["will not try again" in message for message in excel.messages] == [False, True]


def test_a_slow_start_that_succeeds_bars_no_restart(excel, windows):
    windows.while_starting = lambda: excel.wait(100)
    assert power(excel) == POWER
    windows.server.alive = False
    assert (power(excel), excel.messages) == (POWER, [])


def test_an_unseen_excel_shows_no_message(excel, windows):
    windows.start_fails = True
    excel.visible = False
    assert (power(excel), excel.messages) == (NAME, [])


def test_a_python_without_pumpxl_is_reported_and_ended(excel, windows):
    windows.faults["PUMP_VERSION"] = "ModuleNotFoundError: No module named 'pumpxl'\n  File udfs.py"
    assert power(excel) == NAME
    assert excel.messages[0].endswith("Cause: ModuleNotFoundError: No module named 'pumpxl'")
    assert windows.server is None


def test_a_server_that_died_is_restarted_within_the_same_call(excel, windows):
    for starts in (1, 2, 3):
        assert (power(excel), len(windows.starts)) == (POWER, starts)
        windows.server.alive = False
    assert excel.messages == []
    assert len({command for _, command in windows.starts}) == 3, "the DLL would reuse the dead server's COM class"


def test_a_fault_in_one_call_is_an_error_and_not_a_traceback(excel, windows):
    windows.faults["PUMP_HEAD"] = "Unexpected Python Error: Traceback"
    assert (excel.formula("PUMP_HEAD", 1), power(excel)) == (VALUE, POWER)
    assert len(windows.starts) == 1


def test_a_call_that_kills_the_server_is_tried_only_twice(excel, windows):
    windows.crashes_on.add("PUMP_HEAD")
    assert (excel.formula("PUMP_HEAD", 1), len(windows.starts)) == (VALUE, 2)
    assert power(excel) == POWER
