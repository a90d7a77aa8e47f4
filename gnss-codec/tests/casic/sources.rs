//! A download as a source, and what a CASIC receiver is sent from any source.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use gnss_codec::assistance::{Assistance, Batch, Subject, Target, targets};
use gnss_codec::casic::{Aid, Id, Packet};
use gnss_codec::source::{self, Format, Place};
use gnss_proto::parameters::GpsIonosphere;
use gnss_proto::record::BeidouEphemeris;
use gnss_proto::select::Criteria;
use gnss_proto::{GpsTime, Kind, Position, Record, System, Systems};
use gnss_sim::Sky;
use gnss_testkit::{sample, utc};

use crate::{TODAY, corpus, read, written};

fn made_up(kind: Kind) -> Vec<Record> {
    Sky::synthetic(Position::new(48.1, 11.6, 520.0).unwrap()).records(kind, TODAY)
}

/// A download of three made-up ephemerides.
fn download() -> Vec<u8> {
    let frame = |record| written(|out| Aid::from_record(record).unwrap().write(out));
    let frames: Vec<_> = made_up(Kind::Ephemeris)[..3].iter().flat_map(frame).collect();
    [b"AGNSS data from CASIC.\nDataLength: 246.\nLimitation: 0/1000.\n", &frames[..]].concat()
}

fn batch(set: &Assistance) -> Batch {
    targets::Casic::default().encode(set, set.select_at(set.criteria().at))
}

fn loaded(bytes: &[u8], at: GpsTime) -> Assistance {
    let mut set = Assistance::new(Criteria::new(at));
    assert_eq!(source::load(bytes, &mut set).unwrap().problem_count, 0);
    set
}

/// The first made-up ephemeris with one byte changed, and its inner checksum mended if `mend`.
fn changed(offset: usize, byte: u8, mend: bool) -> Vec<u8> {
    let mut payload = Aid::from_record(&made_up(Kind::Ephemeris)[0]).unwrap().packet().payload.to_vec();
    payload[offset] = byte;
    let words = payload[4..].chunks(4).map(|word| u32::from_le_bytes(word.try_into().unwrap()));
    let sum = words.fold(0, u32::wrapping_add).to_le_bytes();
    if mend {
        payload[..4].copy_from_slice(&sum);
    }
    written(|out| Packet { id: Id::MSG_GPSEPH, payload: &payload }.write(out))
}

#[test]
fn a_real_download_is_read_plain_or_in_base64_and_goes_out_as_it_came() {
    let Some((plain, base64)) = corpus("casic_20230315.bin").zip(corpus("casic_20230315.base64")) else { return };
    let (records, summary) = read(&base64);
    assert_eq!((records.len(), &summary.formats[..], summary.problem_count), (32, &[Format::Casic][..], 0));
    assert_eq!(read(&plain), (records, summary));
    let batch = batch(&loaded(&base64, utc("2023-03-15T11:55:00Z")));
    assert_eq!(batch.selection.omission_counts().into_iter().collect::<Vec<_>>(), [("unhealthy", 1)]);
    // All but G22, the 22nd frame.
    let frames: Vec<_> = batch.messages.iter().flat_map(|message| message.bytes.clone()).collect();
    assert_eq!(frames, [&plain[61..61 + 21 * 82], &plain[61 + 22 * 82..]].concat());
}

#[test]
fn an_ephemeris_goes_back_with_its_time_of_reception() {
    let frame = changed(70, 0x5A, true);
    assert_eq!(batch(&loaded(&frame, TODAY)).messages[0].bytes, frame);
}

#[test]
fn a_download_that_is_whole_weeks_old_is_stale() {
    assert_eq!(batch(&loaded(&download(), TODAY)).messages.len(), 3);
    for weeks in [1, 2, 256] {
        let batch = batch(&loaded(&download(), TODAY.plus_seconds(weeks * 604_800)));
        assert!(batch.require_content().unwrap_err().to_string().contains("3 stale"));
    }
}

#[test]
fn an_ionosphere_model_with_no_ephemeris_before_it_is_undated_and_not_used() {
    let model = written(|out| Aid::from_ionosphere(&GpsIonosphere::default()).write(out));
    assert_eq!(read(&model).1.skipped["undated GPS ionosphere"], 1);
    assert_eq!(loaded(&model, TODAY).parameters_at(TODAY).ionosphere, None);
    assert!(loaded(&[&download()[60..], &model].concat(), TODAY).parameters_at(TODAY).ionosphere.is_some());
}

