//! Bundles in the injectors
//!
//! `agnss publish` writes a bundle for each half hour. Fetch the one that `agnss_bundle_name` names,
//! and add it to an injector, which takes the records that are valid and in view, highest first.
//! None of this uses a heap or floating point, and the position is sent to no server.

use core::ffi::{c_char, c_void};
use core::mem::MaybeUninit;

use gnss_codec::bundle::{self, Bundle, LeftOut, Name, Observer, Record, Wanted};
use gnss_proto::{GpsTime, Invalid, System, Systems};
use gnss_transport::Receiver;

use super::*;
use crate::boundary::sized::{self, Report, growable};
use crate::boundary::storage::state;
use crate::boundary::{Buffer, Failure, Result, c_string, guard, refuse, slice};
use crate::status::*;

/// Room for any bundle's name and its NUL.
pub const AGNSS_BUNDLE_NAME_SIZE: usize = 24;

/// Why a bundle is refused. Take a number that you do not know as a refusal.
pub type agnss_bundle_fault = u32;
/// It is not refused.
pub const AGNSS_BUNDLE_FAULT_NONE: agnss_bundle_fault = 0;
/// The bytes are something else, such as a server's error page. The status is `AGNSS_ERROR_FORMAT`.
pub const AGNSS_BUNDLE_FAULT_NOT_A_BUNDLE: agnss_bundle_fault = 1;
/// It is shorter than it states: fetch it again. The status is `AGNSS_ERROR_FORMAT`.
pub const AGNSS_BUNDLE_FAULT_CUT: agnss_bundle_fault = 2;
/// Its checksum or structure is wrong: fetch it again. The status is `AGNSS_ERROR_FORMAT`.
pub const AGNSS_BUNDLE_FAULT_DAMAGED: agnss_bundle_fault = 3;
/// Its format is later than this library. The status is `AGNSS_ERROR_UNSUPPORTED`.
pub const AGNSS_BUNDLE_FAULT_LATER_VERSION: agnss_bundle_fault = 4;
/// It is for another kind of receiver. The status is `AGNSS_ERROR_UNSUPPORTED`.
pub const AGNSS_BUNDLE_FAULT_OTHER_RECEIVER: agnss_bundle_fault = 5;
/// Its time has not come, or the clock is behind. The status is `AGNSS_ERROR_NO_DATA`.
pub const AGNSS_BUNDLE_FAULT_NOT_YET_VALID: agnss_bundle_fault = 6;
/// Its time has passed, or the clock is ahead. The status is `AGNSS_ERROR_NO_DATA`.
pub const AGNSS_BUNDLE_FAULT_EXPIRED: agnss_bundle_fault = 7;

/// Which records to take from a bundle.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_bundle_options {
    /// Set by `agnss_bundle_options_default`.
    pub size: u32,
    /// Whether the next two members are set; no by default. If they are, ephemerides are taken only
    /// for satellites in view, highest first. The position need only be right to about 100 km.
    pub has_position: u32,
    /// In millionths of a degree. North is positive.
    pub latitude_udeg: i32,
    /// In millionths of a degree. East is positive.
    pub longitude_udeg: i32,
    /// The lowest elevation that counts as in view; -5 by default.
    pub min_elevation_deg: i32,
    /// Whether to take almanacs; yes by default.
    pub almanacs: u32,
    /// Whether to take predicted records, which are published only on request; yes by default. An
    /// injector cannot ask what the receiver holds, so set it to 0 if that has a fix.
    pub predicted: u32,
    /// The letters of the systems wanted, such as "GE". NULL, the default: all.
    pub systems: *const c_char,
}

/// What a bundle held, or why it was refused. Set `size` to `sizeof *report` first.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct agnss_bundle_report {
    /// `sizeof *report`.
    pub size: u32,
    /// Why it was refused. All that follows is then 0.
    pub fault: agnss_bundle_fault,
    /// When it expires, as a `unix_ms`. Its records grow fewer long before that.
    pub valid_until_ms: i64,
    /// Records that were given a slot.
    pub added: u32,
    /// How many of those are predicted. A fix from them is provisional.
    pub predicted: u32,
    /// Records that were chosen, but found no free slot.
    pub no_room: u32,
    /// Records that are stale, or not valid yet.
    pub untimely: u32,
    /// Ephemerides of satellites below the elevation asked for.
    pub below_horizon: u32,
    /// Records of a system or a kind that was not asked for.
    pub not_wanted: u32,
}

sized::options!(
    agnss_bundle_options: size, has_position, latitude_udeg, longitude_udeg, min_elevation_deg, almanacs, predicted,
    systems
);
growable!(agnss_bundle_report);

impl Default for agnss_bundle_options {
    fn default() -> Self {
        let wanted = Wanted::new(0);
        Self {
            size: size_of::<Self>() as u32,
            has_position: 0,
            latitude_udeg: 0,
            longitude_udeg: 0,
            min_elevation_deg: wanted.min_elevation_deg.into(),
            almanacs: wanted.almanacs.into(),
            predicted: wanted.predicted.into(),
            systems: core::ptr::null(),
        }
    }
}

