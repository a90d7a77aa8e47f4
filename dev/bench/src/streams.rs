//! The push decoder.

use std::hint::black_box;

use gnss_codec::decoder::{Body, Decoder, Message};
use gnss_proto::LeapSeconds;
use gnss_testkit::utc;

use crate::allocations;
use crate::measure::{Programs, corpus, medians, time_ns};

/// Decodes a stream as it comes from a file, and counts the messages that are `wanted`.
fn decode(stream: &[u8], at: &str, wanted: impl Fn(&Message<'_>) -> bool) -> impl Fn() -> usize {
    let reference = utc(at);
    move || {
        let mut decoder: Decoder = Decoder::new(reference, LeapSeconds::BUILT_IN);
        let (mut rest, mut count) = (stream, 0);
        while !rest.is_empty() {
            rest = &rest[decoder.push(rest)..];
            while let Some(outcome) = black_box(&decoder.poll()) {
                count += usize::from(outcome.as_ref().is_ok_and(&wanted));
            }
        }
        count
    }
}

/// The sentences of real receivers that both we and the `nmea` crate decode.
fn common_sentences() -> String {
    let logs = ["furuno_gl_ga", "mtk-3329", "polarx2", "quectelLC79D", "st-teseo-liv4f", "ublox-zed-f9p-nmea"];
    let text: String =
        logs.map(|name| String::from_utf8_lossy(&corpus(&format!("nmea/{name}.log"))).into_owned()).concat();
    let common = |line: &&str| {
        matches!(line.get(3..7), Some("GGA," | "GLL," | "GNS," | "GSA," | "GSV," | "RMC," | "VTG,"))
            && nmea::parse_str(line).is_ok()
    };
    text.lines().filter(common).flat_map(|line| [line, "\r\n"]).collect()
}

pub(crate) fn nmea(programs: &Programs) {
    let once = common_sentences();
    let stream = once.repeat(2_000_000 / once.len() + 1);
    let (path, count) = (programs.keep("stream.nmea", stream.as_bytes()), stream.lines().count());
    let ours = decode(stream.as_bytes(), "2023-01-01T00:00:00Z", |message| matches!(message.body, Body::Nmea(_)));
    let theirs = || stream.lines().filter(|line| black_box(&nmea::parse_str(line)).is_ok()).count();
    let [ours_ns, crate_ns, gpsd_ns] = medians(|| {
        let gpsd = programs.run("process", &[path.as_ref(), "gpsdecode".as_ref()])[0];
        [time_ns(|| assert_eq!(ours(), count)), time_ns(|| assert_eq!(theirs(), count)), gpsd]
            .map(|ns| ns / count as f64)
    });
    let (ratio, allocated) = (crate_ns.min(gpsd_ns) / ours_ns, allocations::during(|| _ = ours()));
    println!(
        "  {ours_ns:.0} ns a sentence, the nmea crate {crate_ns:.0} ns, gpsdecode {gpsd_ns:.0} ns: {ratio:.1} times"
    );
    println!("  {allocated} allocations for {count} sentences");
}

pub(crate) fn rtcm(programs: &Programs) {
    const COPIES: usize = 20;
    /// The file holds nothing else.
    const EPHEMERIDES: usize = 1712 * COPIES;
    let stream = corpus("rtcm3/eph.rtcm").repeat(COPIES);
    let path = programs.keep("stream.rtcm", &stream);
    let ours = decode(&stream, "2018-08-03T12:00:00Z", |message| message.record.is_some());
    let [ours_ns, theirs_ns] = medians(|| {
        let [theirs, found] = programs.run("rtklib", &["rtcm".as_ref(), path.as_ref()]);
        assert!(found > 0.0);
        [time_ns(|| assert_eq!(ours(), EPHEMERIDES)), theirs].map(|ns| ns / EPHEMERIDES as f64)
    });
    println!("  {ours_ns:.0} ns an ephemeris, input_rtcm3 {theirs_ns:.0} ns: {:.1} times", theirs_ns / ours_ns);
}
