"""Benchmark: the seconds of a whole signal that GNSS-SDR needs for its first fix, with our bytes and without."""

import os
import statistics
import tempfile
from pathlib import Path

from . import gnss_sdr, product, rinex
from .earth import Place
from .generator import baseband
from .readers import TARGETS
from .records import Ephemeris, seconds

# Evenly over the frame, to whole seconds.
_STARTS_S = [0, 3, 5, 8, 10, 13, 15, 18, 20, 23, 25, 28]
_LIMIT_S = 45


def _first_fix(signal: baseband.Signal, ephemerides: list[Ephemeris], second: int) -> gnss_sdr.Fix:
    fixes = gnss_sdr.fixes(signal, ephemerides, range(second, second + _LIMIT_S))
    if not fixes:
        raise RuntimeError(f"no fix within {_LIMIT_S} s of second {second}")
    return fixes[0]


def _measure(place: Place, frame_start: str, today: Path, earlier: Path) -> None:
    start_s, target = int(seconds(frame_start)), TARGETS[0]
    sent = {
        "unassisted": b"",
        "with the day's records": product.encode(target.name, today, start_s),
        "with predictions": product.encode(target.name, earlier, start_s, "--predict"),
    }
    broadcast = [entry.ephemeris for entry in rinex.read(today).entries]
    with tempfile.TemporaryDirectory() as scratch:
        time_s = range(start_s, start_s + _STARTS_S[-1] + _LIMIT_S + 1)
        signal = baseband.write(Path(scratch, "signal"), broadcast, place, time_s, blank=False)
        for name, messages in sent.items():
            ephemerides = target.read(messages, start_s).ephemerides
            firsts = [_first_fix(signal, ephemerides, second) for second in _STARTS_S]
            each_s, error_m = [fix.after_s for fix in firsts], statistics.median(fix.error_m for fix in firsts)
            spread = f"{statistics.median(each_s):.1f} s ({min(each_s):.1f} to {max(each_s):.1f})"
            print(f"    {name}: {spread}, {len(signal.prns)} satellites, {error_m:.1f} m out", flush=True)


def main() -> None:
    aug, sep = (Path(os.environ["AGNSS_CORPUS"], "predict", month) for month in ("aug", "sep"))
    print("  Munich, 3 days after the predictions' input")
    _measure(Place(48.1, 11.6, 520), "2024-08-26T19:10", aug / "truth_2024239.rnx.gz", aug / "start_2024236.rnx.gz")
    print("  Buenos Aires, 1 day after it, when G18 has manoeuvred")
    _measure(Place(-34.6, -58.4, 25), "2024-09-13T19:10", sep / "truth_2024257.rnx.gz", sep / "start_2024256.rnx.gz")


if __name__ == "__main__":
    main()
