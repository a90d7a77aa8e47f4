//! Ephemerides and almanacs, to and from their MGA messages.

use gnss_proto::record::{
    BeidouAlmanac, BeidouEphemeris, GalileoAlmanac, GalileoEphemeris, GlonassAlmanac, GlonassEphemeris, GpsAlmanac,
    GpsEphemeris, QZSS_PRN_OFFSET,
};
use gnss_proto::time::full_week;
use gnss_proto::{GpsTime, Kind, LeapSeconds, Record, Sat, System};

use super::error::Error;
use super::frame::{Id, Packet};
use super::layout::{self, Layout};
use super::mga::{self, Mga};
use crate::shared::calendar::in_nearest_cycle;

const GLONASS_UNHEALTHY: u32 = 4;

/// Each system's message. Its id is also the system's `gnssId`.
const MESSAGES: [(System, Id); 5] = [
    (System::Gps, Id::MGA_GPS),
    (System::Galileo, Id::MGA_GAL),
    (System::Beidou, Id::MGA_BDS),
    (System::Qzss, Id::MGA_QZSS),
    (System::Glonass, Id::MGA_GLO),
];
/// The kinds, with the type that is the first byte of their payload.
const KINDS: [(Kind, u8); 2] = [(Kind::Ephemeris, 1), (Kind::Almanac, 2)];

/// The system that has this `gnssId`, if it is one with orbit messages.
pub(crate) fn system_of(gnss_id: u8) -> Option<System> {
    MESSAGES.iter().find(|(_, id)| id.id == gnss_id).map(|&(system, _)| system)
}

/// The system and kind of an orbit message.
pub(super) fn format_of(packet: &Packet<'_>) -> Option<(System, Kind)> {
    let system = system_of(packet.id.id).filter(|_| packet.id.class == Id::MGA_GPS.class)?;
    KINDS.iter().find(|(_, code)| packet.payload.first() == Some(code)).map(|&(kind, _)| (system, kind))
}

fn layout_of(system: System, kind: Kind) -> &'static Layout {
    match (system, kind) {
        (System::Galileo, Kind::Ephemeris) => &layout::GALILEO_EPHEMERIS,
        (System::Galileo, Kind::Almanac) => &layout::GALILEO_ALMANAC,
        (System::Beidou, Kind::Ephemeris) => &layout::BEIDOU_EPHEMERIS,
        (System::Beidou, Kind::Almanac) => &layout::BEIDOU_ALMANAC,
        (System::Glonass, Kind::Ephemeris) => &layout::GLONASS_EPHEMERIS,
        (System::Glonass, Kind::Almanac) => &layout::GLONASS_ALMANAC,
        (_, Kind::Ephemeris) => &layout::GPS_EPHEMERIS,
        (_, Kind::Almanac) => &layout::GPS_ALMANAC,
    }
}

/// Whether a u-blox can be sent this satellite's orbits. Daily RINEX files also hold GLONASS
/// slots above 24, which are satellites under test.
pub fn has_id(sat: Sat) -> bool {
    match sat.system() {
        System::Glonass => sat.number() <= 24,
        system => MESSAGES.iter().any(|&(known, _)| known == system),
    }
}

/// Whether u-blox's own service is known to send this number. Firmware may refuse a higher one,
/// although it tracks the satellite.
pub const fn is_known_to_load(sat: Sat) -> bool {
    match sat.system() {
        System::Beidou => sat.number() <= 30,
        System::Qzss => sat.number() <= 5,
        _ => true,
    }
}

impl Packet<'_> {
    /// The satellite and kind, if the payload begins as that of an orbit message.
    pub fn orbit(&self) -> Option<(Sat, Kind)> {
        let (system, kind) = format_of(self)?;
        Some((Sat::new(system, (*self.payload.get(2)?).into()).ok()?, kind))
    }
}

impl Mga {
    /// The message for an ephemeris or almanac. Fails if the record is impossible, is Galileo
    /// F/NAV, or is of a satellite for which [`has_id`] is false.
    pub fn from_record(record: &Record) -> Result<Self, Error> {
        record.validate()?;
        Self::from_record_unchecked(record)
    }

    /// [`Self::from_record`] without [`Record::validate`]. u-blox's own downloads hold an
    /// impossible orbit, and the tests encode it again.
    #[doc(hidden)]
    pub fn from_record_unchecked(record: &Record) -> Result<Self, Error> {
        let (sat, kind) = (record.sat(), record.kind());
        let message = MESSAGES.iter().find(|&&(system, _)| system == sat.system() && has_id(sat));
        let &(system, id) = message.ok_or(Error::NoReceiverId(sat))?;
        // RINEX before 3.05 and .agl files give no satellite type. None of type 0 is left in orbit.
        let words = match *record {
            Record::GpsEphemeris(r) => GpsEphemeris { fit_interval: r.fit_flag().into(), ..r }.words(),
            Record::GalileoEphemeris(r) if r.fnav != 0 => return Err(Error::NotInav(sat)),
            Record::GalileoAlmanac(r) => GalileoAlmanac { week: r.week % 4, ..r }.words(),
            Record::GlonassEphemeris(r) => {
                let bn = if r.is_healthy() { r.bn } else { r.bn | GLONASS_UNHEALTHY };
                GlonassEphemeris { bn, m: r.m.max(1), ..r }.words()
            }
            Record::GlonassAlmanac(r) => GlonassAlmanac { health: r.is_healthy().into(), m: r.m.max(1), ..r }.words(),
            _ => record.words(),
        };
        let layout = layout_of(system, kind);
        let mut mga = Self::empty(id, (KINDS[usize::from(kind == Kind::Almanac)].1, layout.length));
        mga.payload_mut()[2] = sat.number();
        layout.write(&words, mga.payload_mut());
        Ok(mga)
    }

