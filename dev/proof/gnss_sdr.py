"""Runs the software receiver GNSS-SDR on a generated signal, with or without ephemerides."""

import re
import subprocess
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from .earth import Place
from .generator.baseband import SAMPLES_PER_S, Signal
from .records import LEAP_S, WEEK_S, Ephemeris, seconds

# Debian 12's. Version 0.0.21 gives no fix with these settings.
VERSION = "0.0.17"
_TIMEOUT_S = 300

# The members of a stored ephemeris in their order, each with our name for it. The others are 0.
_MEMBERS = """
    PRN M_0=m0 delta_n=delta_n ecc=e sqrtA=sqrt_a OMEGA_0=omega0 i_0=i0 omega=omega OMEGAdot=omega_dot idot=i_dot
    Cuc=cuc Cus=cus Crc=crc Crs=crs Cic=cic Cis=cis toe=toe toc=toc af0=af0 af1=af1 af2=af2 WN tow=toe satClkDrift dtr
    IODE_SF2=iode IODE_SF3=iode code_on_L2 L2_P_data_flag SV_accuracy=accuracy SV_health=health TGD=tgd IODC=iodc AODO
    fit_interval_flag spare1 spare2 integrity_status_flag alert_flag antispoofing_flag
""".split()

_POSITION = re.compile(
    r"Position at (\S+ [\d:]+)(\.\d+)? UTC using (\d+) .* Lat = (\S+) .* Long = (\S+) .* Height = (\S+)"
)


@dataclass(frozen=True)
class Fix:
    # Seconds of signal that the receiver had been given.
    after_s: float
    error_m: float
    satellites: int


def version() -> str:
    return subprocess.run(["gnss-sdr", "--version"], capture_output=True, text=True, check=True).stdout.split()[-1]


def fixes(signal: Signal, ephemerides: Iterable[Ephemeris], part_s: range | None = None) -> list[Fix]:
    """Every fix from a cold start that is given these ephemerides, but no time or position."""
    part_s = part_s or range(signal.length_s)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "receiver.conf").write_text(_settings(signal, part_s))
        if stored := [one for one in ephemerides if one.system == "G"]:
            (folder / "gps_ephemeris.xml").write_text(_archive(stored))
        command = ["gnss-sdr", "--config_file=receiver.conf", "--log_dir=.", "--keyboard=false"]
        ran = subprocess.run(
            command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=_TIMEOUT_S
        )
    # No fix is a result only if the receiver did hear the satellites.
    if ran.returncode != 0 or "Tracking of GPS L1 C/A signal started" not in ran.stdout:
        raise RuntimeError(f"GNSS-SDR tracked nothing, or failed ({ran.returncode}):\n{ran.stdout}{ran.stderr}")

    def fix(whole: str, fraction: str, satellites: str, *place: str) -> Fix:
        time_s = seconds(datetime.strptime(whole, "%Y-%b-%d %H:%M:%S")) + float(fraction or 0) + LEAP_S
        error_m = signal.place.distance_m(Place(*map(float, place)))
        return Fix(time_s - signal.start_s - part_s.start, error_m, int(satellites))

    return [fix(*found) for found in _POSITION.findall(ran.stdout)]


def _settings(signal: Signal, part_s: range) -> str:
    # The file source counts I and Q as two samples.
    skipped, length = (2 * SAMPLES_PER_S * count_s for count_s in (part_s.start, len(part_s)))
    values = {"path": signal.path.resolve(), "rate": SAMPLES_PER_S, "skipped": skipped, "length": length}
    settings = Path(__file__).with_name("gnss_sdr.conf").read_text().format(channels=len(signal.prns), **values)
    # In a search of all 32 codes, the threads' timing would decide which satellites are found in time.
    return settings + "".join(f"Channel{index}.satellite={prn}\n" for index, prn in enumerate(signal.prns))


def _archive(ephemerides: list[Ephemeris]) -> str:
    """The XML in which Boost serialises a map from PRN to ephemeris."""

    def first_use(class_id: int, index: int = 0) -> str:
        return f' class_id="{class_id}" tracking_level="0" version="0"' if index == 0 else ""

    def item(index: int, ephemeris: Ephemeris) -> str:
        known = {"PRN": ephemeris.number, "WN": ephemeris.epoch_s // WEEK_S}
        members = ""
        for name, _, ours in (member.partition("=") for member in _MEMBERS):
            members += f"<{name}>{ephemeris.terms[ours] if ours else known.get(name, 0):.17g}</{name}>\n"
        second = f"<second{first_use(2, index)}>\n{members}</second>"
        return f"<item{first_use(1, index)}><first>{ephemeris.number}</first>{second}</item>\n"

    return (
        '<?xml version="1.0" encoding="UTF-8" standalone="yes" ?>\n<!DOCTYPE boost_serialization>\n'
        '<boost_serialization signature="serialization::archive" version="17">\n'
        f"<GNSS-SDR_ephemeris_map{first_use(0)}><count>{len(ephemerides)}</count><item_version>0</item_version>\n"
        + "".join(item(index, ephemeris) for index, ephemeris in enumerate(ephemerides))
        + "</GNSS-SDR_ephemeris_map>\n</boost_serialization>\n"
    )
