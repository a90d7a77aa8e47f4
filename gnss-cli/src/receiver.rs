//! The receiver of `--port`: its session, with a progress bar and Ctrl-C.

use std::time::Duration;

use gnss_assist::time::JudgedClock;
use gnss_proto::Position;
use gnss_transport::{Error, Event, Identity, Session, SessionOptions, Timeouts};
use indicatif::ProgressBar;
use serde_json::{Value, json};

use crate::args::{Connection, Port};
use crate::diagnostics::{self, Progress};
use crate::exit::Result;
use crate::simulator::{self, Simulator};
use crate::{interrupt, json};

/// What a command wants of a simulator that stands in for the receiver.
#[derive(Clone, Copy, Default)]
pub(crate) struct StandIn {
    pub(crate) position: Option<Position>,
    /// It starts with a fix and records.
    pub(crate) tracking: bool,
}

pub(crate) struct Receiver {
    pub(crate) session: Session,
    simulated: bool,
    /// Kept running for as long as the session.
    _simulator: Option<Simulator>,
    _catching: interrupt::Catching,
}

impl Receiver {
    pub(crate) fn open(args: &Connection, stand_in: StandIn, clock: &JudgedClock) -> Result<Self> {
        let mut options = SessionOptions::default();
        (options.baud, options.receiver, options.leap) = (args.baud, args.receiver.map(Into::into), *clock.leap());
        if let Some(reply) = args.reply_timeout {
            scale_timeouts(&mut options.timeouts, reply);
        }
        let (mut session, simulator) = match &args.port {
            Port::Device(path) => (Session::open(path, &options)?, None),
            Port::Simulated(setup) => {
                let mut setup = setup.clone();
                setup.receiver = setup.receiver.or(args.receiver);
                setup.baud = setup.baud.or(args.baud);
                setup.tracking |= stand_in.tracking;
                let simulator = Simulator::start(&setup, stand_in.position, &[], clock)?;
                log::info!("the receiver is simulated");
                (Session::open(simulator.path(), &options)?, Some(simulator))
            }
        };
        session.set_time(clock.now());
        let canceller = session.canceller();
        let catching = interrupt::catch(move || canceller.cancel())?;
        let simulated = simulator.is_some() || simulator::is_served(session.link().name());
        Ok(Self { session, simulated, _simulator: simulator, _catching: catching })
    }

    pub(crate) fn identify(&mut self) -> Result<Identity, Error> {
        self.identify_by(Session::identify)
    }

    /// For a command that can do without the answer.
    pub(crate) fn identify_briefly(&mut self) -> Result<Identity, Error> {
        self.identify_by(Session::identify_briefly)
    }

    fn identify_by(&mut self, identify: fn(&mut Session) -> Result<&Identity, Error>) -> Result<Identity, Error> {
        let identity = self.with_progress(|session| identify(session).cloned())?;
        self.note_identity(&identity);
        Ok(identity)
    }

    /// A simulator in another process says so in its version.
    pub(crate) fn note_identity(&mut self, identity: &Identity) {
        self.simulated |= identity.version.contains("SIMULATED");
    }

    /// Makes a call while showing its progress.
    pub(crate) fn with_progress<T>(&mut self, call: impl FnOnce(&mut Session) -> T) -> T {
        let progress = Progress::waiting("");
        let bar = ProgressBar::clone(&progress);
        self.session.set_observer(move |event| observe(event, &bar));
        let result = call(&mut self.session);
        self.session.set_observer(|_| {});
        result
    }

    pub(crate) fn is_simulated(&self) -> bool {
        self.simulated
    }

    /// What to put after a result, so that nobody takes a simulator's for a module's.
    pub(crate) fn label(&self) -> &'static str {
        if self.is_simulated() { " (simulated)" } else { "" }
    }

    /// A command's result as JSON.
    pub(crate) fn result(&self, command: &str, members: Value) -> Value {
        json::join(json!({"type": command, "simulated": self.is_simulated()}), members)
    }
}

/// The session itself logs notices and traffic.
fn observe(event: Event<'_>, bar: &ProgressBar) {
    let (Event::Progress(progress), false) = (event, bar.is_hidden()) else { return };
    let counted = "{msg:12} [{bar:30}] {pos}/{len} {elapsed}";
    bar.set_style(diagnostics::style(if progress.total > 0 { counted } else { diagnostics::WAITING }));
    bar.set_length(progress.total as u64);
    bar.set_position(progress.done as u64);
    bar.set_message(progress.stage.name());
}

/// Scales every deadline so that the one for a reply is `reply`.
fn scale_timeouts(timeouts: &mut Timeouts, reply: Duration) {
    let factor = reply.as_secs_f64() * 1000.0 / f64::from(timeouts.reply_ms);
    let Timeouts { reply_ms, command_ms, write_ms, dump_ms, restart_ms, detect_ms, .. } = timeouts;
    for ms in [reply_ms, command_ms, write_ms, dump_ms, restart_ms, detect_ms] {
        *ms = (f64::from(*ms) * factor).ceil() as u32;
    }
}
