"""The tests already run on all cores, so each keeps to one thread unless it asks for more."""

import os

os.environ["OMP_NUM_THREADS"] = "1"


def pytest_collection_modifyitems(items):
    """The guides take longest. If they came last, the other cores would wait for them."""
    items.sort(key=lambda item: item.path.name != "test_manual.py")
