//! The sources of the command line: the library's runs, with the tool's HTTP client and its flags' names.

use std::env;
use std::ops::ControlFlow;
use std::path::PathBuf;

use gnss_assist::run::{self, Advice, Download, Location, Opened, Run, RunOptions, SourceList, Unfetched};
use gnss_assist::time::JudgedClock;
use gnss_assist::{Error, Set};
use gnss_codec::source::{self, Item};
use gnss_proto::Systems;

use crate::args::{At, Network, Selection};
use crate::exit::{Context, Done, Result, Stop};
use crate::platform;

/// What the command line asks of a run.
pub(crate) fn options(
    sources: &[Location],
    selection: &Selection,
    network: &Network,
    clock: &JudgedClock,
) -> Result<RunOptions> {
    let mut options = network_options(network, clock);
    options.sources = sources.into();
    if selection.online {
        options.list = Some(SourceList::load(selection.source_list.path().as_deref()).map_err(stop)?);
    } else if selection.source_list.is_given() {
        return Err(Stop::Usage("--source-list needs --online".into()));
    }
    (options.position, options.systems) = (selection.position, selection.filter.systems);
    options.min_elevation_deg = selection.min_elevation.unwrap_or(options.min_elevation_deg);
    (options.predict_days, options.derive_almanacs) = selection.prediction.wanted().unwrap_or_default();
    Ok(options)
}

fn network_options(network: &Network, clock: &JudgedClock) -> RunOptions {
    let homes = [env::var_os("XDG_CACHE_HOME").map(PathBuf::from), platform::cache_home()];
    let usual = || homes.iter().flatten().find(|home| home.is_absolute()).map(|home| home.join("agnss"));
    let mut options = RunOptions::default();
    options.cache = network.cache_dir.clone().or_else(usual).filter(|_| !network.no_cache);
    options.settle = network.settle;
    options.source_time = network.source_time.map(|made| match made {
        At::Utc(time) => time,
        At::Now => clock.now().to_utc(clock.leap()),
    });
    options
}

/// Makes one of a run's downloads.
pub(crate) fn fetch(run: &mut Run, mut download: Box<Download>, selection: &Selection, network: &Network) {
    let outcome = transfer(&mut download, network, run.clock(), selection.position);
    run.fetched(download, outcome);
}

#[cfg(feature = "network")]
use crate::net::transfer;

#[cfg(not(feature = "network"))]
fn transfer(_: &mut Download, _: &Network, _: &JudgedClock, _: Option<gnss_proto::Position>) -> Result<u16, Unfetched> {
    Err(Unfetched::new(run::Cause::Refused, "this agnss was built without the `network` feature"))
}

/// A run that has fetched and read its sources, for a command that does not leave the receiver to the run.
pub(crate) fn gather(
    sources: &[Location],
    selection: &Selection,
    network: &Network,
    receiver: Option<gnss_assist::Receiver>,
    clock: &JudgedClock,
) -> Result<Run> {
    let mut options = options(sources, selection, network, clock)?;
    options.receiver = receiver;
    let mut run = Run::new(options, clock.clone()).map_err(stop)?;
    while let Some(download) = run.next_download().map_err(stop)? {
        fetch(&mut run, download, selection, network);
    }
    advise(&run);
    Ok(run)
}

/// The set of such a run, and whether its sources were whole.
pub(crate) fn set_of(mut run: Run) -> Result<(Set, Done)> {
    Ok((run.set().map_err(stop)?.clone(), Done::fully_if(run.are_sources_whole())))
}

/// The same for a command that sends the time, with the clock to send. It fails if the time is in doubt.
pub(crate) fn set_to_send(mut run: Run) -> Result<(Set, Done, JudgedClock)> {
    Ok((run.set_to_send().map_err(stop)?.clone(), Done::fully_if(run.are_sources_whole()), run.clock().clone()))
}

/// Logs a run's advice, with the flags that would help.
pub(crate) fn advise(run: &Run) {
    for advice in run.advice() {
        let hint = match advice {
            Advice::NoSource => "; add --online, or name a file or a URL",
            Advice::NeedsEpo => "; name that file or its URL, such as MediaTek's EPO_GPS_3_1.DAT",
            Advice::TooOld => "; --predict would bridge three days",
            Advice::TooOldToPredict => "; --predict-days reaches a week at most",
            Advice::TimeInDoubt(_) => "; a real-time clock would help, or --no-time to send the newest records alone",
            Advice::Thin => "; with a caster, try a longer --settle or --net-deadline, or another mountpoint",
            _ => "",
        };
        log::warn!("{advice}{hint}");
    }
}

/// A library error, with the flags that would help.
pub(crate) fn stop(error: Error) -> Stop {
    match error {
        Error::Usage(_) | Error::TakesNoOrbits(_) => Stop::Usage(error.to_string()),
        Error::Port(_) => Stop::failed(format_args!("{error}; read it with `agnss save` or `agnss monitor`")),
        Error::TimeInDoubt(_) => Stop::failed(format_args!("{error}: set the clock, or give the time with --at")),
        _ => error.into(),
    }
}

/// Reads each source. A source that fails is logged and makes the run partial. The run fails only if all of them do.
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
    source: &Location,
    network: &Network,
    clock: &JudgedClock,
    sink: impl FnMut(Item<'_>) -> Result<()>,
) -> Result<Done> {
    read_systems(source, network, clock, Systems::ALL, sink)
}

/// The same, but damage that is confined to other systems than these is no fault.
pub(crate) fn read_systems(
    location: &Location,
    network: &Network,
    clock: &JudgedClock,
    systems: Systems,
    mut sink: impl FnMut(Item<'_>) -> Result<()>,
) -> Result<Done> {
    let mut options = network_options(network, clock);
    options.systems = systems;
    let fetch = |download: &mut Download| -> Result<u16, Unfetched> { transfer(download, network, clock, None) };
    let Opened { source, options, is_whole } = location.open_alone(&options, clock, fetch).map_err(stop)?;
    let mut taken = Ok(());
    let summary = source::read(source.into_reader(), &options, |item| {
        taken = sink(item);
        if taken.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    let summary = taken.and(summary.about(location))?;
    Ok(Done::fully_if(run::log_summary(location, &summary) && is_whole))
}
