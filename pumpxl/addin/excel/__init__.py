"""The add-in for Excel on Windows: its VBA, its file, its installation and the checks on one."""
