//! A program's own loop around a polled session, on virtual time.

use std::collections::VecDeque;
use std::sync::mpsc;
use std::time::Duration;

use gnss_proto::LeapSeconds;
use gnss_transport::link::Link;
use gnss_transport::{Error, Event, Finished, Operation, PolledSession, SessionOptions, Step};

use crate::support::*;

/// How the host passes on its input.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Feeding {
    /// As a blocking session does: the host wakes at least every 50 ms, and passes on all that has come, even
    /// if that is nothing. But each call has at most so many bytes.
    LikeBlocking(usize),
    /// So many bytes for each poll. The host sleeps until input comes or the deadline passes, so a deadline
    /// that is too late shows.
    PerPoll(usize),
}

/// The bytes to write, which may be none, and the deadline.
pub(crate) type Pending = (Vec<u8>, u64);

/// `None` for [`Step::Done`].
pub(crate) fn pending(step: Step<'_>) -> Option<Pending> {
    match step {
        Step::Write { bytes, deadline_us } => Some((bytes.to_vec(), deadline_us)),
        Step::Wait { deadline_us } => Some((Vec::new(), deadline_us)),
        Step::Done => None,
    }
}

pub(crate) struct Host<R> {
    pub(crate) session: PolledSession,
    pub(crate) link: Virtual<R>,
    pub(crate) feeding: Feeding,
    /// Input that is passed on before the link's.
    pub(crate) queued: VecDeque<u8>,
    /// All that was passed on.
    pub(crate) input: Vec<u8>,
    /// Whether a read or a write has failed. The host has then cancelled the operation.
    pub(crate) is_broken: bool,
    /// The rates that the session has asked for, and the link does not have yet.
    rates: mpsc::Receiver<u32>,
}

impl<R: gnss_sim::Receiver> Host<R> {
    /// The baud rate is searched for unless `options` gives it.
    pub(crate) fn new(link: Virtual<R>, options: &SessionOptions) -> Self {
        let (sender, rates) = mpsc::channel();
        let mut session = match options.baud {
            Some(_) => PolledSession::new(options),
            None => {
                PolledSession::with_baud_search(options, move |baud| sender.send(baud).map_err(std::io::Error::other))
            }
        }
        .unwrap();
        session.set_time(START, LeapSeconds::BUILT_IN, 0).unwrap();
        let feeding = Feeding::PerPoll(usize::MAX);
        Self { session, link, feeding, queued: VecDeque::new(), input: Vec::new(), is_broken: false, rates }
    }

    /// Starts an operation, and runs it to its end.
    pub(crate) fn run(&mut self, operation: Operation) -> Result<Finished, Error> {
        self.session.start(operation).unwrap();
        self.finish(&mut |_| {})
    }

    pub(crate) fn finish(&mut self, events: &mut dyn FnMut(Event<'_>)) -> Result<Finished, Error> {
        assert!((0..1_000_000).any(|_| !self.turn(events)), "the operation never ends");
        self.session.result().unwrap().cloned().map_err(Error::clone)
    }

    /// Runs the operation until the host has made so many writes in all.
    pub(crate) fn run_until_writes(&mut self, count: usize) {
        while self.link.writes.len() < count {
            assert!(self.turn(&mut |_| {}), "the operation ended after {} writes", self.link.writes.len());
        }
    }

    /// Polls once, and does what the step says. False if the operation is done.
    pub(crate) fn turn(&mut self, events: &mut dyn FnMut(Event<'_>)) -> bool {
        let step = pending(self.session.poll(self.link.now_us, events));
        self.rates.try_iter().for_each(|baud| self.link.set_baud(baud).unwrap());
        step.map(|step| self.serve(step, events)).is_some()
    }

    /// Does what a poll has said.
    pub(crate) fn serve(&mut self, (bytes, deadline_us): Pending, events: &mut dyn FnMut(Event<'_>)) {
        if self.exchange(&bytes, deadline_us, events).is_err() {
            if !std::mem::replace(&mut self.is_broken, true) {
                self.session.canceller().cancel();
            }
            self.link.now_us = self.link.now_us.max(deadline_us);
        }
    }

    fn exchange(&mut self, bytes: &[u8], mut until_us: u64, events: &mut dyn FnMut(Event<'_>)) -> std::io::Result<()> {
        if !bytes.is_empty() {
            let count = self.link.write(bytes)?;
            self.session.handle_written(count, self.link.now_us);
            // A full port is tried again as soon as a blocking session tries it.
            until_us = if count > 0 { 0 } else { until_us.min(self.link.now_us + 2000) };
        }
        let (most, size, until_us) = match self.feeding {
            Feeding::LikeBlocking(size) => (usize::MAX, size, until_us.min(self.link.now_us + 50_000)),
            Feeding::PerPoll(size) => (size, size, until_us),
        };
        if self.queued.is_empty() {
            let mut buffer = [0; 4096];
            let count =
                self.link.read(&mut buffer, Duration::from_micros(until_us.saturating_sub(self.link.now_us)))?;
            self.queued.extend(&buffer[..count]);
        }
        let input: Vec<_> = self.queued.drain(..most.min(self.queued.len())).collect();
        input.chunks(size).for_each(|chunk| self.session.handle_input(chunk, self.link.now_us, events));
        if let ([], Feeding::LikeBlocking(_)) = (&input[..], self.feeding) {
            self.session.handle_input(&[], self.link.now_us, events);
        }
        self.input.extend(input);
        Ok(())
    }
}
