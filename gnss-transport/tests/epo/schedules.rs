//! Seeded mixtures of faults, for each procedure. `AGNSS_SCHEDULES` sets how many.

use std::collections::BTreeMap;

use gnss_proto::Kind;
use gnss_transport::inject::Outcome;
use gnss_transport::{Error, Event, Start};

use crate::choices::{Choices, LONG_MS, is_harmless_to_epo};
use crate::*;

for_both!(no_injection_hangs_or_claims_more_than_the_receiver_said, no_restart_hangs);

/// Asking what else the receiver may be, and the bytes queued at 9600 baud.
const CLEANUP_MS: u32 = 4000;

/// Runs `procedure` under each schedule, and checks that it ends within the limit that it returns,
/// and fails only for a cause.
fn for_each_schedule<M: Model>(
    endings: &[&str],
    procedure: impl Fn(&mut Session<Virtual<M>>, &mut Choices, &[Fault]) -> (Result<bool, Error>, u32),
) {
    let count = std::env::var("AGNSS_SCHEDULES").map_or(10_000, |count| count.parse().unwrap());
    let (sky, mut tally) =
        (Sky::new(here(), sky().records(Kind::Ephemeris, START).into_iter().take(1)), BTreeMap::new());
    for seed in 0..count {
        let mut choices = Choices(seed);
        let faults = choices.epo_faults(M::KIND);
        let baud = [9600, 115_200][choices.below(2)];
        let mut session = rig::<M>(sky.clone(), baud, &faults);
        session.link_mut().wire.seed(seed);
        let (canceller, mut left) = (session.canceller(), choices.below(70));
        session.set_observer(move |event| {
            if let Event::Sending(_) = event {
                if left == 0 {
                    canceller.cancel();
                }
                left = left.wrapping_sub(1);
            }
        });
        let name = format!("seed {seed}: {baud} baud, {faults:?}");
        let run = std::panic::AssertUnwindSafe(|| procedure(&mut session, &mut choices, &faults));
        let (result, limit_ms) = std::panic::catch_unwind(run).unwrap_or_else(|_| panic!("{name}"));
        assert!(
            session.link().now_us <= u64::from(limit_ms + lateness_ms(&session) + CLEANUP_MS) * 1000,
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
            && faults.iter().all(is_harmless_to_epo);
        assert!(!had_its_chance || ending == "complete", "failed without cause, {name}: {result:?}");
        *tally.entry(session.link().reboot_name().to_owned()).or_insert(0) += 1;
        *tally.entry(ending).or_insert(0) += 1;
    }
    println!("{}, {count} schedules: {tally:?}", M::KIND);
    for ending in endings {
        assert!(tally.contains_key(*ending), "no schedule ended as {ending}");
    }
}

fn no_injection_hangs_or_claims_more_than_the_receiver_said<M: Model>() {
    let set = set_of(1..=3);
    let sent = set.epo_at(START).unwrap();
    let endings = ["complete", "partial", "Cancelled", "Disconnected", "NoAnswer", "TimedOut", "reboot with a sign"];
    for_each_schedule::<M>(&endings, |session, choices, faults| {
        let options = options(|o| {
            (o.position, o.sky_wait_ms) = ((choices.below(2) == 0).then(here), 0);
            (o.send_time, o.max_resends) = (choices.below(4) > 0, choices.below(4) as u8);
            o.timeout_ms = [100, 4000].get(choices.below(13)).copied().unwrap_or(LONG_MS);
        });
        let result = session.assist(Some(&set), &options);
        session.link_mut().wire.settle();
        let (held, injection) = (session.link().receiver().held(), session.last_injection());
        assert_eq!((injection.report.verified, injection.records.len()), (0, sent.len()));
        let has = |wanted: fn(&Fault) -> bool| faults.iter().any(wanted);
        for (record, sent) in injection.records.iter().zip(&sent) {
            let is_founded = match record.outcome {
                Outcome::Accepted => held.contains(sent) || session.link().has_missed_a_reboot(),
                Outcome::Refused => {
                    faults.contains(&Fault::Refuse(sent.sat()))
                        || has(|fault| matches!(fault, Fault::Errors(_) | Fault::NotReady(_)))
                }
                Outcome::Unsupported => faults.contains(&Fault::NoEpo),
                Outcome::Sent | Outcome::Unsent => true,
                _ => false,
            };
            assert!(is_founded, "{record}");
        }
        (result.map(|report| report.is_complete()), options.timeout_ms)
    });
}

fn no_restart_hangs<M: Model>() {
    for_each_schedule::<M>(&["complete", "NoAnswer", "TimedOut"], |session, _, _| {
        let result = session.restart(Start::Cold);
        assert!(result.is_err() || !session.link().receiver().knows_time());
        (result.map(|()| true), 16_000)
    });
}
