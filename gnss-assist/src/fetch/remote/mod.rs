//! A source on a network: whether to ask, which server to ask, and which downloads then serve.
//!
//! [`Remote::gather`] halts at each URL that has no answer yet, and is called again once it has. So it logs and
//! keeps nothing until it has every answer that it needs.

mod with_kept;

use gnss_proto::time::DAY_S;
use gnss_proto::{GpsTime, System};

use super::candidate::{Candidate, Purpose};
use super::list::Content;
use super::{Cause, Download, Fetcher, SourceList, Unfetched, Url, need, placeholders};
use crate::Error;
use crate::kept::{Kept, Slot};
use crate::part::{Part, Parts};
use crate::survey::{LIFE_S, Survey};

/// Why a source has no files yet.
pub(crate) enum Halt {
    Fetch(Box<Download>),
    Usage(Error),
    Failed(String),
    /// The run is offline.
    NothingKept(String),
    /// A list gave no ionosphere or no almanacs. That has been logged, and the run does without.
    Missing,
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Usage(error)
    }
}

/// One URL of the user's, or the servers of a list that stand in for each other.
#[derive(Debug)]
pub(crate) struct Remote {
    /// Each with the least time between two downloads.
    servers: Vec<(Url, i64)>,
    /// `None` for the user's URL.
    wanted: Option<Content>,
    /// The run succeeds without this source, since it only adds almanacs or the ionosphere to the list's orbits.
    is_optional: bool,
    /// One for each server, from when they are opened until the source has its files.
    slots: Vec<Option<Slot>>,
    /// The first URL that it has asked for, for the present time.
    begun_with: Option<Url>,
}

/// What one server gave.
struct Attempt {
    url: Url,
    /// The present file, unless it is unusable, and then the one before.
    usable: Vec<Candidate>,
    /// The present file, if it is of no use.
    unusable: Option<Result<Candidate, Unfetched>>,
    /// Why the file before is missing, unless it is not on the server.
    failure_before: Option<(Url, Unfetched)>,
}

impl Attempt {
    /// Whether no other server need be asked.
    fn suffices(&self, wanted: Option<Content>, purpose: &Purpose<'_>) -> bool {
        let mut survey = Survey::default();
        self.usable.iter().for_each(|fresh| survey.merge(&fresh.contents.survey));
        let is_thin =
            wanted == Some(Content::Orbits) && survey.lasts_until(purpose.criteria.systems) < Some(purpose.criteria.at);
        self.usable.iter().any(|fresh| fresh.serves_now() && fresh.transfer.cut.is_none()) && !is_thin
    }
}

impl Remote {
    pub(crate) fn of(url: &Url) -> Self {
        Self { servers: vec![(url.clone(), 0)], wanted: None, is_optional: false, slots: Vec::new(), begun_with: None }
    }

    /// One for each kind of content. The ionosphere model is of use only with GPS.
    pub(crate) fn all_in(list: &SourceList, systems: gnss_proto::Systems) -> Vec<Self> {
        let of_kind = |(content, _)| {
            let servers =
                list.0.iter().filter(|one| one.content == content).map(|one| (one.url.clone(), one.interval_s));
            let is_optional = content != Content::Orbits && list.0.iter().any(|one| one.content == Content::Orbits);
            Self { servers: servers.collect(), wanted: Some(content), is_optional, slots: Vec::new(), begun_with: None }
        };
        let is_needed = |one: &Self| one.wanted != Some(Content::Ionosphere) || systems.contains(System::Gps);
        Content::ALL.into_iter().map(of_kind).filter(|one| !one.servers.is_empty() && is_needed(one)).collect()
    }

    /// What messages call it: its URL, or the list's word for its content.
    pub(crate) fn name(&self) -> String {
        match Content::ALL.into_iter().find(|&(content, _)| Some(content) == self.wanted) {
            Some((_, name)) => format!("the list's {name}"),
            None => self.servers[0].0.to_string(),
        }
    }

    /// Whether the user expects a whole sky of it, and cannot see what it holds: a caster, or a list's orbits.
    pub(crate) fn must_not_be_thin(&self) -> bool {
        self.wanted == Some(Content::Orbits) || self.servers.iter().all(|(url, _)| url.is_stream())
    }

    pub(crate) fn needs_receiver(&self) -> bool {
        self.servers.iter().any(|(url, _)| placeholders::has(&url.location, "receiver"))
    }

    /// The names of its kept downloads. The date is not filled in, so that each day's file replaces the last.
    pub(crate) fn kept_names(&self, receiver: Option<&str>) -> Vec<String> {
        let name = |(url, _): &(Url, i64)| {
            // One URL may serve several receivers, or stand in a list for several kinds of content.
            let receiver = receiver.filter(|_| placeholders::has(&url.location, "receiver"));
            let content = (self.wanted == Some(Content::Ionosphere)).then_some("ionosphere");
            let location =
                receiver.into_iter().chain(content).fold(url.location.clone(), |text, word| text + "#" + word);
            Url { location, ..url.clone() }.file_name()
        };
        self.servers.iter().map(name).collect()
    }

