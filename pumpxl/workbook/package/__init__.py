"""The zip file of a workbook and its XML, below any knowledge of cells."""
