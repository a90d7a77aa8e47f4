//! The injection into a Teseo with what it gains from the record model: telling a newer orbit from a
//! damaged one, checking a record when it is added, and naming it.

use gnss_codec::teseo::{Command, Difference, Packed, Raw};
use gnss_proto::select::window_s;
use gnss_proto::text::{Describe, Text};
use gnss_proto::time::WEEK_S;
use gnss_proto::{GpsTime, Invalid, Kind, LeapSeconds, Sat, System};

use super::inject::{Injection, Progress, RecordSlot};
use crate::shared::failure::Failure;
use crate::shared::options::{Clock, Options};
use crate::shared::outcome::Outcome;
use crate::shared::procedure::{Procedure, forward_logic};
use crate::shared::report::Report;

/// A host that sends no time need not know it. A clock before 2018, when this week began, is such a host's.
const FIRST_KNOWN_WEEK: u32 = 1982;

/// How far outside its window a receiver's own record may be. Satellites begin to broadcast a data
/// set a little early, and the host's clock is not exact.
const WINDOW_MARGIN_S: i64 = 300;

/// The injection of one set of records into a Teseo.
#[derive(Debug)]
pub struct Inject<'a>(Injection<'a, Slot>);

impl<'a> Inject<'a> {
    /// Will send the ephemerides of `slots` in their order, then the almanacs. Fails if the time
    /// is one that a Teseo does not take, or if two records are of one kind and id.
    pub fn new(slots: &'a mut [Slot], options: &Options, clock: Clock) -> Result<Self, Invalid> {
        if options.send_time {
            Command::InitTime(clock.stamp(clock.now_us, 0)).validate()?;
        }
        for slot in &*slots {
            let count = slots.iter().filter(|other| other.is_for(&slot.packed)).count();
            Invalid::check("count of records of one kind and id", count as i64, 1, 1)?;
        }
        slots.iter_mut().for_each(|slot| (slot.progress, slot.difference) = (Progress::UNSENT, None));
        Ok(Self(Injection::new(slots, &options.into(), clock)))
    }

    /// The records, with what is known of each so far.
    pub fn slots(&self) -> &[Slot] {
        self.0.slots()
    }

    /// What has happened so far; also after a failure.
    pub fn report(&self) -> Report {
        self.0.report()
    }
}

forward_logic!([] Inject<'_>, self => self.0);

impl Procedure for Inject<'_> {
    type Output = Report;

    fn result(&self) -> Result<Report, Failure> {
        self.0.ending.failure.map_or_else(|| Ok(self.report()), Err)
    }
}

/// A record to send, with room for its outcome.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Slot {
    packed: Packed,
    progress: Progress,
    /// From the last read-back that differed.
    difference: Option<Difference>,
}

impl From<Packed> for Slot {
    fn from(packed: Packed) -> Self {
        Self::new(packed)
    }
}

impl RecordSlot for Slot {
    fn raw(&self) -> Raw<'_> {
        self.packed.raw()
    }

    fn progress(&self) -> &Progress {
        &self.progress
    }

    fn progress_mut(&mut self) -> &mut Progress {
        &mut self.progress
    }

    fn is_same(&self, held: &Packed) -> bool {
        self.packed.difference(held).is_none()
    }

    fn is_superseded_by(&self, held: &Packed, clock: &Clock, now_us: u64) -> bool {
        let now = Some(clock.at(now_us)).filter(|now| now.week() >= FIRST_KNOWN_WEEK);
        supersedes(held, &self.packed, now, &clock.leap)
    }

    fn note_difference(&mut self, held: &Packed) {
        self.difference = self.packed.difference(held);
    }
}

/// Whether `held` is a later orbit that is valid at `now`. For a host that does not know the
/// time, it is enough that both records could be valid at one moment. Our own earlier prediction
/// does not supersede a real record.
fn supersedes(held: &Packed, sent: &Packed, now: Option<GpsTime>, leap: &LeapSeconds) -> bool {
    let (Some(ours), Some(theirs)) = (Validity::of(sent, leap), Validity::of(held, leap)) else { return false };
    let age_s = now.map_or(ours.epoch_s + ours.window_s.1, GpsTime::seconds) - theirs.epoch_s;
    let (min_s, max_s) = theirs.window_s;
    // An almanac is of use for months, but none is broadcast more than a week ahead.
    let valid = (min_s.max(-WEEK_S) - WINDOW_MARGIN_S..=max_s + WINDOW_MARGIN_S).contains(&age_s);
    let is_worse = !theirs.is_possible || (theirs.is_predicted && !ours.is_predicted);
    theirs.epoch_s > ours.epoch_s && valid && sent.raw().differs_widely(held.bytes()) && !is_worse
}

