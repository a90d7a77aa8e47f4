//! Any bytes through the push decoder.

use gnss_codec::decoder::Decoder;
use gnss_codec::framer::Frame;
use gnss_codec::navigation::{SatelliteList, Solution};
use gnss_codec::rinex_obs::{Header, Writer};
use gnss_proto::{Epoch, Record};

use crate::{LEAP, NOW, assert_printable, chunk_size, record};

#[derive(Debug, Default)]
struct Decoded {
    /// Each message's offset and length, and each problem's offset and text.
    outcomes: Vec<(u64, Result<usize, String>)>,
    records: Vec<Record>,
    epochs: Vec<Epoch>,
}

fn decode<const N: usize>(bytes: &[u8], size: usize) -> Decoded {
    let (mut decoder, mut all) = (Decoder::<N>::new(NOW, LEAP), Decoded::default());
    gnss_testkit::push_all(&mut decoder, bytes.chunks(size), |decoder| {
        while let Some(outcome) = decoder.poll() {
            all.outcomes.push(match outcome {
                Ok(message) => {
                    let (offset, length) = (message.frame.place.offset, message.frame.bytes.len());
                    assert_eq!(message.frame.bytes, &bytes[offset as usize..][..length]);
                    check_navigation(&message.frame);
                    all.records.extend(message.record);
                    all.epochs.extend(message.epoch.cloned());
                    (offset, Ok(length))
                }
                Err(problem) => {
                    assert_printable(&problem);
                    (problem.place.offset, Err(problem.to_string()))
                }
            });
        }
    });
    all
}

/// A position comes only with a fix, and every number is one that can be.
fn check_navigation(frame: &Frame<'_>) {
    let solution = Solution::in_frame(frame).unwrap_or_default();
    if let Some(place) = solution.coordinates {
        assert!(solution.has_fix == Some(true), "{solution:?}");
        assert!(place.latitude_deg().abs() <= 90.0 && place.longitude_deg().abs() <= 180.0, "{solution:?}");
    }
    let numbers = [solution.ellipsoid_height_m, solution.altitude_m, solution.speed_m_s];
    assert!(numbers.into_iter().flatten().all(f64::is_finite), "{solution:?}");
    for listed in SatelliteList::in_frame(frame).iter().flat_map(SatelliteList::iter) {
        assert!(listed.in_view.elevation_deg.is_none_or(|degrees| (-90..=90).contains(&degrees)), "{listed:?}");
        assert!(listed.in_view.azimuth_deg.is_none_or(|degrees| degrees < 360), "{listed:?}");
    }
}

/// Nothing depends on the chunking, with the usual buffer or a small one, and what comes out can be written.
pub fn check(bytes: &[u8]) {
    let (whole, cut) = (decode::<8192>(bytes, usize::MAX), decode::<8192>(bytes, chunk_size(bytes)));
    assert_eq!((&whole.outcomes, &whole.records, &whole.epochs), (&cut.outcomes, &cut.records, &cut.epochs));
    assert_eq!(decode::<96>(bytes, usize::MAX).outcomes, decode::<96>(bytes, chunk_size(bytes)).outcomes);
    whole.records.iter().for_each(record::check);

    let mut writer = Writer::new(Vec::new(), Header::new(NOW.to_utc(&LEAP)));
    for epoch in &whole.epochs {
        _ = writer.write(epoch).inspect_err(assert_printable);
    }
    let text = writer.finish().map_or_else(|_| String::new(), |bytes| String::from_utf8(bytes).unwrap());
    assert!(text.lines().all(|line| line.len() <= 80) && !text.contains("NaN") && !text.contains("inf"), "{text}");
}
