//! A run's dealings with the receiver. Blocking and polled sessions take the same steps.

use gnss_transport::inject::Options;
use gnss_transport::link::Link;
use gnss_transport::{ErrorKind, Event, Finished, Fix, Identity, Injection, Operation, PolledSession, Session, Step};

use super::Run;
use crate::kept::LastFix;
use crate::time::{Interval, utc_seconds};
use crate::{Error, Set};

/// What the receiver said of its fix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FixState {
    /// It has a present fix.
    Yes,
    /// It has none, or reports one of another time.
    No,
    /// It prints no report that shows either.
    Unknown,
}

/// How a run's dealings with the receiver ended.
#[derive(Debug)]
#[non_exhaustive]
pub enum Visit {
    /// Nothing had to be sent: the receiver has a fix, or the run only notes one.
    NotNeeded,
    /// An injection began. It tells how far it came, even if it failed.
    Injected(Identity, Box<Injection>),
    /// The run ended before any injection.
    Abandoned,
}

/// What the receiver is needed for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Errand {
    Identify,
    Fix,
    Inject,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Heard {
    NoFix,
    Nothing,
    /// With its time as of the clock's start, and its date for the state.
    Fix(Fix, Option<Interval>, LastFix),
}

impl Run {
    /// Does a [`Task::Receiver`](super::Task::Receiver) on a session that blocks. A failure ends the
    /// dealings with the receiver, and [`Self::finish`] gives it.
    pub fn visit_blocking(&mut self, session: &mut Session<impl Link>) {
        match self.errand.take() {
            Some(Errand::Identify) => self.note_identity(session.identify().cloned()),
            Some(Errand::Fix) => {
                // A fix at the session's time is proved sooner than another.
                session.set_time(self.clock.now());
                self.note_fix(session.fix());
            }
            Some(Errand::Inject) => {
                let (set, options) = self.injection();
                let result = set.inject_with(session, &options).map(drop);
                self.note_injection(session.last_injection(), result);
            }
            None => {}
        }
    }

