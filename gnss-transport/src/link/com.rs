//! Serial ports on Windows.
//!
//! `serialport` is not used here. It drops DTR and RTS when it opens a port, which silences or resets
//! some receivers. Its writes also wait until the bytes have left, which a [`Link`] must not do.
#![allow(unsafe_code)]

use std::collections::VecDeque;
use std::fs::File;
use std::os::windows::fs::OpenOptionsExt;
use std::os::windows::io::{AsRawHandle, FromRawHandle, OwnedHandle};
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fmt, io, ptr};

use windows_sys::Win32::Devices::Communication::{
    COMMTIMEOUTS, COMSTAT, ClearCommError, DCB, GetCommState, NOPARITY, ONESTOPBIT, PURGE_RXCLEAR, PurgeComm,
    SetCommState, SetCommTimeouts, SetupComm,
};
use windows_sys::Win32::Foundation::{
    ERROR_ACCESS_DENIED, ERROR_BAD_COMMAND, ERROR_DEVICE_NOT_CONNECTED, ERROR_DEVICE_REMOVED, ERROR_GEN_FAILURE,
    ERROR_IO_PENDING, ERROR_OPERATION_ABORTED, ERROR_SHARING_VIOLATION, WAIT_TIMEOUT, WIN32_ERROR,
};
use windows_sys::Win32::Storage::FileSystem::{FILE_FLAG_OVERLAPPED, ReadFile, WriteFile};
use windows_sys::Win32::System::IO::{CancelIoEx, GetOverlappedResult, OVERLAPPED};
use windows_sys::Win32::System::Threading::{CreateEventW, WaitForSingleObject};
use windows_sys::core::BOOL;

use super::{DEFAULT_BAUD, Link, check_baud, printable};
use crate::{Error, ErrorKind};

/// The size of the driver's queues, and of one read or write.
const QUEUE_LEN: usize = 16 * 1024;
/// How long closing waits for bytes that are written but not yet sent.
const DRAIN_TIMEOUT: Duration = Duration::from_secs(2);
const LONGEST_WAIT: Duration = Duration::from_secs(3600);
/// The flags of a `DCB`: binary, with DTR and RTS held on. All flow control and filtering is off.
const RAW: u32 = 1 | 1 << 4 | 1 << 12;

/// A serial port. Dropping it puts back the port's speed and settings.
pub struct Port {
    file: File,
    found: DCB,
    baud: u32,
    name: String,
    reading: Transfer,
    writing: Transfer,
    unread: VecDeque<u8>,
}

impl Port {
    /// Opens a port such as `COM3` or `COM12` for this process alone, raw and 8N1, at `baud` or 9600.
    pub fn open(path: impl AsRef<Path>, baud: Option<u32>) -> Result<Self, Error> {
        check_baud(baud)?;
        let name = printable(path.as_ref());
        Self::take(path.as_ref(), baud.unwrap_or(DEFAULT_BAUD), name.clone()).map_err(|error| error.at(&name))
    }

    fn take(path: &Path, baud: u32, name: String) -> Result<Self, Error> {
        let no_port = || Error::new(ErrorKind::InvalidArgument, "not a serial port: give a name such as COM3");
        let device = device_path(path).ok_or_else(no_port)?;
        let file = File::options().read(true).write(true).share_mode(0).custom_flags(FILE_FLAG_OVERLAPPED).open(device);
        let file = file.map_err(explain)?;
        let mut found = DCB { DCBlength: size_of::<DCB>() as u32, ..DCB::default() };
        // SAFETY: the handle is open, and the call writes one DCB to `found`.
        check(unsafe { GetCommState(file.as_raw_handle(), &mut found) }).map_err(|_| no_port())?;
        // SAFETY: the handle is open, and no memory is passed. A driver may keep its own sizes.
        unsafe { SetupComm(file.as_raw_handle(), QUEUE_LEN as u32, QUEUE_LEN as u32) };
        let (reading, writing) = (Transfer::new().map_err(explain)?, Transfer::new().map_err(explain)?);
        let mut port = Self { file, found, baud, name, reading, writing, unread: VecDeque::new() };
        match port.clear_timeouts().and_then(|()| port.set_up(baud)) {
            Ok(()) => Ok(port),
            Err(error) => Err(Error::new(ErrorKind::Io, format!("cannot be set to {baud} baud, 8N1: {error}"))),
        }
    }

