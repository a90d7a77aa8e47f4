//! The saver's calls, from the first question to the last page.

use gnss_codec::bundle::SnapshotWriter;
use gnss_proto::{GpsTime, LeapSeconds};

use super::family::{Added, Dump, Family};
use super::pages::{Flash, Pages};
use crate::receivers::teseo::Ids;
use crate::sender::{Error, MAX_REPLY_LEN, Now};
use crate::shared::event::{Event, Progress, Stage};
use crate::shared::failure::Failure;
use crate::shared::line::{LineOptions, Step};
use crate::shared::traffic::Traffic;

/// The longest command of a dump: a u-blox M8's setting with the question for it.
const MAX_COMMAND_LEN: usize = 60;

/// Asks a receiver for all that it holds, and writes that to a [`Flash`]. Each call must be given the same one.
#[derive(Debug)]
pub struct Saver<'a> {
    dump: Dump,
    snapshot: Snapshot<'a>,
    result: Option<Result<Summary, Error>>,
    traffic: Traffic,
    input: [u8; MAX_REPLY_LEN],
    output: [u8; MAX_COMMAND_LEN],
}

/// A snapshot that is whole.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// Its bytes, without those that fill up the last page.
    pub length: usize,
    /// The records in it.
    pub records: usize,
    /// A Teseo's records that were left out: they are stale, impossible, or of an unknown layout.
    pub skipped: usize,
}

#[derive(Debug)]
struct Snapshot<'a> {
    family: &'static Family,
    unix_s: u32,
    time: GpsTime,
    pages: Pages<'a>,
    /// `None` until the flash has been erased.
    writer: Option<SnapshotWriter>,
    ids: [Ids; 2],
    summary: Summary,
}

impl<'a> Saver<'a> {
    /// `page` has the size in which the flash is written. It fails if that is 0.
    #[inline(always)]
    pub fn new(family: &'static Family, line: LineOptions, now: Now, page: &'a mut [u8]) -> Result<Self, Error> {
        if page.is_empty() {
            return Err(Error::NoRoom);
        }
        let (pages, ids, summary) = (Pages::new(page), Default::default(), Summary::default());
        let time = now.clock(LeapSeconds::BUILT_IN).time;
        Ok(Self {
            dump: (family.new)(),
            snapshot: Snapshot { family, unix_s: now.unix_s, time, pages, writer: None, ids, summary },
            result: None,
            traffic: Traffic::new(line),
            input: [0; MAX_REPLY_LEN],
            output: [0; MAX_COMMAND_LEN],
        })
    }

    /// Says what to do now. The first poll erases the flash, and so does one before a u-blox is asked again.
    pub fn poll(&mut self, now_us: u64, flash: &mut dyn Flash) -> Step<'_> {
        let Self { dump, snapshot, result: result @ None, traffic, output, .. } = self else { return Step::Done };
        let Some(dump) = (snapshot.family.find)(dump) else { return Step::Done };
        if snapshot.writer.is_none() && dump.ending().failure.is_none() {
            snapshot.begin(flash);
            // The erase has taken time, so `now_us` is out of date.
            return Step::Wait { deadline_us: now_us };
        }
        if snapshot.pages.has_failed {
            dump.ending().stop(Failure::Cancelled);
        }
        let turn = traffic.step(output, MAX_COMMAND_LEN, dump, now_us, &mut |event| snapshot.hear(event, flash));
        let step = traffic.step_for(turn, output);
        if step == Step::Done {
            *result = Some(snapshot.finish(dump.ending().failure, flash));
        }
        step
    }

    /// As [`Line::handle_written`](crate::Line::handle_written).
    pub fn handle_written(&mut self, count: usize, now_us: u64) {
        self.traffic.note_written(count, now_us);
    }

    /// Takes bytes from the receiver, in any chunking, and writes the pages that they fill. Poll afterwards.
    pub fn handle_input(&mut self, bytes: &[u8], now_us: u64, flash: &mut dyn Flash) {
        let Self { dump, snapshot, traffic, input, .. } = self;
        let family = snapshot.family;
        if let Some(dump) = (family.find)(dump) {
            traffic.feed(&family.frames, input, dump, bytes, now_us, &mut |event| snapshot.hear(event, flash));
        }
    }

    /// Ends it early. Go on polling until it is done: it may have a setting to put back.
    pub fn stop(&mut self, reason: Failure) {
        if let Some(dump) = (self.snapshot.family.find)(&mut self.dump) {
            dump.ending().stop(reason);
        }
    }

    /// How it ended, once a poll has said [`Step::Done`].
    pub fn result(&self) -> Result<Summary, Error> {
        self.result.unwrap_or(Err(Error::OutOfOrder))
    }
}

impl Snapshot<'_> {
    fn begin(&mut self, flash: &mut dyn Flash) {
        self.pages.erase(flash);
        self.summary = Summary::default();
        let sink = &mut |bytes: &[u8]| self.pages.put(bytes, flash);
        self.writer = Some(SnapshotWriter::begin(self.family.name, self.unix_s, sink));
    }

    fn hear(&mut self, event: Event<'_>, flash: &mut dyn Flash) {
        match (event, &mut self.writer) {
            // A u-blox's dump begins anew, and its entries so far do not count.
            (Event::Progress(Progress { stage: Stage::Saving, done: 0, .. }), _)
                if self.family.starts_over && self.summary != Summary::default() =>
            {
                self.begin(flash);
            }
            (Event::Record(frame), Some(writer)) => {
                match (self.family.add)(&frame, self.time, &mut self.ids, writer, &mut |bytes| {
                    self.pages.put(bytes, flash)
                }) {
                    Added::Written => self.summary.records += 1,
                    Added::Repeated => {}
                    Added::Skipped => self.summary.skipped += 1,
                }
            }
            _ => {}
        }
    }

    fn finish(&mut self, failure: Option<Failure>, flash: &mut dyn Flash) -> Result<Summary, Error> {
        match (self.writer.take(), failure) {
            _ if self.pages.has_failed => {}
            (_, Some(failure)) => return Err(Error::Failed(failure)),
            (Some(writer), None) if self.summary.records > 0 => {
                writer.finish(&mut |bytes| self.pages.put(bytes, flash));
                self.pages.flush(flash);
            }
            _ => return Err(Error::NoRecords),
        }
        if self.pages.has_failed {
            Err(Error::Flash)
        } else {
            Ok(Summary { length: self.pages.length, ..self.summary })
        }
    }
}
