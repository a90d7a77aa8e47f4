//! UBX frames in the decoder.

use gnss_proto::Record;

use crate::decoder::table::Framed;
use crate::decoder::{Body, Cause, CauseKind, Extra, Original, Parser};
use crate::receivers::ublox::{Ano, Error, FRAMES, Id, Message, Packet, scan};
use crate::receivers::ublox6::{self, AID_HUI, AID_INI};
use crate::shared::calendar::Calendar;
use crate::shared::framer::{Fault, Protocol};

pub(super) const DIALECT: Framed = Framed {
    protocol: Protocol::Ublox,
    first_bytes: FRAMES.first_bytes,
    scan: |window| scan(window.bytes, window.is_last()),
    read: |message, known, _| {
        let packet = Packet::from_frame(&message.frame).ok_or(Fault::CutShort)?;
        let (read, record) = known.ublox.read(packet, known.calendar.reference, &known.calendar.leap)?;
        (message.body, message.record) = (Body::Ublox(read), record);
        match read {
            Message::Other(packet) => read_aid(packet, &mut message.record, &mut known.calendar),
            _ => Ok(()),
        }
    },
};

/// The assistance of a u-blox 6 or 7 has ten bits of its week, so the stream's own date completes it.
fn read_aid(packet: Packet<'_>, record: &mut Option<Record>, calendar: &mut Calendar) -> Result<(), Cause> {
    match packet.id {
        AID_INI => ublox6::read_time(packet.payload).into_iter().for_each(|time| calendar.set_unless_behind(time)),
        AID_HUI => _ = ublox6::read_parameters(packet.payload, 0)?,
        _ => *record = ublox6::read_orbit(packet, |week| calendar.gps_week(week))?.map(|(record, _)| record),
    }
    Ok(())
}

impl<'a> Parser<'a> {
    /// Makes it read UBX frames.
    pub fn add_ublox(&mut self) {
        self.add_framed(&DIALECT);
    }
}

/// `record` is the one that the message gave.
pub(super) fn extra(message: &Message<'_>, record: Option<&Record>, calendar: &Calendar) -> Option<Extra> {
    Some(match *message {
        Message::Time { time, .. } => Extra::DownloadTime(time.to_gps(&calendar.leap)),
        Message::Other(Packet { id: AID_INI, payload }) => Extra::DownloadTime(ublox6::read_time(payload)?),
        Message::Other(Packet { id: AID_HUI, payload }) => {
            Extra::Parameters(ublox6::read_parameters(payload, calendar.now().week()).ok()?)
        }
        Message::Other(packet) if record.is_some() => {
            let (_, (second, stream)) = ublox6::read_orbit(packet, |week| calendar.gps_week(week)).ok()??;
            Extra::Original(Original::Lnav(second, stream))
        }
        Message::Ionosphere(model) => Extra::IonosphereOfDownload(model),
        Message::Utc(utc) => Extra::Utc(utc),
        Message::Database(_) => Extra::DatabaseEntry,
        Message::Orbit(almanac) if record.is_none() => Extra::UndatedAlmanac(almanac),
        Message::Other(packet @ Packet { id: Id::MGA_ANO, .. }) => Ano::parse(packet, &calendar.leap)
            .transpose()
            .map_or(Extra::Skipped("MGA-ANO", " of no satellite"), Extra::Ano),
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
