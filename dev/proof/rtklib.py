"""Runs RTKLIB's `rnx2rtkp` on real measurements, with the orbits of one system."""

import math
import re
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from .records import seconds
from .rinex import text_of

_SETTINGS = """pos1-posmode=single
pos1-frequency=l1
pos1-elmask=10
pos1-ionoopt=brdc
pos1-tropopt=saas
out-solformat=xyz
"""
_SYSTEM_BITS = {"G": 1, "R": 4, "E": 8, "C": 32}

# Earth-fixed metres, by the text of the epoch.
Positions = Mapping[str, Sequence[float]]


@dataclass(frozen=True)
class Observations:
    """A station's measurements of a few minutes, as a RINEX file."""

    start_s: float
    epochs: int
    text: str


def by_hour(path: Path) -> list[Observations]:
    header, *epochs = re.split(r"^(?=> )", text_of(path), flags=re.MULTILINE)
    hours: dict[str, list[str]] = {}
    for epoch in epochs:
        hours.setdefault(epoch[2:15], []).append(epoch)
    return [
        Observations(seconds(datetime.strptime(hour[0][2:21], "%Y %m %d %H %M %S")), len(hour), header + "".join(hour))
        for hour in hours.values()
    ]


def solve(observations: Observations, navigation: str, system: str) -> Positions:
    """A position for each epoch that passes RTKLIB's tests of geometry and residuals."""
    with tempfile.TemporaryDirectory() as folder:
        settings = f"{_SETTINGS}pos1-navsys={_SYSTEM_BITS[system]}\n"
        for name, text in [("settings", settings), ("station.obs", observations.text), ("orbits.nav", navigation)]:
            Path(folder, name).write_text(text)
        command = ["rnx2rtkp", "-k", "settings", "station.obs", "orbits.nav"]
        output = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True, timeout=300).stdout
    rows = (line.split() for line in output.splitlines() if not line.startswith("%"))
    return {" ".join(row[:2]): [float(value) for value in row[2:5]] for row in rows}


def worst_m(ours: Positions, reference: Positions) -> float:
    """The greatest distance at one epoch. It is infinite if either lacks an epoch of the other."""
    if ours.keys() != reference.keys():
        return math.inf
    return max((math.dist(ours[epoch], reference[epoch]) for epoch in ours), default=0)
