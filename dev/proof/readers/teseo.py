"""A Teseo's sentences. `c/teseo_members.c` takes the records apart."""

import json
import subprocess

from ..product import program
from ..records import BEIDOU_FIRST_WEEK, DAY_S, MOSCOW_S, WEEK_S, Ephemeris, Received, scaled


def read(sent: bytes, _near_s: float) -> Received:
    lines = subprocess.run([program("teseo_members")], input=sent, stdout=subprocess.PIPE, check=True).stdout
    records = [json.loads(line) for line in lines.splitlines()]
    return Received([_ephemeris(members) for members in records if members.pop("available")])


def _ephemeris(members: dict[str, int]) -> Ephemeris:
    number, week = members.pop("id"), members.pop("week")
    if "slot" in members:
        return _glonass(members, number, week)
    system, first_id = next(base for base in [("E", 300), ("C", 140), ("G", 0)] if number > base[1])
    terms = scaled(system, members)
    week += BEIDOU_FIRST_WEEK if system == "C" else 0
    return Ephemeris(f"{system}{number - first_id:02}", week * WEEK_S + terms["toe"], terms)


def _glonass(members: dict[str, int], number: int, week: int) -> Ephemeris:
    slot, moscow_s = members.pop("slot"), week * WEEK_S + 16 * members.pop("toe") + members.pop("toe_lsb")
    if moscow_s % DAY_S != 900 * members.pop("tb"):
        raise ValueError(f"R{slot:02} has a tb that is not its toe")
    # The id goes by the frequency channel. The second half of each plane has ids of its own.
    channel = number - (72 if (slot - 1) % 8 < 4 else 86)
    return Ephemeris(f"R{slot:02}", moscow_s - MOSCOW_S, {**scaled("R", members), "channel": channel})
