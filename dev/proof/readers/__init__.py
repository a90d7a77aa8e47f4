"""For each target that carries readable orbits, a reader of its bytes that is not agnss."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from ..records import Received
from . import casic, nrf91, teseo, ublox, ublox6


@dataclass(frozen=True)
class Target:
    # The value of `--receiver`.
    name: str
    # Takes the bytes, and the GPS time by which a receiver would place the records.
    read: Callable[[bytes, float], Received]
    # The RINEX letter of each system that it takes, with the highest satellite number.
    systems: Mapping[str, int]
    takes_ionosphere: bool
    # Without a sender, a device hands the published file to the receiver as it is.
    has_sender: bool = True


TARGETS = [
    Target("teseo", teseo.read, {"G": 32, "R": 24, "E": 36, "C": 37}, takes_ionosphere=False),
    Target("ublox", ublox.read, {"G": 32, "R": 24, "E": 36, "C": 63, "J": 10}, takes_ionosphere=True),
    Target("casic", casic.read, {"G": 32, "C": 37}, takes_ionosphere=True),
    Target("ublox6", ublox6.read, {"G": 32}, takes_ionosphere=True),
    Target("nrf91", nrf91.read, {"G": 32, "J": 10}, takes_ionosphere=True, has_sender=False),
]
