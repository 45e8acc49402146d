"""Reading an .xls or .ods file through a copy that LibreOffice makes, with macros off and links left as they are."""

import subprocess
import tempfile
from pathlib import Path

from pumpxl.errors import FileError
from pumpxl.workbook import Workbook, open_workbook
from pumpxl.workbook.libreoffice import find_libreoffice

# Named, or LibreOffice would read a damaged file as text.
_FILTERS = {".xls": "MS Excel 97", ".ods": "calc8"}

_SECONDS = 180
_SETTINGS = {
    "Common/Security/Scripting": {"DisableMacrosExecution": "true", "MacroSecurityLevel": "3"},
    "Calc/Content/Update": {"Link": "1"},  # never
    "Calc/Formula/Load": {"ODFRecalcMode": "1", "OOXMLRecalcMode": "1"},  # never, so that stale values are seen
}


def open_any(path: Path) -> tuple[Workbook, bytes | None]:
    """The workbook and, if it is a converted copy, the bytes of the original."""
    try:
        return open_workbook(path), None
    except FileError as error:
        is_old = any(f"({suffix})" in error.cause for suffix in _FILTERS)
        if not is_old or path.suffix.lower() not in _FILTERS or not (program := find_libreoffice()):
            raise
        original = path.read_bytes()
        if (copy := _converted(program, original, path.suffix.lower())) is None:
            raise
        book = open_workbook(copy, str(path))
        if not any(len(sheet.values) for sheet in book.sheets):
            raise
        return book, original


def _converted(program: str, original: bytes, suffix: str) -> bytes | None:
    """A new profile, so that the user's own settings, extensions and open windows play no part."""
    with tempfile.TemporaryDirectory(prefix="pumpxl-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        source, settings = folder / f"book{suffix}", folder / "profile" / "user" / "registrymodifications.xcu"
        source.write_bytes(original)
        settings.parent.mkdir(parents=True)
        settings.write_text(_settings(), encoding="utf-8")
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        command = [program, profile, "--headless", "--norestore", f"--infilter={_FILTERS[suffix]}"]
        command += ["--convert-to", "xlsx", "--outdir", name, str(source)]
        try:
            subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=_SECONDS, check=False)
            return source.with_suffix(".xlsx").read_bytes()
        except (OSError, subprocess.TimeoutExpired):
            return None


def _settings() -> str:
    items = "".join(
        f'<item oor:path="/org.openoffice.Office.{path}"><prop oor:name="{name}"><value>{value}</value></prop></item>'
        for path, values in _SETTINGS.items()
        for name, value in values.items()
    )
    return f'<?xml version="1.0"?><oor:items xmlns:oor="http://openoffice.org/2001/registry">{items}</oor:items>'
