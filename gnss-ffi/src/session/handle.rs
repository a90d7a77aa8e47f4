//! Opening a session

use std::ffi::{c_char, c_void};
use std::io;
use std::mem::MaybeUninit;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, TryLockError};
use std::time::Duration;

use gnss_proto::text::Escaped;
use gnss_transport::link::Callbacks;
use gnss_transport::{Canceller, FixRun, Identity, Injection, PolledSession, Session, SessionOptions};

use super::observer::Observer;
use crate::boundary::sized::{self, Report, growable};
use crate::boundary::{Result, c_path, c_text, guard, hand_over, lock_or_busy, refuse, required};
use crate::inject::*;
use crate::status::{AGNSS_ERROR_UNSUPPORTED, agnss_status};

/// A receiver on a link.
#[derive(Debug)]
pub struct agnss_session {
    /// Outside the lock, so that a signal handler can reach it while a call runs.
    canceller: Canceller,
    /// Set while a dump's callback runs. That may use the session, so the lock is not held.
    pub(super) is_dumping: AtomicBool,
    /// Never waited for: it only turns a second call into an error.
    state: Mutex<State>,
}

#[derive(Debug)]
pub(crate) struct State {
    pub(super) mode: Mode,
    pub(crate) observer: Observer,
    /// Of the last test of the first fix.
    pub(super) fix_runs: Vec<FixRun>,
}

#[derive(Debug)]
pub(super) enum Mode {
    Blocking(Box<Session>),
    Polled(Box<PolledSession>),
}

/// Reads what has come, waiting up to `timeout_ms` for the first byte. It returns the count, 0 if nothing came, or
/// a negative number if the link failed. A callback that cannot wait may return at once.
pub type agnss_read_callback =
    Option<unsafe extern "C" fn(context: *mut c_void, buffer: *mut c_void, capacity: usize, timeout_ms: u32) -> isize>;

/// Writes as much as there is room for. It returns the count, which may be 0, or a negative number
/// if the link failed.
pub type agnss_write_callback =
    Option<unsafe extern "C" fn(context: *mut c_void, data: *const c_void, length: usize) -> isize>;

/// Opens a serial port, for this process alone, or a character device such as /dev/gnss0. `path` may
/// also be `gpsd://HOST[:PORT][/DEVICE]`, `tcp://HOST:PORT` or `i2c:/dev/i2c-N[@ADDRESS]`; connecting
/// then blocks, up to a deadline, and a host name is looked up on a thread of the library's own.
/// Nothing is sent to the receiver yet. The caller closes the session, which puts back a port's
/// settings. After a failure `*session` is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_session_open(
    path: *const c_char,
    options: *const agnss_link_options,
    session: Option<&mut MaybeUninit<*mut agnss_session>>,
) -> agnss_status {
    guard(|| {
        hand_over(session, "session", || {
            // SAFETY: the caller guarantees that `path` is NULL or a C string, and `options` NULL or readable.
            let (path, options) = unsafe { (c_path(path, "path")?, sized::read(options)?) };
            agnss_session::new(&options, |options| Ok(Mode::Blocking(Session::open(path, options)?.into())))
        })
    })
}

/// The same over the caller's functions: I2C, a modem's pass-through, or a port that the host owns.
/// `context` must last as long as the session. Set `baud` if a write returns before its bytes have left.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_session_open_callbacks(
    on_read: agnss_read_callback,
    on_write: agnss_write_callback,
    context: *mut c_void,
    options: *const agnss_link_options,
    session: Option<&mut MaybeUninit<*mut agnss_session>>,
) -> agnss_status {
    guard(|| {
        hand_over(session, "session", || {
            let (on_read, on_write) = (required(on_read, "on_read")?, required(on_write, "on_write")?);
            let context = Context(context);
            let read = move |buffer: &mut [u8], timeout: Duration| {
                let timeout_ms = timeout.as_millis().try_into().unwrap_or(u32::MAX);
                // SAFETY: the host registered this callback with this context, and guarantees that it may be called.
                count("read", unsafe { on_read(context.get(), buffer.as_mut_ptr().cast(), buffer.len(), timeout_ms) })
            };
            let write = move |data: &[u8]| {
                // SAFETY: the host registered this callback with this context, and guarantees that it may be called.
                count("write", unsafe { on_write(context.get(), data.as_ptr().cast(), data.len()) })
            };
            // SAFETY: the caller guarantees that `options` is NULL or readable for its `size`.
            agnss_session::new(&unsafe { sized::read(options) }?, |options| {
                Ok(Mode::Blocking(Box::new(Session::new(Box::new(Callbacks::new(read, write, options.baud)), options))))
            })
        })
    })
}

