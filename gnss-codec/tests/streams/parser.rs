//! The parser, which reads only the dialects that it is given.

use gnss_codec::decoder::{Body, Decoder, MediatekState, Message, Parser, Problem, UnistarState};
use gnss_testkit::corpus_bytes;

use crate::mixed::{MEDIATEK, NMEA, TESEO};
use crate::rtcm::gps_1019;
use crate::{LEAP, TODAY, greis, novatel_frame};

type Outcome<'a> = Result<&'a Message<'a>, &'a Problem>;

fn run(parser: &mut Parser<'_>, mut bytes: &[u8], show: fn(Outcome<'_>) -> String) -> Vec<String> {
    let mut seen = Vec::new();
    loop {
        let ended = bytes.is_empty();
        if ended {
            parser.finish();
        }
        bytes = &bytes[parser.push(&bytes[..bytes.len().min(61)])..];
        parser.drain(|outcome| seen.push(show(outcome)));
        if ended {
            return seen;
        }
    }
}

fn dialect_of(outcome: Outcome<'_>) -> String {
    match outcome.unwrap().body {
        Body::Sentence(_) => "-".to_owned(),
        body => format!("{body:?}").split('(').next().unwrap().to_owned(),
    }
}

/// Runs a parser of one dialect, which has the name of its kind of body.
fn only(dialect: &str, bytes: &[u8], show: fn(Outcome<'_>) -> String) -> Vec<String> {
    let (mut buffer, mut mediatek, mut unistar) = ([0; 8192], MediatekState::new(), UnistarState::new());
    let mut parser = Parser::new(&mut buffer, TODAY, LEAP).unwrap();
    match dialect {
        "Nmea" => parser.add_nmea(),
        "Teseo" => parser.add_teseo(),
        "Mediatek" => parser.add_mediatek(&mut mediatek),
        "Rtcm" => parser.add_rtcm(),
        "Novatel" => parser.add_novatel(),
        "Unistar" => parser.add_unistar(&mut unistar),
        "Ublox" => parser.add_ublox(),
        _ => parser.add_casic(),
    }
    run(&mut parser, bytes, show)
}

#[test]
fn only_the_dialect_added_is_read() {
    let stream = [
        format!("{NMEA}\r\n{TESEO}\r\n{MEDIATEK}\r\n").as_bytes(),
        &gps_1019(400, 43_200),
        &novatel_frame(43, &[0; 8]),
        b"\xB5\x62\x0A\x04\x00\x00\x0E\x34",
        &greis("~~", &[0; 4]),
        b"\n",
    ]
    .concat();
    let read = |dialect| only(dialect, &stream, dialect_of).join(" ");
    assert_eq!([read("Nmea"), read("Teseo"), read("Mediatek")], ["Nmea - -", "- Teseo -", "- - Mediatek"]);
    for dialect in ["Rtcm", "Novatel", "Ublox", "Unistar"] {
        assert_eq!(read(dialect), format!("- - - {dialect}"));
    }
    assert_eq!(read("Casic"), "- - -");
}

#[test]
fn a_dialect_that_is_added_again_takes_no_other_dialects_room() {
    let mut buffer = [0; 256];
    let mut parser = Parser::new(&mut buffer, TODAY, LEAP).unwrap();
    for add in [Parser::add_casic, Parser::add_ublox, Parser::add_novatel, Parser::add_rtcm] {
        (0..5).for_each(|_| add(&mut parser));
    }
    let casic = b"\xBA\xCE\x04\x00\x05\x01\x0B\x01\x00\x00\x0F\x01\x05\x01";
    let ublox = b"\xB5\x62\x0A\x04\x00\x00\x0E\x34";
    let stream = [&gps_1019(400, 43_200)[..], &novatel_frame(43, &[0; 8]), ublox, casic].concat();
    assert_eq!(run(&mut parser, &stream, dialect_of), ["Rtcm", "Novatel", "Ublox", "Casic"]);
}

#[test]
fn a_capture_of_one_dialect_gives_the_decoders_records() {
    let captures = [
        ("Rtcm", "rtcm3/RTCM3EPH01.dat"),
        ("Novatel", "novatel/almanac_w1860.asc"),
        ("Casic", "casic/casic_20220616.bin"),
        ("Mediatek", "mediatek/quectel_repaired.nmea"),
    ];
    for (dialect, name) in captures {
        let Some(bytes) = corpus_bytes(name) else { return };
        let show =
            |outcome: Outcome<'_>| outcome.ok().and_then(|it| it.record).map_or(String::new(), |it| format!("{it:?}"));
        let (mut decoder, mut expected) = (Decoder::<8192>::new(TODAY, LEAP), Vec::new());
        gnss_testkit::push_all(&mut decoder, [&bytes[..]], |decoder| {
            while let Some(outcome) = decoder.poll() {
                expected.push(show(outcome.as_ref()));
            }
        });
        let mut found = only(dialect, &bytes, show);
        found.retain(|record| !record.is_empty());
        expected.retain(|record| !record.is_empty());
        assert!(!expected.is_empty(), "{name}");
        assert_eq!(found, expected, "{name}");
    }
}

#[test]
fn the_buffer_limits_a_sentence_and_may_not_be_tiny() {
    assert_eq!(Parser::new(&mut [0; 95], TODAY, LEAP).unwrap_err().field, "length of the buffer");
    let mut buffer = [0; Parser::MIN_BUFFER_LEN];
    let mut parser = Parser::new(&mut buffer, TODAY, LEAP).unwrap();
    parser.add_nmea();
    let stream = format!("$GPTXT,{}\r\n{NMEA}", "x".repeat(100));
    let show = |outcome: Outcome<'_>| outcome.map_or_else(|problem| problem.to_string(), |it| dialect_of(Ok(it)));
    assert_eq!(run(&mut parser, stream.as_bytes(), show), ["sentence too long", "Nmea"]);
}
