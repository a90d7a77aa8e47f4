//! The sender's calls, from the first chunk to the proof.

use core::mem::MaybeUninit;

use gnss_codec::bundle::{self, Name};

use super::error::Error;
use super::family::Family;
use super::intake::{Intake, Tally};
use super::options::{Now, Options};
use super::running::{MAX_COMMAND_LEN, Record, Stage};
use super::store::Store;
use crate::shared::event::Event;
use crate::shared::failure::Failure;
use crate::shared::line::Step;
use crate::shared::procedure::Phase;
use crate::shared::report::Report;
use crate::shared::traffic::Traffic;

/// The longest message that the sender reads: a u-blox's version with nine extensions.
pub(crate) const MAX_REPLY_LEN: usize = 320;
/// How much of a bundle in place is read in one poll.
const CHUNK_LEN: usize = 512;

/// Takes a bundle in, and sends a receiver the time, the position and the records that it has kept.
///
/// It does no I/O and reads no clock: `now_us` is microseconds on any clock that never steps or wraps.
#[derive(Debug)]
pub struct Sender<'a> {
    family: &'static Family,
    unix_s: u32,
    tally: Tally,
    stage: Stage<'a>,
    traffic: Traffic,
    /// The message that is being composed, and after it the one that is being read.
    line: [u8; MAX_COMMAND_LEN + MAX_REPLY_LEN],
}

impl<'a> Sender<'a> {
    /// The records are chosen for the time `now`, and kept in `buffer`. Each takes
    /// [`RECORD_OVERHEAD`](super::RECORD_OVERHEAD) bytes and its message. When the buffer is full, the
    /// records that would be sent last go: almanacs, and then the lowest satellites. A u-blox is sent BeiDou's
    /// satellites above C30 after the almanacs.
    #[inline(always)]
    pub fn new(family: &'static Family, options: &Options, now: Now, buffer: &'a mut [MaybeUninit<u8>]) -> Self {
        let intake = Intake::new(options.plan(), now.clock(options.leap), options.wanted(&now), Store::new(buffer));
        Self {
            family,
            unix_s: now.unix_s,
            tally: Tally::default(),
            stage: Stage::Taking(intake),
            traffic: Traffic::new(options.line),
            line: [0; MAX_COMMAND_LEN + MAX_REPLY_LEN],
        }
    }

