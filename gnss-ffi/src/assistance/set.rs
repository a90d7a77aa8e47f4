//! Filling a set

use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use gnss_codec::assistance::{Assistance, Entry, Selection, targets};
use gnss_codec::source;
use gnss_codec::teseo::{GlonassSigns, Packed};
use gnss_predict::Forecast;
use gnss_proto::select::Criteria;
use gnss_proto::{GpsTime, InvalidValue};

use super::source::Source;
use crate::boundary::sized;
use crate::boundary::{Failure, Result, c_string, guard, hand_over, required};
use crate::encode::{AGNSS_GLONASS_SIGNS_MAGNITUDE, agnss_glonass_signs, agnss_packed, glonass_signs_of};
use crate::record::agnss_record;
use crate::sat::system_of;
use crate::status::{AGNSS_ERROR_ARGUMENT, agnss_status};
use crate::time::{agnss_position, leap_seconds, position_at, time_or_now};

/// A set of records for one place, with a clock.
#[derive(Debug)]
pub struct agnss_assistance {
    pub(crate) set: Assistance,
    /// The moment at which it was the reference time of `set`; `None` if the system clock tells the time.
    stated_at: Option<Instant>,
    glonass_signs: GlonassSigns,
    /// The last plan made, so that a series of calls reads the same one.
    plan: Mutex<Option<Arc<ForTeseo>>>,
    pub(super) tally: Tally,
}

/// A selection, and the packed form of each record that it chose.
#[derive(Debug)]
pub(super) struct ForTeseo {
    pub(super) selection: Selection,
    pub(super) packed: Vec<Packed>,
}

// The header lets several threads read one set at once.
const _: () = {
    const fn is_shareable<T: Send + Sync>() {}
    is_shareable::<agnss_assistance>();
};

/// The counts and problems of all the sources that were added.
#[derive(Debug, Default)]
pub(super) struct Tally {
    pub(super) sources: u64,
    pub(super) records: u64,
    pub(super) skipped: u64,
    pub(super) problem_count: u64,
    pub(super) problems: Vec<String>,
}

/// So that memory stays bounded, however many sources are added.
const MAX_PROBLEMS: usize = 100;

/// The reference time and the plan follow the set's clock in steps of this many seconds.
pub(super) const CLOCK_STEP_S: f64 = 60.0;

/// What the records are wanted for.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_assistance_options {
    /// Set by `agnss_assistance_options_default`.
    pub size: u32,
    /// GPS time minus UTC. 0, the default: the built-in table.
    pub leap_seconds: u32,
    /// The time now; the set's clock runs on from it. 0, the default: the system clock.
    pub unix_ms: i64,
    /// With a position, ephemerides are sent only for satellites above this, highest first; -5 by default.
    pub min_elevation_deg: f64,
    /// Where the receiver is; NULL by default.
    pub position: *const agnss_position,
    /// The letters of the systems wanted, such as "GE". NULL, the default: all. A CASIC receiver is
    /// sent BeiDou only if this names it, as "GC" does.
    pub systems: *const c_char,
    /// How `agnss_assistance_encode` and `agnss_assistance_choice` write GLONASS records;
    /// `AGNSS_GLONASS_SIGNS_MAGNITUDE` by default. A session follows its own inject options.
    pub glonass_signs: agnss_glonass_signs,
}

sized::options!(
    agnss_assistance_options: size, leap_seconds, unix_ms, min_elevation_deg, position, systems, glonass_signs
);

impl Default for agnss_assistance_options {
    fn default() -> Self {
        Self {
            size: size_of::<Self>() as u32,
            leap_seconds: 0,
            unix_ms: 0,
            min_elevation_deg: Criteria::new(GpsTime::default()).min_elevation_deg,
            position: std::ptr::null(),
            systems: std::ptr::null(),
            glonass_signs: AGNSS_GLONASS_SIGNS_MAGNITUDE,
        }
    }
}

/// Fills in the defaults. `size` is `sizeof *options`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_assistance_options_default(
    options: *mut agnss_assistance_options,
    size: usize,
) -> agnss_status {
    // SAFETY: the caller guarantees that `options` is NULL or writable for `size` bytes.
    guard(|| unsafe { sized::write_default(options, size) })
}

