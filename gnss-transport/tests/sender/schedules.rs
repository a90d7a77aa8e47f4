//! The seeded mixtures of faults that sessions meet, through the sender. `AGNSS_SCHEDULES` sets how many.

use std::collections::BTreeMap;

use gnss_codec::assistance::Assistance;
use gnss_proto::select::Criteria;
use gnss_sim::Sky;
use gnss_transport::Timeouts;
use gnss_transport::inject::ClockCheck;

use crate::choices::*;
use crate::*;

/// Finishing a message at 9600 baud, with the bytes that are queued before it.
const SLACK_MS: u32 = 1200;

/// One schedule, once it has run.
struct Case<'a, M> {
    faults: &'a [Fault],
    link: &'a Virtual<M>,
    ended: &'a Ended,
}

impl<M: Target> Case<'_, M> {
    fn has(&self, wanted: fn(&Fault) -> bool) -> bool {
        self.faults.iter().any(wanted)
    }

    /// Whether the receiver or its faults bear out what the sender says of a record.
    fn is_founded(&self, outcome: OutcomeCode, record: &bundle::Record<'_>) -> bool {
        use Fault::*;
        let (is_teseo, is_ublox, sat) = (M::KIND == Receiver::Teseo, M::KIND == Receiver::Ublox, record.sat());
        let names = |fault: fn(_) -> Fault| sat.is_some_and(|sat| self.faults.contains(&fault(sat)));
        let is_ublox6 = M::KIND == Receiver::Ublox6;
        match outcome {
            OutcomeCode::Unsent | OutcomeCode::Sent => true,
            OutcomeCode::Verified => reads_back(M::KIND) && self.link.receiver().has(record),
            OutcomeCode::Accepted => !reads_back(M::KIND) && self.link.receiver().has(record),
            OutcomeCode::Superseded => reads_back(M::KIND) && names(Newer),
            OutcomeCode::Missing if is_ublox6 => {
                names(Refuse)
                    || self.has(|fault| matches!(fault, Errors(_) | Forgetful(_) | LostInput(_)))
                    || self.link.wire.stats().reboots > 0
            }
            OutcomeCode::Different if is_ublox6 => names(Corrupt),
            OutcomeCode::Refused if is_ublox6 => false,
            OutcomeCode::Missing | OutcomeCode::Different => is_teseo,
            OutcomeCode::Refused => {
                names(Refuse)
                    || self.has(|fault| matches!(fault, Errors(_) | NotReady(_)))
                    || is_ublox && self.has(|fault| matches!(fault, SlowTime(_) | LostInput(_)))
                    // A reboot cuts a sentence in two.
                    || is_teseo && self.link.wire.stats().reboots > 0
            }
            OutcomeCode::Unsupported => is_ublox || self.faults.contains(&NoEpo),
            _ => false,
        }
    }

    /// The time for putting back a u-blox's setting, or an Airoha's sleep: one command, whose deadline
    /// grows by three times the delay of the replies. A full output queue holds 4.3 s at 9600 baud.
    fn cleanup_ms(&self) -> u32 {
        let delay_ms = self.faults.iter().map(|fault| match *fault {
            Fault::LateAcks(ms) => ms,
            Fault::Output(_) | Fault::Busy => 4300,
            _ => 0,
        });
        let Timeouts { command_ms, write_ms, .. } = Timeouts::default();
        match M::KIND {
            Receiver::Ublox | Receiver::Airoha => command_ms + command_ms.max(3 * delay_ms.sum::<u32>()),
            _ if self.link.wire.is_unplugged() => write_ms,
            _ => 0,
        }
    }
}

