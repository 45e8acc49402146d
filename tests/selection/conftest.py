import pytest

from tests.support.catalogs import HEADER, Pump, as_text, run_select


@pytest.fixture
def select(cli, csv_file):
    """Run `pumpxl select` on pumps, on rows under a header, or on a file, with its settings as keywords."""

    def run(catalog, *options, header=HEADER, **settings):
        if isinstance(catalog, list):
            rows = [row for each in catalog for row in (each.rows() if isinstance(each, Pump) else [each])]
            catalog = csv_file(as_text(rows, header), "catalog.csv")
        return run_select(cli, catalog, *options, **settings)

    return run
