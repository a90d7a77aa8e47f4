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

/// How the dates that a source leaves open are completed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dating {
    /// By the reference time, which is reported as a problem if it is a guess.
    AsRead,
    /// It came from a stream just now, so a record without a day is of today.
    Live,
    /// By the time of its download, if that is known. A record without a day is left out.
    Kept(Option<GpsTime>),
}

impl Dating {
    pub(crate) fn options(self, criteria: &Criteria) -> Options {
        let mut options = Options::from(criteria);
        options.live = self == Self::Live;
        if let Self::Kept(Some(received)) = self {
            options.reference = received;
        }
        options
    }

    /// Whether an item is to be used. If so, `survey` notes it.
    pub(crate) fn takes(self, item: &Item<'_>, criteria: &Criteria, survey: &mut Survey) -> bool {
        match (self, item) {
            (Self::Kept(_), Item::Record(entry)) if entry.has_guessed_day() => return false,
            // Its day may be that of our own clock.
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

    /// It reads no further than the first.
    pub(crate) fn has_records(&self, criteria: &Criteria) -> bool {
        let mut is_found = false;
        let find = |item: Item<'_>| {
            is_found |= matches!(item, Item::Record(_) | Item::Epo(_));
            if is_found { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        _ = self.open().map(|file| source::read(file, &self.dating.options(criteria), find));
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
