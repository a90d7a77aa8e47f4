//! The sender judges a Teseo's read-back by its bytes, and a host by the record model. They must agree.

use gnss_codec::teseo::{Format, Packed};
use gnss_proto::LeapSeconds;
use gnss_proto::select::window_s;

use crate::*;

/// A record in each of the eight formats, and the same satellite's at a later time.
fn pairs(later_s: i64) -> Vec<[gnss_proto::Record; 2]> {
    let mut records = [Kind::Ephemeris, Kind::Almanac].map(|kind| sky().records(kind, START)).concat();
    records.retain(|record| Packed::from_record(record).is_ok());
    records.dedup_by_key(|record| (record.kind(), record.sat().system()));
    assert_eq!(records.len(), Format::ALL.len());
    let later = |record: &gnss_proto::Record| sky().record(record.kind(), record.sat(), START.plus_seconds(later_s));
    records.iter().map(|record| [*record, later(record).unwrap()]).collect()
}

#[test]
fn a_flipped_bit_is_a_difference_for_both_or_for_neither() {
    let mut ignored = 0;
    for [record, _] in pairs(0) {
        let sent = Packed::from_record(&record).unwrap();
        for bit in 0..8 * sent.bytes().len() {
            let mut bytes = sent.bytes().to_vec();
            bytes[bit / 8] ^= 1 << (bit % 8);
            let is_same =
                sent.difference(&Packed::from_bytes(sent.kind(), sent.id().into(), &bytes).unwrap()).is_none();
            assert_eq!(sent.raw().is_same(&bytes), is_same, "{:?}, bit {bit}", sent.format());
            ignored += usize::from(is_same);
        }
    }
    assert!(ignored > 0);
}

#[test]
fn an_ephemeris_is_followed_by_a_later_one_while_both_can_be_valid() {
    let mut seen = std::collections::BTreeSet::new();
    for [ours, theirs] in (-2..14).flat_map(|half_hours| pairs(half_hours * 1800)) {
        let lead_s = theirs.epoch(&LeapSeconds::BUILT_IN).seconds() - ours.epoch(&LeapSeconds::BUILT_IN).seconds();
        let overlap = lead_s > 0 && lead_s + window_s(&theirs).0 <= window_s(&ours).1;
        let [sent, held] = [ours, theirs].map(|record| Packed::from_record(&record).unwrap());
        if ours.kind() == Kind::Ephemeris {
            assert_eq!(sent.raw().is_followed_by(held.bytes()), overlap, "{}, {lead_s} s later", ours.sat());
            seen.insert((ours.sat().to_string(), overlap));
        }
    }
    assert_eq!(seen.len(), 8, "{seen:?}");
}

#[test]
fn an_almanac_is_followed_by_one_of_ten_days_later_but_not_by_an_earlier_or_a_far_later_one() {
    for (days, is_followed) in [(-10, false), (0, false), (10, true), (60, false)] {
        for pair in pairs(days * 86_400).into_iter().filter(|[ours, _]| ours.kind() == Kind::Almanac) {
            let [sent, held] = pair.map(|record| Packed::from_record(&record).unwrap());
            assert_eq!(sent.raw().is_followed_by(held.bytes()), is_followed, "{:?}, {days} days", sent.format());
        }
    }
}
