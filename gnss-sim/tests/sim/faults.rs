use std::collections::BTreeSet;

use gnss_codec::sentence::Sentence;
use gnss_codec::teseo::Packed;
use gnss_proto::{Kind, LeapSeconds, Sat, System};
use gnss_sim::{Fault, L76, Manners, Teseo, Wire};

use crate::host::{INIT_TIME, SECOND, ask, line, listen, noon, records, sky, teseo};

fn loaded(fault: &str, records: &[Packed]) -> (Wire<Teseo>, Vec<String>) {
    let mut wire = teseo(Manners::St, &[fault]);
    let replies = records.iter().map(|packed| ask(&mut wire, &line(packed)).remove(0)).collect();
    (wire, replies)
}

#[test]
fn every_fault_has_a_spelling_and_those_that_strike_at_random_turn_up_in_the_schedules() {
    let name = |text: &str| text.split(['[', '=']).next().unwrap().to_string();
    let sats = [Sat::new(System::Beidou, 7).unwrap()];
    let scheduled: Vec<_> = (0..500).flat_map(|seed| Fault::schedule(seed, &sats, 5000)).collect();
    scheduled.iter().for_each(|fault| assert_eq!(fault.to_string().parse(), Ok(*fault)));
    let listed: Vec<_> = Fault::HELP.iter().map(|(spelling, _)| name(spelling)).collect();
    for name in &listed {
        let fault: Fault = name.parse().unwrap();
        assert_eq!(fault.to_string().parse(), Ok(fault));
    }
    // Those after `no-clock` are for one scenario each, or for another receiver.
    let drawn = &listed[..=listed.iter().position(|name| name == "no-clock").unwrap()];
    let scheduled: BTreeSet<_> = scheduled.iter().map(|fault| name(&fault.to_string())).collect();
    assert_eq!(scheduled, drawn.iter().cloned().collect());
    drawn.iter().for_each(|name| assert!(teseo(Manners::St, &[]).add_fault(name.parse().unwrap())));
}

