//! When a server need not be asked, or must not be.

use std::time::Duration;

use gnss_proto::GpsTime;
use gnss_proto::time::DAY_S;

use super::candidate::{Candidate, Purpose};
use super::list::Content;
use super::{Cause, Fetcher, Unfetched};
use crate::kept::Check;
use crate::survey::Survey;
use crate::time::Interval;

/// On a metered link, the kept downloads must last until the next run, which is assumed to be this much later.
const UNTIL_NEXT_RUN_S: i64 = 3600;
/// While the receiver has a fix, do not download until the records that predictions rest on are this old.
const STANDBY_S: f64 = 12.0 * 3600.0;
/// On a metered link, a source without orbits is asked this often.
const ALMANACS_LAST_S: i64 = 7 * DAY_S;
/// The next run may have a clock that is a little behind.
const CLOCK_SLACK_S: i64 = 60;

/// Whether the usable kept downloads make a request needless. Each comes with the least time between two downloads
/// from its server. It is false if the time rests on this machine's clock alone, unless a server has confirmed that
/// clock since the boot.
pub(super) fn is_kept_enough(kept: &[(Candidate, i64)], fetcher: &mut Fetcher, purpose: &Purpose<'_>) -> bool {
    let (clock, now) = (purpose.clock, purpose.criteria.at);
    let (mut orbits, mut can_predict, mut is_too_soon) = (Survey::default(), false, false);
    for (kept, interval_s) in kept {
        let has_only_almanacs = purpose.is_metered && !kept.contents.survey.has_orbits();
        let interval_s = if has_only_almanacs { ALMANACS_LAST_S.max(*interval_s) } else { *interval_s };
        if let Some(Check { time, boot_id }) = &kept.transfer.content.entry.checked {
            is_too_soon |= kept.serves_now() && interval_s > 0 && pause(*time, interval_s).contains(now);
            fetcher.clock_was_checked |= boot_id.as_deref() == Some(clock.boot_id());
        }
        if matches!(kept.wanted, None | Some(Content::Orbits)) {
            orbits.merge(&kept.contents.survey);
            can_predict |= kept.contents.can_predict;
        }
    }
    let lasts_until = orbits.lasts_until(purpose.criteria.systems);
    let is_young = orbits.newest_ephemerides().is_some_and(|newest| now.seconds_since(newest) < STANDBY_S);
    let predicts_well = purpose.is_standby && can_predict && is_young && lasts_until.is_some();
    let lasts = predicts_well || lasts_until >= Some(now.plus_seconds(UNTIL_NEXT_RUN_S));
    (is_too_soon || (purpose.is_metered && lasts)) && (clock.is_checked() || fetcher.clock_was_checked)
}

/// How long not to ask a listed server that gave nothing usable. A server of orbits is asked again at the next run
/// unless it sent `Retry-After`, since the receiver depends on it. No pause is longer than a day.
pub(super) fn pause_after(
    answer: &Result<Candidate, Unfetched>,
    retry_after: Option<Duration>,
    (wanted, interval_s): (Content, i64),
    now: GpsTime,
) -> Option<Interval> {
    let has_answered = !answer.as_ref().is_err_and(|failure| failure.cause == Cause::Unreachable);
    let own_s = if has_answered && wanted != Content::Orbits { interval_s } else { 0 };
    let asked_s = retry_after.map_or(0, |pause| pause.as_secs().min(DAY_S as u64) as i64);
    Some(own_s.max(asked_s).min(DAY_S)).filter(|&pause_s| pause_s > 0).map(|pause_s| pause(now, pause_s))
}

fn pause(from: GpsTime, length_s: i64) -> Interval {
    Interval::around(from, CLOCK_SLACK_S, length_s - 1)
}
