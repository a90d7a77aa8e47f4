//! A host of the simplest kind.

use std::collections::BTreeSet;

use gnss_codec::teseo::Packed;
use gnss_proto::text::Text;
use gnss_proto::{GpsTime, Kind, Position};
use gnss_sim::{Device, MODELS, Manners, Receiver, Sky, Start, Teseo, Wire};
use gnss_testkit::utc;

pub(crate) const SECOND: u64 = 1_000_000;
pub(crate) const INIT_GPS: &str = "$PSTMINITGPS,4806.000,N,01136.000,E,0520,20,12,2026,12,00,00";
pub(crate) const INIT_TIME: &str = "$PSTMINITTIME,20,12,2026,12,00,00";

pub(crate) fn noon() -> GpsTime {
    utc("2026-12-20T12:00:00Z")
}

pub(crate) fn sky() -> Sky {
    Sky::synthetic(Position::new(48.1, 11.6, 520.0).unwrap())
}

/// A Teseo at 115200 baud with the faults that are spelt out.
pub(crate) fn teseo(manners: Manners, faults: &[&str]) -> Wire<Teseo> {
    wired(Teseo::new(manners, noon()), 115_200, faults)
}

pub(crate) fn wired<R: Receiver>(receiver: R, baud: u32, faults: &[&str]) -> Wire<R> {
    let mut wire = Wire::new(receiver, baud);
    for fault in faults {
        assert!(wire.add_fault(fault.parse().unwrap()), "{fault}");
    }
    wire
}

/// A receiver by the tool's name for it.
pub(crate) fn model(name: &str, tracking: bool) -> Box<dyn Device> {
    let (_, _, new) = MODELS.iter().find(|(known, ..)| *known == name).unwrap();
    new(Start { sky: sky(), now: noon(), speedup: 1, tracking })
}

/// A sentence with its checksum, without a line end.
pub(crate) fn checked(body: &str) -> String {
    format!("${body}*{:02X}", body.bytes().fold(0, |sum, byte| sum ^ byte))
}

/// Sends bytes, and gives all that comes in the next 100 ms.
pub(crate) fn exchange<R: Receiver>(wire: &mut Wire<R>, bytes: &[u8]) -> Vec<u8> {
    wire.write(wire.now_us(), bytes);
    wire.read(wire.now_us() + 100_000)
}

/// The output of the next `count` ticks, on a line that carries each tick in half a second.
pub(crate) fn ticks<R: Receiver>(wire: &mut Wire<R>, count: u64) -> Vec<u8> {
    let start_us = wire.now_us() / SECOND * SECOND + SECOND - 1;
    wire.read(start_us);
    wire.read(start_us + count * SECOND - SECOND / 2)
}

/// The types of the standard sentences in `bytes`, such as "GGA RMC".
pub(crate) fn types(bytes: &[u8]) -> String {
    let text = String::from_utf8_lossy(bytes);
    let sentences = text.lines().filter(|line| line.starts_with("$G") || line.starts_with("$BD"));
    Vec::from_iter(sentences.map(|line| &line[3..6]).collect::<BTreeSet<_>>()).join(" ")
}

pub(crate) fn count(bytes: &[u8], wanted: impl AsRef<[u8]>) -> usize {
    bytes.windows(wanted.as_ref().len()).filter(|window| *window == wanted.as_ref()).count()
}

/// Number, elevation, azimuth and signal of each satellite in this talker's GSV.
pub(crate) fn gsv(bytes: &[u8], talker: &str) -> Vec<[i32; 4]> {
    let (text, mut satellites) = (String::from_utf8_lossy(bytes), Vec::new());
    for line in text.lines().filter(|line| line.starts_with(&format!("${talker}GSV"))) {
        let fields: Vec<_> = line.split(',').skip(4).collect();
        satellites.extend(fields.chunks_exact(4).map(|four| [0, 1, 2, 3].map(|at| four[at].parse().unwrap())));
    }
    satellites
}

/// All the sky's records of a kind at noon, from G01 on.
pub(crate) fn records(kind: Kind) -> Vec<Packed> {
    sky().records(kind, noon()).iter().map(|record| Packed::from_record(record).unwrap()).collect()
}

/// A record's sentence, without a line end.
pub(crate) fn line(packed: &Packed) -> String {
    let mut buffer = [0; 256];
    let mut text = Text::new(&mut buffer);
    packed.write(&mut text);
    String::from_utf8_lossy(text.written()).trim_end().into()
}

/// The lines that come within `wait_us`.
pub(crate) fn listen<R: Receiver>(wire: &mut Wire<R>, wait_us: u64) -> Vec<String> {
    String::from_utf8_lossy(&wire.read(wire.now_us() + wait_us)).lines().map(String::from).collect()
}

/// Sends a line, and gives the proprietary sentences of the next 100 ms without their checksums.
pub(crate) fn ask<R: Receiver>(wire: &mut Wire<R>, line: &str) -> Vec<String> {
    wire.write(wire.now_us(), format!("{line}\r\n").as_bytes());
    let lines = listen(wire, 100_000);
    lines.iter().filter(|line| line.starts_with("$P")).map(|line| line.split('*').next().unwrap().into()).collect()
}
