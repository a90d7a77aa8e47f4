//! UBX-AID against a real download of u-blox's service, and against the subframes that real receivers heard.

use std::collections::BTreeMap;

use gnss_codec::assistance::{Assistance, Subject, Target, targets};
use gnss_codec::source;
use gnss_codec::ublox::{Id, Packet};
use gnss_codec::ublox6::{self, AID_ALM, AID_EPH, AID_HUI, Aid, Held};
use gnss_proto::record::{GpsAlmanac, GpsEphemeris};
use gnss_proto::select::Criteria;
use gnss_proto::{GpsTime, Kind, Record, System};
use gnss_testkit::navigation::{for_each_frame, ubx};
use gnss_testkit::{median, sample, utc};

use crate::{LEAP, TODAY, corpus, packets, records, written};

const DOWNLOAD: &str = "assistnow_online_aid_20220210.ubx";
const MADE: &str = "2022-02-10T08:52:00Z";

/// For each of an ephemeris's 24 words, the bits that no record holds (IS-GPS-200, figure 20-1).
fn unheld_bits(kind: Kind, index: usize) -> u32 {
    match (kind, index) {
        // Reserved.
        (Kind::Ephemeris, 1) => 0x7F_FFFF,
        (Kind::Ephemeris, 2 | 3) => 0xFF_FFFF,
        (Kind::Ephemeris, 4) => 0xFF_FF00,
        // The age of the correction table, which only authorised users have, and two bits that steer the parity.
        (Kind::Ephemeris, 15) => 0x7F,
        (_, 7 | 23) => 0x03,
        _ => 0,
    }
}

fn words(payload: &[u8]) -> Vec<u32> {
    payload.chunks(4).map(|word| u32::from_le_bytes(word.try_into().unwrap())).collect()
}

/// GPS's words without those bits, and without the top byte of each, which is not data.
fn held_bits(kind: Kind, words: &[u32]) -> Vec<u32> {
    words.iter().enumerate().map(|(index, word)| word & 0xFF_FFFF & !unheld_bits(kind, index)).collect()
}

fn our_words(record: &Record) -> Vec<u32> {
    words(Aid::from_record(record).unwrap().packet().payload)
}

fn loaded(bytes: &[u8], at: GpsTime) -> Assistance {
    let mut set = Assistance::new(Criteria::new(at));
    assert_eq!(source::load(bytes, &mut set).unwrap().problems, []);
    set
}

fn frame(id: Id, words: &[u32]) -> Vec<u8> {
    ubx(id.class, id.id, &words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>())
}

fn sample_ephemeris() -> GpsEphemeris {
    let Record::GpsEphemeris(record) = records(sample::RINEX2.as_bytes(), TODAY)[0] else { panic!() };
    GpsEphemeris { toe: 2700, toc: 2700, fit_interval: 4, ..record }
}

#[test]
fn each_orbit_of_the_download_is_written_again_from_its_record_but_for_the_listed_bits() {
    let Some(bytes) = corpus(DOWNLOAD) else { return };
    let mut counts = [0; 2];
    for packet in packets(&bytes) {
        let Some(record) = ublox6::to_record(packet, utc(MADE)).unwrap() else { continue };
        let (theirs, ours, kind) = (words(packet.payload), our_words(&record), record.kind());
        assert_eq!((ours[0], &ours[2..]), (theirs[0], &held_bits(kind, &theirs[2..])[..]), "{record:?}");
        if kind == Kind::Almanac {
            assert_eq!(ours[1], theirs[1]);
        } else {
            // The hand-over word has the time at which the service heard the record, and two bits for the parity.
            assert_eq!(ours[1] & 0x7C, theirs[1] & 0x7C);
            assert!((ours[1] >> 7).abs_diff(theirs[1] >> 7) * 6 < 3600, "{record:?}");
        }
        counts[kind as usize] += 1;
    }
    assert_eq!(counts, [30, 30]);
}