    /// Also drops the input that came before.
    fn set_up(&mut self, baud: u32) -> io::Result<()> {
        self.reading.cancel(&self.file);
        self.unread.clear();
        let mut settings = DCB { BaudRate: baud, _bitfield: RAW, ..self.found };
        (settings.ByteSize, settings.Parity, settings.StopBits) = (8, NOPARITY, ONESTOPBIT);
        // These are not used, but Windows refuses settings in which they are equal.
        (settings.XonChar, settings.XoffChar) = (0x11, 0x13);
        // SAFETY: the handle is open, and the call reads one DCB from `settings`.
        check(unsafe { SetCommState(self.file.as_raw_handle(), &settings) })?;
        // SAFETY: the handle is open, and no memory is passed.
        check(unsafe { PurgeComm(self.file.as_raw_handle(), PURGE_RXCLEAR) })
    }

    /// We do our own waiting, since drivers differ in how they time a transfer out.
    fn clear_timeouts(&self) -> io::Result<()> {
        // SAFETY: the handle is open, and the call reads one COMMTIMEOUTS, which outlives it.
        check(unsafe { SetCommTimeouts(self.file.as_raw_handle(), &COMMTIMEOUTS::default()) })
    }

    /// How many bytes wait in the driver.
    fn queued(&self) -> io::Result<usize> {
        let (mut errors, mut status) = (0, COMSTAT::default());
        // SAFETY: the handle is open, and the call writes only to `errors` and `status`.
        check(unsafe { ClearCommError(self.file.as_raw_handle(), &mut errors, &mut status) })?;
        Ok(status.cbInQue as usize)
    }

    /// Reads what is queued, or else waits for one byte. A read that outlasts `timeout` goes on until
    /// the next call, since cancelling it could lose bytes.
    fn receive(&mut self, timeout: Duration) -> io::Result<()> {
        if !self.reading.is_running {
            self.reading.start_read(&self.file, self.queued()?.clamp(1, QUEUE_LEN))?;
        }
        if let Some(count) = self.reading.finish(&self.file, timeout)? {
            self.unread.extend(&self.reading.bytes[..count]);
        }
        Ok(())
    }
}

impl Link for Port {
    fn read(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        if self.unread.is_empty() && !buffer.is_empty() {
            self.receive(timeout).map_err(note_if_gone)?;
            // The wait ends at the first byte, and more may have come with it.
            if !self.unread.is_empty() {
                self.receive(Duration::ZERO).map_err(note_if_gone)?;
            }
        }
        io::Read::read(&mut self.unread, buffer)
    }

    /// Takes nothing while the last write is under way. If that one failed, this one says so.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self.writing.finish(&self.file, Duration::ZERO).map_err(note_if_gone)? {
            Some(_) => self.writing.start_write(&self.file, bytes).map_err(note_if_gone),
            None => Ok(0),
        }
    }

    fn baud(&self) -> Option<u32> {
        Some(self.baud)
    }

    fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        if baud != self.baud {
            // A rate that the driver refuses must not leave the port at a third one.
            self.set_up(baud).inspect_err(|_| _ = self.set_up(self.baud))?;
            self.baud = baud;
        }
        Ok(())
    }

    fn name(&self) -> &str {
        &self.name
    }
}

impl Drop for Port {
    fn drop(&mut self) {
        let _ = self.writing.finish(&self.file, DRAIN_TIMEOUT);
        self.writing.cancel(&self.file);
        self.reading.cancel(&self.file);
        // SAFETY: the handle is open, and the call reads one DCB from `found`.
        unsafe { SetCommState(self.file.as_raw_handle(), &self.found) };
    }
}

impl fmt::Debug for Port {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Port").field("name", &self.name).field("baud", &self.baud).finish_non_exhaustive()
    }
}

/// One overlapped read or write at a time. The system uses `state` and `bytes` until it has
/// finished, so both are on the heap, and [`Port`] cancels a transfer before it drops it.
struct Transfer {
    state: Box<OVERLAPPED>,
    bytes: Vec<u8>,
    event: OwnedHandle,
    is_running: bool,
}

// SAFETY: the only pointer in `state` is the event's handle, which any thread may use.
unsafe impl Send for Transfer {}
// SAFETY: every method takes `&mut self`, so a shared reference can do nothing with the transfer.
unsafe impl Sync for Transfer {}

impl Transfer {
    fn new() -> io::Result<Self> {
        // SAFETY: null pointers ask for an event with default security and no name.
        let event = unsafe { CreateEventW(ptr::null(), 1, 0, ptr::null()) };
        check((!event.is_null()).into())?;
        // SAFETY: the handle is open, and has no other owner.
        let event = unsafe { OwnedHandle::from_raw_handle(event) };
        Ok(Self { state: Box::default(), bytes: Vec::new(), event, is_running: false })
    }

