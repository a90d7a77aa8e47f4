"""The C/A codes (3.3.2.3)."""

CHIPS = 1023
CHIPS_PER_S = 1_023_000

# By how many chips G2 is delayed for PRN 1 to 32 (table 3-Ia).
_DELAYS = [5, 6, 7, 8, 17, 18, 139, 140, 141, 251, 252, 254, 255, 256, 257, 258]
_DELAYS += [469, 470, 471, 472, 473, 474, 509, 512, 513, 514, 515, 516, 859, 860, 861, 862]


def chips(prn: int) -> list[int]:
    g1, g2 = _sequence((3, 10)), _sequence((2, 3, 6, 8, 9, 10))
    return [g1[index] ^ g2[index - _DELAYS[prn - 1]] for index in range(CHIPS)]


def _sequence(taps: tuple[int, ...]) -> list[int]:
    stages, output = [1] * 10, []
    for _ in range(CHIPS):
        output.append(stages[-1])
        stages = [sum(stages[tap - 1] for tap in taps) % 2, *stages[:-1]]
    return output
