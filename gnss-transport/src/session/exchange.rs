//! What passes between the session's machine and its host.
//!
//! An operation of the machine is an `async fn`, so that it reads from top to bottom. No executor runs
//! it: each call of the host resumes it once, and it runs until it next waits for the host.

use std::future::{Future, poll_fn};
use std::pin::Pin;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll, Waker};
use std::time::SystemTime;

use gnss_codec::framer::Frame;

use crate::{Error, Event, Step};

/// What the machine knows of the link's speed.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rate {
    /// As [`Link::baud`](crate::link::Link::baud).
    pub(super) baud: Option<u32>,
    /// As [`Pacing::baud`](crate::link::Pacing::baud).
    pub(super) pacing_baud: Option<u32>,
    pub(super) adds_sentences: bool,
}

/// The settings of the host's port. Neither call waits.
pub(super) trait PortSettings {
    fn rate(&self) -> Rate;
    /// False if the port has no such rate, or cannot change its rate.
    fn set_baud(&mut self, baud: u32) -> bool;
}

/// A call of the host.
pub(super) enum Call {
    Poll,
    Input(Vec<u8>),
    Written(usize),
    /// The link has failed, or cannot be had.
    Failed(Error),
    BaudSet(bool),
}

/// The machine's answer to a poll.
pub(super) enum Request {
    Write { bytes: Vec<u8>, deadline_us: u64 },
    Wait { deadline_us: u64 },
    SetBaud(u32),
}

/// An event with a copy of its bytes.
enum KeptEvent {
    Message(Frame<'static>, Vec<u8>),
    Record(Frame<'static>, Vec<u8>),
    Sending(Vec<u8>),
    Other(Event<'static>),
}

#[derive(Default)]
struct Shared {
    now_us: u64,
    /// The system's clock at `now_us`.
    system_time: Option<SystemTime>,
    last_input_us: u64,
    rate: Rate,
    call: Option<Call>,
    request: Option<Request>,
    events: Vec<KeptEvent>,
}

/// The machine and its host each have a clone. They take turns, so neither ever waits for the lock.
#[derive(Clone, Default)]
pub(super) struct Exchange(Arc<Mutex<Shared>>);

impl Exchange {
    fn shared(&self) -> MutexGuard<'_, Shared> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The time of the host's last call.
    pub(super) fn now_us(&self) -> u64 {
        self.shared().now_us
    }

    /// The system's clock at the host's last call, and the host's.
    pub(super) fn system_time(&self) -> (SystemTime, u64) {
        let shared = self.shared();
        (shared.system_time.unwrap_or(SystemTime::UNIX_EPOCH), shared.now_us)
    }

    /// When the host last brought any bytes.
    pub(super) fn last_input_us(&self) -> u64 {
        self.shared().last_input_us
    }

    pub(super) fn rate(&self) -> Rate {
        self.shared().rate
    }

    /// Waits for the host's next call. A poll must be answered with a `request`, and no other call is.
    pub(super) async fn next_call(&self, request: Option<Request>) -> Call {
        self.shared().request = request;
        poll_fn(|_| self.shared().call.take().map_or(Poll::Pending, Poll::Ready)).await
    }

    /// Keeps an event for the host. So no code of the host's runs inside an operation, except its logger.
    pub(super) fn emit(&self, event: Event<'_>) {
        self.shared().events.push(match event {
            Event::Message(frame) => KeptEvent::Message(frame.with_bytes(&[]), frame.bytes.to_vec()),
            Event::Record(frame) => KeptEvent::Record(frame.with_bytes(&[]), frame.bytes.to_vec()),
            Event::Sending(bytes) => KeptEvent::Sending(bytes.to_vec()),
            Event::Progress(progress) => KeptEvent::Other(Event::Progress(progress)),
            Event::Notice(notice) => KeptEvent::Other(Event::Notice(notice)),
        });
    }

    /// Gives the host the events so far.
    pub(super) fn deliver(&self, events: &mut dyn FnMut(Event<'_>)) {
        let kept = std::mem::take(&mut self.shared().events);
        for event in &kept {
            events(match event {
                KeptEvent::Message(frame, bytes) => Event::Message(frame.with_bytes(bytes)),
                KeptEvent::Record(frame, bytes) => Event::Record(frame.with_bytes(bytes)),
                KeptEvent::Sending(bytes) => Event::Sending(bytes),
                KeptEvent::Other(event) => *event,
            });
        }
    }
}

/// A running operation, as its host sees it. Its first call is a poll, and only a poll ends it.
pub(super) struct Task<F: ?Sized> {
    future: Pin<Box<F>>,
    exchange: Exchange,
    has_begun: bool,
}

/// What a poll gives.
pub(super) enum Polled<T> {
    /// The bytes to write, which are none if there is only waiting to do, and when to poll again.
    Pending(Vec<u8>, u64),
    Done(T),
}

impl<F: Future + ?Sized> Task<F> {
    pub(super) fn new(future: Pin<Box<F>>, exchange: Exchange) -> Self {
        Self { future, exchange, has_begun: false }
    }

    /// Not to be called again once it is done.
    pub(super) fn poll(&mut self, now_us: u64, port: &mut dyn PortSettings) -> Polled<F::Output> {
        let mut call = std::mem::replace(&mut self.has_begun, true).then_some(Call::Poll);
        loop {
            self.exchange.shared().rate = port.rate();
            if let Poll::Ready(output) = self.resume(call, now_us) {
                return Polled::Done(output);
            }
            let request = self.exchange.shared().request.take();
            match request.expect("an operation answers each poll") {
                Request::Write { bytes, deadline_us } => return Polled::Pending(bytes, deadline_us),
                Request::Wait { deadline_us } => return Polled::Pending(Vec::new(), deadline_us),
                Request::SetBaud(baud) => call = Some(Call::BaudSet(port.set_baud(baud))),
            }
        }
    }

    /// Any call but a poll. It gives the output only of an operation that has caught its own panic.
    pub(super) fn tell(&mut self, call: Call, now_us: u64) -> Poll<F::Output> {
        self.resume(Some(call), now_us)
    }

    fn resume(&mut self, call: Option<Call>, now_us: u64) -> Poll<F::Output> {
        let mut shared = self.exchange.shared();
        if matches!(&call, Some(Call::Input(bytes)) if !bytes.is_empty()) {
            shared.last_input_us = now_us;
        }
        (shared.call, shared.now_us, shared.system_time) = (call, now_us, Some(SystemTime::now()));
        drop(shared);
        self.future.as_mut().poll(&mut Context::from_waker(Waker::noop()))
    }
}

impl Request {
    /// `None` for [`Step::Done`].
    pub(super) fn of(step: Step<'_>) -> Option<Self> {
        match step {
            Step::Write { bytes, deadline_us } => Some(Self::Write { bytes: bytes.to_vec(), deadline_us }),
            Step::Wait { deadline_us } => Some(Self::Wait { deadline_us }),
            Step::Done => None,
        }
    }
}
