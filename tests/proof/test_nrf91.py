"""The structs and scales of Nordic's own header read an nRF91's response. Each field must be the source's."""

import itertools
import tempfile
import unittest
from pathlib import Path

import fields
import needs
from proof import nordic_header, product
from proof.readers import nrf91
from proof.records import DAY_S, seconds


def setUpModule():
    global nordic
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
