//! A u-blox's predictions, and its injection and dump against a receiver that says what the input says.
//!
//! A procedure's input is one byte that chooses the procedure and its options, and then what the receiver says.

use std::sync::LazyLock;

use gnss_codec::assistance::{Assistance, Message, Subject, Target, targets};
use gnss_codec::ublox::{self, Ano, Id, Packet};
use gnss_codec::{source, written};
use gnss_proto::Kind;
use gnss_proto::select::Criteria;
use gnss_sim::Sky;
use gnss_transport::Procedure;
use gnss_transport::inject::{Clock, MessageSlot, Options, Outcome};
use gnss_transport::ublox::{Dump, Inject, UbxLine};

use crate::{LEAP, NOW, assert_printable, file, here, mend, script, stream};

/// An ephemeris and an almanac of each system.
pub static MESSAGES: LazyLock<Vec<Message>> = LazyLock::new(|| {
    let mut set = Assistance::new(Criteria::new(NOW));
    let records =
        [Kind::Ephemeris, Kind::Almanac].into_iter().flat_map(|kind| Sky::synthetic(here()).records(kind, NOW));
    records.filter(|record| record.sat().number() == 1).for_each(|record| set.add(record));
    targets::Ublox::default().encode(&set, set.select_at(NOW)).messages
});

fn run(procedure: &mut impl Procedure, said: &[u8]) -> Vec<u8> {
    script::run(UbxLine::new(script::line_options()), procedure, said)
}

pub fn packets(bytes: &[u8]) -> impl Iterator<Item = Packet<'_>> {
    (0..bytes.len()).filter_map(|at| Packet::parse(&bytes[at..]))
}

/// It ends, its last word on the setting is "off", and it calls nothing accepted that the receiver
/// has not acknowledged.
pub fn check(bytes: &[u8]) {
    let [flags, ref script @ ..] = *bytes else { return };
    let (script, flag) = (mend::ublox(script), |bit: u8| flags >> bit & 1 == 1);
    let mut slots: Vec<_> = MESSAGES.iter().map(|message| MessageSlot::new(&message.bytes)).collect();
    let mut options = Options::default();
    (options.send_time, options.verify, options.position) = (!flag(1), !flag(2), flag(3).then(here));
    let sent = match flag(0) {
        true => run(&mut Dump::new(), &script),
        false => run(&mut Inject::new(&mut slots, &options, Clock::new(NOW, 0)), &script),
    };
    let switched_to = |packet: Packet<'_>| match packet.id {
        Id::CFG_VALSET => packet.payload.last().copied(),
        Id::CFG_NAVX5 => packet.payload.get(17).copied(),
        _ => None,
    };
    assert_ne!(packets(&sent).filter_map(switched_to).last(), Some(1));
    for slot in slots.iter().filter(|slot| slot.outcome() == Outcome::Accepted) {
        let own = Packet::parse(slot.bytes()).unwrap();
        let accepts = |packet| matches!(ublox::Message::parse(packet), Ok(ublox::Message::MgaAck(ack)) if ack.refusal.is_none() && ack.answers(&own));
        assert!(packets(&script).any(accepts));
    }
    assert!(slots.iter().all(|slot| slot.outcome() != Outcome::Verified));
}

/// Any bytes as a file of MGA-ANO. Each frame is passed on unchanged, and only on its own day. No satellite is sent two.
pub fn check_predictions(bytes: &[u8]) {
    let mended = mend::ublox(bytes);
    stream::check(&mended);
    file::check(&mended);
    let parse = |packet| Ano::parse(packet, &LEAP).inspect_err(assert_printable).ok().flatten();
    for (packet, ano) in packets(&mended).filter_map(|packet| Some((packet, parse(packet)?))) {
        assert_eq!((written(|out| ano.write(out)), Some(ano.sat())), (written(|out| packet.write(out)), packet.sat()));
    }

    let (mut set, mut sats) = (Assistance::new(Criteria::new(NOW)), std::collections::BTreeSet::new());
    _ = source::load_with(&mended[..], &file::options(NOW), &mut set);
    for message in targets::Ublox::default().encode(&set, set.select_at(NOW)).messages {
        let Subject::Ano(sat) = message.subject else { continue };
        let payload = Packet::parse(&message.bytes).unwrap().payload;
        assert!(payload[4..7] == [26, 12, 20] && payload[2] == sat.number() && sats.insert(sat), "{message:?}");
    }
}
