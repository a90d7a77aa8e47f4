//! The parser: a decoder of only the dialects that you add
//!
//! For firmware. It calls back with the same messages as `agnss_decoder`, and the same functions read
//! them. With `--gc-sections` a program links only the dialects that it adds. A sentence of any other
//! dialect is `AGNSS_MESSAGE_OTHER`, and other frames are skipped.

use core::ffi::c_void;
use core::mem::MaybeUninit;
use core::ptr::NonNull;

use gnss_codec::decoder::{MediatekState, Parser, UnistarState};

use super::deliver::Listener;
use super::{agnss_decoder_options, agnss_message_callback};
use crate::boundary::storage::{Handle, fits, initialise, state};
use crate::boundary::{Result, guard, required, sized, slice, within};
use crate::status::*;

/// The state of a parser: 640 bytes on a 32-bit host. There is nothing to free.
#[derive(Debug)]
#[repr(C)]
pub struct agnss_parser {
    opaque: [u64; 56],
    opaque_pointers: [*mut c_void; 48],
}

/// What a parser needs to join a MediaTek's sentences into epochs: 9 KiB.
#[derive(Debug)]
#[repr(C)]
pub struct agnss_mediatek_state {
    opaque: [u64; 1152],
}

/// What a parser needs to join a UniStar's messages into epochs: 9 KiB.
#[derive(Debug)]
#[repr(C)]
pub struct agnss_unistar_state {
    opaque: [u64; 1152],
}

/// Begins a stream, with no dialect yet. `buffer` must hold the longest message: 96 bytes at least,
/// and 1024 for any sentence. It must stay in place, and be left alone, while the parser is in use.
/// Call this again for another stream. From the callback, every call with the parser is `AGNSS_ERROR_BUSY`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_parser_init(
    parser: *mut agnss_parser,
    options: *const agnss_decoder_options,
    buffer: *mut c_void,
    capacity: usize,
    callback: agnss_message_callback,
    context: *mut c_void,
) -> agnss_status {
    // SAFETY: the caller guarantees that each pointer is NULL or valid: `options` for its `size`, and
    // `buffer` for `capacity` bytes that only the parser uses.
    unsafe {
        initialise(parser, |place| {
            let (listener, now) = Listener::new(&sized::read(options)?, callback, context)?;
            let buffer = zeroed(buffer.cast(), capacity)?;
            Ok(place.write(State { parser: Parser::new(buffer, now, listener.leap)?, listener }))
        })
    }
}

/// Makes it read the standard NMEA sentences.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_parser_add_nmea(parser: *mut agnss_parser) -> agnss_status {
    // SAFETY: the caller guarantees that `parser` is NULL or valid.
    guard(|| unsafe { state(parser) }.map(|mut state| state.parser.add_nmea()))
}

/// Makes it read a Teseo's records and replies. A record needs a buffer of 176 bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_parser_add_teseo(parser: *mut agnss_parser) -> agnss_status {
    // SAFETY: the caller guarantees that `parser` is NULL or valid.
    guard(|| unsafe { state(parser) }.map(|mut state| state.for_other_dialect().add_teseo()))
}

/// Makes it read RTCM 3. An ephemeris needs a buffer of 96 bytes, and the longest frame 1029.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_parser_add_rtcm(parser: *mut agnss_parser) -> agnss_status {
    // SAFETY: the caller guarantees that `parser` is NULL or valid.
    guard(|| unsafe { state(parser) }.map(|mut state| state.for_other_dialect().add_rtcm()))
}

/// Makes it read NovAtel logs. An almanac in text needs a buffer of 8 KiB.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_parser_add_novatel(parser: *mut agnss_parser) -> agnss_status {
    // SAFETY: the caller guarantees that `parser` is NULL or valid.
    guard(|| unsafe { state(parser) }.map(|mut state| state.for_other_dialect().add_novatel()))
}

/// Makes it read UBX frames.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_parser_add_ublox(parser: *mut agnss_parser) -> agnss_status {
    // SAFETY: the caller guarantees that `parser` is NULL or valid.
    guard(|| unsafe { state(parser) }.map(|mut state| state.for_other_dialect().add_ublox()))
}

