//! A folder of bundles, for any web server to serve. `docs/reference/bundles.md` has the rules.

mod content;
mod folder;
mod form;

use std::fs;
use std::path::Path;

pub use content::Content;
use gnss_codec::assistance::{Assistance, Decision, Selection};
use gnss_codec::bundle::{Name, SLOT_S};
use gnss_proto::select::is_timely;
use gnss_proto::{GpsTime, Kind};
use gnss_transport::inject::Options;
use gnss_transport::{Receiver, atomic};

use self::form::Form;
use crate::Error;
use crate::run::{Completion, Run};
use crate::time::Origin;

const HOUR_S: u32 = 3600;
/// Most broadcast ephemerides last so long, so the fleet is still served if some runs fail.
const DEFAULT_AHEAD_HOURS: u32 = 2;

/// Which slots a folder holds.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PublishOptions {
    /// The slots of so many hours to come are written, up to 336. By default that is 2, or as far as predictions reach.
    pub ahead_hours: Option<u32>,
    /// A bundle is removed once its slot has been over for so long, up to 100,000; 24 by default.
    pub keep_hours: u32,
    /// For the receiver's target, which reads the signs of GLONASS from them.
    pub encoding: Options,
}

impl Default for PublishOptions {
    fn default() -> Self {
        Self { ahead_hours: None, keep_hours: 24, encoding: Options::default() }
    }
}

/// What became of one file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action {
    /// It is new, or was replaced.
    Written,
    /// It already had the same bytes.
    Unchanged,
    /// The bundle that was there is better than the new one.
    Kept,
    /// Its slot is long over.
    Removed,
}

impl Action {
    /// A fixed name for scripts.
    pub fn name(self) -> &'static str {
        ["written", "unchanged", "kept", "removed"][self as usize]
    }
}

/// One file of the folder.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Change {
    /// Its name, which has its slot.
    pub name: Name<'static>,
    /// What became of it.
    pub action: Action,
    /// What it now holds, unless it was removed.
    pub content: Option<Content>,
}

impl Run {
    /// Brings a folder of bundles up to date, once [`Self::next_download`] has given `None`. It may be called
    /// for several kinds of receiver. It fails, and changes nothing, if the time is in doubt or no record is usable.
    pub fn publish(
        &mut self,
        receiver: Receiver,
        folder: &Path,
        options: &PublishOptions,
    ) -> Result<(Vec<Change>, Completion), Error> {
        gnss_proto::Invalid::check("ahead_hours", options.ahead_hours.unwrap_or(0).into(), 0, 336)?;
        gnss_proto::Invalid::check("keep_hours", options.keep_hours.into(), 0, 100_000)?;
        let target = receiver.target(&options.encoding).ok_or(Error::TakesNoOrbits(receiver))?;
        let set = self.set_to_send()?.clone();
        let (assistance, criteria, are_sources_whole) = (set.records(), set.criteria(), self.are_sources_whole());
        let batch = target.encode(assistance, assistance.select_at(criteria.at));
        batch.require_content().map_err(|nothing| Error::NoData(nothing.to_string()))?;
        batch.log();

        let unix_s = |time: GpsTime| u32::try_from(time.to_unix_micros(&criteria.leap) / 1_000_000);
        let (Ok(now_s), Ok(last_s)) = (unix_s(criteria.at), unix_s(last_time(options, assistance))) else {
            return Err(Error::NoData("bundles end in 2106".into()));
        };
        if last_s - now_s > DEFAULT_AHEAD_HOURS * HOUR_S && goes_on_after_now(assistance) {
            log::warn!(
                "the sources go on long after the reference time, and only some of their later records are used; \
                 publish each period of an archive for its own time"
            );
        }
        let about = |path: &Path, error| Error::Open(path.display().to_string(), error);
        atomic::remove_unfinished(folder);
        let (form, mut changes) = (Form { receiver: receiver.name(), target: &*target }, Vec::new());
        for slot_s in (form.name(now_s).slot_s()..=last_s).step_by(SLOT_S as usize) {
            let name = form.name(slot_s);
            let (bytes, path) = (form.write(name, assistance), folder.join(name.to_string()));
            if bytes.is_some() {
                fs::create_dir_all(folder).map_err(|error| about(folder, error))?;
            }
            let content = |bytes: &[u8]| form.content(name, bytes, criteria.systems);
            let stored = folder::store(&path, bytes.as_deref(), &content, are_sources_whole);
            let stored = stored.map_err(|error| about(&path, error))?;
            changes.extend(stored.map(|(action, content)| Change { name, action, content: Some(content) }));
        }
        if changes.is_empty() {
            let kind = format!("{} {receiver}", receiver.article());
            return Err(Error::NoData(format!(
                "{kind} receiver cannot load any record of these sources from a bundle"
            )));
        }

        let mut is_whole = are_sources_whole && changes.iter().all(|change| change.action != Action::Kept);
        if are_ephemerides_outdated(&batch.selection) {
            log::warn!("no ephemeris suits the time, so no bundle is removed: check the sources and the clock");
            is_whole = false;
        } else if let Some(Ok(passed_s)) = self.time_to_remove_by(criteria.at).map(unix_s) {
            let before_s = passed_s.saturating_sub(options.keep_hours * HOUR_S + SLOT_S);
            is_whole &= folder::prune(folder, form, before_s, &mut changes).map_err(|error| about(folder, error))?;
        }
        Ok((changes, if is_whole { Completion::Whole } else { Completion::InPart }))
    }

