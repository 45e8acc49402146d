"""Settings in the Windows registry that make Excel ignore the add-in without a word."""

import contextlib
import importlib
from collections.abc import Iterator

from pumpxl.addin.excel.install import FILE_NAME

# Every Excel since 2016 is version 16.0. A policy overrides the user's own choice.
_POLICIES = r"Software\Policies\Microsoft\Office\16.0"
_CHOICES = r"Software\Microsoft\Office\16.0"

_TRUST_CENTER = "In Excel, open File > Options > Trust Center > Trust Center Settings"
_BLOCKS = (
    ("Common", "vbaoff", "VBA is turned off for Office.", "Ask your IT department to allow it for Excel."),
    (
        r"Excel\Security",
        "disablealladdins",
        "Excel is set to disable all add-ins.",
        f"{_TRUST_CENTER} > Add-ins, and clear that box.",
    ),
    (
        r"Excel\Security",
        "requireaddinsig",
        "Excel is set to load only signed add-ins, and this one is not signed.",
        f"{_TRUST_CENTER} > Add-ins, and clear that box.",
    ),
    (
        r"Excel\Security\Trusted Locations",
        "alllocationsdisabled",
        "Excel is set to trust no folder, not even its start-up folder.",
        f"{_TRUST_CENTER} > Trusted Locations, and clear Disable all Trusted Locations.",
    ),
)


def obstacles() -> Iterator[tuple[str, str]]:
    """Each setting that is in the way, and its remedy."""
    for key, name, problem, remedy in _BLOCKS:
        policy = read_key(rf"{_POLICIES}\{key}").get(name)
        if policy == 1:
            yield problem, "This is a company policy: ask your IT department to allow pumpxl.xlam."
        elif policy is None and read_key(rf"{_CHOICES}\{key}").get(name) == 1:
            yield problem, remedy
    disabled = read_key(rf"{_CHOICES}\Excel\Resiliency\DisabledItems").values()
    if any(isinstance(item, bytes) and FILE_NAME.encode("utf-16-le") in item.lower() for item in disabled):
        yield (
            "Excel disabled the add-in after a crash.",
            "In Excel, open File > Options > Add-ins, choose Manage: Disabled Items, and enable pumpxl.",
        )


def read_key(key: str) -> dict[str, object]:
    """A key's values by lower-case name: the machine's, then the user's over them."""
    values: dict[str, object] = {}
    with contextlib.suppress(ImportError):
        winreg = importlib.import_module("winreg")
        for hive in (winreg.HKEY_LOCAL_MACHINE, winreg.HKEY_CURRENT_USER):
            with contextlib.suppress(OSError), winreg.OpenKey(hive, key) as opened:
                for index in range(winreg.QueryInfoKey(opened)[1]):
                    name, value, _ = winreg.EnumValue(opened, index)
                    values[name.lower()] = value
    return values
