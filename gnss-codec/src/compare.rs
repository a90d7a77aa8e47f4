//! Two sources held against each other, field by field, for records of the same satellite and epoch.
//!
//! Where either record came from a Teseo, the other is packed as it would be sent and the vendor's
//! members are compared, the id included. So a dump also checks what the model does not hold.
//!
//! ```
//! use gnss_codec::compare::Comparison;
//! use gnss_proto::record::GpsEphemeris;
//! use gnss_proto::{LeapSeconds, Record};
//!
//! let ephemeris = GpsEphemeris { prn: 5, week: 2450, toe: 450, crs: -7, ..Default::default() };
//! let mut comparison = Comparison::new(LeapSeconds::BUILT_IN);
//! comparison.add_first(Record::from(ephemeris));
//! comparison.add_second(Record::from(GpsEphemeris { crs: 7, ..ephemeris }));
//!
//! let report = comparison.report();
//! assert!(!report.pairs[0].agrees());
//! assert_eq!(report.pairs[0].differences[0].to_string(), "crs: -7 against 7");
//! ```

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use gnss_proto::{GpsTime, Kind, LeapSeconds, Record, Sat};

use crate::assistance::Entry;
use crate::receivers::teseo::{Member, Packed};

/// How many versions of one satellite and epoch the first source may hold, which bounds the work.
const MAX_VERSIONS: usize = 16;

/// The model's fields that some formats leave out, or that follow the moment of reception.
const INCIDENTAL_FIELDS: &str = "fit_interval l2_codes l2p_flag tk delta_tau ft m p p1 p2 p3 p4 kp na tau_c tau_gps";
/// The same among the vendor's members.
const INCIDENTAL_MEMBERS: &str = "tk freq_id FT M M_n_A P1 P2 P3 P4 KP NA tau_c tau_GPS sow A0 A1 A2 A3 B0 B1 B2 B3";

/// Kind, satellite, epoch in whole seconds, and whether it is Galileo F/NAV, which has its own clock.
type Key = (Kind, Sat, i64, bool);

/// A record of the first source, and how it differs from its closest match so far.
#[derive(Clone, Debug)]
struct Version {
    entry: Entry,
    closest: Option<Vec<Difference>>,
}

/// A comparison in progress. The first source is held in memory and the second streams past it,
/// so add all of the first before any of the second.
#[derive(Clone, Debug)]
pub struct Comparison {
    leap: LeapSeconds,
    first: BTreeMap<Key, Vec<Version>>,
    only_second: BTreeSet<Key>,
    not_compared: usize,
}

impl Comparison {
    /// The leap count places GLONASS records in time.
    pub fn new(leap: LeapSeconds) -> Self {
        Self { leap, first: BTreeMap::new(), only_second: BTreeSet::new(), not_compared: 0 }
    }

    /// Adds a record of the first source. A record that differs only incidentally from an earlier record is a
    /// repeat, and counts once.
    pub fn add_first(&mut self, entry: impl Into<Entry>) {
        let entry = entry.into();
        let versions = self.first.entry(self.key(entry.record())).or_default();
        if versions.iter().any(|version| weight(&differences(&version.entry, &entry)).0 == 0) {
            return;
        }
        if versions.len() == MAX_VERSIONS {
            self.not_compared += 1;
        } else {
            versions.reserve_exact(1);
            versions.push(Version { entry, closest: None });
        }
    }

    /// Adds a record of the second source. Of several with one satellite and epoch, the closest counts.
    pub fn add_second(&mut self, entry: impl Into<Entry>) {
        let entry = entry.into();
        let key = self.key(entry.record());
        let Some(versions) = self.first.get_mut(&key) else {
            self.only_second.insert(key);
            return;
        };
        for version in versions {
            let found = differences(&version.entry, &entry);
            if version.closest.as_ref().is_none_or(|closest| weight(&found) < weight(closest)) {
                version.closest = Some(found);
            }
        }
    }

    /// What has been found.
    pub fn report(&self) -> Report {
        let pair = |version: &Version| {
            let record = version.entry.record();
            let (sat, kind, epoch) = (record.sat(), record.kind(), record.epoch(&self.leap));
            Some(Pair { sat, kind, epoch, differences: version.closest.clone()? })
        };
        let versions = || self.first.values().flatten();
        Report {
            pairs: versions().filter_map(pair).collect(),
            only_first: versions().filter(|version| version.closest.is_none()).count(),
            only_second: self.only_second.len(),
            not_compared: self.not_compared,
        }
    }

    fn key(&self, record: &Record) -> Key {
        let fnav = matches!(record, Record::GalileoEphemeris(record) if record.fnav != 0);
        (record.kind(), record.sat(), record.epoch(&self.leap).seconds(), fnav)
    }
}

/// The outcome of a [`Comparison`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// The records that both sources hold, by kind, satellite and epoch.
    pub pairs: Vec<Pair>,
    /// Records of a satellite and epoch that only the first source holds.
    pub only_first: usize,
    /// The same for the second.
    pub only_second: usize,
    /// Records of the first source past its 16th different version of one satellite and epoch.
    pub not_compared: usize,
}

/// One satellite and epoch in both sources.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pair {
    /// The satellite.
    pub sat: Sat,
    /// Ephemeris or almanac.
    pub kind: Kind,
    /// The records' reference time.
    pub epoch: GpsTime,
    /// Every field that differs.
    pub differences: Vec<Difference>,
}

impl Pair {
    /// Whether there is no difference, or only incidental ones.
    pub fn agrees(&self) -> bool {
        weight(&self.differences).0 == 0
    }
}

/// A field in which two records differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The model's name for it; the vendor's, or `sat_id`, if either record came from a Teseo.
    pub field: &'static str,
    /// Its broadcast integer in the first source; for a vendor's member, its bits without a sign.
    pub first: i64,
    /// The same in the second.
    pub second: i64,
    /// Good sources may differ here: some formats lack the field, or it tells when the record was received.
    pub incidental: bool,
}

impl fmt::Display for Difference {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: {} against {}", self.field, self.first, self.second)
    }
}

/// The count of differences that matter, then of all.
fn weight(differences: &[Difference]) -> (usize, usize) {
    (differences.iter().filter(|difference| !difference.incidental).count(), differences.len())
}

fn differences(first: &Entry, second: &Entry) -> Vec<Difference> {
    let as_sent = |entry: &Entry| entry.packed().copied().or_else(|| Packed::from_record(entry.record()).ok());
    let either_packed = first.packed().or(second.packed()).is_some();
    if let Some((first, second)) = either_packed.then(|| as_sent(first).zip(as_sent(second))).flatten() {
        let members = first.format().members().iter().filter(|member| holds_data(member));
        let values = members.map(|member| (member.name(), first.member(member).into(), second.member(member).into()));
        let id = ("sat_id", first.id().into(), second.id().into());
        return unequal([id].into_iter().chain(values), INCIDENTAL_MEMBERS);
    }
    let values = first.record().values().zip(second.record().values());
    unequal(values.map(|((field, first), (_, second))| (field.name(), first, second)), INCIDENTAL_FIELDS)
}

fn unequal(values: impl Iterator<Item = (&'static str, i64, i64)>, incidental: &str) -> Vec<Difference> {
    let difference = |(field, first, second)| Difference {
        field,
        first,
        second,
        incidental: incidental.split(' ').any(|name| name == field),
    };
    values.filter(|(_, first, second)| first != second).map(difference).collect()
}

/// A receiver keeps its own bookkeeping in the others.
fn holds_data(member: &Member) -> bool {
    member.required().is_none() && !member.name().starts_with("spare")
}
