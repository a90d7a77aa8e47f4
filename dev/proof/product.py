"""Runs agnss to get the bytes that are judged. `make` names the programs in the environment."""

import os
import re
import subprocess
import tempfile
from datetime import timezone
from pathlib import Path

from .earth import Place
from .records import LEAP_S, calendar

# What the sender is told. Neither is its default.
TIME_ACCURACY_MS = 1500
POSITION_ACCURACY_M = 12_000
_SLOT_S = 1800
_TIMEOUT_S = 300


def program(name: str) -> Path:
    """One of the programs of `c/`."""
    return Path(os.environ["AGNSS_PROOF_PROGRAMS"], name)


def _tool(*arguments: str | Path, check: bool = True) -> bytes:
    ran = subprocess.run([os.environ["AGNSS"], *arguments], capture_output=True, timeout=_TIMEOUT_S)
    if check and ran.returncode != 0:
        raise RuntimeError(f"agnss {' '.join(map(str, arguments))}: status {ran.returncode}\n{ran.stderr.decode()}")
    return ran.stdout


def _at(time_s: float) -> str:
    return f"--at={calendar(time_s - LEAP_S).isoformat()}Z"


def _unix_s(time_s: float) -> int:
    return int(calendar(time_s - LEAP_S).replace(tzinfo=timezone.utc).timestamp())


def receivers() -> list[str]:
    """Every value of `--receiver`."""
    found = re.search(
        r"--receiver [^]]*] \[possible values: ([^]]*)]", " ".join(_tool("encode", "-h").decode().split())
    )
    if not found:
        raise RuntimeError("the help of `agnss encode` lists no receivers")
    return found[1].split(", ")


def encode(receiver: str, source: Path, time_s: float, *options: str, check: bool = True) -> bytes:
    """The messages for a GPS time. Without `check`, a refusal gives no bytes."""
    return _tool("encode", "--receiver", receiver, _at(time_s), *options, source, check=check)


def through_sender(receiver: str, source: Path, time_s: float, place: Place, *options: str) -> bytes:
    """What the firmware's sender writes to a simulated receiver, from a published bundle."""
    with tempfile.TemporaryDirectory() as folder:
        _tool("publish", "--receiver", receiver, _at(time_s), "-o", folder, *options, source)
        send = [program("send"), "{}", receiver, folder, _unix_s(time_s), TIME_ACCURACY_MS, *place, POSITION_ACCURACY_M]
        return _tool("sim", "--receiver", receiver, "--baud=115200", _at(time_s), "--", *map(str, send))


def published(receiver: str, source: Path, time_s: float, *options: str) -> bytes:
    """The file of this half hour, for a target that has no sender."""
    with tempfile.TemporaryDirectory() as folder:
        _tool("publish", "--receiver", receiver, _at(time_s), "-o", folder, *options, source)
        return Path(folder, f"{receiver}-{_unix_s(time_s) // _SLOT_S * _SLOT_S}.bin").read_bytes()
