"""A u-blox's UBX-MGA messages. The offsets and the scales are those of pyubx2."""

from collections.abc import Mapping
from io import BytesIO

import pyubx2

from ..records import DAY_S, MOSCOW_S, SEMICIRCLE, WEEK_S, Ephemeris, Received, nearest

# pyubx2 rounds to 12 decimals, which loses the small terms.
pyubx2.ubxmessage.SCALROUND = 40

# Our name for each of pyubx2's that differs by more than its case.
_NAMES = {
    **{"sqrta": "sqrt_a", "deltan": "delta_n", "omegadot": "omega_dot", "idot": "i_dot"},
    **{"a0": "af0", "a1": "af1", "a2": "af2", "tgd1": "tgd", "bgde1e5b": "tgd", "iodnav": "iode"},
    **dict.fromkeys(["uraindex", "urai", "sisaindexe1e5b"], "accuracy"),
    **dict.fromkeys(["svhealth", "sath1", "b"], "health"),
    **{"h": "channel", "dx": "vx", "dy": "vy", "dz": "vz", "ddx": "ax", "ddy": "ay", "ddz": "az"},
}
_SYSTEMS = {"MGA-GPS-EPH": "G", "MGA-QZSS-EPH": "J", "MGA-GAL-EPH": "E", "MGA-BDS-EPH": "C", "MGA-GLO-EPH": "R"}
# pyubx2 leaves BeiDou's group delay in nanoseconds, and has no scale for Galileo's.
_TGD_S = {"C": 1e-9, "E": 2**-32}


def read(sent: bytes, near_s: float) -> Received:
    received = Received()
    for _, message in pyubx2.UBXReader(BytesIO(sent), msgmode=pyubx2.SETPOLL, quitonerror=pyubx2.ERR_RAISE):
        if message.identity in _SYSTEMS:
            fields = {name.lower(): value for name, value in vars(message).items() if not name.startswith("_")}
            received.ephemerides.append(_ephemeris(_SYSTEMS[message.identity], fields, near_s))
        elif message.identity == "MGA-GPS-IONO":
            received.ionosphere = [getattr(message, f"iono{kind}{n}") for kind in ("Alpha", "Beta") for n in range(4)]
    return received


def _ephemeris(system: str, fields: Mapping[str, float], near_s: float) -> Ephemeris:
    sat, terms = f"{system}{fields['svid']:02}", {_NAMES.get(name, name): value for name, value in fields.items()}
    if system == "R":
        return Ephemeris(sat, nearest(60 * terms["tb"] - MOSCOW_S, DAY_S, near_s), terms)
    for angle in ["m0", "omega0", "omega", "i0", "delta_n", "omega_dot", "i_dot"]:
        terms[angle] *= SEMICIRCLE
    terms["tgd"] *= _TGD_S.get(system, 1)
    if system == "E":
        terms["health"] = sum(terms[kind + signal] for kind in ("health", "datavalidity") for signal in ("e1b", "e5b"))
    elif system in "GJ":
        terms["iode"] = terms["iodc"] % 256
    return Ephemeris(sat, nearest(terms["toe"], WEEK_S, near_s), terms)
