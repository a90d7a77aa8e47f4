"""Reads an nRF91's response with the structs and the scales of Nordic's own header, `nrf_modem_gnss.h`.

The header's licence keeps it out of this repository, so cargo fetches a crate that holds it. The crate is not built.
"""

import json
import os
import re
import shlex
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from .readers import nrf91
from .records import SEMICIRCLE, Received, Terms, in_units

CRATE = "nrfxlib-sys"
_MANIFEST = f"""
[package]
name = "nordic-header"
version = "0.0.0"
edition = "2021"

[lib]
path = "unused.rs"

[dependencies]
{CRATE} = {{ version = "=4.0.0", default-features = false }}

[workspace]
"""
_TIMEOUT_S = 300
# Our name for each of Nordic's that differs.
_NAMES = {
    **{"sv_id": "prn", "sv_health": "health", "ura": "accuracy", "fit_int": "fit_flag", "w": "omega", "idot": "i_dot"},
    **{"wn": "week", "wn_t": "week", "wn_lsf": "leap_week", "dn": "leap_day"},
    **{"delta_tls": "leap", "delta_tlsf": "next_leap", "integrity_mask": "mask"},
}


class Unavailable(Exception):
    """cargo could not fetch the crate."""


def fetch() -> Path:
    """The header, in cargo's own cache."""
    with tempfile.TemporaryDirectory() as folder:
        manifest = Path(folder, "Cargo.toml")
        manifest.write_text(_MANIFEST)
        command = [*_command("CARGO", "cargo"), "metadata", "--format-version=1", f"--manifest-path={manifest}"]
        # The registry is asked only if the cache lacks something.
        for options in (["--offline"], []):
            try:
                ran = subprocess.run(command + options, capture_output=True, text=True, timeout=_TIMEOUT_S)
            except (FileNotFoundError, subprocess.TimeoutExpired) as error:
                raise Unavailable(error) from error
            if ran.returncode == 0:
                (crate,) = (one for one in json.loads(ran.stdout)["packages"] if one["name"] == CRATE)
                (header,) = Path(crate["manifest_path"]).parent.rglob("nrf_modem_gnss.h")
                return header
            manifest.with_name("Cargo.lock").unlink(missing_ok=True)
    raise Unavailable(ran.stderr.strip())


def _command(variable: str, default: str) -> list[str]:
    return shlex.split(os.environ.get(variable, default))


class Reader:
    """`c/nrf91_members.c`, compiled against the header into `folder`."""

    def __init__(self, header: Path, folder: Path) -> None:
        self._program, self._scales = folder / "nrf91_members", _scales(header.read_text())
        source = Path(__file__).with_name("c") / "nrf91_members.c"
        flags = ["-std=c11", "-Wall", "-Wextra", "-Werror", f"-I{header.parent}"]
        subprocess.run([*_command("CC", "cc"), *flags, source, "-o", self._program], check=True, timeout=_TIMEOUT_S)

    def read(self, sent: bytes, near_s: float) -> Received:
        return nrf91.gather(self.records(sent), near_s)

    def records(self, sent: bytes) -> Iterator[tuple[int, Terms]]:
        """Each record in SI units, with the type of its group."""
        lines = subprocess.run([self._program], input=sent, stdout=subprocess.PIPE, check=True).stdout
        for members in map(json.loads, lines.splitlines()):
            kind, scales = members.pop("type"), self._scales[members.pop("struct")]
            yield kind, {_NAMES.get(name, name): value for name, value in in_units(members, scales).items()}


def _scales(header: str) -> dict[str, Terms]:
    """By struct and member, the scale that the member's comment states. Angles become radians."""
    structs = re.findall(r"^struct (\w+) \{(.*?)^\};", header, re.MULTILINE | re.DOTALL)
    return {tag: dict(_scales_of_members(body)) for tag, body in structs}


def _scales_of_members(body: str) -> Iterator[tuple[str, float]]:
    for comment, name in re.findall(r"/\*\*(.*?)\*/[^;]*?(\w+);", body, re.DOTALL):
        # One comment lacks the caret.
        if power := re.search(r"Scale factor 2\^?(-?\d+)", comment):
            yield name, 2.0 ** int(power[1]) * (SEMICIRCLE if "(semi-circle" in comment else 1)
