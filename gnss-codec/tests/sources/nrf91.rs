//! nRF Cloud's format, against two real responses.

use gnss_codec::assistance::{Assistance, Target, targets};
use gnss_codec::nrf91::Response;
use gnss_codec::source::{self, Options};
use gnss_proto::record::GpsEphemeris;
use gnss_proto::select::Criteria;
use gnss_proto::{Kind, Record};
use gnss_testkit::{median, sample, utc};

use crate::{LEAP, TODAY, Trickle, read, read_damaged, refusal, stored, try_read};

const MADE: &str = "2021-08-13T13:32:00Z";

/// The ephemerides, and all the rest.
fn responses() -> Option<[Vec<u8>; 2]> {
    Some([stored("nrf91/nrfcloud_20210813_eph.bin")?, stored("nrf91/nrfcloud_20210813_other.bin")?])
}

/// Each group with its head, by the sizes in Nordic's schema.
fn groups(response: &[u8]) -> Vec<&[u8]> {
    let (mut rest, mut groups) = (&response[1..], Vec::new());
    while let [number, count, ..] = *rest {
        let size = [0, 14, 62, 31, 8, 8, 4, 16, 15, 4, 0, 31, 62][usize::from(number)];
        let group;
        (group, rest) = rest.split_at(3 + usize::from(count) * size);
        groups.push(group);
    }
    groups
}

fn encoded(records: &[Record]) -> Vec<u8> {
    let mut response = Response::default();
    records.iter().for_each(|record| assert_eq!(response.add_record(record), Ok(true)));
    response.to_bytes()
}

#[test]
fn every_orbit_of_both_responses_is_written_again_byte_for_byte() {
    let Some([ephemerides, other]) = responses() else { return };
    let all = read([&ephemerides[..], &other].concat(), TODAY);
    assert_eq!((all.len(), encoded(&all[..30])), (61, ephemerides));
    assert_eq!(encoded(&all[30..])[1..], *groups(&other)[1]);

    let state = |record: &Record| record.state(utc(MADE), LEAP).unwrap();
    let almanac = |of: &Record| all[30..].iter().find(|almanac| almanac.sat() == of.sat()).unwrap();
    let apart_m: Vec<_> = all[..30].iter().map(|it| state(it).distance_m(&state(almanac(it)))).collect();
    assert!(apart_m.iter().all(|&it| it < 3000.0) && median(apart_m.clone()) < 1500.0, "{apart_m:?}");
}

#[test]
fn the_target_gives_the_real_groups_of_utc_ephemerides_and_ionosphere() {
    let Some([ephemerides, other]) = responses() else { return };
    let mut set = Assistance::new(Criteria::new(utc(MADE)));
    source::load(&[&other[..], &ephemerides].concat()[..], &mut set).unwrap();
    let messages = targets::Nrf91::default().encode(&set, set.select_at(utc(MADE))).messages;
    let ([message], theirs) = (&messages[..], groups(&other)) else { panic!("{messages:?}") };
    let [utc, sent, almanacs, ionosphere, health] = groups(&message.bytes)[..] else { panic!() };
    assert_eq!((utc, sent, ionosphere), (theirs[0], &ephemerides[1..], theirs[2]));
    // G11's almanac marks it unhealthy. The service marks G28 too, of which it sends no record.
    assert_eq!((&almanacs[..3], health), (&[3, 30, 0][..], &[9, 1, 0, 0, 4, 0, 0][..]));
}

#[test]
fn ephemerides_are_refused_without_a_time_until_the_caller_vouches() {
    let ephemeris = read(sample::RINEX2, TODAY)[0];
    let bytes = encoded(&[ephemeris, read(sample::yuma(), TODAY)[0]]);
    let (records, problems) = read_damaged(&bytes, TODAY);
    assert!(records.len() == 1 && records[0].kind() == Kind::Almanac);
    assert!(problems.len() == 1 && problems[0].contains("--source-time"), "{problems:?}");

    let (mut options, mut set) = (Options::new(utc("2030-01-01T00:00:00Z")), Assistance::new(Criteria::new(TODAY)));
    options.source_time = Some(TODAY);
    assert_eq!(source::load_with(&bytes[..], &options, &mut set).unwrap().problems, []);
    assert_eq!(set.select_at(TODAY).decisions().iter().filter(|one| one.age_s.abs() < 4 * 86_400).count(), 2);
}

#[test]
fn qzss_comes_last_and_a_filler_is_no_damage() {
    let Record::GpsEphemeris(gps) = read(sample::RINEX2, TODAY)[0] else { panic!() };
    let qzss = GpsEphemeris { prn: 194, sqrt_a: 6493 << 19, e: 640_000_000, i0: 490_000_000, ..gps };
    let mut response = Response::default();
    response.add_unhealthy(0);
    [qzss, gps].iter().for_each(|&record| assert_eq!(response.add_record(&record.into()), Ok(true)));
    let bytes = response.to_bytes();
    assert_eq!(
        groups(&bytes).iter().map(|group| [group[0], group[3]]).collect::<Vec<_>>(),
        [[2, gps.prn as u8], [9, 0], [12, 194]]
    );

    let time = [&[7, 1, 0][..], &17_150u16.to_le_bytes(), &[0; 14]].concat();
    let filler = [&[2, 1, 0, 9][..], &[0; 61]].concat();
    assert_eq!(
        read([bytes, filler, time].concat(), TODAY).iter().map(|it| it.epoch(LEAP).week()).collect::<Vec<_>>(),
        [2450; 2]
    );
}

#[test]
fn a_response_that_is_cut_or_has_a_false_id_is_reported_in_any_chunking() {
    let Some([_, other]) = responses() else { return };
    assert_eq!(try_read(Trickle(&other, 1), TODAY).unwrap().0, read(&other, TODAY));
    let (records, problems) = read_damaged(&other[..500], utc(MADE));
    assert!(records.len() == 15 && problems.len() == 1 && problems[0].contains("cut off"), "{problems:?}");
    let mut wrong = other.clone();
    wrong[21] = 40;
    assert_eq!(read_damaged(wrong, TODAY).1, ["byte 21: satellite is 40, allowed 1 to 32"]);
    assert!(refusal([1, 10, 1, 0, 42, 0, 0xD6, 7]).contains("P-GPS"));
}
