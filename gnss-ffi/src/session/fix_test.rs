//! The cold and warm start tests
//!
//! They measure how soon the first fix comes after a restart, and how far off it is.

use std::mem::MaybeUninit;
use std::time::Duration;

use gnss_assist::Set;
use gnss_transport::inject::Options;
use gnss_transport::{FixRun, FixStatistics, FixTest, Injection, Session, Spread};

use super::assist::{prepare, report_of};
use super::control::start_of;
use super::handle::{State, state};
use super::{AGNSS_START_COLD, agnss_session, agnss_start};
use crate::assistance::agnss_assistance;
use crate::boundary::sized::{self, Report, growable};
use crate::boundary::{Result, guard, item, required, within};
use crate::inject::*;
use crate::status::agnss_status;
use crate::time::{agnss_position, position_at};

/// One run: restarts the receiver, assists it unless `assistance` is NULL, and waits up to
/// `timeout_ms` for its first valid fix. `*ttff_ms` counts from the restart. Only a cold start is
/// sent time, position and almanacs; the others keep theirs. A set whose records do not serve this
/// start is `AGNSS_ERROR_NO_DATA`.
///
/// Records that were not stored are no error here: see `report`, which may be NULL. Set `verify` to 0
/// in the options, since a read-back can hold up the sentence that shows the fix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_session_first_fix(
    session: Option<&agnss_session>,
    start: agnss_start,
    assistance: Option<&agnss_assistance>,
    options: *const agnss_inject_options,
    timeout_ms: u32,
    ttff_ms: Option<&mut MaybeUninit<u32>>,
    report: *mut agnss_inject_report,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `report` is NULL or writable for its `size`.
        let (ttff_ms, report) = (required(ttff_ms, "ttff_ms")?.write(0), unsafe { Report::optional(report) }?);
        report.write(&report_of(&Injection::default()));
        let (start, timeout) = (start_of(start)?, Duration::from_millis(timeout_ms.into()));
        within("timeout_ms", timeout_ms, 1, u32::MAX)?;
        let mut state = state(session)?;
        let session = state.blocking()?;
        // SAFETY: the caller guarantees that `options` is NULL or readable for its `size`.
        let (set, options) = unsafe { adopt(session, assistance, options) }?;
        let result = session.time_first_fix(start, set.as_ref().map(Set::records), &options, timeout);
        report.write(&report_of(session.last_injection()));
        *ttff_ms = result?.time.as_millis() as u32;
        Ok(())
    })
}

/// How to test the first fix over several runs.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_fix_test {
    /// Set by `agnss_fix_test_default`.
    pub size: u32,
    /// The restart before each run; `AGNSS_START_COLD` by default.
    pub start: agnss_start,
    /// How many runs of each kind, assisted and unassisted; 5 by default.
    pub runs: u32,
    /// How long one run may take; 300000 by default.
    pub timeout_ms: u32,
    /// Where the antenna truly is, for the error of each fix; NULL by default.
    pub known_position: *const agnss_position,
}

/// One run of a test. A figure that is not known is NaN.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_fix_run {
    /// The caller sets it to `sizeof` this struct.
    pub size: u32,
    /// Whether the receiver was assisted.
    pub assisted: u32,
    /// From the restart to the first fix; NaN if none came in time.
    pub ttff_s: f64,
    /// The latitude of that fix.
    pub latitude_deg: f64,
    /// Its longitude.
    pub longitude_deg: f64,
    /// Its horizontal distance from the known position.
    pub error_m: f64,
}

/// The spread of one figure. A run without a fix ranks last, and a statistic that falls on such a
/// run is NaN.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_spread {
    /// The least.
    pub min: f64,
    /// The median.
    pub median: f64,
    /// The 95th percentile, by nearest rank.
    pub p95: f64,
}

/// The runs of one kind, in sum.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_fix_statistics {
    /// The caller sets it to `sizeof` this struct.
    pub size: u32,
    /// How many runs ended.
    pub runs: u32,
    /// How many of them got a fix.
    pub fixes: u32,
    /// The time to the first fix.
    pub ttff_s: agnss_spread,
    /// Its horizontal error.
    pub error_m: agnss_spread,
}

sized::options!(agnss_fix_test: size, start, runs, timeout_ms, known_position);
growable!(agnss_fix_run, agnss_fix_statistics);

/// Fills in the defaults. `size` is `sizeof *test`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_fix_test_default(test: *mut agnss_fix_test, size: usize) -> agnss_status {
    // SAFETY: the caller guarantees that `test` is NULL or writable for `size` bytes.
    guard(|| unsafe { sized::write_default(test, size) })
}

