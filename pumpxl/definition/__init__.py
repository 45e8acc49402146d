"""The decorator, declarations, steps and operations that `core` is written with."""
