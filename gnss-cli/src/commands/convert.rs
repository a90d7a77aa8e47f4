//! `agnss convert`: sources as RINEX or YUMA.

use std::collections::{BTreeMap, HashSet};

use gnss_assist::time::utc_seconds;
use gnss_codec::decoder::Message;
use gnss_codec::source::Item;
use gnss_codec::{rinex, rinex_obs, yuma};
use gnss_proto::{Epoch, Kind, Record};

use super::Run;
use crate::args::{Convert, Target};
use crate::exit::{Done, Result, Stop};
use crate::output::{Output, counted};
use crate::sources;

pub(crate) fn run(args: &Convert, run: &Run) -> Result<Done> {
    let mut out = Output::open(args.output.as_deref())?;
    let (count, noun, done) = match args.to {
        Target::RinexNav => navigation(args, run, &mut out)?,
        Target::RinexObs => observations(args, run, &mut out)?,
        Target::Yuma => almanacs(args, run, &mut out)?,
    };
    if count == 0 {
        return Err(Stop::Failed(format!("the sources hold no {noun}")));
    }
    out.finish()?;
    log::info!("wrote {}", counted(count, noun));
    Ok(done)
}

/// How many of what were written.
type Written = (usize, &'static str, Done);

/// A source that fails ends it all, so that a file is not replaced by one that lacks a part.
fn read(args: &Convert, run: &Run, mut sink: impl FnMut(Item<'_>) -> Result<()>) -> Result<Done> {
    let read = |done: Done, source| {
        Ok(done.max(sources::read_systems(source, &args.network, &run.clock, args.filter.systems, &mut sink)?))
    };
    args.sources.iter().try_fold(Done::Fully, read)
}

/// Each wanted record once, in the order of the sources, without the impossible and the predicted.
fn records(args: &Convert, run: &Run, wanted: fn(&Record) -> bool) -> Result<(Vec<Record>, Done)> {
    let (mut seen, mut records) = (HashSet::new(), Vec::new());
    let done = read(args, run, |item| {
        let Item::Record(entry) = item else { return Ok(()) };
        let record = *entry.record();
        if !wanted(&record) || !args.filter.systems.contains(record.sat().system()) {
            return Ok(());
        }
        if entry.is_predicted() {
            let (kind, sat) = (record.kind(), record.sat());
            log::warn!("the {kind} of {sat} is left out: it was predicted, and the file cannot say so");
        } else if seen.insert(record) {
            match record.validate() {
                Ok(()) => records.push(record),
                Err(invalid) => log::warn!("an impossible {} is left out: {invalid}", record.kind()),
            }
        }
        Ok(())
    })?;
    let all_valid = records.len() == seen.len();
    Ok((records, done.max(Done::fully_if(all_valid))))
}

fn navigation(args: &Convert, run: &Run, out: &mut Output) -> Result<Written> {
    let (records, done) = records(args, run, |record| record.kind() == Kind::Ephemeris)?;
    if !records.is_empty() {
        out.write(|out| {
            let mut writer = rinex::Writer::new(out, utc_seconds(run.clock.now(), run.clock.leap()))?;
            records.iter().try_for_each(|record| writer.write(record).map(drop))
        })?;
    }
    Ok((records.len(), "ephemeris", done))
}

fn almanacs(args: &Convert, run: &Run, out: &mut Output) -> Result<Written> {
    let (mut records, done) = records(args, run, |record| matches!(record, Record::GpsAlmanac(_)))?;
    records.sort_by_key(|record| record.epoch(run.clock.leap()));
    let newest: BTreeMap<_, _> = records.iter().map(|record| (record.sat(), record)).collect();
    for record in newest.values() {
        if let Record::GpsAlmanac(almanac) = record {
            out.write(|mut out| yuma::write(&mut out, almanac))?;
        }
    }
    Ok((newest.len(), "GPS or QZSS almanac", done))
}

/// Streams, since a recording may be long.
fn observations(args: &Convert, run: &Run, out: &mut Output) -> Result<Written> {
    let header = rinex_obs::Header::new(utc_seconds(run.clock.now(), run.clock.leap()));
    let mut count = 0;
    let done = out.write(|out| {
        let (mut writer, mut written) = (rinex_obs::Writer::new(out, header), Ok(()));
        let done = read(args, run, |item| {
            let Item::Message(Message { epoch: Some(epoch), .. }) = item else { return Ok(()) };
            let mut wanted = Epoch::new(epoch.time);
            let mut measured = epoch.measurements().iter().filter(|one| args.filter.systems.contains(one.sat.system()));
            measured.try_for_each(|&one| wanted.push(one))?;
            written = writer.write(&wanted).map(|satellites| count += satellites);
            // This only ends the reading: the error to report is in `written`.
            if written.is_ok() { Ok(()) } else { Err(Stop::OutputClosed) }
        });
        written.map(|()| done)
    })??;
    Ok((count, "raw measurement", done))
}
