//! The parts of a family's descriptor that need a heap or the record model.

use gnss_codec::assistance::Target;
use gnss_codec::framer::Frame;
use gnss_proto::select::Criteria;
use gnss_proto::{GpsTime, Kind, Sat, Systems};

use super::error::Error;
use super::missed::Missed;
use super::options::{Clock, Options};
use super::outcome::Outcome;
use super::procedure::{Logic, Procedure};
use super::report::Report;
use super::restart::Start;
use crate::sky::ExpectedSky;

type MakeTarget = fn(&Options) -> Box<dyn Target>;
type AskSystems = fn() -> Box<dyn Procedure<Output = Option<Systems>> + Send>;

pub(crate) struct Hosted {
    pub(crate) choices: &'static [Choice],
    /// Makes what turns a selection into its messages.
    pub(crate) target: Option<MakeTarget>,
    /// Makes the question which systems it has switched on.
    pub(crate) enabled_systems: Option<AskSystems>,
    pub(crate) listing: Option<Listing>,
    /// Whether records of this kind are still there after that restart.
    pub(crate) keeps: fn(Kind, Start) -> bool,
    /// Tells the sky check in which ways this family may misread its records.
    pub(crate) adjust_sky: fn(ExpectedSky, &Options) -> ExpectedSky,
    pub(crate) save: Option<Save>,
}

impl Hosted {
    /// What a descriptor need not repeat.
    pub(crate) const DEFAULT: Self = Self {
        choices: &[],
        target: None,
        enabled_systems: None,
        listing: None,
        keeps: |kind, start| start == Start::Hot || (start, kind) == (Start::Warm, Kind::Almanac),
        adjust_sky: |sky, _| sky,
        save: None,
    };
}

/// One value of the tool's `--receiver`, which is also the name of a simulated model.
#[derive(Debug)]
#[allow(missing_docs)]
pub struct Choice {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub help: &'static str,
}

/// How to ask a receiver which records it holds.
pub(crate) struct Listing {
    /// Makes the question for its ephemerides, and with `true` for its almanacs too. Each frame of
    /// the answer is given as an `Event::Record`.
    pub(crate) ask: fn(bool) -> Box<dyn Logic + Send>,
    /// The records in one such frame that are valid at the reference time and may be real.
    pub(crate) real_records_in: fn(&Frame<'_>, &Criteria) -> Vec<(Sat, Kind)>,
}

/// How to read out a receiver's records.
pub(crate) struct Save {
    /// Makes the procedure, given the time.
    pub(crate) reader: fn(GpsTime) -> Box<dyn Reader>,
    /// How many of a message's first bytes identify its record. A later message with the same ones replaces it.
    pub(crate) key_len: fn(&[u8]) -> usize,
    /// What follows each message in the file.
    pub(crate) separator: &'static [u8],
    /// A `Stage::Saving` progress of 0 begins the dump again, so the messages so far are dropped.
    pub(crate) starts_over: bool,
}

impl Save {
    /// For sentences whose first field is the satellite.
    pub(crate) const fn sentences(reader: fn(GpsTime) -> Box<dyn Reader>) -> Self {
        let key_len = |bytes: &[u8]| bytes.splitn(3, |&byte| byte == b',').take(2).map(|field| field.len() + 1).sum();
        Self { reader, key_len, separator: b"\r\n", starts_over: false }
    }
}

/// A procedure that gives each of a receiver's records as an `Event::Record`.
pub(crate) trait Reader: Logic + Send {
    /// The records that it asked for in vain.
    fn missed(&self) -> Vec<Missed> {
        Vec::new()
    }
}

/// Each message's outcome, and how often it was sent.
pub(crate) type Outcomes = Vec<(Outcome, u8)>;

/// Any family's injection.
pub(crate) trait Injecting: Procedure<Output = Report> + Send {
    /// How far it has come, also after a failure.
    fn so_far(&self) -> (Report, Outcomes);
}

/// The messages of a family that has its own procedure, as that procedure borrows them.
pub(crate) trait OwnSlots: Send {
    fn injection(&mut self, options: &Options, clock: Clock) -> Result<Box<dyn Injecting + '_>, Error>;
}

pub(crate) type MakeOwnSlots = fn(&[&[u8]]) -> Result<Box<dyn OwnSlots>, Error>;

/// Makes the injection for a receiver that can load none of so many records.
pub(crate) type OrbitlessInjection = fn(usize, &Options, Clock) -> Box<dyn Injecting>;
