//! Asking an L76 for its orbits.

use gnss_codec::framer;
use gnss_codec::mediatek::{Command, Message, Orbit, Outcome, Poll};
use gnss_proto::text::Text;

use super::write;
use crate::shared::missed::{Missed, MissedReason};
use crate::shared::procedure::{Context, Ending, Logic, Next, Retry, procedure, sentence};
use crate::{Event, Failure, Stage};

const NAME: &str = "a poll for an orbit";
/// The length of [`Poll::all`]: two records for each of 32 GPS, 24 GLONASS and 63 BeiDou satellites.
const ALL_POLLS: usize = 2 * (32 + 24 + 63);
/// After so many polls in a row without an answer, the module is taken to be gone.
const MAX_UNANSWERED: u8 = 3;
/// [`Poll::all`] is six lists, which together get six times the limit of one dump. A sound module on a full line
/// may take a second for each poll, which is under half of that by default.
const DUMPS: u32 = 6;

/// Polls for records, giving each as an [`Event::Record`]. The result is the last, if there was one.
///
/// A poll that gets no usable answer does not end the others: see [`Self::missed`]. The procedure
/// fails if no poll gets one, or if three in a row get no answer at all. After six times
/// [`Timeouts::dump_ms`](crate::Timeouts::dump_ms) it begins no further poll, and the rest count as missed.
///
/// The answer that there is no record names no satellite, so only one poll is in flight at a time.
#[derive(Clone, Debug)]
pub struct Polls {
    first: Option<Poll>,
    current: Option<Poll>,
    done: usize,
    total: usize,
    retry: Retry,
    not_before_us: u64,
    /// Whether the current poll has had an unusable answer already.
    was_unusable: bool,
    unanswered_in_a_row: u8,
    /// Whether the firmware has understood any of the polls.
    understood: bool,
    missed: [Option<MissedReason>; ALL_POLLS],
    last: Option<Orbit>,
    ending: Ending,
}

impl Polls {
    /// For one record.
    pub fn one(poll: Poll) -> Self {
        Self::new(Some(poll), 1)
    }

    /// For every ephemeris and almanac that a module may hold.
    pub fn all() -> Self {
        Self::new(Poll::all().next(), ALL_POLLS)
    }

    /// The records whose polls got no usable answer, in the order of asking.
    pub fn missed(&self) -> impl Iterator<Item = Missed> + '_ {
        let polls = self.first.into_iter().chain(Poll::all().skip(1));
        let missed = |(poll, reason): (Poll, _)| Some(Missed { sat: poll.sat(), kind: poll.kind(), reason: reason? });
        polls.zip(self.missed).filter_map(missed)
    }

    fn new(first: Option<Poll>, total: usize) -> Self {
        Self {
            first,
            current: first,
            done: 0,
            total,
            retry: Retry::default(),
            not_before_us: 0,
            was_unusable: false,
            unanswered_in_a_row: 0,
            understood: false,
            missed: [None; ALL_POLLS],
            last: None,
            ending: Ending::default(),
        }
    }

    /// Makes ready to send a poll afresh.
    fn end_wait(&mut self, cx: &Context<'_>) {
        if self.retry.tries > 1 {
            // A repeat may still be answered, and that must not pass for the next poll's answer.
            self.not_before_us = cx.after_ms(cx.command_ms());
        }
        self.retry = Retry::default();
    }

    fn next_poll(&mut self, missed: Option<MissedReason>, cx: &mut Context<'_>) {
        self.end_wait(cx);
        self.missed[self.done] = missed;
        self.done += 1;
        self.current = Poll::all().take(self.total).nth(self.done);
        self.was_unusable = false;
        cx.progress(Stage::Saving, self.done, self.total);
    }
}

impl Logic for Polls {
    fn hear(&mut self, input: &framer::Event<'_>, cx: &mut Context<'_>) -> bool {
        if super::DIALECT.is_banner(input) && self.last.is_some() {
            self.ending.stop(Failure::Rebooted);
        }
        let (framer::Event::Frame(frame), Some(sentence), Some(poll)) = (input, sentence(input), self.current) else {
            return false;
        };
        if self.retry.tries == 0 {
            return false;
        }
        match Message::parse(&sentence) {
            Ok(Some(message)) if poll.is_answered_by(&message) => {
                if let Message::Orbit(orbit) = message {
                    self.last = Some(orbit);
                    cx.emit(Event::Record(*frame));
                }
                self.understood |=
                    !matches!(message, Message::Ack { outcome: Outcome::Invalid | Outcome::Unsupported, .. });
                self.next_poll(None, cx);
            }
            Err(_) if poll.is_named_by(&sentence) && self.was_unusable => {
                self.next_poll(Some(MissedReason::Unusable), cx);
            }
            // The checksum is weak, so the line may be at fault and a second answer may be good.
            Err(_) if poll.is_named_by(&sentence) => {
                self.was_unusable = true;
                self.end_wait(cx);
            }
            _ => return false,
        }
        self.unanswered_in_a_row = 0;
        true
    }

    fn run(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        let is_in_time = cx.is_before(self.ending.deadline_us(cx.timeouts.dump_ms.saturating_mul(DUMPS), cx));
        if !is_in_time && self.done > 0 && self.retry.tries == 0 {
            self.missed[self.done..self.total].fill(Some(MissedReason::OutOfTime));
            self.current = None;
        }
        let Some(poll) = self.current else {
            return match (self.understood, self.missed().next()) {
                (true, _) => Ok(Next::Done),
                (false, Some(_)) => Err(Failure::NoAnswer(NAME)),
                (false, None) => Err(Failure::Refused(NAME)),
            };
        };
        if cx.is_before(self.not_before_us) {
            return Ok(Next::Wait);
        }
        self.retry.ask(NAME, cx, || write(&Command::Poll(poll), out)).or_else(|failure| {
            self.unanswered_in_a_row += 1;
            if self.total == 1 || self.unanswered_in_a_row == MAX_UNANSWERED {
                return Err(failure);
            }
            self.next_poll(Some(MissedReason::Unanswered), cx);
            self.run(out, cx)
        })
    }
}

#[cfg(feature = "std")]
impl crate::shared::hosted::Reader for Polls {
    fn missed(&self) -> Vec<Missed> {
        self.missed().collect()
    }
}

procedure!(Polls, Option<Orbit>, |polls| Ok(polls.last));

#[cfg(test)]
mod tests {
    #[test]
    fn there_is_room_for_every_poll() {
        assert_eq!(super::Poll::all().count(), super::ALL_POLLS);
    }
}
