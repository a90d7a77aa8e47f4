//! The format of a snapshot, its life, and the samples of version 1.

use gnss_codec::bundle::Error::*;
use gnss_codec::teseo::Packed;

use crate::saving::{Saveable, small_snapshot};
use crate::*;

for_models!([teseo: Teseo, ublox: Ublox] {
    the_layout_is_the_documented_one,
    a_power_cut_at_any_byte_leaves_a_snapshot_that_is_refused,
    a_snapshot_with_any_byte_flipped_is_refused,
    a_snapshot_lasts_from_10_minutes_before_its_save_for_45_days,
    a_later_version_is_refused_as_such,
});

const HOUR_S: u32 = 3600;
/// A snapshot is valid for 65,535 minutes, from 10 minutes before it was saved.
const VALID_S: std::ops::Range<u32> = START_S - 600..START_S - 600 + 65_535 * 60;

fn sample<M: Target>() -> Vec<u8> {
    saved_file(&format!("tests/bundles/{}.snapshot", M::KIND.name()))
}

/// A snapshot, as read by code that shares nothing with the product.
pub(crate) struct Snapshot {
    header: Vec<u8>,
    /// The 13 bytes of each record's header, and its message.
    pub(crate) records: Vec<(Vec<u8>, Vec<u8>)>,
}

/// Checks the end and the checksum too.
pub(crate) fn read(file: &[u8]) -> Snapshot {
    let (header, mut rest) = file.split_at(28);
    let mut records = Vec::new();
    while let length @ 1.. = usize::from(u16::from_le_bytes([rest[11], rest[12]])) {
        records.push((rest[..13].to_vec(), rest[13..13 + length].to_vec()));
        rest = &rest[13 + length..];
    }
    assert_eq!(rest, [&[0; 13][..], &crc32(&file[..file.len() - 4]).to_le_bytes()].concat());
    Snapshot { header: header.to_vec(), records }
}

fn the_layout_is_the_documented_one<M: Saveable>() {
    assert_eq!(crc32(b"123456789"), 0xCBF4_3926);
    for file in [sample::<M>(), small_snapshot::<M>()] {
        let Snapshot { header, records } = read(&file);
        let words = [1, u32::MAX, VALID_S.start, VALID_S.end].map(u32::to_le_bytes).concat();
        assert_eq!(header, [b"\x89AGS", &words[..], M::KIND.name().as_bytes(), &[0; 3]].concat());
        assert_eq!(records.len(), 8);
        for (header, message) in records {
            let (id, length) = (u16::from_le_bytes([header[4], header[5]]), message.len() as u8);
            let label = match (M::KIND, id) {
                (Receiver::Ublox, _) => {
                    assert_eq!(message[..6], [0xB5, 0x62, 0x13, 0x80, length - 8, 0]);
                    [0; 6]
                }
                (_, 1..=32) => [1 + u8::from(length < 64), 2, b'G', 0, header[4], 0],
                (_, 65..=92) => [1 + u8::from(length < 64), 2, b'R', 0, header[4], 0],
                (_, 141..=177) => [1 + u8::from(length < 64), 2, b'C', 0, header[4], 0],
                (_, 301..=336) => [1 + u8::from(length < 64), 2, b'E', 0, header[4], 1],
                _ => panic!("id {id}"),
            };
            // A test below has the end of an ephemeris's span.
            let end = if label[0] == 1 { &header[8..10] } else { &[0xFF; 2] };
            assert_eq!(header, [&label[..], &[0, 0], end, &[0, length, 0]].concat());
        }
    }
}

#[test]
fn the_saved_samples_of_version_1_are_restored() {
    for way in WAYS {
        let (file, mut link) = (sample::<Teseo>(), indoors::<Teseo>(115_200, &[]));
        assert_eq!(Job::new(&file).by(way).run(&mut link).result.map(|report| report.verified), Ok(8));
        let held = link.receiver().records().map(Packed::bytes);
        assert!(held.eq(read(&file).records.iter().map(|(_, message)| &message[..])));

        let (file, mut link) = (sample::<Ublox>(), indoors::<Ublox>(115_200, &[]));
        assert_eq!(Job::new(&file).by(way).run(&mut link).result.map(|report| report.accepted), Ok(8));
        assert!(read(&file).records.iter().all(|(_, message)| link.receiver().has_accepted(message)));
    }
}