    /// Copies an orbit message of this system and kind. `None` for a filler.
    pub(super) fn read_orbit(packet: &Packet<'_>, system: System, kind: Kind) -> Result<Option<Self>, Error> {
        let length = layout_of(system, kind).length;
        mga::check(packet.payload, length)?;
        let mut mga = Self::empty(packet.id, (0, length));
        mga.payload_mut().iter_mut().zip(packet.payload).for_each(|(to, &byte)| *to = byte);
        match mga.payload_mut()[2] {
            // An ephemeris of satellite 0 that has content is a converter's message with its fields shifted.
            0 if kind == Kind::Almanac || packet.payload[1..].iter().all(|&byte| byte == 0) => Ok(None),
            number => Ok(Sat::new(system, number.into()).map(|_| Some(mga))?),
        }
    }

    /// The satellite and kind, if it holds an orbit.
    pub fn orbit(&self) -> Option<(Sat, Kind)> {
        self.packet().orbit()
    }

    /// The record, if it holds an orbit. An ephemeris has no week or day and an almanac only part
    /// of one, so the record is placed as near to `sent` as it can be: `sent` must be when the
    /// message was made, not when it is read.
    pub fn to_record(&self, sent: GpsTime, leap: &LeapSeconds) -> Option<Record> {
        let (sat, kind) = self.orbit()?;
        let mut words = layout_of(sat.system(), kind).read(self.packet().payload);
        words[0] = u32::from(sat.number()) + if sat.system() == System::Qzss { QZSS_PRN_OFFSET } else { 0 };
        let (galileo, beidou) = (sent.to_galileo(), sent.to_beidou());
        Some(match (sat.system(), kind) {
            (System::Galileo, Kind::Ephemeris) => {
                let r = GalileoEphemeris::from_words(&words);
                GalileoEphemeris { week: galileo.nearest_in_week(r.toe * 60).week(), ..r }.into()
            }
            (System::Galileo, Kind::Almanac) => {
                let r = GalileoAlmanac::from_words(&words);
                GalileoAlmanac { week: galileo_almanac_week(r.week, galileo.week()), ..r }.into()
            }
            (System::Beidou, Kind::Ephemeris) => {
                let r = BeidouEphemeris::from_words(&words);
                BeidouEphemeris { week: beidou.nearest_in_week(r.toe.saturating_mul(8)).week(), ..r }.into()
            }
            (System::Beidou, Kind::Almanac) => {
                let r = BeidouAlmanac::from_words(&words);
                BeidouAlmanac { week: full_week(r.week, 8, beidou.week()), ..r }.into()
            }
            (System::Glonass, Kind::Ephemeris) => {
                let mut r = GlonassEphemeris::from_words(&words);
                (r.n4, r.nt, _) = sent.to_glonass(leap).nearest_in_day(r.tb * 900).to_cycle();
                // The message has no time of frame. The record's own epoch is within 15 minutes of it.
                (r.tk, r.p2) = (r.tb * 900, r.tb & 1);
                r.into()
            }
            (System::Glonass, Kind::Almanac) => {
                let r = GlonassAlmanac::from_words(&words);
                let (n4, ..) = in_nearest_cycle(r.na, 0, sent).to_cycle();
                GlonassAlmanac { n4, health: (r.health != 1).into(), ..r }.into()
            }
            (_, Kind::Ephemeris) => {
                let mut r = GpsEphemeris::from_words(&words);
                (r.week, r.iode) = (sent.nearest_in_week(r.toe * 16).week(), r.iodc & 0xFF);
                r.set_fit_flag(r.fit_interval != 0);
                r.into()
            }
            (_, Kind::Almanac) => {
                let r = GpsAlmanac::from_words(&words);
                GpsAlmanac { week: full_week(r.week, 8, sent.week()), ..r }.into()
            }
        })
    }
}

/// Two bits leave four weeks to choose from: the next, the present and the two before.
fn galileo_almanac_week(week: u32, present: u32) -> u32 {
    full_week(week % 4, 2, present)
}

/// Whether a receiver that is sent `record` at `sent` can tell its week from what the message holds.
#[cfg(feature = "std")]
pub(crate) fn keeps_its_week(record: &Record, sent: GpsTime) -> bool {
    let Record::GalileoAlmanac(almanac) = record else { return true };
    galileo_almanac_week(almanac.week, sent.to_galileo().week()) == almanac.week
}
