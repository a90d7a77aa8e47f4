//! Inputs for the targets `predict` and `selection`, whose sources give their form.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use gnss_codec::source::{self, Item, Options};
use gnss_fuzz::words::bytes;
use gnss_fuzz::{NOW, here};
use gnss_proto::{Kind, Record, System};
use gnss_sim::Sky;
use gnss_testkit::sample;

/// The records of some satellites, each in a list of its own. No made-up orbit but GLONASS's obeys the
/// forces well enough to be predicted, so real ones are added if the corpus is there.
fn histories() -> Vec<Vec<Record>> {
    let real =
        std::env::var_os("AGNSS_CORPUS").and_then(|_| gnss_testkit::corpus_bytes("predict/aug/truth_2024237.rnx.gz"));
    let made_up = [sample::RINEX3.into(), sample::yuma().into(), sample::AGL.into()];
    let mut by_sat = BTreeMap::<_, Vec<Record>>::new();
    for (index, file) in made_up.into_iter().chain(real).enumerate() {
        let keep = |item: Item<'_>| {
            if let Item::Record(entry) = item {
                by_sat.entry((index == 3, entry.record().sat())).or_default().push(*entry.record());
            }
            ControlFlow::Continue(())
        };
        source::read(&file[..], &Options::new(NOW), keep).unwrap();
    }
    by_sat.retain(|(is_real, sat), _| !is_real || sat.number() % 6 == 2);
    by_sat.into_values().collect()
}

pub(crate) fn seeds() -> Vec<Vec<u8>> {
    let half_a_day = 144i16.to_le_bytes();
    histories()
        .iter()
        .map(|records| half_a_day.into_iter().chain(records.iter().take(4).flat_map(bytes)).collect())
        .collect()
}

/// One satellite's history, or the peers of one system. The first byte goes through the kinds of bundle.
pub(crate) fn selections() -> Vec<Vec<u8>> {
    let sky = Sky::synthetic(here());
    let peers: [Vec<Record>; 4] = [System::Gps, System::Glonass, System::Galileo, System::Beidou].map(|system| {
        let of =
            |kind, count| sky.records(kind, NOW).into_iter().filter(|one| one.sat().system() == system).take(count);
        of(Kind::Ephemeris, 9).chain(of(Kind::Almanac, 5)).collect()
    });
    let seed = |(records, flags): (Vec<Record>, u8)| {
        [flags, 6].into_iter().chain(records.iter().take(24).flat_map(bytes)).collect()
    };
    let for_ublox6 = (peers[0].clone(), 9);
    let others = peers.into_iter().chain(histories()).zip([5, 2, 3, 7, 0, 1, 4, 6].into_iter().cycle());
    others.chain([for_ublox6]).map(seed).collect()
}
