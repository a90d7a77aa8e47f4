"""Compares what a reader finds with the source file, term by term, in the integers that a satellite broadcasts."""

import math
import re
import statistics
import tempfile
from pathlib import Path

import needs
from proof import almanac, rinex
from proof.generator import orbit
from proof.records import (
    ALMANAC_SCALES,
    IONOSPHERE_SCALES,
    SCALES,
    UTC_SCALES,
    WEEK_S,
    Ephemeris,
    nearest,
    seconds,
)

NOON_S = seconds("2026-12-20T12:10:00")
# Files of the corpus, each with a GPS time at which it is valid.
MERGED = "rinex3/BRDC00IGS_R_20230010000_01D_MN.rnx.gz", seconds("2023-01-01T12:10:00")
STATION = "rinex3/HERT00GBR_R_20240920000_01D_GN.rnx.gz", seconds("2024-04-01T12:10:00")
# G13 is unhealthy.
GPS_ALMANAC = "ubx/yuma_week381_20260724.alm", seconds("2026-07-24T12:10:00")
QZSS_ALMANAC = "yuma/q2019034.alm", seconds("2019-02-04T12:10:00")


def counts(terms, scales, *codes):
    return {name: round(terms[name] / scales.get(name, 1)) for name in [*scales, *codes]}


def ephemeris_counts(ephemeris):
    return ephemeris.epoch_s, counts(ephemeris.terms, SCALES["G"], "iodc", "iode", "accuracy", "health")


def flipped(sent, at, bit=0):
    return sent[:at] + bytes([sent[at] ^ 1 << bit]) + sent[at + 1 :]


def almanac_errors_m(received, time_s):
    """The median and the greatest distance between a GPS satellite's almanac and its ephemeris."""
    errors_m = []
    for ephemeris in received.ephemerides:
        terms = received.almanacs[ephemeris.sat]
        terms = {**dict.fromkeys(SCALES["G"], 0), **terms, "toe": terms["toa"], "toc": terms["toa"]}
        terms["i0"] = almanac.GPS_INCLINATION + terms["delta_i"]
        coarse = Ephemeris(ephemeris.sat, nearest(terms["week"] * WEEK_S + terms["toa"], 256 * WEEK_S, time_s), terms)
        (fine_m, fine_s), (coarse_m, coarse_s) = (orbit.state_at(one, time_s) for one in (ephemeris, coarse))
        errors_m.append(math.dist(fine_m, coarse_m) + abs(fine_s - coarse_s) * orbit.LIGHT_M_S)
    return statistics.median(errors_m), max(errors_m)


class Checks:
    """For a test case that has `SYSTEMS`, `WEEKS` (after which its weeks wrap), `send`, `read` and `spoil`."""

    def received(self, name, time_s):
        return self.read(self.send(needs.corpus(name), time_s), time_s)

    def assert_ephemerides(self, received, source):
        own = {}
        for entry in rinex.read(source).entries:
            if entry.ephemeris.system in self.SYSTEMS:
                own.setdefault(entry.ephemeris.sat, []).append(ephemeris_counts(entry.ephemeris))
        self.assertEqual({one.system for one in received.ephemerides}, {sat[0] for sat in own})
        for one in received.ephemerides:
            self.assertIn(ephemeris_counts(one), own[one.sat], one.sat)

    def assert_almanacs(self, received, source, time_s):
        own = {sat: terms for sat, terms in almanac.read_yuma(source).items() if terms["health"] == 0}
        self.assertEqual(received.almanacs.keys(), own.keys())
        for sat, terms in received.almanacs.items():
            self.assertEqual(*(counts(one, ALMANAC_SCALES, "health") for one in (terms, own[sat])), sat)
            self.assertEqual(terms["week"], nearest(own[sat]["week"], 1024, time_s / WEEK_S) % self.WEEKS, sat)

    def test_the_ephemerides_are_those_of_the_source(self):
        for name, time_s in [MERGED, STATION]:
            self.assert_ephemerides(self.received(name, time_s), needs.corpus(name))

    def test_the_almanacs_are_the_healthy_ones_of_the_source(self):
        for name, time_s in [GPS_ALMANAC, QZSS_ALMANAC] if "J" in self.SYSTEMS else [GPS_ALMANAC]:
            self.assert_almanacs(self.received(name, time_s), needs.corpus(name), time_s)

    def test_the_ionosphere_is_that_of_the_source(self):
        for name, time_s in [MERGED, STATION]:
            models = self.received(name, time_s).ionosphere, rinex.ionosphere(rinex.read(needs.corpus(name)).header)
            self.assertEqual(*(counts(dict(zip(IONOSPHERE_SCALES, model)), IONOSPHERE_SCALES) for model in models))

    def test_utc_is_that_of_the_source(self):
        for name, time_s in [MERGED, STATION]:
            own = dict(rinex.utc(rinex.read(needs.corpus(name)).header))
            # A satellite gives eight bits of the leap second's week. u-blox's download completes 1929's to 2185.
            own["leap_week"] = nearest(own["leap_week"], 256, own["week"])
            own |= {week: own[week] % self.WEEKS for week in ("week", "leap_week")}
            codes = own.keys() - UTC_SCALES.keys()
            self.assertEqual(*(counts(utc, UTC_SCALES, *codes) for utc in (self.received(name, time_s).utc, own)))

    def test_the_health_mask_warns_against_a_satellite_whose_almanac_is_unhealthy(self):
        # The sample has no ephemeris of these two.
        marked = re.sub(r"(ID: +(19|32)\nHealth: +)000", r"\g<1>063", needs.SAMPLE.with_suffix(".alm").read_text())
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "marked.alm")
            source.write_text(marked)
            received = self.read(self.send(needs.SAMPLE, NOON_S, str(source)), NOON_S)
        self.assertEqual(received.unhealthy, {"G19", "G32"})

    def test_the_health_mask_warns_against_a_satellite_whose_ephemeris_is_unhealthy(self):
        sample, unhealthy = rinex.read(needs.SAMPLE), {"G01", "G09", "G14"}
        gps = [entry.ephemeris for entry in sample.entries if entry.ephemeris.system == "G"]
        marked = (one.with_term("health", 63 if one.sat in unhealthy else 0) for one in gps)
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "marked.rnx")
            source.write_text(sample.header + rinex.records(marked))
            received = self.read(self.send(source, NOON_S), NOON_S)
        self.assertEqual(received.unhealthy, unhealthy)
        self.assertEqual({one.sat for one in received.ephemerides}, {one.sat for one in gps} - unhealthy)

    def test_a_wrong_last_bit_of_af0_or_crs_is_caught(self):
        source, time_s = needs.corpus(MERGED[0]), MERGED[1]
        sent = self.send(source, time_s)
        sound = self.read(sent, time_s).ephemerides
        for term in ["af0", "crs"]:
            spoilt = self.read(self.spoil(sent, term), time_s)
            pairs = zip(sound, spoilt.ephemerides, strict=True)
            changed = [name for old, new in pairs for name in old.terms if old.terms[name] != new.terms[name]]
            self.assertEqual(changed, [term])
            with self.assertRaises(AssertionError):
                self.assert_ephemerides(spoilt, source)