fn a_power_cut_at_any_byte_leaves_a_snapshot_that_is_refused<M: Saveable>() {
    let file = sample::<M>();
    let verdict = |written: usize, size: usize| {
        let mut flash = file[..written].to_vec();
        flash.resize(size, 0xFF);
        refusal::<M>(Job::new(&flash).by(WAYS[written % 2]))
    };
    for written in 0..file.len() {
        assert!(matches!(verdict(written, 1024), Some(Error::Bundle(_))), "after {written} bytes");
    }
    assert_eq!(verdict(file.len(), 1024), None);
    // An area so large that erased bytes make a whole record.
    assert!(matches!(verdict(file.len() - 17, 70_000), Some(Error::Bundle(_))));
}

fn a_snapshot_with_any_byte_flipped_is_refused<M: Saveable>() {
    let file = sample::<M>();
    for at in 0..file.len() {
        let mut damaged = file.clone();
        damaged[at] ^= 1 << (at % 8);
        assert!(matches!(refusal::<M>(Job::new(&damaged).by(WAYS[at % 2])), Some(Error::Bundle(_))), "byte {at}");
    }
}

#[test]
fn a_teseos_record_is_restored_for_as_long_as_a_host_would_send_it() {
    let (file, saved) = (sample::<Teseo>(), Teseo::small());
    let mut counts = Vec::new();
    for age_s in (0..6 * HOUR_S).step_by(660).chain([44 * 24 * HOUR_S]) {
        let mut link = indoors::<Teseo>(115_200, &[]);
        assert!(Job::new(&file).at(START_S + age_s).run(&mut link).is_complete());
        let is_fresh = |packed: &&Packed| {
            let now = START.plus_seconds(age_s.into());
            gnss_transport::inject::Slot::new(**packed).check_fresh(now, &gnss_proto::LeapSeconds::BUILT_IN).is_ok()
        };
        assert!(link.receiver().records().eq(saved.records().filter(is_fresh)), "after {age_s} s");
        counts.push(link.receiver().records().count());
    }
    counts.dedup();
    assert!(counts.starts_with(&[8, 7]) && counts.ends_with(&[5, 4]), "{counts:?}");
}

fn a_snapshot_lasts_from_10_minutes_before_its_save_for_45_days<M: Saveable>() {
    let file = sample::<M>();
    let verdict = |unix_s| refusal::<M>(Job::new(&file).at(unix_s));
    assert_eq!([VALID_S.start, START_S + 45 * 24 * HOUR_S, VALID_S.end - 1].map(verdict), [None; 3]);
    assert_eq!(verdict(VALID_S.start - 1), Some(Error::Bundle(NotYetValid { ahead_s: 1 })));
    assert_eq!(verdict(VALID_S.end), Some(Error::Bundle(Expired { ago_s: 0 })));
}

fn a_later_version_is_refused_as_such<M: Saveable>() {
    let later = resealed(&sample::<M>(), |bytes| bytes[4] = 2);
    // A later version may end in another way, so the header alone must do.
    for (file, way) in [&later[..], &later[..28]].into_iter().flat_map(|file| WAYS.map(|way| (file, way))) {
        assert_eq!(refusal::<M>(Job::new(file).by(way)), Some(Error::Bundle(LaterVersion(2))));
    }
}

#[test]
fn a_snapshot_of_another_receiver_is_refused() {
    let found = [refusal::<Teseo>(Job::new(&sample::<Ublox>())), refusal::<Ublox>(Job::new(&sample::<Teseo>()))];
    assert_eq!(found, [*b"ublox\0\0\0", *b"teseo\0\0\0"].map(|name| Some(Error::Bundle(OtherReceiver(name)))));
}
