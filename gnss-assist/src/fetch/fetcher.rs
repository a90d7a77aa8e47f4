//! The answers that one run has had, so that no URL is fetched twice and no file is judged twice.

use std::sync::Arc;
use std::time::Duration;

use super::candidate::{Candidate, Contents, Purpose};
use super::download::{Setting, Transfer};
use super::list::Content;
use super::{Download, Unfetched, Url};
use crate::kept::{Keeping, Kept};
use crate::part::Dating;
use crate::survey::Survey;

#[derive(Debug)]
pub(crate) struct Fetcher {
    pub(crate) keeping: Keeping,
    settle: Option<Duration>,
    answers: Vec<Answer>,
    /// The URLs that should have the present orbits. A list's other servers need not be up to date.
    with_orbits: Vec<Url>,
    /// By checksum, for the present reference time.
    contents: Vec<(String, Dating, Arc<Contents>)>,
    /// A server was asked since this machine booted, and did not contradict its clock.
    pub(super) clock_was_checked: bool,
    /// A kept download in the state was damaged, or could not be written.
    pub(crate) has_fault: bool,
}

#[derive(Debug)]
struct Answer {
    url: Url,
    result: Result<Transfer, Unfetched>,
    retry_after: Option<Duration>,
}

impl Fetcher {
    pub(crate) fn new(keeping: Keeping, settle: Option<Duration>) -> Self {
        let (answers, with_orbits, contents) = Default::default();
        Self { keeping, settle, answers, with_orbits, contents, clock_was_checked: false, has_fault: false }
    }

    /// True if the answer has any record, and so is from a server of such data.
    pub(crate) fn take(&mut self, download: Download, outcome: Result<u16, Unfetched>) -> bool {
        let (url, retry_after, criteria) = (download.url().clone(), download.retry_after(), download.criteria);
        let result = download.finish(outcome);
        let has_records = result.as_ref().is_ok_and(|transfer| transfer.part().has_records(&criteria));
        self.answers.push(Answer { url, result, retry_after });
        has_records
    }

    /// For another gathering. If the time has changed, a request that failed is made again, since the dates of
    /// a certificate may have been the cause.
    pub(crate) fn begin_again(&mut self, has_time_changed: bool) {
        self.contents.clear();
        self.answers.retain(|answer| answer.result.is_ok() || answer.retry_after.is_some() || !has_time_changed);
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
        if matches!(wanted, None | Some(Content::Orbits)) && !self.with_orbits.contains(url) {
            self.with_orbits.push(url.clone());
        }
        let answer = self.answers.iter().find(|answer| answer.url == *url)?;
        Some(answer.result.clone().map(|transfer| self.judge(transfer, wanted, purpose)))
    }

    /// The pause that the answer for `url` asked for.
    pub(super) fn retry_after(&self, url: &Url) -> Option<Duration> {
        self.answers.iter().find(|answer| answer.url == *url)?.retry_after
    }

    /// Of all the orbits that servers have given in this run, whatever time they were asked for.
    pub(crate) fn fresh_survey(&mut self, purpose: &Purpose<'_>) -> Survey {
        let mut survey = Survey::default();
        let with_orbits = self.answers.iter().filter(|answer| self.with_orbits.contains(&answer.url));
        for transfer in Vec::from_iter(with_orbits.filter_map(|answer| answer.result.clone().ok())) {
            survey.merge(&self.judge(transfer, None, purpose).contents.survey);
        }
        survey
    }

    pub(super) fn judge_kept(&mut self, kept: &Kept, wanted: Option<Content>, purpose: &Purpose<'_>) -> Candidate {
        self.judge(Transfer::of_kept(kept.clone()), wanted, purpose)
    }

    fn judge(&mut self, transfer: Transfer, wanted: Option<Content>, purpose: &Purpose<'_>) -> Candidate {
        let (checksum, dating) = (&transfer.content.entry.checksum, transfer.dating);
        let known = self.contents.iter().find(|known| (&known.0, known.1) == (checksum, dating));
        let contents = known.map(|(.., contents)| contents.clone()).unwrap_or_else(|| {
            let contents = Arc::new(Contents::of(&transfer.part(), purpose));
            self.contents.push((checksum.clone(), dating, contents.clone()));
            contents
        });
        Candidate { transfer, contents, wanted }
    }
}
