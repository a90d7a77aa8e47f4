//! The GPS subframe words in AID-EPH and AID-ALM.
//!
//! The positions are those of IS-GPS-200, figure 20-1. They are written out again here, and not taken
//! from `gnss-codec`, so that the simulator can disagree with the codec.

use std::f64::consts::PI;

use gnss_proto::record::{GpsAlmanac, GpsEphemeris};
use gnss_proto::time::{WEEK_S, full_week};
use gnss_proto::{GpsTime, Kind};

use super::commands::word;
use super::reading::Reading;
use crate::orbit::{EARTH_RATE, Elements, GM, Orbit};
use crate::packed::packed;

/// How long before its toe an ephemeris is first broadcast.
const LEAD_S: i64 = 7200;

/// A field's first bit and its width, in the data bits of a payload's words taken as one string.
#[derive(Clone, Copy)]
struct Field(usize, usize);

/// By the specification's numbers: subframe 1 to 3, word 3 to 10 and bit 1 to 24. A page counts as subframe 1.
const fn at(subframe: usize, word: usize, bit: usize, width: usize) -> Field {
    Field(((subframe - 1) * 8 + word - 3) * 24 + bit - 1, width)
}

const WEEK: Field = at(1, 3, 1, 10);
const HEALTH: Field = at(1, 3, 17, 6);
const TOC: Field = at(1, 8, 9, 16);
const AF1: Field = at(1, 9, 9, 16);
const AF0: Field = at(1, 10, 1, 22);
const DELTA_N: Field = at(2, 4, 1, 16);
const M0: Field = at(2, 4, 17, 32);
const E: Field = at(2, 6, 17, 32);
const SQRT_A: Field = at(2, 8, 17, 32);
const TOE: Field = at(2, 10, 1, 16);
const OMEGA0: Field = at(3, 3, 17, 32);
const I0: Field = at(3, 5, 17, 32);
const OMEGA: Field = at(3, 7, 17, 32);
const OMEGA_DOT: Field = at(3, 9, 1, 24);
const I_DOT: Field = at(3, 10, 9, 14);
/// The low byte of IODC, and both copies of IODE.
const ISSUES: [Field; 3] = [at(1, 8, 1, 8), at(2, 3, 1, 8), at(3, 10, 1, 8)];
/// Crs, Cuc, Cus, Cic, Cis and Crc.
const HARMONICS: [Field; 6] =
    [at(2, 3, 9, 16), at(2, 6, 1, 16), at(2, 8, 1, 16), at(3, 3, 1, 16), at(3, 5, 1, 16), at(3, 7, 1, 16)];

const PAGE_E: Field = at(1, 3, 9, 16);
const PAGE_TOA: Field = at(1, 4, 1, 8);
const PAGE_DELTA_I: Field = at(1, 4, 9, 16);
const PAGE_OMEGA_DOT: Field = at(1, 5, 1, 16);
const PAGE_HEALTH: Field = at(1, 5, 17, 8);
const PAGE_SQRT_A: Field = at(1, 6, 1, 24);
const PAGE_OMEGA0: Field = at(1, 7, 1, 24);
const PAGE_OMEGA: Field = at(1, 8, 1, 24);
const PAGE_M0: Field = at(1, 9, 1, 24);

impl Field {
    /// The byte and the mask of each bit, the highest first. The little-endian words begin at byte 8.
    fn bits(self) -> impl DoubleEndedIterator<Item = (usize, u8)> {
        (self.0..self.0 + self.1).map(|bit| (8 + bit / 24 * 4 + 2 - bit % 24 / 8, 0x80 >> (bit % 8)))
    }

    fn unsigned(self, payload: &[u8]) -> i64 {
        self.bits().fold(0, |value, (byte, mask)| value << 1 | i64::from(payload[byte] & mask != 0))
    }

    fn signed(self, payload: &[u8]) -> i64 {
        self.unsigned(payload) << (64 - self.1) >> (64 - self.1)
    }

