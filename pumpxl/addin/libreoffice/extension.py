"""The extension's files, for the Python that is running."""

import io
import json
import re
import sys
import zipfile
from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path

from pumpxl.addin.libreoffice import inside
from pumpxl.calls import FUNCTIONS
from pumpxl.version import __version__

IDENTIFIER = "org.pumpxl.calc"
FILE_NAME = "pumpxl.oxt"

_DESCRIPTION = f"""<?xml version="1.0" encoding="UTF-8"?>
<description xmlns="http://openoffice.org/extensions/description/2006">
 <identifier value="{IDENTIFIER}"/>
 <version value="{__version__}"/>
 <display-name><name lang="en">pumpxl (to remove it: pumpxl addin uninstall --libreoffice)</name></display-name>
</description>
"""
_MANIFEST = """<?xml version="1.0" encoding="UTF-8"?>
<manifest:manifest xmlns:manifest="http://openoffice.org/2001/manifest">
 <manifest:file-entry manifest:full-path="Setup.xcu" manifest:media-type="application/vnd.sun.star.configuration-data"/>
</manifest:manifest>
"""
# When its settings file is deleted or replaced, LibreOffice takes the profile for a new one and empties
# My Macros, our wrappers included. This says that the profile is set up, from outside that file.
_SETUP = """<?xml version="1.0" encoding="UTF-8"?>
<oor:component-data xmlns:oor="http://openoffice.org/2001/registry" oor:name="Setup" oor:package="org.openoffice">
 <node oor:name="Office"><prop oor:name="ooSetupInstCompleted"><value>true</value></prop></node>
</oor:component-data>
"""
# Basic drops an argument that a function does not declare. With ParamArray, one too many reaches pumpxl's check.
_WRAPPER = """
Function {name}(ParamArray given())
    {name} = PumpxlCall("{name}", given)
End Function
"""


def worker_command() -> list[str]:
    """-E keeps out LibreOffice's own PYTHONHOME and PYTHONPATH, and -P the current folder."""
    return [sys.executable, "-B", "-E", "-P", "-m", "pumpxl.addin.libreoffice.worker"]


def contents(uno_python: Sequence[str]) -> dict[str, str]:
    """`uno_python` is the command that is to run the relay."""
    python, *switches = uno_python
    values = {"identifier": IDENTIFIER, "python": Path(python).as_uri(), "switches": " ".join(switches)}
    bridge = re.sub(r"\{\{(\w+)\}\}", lambda found: values[found[1]], _source("cells.bas"))
    return {
        "description.xml": _DESCRIPTION,
        "META-INF/manifest.xml": _MANIFEST,
        "Setup.xcu": _SETUP,
        "relay.py": _source("relay.py"),
        "wrappers.bas": bridge + "".join(_WRAPPER.format(name=name) for name in FUNCTIONS),
        "worker.json": json.dumps(worker_command()),
    }


def _source(name: str) -> str:
    return files(inside).joinpath(name).read_text(encoding="utf-8")


def build(uno_python: Sequence[str]) -> bytes:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, text in contents(uno_python).items():
            archive.writestr(name, text)
    return data.getvalue()
