//! A u-blox 6 or 7, such as the NEO-6M. It takes UBX-AID, acknowledges none of it, and gives each message back.

#[cfg(feature = "std")]
mod dump;
#[cfg(feature = "std")]
mod hosted;
mod quirks;

use gnss_codec::framer;
use gnss_codec::ublox::{self, Mixed, Packet, Reply};
use gnss_codec::ublox6::{self, AID_ALM, AID_EPH, AID_HUI, AID_INI};

use self::quirks::QUIRKS;
use super::ublox::{DIALECT as UBX, packet};
use crate::shared::family::{Dialect, Family, Heard, Injection, Output, STORED_TIME};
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
    injection: Injection::Acknowledged { quirks: &QUIRKS, objection, write_epo: None },
    #[cfg(feature = "std")]
    hosted: hosted::HOSTED,
};

/// A search asks the question of the later u-blox receivers, and only the answer tells these from them.
const DIALECT: Dialect = Dialect { first_round: u16::MAX, recognise, ..UBX };

fn recognise<'a>(input: &framer::Event<'a>) -> Option<Heard<'a>> {
    let Reply::Version(version) = Reply::parse(packet(input)?)? else { return None };
    version.settings().is_none().then(|| Heard::Answer { version: version.software() })
}

fn objection(message: &[u8]) -> Option<&'static str> {
    match Packet::parse(message) {
        Some(Packet { id: AID_INI, .. }) => Some(STORED_TIME),
        Some(packet @ Packet { id: AID_EPH | AID_ALM | AID_HUI, .. }) if ublox6::holds_data(packet) => None,
        _ => Some("not assistance for a u-blox 6 or 7"),
    }
}
