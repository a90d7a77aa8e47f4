//! Making the sky check during an injection.

use std::cell::RefCell;

use gnss_codec::assistance::{Batch, Decision};
use gnss_codec::framer;
use gnss_codec::sentence::Sentence;
use gnss_proto::select::Omitted;
use gnss_proto::text::Text;
use gnss_proto::{Position, Record, Sat};

use super::{Ready, Session};
use crate::link::Link;
use crate::shared::options::Options;
use crate::shared::procedure::{Context, Logic, Next};
use crate::sky::{ExpectedSky, ShownSky, Verdict};
use crate::{Error, ErrorKind, Event, Failure, Stage};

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

impl<L: Link> Session<L> {
    /// Runs an injection. If it verifies and has a position, the sky check follows.
    pub(crate) fn run_with_sky_check(
        &mut self,
        inject: &mut Ready<'_>,
        reference: &Reference,
        options: &Options,
    ) -> Result<(), Error> {
        let Some(position) = reference.position.filter(|_| options.verify && !reference.sent.is_empty()) else {
            return self.run(inject).map(drop);
        };
        let shown = RefCell::new(ShownSky::default());
        let mut listen = |event: Event<'_>| match event {
            Event::Message(frame) => {
                Sentence::from_frame(&frame).iter().for_each(|heard| shown.borrow_mut().hear(heard))
            }
            // Angles from before a record was sent say nothing about it.
            Event::Progress(progress) if matches!(progress.stage, Stage::Sending | Stage::Resending) => {
                drop(shown.take())
            }
            _ => {}
        };
        self.driver.run(inject, &mut listen)?;
        let (orbits, sent) = (reference.orbits.iter().copied(), reference.sent.iter().copied());
        let expected = ExpectedSky::new(orbits, sent, &position, self.time(), &self.options.leap);
        let expected = (self.family()?.hosted.adjust_sky)(expected, options);
        let all_agree = || expected.compare(&shown.borrow()).iter().all(|sky| sky.verdict == Verdict::Agrees);
        let mut wait = Wait { is_over: &all_agree, limit_ms: options.sky_wait_ms, until_us: None, failure: None };
        match self.driver.run(&mut wait, &mut listen) {
            Err(error) if error.kind() == ErrorKind::Cancelled => return Err(error),
            // The injection itself is done.
            Err(error) => log::warn!("the sky check was cut short: {error}"),
            Ok(()) => {}
        }
        self.injection.sky = expected.compare(&shown.borrow());
        for sky in self.injection.sky.iter().filter(|sky| sky.verdict == Verdict::Disagrees) {
            log::warn!("in the receiver's sky, {sky}");
        }
        Ok(())
    }
}

/// Sends nothing, until `is_over` or the limit.
struct Wait<'a> {
    is_over: &'a dyn Fn() -> bool,
    limit_ms: u32,
    until_us: Option<u64>,
    failure: Option<Failure>,
}

impl Logic for Wait<'_> {
    fn hear(&mut self, _: &framer::Event<'_>, _: &mut Context<'_>) -> bool {
        false
    }

    fn advance(&mut self, _: &mut Text<'_>, cx: &mut Context<'_>) -> Next {
        let until_us = *self.until_us.get_or_insert(cx.after_ms(self.limit_ms));
        let is_over = self.failure.is_some() || cx.now_us >= until_us || (self.is_over)();
        if is_over { Next::Done } else { Next::WaitUntil(until_us) }
    }

    fn failure(&mut self) -> &mut Option<Failure> {
        &mut self.failure
    }
}
