//! What the simulated receivers say.

use std::io::{self, Read};
use std::time::Duration;

use gnss_codec::mediatek::{Command, Poll};
use gnss_codec::teseo::{MAX_SENTENCE_LEN, Packed};
use gnss_fuzz::procedure::{self, BAUD, CALLS, SEPARATOR, TICK_US};
use gnss_fuzz::simulated::RECEIVERS;
use gnss_fuzz::{NOW, here, mend};
use gnss_proto::Kind;
use gnss_proto::text::Text;
use gnss_sim::{L76, Manners, Novatel, Receiver, Sky, Teseo, Unistar, Wire};
use gnss_transport::link::Link;

use crate::Seeds;

fn sky() -> Sky {
    Sky::synthetic(here())
}

/// A sky of few satellites, for short seeds.
fn small_sky() -> Sky {
    let records = [Kind::Ephemeris, Kind::Almanac].into_iter().flat_map(|kind| sky().records(kind, NOW));
    Sky::new(here(), records.filter(|record| record.sat().number() <= 4))
}

fn answer(receiver: impl Receiver, question: &[u8], duration_us: u64) -> Vec<u8> {
    let mut wire = Wire::new(receiver, BAUD);
    wire.write(0, &mend::sentences(question));
    wire.read(duration_us)
}