/// Closes the port and frees the session. No call with it may be running, not even a cancel. From
/// one of the session's own callbacks it only cancels the running call: close the session again once
/// that has returned. Before you close a polled session, cancel its operation and poll until that is
/// done, so that the receiver is left in order. NULL is allowed.
#[unsafe(export_name = "agnss_session_close")]
unsafe extern "C" fn close(session: *mut agnss_session) {
    // SAFETY: the caller guarantees that `session` is NULL or a session.
    let Some(shared) = (unsafe { session.as_ref() }) else { return };
    if shared.is_dumping.load(Ordering::Relaxed) || matches!(shared.state.try_lock(), Err(TryLockError::WouldBlock)) {
        // The call further up the stack is still using it.
        return shared.canceller.cancel();
    }
    // SAFETY: `hand_over` made it from a box, and no call is using it.
    drop(unsafe { Box::from_raw(session) });
}

/// The C function of this name, for Rust callers. Rust cannot call it from a callback, since the running call
/// borrows the session.
pub extern "C" fn agnss_session_close(session: Option<Box<agnss_session>>) {
    // SAFETY: the pointer is NULL, or that of a session which this call owns.
    unsafe { close(session.map_or(std::ptr::null_mut(), Box::into_raw)) }
}

/// Makes the running call or operation, or else the next, end with `AGNSS_ERROR_CANCELLED` once it has
/// left the receiver in order. Any thread, callback or signal handler may call this. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_session_cancel(session: Option<&agnss_session>) {
    if let Some(session) = session {
        session.canceller.cancel();
    }
}

/// Withdraws a cancel that came too late for the call that it was meant for. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn agnss_session_clear_cancel(session: Option<&agnss_session>) {
    if let Some(session) = session {
        session.canceller.reset();
    }
}

/// What is at the other end of a session.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct agnss_identity {
    /// The caller sets it to `sizeof` this struct.
    pub size: u32,
    /// Its family.
    pub receiver: agnss_receiver,
    /// The link's rate; 0 if it has none.
    pub baud: u32,
    /// The firmware version as the receiver states it; empty if it was not asked, or gave none.
    pub version: [c_char; 116],
}

growable!(agnss_identity);

/// Finds the receiver and its baud rate, unless an earlier call has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn agnss_session_identify(
    session: Option<&agnss_session>,
    identity: *mut agnss_identity,
) -> agnss_status {
    guard(|| {
        // SAFETY: the caller guarantees that `identity` is NULL or writable for its `size`.
        let (mut state, report) = (state(session)?, unsafe { Report::required(identity, "identity") }?);
        report.write(&state.blocking()?.identify()?.into());
        Ok(())
    })
}

impl From<&Identity> for agnss_identity {
    fn from(found: &Identity) -> Self {
        let version = c_text(&Escaped(found.version.as_bytes()));
        Self { size: 0, receiver: found.receiver.number(), baud: found.baud.unwrap_or(0), version }
    }
}

impl agnss_session {
    pub(super) fn new(given: &agnss_link_options, open: impl FnOnce(&SessionOptions) -> Result<Mode>) -> Result<Self> {
        let (line, observer) = (given.line()?, Observer::of(given));
        let mut options = SessionOptions::default();
        (options.baud, options.gap_us, options.timeouts) = (line.baud, line.gap_us, line.timeouts);
        options.receiver =
            (given.receiver != AGNSS_RECEIVER_DETECT).then(|| receiver_of(given.receiver)).transpose()?;
        let mut mode = open(&options)?;
        let canceller = match &mut mode {
            Mode::Blocking(session) => {
                session.set_observer(move |event| observer.tell(event));
                session.canceller()
            }
            Mode::Polled(session) => session.canceller(),
        };
        let state = Mutex::new(State { mode, observer, fix_runs: Vec::new() });
        Ok(Self { canceller, is_dumping: AtomicBool::new(false), state })
    }
}

impl Mode {
    pub(super) fn blocking(&mut self) -> Result<&mut Session> {
        let Self::Blocking(session) = self else {
            return Err(refuse(AGNSS_ERROR_UNSUPPORTED, "this call blocks, and the session is polled"));
        };
        Ok(session)
    }
}

impl State {
    pub(crate) fn blocking(&mut self) -> Result<&mut Session> {
        self.mode.blocking()
    }

    pub(crate) fn polled(&mut self) -> Result<&mut PolledSession> {
        let Mode::Polled(session) = &mut self.mode else {
            return Err(refuse(AGNSS_ERROR_UNSUPPORTED, "this call needs a session from agnss_session_open_polled"));
        };
        Ok(session)
    }

    pub(super) fn last_injection(&self) -> Result<&Injection> {
        match &self.mode {
            Mode::Blocking(session) => Ok(session.last_injection()),
            Mode::Polled(session) => Ok(session.last_injection()?),
        }
    }
}

/// The session, for this call alone.
pub(crate) fn state(session: Option<&agnss_session>) -> Result<MutexGuard<'_, State>> {
    lock_or_busy(&required(session, "session")?.state, "another call is using the session")
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Context(pub(super) *mut c_void);

// SAFETY: the header says that a callback runs on whichever thread uses the handle.
unsafe impl Send for Context {}

impl Context {
    pub(super) fn get(self) -> *mut c_void {
        self.0
    }
}

fn count(callback: &str, returned: isize) -> io::Result<usize> {
    returned.try_into().map_err(|_| io::Error::other(format!("the {callback} callback returned {returned}")))
}
