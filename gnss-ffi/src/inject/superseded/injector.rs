//! The injector: an injection into a Teseo as a state machine
//!
//! Firmware that has single records and no bundle still needs it, since the sender takes only bundles.
//!
//! It is for a poll() loop or firmware. It lives in the caller's memory, does no I/O and reads no clock:
//! `now_us` is microseconds on any clock that never steps or wraps. Initialise it, add the records,
//! start it; then poll it, write what it says, and feed it what the receiver sends, until it is done.

use core::ffi::c_void;
use core::mem::MaybeUninit;

use gnss_codec::sentence::Sentences;
use gnss_codec::teseo::{MAX_SENTENCE_LEN, Packed};
use gnss_proto::text::{Describe, Text};
use gnss_proto::{GpsTime, LeapSeconds};
use gnss_transport::inject::{self, Clock, Inject, Options, Outcome, Slot};

use super::machine::{Injection, Injector, Machine};
use crate::boundary::sized::{self, Report};
use crate::boundary::storage::{Handle, cancel, fits, initialise, state};
use crate::boundary::{Failure, Result, guard, item, raw_input, raw_output, within};
use crate::encode::{AGNSS_SENTENCE_SIZE, agnss_packed, pack, read_packed};
use crate::inject::*;
use crate::record::agnss_record;
use crate::status::*;
use crate::time::from_unix_ms;

/// The state of an injection: 896 bytes on a 32-bit host. There is nothing to free.
#[derive(Debug)]
#[repr(C)]
pub struct agnss_injector {
    opaque: [u64; 96],
    opaque_pointers: [*mut c_void; 32],
}

/// Room for one record and its outcome.
#[derive(Debug)]
#[repr(C)]
pub struct agnss_slot {
    opaque: [u64; 16],
}

/// Superseded by `agnss_sender_init`, and on a host by `agnss_session_open_polled`.
/// Makes an injector with room for `capacity` records. `slots` must stay in place, and be left
/// alone, while it is in use. Call this again for another injection; from the injector's own
/// callback that is `AGNSS_ERROR_BUSY`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_injector_init(
    injector: *mut agnss_injector,
    options: *const agnss_link_options,
    slots: *mut agnss_slot,
    capacity: usize,
) -> agnss_status {
    // SAFETY: the caller guarantees that each pointer is NULL or valid: `options` for its `size`, and `slots`
    // for `capacity` elements. Each has room for one slot of ours.
    unsafe {
        initialise(injector, |place| {
            let options = sized::read(options)?;
            within("receiver", options.receiver, AGNSS_RECEIVER_DETECT, AGNSS_RECEIVER_TESEO)?;
            Machine::init(place, &options, slots.cast(), capacity, None)
        })
    }
}

/// Superseded by `agnss_sender_start`.
/// Makes the injector refuse each record that is stale at `unix_ms`, or not valid yet, by the limits
/// of a host's selection. Adding such a record is then `AGNSS_ERROR_NO_DATA`, and the others may still
/// be added and sent. Without this call a record of any age is sent. Call it before adding records.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_injector_refuse_stale(injector: *mut agnss_injector, unix_ms: i64) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `injector` is NULL or valid.
        let mut state = unsafe { state(injector) }?;
        within("count of records already added", state.added()?.len() as i64, 0, 0)?;
        state.setup = Some(from_unix_ms(unix_ms, &LeapSeconds::BUILT_IN)?);
        Ok(())
    })
}

/// Superseded by `agnss_sender_add`, and on a host by `agnss_assistance_add_record`.
/// Validates a record and packs it into the next slot. Ephemerides are sent in the order added,
/// then almanacs. With no slot left it is `AGNSS_ERROR_BUFFER_TOO_SMALL`. A second record of one kind
/// and id is `AGNSS_ERROR_RANGE`, and the first stays.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_injector_add_record(
    injector: *mut agnss_injector,
    record: Option<&agnss_record>,
) -> agnss_status {
    // SAFETY: the caller guarantees that `injector` is NULL or valid.
    guard(|| unsafe { state(injector) }?.add(&pack(record)?))
}