/// Makes an empty set, which the caller frees. After a failure `*assistance` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_assistance_new(
    options: *const agnss_assistance_options,
    assistance: Option<&mut MaybeUninit<*mut agnss_assistance>>,
) -> agnss_status {
    guard(|| {
        hand_over(assistance, "assistance", || {
            // SAFETY: the caller guarantees that `options` is NULL or as large as its `size` says.
            let options = unsafe { sized::read(options) }?;
            let leap = leap_seconds(options.leap_seconds)?;
            let mut criteria = Criteria::new(time_or_now(options.unix_ms, &leap)?);
            InvalidValue::check("min_elevation_deg", options.min_elevation_deg, -90.0, 90.0)?;
            (criteria.leap, criteria.min_elevation_deg) = (leap, options.min_elevation_deg);
            // SAFETY: the caller guarantees that `position` is NULL or readable.
            criteria.position = unsafe { position_at(options.position) }?;
            // SAFETY: the caller guarantees that `systems` is NULL or a C string.
            if let Some(letters) = unsafe { c_string(options.systems) } {
                criteria.systems = letters.iter().copied().map(system_of).collect::<Result<_>>()?;
            }
            Ok(agnss_assistance {
                set: Assistance::new(criteria),
                stated_at: (options.unix_ms != 0).then(Instant::now),
                glonass_signs: glonass_signs_of(options.glonass_signs)?,
                plan: Mutex::default(),
                tally: Tally::default(),
            })
        })
    })
}

/// Frees a set. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_assistance_free(assistance: Option<Box<agnss_assistance>>) {
    drop(assistance);
}

/// Has the set predict ephemerides wherever no real one is valid, for `days` after each satellite's
/// last: 1 to 7, and usually 3. With `derive_almanacs` not 0, it also makes an almanac for each
/// satellite that has no real one; `days` may then be 0. Call it before anything is added.
///
/// This is a function, and no member of the options, so that a program which does not call it does
/// not link prediction. The fit takes some tenths of a second on a PC. `agnss_assistance_summary`
/// makes it, so call that after the last source and before you open the port.
/// A first fix on predictions is provisional: see docs/prediction.md.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_assistance_predict(
    assistance: Option<&mut agnss_assistance>,
    days: u32,
    derive_almanacs: u32,
) -> agnss_status {
    guard(|| {
        let assistance = required(assistance, "assistance")?;
        if !assistance.is_untouched() {
            return Err(Failure::displayed(
                AGNSS_ERROR_ARGUMENT,
                "prediction must be asked for before records are added",
            ));
        }
        let forecast = if derive_almanacs == 0 { Forecast::new() } else { Forecast::new().with_almanacs() };
        let has_only_almanacs = days == 0 && derive_almanacs != 0;
        assistance.set.set_predictor(if has_only_almanacs { forecast } else { forecast.with_ephemerides(days)? });
        Ok(())
    })
}

/// Sets `*predicted` to 1 if this library predicted or derived the record, and to 0 if not. The mark
/// is in the record's own fields, so it is still there when a receiver gives the record back.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_record_is_predicted(
    record: Option<&agnss_record>,
    predicted: Option<&mut MaybeUninit<u32>>,
) -> agnss_status {
    guard(|| {
        required(predicted, "predicted")?.write(required(record, "record")?.to_model()?.is_predicted().into());
        Ok(())
    })
}

/// Adds a file, whose format is found from its content: RINEX, RTCM 3, a public almanac, a bundle, an
/// EPO file, a download from u-blox or CASIC, or a receiver's output, compressed or not.
/// `AGNSS_ERROR_PARTIAL` says that it is damaged, and that its sound records were added. After any
/// other failure the set is as it was.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_assistance_add_file(
    assistance: Option<&mut agnss_assistance>,
    path: *const c_char,
) -> agnss_status {
    // SAFETY: the caller guarantees that `path` is NULL or a C string.
    guard(|| required(assistance, "assistance")?.load(unsafe { Source::file(path, "path") }?))
}

/// The same for a whole file that is in memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_assistance_add_memory(
    assistance: Option<&mut agnss_assistance>,
    data: *const c_void,
    length: usize,
) -> agnss_status {
    // SAFETY: the caller guarantees that `data` is NULL or readable for `length` bytes.
    guard(|| required(assistance, "assistance")?.load(unsafe { Source::memory(data, length, "data") }?))
}

/// Validates one record and adds it.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_assistance_add_record(
    assistance: Option<&mut agnss_assistance>,
    record: Option<&agnss_record>,
) -> agnss_status {
    guard(|| required(assistance, "assistance")?.add(required(record, "record")?.to_model()?.into()))
}

/// The same for a packed record, which a Teseo is sent as it is.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_assistance_add_packed(
    assistance: Option<&mut agnss_assistance>,
    packed: Option<&agnss_packed>,
) -> agnss_status {
    guard(|| required(assistance, "assistance")?.add(Entry::from_packed(required(packed, "packed")?.to_model()?)?))
}

impl agnss_assistance {
    fn add(&mut self, entry: Entry) -> Result {
        entry.record().validate()?;
        self.prepare_for_records()?;
        self.set.add(entry);
        self.tally.records += 1;
        Ok(())
    }