/// Checks what holds for every family: it ends in time, claims nothing that the receiver does not hold,
/// and fails only for a cause. `draw` gives a receiver and its faults, and `check` adds the family's own claims.
fn for_each_schedule<M: Target>(
    file: &[u8],
    is_harmless: fn(&Fault) -> bool,
    seen: &[&str],
    draw: impl Fn(u64, &mut Choices) -> (M, Vec<Fault>),
    check: impl Fn(u64, &Case<'_, M>) -> bool,
) {
    let count = std::env::var("AGNSS_SCHEDULES").map_or(10_000, |count| count.parse().unwrap());
    let mut tally = BTreeMap::new();
    for seed in 0..count {
        let mut choices = Choices(seed);
        let (receiver, faults) = draw(seed, &mut choices);
        let baud = [9600, if M::KIND == Receiver::Teseo { 38_400 } else { 115_200 }][choices.below(2)];
        let mut link = Virtual::new(receiver, baud, &faults);
        link.wire.seed(seed);
        let mut job = Job::new(file).by(WAYS[choices.below(2)]).with(|o| {
            (o.place, o.min_elevation_deg) = (home().filter(|_| choices.below(2) == 0), -90);
            o.timeout_ms = [100, 700, 4000].get(choices.below(19)).copied().unwrap_or(LONG_MS);
            if !matches!(M::KIND, Receiver::Teseo | Receiver::Ublox | Receiver::Ublox6) {
                o.max_resends = choices.below(4) as u8;
            }
        });
        job.cancel_after = Some(choices.below(14)).filter(|_| choices.below(7) == 0);
        let name = format!("seed {seed}: {baud} baud, {faults:?}");
        let run = std::panic::AssertUnwindSafe(|| job.run(&mut link));
        let ended = std::panic::catch_unwind(run).unwrap_or_else(|_| panic!("{name}"));

        let (case, name) =
            (Case { faults: &faults, link: &link, ended: &ended }, format!("{name}: {:?}", ended.result));
        let limit_ms = job.options.timeout_ms + case.cleanup_ms() + SLACK_MS;
        assert!(link.now_us <= u64::from(limit_ms) * 1000, "late at {} us, {name}", link.now_us);
        assert!(check(seed, &case), "the family's own claim, {name}");
        let (report, chosen, has_missed_a_reboot) = (ended.report, job.chosen(), link.has_missed_a_reboot());
        assert!(ended.records.len() == chosen.len() || link.writes.is_empty(), "{name}");
        if !has_missed_a_reboot {
            let claims_time = report.time == Answer::Accepted || report.clock == ClockCheck::Confirmed;
            assert!(!claims_time || link.receiver().has_time(), "the time, {name}");
            assert!(report.position != Answer::Accepted || link.receiver().place().is_some(), "the position, {name}");
            for (record, sent) in ended.records.iter().zip(&chosen) {
                assert!(record.sat() == sent.sat() && case.is_founded(record.outcome(), sent), "{record:?}, {name}");
            }
        }
        let ending = match ended.result {
            Ok(report) if report.is_complete() => "complete".to_owned(),
            Ok(_) => "partial".to_owned(),
            Err(Error::Failed(failure)) => format!("{failure:?}").split('(').next().unwrap().to_owned(),
            Err(error) => panic!("{error}, {name}"),
        };
        let had_its_chance = job.options.timeout_ms == LONG_MS
            && !has_missed_a_reboot
            && ending != "Cancelled"
            && faults.iter().all(is_harmless);
        assert!(!had_its_chance || ending == "complete", "failed without cause, {name}");
        let outcomes = ended.records.iter().map(|record| format!("{:?} record", record.outcome()));
        for key in outcomes.chain([ending, link.reboot_name().to_owned()]) {
            *tally.entry(key).or_insert(0) += 1;
        }
    }
    println!("{}, {count} schedules: {tally:?}", M::KIND);
    let endings = ["complete", "partial", "Cancelled", "Link", "Mute", "NoAnswer", "TimedOut", "reboot with a sign"];
    for key in endings.iter().chain(seen) {
        assert!(tally.contains_key(*key), "no schedule had {key}");
    }
}

/// These records as a bundle and as a sky, and their satellites.
fn small_world(receiver: Receiver, records: &[gnss_proto::Record]) -> (Vec<u8>, Sky, Vec<gnss_proto::Sat>) {
    let mut set = Assistance::new(Criteria::new(START));
    records.iter().for_each(|&record| set.add(record));
    (published(receiver, &set), Sky::new(here(), records.to_vec()), records.iter().map(|one| one.sat()).collect())
}

#[test]
fn a_teseo_is_never_suspended_keeps_its_gaps_and_holds_what_is_called_verified() {
    let slots = some_slots(4, 2);
    let sats: Vec<_> = slots.iter().filter_map(|slot| slot.sat()).collect();
    for_each_schedule(
        &published(Receiver::Teseo, &set_with(&slots)),
        is_harmless_to_a_teseo,
        &["Verified record", "Superseded record", "Refused record", "Missing record", "Different record"],
        |seed, choices| {
            let faults = choices.teseo_faults(seed, &sats);
            (Teseo::new(MANNERS[choices.below(2)], START).with_echo(choices.below(2) == 0), faults)
        },
        |_, Case { link, .. }| link.smallest_gap_us() >= 20_000 && !link.addresses().contains(&"PSTMGPSSUSPEND"),
    );
}

#[test]
fn a_u_blox_has_accepted_what_is_claimed_and_its_setting_is_put_back() {
    let some = |kind, count| sky().records(kind, START).into_iter().step_by(25).take(count);
    let records: Vec<_> = some(Kind::Ephemeris, 3).chain(some(Kind::Almanac, 2)).collect();
    let ((file, sky, sats), was_on) = (small_world(Receiver::Ublox, &records), |seed| seed % 3 == 0);
    for_each_schedule(
        &file,
        is_harmless_to_a_ublox,
        &["Unsupported", "Accepted record", "Refused record"],
        |seed, choices| {
            (Ublox::new(sky.clone(), START).with_acknowledgements(was_on(seed)), choices.ublox_faults(&sats))
        },
        |seed, Case { link, ended, .. }| {
            let was_told = link.wire.is_unplugged() || ended.notices.contains(&Notice::SettingUnconfirmed);
            was_told || link.receiver().acknowledges() == was_on(seed)
        },
    );
}

#[test]
fn a_u_blox_6_holds_what_is_called_verified() {
    let some = |kind, count| sky().records(kind, START).into_iter().take(count);
    let records: Vec<_> = some(Kind::Ephemeris, 3).chain(some(Kind::Almanac, 2)).collect();
    let (file, sky, sats) = small_world(Receiver::Ublox6, &records);
    for_each_schedule(
        &file,
        is_harmless_to_a_ublox6,
        &["Verified record", "Superseded record", "Missing record", "Different record"],
        |_, choices| (Ublox6::from(Ublox::new(sky.clone(), START)), choices.ublox6_faults(&sats)),
        |_, Case { faults, link, ended }| {
            let has_kept_all = link.receiver().has_time() && link.receiver().orbits().count() == records.len();
            !ended.is_complete() || has_kept_all || may_hide_a_reboot(faults, link.wire.stats().bytes_from_host)
        },
    );
}

#[test]
fn a_casic_receiver_has_accepted_what_is_claimed() {
    let (file, sky, sats) = small_world(Receiver::Casic, &sky().records(Kind::Ephemeris, START)[..3]);
    for_each_schedule(
        &file,
        is_harmless_to_a_casic,
        &["Accepted record", "Refused record"],
        |_, choices| (Casic::new(sky.clone(), START), choices.casic_faults(&sats)),
        |_, Case { ended, .. }| {
            let was_told = ended.notices.contains(&Notice::AcknowledgementsLost);
            !ended.is_complete() || ended.report.accepted == ended.report.total || was_told
        },
    );
}

fn for_each_epo_schedule<M: Target>(new: fn(Sky) -> M) {
    let sky = Sky::new(here(), sky().records(Kind::Ephemeris, START).into_iter().take(1));
    for_each_schedule(
        &gps_bundle::<M>(3),
        is_harmless_to_epo,
        &["Accepted record", "Refused record", "Unsupported record"],
        |_, choices| (new(sky.clone()), choices.epo_faults(M::KIND)),
        |_, Case { ended, .. }| !ended.is_complete() || ended.report.accepted == 3,
    );
}

#[test]
fn a_mediatek_holds_what_is_called_accepted() {
    for_each_epo_schedule(|sky| L76::new(sky, START));
}

#[test]
fn an_airoha_holds_what_is_called_accepted() {
    for_each_epo_schedule(|sky| Airoha::new(sky, START).with_fix());
}
