//! UBX against u-blox's own downloads, real replies, other people's code and precise orbits.

mod aid;
mod downloads;
mod framing;
mod navigation;
mod offline;
mod precise;
mod pyubx2;
mod replies;
mod sources;

use std::ops::ControlFlow;

use gnss_codec::source::{self, Item, Options};
use gnss_codec::ublox::{Download, Message, Mga, Packet};
use gnss_proto::select::{Candidates, Criteria};
use gnss_proto::text::Text;
use gnss_proto::{GpsTime, LeapSeconds, Record};

const LEAP: &LeapSeconds = &LeapSeconds::BUILT_IN;
const TODAY: GpsTime = GpsTime::from_week(2450, 0);
const DAY: &str = "rinex3/BRDC00IGS_R_20230010000_01D_MN.rnx.gz";

fn corpus(name: &str) -> Option<Vec<u8>> {
    gnss_testkit::corpus_bytes(&format!("ubx/{name}"))
}

/// The packets of a file that holds nothing else.
fn packets(mut bytes: &[u8]) -> Vec<Packet<'_>> {
    let mut packets = Vec::new();
    while !bytes.is_empty() {
        let packet = Packet::parse(bytes).unwrap();
        bytes = &bytes[packet.frame_len()..];
        packets.push(packet);
    }
    packets
}

/// Each orbit of a download, as its message and as a record.
fn orbits(bytes: &[u8]) -> Vec<(Mga, Record)> {
    let mut download = Download::new();
    let orbit = |packet| match download.read(packet, TODAY, LEAP).unwrap() {
        (Message::Orbit(mga), record) => Some((mga, record.unwrap())),
        _ => None,
    };
    packets(bytes).into_iter().filter_map(orbit).collect()
}

fn written(write: impl FnOnce(&mut Text<'_>)) -> Vec<u8> {
    let mut buffer = [0; 512];
    let mut out = Text::new(&mut buffer);
    write(&mut out);
    out.written().to_vec()
}

fn hex(text: &str) -> Vec<u8> {
    text.split_whitespace().map(|pair| u8::from_str_radix(pair, 16).unwrap()).collect()
}

/// The records of a file in any format.
fn records(bytes: &[u8], at: GpsTime) -> Vec<Record> {
    let mut records = Vec::new();
    let collect = |item: Item<'_>| {
        if let Item::Record(entry) = item {
            records.push(*entry.record());
        }
        ControlFlow::Continue(())
    };
    source::read(bytes, &Options::new(at), collect).unwrap();
    records
}

/// The record that selection gives for each satellite at `at`.
fn selected(records: &[Record], at: GpsTime) -> Vec<Record> {
    let criteria = Criteria::new(at);
    let mut all = std::collections::BTreeMap::<_, Candidates<Record>>::new();
    for record in records.iter().filter(|record| criteria.age_s(record).abs() < 8 * 3600) {
        all.entry(record.sat()).or_default().offer(*record, &criteria);
    }
    let chosen = all.values().filter_map(|candidates| candidates.choose(&criteria));
    chosen.filter(|(_, omitted)| omitted.is_none()).map(|(record, _)| *record).collect()
}