    fn load(&mut self, source: Source<'_>) -> Result {
        self.prepare_for_records()?;
        let reading = source.read(|reader| source::load(reader, &mut self.set))?;
        let (tally, summary) = (&mut self.tally, &reading.summary);
        tally.sources += 1;
        tally.records += summary.records;
        tally.skipped += summary.skipped.values().sum::<u64>();
        tally.problem_count += summary.problem_count;
        tally.problems.extend(reading.problems.iter().take(MAX_PROBLEMS - tally.problems.len()).cloned());
        reading.require_whole()
    }

    /// Drops the plan, and brings the reference time up to the clock. That time dates a source and
    /// decides which of its records are kept.
    fn prepare_for_records(&mut self) -> Result {
        self.plan = Mutex::default();
        let now = self.now()?;
        if now.seconds_since(self.set.criteria().at).abs() >= CLOCK_STEP_S {
            self.set.set_time(now);
            self.stated_at = self.stated_at.map(|_| Instant::now());
        }
        Ok(())
    }

    /// A plan for a time less than `max_age_s` from the present: the last one, if it still is.
    pub(super) fn plan(&self, max_age_s: f64) -> Result<Arc<ForTeseo>> {
        let now = self.now()?;
        let is_within = |at: GpsTime, limit_s| now.seconds_since(at).abs() < limit_s;
        let mut last = self.plan.lock().unwrap_or_else(PoisonError::into_inner);
        last.take_if(|plan| !is_within(plan.selection.criteria().at, max_age_s));
        let plan = last.get_or_insert_with(|| {
            let at = Some(self.set.criteria().at).filter(|&at| is_within(at, CLOCK_STEP_S)).unwrap_or(now);
            let mut selection = self.set.select_at(at);
            let packed = targets::Teseo::new(self.glonass_signs).pack(&mut selection);
            Arc::new(ForTeseo { selection, packed })
        });
        Ok(Arc::clone(plan))
    }

    /// This moment on the set's clock.
    pub(crate) fn now(&self) -> Result<GpsTime> {
        let criteria = self.set.criteria();
        match self.stated_at {
            Some(then) => Ok(criteria.at.plus_micros(then.elapsed().as_micros() as i64)),
            None => time_or_now(0, &criteria.leap),
        }
    }

    /// Whether nothing was ever added.
    pub(crate) fn is_untouched(&self) -> bool {
        self.tally.sources == 0 && self.tally.records == 0
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use gnss_proto::Record;
    use gnss_proto::record::{GpsEphemeris, GpsEphemerisSi};

    use super::*;

    const HOUR_S: u32 = 3600;

    /// An ideal orbit whose toe is so many seconds into week 2450.
    fn ephemeris(toe: u32) -> Record {
        let (toe, sqrt_a) = (f64::from(toe), 5153.5f64);
        let m0 = (3.986_005e14_f64.sqrt() / sqrt_a.powi(3) * toe) % std::f64::consts::TAU;
        let si = GpsEphemerisSi { prn: 5.0, week: 2450.0, toe, toc: toe, sqrt_a, i0: 0.96, m0, ..Default::default() };
        GpsEphemeris::from_si(&si).unwrap().into()
    }

    fn let_pass(assistance: &mut agnss_assistance, seconds: u32) {
        assistance.stated_at = assistance.stated_at.map(|then| then - Duration::from_secs(seconds.into()));
    }

    fn sent(selection: &Selection) -> Option<Record> {
        selection.chosen().first().map(|decision| *decision.record())
    }

    #[test]
    fn a_set_made_twelve_hours_ago_takes_fresh_records_and_its_summary_follows_its_clock() {
        let mut assistance = agnss_assistance {
            set: Assistance::new(Criteria::new(GpsTime::from_week(2450, 0))),
            stated_at: Some(Instant::now()),
            glonass_signs: GlonassSigns::default(),
            plan: Mutex::default(),
            tally: Tally::default(),
        };
        assert!(assistance.add(ephemeris(0).into()).is_ok());
        let summary = |assistance: &agnss_assistance| sent(&assistance.plan(CLOCK_STEP_S).ok().unwrap().selection);
        assert_eq!(summary(&assistance), Some(ephemeris(0)));
        let_pass(&mut assistance, 12 * HOUR_S);
        assert_eq!(summary(&assistance), None);

        // Far more than the set keeps, so those of noon stay only if its time has moved on.
        assert!((1..=144).all(|count| assistance.add(ephemeris(count * 480).into()).is_ok()));
        let injected = sent(&assistance.set.select_at(assistance.now().ok().unwrap()));
        assert_eq!([injected, summary(&assistance)], [Some(ephemeris(12 * HOUR_S)); 2]);
    }
}
