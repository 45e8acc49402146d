"""What a sheet or a heading calls a value: its name, its quantity and its unit."""
