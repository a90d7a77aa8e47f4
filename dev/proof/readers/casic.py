"""A CASIC receiver's binary frames."""

import struct
from collections.abc import Iterator

from ..records import BEIDOU_FIRST_WEEK, IONOSPHERE_SCALES, WEEK_S, Ephemeris, Received, nearest, scaled

_ORBIT = "sqrt_a e omega m0 i0 omega0 omega_dot delta_n i_dot cuc cus crc crs cic cis toe week toc af0 af1 af2 tgd iodc"
# By class and id: the system, the payload after its own checksum, and the names of its numbers.
_EPHEMERIDES = {
    (8, 7): ("G", "<2I5i8h2HIih2bH4B2x", f"{_ORBIT} accuracy health prn valid"),
    (8, 2): ("C", "<2I5i2h6iIH2xI2i2h6B2x", f"{_ORBIT} iode accuracy health prn valid"),
}
_IONOSPHERE = (8, 6)
_VALID = 3


def read(sent: bytes, near_s: float) -> Received:
    received = Received()
    for kind, payload in _frames(sent):
        if kind in _EPHEMERIDES:
            system, layout, names = _EPHEMERIDES[kind]
            integers = dict(zip(names.split(), struct.unpack(layout, _checked(payload)), strict=True))
            if integers.pop("valid") == _VALID:
                received.ephemerides.append(_ephemeris(system, integers, near_s))
        elif kind == _IONOSPHERE:
            *integers_of_model, valid = struct.unpack("<8bB3x", _checked(payload))
            if valid == _VALID:
                received.ionosphere = [
                    value * unit for value, unit in zip(integers_of_model, IONOSPHERE_SCALES.values())
                ]
    return received


def _ephemeris(system: str, integers: dict[str, int], near_s: float) -> Ephemeris:
    sat, week = f"{system}{integers.pop('prn'):02}", integers.pop("week")
    terms = scaled(system, {"iode": integers["iodc"] % 256, **integers})
    if system == "C":
        return Ephemeris(sat, (week + BEIDOU_FIRST_WEEK) * WEEK_S + terms["toe"], terms)
    return Ephemeris(sat, nearest(week * WEEK_S + terms["toe"], 1024 * WEEK_S, near_s), terms)


def _frames(sent: bytes) -> Iterator[tuple[tuple[int, int], bytes]]:
    """The class, id and payload of each frame. Sentences between the frames are passed over."""
    end = 0
    while (start := sent.find(b"\xba\xce", end)) >= 0:
        length, kind, number = struct.unpack_from("<H2B", sent, start + 2)
        end = start + 10 + length
        if _sum(sent[start + 2 : end - 4]) != sent[end - 4 : end]:
            raise ValueError(f"the frame at byte {start} has a wrong checksum")
        yield (kind, number), sent[start + 6 : end - 4]


def _checked(payload: bytes) -> bytes:
    if _sum(payload[4:]) != payload[:4]:
        raise ValueError("a payload has a wrong inner checksum")
    return payload[4:]


def _sum(words: bytes) -> bytes:
    return struct.pack("<I", sum(word for (word,) in struct.iter_unpack("<I", words)) % 2**32)
