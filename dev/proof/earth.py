"""Places on the WGS 84 ellipsoid."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_RADIUS_M = 6_378_137.0
_ECCENTRICITY_SQUARED = 6.69437999014e-3


class Place(NamedTuple):
    latitude_deg: float
    longitude_deg: float
    height_m: float

    def up(self) -> Floats:
        latitude, longitude = math.radians(self.latitude_deg), math.radians(self.longitude_deg)
        level = math.cos(latitude)
        return np.array([level * math.cos(longitude), level * math.sin(longitude), math.sin(latitude)])

    def position_m(self) -> Floats:
        """Earth-fixed x, y and z."""
        up = self.up()
        normal_m = _RADIUS_M / math.sqrt(1 - _ECCENTRICITY_SQUARED * up[2] ** 2)
        radii_m = np.array([normal_m, normal_m, normal_m * (1 - _ECCENTRICITY_SQUARED)], dtype=np.float64)
        return up * (radii_m + self.height_m)

    def elevation_deg(self, satellite_m: Floats) -> float:
        towards = satellite_m - self.position_m()
        return math.degrees(math.asin(towards @ self.up() / np.linalg.norm(towards)))

    def distance_m(self, other: "Place") -> float:
        return float(np.linalg.norm(self.position_m() - other.position_m()))
