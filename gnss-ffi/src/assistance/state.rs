//! What is behind a set's handle. No lock is held while the host is called, or while slow work is done.

use std::sync::{Arc, Mutex, MutexGuard};

use gnss_assist::{Position, Set};
use gnss_codec::teseo::GlonassSigns;
use gnss_transport::Receiver;
use gnss_transport::inject::Options;

use super::agnss_plan;
use crate::boundary::{Result, lock, lock_or_busy};

#[derive(Debug)]
pub(crate) struct State {
    current: Mutex<Arc<Version>>,
    /// Held by a call that changes the set, and never waited for.
    changing: Mutex<()>,
    glonass_signs: GlonassSigns,
}

/// The set between two changes.
#[derive(Debug)]
struct Version {
    set: Set,
    /// The last plan that a superseded call made, so that a series of them reads the same one.
    teseo_plan: Mutex<Option<Arc<agnss_plan>>>,
}

impl From<Set> for Version {
    fn from(set: Set) -> Self {
        Self { set, teseo_plan: Mutex::default() }
    }
}

impl Clone for Version {
    fn clone(&self) -> Self {
        self.set.clone().into()
    }
}

impl State {
    pub(super) fn new(set: Set, glonass_signs: GlonassSigns) -> Self {
        Self { current: Mutex::new(Arc::new(set.into())), changing: Mutex::default(), glonass_signs }
    }

    /// The set as it is now. Later changes do not reach the copy.
    pub(crate) fn copy(&self) -> Set {
        lock(&self.current).set.clone()
    }

    /// Makes a quick change in place.
    pub(super) fn change<T>(&self, change: impl FnOnce(&mut Set) -> Result<T>) -> Result<T> {
        let _changing = self.begin_change()?;
        self.edit(change)
    }

    /// This does not take the `changing` lock, so that a host can report movement while a file is being read.
    pub(super) fn set_position(&self, position: Option<Position>) {
        self.edit(|set| set.set_position(position));
    }

    /// Makes a slow change on a copy, so that other threads can read the set meanwhile.
    pub(super) fn change_slowly<T>(&self, change: impl FnOnce(&mut Set) -> Result<T>) -> Result<T> {
        let (_changing, mut changed) = (self.begin_change()?, self.copy());
        let result = change(&mut changed)?;
        self.edit(|set| {
            changed.set_position(set.criteria().position);
            *set = changed;
        });
        Ok(result)
    }

    fn edit<T>(&self, edit: impl FnOnce(&mut Set) -> T) -> T {
        let mut current = lock(&self.current);
        let version = Arc::make_mut(&mut current);
        version.teseo_plan = Mutex::default();
        edit(&mut version.set)
    }

    fn begin_change(&self) -> Result<MutexGuard<'_, ()>> {
        lock_or_busy(&self.changing, "another call is changing the set")
    }

    pub(super) fn plan(&self, receiver: Receiver) -> Result<agnss_plan> {
        self.plan_of(&self.copy(), receiver)
    }

    /// A Teseo's plan for a time less than `max_age_s` from the present: the last one, if it still is.
    pub(super) fn teseo_plan(&self, max_age_s: f64) -> Result<Arc<agnss_plan>> {
        let version = Arc::clone(&lock(&self.current));
        let now = version.set.now()?;
        let is_recent = |plan: &Arc<agnss_plan>| now.seconds_since(plan.time()).abs() < max_age_s;
        if let Some(last) = lock(&version.teseo_plan).clone().filter(is_recent) {
            return Ok(last);
        }
        // Selecting logs, and the log's callback may ask for a plan too.
        let made = Arc::new(self.plan_of(&version.set, Receiver::Teseo)?);
        let mut last = lock(&version.teseo_plan);
        last.take_if(|last| !is_recent(last));
        Ok(Arc::clone(last.get_or_insert(made)))
    }

    fn plan_of(&self, set: &Set, receiver: Receiver) -> Result<agnss_plan> {
        let mut options = Options::default();
        options.glonass_signs = self.glonass_signs;
        Ok(agnss_plan::new(set.batch_for(receiver, &options)?, set.tally()))
    }
}
