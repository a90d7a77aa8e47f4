//! The simulator's own reading of CASIC's frames. It shares no code with `gnss-codec`, so that a
//! fault there does not cancel out.

use std::f64::consts::PI;

use gnss_proto::{GpsTime, Position, Sat, System};

use crate::orbit::{Elements, Orbit};

/// Class and id.
pub(super) type Id = [u8; 2];

pub(super) const INITIAL: Id = [0x0B, 0x01];
pub(super) const GPS_EPHEMERIS: Id = [0x08, 0x07];
pub(super) const BEIDOU_EPHEMERIS: Id = [0x08, 0x02];
pub(super) const IONOSPHERE: Id = [0x08, 0x06];
pub(super) const UTC: Id = [0x08, 0x05];

const VALID: u8 = 3;
const FRESH_S: f64 = 2.0 * 3600.0;

fn bytes_at<const N: usize>(bytes: &[u8], offset: usize) -> [u8; N] {
    bytes.get(offset..).and_then(<[u8]>::first_chunk).copied().unwrap_or([0; N])
}

fn sum(bytes: &[u8]) -> [u8; 4] {
    bytes.chunks(4).map(|word| u32::from_le_bytes(bytes_at(word, 0))).fold(0, u32::wrapping_add).to_le_bytes()
}

/// The id and the payload, if the checksum holds.
pub(super) fn unframe(frame: &[u8]) -> Option<(Id, &[u8])> {
    let (checked, stated) = frame.strip_prefix(&[0xBA, 0xCE])?.split_last_chunk()?;
    (sum(checked) == *stated).then_some((bytes_at(checked, 2), checked.get(4..)?))
}

pub(super) fn frame(id: Id, payload: &[u8]) -> Vec<u8> {
    let checked = [&(payload.len() as u16).to_le_bytes(), &id, payload].concat();
    [&[0xBA, 0xCE][..], &checked, &sum(&checked)].concat()
}

pub(super) fn acknowledgement([class, id]: Id, accepted: bool) -> Vec<u8> {
    frame([0x05, accepted.into()], &[class, id, 0, 0])
}

/// Whether a MSG payload has this length, its inner checksum, and "valid" at the offset `flag`.
pub(super) fn is_sound(payload: &[u8], length: usize, flag: usize) -> bool {
    payload.len() == length && payload[..4] == sum(&payload[4..]) && payload[flag] == VALID
}

/// What AID-INI flags as valid; `None` if it is malformed.
pub(super) fn initial(payload: &[u8]) -> Option<(Option<GpsTime>, Option<Position>)> {
    let [.., flags] = *<&[u8; 56]>::try_from(payload).ok()?;
    let real = |offset| f64::from_le_bytes(bytes_at(payload, offset));
    let week = u16::from_le_bytes(bytes_at(payload, 52));
    let time = GpsTime::from_week(week.into(), 0).plus_micros((real(24).clamp(0.0, 604_800.0) * 1e6) as i64);
    let position = if flags & 0x21 == 0x21 { Some(Position::new(real(0), real(8), real(16)).ok()?) } else { None };
    Some(((flags & 0x02 != 0).then_some(time), position))
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Ephemeris {
    pub(super) sat: Sat,
    pub(super) healthy: bool,
    /// Modulo 1024 for GPS.
    week: u32,
    pub(super) elements: Elements,
}

impl Ephemeris {
    /// `None` if it is malformed.
    pub(super) fn read(id: Id, payload: &[u8]) -> Option<Self> {
        let unsigned = |offset| f64::from(u32::from_le_bytes(bytes_at(payload, offset)));
        let angle = |offset| f64::from(i32::from_le_bytes(bytes_at(payload, offset))) * PI / 2f64.powi(31);
        let rate = |offset| f64::from(i16::from_le_bytes(bytes_at(payload, offset))) * PI / 2f64.powi(43);
        let short = |offset| u16::from_le_bytes(bytes_at(payload, offset));
        let (system, length, flag, second_of_week, week) = match id {
            GPS_EPHEMERIS => (System::Gps, 72, 69, f64::from(short(48)) * 16.0, short(50)),
            _ => (System::Beidou, 92, 89, unsigned(60) * 8.0, short(64)),
        };
        if !is_sound(payload, length, flag) {
            return None;
        }
        let sat = Sat::new(system, payload[flag - 1].into()).ok()?;
        let elements = Elements {
            root_a: unsigned(4) / 2f64.powi(19),
            eccentricity: unsigned(8) / 2f64.powi(33),
            perigee: angle(12),
            mean_anomaly: angle(16),
            inclination: angle(20),
            node: angle(24),
            node_rate: angle(28) / 2f64.powi(12),
            motion_difference: rate(32),
            inclination_rate: rate(34),
            second_of_week,
            tilted: system == System::Beidou && sat.number() <= 5,
        };
        Some(Self { sat, healthy: payload[flag - 2] == 0, week: week.into(), elements })
    }

    /// `None` unless it is within two hours of its epoch.
    pub(super) fn position_m(&self, time: GpsTime) -> Option<[f64; 3]> {
        let week_start = match self.sat.system() {
            // The week that has these ten bits, from 512 before the present on.
            System::Gps => {
                let first = time.week().saturating_sub(512);
                GpsTime::from_week(first + self.week.wrapping_sub(first) % 1024, 0)
            }
            _ => GpsTime::from_week(self.week + 1356, 14),
        };
        let age_s = time.seconds_since(week_start) - self.elements.second_of_week;
        (age_s.abs() <= FRESH_S).then(|| Orbit::Kepler(self.elements).position_m(age_s))?
    }
}
