//! Which two downloads of a URL are kept. The dates of their records decide that, so a wrong clock cannot evict the
//! newest download.

use super::candidate::Candidate;
use crate::survey::LIFE_S;

/// Records that are further than this before the newest add little to a fit.
const FIT_REACH_S: i64 = 48 * 3600;
/// Downloads whose newest records are this near are equally new, as GPS renews its records every two hours.
const EQUALLY_NEW_S: f64 = 2.0 * 3600.0;

/// The latest and the earlier download to keep. `fresh` is kept unless two other downloads are more useful. If no
/// two clocks agree on the time, a download that looks outdated is kept too while there is room for it.
pub(super) fn choose<'a>(
    fresh: &'a Candidate,
    others: &[&'a Candidate],
    predicts: bool,
    is_time_agreed: bool,
) -> (&'a Candidate, Option<&'a Candidate>) {
    let newest = |one: &Candidate| one.contents.survey.newest();
    let is_newer = |other: &&&Candidate| {
        newest(other).zip(newest(fresh)).is_some_and(|(other, fresh)| other.seconds_since(fresh) > EQUALLY_NEW_S)
    };
    let has_orbits = |other: &&&Candidate| other.contents.survey.has_orbits();
    let latest = others.iter().filter(has_orbits).filter(is_newer).max_by_key(|other| newest(other));
    let latest = latest.copied().unwrap_or(fresh);
    let rest = || others.iter().copied().chain([fresh]).filter(|one| one.checksum() != latest.checksum());
    let adds_most = rest().map(|one| (added(one, latest, predicts), one)).max_by_key(|&(count, _)| count);
    let earlier = adds_most.filter(|&(count, _)| count > 0).map(|(_, one)| one);
    let is_displaced = |one: &&Candidate| !is_time_agreed && !one.contents.hours.is_subset(&latest.contents.hours);
    let displaced = || rest().filter(is_displaced).max_by_key(|one| newest(one));
    (latest, earlier.or(Some(fresh).filter(|fresh| fresh.checksum() != latest.checksum())).or_else(displaced))
}

/// How many satellite hours of `other` are missing from `base`, and may still be needed when `base` is.
pub(super) fn added(other: &Candidate, base: &Candidate, predicts: bool) -> usize {
    let reach_s = if predicts { FIT_REACH_S } else { LIFE_S };
    // The date of almanacs says nothing about which orbits are still needed.
    let newest = base.contents.survey.newest().filter(|_| !base.contents.hours.is_empty());
    let first_hour = newest.map(|newest| (newest.seconds() - reach_s) / 3600);
    other.contents.hours.difference(&base.contents.hours).filter(|&&(_, hour)| Some(hour) >= first_hour).count()
}
