"""Where a GPS satellite is, what its clock reads, and how late its signal arrives."""

from collections.abc import Iterable

import numpy as np

from ..earth import Floats
from ..records import WEEK_S, Ephemeris, nearest

LIGHT_M_S = 299_792_458.0
_GM = 3.986005e14
_EARTH_RAD_S = 7.2921151467e-5
_RELATIVITY = -4.442807633e-10
_HALF_FIT_S = 2 * 3600


def broadcasting(ephemerides: Iterable[Ephemeris], time_s: float) -> list[Ephemeris]:
    """Each GPS satellite's record with the nearest toe, if that is within its fit interval."""
    valid = [one for one in ephemerides if one.system == "G" and abs(one.epoch_s - time_s) <= _HALF_FIT_S]
    farthest_first = sorted(valid, key=lambda one: -abs(one.epoch_s - time_s))
    return sorted({one.sat: one for one in farthest_first}.values(), key=lambda one: one.sat)


def state(ephemeris: Ephemeris, since_toe_s: Floats) -> tuple[Floats, Floats]:
    """For each time: the Earth-fixed position (table 20-IV), and the clock's offset on L1 in seconds (20.3.3.3.3)."""
    p, t = ephemeris.terms, since_toe_s
    axis = p["sqrt_a"] ** 2
    mean = p["m0"] + (np.sqrt(_GM / axis**3) + p["delta_n"]) * t
    eccentric = mean
    for _ in range(5):
        eccentric = eccentric + (mean - eccentric + p["e"] * np.sin(eccentric)) / (1 - p["e"] * np.cos(eccentric))
    true = np.arctan2(np.sqrt(1 - p["e"] ** 2) * np.sin(eccentric), np.cos(eccentric) - p["e"])
    sin2, cos2 = np.sin(2 * (true + p["omega"])), np.cos(2 * (true + p["omega"]))
    latitude = true + p["omega"] + p["cus"] * sin2 + p["cuc"] * cos2
    radius = axis * (1 - p["e"] * np.cos(eccentric)) + p["crs"] * sin2 + p["crc"] * cos2
    tilt = p["i0"] + p["i_dot"] * t + p["cis"] * sin2 + p["cic"] * cos2
    node = p["omega0"] + (p["omega_dot"] - _EARTH_RAD_S) * t - _EARTH_RAD_S * p["toe"]
    x, y = radius * np.cos(latitude), radius * np.sin(latitude)
    position = _turned(np.stack([x, y * np.cos(tilt), y * np.sin(tilt)], axis=-1), node)

    since_toc = t + (ephemeris.epoch_s - nearest(p["toc"], WEEK_S, ephemeris.epoch_s))
    relativity = _RELATIVITY * p["e"] * p["sqrt_a"] * np.sin(eccentric)
    return position, p["af0"] + p["af1"] * since_toc + p["af2"] * since_toc**2 + relativity - p["tgd"]


def state_at(ephemeris: Ephemeris, time_s: float) -> tuple[Floats, float]:
    """The same for one GPS time."""
    positions, clocks_s = state(ephemeris, np.array([time_s - ephemeris.epoch_s]))
    return positions[0], float(clocks_s[0])


def delay_s(ephemeris: Ephemeris, receiver_m: Floats, since_toe_s: Floats) -> Floats:
    """For each time of arrival: that time, less what the satellite's clock read as the signal left (20.3.3.4.3.4)."""
    travel_s = np.zeros_like(since_toe_s)
    for _ in range(4):
        position, clock_s = state(ephemeris, since_toe_s - travel_s)
        travel_s = np.linalg.norm(_turned(position, -_EARTH_RAD_S * travel_s) - receiver_m, axis=-1) / LIGHT_M_S
    return travel_s - clock_s


def _turned(positions: Floats, angle: Floats) -> Floats:
    """Turns positions about the z axis."""
    x, y, z = positions.T
    return np.stack([x * np.cos(angle) - y * np.sin(angle), x * np.sin(angle) + y * np.cos(angle), z], axis=-1)
