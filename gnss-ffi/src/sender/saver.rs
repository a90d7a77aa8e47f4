//! The saver: what a Teseo or a u-blox holds, into firmware's own flash
//!
//! It asks the receiver for all its records, and writes them as a snapshot, a page at a time. It is driven as
//! a sender is, and sets no last error either. To restore a snapshot, give it to a sender in place of a bundle.
//!
//! A snapshot is whole only once the saver has returned `AGNSS_OK`, and a sender refuses any other. So save to
//! two areas in turn, and a failed save or a power cut leaves the last snapshot.
#![allow(non_upper_case_globals)]

use core::ffi::c_void;
use core::mem::MaybeUninit;
use core::ptr::NonNull;

use gnss_transport::saver::{self, Family, Flash, Saver};
use gnss_transport::sender::Now;
use gnss_transport::{LineOptions, Step};

use super::calls::written;
use crate::boundary::sized::{self, Report, growable};
use crate::boundary::storage::{Handle, cancel, initialise, is_cancelled, state};
use crate::boundary::{Output, bytes, guard, present, raw_output};
use crate::inject::agnss_step;
use crate::status::*;

/// A kind of receiver that can be saved. Pass the address of one of the constants below.
#[derive(Debug)]
#[repr(C)]
pub struct agnss_saver_family {
    opaque: *const c_void,
}

/// A Teseo's ephemerides and almanacs.
#[unsafe(no_mangle)]
pub static agnss_saver_teseo: agnss_saver_family = agnss_saver_family::of(&saver::TESEO);

/// A u-blox's database, which only the same receiver can read.
#[unsafe(no_mangle)]
pub static agnss_saver_ublox: agnss_saver_family = agnss_saver_family::of(&saver::UBLOX);

/// Erases the area, and returns 0 if it did. The receiver has not yet been asked for its records, so this may
/// take long. It is called at the first poll, and again before a u-blox is asked a second time.
pub type agnss_erase_callback = Option<unsafe extern "C" fn(context: *mut c_void) -> i32>;

/// Writes one whole page at `offset` in the area, and returns 0 if it did. Offsets rise from 0 after each erase:
/// fail if one is past the area's end. The receiver goes on sending meanwhile, so its bytes must be buffered.
pub type agnss_page_callback =
    Option<unsafe extern "C" fn(context: *mut c_void, offset: u32, page: *const c_void, size: usize) -> i32>;

/// Where and how to save.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_saver_options {
    /// Set by `agnss_saver_options_default`.
    pub size: u32,
    /// As the sender's; 9600 by default.
    pub baud: u32,
    /// Must be set.
    pub erase: agnss_erase_callback,
    /// Must be set.
    pub write: agnss_page_callback,
    /// For both callbacks. They may cancel; any other call with the same saver is `AGNSS_ERROR_BUSY`.
    pub context: *mut c_void,
}

/// A snapshot that is whole. Set `size` to `sizeof *report` first.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct agnss_saver_report {
    /// `sizeof *report`.
    pub size: u32,
    /// Its bytes, without the 0xFF that fill up the last page. A sender finds the end by itself.
    pub length: u32,
    /// The records in it.
    pub records: u32,
    /// A Teseo's records that were left out: they are stale, impossible, or of an unknown layout.
    pub skipped: u32,
}

/// The state of a saver: 896 bytes on a 32-bit processor. There is nothing to free.
#[derive(Debug)]
#[repr(C)]
pub struct agnss_saver {
    opaque: [u64; 96],
    opaque_pointers: [*mut c_void; 32],
}

/// Fills in the defaults. `size` is `sizeof *options`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_saver_options_default(options: *mut agnss_saver_options, size: usize) -> agnss_status {
    // SAFETY: the caller guarantees that `options` is NULL or writable for `size` bytes.
    guard(|| unsafe { sized::write_default(options, size) })
}

/// Makes a saver, which starts at its first poll. `unix_ms` dates the snapshot, and tells which of a Teseo's
/// records are stale. `page` is room for one page, in whatever size the flash is written. It must stay in
/// place, and be left alone, while the saver is in use.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_saver_init(
    saver: *mut agnss_saver,
    family: Option<&agnss_saver_family>,
    options: *const agnss_saver_options,
    unix_ms: i64,
    page: *mut c_void,
    page_size: usize,
) -> agnss_status {
    // SAFETY: the caller guarantees that each pointer is NULL or valid: `options` for its `size`, and `page` for
    // `page_size` bytes that nothing else touches while the saver is in use. Only the constants above are families.
    unsafe {
        initialise(saver, |place| {
            let (family, options) =
                (present(present(family)?.opaque.cast::<Family>().as_ref())?, sized::read(options)?);
            present(options.erase.and(options.write))?;
            let (page, now) = (bytes::<u8>(page, page_size)?, Now::new(unix_ms, 0)?);
            page.cast::<u8>().write_bytes(0, page_size);
            let line = LineOptions::new(Some(options.baud).filter(|&baud| baud != 0));
            Ok(place.write(State { saver: Saver::new(family, line, now, &mut *page)?, flash: Callbacks(options) }))
        })
    }
}

