"""The workbook with which a user qualifies an installation in their own Excel or LibreOffice."""
