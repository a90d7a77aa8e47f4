//! Making the sky check during an injection.

use std::cell::RefCell;

use gnss_codec::assistance::{Batch, Decision};
use gnss_codec::sentence::Sentence;
use gnss_proto::select::Omitted;
use gnss_proto::{Position, Record, Sat};

use super::{Ready, Session};
use crate::link::Link;
use crate::shared::options::Options;
use crate::shared::plain::Plain;
use crate::sky::{ExpectedSky, ShownSky, Verdict};
use crate::{Error, ErrorKind, Event, Stage};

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
        let mut wait = Plain { is_over: Some(&all_agree), limit_ms: options.sky_wait_ms, ..Plain::default() };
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
