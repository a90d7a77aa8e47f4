use gnss_codec::mediatek::{self, Assembled, Assembler, Command, Message, Poll};
use gnss_codec::sentence::Sentence;
use gnss_proto::text::Text;
use gnss_proto::{Epoch, GpsTime, Kind, Position, Record, System};
use gnss_sim::{L76, Sky, Wire};
use gnss_testkit::utc;

use crate::host::{SECOND, ask, checked, count, listen, noon, sky, ticks, types};
use crate::rtklib::{real_sky, worst_error_m};

fn l76() -> Wire<L76> {
    Wire::new(L76::new(sky(), noon()), 115_200)
}

fn assemble(lines: &[String], now: GpsTime) -> (Vec<Record>, Vec<Epoch>) {
    let (mut assembler, mut records, mut epochs) = (Assembler::new(), Vec::new(), Vec::new());
    for line in lines {
        let Some(message) = Message::parse(&Sentence::parse(line.as_bytes()).unwrap()).unwrap() else { continue };
        match assembler.push(&message, now).unwrap() {
            Some(Assembled::Record(record)) => records.push(record),
            Some(Assembled::Epoch(epoch)) => epochs.push(epoch.clone()),
            _ => {}
        }
    }
    (records, epochs)
}

fn poll_all(wire: &mut Wire<L76>, now: GpsTime) -> Vec<Record> {
    assert_eq!(ask(wire, "$PQRAW,W,0,0*3E"), ["$PQRAW,W,OK"]);
    let mut lines = Vec::new();
    for poll in Poll::all() {
        let mut buffer = [0; 32];
        let mut text = Text::new(&mut buffer);
        Command::Poll(poll).write(&mut text).unwrap();
        wire.write(wire.now_us(), text.written());
        lines.extend(listen(wire, 25_000));
    }
    assert_eq!(lines.len(), Poll::all().count());
    assemble(&lines, now).0
}

#[test]
fn it_answers_as_the_makers_examples_do() {
    let mut wire = l76();
    assert_eq!(ask(&mut wire, "$PQRAW,W,0,1*3F"), ["$PQRAW,W,OK"]);
    assert_eq!(ask(&mut wire, "$PQRAW,W,0,2*3C"), ["$PQRAW,W,ERROR"]);
    assert_eq!(ask(&mut wire, "$PQRAW,R*3B"), ["$PQRAW,R,0,1"]);
    assert_eq!(ask(&mut wire, "$PMTK000*32"), ["$PMTK001,0,3"]);
    assert_eq!(ask(&mut wire, "$PMTK607*33"), ["$PMTK001,607,1"]);
    assert!(ask(&mut wire, "$PMTK605*31")[0].starts_with("$PMTK705,"));
    assert!(ask(&mut wire, "$PMTK605").is_empty() && ask(&mut wire, "$PSTMGETSWVER*09").is_empty());
}

#[test]
fn pmtk314_sets_the_rate_of_each_sentence() {
    let mut wire = l76();
    assert_eq!(ask(&mut wire, &checked("PMTK314,0,1,0,2,0,0,0,0,0,0,0,0,0,0,0,0,0,1,0")), ["$PMTK001,314,3"]);
    for bad in ["PMTK314,0,1", "PMTK314,6,1,0,0,0,0", "PMTK314"] {
        assert_eq!(ask(&mut wire, &checked(bad)), ["$PMTK001,314,0"]);
    }
    let output = ticks(&mut wire, 4);
    assert_eq!((types(&output), count(&output, "RMC"), count(&output, "GGA")), ("GGA RMC ZDA".into(), 4, 2));
    ask(&mut wire, &checked("PMTK314,-1"));
    assert!(types(&ticks(&mut wire, 2)).contains("GSA GSV"));
}

#[test]
fn polls_give_the_skys_records_integer_for_integer() {
    let held = [Kind::Ephemeris, Kind::Almanac].map(|kind| sky().records(kind, noon())).concat();
    let held: Vec<_> = held.into_iter().filter(|record| record.sat().system() != System::Galileo).collect();
    let polled = poll_all(&mut l76(), noon());
    assert_eq!(polled.len(), held.len());
    polled.iter().zip(&held).for_each(|(polled, held)| assert_eq!(polled, held));
}