/// Fills in the defaults. `size` is `sizeof *options`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_bundle_options_default(options: *mut agnss_bundle_options, size: usize) -> agnss_status {
    // SAFETY: the caller guarantees that `options` is NULL or writable for `size` bytes.
    guard(|| unsafe { sized::write_default(options, size) })
}

/// Superseded by `agnss_sender_bundle_name`.
/// The file name of the bundle for this kind of receiver and time, such as "teseo-1797768000.agb".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_bundle_name(
    receiver: agnss_receiver,
    unix_ms: i64,
    buffer: *mut c_char,
    capacity: usize,
    length: Option<&mut MaybeUninit<usize>>,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `buffer` is NULL or writable for `capacity` bytes.
        let buffer = unsafe { Buffer::new(buffer, capacity, length) }?;
        let name = Name::new(name_of(receiver)?, unix_s(unix_ms)?);
        buffer.write(&|out| _ = out.put(&name))
    })
}

/// Checks that a bundle is whole, is for this kind of receiver, and is valid at `unix_ms`: before a
/// download replaces the stored one, for example. Bytes after its end are ignored. `report` may be
/// NULL; its counts are 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_bundle_check(
    data: *const c_void,
    length: usize,
    receiver: agnss_receiver,
    unix_ms: i64,
    report: *mut agnss_bundle_report,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `report` is NULL or valid for its `size`, and `data` for `length` bytes.
        unsafe {
            reporting(report, &mut |report| {
                open(slice(data.cast(), length, "data")?, receiver, unix_s(unix_ms)?, report).map(drop)
            })
        }
    })
}

/// Superseded by `agnss_sender_add`, and on a host by `agnss_assistance_add_memory`.
/// Checks a bundle as `agnss_bundle_check` does, and adds the records that are wanted, valid at
/// `unix_ms` and in view. If the slots run out, the highest satellites have them, and that is no
/// failure. With no free slot at all it is `AGNSS_ERROR_BUFFER_TOO_SMALL`, and if no record is chosen
/// it is `AGNSS_ERROR_NO_DATA`. After a failure none is added.
/// The records are copied, so `data` may be reused at once. `options` and `report` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_injector_add_bundle(
    injector: *mut agnss_injector,
    data: *const c_void,
    length: usize,
    options: *const agnss_bundle_options,
    unix_ms: i64,
    report: *mut agnss_bundle_report,
) -> agnss_status {
    // SAFETY: the caller guarantees that each pointer is NULL or valid: `data` for `length` bytes,
    // and the two structs for their `size`.
    guard(|| unsafe {
        reporting(report, &mut |report| {
            let (mut state, wanted) = (state(injector)?, read_wanted(options, unix_ms)?);
            state.added()?;
            let bundle = open(slice(data.cast(), length, "data")?, AGNSS_RECEIVER_TESEO, wanted.unix_s, report)?;
            state.all_or_none(|state| {
                let room = state.room();
                let add = &mut |record: Record<'_>| state.add_fresh(&record.teseo().ok_or_else(wrong_form)??);
                add_chosen(&bundle, &wanted, room, report, add)
            })
        })
    })
}

/// Superseded by `agnss_sender_add`, and on a host by `agnss_assistance_add_memory`.
/// The same for a message injector. The records are not copied, so `data` must stay in place and
/// unchanged while the injector is in use. It may lie in flash. For a u-blox, the satellites that its
/// firmware may refuse come after the almanacs, so with few slots set `almanacs` to 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_message_injector_add_bundle(
    injector: *mut agnss_message_injector,
    data: *const c_void,
    length: usize,
    options: *const agnss_bundle_options,
    unix_ms: i64,
    report: *mut agnss_bundle_report,
) -> agnss_status {
    // SAFETY: the caller guarantees that each pointer is NULL or valid: the two structs for their
    // `size`, and `data` for `length` bytes which outlast the injector's use.
    guard(|| unsafe {
        reporting(report, &mut |report| {
            let (mut state, wanted) = (state(injector)?, read_wanted(options, unix_ms)?);
            let bundle = open(slice(data.cast(), length, "data")?, state.receiver().number(), wanted.unix_s, report)?;
            state.all_or_none(|state| {
                let room = state.room();
                let add = &mut |record: Record<'static>| state.add(record.message().ok_or_else(wrong_form)?);
                add_chosen(&bundle, &wanted, room, report, add)
            })
        })
    })
}

/// Runs `body`, and gives the caller its report whether or not it fails.
///
/// # Safety
///
/// `target` is NULL or valid for its `size`.
unsafe fn reporting(
    target: *mut agnss_bundle_report,
    body: &mut dyn FnMut(&mut agnss_bundle_report) -> Result,
) -> Result {
    // SAFETY: the caller guarantees that `target` is NULL or writable for its `size`.
    let target = unsafe { Report::optional(target) }?;
    let mut report = agnss_bundle_report::default();
    let result = body(&mut report);
    target.write(&report);
    result
}

