import itertools

import pytest

from tests.support import planting


@pytest.fixture
def plant(tmp_path):
    """Write a workbook of the given cells and names, and give its path."""
    numbers = itertools.count(1)
    return lambda cells, names=None: planting.write(tmp_path / f"book{next(numbers)}.xlsx", cells, names)
