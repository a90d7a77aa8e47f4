//! The judge alone. `tests/assist/lies.rs` has whole runs.

use std::time::UNIX_EPOCH;

use gnss_testkit::utc;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

const DAY_S: i64 = 86_400;
const ROLLOVER_S: i64 = 1024 * 7 * DAY_S;

fn noon() -> GpsTime {
    utc("2026-12-20T12:00:00Z")
}

fn at(offset_s: i64) -> Interval {
    Interval::around(noon().plus_seconds(offset_s), 0, 1)
}

/// Each on a host of its own, and with records.
fn servers(intervals: impl IntoIterator<Item = Interval>) -> Vec<Server> {
    let server = |(number, interval)| Server { authority: format!("host-{number}:80"), interval, has_data: true };
    intervals.into_iter().enumerate().map(server).collect()
}

fn host(offset_s: i64) -> Witnesses {
    let host = Host { is_synchronised: false, ..Host::other(noon().plus_seconds(offset_s)) };
    JudgedClock::of_host(host, LeapSeconds::BUILT_IN).witnesses
}

fn unset() -> Witnesses {
    host(-56 * 365 * DAY_S)
}

fn fresh_data() -> Data {
    Data {
        valid: Some(Interval::around(noon(), 14 * 3600, 4 * 3600)),
        on_air: Some(Interval::around(noon(), 7800, 14_400)),
    }
}

fn outcome(witnesses: Witnesses) -> (Origin, i64, Option<Doubt>) {
    let verdict = judge(&witnesses);
    (verdict.origin, verdict.time.seconds() - noon().seconds(), verdict.doubt)
}

#[test]
fn a_clock_that_started_in_1970_or_2000_is_unset() {
    let doubts = [unset(), host(-26 * 365 * DAY_S), host(0)].map(|witnesses| judge(&witnesses).doubt);
    assert_eq!(doubts, [Some(Doubt::NotSet), Some(Doubt::NotSet), None]);
}

#[test]
fn an_answer_from_a_cache_confirms_nothing_and_gives_no_time_to_send() {
    let servers = servers([Interval::around(noon(), 1500, 1500)]);
    let right = judge(&Witnesses { servers: servers.clone(), ..host(0) });
    assert_eq!((right.supporters, right.accuracy_s, right.has_passed), (vec![Origin::Host], 3.0, None));
    assert_eq!(outcome(Witnesses { servers, ..unset() }), (Origin::Server, 0, Some(Doubt::Inexact)));
}

#[test]
fn a_clock_that_is_nearly_right_is_kept_with_a_wider_accuracy() {
    let verdict = judge(&Witnesses { servers: servers([at(8)]), ..host(0) });
    assert_eq!((verdict.origin, verdict.accuracy_s), (Origin::Host, 9.0));
}

#[test]
fn a_slow_answer_allows_every_time_between_the_request_and_its_head() {
    let mut clock = JudgedClock::of_host(Host::other(utc("1999-01-01T00:00:00Z")), LeapSeconds::BUILT_IN);
    let asked = Uptime::now();
    std::thread::sleep(Duration::from_millis(300));
    let date = UNIX_EPOCH + Duration::from_micros(noon().to_unix_micros(&LeapSeconds::BUILT_IN) as u64);
    clock.hear_server("a", ServerTime { date, age: Duration::from_secs(5), asked, heard: Uptime::now() }, true);
    let Interval { earliest, latest } = clock.witnesses.servers[0].interval;
    assert!(latest.seconds_since(earliest) >= 6.3 && clock.accuracy_ms(0) >= 3150, "{clock:?}");
}

#[test]
fn two_clocks_outvote_a_third_and_the_memory() {
    let fix = Some(at(-6 * 3600));
    assert_eq!(outcome(Witnesses { fix, ..host(0) }), (Origin::Receiver, -6 * 3600, None));
    assert_eq!(outcome(Witnesses { fix, servers: servers([at(0)]), ..host(0) }), (Origin::Host, 0, None));
    let remembered = Some(noon().plus_seconds(DAY_S));
    assert_eq!(outcome(Witnesses { remembered, ..host(0) }).2, Some(Doubt::BeforeEarlierRun(Origin::Host)));
    assert_eq!(outcome(Witnesses { remembered, servers: servers([at(0)]), ..host(0) }), (Origin::Host, 0, None));
}

#[test]
fn fresh_data_breaks_a_tie_either_way_and_without_any_a_wide_dispute_is_a_doubt() {
    let data = fresh_data();
    assert_eq!(outcome(Witnesses { data, servers: servers([at(0)]), ..host(-8 * 3600) }), (Origin::Server, 0, None));
    assert_eq!(outcome(Witnesses { data, servers: servers([at(-8 * 3600)]), ..host(0) }), (Origin::Host, 0, None));
    assert_eq!(outcome(Witnesses { servers: servers([at(-8 * 3600)]), ..host(0) }).2, Some(Doubt::Disputed));
}

#[test]
fn one_login_page_or_one_machine_has_one_vote_for_however_many_urls_it_answers() {
    let two = servers([at(400 * DAY_S); 2]);
    assert_eq!(outcome(Witnesses { servers: two.clone(), ..host(0) }), (Origin::Server, 400 * DAY_S, None));
    let pages = two.iter().map(|one| Server { has_data: false, ..one.clone() }).collect();
    let ports = [80, 81].map(|port| Server { authority: format!("host:{port}"), ..two[0].clone() }).into();
    for servers in [pages, ports] {
        let verdict = judge(&Witnesses { servers, ..host(0) });
        assert_eq!((verdict.doubt, verdict.has_passed), (Some(Doubt::Disputed), None));
    }
}