#[test]
fn a_bad_spelling_says_what_is_wanted() {
    let error = |text: &str| text.parse::<Fault>().unwrap_err().to_string();
    assert_eq!(error("noise=101"), r#"the fault noise takes a percentage from 0 to 100, not "101""#);
    assert_eq!(error("corrupt=é"), r#"the fault corrupt takes a satellite such as G05, not "é""#);
    assert_eq!(error("mute=1"), "the fault mute takes no argument");
    assert!(error("\x1b").starts_with(r#"there is no fault "\u{1b}"; there are mute, "#));
    assert!(!Wire::new(L76::new(sky(), noon()), 9600).add_fault(Fault::Forgetful(100)));
}

#[test]
fn a_mute_receiver_still_hears_and_a_deaf_one_still_talks() {
    for (fault, bytes, commands) in [("mute", 0, 1), ("mute-after=10", 0, 1), ("deaf", 830, 0)] {
        let mut wire = teseo(Manners::St, &[fault]);
        assert!(ask(&mut wire, INIT_TIME).is_empty());
        assert_eq!((wire.read(SECOND * 3 / 2).len(), wire.receiver().stats().commands), (bytes, commands), "{fault}");
    }
}

#[test]
fn unplugging_cuts_the_line_in_the_middle_of_a_record() {
    let mut wire = teseo(Manners::St, &["unplug=200"]);
    let records = records(Kind::Ephemeris);
    assert_eq!((ask(&mut wire, &line(&records[0])).len(), wire.is_unplugged()), (2, false));
    assert_eq!((ask(&mut wire, &line(&records[1])).len(), wire.is_unplugged()), (0, true));
    assert!(listen(&mut wire, 5 * SECOND).is_empty());
    assert_eq!((wire.receiver().records().count(), wire.next_event_us()), (1, None));
}

#[test]
fn a_forgetful_receiver_acknowledges_and_dumps_nothing() {
    let (mut wire, replies) = loaded("forgetful", &records(Kind::Ephemeris)[..3]);
    assert_eq!(replies, ["$PSTMEPHEMOK"; 3]);
    assert_eq!(ask(&mut wire, "$PSTMDUMPEPHEMS"), ["$PSTMDUMPEPHEMS"]);
}

#[test]
fn corruption_changes_a_member_and_keeps_the_satellite_and_epoch() {
    let sent = [records(Kind::Ephemeris), records(Kind::Almanac)].concat();
    for (fault, count) in [("corrupting=100", sent.len()), ("corrupt=G05", 1)] {
        let mut wire = teseo(Manners::Quectel, &[fault]);
        sent.iter().for_each(|packed| _ = ask(&mut wire, &line(packed)));
        let pairs = sent.iter().map(|sent| (sent, wire.receiver().record(sent.kind(), sent.id()).unwrap()));
        let changed: Vec<_> = pairs.filter(|(sent, held)| sent.difference(held).is_some()).collect();
        assert_eq!(changed.len(), count);
        let name = |packed: &Packed| packed.to_record().map(|r| (r.sat(), r.epoch(&LeapSeconds::BUILT_IN))).unwrap();
        assert!(changed.iter().all(|(sent, held)| name(sent) == name(held)));
    }
}

#[test]
fn refusals_come_as_error_replies() {
    let (wire, replies) = loaded("refuse=G02", &records(Kind::Almanac)[..3]);
    assert_eq!(replies, ["$PSTMALMANACOK", "$PSTMALMANACERROR", "$PSTMALMANACOK"]);
    assert_eq!(wire.receiver().records().count(), 2);
    let mut wire = teseo(Manners::Quectel, &["errors"]);
    assert_eq!(ask(&mut wire, INIT_TIME), ["$PSTMINITTIMEERROR"]);
    assert_eq!(ask(&mut wire, "$PSTMSAVEPAR"), ["$PSTMSAVEPARERROR"]);
    assert_eq!(wire.receiver().clock_error_us(), None);
}

#[test]
fn a_newer_ephemeris_stays_for_any_system() {
    for sent in records(Kind::Ephemeris).into_iter().step_by(9) {
        let record = sent.to_record().unwrap();
        let (wire, _) = loaded(&format!("newer={}", record.sat()), &[sent]);
        let held = wire.receiver().record(Kind::Ephemeris, sent.id()).unwrap().to_record().unwrap();
        assert!(held.epoch(&LeapSeconds::BUILT_IN) > record.epoch(&LeapSeconds::BUILT_IN));
    }
}

#[test]
fn a_late_echo_comes_after_the_dump_was_asked_for() {
    let sent = records(Kind::Ephemeris)[0];
    let mut wire = teseo(Manners::St, &["late-echo", "forgetful"]);
    assert_eq!(ask(&mut wire, &line(&sent)), ["$PSTMEPHEMOK"]);
    assert!(ask(&mut wire, "$PSTMDUMPEPHEMS").is_empty());
    assert_eq!(listen(&mut wire, 500_000), [line(&sent), "$PSTMDUMPEPHEMS".into()]);
}

#[test]
fn records_can_come_unasked() {
    let sent = records(Kind::Ephemeris)[0];
    assert!(listen(&mut loaded("unasked", &[sent]).0, SECOND).contains(&line(&sent)));
}

#[test]
fn after_a_restart_it_can_be_deaf_and_repeat_its_old_fix() {
    let mut wire = Wire::new(Teseo::new(Manners::Quectel, noon()).with_fix(), 115_200);
    assert!(wire.add_fault(Fault::DeafAfterRestart(800)) && wire.add_fault(Fault::StaleFix(1500)));
    ask(&mut wire, "$PSTMCOLD");
    assert_eq!((0..20).position(|_| !ask(&mut wire, INIT_TIME).is_empty()), Some(8));
    assert!(listen(&mut wire, 500_000)[0].starts_with("$GNRMC,120001.000,A,"));
    assert!(listen(&mut wire, SECOND)[0].contains(",V,"));
}

#[test]
fn clock_faults_show_in_the_output() {
    let cases = [("split", "120000.996", "201226"), ("gps-time", "115942.996", "201226"), ("no-clock", "", "")];
    for (fault, time, date) in cases.into_iter().chain([("rollover", "120000.996", "060507")]) {
        let mut wire = teseo(Manners::Quectel, &[fault]);
        ask(&mut wire, INIT_TIME);
        let rmc = listen(&mut wire, SECOND).remove(0);
        assert!(rmc.starts_with(&format!("$GNRMC,{time},V,,,,,,,{date},")), "{fault}: {rmc}");
    }
}

#[test]
fn line_faults_spoil_the_output_each_in_its_way() {
    let heard = |faults: &[&str]| teseo(Manners::St, faults).read(10_500_000);
    let clean = heard(&[]);
    let clean_lines = || clean.split_inclusive(|&byte| byte == b'\n');
    let holds_all = |bytes: &[u8]| clean_lines().all(|line| bytes.windows(line.len()).any(|window| window == line));

    let noisy = heard(&["noise=100"]);
    assert!(holds_all(&noisy) && noisy.len() > clean.len() + 20);
    let flooded = heard(&["flood"]);
    assert!(holds_all(&flooded) && flooded.len() > 120_000);
    assert_eq!(heard(&["double-dollar"]), String::from_utf8_lossy(&clean).replace('$', "$$").as_bytes());
    let flipped: u32 = heard(&["damage=100"]).iter().zip(&clean).map(|(a, b)| (a ^ b).count_ones()).sum();
    assert_eq!(flipped as usize, clean_lines().count());

    let mut wire = teseo(Manners::St, &["split"]);
    let pieces: Vec<_> = (0..30).map(|_| wire.read(wire.next_event_us().unwrap())).collect();
    assert!(pieces.iter().filter(|piece| !piece.is_empty() && Sentence::parse(piece).is_err()).count() > 5);
    assert!(clean.starts_with(&pieces.concat()));
}
