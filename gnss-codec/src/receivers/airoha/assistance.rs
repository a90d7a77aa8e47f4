//! The sentences of an injection, with no floating point and no errors to build, for firmware's sake.

use gnss_proto::text::Text;
use gnss_proto::{Place, UtcTime};

use super::Outcome;
use super::command::read_epo;
use crate::shared::sentence::time_and_place::{self, PER_DEGREE};
use crate::shared::sentence::{self, Sentence};

/// However far a vehicle has gone, and even if its height is given as 0, few places are higher than this.
const MAX_HEIGHT_ERROR_M: u32 = 5000;
/// The parts of a metre in which the altitude is written.
pub(super) const PER_METRE: u32 = 10;

/// Appends `$PAIR590`.
pub fn write_time(time: UtcTime, out: &mut Text<'_>) {
    sentence::write(out, |out| time_and_place::write_time(out.str("PAIR590"), time));
}

/// Appends `$PAIR600`.
pub fn write_place(place: &Place, accuracy_m: u32, out: &mut Text<'_>) {
    write_position(place.in_units(PER_DEGREE, PER_METRE), accuracy_m, out);
}

pub(super) fn write_position(parts: [i32; 3], accuracy_m: u32, out: &mut Text<'_>) {
    sentence::write(out, |out| {
        time_and_place::write_position(out.str("PAIR600"), parts, PER_METRE);
        // The error ellipse's two axes and its bearing, then the vertical error.
        for value in [accuracy_m, accuracy_m, 0, accuracy_m.min(MAX_HEIGHT_ERROR_M)] {
            out.byte(b',').number(value.into()).str(".0");
        }
    });
}

/// Appends `$PAIR382`.
pub fn write_hold_awake(is_held: bool, out: &mut Text<'_>) {
    sentence::write_fixed(if is_held { "PAIR382,1" } else { "PAIR382,0" }, out);
}

/// Whether this is a sound `$PAIR471` with a record.
pub fn is_epo(sentence: &Sentence<'_>) -> bool {
    let (address, mut fields) = sentence.split();
    address == b"PAIR471" && read_epo(&mut fields).is_ok()
}

/// What a module says during an injection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// `$PAIR001`.
    Ack { command: u32, outcome: Outcome },
    /// `$PAIR051` with its value.
    FixInterval,
    /// A short `$PAIR471`.
    EpoEcho,
    /// A line that it prints when it has booted: Quectel's version, or the request for the time.
    Banner,
}

impl Answer {
    /// `None` for any other sentence, and for one that is malformed.
    pub fn parse(sentence: &Sentence<'_>) -> Option<Self> {
        let (address, mut fields) = sentence.split();
        match (address, fields.number()) {
            (b"PAIR001", Some(command)) => {
                Some(Self::Ack { command, outcome: *Outcome::BY_RESULT.get(fields.number()? as usize)? })
            }
            (b"PAIR051", Some(_)) => Some(Self::FixInterval),
            (b"PAIR471", Some(_)) => fields.nth(1).is_none().then_some(Self::EpoEcho),
            (b"PAIR010", Some(1)) | (b"PQTMVER", _) => Some(Self::Banner),
            _ => None,
        }
    }
}
