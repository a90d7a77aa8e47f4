//! The bytes of a bundle, and each way of refusing one.

use gnss_codec::bundle::Error;

use super::*;

/// Puts the checksum right. It is flate2's, so it also shows that ours is zlib's.
pub(crate) fn sealed(mut bytes: Vec<u8>) -> Vec<u8> {
    let (covered, checksum) = bytes.split_last_chunk_mut().unwrap();
    let mut crc = flate2::Crc::new();
    crc.update(covered);
    *checksum = crc.sum().to_le_bytes();
    bytes
}

fn refusal(bytes: &[u8], receiver: &str, unix_s: u32) -> String {
    Bundle::open(bytes, receiver, unix_s).unwrap_err().to_string()
}

#[test]
fn the_saved_sample_of_version_1_gives_the_sentences_that_release_1_0_0_wrote() {
    let bytes = version_1();
    let sent = device_messages(&Bundle::open(&bytes, "teseo", NOON_S).unwrap(), &Wanted::new(NOON_S));
    assert!(sent.len() == 75);
    let released = fs::read_to_string(repository("tests/released/1.0.0/encode.nmea")).unwrap();
    // That release wrote GLONASS records in another form.
    let is_glonass = |line: &str| (65..=92).contains(&line.split(',').nth(1).unwrap().parse().unwrap());
    let others: Vec<_> = released.split_inclusive('\n').filter(|line| !is_glonass(line)).collect();
    assert!(others.len() > 25);
    for line in others {
        assert!(sent.contains(&line.as_bytes().to_vec()), "{line}");
    }
}

#[test]
fn the_layout_is_the_documented_one() {
    for bytes in [version_1(), for_teseo(&sample_set(), NOON_S + 1799)] {
        let word = |at: usize| u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap());
        assert_eq!((&bytes[..4], &bytes[20..28]), (&b"\x89AGB"[..], &b"teseo\0\0\0"[..]));
        assert_eq!([4, 8, 12].map(word), [1, bytes.len() as u32, NOON_S - 600]);
        // Galileo's records have their epoch at noon GPS time, and last four hours.
        assert_eq!(word(16), NOON_S - 18 + 4 * 3600 + 1);
        // G01 is valid until two hours after that epoch, which takes four points.
        let until = (600 - 18 + 7200 + 1_u16).to_le_bytes();
        assert_eq!(bytes[28..41], [1, 2, b'G', 1, 1, 0, 0, 0, until[0], until[1], 4, 64, 0]);
        assert_eq!(bytes[41 + 4 * 3 + 64..][..4], [1, 2, b'G', 2]);
        assert_eq!(sealed(bytes.clone()), bytes);
    }
}

#[test]
fn a_bundle_cut_anywhere_is_refused_as_cut() {
    let bytes = version_1();
    for found in 0..bytes.len() {
        assert_eq!(Bundle::parse(&bytes[..found]).unwrap_err(), Error::Cut { found });
    }
    assert_eq!(refusal(&bytes[..5000], "teseo", NOON_S), "the bundle is cut short after 5000 bytes");
}

#[test]
fn a_changed_bit_is_refused_as_damage() {
    let bytes = version_1();
    // A changed signature reads as another file, and a changed length may read as a cut.
    for at in (4..8).chain(12..64).chain((64..bytes.len()).rev().step_by(97)) {
        let mut changed = bytes.clone();
        changed[at] ^= 1 << (at % 8);
        assert_eq!(refusal(&changed, "teseo", NOON_S), "the bundle is damaged", "byte {at}");
    }
    for length in [0, 3, 4, 27, 32, bytes.len() as u32 - 1, u32::MAX] {
        let changed = [&bytes[..8], &length.to_le_bytes(), &bytes[12..]].concat();
        assert!(matches!(Bundle::parse(&changed), Err(Error::Damaged | Error::Cut { .. })), "{length}");
    }
}

#[test]
fn records_that_overrun_the_file_are_damage_although_the_checksum_is_right() {
    let mut bytes = version_1();
    bytes[28 + 12] = 0xFF;
    assert_eq!(Bundle::parse(&sealed(bytes)).unwrap_err(), Error::Damaged);
}

#[test]
fn the_wrong_time_receiver_version_and_file_are_each_refused_by_name() {
    let bytes = version_1();
    let bundle = Bundle::parse(&bytes).unwrap();
    let (from_s, until_s) = (bundle.valid_from_s(), bundle.valid_until_s());
    assert!([from_s, until_s - 1].iter().all(|&unix_s| Bundle::open(&bytes, "teseo", unix_s).is_ok()));
    assert_eq!(refusal(&bytes, "teseo", from_s - 1), "the bundle is not valid yet: 1 s ahead");
    assert_eq!(refusal(&bytes, "teseo", until_s + 60), "the bundle is expired: 60 s ago");
    assert_eq!(refusal(&bytes, "ublox", NOON_S), "the bundle is for another receiver: teseo");
    assert_eq!(refusal(b"<html>404</html>", "teseo", NOON_S), "it is not a bundle");
    let later = sealed([&bytes[..4], &[2], &bytes[5..]].concat());
    assert_eq!(refusal(&later, "teseo", NOON_S), "the bundle is of a later version: 2, not 1");
}

#[test]
fn the_rest_of_a_flash_page_is_ignored() {
    let (bytes, padded) = (version_1(), [version_1(), vec![0xFF; 999]].concat());
    assert!(Bundle::parse(&padded).unwrap().records().eq(Bundle::parse(&bytes).unwrap().records()));
}

#[test]
fn only_the_exact_form_of_a_name_is_taken_for_one() {
    assert_eq!(Name::parse("teseo-1797768000.agb"), Some(Name::new("teseo", NOON_S + 1799)));
    for text in ["teseo-1797768001.agb", "teseo-01797768000.agb", "teseo-+1797768000.agb", "teseo-1797768000.agb~"] {
        assert_eq!(Name::parse(text), None, "{text}");
    }
}

#[test]
fn no_bundle_is_written_without_a_record_or_beyond_the_format() {
    let (set, teseo) = (sample_set(), targets::Teseo::default());
    for name in [Name::new("teseo", 0), Name::new("teseo", u32::MAX), Name::new("ninebytes", NOON_S)] {
        assert_eq!(bundle::write(name, &teseo, &set), None, "{name}");
    }
}
