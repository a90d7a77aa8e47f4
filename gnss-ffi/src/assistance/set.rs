//! Filling a set, and keeping it up to date
//!
//! Any thread or callback may use a set while others do, so long as none frees it under another thread's
//! call. A call that reads it, such as an injection, works on the set as it was when the call began, and
//! never waits for a change. Of two calls that change it at once, the second is `AGNSS_ERROR_BUSY`;
//! only the position can be set at any time.

use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;
use std::sync::Arc;

use gnss_assist::{Clock, Set, Source, Uptime};
use gnss_codec::assistance::Entry;
use gnss_proto::select::Criteria;
use gnss_proto::{GpsTime, InvalidValue, LeapSeconds};

use super::agnss_assistance;
use super::source::{self, require_whole};
use super::state::State;
use crate::boundary::shared::Shared;
use crate::boundary::{Buffer, Result, c_string, guard, hand_over, item, printable, raw_input, required, sized};
use crate::encode::{AGNSS_GLONASS_SIGNS_MAGNITUDE, agnss_glonass_signs, agnss_packed, glonass_signs_of, read_packed};
use crate::record::agnss_record;
use crate::sat::system_of;
use crate::status::agnss_status;
use crate::time::{agnss_position, leap_seconds, position_at, time_or_now, utc_unless_0};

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
    /// How a plan writes GLONASS records for a Teseo; `AGNSS_GLONASS_SIGNS_MAGNITUDE` by default. A
    /// session follows its own inject options.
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
    // SAFETY: the caller guarantees that `options` is NULL or as large as its `size` says, and that its pointers are valid.
    guard(|| hand_over(assistance, "assistance", || unsafe { make(&sized::read(options)?) }))
}

/// Says what time it is now; 0 goes back to the system clock. Records that were added under a time that
/// was hours off may not have been kept, so add their sources again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_assistance_set_time(assistance: *mut agnss_assistance, unix_ms: i64) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `assistance` is NULL or a set.
        unsafe { state_at(assistance) }?.change(|set| Ok(set.set_time(utc_unless_0(unix_ms, &set.criteria().leap)?)?))
    })
}

/// Vouches that the sources which are added from now on were made at this time; 0 takes that back. Without it,
/// ephemerides that hold no week or day are refused unless their source has a date, since old ones would pass
/// as fresh. That is so for u-blox's messages without a time message, and for nRF Cloud's without its time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_assistance_set_source_time(
    assistance: *mut agnss_assistance,
    unix_ms: i64,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `assistance` is NULL or a set.
        unsafe { state_at(assistance) }?.change(|set| {
            set.set_source_time(utc_unless_0(unix_ms, &set.criteria().leap)?);
            Ok(())
        })
    })
}

/// Says where the receiver is now; NULL if that is not known. Nothing need be added again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_assistance_set_position(
    assistance: *mut agnss_assistance,
    position: *const agnss_position,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `assistance` is NULL or a set, and `position` NULL or readable.
        let (state, position) = unsafe { (state_at(assistance)?, position_at(position)?) };
        state.set_position(position);
        Ok(())
    })
}

/// Adds a file of any kind that `agnss_assistance_from_file` takes. `AGNSS_ERROR_PARTIAL` says that it
/// is damaged, and that its sound records were added. After any other failure the set is as it was.
#[unsafe(export_name = "agnss_assistance_add_file")]
unsafe extern "C" fn add_file(assistance: *mut agnss_assistance, path: *const c_char) -> agnss_status {
    // SAFETY: the caller guarantees that `assistance` is NULL or a set, and `path` NULL or a C string.
    guard(|| unsafe { add_source(&*state_at(assistance)?, source::file(path, "path")?) })
}

/// The C function of this name, for Rust callers.
pub unsafe extern "C" fn agnss_assistance_add_file(
    assistance: Option<&mut agnss_assistance>,
    path: *const c_char,
) -> agnss_status {
    // SAFETY: `assistance` is a reference, and the caller guarantees that `path` is NULL or a C string.
    unsafe { add_file(raw_set(assistance), path) }
}

/// The same for a whole file that is in memory.
#[unsafe(export_name = "agnss_assistance_add_memory")]
unsafe extern "C" fn add_memory(assistance: *mut agnss_assistance, data: *const c_void, length: usize) -> agnss_status {
    // SAFETY: the caller guarantees that `assistance` is NULL or a set, and `data` NULL or readable for `length` bytes.
    guard(|| unsafe { add_source(&*state_at(assistance)?, source::memory(data, length, "data")?) })
}

/// The C function of this name, for Rust callers.
pub unsafe extern "C" fn agnss_assistance_add_memory(
    assistance: Option<&mut agnss_assistance>,
    data: *const c_void,
    length: usize,
) -> agnss_status {
    // SAFETY: `assistance` is a reference, and the caller guarantees that `data` is NULL or has `length` bytes.
    unsafe { add_memory(raw_set(assistance), data, length) }
}

/// Validates one record and adds it.
#[unsafe(export_name = "agnss_assistance_add_record")]
unsafe extern "C" fn add_record(assistance: *mut agnss_assistance, record: Option<&agnss_record>) -> agnss_status {
    // SAFETY: the caller guarantees that `assistance` is NULL or a set.
    guard(|| unsafe { state_at(assistance) }?.change(|set| Ok(set.add(required(record, "record")?.to_model()?)?)))
}

/// The C function of this name, for Rust callers.
pub extern "C" fn agnss_assistance_add_record(
    assistance: Option<&mut agnss_assistance>,
    record: Option<&agnss_record>,
) -> agnss_status {
    // SAFETY: `assistance` is NULL or a set, since it is a reference.
    unsafe { add_record(raw_set(assistance), record) }
}

