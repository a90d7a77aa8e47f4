"""Prints each UBX message of a file as pyubx2 reads it: one JSON object a line."""

import json
import sys
from io import BytesIO
from pathlib import Path

from pyubx2 import ERR_RAISE, GET, POLL, SET, UBX_PAYLOADS_GET, UBX_PAYLOADS_SET, UBXReader


def main() -> None:
    # pyubx2 rounds scaled values to 12 decimals, which loses the small ones. Without scales it gives integers.
    for definition in [*UBX_PAYLOADS_SET.values(), UBX_PAYLOADS_GET["NAV-PVT"]]:
        for name, form in definition.items():
            if isinstance(form, (list, tuple)) and isinstance(form[1], (int, float)):
                definition[name] = form[0]

    mode = {"get": GET, "poll": POLL, "set": SET}[sys.argv[1]]
    for _, message in UBXReader(BytesIO(Path(sys.argv[2]).read_bytes()), msgmode=mode, quitonerror=ERR_RAISE):
        fields = {name: value for name, value in vars(message).items() if not name.startswith("_")}
        print(json.dumps({"identity": message.identity, **fields}, default=lambda raw: int.from_bytes(raw, "little")))


main()
