"""GNSS-SDR is given a signal that has no ephemeris on the air. So it can fix only if our bytes are right."""

import tempfile
import unittest
from pathlib import Path

import needs
from proof import gnss_sdr, product, rinex
from proof.earth import Place
from proof.generator import baseband
from proof.readers import TARGETS
from proof.records import seconds

MUNICH = Place(48.1, 11.6, 520)
LIMIT_M = 10
# Three seconds to lock, one subframe for the time, and two seconds of fixes.
LENGTH_S = 11


def setUpModule():
    needs.tool("gnss-sdr")
    needs.tool("convbin")
    needs.require(gnss_sdr.version() == gnss_sdr.VERSION, f"gnss-sdr is not version {gnss_sdr.VERSION}")


def blank_signal(add_cleanup, truth, start):
    """`start` is in GPS time, three seconds before a subframe."""
    folder = tempfile.TemporaryDirectory()
    add_cleanup(folder.cleanup)
    ephemerides, start_s = [entry.ephemeris for entry in rinex.read(truth).entries], int(seconds(start))
    return baseband.write(
        Path(folder.name, "blank"), ephemerides, MUNICH, range(start_s, start_s + LENGTH_S), blank=True
    )


def worst_error_m(signal, ephemerides):
    """None if there is no fix."""
    # The channels do not all get the time at one instant, so the first fix may come from any four of them.
    fixes = [fix for fix in gnss_sdr.fixes(signal, ephemerides) if fix.satellites >= len(signal.prns) - 1]
    return max((fix.error_m for fix in fixes), default=None)


class Case(unittest.TestCase):
    def assert_fixes(self, signal, target, sent, name):
        with self.subTest(name):
            error_m = worst_error_m(signal, target.read(sent, signal.start_s).ephemerides)
            self.assertIsNotNone(error_m, "no fix")
            print(f"\n  {name}: within {error_m:.1f} m", end=" ", flush=True)
            self.assertLess(error_m, LIMIT_M)


class GeneratedOrbits(Case):
    @classmethod
    def setUpClass(cls):
        cls.signal = blank_signal(cls.addClassCleanup, needs.SAMPLE, "2026-12-20T12:00:03")

    def encoded(self, target):
        return product.encode(target.name, needs.SAMPLE, self.signal.start_s)

    def test_there_is_no_fix_without_assistance(self):
        self.assertEqual(gnss_sdr.fixes(self.signal, []), [])

    def test_each_targets_bytes_give_a_fix(self):
        for target in TARGETS:
            self.assert_fixes(self.signal, target, self.encoded(target), target.name)

    def test_a_bundle_that_went_through_the_firmwares_sender_gives_a_fix(self):
        for target in TARGETS:
            if target.has_sender:
                sent = product.through_sender(target.name, needs.SAMPLE, self.signal.start_s, MUNICH)
                self.assert_fixes(self.signal, target, sent, target.name)

    def test_the_published_file_of_a_target_with_no_sender_gives_a_fix(self):
        for target in TARGETS:
            if not target.has_sender:
                sent = product.published(target.name, needs.SAMPLE, self.signal.start_s)
                self.assert_fixes(self.signal, target, sent, target.name)

    def test_a_wrong_sign_of_af0_or_crs_is_caught(self):
        sound = TARGETS[0].read(self.encoded(TARGETS[0]), self.signal.start_s).ephemerides
        for term in ["af0", "crs"]:
            spoilt = [one.with_term(term, -one.terms[term]) for one in sound if one.system == "G"]
            error_m = worst_error_m(self.signal, spoilt)
            self.assertTrue(error_m is None or error_m > LIMIT_M, f"{term}: {error_m}")


class RealOrbits(Case):
    """The signal has the orbits that were broadcast on the day. The predictions are from the file of 23 August."""

    def check(self, truth, start):
        source = needs.corpus("predict/aug/start_2024236.rnx.gz")
        signal = blank_signal(self.addCleanup, source.with_name(truth), start)
        for target in TARGETS:
            sent = product.encode(target.name, source, signal.start_s, "--predict", "--systems=G")
            self.assert_fixes(signal, target, sent, target.name)

    def test_a_prediction_of_one_day_gives_a_fix(self):
        self.check("truth_2024237.rnx.gz", "2024-08-24T19:10:03")

    def test_a_prediction_of_three_days_gives_a_fix(self):
        self.check("truth_2024239.rnx.gz", "2024-08-26T19:10:03")
