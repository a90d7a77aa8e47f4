//! Sending the records, reading them back, and sending again those that failed.

use gnss_codec::teseo::Packed;
use gnss_codec::teseo::assistance::Answer;
use gnss_proto::text::Text;
use gnss_proto::{Kind, System, Systems};

use super::slot::{Progress, RecordSlot};
use crate::receivers::teseo::{DumpWatch, PROBES};
use crate::shared::fence::Fence;
use crate::shared::options::{Clock, Plan};
use crate::shared::outcome::OutcomeCode;
use crate::shared::procedure::{Context, Next};
use crate::{Event, Failure, Notice, Stage};

const KINDS: [Kind; 2] = [Kind::Ephemeris, Kind::Almanac];

#[derive(Debug)]
enum Phase {
    Sending,
    /// Waiting for the replies and echoes of the records, so that none is taken for a dumped record.
    Settling,
    Dumping(DumpWatch),
    Finished,
}

#[derive(Debug)]
pub(super) struct Records<'a, S> {
    pub(super) slots: &'a mut [S],
    /// The systems of which nothing was stored. Their records are not sent again.
    pub(super) missing_systems: Systems,
    phase: Phase,
    pub(super) fence: Fence,
    pub(super) verify: bool,
    max_resends: u8,
    resends: u8,
    /// An unanswered dump is asked for once more before its records are given up.
    may_ask_again: bool,
    /// The receiver has echoed something.
    echoes: bool,
    stage: Stage,
    done: usize,
    total: usize,
}

impl<'a, S: RecordSlot> Records<'a, S> {
    pub(super) fn new(slots: &'a mut [S], plan: &Plan) -> Self {
        Self {
            total: slots.len(),
            slots,
            missing_systems: Systems::NONE,
            phase: Phase::Sending,
            fence: Fence::default(),
            verify: plan.verify,
            // Without a read-back, a resend could not be checked.
            max_resends: if plan.verify { plan.max_resends } else { 0 },
            resends: 0,
            may_ask_again: true,
            echoes: false,
            stage: Stage::Sending,
            done: 0,
        }
    }

    /// Forgets what the receiver has said of the records, and queues them all.
    pub(super) fn start_over(&mut self) {
        (self.phase, self.done, self.total, self.resends) = (Phase::Sending, 0, self.slots.len(), 0);
        self.missing_systems = Systems::NONE;
        for slot in self.slots.iter_mut().map(S::progress_mut) {
            (slot.queued, slot.awaits_reply, slot.maybe_dumped) = (true, false, false);
            if slot.sends > 0 {
                slot.outcome = OutcomeCode::Sent;
            }
        }
    }

