import os
import pathlib

import pytest


@pytest.fixture
def shared():
    """The folder of shared cases, which a fresh clone does not have."""
    folder = os.environ.get("NERODE_SHARED")
    if not folder:
        pytest.skip("NERODE_SHARED is not set")
    return pathlib.Path(folder)
