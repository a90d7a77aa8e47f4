//! UBX-AID as a source, and a u-blox 6's injection against a receiver that says what the input says.

use std::sync::LazyLock;

use gnss_codec::assistance::{Assistance, Message, Target, targets};
use gnss_codec::ublox::Packet;
use gnss_codec::ublox6::{self, AID_ALM, AID_EPH, AID_HUI, AID_INI, Aid, Held};
use gnss_proto::Kind;
use gnss_proto::parameters::GpsIonosphere;
use gnss_proto::select::Criteria;
use gnss_sim::Sky;
use gnss_transport::inject::{Answer, Clock, MessageSlot, Options, Outcome};
use gnss_transport::ublox::UbxLine;
use gnss_transport::ublox6::Inject;

use crate::ublox::packets;
use crate::{LEAP, NOW, assert_printable, file, here, mend, script, stream};

/// Two ephemerides, the parameters, and two almanacs.
pub static MESSAGES: LazyLock<Vec<Message>> = LazyLock::new(|| {
    let mut set = Assistance::new(Criteria::new(NOW));
    let two = |kind| Sky::synthetic(here()).records(kind, NOW).into_iter().take(2);
    [Kind::Ephemeris, Kind::Almanac].into_iter().flat_map(two).for_each(|record| set.add(record));
    set.offer_ionosphere(GpsIonosphere { alpha: [9, -1, -1, 1], beta: [43, -2, -3, 3] }, NOW);
    targets::Ublox6::default().encode(&set, set.select_at(NOW)).messages
});

fn record_of(packet: Packet<'_>) -> Option<gnss_proto::Record> {
    ublox6::to_record(packet, NOW).inspect_err(assert_printable).ok().flatten()
}

/// Any bytes as a stream, as a file, and as the answers to polls. A valid record is written and read back unchanged.
pub fn check_source(bytes: &[u8]) {
    let mended = mend::ublox(bytes);
    stream::check(&mended);
    file::check(&mended);
    let is_aid = |packet: &Packet<'_>| matches!(packet.id, AID_EPH | AID_ALM | AID_HUI);
    let answers: Vec<_> = packets(&mended).filter(is_aid).take(20).collect();
    for &ours in &answers {
        let expected = if ublox6::holds_data(ours) { Held::Same } else { Held::Nothing };
        assert_eq!(ublox6::compare(ours, ours, NOW), expected);
        for &held in answers.iter().filter(|held| held.id == ours.id) {
            check_comparison(ours, held);
        }
        if let Some(record) = record_of(ours).filter(|record| record.validate().is_ok()) {
            let aid = Aid::from_record(&record).unwrap();
            assert_eq!(ublox6::to_record(aid.packet(), record.epoch(&LEAP)), Ok(Some(record)));
        }
    }
}

/// Orbits that the bytes show as the same are at one place, and a newer one has a later epoch.
fn check_comparison(ours: Packet<'_>, held: Packet<'_>) {
    let verdict = ublox6::compare(ours, held, NOW);
    let valid = |packet| record_of(packet).filter(|record| record.validate().is_ok());
    let Some((ours, held)) = valid(ours).zip(valid(held)).filter(|(ours, held)| ours.sat() == held.sat()) else {
        return;
    };
    let epoch = ours.epoch(&LEAP);
    let place = |record: gnss_proto::Record| record.state(epoch, &LEAP).unwrap().position_m;
    match verdict {
        Held::Same => assert!(held.epoch(&LEAP) == epoch && place(ours) == place(held), "{ours:?} {held:?}"),
        Held::Newer => assert!(held.epoch(&LEAP) > epoch, "{ours:?} {held:?}"),
        Held::Nothing => panic!("{ours:?} {held:?}"),
        Held::Other => {}
    }
}

/// The first byte chooses the options. The injection ends, and claims only what the receiver has shown.
pub fn check_procedure(bytes: &[u8]) {
    let [flags, ref said @ ..] = *bytes else { return };
    let (said, flag) = (mend::ublox(&mend::sentences(said)), |bit: u8| flags >> bit & 1 == 1);
    let mut slots: Vec<_> = MESSAGES.iter().map(|message| MessageSlot::new(&message.bytes)).collect();
    let mut options = Options::default();
    (options.send_time, options.verify) = (!flag(0), !flag(1));
    (options.position, options.max_resends) = (flag(2).then(here), flags >> 6);
    let mut inject = Inject::new(&mut slots, &options, Clock::new(NOW, 0));
    script::run(UbxLine::new(script::line_options()), &mut inject, &said);

    let shows_time = |packet: Packet<'_>| packet.id == AID_INI && ublox6::read_time(packet.payload).is_some();
    assert!(inject.report().time != Answer::Accepted || packets(&said).any(shows_time));
    for slot in inject.slots() {
        let ours = Packet::parse(slot.bytes()).unwrap();
        let mut answers = packets(&said)
            .filter(|held| (held.id, ublox6::satellite_of(*held)) == (ours.id, ublox6::satellite_of(ours)));
        let is_founded = match slot.outcome() {
            Outcome::Unsent | Outcome::Sent => true,
            Outcome::Verified => slot.sends() > 0 && answers.any(|held| ublox6::compare(ours, held, NOW) == Held::Same),
            Outcome::Superseded | Outcome::Missing | Outcome::Different(_) => answers.next().is_some(),
            _ => false,
        };
        assert!(is_founded, "{slot:?}");
    }
}
