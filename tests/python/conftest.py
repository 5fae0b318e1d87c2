import importlib
import sys

import package
import pytest


@pytest.fixture(scope="session")
def tmgsyn(python):
    """The package from that wheel."""
    sys.path.insert(0, str(package.site_packages(python)))
    return importlib.import_module("tmgsyn")
