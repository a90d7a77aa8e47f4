//! A terminal, locked and set up while we use it, and afterwards left as it was found.
//!
//! Standard rates are set by POSIX calls alone. `serialport` sets every rate through Linux's
//! `termios2`: `stty` and gpsd then read the speed as 0, and QEMU's user mode, where embedded SDKs
//! run their tests, lacks the call. So it is used only for rates that POSIX has no constant for.
#![allow(unsafe_code)]

use std::fs::File;
use std::mem::ManuallyDrop;
use std::os::fd::{AsRawFd, FromRawFd};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::{Duration, Instant};
use std::{fmt, io, thread};

use serialport::{SerialPort, TTYPort};

use super::sys::{self, check};

/// How long closing waits for bytes that are written but not yet sent.
const DRAIN_TIMEOUT: Duration = Duration::from_secs(2);

/// Every open terminal, for [`restore_all`].
static OPEN: Mutex<Vec<Weak<Terminal>>> = Mutex::new(Vec::new());

pub(super) struct Terminal {
    file: File,
    found: libc::termios,
    /// The rate that was found, if `found` has no room for it.
    found_custom_baud: Option<u32>,
}

impl Terminal {
    /// Takes the terminal for this process alone. Fails with `WouldBlock` if another has it.
    pub(super) fn lock(file: &File) -> io::Result<Arc<Self>> {
        if sys::is_exclusive(file) {
            return Err(io::ErrorKind::WouldBlock.into());
        }
        let file = file.try_clone()?;
        if !crate::atomic::try_lock(&file)? {
            return Err(io::ErrorKind::WouldBlock.into());
        }
        let found = settings(&file)?;
        let found_custom_baud = has_custom_baud(&found).then(|| as_serialport(&file).baud_rate().ok()).flatten();
        let terminal = Arc::new(Self { file, found, found_custom_baud });
        // SAFETY: the descriptor is open, and no memory is passed.
        check(unsafe { libc::ioctl(terminal.file.as_raw_fd(), libc::TIOCEXCL as _) })?;
        let mut open = open_terminals();
        open.retain(|terminal| terminal.strong_count() > 0);
        open.push(Arc::downgrade(&terminal));
        Ok(terminal)
    }

    /// Makes it raw and 8N1, without flow control.
    pub(super) fn set_up(&self, baud: u32) -> io::Result<()> {
        let mut settings = self.found;
        // SAFETY: the call changes only the termios `settings`.
        unsafe { libc::cfmakeraw(&mut settings) };
        settings.c_cflag &= !(libc::CSTOPB | libc::CRTSCTS | libc::HUPCL);
        settings.c_cflag |= libc::CLOCAL | libc::CREAD;
        settings.c_iflag &= !(libc::IXOFF | libc::IXANY | libc::INPCK);
        self.apply(settings, baud)?;
        // The terminal may have echoed the receiver's output until now, and none of that must go out.
        self.discard(libc::TCIOFLUSH)
    }

    /// Also drops the input that came at the old rate.
    pub(super) fn set_baud(&self, baud: u32) -> io::Result<()> {
        self.apply(settings(&self.file)?, baud)?;
        self.discard(libc::TCIFLUSH)
    }

    fn apply(&self, mut settings: libc::termios, baud: u32) -> io::Result<()> {
        let speed = speed_constant(baud);
        set_speed(&mut settings, speed.unwrap_or(libc::B9600))?;
        // SAFETY: the descriptor is open, and the call only reads `settings`.
        check(unsafe { libc::tcsetattr(self.file.as_raw_fd(), libc::TCSANOW, &settings) })?;
        if speed.is_none() {
            as_serialport(&self.file).set_baud_rate(baud)?;
        }
        Ok(())
    }

    fn discard(&self, queues: libc::c_int) -> io::Result<()> {
        // SAFETY: the descriptor is open, and no memory is passed.
        check(unsafe { libc::tcflush(self.file.as_raw_fd(), queues) })
    }