#[test]
fn the_download_goes_to_a_u_blox_6_with_every_bit_of_its_words_and_in_the_receivers_order() {
    let Some(bytes) = corpus(DOWNLOAD) else { return };
    let set = loaded(&bytes, utc(MADE));
    let messages = targets::Ublox6::default().encode(&set, set.select_at(utc(MADE))).messages;
    let ours: Vec<_> = messages.iter().map(|message| Packet::parse(&message.bytes).unwrap()).collect();
    assert_eq!(
        ours.iter().map(|it| it.id).collect::<Vec<_>>(),
        [&[AID_EPH; 30][..], &[AID_HUI], &[AID_ALM; 30]].concat()
    );
    for theirs in &packets(&bytes)[1..] {
        let data: Vec<_> = words(theirs.payload).iter().map(|word| word & 0xFF_FFFF).collect();
        // The download marks the two satellites that it lacks as unhealthy. We know nothing against those.
        let is_same = |ours: &Packet<'_>| match ours.id {
            AID_HUI => ours.payload[..4] == [0xFF; 4] && ours.payload[4..] == theirs.payload[4..],
            _ => words(ours.payload) == data,
        };
        assert!(ours.iter().any(|ours| ours.id == theirs.id && is_same(ours)), "{theirs:?}");
    }
}

#[test]
fn the_download_is_a_source_for_any_receiver_and_keeps_its_own_date() {
    let Some(bytes) = corpus(DOWNLOAD) else { return };
    let set = loaded(&bytes, utc(MADE));
    assert_eq!(targets::Teseo::default().encode(&set, set.select_at(utc(MADE))).messages.len(), 60);
    assert_eq!(targets::Ublox::default().encode(&set, set.select_at(utc(MADE))).messages.len(), 62);

    let all = records(&bytes, utc("2041-04-01T09:00:00Z"));
    assert_eq!(all, records(&bytes, utc(MADE)));
    let state = |record: &Record| record.state(utc(MADE), LEAP).unwrap();
    let (ephemerides, almanacs) = all.split_at(30);
    let apart_m = ephemerides.iter().map(|ephemeris| {
        state(ephemeris).distance_m(&state(almanacs.iter().find(|it| it.sat() == ephemeris.sat()).unwrap()))
    });
    let apart_m: Vec<_> = apart_m.collect();
    assert!(apart_m.iter().all(|&it| it < 10_000.0) && median(apart_m.clone()) < 2000.0, "{apart_m:?}");
}

/// Words 3 to 10 of every GPS subframe of a log, by the satellite that sent it and the subframe's number.
fn subframes(log: &[u8]) -> Vec<(u32, u32, Vec<u32>)> {
    let mut all = Vec::new();
    for_each_frame(log, |frame| {
        let Some(Packet { id: Id { class: 2, id: 0x13 }, payload: [0, prn, 0, _, 10, _, _, _, rest @ ..] }) =
            Packet::from_frame(frame)
        else {
            return;
        };
        let data: Vec<_> = words(rest).iter().map(|word| word >> 6 & 0xFF_FFFF).collect();
        all.extend((data[0] >> 16 == 0x8B).then(|| (u32::from(*prn), data[1] >> 2 & 7, data[2..].to_vec())));
    });
    all
}

/// Each ephemeris's 24 words, by its satellite and issue of data.
fn heard_ephemerides(subframes: &[(u32, u32, Vec<u32>)]) -> BTreeMap<(u32, u32), Vec<u32>> {
    let mut parts = BTreeMap::<_, [Vec<u32>; 3]>::new();
    for (prn, number, words) in subframes.iter().filter(|(_, number, _)| (1..=3).contains(number)) {
        let issue = words[[5, 0, 7][*number as usize - 1]] >> 16;
        parts.entry((*prn, issue)).or_default()[*number as usize - 1] = words.clone();
    }
    parts.into_iter().map(|(key, parts)| (key, parts.concat())).filter(|(_, words)| words.len() == 24).collect()
}

