//! The answers that one run has had, so that no URL is fetched twice and no file is judged twice.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;
use std::time::Duration;

use super::candidate::{Candidate, Contents, Purpose};
use super::download::{Setting, Transfer};
use super::list::Content;
use super::{Download, Unfetched, Url};
use crate::kept::{Keeping, Kept};
use crate::part::{Dating, Part};
use crate::survey::Survey;

#[derive(Debug)]
pub(crate) struct Fetcher {
    pub(crate) keeping: Keeping,
    settle: Option<Duration>,
    /// By the name of the URL, with its placeholders filled in.
    answers: HashMap<String, Result<Transfer, Unfetched>>,
    /// By checksum, for the present reference time.
    contents: HashMap<(String, Dating), Arc<Contents>>,
    /// The answers that should have the present orbits. A list's other servers need not be up to date.
    with_orbits: HashSet<String>,
    /// A server was asked since this machine booted, and did not contradict its clock.
    pub(super) clock_was_checked: bool,
    /// A kept download in the state was damaged, or could not be written.
    pub(crate) has_fault: bool,
}

impl Fetcher {
    pub(crate) fn new(keeping: Keeping, settle: Option<Duration>) -> Self {
        let (answers, contents, with_orbits) = Default::default();
        Self { keeping, settle, answers, contents, with_orbits, clock_was_checked: false, has_fault: false }
    }

    pub(crate) fn take(&mut self, download: Download, outcome: Result<u16, Unfetched>) {
        self.answers.insert(download.url().file_name(), download.finish(outcome));
    }

    /// For another gathering. If the time has changed, a request that failed is made again, since the dates of
    /// a certificate may have been the cause.
    pub(crate) fn begin_again(&mut self, has_time_changed: bool) {
        self.contents.clear();
        self.answers.retain(|_, answer| answer.is_ok() || !has_time_changed);
    }

    /// A request for `url`, which is conditional if one of `kept` came from it.
    pub(crate) fn request(&self, url: &Url, kept: &[Kept], has_fallback: bool, purpose: &Purpose<'_>) -> Box<Download> {
        let kept = kept.iter().find(|kept| kept.entry.address == url.file_name() && !kept.entry.validators.is_empty());
        let setting =
            Setting { criteria: purpose.criteria, settle: self.settle, spool_folder: self.keeping.folder.clone() };
        Box::new(Download::new(url.clone(), kept.cloned(), has_fallback, setting))
    }

    /// `None` until `url` has been fetched.
    pub(super) fn answer(
        &mut self,
        url: &Url,
        wanted: Option<Content>,
        purpose: &Purpose<'_>,
    ) -> Option<Result<Candidate, Unfetched>> {
        if matches!(wanted, None | Some(Content::Orbits)) {
            self.with_orbits.insert(url.file_name());
        }
        Some(self.answers.get(&url.file_name())?.clone().map(|transfer| self.judge(transfer, wanted, purpose)))
    }

    /// Of all the orbits that servers have given in this run, whatever time they were asked for.
    pub(crate) fn fresh_survey(&mut self, purpose: &Purpose<'_>) -> Survey {
        let fresh: Vec<_> = self.with_orbits.iter().filter_map(|name| self.answers.get(name)?.clone().ok()).collect();
        let mut survey = Survey::default();
        fresh.into_iter().for_each(|transfer| survey.merge(&self.judge(transfer, None, purpose).contents.survey));
        survey
    }

    pub(super) fn judge_kept(&mut self, kept: &Kept, wanted: Option<Content>, purpose: &Purpose<'_>) -> Candidate {
        let dating = Part::of_kept(kept).dating;
        self.judge(Transfer { content: kept.clone(), dating, cut: None, missed_systems: Vec::new() }, wanted, purpose)
    }

    fn judge(&mut self, transfer: Transfer, wanted: Option<Content>, purpose: &Purpose<'_>) -> Candidate {
        let part = Part { file: transfer.content.file.clone(), dating: transfer.dating };
        let contents = self.contents.entry((transfer.content.entry.checksum.clone(), transfer.dating));
        let contents = contents.or_insert_with(|| Contents::of(&part, purpose).into()).clone();
        Candidate { transfer, contents, wanted }
    }
}
