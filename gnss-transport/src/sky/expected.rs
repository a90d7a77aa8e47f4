//! Our own angles, and holding the receiver's against them.

use std::collections::{BTreeMap, BTreeSet};

use gnss_codec::teseo::GlonassSigns;
use gnss_proto::{GpsTime, Kind, LeapSeconds, LookAngles, Position, Record, Sat, System};

use super::shown::ShownSky;
use super::verdict::{Cause, Sighting, SystemSky, Verdict};

/// Receivers leave out what is below their mask, which is 5 degrees on a Teseo.
const CLEAR_VIEW_DEG: f64 = 10.0;

type Angles = BTreeMap<Sat, (i8, u16)>;

/// Where we put the satellites, and which of them the receiver was sent.
#[derive(Clone, Debug)]
pub struct ExpectedSky {
    looks: BTreeMap<Sat, LookAngles>,
    sent: BTreeSet<Sat>,
    /// The satellites with a negative coordinate. The others are at the same place in both forms of GLONASS signs.
    signed: BTreeSet<Sat>,
    glonass_signs: Option<GlonassSigns>,
}

impl ExpectedSky {
    /// The sky of `orbits`, as seen from `position` at time `at`. Give the orbits of satellites that
    /// were not `sent` too: a receiver that mistakes ids shows those.
    pub fn new(
        orbits: impl IntoIterator<Item = Record>,
        sent: impl IntoIterator<Item = Sat>,
        position: &Position,
        at: GpsTime,
        leap: &LeapSeconds,
    ) -> Self {
        let mut orbits: Vec<_> = orbits.into_iter().collect();
        // The last of a satellite's orbits stays, and that is to be its ephemeris.
        orbits.sort_by_key(|orbit| orbit.kind() == Kind::Ephemeris);
        let place = |orbit: &Record| Some((orbit.sat(), orbit.state(at, leap).ok()?.position_m));
        let places: BTreeMap<_, _> = orbits.iter().filter_map(place).collect();
        Self {
            looks: places.iter().map(|(&sat, &place)| (sat, position.look_at(place))).collect(),
            sent: sent.into_iter().collect(),
            signed: places.iter().filter(|(_, place)| place.iter().any(|&m| m < 0.0)).map(|(&sat, _)| sat).collect(),
            glonass_signs: None,
        }
    }

    /// Says that the receiver is a Teseo, and was sent GLONASS records in this form.
    #[must_use]
    pub fn with_glonass_signs(self, signs: Option<GlonassSigns>) -> Self {
        Self { glonass_signs: signs, ..self }
    }

    /// The verdict on each system that was sent.
    pub fn compare(&self, shown: &ShownSky) -> Vec<SystemSky> {
        let angles = shown.angles();
        let systems = System::ALL.iter().copied().filter(|&system| self.sent.iter().any(|sat| sat.system() == system));
        let mut all: Vec<_> = systems.map(|system| self.judge(system, &angles)).collect();
        // GPS records are the best known, and two systems are hardly misread at once.
        let disagrees = |sky: &SystemSky| sky.verdict == Verdict::Disagrees;
        let none_agrees = all.iter().all(|sky| sky.verdict != Verdict::Agrees);
        let wrong: Vec<_> = all.iter().filter(|sky| disagrees(sky)).map(|sky| sky.system).collect();
        if none_agrees && (wrong.len() > 1 || wrong == [System::Gps]) {
            all.iter_mut().filter(|sky| disagrees(sky)).for_each(|sky| sky.cause = Some(Cause::TimeOrPosition));
        }
        all
    }

    fn judge(&self, system: System, angles: &Angles) -> SystemSky {
        let sightings = self.sightings(system, angles, 0);
        let shift = [1, -1].into_iter().find(|&offset| {
            let shifted = self.sightings(system, angles, offset);
            !is_off(&shifted) && self.is_confirmed(system, &shifted)
        });
        let (verdict, cause) = match (is_off(&sightings), shift, self.glonass_signs) {
            (false, ..) if self.is_confirmed(system, &sightings) && !self.leaves_signs_unproven(system, &sightings) => {
                (Verdict::Agrees, None)
            }
            (_, Some(offset), _) => (Verdict::Disagrees, Some(Cause::Ids(offset))),
            (true, _, Some(sent)) if system == System::Glonass => (Verdict::Disagrees, Some(Cause::GlonassSigns(sent))),
            (true, ..) => (Verdict::Disagrees, Some(Cause::Epoch)),
            _ if angles.is_empty() => (Verdict::NotShown, Some(Cause::NoAngles)),
            _ if angles.keys().all(|sat| sat.system() != system) => (Verdict::NotShown, Some(Cause::SystemNotListed)),
            _ if sightings.is_empty() => (Verdict::NotShown, Some(Cause::NoOrbits)),
            _ => (Verdict::NotShown, Some(Cause::FewListed)),
        };
        SystemSky { system, verdict, cause, sightings }
    }

    /// Misread orbits mostly fall below the horizon and are not listed. The few that are left may be
    /// right by chance, so a third of the satellites in clear view must agree.
    fn is_confirmed(&self, system: System, sightings: &[Sighting]) -> bool {
        let in_view = self.in_clear_view(system).count();
        let agreeing = sightings.iter().filter(|sighting| sighting.agrees()).count();
        in_view > 0 && agreeing * 3 >= in_view
    }

    /// Whether a Teseo agrees only on GLONASS satellites whose coordinates are all positive, though
    /// others are in view. Those look the same in both forms of signs, and over western Asia they may
    /// well be the third that [`Self::is_confirmed`] asks for.
    fn leaves_signs_unproven(&self, system: System, sightings: &[Sighting]) -> bool {
        let shows_signs = |sat: &Sat| self.signed.contains(sat);
        system == System::Glonass
            && self.glonass_signs.is_some()
            && self.in_clear_view(system).any(shows_signs)
            && !sightings.iter().any(|sighting| sighting.agrees() && shows_signs(&sighting.sat))
    }

    /// The satellites of `system` that were sent and are well above the horizon.
    fn in_clear_view(&self, system: System) -> impl Iterator<Item = &Sat> {
        let is_high = |sat: &&Sat| self.looks.get(sat).is_some_and(|look| look.elevation_deg > CLEAR_VIEW_DEG);
        self.sent.iter().filter(move |sat| sat.system() == system).filter(is_high)
    }

    /// Holds each satellite shown against ours whose number is lower by `offset`.
    fn sightings(&self, system: System, angles: &Angles, offset: i8) -> Vec<Sighting> {
        let sighting = |(&sat, &shown): (&Sat, &(i8, u16))| {
            let ours = Sat::new(system, sat.number().checked_add_signed(-offset)?.into()).ok()?;
            Some(Sighting::new(sat, shown, *self.looks.get(&ours)?))
        };
        angles.iter().filter(|(sat, _)| sat.system() == system).filter_map(sighting).collect()
    }
}

/// A misread record moves nearly every satellite, while one among many may just be out of date.
fn is_off(sightings: &[Sighting]) -> bool {
    sightings.iter().filter(|sighting| !sighting.agrees()).count() * 4 > sightings.len()
}