#[test]
fn an_error_page_does_not_replace_a_clock_that_the_kept_records_suit_as_well() {
    let data = Data { on_air: None, ..fresh_data() };
    let page = vec![Server { has_data: false, ..servers([at(0)]).remove(0) }];
    let doubt = |host_s| judge(&Witnesses { data, servers: page.clone(), ..host(host_s) }).doubt;
    assert_eq!([-6 * 3600, 6 * 3600, -60].map(doubt), [Some(Doubt::Disputed), None, None]);
}

#[test]
fn a_server_that_drifts_replaces_only_a_clock_that_ntp_does_not_keep() {
    let origin =
        |host_is_synchronised| outcome(Witnesses { host_is_synchronised, servers: servers([at(300)]), ..host(0) }).0;
    assert_eq!([false, true].map(origin), [Origin::Server, Origin::Host]);
}

#[test]
fn a_clock_that_was_restored_at_boot_counts_only_once_another_agrees() {
    let doubt = |(boot_id, has_real_time_clock): (&str, bool)| {
        let host = Host { boot_id: boot_id.into(), has_real_time_clock, ..Host::other(noon()) };
        let mut clock = JudgedClock::of_host(host, LeapSeconds::BUILT_IN);
        clock.recall(Some((noon().plus_seconds(-600), "first")), None);
        clock.doubt()
    };
    assert_eq!([("first", false), ("second", true), ("second", false)].map(doubt), [None, None, Some(Doubt::Restored)]);
    let restored = |offset_s| Witnesses { host_was_restored: true, servers: servers([at(0)]), ..host(offset_s) };
    assert_eq!(
        [0, -3600].map(|offset_s| outcome(restored(offset_s))),
        [(Origin::Host, 0, None), (Origin::Server, 0, None)]
    );
}

#[test]
fn whole_rollovers_are_no_correction() {
    for rollovers in [-2, -1, 1] {
        let verdict = judge(&Witnesses { fix: Some(at(rollovers * ROLLOVER_S)), ..host(0) });
        assert_eq!((verdict.time, verdict.supporters.len()), (noon(), 2));
    }
    let fix = Some(at(-ROLLOVER_S));
    assert_eq!(outcome(Witnesses { fix, ..host(-3600) }), (Origin::Receiver, 0, None));
    assert_eq!(outcome(Witnesses { fix, data: fresh_data(), ..unset() }), (Origin::Receiver, 0, None));
    assert_eq!(outcome(Witnesses { fix, ..unset() }).2, Some(Doubt::NotSet));
}

/// From a second to 30 years, either way.
fn lie_s() -> impl Strategy<Value = i64> {
    (0.0..9.0, any::<bool>())
        .prop_map(|(power, is_ahead): (f64, _)| 10f64.powf(power) as i64 * if is_ahead { 1 } else { -1 })
}

/// An honest interval around the true time, or none.
fn honest(max_s: i64) -> impl Strategy<Value = Option<(i64, i64)>> {
    prop::option::weighted(0.7, (0..=max_s, 0..=max_s))
}

proptest! {
    #![proptest_config(Config { cases: 20_000, rng_seed: RngSeed::Fixed(24), failure_persistence: None, ..Config::default() })]

    /// The witnesses are the host, two servers, the fix and the data. Each step has the memory of the one before.
    #[test]
    fn whichever_one_witness_lies_the_time_is_within_its_accuracy_and_the_memory_is_true(
        steps in prop::collection::vec(
            (0..DAY_S, 0..6usize, lie_s(), prop::option::weighted(0.8, -3..=3i64), [honest(20), honest(20), honest(1), honest(7200)], any::<bool>()),
            1..8,
        ),
    ) {
        let (mut now, mut remembered) = (noon(), None);
        for (pause_s, liar, lie_s, host_error_s, others, is_synchronised) in steps {
            now = now.plus_seconds(pause_s);
            let claimed = |witness| now.plus_seconds(if witness == liar { lie_s } else { 0 });
            let [first, second, fix, data] = [1, 2, 3, 4]
                .map(|witness| others[witness - 1].map(|(before_s, after_s)| Interval::around(claimed(witness), before_s, after_s)));
            let witnesses = Witnesses {
                host: host_error_s.map_or(unset().host, |error_s| claimed(0).plus_seconds(error_s)),
                host_is_synchronised: is_synchronised,
                servers: servers(first.into_iter().chain(second)),
                fix,
                data: Data { valid: data.map(|data| Interval::around(data.earliest, DAY_S, 0).joined(Some(data))), on_air: data },
                remembered,
                ..host(0)
            };
            let verdict = judge(&witnesses);
            let is_there = [host_error_s.is_some(), first.is_some(), second.is_some(), fix.is_some(), data.is_some()];
            let is_honest = |witness: &usize| is_there[*witness] && *witness != liar;
            let (honest, honest_clocks) = ((0..5).filter(is_honest).count(), (0..4).filter(is_honest).count());
            if honest >= 2 && verdict.doubt.is_none() {
                prop_assert!(verdict.time.seconds_since(now).abs() <= verdict.accuracy_s, "{witnesses:?} {verdict:?}");
            }
            let is_lying = is_there.get(liar) == Some(&true);
            if honest_clocks >= 2 || (honest_clocks == 1 && !is_lying) {
                prop_assert!(verdict.doubt.is_none() && verdict.accuracy_s <= 60.0, "{witnesses:?} {verdict:?}");
            }
            let mut clock = JudgedClock::of_host(Host::other(now), LeapSeconds::BUILT_IN);
            (clock.witnesses, clock.verdict) = (witnesses, verdict);
            remembered = clock.has_passed();
            prop_assert!(remembered <= Some(now), "{clock:?}");
        }
    }
}
