"""Benchmark: what predictions do to a fix from GPS alone. docs/evidence.md describes the method."""

import math
import os
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import numpy as np

from . import product, rinex
from .earth import Floats, Place
from .generator import orbit
from .readers import TARGETS
from .records import DAY_S, Ephemeris, seconds

_DAYS = [1, 3, 7]
_HOURS = [3, 11, 19]
_MASK_DEG = 10
_FAR_OFF_M = 100
# Fault exclusion drops satellites while a residual is this many times what the record's own index states.
_EXCLUDE_ABOVE = 3
# Evenly over the globe, along a spiral.
_PLACES = [Place(math.degrees(math.asin((index + 0.5) / 100 - 1)), index * 137.508 % 360, 0) for index in range(200)]


@dataclass(frozen=True)
class _Satellite:
    name: str
    true_m: Floats
    predicted_m: Floats
    clock_error_m: float
    stated_m: float


@dataclass(frozen=True)
class _Fix:
    error_m: float
    with_exclusion_m: float
    worst_satellite: str


def _sky(source: Path, truth: list[Ephemeris], time_s: float) -> list[_Satellite]:
    """The satellites that are predicted, and that are healthy on the air."""
    target = TARGETS[0]
    sent = target.read(product.encode(target.name, source, time_s, "--predict-days=7"), time_s).ephemerides
    real = {one.sat: one for one in orbit.broadcasting(truth, time_s) if one.terms["health"] == 0}

    def satellite(ours: Ephemeris) -> _Satellite:
        (true_m, true_s), (predicted_m, predicted_s) = (orbit.state_at(one, time_s) for one in (real[ours.sat], ours))
        stated_m = rinex.accuracies_m("G")[int(ours.terms["accuracy"])]
        return _Satellite(ours.sat, true_m, predicted_m, (predicted_s - true_s) * orbit.LIGHT_M_S, stated_m)

    return [satellite(ours) for ours in sent if ours.sat in real]


def _fix(place: Place, sky: list[_Satellite]) -> _Fix | None:
    """Least squares about the true place, on ranges without noise. None if too few satellites are in view."""
    seen = [one for one in sky if place.elevation_deg(one.true_m) > _MASK_DEG]
    if len(seen) < 4:
        return None
    true = np.array([one.true_m for one in seen]) - place.position_m()
    predicted = np.array([one.predicted_m for one in seen]) - place.position_m()
    ranges_m = np.linalg.norm(predicted, axis=1)
    misses_m = np.linalg.norm(true, axis=1) - ranges_m + [one.clock_error_m for one in seen]
    geometry = np.column_stack([-predicted / ranges_m[:, None], np.ones(len(seen))])
    stated_m = np.array([one.stated_m for one in seen])

    def solve(used: list[int]) -> tuple[float, float]:
        """The worst residual as a multiple of the stated accuracy, and the error."""
        step = np.linalg.lstsq(geometry[used], misses_m[used], rcond=None)[0]
        residuals = np.abs(misses_m - geometry @ step) / stated_m
        return float(residuals[used].max()), float(np.linalg.norm(step[:3]))

    used = list(range(len(seen)))
    error_m = solve(used)[1]
    # With five satellites a fault shows, but not which satellite has it.
    while solve(used)[0] > _EXCLUDE_ABOVE and len(used) > 5:
        used = min(([index for index in used if index != dropped] for dropped in used), key=solve)
    return _Fix(error_m, solve(used)[1], seen[int(np.abs(misses_m).argmax())].name)


def _fixes(files: Mapping[float, Path], start_s: float, days: int) -> Iterator[_Fix | None]:
    truth = [entry.ephemeris for entry in rinex.read(files[start_s + days * DAY_S]).entries]
    for hour in _HOURS:
        sky = _sky(files[start_s], truth, start_s + days * DAY_S + hour * 3600 + 600)
        yield from (_fix(place, sky) for place in _PLACES)


def main() -> None:
    paths = sorted(Path(os.environ["AGNSS_CORPUS"], "predict/gps").glob("*.rnx.gz"))
    files = {seconds(datetime.strptime(path.name[:7], "%Y%j")): path for path in paths}
    for days in _DAYS:
        starts_s = [start_s for start_s in files if start_s + days * DAY_S in files]
        tried = [fix for start_s in starts_s for fix in _fixes(files, start_s, days)]
        fixes = [fix for fix in tried if fix]
        print(f"  day {days}: {len(starts_s)} start days, {len(fixes)} fixes of {len(tried)}")
        plain, excluding = [fix.error_m for fix in fixes], [fix.with_exclusion_m for fix in fixes]
        for name, errors_m in [("no fault exclusion", np.array(plain)), ("with it", np.array(excluding))]:
            median_m, most_m = np.percentile(errors_m, [50, 95])
            far_off = f"{(errors_m > _FAR_OFF_M).mean():.2%} over {_FAR_OFF_M} m, at worst {errors_m.max():.0f} m"
            print(f"    {name}: median {median_m:.1f} m, 95% within {most_m:.0f} m, {far_off}")
        causes = Counter(fix.worst_satellite for fix in fixes if fix.error_m > _FAR_OFF_M)
        print(f"    the worst satellite in those fixes: {dict(causes.most_common(6))}", flush=True)


if __name__ == "__main__":
    main()