    /// Does the same on a polled session. Call it in place of the session's own `poll`, until [`Step::Done`].
    pub fn visit_polled<'s>(
        &mut self,
        session: &'s mut PolledSession,
        now_us: u64,
        events: &mut dyn FnMut(Event<'_>),
    ) -> Step<'s> {
        let Some(errand) = self.errand else { return Step::Done };
        if !std::mem::replace(&mut self.is_errand_running, true) {
            let started = match errand {
                Errand::Identify => session.start(Operation::Identify).map_err(Error::from),
                Errand::Fix => {
                    let timed = session.set_time(self.clock.now(), *self.clock.leap(), now_us);
                    timed.and_then(|()| session.start(Operation::Fix)).map_err(Error::from)
                }
                Errand::Inject => {
                    let (set, options) = self.injection();
                    set.start_inject(session, &options, now_us)
                }
            };
            if let Err(error) = started {
                self.give_up_receiver(error);
                return Step::Done;
            }
        }
        if !session.advance(now_us, events) {
            return session.pending_step();
        }
        (self.errand, self.is_errand_running) = (None, false);
        let result = session.result().map(|result| result.cloned().map_err(Clone::clone));
        match (errand, result, session.last_injection()) {
            (Errand::Identify, Some(Ok(Finished::Identified(identity))), _) => self.note_identity(Ok(identity)),
            (Errand::Fix, Some(Ok(Finished::Fix(fix))), _) => self.note_fix(Ok(fix)),
            (Errand::Identify, Some(Err(error)), _) => self.note_identity(Err(error)),
            (Errand::Fix, Some(Err(error)), _) => self.note_fix(Err(error)),
            (Errand::Inject, Some(result @ (Ok(Finished::Assisted(_)) | Err(_))), Ok(injection)) => {
                self.note_injection(injection, result.map(drop).map_err(Error::from));
            }
            _ => self.give_up_receiver(Error::Usage("the session was given another operation meanwhile".into())),
        }
        Step::Done
    }

    /// For a receiver that cannot be reached. The downloads are still refreshed, and [`Self::finish`] gives `error`.
    pub fn give_up_receiver(&mut self, error: Error) {
        (self.errand, self.is_errand_running) = (None, false);
        self.visit.get_or_insert(Visit::Abandoned);
        self.failure.get_or_insert(error);
    }

    /// `None` until the dealings with the receiver have ended.
    pub fn visit(&self) -> Option<&Visit> {
        self.visit.as_ref()
    }

    /// `None` if the receiver was not asked. It is asked with a state, with `if_needed`, or if the time is in doubt.
    pub fn fix_state(&self) -> Option<FixState> {
        Some(match self.heard? {
            Heard::Fix(fix, ..) if fix.is_live && !self.clock.rejects_the_fix() => FixState::Yes,
            Heard::Fix(fix, Some(time), _) if !fix.is_live && self.clock.is_present(time) => FixState::Yes,
            Heard::Fix(_, None, _) | Heard::Nothing => FixState::Unknown,
            Heard::Fix(..) | Heard::NoFix => FixState::No,
        })
    }

    /// Whether the records were chosen for the state's last fix.
    pub fn has_remembered_position(&self) -> bool {
        self.remembered.is_some()
    }

    pub(super) fn wants_fix(&self) -> bool {
        let can_correct_the_time = self.clock.doubt().is_some() && self.inputs.can_be_read_again();
        self.heard.is_none()
            && (self.options.if_needed || self.options.note_only || self.state.is_some() || can_correct_the_time)
    }

    /// The errand that follows the reading of the sources, unless the visit ends here.
    pub(super) fn next_errand(&mut self) -> Option<Errand> {
        if self.wants_fix() {
            return Some(Errand::Fix);
        }
        let fix_state = self.fix_state();
        if self.options.note_only || (self.options.if_needed && fix_state == Some(FixState::Yes)) {
            self.visit = Some(Visit::NotNeeded);
            return None;
        }
        let has_records = self.loaded.as_ref().is_some_and(|loaded| !loaded.set.is_untouched());
        match (self.clock.doubt(), self.options.inject.send_time) {
            // Records are not sent then either, since they may be stale.
            (Some(doubt), true) => self.give_up_receiver(Error::TimeInDoubt(doubt)),
            (_, false) if !has_records => {
                self.give_up_receiver(Error::NoData(
                    "without records and without the time, there is nothing to send".into(),
                ));
            }
            _ if self.identity.is_none() => return Some(Errand::Identify),
            _ => return Some(Errand::Inject),
        }
        None
    }

    fn note_identity(&mut self, identity: Result<Identity, gnss_transport::Error>) {
        match identity {
            Ok(identity) => (self.options.receiver, self.identity) = (Some(identity.receiver), Some(identity)),
            Err(error) => self.give_up_receiver(error.into()),
        }
    }

    fn note_fix(&mut self, fix: Result<Option<Fix>, gnss_transport::Error>) {
        self.heard = Some(match fix {
            Ok(Some(fix)) => {
                match fix.time.filter(|_| fix.is_live) {
                    Some(time) => self.clock.hear_fix(time),
                    None if fix.is_live => {}
                    None => log::warn!("the receiver's reports of its fix do not advance"),
                }
                let last_fix = LastFix { time: self.clock.date_of_fix(fix.time), position: fix.position };
                Heard::Fix(fix, fix.time.map(|time| self.clock.fix_at_start(time)), last_fix)
            }
            Ok(None) => Heard::NoFix,
            Err(error) if error.kind() == ErrorKind::TimedOut => {
                log::warn!("cannot tell whether the receiver has a fix, so it is treated as having none: {error}");
                Heard::Nothing
            }
            Err(error) => return self.give_up_receiver(error.into()),
        });
    }

    fn note_injection(&mut self, injection: &Injection, result: Result<(), Error>) {
        self.visit = self.identity.clone().map(|identity| Visit::Injected(identity, injection.clone().into()));
        if let Err(error) = result {
            self.give_up_receiver(error);
        }
    }

    /// What to send, and how.
    fn injection(&self) -> (Set, Options) {
        let clock = &self.clock;
        let mut set = self.loaded.as_ref().map_or_else(|| clock.set_for(clock.criteria()), |loaded| loaded.set.clone());
        match clock.doubt() {
            Some(doubt) => {
                let time = utc_seconds(set.criteria().at, clock.leap());
                log::warn!("{doubt}; the records are chosen for {time}, and may be stale");
            }
            // A witness may have moved the time by a few seconds since the set was made.
            None => set.move_start(clock.start().to_utc(clock.leap())),
        }
        let mut options = self.options.inject;
        options.position = set.criteria().position.filter(|_| self.options.send_position && options.send_time);
        options.time_accuracy_ms = clock.accuracy_ms(options.time_accuracy_ms);
        if let Some(fix) = self.remembered {
            let by_age = || accuracy_by_age_m(clock.now().seconds_since(fix.time).abs());
            options.position_accuracy_m = self.options.remembered_accuracy_m.unwrap_or_else(by_age);
        }
        (set, options)
    }
}

/// How far a board may be from a fix of this age: the fix's own error, and a drive at motorway speed.
/// The limit keeps an old position of some use to a receiver that takes any accuracy.
fn accuracy_by_age_m(age_s: f64) -> u32 {
    const FIX_ERROR_M: f64 = 100.0;
    const SPEED_M_S: f64 = 30.0;
    const LIMIT_M: f64 = 300_000.0;
    (FIX_ERROR_M + SPEED_M_S * age_s).min(LIMIT_M).ceil() as u32
}