/// Superseded by `agnss_sender_add`, and on a host by `agnss_assistance_add_packed`.
/// The same for a packed record, which is sent as it is. It is checked only as the `convert_`
/// functions check, and must be marked available.
#[unsafe(export_name = "agnss_injector_add_packed")]
unsafe extern "C" fn add_packed(injector: *mut agnss_injector, packed: *const agnss_packed) -> agnss_status {
    // SAFETY: the caller guarantees that each pointer is NULL or valid, `packed` up to its `length`.
    guard(|| unsafe { state(injector)?.add(&read_packed(packed)?.to_plausible()?) })
}

/// The C function of this name, for Rust callers.
pub unsafe extern "C" fn agnss_injector_add_packed(
    injector: *mut agnss_injector,
    packed: Option<&agnss_packed>,
) -> agnss_status {
    // SAFETY: `packed` is a reference, and the caller guarantees that `injector` is NULL or valid.
    unsafe { add_packed(injector, raw_input(packed)) }
}

/// Superseded by `agnss_sender_start`, and on a host by `agnss_session_start_inject`.
/// Begins the injection. It is `unix_ms` when the caller's clock reads `now_us`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_injector_start(
    injector: *mut agnss_injector,
    options: *const agnss_inject_options,
    unix_ms: i64,
    now_us: u64,
) -> agnss_status {
    // SAFETY: the caller guarantees that each pointer is NULL or valid, `options` for its `size`.
    unsafe { Injector::start(injector, options, unix_ms, now_us) }
}

/// Superseded by `agnss_sender_poll`, and on a host by `agnss_session_poll`.
/// Says what to do now. Once `step->done` is set, the status is that of the injection, as from
/// `agnss_session_inject`. Any failure sets it.
#[unsafe(export_name = "agnss_injector_poll")]
unsafe extern "C" fn poll(injector: *mut agnss_injector, now_us: u64, step: *mut agnss_step) -> agnss_status {
    // SAFETY: the caller guarantees that `injector` is NULL or valid, and `step` NULL or writable.
    unsafe { Injector::poll(injector, now_us, step) }
}

/// The C function of this name, for Rust callers.
pub unsafe extern "C" fn agnss_injector_poll(
    injector: *mut agnss_injector,
    now_us: u64,
    step: Option<&mut MaybeUninit<agnss_step>>,
) -> agnss_status {
    // SAFETY: `step` is a reference, and the caller guarantees that `injector` is NULL or valid.
    unsafe { poll(injector, now_us, raw_output(step)) }
}

/// Superseded by `agnss_sender_written`, and on a host by `agnss_session_written`.
/// Says that the link took the first `count` bytes of the last step. Read `now_us` after the write
/// has returned, so that a late write cannot shorten the gap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_injector_written(
    injector: *mut agnss_injector,
    count: usize,
    now_us: u64,
) -> agnss_status {
    // SAFETY: the caller guarantees that `injector` is NULL or valid.
    unsafe { Injector::written(injector, count, now_us) }
}

/// Superseded by `agnss_sender_feed`, and on a host by `agnss_session_feed`.
/// Takes bytes from the receiver, in any chunking. Poll afterwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_injector_feed(
    injector: *mut agnss_injector,
    data: *const c_void,
    length: usize,
    now_us: u64,
) -> agnss_status {
    // SAFETY: the caller guarantees that each pointer is NULL or valid, `data` for `length` bytes.
    unsafe { Injector::feed(injector, data, length, now_us) }
}

/// Superseded by `agnss_sender_cancel`, and on a host by `agnss_session_cancel`.
/// Ends the injection early. Go on polling until it is done: it may have an engine to restart.
/// Any thread, signal handler or interrupt may call this. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_injector_cancel(injector: *mut agnss_injector) {
    // SAFETY: the caller guarantees that `injector` is NULL or valid.
    unsafe { cancel(injector) }
}

