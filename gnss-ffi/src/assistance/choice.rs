//! The counts and the choices of a plan

use std::ffi::c_char;

use gnss_codec::assistance::Decision;
use gnss_codec::teseo::Packed;
use gnss_proto::select::Omitted;

use crate::boundary::c_text;
use crate::boundary::sized::growable;
use crate::encode::agnss_packed;
use crate::record::agnss_record;
use crate::sat::agnss_sat;

/// The counts of a plan and of its set.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct agnss_assistance_report {
    /// The caller sets it to `sizeof` this struct.
    pub size: u32,
    /// The records that would be sent. They are the first choices.
    pub to_send: u32,
    /// The choices after those: satellites for which no ephemeris, or no almanac, is sent.
    pub omitted: u32,
    /// How many of `problems` can be read with `agnss_assistance_problem`.
    pub problems_kept: u32,
    /// The damaged parts of all sources.
    pub problems: u64,
    /// The ephemerides and almanacs added, duplicates included.
    pub records: u64,
    /// Sound records of kinds that are not used, such as SBAS.
    pub skipped: u64,
    /// The messages: one for each record to send, and those of other data, such as the ionosphere or EPO.
    pub messages: u32,
}

/// Why a record is left out; 0 if it is sent.
pub type agnss_omission = u32;
/// Its system was not asked for.
pub const AGNSS_OMITTED_SYSTEM: agnss_omission = 1;
/// It is impossible.
pub const AGNSS_OMITTED_INVALID: agnss_omission = 2;
/// It is Galileo F/NAV, and the receiver needs I/NAV.
pub const AGNSS_OMITTED_NOT_INAV: agnss_omission = 3;
/// It is too old.
pub const AGNSS_OMITTED_STALE: agnss_omission = 4;
/// It is not valid yet.
pub const AGNSS_OMITTED_EARLY: agnss_omission = 5;
/// The record on the air marks the satellite unhealthy.
pub const AGNSS_OMITTED_UNHEALTHY: agnss_omission = 6;
/// Its orbit disagrees with the satellite's other records.
pub const AGNSS_OMITTED_INCONSISTENT: agnss_omission = 7;
/// The satellite is below `min_elevation_deg`.
pub const AGNSS_OMITTED_BELOW_HORIZON: agnss_omission = 8;
/// The receiver has no id for the satellite.
pub const AGNSS_OMITTED_NO_RECEIVER_ID: agnss_omission = 9;
/// Another satellite, with a fresher record, has the same id in the receiver.
pub const AGNSS_OMITTED_RECEIVER_ID_TAKEN: agnss_omission = 10;
/// The receiver has this system switched off. Only a session finds that, so no choice has this reason.
pub const AGNSS_OMITTED_SYSTEM_OFF: agnss_omission = 11;
/// This kind of receiver cannot load the record.
pub const AGNSS_OMITTED_NOT_FOR_RECEIVER: agnss_omission = 12;
/// Its clock disagrees with the satellite's other records.
pub const AGNSS_OMITTED_INCONSISTENT_CLOCK: agnss_omission = 13;
/// Its GLONASS frequency channel disagrees with the satellite's other records.
pub const AGNSS_OMITTED_INCONSISTENT_CHANNEL: agnss_omission = 14;
/// Another satellite has the same orbit, and at least as good a claim to it.
pub const AGNSS_OMITTED_SAME_ORBIT: agnss_omission = 15;
/// It puts a GLONASS satellite on the opposite side of its plane.
pub const AGNSS_OMITTED_WRONG_SLOT: agnss_omission = 16;
/// Its orbit corrections, or its clock terms, are all 0.
pub const AGNSS_OMITTED_PLACEHOLDER: agnss_omission = 17;
/// Its IODE is not the low byte of its IODC.
pub const AGNSS_OMITTED_MIXED_DATA_SETS: agnss_omission = 18;
/// The record on the air predicts no accuracy: its index is 15, or for Galileo 255.
pub const AGNSS_OMITTED_NO_ACCURACY: agnss_omission = 19;
/// It is not predicted, because the satellite is geostationary.
pub const AGNSS_OMITTED_GEOSTATIONARY: agnss_omission = 20;
/// It is not predicted, because no orbit fits the satellite's records.
pub const AGNSS_OMITTED_POOR_FIT: agnss_omission = 21;
/// It is older than the days of prediction that were asked for.
pub const AGNSS_OMITTED_BEYOND_PREDICTION: agnss_omission = 22;
/// It is not predicted, because its error could be too large for the record's accuracy index.
pub const AGNSS_OMITTED_TOO_UNCERTAIN: agnss_omission = 23;
/// It is not predicted, because a value would not fit its field.
pub const AGNSS_OMITTED_OUT_OF_RANGE: agnss_omission = 24;

