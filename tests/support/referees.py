"""Outside programs that referee our results. A missing one skips its tests, except in CI."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

# LibreOffice trusts a file's saved values unless its profile says to recalculate on load.
_PROFILE = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>{mode}</value></prop></item>
</oor:items>"""


def program(*names):
    for name in names:
        if found := shutil.which(name):
            return found
    return missing(names[0])


def missing(name):
    (pytest.fail if os.environ.get("PUMPXL_REQUIRE_REFEREES") else pytest.skip)(f"{name} is not installed")


def write_profile(folder, recalculate):
    """A LibreOffice profile of our own, so that runs do not disturb each other and our extension is never in it."""
    user = Path(folder) / "user"
    user.mkdir(parents=True, exist_ok=True)
    settings = _PROFILE.format(mode=0 if recalculate else 1)
    (user / "registrymodifications.xcu").write_text(settings, encoding="utf-8")
    return f"-env:UserInstallation={Path(folder).as_uri()}"


def libreoffice(paths, folder, to="xlsx", recalculate=True):
    """Convert workbooks into `folder` in one LibreOffice run, and give the new paths."""
    soffice = program("soffice", "libreoffice")
    with tempfile.TemporaryDirectory() as profile:
        command = [soffice, write_profile(profile, recalculate), "--headless", "--convert-to", to]
        command += ["--outdir", str(folder), *map(str, paths)]
        subprocess.run(command, check=True, capture_output=True, timeout=600)
    return [Path(folder) / f"{Path(path).stem}.{to}" for path in paths]
