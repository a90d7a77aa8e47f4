//! The sender: calls

use core::ffi::{c_char, c_void};
use core::mem::MaybeUninit;
use core::ptr::NonNull;

use gnss_transport::sender::{Now, Sender};
use gnss_transport::{Event, Step};

use super::options::read_options;
use super::*;
use crate::boundary::storage::{Handle, cancel, initialise, is_cancelled, state};
use crate::boundary::{Failure, Output, bytes, guard, present, raw_output, write_text};
use crate::inject::{agnss_step, notice_of};
use crate::status::*;

/// The bytes of the sender's buffer that each record takes besides its message, on a 32-bit processor. A
/// 64-bit one takes 8 more. Every ephemeris counts as long as its family's longest: 76 bytes for a Teseo, 96 for a
/// u-blox, 112 for a u-blox 6 and 102 for a CASIC. A buffer that is not aligned to 8 bytes loses up to 7.
pub const AGNSS_SENDER_RECORD_OVERHEAD: usize = 32;

/// The state of a sender: 1024 bytes on a 32-bit processor. There is nothing to free.
#[derive(Debug)]
#[repr(C)]
pub struct agnss_sender {
    opaque: [u64; 108],
    opaque_pointers: [*mut c_void; 40],
}

/// Makes a sender. It is `unix_ms` when the caller's clock reads `now_us`, and records are chosen for that
/// time. They are kept in `buffer`, which must stay in place, and be left alone, while the sender is in use.
/// When it is full, the records that would be sent last go: almanacs, and then the lowest satellites. A
/// u-blox is sent BeiDou's satellites above C30 after the almanacs, so give it room for all or ask for no almanacs.
/// `options` may be NULL. Call this again for another bundle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_sender_init(
    sender: *mut agnss_sender,
    family: Option<&agnss_family>,
    options: *const agnss_sender_options,
    unix_ms: i64,
    now_us: u64,
    buffer: *mut c_void,
    capacity: usize,
) -> agnss_status {
    // SAFETY: the caller guarantees that each pointer is NULL or valid: `options` for its `size`, and `buffer`
    // for `capacity` bytes that nothing else touches while the sender is in use.
    unsafe {
        initialise(sender, |place| {
            let (family, buffer) = (present(family.and_then(agnss_family::get))?, &mut *bytes(buffer, capacity)?);
            let (options, now) = (read_options(options)?, Now::new(unix_ms, now_us)?);
            Ok(place.write(State { sender: Sender::new(family, &options, now, buffer), notices: 0 }))
        })
    }
}

/// The name of the file to fetch, such as "teseo-1797768000.agb". `AGNSS_BUNDLE_NAME_SIZE` bytes hold any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_sender_bundle_name(
    sender: *const agnss_sender,
    name: *mut c_char,
    capacity: usize,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `sender` is NULL or valid.
        let (name, file) = (bytes::<u8>(name.cast(), capacity)?.cast(), unsafe { state(sender) }?.sender.bundle_name());
        // SAFETY: the caller guarantees that `name` is writable for `capacity` bytes.
        unsafe {
            if write_text(name, capacity, |out| _ = out.put(&file)) < capacity {
                return Ok(());
            }
            if capacity > 0 {
                name.write(0);
            }
        }
        Err(Failure::silent(AGNSS_ERROR_BUFFER_TOO_SMALL))
    })
}

/// Takes the next bytes of a bundle or a snapshot, of any length. Bytes after its end are ignored. The first
/// bytes fail if they are of something else, and the last if the file is refused for another reason; later
/// calls then fail alike. It is `AGNSS_ERROR_NO_DATA` if no record is wanted, valid and in view, and
/// `AGNSS_ERROR_BUFFER_TOO_SMALL` if the buffer does not hold even one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_sender_add(
    sender: *mut agnss_sender,
    data: *const c_void,
    length: usize,
) -> agnss_status {
    // SAFETY: the caller guarantees that each pointer is NULL or valid, `data` for `length` bytes.
    guard(|| unsafe { Ok(state(sender)?.sender.add(&*bytes(data, length)?)?) })
}

/// Begins the injection, if what was added is whole and sound. Nothing is sent before that.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_sender_start(sender: *mut agnss_sender) -> agnss_status {
    // SAFETY: the caller guarantees that `sender` is NULL or valid.
    guard(|| Ok(unsafe { state(sender) }?.sender.start()?))
}

