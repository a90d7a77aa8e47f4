//! Seeded mixtures of faults. `AGNSS_SCHEDULES` sets how many.

use std::collections::BTreeMap;

use gnss_codec::assistance::{Assistance, Subject};
use gnss_sim::{Fault, Teseo};
use gnss_transport::inject::{Outcome, Slot};
use gnss_transport::{Event, Timeouts};

use crate::choices::{Choices, LONG_MS, is_harmless_to_a_teseo};
use crate::support::*;

/// Finishing a sentence at 9600 baud, twice, and the gaps.
const SLACK_MS: u32 = 300;

fn run(seed: u64, slots: &[Slot], set: &Assistance, tally: &mut BTreeMap<String, u32>) {
    let sats: Vec<_> = slots.iter().filter_map(Slot::sat).collect();
    let mut choices = Choices(seed);
    let faults = choices.teseo_faults(seed, &sats);
    let mut choose = |count| choices.below(count);
    let (manners, echo, baud) = (MANNERS[choose(2)], choose(2) == 0, [9600, 38_400][choose(2)]);
    let mut session = on_teseo(Teseo::new(manners, START).with_echo(echo), baud, &faults);
    session.link_mut().wire.seed(seed);
    let options = options(|o| {
        (o.suspend_engine, o.position, o.sky_wait_ms) = (choose(3) > 0, (choose(2) == 0).then(here), 0);
        o.timeout_ms = [700, 4000].get(choose(13)).copied().unwrap_or(LONG_MS);
    });
    if choose(3) == 0 {
        session.link_mut().wire.write(0, b"$PSTMCOLD\r\n");
        session.link_mut().now_us = 40_000;
    }
    if choose(7) == 0 {
        let (canceller, mut left) = (session.canceller(), choose(14));
        session.set_observer(move |event| {
            if matches!(event, Event::Sending(_)) && (left == 0, left = left.wrapping_sub(1)).0 {
                canceller.cancel();
            }
        });
    }
    let result = session.assist(Some(set), &options);
    let records = session.last_injection().records.clone();

    let lateness_ms = lateness_ms(&session);
    let link = session.link_mut();
    let case = format!("seed {seed}: {manners:?}, echo {echo}, {baud} baud, {faults:?}: {result:?}");
    let cleanup_ms = if options.suspend_engine { Timeouts::default().command_ms + lateness_ms } else { 0 };
    let began_us = link.injected().first().map_or(link.now_us, |first| first.start_us);
    assert!(
        began_us <= u64::from(Timeouts::default().reply_ms + lateness_ms + SLACK_MS) * 1000,
        "a late start, {case}"
    );
    assert!(link.now_us - began_us <= u64::from(options.timeout_ms + cleanup_ms + SLACK_MS) * 1000, "late, {case}");
    assert!(link.smallest_gap_us() >= 20_000, "a short gap, {case}");
    link.wire.settle();
    let has_missed_a_reboot = link.has_missed_a_reboot();
    assert!(link.wire.is_unplugged() || !link.receiver().is_suspended(), "left suspended, {case}");
    for slot in slots {
        let (sat, kind) = (slot.sat().unwrap(), slot.packed().kind());
        let record = records.iter().find(|record| record.subject == Subject::Record(sat, kind)).expect(&case);
        let held = link.receiver().record(kind, slot.packed().id());
        match record.outcome {
            _ if has_missed_a_reboot => {}
            Outcome::Verified => assert_eq!(held, Some(slot.packed()), "{record}, {case}"),
            Outcome::Superseded => assert!(faults.contains(&Fault::Newer(sat)), "{record}, {case}"),
            _ => {}
        }
        *tally.entry(record.outcome.name().to_owned()).or_default() += 1;
    }
    let ending = match result {
        Ok(report) if report.is_complete() => "complete".to_owned(),
        Ok(_) => "partial".to_owned(),
        Err(error) => format!("{:?}", error.kind()),
    };
    let had_its_chance = options.timeout_ms == LONG_MS
        && !link.is_excused_by_a_reboot(true)
        && ending != "Cancelled"
        && faults.iter().all(is_harmless_to_a_teseo);
    assert!(!had_its_chance || ending == "complete", "failed without cause, {case}");
    *tally.entry(link.reboot_name().to_owned()).or_default() += 1;
    *tally.entry(ending).or_default() += 1;
}

#[test]
fn each_schedule_ends_in_time_verifies_only_what_is_held_and_leaves_the_engine_running() {
    let count = std::env::var("AGNSS_SCHEDULES").map_or(10_000, |count| count.parse().unwrap());
    let (slots, mut tally) = (some_slots(4, 2), BTreeMap::new());
    let set = set_with(&slots);
    (0..count).for_each(|seed| run(seed, &slots, &set, &mut tally));
    println!("{count} schedules: {tally:?}");
    let endings = ["complete", "partial", "Cancelled", "Disconnected", "NoAnswer", "TimedOut", "reboot with a sign"];
    for seen in endings.into_iter().chain(["verified", "superseded", "refused", "missing", "different"]) {
        assert!(tally.contains_key(seen), "no schedule ended as {seen}");
    }
}