    /// The last read must have finished.
    fn start_read(&mut self, file: &File, length: usize) -> io::Result<()> {
        self.bytes.resize(length, 0);
        let data = self.bytes.as_mut_ptr();
        // SAFETY: the handle is open, and `self.bytes` is left alone until the read has finished.
        self.start(|state| unsafe { ReadFile(file.as_raw_handle(), data, length as u32, ptr::null_mut(), state) })
    }

    /// Returns how many bytes it took. The last write must have finished.
    fn start_write(&mut self, file: &File, bytes: &[u8]) -> io::Result<usize> {
        self.bytes = bytes[..bytes.len().min(QUEUE_LEN)].to_vec();
        let (data, length) = (self.bytes.as_ptr(), self.bytes.len());
        // SAFETY: the handle is open, and `self.bytes` is left alone until the write has finished.
        self.start(|state| unsafe { WriteFile(file.as_raw_handle(), data, length as u32, ptr::null_mut(), state) })?;
        Ok(length)
    }

    fn start(&mut self, call: impl FnOnce(*mut OVERLAPPED) -> BOOL) -> io::Result<()> {
        *self.state = OVERLAPPED { hEvent: self.event.as_raw_handle(), ..OVERLAPPED::default() };
        match check(call(&raw mut *self.state)) {
            Err(error) if code(&error) != ERROR_IO_PENDING => return Err(error),
            _ => self.is_running = true,
        }
        Ok(())
    }

    /// How many bytes were moved; `None` if the transfer is still under way after `timeout`.
    fn finish(&mut self, file: &File, timeout: Duration) -> io::Result<Option<usize>> {
        if !self.is_running {
            return Ok(Some(0));
        }
        let timeout_ms = timeout.min(LONGEST_WAIT).as_micros().div_ceil(1000) as u32;
        // SAFETY: the event is open, and no memory is passed.
        if unsafe { WaitForSingleObject(self.event.as_raw_handle(), timeout_ms) } == WAIT_TIMEOUT {
            return Ok(None);
        }
        self.result(file).map(Some)
    }

    fn cancel(&mut self, file: &File) {
        if self.is_running {
            // SAFETY: `state` is that of a transfer on this handle.
            unsafe { CancelIoEx(file.as_raw_handle(), &raw const *self.state) };
            let _ = self.result(file);
        }
    }

    /// Waits until the system has let go of the transfer.
    fn result(&mut self, file: &File) -> io::Result<usize> {
        let mut count = 0;
        self.is_running = false;
        // SAFETY: `state` is that of a transfer on this handle, and the call writes one u32 to `count`.
        check(unsafe { GetOverlappedResult(file.as_raw_handle(), &raw const *self.state, &mut count, 1) })?;
        Ok(count as usize)
    }
}

/// Only `COM1` to `COM9` open by their bare names. `None` for what names a file and no device.
fn device_path(path: &Path) -> Option<PathBuf> {
    let name = path.to_str()?;
    if name.starts_with(r"\\.\") || name.starts_with(r"\\?\") {
        return Some(path.into());
    }
    let is_bare = !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    is_bare.then(|| format!(r"\\.\{name}").into())
}

fn explain(error: io::Error) -> Error {
    match code(&error) {
        // This is how Windows says that a port is open elsewhere.
        ERROR_ACCESS_DENIED | ERROR_SHARING_VIOLATION => {
            Error::new(ErrorKind::Busy, "busy: another program holds the port; close any terminal or GNSS viewer")
        }
        _ if error.kind() == io::ErrorKind::NotFound => Error::new(
            ErrorKind::NotFound,
            "no such port: check its name in the Device Manager, and that the receiver is plugged in",
        ),
        _ => Error::new(ErrorKind::Io, format!("cannot be opened: {error}")),
    }
}

/// Gives one kind to the ways in which drivers report an adapter that was unplugged.
fn note_if_gone(error: io::Error) -> io::Error {
    match code(&error) {
        ERROR_ACCESS_DENIED
        | ERROR_BAD_COMMAND
        | ERROR_DEVICE_NOT_CONNECTED
        | ERROR_DEVICE_REMOVED
        | ERROR_GEN_FAILURE
        | ERROR_OPERATION_ABORTED => io::Error::new(io::ErrorKind::NotConnected, error),
        _ => error,
    }
}

fn code(error: &io::Error) -> WIN32_ERROR {
    error.raw_os_error().unwrap_or_default() as WIN32_ERROR
}

/// Turns a call's 0 into its error.
fn check(result: BOOL) -> io::Result<()> {
    if result == 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}
