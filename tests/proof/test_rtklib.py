"""RTKLIB positions station NIST from its real measurements. Our bytes must give what the source file gives."""

import functools
import math
import unittest

import needs
from proof import product, rinex, rtklib
from proof.readers import TARGETS
from proof.records import SCALES

LIMIT_M = 0.001
# From the header of the observations.
NIST_M = (-1288398.6784, -4721696.7639, 4078625.2178)
# The station measures no QZSS.
MEASURED = "GREC"
UNSIGNED = ["sqrt_a", "e", "toe", "toc"]
SOURCE = "rinex3/BRDC00IGS_R_20230010000_01D_MN.rnx.gz"


def setUpModule():
    global source, hours
    needs.tool("rnx2rtkp")
    needs.tool("convbin")
    source = rinex.read(needs.corpus(SOURCE))
    hours = rtklib.by_hour(needs.corpus("observations/NIST_2023001_120_epochs.obs.gz"))


@functools.cache
def received(name, hour):
    target = next(target for target in TARGETS if target.name == name)
    sent = product.encode(name, needs.corpus(SOURCE), hour.start_s, "--systems", "".join(target.systems))
    return target.read(sent, hour.start_s)


@functools.cache
def from_source(system, last_number, hour):
    """The positions from the file's own lines, of the satellites that the target has an id for."""
    entries = [entry for entry in source.entries if entry.ephemeris.system == system]
    entries = [entry for entry in entries if entry.ephemeris.number <= last_number]
    if system == "E":
        entries = on_the_air(entries, hour.start_s)
    return rtklib.solve(hour, source.header + "".join(entry.text for entry in entries), system)


def on_the_air(entries, time_s):
    """Each Galileo satellite's last I/NAV record that had been transmitted.

    From a whole file, RTKLIB would use each record from its toe, and always the group delay of the day's first.
    """
    inav = [entry for entry in entries if int(entry.ephemeris.terms["sources"]) & rinex.INAV]
    # The file gives a few records a time of transmission that is too early to be true.
    sent = [entry for entry in inav if max(entry.sent_s, entry.ephemeris.epoch_s + 650) <= time_s]
    return {entry.ephemeris.sat: entry for entry in sorted(sent, key=lambda entry: entry.ephemeris.epoch_s)}.values()


def distance_m(target, system, hour, change=lambda ephemeris: ephemeris):
    """How far the positions from the target's bytes are from those from the source."""
    found = received(target.name, hour)
    header = rinex.with_ionosphere(source.header, found.ionosphere) if target.takes_ionosphere else source.header
    navigation = header + rinex.records(change(one) for one in found.ephemerides if one.system == system)
    return rtklib.worst_m(rtklib.solve(hour, navigation, system), from_source(system, target.systems[system], hour))


def measured():
    return [(target, system) for target in TARGETS for system in target.systems if system in MEASURED]


def is_seen(target, system, term):
    """Whether the check fails when this term has the wrong sign."""
    flipped = lambda ephemeris: ephemeris.with_term(term, -ephemeris.terms[term])
    return any(distance_m(target, system, hour, flipped) > LIMIT_M for hour in hours)


class RealMeasurements(unittest.TestCase):
    def test_each_targets_bytes_give_the_position_that_the_source_gives(self):
        for target, system in measured():
            with self.subTest(f"{target.name} {system}"):
                worst_m = max(distance_m(target, system, hour) for hour in hours)
                solved = [at for hour in hours for at in from_source(system, target.systems[system], hour).values()]
                errors_m = sorted(math.dist(position, NIST_M) for position in solved)
                # RTKLIB drops an epoch that fails its tests, and two empty results would agree.
                self.assertEqual(len(solved), sum(hour.epochs for hour in hours))
                median_m = errors_m[len(solved) // 2]
                report = f"within {1000 * worst_m:.1f} mm at {len(solved)} epochs, {median_m:.1f} m from the station"
                print(f"\n  {target.name} {system}: {report}", end=" ", flush=True)
                self.assertLessEqual(worst_m, LIMIT_M)
                self.assertLess(median_m, 10)

    def test_a_wrong_sign_of_the_clock_or_the_orbit_is_caught_for_each_target(self):
        for target, system in measured():
            for term in ["tau", "vx"] if system == "R" else ["af0", "crs"]:
                self.assertTrue(is_seen(target, system, term), f"{target.name} {system} {term}")

    def test_a_wrong_sign_of_any_term_but_af2_is_caught(self):
        target = next(target for target in TARGETS if target.name == "ublox")
        signed = [(system, term) for system in MEASURED for term in SCALES[system] if term not in UNSIGNED]
        unseen = [(system, term) for system, term in signed if not is_seen(target, system, term)]
        self.assertLessEqual({term for _, term in unseen}, {"af2"}, unseen)
        print(f"\n  not seen: {unseen}", end=" ", flush=True)

    def test_the_records_of_a_system_that_is_not_measured_are_those_of_the_source(self):
        for target in TARGETS:
            for system in set(target.systems) - set(MEASURED):
                read = [
                    one for hour in hours for one in received(target.name, hour).ephemerides if one.system == system
                ]
                self.assertGreater(len(read), len(hours))
                for one in read:
                    own = [entry.ephemeris for entry in source.entries if entry.ephemeris.sat == one.sat]
                    self.assertIn(integers(one), map(integers, own), f"{target.name} {one.sat}")


def integers(ephemeris):
    units = SCALES[ephemeris.system]
    return ephemeris.epoch_s, {name: round(ephemeris.terms[name] / unit) for name, unit in units.items()}
