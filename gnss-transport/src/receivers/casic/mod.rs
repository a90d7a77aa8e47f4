//! Assisting a CASIC receiver, such as a Quectel L76K or an ATGM336H. It needs no heap.
//!
//! [`Inject`] runs on a [`Line`] that frames CASIC's binary messages, such as [`CasicLine`].
//! [`Restart::casic`](crate::Restart::casic) is the restart.
//!
//! ```
//! use gnss_codec::casic::{Aid, MAX_AID_FRAME_LEN};
//! use gnss_proto::{GpsTime, parameters::GpsIonosphere, text::Text};
//! use gnss_transport::casic::{CasicLine, Inject};
//! use gnss_transport::inject::{Clock, MessageSlot, Options};
//! use gnss_transport::{LineOptions, Step};
//!
//! let mut buffer = [0; MAX_AID_FRAME_LEN];
//! let mut frame = Text::new(&mut buffer);
//! Aid::from_ionosphere(&GpsIonosphere::default()).write(&mut frame);
//! let mut slots = [MessageSlot::new(frame.written())];
//!
//! let mut inject = Inject::new(&mut slots, &Options::default(), Clock::new(GpsTime::from_week(2450, 18), 0));
//! let mut line = CasicLine::new(LineOptions::new(Some(9600)));
//! // The loop is that of `gnss_transport::inject`. The first message is AID-INI.
//! let Step::Write { bytes, .. } = line.poll(&mut inject, 0, &mut |_event| {}) else { panic!() };
//! assert!(bytes.starts_with(b"\xBA\xCE\x38\x00\x0B\x01"));
//! ```

mod quirks;

#[cfg(feature = "std")]
use gnss_codec::assistance::targets;
use gnss_codec::casic::{self, Ack, Command, Id, MAX_AID_FRAME_LEN, Mixed, Packet};
use gnss_codec::framer;

use self::quirks::QUIRKS;
use crate::shared::acknowledged::{self, MessageSlot, wraps_injection};
use crate::shared::family::{Dialect, Family, Heard, Injection, Output, STORED_TIME};
#[cfg(feature = "std")]
use crate::shared::hosted::{Choice, Hosted};
use crate::shared::line::Line;
use crate::shared::options::{Clock, Options};
use crate::shared::procedure::sentence;
use crate::shared::restart::{Restart, Start};
use crate::shared::traffic::Frames;

pub(super) static FAMILY: Family = Family {
    name: "casic",
    title: "CASIC",
    article: "a",
    number: 17,
    output: Output::Frames { first_byte: casic::SYNC[0], scan: casic::scan, alone: Frames::of::<Mixed>() },
    dialect: Some(&DIALECT),
    restart: Some(Restart::casic),
    injection: Injection::Acknowledged { quirks: &QUIRKS, objection, write_epo: None },
    #[cfg(feature = "std")]
    hosted: Hosted {
        choices: &[Choice {
            name: "casic",
            aliases: &["l76k", "atgm336h", "at6558"],
            help: "CASIC: Quectel L76K, ATGM336H or another AT6558 module",
        }],
        target: Some(|_| Box::new(targets::Casic::default())),
        // It is reported to keep its ephemerides through a warm start.
        keeps: |_, start| start != Start::Cold,
        ..Hosted::DEFAULT
    },
};

const DIALECT: Dialect = Dialect {
    probe_name: "PCAS06",
    first_round: 2,
    write_probe: |_, out| Command::GetVersion.write(out),
    recognise,
    wake: None,
};

/// An L76K is reported to ignore AID-INI for about so long after a restart.
const BOOT_MS: u32 = 1000;

/// A line for a CASIC receiver alone.
pub type CasicLine = Line<Mixed, 256, MAX_AID_FRAME_LEN>;

/// Sends a CASIC receiver the time, the position and assistance messages. Each follows the answer
/// to the last, unless answers are late.
///
/// A message that it acknowledges is [`Outcome::Accepted`](crate::inject::Outcome::Accepted), and
/// never verified, since nothing can be read back. If it answers sentences but no acknowledgement
/// arrives, as behind a gpsd before 3.26, [`Notice::AcknowledgementsLost`](crate::Notice::AcknowledgementsLost) is
/// given, the messages are sent once with gaps, and the report's `acknowledged` is false. Only the clock
/// in its RMC then shows that it has the time.
#[derive(Debug)]
pub struct Inject<'a, 'm>(acknowledged::Inject<'a, 'm>);

impl<'a, 'm> Inject<'a, 'm> {
    /// Each slot holds the whole frame of one [`Aid`](casic::Aid).
    pub fn new(slots: &'a mut [MessageSlot<'m>], options: &Options, clock: Clock) -> Self {
        Self(acknowledged::Inject::new(&QUIRKS, slots, options, clock))
    }
}

wraps_injection!(Inject<'a, 'm>);

impl Restart {
    /// By `$PCAS10`. It takes a second at least, so that assistance may follow at once.
    pub fn casic(start: Start) -> Self {
        const RESTARTS: [Command; 3] = [Command::ColdStart, Command::WarmStart, Command::HotStart];
        Self::new(&DIALECT, start, |start, out| RESTARTS[start as usize].write(out)).with_boot_ms(BOOT_MS)
    }
}

fn recognise<'a>(input: &framer::Event<'a>) -> Option<Heard<'a>> {
    let Some(sentence) = sentence(input) else { return Ack::parse(&packet(input)?).map(|_| Heard::Output) };
    match casic::version(&sentence) {
        Some(version) => Some(Heard::Answer { version }),
        None if sentence.address().starts_with(b"PCAS") => Some(Heard::Echo),
        None => casic::is_banner(&sentence).then_some(Heard::Banner),
    }
}

fn objection(message: &[u8]) -> Option<&'static str> {
    match Packet::parse(message) {
        Some(Packet { id: Id::AID_INI, .. }) => Some(STORED_TIME),
        Some(Packet { id, payload: [_, ..] }) if id.class == Id::MSG_GPSEPH.class => None,
        _ => Some("not assistance for a CASIC receiver"),
    }
}

fn packet<'a>(input: &framer::Event<'a>) -> Option<Packet<'a>> {
    let framer::Event::Frame(frame) = input else { return None };
    Packet::from_frame(frame)
}
