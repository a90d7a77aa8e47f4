//! The message injector: the same for a receiver that acknowledges each message
//!
//! It is used as the injector above is, but takes ready-made messages: those of an encoding function,
//! or a whole file from `agnss encode --receiver KIND`. It does not copy them, so they may lie in flash.
//! It cannot tell their age, since such a message holds no full date: send only what is fresh, or use
//! a bundle.

use core::ffi::c_void;
use core::mem::MaybeUninit;

use gnss_codec::framer::{Framing, Protocol, Scan};
use gnss_proto::text::Text;
use gnss_transport::inject::{Clock, MessageInject, MessageSlot, Options, Outcome, Quirks, Report};
use gnss_transport::{AnyDialect, Receiver};

use super::machine::{Injection, Injector, Machine};
use crate::boundary::storage::{Handle, cancel, fits, initialise, state};
use crate::boundary::{Result, fail, guard, raw_output, refuse, sized, slice};
use crate::inject::*;
use crate::status::*;

/// The longest message that it sends.
pub const AGNSS_MESSAGE_SIZE: usize = 264;

/// The state of an injection: 1920 bytes on a 32-bit host. There is nothing to free.
#[derive(Debug)]
#[repr(C)]
pub struct agnss_message_injector {
    opaque: [u64; 224],
    opaque_pointers: [*mut c_void; 32],
}

/// Room for where one message lies, and for its outcome.
#[derive(Debug)]
#[repr(C)]
pub struct agnss_message_slot {
    opaque: [u64; 3],
    opaque_pointers: [*mut c_void; 2],
}

/// Superseded by `agnss_sender_init`, and on a host by `agnss_session_open_polled`.
/// Makes an injector with room for `capacity` messages. `options->receiver` must name the kind of
/// receiver, such as `AGNSS_RECEIVER_UBLOX`. `slots` must stay in place, and be left alone, while it
/// is in use. Call this again for another injection.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_message_injector_init(
    injector: *mut agnss_message_injector,
    options: *const agnss_link_options,
    slots: *mut agnss_message_slot,
    capacity: usize,
) -> agnss_status {
    // SAFETY: the caller guarantees that each pointer is NULL or valid: `options` for its `size`, and `slots`
    // for `capacity` elements. Each has room for one slot of ours.
    unsafe {
        initialise(injector, |place| {
            let options = sized::read(options)?;
            let family = Receiver::from_number(options.receiver).and_then(|kind| Some((kind, kind.quirks()?)));
            let family = family.ok_or_else(|| {
                refuse(AGNSS_ERROR_ARGUMENT, "receiver must name a kind that acknowledges each message")
            })?;
            Machine::init(place, &options, slots.cast(), capacity, family)
        })
    }
}

/// Superseded by `agnss_sender_add`, and on a host by `agnss_assistance_add_memory`.
/// Adds one or more whole messages, each to a slot of its own. `data` must stay in place and unchanged
/// while the injector is in use. After a failure none is added. Anything but assistance for this
/// receiver is `AGNSS_ERROR_FORMAT`. So is a time message, and with it a raw AssistNow download.
/// It does not look for duplicates.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_message_injector_add(
    injector: *mut agnss_message_injector,
    data: *const c_void,
    length: usize,
) -> agnss_status {
    // SAFETY: the caller guarantees that `injector` is NULL or valid, and that `data` has `length`
    // bytes which outlast the injector's use.
    guard(|| unsafe { state(injector)?.add(slice(data.cast(), length, "data")?) })
}

/// Superseded by `agnss_sender_start`, and on a host by `agnss_session_start_inject`.
/// Begins the injection. It is `unix_ms` when the caller's clock reads `now_us`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_message_injector_start(
    injector: *mut agnss_message_injector,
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
#[unsafe(export_name = "agnss_message_injector_poll")]
unsafe extern "C" fn poll(injector: *mut agnss_message_injector, now_us: u64, step: *mut agnss_step) -> agnss_status {
    // SAFETY: the caller guarantees that `injector` is NULL or valid, and `step` NULL or writable.
    unsafe { Injector::poll(injector, now_us, step) }
}

/// The C function of this name, for Rust callers.
pub unsafe extern "C" fn agnss_message_injector_poll(
    injector: *mut agnss_message_injector,
    now_us: u64,
    step: Option<&mut MaybeUninit<agnss_step>>,
) -> agnss_status {
    // SAFETY: `step` is a reference, and the caller guarantees that `injector` is NULL or valid.
    unsafe { poll(injector, now_us, raw_output(step)) }
}

/// Superseded by `agnss_sender_written`, and on a host by `agnss_session_written`.
/// Says that the link took the first `count` bytes of the last step. Poll afterwards, since the next
/// message may follow at once.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_message_injector_written(
    injector: *mut agnss_message_injector,
    count: usize,
    now_us: u64,
) -> agnss_status {
    // SAFETY: the caller guarantees that `injector` is NULL or valid.
    unsafe { Injector::written(injector, count, now_us) }
}

