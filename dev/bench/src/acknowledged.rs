//! The use of the serial line by the receivers that acknowledge, against their simulators on virtual time.

use gnss_codec::assistance::{Assistance, Message};
use gnss_codec::source;
use gnss_proto::select::Criteria;
use gnss_proto::{GpsTime, Position};
use gnss_sim::{Airoha, Casic, Fault, L76, Sky, Ublox, Wire};
use gnss_testkit::{median, utc};
use gnss_transport::inject::{Clock, MessageInject, MessageSlot, Options};
use gnss_transport::{AnyDialect, Line, LineOptions, Procedure, Receiver, Step};

use crate::measure::{DAY, Programs, corpus};

/// The injection starts at so many points of the receiver's second, since its NMEA delays its answers.
const PHASES: u64 = 20;
/// The bytes of NMEA that an L76K prints each second at its factory settings.
const FULL_LOAD: u32 = 880;

struct Case<R> {
    name: &'static str,
    family: Receiver,
    /// The file in the corpus, and the time.
    source: (&'static str, &'static str),
    make: fn(Sky, GpsTime) -> R,
    holds: fn(&R, &Message) -> bool,
    fault: Option<Fault>,
}

/// Seconds from the first byte that the host writes.
struct Times {
    /// What the bytes up to the last orbit need, each message counted once.
    limit_s: f64,
    /// Until the receiver holds every message.
    arrival_s: f64,
    /// Until the injection has ended, with each message acknowledged.
    proof_s: f64,
}

fn munich() -> Position {
    Position::new(48.1, 11.6, 520.0).expect("a place")
}

impl<R: gnss_sim::Receiver> Case<R> {
    fn run(&self, messages: &[Message], baud: u32, load: u32, start_us: u64) -> Times {
        let mut slots: Vec<_> = messages.iter().map(|message| MessageSlot::new(&message.bytes)).collect();
        let (mut options, at) = (Options::default(), utc(self.source.1));
        (options.position, options.verify) = (Some(munich()), false);
        let quirks = self.family.quirks().expect("it acknowledges");
        let mut inject = MessageInject::new(quirks, &mut slots, &options, Clock::new(at, 0));
        let mut wire = Wire::new((self.make)(Sky::synthetic(munich()), at), baud);
        assert!([Fault::Output(load), Fault::Indoors].into_iter().chain(self.fault).all(|fault| wire.add_fault(fault)));
        // The output from before the start is not the injection's.
        wire.read(start_us);
        let mut line = Line::<AnyDialect, 2048, 1024>::new(LineOptions::new(Some(baud)));
        let (mut now_us, mut arrival_us, mut written) = (start_us, None, Vec::new());
        loop {
            line.handle_input(&mut inject, &wire.read(now_us), now_us, &mut |_| {});
            if arrival_us.is_none() && messages.iter().all(|message| (self.holds)(wire.receiver(), message)) {
                arrival_us = Some(now_us);
            }
            match line.poll(&mut inject, now_us, &mut |_| {}) {
                Step::Write { bytes, .. } => {
                    let length = bytes.len();
                    wire.write(now_us, bytes);
                    written.push(bytes.to_vec());
                    line.handle_written(length, now_us);
                }
                Step::Wait { deadline_us } => {
                    now_us = wire.next_event_us().unwrap_or(u64::MAX).clamp(now_us + 1, deadline_us)
                }
                Step::Done => break,
            }
        }
        assert_eq!(inject.result().expect("it injects").accepted, messages.len());
        // Only what goes before the first message is added to the messages, so no resend flatters the ratio.
        let opening = written.iter().take_while(|bytes| **bytes != messages[0].bytes).map(Vec::len);
        let bytes: usize = opening.chain(messages.iter().map(|message| message.bytes.len())).sum();
        let since_start_s = |time_us: u64| (time_us - start_us) as f64 / 1e6;
        Times {
            limit_s: bytes as f64 * 10.0 / f64::from(baud),
            arrival_s: since_start_s(arrival_us.expect("all arrived")),
            proof_s: since_start_s(now_us),
        }
    }

    fn print(&self) {
        let mut criteria = Criteria::new(utc(self.source.1));
        criteria.position = Some(munich());
        let mut set = Assistance::new(criteria);
        source::load(&corpus(self.source.0)[..], &mut set).expect("the source loads");
        let target = self.family.target(&Options::default()).expect("it takes orbits");
        let messages = target.encode(&set, set.select_at(criteria.at)).messages;
        println!("  {}, {} messages", self.name, messages.len());
        for (baud, load) in [(9600, FULL_LOAD), (9600, 0), (115_200, FULL_LOAD)] {
            let starts_us = (0..PHASES).map(|phase| 1_000_000 + phase * 1_000_000 / PHASES);
            let runs: Vec<_> = starts_us.map(|start_us| self.run(&messages, baud, load, start_us)).collect();
            let column = |figure: fn(&Times) -> f64| runs.iter().map(figure).collect::<Vec<_>>();
            let ratios = column(|times| times.arrival_s / times.limit_s);
            let (worst, ratio) = (ratios.iter().copied().fold(0.0, f64::max), median(ratios));
            let (arrival_s, proof_s) = (median(column(|times| times.arrival_s)), median(column(|times| times.proof_s)));
            let load = if load > 0 { format!("{load} B/s of NMEA") } else { "little NMEA".into() };
            print!("    {baud} baud, {load}: last orbit in {arrival_s:.2} s, ");
            println!("{ratio:.3} times the limit (worst {worst:.3}); proof in {proof_s:.2} s");
        }
    }
}

pub(crate) fn injection(_: &Programs) {
    let (day, epo) = ((DAY, "2023-01-01T12:10:00Z"), ("epo/EPO_GPS_3_1.DAT", "2020-07-13T06:00:00Z"));
    for (name, fault) in [("u-blox M10", None), ("u-blox M8", Some(Fault::Generation(8)))] {
        let holds = |ublox: &Ublox, message: &Message| ublox.has_accepted(&message.bytes);
        Case { name, family: Receiver::Ublox, source: day, make: Ublox::new, holds, fault }.print();
    }
    let (source, holds) = (("casic/casic_20230315.bin", "2023-03-15T12:00:00Z"), |casic: &Casic, message: &Message| {
        casic.has_accepted(&message.bytes)
    });
    Case { name: "CASIC", family: Receiver::Casic, source, make: Casic::new, holds, fault: None }.print();
    let holds = |l76: &L76, message: &Message| l76.epo().any(|held| Some(held.sat()) == message.subject.sat());
    Case { name: "MediaTek", family: Receiver::Mediatek, source: epo, make: L76::new, holds, fault: None }.print();
    let holds = |lc76g: &Airoha, message: &Message| lc76g.epo().any(|held| Some(held.sat()) == message.subject.sat());
    Case { name: "Airoha", family: Receiver::Airoha, source: epo, make: Airoha::new, holds, fault: None }.print();
}
