//! Collecting the ephemerides of a caster's stream, and knowing when there are enough.

use std::collections::HashSet;
use std::io;
use std::time::Duration;

use gnss_codec::decoder::{Body, Cause, Decoder};
use gnss_codec::framer::{Fault, Protocol};
use gnss_proto::select::Criteria;
use gnss_proto::{Record, Sat, System};
use gnss_transport::Uptime;

use super::Spool;
use crate::survey::is_thin;

const USUAL_SETTLE: Duration = Duration::from_secs(10);
/// Many days of every system, so only a flood gets here.
const MAX_RECORDS: usize = 50_000;

/// Passes on each different ephemeris once, as a whole RTCM frame.
#[derive(Debug)]
pub(super) struct Collector {
    criteria: Criteria,
    /// `None` for the usual time, which is extended while the set is thin.
    settle: Option<Duration>,
    decoder: Box<Decoder>,
    records: HashSet<Record>,
    /// Each with the numbers of its messages, since Galileo has two.
    satellites: Vec<(Sat, Vec<u16>)>,
    /// When this connection last brought a new satellite, or its first bytes if none was new.
    grown: Option<Uptime>,
    /// A record has come again after the last new satellite, so the caster has been through its list.
    has_repeated: bool,
    pub(super) damaged: usize,
}

impl Collector {
    pub(super) fn new(criteria: Criteria, settle: Option<Duration>) -> Self {
        Self {
            criteria,
            settle,
            decoder: Box::new(Decoder::new(criteria.at, criteria.leap)),
            records: HashSet::new(),
            satellites: Vec::new(),
            grown: None,
            has_repeated: false,
            damaged: 0,
        }
    }

    /// The records of earlier connections stay.
    pub(super) fn reconnect(&mut self) {
        (*self.decoder, self.grown) = (Decoder::new(self.criteria.at, self.criteria.leap), None);
    }

    pub(super) fn push(&mut self, mut bytes: &[u8], out: &mut Spool) -> io::Result<()> {
        let known = self.count();
        while !bytes.is_empty() {
            bytes = &bytes[self.decoder.push(bytes)..];
            self.pass_on(out)?;
        }
        if self.count() > known || (self.grown.is_none() && known > 0) {
            self.grown = Some(Uptime::now());
        }
        self.has_repeated &= self.count() == known;
        Ok(())
    }

    fn pass_on(&mut self, out: &mut Spool) -> io::Result<()> {
        while let Some(outcome) = self.decoder.poll() {
            match outcome.map(|message| (message.body, message.record, message.frame)) {
                Ok((Body::Rtcm(_), Some(record), _)) if self.records.contains(&record) => self.has_repeated = true,
                Ok((Body::Rtcm(rtcm), Some(record), frame)) if self.records.len() < MAX_RECORDS => {
                    self.records.insert(record);
                    let (sat, number) = (record.sat(), rtcm.number);
                    match self.satellites.iter_mut().find(|(known, _)| *known == sat) {
                        Some((_, numbers)) if numbers.contains(&number) => {}
                        Some((_, numbers)) => numbers.push(number),
                        None => self.satellites.push((sat, vec![number])),
                    }
                    out.append(frame.bytes)?;
                }
                // A stream is joined at any byte, so what comes before the first record is no damage.
                Err(problem) if problem.protocol == Protocol::Rtcm && !self.records.is_empty() => self.damaged += 1,
                _ => {}
            }
        }
        Ok(())
    }

    pub(super) fn count(&self) -> usize {
        self.satellites.iter().map(|(_, numbers)| numbers.len()).sum()
    }

    pub(super) fn has_enough(&self) -> bool {
        let is_quiet = self.grown.is_some_and(|grown| grown.elapsed() >= self.settle.unwrap_or(USUAL_SETTLE));
        let may_grow =
            || self.settle.is_none() && is_thin(self.satellites.iter().map(|&(sat, _)| sat), self.criteria.systems);
        self.records.len() >= MAX_RECORDS || (is_quiet && !may_grow())
    }

    /// The wanted systems that the caster may still have been about to send.
    pub(super) fn missed_systems(&self) -> Vec<&'static str> {
        let is_missing = |system: &System| {
            self.criteria.systems.contains(*system) && self.satellites.iter().all(|(sat, _)| sat.system() != *system)
        };
        let worldwide = [System::Gps, System::Glonass, System::Galileo, System::Beidou].into_iter();
        let was_left_early = self.has_enough() && !self.has_repeated;
        worldwide.filter(|system| was_left_early && is_missing(system)).map(System::name).collect()
    }

    /// For a connection that has ended: whether that was within a frame.
    pub(super) fn is_cut(&mut self) -> bool {
        self.decoder.finish();
        while let Some(outcome) = self.decoder.poll() {
            if outcome.is_err_and(|problem| problem.cause == Cause::Damaged(Fault::CutShort)) {
                return true;
            }
        }
        false
    }
}
