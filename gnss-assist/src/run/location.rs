//! Where a source is, and the reading of one source without a run.

use std::ffi::OsString;
use std::fmt;
use std::io::{self, Read};
use std::path::PathBuf;

use gnss_codec::source::{Options, Summary};
use gnss_proto::select::Criteria;

use super::{Download, RunOptions, Unfetched, Url};
use crate::fetch::{Fetcher, Purpose, Remote};
use crate::kept::Keeping;
use crate::part::Dating;
use crate::time::JudgedClock;
use crate::{Error, Source};

/// Where a source is. It displays without a URL's secrets.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Location {
    /// The process's standard input.
    StandardInput,
    /// A file or a pipe.
    File(PathBuf),
    /// A file or a stream that the host fetches.
    Url(Url),
}

/// A URL, `-` for standard input, or else a path.
impl From<OsString> for Location {
    fn from(text: OsString) -> Self {
        match Url::parse(&text.to_string_lossy()) {
            Some(url) => Self::Url(url),
            None if text == "-" => Self::StandardInput,
            None => Self::File(text.into()),
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::StandardInput => formatter.write_str("standard input"),
            Self::File(path) => path.display().fmt(formatter),
            Self::Url(url) => url.fmt(formatter),
        }
    }
}

/// One source, open for reading.
#[doc(hidden)]
#[derive(Debug)]
pub struct Opened {
    pub source: Source<'static>,
    pub options: Options,
    /// False if it was cut off.
    pub is_whole: bool,
}

impl Location {
    /// Whether reading the source uses it up.
    pub(super) fn is_pipe(&self) -> bool {
        match self {
            Self::File(path) => path.metadata().is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir()),
            Self::StandardInput => true,
            Self::Url(_) => false,
        }
    }

    /// Opens a source that is not a URL.
    pub(super) fn open_local(&self) -> Result<Box<dyn Read>, Error> {
        let Self::File(path) = self else { return Ok(Box::new(io::stdin().lock())) };
        Ok(Source::file(path)?.into_reader())
    }

    /// Opens just this source. For a URL that is its content for the reference day, and nothing in its place.
    #[doc(hidden)]
    pub fn open_alone(
        &self,
        options: &RunOptions,
        clock: &JudgedClock,
        fetch: impl FnOnce(&mut Download) -> Result<u16, Unfetched>,
    ) -> Result<Opened, Error> {
        let mut criteria: Criteria = clock.criteria();
        criteria.systems = options.systems;
        let source_time = options.source_time.map(|time| time.to_gps(clock.leap()));
        let Self::Url(url) = self else {
            let source = Source::new(self.to_string(), self.open_local()?);
            return Ok(Opened { source, options: Dating::AsRead.options(&criteria, source_time), is_whole: true });
        };
        let (is_offline, is_metered, is_standby) = (false, false, false);
        let purpose = Purpose {
            clock,
            criteria,
            forecast: None,
            receiver: None,
            source_time,
            is_offline,
            is_metered,
            is_standby,
        };
        let url = Remote::dated(url, 0, &purpose)?;
        let fetcher = Fetcher::new(Keeping { folder: options.cache.clone(), ..Keeping::default() }, options.settle);
        let mut download = fetcher.request(&url, &[], false, &purpose);
        let outcome = fetch(&mut download);
        let transfer = download.finish(outcome).map_err(|failure| Error::NoData(format!("{url}: {failure}")))?;
        let part = transfer.part();
        let file =
            part.open().and_then(std::fs::File::try_clone).map_err(|error| Error::Open(url.to_string(), error))?;
        let source = Source::new(self.to_string(), file);
        Ok(Opened { source, options: part.dating.options(&criteria, source_time), is_whole: transfer.report(&url) })
    }
}

/// Logs what was read of a source. False if it has any problem, which makes a run partial.
#[doc(hidden)]
pub fn log_summary(source: &dyn fmt::Display, summary: &Summary) -> bool {
    let Summary { records, messages, problem_count, .. } = summary;
    let formats: Vec<_> = summary.formats.iter().map(|format| format.name()).collect();
    log::debug!("{source}: {}: {records} records, {messages} other messages", formats.join(", "));
    summary.skipped.iter().for_each(|(kind, count)| log::debug!("{source}: skipped {count} of {kind}"));
    summary.problems.iter().for_each(|problem| log::warn!("{source}: {problem}"));
    if *problem_count > summary.problems.len() as u64 {
        log::warn!("{source}: {problem_count} problems in all");
    }
    *problem_count == 0
}
