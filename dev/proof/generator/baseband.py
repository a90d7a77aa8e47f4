"""The samples that a still antenna's front end would give: signed bytes, I and Q in turn."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..earth import Place
from ..records import Ephemeris
from . import code, message, orbit

SAMPLES_PER_S = 2_600_000
_L1_HZ = 1575.42e6
_CODES_PER_BIT = 20
_MASK_DEG = 5
_NOISE = 25.0
_DB_HZ = 45
_AMPLITUDE = _NOISE * math.sqrt(2 * 10 ** (_DB_HZ / 10) / SAMPLES_PER_S)
# The delay is computed at the ends of each block, and is linear within it.
_BLOCKS_PER_S = 100
_WITHIN_BLOCK = np.arange(SAMPLES_PER_S // _BLOCKS_PER_S) / (SAMPLES_PER_S // _BLOCKS_PER_S)


@dataclass(frozen=True)
class Signal:
    """A file of samples. It begins at the GPS time `start_s`."""

    path: Path
    place: Place
    start_s: int
    length_s: int
    prns: list[int]


def write(path: Path, ephemerides: Iterable[Ephemeris], place: Place, time_s: range, *, blank: bool) -> Signal:
    """Generates every satellite in view. A blank signal gives the time, and has no ephemeris on the air."""
    sky = orbit.broadcasting(ephemerides, time_s.start)
    in_view = [one for one in sky if place.elevation_deg(orbit.state_at(one, time_s.start)[0]) > _MASK_DEG]
    signal = Signal(path, place, time_s.start, len(time_s), [one.number for one in in_view])
    satellites = [_Satellite(signal, one, blank) for one in in_view]
    noise = np.random.default_rng(signal.start_s)
    with signal.path.open("wb") as file:
        for block in range(signal.length_s * _BLOCKS_PER_S):
            samples = _NOISE * noise.standard_normal((2, len(_WITHIN_BLOCK)), dtype=np.float32)
            for satellite in satellites:
                satellite.add_to(samples, block)
            file.write(samples.round().clip(-127, 127).astype(np.int8).T.tobytes())
    return signal


class _Satellite:
    def __init__(self, signal: Signal, ephemeris: Ephemeris, blank: bool) -> None:
        # Times count from the first subframe. Counted from the week, they would be too coarse for the carrier.
        first_s = (signal.start_s - 1) // message.SUBFRAME_S * message.SUBFRAME_S
        starts_s = range(first_s, signal.start_s + signal.length_s, message.SUBFRAME_S)
        bits = [bit for start_s in starts_s for bit in message.subframe(None if blank else ephemeris, start_s)]
        one_bit = np.tile(_signs(code.chips(ephemeris.number)), _CODES_PER_BIT)
        self._chips = np.outer(_signs(bits), one_bit).ravel()

        ends_s = signal.start_s - first_s + np.arange(signal.length_s * _BLOCKS_PER_S + 1) / _BLOCKS_PER_S
        delay_s = orbit.delay_s(ephemeris, signal.place.position_m(), first_s - ephemeris.epoch_s + ends_s)
        self._chip_at_ends = (ends_s - delay_s) * code.CHIPS_PER_S
        self._phase_at_ends = -2 * math.pi * _L1_HZ * delay_s

    def add_to(self, samples: NDArray[np.float32], block: int) -> None:
        first, last = self._chip_at_ends[block : block + 2]
        chips = np.float32(_AMPLITUDE) * self._chips[(first + (last - first) * _WITHIN_BLOCK).astype(np.intp)]
        first, last = self._phase_at_ends[block : block + 2]
        phase = (first % math.tau + (last - first) * _WITHIN_BLOCK).astype(np.float32)
        samples[0] += chips * np.cos(phase)
        samples[1] += chips * np.sin(phase)


def _signs(bits: list[int]) -> NDArray[np.int8]:
    return np.array([1 - 2 * bit for bit in bits], dtype=np.int8)
