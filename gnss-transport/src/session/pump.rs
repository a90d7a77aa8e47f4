//! The loop of a blocking call: it polls the machine, and reads and writes the link.

use std::any::Any;
use std::future::Future;
use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::time::Duration;

use super::exchange::{Call, Exchange, Polled, PortSettings, Rate, Task};
use crate::link::Link;
use crate::shared::cancel::{CANCEL_CHECK, Canceller};
use crate::shared::procedure::after_ms;
use crate::{Error, ErrorKind, Event, Failure};

/// How soon a write is tried again when the link had no room.
const WRITE_RETRY_US: u64 = 2000;
pub(super) const READ_SIZE: usize = 4096;

pub(super) type Observer = Box<dyn FnMut(Event<'_>) + Send>;
type Operation<'a> = Task<dyn Future<Output = ()> + 'a>;

pub(super) struct Pump<'a> {
    pub(super) link: &'a mut dyn Link,
    pub(super) exchange: Exchange,
    pub(super) canceller: Canceller,
    pub(super) observer: &'a mut Option<Observer>,
    /// How long to wait for another session on this host to end its turn.
    pub(super) turn_limit_ms: u32,
    /// The observer's panic. It cancels the operation, which may have to restart the receiver's engine.
    pub(super) panic: Option<Box<dyn Any + Send>>,
}

impl Pump<'_> {
    /// Takes an operation to its end. Before it uses the link, it waits until no other session on this host is
    /// talking to the receiver. The caller ends that turn with `end_turn`.
    pub(super) fn run(mut self, mut operation: Operation<'_>) {
        let (mut buffer, mut has_turn) = ([0; READ_SIZE], false);
        while let Polled::Pending(bytes, deadline_us) = operation.poll(self.link.now_us(), &mut self.link) {
            self.deliver();
            let outcome = if has_turn { Ok(()) } else { self.await_turn(&mut operation, &mut buffer) };
            has_turn = outcome.is_ok();
            let outcome = outcome.and_then(|()| self.write(&mut operation, &bytes, deadline_us));
            if let Err(error) = outcome.and_then(|until_us| self.read(&mut operation, &mut buffer, until_us)) {
                _ = operation.tell(Call::Failed(error), self.link.now_us());
            }
        }
        self.deliver();
        if let Some(payload) = self.panic {
            self.canceller.reset();
            panic::resume_unwind(payload);
        }
    }

    /// Waits while another session on this host talks to the same receiver, since each would take the
    /// other's answers for its own. No procedure has begun yet, so those answers are passed by.
    fn await_turn(&mut self, operation: &mut Operation<'_>, buffer: &mut [u8]) -> Result<(), Error> {
        let (deadline_us, mut has_waited) = (after_ms(self.link.now_us(), self.turn_limit_ms), false);
        while !self.link.take_turn() {
            if !std::mem::replace(&mut has_waited, true) {
                log::info!("waiting for another program on this host, which is talking to the receiver");
            }
            if self.link.now_us() >= deadline_us {
                let seconds = self.turn_limit_ms.div_ceil(1000);
                let text = format!("busy: another program on this host has used it for {seconds} s");
                return Err(Error::new(ErrorKind::Busy, text));
            }
            if self.canceller.reset() {
                return Err(Failure::Cancelled.into());
            }
            self.read(operation, buffer, deadline_us)?;
        }
        Ok(())
    }

    /// Gives the time until which to wait for input.
    fn write(&mut self, operation: &mut Operation<'_>, bytes: &[u8], deadline_us: u64) -> Result<u64, Error> {
        if bytes.is_empty() {
            return Ok(deadline_us);
        }
        let count = checked_count(self.link.write(bytes), bytes.len())?;
        _ = operation.tell(Call::Written(count), self.link.now_us());
        Ok(if count > 0 { 0 } else { deadline_us.min(self.link.now_us() + WRITE_RETRY_US) })
    }

    fn read(&mut self, operation: &mut Operation<'_>, buffer: &mut [u8], until_us: u64) -> Result<(), Error> {
        let bytes = read(self.link, buffer, until_us)?;
        _ = operation.tell(Call::Input(bytes.to_vec()), self.link.now_us());
        self.deliver();
        Ok(())
    }

    fn deliver(&mut self) {
        self.exchange.deliver(&mut |event| {
            if let (Some(observer), None) = (&mut self.observer, &self.panic) {
                self.panic = panic::catch_unwind(AssertUnwindSafe(|| observer(event))).err();
            }
        });
        if self.panic.is_some() {
            self.canceller.cancel();
        }
    }
}

impl PortSettings for &mut dyn Link {
    fn rate(&self) -> Rate {
        Rate { baud: self.baud(), pacing_baud: self.pacing().baud, adds_sentences: self.adds_sentences() }
    }

    fn set_baud(&mut self, baud: u32) -> bool {
        Link::set_baud(*self, baud).is_ok()
    }
}

/// Waits for input until `until_us`, but no longer than a cancel may go unnoticed.
pub(super) fn read<'a>(link: &mut dyn Link, buffer: &'a mut [u8], until_us: u64) -> Result<&'a [u8], Error> {
    let timeout = Duration::from_micros(until_us.saturating_sub(link.now_us())).min(CANCEL_CHECK);
    let count = checked_count(link.read(buffer, timeout), buffer.len())?;
    Ok(&buffer[..count])
}

/// The count of a link's read or write of `length` bytes. An error that only means "try again" is a
/// count of 0, and a count beyond `length` is an error.
fn checked_count(result: io::Result<usize>, length: usize) -> Result<usize, Error> {
    use io::ErrorKind::{Interrupted, TimedOut, WouldBlock};
    match result {
        Ok(count) if count > length => Err(io::Error::other(format!("it gave a count of {count} for {length} bytes"))),
        Err(error) if matches!(error.kind(), Interrupted | TimedOut | WouldBlock) => Ok(0),
        result => result,
    }
    .map_err(|error| Error::from_io(&error))
}
