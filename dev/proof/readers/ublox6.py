"""A u-blox 6's UBX-AID messages. pyubx2 takes the frames apart, and RTKLIB decodes the subframes of an ephemeris."""

import struct
import subprocess
import tempfile
from collections.abc import Iterable, Iterator
from io import BytesIO
from pathlib import Path
from typing import Any

import pyubx2

from .. import rinex
from ..records import ALMANAC_SCALES, SCALES, WEEK_S, Ephemeris, Received, Terms, in_units, nearest, satellites_in

INI, HUI, ALM, EPH = (bytes([0x0B, number]) for number in (0x01, 0x02, 0x30, 0x31))
# A poll has at most a satellite's id as its payload.
_LONGEST_POLL = 9
_HEALTH_VALID, _UTC_VALID, _IONOSPHERE_VALID = 1, 2, 4
# Our name for each of pyubx2's.
_UTC_NAMES = {
    **{"utcA0": "a0", "utcA1": "a1", "utcTOW": "tot", "utcWNT": "week"},
    **{"utcLS": "leap", "utcWNF": "leap_week", "utcDNs": "leap_day", "utcLSF": "next_leap"},
}
# Words 3 to 10 of an almanac's page (IS-GPS-200, figure 20-1), as names and widths. A minus marks a signed term.
_PAGE = (
    "data_id:2 prn:6 e:16 toa:8 delta_i:-16 omega_dot:-16 health:8 sqrt_a:24 omega0:-24 omega:-24 m0:-24 "
    "af0_high:-8 af1:-11 af0_low:3"
)
_DATA_BITS = 2**24 - 1
_TELEMETRY = 0b1000_1011 << 16

# pyubx2 1.4.0 takes a group for one only if its name ends in `_grp`, which AID-ALM's does not. Its fields stay pyubx2's.
_ALM_FIELDS = pyubx2.UBX_PAYLOADS_SET["AID-ALM"]
_ALM_FIELDS["optBlock_grp"] = _ALM_FIELDS.pop("optBlock")


def read(sent: bytes, near_s: float) -> Received:
    received = Received(_ephemerides(messages(sent, EPH), near_s))
    received.almanacs = dict(map(_almanac, messages(sent, ALM)))
    for message in messages(sent, HUI):
        flags = bits(message.flags)
        if flags & _HEALTH_VALID:
            received.unhealthy = satellites_in(~bits(message.health))
        if flags & _UTC_VALID:
            received.utc = {ours: getattr(message, name) for name, ours in _UTC_NAMES.items()}
        if flags & _IONOSPHERE_VALID:
            received.ionosphere = [getattr(message, f"klob{kind}{n}") for kind in "AB" for n in range(4)]
    return received


def frames(sent: bytes, class_and_id: bytes) -> Iterator[bytes]:
    """The frames of one kind, without its polls."""
    for frame, _ in pyubx2.UBXReader(BytesIO(sent), parsing=False, quitonerror=pyubx2.ERR_RAISE):
        if frame[:4] == pyubx2.UBX_HDR + class_and_id and len(frame) > _LONGEST_POLL:
            if not pyubx2.isvalid_checksum(frame):
                raise ValueError(f"a wrong checksum: {frame.hex()}")
            yield frame


def messages(sent: bytes, class_and_id: bytes) -> list[Any]:
    """The same frames, with pyubx2's fields."""
    return [pyubx2.UBXReader.parse(frame, msgmode=pyubx2.SET) for frame in frames(sent, class_and_id)]


def bits(field: bytes) -> int:
    return int.from_bytes(field, "little")


def _ephemerides(aids: Iterable[Any], near_s: float) -> list[Ephemeris]:
    # A HOW of 0 means that there is no ephemeris.
    aids = [aid for aid in aids if aid.how]
    if not aids:
        return []
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "log.ubx").write_bytes(b"".join(_subframe(aid, number) for aid in aids for number in (1, 2, 3)))
        command = ["convbin", "-r", "ubx", "-n", "orbits.nav", "log.ubx"]
        subprocess.run(command, cwd=folder, capture_output=True, check=True, timeout=300)
        orbits = Path(folder, "orbits.nav")
        decoded = [entry.ephemeris for entry in rinex.read(orbits).entries] if orbits.exists() else []
    if refused := {aid.svid for aid in aids} - {one.number for one in decoded}:
        raise ValueError(f"RTKLIB finds no ephemeris in the subframes of {sorted(refused)}")
    # RTKLIB completes the week's ten bits from this machine's clock.
    return [Ephemeris(one.sat, nearest(one.epoch_s, 1024 * WEEK_S, near_s), _exact(one.terms)) for one in decoded]


def _subframe(aid: Any, number: int) -> bytes:
    """RTKLIB does not read AID-EPH. But it reads the same words as RXM-SFRB, in which a u-blox 6 logs a subframe."""
    handover = aid.how & ~0b11100 | number << 2
    words = [_TELEMETRY, handover, *(getattr(aid, f"sf{number}d{index}_01") for index in range(1, 9))]
    payload = struct.pack("<2B10I", 0, aid.svid, *(word & _DATA_BITS for word in words))
    return bytes(pyubx2.UBXMessage("RXM", "RXM-SFRB", pyubx2.GET, payload=payload).serialize())


def _exact(terms: Terms) -> Terms:
    """Undoes the rounding to twelve digits in RTKLIB's file."""
    return {**terms, **{name: unit * round(terms[name] / unit) for name, unit in SCALES["G"].items()}}


def _almanac(message: Any) -> tuple[str, Terms]:
    prn, week, words = message.svid, message.week, [getattr(message, f"dwrd_{index:02}") for index in range(1, 9)]
    page, integers = "".join(f"{word & _DATA_BITS:024b}" for word in words), {"week": week}
    for name, _, form in (field.partition(":") for field in _PAGE.split()):
        width = abs(int(form))
        digits, page = page[:width], page[width:]
        integers[name] = int(digits, 2) - (2**width if form[0] == "-" and digits[0] == "1" else 0)
    if (integers.pop("data_id"), integers.pop("prn")) != (1, prn):
        raise ValueError(f"the page in the almanac of G{prn:02} has other ids")
    integers["af0"] = 8 * integers.pop("af0_high") + integers.pop("af0_low")
    return f"G{prn:02}", in_units(integers, ALMANAC_SCALES)
