import importlib
import sys

import package
import pytest


@pytest.fixture(scope="session")
def python(tmp_path_factory):
    """An interpreter that has the wheel."""
    return package.install_wheel(tmp_path_factory.mktemp("wheel"))


@pytest.fixture(scope="session")
def tmgsyn(python):
    """The package from that wheel."""
    sys.path.insert(0, str(package.site_packages(python)))
    return importlib.import_module("tmgsyn")
