"""Telling an engineer what a file is, when it is not a workbook that pumpxl reads."""

SAVE_AS = "Open it in Excel and save it as .xlsx, or as .xlsm if it has macros."
BINARY = f"It is an Excel binary workbook (.xlsb), which pumpxl cannot read. {SAVE_AS}"
OPEN_DOCUMENT = (
    "It is an OpenDocument file (.ods), which pumpxl cannot read. Open it in LibreOffice or Excel and save it as .xlsx."
)
NOT_A_WORKBOOK = "It is not an Excel workbook. Give an .xlsx or .xlsm file."

COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1")


def why_not_a_zip(data: bytes) -> str:
    if not data:
        return "The file is empty (0 bytes). Save or copy the workbook again."
    if data.startswith(COMPOUND_FILE):
        if any(stream.encode("utf-16-le") in data for stream in ("EncryptedPackage", "EncryptionInfo")):
            return (
                "It is encrypted with a password. Open it in Excel, clear the password "
                "(File > Info > Protect Workbook > Encrypt with Password) and save a copy."
            )
        return f"It is in the old Excel 97-2003 format (.xls), which pumpxl cannot read. {SAVE_AS}"
    if data.startswith(b"PK"):
        return "The file is truncated or damaged, as by a copy that did not finish. Fetch or save it again."
    return f"It is not an .xlsx or .xlsm workbook, whatever its name says. {SAVE_AS}"