/// The same for a packed record, which a Teseo is sent as it is.
#[unsafe(export_name = "agnss_assistance_add_packed")]
unsafe extern "C" fn add_packed(assistance: *mut agnss_assistance, packed: *const agnss_packed) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `assistance` is NULL or a set, and `packed` NULL or set up to its `length`.
        let (state, packed) = unsafe { (state_at(assistance)?, read_packed(packed)?) };
        state.change(|set| Ok(set.add(Entry::from_packed(packed.to_model()?)?)?))
    })
}

/// The C function of this name, for Rust callers.
pub extern "C" fn agnss_assistance_add_packed(
    assistance: Option<&mut agnss_assistance>,
    packed: Option<&agnss_packed>,
) -> agnss_status {
    // SAFETY: `assistance` and `packed` are references, so each pointer is NULL or to a whole value.
    unsafe { add_packed(raw_set(assistance), raw_input(packed)) }
}

/// One damaged part of a source, with its file and line. `index` is below a summary's `problems_kept`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_assistance_problem(
    assistance: Option<&agnss_assistance>,
    index: usize,
    buffer: *mut c_char,
    capacity: usize,
    length: Option<&mut MaybeUninit<usize>>,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `buffer` is NULL or writable for `capacity` bytes.
        let buffer = unsafe { Buffer::new(buffer, capacity, length) }?;
        let problem = printable(item(&state(assistance)?.copy().tally().problems, index)?);
        buffer.write(&|out| _ = out.str(&problem))
    })
}

/// Has the set predict ephemerides wherever no real one is valid, for `days` after each satellite's
/// last: 1 to 7, and usually 3. With `derive_almanacs` not 0, it also makes an almanac for each
/// satellite that has no real one; `days` may then be 0. Call it before anything is added.
///
/// This is a function, and no member of the options, so that a program which does not call it does
/// not link prediction. A first fix on predictions is provisional: see docs/reference/prediction.md.
#[unsafe(export_name = "agnss_assistance_predict")]
unsafe extern "C" fn predict(assistance: *mut agnss_assistance, days: u32, derive_almanacs: u32) -> agnss_status {
    // SAFETY: the caller guarantees that `assistance` is NULL or a set.
    guard(|| unsafe { state_at(assistance) }?.change(|set| Ok(set.predict(days, derive_almanacs != 0)?)))
}

/// The C function of this name, for Rust callers.
pub extern "C" fn agnss_assistance_predict(
    assistance: Option<&mut agnss_assistance>,
    days: u32,
    derive_almanacs: u32,
) -> agnss_status {
    // SAFETY: `assistance` is NULL or a set, since it is a reference.
    unsafe { predict(raw_set(assistance), days, derive_almanacs) }
}

/// Computes the predictions that are needed now or within a minute, if any are. That takes some tenths of a
/// second on a PC, which the next injection or plan would otherwise take. A host that must not block calls
/// this on another thread before each injection, and starts that when this has returned. The work is kept
/// until records are added.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_assistance_prepare(assistance: Option<&agnss_assistance>) -> agnss_status {
    guard(|| Ok(state(assistance)?.copy().prepare()?))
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

/// # Safety
///
/// The `position` of `options` is NULL or readable, and its `systems` NULL or a C string.
pub(super) unsafe fn make(options: &agnss_assistance_options) -> Result<agnss_assistance> {
    // SAFETY: the caller guarantees that the position is NULL or readable, and the systems NULL or a C string.
    let criteria = unsafe { criteria_of(options, |leap| time_or_now(options.unix_ms, leap)) }?;
    let clock = if options.unix_ms == 0 { Clock::System } else { Clock::Since(Uptime::now()) };
    let state = State::new(Set::with_criteria(criteria, clock), glonass_signs_of(options.glonass_signs)?);
    Ok(agnss_assistance(Shared::new(state)))
}

/// # Safety
///
/// The `position` of `options` is NULL or readable, and its `systems` NULL or a C string.
pub(crate) unsafe fn criteria_of(
    options: &agnss_assistance_options,
    time: impl FnOnce(&LeapSeconds) -> Result<GpsTime>,
) -> Result<Criteria> {
    let leap = leap_seconds(options.leap_seconds)?;
    let mut criteria = Criteria::new(time(&leap)?);
    InvalidValue::check("min_elevation_deg", options.min_elevation_deg, -90.0, 90.0)?;
    (criteria.leap, criteria.min_elevation_deg) = (leap, options.min_elevation_deg);
    // SAFETY: the caller guarantees that `position` is NULL or readable.
    criteria.position = unsafe { position_at(options.position) }?;
    // SAFETY: the caller guarantees that `systems` is NULL or a C string.
    if let Some(letters) = unsafe { c_string(options.systems) } {
        criteria.systems = letters.iter().copied().map(system_of).collect::<Result<_>>()?;
    }
    Ok(criteria)
}

/// Take this before any callback can run, and do not use `assistance` again: the callback may free it.
pub(crate) fn state(assistance: Option<&agnss_assistance>) -> Result<Arc<State>> {
    Ok(required(assistance, "assistance")?.0.get())
}

/// # Safety
///
/// `assistance` is NULL or a set.
unsafe fn state_at(assistance: *mut agnss_assistance) -> Result<Arc<State>> {
    // SAFETY: the caller guarantees that `assistance` is NULL or a set.
    state(unsafe { assistance.as_ref() })
}

/// C may change a set while other threads read it, which `&mut` forbids. So those functions take a pointer.
fn raw_set(assistance: Option<&mut agnss_assistance>) -> *mut agnss_assistance {
    assistance.map_or(std::ptr::null_mut(), std::ptr::from_mut)
}

fn add_source(state: &State, source: Source<'_>) -> Result {
    require_whole(&state.change_slowly(|set| Ok(set.add_source(source)?))?)
}