    /// The name of the file to fetch.
    pub fn bundle_name(&self) -> Name<'static> {
        Name::new(self.family.name, self.unix_s)
    }

    /// Takes the next bytes of a bundle or a snapshot, of any length. Bytes after its end are ignored. The
    /// first bytes fail if they are of something else, and the last if the file is refused for another reason.
    pub fn add(&mut self, chunk: &[u8]) -> Result<(), Error> {
        let Stage::Taking(intake @ Intake { in_place: None, .. }) = &mut self.stage else {
            return Err(Error::OutOfOrder);
        };
        intake.add(chunk, self.family, &mut self.tally);
        self.check()
    }

    /// Begins the injection, if what was added is whole and sound.
    pub fn start(&mut self) -> Result<(), Error> {
        self.add(&[])?;
        self.start_if_sound();
        self.check()
    }

    /// In place of [`Self::add`] and [`Self::start`], for a bundle that lies in memory, such as mapped flash. Its
    /// messages are not copied. The first polls check it, 512 bytes at a time; if it is refused, nothing is
    /// sent and [`Self::result`] says why.
    pub fn start_in_place(&mut self, bundle: &'a [u8]) -> Result<(), Error> {
        match &mut self.stage {
            Stage::Taking(intake) if intake.reader.position() == 0 && intake.refusal.is_none() => {
                intake.in_place = Some(bundle);
                Ok(())
            }
            _ => Err(Error::OutOfOrder),
        }
    }

    /// Begins an injection of the time and the position alone, which help by themselves. It may follow a refusal.
    pub fn start_without_records(&mut self) -> Result<(), Error> {
        let Stage::Taking(intake) = &mut self.stage else { return Err(Error::OutOfOrder) };
        (intake.store, self.tally, intake.refusal) = (Store::default(), Tally::default(), None);
        self.start_procedure();
        Ok(())
    }

    /// Says what to do now. A sender that has not started is done. `events` gets no [`Event::Sending`].
    pub fn poll(&mut self, now_us: u64, events: &mut dyn FnMut(Event<'_>)) -> Step<'_> {
        if let Stage::Taking(intake @ Intake { in_place: Some(_), refusal: None, .. }) = &mut self.stage {
            let rest =
                intake.in_place.and_then(|bundle| bundle.get(intake.reader.position() as usize..)).unwrap_or_default();
            if intake.add(&rest[..rest.len().min(CHUNK_LEN)], self.family, &mut self.tally) || rest.is_empty() {
                self.start_if_sound();
            }
            return Step::Wait { deadline_us: now_us };
        }
        let Some(procedure) = (self.family.procedure.find)(&mut self.stage) else { return Step::Done };
        let (output, _) = self.line.split_at_mut(self.family.procedure.output_len);
        let turn = self.traffic.step(output, usize::MAX, procedure, now_us, events);
        // A record that is longer than the output buffer is written from where it is kept.
        let message = if self.traffic.message_len() > output.len() { procedure.last_message() } else { Some(&*output) };
        self.traffic.step_for(turn, message.unwrap_or_default())
    }

    /// As [`Line::handle_written`](crate::Line::handle_written).
    pub fn handle_written(&mut self, count: usize, now_us: u64) {
        self.traffic.note_written(count, now_us);
    }

    /// Takes bytes from the receiver, in any chunking. Poll afterwards. The same bytes may also go to a parser
    /// of the firmware's own. Before the injection starts they are ignored.
    pub fn handle_input(&mut self, bytes: &[u8], now_us: u64, events: &mut dyn FnMut(Event<'_>)) {
        if let Some(procedure) = (self.family.procedure.find)(&mut self.stage) {
            let (_, input) = self.line.split_at_mut(self.family.procedure.output_len);
            self.traffic.feed(&self.family.frames, input, procedure, bytes, now_us, events);
        }
    }

    /// Ends it early. Go on polling until it is done: it may have a setting to put back.
    pub fn stop(&mut self, reason: Failure) {
        if let Stage::Taking(intake) = &mut self.stage {
            intake.refusal.get_or_insert(Error::Failed(reason));
        } else if let Some(procedure) = (self.family.procedure.find)(&mut self.stage) {
            procedure.ending().stop(reason);
        }
    }

    /// How it ended, once a poll has said [`Step::Done`]. Records that failed are no error: see
    /// [`Report::is_complete`].
    pub fn result(&mut self) -> Result<Report, Error> {
        match (self.family.procedure.find)(&mut self.stage).map(|procedure| *procedure.ending()) {
            Some(ending) if ending.phase == Phase::Done => {
                ending.failure.map_or_else(|| Ok(self.report()), |failure| Err(Error::Failed(failure)))
            }
            _ => self.check().and(Err(Error::OutOfOrder)),
        }
    }

    /// What has happened so far; also after a failure.
    pub fn report(&self) -> Report {
        (self.family.procedure.show)(&self.stage).map_or_else(Report::default, |procedure| procedure.report())
    }

    /// One of the records, in the order in which they were kept. There are none before the injection starts.
    pub fn record(&self, index: usize) -> Option<Record> {
        (self.family.procedure.show)(&self.stage)?.record(index)
    }

    /// The records of the bundle that were not kept.
    pub const fn left_out(&self) -> Tally {
        self.tally
    }

    /// Fails if the bundle has been refused.
    fn check(&self) -> Result<(), Error> {
        if let Stage::Taking(Intake { refusal: Some(refusal), .. }) = self.stage { Err(refusal) } else { Ok(()) }
    }

    fn start_if_sound(&mut self) {
        if let Stage::Taking(intake) = &mut self.stage {
            intake.judge(self.family, &self.tally);
            if intake.refusal.is_none() {
                self.start_procedure();
            }
        }
    }

    fn start_procedure(&mut self) {
        (self.family.procedure.start)(&self.family.procedure, &mut self.stage);
        if let Stage::Taking(intake) = &mut self.stage {
            intake.refusal = Some(Error::Bundle(bundle::Error::Damaged));
        }
    }
}
