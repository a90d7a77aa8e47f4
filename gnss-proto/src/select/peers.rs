//! The rules that compare a satellite with the others of its system.

use core::cmp::Ordering;

use super::history::{History, Member, NEIGHBOUR_S, Track, closest};
use super::mismatch::Mismatch;
use super::{Omitted, content};
use crate::orbit::distance;
use crate::{Sat, System};

/// Tracks further apart than this at the reference time are not worth a close comparison.
const NEARBY_M: f64 = 500e3;

/// GLONASS has three planes, each with eight slots 45 degrees apart.
const SLOTS_PER_PLANE: u8 = 8;
const LAST_REGULAR_SLOT: u8 = 24;
const SLOT_TOLERANCE_DEG: f64 = 30.0;

/// One satellite's history, with those of the other satellites of its system.
pub(super) struct Peers<'h, 'a, I> {
    own: &'h History<'a>,
    /// All satellites, including `own`.
    all: I,
}

/// The evidence that an orbit belongs to a satellite.
struct Claim {
    /// Whether the orbit fits the satellite's GLONASS slot (1), the opposite one (-1), or neither.
    slot_fit: i32,
    /// Whether the satellite's own history allows it.
    stands: bool,
    weight_s: i64,
    has_other_orbit: bool,
}

impl Claim {
    /// `Equal` if nothing tells which satellite the orbit belongs to.
    fn compare(&self, other: &Self) -> Ordering {
        let far_longer = |a: &Self, b: &Self| a.weight_s > 2 * b.weight_s;
        let evidence = |a: &Self, b: &Self| (a.slot_fit, a.stands, far_longer(a, b), !a.has_other_orbit);
        evidence(self, other).cmp(&evidence(other, self))
    }
}

