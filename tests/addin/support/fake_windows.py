"""Windows and xlwings' DLL, as far as the bridge uses them, in front of xlwings' real dispatcher."""

import ntpath
from decimal import Decimal

from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter import EMPTY, MISSING, VBAArray, VBADate, VBAErrorValue, VBAObject, method

from tests.addin.support.dispatcher import COM_ERROR, COM_MISSING
from tests.addin.support.excel import rows_of

WORKBOOK_FOLDER = "C:\\Projects\\泵站"


def to_python(value):
    """As pywin32 unpacks a VARIANT."""
    if isinstance(value, VBAArray):
        rows = tuple(tuple(map(to_python, row)) for row in rows_of(value))
        return rows[0] if value.dimensions == 1 else rows
    assert not isinstance(value, VBAObject), "an object would let Python call back into a busy Excel"
    if isinstance(value, VBAErrorValue):
        return COM_ERROR + value.number
    if isinstance(value, VBADate):
        return value.to_datetime()
    if isinstance(value, Decimal):
        return Decimal(value)
    return COM_MISSING if value is MISSING else None if value is EMPTY else value


def to_vba(value):
    """As pywin32 packs a result: arrays count from 0."""
    if not isinstance(value, list):
        assert type(value) in (float, int, str), f"COM cannot carry {value!r}"
        return value
    if not isinstance(value[0], list):
        return VBAArray([(0, len(value) - 1)], items=[to_vba(cell) for cell in value])
    items = [to_vba(cell) for column in zip(*value, strict=True) for cell in column]
    return VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=items)


def _text(pointer):
    """The interpreter keeps a letter past U+FFFF as the two halves that VBA would."""
    return pointer.get().encode("utf-16", "surrogatepass").decode("utf-16")


class Server(VBAObject):
    def __init__(self, windows):
        self.windows = windows
        self.alive = True

    @method
    def CallUDF(self, script, fname, args, this_workbook=MISSING, caller=MISSING):
        assert this_workbook is MISSING and caller is MISSING, "xlwings would read code from the workbook"
        self.alive &= fname not in self.windows.crashes_on
        if not self.alive:
            raise VBARuntimeError(462, "The remote server machine does not exist or is unavailable")
        if problem := self.windows.faults.get(fname):
            raise VBARuntimeError(-2147467259, problem)
        self.windows.received = to_python(args)
        return to_vba(self.windows.dispatcher.CallUDF(script, fname, self.windows.received))


class FakeWindows:
    def __init__(self, dispatcher, files, path=""):
        self.dispatcher = dispatcher
        self.files = set(files)
        self.environ = {"PATH": path}
        self.folder = WORKBOOK_FOLDER
        self.loaded = {}
        self.starts = []
        self.server = None
        self.received = None
        self.start_fails = False
        self.while_starting = lambda: None
        self.failure = "Python process exited before it was possible to create the interface object."
        self.crashes_on = set()
        self.faults = {}

    def call(self, library, name, *arguments):
        if library != "KERNEL32":
            assert library in self.loaded, "Windows would look for this DLL in the current folder"
        return getattr(self, name)(*arguments)

    def _exists(self, path):
        return ntpath.normpath(ntpath.join(self.folder, path)) in self.files

    def GetFileAttributesW(self, path):
        return 32 if self._exists(_text(path)) else -1

    def LoadLibraryW(self, path):
        if not self._exists(_text(path)):
            return 0
        self.loaded[ntpath.basename(_text(path))] = ntpath.normpath(_text(path))
        return 0x7FF800000000

    def GetCurrentDirectoryW(self, size, buffer):
        assert len(buffer.get()) >= size > len(self.folder)
        buffer.set(f"{self.folder}\0".ljust(size))
        return len(self.folder)

    def SetCurrentDirectoryW(self, path):
        self.folder = ntpath.normpath(_text(path))
        return 1

    def XLPyDLLActivateAuto(self, result, command, mode):
        if mode == -1:
            if self.server:
                self.server.alive = False
            self.server = None
            return 0
        if self.server:
            # The DLL notices only one of the ways in which a server can die.
            result.set(self.server)
            return 0
        self.starts.append((self.folder, command))
        self.while_starting()
        if self.start_fails:
            result.set(f"{self.failure}\n{command}")
            return -2147467259
        self.server = Server(self)
        result.set(self.server)
        return 0
