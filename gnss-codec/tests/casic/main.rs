//! CASIC's messages against its server's downloads, Quectel's example and real replies.

mod downloads;
mod navigation;
mod replies;
mod sources;

use std::ops::ControlFlow;

use gnss_codec::casic::Packet;
use gnss_codec::source::{self, Item, Options, Summary};
use gnss_proto::text::Text;
use gnss_proto::{GpsTime, LeapSeconds, Record};

const LEAP: &LeapSeconds = &LeapSeconds::BUILT_IN;
const TODAY: GpsTime = GpsTime::from_week(2450, 0);

fn corpus(name: &str) -> Option<Vec<u8>> {
    gnss_testkit::corpus_bytes(&format!("casic/{name}"))
}

/// The packets of a file that holds nothing else after its text.
fn packets(bytes: &[u8]) -> Vec<Packet<'_>> {
    let mut bytes = &bytes[bytes.iter().position(|byte| !byte.is_ascii()).unwrap()..];
    let mut packets = Vec::new();
    while !bytes.is_empty() {
        let packet = Packet::parse(bytes).unwrap();
        bytes = &bytes[packet.frame_len()..];
        packets.push(packet);
    }
    packets
}

fn written(write: impl FnOnce(&mut Text<'_>)) -> Vec<u8> {
    let mut buffer = [0; 256];
    let mut out = Text::new(&mut buffer);
    write(&mut out);
    out.written().to_vec()
}

/// The records of a file in any format.
fn read(bytes: &[u8]) -> (Vec<Record>, Summary) {
    let mut records = Vec::new();
    let collect = |item: Item<'_>| {
        if let Item::Record(entry) = item {
            records.push(*entry.record());
        }
        ControlFlow::Continue(())
    };
    let summary = source::read(bytes, &Options::new(TODAY), collect).unwrap();
    (records, summary)
}
