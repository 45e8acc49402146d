"""What LibreOffice runs. Its Python is not ours and may be as old as 3.8, so nothing here imports pumpxl."""