/// Superseded by `agnss_sender_feed`, and on a host by `agnss_session_feed`.
/// Takes bytes from the receiver, in any chunking. Poll afterwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_message_injector_feed(
    injector: *mut agnss_message_injector,
    data: *const c_void,
    length: usize,
    now_us: u64,
) -> agnss_status {
    // SAFETY: the caller guarantees that each pointer is NULL or valid, `data` for `length` bytes.
    unsafe { Injector::feed(injector, data, length, now_us) }
}

/// Superseded by `agnss_sender_cancel`, and on a host by `agnss_session_cancel`.
/// Ends the injection early. Go on polling until it is done: it may have a setting to put back.
/// Any thread, signal handler or interrupt may call this. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_message_injector_cancel(injector: *mut agnss_message_injector) {
    // SAFETY: the caller guarantees that `injector` is NULL or valid.
    unsafe { cancel(injector) }
}

/// Superseded by `agnss_sender_get_report`, and on a host by `agnss_session_inject_result`.
/// What has happened so far.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_message_injector_report(
    injector: *const agnss_message_injector,
    report: *mut agnss_inject_report,
) -> agnss_status {
    // SAFETY: the caller guarantees that each pointer is NULL or valid, `report` for its `size`.
    unsafe { Injector::report(injector, report) }
}

/// Superseded by `agnss_sender_get_report`, and on a host by `agnss_session_proof`.
/// The proof that has been had so far.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_message_injector_proof(
    injector: *const agnss_message_injector,
    proof: Option<&mut MaybeUninit<agnss_proof>>,
) -> agnss_status {
    // SAFETY: the caller guarantees that `injector` is NULL or valid.
    unsafe { Injector::proof(injector, proof) }
}

/// Superseded by `agnss_sender_get_record`, and on a host by `agnss_session_record_report`.
/// What has become of one message. `index` counts them from 0, as they were added.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_message_injector_outcome(
    injector: *const agnss_message_injector,
    index: usize,
    outcome: Option<&mut MaybeUninit<agnss_outcome>>,
) -> agnss_status {
    // SAFETY: the caller guarantees that `injector` is NULL or valid.
    unsafe { Injector::outcome(injector, index, outcome) }
}

type Inject = MessageInject<'static, 'static>;
type State = Machine<Inject, 1024, AGNSS_MESSAGE_SIZE>;

// The caller's array of `agnss_message_slot` is used as an array of `MessageSlot`, whose elements may be smaller.
const _: () = assert!(fits::<MessageSlot<'_>, agnss_message_slot>());

impl Handle for agnss_message_injector {
    type State = State;
    const NAME: &str = "injector";
    const MARK: u32 = u32::from_le_bytes(*b"agnM");
}

impl Injector<Inject, 1024, AGNSS_MESSAGE_SIZE> for agnss_message_injector {
    const MAX_COUNT: usize = AGNSS_MESSAGE_SIZE;
}

impl Injection for Inject {
    type Slot = MessageSlot<'static>;
    type Framing = AnyDialect;
    type Setup = (Receiver, &'static Quirks);

    fn start(
        running: &mut Option<Self>,
        setup: &Self::Setup,
        slots: &'static mut [Self::Slot],
        options: &Options,
        clock: Clock,
    ) -> Result {
        *running = Some(Self::new(setup.1, slots, options, clock));
        Ok(())
    }

    fn slots(&self) -> &[Self::Slot] {
        self.slots()
    }

    fn report(&self) -> Report {
        self.report()
    }

    fn outcome(slot: &Self::Slot) -> Outcome {
        slot.outcome()
    }

    fn describe(index: usize, slot: &Self::Slot, out: &mut Text<'_>) {
        out.str("message ").number(index as i64).str(": ").put(&slot.outcome());
    }
}

impl State {
    pub(in crate::inject) fn receiver(&self) -> Receiver {
        self.setup.0
    }

    /// Gives each message of `data` a slot, or none of them.
    pub(in crate::inject) fn add(&mut self, data: &'static [u8]) -> Result {
        self.added()?;
        self.all_or_none(|this| {
            let mut at = 0;
            while let Some(rest @ [_, ..]) = data.get(at..) {
                let message = first_message(rest, this.receiver()).map_err(|why| {
                    fail(AGNSS_ERROR_FORMAT, &|out| out.str("byte ").number(at as i64).str(": ").str(why))
                })?;
                this.push(MessageSlot::new(message))?;
                at += message.len();
            }
            Ok(())
        })
    }
}

/// The binary frame, or the sentence with its CR LF, that `bytes` begin with, if `receiver` may be sent it.
fn first_message(bytes: &[u8], receiver: Receiver) -> Result<&[u8], &'static str> {
    let message = match AnyDialect::scan(bytes, 0, true) {
        Scan::Frame(Protocol::Sentence, length) => bytes.get(..length + 2).filter(|line| line.ends_with(b"\r\n")),
        Scan::Frame(_, length) => bytes.get(..length),
        _ => None,
    };
    match message.ok_or("no whole message with a right checksum")? {
        message if message.len() > AGNSS_MESSAGE_SIZE => Err("longer than AGNSS_MESSAGE_SIZE"),
        message => receiver.objection(message).map_or(Ok(message), Err),
    }
}
