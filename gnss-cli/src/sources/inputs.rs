//! The sources of an assistance set. They are fetched first and read afterwards, since a server may
//! correct the time that they are read for.

use std::collections::BTreeMap;
use std::io::{self, Read};
use std::ops::ControlFlow;

use gnss_assist::Set;
use gnss_codec::source::{self, Item};
use gnss_proto::select::Criteria;
use gnss_proto::{GpsTime, Kind, Systems};

use super::{Downloads, Files, Part, each, each_part, log_problems, max_size, open};
use crate::args::{Prediction, Source};
use crate::clock::Clock;
use crate::exit::{Context, Done, Result, Stop};
use crate::state::State;

pub(crate) struct Inputs(Vec<Input>);

struct Input {
    source: Source,
    /// `None` for a source that is opened each time that it is read.
    files: Result<Option<Files>, String>,
}

impl Inputs {
    pub(crate) fn new(sources: &[Source]) -> Self {
        Self(sources.iter().map(|source| Input { source: source.clone(), files: Ok(None) }).collect())
    }

    /// Every download in `state`.
    pub(crate) fn kept_in(state: &State, downloads: &Downloads) -> Self {
        let input = |name: String| Input {
            files: Ok(Some(downloads.kept(&name))),
            source: Source::File(state.downloads().join(name)),
        };
        Self(state.download_names().into_iter().map(input).collect())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Fetches the URLs. It fails only on wrong usage: any other failure is told by [`Self::load`].
    pub(crate) fn fetch(&mut self, downloads: &Downloads, systems: Systems, clock: &mut Clock) -> Result<()> {
        for input in &mut self.0 {
            let Source::Url(url) = &input.source else { continue };
            input.files = match downloads.fetch_usable(url, systems, clock) {
                // A server corrects the clock only once, so this ends.
                Ok(None) => return self.fetch(downloads, systems, clock),
                Ok(files) => Ok(files),
                Err(Stop::Failed(message)) => Err(message),
                Err(stop) => return Err(stop),
            };
        }
        Ok(())
    }

    /// False if a source is standard input or a pipe, and has not been copied.
    pub(crate) fn can_be_read_again(&self) -> bool {
        !self.0.iter().any(|input| matches!(input.files, Ok(None)) && is_stream(&input.source))
    }

    /// Copies standard input and pipes to files, so that they can be read twice.
    pub(crate) fn copy_streams(&mut self, downloads: &Downloads) -> Result<()> {
        for Input { source, files } in &mut self.0 {
            // One that cannot be opened fails when it is read.
            let Some(Ok(stream)) = is_stream(source).then(|| open(source)) else { continue };
            let mut file = downloads.keeping.spool().about(&source)?;
            // One byte over the limit for a source is enough to have it refused.
            io::copy(&mut stream.take(max_size() + 1), &mut file).about(&source)?;
            *files = Ok(Some((vec![Part { file, is_live: false }], Done::Fully)));
        }
        Ok(())
    }

    /// Merges the sources into an empty set. It fails if all of them do. Any fit is made here, before a port is opened.
    pub(crate) fn load(&self, mut set: Set, prediction: &Prediction) -> Result<(Set, Done)> {
        if let Some((days, derive_almanacs)) = prediction.wanted() {
            set.predict(days, derive_almanacs)?;
        }
        let done = each(&self.0, |Input { source, files }| {
            let files = files.as_ref().map_err(Stop::failed)?;
            each_part(source, files.as_ref(), &set.criteria().clone(), |part, options| {
                let summary = set.add_source_with(gnss_assist::Source::new(source.to_string(), part), options)?.summary;
                if summary.records + summary.epo_records + summary.database_entries == 0 {
                    log::warn!("{source}: it holds no ephemeris or almanac");
                }
                Ok(log_problems(source, &summary))
            })
        })?;
        // Such a set would send the time alone, as if no source had been named.
        if set.is_untouched() && !self.is_empty() {
            return Err(Stop::failed("there is no ephemeris or almanac to send"));
        }
        set.records().prepare();
        Ok((set, done))
    }

    /// When the data ends: the median over the satellites of each one's newest ephemeris, or else
    /// almanac. The time of `criteria` completes short week numbers.
    pub(crate) fn newest_time(&self, criteria: &Criteria) -> Option<GpsTime> {
        let mut newest = BTreeMap::new();
        for Input { source, files } in &self.0 {
            let Ok(files) = files else { continue };
            // `load` reports what is wrong with a source.
            let _ = each_part(source, files.as_ref(), criteria, |part, options| {
                let _ = source::read(part, options, |item| {
                    if let Item::Record(entry) = item {
                        let (record, epoch) = (entry.record(), entry.record().epoch(&criteria.leap));
                        let time = newest.entry((record.kind(), record.sat())).or_insert(epoch);
                        *time = epoch.max(*time);
                    }
                    ControlFlow::Continue(())
                });
                Ok(Done::Fully)
            });
        }
        newest.retain(|(_, sat), _| criteria.systems.contains(sat.system()));
        [Kind::Ephemeris, Kind::Almanac].into_iter().find_map(|wanted| {
            let mut times: Vec<_> =
                newest.iter().filter(|((kind, _), _)| *kind == wanted).map(|(_, &time)| time).collect();
            times.sort();
            times.get(times.len() / 2).copied()
        })
    }
}

/// Whether reading the source uses it up.
fn is_stream(source: &Source) -> bool {
    match source {
        Source::File(path) => path.metadata().is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir()),
        Source::StandardInput => true,
        Source::Url(_) => false,
    }
}