    /// Keeps the low bits of `value`.
    fn set(self, payload: &mut [u8], value: impl Into<i64>) {
        let value = value.into();
        for (place, (byte, mask)) in self.bits().rev().enumerate() {
            payload[byte] = payload[byte] & !mask | if value >> place & 1 == 1 { mask } else { 0 };
        }
    }

    fn add(self, payload: &mut [u8], units: f64) {
        self.set(payload, self.unsigned(payload).wrapping_add(units.round() as i64));
    }
}

/// Reads the payload of an AID-EPH or AID-ALM. A 10-bit week is placed near `near`.
pub(super) fn read(kind: Kind, payload: &[u8], near: GpsTime) -> Reading {
    let number = |field: Field, scale| field.unsigned(payload) as f64 * 2f64.powi(scale);
    let angle = |field: Field, scale| field.signed(payload) as f64 * 2f64.powi(scale) * PI;
    let (epoch, health, elements) = match kind {
        Kind::Ephemeris => {
            let elements = Elements {
                root_a: number(SQRT_A, -19),
                eccentricity: number(E, -33),
                inclination: angle(I0, -31),
                inclination_rate: angle(I_DOT, -43),
                node: angle(OMEGA0, -31),
                node_rate: angle(OMEGA_DOT, -43),
                perigee: angle(OMEGA, -31),
                mean_anomaly: angle(M0, -31),
                motion_difference: angle(DELTA_N, -43),
                second_of_week: number(TOE, 4),
                tilted: false,
            };
            (toe(payload, near), HEALTH, elements)
        }
        Kind::Almanac => {
            let elements = Elements {
                root_a: number(PAGE_SQRT_A, -11),
                eccentricity: number(PAGE_E, -21),
                inclination: 0.3 * PI + angle(PAGE_DELTA_I, -19),
                node: angle(PAGE_OMEGA0, -23),
                node_rate: angle(PAGE_OMEGA_DOT, -38),
                perigee: angle(PAGE_OMEGA, -23),
                mean_anomaly: angle(PAGE_M0, -23),
                second_of_week: number(PAGE_TOA, 12),
                ..Elements::default()
            };
            (GpsTime::from_week(word(payload, 4), PAGE_TOA.unsigned(payload) << 12), PAGE_HEALTH, elements)
        }
    };
    Reading { epoch_s: epoch.seconds() as f64, healthy: health.unsigned(payload) == 0, orbit: Orbit::Kepler(elements) }
}

/// Subframe 1 has the week of the transmission, whose time is in the HOW. The toe can be in the next week.
fn toe(payload: &[u8], near: GpsTime) -> GpsTime {
    let week = full_week(WEEK.unsigned(payload) as u32, 10, near.week());
    let sent = GpsTime::from_week(week, i64::from(word(payload, 4) >> 7 & 0x1_FFFF) * 6);
    sent.nearest_in_week(TOE.unsigned(payload) as u32 * 16)
}

/// Sets the toe, with the week and the HOW of its first broadcast.
fn set_toe(payload: &mut [u8], toe: GpsTime) {
    let sent = toe.plus_seconds(-LEAD_S);
    let subframe_id = 1;
    payload[4..8].copy_from_slice(&((sent.seconds_of_week() / 6) << 7 | subframe_id << 2).to_le_bytes());
    WEEK.set(payload, sent.week());
    TOE.set(payload, toe.seconds_of_week() / 16);
}

