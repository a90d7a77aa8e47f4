"""No target can stay out of the proof."""

import unittest

import needs
from proof import product
from proof.readers import TARGETS
from proof.records import seconds

NOON_S = seconds("2026-12-20T12:00:00")


class Targets(unittest.TestCase):
    def test_whatever_is_encoded_from_rinex_has_a_reader(self):
        encoded = {name: product.encode(name, needs.SAMPLE, NOON_S, check=False) for name in product.receivers()}
        # An L89 is sent a Teseo's bytes.
        judged = [encoded[target.name] for target in TARGETS]
        unread = [name for name, sent in encoded.items() if sent and sent not in judged]
        self.assertEqual(unread, [], "add a reader to dev/proof/readers")

    def test_each_row_names_every_system_that_its_target_is_sent(self):
        for target in TARGETS:
            for system in set("GRECJ") - set(target.systems):
                sent = product.encode(target.name, needs.SAMPLE, NOON_S, "--systems", system, check=False)
                self.assertEqual(sent, b"", f"{target.name} is sent {system}")