    /// Lets the last bytes leave at our rate. `tcdrain` alone would wait for ever on a stuck device.
    fn drain(&self) {
        let (descriptor, deadline) = (self.file.as_raw_fd(), Instant::now() + DRAIN_TIMEOUT);
        let mut queued: libc::c_int = 0;
        // SAFETY: this request writes one int through the pointer.
        while unsafe { libc::ioctl(descriptor, libc::TIOCOUTQ as _, &mut queued) } == 0 && queued > 0 {
            if Instant::now() >= deadline {
                let _ = self.discard(libc::TCOFLUSH);
                return;
            }
            thread::sleep(Duration::from_millis(2));
        }
        // SAFETY: the descriptor is open, and no memory is passed. Only the UART's own FIFO is left.
        unsafe { libc::tcdrain(descriptor) };
    }

    /// Errors are ignored: they mean that the device is gone.
    fn restore(&self) {
        let (descriptor, mut settings) = (self.file.as_raw_fd(), self.found);
        // With HUPCL the kernel drops DTR at the last close, which resets or powers off some receivers.
        settings.c_cflag &= !libc::HUPCL;
        // Settings that say "a custom rate" keep the one in force, so that goes first.
        if let Some(baud) = self.found_custom_baud {
            let _ = as_serialport(&self.file).set_baud_rate(baud);
        }
        // SAFETY: the descriptor is open, and the call only reads `settings`.
        unsafe { libc::tcsetattr(descriptor, libc::TCSANOW, &settings) };
        // SAFETY: the descriptor is open, and no memory is passed.
        unsafe {
            libc::ioctl(descriptor, libc::TIOCNXCL as _);
            // Closing would not unlock it while a forked child has a copy of the descriptor.
            libc::flock(descriptor, libc::LOCK_UN);
        }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.drain();
        self.restore();
    }
}

impl fmt::Debug for Terminal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Terminal").field("file", &self.file).finish_non_exhaustive()
    }
}

/// Puts back every open terminal at once, for a process that is about to end without closing them.
pub(super) fn restore_all() {
    open_terminals().iter().filter_map(Weak::upgrade).for_each(|terminal| terminal.restore());
}

fn open_terminals() -> MutexGuard<'static, Vec<Weak<Terminal>>> {
    OPEN.lock().unwrap_or_else(PoisonError::into_inner)
}

fn settings(file: &File) -> io::Result<libc::termios> {
    // SAFETY: zeros are a valid termios, and the call writes only to that struct.
    unsafe {
        let mut settings = std::mem::zeroed();
        check(libc::tcgetattr(file.as_raw_fd(), &mut settings)).map(|()| settings)
    }
}

fn as_serialport(file: &File) -> ManuallyDrop<TTYPort> {
    // SAFETY: the descriptor is open. The result is never dropped, so it does not close it.
    ManuallyDrop::new(unsafe { TTYPort::from_raw_fd(file.as_raw_fd()) })
}

/// On Linux the `libc` crate binds a version of `cfsetspeed` that a static link cannot find.
#[cfg(target_os = "linux")]
fn set_speed(settings: &mut libc::termios, speed: libc::speed_t) -> io::Result<()> {
    // The input speed is 16 bits up, where 0 means "as the output".
    settings.c_cflag = settings.c_cflag & !(libc::CBAUD | libc::CBAUD << 16) | speed;
    Ok(())
}

#[cfg(not(target_os = "linux"))]
fn set_speed(settings: &mut libc::termios, speed: libc::speed_t) -> io::Result<()> {
    // SAFETY: the call changes only the termios `settings`.
    check(unsafe { libc::cfsetspeed(settings, speed) })
}

#[cfg(target_os = "linux")]
fn has_custom_baud(settings: &libc::termios) -> bool {
    settings.c_cflag & libc::CBAUD == libc::BOTHER
}

#[cfg(not(target_os = "linux"))]
fn has_custom_baud(_: &libc::termios) -> bool {
    false
}

/// POSIX's constant for a rate, if it has one.
fn speed_constant(baud: u32) -> Option<libc::speed_t> {
    Some(match baud {
        300 => libc::B300,
        600 => libc::B600,
        1200 => libc::B1200,
        2400 => libc::B2400,
        4800 => libc::B4800,
        9600 => libc::B9600,
        19_200 => libc::B19200,
        38_400 => libc::B38400,
        57_600 => libc::B57600,
        115_200 => libc::B115200,
        230_400 => libc::B230400,
        #[cfg(target_os = "linux")]
        460_800 => libc::B460800,
        #[cfg(target_os = "linux")]
        921_600 => libc::B921600,
        _ => return None,
    })
}
