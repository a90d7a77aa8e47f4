//! Writing the assistance messages: time and position, ephemerides, the ionosphere and UTC.

use gnss_proto::parameters::{GpsIonosphere, GpsLeap, GpsUtc};
use gnss_proto::record::GpsEphemeris;
use gnss_proto::text::Text;
use gnss_proto::{GpsTime, Position, Record, Sat, System};

use super::error::Error;
use super::frame::{FRAME_OVERHEAD, Id, Packet, word_sum};
use super::initial;
use super::layout::{self, VALID};

/// A BeiDou ephemeris is the longest.
const MAX_LEN: usize = 92;
/// No [`Aid`] makes a longer frame.
pub const MAX_AID_FRAME_LEN: usize = MAX_LEN + FRAME_OVERHEAD;

/// Whether a CASIC receiver can be sent this satellite's ephemeris: GPS, and BeiDou up to C37. What a receiver does
/// with a higher number is not known.
pub const fn has_id(sat: Sat) -> bool {
    match sat.system() {
        System::Gps => true,
        System::Beidou => sat.number() <= 37,
        _ => false,
    }
}

/// One assistance message for a receiver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Aid {
    id: Id,
    payload: [u8; MAX_LEN],
}

impl Aid {
    const fn empty(id: Id) -> Self {
        Self { id, payload: [0; MAX_LEN] }
    }

    fn with(mut self, offset: usize, bytes: &[u8]) -> Self {
        self.payload.iter_mut().skip(offset).zip(bytes).for_each(|(to, &byte)| *to = byte);
        self
    }

    /// The first word of a MSG payload is the sum of the others.
    fn with_inner_checksum(self) -> Self {
        self.with(0, &word_sum(&self.payload[4..]).to_le_bytes())
    }

    /// AID-INI: the time, and the position if there is one.
    ///
    /// Its variances are 0, which Quectel's note gives as usual. What a module makes of other
    /// values is not known.
    pub fn initial(time: GpsTime, position: Option<&Position>) -> Self {
        let bits = |at: &Position| [at.latitude_deg(), at.longitude_deg(), at.altitude_m()].map(f64::to_bits);
        Self::empty(Id::AID_INI).with(0, &initial::payload(time, position.map(bits)))
    }

    /// MSG-GPSEPH or MSG-BDSEPH. Fails if the record is impossible, is an almanac, or is of a
    /// satellite for which [`has_id`] is false.
    pub fn from_record(record: &Record) -> Result<Self, Error> {
        record.validate()?;
        let (id, layout, flag, words) = match *record {
            Record::GpsEphemeris(gps) if has_id(gps.sat()) => {
                let words = GpsEphemeris { week: gps.week % 1024, ..gps }.words();
                (Id::MSG_GPSEPH, &layout::GPS_EPHEMERIS, layout::GPS_FLAG, words)
            }
            Record::BeidouEphemeris(beidou) if has_id(beidou.sat()) => {
                (Id::MSG_BDSEPH, &layout::BEIDOU_EPHEMERIS, layout::BEIDOU_FLAG, beidou.words())
            }
            _ => return Err(Error::NoMessage(record.sat(), record.kind())),
        };
        // CASIC's server marks an unhealthy satellite's record as valid too.
        let mut aid = Self::empty(id).with(flag, &[VALID]);
        layout.write(&words, &mut aid.payload);
        Ok(aid.with_inner_checksum())
    }

    /// Sets the time of reception of a GPS ephemeris, as [`Message::Ephemeris`](super::Message::Ephemeris)
    /// gives it. It is 0 otherwise. Any other message stays as it is.
    #[must_use]
    pub fn with_received(self, received: u16) -> Self {
        match self.id {
            Id::MSG_GPSEPH => self.with(layout::GPS_RECEIVED, &received.to_le_bytes()).with_inner_checksum(),
            _ => self,
        }
    }

    /// MSG-GPSION.
    pub fn from_ionosphere(ionosphere: &GpsIonosphere) -> Self {
        let bytes = |values: [i8; 4]| values.map(|value| value as u8);
        Self::empty(Id::MSG_GPSION)
            .with(4, &bytes(ionosphere.alpha))
            .with(8, &bytes(ionosphere.beta))
            .with(layout::IONOSPHERE_FLAG, &[VALID])
            .with_inner_checksum()
    }

    /// MSG-GPSUTC. Fails if the parameters are impossible.
    pub fn from_utc(utc: &GpsUtc) -> Result<Self, Error> {
        utc.validate()?;
        let GpsLeap { count_s, event_week, event_day, count_after_s } = utc.leap;
        Ok(Self::empty(Id::MSG_GPSUTC)
            .with(4, &utc.a0.to_le_bytes())
            .with(8, &utc.a1.to_le_bytes())
            .with(12, &[count_s as u8, count_after_s as u8, utc.tot, utc.week as u8, event_week, event_day])
            .with(layout::UTC_FLAG, &[VALID])
            .with_inner_checksum())
    }

    /// Its id and payload.
    pub fn packet(&self) -> Packet<'_> {
        let payload = self.id.payload_len().and_then(|length| self.payload.get(..length));
        Packet { id: self.id, payload: payload.unwrap_or_default() }
    }

    /// Appends its frame.
    pub fn write(&self, out: &mut Text<'_>) {
        self.packet().write(out);
    }
}
