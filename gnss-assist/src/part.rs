//! One file of a source: a download, a kept copy, or the copy of a pipe.

use std::fs::File;
use std::io::{self, Seek};
use std::ops::ControlFlow;
use std::sync::Arc;

use gnss_codec::source::{self, Item, Options};
use gnss_proto::select::Criteria;
use gnss_proto::{GpsTime, System};

use crate::kept::Kept;
use crate::survey::Survey;

/// How far a time that is vouched for may be after the download of that very file.
const CLOCK_SLACK_S: i64 = 600;

/// How the dates that a source leaves open are completed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dating {
    /// By the reference time.
    AsRead,
    /// It came from a stream just now, so a record without a day is of today.
    Live,
    /// By the time of its download, if that is known.
    Kept(Option<GpsTime>),
}

impl Dating {
    /// `source_time` is the one that the caller vouches for.
    pub(crate) fn options(self, criteria: &Criteria, source_time: Option<GpsTime>) -> Options {
        let mut options = Options::from(criteria);
        (options.live, options.source_time) = (self == Self::Live, source_time);
        if let Self::Kept(received) = self {
            options.reference = received.unwrap_or(options.reference);
            // A copy from before that time is not the file that is vouched for.
            options.source_time = source_time.filter(|made| received >= Some(made.plus_seconds(-CLOCK_SLACK_S)));
        }
        options
    }

    /// Whether an item is to be used. If so, `survey` notes it.
    pub(crate) fn takes(self, item: &Item<'_>, criteria: &Criteria, survey: &mut Survey) -> bool {
        match (self, item) {
            (_, Item::Record(entry)) if entry.has_guessed_day() => return false,
            // A live GLONASS record may have taken its day from our clock, so it is no evidence of the time.
            (Self::Live, Item::Record(entry)) if entry.record().sat().system() == System::Glonass => {}
            _ => survey.note(item, criteria),
        }
        true
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub(crate) file: Arc<File>,
    pub(crate) dating: Dating,
}

impl Part {
    pub(crate) fn of_kept(kept: &Kept) -> Self {
        Self { file: kept.file.clone(), dating: Dating::Kept(kept.entry.received) }
    }

    /// Whether the file has any record. Reading stops at the first.
    pub(crate) fn has_records(&self, criteria: &Criteria) -> bool {
        let mut is_found = false;
        let find = |item: Item<'_>| {
            is_found |= matches!(item, Item::Record(_)) || item.opaque_orbit().is_some();
            if is_found { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        _ = self.open().map(|file| source::read(file, &self.dating.options(criteria, None), find));
        is_found
    }

    pub(crate) fn open(&self) -> io::Result<&File> {
        (&*self.file).rewind()?;
        Ok(&self.file)
    }
}

/// The files of one source.
#[derive(Clone, Debug)]
pub(crate) struct Parts {
    pub(crate) parts: Vec<Part>,
    /// False if the run counts as done in part.
    pub(crate) is_whole: bool,
}
