//! Reading out a u-blox 6 or 7.

use gnss_codec::framer;
use gnss_codec::ublox::{Id, Packet};
use gnss_codec::ublox6::{self, AID_ALM, AID_EPH, AID_HUI};
use gnss_proto::text::Text;
use gnss_proto::{Kind, Sat, System};

use super::quirks::POLL_NAME;
use crate::receivers::ublox::is_banner;
use crate::shared::event::{Event, Stage};
use crate::shared::failure::Failure;
use crate::shared::hosted::Reader;
use crate::shared::missed::{Missed, MissedReason};
use crate::shared::polls::{POLLS_AT_ONCE, Polls};
use crate::shared::procedure::{Context, Ending, Logic, Next, procedure};

/// Polls each satellite's records, and gives those that the receiver holds as an [`Event::Record`]. It never
/// asks for AID-INI, which holds the receiver's position.
pub(super) struct Dump {
    /// The id and the satellite of each poll that has had no answer.
    unanswered: Vec<(Id, u8)>,
    total: usize,
    has_orbits: bool,
    polls: Polls,
    ending: Ending,
}

impl Dump {
    /// With the almanacs come health, UTC and the ionosphere.
    pub(super) fn new(with_almanacs: bool) -> Self {
        let every_satellite = |id| (1..=32).map(move |prn| (id, prn));
        let mut unanswered: Vec<_> = every_satellite(AID_EPH).collect();
        if with_almanacs {
            unanswered.extend(every_satellite(AID_ALM).chain([(AID_HUI, 0)]));
        }
        Self {
            total: unanswered.len(),
            unanswered,
            has_orbits: false,
            polls: Polls::default(),
            ending: Ending::default(),
        }
    }
}

impl Logic for Dump {
    fn hear(&mut self, input: &framer::Event<'_>, cx: &mut Context<'_>) -> bool {
        if is_banner(input) && self.polls.have_begun() {
            self.ending.stop(Failure::Rebooted);
        }
        let framer::Event::Frame(frame) = input else { return false };
        // A shorter payload is a poll: our own, on a line that echoes.
        let answer = Packet::from_frame(frame).filter(|it| matches!(it.id, AID_EPH | AID_ALM | AID_HUI));
        let Some(answer @ Packet { payload: [_, _, ..], .. }) = answer else { return false };
        if let Some(index) = self.unanswered.iter().position(|&it| it == (answer.id, ublox6::satellite_of(answer))) {
            self.unanswered.remove(index);
            self.polls.hear(cx);
            // Parameters alone would make a save look like one that has records.
            if ublox6::holds_data(answer) && (answer.id != AID_HUI || self.has_orbits) {
                self.has_orbits = true;
                cx.emit(Event::Record(*frame));
            }
            cx.progress(Stage::Saving, self.total - self.unanswered.len(), self.total);
        }
        true
    }

    fn run(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        let due = &self.unanswered[..self.unanswered.len().min(POLLS_AT_ONCE)];
        if due.is_empty() {
            return Ok(Next::Done);
        }
        let next = match self.polls.next(due.len(), POLL_NAME, cx) {
            Err(Failure::NoAnswer(_)) if self.unanswered.len() < self.total => Next::Done,
            next => next?,
        };
        if next == Next::Send {
            due.iter().for_each(|&(id, prn)| ublox6::write_poll(id, prn, out));
        }
        Ok(next)
    }
}

procedure!(Dump);

impl Reader for Dump {
    fn missed(&self) -> Vec<Missed> {
        let missed = |&(id, prn): &(Id, u8)| {
            let kind = if id == AID_EPH { Kind::Ephemeris } else { Kind::Almanac };
            Some(Missed { sat: Sat::new(System::Gps, prn.into()).ok()?, kind, reason: MissedReason::Unanswered })
        };
        self.unanswered.iter().filter_map(missed).collect()
    }
}
