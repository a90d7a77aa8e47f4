"""An ephemeris in SI units, and the scales of the integers that each system broadcasts."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta

# The value that the interface specifications fix for a semicircle.
SEMICIRCLE = 3.1415926535898
WEEK_S = 604_800
DAY_S = 86_400
GPS_EPOCH = datetime(1980, 1, 6)
# GPS time minus UTC, since 2017.
LEAP_S = 18
# The GPS week in which BeiDou's week 0 lies.
BEIDOU_FIRST_WEEK = 1356
MOSCOW_S = 3 * 3600

_KEPLER = {
    "sqrt_a": 2**-19,
    "e": 2**-33,
    **dict.fromkeys(["m0", "omega0", "omega", "i0"], 2**-31 * SEMICIRCLE),
    **dict.fromkeys(["delta_n", "omega_dot", "i_dot"], 2**-43 * SEMICIRCLE),
    **dict.fromkeys(["cuc", "cus", "cic", "cis"], 2**-29),
    **dict.fromkeys(["crc", "crs"], 2**-5),
}
_GPS = {**_KEPLER, "toe": 16, "toc": 16, "af0": 2**-31, "af1": 2**-43, "af2": 2**-55, "tgd": 2**-31}

# By RINEX letter. A term with no scale here is a count or a code.
SCALES: Mapping[str, Mapping[str, float]] = {
    "G": _GPS,
    "J": _GPS,
    "E": {**_KEPLER, "toe": 60, "toc": 60, "af0": 2**-34, "af1": 2**-46, "af2": 2**-59, "tgd": 2**-32},
    "C": {
        **_KEPLER,
        **{"toe": 8, "toc": 8, "af0": 2**-33, "af1": 2**-50, "af2": 2**-66, "tgd": 1e-10},
        **dict.fromkeys(["cuc", "cus", "cic", "cis"], 2**-31),
        **dict.fromkeys(["crc", "crs"], 2**-6),
    },
    # In kilometres, as in RINEX.
    "R": {
        **{"tau": 2**-30, "gamma": 2**-40},
        **dict.fromkeys(["x", "y", "z"], 2**-11),
        **dict.fromkeys(["vx", "vy", "vz"], 2**-20),
        **dict.fromkeys(["ax", "ay", "az"], 2**-30),
    },
}


@dataclass(frozen=True)
class Ephemeris:
    """`epoch_s` is toe, or GLONASS's tb, in seconds from 1980-01-06 on the clock that RINEX uses for the system.

    Among the terms, `toe` and `toc` are seconds of the week, `accuracy` is the broadcast index, and `tgd` is the
    group delay of the open signal on L1.
    """

    sat: str
    epoch_s: float
    terms: Mapping[str, float]

    @property
    def system(self) -> str:
        return self.sat[0]

    @property
    def number(self) -> int:
        return int(self.sat[1:])

    def with_term(self, name: str, value: float) -> "Ephemeris":
        return Ephemeris(self.sat, self.epoch_s, {**self.terms, name: value})


@dataclass
class Received:
    """What a reader finds in one target's bytes."""

    ephemerides: list[Ephemeris] = field(default_factory=list)
    # Klobuchar's four alphas and four betas, if the target is sent them.
    ionosphere: list[float] | None = None


def scaled(system: str, integers: Mapping[str, int]) -> dict[str, float]:
    return {name: value * SCALES[system].get(name, 1) for name, value in integers.items()}


def nearest(part_s: float, period_s: int, near_s: float) -> float:
    """The time nearest to `near_s` that is `part_s` into a week, a day or another period."""
    return part_s + period_s * round((near_s - part_s) / period_s)


def seconds(calendar: datetime | str) -> float:
    """A reading of any clock, as seconds from 1980-01-06 on that clock."""
    return ((datetime.fromisoformat(calendar) if isinstance(calendar, str) else calendar) - GPS_EPOCH).total_seconds()


def calendar(time_s: float) -> datetime:
    return GPS_EPOCH + timedelta(seconds=time_s)
