//! Files and streams, read through `source`.

mod almanacs;
mod counts;
mod damage;
mod field_cases;
mod incidental;
mod joined;
mod limits;
mod nrf91;
mod precise;
mod rinex_fields;
mod sample;
mod saved;
mod streams;
mod troubled;
mod writers;

use std::io::{self, Read, Write};
use std::ops::ControlFlow;

use gnss_codec::assistance::{Assistance, Plan};
use gnss_codec::source::{self, Error, Item, Options, Summary};
use gnss_codec::teseo::{MAX_SENTENCE_LEN, Packed};
use gnss_proto::select::Criteria;
use gnss_proto::text::Text;
use gnss_proto::{GpsTime, LeapSeconds, Record};

const LEAP: &LeapSeconds = &LeapSeconds::BUILT_IN;
/// 2026-12-20, the date of the generated samples.
const TODAY: GpsTime = GpsTime::from_week(2450, 0);
const DAY: &str = "rinex3/BRDC00IGS_R_20230010000_01D_MN.rnx.gz";

fn try_read(reader: impl Read, at: GpsTime) -> Result<(Vec<Record>, Summary), Error> {
    let mut records = Vec::new();
    let summary = source::read(reader, &Options::new(at), |item| {
        if let Item::Record(entry) = item {
            records.push(*entry.record());
        }
        ControlFlow::Continue(())
    })?;
    assert_eq!(summary.records, records.len() as u64);
    Ok((records, summary))
}

/// The records of a source that must have no problem.
fn read(bytes: impl AsRef<[u8]>, at: GpsTime) -> Vec<Record> {
    let (records, summary) = try_read(bytes.as_ref(), at).unwrap();
    assert_eq!(summary.problems, []);
    records
}

/// The records of a source, and its problems as they are shown.
fn read_damaged(bytes: impl AsRef<[u8]>, at: GpsTime) -> (Vec<Record>, Vec<String>) {
    let (records, summary) = try_read(bytes.as_ref(), at).unwrap();
    (records, summary.problems.iter().map(ToString::to_string).collect())
}

fn refusal(bytes: impl AsRef<[u8]>) -> String {
    try_read(bytes.as_ref(), TODAY).unwrap_err().to_string()
}

/// A file of the corpus as it is stored, compressed or not.
fn stored(name: &str) -> Option<Vec<u8>> {
    Some(std::fs::read(gnss_testkit::corpus(name)?).unwrap())
}

fn plan(records: &[Record], criteria: Criteria) -> Plan {
    let mut assistance = Assistance::new(criteria);
    records.iter().for_each(|record| assistance.add(*record));
    assistance.plan()
}

fn sentences<'a>(records: impl IntoIterator<Item = &'a Packed>) -> String {
    let sentence = |packed: &Packed| {
        let mut buffer = [0; MAX_SENTENCE_LEN];
        let mut text = Text::new(&mut buffer);
        packed.write(&mut text);
        String::from_utf8(text.written().to_vec()).unwrap()
    };
    records.into_iter().map(sentence).collect()
}

/// What a Teseo would be sent at `at`, read back from the sentences.
fn through_teseo(records: &[Record], at: GpsTime) -> Vec<Record> {
    read(sentences(plan(records, Criteria::new(at)).packed()), at)
}

fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

/// Gives at most so many bytes at a time.
struct Trickle<'a>(&'a [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        (&mut self.0).take(self.1 as u64).read(out)
    }
}
