//! What must hold for any record that a reader gives.

use gnss_codec::sentence::Sentence;
use gnss_codec::teseo::{MAX_SENTENCE_LEN, Packed};
use gnss_codec::ublox::Mga;
use gnss_codec::{rinex, yuma};
use gnss_proto::Record;
use gnss_proto::text::Text;

use crate::{LEAP, NOW, assert_printable, file};

pub(crate) fn check(record: &Record) {
    let epoch = record.epoch(&LEAP);
    if let Err(invalid) = record.validate() {
        assert!(Packed::from_record(record).is_err());
        return assert_printable(&invalid);
    }
    let state = record.state(epoch, &LEAP).unwrap();
    assert!(state.position_m.iter().all(|metres| metres.abs() < 1e8), "{record:?} is at {state:?}");
    if let Ok(packed) = Packed::from_record(record) {
        check_sentence(record, &packed);
    }
    if let Ok(mga) = Mga::from_record(record) {
        let again = mga.to_record(epoch, &LEAP).unwrap();
        assert_eq!((again.sat(), again.epoch(&LEAP)), (record.sat(), epoch), "{record:?}");
        assert_eq!(Mga::from_record(&again), Ok(mga), "{record:?}");
    }
    check_files(record);
}

fn check_sentence(record: &Record, packed: &Packed) {
    let mut buffer = [0; MAX_SENTENCE_LEN];
    let mut text = Text::new(&mut buffer);
    packed.write(&mut text);
    assert_eq!(Packed::parse(&Sentence::parse(text.written()).unwrap()), Ok(Some(*packed)));
    let again = packed.to_record().unwrap();
    assert_eq!((again.sat(), again.is_healthy()), (record.sat(), record.is_healthy()), "{record:?}");
    assert_eq!(again.epoch(&LEAP), record.epoch(&LEAP), "{record:?}");
    // Some made-up GLONASS records are possible in both forms of signs, and the bytes do not say which is meant.
    let signs = packed.glonass_signs().unwrap_or_default();
    // A Teseo does not keep which signal was at fault.
    assert!(Packed::from_record_with(&again, signs) == Ok(*packed) || !record.is_healthy(), "{record:?}");
}

/// A file that we write gives the same orbit when it is read.
fn check_files(record: &Record) {
    let mut writer = rinex::Writer::new(Vec::new(), NOW.to_utc(&LEAP)).unwrap();
    let mut written = if writer.write(record).unwrap() { writer.into_inner() } else { Vec::new() };
    if let Record::GpsAlmanac(almanac) = record {
        yuma::write(&mut written, almanac).unwrap();
    }
    // RINEX has four digits for the year.
    if written.is_empty() || record.epoch(&LEAP).to_utc(&LEAP).date().year() > 9999 {
        return;
    }
    let (entries, summary) = file::read(&written[..], record.epoch(&LEAP));
    let [again] = entries[..] else { panic!("{record:?} is read back as {summary:?}") };
    for ((field, ours), (_, theirs)) in record.values().zip(again.record().values()) {
        let is_kept = match (field.name(), ours) {
            // What docs/reference/formats.md says is lost.
            ("kp" | "na" | "tau_c" | "tau_gps", _) | ("sisa", 126..) | ("ft", 15) => true,
            // 5 and 7 stand for Cn = 0, which is kept.
            ("bn", 0..=4 | 6) => theirs == ours & 4,
            _ => theirs == ours,
        };
        assert!(is_kept, "{}: {theirs} of {record:?}", field.name());
    }
}
