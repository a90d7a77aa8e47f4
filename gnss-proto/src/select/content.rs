//! What can be told from one record alone.

use super::Omitted;
use crate::Record;
use crate::record::GalileoEphemeris;
use crate::record::accuracy::SISA_NO_PREDICTION;

/// The accuracy index of GPS, QZSS and BeiDou that means "no prediction".
const NO_ACCURACY: u32 = 15;

/// A clock bias below this, with a drift of exactly 0, looks like a field that was never filled in.
const BLANK_BIAS_S: f64 = 100e-9;

/// Evaluates `$body` for an ephemeris of any of the three Keplerian layouts; otherwise `$other`.
macro_rules! kepler {
    ($record:expr, |$name:ident| $body:expr, $other:expr) => {
        match $record {
            Record::GpsEphemeris($name) => $body,
            Record::GalileoEphemeris($name) => $body,
            Record::BeidouEphemeris($name) => $body,
            _ => $other,
        }
    };
}

/// Why the record can never be sent, nor be evidence about other records.
pub fn unusable(record: &Record) -> Option<Omitted> {
    record.validate().err().map(Omitted::Invalid).or_else(|| unsuitable(record))
}

/// Whether it is [`unusable`]. Half of a merged file's Galileo records are F/NAV, and this spares validating them.
pub(super) fn is_unusable(record: &Record) -> bool {
    unsuitable(record).is_some() || record.validate().is_err()
}

/// Why the record is unusable even if it is valid.
fn unsuitable(record: &Record) -> Option<Omitted> {
    match record {
        Record::GalileoEphemeris(r) if r.fnav != 0 => Some(Omitted::NotInav),
        // An unhealthy record is never sent either, and its warning must not be lost.
        Record::GpsEphemeris(r) if r.iode != r.iodc & 0xFF && r.is_healthy() => Some(Omitted::MixedDataSets),
        _ => None,
    }
}

/// The satellite's own warning against using it.
pub fn warning(record: &Record) -> Option<Omitted> {
    match record {
        // Galileo's `is_healthy` covers the accuracy too, so it is asked about the flags alone.
        Record::GalileoEphemeris(r)
            if r.sisa == SISA_NO_PREDICTION && GalileoEphemeris { sisa: 0, ..*r }.is_healthy() =>
        {
            Some(Omitted::NoAccuracy)
        }
        _ if !record.is_healthy() => Some(Omitted::Unhealthy),
        Record::GpsEphemeris(r) if r.ura == NO_ACCURACY => Some(Omitted::NoAccuracy),
        Record::BeidouEphemeris(r) if r.ura == NO_ACCURACY => Some(Omitted::NoAccuracy),
        _ => None,
    }
}

/// Satellites broadcast `toc` equal to `toe`. Some receivers put the time of reception there.
pub(super) fn clock_epoch_differs(record: &Record) -> bool {
    kepler!(record, |r| r.toc != r.toe, false)
}

/// Whether all six harmonic corrections are 0, as in an almanac. An orbit fitted to a real
/// satellite always has some.
pub(super) fn lacks_corrections(record: &Record) -> bool {
    kepler!(record, |r| [r.crs, r.crc, r.cus, r.cuc, r.cis, r.cic] == [0; 6], false)
}

/// An ephemeris's clock bias in seconds, and its drift.
pub(super) fn clock_terms(record: &Record) -> (f64, f64) {
    match record {
        Record::GlonassEphemeris(r) => (-r.si().tau, r.si().gamma),
        _ => kepler!(record, |r| (r.si().af0, r.si().af1), (0.0, 0.0)),
    }
}

/// Whether the orbit or the clock looks as if it was never filled in.
pub(super) fn looks_blank(record: &Record) -> bool {
    let (bias_s, drift) = clock_terms(record);
    lacks_corrections(record) || (bias_s.abs() < BLANK_BIAS_S && drift == 0.0)
}

/// The frequency channel of a GLONASS record.
pub(super) fn channel(record: &Record) -> Option<i32> {
    match record {
        Record::GlonassEphemeris(r) => Some(r.channel),
        Record::GlonassAlmanac(r) => Some(r.channel),
        _ => None,
    }
}

/// Whether two records of one satellite and epoch differ at most in what some sources leave out
/// or fill in themselves.
pub(super) fn same_data_set(a: &Record, b: &Record) -> bool {
    const OPTIONAL: [&str; 8] = ["toc", "tk", "tau_c", "tau_gps", "delta_tau", "fit_interval", "tgd2", "bgd_e5a"];
    let mut members = a.fields().iter().zip(a.as_words()).zip(b.as_words());
    channel(a) == channel(b)
        && members.all(|((field, a), b)| a == b || field.is_count() || OPTIONAL.contains(&field.name()))
}
