"""A calc sheet of an earlier format, carried into the present one."""
