//! CASIC's binary frames in the decoder.

use crate::decoder::table::Framed;
use crate::decoder::{Body, CauseKind, Extra, Original, Parser};
use crate::receivers::casic::{Error, FRAMES, Id, Message, Packet, scan};
use crate::shared::framer::{Fault, Protocol};

pub(super) const DIALECT: Framed = Framed {
    protocol: Protocol::Casic,
    first_bytes: FRAMES.first_bytes,
    scan: |window| scan(window.bytes, window.is_last()),
    read: |message, known, _| {
        let packet = Packet::from_frame(&message.frame).ok_or(Fault::CutShort)?;
        let (read, record) = known.casic.read(packet, known.calendar.reference)?;
        (message.body, message.record) = (Body::Casic(read), record);
        Ok(())
    },
};

impl<'a> Parser<'a> {
    /// Makes it read CASIC binary frames.
    pub fn add_casic(&mut self) {
        self.add_framed(&DIALECT);
    }
}

pub(super) fn extra(message: &Message<'_>) -> Option<Extra> {
    Some(match *message {
        // With a time of reception of 0, the record alone gives the same frame.
        Message::Ephemeris { received: bits @ 1.. } => {
            Extra::Original(Original::Remainder(Protocol::Casic, bits.into()))
        }
        Message::Ionosphere { model, broadcast } => Extra::Ionosphere(model, broadcast),
        Message::Utc(utc) => Extra::Utc(utc),
        Message::NotValid(packet) => Extra::Skipped(packet.id.name()?, " not marked valid"),
        Message::Other(Packet { id: id @ (Id::MSG_BDSION | Id::MSG_BDSUTC), .. }) => Extra::Skipped(id.name()?, ""),
        _ => return None,
    })
}

pub(super) fn kind(error: &Error) -> CauseKind {
    match error {
        Error::Invalid(_) => CauseKind::Range,
        Error::InnerChecksum(_) => CauseKind::Damaged(Fault::Checksum),
        _ => CauseKind::Malformed,
    }
}
