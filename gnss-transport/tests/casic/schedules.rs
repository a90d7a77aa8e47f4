//! Seeded mixtures of faults, for each procedure. `AGNSS_SCHEDULES` sets how many.

use std::collections::BTreeMap;
use std::sync::mpsc;

use gnss_codec::assistance::{Target, targets};
use gnss_proto::Record;
use gnss_sim::Sky;
use gnss_transport::inject::{Answer, ClockCheck};
use gnss_transport::{Error, Event, Notice, Start};

use crate::choices::{Choices, LONG_MS, is_harmless_to_a_casic};
use crate::*;

/// Asking what else the receiver may be, and the bytes queued at 9600 baud.
const SLACK_MS: u32 = 2000 + 500;

fn records() -> Vec<Record> {
    sky().records(Kind::Ephemeris, START).into_iter().take(3).collect()
}

struct Case {
    name: String,
    session: Rig,
    choices: Choices,
    faults: Vec<Fault>,
    notices: mpsc::Receiver<Notice>,
}

/// Runs `procedure` under each schedule, and checks that it ends within the limit that it gives,
/// and fails only for a cause.
fn for_each_schedule(endings: &[&str], mut procedure: impl FnMut(&mut Case) -> (Result<bool, Error>, u32)) {
    let count = std::env::var("AGNSS_SCHEDULES").map_or(10_000, |count| count.parse().unwrap());
    let (sats, sky) = (records().iter().map(Record::sat).collect::<Vec<_>>(), Sky::new(here(), records()));
    let mut tally = BTreeMap::new();
    for seed in 0..count {
        let mut choices = Choices(seed);
        let faults = choices.casic_faults(&sats);
        let baud = [9600, 115_200][choices.below(2)];
        let mut session = rig(Casic::new(sky.clone(), START), baud, &faults);
        session.link_mut().wire.seed(seed);
        let (canceller, mut left, (sender, notices)) = (session.canceller(), choices.below(70), mpsc::channel());
        session.set_observer(move |event| match event {
            Event::Sending(_) if (left == 0, left = left.wrapping_sub(1)).0 => canceller.cancel(),
            Event::Notice(notice) => sender.send(notice).unwrap(),
            _ => {}
        });
        let mut case =
            Case { name: format!("seed {seed}: {baud} baud, {faults:?}"), session, choices, faults, notices };
        let (result, limit_ms) = procedure(&mut case);

        let Case { name, session, faults, .. } = case;
        assert!(
            session.link().now_us <= u64::from(limit_ms + lateness_ms(&session) + SLACK_MS) * 1000,
            "late, {name}: {result:?}"
        );
        let ending = match &result {
            Ok(true) => "complete".to_owned(),
            Ok(false) => "partial".to_owned(),
            Err(error) => format!("{:?}", error.kind()),
        };
        let had_its_chance = limit_ms > 10_000
            && !session.link().is_excused_by_a_reboot(limit_ms == LONG_MS)
            && ending != "Cancelled"
            && faults.iter().all(is_harmless_to_a_casic);
        assert!(!had_its_chance || ending == "complete", "failed without cause, {name}: {result:?}");
        *tally.entry(session.link().reboot_name().to_owned()).or_insert(0) += 1;
        *tally.entry(ending).or_insert(0) += 1;
    }
    println!("{count} schedules: {tally:?}");
    for ending in endings {
        assert!(tally.contains_key(*ending), "no schedule ended as {ending}");
    }
}

#[test]
fn no_injection_hangs_or_claims_more_than_the_receiver_said() {
    let mut set = Assistance::new(Criteria::new(START));
    records().into_iter().for_each(|record| set.add(record));
    set.offer_ionosphere(GpsIonosphere::default(), START);
    let batch = targets::Casic::default().encode(&set, set.select_at(START));
    let endings = ["complete", "partial", "Cancelled", "Disconnected", "NoAnswer", "TimedOut", "reboot with a sign"];
    for_each_schedule(&endings, |Case { name, session, choices, faults, notices }| {
        let options = options(|o| {
            (o.position, o.send_time) = ((choices.below(2) == 0).then(here), choices.below(4) > 0);
            (o.max_resends, o.sky_wait_ms) = (choices.below(3) as u8, 0);
            o.timeout_ms = [100, 4000].get(choices.below(13)).copied().unwrap_or(LONG_MS);
        });
        let result = session.assist(Some(&set), &options);
        session.link_mut().wire.settle();
        let (casic, injection) = (session.link().receiver(), session.last_injection());
        let report = injection.report;
        assert_eq!((report.verified, injection.records.len()), (0, batch.messages.len()), "{name}");
        if session.link().has_missed_a_reboot() {
            return (result.map(|report| report.is_complete()), options.timeout_ms);
        }
        let claims_time = report.time == Answer::Accepted || report.clock == ClockCheck::Confirmed;
        assert!(!claims_time || casic.clock_error_us().is_some(), "{name}");
        assert!(report.position != Answer::Accepted || casic.position().is_some(), "{name}");
        for (record, message) in injection.records.iter().zip(&batch.messages) {
            let refuses = |fault: &Fault| match *fault {
                Fault::Refuse(sat) => record.subject.sat() == Some(sat),
                _ => matches!(fault, Fault::Errors(_)),
            };
            let is_founded = match record.outcome {
                Outcome::Accepted => casic.has_accepted(&message.bytes),
                Outcome::Refused => faults.iter().any(refuses),
                other => matches!(other, Outcome::Sent | Outcome::Unsent),
            };
            assert!(is_founded, "{record}, {name}");
        }
        let was_told = notices.try_iter().any(|notice| notice == Notice::AcknowledgementsLost);
        assert!(!report.is_complete() || report.accepted == report.total || was_told, "{name}");
        (result.map(|report| report.is_complete()), options.timeout_ms)
    });
}

#[test]
fn no_restart_hangs_or_ends_before_the_receiver_is_back() {
    for_each_schedule(&["complete", "Cancelled", "NoAnswer", "TimedOut"], |Case { name, session, .. }| {
        let result = session.restart(Start::Cold);
        let command = session.link().sent.iter().find(|sent| sent.text.starts_with("$PCAS10,2"));
        let has_rested = command.is_some_and(|sent| session.link().now_us >= sent.start_us + SECOND_US);
        assert!(result.is_err() || has_rested, "{name}");
        (result.map(|()| true), 16_000)
    });
}