/// In place of `agnss_sender_add` and `agnss_sender_start`, for a bundle or a snapshot that lies in memory, such
/// as mapped flash. Its messages are not copied, so `data` must stay unchanged while the sender is in use.
/// The first polls check it, 512 bytes at a time. If it is refused, nothing is sent and the last poll says why.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_sender_start_in_place(
    sender: *mut agnss_sender,
    data: *const c_void,
    length: usize,
) -> agnss_status {
    // SAFETY: the caller guarantees that `sender` is NULL or valid, and that `data` has `length` bytes which
    // outlast the sender's use.
    guard(|| unsafe { Ok(state(sender)?.sender.start_in_place(&*bytes(data, length)?)?) })
}

/// Begins an injection of the time and the position alone, which help by themselves. It may follow a refusal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_sender_start_without_records(sender: *mut agnss_sender) -> agnss_status {
    // SAFETY: the caller guarantees that `sender` is NULL or valid.
    guard(|| Ok(unsafe { state(sender) }?.sender.start_without_records()?))
}

/// Says what to do now. Once `step->done` is set, the status is that of the injection. It is
/// `AGNSS_ERROR_PARTIAL` if the time or a record lacks the proof that was to be had, and
/// `AGNSS_ERROR_UNSUPPORTED` for a u-blox that is older than the M8. Any failure sets `step->done`.
#[unsafe(export_name = "agnss_sender_poll")]
unsafe extern "C" fn poll(sender: *mut agnss_sender, now_us: u64, step: *mut agnss_step) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `step` is NULL or writable.
        let target = unsafe { Output::new(present(NonNull::new(step))?, agnss_step::of(Step::Done, now_us)) };
        // SAFETY: the caller guarantees that `sender` is NULL or valid.
        let (is_cancelled, mut state) = unsafe { (is_cancelled(sender)?, state(sender)?) };
        let State { sender, notices } = &mut *state;
        if is_cancelled {
            sender.stop(gnss_transport::Failure::Cancelled);
        }
        let step = agnss_step::of(sender.poll(now_us, &mut collect(notices)), now_us);
        target.set(step);
        if step.done == 0 || sender.result()?.is_complete() {
            Ok(())
        } else {
            Err(Failure::silent(AGNSS_ERROR_PARTIAL))
        }
    })
}

/// The C function of this name, for Rust callers.
pub unsafe extern "C" fn agnss_sender_poll(
    sender: *mut agnss_sender,
    now_us: u64,
    step: Option<&mut MaybeUninit<agnss_step>>,
) -> agnss_status {
    // SAFETY: `step` is a reference, and the caller guarantees that `sender` is NULL or valid.
    unsafe { poll(sender, now_us, raw_output(step)) }
}

/// Says that the link took the first `count` bytes of the last step. Read `now_us` after the write has
/// returned, so that a late write cannot shorten the gap. Poll afterwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_sender_written(sender: *mut agnss_sender, count: usize, now_us: u64) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `sender` is NULL or valid.
        unsafe { state(sender) }?.sender.handle_written(written(count)?, now_us);
        Ok(())
    })
}

/// Takes bytes from the receiver, in any chunking. Poll afterwards. The same bytes may also go to an NMEA
/// parser of your own. Before the injection starts they are ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_sender_feed(
    sender: *mut agnss_sender,
    data: *const c_void,
    length: usize,
    now_us: u64,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that each pointer is NULL or valid, `data` for `length` bytes.
        let (mut state, data) = unsafe { (state(sender)?, &*bytes(data, length)?) };
        let State { sender, notices } = &mut *state;
        sender.handle_input(data, now_us, &mut collect(notices));
        Ok(())
    })
}

/// Ends the injection early. Go on polling until it is done: it may have a setting to put back.
/// Any thread, signal handler or interrupt may call this. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_sender_cancel(sender: *mut agnss_sender) {
    // SAFETY: the caller guarantees that `sender` is NULL or valid.
    unsafe { cancel(sender) }
}

pub(crate) struct State {
    pub(super) sender: Sender<'static>,
    /// A bit for each `agnss_notice` that has been given.
    pub(super) notices: u32,
}

impl Handle for agnss_sender {
    type State = State;
    const NAME: &str = "sender";
    const MARK: u32 = u32::from_le_bytes(*b"agnS");
    const HAS_TEXTS: bool = false;
    const HAS_CALLBACKS: bool = false;
}

const _: () =
    assert!(gnss_transport::sender::RECORD_OVERHEAD <= AGNSS_SENDER_RECORD_OVERHEAD + 2 * (size_of::<usize>() - 4));

fn collect(notices: &mut u32) -> impl FnMut(Event<'_>) {
    |event| {
        if let Event::Notice(notice) = event {
            *notices |= 1 << notice_of(notice);
        }
    }
}

/// Refuses what a write() that returned -1 looks like.
pub(super) fn written(count: usize) -> Result<usize, Failure> {
    if (count as isize) < 0 { Err(Failure::silent(AGNSS_ERROR_ARGUMENT)) } else { Ok(count) }
}
