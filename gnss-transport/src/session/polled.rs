//! The session for a host that owns the port and must not block.

use std::fmt;
use std::future::{Future, poll_fn};
use std::panic::{self, AssertUnwindSafe};
use std::pin::pin;
use std::sync::Arc;
use std::task::Poll;
use std::{io, thread};

use gnss_codec::assistance::Assistance;
use gnss_proto::{GpsTime, LeapSeconds};

use super::exchange::{Call, Exchange, Polled, PortSettings, Rate, Task};
use super::machine::Machine;
use super::{Fix, Identity, Injection, Saved, SessionOptions};
use crate::link::{DEFAULT_BAUD, PaddingFilter, Scope, check_baud};
use crate::shared::cancel::Canceller;
use crate::shared::options::{Clock, Options};
use crate::shared::report::Report;
use crate::{Error, ErrorKind, Event, Start, Step};

/// What a [`PolledSession`] can be told to do. Each is the call of [`Session`](super::Session) that has its name.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Operation {
    /// Finds the receiver. The others do that first, as far as they need to.
    Identify,
    /// Sends it the time and the position, and the records of this set if there is one.
    Assist(Option<Arc<Assistance>>, Options),
    /// Restarts it.
    Restart(Start),
    /// Reads out its records.
    Save,
    /// Listens for its fix.
    Fix,
}

/// What an [`Operation`] gave.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Finished {
    /// The receiver that was found.
    Identified(Identity),
    /// The report. [`PolledSession::last_injection`] has the details.
    Assisted(Report),
    /// The receiver takes commands again.
    Restarted,
    /// Its records.
    Saved(Saved),
    /// Its fix, or `None` if it says that it has none.
    Fix(Option<Fix>),
}

/// The machine comes back with the result, and after a panic too.
type Ended = (Box<Machine>, thread::Result<Result<Finished, Error>>);
type SetBaud = Box<dyn FnMut(u32) -> io::Result<()> + Send>;

/// A receiver on a port that the host owns. No call waits, reads or writes.
///
/// 1. [`start`](Self::start) an operation.
/// 2. [`poll`](Self::poll), and do what the [`Step`] says. Pass all input to [`handle_input`](Self::handle_input).
/// 3. At [`Step::Done`], read the [`result`](Self::result).
///
/// Times are microseconds on a clock that never steps, and that should run through a suspend, as
/// [`Uptime`](crate::Uptime) does. To end an operation early, use the [`canceller`](Self::canceller) and
/// go on polling: the receiver may have to be left in order. Do the same if the port fails.
/// The crate `gnss-assist` has whole programs.
pub struct PolledSession {
    /// `None` while an operation has it.
    machine: Option<Box<Machine>>,
    /// An operation that has not been polled yet.
    started: Option<Operation>,
    running: Option<Task<dyn Future<Output = Ended> + Send>>,
    result: Option<Result<Finished, Error>>,
    exchange: Exchange,
    canceller: Canceller,
    port: HostPort,
    padding: PaddingFilter,
    /// The bytes of the last [`Step::Write`].
    output: Vec<u8>,
    /// Of the last step, unless that was [`Step::Done`].
    deadline_us: Option<u64>,
}

struct HostPort {
    baud: Option<u32>,
    set_baud: Option<SetBaud>,
}

impl PolledSession {
    /// For a port at [`SessionOptions::baud`]. Without a rate, a write is taken to return only once its
    /// bytes are delivered, as on I2C.
    pub fn new(options: &SessionOptions) -> Result<Self, Error> {
        check_baud(options.baud)?;
        let machine = Box::new(Machine::new(options, 0));
        Ok(Self {
            exchange: machine.driver.exchange.clone(),
            canceller: machine.driver.canceller.clone(),
            machine: Some(machine),
            started: None,
            running: None,
            result: None,
            port: HostPort { baud: options.baud, set_baud: None },
            padding: PaddingFilter::new(Scope::InsideSentences),
            output: Vec::new(),
            deadline_us: None,
        })
    }

    /// For a serial port whose rate is to be found, unless the options give it. `set_baud` changes the
    /// rate without waiting, and drops the input that came at the old one. It is called now, for the
    /// first rate to try, and later from [`Self::poll`].
    pub fn with_baud_search(
        options: &SessionOptions,
        mut set_baud: impl FnMut(u32) -> io::Result<()> + Send + 'static,
    ) -> Result<Self, Error> {
        let (session, baud) = (Self::new(options)?, options.baud.unwrap_or(DEFAULT_BAUD));
        set_baud(baud).map_err(|error| Error::from_io(&error))?;
        Ok(Self { port: HostPort { baud: Some(baud), set_baud: Some(Box::new(set_baud)) }, ..session })
    }

    /// A handle that cancels the running operation at its next poll, or else the next operation.
    pub fn canceller(&self) -> Canceller {
        self.canceller.clone()
    }

    /// Says that it is `time` at `now_us`, in place of the system's clock, and gives the leap count. It
    /// fails with [`ErrorKind::Busy`] during an operation.
    pub fn set_time(&mut self, time: GpsTime, leap: LeapSeconds, now_us: u64) -> Result<(), Error> {
        self.require_idle()?;
        if let Some(machine) = &mut self.machine {
            (machine.stated_clock, machine.options.leap) = (Some(Clock::new(time, now_us)), leap);
        }
        Ok(())
    }

    /// Begins an operation; poll next. It fails with [`ErrorKind::Busy`] until the last one is done.
    pub fn start(&mut self, operation: Operation) -> Result<(), Error> {
        self.require_idle()?;
        (self.started, self.result) = (Some(operation), None);
        Ok(())
    }

