//! What a Teseo is sent: one `$PSTMEPHEM` or `$PSTMALMANAC` for each record.

use std::collections::BTreeSet;

use gnss_proto::Record;
use gnss_proto::select::Omitted;

use crate::assistance::{Assistance, Batch, Decision, Entry, Message, Selection, Target};
use crate::receivers::teseo::{self, GlonassSigns, Packed};
use crate::shared::written;

/// An ST Teseo. A record that came from one goes back byte for byte.
#[derive(Clone, Copy, Debug, Default)]
pub struct Teseo {
    glonass_signs: GlonassSigns,
}

impl Teseo {
    /// A Teseo whose firmware wants GLONASS records in this form.
    pub const fn new(glonass_signs: GlonassSigns) -> Self {
        Self { glonass_signs }
    }

    /// The packed form of each record that stays chosen.
    pub(crate) fn pack(&self, selection: &mut Selection) -> Vec<Packed> {
        selection.omit_never_sent(|decision| {
            let has_id = decision.entry.packed().is_some() || teseo::receiver_id(decision.record()).is_some();
            (!has_id).then_some(Omitted::NoReceiverId)
        });
        // GLONASS ids go by frequency, so after a change of channel two satellites may have the same.
        let mut freshest_first: Vec<_> = selection.chosen().iter().collect();
        freshest_first.sort_by_key(|decision| (decision.age_s.abs(), decision.record().sat()));
        let mut taken = BTreeSet::new();
        let has_taken_id = |entry: &Entry| self.pack_one(entry).is_ok_and(|one| !taken.insert((one.kind(), one.id())));
        let displaced: Vec<_> = freshest_first.iter().map(|decision| decision.entry).filter(has_taken_id).collect();
        selection.encode(
            |entry| if displaced.contains(entry) { Err(Omitted::ReceiverIdTaken) } else { self.pack_one(entry) },
        )
    }

    fn pack_one(&self, entry: &Entry) -> Result<Packed, Omitted> {
        if let Some(packed) = entry.packed() {
            return Ok(*packed);
        }
        let packed = Packed::from_record_with(entry.record(), self.glonass_signs);
        packed.map(|packed| if entry.is_predicted() { packed.with_predicted_bit() } else { packed }).map_err(|error| {
            match error {
                teseo::Error::Invalid(invalid) => Omitted::Invalid(invalid),
                _ => Omitted::NoReceiverId,
            }
        })
    }

    /// The warnings for a host that sends the records of [`Self::pack`] itself.
    pub(crate) fn warnings(selection: &Selection) -> impl Iterator<Item = &'static str> {
        Self::warning(selection).into_iter().chain(selection.warnings())
    }

    fn warning(selection: &Selection) -> Option<&'static str> {
        let is_unconfirmed = |decision: &Decision| {
            decision.entry.packed().is_none() && matches!(decision.record(), Record::GalileoAlmanac(_))
        };
        let warning = "Galileo almanacs are sent with toa in seconds of week, which is unconfirmed on a receiver";
        selection.chosen().iter().any(is_unconfirmed).then_some(warning)
    }
}

impl Target for Teseo {
    fn encode(&self, _: &Assistance, mut selection: Selection) -> Batch {
        let packed = self.pack(&mut selection);
        let message = |(decision, packed): (&Decision, Packed)| {
            Message::new(decision.record().into(), packed.id(), written(|out| packed.write(out)))
        };
        let messages = selection.chosen().iter().zip(packed).map(message).collect();
        let mut batch = Batch::new(selection, messages);
        batch.warnings.extend(Self::warning(&batch.selection).map(String::from));
        batch
    }
}
