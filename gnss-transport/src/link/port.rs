//! Serial ports and character devices.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Read, Write};
use std::os::unix::fs::{FileTypeExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use super::terminal::Terminal;
use super::{DEFAULT_BAUD, Link, Pacing, check_baud, device_kind, holders, printable, sys};
use crate::{Error, ErrorKind};

/// A serial port, or a character device such as Linux's `/dev/gnss0`.
///
/// Dropping it puts back a terminal's speed and settings. Only `HUPCL` stays off, so that closing
/// does not drop DTR.
#[derive(Debug)]
pub struct Port {
    /// Non-blocking.
    file: File,
    /// For a terminal: holds the lock and the settings.
    terminal: Option<Arc<Terminal>>,
    baud: u32,
    /// A write returns only when its bytes have left the wire.
    write_waits: bool,
    path: PathBuf,
    name: String,
}

impl Port {
    /// Opens a terminal for this process alone, raw and 8N1, at `baud` or 9600. For another
    /// character device the rate is that of the wire behind it, and only paces the writes;
    /// `/dev/gnssN` paces them itself. An I2C bus is refused: it needs an address, and [`open`](super::open).
    pub fn open(path: impl AsRef<Path>, baud: Option<u32>) -> Result<Self, Error> {
        let (path, name) = (path.as_ref(), printable(path.as_ref()));
        check_baud(baud)?;
        let baud = baud.unwrap_or(DEFAULT_BAUD);
        device_kind::refuse_i2c_bus(path).map_err(|error| error.at(&name))?;
        let file = holders::refuse_if_gpsd_holds(path).and_then(|()| open_device(path));
        let file = file.map_err(|error| error.at(&name))?;
        let terminal = file.is_terminal().then(|| take_terminal(path, &file, baud)).transpose();
        let terminal = terminal.map_err(|error| error.at(&name))?;
        let write_waits = terminal.is_none() && device_kind::kernel_gnss_name(path).is_some();
        if let Some(warning) = device_kind::suspend_warning(path, device_kind::GNSS_CLASS.as_ref()) {
            log::warn!("{name}: {warning}");
        }
        Ok(Self { file, terminal, baud, write_waits, path: path.into(), name })
    }
}

pub(super) fn open_device(path: &Path) -> Result<File, Error> {
    let explain = |error| explain(path, error);
    // Writing sentences into a mistyped file would destroy it.
    if !fs::metadata(path).map_err(explain)?.file_type().is_char_device() {
        return Err(Error::new(ErrorKind::InvalidArgument, "not a serial port or a character device"));
    }
    File::options().read(true).write(true).custom_flags(libc::O_NONBLOCK | libc::O_NOCTTY).open(path).map_err(explain)
}

fn take_terminal(path: &Path, file: &File, baud: u32) -> Result<Arc<Terminal>, Error> {
    let terminal = Terminal::lock(file).map_err(|error| explain(path, error))?;
    match terminal.set_up(baud) {
        Ok(()) => Ok(terminal),
        Err(error) => Err(Error::new(ErrorKind::Io, format!("cannot be set to {baud} baud, 8N1: {error}"))),
    }
}

fn explain(path: &Path, error: io::Error) -> Error {
    match error.raw_os_error() {
        _ if matches!(error.kind(), io::ErrorKind::ResourceBusy | io::ErrorKind::WouldBlock) => holders::busy(path),
        Some(libc::ENOENT | libc::ENODEV | libc::ENXIO) => {
            Error::new(ErrorKind::NotFound, "no such port: check its name, and that the receiver is plugged in")
        }
        Some(libc::EACCES | libc::EPERM) => Error::new(
            ErrorKind::PermissionDenied,
            "permission denied: check that this user is in the port's group, often dialout",
        ),
        _ => Error::new(ErrorKind::Io, format!("cannot be opened: {error}")),
    }
}

/// Makes "try again" a count of 0, and gives one kind to the ways in which a device goes away.
fn count_or_failure(result: io::Result<usize>) -> io::Result<usize> {
    result.or_else(|error| match error.raw_os_error() {
        Some(libc::EAGAIN | libc::EINTR) => Ok(0),
        Some(libc::EIO | libc::ENXIO | libc::ENODEV) => Err(io::Error::new(io::ErrorKind::NotConnected, error)),
        _ => Err(error),
    })
}

impl Link for Port {
    fn read(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        count_or_failure(sys::wait_readable(&self.file, timeout).and_then(|ready| {
            if !ready || buffer.is_empty() {
                return Ok(0);
            }
            match self.file.read(buffer)? {
                0 => Err(io::ErrorKind::UnexpectedEof.into()),
                count => Ok(count),
            }
        }))
    }

    /// Never waits until the device polls as writable: `/dev/gnss0` does not.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        count_or_failure(self.file.write(bytes))
    }

    fn baud(&self) -> Option<u32> {
        Some(self.baud)
    }

    fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        let terminal = self.terminal.as_ref().ok_or(io::ErrorKind::Unsupported)?;
        if baud != self.baud {
            // A rate that the driver refuses must not leave the port at a third one.
            terminal.set_baud(baud).inspect_err(|_| _ = terminal.set_baud(self.baud))?;
            self.baud = baud;
        }
        Ok(())
    }

    fn pacing(&self) -> Pacing {
        Pacing::new(self.baud().filter(|_| !self.write_waits))
    }

    fn advice(&self) -> Option<String> {
        holders::other_readers(&self.path)
    }

    fn advice_once_answered(&self) -> Option<String> {
        self.advice()
    }

    fn name(&self) -> &str {
        &self.name
    }
}

#[cfg(test)]
mod tests {
    use std::os::fd::OwnedFd;
    use std::os::unix::net::UnixStream;

    use rustix::event::{PollFd, PollFlags, Timespec, poll};

    use super::*;

    /// A socket that is part full is like `/dev/gnss0`: no terminal, and it takes writes without
    /// polling as writable.
    #[test]
    #[cfg(target_os = "linux")]
    fn a_device_that_never_polls_as_writable_is_written_all_the_same() {
        let (ours, mut theirs) = UnixStream::pair().unwrap();
        ours.set_nonblocking(true).unwrap();
        let mut port = Port { file: OwnedFd::from(ours).into(), ..Port::open("/dev/null", None).unwrap() };
        while poll(&mut [PollFd::new(&port.file, PollFlags::OUT)], Some(&Timespec::default())).unwrap() == 1 {
            assert_eq!(port.write(b"$PSTMHOT\r\n").unwrap(), 10);
        }
        assert_eq!(port.write(b"$PSTMHOT\r\n").unwrap(), 10);
        theirs.write_all(b"$GP").unwrap();
        assert_eq!(port.read(&mut [0; 8], Duration::from_secs(10)).unwrap(), 3);
        assert_eq!(port.set_baud(4800).unwrap_err().kind(), io::ErrorKind::Unsupported);
    }

    /// The superuser may open anything, so this cannot be shown on a real port everywhere.
    #[test]
    fn a_forbidden_port_points_to_its_group() {
        let error = explain(Path::new("/dev/ttyS0"), io::Error::from_raw_os_error(libc::EACCES));
        assert_eq!(error.kind(), ErrorKind::PermissionDenied);
        assert!(error.to_string().contains("dialout"));
    }
}
