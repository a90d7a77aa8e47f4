//! Keeping predictions from replacing the real records that a receiver holds.

use std::collections::BTreeSet;

use gnss_codec::assistance::Selection;
use gnss_proto::{Kind, Sat};

use super::machine::Machine;
use crate::shared::error::{Error, ErrorKind};
use crate::shared::event::Event;
use crate::shared::family::Family;
use crate::shared::restart::Start;

impl Machine {
    /// Leaves out each prediction for which the receiver holds a valid real record. A receiver that cannot say what
    /// it holds is sent no prediction while it has a fix, since it then has real records. Records that `restart`
    /// will erase first are not spared.
    pub(super) async fn spare_real_records(
        &mut self,
        family: &Family,
        selection: &mut Selection,
        restart: Option<Start>,
    ) -> Result<(), Error> {
        let predicted = selection.chosen().iter().filter(|decision| decision.entry.is_predicted());
        let is_kept = |&kind: &Kind| restart.is_none_or(|start| (family.hosted.keeps)(kind, start));
        let kinds: Vec<_> = predicted.map(|decision| decision.record().kind()).filter(is_kept).collect();
        if kinds.is_empty() {
            return Ok(());
        }
        if let Some(mut held) = self.real_records(family, selection, kinds.contains(&Kind::Almanac)).await? {
            held.retain(|(_, kind)| kinds.contains(kind));
            selection.omit_predictions_where(|record| held.contains(&(record.sat(), record.kind())));
        } else if unless_unanswered(self.fix().await)?.flatten().is_some() {
            selection.omit_predictions_where(|record| kinds.contains(&record.kind()));
        }
        Ok(())
    }

    /// The valid real records that the receiver holds; `None` if it cannot say.
    async fn real_records(
        &mut self,
        family: &Family,
        selection: &Selection,
        with_almanacs: bool,
    ) -> Result<Option<Held>, Error> {
        let Some(listing) = &family.hosted.listing else { return Ok(None) };
        let mut held = Held::new();
        let mut collect = |event: Event<'_>| {
            if let Event::Record(frame) = event {
                held.extend((listing.real_records_in)(&frame, selection.criteria()));
            }
        };
        let answer = self.driver.run(&mut *(listing.ask)(with_almanacs), &mut collect).await;
        Ok(unless_unanswered(answer)?.map(|()| held))
    }
}

type Held = BTreeSet<(Sat, Kind)>;

/// `None` if the receiver gave no usable answer. A broken link or a cancellation is still an error.
fn unless_unanswered<T>(answer: Result<T, Error>) -> Result<Option<T>, Error> {
    match answer {
        Err(error) if matches!(error.kind(), ErrorKind::NoAnswer | ErrorKind::TimedOut | ErrorKind::Damaged) => {
            log::warn!("it is not known which real records the receiver holds: {error}");
            Ok(None)
        }
        answer => answer.map(Some),
    }
}
