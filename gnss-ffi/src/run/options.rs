//! A run: options
//!
//! A run does what `agnss inject` does: it judges the time, says what to fetch, assists the receiver if that is
//! needed, and keeps a state folder that it can share with the tool. The host brings the HTTP client. Make a
//! new run each time, such as hourly; examples/daemon.c does so with libcurl.
//!
//! 1. Call `agnss_run_new`.
//! 2. Call `agnss_run_next` until the task is `AGNSS_TASK_FINISH`. For `AGNSS_TASK_FETCH`, call `agnss_run_header` and
//!    `agnss_run_body` as the answer comes, and then `agnss_run_fetched`. For `AGNSS_TASK_RECEIVER`, call
//!    `agnss_run_visit`, or `agnss_run_poll` until its step is done.
//! 3. Call `agnss_run_finish` and `agnss_run_free`.
//!
//! No call but `agnss_run_visit` waits for a server or a port. But they read and write files, and `agnss_run_next`
//! parses and predicts, which takes some tenths of a second on a PC. Warnings go to the log.

use std::ffi::{CString, c_char};
use std::sync::LazyLock;
use std::time::Duration;

use gnss_assist::run::{Location, RunOptions, SourceList};
use gnss_assist::time::{Host, JudgedClock};
use gnss_proto::{GpsTime, Invalid};

use crate::assistance::{agnss_assistance_options, criteria_of};
use crate::boundary::{Result, c_path, guard, sized};
use crate::inject::{AGNSS_RECEIVER_DETECT, agnss_inject_options, agnss_receiver, read_inject_options, receiver_of};
use crate::status::agnss_status;
use crate::time::{LAST_UNIX_MS, from_unix_ms, position_at, utc_unless_0};

/// What a run is to do. Each member is 0 or NULL by default, unless stated. Most are the tool's flags of the same
/// name: see docs/reference/unattended.md.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_run_options {
    /// Set by `agnss_run_options_default`.
    pub size: u32,
    /// Whether to use the public servers of the list.
    pub online: u32,
    /// Paths and URLs, ended by NULL. A URL may have placeholders, such as {doy} or {slot}: see
    /// docs/reference/downloads.md. "-" is standard input.
    pub sources: *const *const c_char,
    /// The path of a list to use in place of `agnss_source_list`. It is read only with `online`.
    pub source_list: *const c_char,
    /// The folder that keeps downloads, the time and the last fix. While another run has it, it is only read.
    pub state: *const c_char,
    /// Only its position, lowest elevation, systems, leap count and `unix_ms` are used. `unix_ms` states the time,
    /// which nothing then overrules.
    pub set: *const agnss_assistance_options,
    /// For the injection. Without `send_time`, the newest records are sent even if the time is in doubt.
    pub inject: *const agnss_inject_options,
    /// What the host's own clock reads, such as a modem's, in place of the system's. It may be wrong.
    pub clock_unix_ms: i64,
    /// For {receiver} in a URL. By default the receiver is asked first.
    pub receiver: agnss_receiver,
    /// Whether to send nothing to a receiver that has a fix.
    pub if_needed: u32,
    /// Whether to succeed although the time is in doubt, or an offline run finds nothing valid.
    pub if_possible: u32,
    /// Whether to fetch nothing. Without a source, every download in the state is used.
    pub offline: u32,
    /// Whether to fetch only if what is kept would not last another hour. It needs `state`.
    pub metered: u32,
    /// Whether only to note the receiver's fix in the state, as at a shutdown.
    pub note_only: u32,
    /// As for `agnss_assistance_predict`.
    pub predict_days: u32,
    /// As for `agnss_assistance_predict`.
    pub derive_almanacs: u32,
    /// A last fix that is older is not used; 72 by default.
    pub max_position_age_hours: u32,
    /// How far the last fix may be from the receiver. 0: 100 m, and 30 m for each second of its age.
    pub remembered_accuracy_m: u32,
    /// A caster's stream has enough once it has brought no new satellite for so long. 0: 10 s, but not while it has
    /// brought too few.
    pub settle_ms: u32,
    /// As for `agnss_assistance_set_source_time`. It does not apply to a kept download that is older than this time.
    pub source_unix_ms: i64,
}

sized::options!(
    agnss_run_options: size, online, sources, source_list, state, set, inject, clock_unix_ms, receiver, if_needed,
    if_possible, offline, metered, note_only, predict_days, derive_almanacs, max_position_age_hours,
    remembered_accuracy_m, settle_ms, source_unix_ms
);

