import pytest

from pumpxl.addin.libreoffice import install
from tests.addin.libreoffice.calc import User


@pytest.fixture(scope="session")
def user(tmp_path_factory):
    """One who has installed the extension. Tests leave the installation as it is."""
    someone = User(tmp_path_factory.mktemp("home") / "R&D Zoë's 泵")
    with someone.logged_in():
        install.install()
    return someone
