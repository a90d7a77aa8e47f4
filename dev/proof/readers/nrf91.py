"""A response in nRF Cloud's binary format. `nordic_header` reads the same bytes with Nordic's own structs."""

import struct
from collections.abc import Iterable, Iterator

from ..almanac import satellite
from ..records import (
    ALMANAC_SCALES,
    IONOSPHERE_SCALES,
    SCALES,
    UTC_SCALES,
    WEEK_S,
    Ephemeris,
    Received,
    Terms,
    in_units,
    nearest,
    satellites_in,
)

# The types of the groups.
UTC, EPHEMERIS, ALMANAC, KLOBUCHAR, TOW, TIME, POSITION, INTEGRITY = 1, 2, 3, 4, 6, 7, 8, 9
QZSS_ALMANAC, QZSS_EPHEMERIS = 11, 12

_EPHEMERIS = (
    "<2B2Hbhib2BHih2iIhI2i6h",
    "prn health iodc toc af2 af1 af0 tgd accuracy fit_flag toe omega delta_n m0 omega_dot e i_dot sqrt_a i0 omega0 "
    "crs cis cus crc cic cuc",
    SCALES["G"],
)
_ALMANAC = (
    "<4BH2hBI3i2h",
    "prn week toa ioda e delta_i omega_dot health sqrt_a omega0 omega m0 af0 af1",
    ALMANAC_SCALES,
)
# By type: a record's layout, the names of its numbers, and their scales. We send no time or position, so have no names.
_RECORDS: dict[int, tuple[str, str, Terms]] = {
    UTC: ("<2i2BbB2b", "a1 a0 tot week leap leap_week leap_day next_leap", UTC_SCALES),
    **dict.fromkeys([EPHEMERIS, QZSS_EPHEMERIS], _EPHEMERIS),
    **dict.fromkeys([ALMANAC, QZSS_ALMANAC], _ALMANAC),
    KLOBUCHAR: ("8b", " ".join(IONOSPHERE_SCALES), IONOSPHERE_SCALES),
    INTEGRITY: ("<I", "mask", {}),
    **{TOW: ("4x", "", {}), TIME: ("16x", "", {}), POSITION: ("15x", "", {})},
}


def read(sent: bytes, near_s: float) -> Received:
    return gather(records(sent), near_s)


def records(sent: bytes) -> Iterator[tuple[int, Terms]]:
    """Each record in SI units, with the type of its group."""
    if sent[:1] != b"\x01":
        raise ValueError("the response is not of version 1")
    at = 1
    while at < len(sent):
        kind, count = struct.unpack_from("<BH", sent, at)
        # Nordic's parser subtracts 1 from the unsigned count, and stops at a type that it does not know.
        if count == 0 or kind not in _RECORDS:
            raise ValueError(f"the group at byte {at} has type {kind} and {count} records")
        at += 3
        layout, names, scales = _RECORDS[kind]
        for _ in range(count):
            yield kind, in_units(dict(zip(names.split(), struct.unpack_from(layout, sent, at), strict=True)), scales)
            at += struct.calcsize(layout)


def gather(found: Iterable[tuple[int, Terms]], near_s: float) -> Received:
    received = Received()
    for kind, terms in found:
        if kind in (EPHEMERIS, QZSS_EPHEMERIS):
            epoch_s = nearest(terms["toe"], WEEK_S, near_s)
            received.ephemerides.append(Ephemeris(_sat(kind, terms), epoch_s, {**terms, "iode": terms["iodc"] % 256}))
        elif kind in (ALMANAC, QZSS_ALMANAC):
            received.almanacs[_sat(kind, terms)] = terms
        elif kind == UTC:
            received.utc = terms
        elif kind == KLOBUCHAR:
            received.ionosphere = [terms[name] for name in IONOSPHERE_SCALES]
        elif kind == INTEGRITY:
            received.unhealthy = satellites_in(int(terms["mask"]))
    return received


def _sat(kind: int, terms: Terms) -> str:
    prn = int(terms["prn"])
    if prn not in (range(193, 203) if kind in (QZSS_EPHEMERIS, QZSS_ALMANAC) else range(1, 33)):
        raise ValueError(f"a group of type {kind} has satellite {prn}")
    return satellite(prn)
