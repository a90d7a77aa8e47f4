//! Joining a source's fresh downloads with its kept ones, and using the kept ones in their place.

use gnss_proto::time::DAY_S;

use super::{Attempt, Halt, Remote, part_of, why};
use crate::fetch::candidate::{Candidate, Purpose};
use crate::fetch::{Cause, Fetcher, Unfetched, retention};
use crate::kept::{Check, Kept};
use crate::part::Parts;

impl Remote {
    /// Adds to a server's fresh downloads the kept ones that make up for what they lack, and keeps the best two.
    pub(super) fn merge(
        &mut self,
        server: usize,
        attempt: &Attempt,
        fetcher: &mut Fetcher,
        purpose: &Purpose<'_>,
    ) -> Vec<Candidate> {
        let (clock, predicts) = (purpose.clock, purpose.forecast.is_some());
        let fresh: Vec<_> = attempt.usable.iter().map(|fresh| self.stamped(server, fresh, purpose)).collect();
        let is_other = |kept: &&Kept| fresh.iter().all(|fresh| fresh.checksum() != kept.entry.checksum);
        let kept = self.kept(server);
        let mut kept: Vec<_> =
            kept.iter().filter(is_other).map(|kept| fetcher.judge_kept(kept, self.wanted, purpose)).collect();
        let replaces =
            fresh[0].transfer.cut.is_none() && kept.first().is_none_or(|kept| kept.standing() <= fresh[0].standing());

        // Without the time there is no telling whether the fresh download is of any use.
        if let Some(slot) = self.slots[server].as_mut().filter(|_| replaces && clock.doubt().is_none()) {
            let is_misdated = |one: &Candidate| {
                clock.is_agreed()
                    && one.contents.survey.valid().is_some_and(|valid| valid.earliest > clock.now().plus_seconds(DAY_S))
            };
            let others = fresh[1..].iter().chain(&kept).filter(|one| one.transfer.cut.is_none() && !is_misdated(one));
            let (latest, earlier) =
                retention::choose(&fresh[0], &others.collect::<Vec<_>>(), predicts, clock.is_agreed());
            slot.keep(&latest.transfer.content, earlier.map(|one| &one.transfer.content), self.wanted.is_some());
        }

        let most = fresh.iter().map(|fresh| fresh.contents.ephemerides).max().unwrap_or_default();
        let adds_to_fit = |kept: &Candidate| kept.contents.can_predict && retention::added(kept, &fresh[0], true) > 0;
        kept.retain(|kept| kept.is_usable() && (!replaces || kept.contents.ephemerides > most || adds_to_fit(kept)));
        if !kept.is_empty() {
            let level = if replaces { log::Level::Debug } else { log::Level::Warn };
            log::log!(level, "{}: adding the last good download", attempt.url);
        }
        fresh.into_iter().chain(kept).collect()
    }

    /// A fresh download with the dates to keep it by. The same bytes keep the date of their first download.
    fn stamped(&self, server: usize, fresh: &Candidate, purpose: &Purpose<'_>) -> Candidate {
        let (clock, mut stamped) = (purpose.clock, fresh.clone());
        let same = self.kept(server).into_iter().find(|kept| kept.entry.checksum == fresh.checksum());
        let entry = &mut stamped.transfer.content.entry;
        entry.received = same.map_or(Some(clock.start()), |same| same.entry.received);
        entry.checked =
            Some(Check { time: clock.start(), boot_id: clock.is_host_right().then(|| clock.boot_id().into()) });
        stamped
    }

    /// Falls back on kept downloads, when no server gave anything usable.
    pub(super) fn stand_in(
        &self,
        attempt: &Attempt,
        unusable: &Result<Candidate, Unfetched>,
        fetcher: &mut Fetcher,
        purpose: &Purpose<'_>,
    ) -> Result<Parts, Halt> {
        let (url, is_state, is_in_doubt) = (&attempt.url, fetcher.keeping.is_state, purpose.clock.doubt().is_some());
        let is_down = attempt.failure_before.as_ref().is_some_and(|(_, failure)| failure.cause == Cause::Unreachable);
        let is_refusal = |failure: &Unfetched| matches!(failure.cause, Cause::NotFound | Cause::Refused);
        // A kept download must not hide a wrong URL or password. With a state folder it is used all the same, and
        // the run is partial.
        let is_refused = self.wanted.is_none() && !is_down && unusable.as_ref().is_err_and(is_refusal);
        let takes_stale = is_state || purpose.forecast.is_some() || is_in_doubt;
        let mut kept: Vec<_> =
            (0..self.servers.len()).flat_map(|server| self.judge_kept(server, fetcher, purpose)).collect();
        kept.retain(|kept| (kept.is_usable() || takes_stale) && (is_state || !is_refused));
        match unusable {
            Err(failure) if kept.is_empty() => Err(Halt::Failed(format!("{url}: {failure}"))),
            Ok(_) if kept.is_empty() && self.is_optional => Err(Halt::Failed(format!("{url}: {}", why(unusable)))),
            // Reading the download tells the user what is wrong with it. If the time is in doubt, it may be sound.
            Ok(fresh) if kept.is_empty() || is_in_doubt => {
                let is_whole = fresh.transfer.report(url);
                Ok(Parts { parts: [fresh].into_iter().chain(&kept).map(part_of).collect(), is_whole })
            }
            _ => {
                log::warn!("{url}: {}; using the last good download", why(unusable));
                let is_whole = kept.iter().any(Candidate::serves_now) && !is_refused;
                Ok(Parts { parts: kept.iter().map(part_of).collect(), is_whole })
            }
        }
    }
}
