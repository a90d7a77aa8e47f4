//! Ways to reach a receiver: a serial port, a character device, gpsd, TCP, I2C, or the caller's own
//! functions. [`open`] makes any but the last from its name.
//!
//! ```
//! use gnss_transport::link::{Callbacks, Link};
//!
//! let mut sent = Vec::new();
//! let write = |bytes: &[u8]| {
//!     sent.extend_from_slice(bytes);
//!     Ok(bytes.len())
//! };
//! let mut link = Callbacks::new(|_buffer, _timeout| Ok(0), write, Some(9600));
//! assert_eq!(link.write(b"$PSTMHOT\r\n")?, 10);
//! # Ok::<(), std::io::Error>(())
//! ```

mod callbacks;
#[cfg(windows)]
mod com;
#[cfg(unix)]
mod device_kind;
mod errors;
#[doc(hidden)]
pub mod fuzzing;
mod gpsd;
#[cfg(unix)]
mod holders;
#[cfg(any(target_os = "linux", target_os = "android"))]
mod i2c;
mod is_port;
mod name;
mod padding;
#[cfg(unix)]
mod port;
mod socket;
#[cfg(unix)]
mod sys;
mod tcp;
#[cfg(unix)]
mod terminal;
mod turn;

use std::io;
use std::path::Path;
use std::time::Duration;

pub use callbacks::Callbacks;
#[cfg(windows)]
pub use com::Port;
use gnss_proto::Invalid;
use gnss_proto::text::Escaped;
#[doc(hidden)]
pub use is_port::is_port;
#[cfg(unix)]
pub use port::Port;

use self::name::Name;
pub(crate) use self::padding::{PaddingFilter, Scope};
use crate::shared::cancel::Canceller;
use crate::{Error, Uptime};

/// The slowest default of any receiver, so pacing by it is safe on all.
pub(crate) const DEFAULT_BAUD: u32 = 9600;

/// Opens the link that a port name stands for. It writes nothing to the receiver.
///
/// | Name | Link | `baud` |
/// |---|---|---|
/// | a path, or `COM12` on Windows | a serial port or a character device | is set; 9600 without it |
/// | `gpsd://HOST[:PORT][/DEVICE]` | a running gpsd; port 2947 by default | counts only if gpsd reports no rate |
/// | `tcp://HOST:PORT` | ser2net, socat or a modem | paces the writes; 9600 without it |
/// | `i2c:/dev/i2c-N[@ADDRESS]` | Linux's i2c-dev; address 0x3A by default | is not used |
///
/// Connecting takes 10 s at most. gpsd then has 10 s for each reply, and 15 s to recognise the receiver.
/// A cancel ends the wait for such a reply only on a link that [`Session::open`](crate::Session::open) made.
pub fn open(name: impl AsRef<Path>, baud: Option<u32>) -> Result<Box<dyn Link + Send>, Error> {
    open_for_session(name.as_ref(), baud, &Canceller::default())
}

/// As [`open`]. A link whose writes can wait for long watches `canceller` meanwhile.
pub(crate) fn open_for_session(
    name: &Path,
    baud: Option<u32>,
    canceller: &Canceller,
) -> Result<Box<dyn Link + Send>, Error> {
    fn boxed(link: impl Link + Send + 'static) -> Box<dyn Link + Send> {
        Box::new(link)
    }

    check_baud(baud)?;
    let shown = printable(name);
    match Name::parse(name).map_err(|error| error.at(&shown))? {
        #[cfg(any(unix, windows))]
        Name::Device(path) => return Port::open(path, baud).map(boxed),
        Name::Gpsd { server, device } => gpsd::Gpsd::connect(server, device, baud, shown.clone(), canceller).map(boxed),
        Name::Tcp(server) => tcp::Tcp::connect(server, baud, shown.clone()).map(boxed),
        #[cfg(any(target_os = "linux", target_os = "android"))]
        Name::I2c { bus, address } => i2c::I2c::open(bus, address, shown.clone()).map(boxed),
        #[cfg(not(any(target_os = "linux", target_os = "android")))]
        _ => Err(Error::new(crate::ErrorKind::Unsupported, "this system has no such kind of link")),
    }
    .map_err(|error| error.at(&shown))
}

