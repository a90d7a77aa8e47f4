"""Reads and writes the ephemerides of RINEX 3 navigation files, and GPS's corrections in their headers."""

import gzip
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from .records import BEIDOU_FIRST_WEEK, WEEK_S, Ephemeris, Terms, calendar, nearest, seconds

_ORBIT = "af0 af1 af2 iode crs delta_n m0 cuc e cus sqrt_a toe cic omega0 cis i0 crc omega omega_dot i_dot"
_GPS = f"{_ORBIT} l2_codes week l2_flag metres health tgd iodc sent fit"
# The numbers of a record, in the file's order.
_NAMES = {
    "G": _GPS.split(),
    "J": _GPS.split(),
    "E": f"{_ORBIT} sources week spare metres health bgd_e5a tgd sent".split(),
    "C": f"{_ORBIT} spare week spare metres health tgd tgd2 sent iodc".split(),
    "R": "bias gamma sent x vx ax health y vy ay channel z vz az age".split(),
}
# The bit of Galileo's data sources which says that the clock is I/NAV's.
INAV = 1 << 9
_URA_M = [2.0, 2.8, 4.0, 5.7, 8.0, 11.3, *(2.0**power for power in range(4, 14))]
_SISA_M = [*(i / 100 for i in range(50)), *(0.5 + i / 50 for i in range(25)), *(1 + i / 25 for i in range(25))]
_SISA_M += [2 + i * 0.16 for i in range(26)]


@dataclass(frozen=True)
class Entry:
    """One record of a file, with its own lines."""

    ephemeris: Ephemeris
    text: str

    @property
    def sent_s(self) -> float:
        """When a station first received it."""
        return nearest(self.ephemeris.terms["sent"], WEEK_S, self.ephemeris.epoch_s)


@dataclass(frozen=True)
class File:
    header: str
    entries: list[Entry]


def text_of(path: Path) -> str:
    return (gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()).decode()


def read(path: Path) -> File:
    header, end, body = text_of(path).partition("END OF HEADER")
    records = re.findall(r"^[GJECR]\d\d .*\n(?:    .*\n)+", body, re.MULTILINE)
    return File(header + end + "\n", [Entry(_parse(record), record) for record in records])


def _parse(record: str) -> Ephemeris:
    sat, columns = record[:3], "".join(line[4:].ljust(76) for line in record.splitlines())
    texts = (columns[start : start + 19].strip().replace("D", "E") for start in range(19, len(columns), 19))
    terms = dict(zip(_NAMES[sat[0]], (float(text or 0) for text in texts)))
    epoch_s = seconds(datetime.strptime(columns[:19], "%Y %m %d %H %M %S"))
    if sat[0] == "R":
        return Ephemeris(sat, epoch_s, {**terms, "tau": -terms["bias"]})
    steps_m = accuracies_m(sat[0])
    accuracy = min(range(len(steps_m)), key=lambda index: abs(steps_m[index] - terms["metres"]))
    terms |= {"toc": epoch_s % WEEK_S, "accuracy": accuracy}
    return Ephemeris(sat, nearest(terms["toe"], WEEK_S, epoch_s), terms)


def accuracies_m(system: str) -> list[float]:
    """The nominal metres of each accuracy index."""
    return _SISA_M if system == "E" else _URA_M


def records(ephemerides: Iterable[Ephemeris]) -> str:
    """The lines of these records. A number that no target carries is written as 0."""
    return "".join(map(_record, ephemerides))


def _record(ephemeris: Ephemeris) -> str:
    terms, epoch_s, system = dict(ephemeris.terms), ephemeris.epoch_s, ephemeris.system
    terms["sent"] = epoch_s % WEEK_S
    if system == "R":
        terms["bias"] = -terms["tau"]
    else:
        terms["week"] = epoch_s // WEEK_S - (BEIDOU_FIRST_WEEK if system == "C" else 0)
        terms["metres"] = accuracies_m(system)[int(terms["accuracy"])]
        terms["sources"] = INAV | 1
        epoch_s = nearest(terms["toc"], WEEK_S, epoch_s)
    columns = [f"{calendar(epoch_s):%Y %m %d %H %M %S}", *(f"{terms.get(name, 0):19.12E}" for name in _NAMES[system])]
    lines = ("".join(columns[first : first + 4]) for first in range(0, len(columns), 4))
    return f"{ephemeris.sat} " + "\n    ".join(lines) + "\n"


def ionosphere(header: str) -> list[float]:
    """Klobuchar's four alphas and four betas."""
    return [term for label in ("GPSA", "GPSB") for term in _numbers(header, f"{label} " + "(.{12})" * 4)]


def utc(header: str) -> Terms:
    """From a header that also gives the week and the day of a leap second."""
    offset = _numbers(header, "GPUT (.{17})(.{16})(.{7})(.{5})")
    leap = _numbers(header, "(.{6})" * 4 + " *LEAP SECONDS")
    return dict(zip("a0 a1 tot week leap next_leap leap_week leap_day".split(), offset + leap, strict=True))


def _numbers(header: str, pattern: str) -> list[float]:
    found = re.search(f"^{pattern}", header, re.MULTILINE)
    if not found:
        raise ValueError(f"the header has no line like {pattern}")
    return [float(text.replace("D", "E")) for text in found.groups()]


def with_ionosphere(header: str, model: Sequence[float]) -> str:
    """The header with these Klobuchar terms in place of its own."""
    for label, terms in [("GPSA", model[:4]), ("GPSB", model[4:])]:
        numbers = "".join(f"{term:12.4E}" for term in terms)
        header, count = re.subn(rf"^{label} .{{48}}", f"{label} {numbers}", header, flags=re.MULTILINE)
        if count == 0:
            raise ValueError(f"the header has no {label} line")
    return header
