"""Reads YUMA files, and knows the references that a broadcast almanac is relative to."""

import re
from pathlib import Path

from .records import SEMICIRCLE, Terms

# The numbers of a YUMA record, in the file's order.
_NAMES = "id health e toa i0 omega_dot sqrt_a omega0 omega m0 af0 af1 week".split()
_QZSS_BEFORE_FIRST = 192
# What a GPS almanac's `delta_i` is added to (IS-GPS-200, table 20-VI).
GPS_INCLINATION = 0.3 * SEMICIRCLE


def satellite(prn: int) -> str:
    return f"J{prn - _QZSS_BEFORE_FIRST:02}" if prn > _QZSS_BEFORE_FIRST else f"G{prn:02}"


def read_yuma(path: Path) -> dict[str, Terms]:
    """The terms as they are broadcast, in SI units."""
    almanacs: dict[str, Terms] = {}
    for record in re.split(r"^\*.*\n", path.read_text(), flags=re.MULTILINE)[1:]:
        terms = dict(zip(_NAMES, map(float, re.findall(r":\s*(\S+)", record)), strict=True))
        sat, inclination = satellite(int(terms.pop("id"))), terms.pop("i0")
        e_reference, i_reference = _references(sat, inclination)
        almanacs[sat] = {**terms, "e": terms["e"] - e_reference, "delta_i": inclination - i_reference}
    return almanacs


def _references(sat: str, inclination: float) -> tuple[float, float]:
    """The eccentricity and the inclination. Those of QZSS differ between inclined and geostationary orbits."""
    if sat[0] == "G":
        return 0, GPS_INCLINATION
    return (0.06, 0.25 * SEMICIRCLE) if inclination > 0.125 * SEMICIRCLE else (0, 0)