    /// Says what to do now. Without an operation, that is [`Step::Done`].
    pub fn poll(&mut self, now_us: u64, events: &mut dyn FnMut(Event<'_>)) -> Step<'_> {
        self.advance(now_us, events);
        self.pending_step()
    }

    /// Does the work of [`Self::poll`], and returns whether the operation is done. Unlike a step, the result does
    /// not borrow the session, so the caller can go on to read [`Self::result`].
    #[doc(hidden)]
    pub fn advance(&mut self, now_us: u64, events: &mut dyn FnMut(Event<'_>)) -> bool {
        if let Some((operation, machine)) = self.started.take().and_then(|next| Some((next, self.machine.take()?))) {
            self.running = Some(Task::new(Box::pin(lend(machine, operation)), self.exchange.clone()));
        }
        self.deadline_us = None;
        match self.running.as_mut().map(|running| running.poll(now_us, &mut self.port)) {
            Some(Polled::Pending(bytes, deadline_us)) => (self.output, self.deadline_us) = (bytes, Some(deadline_us)),
            Some(Polled::Done(ended)) => self.end(ended),
            None => {}
        }
        self.exchange.deliver(events);
        self.deadline_us.is_none()
    }

    /// The step that [`Self::poll`] would return, once [`Self::advance`] has returned false.
    #[doc(hidden)]
    pub fn pending_step(&self) -> Step<'_> {
        match self.deadline_us {
            None => Step::Done,
            Some(deadline_us) if self.output.is_empty() => Step::Wait { deadline_us },
            Some(deadline_us) => Step::Write { bytes: &self.output, deadline_us },
        }
    }

    /// Says that the port took `count` bytes of a [`Step::Write`]. Read `now_us` after the write has returned.
    pub fn handle_written(&mut self, count: usize, now_us: u64) {
        self.tell(Call::Written(count), now_us);
    }

    /// Takes bytes from the receiver, in any chunking; poll afterwards. Between operations too, each
    /// whole message is given to `events`. The 0xFF with which a receiver pads I2C reads is dropped inside sentences.
    pub fn handle_input(&mut self, bytes: &[u8], now_us: u64, events: &mut dyn FnMut(Event<'_>)) {
        let mut bytes = bytes.to_vec();
        let length = self.padding.apply(&mut bytes);
        bytes.truncate(length);
        match &mut self.machine {
            Some(machine) => machine.driver.overhear(&bytes, now_us, &mut |event| self.exchange.emit(event)),
            None => self.tell(Call::Input(bytes), now_us),
        }
        self.exchange.deliver(events);
    }

    /// What the last operation gave; `None` until it is done.
    pub fn result(&self) -> Option<Result<&Finished, &Error>> {
        self.result.as_ref().map(Result::as_ref)
    }

    /// The last injection, whether it succeeded or not. It fails with [`ErrorKind::Busy`] during an operation.
    pub fn last_injection(&self) -> Result<&Injection, Error> {
        Ok(&self.require_idle()?.injection)
    }

    /// The receiver, if an operation has found it. It fails with [`ErrorKind::Busy`] during an operation.
    pub fn identity(&self) -> Result<Option<&Identity>, Error> {
        Ok(self.require_idle()?.identity.as_ref())
    }

    fn require_idle(&self) -> Result<&Machine, Error> {
        let machine = self.machine.as_deref().filter(|_| self.started.is_none());
        machine.ok_or_else(|| Error::new(ErrorKind::Busy, "an operation is running: poll until it is done"))
    }

    fn tell(&mut self, call: Call, now_us: u64) {
        if let Some(Poll::Ready(ended)) = self.running.as_mut().map(|running| running.tell(call, now_us)) {
            self.end(ended);
        }
    }

    fn end(&mut self, (machine, result): Ended) {
        (self.machine, self.running) = (Some(machine), None);
        // So that the operation does not pass for a success if the host goes on after a panic.
        self.result = Some(Err(Error::new(ErrorKind::Io, "the operation was ended by a panic")));
        let result = result.unwrap_or_else(|payload| panic::resume_unwind(payload));
        self.result = Some(result.map_err(|error| error.with_advice(|_| None)));
    }
}

async fn lend(mut machine: Box<Machine>, operation: Operation) -> Ended {
    let result = {
        let mut running = pin!(perform(&mut machine, operation));
        poll_fn(|context| match panic::catch_unwind(AssertUnwindSafe(|| running.as_mut().poll(context))) {
            Ok(polled) => polled.map(Ok),
            Err(payload) => Poll::Ready(Err(payload)),
        })
        .await
    };
    (machine, result)
}

async fn perform(machine: &mut Machine, operation: Operation) -> Result<Finished, Error> {
    Ok(match operation {
        Operation::Identify => Finished::Identified(machine.identify().await?.clone()),
        Operation::Assist(set, options) => Finished::Assisted(machine.assist(set.as_deref(), &options).await?),
        Operation::Restart(start) => machine.restart(start).await.map(|()| Finished::Restarted)?,
        Operation::Save => Finished::Saved(machine.save().await?),
        Operation::Fix => Finished::Fix(machine.fix().await?),
    })
}

impl PortSettings for HostPort {
    fn rate(&self) -> Rate {
        Rate { baud: self.baud, pacing_baud: self.baud, adds_sentences: false }
    }

    fn set_baud(&mut self, baud: u32) -> bool {
        let Some(set_baud) = &mut self.set_baud else { return false };
        let is_set = self.baud == Some(baud) || set_baud(baud).is_ok();
        if is_set {
            self.baud = Some(baud);
        }
        is_set
    }
}

impl fmt::Debug for PolledSession {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("PolledSession");
        fields.field("baud", &self.port.baud).field("result", &self.result).finish_non_exhaustive()
    }
}
