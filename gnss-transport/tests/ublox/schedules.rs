//! Seeded mixtures of faults, for each procedure. `AGNSS_SCHEDULES` sets how many.

use std::collections::BTreeMap;

use gnss_codec::assistance::Assistance;
use gnss_codec::ublox::Packet;
use gnss_codec::ublox6::AID_EPH;
use gnss_proto::select::Criteria;
use gnss_proto::{Kind, Record};
use gnss_sim::{Fault, Sky, Ublox};
use gnss_transport::inject::{Answer, Outcome};
use gnss_transport::{Error, Event, Notice, Start, Timeouts};

use crate::choices::{Choices, LONG_MS, is_harmless_to_a_ublox, is_harmless_to_a_ublox6, may_hide_a_reboot};
use crate::*;

/// Putting the setting back, asking what else the receiver may be, and the bytes queued at 9600 baud.
fn cleanup_ms() -> u32 {
    Timeouts::default().command_ms + 2000 + 1200
}

/// Three ephemerides and two almanacs.
fn records() -> Vec<Record> {
    let some = |kind, count| sky().records(kind, START).into_iter().step_by(25).take(count);
    some(Kind::Ephemeris, 3).chain(some(Kind::Almanac, 2)).collect()
}

/// As many, of GPS alone.
fn gps_records() -> Vec<Record> {
    let some = |kind, count| sky().records(kind, START).into_iter().take(count);
    some(Kind::Ephemeris, 3).chain(some(Kind::Almanac, 2)).collect()
}

struct Case {
    session: Rig,
    choices: Choices,
    faults: Vec<Fault>,
    was_on: bool,
}

/// Runs `procedure` under each schedule, and checks what holds for all: it ends in time, fails only
/// for a cause, and either puts the setting back or says that it may not have.
fn for_each_schedule(
    kind: Receiver,
    receiver: impl Fn() -> Ublox,
    endings: &[&str],
    mut procedure: impl FnMut(&mut Case) -> (Result<bool, Error>, u32),
) {
    let count = std::env::var("AGNSS_SCHEDULES").map_or(10_000, |count| count.parse().unwrap());
    let records = if kind == Receiver::Ublox { records() } else { gps_records() };
    let (sats, mut tally) = (records.iter().map(Record::sat).collect::<Vec<_>>(), BTreeMap::new());
    for seed in 0..count {
        let mut choices = Choices(seed);
        let (faults, is_harmless): (_, fn(&Fault) -> bool) = match kind {
            Receiver::Ublox => (choices.ublox_faults(&sats), is_harmless_to_a_ublox),
            _ => (choices.ublox6_faults(&sats), is_harmless_to_a_ublox6),
        };
        let (was_on, baud) = (choices.below(3) == 0, [9600, 115_200][choices.below(2)]);
        let mut session =
            open(Virtual::new(receiver().with_acknowledgements(was_on), baud, &faults), &known(kind, baud));
        session.link_mut().wire.seed(seed);
        let (canceller, mut left) = (session.canceller(), choices.below(70));
        let (sender, notices) = std::sync::mpsc::channel();
        session.set_observer(move |event| match event {
            Event::Sending(_) if (left == 0, left = left.wrapping_sub(1)).0 => canceller.cancel(),
            Event::Notice(notice) => sender.send(notice).unwrap(),
            _ => {}
        });
        let mut case = Case { session, choices, faults, was_on };
        let name = format!("seed {seed}: {baud} baud, {:?}", case.faults);
        let run = std::panic::AssertUnwindSafe(|| procedure(&mut case));
        let (result, limit_ms) = std::panic::catch_unwind(run).unwrap_or_else(|_| panic!("{name}"));

        let limit_with_cleanup_ms = limit_ms + lateness_ms(&case.session) + cleanup_ms();
        let link = case.session.link_mut();
        assert!(link.now_us <= u64::from(limit_with_cleanup_ms) * 1000, "late, {name}: {result:?}");
        link.wire.settle();
        let was_told =
            link.wire.is_unplugged() || notices.try_iter().any(|notice| notice == Notice::SettingUnconfirmed);
        assert!(was_told || link.receiver().acknowledges() == case.was_on, "setting changed, {name}: {result:?}");
        let ending = match &result {
            Ok(true) => "complete".to_owned(),
            Ok(false) => "partial".to_owned(),
            Err(error) => format!("{:?}", error.kind()),
        };
        let had_its_chance = limit_ms > 10_000
            && !case.session.link().is_excused_by_a_reboot(limit_ms == LONG_MS)
            && ending != "Cancelled"
            && case.faults.iter().all(is_harmless);
        assert!(!had_its_chance || ending == "complete", "failed without cause, {name}: {result:?}");
        *tally.entry(case.session.link().reboot_name().to_owned()).or_insert(0) += 1;
        *tally.entry(ending).or_insert(0) += 1;
    }
    println!("{kind}, {count} schedules: {tally:?}");
    for ending in endings {
        assert!(tally.contains_key(*ending), "no schedule ended as {ending}");
    }
}