    /// The URL of the file `periods` before the present one.
    pub(crate) fn dated(url: &Url, periods: i64, purpose: &Purpose<'_>) -> Result<Url, Error> {
        let time = purpose.criteria.at.plus_seconds(-periods * placeholders::period_s(&url.location));
        match placeholders::fill(&url.location, time, &purpose.criteria.leap, purpose.receiver) {
            Ok(location) => Ok(Url { location, ..url.clone() }),
            Err(error) => Err(Error::Usage(format!("{url}: {error}"))),
        }
    }

    /// The files that serve the reference time.
    pub(crate) fn gather(&mut self, fetcher: &mut Fetcher, purpose: &Purpose<'_>) -> Result<Parts, Halt> {
        self.servers.iter().try_for_each(|(url, _)| Self::dated(url, 0, purpose).map(drop))?;
        if self.slots.is_empty() {
            self.slots =
                self.kept_names(purpose.receiver).iter().map(|name| Slot::open(name, &fetcher.keeping)).collect();
        }
        let gathered = if purpose.is_offline { self.all_kept() } else { self.fetch(fetcher, purpose) };
        if !matches!(gathered, Err(Halt::Fetch(_))) {
            fetcher.has_fault |= self.slots.drain(..).flatten().any(|slot| slot.has_fault);
        }
        match gathered {
            Ok(parts) if self.is_optional => Ok(Parts { is_whole: true, ..parts }),
            Err(Halt::Failed(message)) if self.is_optional => {
                log::warn!("{message}; going on without {}", self.name());
                Err(Halt::Missing)
            }
            Err(Halt::NothingKept(_)) if self.is_optional => Err(Halt::Missing),
            gathered => gathered,
        }
    }

    /// The request, if one is still to be made, that would show whether the first server has orbits for `time`.
    pub(crate) fn probe(&self, time: GpsTime, fetcher: &mut Fetcher, purpose: &Purpose<'_>) -> Option<Box<Download>> {
        let mut then = *purpose;
        then.criteria.at = time;
        let template = Some(&self.servers[0].0).filter(|_| matches!(self.wanted, None | Some(Content::Orbits)))?;
        for periods in [0, 1] {
            let url = Self::dated(template, periods, &then).ok()?;
            match fetcher.answer(&url, self.wanted, purpose) {
                None => return Some(fetcher.request(&url, &[], true, purpose)),
                Some(Err(failure)) if failure.cause == Cause::NotFound => {}
                Some(_) => break,
            }
        }
        None
    }

    fn kept(&self, server: usize) -> Vec<Kept> {
        self.slots[server].iter().flat_map(|slot| slot.kept.iter().flatten()).cloned().collect()
    }

    fn judge_kept(&self, server: usize, fetcher: &mut Fetcher, purpose: &Purpose<'_>) -> Vec<Candidate> {
        self.kept(server).iter().map(|kept| fetcher.judge_kept(kept, self.wanted, purpose)).collect()
    }

    fn all_kept(&self) -> Result<Parts, Halt> {
        let parts: Vec<_> =
            (0..self.servers.len()).flat_map(|server| self.kept(server)).map(|kept| Part::of_kept(&kept)).collect();
        if parts.is_empty() {
            return Err(Halt::NothingKept(format!("{}: offline, and no download of it is kept", self.name())));
        }
        Ok(Parts { parts, is_whole: true })
    }

    fn fetch(&mut self, fetcher: &mut Fetcher, purpose: &Purpose<'_>) -> Result<Parts, Halt> {
        // Once a server has been asked, its answer is used, though its `Date` may have shown that it was not needed.
        let first_url = Some(Self::dated(&self.servers[0].0, 0, purpose)?);
        let has_begun = first_url == self.begun_with;
        if let Some(kept) = if has_begun { None } else { self.sufficient_kept(fetcher, purpose) } {
            log::debug!("{}: what is kept is enough, so no server is asked", self.name());
            return Ok(Parts { parts: kept.iter().map(part_of).collect(), is_whole: true });
        }
        self.begun_with = first_url;
        let mut attempts = Vec::new();
        for server in 0..self.servers.len() {
            attempts.push(self.attempt(server, fetcher, purpose)?);
            if attempts[server].suffices(self.wanted, purpose) {
                break;
            }
        }
        let (mut used, mut is_whole) = (Vec::new(), true);
        let last = attempts.len() - 1;
        for (server, attempt) in attempts.iter().enumerate() {
            if let Some((url, failure)) = &attempt.failure_before {
                log::warn!("{url}: {failure}");
            }
            let Some(unusable) = attempt.unusable.as_ref().filter(|_| attempt.usable.is_empty()) else {
                // Only the last server that is used decides this, since it makes up for what earlier ones lacked.
                is_whole = self.report(server, attempt);
                used.extend(self.merge(server, attempt, fetcher, purpose));
                continue;
            };
            self.note_pause(server, &attempt.url, unusable, fetcher, purpose);
            if server == last && used.is_empty() {
                return self.stand_in(attempt, unusable, fetcher, purpose);
            }
            log::warn!("{}: {}; using another server", attempt.url, why(unusable));
        }
        Ok(Parts { parts: used.iter().map(part_of).collect(), is_whole })
    }

