//! The simulated receivers that the targets of sessions talk to, and the records that they are sent.

use std::sync::LazyLock;

use gnss_codec::assistance::Assistance;
use gnss_codec::source;
use gnss_codec::teseo::Packed;
use gnss_proto::select::Criteria;
use gnss_proto::{Kind, Record, System};
use gnss_sim::{Airoha, Casic, Fault, L76, Manners, Sky, Teseo, Ublox};
use gnss_transport::Receiver;

use crate::{NOW, here};

pub const RECEIVERS: [Receiver; 6] =
    [Receiver::Teseo, Receiver::Mediatek, Receiver::Ublox, Receiver::Casic, Receiver::Airoha, Receiver::Ublox6];

/// The five highest satellites of GPS, which give a fix, and the highest of each other system.
static RECORDS: LazyLock<Vec<Record>> = LazyLock::new(|| {
    let (sky, mut all) = (Sky::synthetic(here()), empty_set());
    sky.records(Kind::Ephemeris, NOW).into_iter().for_each(|record| all.add(record));
    let selection = all.select_at(NOW);
    let highest = |(system, count)| {
        let sats = selection.chosen().iter().map(|decision| decision.record().sat());
        sats.filter(move |sat| sat.system() == system).take(count)
    };
    let counts = [(System::Gps, 5), (System::Glonass, 1), (System::Galileo, 1), (System::Beidou, 1)];
    let both = |sat| [Kind::Ephemeris, Kind::Almanac].map(|kind| sky.record(kind, sat, NOW));
    counts.into_iter().flat_map(highest).flat_map(both).flatten().collect()
});

/// `RECORDS` and an EPO set: as they are, and with the records marked as predicted.
pub static SETS: LazyLock<[Assistance; 2]> = LazyLock::new(|| {
    [false, true].map(|is_predicted| {
        let mut set = empty_set();
        RECORDS.iter().for_each(|&record| set.add(if is_predicted { record.marked_predicted() } else { record }));
        source::load(&gnss_testkit::epo::file(NOW, 1, 1..=4)[..], &mut set).unwrap();
        set
    })
});

fn empty_set() -> Assistance {
    let mut criteria = Criteria::new(NOW);
    criteria.position = Some(here());
    Assistance::new(criteria)
}

/// The variant of a Teseo is Quectel's. That of a u-blox, CASIC or Airoha has a fix, and so records of its own.
pub fn simulator(receiver: Receiver, is_variant: bool) -> Box<dyn gnss_sim::Receiver> {
    let sky = Sky::new(here(), RECORDS.iter().copied());
    match receiver {
        Receiver::Mediatek => Box::new(L76::new(sky, NOW).with_speedup(20)),
        Receiver::Ublox if is_variant => Box::new(Ublox::new(sky, NOW).with_speedup(20).with_fix()),
        Receiver::Ublox => Box::new(Ublox::new(sky, NOW).with_speedup(20)),
        Receiver::Ublox6 => {
            let mut ublox = simulator(Receiver::Ublox, is_variant);
            assert!(ublox.add_fault(Fault::Generation(if is_variant { 7 } else { 6 })));
            ublox
        }
        Receiver::Casic if is_variant => Box::new(Casic::new(sky, NOW).with_speedup(20).with_fix()),
        Receiver::Casic => Box::new(Casic::new(sky, NOW).with_speedup(20)),
        Receiver::Airoha if is_variant => Box::new(Airoha::new(sky, NOW).with_speedup(20).with_fix()),
        Receiver::Airoha => Box::new(Airoha::new(sky, NOW).with_speedup(20)),
        _ => {
            let manners = if is_variant { Manners::Quectel } else { Manners::St };
            let mut teseo = Teseo::new(manners, NOW).with_sky(sky).with_speedup(20);
            RECORDS.iter().take(2).for_each(|record| teseo.hold(Packed::from_record(record).unwrap()));
            Box::new(teseo)
        }
    }
}
