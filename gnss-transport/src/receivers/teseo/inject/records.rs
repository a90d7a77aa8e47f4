//! Sending the records, reading them back, and sending again those that failed.

use gnss_codec::teseo::Packed;
use gnss_proto::text::Text;
use gnss_proto::{Invalid, Kind, System, Systems};

use crate::receivers::teseo::inject::{Judge, Slot};
use crate::receivers::teseo::{DumpWatch, PROBES};
use crate::shared::fence::Fence;
use crate::shared::options::{Clock, Options};
use crate::shared::outcome::Outcome;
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
pub(super) struct Records<'a> {
    pub(super) slots: &'a mut [Slot],
    pub(super) resent: usize,
    /// The systems of which nothing was stored. Their records are not sent again.
    pub(super) missing_systems: Systems,
    phase: Phase,
    pub(super) fence: Fence,
    judge: Judge,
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

impl<'a> Records<'a> {
    pub(super) fn validate(slots: &[Slot]) -> Result<(), Invalid> {
        for slot in slots {
            let count = slots.iter().filter(|other| other.is_for(&slot.packed)).count();
            Invalid::check("count of records of one kind and id", count as i64, 1, 1)?;
        }
        Ok(())
    }

    pub(super) fn new(slots: &'a mut [Slot], options: &Options, judge: Judge) -> Self {
        for slot in &mut *slots {
            *slot = Slot::new(slot.packed);
        }
        Self {
            total: slots.len(),
            slots,
            resent: 0,
            missing_systems: Systems::NONE,
            phase: Phase::Sending,
            fence: Fence::default(),
            judge,
            verify: options.verify,
            // Without a read-back, a resend could not be checked.
            max_resends: if options.verify { options.max_resends } else { 0 },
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
        for slot in &mut *self.slots {
            (slot.queued, slot.awaits_reply, slot.maybe_dumped) = (true, false, false);
            if slot.sends > 0 {
                slot.outcome = Outcome::Sent;
            }
        }
    }

    /// Whether it wrote a record.
    pub(super) fn send(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> bool {
        let first = |kind| self.slots.iter().position(|slot| slot.queued && slot.packed.kind() == kind);
        let index = first(Kind::Ephemeris).or_else(|| first(Kind::Almanac));
        let Some(slot) = index.and_then(|index| self.slots.get_mut(index)) else { return false };
        slot.packed.write(out);
        self.resent += usize::from(slot.sends > 0);
        slot.sends = slot.sends.saturating_add(1);
        slot.echoes_owed = slot.echoes_owed.saturating_add(1);
        (slot.outcome, slot.queued, slot.awaits_reply) = (Outcome::Sent, false, true);
        self.done += 1;
        cx.progress(self.stage, self.done, self.total);
        true
    }

    /// Reads back and resends, once no record is queued. `Done` when every outcome is final.
    pub(super) fn check(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        if let Phase::Sending = self.phase {
            if !self.verify || !self.slots.iter().any(Slot::awaits_dump) {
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
        // A receiver that talks but answers no probe has had its time, and is judged by what it sent.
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
        self.slots.iter().any(|slot| slot.packed.kind() == kind && slot.awaits_dump())
    }

    /// Marks what a dump did not show as missing, and says whether to dump again because a copy may
    /// have been a late echo. Each such copy lowers `echoes_owed`, so the repeats are finite.
    fn conclude(&mut self, kind: Kind) -> bool {
        let mut again = false;
        for slot in self.slots.iter_mut().filter(|slot| slot.packed.kind() == kind && slot.awaits_dump()) {
            match (core::mem::take(&mut slot.maybe_dumped), self.echoes) {
                (true, true) => again = true,
                (true, false) => slot.outcome = Outcome::Verified,
                (false, _) if matches!(slot.outcome, Outcome::Sent) => slot.outcome = Outcome::Missing,
                (false, _) => {}
            }
        }
        again
    }

    /// Finds the systems whose records all came back missing while others were stored. One missing
    /// record can be an accident, so it takes two.
    fn find_missing_systems(&mut self, cx: &mut Context<'_>) {
        if !self.slots.iter().any(|slot| matches!(slot.outcome, Outcome::Verified | Outcome::Superseded)) {
            return;
        }
        for &system in System::ALL {
            let mut slots = self.slots.iter().filter(|slot| slot.packed.format().system() == system);
            let all_missing = slots.clone().count() > 1 && slots.all(|slot| slot.outcome == Outcome::Missing);
            if all_missing && !self.missing_systems.contains(system) {
                self.missing_systems = self.missing_systems.with(system);
                cx.emit(Event::Notice(Notice::SystemMayBeOff(system)));
            }
        }
    }

    fn resend(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Next {
        (self.phase, self.stage, self.done, self.total) = (Phase::Sending, Stage::Resending, 0, 0);
        if self.resends < self.max_resends {
            for slot in &mut *self.slots {
                slot.queued = matches!(slot.outcome, Outcome::Refused | Outcome::Missing | Outcome::Different(_))
                    && !self.missing_systems.contains(slot.packed.format().system());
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
        let seen = self.slots.iter().filter(|slot| slot.maybe_dumped || !slot.awaits_dump()).count();
        cx.progress(Stage::ReadingBack, seen, self.slots.len());
    }

    pub(super) fn hear_echo(&mut self, address: &[u8]) {
        self.echoes = true;
        if let Phase::Dumping(dump) = &mut self.phase {
            dump.hear_echo(address, true);
        }
    }

    fn note_backlog(&mut self, cx: &Context<'_>) {
        if let Phase::Settling = self.phase {
            self.fence.postpone(cx);
        }
    }

    /// A reply names no satellite, so it goes to the oldest record that has had none.
    pub(super) fn hear_reply(&mut self, kind: Kind, refused: bool, cx: &Context<'_>) {
        if let Some(slot) = self.slots.iter_mut().find(|slot| slot.awaits_reply && slot.packed.kind() == kind) {
            slot.awaits_reply = false;
            if refused && matches!(slot.outcome, Outcome::Sent | Outcome::Missing) {
                slot.outcome = Outcome::Refused;
            }
            self.note_backlog(cx);
        }
    }

    /// Takes an echoed, dumped or unasked record, and says whether it was one of the first two.
    pub(super) fn hear_record(&mut self, held: &Packed, clock: &Clock, cx: &mut Context<'_>) -> bool {
        let dumped = matches!(&self.phase, Phase::Dumping(dump) if dump.kind == held.kind());
        let index = self.slots.iter().position(|slot| slot.is_for(held) && slot.sends > 0);
        let Some(slots @ [.., _]) = index.and_then(|index| self.slots.get_mut(..=index)) else {
            return self.note_dumped(held, false, cx);
        };
        let slot = &mut slots[slots.len() - 1];
        let awaited = slot.awaits_dump();
        match (self.judge)(&slot.packed, held, clock, cx.now_us) {
            None if slot.echoes_owed > 0 => {
                slot.echoes_owed -= 1;
                slot.maybe_dumped |= dumped;
                if !dumped {
                    // The reply comes before the echo, so any still missing up to here is lost.
                    for other in slots {
                        other.awaits_reply &= other.packed.kind() != held.kind();
                    }
                    self.echoes = true;
                    self.note_backlog(cx);
                    return true;
                }
            }
            _ if !dumped || !held.is_available() => {}
            None if awaited || matches!(slot.outcome, Outcome::Missing) => slot.outcome = Outcome::Verified,
            None => {}
            Some(Outcome::Different(_)) if matches!(slot.outcome, Outcome::Refused) => slot.maybe_dumped = false,
            Some(outcome) => slot.outcome = outcome,
        }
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
