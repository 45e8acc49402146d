""".xls and .ods files, which LibreOffice writes for these tests and converts for the audit."""

import hashlib
import json

import pytest

from pumpxl.audit import old_formats
from tests.audit.test_structure import runs
from tests.support.referees import libreoffice


@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_an_old_file_is_audited_through_a_copy_or_refused_as_before(cli, plant, tmp_path, monkeypatch, suffix):
    (old,) = libreoffice([plant(runs(B10="=SUM(B5:B8)"))], tmp_path, to=suffix)
    before, beside = old.read_bytes(), set(tmp_path.iterdir())
    report = json.loads(cli("audit", old, "--json").out)
    assert [(each["cell"], each["kind"]) for each in report["findings"]] == [("B10", "total")]
    book = report["workbooks"][0]
    assert book["sha256"] == hashlib.sha256(before).hexdigest() and "macros off" in book["remarks"][0]
    assert (old.read_bytes(), set(tmp_path.iterdir())) == (before, beside)
    monkeypatch.setattr(old_formats, "find_libreoffice", lambda: None)
    refused = cli("audit", old)
    assert refused.status == 2 and "save it as .xlsx" in refused.err