#[test]
fn words_written_from_rtklibs_records_are_those_that_the_receiver_heard() {
    let logs = [
        ("coldstart_20250425.ubx.gz", "coldstart_20250425.nav", 9),
        ("sfrbx_two_bands_20260413.ubx", "sfrbx_two_bands_20260413.nav", 3),
    ];
    for (log, nav, count) in logs {
        let (Some(log), Some(nav)) = (corpus(log), corpus(nav)) else { return };
        let heard = heard_ephemerides(&subframes(&log));
        let gps: Vec<_> = records(&nav, TODAY).into_iter().filter(|it| it.sat().system() == System::Gps).collect();
        for record in &gps {
            let Record::GpsEphemeris(GpsEphemeris { prn, iode, .. }) = *record else { panic!() };
            assert_eq!(our_words(record)[2..], held_bits(Kind::Ephemeris, &heard[&(prn, iode)]), "{record:?}");
        }
        assert_eq!(gps.len(), count);
    }
}

#[test]
fn every_ephemeris_and_almanac_page_of_the_long_logs_is_written_again() {
    let mut counts = [0; 2];
    for (log, day) in
        [("sfrbx_f9t_20240202.ubx.gz", "2024-02-02T17:00:00Z"), ("sfrbx_x20p_20260418.ubx.gz", "2026-04-18T22:00:00Z")]
    {
        let Some(log) = corpus(log) else { return };
        let subframes = subframes(&log);
        let ephemerides = heard_ephemerides(&subframes).into_iter().map(|((prn, _), words)| (AID_EPH, prn, words));
        let pages =
            subframes.iter().filter(|it| it.1 > 3).map(|(.., words)| (AID_ALM, words[0] >> 16 & 63, words.clone()));
        let pages: std::collections::BTreeSet<_> =
            pages.filter(|it| (1..=32).contains(&it.1)).map(|it| (it.1, it.2)).collect();
        for (id, prn, heard) in ephemerides.chain(pages.into_iter().map(|(prn, words)| (AID_ALM, prn, words))) {
            let second = if id == AID_EPH { 1 } else { utc(day).week() };
            let frame = frame(id, &[&[prn, second][..], &heard].concat());
            let record = ublox6::to_record(Packet::parse(&frame).unwrap(), utc(day)).unwrap().unwrap();
            assert!(record.epoch(LEAP).seconds_since(utc(day)).abs() < 7.0 * 86_400.0, "{record:?}");
            assert_eq!(our_words(&record)[2..], held_bits(record.kind(), &heard), "{record:?}");
            counts[record.kind() as usize] += 1;
        }
    }
    println!("{counts:?}");
    assert!(counts[0] == 30 && counts[1] >= 62, "{counts:?}");
}

#[test]
fn an_ephemeris_keeps_its_week_at_the_turn_of_the_week() {
    let read = |words: &[u32]| records(&frame(AID_EPH, words), TODAY)[0];
    for toe in [0, 449, 450, 20_000, 37_799] {
        let record = GpsEphemeris { toe, toc: toe, ..sample_ephemeris() }.into();
        let mut words = our_words(&record);
        assert_eq!(read(&words), record);
        // Some hosts write any number that is not 0 as the hand-over word.
        words[1] = 1;
        assert_eq!(read(&words), record);
    }
    // A satellite sends the first record of a week two hours before it, with the old week.
    let record = GpsEphemeris { toe: 0, toc: 0, ..sample_ephemeris() }.into();
    let mut words = our_words(&record);
    (words[1], words[2]) = (((604_800 - 7200) / 6 + 1) << 7 | 0x24, words[2] - (1 << 14));
    assert_eq!(read(&words), record);
    let (ours, held) = (Aid::from_record(&record).unwrap(), frame(AID_EPH, &words));
    assert_eq!(ublox6::compare(ours.packet(), Packet::parse(&held).unwrap(), TODAY), Held::Same);
}