impl<'h, 'a: 'h, I: Iterator<Item = &'h History<'a>> + Clone> Peers<'h, 'a, I> {
    pub(super) fn new(own: &'h History<'a>, all: I) -> Self {
        Self { own, all }
    }

    /// Why the other satellites rule `member` out, if they do.
    pub(super) fn objection(&self, member: &Member<'a>) -> Option<Omitted> {
        let track = self.own.track(member);
        if let Some((sat, _)) = self.twins(track).find(|(_, order)| order.is_le()) {
            return Some(Omitted::SameOrbitAs { sat });
        }
        if self.is_in_opposite_slot(track) {
            return Some(Omitted::WrongSlot);
        }
        self.is_placeholder(member).then_some(Omitted::Placeholder)
    }

    /// Whether one of the satellite's tracks is shown to be another satellite's.
    pub(super) fn is_foreign(&self, track: &Track<'a>) -> bool {
        self.twins(track).any(|(_, order)| order.is_lt()) || self.is_in_opposite_slot(track)
    }

    /// The other satellites of the same system.
    fn others(&self, history: &History<'_>) -> impl Iterator<Item = (Sat, &'h History<'a>)> + use<'h, 'a, I> {
        let own = history.sat();
        let with_sat = self.all.clone().filter_map(|other| Some((other.sat()?, other)));
        with_sat.filter(move |(sat, _)| own.is_some_and(|own| own != *sat && own.system() == sat.system()))
    }

    /// The satellites that have the orbit of `track` too, and how our claim compares with each one's.
    fn twins(&self, track: &Track<'a>) -> impl Iterator<Item = (Sat, Ordering)> {
        let tracks = self.others(self.own).flat_map(|(sat, other)| other.tracks().map(move |twin| (sat, other, twin)));
        tracks.filter(|(_, _, twin)| distance(twin.position_m, track.position_m) < NEARBY_M).filter_map(
            |(sat, other, twin)| {
                let (own, theirs) = closest(self.own.members_of(track.id), other.members_of(twin.id))?;
                let mismatch = Mismatch::between(own.record, theirs.record, &self.own.criteria.leap);
                let same_place = (own.epoch_s - theirs.epoch_s).abs() <= NEIGHBOUR_S
                    && !matches!(mismatch, Some(Mismatch::Orbit { .. }));
                same_place.then(|| (sat, self.claim(self.own, own).compare(&self.claim(other, theirs))))
            },
        )
    }

    fn claim(&self, history: &History<'a>, member: &Member<'a>) -> Claim {
        let track = history.track(member);
        Claim {
            slot_fit: self.slot_votes(history, track).signum(),
            stands: !matches!(history.contradiction(member, |_| true), Some(Mismatch::Orbit { .. })),
            weight_s: track.weight_s,
            has_other_orbit: history.has_other_orbit(track),
        }
    }

    fn is_in_opposite_slot(&self, track: &Track<'_>) -> bool {
        self.slot_votes(self.own, track) <= -3
    }

    /// Opposite GLONASS slots share a frequency, so receivers confuse them. Four satellites of the
    /// plane can tell the two apart: those 45 or 135 degrees away. Each votes 1 if `track` is in its
    /// own slot, and -1 if it is in the opposite one.
    fn slot_votes(&self, history: &History<'_>, track: &Track<'_>) -> i32 {
        let slot_of =
            |sat: Sat| (sat.system() == System::Glonass && sat.number() <= LAST_REGULAR_SLOT).then(|| sat.number() - 1);
        let Some(slot) = history.sat().and_then(slot_of) else { return 0 };
        let vote = |(sat, other): (Sat, &History<'_>)| {
            let mate = slot_of(sat).filter(|mate| mate / SLOTS_PER_PLANE == slot / SLOTS_PER_PLANE)?;
            let expected_deg = match mate.abs_diff(slot) {
                1 | 7 => 45.0,
                3 | 5 => 135.0,
                _ => return None,
            };
            let found_deg = angle_deg(track.position_m, other.main_track()?.position_m);
            let fits = |angle_deg: f64| i32::from((angle_deg - expected_deg).abs() < SLOT_TOLERANCE_DEG);
            Some(fits(found_deg) - fits(180.0 - found_deg))
        };
        self.others(history).filter_map(vote).sum()
    }

    /// No real ephemeris lacks all orbit corrections, and no real clock stays at exactly 0. Ideal
    /// orbits made for a test do both, so a record is refused only if something shows that it is
    /// not one of those: most other satellites have what it lacks, or its two epochs differ.
    fn is_placeholder(&self, member: &Member<'_>) -> bool {
        let no_orbit = |member: &Member<'_>| content::lacks_corrections(member.record);
        let no_clock = |member: &Member<'_>| content::clock_terms(member.record) == (0.0, 0.0);
        let is_unusual = |lacks: &dyn Fn(&Member<'_>) -> bool| {
            // An ideal geostationary orbit needs no corrections even where inclined ones have some.
            let is_alike = |sat: &Sat| sat.is_geostationary() == member.record.sat().is_geostationary();
            self.others(self.own)
                .filter(|(sat, _)| is_alike(sat))
                .map(|(_, other)| if other.members().all(lacks) { -1 } else { 1 })
                .sum::<i32>()
                > 0
        };
        (no_orbit(member) && (content::clock_epoch_differs(member.record) || is_unusual(&no_orbit)))
            || (self.own.members_of(member.track).all(no_clock) && is_unusual(&no_clock))
    }
}

/// The slot on the other side of a GLONASS satellite's plane.
pub(super) fn opposite_slot(sat: Sat) -> Option<Sat> {
    let slot = sat.number().checked_sub(1).filter(|&slot| slot < LAST_REGULAR_SLOT)?;
    Sat::new(System::Glonass, u32::from(slot ^ (SLOTS_PER_PLANE / 2)) + 1).ok()
}

/// The angle between two positions, seen from the Earth's centre.
fn angle_deg(a: [f64; 3], b: [f64; 3]) -> f64 {
    let product = a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    libm::acos((product / (distance(a, [0.0; 3]) * distance(b, [0.0; 3]))).clamp(-1.0, 1.0)).to_degrees()
}
