//! Procedures for a u-blox M8, M9, M10 or F9. They need no heap.
//!
//! They run on a [`Line`](crate::Line) that frames UBX, such as [`UbxLine`]. A u-blox acknowledges
//! assistance only if a setting says so. Each procedure reads that setting, switches it on in RAM,
//! and puts it back on every way out. [`Restart::ublox`](crate::Restart::ublox) is the restart.
//!
//! ```
//! use gnss_codec::ublox::{MAX_MGA_FRAME_LEN, Mga};
//! use gnss_proto::{GpsTime, parameters::GpsIonosphere, text::Text};
//! use gnss_transport::inject::{Clock, MessageSlot, Options};
//! use gnss_transport::ublox::{Inject, UbxLine};
//! use gnss_transport::{LineOptions, Step};
//!
//! let mut buffer = [0; MAX_MGA_FRAME_LEN];
//! let mut frame = Text::new(&mut buffer);
//! Mga::from_ionosphere(&GpsIonosphere::default()).write(&mut frame);
//! let mut slots = [MessageSlot::new(frame.written())];
//!
//! let mut inject = Inject::new(&mut slots, &Options::default(), Clock::new(GpsTime::from_week(2450, 18), 0));
//! let mut line = UbxLine::new(LineOptions::new(Some(9600)));
//! // The loop is that of `gnss_transport::inject`. It begins by asking for the setting and the version.
//! let Step::Write { bytes, .. } = line.poll(&mut inject, 0, &mut |_event| {}) else { panic!() };
//! assert!(bytes.ends_with(b"\xB5\x62\x0A\x04\x00\x00\x0E\x34"));
//! ```

mod dump;
#[cfg(feature = "std")]
mod hosted;
mod list;
mod quirks;
mod setting;

pub use dump::Dump;
use gnss_codec::framer;
use gnss_codec::ublox::{self, Clear, Command, Id, Mixed, Packet, Reply};
use gnss_proto::{Kind, Sat};

use self::quirks::QUIRKS;
use crate::shared::acknowledged::{self, MessageSlot, wraps_injection};
use crate::shared::family::{Dialect, Family, Heard, Injection, Output, STORED_TIME};
use crate::shared::line::Line;
use crate::shared::options::{Clock, Options, Plan};
use crate::shared::procedure::{Context, sentence};
use crate::shared::restart::{Restart, Start};
use crate::shared::traffic::Frames;

pub(super) static FAMILY: Family = Family {
    name: "ublox",
    title: "u-blox",
    article: "a",
    number: 16,
    output: Output::Frames { first_byte: ublox::SYNC[0], scan: ublox::scan, alone: Frames::of::<Mixed>() },
    dialect: Some(&DIALECT),
    restart: Some(Restart::ublox),
    injection: Injection::Acknowledged { quirks: &QUIRKS, objection, write_epo: None },
    #[cfg(feature = "std")]
    hosted: hosted::HOSTED,
};

pub(super) const DIALECT: Dialect = Dialect {
    probe_name: "UBX-MON-VER",
    first_round: 2,
    write_probe: |_, out| {
        Command::PollVersion.write(out);
        // A receiver that reads lines would otherwise take these bytes for the start of its next command.
        out.str("\r\n");
    },
    recognise,
    wake: None,
};

/// A line for a u-blox alone. It reads a NAV-ORB of up to 168 satellites, and writes the longest
/// database entry that is known.
pub type UbxLine = Line<Mixed, 1024, 264>;

/// Sends a u-blox the time, the position and UBX-MGA messages, as many at once as its buffer holds.
///
/// A message that it acknowledges is [accepted](crate::inject::Outcome::Accepted), and never verified,
/// since orbits cannot be read back. With [`Options::verify`] it is then asked which orbits it holds.
/// That list has their origin but not their content: see [`Report::held`](crate::inject::Report::held).
#[derive(Debug)]
pub struct Inject<'a, 'm>(acknowledged::Inject<'a, 'm>);