#[test]
fn restarts_drop_records_until_the_next_fix() {
    for (restart, ephemeris, almanac) in [("101*32", true, true), ("102*31", false, true), ("103*30", false, false)] {
        let mut wire = l76();
        assert!(ask(&mut wire, &format!("$PMTK{restart}")).is_empty());
        assert!(listen(&mut wire, 400_000).iter().any(|line| line.starts_with("$PMTK010,001")));
        assert_eq!(ask(&mut wire, "$PMTK493,2*22") != ["$PMTK001,493,2"], ephemeris);
        assert_eq!(ask(&mut wire, "$PMTK668,1*27") != ["$PMTK668,1,0"], ephemeris);
        assert_eq!(ask(&mut wire, "$PMTK494,2*25") != ["$PMTK001,494,2"], almanac);
        listen(&mut wire, 45 * SECOND);
        assert!(ask(&mut wire, "$PMTK493,2*22")[0].starts_with("$PMTK493,02,"));
        assert!(ask(&mut wire, "$PMTK494,2*25")[0].starts_with("$PMTK494,02,"));
    }
}

#[test]
fn time_and_position_shorten_a_cold_start() {
    let [assisted, alone] = [true, false].map(|assist| {
        let mut wire = l76();
        ask(&mut wire, "$PMTK103*30");
        listen(&mut wire, 400_000);
        if assist {
            let body = "PMTK741,48.1,11.6,520,2026,12,20,12,00,00";
            let sum = body.bytes().fold(0, |sum, byte| sum ^ byte);
            assert_eq!(ask(&mut wire, &format!("${body}*{sum:02X}")), ["$PMTK001,741,3"]);
            assert_eq!(wire.receiver().position(), Some(sky().position()));
        }
        listen(&mut wire, 45 * SECOND);
        wire.receiver().fixed_us().unwrap()
    });
    assert!(assisted < alone);
}

#[test]
fn raw_output_at_9600_baud_loses_whole_epochs() {
    let count = |baud| {
        let mut wire = Wire::new(L76::new(sky(), noon()).with_output(mediatek::Output { nmea: true, raw: true }), baud);
        let mut lines = listen(&mut wire, 20_900_000);
        lines.truncate(lines.iter().rposition(|line| line.starts_with("$PMTKVNED")).unwrap());
        let epochs = assemble(&lines, noon()).1;
        assert!(epochs.iter().all(|epoch| epoch.measurements().len() == sky().observe(epoch.time).len()));
        epochs.len()
    };
    assert_eq!(count(115_200), 20);
    assert!((2..7).contains(&count(9600)));
}

/// The orbits come from the L76 too, but for Galileo's, which it cannot be asked for. Each system is
/// also solved alone, so that the others cannot hide a mistake in it.
fn check_with_rtklib(name: &str, sky: Sky, start: GpsTime) {
    let mut wire = Wire::new(L76::new(sky.clone(), start), 115_200);
    let mut records = poll_all(&mut wire, start);
    records
        .extend(sky.records(Kind::Ephemeris, start).iter().filter(|record| record.sat().system() == System::Galileo));
    wire.write(wire.now_us(), b"$PQRAW,W,0,1*3F\r\n");
    let until_us = (wire.now_us() / SECOND + 11) * SECOND - 1;
    let lines: Vec<_> = String::from_utf8(wire.read(until_us)).unwrap().lines().map(String::from).collect();
    let epochs = assemble(&lines, start).1;
    assert_eq!(epochs.len(), 10);
    for systems in ["G,R,E,C", "G", "R", "E", "C"] {
        let Some(error_m) = worst_error_m(name, &epochs, &records, systems, sky.position()) else { return };
        println!("{name}, {systems}: {error_m:.3} m");
        assert!(error_m < 0.1, "{systems}: {error_m} m");
    }
}

#[test]
fn rtklib_finds_the_position_under_real_orbits() {
    let start = utc("2023-01-01T12:13:00Z");
    let Some(sky) = real_sky(start, Position::new(48.1, 11.6, 520.0).unwrap()) else { return };
    check_with_rtklib("l76-real", sky, start);
}

#[test]
fn rtklib_finds_the_position_under_the_synthetic_sky() {
    check_with_rtklib("l76-synthetic", Sky::synthetic(Position::new(-33.9, 151.2, 40.0).unwrap()), noon());
}
