//! Which records are fit to predict from. The rules for false records are those of selection.

use gnss_proto::select::{Candidates, Criteria, Omitted, contradiction, same_orbit, warning};
use gnss_proto::{Record, Sat};

use super::history::History;
use super::{Broadcast, gps_time};
use crate::model::HOUR_S;

/// So many records in a row may be false. More mean that the orbit was changed.
const MAX_FALSE_RUN: usize = 2;

/// An outage of this length may hide a manoeuvre.
const OUTAGE_S: f64 = 3.0 * HOUR_S;

/// A change of clock or orbit is predicted from only once its records span this long. Until then it may be a run
/// of false records, and a prediction would carry their error for days. A GPS epoch may be just before the hour.
const LASTED_S: f64 = 6.0 * HOUR_S - 60.0;

/// One satellite's sound records: at least one, oldest first, and all of the same orbit.
#[derive(Clone, Debug)]
pub(crate) struct SoundRecords {
    records: Vec<Broadcast>,
    /// How the last records differ from those before them, if that change has not [lasted](LASTED_S) yet.
    pub(crate) recent_change: Option<Omitted>,
}

impl SoundRecords {
    pub(crate) fn all(&self) -> &[Broadcast] {
        &self.records
    }

    pub(crate) fn newest(&self) -> &Broadcast {
        &self.records[self.records.len() - 1]
    }

    pub(crate) fn sat(&self) -> Sat {
        self.newest().record.sat()
    }
}

/// Screens satellites whose last records are from about the same time, the latest of which is `last`.
pub(crate) fn screen(histories: &[&History], last: &Broadcast) -> Vec<Result<SoundRecords, Omitted>> {
    let mut criteria = Criteria::new(gps_time(last.epoch_s));
    criteria.leap = last.leap;
    let candidates = |history: &&History| {
        let mut candidates = Candidates::<Record>::default();
        history.undisputed().for_each(|broadcast| candidates.offer(broadcast.record, &criteria));
        candidates
    };
    let candidates: Vec<_> = histories.iter().map(candidates).collect();
    let reviews: Vec<_> = candidates.iter().map(|candidates| candidates.review(&criteria)).collect();
    let objections = reviews.iter().map(|review| review.objection_to_newest(&reviews));
    histories.iter().zip(objections).map(|(history, objection)| objection.map_or_else(|| sound(history), Err)).collect()
}

/// Goes back from the newest record for as long as the orbit stays the same.
fn sound(history: &History) -> Result<SoundRecords, Omitted> {
    history.newest_dispute().map_or(Ok(()), Err)?;
    let mut records = history.undisputed().rev();
    let mut later = records.next().ok_or(Omitted::Unhealthy)?;
    if let Some(reason) = warning(&later.record) {
        return Err(reason);
    }
    let recent_change = recent_change(later, records.clone());
    let (mut sound, mut false_run, mut warned) = (vec![*later], 0, false);
    for earlier in records {
        if warning(&earlier.record).is_some() {
            warned = true;
        } else if false_run > MAX_FALSE_RUN || (warned && later.epoch_s - earlier.epoch_s > OUTAGE_S) {
            break;
        } else if same_orbit(&earlier.record, &later.record, &later.leap) {
            sound.push(*earlier);
            (later, false_run, warned) = (earlier, 0, false);
        } else {
            false_run += 1;
        }
    }
    sound.reverse();
    Ok(SoundRecords { records: sound, recent_change })
}

/// See [`SoundRecords::recent_change`]. `earlier` is newest first.
fn recent_change<'a>(newest: &'a Broadcast, earlier: impl Iterator<Item = &'a Broadcast>) -> Option<Omitted> {
    let differs = |a: &Broadcast, b: &Broadcast| contradiction(&a.record, &b.record, &a.leap);
    // `first` is the oldest record of the newest's run. `before` is the record last seen, if it is not of that run.
    let (mut first, mut before, mut change) = (newest, None, None);
    for broadcast in earlier.filter(|broadcast| warning(&broadcast.record).is_none()) {
        // The limits widen with time. So a record that continues `before` is no part of the run, though it may be near.
        let continues_before = before.is_some_and(|before| differs(broadcast, before).is_none());
        match differs(broadcast, first) {
            None if !continues_before => (first, before, change) = (broadcast, None, None),
            difference => (before, change) = (Some(broadcast), change.or(difference)),
        }
        if newest.epoch_s - first.epoch_s >= LASTED_S {
            break;
        }
    }
    change
}

#[cfg(test)]
mod tests {
    use gnss_proto::LeapSeconds;
    use gnss_proto::record::{GalileoEphemeris, GalileoEphemerisSi};

    use super::*;

    /// One letter for each hour: `.` is sound, `x` is 30 km along the orbit, `u` is unhealthy.
    fn sound_count(hours: &str) -> Result<usize, Omitted> {
        let mut history = History::default();
        for (hour, letter) in hours.chars().enumerate() {
            let (toe, sqrt_a) = (hour as f64 * HOUR_S, 5440.6f64);
            let m0 = 3.986_004_418e14f64.sqrt() / sqrt_a.powi(3) * toe + if letter == 'x' { 1e-3 } else { 0.0 };
            let e1b_health = f64::from(letter == 'u');
            let si = GalileoEphemerisSi {
                prn: 1.0,
                week: 1300.0,
                toe,
                sqrt_a,
                i0: 0.97,
                m0,
                e1b_health,
                ..Default::default()
            };
            history.add(Broadcast::new(GalileoEphemeris::from_si(&si).unwrap().into(), LeapSeconds::BUILT_IN));
        }
        sound(&history).and_then(|records| records.recent_change.map_or(Ok(records.all().len()), Err))
    }

    #[test]
    fn a_false_record_or_a_short_warning_is_passed_over() {
        assert_eq!(["...x....", "...u...."].map(sound_count), [Ok(7), Ok(7)]);
    }

    #[test]
    fn nothing_from_before_a_change_of_orbit_or_a_long_outage_is_used() {
        assert_eq!(["..xxxx...", "..uuuu..."].map(sound_count), [Ok(3), Ok(3)]);
    }

    #[test]
    fn a_change_of_orbit_must_have_lasted() {
        assert!(matches!(sound_count("........xxxx"), Err(Omitted::Inconsistent { .. })));
        assert_eq!(["....xxxxxxx", ".x.."].map(sound_count), [Ok(7), Ok(3)]);
    }

    #[test]
    fn a_satellite_last_seen_unhealthy_is_refused() {
        assert_eq!(sound_count(".......u"), Err(Omitted::Unhealthy));
    }
}