pub(super) fn write_ephemeris(record: &GpsEphemeris) -> Vec<u8> {
    let mut payload = packed![record.prn];
    payload.resize(104, 0);
    set_toe(&mut payload, GpsTime::from_week(record.week, i64::from(record.toe) * 16));
    let unsigned = [
        (at(1, 3, 11, 2), record.l2_codes),
        (at(1, 3, 13, 4), record.ura),
        (HEALTH, record.health),
        (at(1, 3, 23, 2), record.iodc >> 8),
        (at(1, 4, 1, 1), record.l2p_flag),
        (TOC, record.toc),
        (E, record.e),
        (SQRT_A, record.sqrt_a),
        (at(2, 10, 17, 1), record.fit_flag().into()),
    ];
    let signed = [
        (at(1, 7, 17, 8), record.tgd),
        (at(1, 9, 1, 8), record.af2),
        (AF1, record.af1),
        (AF0, record.af0),
        (DELTA_N, record.delta_n),
        (M0, record.m0),
        (OMEGA0, record.omega0),
        (I0, record.i0),
        (OMEGA, record.omega),
        (OMEGA_DOT, record.omega_dot),
        (I_DOT, record.i_dot),
    ];
    let issues = ISSUES.into_iter().zip([record.iodc, record.iode, record.iode]);
    let harmonics = HARMONICS.into_iter().zip([record.crs, record.cuc, record.cus, record.cic, record.cis, record.crc]);
    issues.chain(unsigned).for_each(|(field, value)| field.set(&mut payload, value));
    harmonics.chain(signed).for_each(|(field, value)| field.set(&mut payload, value));
    payload
}

pub(super) fn write_almanac(record: &GpsAlmanac) -> Vec<u8> {
    let mut payload = packed![record.prn, record.week];
    payload.resize(40, 0);
    let data_id = 1;
    let unsigned = [
        (at(1, 3, 1, 2), data_id),
        (at(1, 3, 3, 6), record.prn),
        (PAGE_E, record.e),
        (PAGE_TOA, record.toa),
        (PAGE_HEALTH, record.health),
        (PAGE_SQRT_A, record.sqrt_a),
    ];
    let signed = [
        (PAGE_DELTA_I, record.delta_i),
        (PAGE_OMEGA_DOT, record.omega_dot),
        (PAGE_OMEGA0, record.omega0),
        (PAGE_OMEGA, record.omega),
        (PAGE_M0, record.m0),
        (at(1, 10, 1, 8), record.af0 >> 3),
        (at(1, 10, 9, 11), record.af1),
        (at(1, 10, 20, 3), record.af0),
    ];
    unsigned.into_iter().for_each(|(field, value)| field.set(&mut payload, value));
    signed.into_iter().for_each(|(field, value)| field.set(&mut payload, value));
    payload
}

/// Flips a high bit of an ephemeris's mean anomaly.
pub(super) fn corrupt(payload: &mut [u8]) {
    M0.set(payload, M0.unsigned(payload) ^ 1 << 27);
}

/// Turns an ephemeris into the next issue of the same orbit, with a later toe that is on the air at `now`.
pub(super) fn make_newer(payload: &mut [u8], now: GpsTime) {
    let old = toe(payload, now);
    let span_s = (now.seconds() + LEAD_S - old.seconds()).clamp(16, LEAD_S) / 16 * 16;
    let new = old.plus_seconds(span_s);
    set_toe(payload, new);
    TOC.set(payload, TOE.unsigned(payload));

    // The rates have a scale of 2^-43, and the angles and the clock's bias one of 2^-31.
    let span_s = span_s as f64;
    for (value, rate) in [(M0, DELTA_N), (OMEGA0, OMEGA_DOT), (I0, I_DOT), (AF0, AF1)] {
        value.add(payload, rate.signed(payload) as f64 * span_s / 4096.0);
    }
    let units = |radians: f64| radians / PI * 2f64.powi(31);
    let root_a = SQRT_A.unsigned(payload) as f64 * 2f64.powi(-19);
    M0.add(payload, units(GM.sqrt() / root_a.powi(3) * span_s));
    // The node's longitude is that at the start of the week.
    let weeks = f64::from(new.week().saturating_sub(old.week()));
    OMEGA0.add(payload, units(-EARTH_RATE * WEEK_S as f64 * weeks));
    // A new fit changes the low bits of every element. These changes move the satellite by about a metre.
    for field in ISSUES.into_iter().chain(HARMONICS).chain([E, SQRT_A, OMEGA, OMEGA_DOT, DELTA_N]) {
        field.add(payload, 1.0);
    }
}
