//! Almanacs are held against the ephemerides, in real downloads that have both.

use gnss_codec::assistance::Assistance;
use gnss_proto::record::{BeidouAlmanac, GalileoAlmanac, GlonassAlmanac, GpsAlmanac, GpsEphemeris};
use gnss_proto::select::Criteria;
use gnss_proto::{GpsTime, Kind, Record, Sat, System};
use gnss_testkit::{corpus_bytes, utc};

use crate::read;

const DAY_S: i64 = 86_400;

/// All four systems' almanacs, and ten ephemerides of each.
fn download() -> Option<(Vec<Record>, GpsTime)> {
    let at = utc("2021-01-31T18:34:00Z");
    Some((read(&corpus_bytes("ubx/assistnow_online_20210131.ubx")?, at), at))
}

/// Each record that is left out as false: its satellite, its kind and the reason.
fn faults(records: &[Record], at: GpsTime) -> Vec<(Sat, Kind, &'static str)> {
    let mut set = Assistance::new(Criteria::new(at));
    records.iter().for_each(|&record| set.add(record));
    let selection = set.select_at(at);
    let faults = selection.decisions().iter().filter_map(|decision| {
        let reason = decision.omitted.filter(|reason| reason.is_fault())?;
        Some((decision.record().sat(), decision.record().kind(), reason.name()))
    });
    faults.collect()
}

/// The first two satellites of a system that have both kinds of record.
fn pair(records: &[Record], system: System) -> [Sat; 2] {
    let sats = |kind| records.iter().filter(move |one| one.kind() == kind).map(Record::sat);
    let mut both = sats(Kind::Almanac).filter(|&sat| sat.system() == system && sats(Kind::Ephemeris).any(|s| s == sat));
    [both.next().unwrap(), both.next().unwrap()]
}

/// Gives each of the two satellites the other's almanac.
fn swapped(records: &[Record], [a, b]: [Sat; 2]) -> Vec<Record> {
    let swap = |&record: &Record| {
        let Some((_, other)) = [(a, b), (b, a)].into_iter().find(|pair| pair.0 == record.sat()) else { return record };
        let prn = other.number().into();
        match record {
            Record::GpsAlmanac(one) => GpsAlmanac { prn, ..one }.into(),
            Record::GlonassAlmanac(one) => GlonassAlmanac { slot: prn, ..one }.into(),
            Record::GalileoAlmanac(one) => GalileoAlmanac { prn, ..one }.into(),
            Record::BeidouAlmanac(one) => BeidouAlmanac { prn, ..one }.into(),
            _ => record,
        }
    };
    records.iter().map(swap).collect()
}

#[test]
fn two_swapped_almanacs_are_left_out_and_nothing_else_is() {
    let Some((records, at)) = download() else { return };
    assert_eq!(faults(&records, at), []);
    for system in [System::Gps, System::Glonass, System::Galileo, System::Beidou] {
        let pair = pair(&records, system);
        // Ephemerides that are too old to send still tell.
        for at in [at, at.plus_seconds(7 * DAY_S)] {
            assert_eq!(faults(&swapped(&records, pair), at), pair.map(|sat| (sat, Kind::Almanac, "inconsistent")));
        }
        assert_eq!(faults(&swapped(&records, pair), at.plus_seconds(9 * DAY_S)), []);
    }
}

#[test]
fn a_sound_almanac_takes_the_place_of_a_swapped_one() {
    let Some((records, at)) = download() else { return };
    let swapped = swapped(&records, pair(&records, System::Gps));
    assert_eq!(faults(&[&records[..], &swapped].concat(), at), []);
}

#[test]
fn a_glonass_almanac_must_have_the_channel_of_the_ephemeris() {
    let Some((mut records, at)) = download() else { return };
    let [sat, _] = pair(&records, System::Glonass);
    for record in records.iter_mut().filter(|record| record.sat() == sat) {
        if let Record::GlonassAlmanac(almanac) = record {
            almanac.channel = i32::from(almanac.channel == 0);
        }
    }
    assert_eq!(faults(&records, at), [(sat, Kind::Almanac, "inconsistent-channel")]);
}

#[test]
fn an_ephemeris_that_is_false_or_unhealthy_has_no_say() {
    let Some((records, at)) = download() else { return };
    let [sat, other] = pair(&records, System::Gps);
    let ephemeris = |sat| match records.iter().find(|one| (one.sat(), one.kind()) == (sat, Kind::Ephemeris)) {
        Some(&Record::GpsEphemeris(found)) => found,
        _ => unreachable!(),
    };
    let (own, theirs) = (ephemeris(sat), ephemeris(other));
    for wrong in [GpsEphemeris { prn: own.prn, ..theirs }, GpsEphemeris { m0: own.m0 ^ 1 << 30, health: 63, ..own }] {
        let replace = |&record: &Record| if record == own.into() { wrong.into() } else { record };
        let faults = faults(&records.iter().map(replace).collect::<Vec<_>>(), at);
        assert!(faults.iter().all(|fault| fault.1 == Kind::Ephemeris), "{faults:?}");
    }
}

#[test]
fn a_receivers_almanacs_still_agree_with_the_ephemerides_of_ten_weeks_later() {
    let Some(dump) = corpus_bytes("teseo/gps_glonass_dump_2018-04-08.nmea") else { return };
    let at = utc("2018-06-19T12:00:00Z");
    let mut records = read(&dump, utc("2018-04-08T15:30:00Z"));
    records.extend(read(&corpus_bytes("rinex3/VILL00ESP_R_20181700000_01D_MN.rnx.gz").unwrap(), at));
    assert_eq!(faults(&records, at).iter().find(|fault| fault.1 == Kind::Almanac), None);
}
