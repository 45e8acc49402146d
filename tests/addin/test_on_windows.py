"""The bridge with nothing stood in for but Excel: xlwings' DLL, cmd.exe, COM and a real server."""

import os
import signal
import sys

import pytest
from pytest import approx

from pumpxl.addin.excel import vba
from pumpxl.addin.excel.install import addin_path
from pumpxl.addin.excel.launch import Launch, for_this_python
from pumpxl.calls.cells import CellError
from tests.addin.support.calls import EVERY_FUNCTION, as_typed, python_gives, variations
from tests.addin.support.excel import Excel
from tests.addin.support.real_windows import RealWindows

pytestmark = pytest.mark.skipif(sys.platform != "win32", reason="needs Windows, or a Windows Python under Wine")


def started(launch):
    return Excel(vba.modules(launch), RealWindows(), bits=64 if sys.maxsize > 2**32 else 32)


@pytest.fixture(scope="module")
def excel():
    excel = started(for_this_python())
    yield excel
    excel.windows.close()


@pytest.mark.parametrize("name", EVERY_FUNCTION)
def test_every_wrapper_gives_what_python_gives(excel, name):
    for arguments in variations(name):
        assert excel.formula(name, *as_typed(name, arguments)) == python_gives(name, arguments), (
            arguments,
            excel.messages,
        )


@pytest.mark.parametrize("time", ["first", "second"])
def test_a_killed_server_is_restarted(excel, time):
    excel.formula("PUMP_VERSION")
    server = excel.windows.server
    process = server.invoke("Var", server.invoke("Eval", "__import__('os').getpid()"))
    os.kill(process, signal.SIGTERM)
    assert excel.formula("PUMP_BHP", 300, 160, 0.6) == approx(20.2, rel=0.001), excel.messages
    assert (excel.windows.server is not server, excel.messages) == (True, [])


def test_a_file_held_open_is_reported(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("APPDATA", str(tmp_path))
    addin = addin_path()
    addin.parent.mkdir(parents=True)
    addin.write_bytes(b"an older add-in")
    with addin.open("rb"):
        for command in ("install", "uninstall"):
            assert "Excel has this file open" in cli("addin", command).err
    assert addin.read_bytes() == b"an older add-in"


def test_a_python_that_cannot_start_is_reported_once(tmp_path):
    (tmp_path / "python.exe").write_bytes(b"")
    this = for_this_python()
    excel = started(Launch(this.xlwings_version, str(tmp_path), this.dll_folder or this.python_folder))
    assert [excel.formula("PUMP_VERSION") for _ in range(3)] == [CellError("#NAME?")] * 3
    (message,) = excel.messages
    assert "Cause: Python process exited" in message