/// The decision on one satellite's ephemeris, or on its almanac.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_choice {
    /// The caller sets it to `sizeof` this struct.
    pub size: u32,
    /// Why nothing is sent; 0 if the record is.
    pub omitted: agnss_omission,
    /// Seconds since the record's epoch; negative if that is still to come.
    pub age_s: i64,
    /// Above the horizon; NaN without a position or a usable orbit.
    pub elevation_deg: f64,
    /// Clockwise from north; NaN likewise.
    pub azimuth_deg: f64,
    /// The record sent, or the best of those left out.
    pub record: agnss_record,
    /// What a Teseo is sent; all zero if nothing is, and for other receivers.
    pub packed: agnss_packed,
    /// The satellite.
    pub sat: agnss_sat,
    /// `omitted` in words, such as "stale: 14 h old"; empty if the record is sent.
    pub reason: [c_char; 126],
    /// 1 if the record was computed, by a receiver or by this library, and not heard from the satellite.
    pub predicted: u32,
    /// For an ephemeris that this set predicted, the range error that nine in ten stay within; else NaN.
    pub accuracy_m: f64,
}

growable!(agnss_assistance_report, agnss_choice);

impl agnss_choice {
    pub(super) fn new(choice: &Decision, packed: Option<&Packed>) -> Self {
        let nothing = agnss_packed { r#type: 0, sat_id: 0, length: 0, bytes: [0; 80] };
        Self {
            size: 0,
            omitted: choice.omitted.map_or(0, omission),
            age_s: choice.age_s,
            elevation_deg: choice.look.map_or(f64::NAN, |look| look.elevation_deg),
            azimuth_deg: choice.look.map_or(f64::NAN, |look| look.azimuth_deg),
            record: choice.record().into(),
            packed: packed.map_or(nothing, Into::into),
            sat: choice.record().sat().into(),
            reason: choice.omitted.map_or([0; 126], |reason| c_text(&reason)),
            predicted: choice.entry.is_predicted().into(),
            accuracy_m: choice.prediction.and_then(|prediction| prediction.accuracy_m).unwrap_or(f64::NAN),
        }
    }
}

fn omission(reason: Omitted) -> agnss_omission {
    match reason {
        Omitted::SystemNotWanted => AGNSS_OMITTED_SYSTEM,
        Omitted::NotInav => AGNSS_OMITTED_NOT_INAV,
        Omitted::Stale { .. } => AGNSS_OMITTED_STALE,
        Omitted::Early { .. } => AGNSS_OMITTED_EARLY,
        Omitted::Unhealthy => AGNSS_OMITTED_UNHEALTHY,
        Omitted::Inconsistent { .. } => AGNSS_OMITTED_INCONSISTENT,
        Omitted::BelowHorizon { .. } => AGNSS_OMITTED_BELOW_HORIZON,
        Omitted::NoReceiverId => AGNSS_OMITTED_NO_RECEIVER_ID,
        Omitted::ReceiverIdTaken => AGNSS_OMITTED_RECEIVER_ID_TAKEN,
        Omitted::SystemOff => AGNSS_OMITTED_SYSTEM_OFF,
        Omitted::NotForReceiver => AGNSS_OMITTED_NOT_FOR_RECEIVER,
        Omitted::InconsistentClock { .. } => AGNSS_OMITTED_INCONSISTENT_CLOCK,
        Omitted::InconsistentChannel => AGNSS_OMITTED_INCONSISTENT_CHANNEL,
        Omitted::SameOrbitAs { .. } => AGNSS_OMITTED_SAME_ORBIT,
        Omitted::WrongSlot => AGNSS_OMITTED_WRONG_SLOT,
        Omitted::Placeholder => AGNSS_OMITTED_PLACEHOLDER,
        Omitted::MixedDataSets => AGNSS_OMITTED_MIXED_DATA_SETS,
        Omitted::NoAccuracy => AGNSS_OMITTED_NO_ACCURACY,
        Omitted::Geostationary => AGNSS_OMITTED_GEOSTATIONARY,
        Omitted::PoorFit { .. } => AGNSS_OMITTED_POOR_FIT,
        Omitted::BeyondPrediction { .. } => AGNSS_OMITTED_BEYOND_PREDICTION,
        Omitted::TooUncertain { .. } => AGNSS_OMITTED_TOO_UNCERTAIN,
        Omitted::OutOfRange { .. } => AGNSS_OMITTED_OUT_OF_RANGE,
        _ => AGNSS_OMITTED_INVALID,
    }
}