impl Default for agnss_run_options {
    fn default() -> Self {
        Self {
            size: size_of::<Self>() as u32,
            online: 0,
            sources: std::ptr::null(),
            source_list: std::ptr::null(),
            state: std::ptr::null(),
            set: std::ptr::null(),
            inject: std::ptr::null(),
            clock_unix_ms: 0,
            receiver: AGNSS_RECEIVER_DETECT,
            if_needed: 0,
            if_possible: 0,
            offline: 0,
            metered: 0,
            note_only: 0,
            predict_days: 0,
            derive_almanacs: 0,
            max_position_age_hours: (RunOptions::default().max_position_age.as_secs() / 3600) as u32,
            remembered_accuracy_m: 0,
            settle_ms: 0,
            source_unix_ms: 0,
        }
    }
}

/// Fills in the defaults. `size` is `sizeof *options`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_run_options_default(options: *mut agnss_run_options, size: usize) -> agnss_status {
    // SAFETY: the caller guarantees that `options` is NULL or writable for `size` bytes.
    guard(|| unsafe { sized::write_default(options, size) })
}

/// The text of the built-in list of public servers, which explains its own format. The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_source_list() -> *const c_char {
    static TEXT: LazyLock<CString> = LazyLock::new(|| CString::new(SourceList::BUILT_IN).unwrap_or_default());
    TEXT.as_ptr()
}

/// # Safety
///
/// `given` is NULL or readable for its `size`. Each of its pointers is NULL, or valid as its comment says.
pub(super) unsafe fn read_run_options(given: *const agnss_run_options) -> Result<(RunOptions, JudgedClock)> {
    // SAFETY: the caller guarantees that these structs are NULL or readable, and that their pointers are valid.
    let (given, set, inject) = unsafe {
        let given = sized::read(given)?;
        (given, sized::read(given.set)?, sized::read(given.inject)?)
    };
    // SAFETY: the caller guarantees the position and the systems of `set`, and the position of `inject`.
    let (criteria, position) =
        unsafe { (criteria_of(&set, |_| Ok(GpsTime::default()))?, position_at(inject.position)?) };
    let mut options = RunOptions::default();
    // SAFETY: the caller guarantees that `given.inject` and its position are NULL or readable.
    let (inject_options, leap) = unsafe { read_inject_options(given.inject, None, criteria.leap) }?;
    (options.inject, options.send_position) = (inject_options, inject.send_position != 0);
    (options.position, options.systems) = (position.or(criteria.position), criteria.systems);
    options.min_elevation_deg = criteria.min_elevation_deg;
    // SAFETY: the caller guarantees that each path is NULL or a C string.
    let path = |text: *const c_char, name| (!text.is_null()).then(|| unsafe { c_path(text, name) }).transpose();
    let mut next = given.sources;
    // SAFETY: the caller guarantees that `sources` is NULL or an array that ends with NULL, and the loop stops there.
    while let Some(source) = path(unsafe { next.as_ref() }.copied().unwrap_or(std::ptr::null()), "a source")? {
        options.sources.push(Location::from(source.as_os_str().to_owned()));
        next = next.wrapping_add(1);
    }
    if given.online != 0 {
        options.list = Some(SourceList::load(path(given.source_list, "source_list")?)?);
    }
    options.state = path(given.state, "state")?.map(Into::into);
    options.receiver = (given.receiver != AGNSS_RECEIVER_DETECT).then(|| receiver_of(given.receiver)).transpose()?;
    (options.if_needed, options.if_possible) = (given.if_needed != 0, given.if_possible != 0);
    (options.offline, options.metered, options.note_only) =
        (given.offline != 0, given.metered != 0, given.note_only != 0);
    (options.predict_days, options.derive_almanacs) = (given.predict_days, given.derive_almanacs != 0);
    options.max_position_age = Duration::from_secs(u64::from(given.max_position_age_hours) * 3600);
    options.remembered_accuracy_m = (given.remembered_accuracy_m != 0).then_some(given.remembered_accuracy_m);
    options.settle = (given.settle_ms != 0).then(|| Duration::from_millis(given.settle_ms.into()));
    options.source_time = utc_unless_0(given.source_unix_ms, &leap)?;

    Invalid::check("clock_unix_ms", given.clock_unix_ms, 0, LAST_UNIX_MS)?;
    let clock = match (set.unix_ms, given.clock_unix_ms) {
        (0, 0) => JudgedClock::system(leap),
        (0, unix_ms) => JudgedClock::of_host(Host::other(GpsTime::from_unix_micros(unix_ms * 1000, &leap)), leap),
        (unix_ms, _) => JudgedClock::stated(from_unix_ms(unix_ms, &leap)?, leap),
    };
    Ok((options, clock))
}
