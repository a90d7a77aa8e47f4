"""What a check needs from outside. Without it the check is skipped, or fails if AGNSS_REQUIRE_ALL is set."""

import os
import shutil
import unittest
from pathlib import Path

SAMPLE = Path(__file__).parents[2] / "data/sample.rnx"


def require(holds, missing):
    if not holds:
        raise (AssertionError if os.environ.get("AGNSS_REQUIRE_ALL") else unittest.SkipTest)(missing)


def tool(name):
    require(shutil.which(name), f"{name} is not installed")


def corpus(name):
    require(os.environ.get("AGNSS_CORPUS"), "AGNSS_CORPUS is not set")
    return Path(os.environ["AGNSS_CORPUS"], name)