impl<'a, 'm> Inject<'a, 'm> {
    /// Each slot holds one whole frame: an [`Mga`](ublox::Mga)'s, or an entry of this receiver's database.
    pub fn new(slots: &'a mut [MessageSlot<'m>], options: &Options, clock: Clock) -> Self {
        Self(acknowledged::Inject::new(&QUIRKS, slots, options, clock))
    }

    /// Sets how many bytes of messages may go at once; 884 by default. With 0, each message
    /// follows the answer to the last, unless answers are late.
    #[must_use]
    pub fn with_window(self, bytes: usize) -> Self {
        Self(self.0.with_window(bytes))
    }
}

wraps_injection!(Inject<'a, 'm>);

impl Restart {
    /// By UBX-CFG-RST. Only the GNSS engine restarts, so the port and the settings stay as they are.
    pub fn ublox(start: Start) -> Self {
        const CLEARED: [Clear; 3] = [Clear::Everything, Clear::Ephemerides, Clear::Nothing];
        Self::new(&DIALECT, start, |start, out| Command::Restart(CLEARED[start as usize]).write(out))
    }
}

const UBX_IS_OFF: &str = "it hears commands, so UBX may be off for this port: switch it on for input and output, \
    by UBX-CFG-PRT or the keys CFG-UART1INPROT-UBX and CFG-UART1OUTPROT-UBX";

fn recognise<'a>(input: &framer::Event<'a>) -> Option<Heard<'a>> {
    if is_banner(input) {
        return Some(Heard::Banner);
    }
    if let Some(text) = txt_text(input) {
        let is_complaint = text.ends_with(b" inv format") || text.ends_with(b" unknown msg");
        return is_complaint.then_some(Heard::Complaint { if_unanswered: UBX_IS_OFF });
    }
    Some(match (reply(input), packet(input)?) {
        (Some(Reply::Version(version)), _) => Heard::Answer { version: version.software() },
        (_, Packet { payload: [], .. }) => Heard::Echo,
        _ => Heard::Output,
    })
}

pub(super) fn is_banner(input: &framer::Event<'_>) -> bool {
    /// With NMEA off, the start-up text comes as this message.
    const INF_NOTICE: Id = Id { class: 0x04, id: 0x02 };
    let text = match packet(input) {
        Some(Packet { id: INF_NOTICE, payload }) => Some(payload),
        _ => txt_text(input),
    };
    matches!(text, Some([b'u', b'-', b'b', b'l', b'o', b'x', b' ', b'A' | b'a', b'G' | b'g', ..]))
}

/// The text of a TXT sentence.
fn txt_text<'a>(input: &framer::Event<'a>) -> Option<&'a [u8]> {
    let ([.., b'T', b'X', b'T'], mut fields) = sentence(input)?.split() else { return None };
    fields.nth(3)
}

/// The accuracy to state for a time that is written now.
pub(super) fn stated_accuracy_ms(plan: &Plan, cx: &Context<'_>) -> u32 {
    /// For the time message's own bytes, of which MGA's take 67 ms at 4800 baud.
    const DELIVERY_MS: u32 = 100;
    // Bytes that are queued go first, but the wire may be faster than the line assumes.
    let queued_ms = u32::try_from(cx.idle_us.saturating_sub(cx.now_us).div_ceil(1000)).unwrap_or(u32::MAX);
    plan.time_accuracy_ms.saturating_add(DELIVERY_MS).saturating_add(queued_ms)
}

fn objection(message: &[u8]) -> Option<&'static str> {
    match Packet::parse(message) {
        Some(Packet { id: Id::MGA_INI, .. }) => Some(STORED_TIME),
        Some(Packet { id, payload: [_, _, _, _, ..] }) if id.class == Id::MGA_INI.class && id != Id::MGA_ACK => None,
        _ => Some("not assistance for a u-blox"),
    }
}

pub(super) fn packet<'a>(input: &framer::Event<'a>) -> Option<Packet<'a>> {
    let framer::Event::Frame(frame) = input else { return None };
    Packet::from_frame(frame)
}

fn reply<'a>(input: &framer::Event<'a>) -> Option<Reply<'a>> {
    Reply::parse(packet(input)?)
}

/// What a whole frame of an injection is about, if it holds an orbit.
fn orbit(frame: &[u8]) -> Option<(Sat, Kind)> {
    Packet::inside(frame)?.orbit()
}
