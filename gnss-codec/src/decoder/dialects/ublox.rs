//! UBX frames in the decoder.

use crate::decoder::table::Framed;
use crate::decoder::{Body, CauseKind, Extra, Parser};
use crate::receivers::ublox::{Error, FRAMES, Id, Message, Packet, scan};
use crate::shared::framer::{Fault, Protocol};

pub(super) const DIALECT: Framed = Framed {
    protocol: Protocol::Ublox,
    first_bytes: FRAMES.first_bytes,
    scan: |window| scan(window.bytes, window.is_last()),
    read: |message, known, _| {
        let packet = Packet::from_frame(&message.frame).ok_or(Fault::CutShort)?;
        let (read, record) = known.ublox.read(packet, known.calendar.reference, &known.calendar.leap)?;
        (message.body, message.record) = (Body::Ublox(read), record);
        Ok(())
    },
};

impl<'a> Parser<'a> {
    /// Makes it read UBX frames.
    pub fn add_ublox(&mut self) {
        self.add_framed(&DIALECT);
    }
}

pub(super) fn extra(message: &Message<'_>) -> Option<Extra> {
    Some(match *message {
        Message::Time { time, .. } => Extra::DownloadTime(time),
        Message::Ionosphere(model) => Extra::IonosphereOfDownload(model),
        Message::Utc(utc) => Extra::Utc(utc),
        Message::Database(_) => Extra::DatabaseEntry,
        Message::Other(Packet { id: Id::MGA_ANO, .. }) => Extra::Skipped("MGA-ANO", ""),
        _ => return None,
    })
}

pub(super) fn kind(error: &Error) -> CauseKind {
    match error {
        Error::Invalid(_) => CauseKind::Range,
        Error::Undated(..) => CauseKind::Incomplete,
        _ => CauseKind::Malformed,
    }
}
