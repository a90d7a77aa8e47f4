"""pyubx2 and RTKLIB read a u-blox 6's messages. Each field must be what was asked for."""

import unittest

import fields
import needs
import pyubx2
from proof import product, rinex
from proof.earth import Place
from proof.readers import ublox6
from proof.records import WEEK_S, nearest, seconds

POSITION_VALID, TIME_VALID, GEODETIC = 0x01, 0x02, 0x20
BUENOS_AIRES = Place(-34.625, -58.375, 25)


def setUpModule():
    needs.tool("convbin")


def handover(message):
    """The time of week and the number of the subframe (IS-GPS-200, 20.3.3.2), from a HOW without its parity."""
    return 6 * (message.how >> 7), message.how >> 2 & 7


class Download(unittest.TestCase):
    """The reader itself is checked on a file from u-blox's service."""

    TIME_S = seconds("2022-02-10T08:51:40.294")

    @classmethod
    def setUpClass(cls):
        cls.sent = needs.corpus("ubx/assistnow_online_aid_20220210.ubx").read_bytes()
        cls.received = ublox6.read(cls.sent, cls.TIME_S)

    def test_its_ephemerides_and_almanacs_agree(self):
        self.assertEqual((len(self.received.ephemerides), len(self.received.almanacs)), (30, 30))
        median_m, worst_m = fields.almanac_errors_m(self.received, self.TIME_S)
        print(f"\n  median {median_m:.0f} m, at worst {worst_m:.0f} m", end=" ", flush=True)
        self.assertLess(worst_m, 3000)

    def test_its_health_bits_are_clear_only_for_the_satellites_that_it_leaves_out(self):
        self.assertEqual(self.received.unhealthy, {"G11", "G28"})
        self.assertFalse(self.received.unhealthy & {one.sat for one in self.received.ephemerides})

    def test_it_has_gps_time_and_a_geodetic_position(self):
        (ini,) = ublox6.messages(self.sent, ublox6.INI)
        self.assertAlmostEqual(ini.wn * WEEK_S + ini.tow / 1000, self.TIME_S, places=3)
        self.assertEqual(ublox6.bits(ini.flags), POSITION_VALID | TIME_VALID | GEODETIC)

    def test_each_handover_word_is_of_a_first_subframe(self):
        for tow_s, number in map(handover, ublox6.messages(self.sent, ublox6.EPH)):
            self.assertEqual((tow_s % 30, number), (6, 1))


class Encoded(fields.Checks, unittest.TestCase):
    SYSTEMS = "G"
    WEEKS = 2**16
    read = staticmethod(ublox6.read)

    def send(self, source, time_s, *options):
        return product.encode("ublox6", source, time_s, *options)

    def spoil(self, sent, term):
        """af0 ends two bits before the end of subframe 1, and Crs with the first word of subframe 2."""
        frame = next(ublox6.frames(sent, ublox6.EPH))
        word, bit = {"af0": (7, 2), "crs": (8, 0)}[term]
        spoilt = fields.flipped(frame[:-2], 14 + 4 * word, bit)
        return sent.replace(frame, spoilt + pyubx2.calc_checksum(spoilt[2:]))

    def test_each_handover_word_is_of_a_first_subframe_within_the_fit_interval(self):
        name, time_s = fields.MERGED
        sent = self.send(needs.corpus(name), time_s)
        epochs_s = {one.number: one.epoch_s for one in self.read(sent, time_s).ephemerides}
        for message in ublox6.messages(sent, ublox6.EPH):
            (tow_s, number), epoch_s = handover(message), epochs_s[message.svid]
            self.assertEqual((tow_s % 30, number), (6, 1))
            self.assertLessEqual(abs(nearest(tow_s, WEEK_S, epoch_s) - epoch_s), 2 * 3600 + 30)

    def test_a_record_at_the_turn_of_a_week_is_dated_rightly(self):
        sources = [needs.corpus("observations/BRDC00IGS_R_20223650000_01D_MN.rnx.gz"), needs.corpus(fields.MERGED[0])]
        for source, time in zip(sources, ["2022-12-31T23:50:00", "2023-01-01T00:10:00"]):
            self.assert_ephemerides(self.read(self.send(source, seconds(time)), seconds(time)), source)

    def test_a_source_without_corrections_sets_no_flag_for_them(self):
        received = self.read(self.send(needs.SAMPLE, fields.NOON_S), fields.NOON_S)
        self.assertEqual((received.ionosphere, received.utc), (None, None))

    def test_there_is_no_time_or_position(self):
        self.assertEqual(ublox6.messages(self.send(needs.SAMPLE, fields.NOON_S), ublox6.INI), [])


class ThroughTheSender(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.source, cls.time_s = needs.corpus(fields.MERGED[0]), fields.MERGED[1]
        cls.sent = product.through_sender("ublox6", cls.source, cls.time_s, BUENOS_AIRES, "--derive-almanacs")
        (cls.ini,) = ublox6.messages(cls.sent, ublox6.INI)

    def test_the_time_is_gps_time_with_the_accuracy_asked_for(self):
        # The sender's clock runs on while it waits for the receiver.
        late_s = self.ini.wn * WEEK_S + self.ini.tow / 1e3 + self.ini.towNs / 1e9 - self.time_s
        self.assertTrue(0 <= late_s < 10, late_s)
        # agnss adds 0.1 s, and the wait for any bytes that are queued before the message.
        added_ms = self.ini.tAccMs + self.ini.tAccNs / 1e6 - product.TIME_ACCURACY_MS
        self.assertTrue(100 <= added_ms < 120, added_ms)

    def test_the_position_and_its_accuracy_are_those_asked_for(self):
        place = Place(self.ini.ecefXOrLat / 1e7, self.ini.ecefYOrLon / 1e7, self.ini.ecefZOrAlt / 100)
        self.assertEqual((place, self.ini.posAcc / 100), (BUENOS_AIRES, product.POSITION_ACCURACY_M))

    def test_the_flags_are_those_of_the_real_download(self):
        self.assertEqual(ublox6.bits(self.ini.flags), POSITION_VALID | TIME_VALID | GEODETIC)
        self.assertEqual((ublox6.bits(self.ini.tmCfg), self.ini.clkDOrFreq, self.ini.clkDAccOrFreqAcc), (0, 0, 0))

    def test_the_time_comes_first_and_the_almanacs_last(self):
        kinds = [ublox6.INI, ublox6.EPH, ublox6.HUI, ublox6.ALM]
        starts = [self.sent.index(frame) for kind in kinds for frame in ublox6.frames(self.sent, kind)]
        self.assertEqual(starts, sorted(starts))

    def test_the_records_are_those_of_the_source(self):
        received, source = ublox6.read(self.sent, self.time_s), rinex.read(self.source)
        own = [fields.ephemeris_counts(entry.ephemeris) for entry in source.entries if entry.ephemeris.system == "G"]
        self.assertGreater(len(received.ephemerides), 8)
        for one in received.ephemerides:
            self.assertIn(fields.ephemeris_counts(one), own, one.sat)
        encoded = ublox6.read(product.encode("ublox6", self.source, self.time_s), self.time_s)
        self.assertEqual((received.ionosphere, received.utc), (encoded.ionosphere, encoded.utc))
        self.assertLess(fields.almanac_errors_m(received, self.time_s)[1], 5000)