/// Superseded by `agnss_sender_get_report`, and on a host by `agnss_session_inject_result`.
/// What has happened so far.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_injector_report(
    injector: *const agnss_injector,
    report: *mut agnss_inject_report,
) -> agnss_status {
    // SAFETY: the caller guarantees that each pointer is NULL or valid, `report` for its `size`.
    unsafe { Injector::report(injector, report) }
}

/// Superseded by `agnss_sender_get_report`, and on a host by `agnss_session_proof`.
/// The proof that has been had so far.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_injector_proof(
    injector: *const agnss_injector,
    proof: Option<&mut MaybeUninit<agnss_proof>>,
) -> agnss_status {
    // SAFETY: the caller guarantees that `injector` is NULL or valid.
    unsafe { Injector::proof(injector, proof) }
}

/// Superseded by `agnss_sender_get_record`, and on a host by `agnss_session_record_report`.
/// What has become of one record. `index` counts them as they were added.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_injector_outcome(
    injector: *const agnss_injector,
    index: usize,
    outcome: Option<&mut MaybeUninit<agnss_outcome>>,
) -> agnss_status {
    // SAFETY: the caller guarantees that `injector` is NULL or valid.
    unsafe { Injector::outcome(injector, index, outcome) }
}

/// Superseded by `agnss_sender_get_record`, and on a host by `agnss_session_record_report`.
/// The same with its satellite, and in words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_injector_record_report(
    injector: *const agnss_injector,
    index: usize,
    report: *mut agnss_record_report,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that each pointer is NULL or valid, `report` for its `size`.
        let (state, report) = unsafe { (state(injector)?, Report::required(report, "report")?) };
        report.write(&item(state.running()?.slots(), index)?.into());
        Ok(())
    })
}

type State = Machine<Inject<'static>, 256, MAX_SENTENCE_LEN>;

// The caller's array of `agnss_slot` is used as an array of `Slot`, whose elements may be smaller.
const _: () = assert!(fits::<Slot, agnss_slot>());

impl Handle for agnss_injector {
    type State = State;
    const NAME: &str = "injector";
    const MARK: u32 = u32::from_le_bytes(*b"agnI");
}

impl Injector<Inject<'static>, 256, MAX_SENTENCE_LEN> for agnss_injector {
    const MAX_COUNT: usize = AGNSS_SENTENCE_SIZE;
}

impl Injection for Inject<'static> {
    type Slot = Slot;
    type Framing = Sentences;
    /// If set, a record must be valid at this time to be added.
    type Setup = Option<GpsTime>;

    fn start(
        running: &mut Option<Self>,
        _: &Self::Setup,
        slots: &'static mut [Slot],
        options: &Options,
        clock: Clock,
    ) -> Result {
        *running = Some(Self::new(slots, options, clock)?);
        Ok(())
    }

    fn slots(&self) -> &[Slot] {
        self.slots()
    }

    fn report(&self) -> inject::Report {
        self.report()
    }

    fn outcome(slot: &Slot) -> Outcome {
        slot.outcome()
    }

    fn describe(_: usize, slot: &Slot, out: &mut Text<'_>) {
        slot.describe(out);
    }
}

impl State {
    fn add(&mut self, packed: &Packed) -> Result {
        self.added()?;
        if let Some(now) = self.setup {
            // A leap second or two does not matter to limits of half an hour and more.
            let checked = Slot::new(*packed).check_fresh(now, &LeapSeconds::BUILT_IN);
            checked.map_err(|stale| Failure::described(AGNSS_ERROR_NO_DATA, &stale))?;
        }
        self.add_fresh(packed)
    }

    /// Adds a record whose age is known to be right.
    pub(in crate::inject) fn add_fresh(&mut self, packed: &Packed) -> Result {
        let slot = Slot::new(*packed);
        if self.room() > 0 {
            slot.check_unique(self.added()?).map_err(|duplicate| Failure::described(AGNSS_ERROR_RANGE, &duplicate))?;
        }
        self.push(slot)
    }
}