fn written(write: impl FnOnce(&mut Text<'_>)) -> Vec<u8> {
    let mut buffer = [0; MAX_SENTENCE_LEN];
    let mut text = Text::new(&mut buffer);
    write(&mut text);
    text.written().to_vec()
}

/// One record of each of the eight formats.
pub(crate) fn packed() -> Vec<Packed> {
    let records = [Kind::Ephemeris, Kind::Almanac].into_iter().flat_map(|kind| sky().records(kind, NOW));
    records.filter(|record| record.sat().number() == 1).map(|record| Packed::from_record(&record).unwrap()).collect()
}

pub(crate) fn nmea() -> Seeds {
    vec![answer(Teseo::new(Manners::St, NOW).with_sky(small_sky()).with_fix(), b"", 1_200_000)]
}

pub(crate) fn teseo() -> Seeds {
    let commands = b"$PSTMINITGPS,4806.000,N,01136.000,E,0520,20,12,2026,00,10,00*00\r\n$PSTMCFGAGPS,1\r\n\
        $PSTMINITTIME,20,12,2026,00,10,00\r\n$PSTMSTAGPSINVALIDATE,1\r\n$PSTMGETAGPSSTATUS\r\n$PSTMCOLD,14\r\n";
    let mut seeds: Seeds = packed().iter().map(|packed| written(|text| packed.write(text))).collect();
    seeds.push(answer(Teseo::new(Manners::St, NOW), commands, 300_000));
    seeds
}

pub(crate) fn mediatek() -> Seeds {
    let polls = Poll::all()
        .chain(sky().records(Kind::Ephemeris, NOW).into_iter().filter_map(|record| Poll::parameters(record.sat())));
    let polls = polls.filter(|poll| [1, 6].contains(&poll.sat().number()));
    let asked = |command: Vec<u8>, duration_us| [answer(L76::new(sky(), NOW), &command, duration_us), command].concat();
    let mut seeds: Seeds =
        polls.map(|poll| asked(written(|text| _ = Command::Poll(poll).write(text)), 200_000)).collect();
    seeds.iter_mut().for_each(|seed| {
        *seed = seed
            .split_inclusive(|&byte| byte == b'\n')
            .filter(|line| line.starts_with(b"$P"))
            .flatten()
            .copied()
            .collect();
    });
    let commands = b"$PQRAW,W,0,1*00\r\n$PQRAW,R*00\r\n$PMTK741,48.1,11.6,520,2026,12,20,00,10,00*00\r\n";
    seeds.push([&answer(L76::new(small_sky(), NOW), commands, 2_500_000), &commands[..]].concat());
    seeds
}

pub(crate) fn novatel() -> Seeds {
    let log = |name| answer(Novatel::new(small_sky(), NOW), format!("log {name} once\r\n").as_bytes(), 900_000);
    ["almanaca", "almanacb", "almanac", "other"].map(log).into()
}

pub(crate) fn unistar() -> Seeds {
    answer(Unistar::new(small_sky(), NOW), b"", 20_000_000).chunks(1500).map(<[u8]>::to_vec).collect()
}

/// A link to a simulator that keeps what it heard as a script.
struct Recorder {
    wire: Wire<Box<dyn Receiver>>,
    script: Vec<u8>,
    now_us: u64,
    last_us: u64,
    unread: Vec<u8>,
}

impl Link for Recorder {
    fn read(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        self.now_us += (timeout.as_micros() as u64).clamp(1, 4 * TICK_US);
        self.unread.extend(self.wire.read(self.now_us));
        // Whole lines, so that their checksums can be mended.
        let lines = self.unread.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
        let count = (&self.unread[..lines]).read(buffer)?;
        if count > 0 {
            let ticks = ((self.now_us - self.last_us).div_ceil(TICK_US)).clamp(1, 250);
            self.last_us = self.now_us.min(self.last_us + ticks * TICK_US);
            self.script.push(ticks as u8 - 1);
            self.script.extend(self.unread.drain(..count).chain([SEPARATOR]));
        }
        Ok(count)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.wire.write(self.now_us, bytes);
        Ok(bytes.len())
    }

    fn baud(&self) -> Option<u32> {
        Some(BAUD)
    }

    fn now_us(&self) -> u64 {
        self.now_us
    }
}

pub(crate) fn procedures() -> Seeds {
    let record = |which: u8, flags: u8| {
        let receiver: Box<dyn Receiver> = match procedure::receiver(which).map(|receiver| receiver.name()) {
            Some("mediatek") => Box::new(L76::new(small_sky(), NOW)),
            Some("novatel") => Box::new(Novatel::new(small_sky(), NOW)),
            Some("unistar") => Box::new(Unistar::new(small_sky(), NOW)),
            _ => {
                let mut teseo = Teseo::new(if flags == 0 { Manners::St } else { Manners::Quectel }, NOW);
                packed().into_iter().skip(3).take(2).for_each(|packed| teseo.hold(packed));
                Box::new(teseo.with_speedup(20))
            }
        };
        let (wire, script) = (Wire::new(receiver, BAUD), vec![which, flags]);
        let link = Recorder { wire, script, now_us: 0, last_us: 0, unread: Vec::new() };
        procedure::call(link, which, flags).0.link().script.iter().take(4096).copied().collect()
    };
    (0..5 * CALLS).flat_map(|which| [record(which, 0), record(which, 0x1C)]).collect()
}

/// Each call with each receiver: unedited with two sets of options, and with a few edits.
pub(crate) fn sessions() -> Seeds {
    let edits = b"\x05\x02\x02\x011\x09\x80\x0C\x017\x03\x03\0\0\x14\x07\x20\0";
    let seeds = |receiver, call| {
        [vec![receiver, call, 0], vec![receiver, call, 0xF4], [&[receiver, call, 0x21], &edits[..]].concat()]
    };
    (0..RECEIVERS.len() as u8).flat_map(|receiver| (1..8).flat_map(move |call| seeds(receiver, call))).collect()
}

/// Each operation on each receiver: run for a while, and with the host's calls out of order.
pub(crate) fn polled_sessions() -> Seeds {
    let disorder = b"\x06\x04\x01\0\x02\x03\x03\x06$PSTM\n\x05\x40\x04\0\x01\0\x07\0\0\x01";
    let seeds = |receiver, operation| {
        [vec![receiver, 0, 0, operation, 6, 255], [&[receiver, 0x0D, 0, operation], &disorder[..]].concat()]
    };
    (0..RECEIVERS.len() as u8)
        .flat_map(|receiver| (0..8).flat_map(move |operation| seeds(receiver, operation)))
        .collect()
}

/// The GSV sentences of a receiver that has a fix.
pub(crate) fn skies() -> Seeds {
    let said = answer(Teseo::new(Manners::St, NOW).with_sky(sky()).with_fix(), b"", 1_200_000);
    let lines = said.split_inclusive(|&byte| byte == b'\n').filter(|line| line.get(3..6) == Some(b"GSV"));
    vec![[0].into_iter().chain(lines.flatten().copied()).collect()]
}