#[test]
fn no_injection_hangs_or_claims_more_than_the_receiver_said() {
    let mut set = Assistance::new(Criteria::new(START));
    records().into_iter().for_each(|record| set.add(record));
    let (batch, sky) = (batch(&set), Sky::new(here(), records()));
    let endings = [
        "complete",
        "partial",
        "Cancelled",
        "Disconnected",
        "NoAnswer",
        "TimedOut",
        "Unsupported",
        "reboot with a sign",
    ];
    for_each_schedule(
        Receiver::Ublox,
        || Ublox::new(sky.clone(), START),
        &endings,
        |Case { session, choices, faults, .. }| {
            let options = options(|o| {
                (o.position, o.verify, o.sky_wait_ms) = ((choices.below(2) == 0).then(here), choices.below(3) > 0, 0);
                o.timeout_ms = [100, 4000].get(choices.below(13)).copied().unwrap_or(LONG_MS);
            });
            let result = session.assist(Some(&set), &options);
            session.link_mut().wire.settle();
            let (ublox, injection) = (session.link().receiver(), session.last_injection());
            assert_eq!((injection.report.verified, injection.records.len()), (0, batch.messages.len()));
            if session.link().has_missed_a_reboot() {
                return (result.map(|report| report.is_complete()), options.timeout_ms);
            }
            assert!(injection.report.time != Answer::Accepted || ublox.time_accuracy_ms().is_some());
            assert!(injection.report.position != Answer::Accepted || ublox.position_accuracy_m().is_some());
            assert!(injection.report.held.unwrap_or(0) <= ublox.orbits().count());
            let has = |wanted: fn(&Fault) -> bool| faults.iter().any(wanted);
            for (record, message) in injection.records.iter().zip(&batch.messages) {
                let is_founded = match record.outcome {
                    Outcome::Accepted => ublox.has_accepted(&message.bytes),
                    Outcome::Superseded => {
                        has(|fault| matches!(fault, Fault::Newer(_))) || session.link().now_us > 26 * SECOND_US
                    }
                    Outcome::Missing => has(|fault| matches!(fault, Fault::Forgetful(_))),
                    Outcome::Refused => has(|fault| {
                        matches!(fault, Fault::Errors(_) | Fault::Refuse(_) | Fault::SlowTime(_) | Fault::LostInput(_))
                    }),
                    Outcome::Sent | Outcome::Unsent | Outcome::Unsupported => true,
                    _ => false,
                };
                assert!(is_founded, "{record}");
            }
            (result.map(|report| report.is_complete()), options.timeout_ms)
        },
    );
}

#[test]
fn no_save_hangs_or_passes_off_a_part_as_the_whole() {
    let in_view = sky().observe(START).into_iter().take(3).map(|seen| seen.ephemeris);
    let sky = Sky::new(here(), in_view.chain(records().into_iter().filter(|record| record.kind() == Kind::Almanac)));
    let receiver = || Ublox::new(sky.clone(), START).with_fix();
    let whole = rig(receiver(), 115_200, &[]).save().unwrap();
    assert_eq!((whole.messages(), Packet::parse(whole.bytes()).is_some()), (5, true));
    for_each_schedule(
        Receiver::Ublox,
        receiver,
        &["complete", "Cancelled", "Damaged", "Disconnected", "NoAnswer"],
        |case| {
            let result = case.session.save();
            // After a reboot before the dump it holds what it has received since.
            let has_rebooted = case.session.link().wire.stats().reboots > 0;
            let result = result.map(|saved| assert!(saved == whole || has_rebooted));
            // It has up to seven commands, and the deadline of each follows the delay.
            // A damaged NAV message may have been an entry, so each of the three dumps may take its whole time.
            let dumps_ms = if case.faults.contains(&Fault::BinaryOnly) { 3 * Timeouts::default().dump_ms } else { 0 };
            (result.map(|()| true), 50_000 + dumps_ms + 6 * lateness_ms(&case.session))
        },
    );
}

#[test]
fn no_restart_hangs() {
    let sky = Sky::new(here(), records());
    for_each_schedule(
        Receiver::Ublox,
        || Ublox::new(sky.clone(), START).with_fix(),
        &["complete", "NoAnswer", "TimedOut"],
        |case| {
            let result = case.session.restart(Start::Cold);
            // The command has no answer, so only a line that loses input can hide that it did not arrive.
            let may_be_lost = case.faults.iter().any(|fault| matches!(fault, Fault::LostInput(_)));
            assert!(result.is_err() || may_be_lost || case.session.link().receiver().orbits().count() == 0);
            (result.map(|()| true), 16_000)
        },
    );
}

