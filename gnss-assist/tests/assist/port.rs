//! A port of `embedded-io` and `embedded-io-async` on virtual time, and an executor for it.

use std::cell::{Cell, RefCell};
use std::future::{Future, poll_fn};
use std::pin::pin;
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use embedded_io::ErrorKind;
use gnss_assist::embedded::{self, Machine, PortError};
use gnss_transport::link::Link;

use crate::support::*;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Adapter {
    Blocking,
    Async,
}

pub(crate) const ADAPTERS: [Adapter; 2] = [Adapter::Blocking, Adapter::Async];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trouble {
    ReadFails,
    WriteFails,
    /// A read gives the end of the stream.
    Closed,
    /// An asynchronous write never ends.
    Full,
}

pub(crate) struct Port<R> {
    pub(crate) link: RefCell<Virtual<R>>,
    /// It begins after so many writes.
    pub(crate) trouble: Option<(usize, Trouble)>,
    input: RefCell<Vec<u8>>,
}

impl<R: gnss_sim::Receiver> Port<R> {
    /// It takes 1, 5 or all of the bytes of a write, by turns.
    pub(crate) fn new(mut link: Virtual<R>) -> Self {
        link.hindrances = Box::new([(0, 1), (0, 5), (0, usize::MAX)].into_iter().cycle());
        Self { link: link.into(), trouble: None, input: RefCell::default() }
    }

    pub(crate) fn run<M: Machine>(
        &self,
        adapter: Adapter,
        machine: &mut M,
        sink: &mut M::Sink<'_>,
    ) -> Result<(), PortError<ErrorKind>> {
        let calls = Cell::new(0);
        let now_us = || {
            assert!(calls.replace(calls.get() + 1) < 1_000_000, "the adapter never ends");
            self.now_us()
        };
        if let Adapter::Blocking = adapter {
            return embedded::run(machine, &mut &*self, now_us, |until_us| self.wait(until_us), sink);
        }
        let (alarm_us, mut port) = (&Cell::new(None), self);
        let sleep_until = |until_us| {
            poll_fn(move |_| {
                alarm_us.set(Some(until_us));
                if self.now_us() >= until_us { Poll::Ready(()) } else { Poll::Pending }
            })
        };
        let mut future = pin!(embedded::run_async(machine, &mut port, now_us, sleep_until, sink));
        loop {
            alarm_us.set(None);
            match future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
                Poll::Ready(result) => return result,
                Poll::Pending => self.wait(alarm_us.get().expect("the adapter waits without a timer")),
            }
        }
    }

    pub(crate) fn now_us(&self) -> u64 {
        self.link.borrow().now_us
    }

    /// Lets time pass until input comes, or until `until_us`.
    fn wait(&self, until_us: u64) {
        let (mut buffer, timeout) = ([0; 512], Duration::from_micros(until_us.saturating_sub(self.now_us())));
        let count = self.link.borrow_mut().read(&mut buffer, timeout).unwrap();
        self.input.borrow_mut().extend(&buffer[..count]);
    }

    fn has(&self, wanted: Trouble) -> bool {
        self.trouble.is_some_and(|(writes, trouble)| trouble == wanted && self.link.borrow().writes.len() >= writes)
    }

    fn is_readable(&self) -> bool {
        self.wait(0);
        self.has(Trouble::ReadFails) || self.has(Trouble::Closed) || !self.input.borrow().is_empty()
    }
}

impl<R> embedded_io::ErrorType for &Port<R> {
    type Error = ErrorKind;
}

impl<R: gnss_sim::Receiver> embedded_io::ReadReady for &Port<R> {
    fn read_ready(&mut self) -> Result<bool, ErrorKind> {
        Ok(self.is_readable())
    }
}

impl<R: gnss_sim::Receiver> embedded_io::Read for &Port<R> {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        assert!(self.is_readable(), "this read would block");
        if self.has(Trouble::ReadFails) {
            return Err(ErrorKind::InvalidData);
        }
        let mut input = self.input.borrow_mut();
        let count = if self.has(Trouble::Closed) { 0 } else { buffer.len().min(input.len()) };
        buffer[..count].copy_from_slice(input.drain(..count).as_slice());
        Ok(count)
    }
}

impl<R: gnss_sim::Receiver> embedded_io::Write for &Port<R> {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, ErrorKind> {
        if self.has(Trouble::WriteFails) {
            return Err(ErrorKind::BrokenPipe);
        }
        Ok(self.link.borrow_mut().write(bytes).unwrap())
    }

    fn flush(&mut self) -> Result<(), ErrorKind> {
        Ok(())
    }
}

/// Ends once `is_ready` holds.
async fn until(is_ready: impl Fn() -> bool) {
    poll_fn(|_| if is_ready() { Poll::Ready(()) } else { Poll::Pending }).await;
}

impl<R: gnss_sim::Receiver> embedded_io_async::Read for &Port<R> {
    async fn read(&mut self, buffer: &mut [u8]) -> Result<usize, ErrorKind> {
        until(|| self.is_readable()).await;
        embedded_io::Read::read(self, buffer)
    }
}

impl<R: gnss_sim::Receiver> embedded_io_async::Write for &Port<R> {
    async fn write(&mut self, bytes: &[u8]) -> Result<usize, ErrorKind> {
        until(|| !self.has(Trouble::Full)).await;
        embedded_io::Write::write(self, bytes)
    }

    async fn flush(&mut self) -> Result<(), ErrorKind> {
        Ok(())
    }
}