    /// Under a clock that is ahead, the present bundles look old. So `now` counts only if two clocks agree on it,
    /// or if it is stated and the newest real ephemerides bear it out. Otherwise the data's own age counts.
    fn time_to_remove_by(&self, now: GpsTime) -> Option<GpsTime> {
        let (survey, is_stated) = (self.survey()?, self.clock().origin() == Origin::Stated);
        let is_on_air = survey.newest_ephemerides().and(survey.on_air()).is_some_and(|on_air| on_air.contains(now));
        if self.clock().is_agreed() || (is_stated && is_on_air) {
            return Some(now);
        }
        survey.has_passed().map(|passed| passed.min(now))
    }
}

/// Whether the sources have ephemerides, but none for now.
fn are_ephemerides_outdated(selection: &Selection) -> bool {
    let systems = selection.criteria().systems;
    let is_wanted =
        |one: &Decision| one.record().kind() == Kind::Ephemeris && systems.contains(one.record().sat().system());
    let is_untimely = |one: &Decision| !is_timely(one.record(), selection.criteria());
    let mut ephemerides = selection.decisions().iter().filter(|one| is_wanted(one)).peekable();
    ephemerides.peek().is_some() && ephemerides.all(is_untimely)
}

/// Whether the sources are an archive, with real ephemerides that are not on the air yet. A set keeps
/// only some of those, so the later slots would have gaps.
fn goes_on_after_now(assistance: &Assistance) -> bool {
    let after = |hours: u32| assistance.criteria().at.plus_seconds((hours * HOUR_S).into());
    assistance.select_at(after(8)).decisions().iter().any(|one| {
        let is_real_ephemeris = one.record().kind() == Kind::Ephemeris && !one.entry.is_predicted();
        is_real_ephemeris && one.record().epoch(&assistance.criteria().leap) > after(4)
    })
}

/// A time in the last slot that is written.
fn last_time(options: &PublishOptions, assistance: &Assistance) -> GpsTime {
    let after = |hours: u32| assistance.criteria().at.plus_seconds((hours * HOUR_S).into());
    let usual = after(DEFAULT_AHEAD_HOURS);
    options.ahead_hours.map_or_else(|| assistance.predicted_until().map_or(usual, |until| until.max(usual)), after)
}