/// Runs a test. With `assistance`, assisted and unassisted runs take turns; with NULL, all are
/// unassisted. A run without a fix is no error. The session keeps the runs that ended, even if the
/// call then fails or is cancelled. Nothing is read back, whatever `verify` says.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_session_fix_test(
    session: Option<&agnss_session>,
    test: *const agnss_fix_test,
    assistance: Option<&agnss_assistance>,
    options: *const agnss_inject_options,
) -> agnss_status {
    guard(|| {
        let State { mode, fix_runs, .. } = &mut *state(session)?;
        let session = mode.blocking()?;
        fix_runs.clear();
        // SAFETY: the caller guarantees that `test` is NULL or readable for its `size`.
        let given = unsafe { sized::read(test) }?;
        within("runs", given.runs, 1, u16::MAX.into())?;
        within("timeout_ms", given.timeout_ms, 1, u32::MAX)?;
        let mut test = FixTest::default();
        (test.start, test.runs) = (start_of(given.start)?, given.runs as u16);
        test.timeout = Duration::from_millis(given.timeout_ms.into());
        // SAFETY: the caller guarantees that `known_position` is NULL or readable.
        test.known_position = unsafe { position_at(given.known_position) }?;
        // SAFETY: the caller guarantees that `options` is NULL or readable for its `size`.
        let (set, options) = unsafe { adopt(session, assistance, options) }?;
        Ok(session.test_first_fix(&test, set.as_ref().map(Set::records), &options, |run| fix_runs.push(run))?)
    })
}

/// One run of the session's last test. `index` counts from 0 over the runs of both kinds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_session_fix_run(
    session: Option<&agnss_session>,
    index: usize,
    run: *mut agnss_fix_run,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `run` is NULL or writable for its `size`.
        let (state, run) = (state(session)?, unsafe { Report::required(run, "run") }?);
        run.write(&item(&state.fix_runs, index)?.into());
        Ok(())
    })
}

/// The assisted runs of the session's last test in sum or, if `assisted` is 0, the unassisted ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_session_fix_statistics(
    session: Option<&agnss_session>,
    assisted: u32,
    statistics: *mut agnss_fix_statistics,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `statistics` is NULL or writable for its `size`.
        let (state, statistics) = (state(session)?, unsafe { Report::required(statistics, "statistics") }?);
        let FixStatistics { runs, fixes, time_s, error_m, .. } = FixStatistics::of(&state.fix_runs, assisted != 0);
        let (runs, fixes, ttff_s, error_m) = (runs as u32, fixes as u32, time_s.into(), error_m.into());
        statistics.write(&agnss_fix_statistics { size: 0, runs, fixes, ttff_s, error_m });
        Ok(())
    })
}

/// Gives the session the clock of the set, if there is one.
///
/// # Safety
///
/// As for [`prepare`].
unsafe fn adopt(
    session: &mut Session,
    assistance: Option<&agnss_assistance>,
    options: *const agnss_inject_options,
) -> Result<(Option<Set>, Options)> {
    if assistance.is_none() {
        return Ok((None, Options::default()));
    }
    // SAFETY: the caller guarantees that `options` and its position are NULL or readable.
    let (set, options) = unsafe { prepare(assistance, options) }?;
    set.give_time_to(session)?;
    Ok((Some(set), options))
}

impl Default for agnss_fix_test {
    fn default() -> Self {
        let test = FixTest::default();
        Self {
            size: size_of::<Self>() as u32,
            start: AGNSS_START_COLD,
            runs: test.runs.into(),
            timeout_ms: test.timeout.as_millis() as u32,
            known_position: std::ptr::null(),
        }
    }
}

impl From<&FixRun> for agnss_fix_run {
    fn from(run: &FixRun) -> Self {
        let position = run.fix.and_then(|fix| fix.position);
        Self {
            size: 0,
            assisted: run.assistance.is_some().into(),
            ttff_s: run.fix.map_or(f64::NAN, |fix| fix.time.as_secs_f64()),
            latitude_deg: position.map_or(f64::NAN, |position| position.latitude_deg()),
            longitude_deg: position.map_or(f64::NAN, |position| position.longitude_deg()),
            error_m: run.error_m.unwrap_or(f64::NAN),
        }
    }
}

impl From<Spread> for agnss_spread {
    fn from(spread: Spread) -> Self {
        let [min, median, p95] = [spread.min, spread.median, spread.p95].map(|figure| figure.unwrap_or(f64::NAN));
        Self { min, median, p95 }
    }
}