/// Says what to do now. Once `step->done` is set, the status is that of the save. It is `AGNSS_ERROR_NO_DATA` if
/// the receiver holds nothing valid, and `AGNSS_ERROR_IO` if a callback failed. Any failure sets `step->done`.
#[unsafe(export_name = "agnss_saver_poll")]
unsafe extern "C" fn poll(saver: *mut agnss_saver, now_us: u64, step: *mut agnss_step) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `step` is NULL or writable.
        let target = unsafe { Output::new(present(NonNull::new(step))?, agnss_step::of(Step::Done, now_us)) };
        // SAFETY: the caller guarantees that `saver` is NULL or valid.
        let (is_cancelled, mut state) = unsafe { (is_cancelled(saver)?, state(saver)?) };
        let State { saver, flash } = &mut *state;
        if is_cancelled {
            saver.stop(gnss_transport::Failure::Cancelled);
        }
        let step = agnss_step::of(saver.poll(now_us, flash), now_us);
        target.set(step);
        if step.done == 0 { Ok(()) } else { Ok(saver.result().map(drop)?) }
    })
}

/// The C function of this name, for Rust callers.
pub unsafe extern "C" fn agnss_saver_poll(
    saver: *mut agnss_saver,
    now_us: u64,
    step: Option<&mut MaybeUninit<agnss_step>>,
) -> agnss_status {
    // SAFETY: `step` is a reference, and the caller guarantees that `saver` is NULL or valid.
    unsafe { poll(saver, now_us, raw_output(step)) }
}

/// As `agnss_sender_written`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_saver_written(saver: *mut agnss_saver, count: usize, now_us: u64) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `saver` is NULL or valid.
        unsafe { state(saver) }?.saver.handle_written(written(count)?, now_us);
        Ok(())
    })
}

/// Takes bytes from the receiver, in any chunking, and writes the pages that they fill. Poll afterwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_saver_feed(
    saver: *mut agnss_saver,
    data: *const c_void,
    length: usize,
    now_us: u64,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that each pointer is NULL or valid, `data` for `length` bytes.
        let (mut state, data) = unsafe { (state(saver)?, &*bytes(data, length)?) };
        let State { saver, flash } = &mut *state;
        saver.handle_input(data, now_us, flash);
        Ok(())
    })
}

/// As `agnss_sender_cancel`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_saver_cancel(saver: *mut agnss_saver) {
    // SAFETY: the caller guarantees that `saver` is NULL or valid.
    unsafe { cancel(saver) }
}

/// What was saved. It fails as the save did, and with `AGNSS_ERROR_ORDER` before that has ended.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_saver_get_report(
    saver: *const agnss_saver,
    report: *mut agnss_saver_report,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that each pointer is NULL or valid, `report` for its `size`.
        let (state, target) = unsafe { (state(saver)?, Report::required(report, "report")?) };
        let saver::Summary { length, records, skipped, .. } = state.saver.result()?;
        target.write(&agnss_saver_report {
            size: 0,
            length: length as u32,
            records: records as u32,
            skipped: skipped as u32,
        });
        Ok(())
    })
}

sized::options!(agnss_saver_options is silent: size, baud, erase, write, context);
growable!(silent agnss_saver_report);

impl Default for agnss_saver_options {
    fn default() -> Self {
        Self { size: size_of::<Self>() as u32, baud: 9600, erase: None, write: None, context: core::ptr::null_mut() }
    }
}

// SAFETY: it holds a shared reference to a `Family`, which is `Sync`.
unsafe impl Sync for agnss_saver_family {}

impl agnss_saver_family {
    const fn of(family: &'static Family) -> Self {
        Self { opaque: core::ptr::from_ref(family).cast() }
    }
}

pub(crate) struct State {
    saver: Saver<'static>,
    flash: Callbacks,
}

impl Handle for agnss_saver {
    type State = State;
    const NAME: &str = "saver";
    const MARK: u32 = u32::from_le_bytes(*b"agnV");
    const HAS_TEXTS: bool = false;
}

struct Callbacks(agnss_saver_options);

impl Flash for Callbacks {
    fn erase(&mut self) -> bool {
        // SAFETY: the host registered this callback with this context, and guarantees that it may be called.
        self.0.erase.is_some_and(|erase| unsafe { erase(self.0.context) } == 0)
    }

    fn write(&mut self, offset: u32, page: &[u8]) -> bool {
        // SAFETY: the host registered this callback with this context, and guarantees that it may be called.
        // `page` lasts until it returns.
        self.0
            .write
            .is_some_and(|write| unsafe { write(self.0.context, offset, page.as_ptr().cast(), page.len()) } == 0)
    }
}
