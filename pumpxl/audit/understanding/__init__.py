"""What the formulas of a workbook mean, read from their labels and units."""
