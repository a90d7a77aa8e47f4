"""Ephemerides, almanacs and corrections in SI units, and the scales of the integers that each system broadcasts."""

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

# Of GPS and QZSS (IS-GPS-200, table 20-VI). `delta_i` is what the inclination `i0` differs by from a reference.
ALMANAC_SCALES: Mapping[str, float] = {
    **{"toa": 2**12, "e": 2**-21, "sqrt_a": 2**-11, "af0": 2**-20, "af1": 2**-38},
    **{"delta_i": 2**-19 * SEMICIRCLE, "omega_dot": 2**-38 * SEMICIRCLE},
    **dict.fromkeys(["omega0", "omega", "m0"], 2**-23 * SEMICIRCLE),
}
# Tables 20-IX and 20-X.
UTC_SCALES: Mapping[str, float] = {"a0": 2**-30, "a1": 2**-50, "tot": 2**12}
IONOSPHERE_SCALES: Mapping[str, float] = {
    **{"alpha0": 2**-30, "alpha1": 2**-27, "alpha2": 2**-24, "alpha3": 2**-24},
    **{"beta0": 2**11, "beta1": 2**14, "beta2": 2**16, "beta3": 2**16},
}

Terms = Mapping[str, float]


@dataclass(frozen=True)
class Ephemeris:
    """`epoch_s` is toe, or GLONASS's tb, in seconds from 1980-01-06 on the clock that RINEX uses for the system.

    Among the terms, `toe` and `toc` are seconds of the week, `accuracy` is the broadcast index, and `tgd` is the
    group delay of the open signal on L1.
    """

    sat: str
    epoch_s: float
    terms: Terms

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
    # Only the readers of a u-blox 6 and an nRF91 fill in the rest. Weeks have as many bits as the format gives them.
    almanacs: dict[str, Terms] = field(default_factory=dict)
    utc: Terms | None = None
    # The GPS satellites that a health mask warns against.
    unhealthy: set[str] | None = None


def scaled(system: str, integers: Mapping[str, int]) -> dict[str, float]:
    return in_units(integers, SCALES[system])


def in_units(integers: Mapping[str, int], scales: Terms) -> dict[str, float]:
    return {name: value * scales.get(name, 1) for name, value in integers.items()}


def satellites_in(mask: int) -> set[str]:
    """The GPS satellites whose bits are set. Bit 0 is G01."""
    return {f"G{bit + 1:02}" for bit in range(32) if mask >> bit & 1}


def nearest(part_s: float, period_s: int, near_s: float) -> float:
    """The time nearest to `near_s` that is `part_s` into a week, a day or another period."""
    return part_s + period_s * round((near_s - part_s) / period_s)


def seconds(calendar: datetime | str) -> float:
    """A reading of any clock, as seconds from 1980-01-06 on that clock."""
    return ((datetime.fromisoformat(calendar) if isinstance(calendar, str) else calendar) - GPS_EPOCH).total_seconds()


def calendar(time_s: float) -> datetime:
    return GPS_EPOCH + timedelta(seconds=time_s)
