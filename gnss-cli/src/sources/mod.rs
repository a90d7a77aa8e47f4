//! Opening the sources of the command line, and saying what was wrong with them.

mod downloads;
mod inputs;

use std::fs::File;
use std::io::{self, Read, Seek};
use std::ops::ControlFlow;

pub(crate) use downloads::Downloads;
#[cfg(feature = "network")]
pub(crate) use downloads::Keeping;
use gnss_assist::Set;
use gnss_codec::source::{self, Item, Options, Summary};
use gnss_proto::select::Criteria;
use gnss_proto::{GpsTime, Systems};
pub(crate) use inputs::Inputs;

use crate::args::{Network, Selection, Source};
use crate::clock::Clock;
use crate::exit::{Context, Done, Result, Stop};

/// The most bytes that the library reads of one source.
pub(crate) fn max_size() -> u64 {
    Options::new(GpsTime::from_micros(0)).max_bytes
}

/// One file of a source: a download, or the copy of a pipe.
pub(crate) struct Part {
    pub(crate) file: File,
    /// It was received from a stream just now, so a record without a day is of today.
    pub(crate) is_live: bool,
}

/// The files of a source, and whether they are complete.
pub(crate) type Files = (Vec<Part>, Done);

/// Merges the sources. The set is for the server's time if that shows the clock to be wrong.
pub(crate) fn load(sources: &[Source], selection: &Selection, network: &Network, clock: &Clock) -> Result<(Set, Done)> {
    load_and_check(sources, selection, network, &mut { *clock })
}

/// The same for a command that sends the time or publishes by it, which goes on with the corrected `clock`. It fails if
/// there are sources and the time is in doubt.
pub(crate) fn load_to_send(
    sources: &[Source],
    selection: &Selection,
    network: &Network,
    clock: &mut Clock,
) -> Result<(Set, Done)> {
    let (set, done) = load_and_check(sources, selection, network, clock)?;
    if !sources.is_empty() {
        clock.check_by_records(Some(set.records()));
        clock.require_certain("set the clock, or give the time with --at")?;
    }
    Ok((set, done))
}

fn load_and_check(
    sources: &[Source],
    selection: &Selection,
    network: &Network,
    clock: &mut Clock,
) -> Result<(Set, Done)> {
    let mut inputs = Inputs::new(sources);
    inputs.fetch(&Downloads::for_selection(network, selection), selection.filter.systems, clock)?;
    inputs.load(clock.set_for(criteria(selection, clock)), &selection.prediction)
}

/// What the command line asks for, at the reference time.
pub(crate) fn criteria(selection: &Selection, clock: &Clock) -> Criteria {
    let mut criteria = clock.criteria();
    criteria.position = selection.position;
    criteria.systems = selection.filter.systems;
    criteria.min_elevation_deg = selection.min_elevation.unwrap_or(criteria.min_elevation_deg);
    criteria
}

/// Reads each source. One that fails is logged and makes the run partial, unless all of them fail.
pub(crate) fn each<S>(sources: &[S], mut read: impl FnMut(&S) -> Result<Done>) -> Result<Done> {
    let (mut done, mut failed) = (Done::Fully, 0);
    for source in sources {
        done = done.max(match read(source) {
            Err(Stop::Failed(message)) if failed + 1 < sources.len() => {
                log::error!("{message}");
                failed += 1;
                Done::InPart
            }
            result => result?,
        });
    }
    Ok(done)
}

/// Gives `sink` all that one source holds, until `sink` fails.
pub(crate) fn read(
    source: &Source,
    network: &Network,
    clock: &Clock,
    sink: impl FnMut(Item<'_>) -> Result<()>,
) -> Result<Done> {
    read_systems(source, network, clock, Systems::ALL, sink)
}

/// The same, but damage that is confined to other systems than these is no fault.
pub(crate) fn read_systems(
    source: &Source,
    network: &Network,
    clock: &Clock,
    systems: Systems,
    mut sink: impl FnMut(Item<'_>) -> Result<()>,
) -> Result<Done> {
    let mut criteria = clock.criteria();
    criteria.systems = systems;
    let files = match source {
        Source::Url(url) => Some(Downloads::new(network, None).fetch(url, clock)?),
        _ => None,
    };
    each_part(source, files.as_ref(), &criteria, |part, options| {
        let mut taken = Ok(());
        let summary = source::read(part, options, |item| {
            taken = sink(item);
            if taken.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        taken.and(summary.about(source)).map(|summary| log_problems(source, &summary))
    })
}

/// Reads the files of a source or, without any, the source itself.
fn each_part(
    source: &Source,
    files: Option<&Files>,
    criteria: &Criteria,
    mut read: impl FnMut(&mut dyn Read, &Options) -> Result<Done>,
) -> Result<Done> {
    let mut options = Options::from(criteria);
    let Some((parts, done)) = files else { return read(&mut open(source)?, &options) };
    parts.iter().try_fold(*done, |done, part| {
        let mut file = &part.file;
        file.rewind().about(source)?;
        options.live = part.is_live;
        Ok(done.max(read(&mut file, &options)?))
    })
}

/// Opens a source that is not a URL.
fn open(source: &Source) -> Result<Box<dyn Read>> {
    let Source::File(path) = source else { return Ok(Box::new(io::stdin().lock())) };
    match gnss_assist::Source::file(path) {
        Err(error @ gnss_assist::Error::Port(_)) => {
            Err(Stop::failed(format_args!("{error}; read it with `agnss save` or `agnss monitor`")))
        }
        opened => Ok(opened?.into_reader()),
    }
}

/// Logs what was read of a source. Any problem in it makes the run partial.
fn log_problems(source: &Source, summary: &Summary) -> Done {
    let Summary { records, messages, problem_count, .. } = summary;
    let formats: Vec<_> = summary.formats.iter().map(|format| format.name()).collect();
    log::debug!("{source}: {}: {records} records, {messages} other messages", formats.join(", "));
    summary.skipped.iter().for_each(|(kind, count)| log::debug!("{source}: skipped {count} of {kind}"));
    summary.problems.iter().for_each(|problem| log::warn!("{source}: {problem}"));
    if *problem_count > summary.problems.len() as u64 {
        log::warn!("{source}: {problem_count} problems in all");
    }
    Done::fully_if(*problem_count == 0)
}
