"""The tests already run on all cores, so each keeps to one thread unless it asks for more."""

import os

os.environ["OMP_NUM_THREADS"] = "1"
