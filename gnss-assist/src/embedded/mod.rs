//! Runs a polled session, or the firmware's sender or saver, on a port of `embedded-io` or `embedded-io-async`.
//!
//! Start the machine, call `run` or `run_async`, and then read the machine's result. The adapters need
//! no heap. After an error of the port the machine is still running: call the adapter again to go on, or
//! stop the machine first, so that it leaves the receiver in order.

#[cfg(feature = "embedded-io-async")]
mod asynchronous;
#[cfg(feature = "embedded-io")]
mod blocking;

use core::fmt;

#[cfg(feature = "embedded-io-async")]
pub use asynchronous::run_async;
#[cfg(feature = "embedded-io")]
pub use blocking::run;
use gnss_transport::saver::{Flash, Saver};
use gnss_transport::sender::Sender;
use gnss_transport::{Event, Step};

/// The most bytes that are read at once.
const READ_SIZE: usize = 128;
/// About so many bytes are written at once. A write may wait until they have left, and nothing is read meanwhile.
const WRITE_SIZE: usize = 16;

/// A state machine that a port drives. Times are microseconds on a clock that never steps.
pub trait Machine {
    /// What it gives its findings to: a function that takes events, or for the saver the flash.
    type Sink<'a>: ?Sized;

    /// Says what to do now.
    fn poll(&mut self, now_us: u64, sink: &mut Self::Sink<'_>) -> Step<'_>;
    /// Takes bytes from the receiver.
    fn handle_input(&mut self, bytes: &[u8], now_us: u64, sink: &mut Self::Sink<'_>);
    /// Is told that the port took `count` bytes.
    fn handle_written(&mut self, count: usize, now_us: u64);
}

macro_rules! machine {
    ($type:ty, $lifetime:lifetime, $sink:ty) => {
        impl Machine for $type {
            type Sink<$lifetime> = $sink;

            fn poll(&mut self, now_us: u64, sink: &mut Self::Sink<'_>) -> Step<'_> {
                Self::poll(self, now_us, sink)
            }

            fn handle_input(&mut self, bytes: &[u8], now_us: u64, sink: &mut Self::Sink<'_>) {
                Self::handle_input(self, bytes, now_us, sink);
            }

            fn handle_written(&mut self, count: usize, now_us: u64) {
                Self::handle_written(self, count, now_us);
            }
        }
    };
}

machine!(Sender<'_>, 'a, dyn FnMut(Event<'_>) + 'a);
machine!(Saver<'_>, 'a, dyn Flash + 'a);
#[cfg(feature = "std")]
machine!(gnss_transport::PolledSession, 'a, dyn FnMut(Event<'_>) + 'a);

/// Why an adapter stopped before the machine was done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PortError<E> {
    /// A read or a write failed.
    Failed(E),
    /// A read gave the end of the stream.
    Closed,
}

impl<E: fmt::Display> fmt::Display for PortError<E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Failed(error) => write!(formatter, "the port failed: {error}"),
            Self::Closed => formatter.write_str("the port is closed"),
        }
    }
}

impl<E: core::error::Error> core::error::Error for PortError<E> {}

/// The part of a message to write next. It never leaves one byte, which on I2C would select a register.
fn next_part(bytes: &[u8]) -> &[u8] {
    if bytes.len() <= WRITE_SIZE + 1 { bytes } else { &bytes[..WRITE_SIZE] }
}

/// The bytes that a read brought.
fn input<E>(buffer: &[u8], read: Result<usize, E>) -> Result<&[u8], PortError<E>> {
    buffer.get(..read.map_err(PortError::Failed)?).filter(|bytes| !bytes.is_empty()).ok_or(PortError::Closed)
}