    /// Whether it wrote a record.
    pub(super) fn send(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> bool {
        let first = |kind| self.slots.iter().position(|slot| slot.progress().queued && slot.kind() == kind);
        let index = first(Kind::Ephemeris).or_else(|| first(Kind::Almanac));
        let Some(slot) = index.and_then(|index| self.slots.get_mut(index)) else { return false };
        slot.raw().write(out);
        let slot = slot.progress_mut();
        slot.sends = slot.sends.saturating_add(1);
        slot.echoes_owed = slot.echoes_owed.saturating_add(1);
        (slot.outcome, slot.queued, slot.awaits_reply) = (OutcomeCode::Sent, false, true);
        self.done += 1;
        cx.progress(self.stage, self.done, self.total);
        true
    }

    /// Reads back and resends, once no record is queued. `Done` when every outcome is final.
    pub(super) fn check(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        if let Phase::Sending = self.phase {
            if !self.verify || !self.slots.iter().any(|slot| slot.progress().awaits_dump()) {
                return Ok(self.resend(out, cx));
            }
            self.phase = Phase::Settling;
            self.fence.reset();
            self.report_read_back(cx);
        }
        let next = match &self.phase {
            Phase::Finished => return Ok(Next::Done),
            Phase::Dumping(dump) => dump.poll(&mut self.fence, out, cx),
            _ => self.fence.poll(&PROBES, out, cx),
        };
        // Stop waiting if the receiver sends NMEA but has answered no probe, and judge the records by what it has
        // dumped.
        if !matches!(next, Ok(Next::Done) | Err(Failure::NoAnswer(_))) {
            return next;
        }
        let Phase::Dumping(dump) = self.phase else { return Ok(self.dump_from(0, out, cx)) };
        let again = (dump.is_unanswered() && core::mem::take(&mut self.may_ask_again)) || self.conclude(dump.kind);
        Ok(self.dump_from(dump.kind as usize + usize::from(!again), out, cx))
    }

    /// Asks for the next kind that has records to read back, or ends the round.
    fn dump_from(&mut self, first: usize, out: &mut Text<'_>, cx: &mut Context<'_>) -> Next {
        match KINDS.iter().find(|&&kind| kind as usize >= first && self.awaits_dump(kind)) {
            Some(&kind) => {
                self.phase = Phase::Dumping(DumpWatch::ask(kind, &mut self.fence, out, cx));
                Next::Send
            }
            None => {
                self.find_missing_systems(cx);
                self.resend(out, cx)
            }
        }
    }

    fn awaits_dump(&self, kind: Kind) -> bool {
        self.slots.iter().any(|slot| slot.kind() == kind && slot.progress().awaits_dump())
    }

    /// Marks what a dump did not show as missing, and says whether to dump again because a copy may
    /// have been a late echo. Each such copy lowers `echoes_owed`, so the repeats are finite.
    fn conclude(&mut self, kind: Kind) -> bool {
        let mut again = false;
        for slot in self.slots.iter_mut().filter(|slot| slot.kind() == kind && slot.progress().awaits_dump()) {
            let slot = slot.progress_mut();
            match (core::mem::take(&mut slot.maybe_dumped), self.echoes) {
                (true, true) => again = true,
                (true, false) => slot.outcome = OutcomeCode::Verified,
                (false, _) if matches!(slot.outcome, OutcomeCode::Sent) => slot.outcome = OutcomeCode::Missing,
                (false, _) => {}
            }
        }
        again
    }

    /// Finds the systems whose records all came back missing while others were stored. One missing
    /// record can be an accident, so it takes two.
    fn find_missing_systems(&mut self, cx: &mut Context<'_>) {
        // The systems with a missing record, with two of them, and with any other outcome.
        let ([mut one, mut two, mut other], mut has_stored) = ([Systems::NONE; 3], false);
        for slot in &*self.slots {
            let (system, outcome) = (slot.raw().format.system(), slot.progress().outcome);
            has_stored |= matches!(outcome, OutcomeCode::Verified | OutcomeCode::Superseded);
            match outcome {
                OutcomeCode::Missing if one.contains(system) => two = two.with(system),
                OutcomeCode::Missing => one = one.with(system),
                _ => other = other.with(system),
            }
        }
        for &system in System::ALL {
            if has_stored && two.contains(system) && !other.contains(system) && !self.missing_systems.contains(system) {
                self.missing_systems = self.missing_systems.with(system);
                cx.emit(Event::Notice(Notice::SystemMayBeOff(system)));
            }
        }
    }

    fn resend(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Next {
        (self.phase, self.stage, self.done, self.total) = (Phase::Sending, Stage::Resending, 0, 0);
        if self.resends < self.max_resends {
            for slot in &mut *self.slots {
                let (system, slot) = (slot.raw().format.system(), slot.progress_mut());
                slot.queued =
                    matches!(slot.outcome, OutcomeCode::Refused | OutcomeCode::Missing | OutcomeCode::Different)
                        && !self.missing_systems.contains(system);
                slot.maybe_dumped = false;
                // After a read-back no reply is still to come.
                slot.awaits_reply = false;
                self.total += usize::from(slot.queued);
            }
        }
        if self.send(out, cx) {
            self.resends += 1;
            return Next::Send;
        }
        self.phase = Phase::Finished;
        Next::Done
    }

    fn report_read_back(&self, cx: &mut Context<'_>) {
        let seen = self.slots.iter().map(S::progress).filter(|slot| slot.maybe_dumped || !slot.awaits_dump()).count();
        cx.progress(Stage::ReadingBack, seen, self.slots.len());
    }

    pub(super) fn hear_echo(&mut self, echo: Answer) {
        self.echoes = true;
        if let Phase::Dumping(dump) = &mut self.phase {
            dump.hear_echo(echo, true);
        }
    }

    fn note_backlog(&mut self, cx: &Context<'_>) {
        if let Phase::Settling = self.phase {
            self.fence.postpone(cx);
        }
    }

    /// A reply names no satellite, so it goes to the oldest record that has had none.
    pub(super) fn hear_reply(&mut self, kind: Kind, refused: bool, cx: &Context<'_>) {
        if let Some(slot) = self.slots.iter_mut().find(|slot| slot.progress().awaits_reply && slot.kind() == kind) {
            let slot = slot.progress_mut();
            slot.awaits_reply = false;
            if refused && matches!(slot.outcome, OutcomeCode::Sent | OutcomeCode::Missing) {
                slot.outcome = OutcomeCode::Refused;
            }
            self.note_backlog(cx);
        }
    }

    /// Takes an echoed, dumped or unasked record, and says whether it was one of the first two.
    pub(super) fn hear_record(&mut self, held: &Packed, clock: &Clock, cx: &mut Context<'_>) -> bool {
        let dumped = matches!(&self.phase, Phase::Dumping(dump) if dump.kind == held.kind());
        let index = self.slots.iter().position(|slot| slot.is_for(held) && slot.progress().sends > 0);
        let Some([earlier @ .., record]) = index.and_then(|index| self.slots.get_mut(..=index)) else {
            return self.note_dumped(held, false, cx);
        };
        let (is_same, mut slot) = (record.is_same(held), *record.progress());
        let awaited = slot.awaits_dump();
        if is_same && slot.echoes_owed > 0 {
            slot.echoes_owed -= 1;
            slot.maybe_dumped |= dumped;
            if !dumped {
                // The reply comes before the echo, so any still missing up to here is lost.
                *record.progress_mut() = Progress { awaits_reply: false, ..slot };
                for other in earlier.iter_mut().filter(|other| other.kind() == held.kind()) {
                    other.progress_mut().awaits_reply = false;
                }
                self.echoes = true;
                self.note_backlog(cx);
                return true;
            }
        } else if dumped && held.is_available() {
            match slot.outcome {
                OutcomeCode::Sent | OutcomeCode::Refused | OutcomeCode::Missing if is_same => {
                    slot.outcome = OutcomeCode::Verified;
                }
                _ if is_same => {}
                _ if record.is_superseded_by(held, clock, cx.now_us) => slot.outcome = OutcomeCode::Superseded,
                OutcomeCode::Refused => slot.maybe_dumped = false,
                _ => {
                    slot.outcome = OutcomeCode::Different;
                    record.note_difference(held);
                }
            }
        }
        *record.progress_mut() = slot;
        self.note_dumped(held, awaited, cx)
    }

    fn note_dumped(&mut self, held: &Packed, awaited: bool, cx: &mut Context<'_>) -> bool {
        let Phase::Dumping(dump) = &mut self.phase else { return false };
        if dump.kind != held.kind() {
            return false;
        }
        dump.hear_record(held.id(), &mut self.fence, cx);
        if awaited {
            self.report_read_back(cx);
        }
        true
    }
}