#[test]
fn a_held_ephemeris_is_the_same_only_if_every_bit_of_its_orbit_and_clock_is() {
    let record = sample_ephemeris();
    let (ours, now) = (Aid::from_record(&record.into()).unwrap(), Record::from(record).epoch(LEAP));
    let judge = |words: &[u32]| ublox6::compare(ours.packet(), Packet::parse(&frame(AID_EPH, words)).unwrap(), now);
    let sent = our_words(&record.into());
    for (index, bit) in (0..24).flat_map(|index| (0..32).map(move |bit| (index, bit))) {
        let mut held = sent.clone();
        held[index + 2] ^= 1 << bit;
        // The codes on L2, the accuracy index, the L2 P flag and the fit flag, which RINEX may not have kept.
        let is_flag = matches!((index, bit), (0, 8..14) | (1, 23) | (15, 7));
        let is_ignored = bit >= 24 || unheld_bits(Kind::Ephemeris, index) >> bit & 1 == 1 || is_flag;
        assert_eq!(judge(&held), if is_ignored { Held::Same } else { Held::Other }, "word {index}, bit {bit}");
    }
    let later = |hours: i32| {
        let toe = record.toe.wrapping_add_signed(hours * 225);
        judge(&our_words(&GpsEphemeris { toe, toc: toe, m0: !record.m0, ..record }.into()))
    };
    assert_eq!([-2, 2, 6].map(later), [Held::Other, Held::Newer, Held::Other]);
    assert_eq!(judge(&[record.prn, 0]), Held::Nothing);
}

#[test]
fn an_empty_answer_and_a_filler_are_no_damage_but_a_wrong_length_or_mixed_subframes_are() {
    let sound = our_words(&sample_ephemeris().into());
    let fillers =
        [frame(AID_EPH, &[5, 0]), frame(AID_ALM, &[5, 0]), frame(AID_EPH, &[0; 26]), frame(AID_HUI, &[0; 18])];
    let set = loaded(&[fillers.concat(), frame(AID_EPH, &sound)].concat(), TODAY);
    assert_eq!(set.select_at(TODAY).decisions().len(), 1);

    let mut mixed = sound.clone();
    mixed[25] ^= 1 << 16;
    let bytes = [frame(AID_EPH, &sound[..25]), frame(AID_EPH, &mixed)].concat();
    let problems = source::load(&bytes[..], &mut set.clone()).unwrap().problems;
    assert!(
        problems[0].message.contains("length") && problems[1].message.contains("iode of subframe 3"),
        "{problems:?}"
    );
}

#[test]
fn a_satellite_is_called_unhealthy_only_on_a_present_warning() {
    let ephemeris = sample_ephemeris();
    let at = Record::from(ephemeris).epoch(LEAP);
    let Record::GpsAlmanac(almanac) = records(sample::yuma().as_bytes(), TODAY)[0] else { panic!() };
    let healthy = |other: Record| {
        let mut set = Assistance::new(Criteria::new(at));
        [ephemeris.into(), other].into_iter().for_each(|record: Record| set.add(record));
        let messages = targets::Ublox6::default().encode(&set, set.select_at(at)).messages;
        let message = messages.iter().find(|message| message.subject == Subject::Parameters).unwrap();
        words(Packet::parse(&message.bytes).unwrap().payload)[0]
    };
    let unhealthy = GpsEphemeris { prn: 32, health: 63, m0: !ephemeris.m0, ..ephemeris };
    assert_eq!(healthy(unhealthy.into()), 0x7FFF_FFFF);
    assert_eq!(healthy(GpsEphemeris { week: ephemeris.week - 1, ..unhealthy }.into()), u32::MAX);
    let fresh = GpsAlmanac { prn: 31, health: 255, week: ephemeris.week, toa: 30, ..almanac };
    assert_eq!(healthy(fresh.into()), 0xBFFF_FFFF);
    assert_eq!(healthy(GpsAlmanac { week: ephemeris.week - 2, ..fresh }.into()), u32::MAX);
}

#[test]
fn the_time_and_the_position_are_written_as_the_service_writes_them() {
    let Some(bytes) = corpus(DOWNLOAD) else { return };
    let place = gnss_proto::Place::new(48_100_000, 11_600_000, 0).unwrap();
    let time = GpsTime::from_week(2196, 377_500).plus_micros(294_000);
    let ours = written(|out| ublox6::write_initial(time, 15_000, Some((&place, 999_999)), out));
    let mut theirs = packets(&bytes)[0].payload.to_vec();
    // The nanoseconds, which our clock does not have.
    theirs[24..28].fill(0);
    assert_eq!(Packet::parse(&ours).unwrap().payload, theirs);
}
