//! The decoder itself

use core::ffi::c_void;

use gnss_codec::decoder::Decoder;
use gnss_proto::{GpsTime, LeapSeconds};

use super::deliver::Listener;
use super::message::agnss_message_callback;
use crate::boundary::storage::{Handle, initialise, state};
use crate::boundary::{guard, sized, slice};
use crate::status::*;

/// The state of a decoder: 32 KiB, so make it static where stacks are small. There is nothing to free.
/// An `agnss_parser` is far smaller.
#[derive(Debug)]
#[repr(C)]
pub struct agnss_decoder {
    opaque: [u64; 4096],
}

/// How to decode.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_decoder_options {
    /// Set by `agnss_decoder_options_default`.
    pub size: u32,
    /// GPS time minus UTC. 0, the default: the built-in table.
    pub leap_seconds: u32,
    /// The reference time. It completes short weeks and GLONASS days until the stream shows a date
    /// of its own, for which it must be right to two years. 0, the default: the system clock.
    /// libagnss-core.a has none, so give it at least the date of the build.
    pub unix_ms: i64,
}

sized::options!(agnss_decoder_options: size, leap_seconds, unix_ms);

impl Default for agnss_decoder_options {
    fn default() -> Self {
        Self { size: size_of::<Self>() as u32, leap_seconds: 0, unix_ms: 0 }
    }
}

/// Fills in the defaults. `size` is `sizeof *options`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_decoder_options_default(
    options: *mut agnss_decoder_options,
    size: usize,
) -> agnss_status {
    // SAFETY: the caller guarantees that `options` is NULL or writable for `size` bytes.
    guard(|| unsafe { sized::write_default(options, size) })
}

/// Begins a stream. `callback` and `context` are kept. Call it again for another stream; from the
/// callback that is `AGNSS_ERROR_BUSY`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_decoder_init(
    decoder: *mut agnss_decoder,
    options: *const agnss_decoder_options,
    callback: agnss_message_callback,
    context: *mut c_void,
) -> agnss_status {
    // SAFETY: the caller guarantees that `decoder` is NULL or writable, and `options` NULL or valid for its
    // `size`. Both members of the state are written before it is used.
    unsafe {
        initialise(decoder, |place| {
            let (mut listener, now) = Listener::new(&sized::read(options)?, callback, context)?;
            listener.accept_other_dialects();
            (&raw mut (*place.as_mut_ptr()).decoder).copy_from_nonoverlapping(&FRESH, 1);
            (&raw mut (*place.as_mut_ptr()).listener).write(listener);
            let state = place.assume_init_mut();
            state.decoder.set_reference(now);
            state.decoder.set_leap_seconds(state.listener.leap);
            Ok(state)
        })
    }
}

/// Takes all of the bytes, and calls back for each message that they complete. Damaged input is a
/// message, not a failure. From the callback, this and the next two give `AGNSS_ERROR_BUSY`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_decoder_push(
    decoder: *mut agnss_decoder,
    bytes: *const c_void,
    length: usize,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `decoder` is NULL or valid, and `bytes` for `length` bytes.
        let (mut state, mut rest) = unsafe { (state(decoder)?, slice(bytes.cast::<u8>(), length, "bytes")?) };
        while !rest.is_empty() {
            rest = rest.get(state.decoder.push(rest)..).unwrap_or_default();
            state.drain();
        }
        Ok(())
    })
}

/// Says that the stream has ended or paused, and calls back for all that was waiting for more bytes.
/// More may be pushed afterwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_decoder_finish(decoder: *mut agnss_decoder) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `decoder` is NULL or valid.
        let mut state = unsafe { state(decoder) }?;
        state.decoder.finish();
        state.drain();
        Ok(())
    })
}

/// Moves the reference time, as in the options. It does not run by itself, and `weeks_behind` needs
/// it right to a day.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_decoder_set_time(decoder: *mut agnss_decoder, unix_ms: i64) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `decoder` is NULL or valid.
        let mut state = unsafe { state(decoder) }?;
        let now = state.listener.set_time(unix_ms)?;
        state.decoder.set_reference(now);
        Ok(())
    })
}

/// Copied into place, because building a decoder would take about 56 KiB of a microcontroller's stack.
static FRESH: Decoder = Decoder::new(GpsTime::from_micros(0), LeapSeconds::BUILT_IN);

impl Handle for agnss_decoder {
    type State = State;
    const NAME: &str = "decoder";
    const MARK: u32 = u32::from_le_bytes(*b"agnD");
}

pub(crate) struct State {
    listener: Listener,
    decoder: Decoder,
}

impl State {
    fn drain(&mut self) {
        while let Some(outcome) = self.decoder.poll() {
            self.listener.deliver(outcome.as_ref());
        }
    }
}
