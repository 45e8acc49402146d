import pytest

from pumpxl.addin.excel import xlam
from pumpxl.addin.excel.launch import Launch, xlwings_version
from tests.addin.support.dispatcher import windows_xlwings
from tests.addin.support.excel import Excel, sources_of
from tests.addin.support.fake_windows import FakeWindows


@pytest.fixture(scope="module")
def xlwings():
    with windows_xlwings() as package:
        yield package


@pytest.fixture(scope="module")
def dispatcher(xlwings):
    return xlwings.com_server.XLPython()


@pytest.fixture(scope="session")
def launch():
    return Launch(xlwings_version(), python_folder=r"C:\Python312")


@pytest.fixture(scope="session")
def built(launch, tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "pumpxl.xlam"
    path.write_bytes(xlam.build(launch))
    return path


@pytest.fixture(scope="session")
def sources(built):
    """The VBA as it is read back out of the built file."""
    return sources_of(built)


@pytest.fixture(scope="session")
def python_files(launch):
    return [rf"C:\Python312\{name}" for name in ("python.exe", launch.dll_name(32), launch.dll_name(64))]


@pytest.fixture
def windows(dispatcher, python_files):
    return FakeWindows(dispatcher, python_files)


@pytest.fixture
def excel(sources, windows):
    return Excel(sources, windows)