/// Puts back the settings of every open serial port on Unix, for a process that is about to end
/// without closing them. It takes a lock, so it is not for a signal handler.
#[doc(hidden)]
pub fn restore_ports() {
    #[cfg(unix)]
    terminal::restore_all();
}

pub(crate) fn check_baud(baud: Option<u32>) -> Result<(), Error> {
    Invalid::check("baud", baud.unwrap_or(DEFAULT_BAUD).into(), 300, 4_000_000)?;
    Ok(())
}

fn printable(name: &Path) -> String {
    Escaped(name.as_os_str().as_encoded_bytes()).to_string()
}

/// How a session spaces its writes on a link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pacing {
    /// The rate at which bytes leave after a write has returned. `None` if they have left by then.
    pub baud: Option<u32>,
    /// Added to the quiet after each message, for a link whose delay varies.
    pub extra_gap_us: u32,
}

impl Pacing {
    /// By this rate, with no extra gap.
    pub fn new(baud: Option<u32>) -> Self {
        Self { baud, extra_gap_us: 0 }
    }
}

/// A two-way stream of bytes to a receiver.
pub trait Link {
    /// Returns what has come, waiting up to `timeout` for the first byte; 0 if nothing did. It may
    /// return early. The end of the stream is an error.
    fn read(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize>;

    /// Takes as many bytes as there is room for, which may be 0, without waiting for room.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize>;

    /// The wire's rate, if it has one and that is known. Unless [`Link::pacing`] says otherwise,
    /// `None` means that a write returns only once its bytes are delivered.
    fn baud(&self) -> Option<u32>;

    /// Changes the rate, and drops input that came at the old one. A link that cannot fails with
    /// [`io::ErrorKind::Unsupported`].
    fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        let _ = baud;
        Err(io::ErrorKind::Unsupported.into())
    }

    /// How writes are to be spaced; by [`Link::baud`] unless the link knows better.
    fn pacing(&self) -> Pacing {
        Pacing::new(self.baud())
    }

    /// What to check on this link when the receiver does not answer. A session adds it to its error.
    fn advice(&self) -> Option<String> {
        None
    }

    /// The part of [`Link::advice`] that still holds once the receiver has answered: never the baud
    /// rate, a wire or a link that cannot write.
    #[doc(hidden)]
    fn advice_once_answered(&self) -> Option<String> {
        None
    }

    /// Claims the receiver until [`Link::end_turn`], without waiting. False while another session on this
    /// host has the turn on the same gpsd device or TCP port, since each would take the other's answers.
    #[doc(hidden)]
    fn take_turn(&mut self) -> bool {
        true
    }

    /// Lets other sessions take the turn. It does nothing if this link does not have the turn.
    #[doc(hidden)]
    fn end_turn(&mut self) {}

    /// Whether some of the sentences read may not be the receiver's, as gpsd writes its own for binary packets.
    #[doc(hidden)]
    fn adds_sentences(&self) -> bool {
        false
    }

    /// What errors call it.
    fn name(&self) -> &str {
        "link"
    }

    /// Microseconds on a clock that never steps, and runs through a suspend. A link on virtual time gives its own.
    fn now_us(&self) -> u64 {
        Uptime::now().as_micros()
    }
}

impl<L: Link + ?Sized> Link for Box<L> {
    fn read(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        (**self).read(buffer, timeout)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        (**self).write(bytes)
    }

    fn baud(&self) -> Option<u32> {
        (**self).baud()
    }

    fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        (**self).set_baud(baud)
    }

    fn pacing(&self) -> Pacing {
        (**self).pacing()
    }

    fn advice(&self) -> Option<String> {
        (**self).advice()
    }

    fn advice_once_answered(&self) -> Option<String> {
        (**self).advice_once_answered()
    }

    fn take_turn(&mut self) -> bool {
        (**self).take_turn()
    }

    fn end_turn(&mut self) {
        (**self).end_turn();
    }

    fn adds_sentences(&self) -> bool {
        (**self).adds_sentences()
    }

    fn name(&self) -> &str {
        (**self).name()
    }

    fn now_us(&self) -> u64 {
        (**self).now_us()
    }
}
