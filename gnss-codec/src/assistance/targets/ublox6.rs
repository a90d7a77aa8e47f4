//! What a u-blox 6 or 7 is sent: GPS's ephemerides, one message of health, UTC and the ionosphere, and the almanacs.

use gnss_proto::select::Omitted;
use gnss_proto::{Kind, System};

use crate::assistance::{Assistance, Batch, Decision, Entry, Message, Selection, Subject, Target};
use crate::decoder::Original;
use crate::receivers::ublox::Error;
use crate::receivers::ublox6::Aid;
use crate::shared::written;

/// A u-blox 6 or 7, such as the NEO-6M or NEO-7M. A record that came as UBX-AID goes back with its own words.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Ublox6;

impl Target for Ublox6 {
    fn encode(&self, assistance: &Assistance, mut selection: Selection) -> Batch {
        selection
            .omit_never_sent(|one| (one.record().sat().system() != System::Gps).then_some(Omitted::NotForReceiver));
        let orbits = selection.encode(encode);
        let orbit = |(decision, aid): (&Decision, Aid)| message(decision.record().into(), &aid);
        let mut messages: Vec<_> = selection.chosen().iter().zip(orbits).map(orbit).collect();
        // Alone, this would make sources without a usable orbit look usable.
        if !messages.is_empty() {
            let parameters = assistance.parameters_at(selection.criteria().at);
            let ephemerides = selection.chosen().partition_point(|one| one.record().kind() == Kind::Ephemeris);
            let healthy = selection.unhealthy_gps().map(|unhealthy| !unhealthy);
            let is_known = healthy.is_some() || parameters != Default::default();
            if let (true, Ok(aid)) = (is_known, Aid::from_parameters(healthy, &parameters)) {
                messages.insert(ephemerides, message(Subject::Parameters, &aid));
            }
        }
        Batch::new(selection, messages)
    }
}

fn encode(entry: &Entry) -> Result<Aid, Omitted> {
    match (Aid::from_record(entry.record()), entry.original()) {
        (Ok(aid), Some(&Original::Lnav(second, stream))) => {
            Ok(Aid::from_words(aid.packet().id, entry.record().sat().number(), &(second, stream)))
        }
        (Ok(aid), _) => Ok(aid),
        (Err(Error::Invalid(invalid)), _) => Err(Omitted::Invalid(invalid)),
        (Err(_), _) => Err(Omitted::NotForReceiver),
    }
}

fn message(subject: Subject, aid: &Aid) -> Message {
    Message::new(subject, subject.sat().map_or(0, |sat| sat.number().into()), written(|out| aid.write(out)))
}
