"""The navigation message (20.3.2 to 20.3.5): subframes of ten words, with their parity."""

from ..records import SCALES, WEEK_S, Ephemeris

SUBFRAME_S = 6
_PREAMBLE = 0b1000_1011

# Words 3 to 10 of each subframe (figure 20-1), as names and widths. A name that no record has stands for zeros.
_LAYOUTS = {
    1: "week:10 l2_codes:2 accuracy:4 health:6 iodc_high:2 l2_flag:1 reserved:87 "
    "tgd:8 iodc:8 toc:16 af2:8 af1:16 af0:22",
    2: "iode:8 crs:16 delta_n:16 m0:32 cuc:16 e:32 cus:16 sqrt_a:32 toe:16 fit_flag:1 aodo:5",
    3: "cic:16 omega0:32 cis:16 i0:32 crc:16 omega:32 omega_dot:24 iode:8 i_dot:14",
}
# A page of the dummy satellite: data id 1, satellite 0, then ones and zeros in turn (20.3.3.5.1.2).
_DUMMY_PAGE = "01" + "000000" + "10" * 91

# For each parity bit (table 20-XIV): which of the last word's final two bits it takes, and which data bits.
_PARITY = [
    (0, (1, 2, 3, 5, 6, 10, 11, 12, 13, 14, 17, 18, 20, 23)),
    (1, (2, 3, 4, 6, 7, 11, 12, 13, 14, 15, 18, 19, 21, 24)),
    (0, (1, 3, 4, 5, 7, 8, 12, 13, 14, 15, 16, 19, 20, 22)),
    (1, (2, 4, 5, 6, 8, 9, 13, 14, 15, 16, 17, 20, 21, 23)),
    (1, (1, 3, 5, 6, 7, 9, 10, 14, 15, 16, 17, 18, 21, 22, 24)),
    (0, (3, 5, 6, 8, 9, 10, 11, 13, 15, 19, 22, 23, 24)),
]


def subframe(ephemeris: Ephemeris | None, start_s: int) -> list[int]:
    """The 300 bits that begin at this GPS time. With no ephemeris, every subframe is a dummy page of number 5."""
    count = start_s // SUBFRAME_S
    number = count % 5 + 1 if ephemeris else 5
    telemetry = f"{_PREAMBLE:08b}".ljust(24, "0")
    # The handover word gives the time of the next subframe.
    handover = f"{(count + 1) % (WEEK_S // SUBFRAME_S):017b}00{number:03b}00"
    body = _body(ephemeris, number, start_s) if ephemeris and number in _LAYOUTS else _DUMMY_PAGE
    data = [int(bit) for bit in telemetry + handover + body + "00"]
    # A subframe of the wrong length still passes the parity check.
    if len(data) != 240:
        raise ValueError(f"subframe {number} has {len(data)} data bits")

    bits = [0, 0]
    for index in range(10):
        word = data[24 * index : 24 * index + 24]
        if index in (1, 9):
            # The last two data bits of these words are chosen so that the word ends in two zeros.
            trials = (word[:22] + [first, second] for first in (0, 1) for second in (0, 1))
            word = next(trial for trial in trials if _with_parity(trial, bits[-2:])[-2:] == [0, 0])
        bits += _with_parity(word, bits[-2:])
    return bits[2:]


def _body(ephemeris: Ephemeris, number: int, start_s: int) -> str:
    integers = {name: round(value / SCALES["G"].get(name, 1)) for name, value in ephemeris.terms.items()}
    integers |= {"week": start_s // WEEK_S, "iodc_high": integers["iodc"] >> 8}
    fields = (field.split(":") for field in _LAYOUTS[number].split())
    return "".join(f"{integers.get(name, 0) % 2 ** int(width):0{width}b}" for name, width in fields)


def _with_parity(data: list[int], before: list[int]) -> list[int]:
    parity = [(before[earlier] + sum(data[bit - 1] for bit in bits)) % 2 for earlier, bits in _PARITY]
    return [bit ^ before[1] for bit in data] + parity