    /// Logs what a server's usable downloads lack. False if one was cut off.
    fn report(&self, server: usize, attempt: &Attempt) -> bool {
        if attempt.unusable.is_some() {
            let period = if placeholders::period_s(&self.servers[server].0.location) < DAY_S { "slot" } else { "day" };
            log::info!("{} has nothing yet; using the file of the {period} before", attempt.url);
        }
        let mut is_whole = true;
        for fresh in &attempt.usable {
            is_whole &= fresh.transfer.report(&attempt.url);
        }
        is_whole
    }

    /// The usable kept downloads, if they make a request needless.
    fn sufficient_kept(&self, fetcher: &mut Fetcher, purpose: &Purpose<'_>) -> Option<Vec<Candidate>> {
        if purpose.clock.doubt().is_some() || (self.wanted.is_none() && !purpose.is_metered) {
            return None;
        }
        let mut usable = Vec::new();
        for (server, &(_, interval_s)) in self.servers.iter().enumerate() {
            let kept = self.judge_kept(server, fetcher, purpose).into_iter().filter(Candidate::is_usable);
            usable.extend(kept.map(|kept| (kept, interval_s)));
        }
        need::is_kept_enough(&usable, fetcher, purpose).then(|| usable.into_iter().map(|(kept, _)| kept).collect())
    }

    fn is_paused(&self, server: usize, purpose: &Purpose<'_>) -> bool {
        let pause = self.slots[server].as_ref().and_then(|slot| slot.pause).filter(|_| self.wanted.is_some());
        purpose.clock.doubt().is_none() && pause.is_some_and(|pause| pause.contains(purpose.criteria.at))
    }

    fn note_pause(
        &mut self,
        server: usize,
        url: &Url,
        answer: &Result<Candidate, Unfetched>,
        fetcher: &Fetcher,
        purpose: &Purpose<'_>,
    ) {
        let is_news = purpose.clock.doubt().is_none() && !self.is_paused(server, purpose);
        if let (Some(slot), Some(wanted), true) = (&mut self.slots[server], self.wanted, is_news) {
            let listed = (wanted, self.servers[server].1);
            if let Some(pause) = need::pause_after(answer, fetcher.retry_after(url), listed, purpose.criteria.at) {
                slot.keep_pause(pause);
            }
        }
    }

    fn attempt(&self, server: usize, fetcher: &mut Fetcher, purpose: &Purpose<'_>) -> Result<Attempt, Halt> {
        let (template, has_fallback) = (&self.servers[server].0, server + 1 < self.servers.len());
        let mut answer = |url: &Url| match fetcher.answer(url, self.wanted, purpose) {
            Some(answer) => Ok(answer),
            None if self.is_paused(server, purpose) => {
                Ok(Err(Unfetched::new(Cause::Unreachable, "it failed lately, and is left alone for a while")))
            }
            None => Err(Halt::Fetch(fetcher.request(url, &self.kept(server), has_fallback, purpose))),
        };
        let (url, before) = (Self::dated(template, 0, purpose)?, Self::dated(template, 1, purpose)?);
        let (mut usable, unusable) = match answer(&url)? {
            Ok(candidate) if candidate.is_usable() => (vec![candidate], None),
            unusable => (Vec::new(), Some(unusable)),
        };
        // Just after midnight the day's file is missing or nearly empty, and yesterday's records are still valid.
        let (hour, ..) = purpose.criteria.at.to_utc(&purpose.criteria.leap).hms();
        let is_daily = placeholders::period_s(&template.location) == DAY_S;
        let is_early = is_daily && i64::from(hour) * 3600 < LIFE_S && self.wanted != Some(Content::Ionosphere);
        let has_answered = !matches!(&unusable, Some(Err(failure)) if failure.cause != Cause::NotFound);
        let mut failure_before = None;
        if before != url && (is_early || usable.is_empty()) && has_answered {
            match answer(&before)? {
                Ok(candidate) => usable.extend(Some(candidate).filter(Candidate::is_usable)),
                Err(failure) => failure_before = (failure.cause != Cause::NotFound).then_some((before, failure)),
            }
        }
        Ok(Attempt { url, usable, unusable, failure_before })
    }
}

fn why(unusable: &Result<Candidate, Unfetched>) -> String {
    unusable.as_ref().map_or_else(Unfetched::to_string, |_| "the download has no usable record".into())
}

fn part_of(candidate: &Candidate) -> Part {
    candidate.transfer.part()
}