/// Makes it read CASIC binary frames.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_parser_add_casic(parser: *mut agnss_parser) -> agnss_status {
    // SAFETY: the caller guarantees that `parser` is NULL or valid.
    guard(|| unsafe { state(parser) }.map(|mut state| state.for_other_dialect().add_casic()))
}

/// Makes it read a MediaTek's sentences. `memory` must stay in place, and be left alone, while the parser is in use.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_parser_add_mediatek(
    parser: *mut agnss_parser,
    memory: *mut agnss_mediatek_state,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `parser` is NULL or valid.
        let mut state = unsafe { state(parser) }?;
        // SAFETY: the caller guarantees that `memory` is NULL or for this parser alone, and the state fits in it.
        let memory = required(unsafe { memory.cast::<MaybeUninit<MediatekState>>().as_mut() }, "memory")?;
        // A constant is copied from flash. Building the state here would take as much of the stack.
        state.for_other_dialect().add_mediatek(memory.write(const { MediatekState::new() }));
        Ok(())
    })
}

/// Makes it read UniStar messages. `memory` must stay in place, and be left alone, while the parser is in use.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_parser_add_unistar(
    parser: *mut agnss_parser,
    memory: *mut agnss_unistar_state,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `parser` is NULL or valid.
        let mut state = unsafe { state(parser) }?;
        // SAFETY: the caller guarantees that `memory` is NULL or for this parser alone, and the state fits in it.
        let memory = required(unsafe { memory.cast::<MaybeUninit<UnistarState>>().as_mut() }, "memory")?;
        // A constant is copied from flash. Building the state here would take as much of the stack.
        state.for_other_dialect().add_unistar(memory.write(const { UnistarState::new() }));
        Ok(())
    })
}

/// As `agnss_decoder_push`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_parser_push(
    parser: *mut agnss_parser,
    bytes: *const c_void,
    length: usize,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `parser` is NULL or valid, and `bytes` for `length` bytes.
        let (mut state, mut rest) = unsafe { (state(parser)?, slice(bytes.cast::<u8>(), length, "bytes")?) };
        while !rest.is_empty() {
            rest = rest.get(state.parser.push(rest)..).unwrap_or_default();
            state.drain();
        }
        Ok(())
    })
}

/// As `agnss_decoder_finish`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_parser_finish(parser: *mut agnss_parser) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `parser` is NULL or valid.
        let mut state = unsafe { state(parser) }?;
        state.parser.finish();
        state.drain();
        Ok(())
    })
}

/// As `agnss_decoder_set_time`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_parser_set_time(parser: *mut agnss_parser, unix_ms: i64) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `parser` is NULL or valid.
        let mut state = unsafe { state(parser) }?;
        let now = state.listener.set_time(unix_ms)?;
        state.parser.set_reference(now);
        Ok(())
    })
}

impl Handle for agnss_parser {
    type State = State;
    const NAME: &str = "parser";
    const MARK: u32 = u32::from_le_bytes(*b"agnP");
}

const _: () = assert!(fits::<MediatekState, agnss_mediatek_state>() && fits::<UnistarState, agnss_unistar_state>());

pub(crate) struct State {
    parser: Parser<'static>,
    listener: Listener,
}

impl State {
    /// The parser, for adding a dialect other than NMEA.
    fn for_other_dialect(&mut self) -> &mut Parser<'static> {
        self.listener.accept_other_dialects();
        &mut self.parser
    }

    fn drain(&mut self) {
        self.parser.drain(|outcome| self.listener.deliver(outcome));
    }
}

/// # Safety
///
/// `buffer` is null or has `capacity` writable bytes that nothing else uses during `'a`.
unsafe fn zeroed<'a>(buffer: *mut u8, capacity: usize) -> Result<&'a mut [u8]> {
    let buffer = required(NonNull::new(buffer), "buffer")?;
    within("capacity", capacity as isize as i64, Parser::MIN_BUFFER_LEN as u32, i32::MAX as u32)?;
    // SAFETY: the caller guarantees `capacity` writable bytes; null and an impossible capacity were refused.
    unsafe {
        buffer.write_bytes(0, capacity);
        Ok(core::slice::from_raw_parts_mut(buffer.as_ptr(), capacity))
    }
}
