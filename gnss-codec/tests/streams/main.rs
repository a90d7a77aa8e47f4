//! The push decoder and the binary dialects, against real captures and other decoders.

mod convbin;
mod mixed;
mod novatel;
mod parser;
mod properties;
mod rinex_obs;
mod rtcm;
mod unistar;
mod weeks;

use gnss_codec::decoder::{Body, Decoder, Problem};
use gnss_codec::sentence::Sentence;
use gnss_codec::teseo::{self, Packed};
use gnss_proto::text::Text;
use gnss_proto::{Epoch, GpsTime, LeapSeconds, Record};

const LEAP: LeapSeconds = LeapSeconds::BUILT_IN;
/// 2026-12-20, years after every capture.
const TODAY: GpsTime = GpsTime::from_week(2450, 43_200);

/// All that a stream gave.
#[derive(Debug, Default, PartialEq)]
struct Decoded {
    /// The offset and bytes of each message that has any.
    frames: Vec<(u64, Vec<u8>)>,
    /// Each body as `Debug` prints it.
    bodies: Vec<String>,
    records: Vec<Record>,
    epochs: Vec<Epoch>,
    /// Offset and text.
    problems: Vec<(u64, String)>,
    noise_bytes: u64,
}

impl Decoded {
    fn problem_texts(&self) -> Vec<&str> {
        self.problems.iter().map(|(_, text)| text.as_str()).collect()
    }
}

fn decode(bytes: &[u8], reference: GpsTime) -> Decoded {
    decode_in::<8192>([bytes], reference)
}

fn decode_in<'a, const N: usize>(chunks: impl IntoIterator<Item = &'a [u8]>, reference: GpsTime) -> Decoded {
    let (mut decoder, mut all) = (Decoder::<N>::new(reference, LEAP), Decoded::default());
    gnss_testkit::push_all(&mut decoder, chunks, |decoder| {
        while let Some(outcome) = decoder.poll() {
            match outcome {
                Ok(message) => {
                    let frame = Some(message.frame).filter(|frame| !frame.bytes.is_empty());
                    all.frames.extend(frame.map(|frame| (frame.place.offset, frame.bytes.to_vec())));
                    all.bodies.push(match message.body {
                        Body::Rtcm(rtcm) => rtcm.number.to_string(),
                        body => format!("{body:?}"),
                    });
                    all.records.extend(message.record);
                    all.epochs.extend(message.epoch.cloned());
                }
                Err(problem @ Problem { place, .. }) => all.problems.push((place.offset, problem.to_string())),
            }
        }
    });
    Decoded { noise_bytes: decoder.noise_bytes(), ..all }
}

/// The names of the fields in which two records differ.
fn differences(ours: &Record, theirs: &Record) -> Vec<&'static str> {
    assert_eq!((ours.sat(), ours.kind()), (theirs.sat(), theirs.kind()));
    ours.values().zip(theirs.values()).filter(|(a, b)| a.1 != b.1).map(|(a, _)| a.0.name()).collect()
}

/// The record as read back from the text of its Teseo sentence.
fn through_teseo(record: &Record) -> Result<Record, teseo::Error> {
    let mut buffer = [0; teseo::MAX_SENTENCE_LEN];
    let mut text = Text::new(&mut buffer);
    Packed::from_record(record)?.write(&mut text);
    Packed::parse(&Sentence::parse(text.written()).unwrap())?.unwrap().to_record()
}

/// A UniStar message, without a line end.
fn greis(id: &str, body: &[u8]) -> Vec<u8> {
    let mut bytes = [format!("{id}{:03X}", body.len() + 1).as_bytes(), body].concat();
    bytes.push(gnss_codec::unistar::checksum(&bytes));
    bytes
}

/// An RTCM frame, with a CRC that is not the decoder's.
fn rtcm_frame(payload: &[u8]) -> Vec<u8> {
    let frame = [&[0xD3][..], &(payload.len() as u16).to_be_bytes(), payload].concat();
    let sum = crc::Crc::<u32>::new(&crc::CRC_24_LTE_A).checksum(&frame);
    [&frame, &sum.to_be_bytes()[1..]].concat()
}

/// A binary NovAtel log of week 1860.
fn novatel_frame(id: u16, body: &[u8]) -> Vec<u8> {
    let mut log = vec![0; 28];
    log[..4].copy_from_slice(&[0xAA, 0x44, 0x12, 28]);
    log[4..6].copy_from_slice(&id.to_le_bytes());
    log[8..10].copy_from_slice(&(body.len() as u16).to_le_bytes());
    log[13..16].copy_from_slice(&[200, 0x44, 0x07]);
    log.extend(body);
    log.extend(gnss_codec::novatel::crc32(&log).to_le_bytes());
    log
}

/// An ASCII NovAtel log around what stands between `#` and `*`.
fn novatel_line(text: &str) -> String {
    format!("#{text}*{:08x}", gnss_codec::novatel::crc32(text.as_bytes()))
}
