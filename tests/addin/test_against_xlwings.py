"""The bridge beside the VBA that the installed xlwings ships. An upgrade that changes it must fail here."""

import inspect
import re
from importlib import metadata

import pytest
from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication

from pumpxl.addin.excel.launch import xlwings_version


@pytest.fixture(scope="module")
def stock():
    with ExcelFile(str(metadata.distribution("xlwings").locate_file("xlwings/addin/xlwings.xlam"))) as addin:
        return addin.get_module("Main")


@pytest.fixture(scope="module")
def ours(sources):
    return sources["PumpxlServer"]


def lines_with(source, pattern):
    return [" ".join(line.split()).removeprefix("Private ") for line in source.splitlines() if re.search(pattern, line)]


def procedure(source, name):
    return re.search(rf"(?ms)^(?:Private )?(Function|Sub) {name}\(.*?^End \1", source)[0]


@pytest.mark.parametrize("pattern", [r"Declare PtrSafe Function XLPyDLLActivateAuto", r"Const XLPyDLLName"])
def test_the_dll_is_declared_as_xlwings_declares_it(stock, ours, pattern):
    wide, narrow = lines_with(ours, pattern)
    assert [wide, narrow] == lines_with(stock, pattern)[:2]
    assert f'"xlwings64-{xlwings_version()}.dll"' in wide
    assert f'"xlwings32-{xlwings_version()}.dll"' in narrow


def test_the_server_is_started_and_stopped_as_xlwings_does_it(stock, ours):
    def activation(source, name):
        return re.findall(r"If 0 <> XLPyDLLActivateAuto\(\w+, XLPyCommand(?:\(\))?, (-?\d)\)", procedure(source, name))

    assert activation(ours, "Activated") == activation(stock, "XLPy") == ["1"]
    assert activation(ours, "StopServer") == activation(stock, "KillPy") == ["-1"]
    assert procedure(stock, "XLPy").splitlines()[1].strip() == "XLPyLoadDLL"
    assert len(procedure(stock, "XLPy").splitlines()) == 4, "xlwings has added a step"


def test_xlwings_still_keeps_its_dll_beside_python_or_one_folder_up(stock):
    assert re.findall(r"LoadLibrary\((.*?)\) = 0", procedure(stock, "XLPyLoadDLL")) == [
        r'ParentFolder(PYTHON_WIN) + "\" + XLPyDLLName',
        r'ParentFolder(ParentFolder(PYTHON_WIN)) + "\" + XLPyDLLName',
    ]


def test_the_command_is_xlwings_own_but_for_three_changes(stock, launch):
    excel = ExcelApplication()
    excel.add_workbook()
    settings = f"""
Function GetConfig(key, Optional fallback = "")
    GetConfig = IIf(key = "INTERPRETER_WIN", "{launch.python}", fallback)
End Function
"""
    source = '#Const App = "Microsoft Excel"\n' + procedure(stock, "XLPyCommand") + settings
    excel.interpreter.add_module(source, name="Main")
    theirs = " ".join(excel.interpreter.run("XLPyCommand").split())

    workbook_folders = r'import sys, os;import xlwings\.utils;xlwings\.utils\.prepare_sys_path\(\\".*?\\"\);'
    assert re.search(workbook_folders, theirs)
    expected = re.sub(workbook_folders, "", theirs).replace(" /K ", " /D /C ").replace(" -B ", " -B -E -P ")
    assert launch.command == expected


def test_the_server_still_takes_a_call_with_no_workbook(xlwings, dispatcher):
    assert "CallUDF" in dispatcher._public_methods_
    assert str(inspect.signature(dispatcher.CallUDF)) == "(script, fname, args, this_workbook=None, caller=None)"
    assert list(inspect.signature(xlwings.serve).parameters) == ["clsid"]
