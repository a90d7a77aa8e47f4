"""The structs and scales of Nordic's own header read an nRF91's response. Each field must be the source's."""

import itertools
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

import fields
import needs
from proof import nordic_header, product
from proof.readers import nrf91
from proof.records import DAY_S, seconds

MANUAL = Path(__file__).parents[2] / "docs" / "reference" / "receivers" / "nrf91.md"
# Stands in for the modem, and calls the manual's code at 13:31:51 UTC on the day of the responses, in Trondheim.
MODEM = r"""
#include <stdio.h>
int32_t nrf_modem_gnss_agnss_write(void *buffer, int32_t length, uint16_t type)
{
    const struct nrf_modem_gnss_agnss_gps_data_system_time_and_sv_tow *time = buffer;
    const struct nrf_modem_gnss_agnss_data_location *place = buffer;
    if (type == NRF_MODEM_GNSS_AGNSS_LOCATION)
        return length != sizeof *place || !printf("%d %d %d ", place->latitude, place->longitude, place->unc_semimajor);
    return length != sizeof *time || !printf("%u %u ", time->date_day, time->time_full_s);
}
int main(void) { return write_time(1628861511000) || write_position(63.420634, 10.420779, 4800); }
"""


def setUpModule():
    global header, nordic
    try:
        header = nordic_header.fetch()
    except nordic_header.Unavailable as error:
        needs.require(False, f"cargo cannot fetch {nordic_header.CRATE}, which has Nordic's header: {error}")
    folder = tempfile.TemporaryDirectory()
    unittest.addModuleCleanup(folder.cleanup)
    nordic = nordic_header.Reader(header, Path(folder.name))


class RealResponses(unittest.TestCase):
    """Both readers are checked on two responses from Nordic's service."""

    TIME_S = seconds("2021-08-13T13:32:09")

    @classmethod
    def setUpClass(cls):
        cls.responses = [needs.corpus(f"nrf91/nrfcloud_20210813_{part}.bin").read_bytes() for part in ("eph", "other")]
        cls.records = [record for response in cls.responses for record in nordic.records(response)]
        cls.received = nrf91.gather(cls.records, cls.TIME_S)

    def test_their_ephemerides_and_almanacs_agree(self):
        self.assertEqual((len(self.received.ephemerides), len(self.received.almanacs)), (30, 31))
        median_m, worst_m = fields.almanac_errors_m(self.received, self.TIME_S)
        print(f"\n  median {median_m:.0f} m, at worst {worst_m:.0f} m", end=" ", flush=True)
        self.assertLess(worst_m, 3000)

    def test_their_mask_has_the_satellites_that_have_no_ephemeris(self):
        self.assertEqual(self.received.unhealthy, {"G11", "G28"})
        self.assertFalse(self.received.unhealthy & {one.sat for one in self.received.ephemerides})

    def test_they_are_from_trondheim_at_the_time_of_the_download(self):
        time, position = (dict(self.records)[kind] for kind in (nrf91.TIME, nrf91.POSITION))
        self.assertEqual(time["date_day"] * DAY_S + time["time_full_s"], self.TIME_S)
        self.assertAlmostEqual(position["latitude"] * 90 / 2**23, 63.4, places=1)
        self.assertAlmostEqual(position["longitude"] * 360 / 2**24, 10.4, places=1)

    def test_the_manuals_code_writes_their_time_and_position(self):
        (code,) = re.findall(r"```C\n(.*?)```", MANUAL.read_text(), re.DOTALL)
        with tempfile.TemporaryDirectory() as folder:
            command = [
                "cc",
                "-Wall",
                "-Wextra",
                "-Werror",
                f"-I{header.parent}",
                "-xc",
                "-",
                "-lm",
                "-o",
                f"{folder}/run",
            ]
            subprocess.run(command, input=code + MODEM, text=True, check=True)
            written = subprocess.run([f"{folder}/run"], stdout=subprocess.PIPE, text=True, check=True).stdout.split()
        time, position = (dict(self.records)[kind] for kind in (nrf91.TIME, nrf91.POSITION))
        theirs = [time["date_day"], time["time_full_s"], position["latitude"], position["longitude"]]
        self.assertEqual(list(map(int, written)), [*theirs, position["unc_semimajor"]])

    def test_the_proofs_own_reader_agrees(self):
        for response in self.responses:
            self.assertEqual(nrf91.read(response, self.TIME_S), nordic.read(response, self.TIME_S))


class Encoded(fields.Checks, unittest.TestCase):
    SYSTEMS = "GJ"
    WEEKS = 256

    def send(self, source, time_s, *options):
        return product.encode("nrf91", source, time_s, *options)

    def read(self, sent, time_s):
        received = nordic.read(sent, time_s)
        self.assertEqual(nrf91.read(sent, time_s), received)
        return received

    def spoil(self, sent, term):
        """The first ephemeris follows the version, the group of UTC, and its own group's type and count."""
        return fields.flipped(sent, 1 + 17 + 3 + {"af0": 9, "crs": 50}[term])

    def test_qzss_comes_last_and_there_is_no_time_or_position(self):
        # A parser that does not know QZSS's groups stops at the first of them.
        sent = self.send(needs.corpus(fields.MERGED[0]), fields.MERGED[1], "--derive-almanacs")
        kinds = [kind for kind, _ in itertools.groupby(kind for kind, _ in nordic.records(sent))]
        gps = [nrf91.UTC, nrf91.EPHEMERIS, nrf91.ALMANAC, nrf91.KLOBUCHAR, nrf91.INTEGRITY]
        self.assertEqual(kinds, [*gps, nrf91.QZSS_EPHEMERIS, nrf91.QZSS_ALMANAC])


class Published(Encoded):
    def send(self, source, time_s, *options):
        return product.published("nrf91", source, time_s, *options)