#[test]
fn a_download_that_is_cut_off_says_so_even_between_two_frames() {
    let (plain, base64) = (download(), STANDARD.encode(download()).into_bytes());
    for (whole, first) in [(plain, 42), (base64, 56)] {
        for length in first..whole.len() {
            assert!(read(&whole[..length]).1.problem_count > 0, "{length} of {} bytes", whole.len());
        }
    }
}

#[test]
fn base64_is_read_in_lines_of_any_length_and_before_or_after_another_file() {
    let (text, other) = (STANDARD.encode(download()), sample::RINEX3.as_bytes());
    let expected = 3 + 2 * read(other).0.len();
    for (width, line_end) in [(64, "\r\n"), (76, "\n"), (31, "\n"), (5000, "\n")] {
        let lines: Vec<_> = text.as_bytes().chunks(width).flat_map(|line| [line, line_end.as_bytes()]).collect();
        let (records, summary) = read(&[other, &lines.concat(), other].concat());
        assert_eq!((records.len(), summary.problems), (expected, Vec::new()), "{width}");
    }
    let (records, summary) = read(&[other, &download(), other].concat());
    assert_eq!((records.len(), summary.problems), (expected, Vec::new()));
}

#[test]
fn damage_is_placed_in_the_file_and_costs_one_frame() {
    let mut bytes = download();
    bytes[60 + 82 + 20] ^= 1;
    let (records, summary) = read(&bytes);
    assert_eq!((records.len(), summary.problems[0].place), (2, Place::Byte(60 + 82)));
    assert_eq!(summary.problems[0].message, "CASIC frame with a wrong checksum");
}

#[test]
fn the_inner_checksum_and_the_flag_are_heeded() {
    let (records, summary) = read(&changed(66, 9, false));
    assert!(records.is_empty() && summary.problems[0].message.contains("MSG-GPSEPH with a wrong inner checksum"));
    assert!(!read(&changed(69, 1, true)).0[0].is_healthy());
    for flag in [0, 2] {
        let (records, summary) = read(&changed(69, flag, true));
        assert_eq!((records.len(), summary.skipped["MSG-GPSEPH not marked valid"]), (0, 1));
    }
    assert!(read(&changed(68, 193, true)).1.problems[0].message.contains("satellite number"));
}

#[test]
fn gps_is_sent_and_beidou_only_if_it_is_named() {
    let sent = |systems: Systems| {
        let mut criteria = Criteria::new(TODAY);
        criteria.systems = systems;
        let mut set = Assistance::new(criteria);
        [Kind::Ephemeris, Kind::Almanac].into_iter().flat_map(made_up).for_each(|record| set.add(record));
        let batch = batch(&set);
        let system = |subject| match subject {
            Subject::Record(sat, Kind::Ephemeris) => sat.system(),
            other => panic!("{other}"),
        };
        let mut systems: Vec<_> = batch.messages.iter().map(|message| system(message.subject)).collect();
        systems.dedup();
        (systems, batch.warnings.len())
    };
    assert_eq!(sent(Systems::ALL), (vec![System::Gps], 0));
    let named = [System::Gps, System::Glonass, System::Beidou].into_iter().collect();
    assert_eq!(sent(named), (vec![System::Gps, System::Beidou], 1));
}

/// With no real frame to check against, this shows only that no field is cut short.
#[test]
fn real_beidou_ephemerides_fit_their_message_but_for_the_group_delay_of_b2i() {
    let Some(day) = gnss_testkit::corpus_bytes("rinex3/BRDC00IGS_R_20230010000_01D_MN.rnx.gz") else { return };
    let mut count = 0;
    for record in read(&day).0 {
        let (Record::BeidouEphemeris(beidou), Ok(aid)) = (record, Aid::from_record(&record)) else { continue };
        if beidou.toe % 2700 == 0 {
            assert_eq!(read(&written(|out| aid.write(out))).0, [BeidouEphemeris { tgd2: 0, ..beidou }.into()]);
            count += 1;
        }
    }
    assert!(count > 100, "{count}");
}
