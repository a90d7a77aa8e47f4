//! A u-blox 6 or 7, such as the NEO-6M. It takes UBX-AID, acknowledges none of it, and gives each message back.

#[cfg(feature = "std")]
mod dump;
#[cfg(feature = "std")]
mod hosted;
mod quirks;

use gnss_codec::framer;
use gnss_codec::ublox::{self, Mixed, Reply};

use self::quirks::QUIRKS;
use super::ublox::{DIALECT as UBX, packet};
use crate::shared::acknowledged::{self, MessageSlot, wraps_injection};
use crate::shared::family::{Dialect, Family, Heard, Injection, Output};
use crate::shared::options::{Clock, Options};
use crate::shared::restart::Restart;
use crate::shared::traffic::Frames;

pub(super) static FAMILY: Family = Family {
    name: "ublox6",
    title: "u-blox 6 or 7",
    article: "a",
    number: 19,
    output: Output::Frames { first_byte: ublox::SYNC[0], scan: ublox::scan, alone: Frames::of::<Mixed>() },
    dialect: Some(&DIALECT),
    restart: Some(Restart::ublox),
    injection: Injection::Acknowledged {
        quirks: &QUIRKS,
        objection: |_| Some("not for the message injector"),
        write_epo: None,
    },
    #[cfg(feature = "std")]
    hosted: hosted::HOSTED,
};

/// A search asks the question of the later u-blox receivers, and only the answer tells these from them.
const DIALECT: Dialect = Dialect { first_round: u16::MAX, recognise, ..UBX };

fn recognise<'a>(input: &framer::Event<'a>) -> Option<Heard<'a>> {
    let Reply::Version(version) = Reply::parse(packet(input)?)? else { return None };
    version.settings().is_none().then(|| Heard::Answer { version: version.software() })
}

/// Sends a u-blox 6 or 7 the time, the position and assistance messages, and polls each back.
///
/// It runs on a [`UbxLine`](crate::ublox::UbxLine). A message that the receiver gives back is
/// [`Outcome::Verified`](crate::inject::Outcome::Verified).
#[derive(Debug)]
pub struct Inject<'a, 'm>(acknowledged::Inject<'a, 'm>);

impl<'a, 'm> Inject<'a, 'm> {
    /// Each slot holds the whole frame of one [`Aid`](gnss_codec::ublox6::Aid).
    pub fn new(slots: &'a mut [MessageSlot<'m>], options: &Options, clock: Clock) -> Self {
        Self(acknowledged::Inject::new(&QUIRKS, slots, options, clock))
    }
}

wraps_injection!(Inject<'a, 'm>);