/// The seconds after `now` in which a host would send this record, and whether it is predicted. `None` if it is
/// stale or impossible.
pub(crate) fn remaining_life(packed: &Packed, now: GpsTime) -> Option<(core::ops::Range<i32>, bool)> {
    let validity = Validity::of(packed, &LeapSeconds::BUILT_IN).filter(|validity| validity.is_possible)?;
    let after_now = |age_s: i64| i32::try_from(validity.epoch_s + age_s - now.seconds()).ok();
    let life_s = after_now(validity.window_s.0)?..after_now(validity.window_s.1)?;
    (life_s.end > 0).then_some((life_s, validity.is_predicted))
}

/// When a record may be used. It is kept in place of the record, which takes much of a small stack.
struct Validity {
    epoch_s: i64,
    window_s: (i64, i64),
    is_possible: bool,
    is_predicted: bool,
}

impl Validity {
    fn of(packed: &Packed, leap: &LeapSeconds) -> Option<Self> {
        let Ok(record) = &packed.to_record() else { return None };
        let (epoch_s, window_s) = (record.epoch(leap).seconds(), window_s(record));
        Some(Self { epoch_s, window_s, is_possible: record.validate().is_ok(), is_predicted: record.is_predicted() })
    }
}

/// A second record for one place in the receiver. It is shown as `GPS ephemeris of id 5: a duplicate`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Duplicate {
    system: System,
    kind: Kind,
    id: u16,
}

/// A record that is too old or too new. It is shown as `G05 ephemeris: stale: 1095 days old`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Untimely {
    sat: Sat,
    kind: Kind,
    /// Seconds from its epoch to now, which saturate after 68 years.
    age_s: i32,
}

impl Slot {
    /// A record that is not yet sent.
    pub const fn new(packed: Packed) -> Self {
        Self { packed, progress: Progress::UNSENT, difference: None }
    }

    /// The record.
    pub const fn packed(&self) -> &Packed {
        &self.packed
    }

    /// What became of it.
    pub const fn outcome(&self) -> Outcome {
        self.progress.outcome.with(self.difference)
    }

    /// How often it was sent.
    pub const fn sends(&self) -> u8 {
        self.progress.sends
    }

    /// Forgets an earlier injection, and takes this outcome and count of sends.
    pub(crate) fn restart_as(&mut self, (outcome, sends): (Outcome, u8)) {
        *self = Self::new(self.packed);
        (self.progress.outcome, self.progress.sends) = (outcome.into(), sends);
        if let Outcome::Different(difference) = outcome {
            self.difference = Some(difference);
        }
    }

    /// Its satellite, unless it is marked as not available.
    pub fn sat(&self) -> Option<Sat> {
        self.packed().sat()
    }

    /// Fails if one of `others` has a record of the same kind and id. The receiver has room for one.
    pub fn check_unique(&self, others: &[Self]) -> Result<(), Duplicate> {
        let packed = self.packed();
        if others.iter().any(|other| other.is_for(packed)) {
            return Err(Duplicate { system: packed.format().system(), kind: packed.kind(), id: packed.id() });
        }
        Ok(())
    }

    /// Fails if the record is stale at `now`, or not valid yet, by the limits of a host's selection.
    /// An empty record, which has no time, passes.
    pub fn check_fresh(&self, now: GpsTime, leap: &LeapSeconds) -> Result<(), Untimely> {
        let Ok(record) = &self.packed().to_record() else { return Ok(()) };
        let (age_s, (min_s, max_s)) = (now.seconds() - record.epoch(leap).seconds(), window_s(record));
        if (min_s..=max_s).contains(&age_s) {
            return Ok(());
        }
        let age_s = age_s.clamp(-i64::from(i32::MAX), i32::MAX.into()) as i32;
        Err(Untimely { sat: record.sat(), kind: record.kind(), age_s })
    }
}

/// As in `G05 ephemeris: different: crs is 12, not 13`.
impl Describe for Slot {
    fn describe(&self, out: &mut Text<'_>) {
        match self.sat() {
            Some(sat) => out.put(&sat),
            None => out.str("id ").number(self.packed().id().into()),
        };
        out.byte(b' ').put(&self.packed().kind()).str(": ").put(&self.outcome());
    }
}

impl Describe for Duplicate {
    fn describe(&self, out: &mut Text<'_>) {
        out.put(&self.system).byte(b' ').put(&self.kind).str(" of id ").number(self.id.into()).str(": a duplicate");
    }
}

impl Describe for Untimely {
    fn describe(&self, out: &mut Text<'_>) {
        let (unit_s, unit) = if self.age_s.abs() < 2 * 86_400 { (60, " min") } else { (86_400, " days") };
        let (before, after) = if self.age_s > 0 { (": stale: ", " old") } else { (": not valid yet: ", " ahead") };
        out.put(&self.sat).byte(b' ').put(&self.kind).str(before);
        out.number((self.age_s.abs() / unit_s).into()).str(unit).str(after);
    }
}

gnss_proto::describe_as_display!(Slot, Duplicate, Untimely);

impl core::error::Error for Duplicate {}

impl core::error::Error for Untimely {}
