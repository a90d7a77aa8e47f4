//! What a CASIC receiver is sent: one message for each ephemeris, the ionosphere and UTC.

use gnss_proto::select::Omitted;
use gnss_proto::{Kind, System, Systems};

use crate::assistance::{Assistance, Batch, Decision, Message, Selection, Subject, Target};
use crate::receivers::casic::{self, Aid};
use crate::shared::framer::Protocol;
use crate::shared::written;

const BEIDOU_WARNING: &str = "CASIC's BeiDou message follows a third party's description, which no real frame confirms";

/// A Quectel L76K, an ATGM336H or another module with a CASIC chip.
///
/// It is sent GPS. BeiDou's message is not confirmed, so that is sent only if the criteria name
/// their systems, and not if they want [`Systems::ALL`].
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Casic;

impl Target for Casic {
    fn encode(&self, assistance: &Assistance, mut selection: Selection) -> Batch {
        let names_systems = selection.criteria().systems != Systems::ALL;
        selection.omit_never_sent(|decision| never_sent(decision, names_systems));
        let orbits = selection.encode(|entry| match Aid::from_record(entry.record()) {
            Ok(aid) => Ok(aid.with_received(entry.remainder(Protocol::Casic) as u16)),
            Err(casic::Error::Invalid(invalid)) => Err(Omitted::Invalid(invalid)),
            Err(_) => Err(Omitted::NotForReceiver),
        });
        let orbit = |(decision, aid): (&Decision, Aid)| message(decision.record().into(), &aid);
        let mut messages: Vec<_> = selection.chosen().iter().zip(orbits).map(orbit).collect();
        // Alone, these would make sources without a usable orbit look usable.
        if !messages.is_empty() {
            let parameters = assistance.parameters_at(selection.criteria().at);
            let utc = parameters.utc.and_then(|utc| Aid::from_utc(&utc).ok());
            let ionosphere = parameters.ionosphere.map(|model| Aid::from_ionosphere(&model));
            messages.extend(utc.map(|aid| message(Subject::Utc, &aid)));
            messages.extend(ionosphere.map(|aid| message(Subject::Ionosphere, &aid)));
        }
        // What is confirmed goes first, and the order is otherwise kept.
        let is_beidou = |message: &Message| message.subject.sat().is_some_and(|sat| sat.system() == System::Beidou);
        messages.sort_by_key(is_beidou);
        let mut batch = Batch::new(selection, messages);
        batch.warnings.extend(batch.messages.iter().any(is_beidou).then(|| BEIDOU_WARNING.to_owned()));
        batch
    }
}

fn never_sent(decision: &Decision, names_systems: bool) -> Option<Omitted> {
    let sat = decision.record().sat();
    match (decision.record().kind(), sat.system()) {
        (Kind::Ephemeris, System::Beidou) if !names_systems => Some(Omitted::SystemNotWanted),
        (Kind::Ephemeris, System::Gps | System::Beidou) => (!casic::has_id(sat)).then_some(Omitted::NoReceiverId),
        _ => Some(Omitted::NotForReceiver),
    }
}

fn message(subject: Subject, aid: &Aid) -> Message {
    Message::new(subject, subject.sat().map_or(0, |sat| sat.number().into()), written(|out| aid.write(out)))
}
