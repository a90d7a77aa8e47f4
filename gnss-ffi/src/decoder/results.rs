//! Decoded records, epochs and damage

use core::ffi::c_char;
use core::mem::MaybeUninit;

use gnss_codec::decoder::{CauseKind, Problem};
use gnss_codec::framer::Fault;
use gnss_proto::{GpsTime, Measurement};

use super::absent::real;
use super::message::{Content, agnss_message, content, get};
use crate::boundary::sized::{Report, growable};
use crate::boundary::{c_text, guard, item, required};
use crate::record::agnss_record;
use crate::sat::agnss_sat;
use crate::status::agnss_status;

/// Reads `AGNSS_MESSAGE_RECORD`. Its week is full, whatever the message gave.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_message_record(
    message: Option<&agnss_message>,
    record: Option<&mut MaybeUninit<agnss_record>>,
) -> agnss_status {
    let pick = |content: &Content<'_>| if let Content::Record(record) = *content { Some(record.into()) } else { None };
    guard(|| {
        // SAFETY: the caller guarantees that `message` is NULL or the running callback's.
        required(record, "record")?.write(unsafe { content(message, "agnss_record", pick) }?);
        Ok(())
    })
}

/// The measurements of one instant.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_epoch {
    /// Set it to the struct's sizeof.
    pub size: u32,
    /// The full GPS week on the receiver's clock.
    pub week: u32,
    /// GPS time into that week.
    pub time_of_week_s: f64,
    /// How many satellites were measured.
    pub count: u32,
    /// 0.
    pub reserved: u32,
}

/// What was measured of one satellite's L1 signal (B1I for BeiDou), with RINEX's signs.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_measurement {
    /// Set it to the struct's sizeof.
    pub size: u32,
    /// The satellite.
    pub sat: agnss_sat,
    /// Whether the phase may have slipped since the last epoch.
    pub lost_lock: u16,
    /// Range plus the receiver's clock error, less the satellite's.
    pub pseudorange_m: f64,
    /// The carrier phase; it grows with the range.
    pub phase_cycles: f64,
    /// Positive while the satellite approaches.
    pub doppler_hz: f64,
    /// Carrier to noise density.
    pub cn0_dbhz: f64,
    /// Above the horizon.
    pub elevation_deg: f64,
    /// Clockwise from north.
    pub azimuth_deg: f64,
    /// The carrier frequency. For GLONASS it is 1602e6 + 562500 times the channel.
    pub carrier_hz: f64,
}

/// Reads `AGNSS_MESSAGE_EPOCH`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_message_epoch(message: Option<&agnss_message>, epoch: *mut agnss_epoch) -> agnss_status {
    let convert = |content: &Content<'_>| {
        let Content::Epoch(epoch) = content else { return None };
        let (week, count) = (epoch.time.week(), epoch.measurements().len() as u32);
        Some(agnss_epoch { size: 0, week, time_of_week_s: time_of_week_s(epoch.time), count, reserved: 0 })
    };
    // SAFETY: the caller guarantees that `message` is NULL or the callback's, and `epoch` NULL or valid.
    unsafe { get(message, epoch, convert) }
}

/// Reads one measurement of `AGNSS_MESSAGE_EPOCH`. `index` counts from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_message_measurement(
    message: Option<&agnss_message>,
    index: usize,
    measurement: *mut agnss_measurement,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `message` is NULL or the callback's, and `measurement` NULL or valid.
        let (target, epoch) = unsafe {
            let target = Report::required(measurement, "measurement")?;
            (
                target,
                content(message, "agnss_epoch", |it| if let Content::Epoch(epoch) = *it { Some(epoch) } else { None })?,
            )
        };
        target.write(&item(epoch.measurements(), index)?.into());
        Ok(())
    })
}

/// Why input could not be used.
pub type agnss_damage_cause = u32;
/// The checksum or CRC does not match.
pub const AGNSS_DAMAGE_CHECKSUM: agnss_damage_cause = 1;
/// The message stops before its end.
pub const AGNSS_DAMAGE_CUT_SHORT: agnss_damage_cause = 2;
/// It is longer than its limit: 1 KiB for a sentence, 8 KiB for the rest, or a parser's buffer.
pub const AGNSS_DAMAGE_TOO_LONG: agnss_damage_cause = 3;
/// A field is missing or cannot be read.
pub const AGNSS_DAMAGE_MALFORMED: agnss_damage_cause = 4;
/// A value is out of range, or a record is impossible.
pub const AGNSS_DAMAGE_RANGE: agnss_damage_cause = 5;
/// It needs another message, which has not come or was lost.
pub const AGNSS_DAMAGE_INCOMPLETE: agnss_damage_cause = 6;

/// Input that could not be used. The message has its protocol, offset and line.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_damage {
    /// Set it to the struct's sizeof.
    pub size: u32,
    /// Why.
    pub cause: agnss_damage_cause,
    /// The same in printable ASCII, with the field and its value.
    pub text: [c_char; 160],
}

growable!(agnss_epoch, agnss_measurement, agnss_damage);

/// Reads `AGNSS_MESSAGE_DAMAGED`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_message_damage(
    message: Option<&agnss_message>,
    damage: *mut agnss_damage,
) -> agnss_status {
    let convert = |content: &Content<'_>| {
        let Content::Damage(cause, text) = *content else { return None };
        Some(agnss_damage { size: 0, cause, text: c_text(text) })
    };
    // SAFETY: the caller guarantees that `message` is NULL or the callback's, and `damage` NULL or valid.
    unsafe { get(message, damage, convert) }
}

pub(super) fn cause_of(problem: &Problem) -> agnss_damage_cause {
    match problem.cause.kind() {
        CauseKind::Damaged(Fault::Checksum) => AGNSS_DAMAGE_CHECKSUM,
        CauseKind::Damaged(Fault::CutShort) => AGNSS_DAMAGE_CUT_SHORT,
        CauseKind::Damaged(Fault::TooLong) => AGNSS_DAMAGE_TOO_LONG,
        CauseKind::Range => AGNSS_DAMAGE_RANGE,
        CauseKind::Incomplete => AGNSS_DAMAGE_INCOMPLETE,
        _ => AGNSS_DAMAGE_MALFORMED,
    }
}

pub(super) fn time_of_week_s(time: GpsTime) -> f64 {
    time.seconds_since(GpsTime::from_week(time.week(), 0))
}

impl From<&Measurement> for agnss_measurement {
    fn from(measurement: &Measurement) -> Self {
        Self {
            size: 0,
            sat: measurement.sat.into(),
            lost_lock: measurement.lost_lock.into(),
            pseudorange_m: real(measurement.pseudorange_m),
            phase_cycles: real(measurement.phase_cycles),
            doppler_hz: real(measurement.doppler_hz),
            cn0_dbhz: real(measurement.cn0_dbhz),
            elevation_deg: real(measurement.elevation_deg),
            azimuth_deg: real(measurement.azimuth_deg),
            carrier_hz: real(measurement.carrier_hz()),
        }
    }
}
