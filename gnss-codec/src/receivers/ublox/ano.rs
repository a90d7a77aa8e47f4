//! MGA-ANO: u-blox's own prediction of one satellite for one day, from AssistNow Offline or Predictive Orbits.

use gnss_proto::text::Text;
use gnss_proto::time::DAY_S;
use gnss_proto::{GpsTime, Invalid, LeapSeconds, Sat, UtcTime};

use super::frame::{Id, Packet};
use super::mga;
use super::orbit::system_of;
use crate::shared::little_endian::get;

const LEN: usize = 76;

/// One MGA-ANO message. Only its satellite and its day are publicly described, so it is passed on unread.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ano {
    sat: Sat,
    start: GpsTime,
    payload: [u8; LEN],
}

impl Ano {
    /// `None` for any other message, for a filler, and for a system that has no orbits here.
    pub fn parse(packet: Packet<'_>, leap: &LeapSeconds) -> Result<Option<Self>, Invalid> {
        if packet.id != Id::MGA_ANO {
            return Ok(None);
        }
        mga::check(packet.payload, LEN)?;
        let payload: [u8; LEN] = get(packet.payload, 0);
        let [_, _, number, gnss_id, year, month, day, ..] = payload;
        let Some(system) = system_of(gnss_id).filter(|_| number != 0) else { return Ok(None) };
        let sat = Sat::new(system, number.into())?;
        let start = UtcTime::new(2000 + u32::from(year), month.into(), day.into(), 0, 0, 0);
        Ok(Some(Self { sat, start: start.map_err(|invalid| invalid.of(sat))?.to_gps(leap), payload }))
    }

    /// Its satellite.
    pub const fn sat(&self) -> Sat {
        self.sat
    }

    /// When its day of UTC begins.
    pub const fn start(&self) -> GpsTime {
        self.start
    }

    /// The first moment of the next day.
    pub const fn end(&self) -> GpsTime {
        self.start.plus_seconds(DAY_S)
    }

    /// Appends its frame.
    pub fn write(&self, out: &mut Text<'_>) {
        Packet { id: Id::MGA_ANO, payload: &self.payload }.write(out);
    }
}

impl Packet<'_> {
    /// The satellite, if the payload begins as that of an orbit message or of MGA-ANO.
    #[doc(hidden)]
    pub fn sat(&self) -> Option<Sat> {
        match (self.id, self.payload) {
            (Id::MGA_ANO, &[_, _, number, gnss_id, ..]) => Sat::new(system_of(gnss_id)?, number.into()).ok(),
            _ => self.orbit().map(|(sat, _)| sat),
        }
    }
}