#[test]
fn no_injection_hangs_or_claims_more_than_a_u_blox_6_holds() {
    let mut set = Assistance::new(Criteria::new(START));
    gps_records().into_iter().for_each(|record| set.add(record));
    set.offer_ionosphere(GpsIonosphere { alpha: [9, -1, -1, 1], beta: [43, -2, -3, 3] }, START);
    let (batch, sky, mut outcomes) = (batch6(&set), Sky::new(here(), gps_records()), BTreeMap::new());
    let endings = ["complete", "partial", "Cancelled", "Disconnected", "NoAnswer", "TimedOut", "reboot with a sign"];
    for_each_schedule(
        Receiver::Ublox6,
        || Ublox::new(sky.clone(), START),
        &endings,
        |Case { session, choices, faults, .. }| {
            // Without a read-back, the answer about the time is awaited for only 6 s.
            let is_very_late = faults.iter().any(|fault| matches!(fault, Fault::LateAcks(4000..)));
            let options = options(|o| {
                (o.position, o.sky_wait_ms) = ((choices.below(2) == 0).then(here), 0);
                o.verify = choices.below(5) > 0 || is_very_late;
                o.timeout_ms = [100, 4000].get(choices.below(13)).copied().unwrap_or(LONG_MS);
            });
            let result = session.assist(Some(&set), &options).map(|report| report.is_complete());
            session.link_mut().wire.settle();
            let (link, injection) = (session.link(), session.last_injection());
            let (ublox, stats) = (link.receiver(), link.wire.stats());
            assert_eq!((injection.report.accepted, injection.records.len()), (0, batch.messages.len()));
            let has_no_sign_left =
                !options.verify || result != Ok(true) || may_hide_a_reboot(faults, stats.bytes_from_host);
            if link.has_missed_a_reboot() && has_no_sign_left {
                return (result, options.timeout_ms);
            }
            assert!(injection.report.time != Answer::Accepted || ublox.clock_error_us().is_some());
            assert!(injection.report.position != Answer::Accepted || ublox.position().is_some());
            for (record, message) in injection.records.iter().zip(&batch.messages) {
                let names =
                    |fault: fn(_) -> Fault| message.subject.sat().is_some_and(|sat| faults.contains(&fault(sat)));
                let drops =
                    |fault: &Fault| matches!(fault, Fault::Errors(_) | Fault::Forgetful(_) | Fault::LostInput(_));
                let is_founded = match record.outcome {
                    Outcome::Verified => holds_aid(ublox, &message.bytes),
                    Outcome::Superseded => names(Fault::Newer),
                    Outcome::Different(_) => names(Fault::Corrupt),
                    Outcome::Missing => names(Fault::Refuse) || faults.iter().any(drops) || stats.reboots > 0,
                    Outcome::Sent | Outcome::Unsent => true,
                    _ => false,
                };
                assert!(is_founded, "{record}");
                *outcomes.entry(record.outcome.name()).or_insert(0) += 1;
            }
            (result, options.timeout_ms)
        },
    );
    println!("{outcomes:?}");
    assert!(outcomes.keys().eq(&["different", "missing", "sent", "superseded", "unsent", "verified"]));
}

#[test]
fn no_save_of_a_u_blox_6_hangs_or_leaves_out_an_orbit_without_naming_it() {
    let sky = Sky::new(here(), sky().observe(START).into_iter().map(|seen| seen.ephemeris).chain(gps_records()));
    let receiver = || Ublox::new(sky.clone(), START).with_fix();
    let whole = rig6(receiver(), 115_200, &[]).save().unwrap();
    assert!(whole.messages() > 5 && whole.missed().is_empty());
    let endings = ["complete", "partial", "Cancelled", "Disconnected", "NoAnswer", "Refused"];
    for_each_schedule(Receiver::Ublox6, receiver, &endings, |case| {
        let result = case.session.save();
        let has_rebooted = case.session.link().wire.stats().reboots > 0;
        let result = result.map(|saved| {
            let kept: Vec<_> = packets(saved.bytes()).collect();
            assert!(kept.iter().all(|packet| packets(whole.bytes()).any(|held| held == *packet)));
            for packet in packets(whole.bytes()).filter(|packet| !kept.contains(packet)) {
                let kind = if packet.id == AID_EPH { Kind::Ephemeris } else { Kind::Almanac };
                let mut missed = saved.missed().iter().map(|missed| (missed.kind, missed.sat.number()));
                assert!(has_rebooted || missed.any(|missed| missed == (kind, packet.payload[0])), "{packet:?}");
            }
            saved.missed().is_empty()
        });
        // Each answer renews the deadline, and there are 65 polls.
        (result, 65 * (Timeouts::default().command_ms + lateness_ms(&case.session)))
    });
}
