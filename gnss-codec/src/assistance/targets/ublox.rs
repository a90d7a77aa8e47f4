//! What a u-blox is sent: one UBX-MGA message for each record, the ionosphere and UTC, its own database, and its own predictions.

use gnss_proto::Kind;
use gnss_proto::select::Omitted;

use crate::assistance::ano::ANO;
use crate::assistance::extras::DATABASE;
use crate::assistance::{Assistance, Batch, Decision, Message, Selection, Subject, Target};
use crate::receivers::ublox::{self, Ano, Mga};
use crate::shared::written;

const DATABASE_WARNING: &str = "the age of a u-blox's saved database cannot be checked; \
                                its ephemerides are of use for only a few hours after it was saved";
const PREDICTIONS_WARNING: &str = "u-blox's own predictions (MGA-ANO) are sent unread, \
                                   so a fix is provisional until the receiver has heard real ephemerides";

/// A u-blox M8, M9, M10 or F9.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Ublox;

impl Target for Ublox {
    fn encode(&self, assistance: &Assistance, mut selection: Selection) -> Batch {
        selection
            .omit_never_sent(|decision| (!ublox::has_id(decision.record().sat())).then_some(Omitted::NoReceiverId));
        let at = selection.criteria().at;
        selection.omit(|decision| {
            let age_s = decision.age_s;
            let reason = if age_s > 0 { Omitted::Stale { age_s } } else { Omitted::Early { ahead_s: -age_s } };
            (decision.omitted.is_none() && !ublox::keeps_its_week(decision.record(), at)).then_some(reason)
        });
        let orbits = selection.encode(|entry| {
            Mga::from_record(entry.record()).map_err(|error| match error {
                ublox::Error::Invalid(invalid) => Omitted::Invalid(invalid),
                ublox::Error::NotInav(_) => Omitted::NotInav,
                _ => Omitted::NoReceiverId,
            })
        });
        let orbit = |(decision, mga): (&Decision, Mga)| message(decision.record().into(), &mga);
        // A saved database goes first, so that fresher records replace its own.
        let entry = |frame: &Vec<u8>| Message::new(Subject::Database, 0, frame.clone());
        let mut messages: Vec<_> = assistance.database().iter().map(entry).collect();
        selection.private_data.retain(|&name| name != DATABASE && name != ANO);
        let before_almanacs =
            messages.len() + selection.chosen().partition_point(|one| one.record().kind() == Kind::Ephemeris);
        messages.extend(selection.chosen().iter().zip(orbits).map(orbit));
        let predictions = assistance.ano_at(at).unwrap_or_else(|unusable| {
            selection.unusable = Some(unusable);
            Vec::new()
        });
        let needed = predictions.into_iter().filter(|ano| selection.lacks_real_ephemeris(ano.sat()));
        messages.splice(before_almanacs..before_almanacs, needed.map(prediction));
        // Alone, these would make sources without a usable orbit look usable.
        if !messages.is_empty() {
            let parameters = assistance.parameters_at(at);
            messages
                .extend(parameters.ionosphere.map(|model| message(Subject::Ionosphere, &Mga::from_ionosphere(&model))));
            messages
                .extend(parameters.utc.and_then(|utc| Mga::from_utc(&utc).ok()).map(|mga| message(Subject::Utc, &mga)));
        }
        // Messages that the firmware may refuse go last, and the order is otherwise kept.
        messages.sort_by_key(|message| message.subject.sat().is_some_and(|sat| !ublox::is_known_to_load(sat)));
        let mut batch = Batch::new(selection, messages);
        batch.warnings.extend((!assistance.database().is_empty()).then(|| DATABASE_WARNING.to_owned()));
        let has_predictions = batch.messages.iter().any(|message| matches!(message.subject, Subject::Ano(_)));
        batch.warnings.extend(has_predictions.then(|| PREDICTIONS_WARNING.to_owned()));
        // With nothing else to send, the error says this.
        batch.warnings.extend(batch.selection.unusable.clone().filter(|_| !batch.messages.is_empty()));
        batch
    }
}

fn message(subject: Subject, mga: &Mga) -> Message {
    Message::new(subject, subject.sat().map_or(0, |sat| sat.number().into()), written(|out| mga.write(out)))
}

fn prediction(ano: &Ano) -> Message {
    Message::new(Subject::Ano(ano.sat()), ano.sat().number().into(), written(|out| ano.write(out)))
}
