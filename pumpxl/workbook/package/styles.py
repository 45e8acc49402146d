"""The number format of each cell style."""

from pumpxl.workbook.package.archive import Package
from pumpxl.workbook.package.markup import children

# Formats that a file names by number alone (ECMA-376 part 1, 18.8.30).
_BUILT_IN = {
    "1": "0",
    "2": "0.00",
    "3": "#,##0",
    "4": "#,##0.00",
    "9": "0%",
    "10": "0.00%",
    "11": "0.00E+00",
    "12": "# ?/?",
    "13": "# ??/??",
    "14": "mm-dd-yy",
    "15": "d-mmm-yy",
    "16": "d-mmm",
    "17": "mmm-yy",
    "18": "h:mm AM/PM",
    "19": "h:mm:ss AM/PM",
    "20": "h:mm",
    "21": "h:mm:ss",
    "22": "m/d/yy h:mm",
    "37": "#,##0 ;(#,##0)",
    "38": "#,##0 ;[Red](#,##0)",
    "39": "#,##0.00;(#,##0.00)",
    "40": "#,##0.00;[Red](#,##0.00)",
    "45": "mm:ss",
    "46": "[h]:mm:ss",
    "47": "mmss.0",
    "48": "##0.0E+0",
    "49": "@",
}


def read_number_formats(package: Package, workbook_part: str) -> list[str]:
    for part in package.related(workbook_part, "styles"):
        root = package.tree(part)
        own = {each.get("numFmtId"): each.get("formatCode", "") for each in children(root, "numFmts", "numFmt")}
        formats = _BUILT_IN | own
        return [formats.get(style.get("numFmtId"), "General") for style in children(root, "cellXfs", "xf")]
    return []