fn name_of(receiver: agnss_receiver) -> Result<&'static str> {
    let name = Receiver::from_number(receiver).and_then(Receiver::bundle_name);
    name.ok_or_else(|| refuse(AGNSS_ERROR_ARGUMENT, "receiver must name a kind that has bundles"))
}

/// The range, 1980 to 2106, also catches seconds or microseconds given in place of milliseconds.
fn unix_s(unix_ms: i64) -> Result<u32> {
    Invalid::check("unix_ms", unix_ms, GpsTime::EPOCH_UNIX_S * 1000, i64::from(u32::MAX) * 1000)?;
    Ok((unix_ms / 1000) as u32)
}

/// # Safety
///
/// `options` is NULL or readable for its `size`, and its `systems` is NULL or a C string.
unsafe fn read_wanted(options: *const agnss_bundle_options, unix_ms: i64) -> Result<Wanted> {
    // SAFETY: the caller guarantees that `options` is NULL or readable for its `size`.
    let given = unsafe { sized::read(options) }?;
    let mut wanted = Wanted::new(unix_s(unix_ms)?);
    if given.has_position != 0 {
        wanted.observer = Some(Observer::new(given.latitude_udeg, given.longitude_udeg)?);
    }
    Invalid::check("min_elevation_deg", given.min_elevation_deg.into(), -90, 90)?;
    wanted.min_elevation_deg = given.min_elevation_deg as i8;
    (wanted.almanacs, wanted.predicted) = (given.almanacs != 0, given.predicted != 0);
    // SAFETY: the caller guarantees that `systems` is NULL or a C string.
    if let Some(letters) = unsafe { c_string(given.systems) } {
        let with = |systems: Systems, &letter: &u8| Some(systems.with(System::from_letter(letter.into())?));
        let systems = letters.iter().try_fold(Systems::NONE, with);
        wanted.systems = systems.ok_or_else(|| refuse(AGNSS_ERROR_ARGUMENT, "systems takes the letters GRECJSI"))?;
    }
    Ok(wanted)
}

fn open<'a>(
    bytes: &'a [u8],
    receiver: agnss_receiver,
    unix_s: u32,
    report: &mut agnss_bundle_report,
) -> Result<Bundle<'a>> {
    use bundle::Error::*;
    let bundle = Bundle::open(bytes, name_of(receiver)?, unix_s).map_err(|error| {
        let status;
        (report.fault, status) = match error {
            NotABundle => (AGNSS_BUNDLE_FAULT_NOT_A_BUNDLE, AGNSS_ERROR_FORMAT),
            Cut { .. } => (AGNSS_BUNDLE_FAULT_CUT, AGNSS_ERROR_FORMAT),
            LaterVersion(_) => (AGNSS_BUNDLE_FAULT_LATER_VERSION, AGNSS_ERROR_UNSUPPORTED),
            OtherReceiver(_) => (AGNSS_BUNDLE_FAULT_OTHER_RECEIVER, AGNSS_ERROR_UNSUPPORTED),
            NotYetValid { .. } => (AGNSS_BUNDLE_FAULT_NOT_YET_VALID, AGNSS_ERROR_NO_DATA),
            Expired { .. } => (AGNSS_BUNDLE_FAULT_EXPIRED, AGNSS_ERROR_NO_DATA),
            _ => (AGNSS_BUNDLE_FAULT_DAMAGED, AGNSS_ERROR_FORMAT),
        };
        Failure::described(status, &error)
    })?;
    report.valid_until_ms = i64::from(bundle.valid_until_s()) * 1000;
    Ok(bundle)
}

/// A record that is packed although its receiver is no Teseo, or the reverse.
fn wrong_form() -> Failure {
    Failure::described(AGNSS_ERROR_FORMAT, &bundle::Error::Damaged)
}

/// Gives `add` the first `room` of the chosen records, and counts them all.
fn add_chosen<'a>(
    bundle: &Bundle<'a>,
    wanted: &Wanted,
    room: usize,
    report: &mut agnss_bundle_report,
    add: &mut dyn FnMut(Record<'a>) -> Result,
) -> Result {
    let (mut chosen, mut added, mut predicted) = (0, 0, 0);
    for record in bundle.records() {
        *match wanted.left_out(&record) {
            None => &mut chosen,
            Some(LeftOut::Untimely) => &mut report.untimely,
            Some(LeftOut::BelowHorizon) => &mut report.below_horizon,
            Some(_) => &mut report.not_wanted,
        } += 1;
    }
    if chosen == 0 {
        return Err(refuse(AGNSS_ERROR_NO_DATA, "no record of the bundle is wanted, valid and in view"));
    }
    // With no room at all, the first record fails as any other would.
    for record in bundle.choose(wanted).take(room.max(1)) {
        add(record).inspect_err(|failure| {
            if failure.status() == AGNSS_ERROR_FORMAT {
                report.fault = AGNSS_BUNDLE_FAULT_DAMAGED;
            }
        })?;
        (added, predicted) = (added + 1, predicted + u32::from(record.is_predicted()));
    }
    (report.added, report.predicted, report.no_room) = (added, predicted, chosen - added);
    Ok(())
}
