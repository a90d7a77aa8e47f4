//! Making the sky check during an injection.

use std::sync::{Mutex, OnceLock, PoisonError};

use gnss_codec::assistance::{Batch, Decision};
use gnss_codec::framer;
use gnss_proto::select::Omitted;
use gnss_proto::text::Text;
use gnss_proto::{Position, Record, Sat};

use super::machine::Machine;
use crate::shared::family::Dialect;
use crate::shared::hosted::Injecting;
use crate::shared::options::Options;
use crate::shared::procedure::{Context, Ending, Logic, Next, Pacing, Phase, advance, procedure};
use crate::sky::{ExpectedSky, ShownSky, Verdict};
use crate::{Error, ErrorKind, Event, Failure, Notice, Stage};

/// What the receiver's angles are held against.
pub(crate) struct Reference {
    pub(crate) position: Option<Position>,
    pub(crate) orbits: Vec<Record>,
    pub(crate) sent: Vec<Sat>,
}

impl Reference {
    pub(super) fn of(batch: &Batch, options: &Options) -> Self {
        let is_sound = |decision: &&Decision| {
            matches!(decision.omitted, None | Some(Omitted::BelowHorizon { .. } | Omitted::NotForReceiver))
        };
        Self {
            position: options.position.or(batch.selection.criteria().position),
            orbits: batch.selection.decisions().iter().filter(is_sound).map(|decision| *decision.record()).collect(),
            sent: batch.messages.iter().filter_map(|message| message.subject.sat()).collect(),
        }
    }
}

impl Machine {
    /// Runs an injection. If it verifies and has a position, the sky check follows.
    pub(crate) async fn run_with_sky_check(
        &mut self,
        mut inject: &mut dyn Injecting,
        reference: &Reference,
        options: &Options,
    ) -> Result<(), Error> {
        let Some(position) = reference.position.filter(|_| options.verify && !reference.sent.is_empty()) else {
            return self.run(&mut inject).await.map(drop);
        };
        // The listener writes this and the procedure reads it, never at once. A `RefCell` would tie the operation
        // to one thread.
        let shown = Mutex::new(ShownSky::default());
        let shown = || shown.lock().unwrap_or_else(PoisonError::into_inner);
        let mut listen = |event: Event<'_>| match event {
            Event::Message(frame) => shown().hear_frame(&frame),
            // Angles from before a record was sent say nothing about it.
            Event::Progress(progress) if matches!(progress.stage, Stage::Sending | Stage::Resending) => {
                *shown() = ShownSky::default();
            }
            Event::Notice(Notice::Rebooted) => *shown() = ShownSky::default(),
            _ => {}
        };
        let (orbits, sent) = (reference.orbits.iter().copied(), reference.sent.iter().copied());
        let (family, clock) = (self.family().await?, self.clock());
        let expected = OnceLock::new();
        // The satellites move, so our angles are computed once the injection is over.
        let compare = |now_us| {
            let sky = || ExpectedSky::new(orbits.clone(), sent.clone(), &position, clock.at(now_us), &clock.leap);
            expected.get_or_init(|| (family.hosted.adjust_sky)(sky(), options)).compare(&shown())
        };
        let all_agree = |now_us| compare(now_us).iter().all(|sky| sky.verdict == Verdict::Agrees);
        let (wait_ms, ending) = (options.sky_wait_ms, Ending::default());
        let mut watch = Watch {
            inject: &mut inject,
            dialect: family.dialect,
            all_agree: &all_agree,
            wait_ms,
            until_us: None,
            ending,
        };
        match self.driver.run(&mut watch, &mut listen).await {
            Err(error) if watch.until_us.is_none() || error.kind() == ErrorKind::Cancelled => return Err(error),
            // The injection itself is done.
            Err(error) => log::warn!("the sky check was cut short: {error}"),
            Ok(()) => {}
        }
        self.injection.sky = compare(self.driver.exchange.now_us());
        for sky in self.injection.sky.iter().filter(|sky| sky.verdict == Verdict::Disagrees) {
            log::warn!("in the receiver's sky, {sky}");
        }
        Ok(())
    }
}

/// An injection, and then the wait for the receiver's angles. A reboot during that wait starts the injection again.
struct Watch<'a> {
    inject: &'a mut (dyn Logic + Send),
    dialect: Option<&'static Dialect>,
    all_agree: &'a (dyn Fn(u64) -> bool + Sync),
    wait_ms: u32,
    /// The end of the wait, once that has begun.
    until_us: Option<u64>,
    ending: Ending,
}

procedure!(Watch<'_>);

impl Logic for Watch<'_> {
    fn hear(&mut self, input: &framer::Event<'_>, cx: &mut Context<'_>) -> bool {
        if self.ending.failure.is_none() && self.dialect.is_some_and(|dialect| dialect.is_banner(input)) {
            self.until_us = None;
        } else if self.inject.ending().phase == Phase::Done {
            return false;
        }
        self.inject.hear(input, cx)
    }

    fn run(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        match (advance(self.inject, out, cx), self.inject.ending().failure) {
            (Next::Done, None) => {}
            (Next::Done, Some(failure)) => return Err(failure),
            (next, _) => return Ok(next),
        }
        let until_us = *self.until_us.get_or_insert(cx.after_ms(self.wait_ms));
        Ok(if !cx.is_before(until_us) || (self.all_agree)(cx.now_us) { Next::Done } else { Next::Wait })
    }

    fn close(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Next {
        self.ending.failure.into_iter().for_each(|failure| self.inject.ending().stop(failure));
        advance(self.inject, out, cx)
    }

    fn pacing(&self) -> Pacing {
        self.inject.pacing()
    }
}
