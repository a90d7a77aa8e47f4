//! Series of whole runs in which any one witness of the time may lie at any step.

use gnss_assist::run::{Cause, Completion, Unfetched};
use gnss_assist::time::JudgedClock;
use gnss_testkit::utc;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use crate::board::*;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Witness {
    Stated,
    Host,
    Server,
    Fix,
    Data,
}

#[derive(Clone, Debug)]
struct Step {
    pause_s: i64,
    liar: Witness,
    lie_s: i64,
    /// Which of the others are there. The liar always is.
    has_clock: bool,
    is_online: bool,
    has_date: bool,
    has_fix: bool,
    is_metered: bool,
}

fn step() -> impl Strategy<Value = Step> {
    let liars = select(vec![Witness::Stated, Witness::Host, Witness::Server, Witness::Fix, Witness::Data]);
    let sizes = select(vec![6, 40, 1000, 3 * 3600, 6 * 3600, 86_400, 2 * 86_400, 7 * 86_400, 400 * 86_400]);
    let mostly = || prop::bool::weighted(0.75);
    (60..5 * 3600i64, liars, sizes, any::<[bool; 3]>(), [mostly(), mostly(), mostly()]).prop_map(
        |(pause_s, liar, size_s, [is_ahead, has_fix, is_metered], [has_clock, is_online, has_date])| Step {
            pause_s,
            liar,
            lie_s: if is_ahead { size_s } else { -size_s },
            has_clock: has_clock || liar == Witness::Host,
            is_online: is_online || matches!(liar, Witness::Server | Witness::Data),
            has_date: has_date || liar == Witness::Server,
            has_fix: has_fix || liar == Witness::Fix,
            is_metered,
        },
    )
}

proptest! {
    #![proptest_config(Config { cases: 150, rng_seed: RngSeed::Fixed(24), failure_persistence: None, ..Config::default() })]

    #[test]
    fn no_lie_costs_a_record_or_the_next_run_and_two_honest_witnesses_give_the_time(
        start_s in 0..86_400i64,
        steps in prop::collection::vec(step(), 1..7),
        has_clock_at_last in any::<bool>(),
    ) {
        let (board, mut now) = (Board::new("lies"), utc("2026-12-19T00:00:00Z").plus_seconds(start_s));
        let host = |time, has_clock| host_clock(if has_clock { time } else { utc("2000-01-01T00:00:00Z") });
        for step in steps {
            now = now.plus_seconds(step.pause_s);
            let claimed = |witness| now.plus_seconds(if witness == step.liar { step.lie_s } else { 0 });
            let (kept, mut options, asked) = (board.kept_at(now), board.options(), board.requests.borrow().len());
            options.metered = step.is_metered;
            let clock = match step.liar {
                Witness::Stated => JudgedClock::stated(claimed(Witness::Stated), LEAP),
                _ => host(claimed(Witness::Host), step.has_clock),
            };
            let teseo = if step.has_fix { Sim::Tracking(claimed(Witness::Fix)) } else { Sim::Cold(now) };
            let ended = board.run(options, clock, teseo, |download| match step.is_online {
                true => serve(download, claimed(Witness::Data), step.has_date.then(|| claimed(Witness::Server))),
                false => Err(Unfetched::new(Cause::Unreachable, "no route")),
            });

            let has_answered = step.is_online && board.requests.borrow().len() > asked;
            let witnesses = [
                (Witness::Host, step.has_clock),
                (Witness::Server, has_answered && step.has_date),
                (Witness::Fix, step.has_fix),
                (Witness::Data, has_answered),
            ];
            let honest = witnesses.iter().filter(|&&(witness, is_there)| is_there && witness != step.liar).count();
            // A stated time is the user's order, and is sent whatever the others say.
            if honest >= 2 && step.liar != Witness::Stated && ended.sent.is_some() {
                let accuracy_s = f64::from(ended.run.time_accuracy_ms().unwrap()) / 1000.0;
                prop_assert!(ended.run.clock().start().seconds_since(now).abs() <= accuracy_s, "{:?}", ended.run.clock());
                // The wait for the receiver's report passed on virtual time alone.
                let is_right = |error_us: i64| error_us.abs() as f64 / 1e6 <= accuracy_s + 2.0;
                prop_assert!(step.has_fix || ended.clock_error_us.is_some_and(is_right), "{:?}", ended.clock_error_us);
            }
            prop_assert!(board.kept_at(now) >= kept, "a valid record was deleted");
        }

        now = now.plus_seconds(60);
        let (kept, mut options) = (board.kept_at(now), board.options());
        options.offline = true;
        let offline = board.run(options, host(now, true), Sim::Cold(now), |_| unreachable!());
        prop_assert_eq!(offline.sent, Some(kept), "{:?}", offline.result);
        let ended = board.run(board.options(), host(now, has_clock_at_last), Sim::Cold(now), |download| serve(download, now, Some(now)));
        prop_assert!(matches!(ended.result, Ok(Completion::Whole)) && ended.sent == Some(SATELLITES), "{:?}", ended.result);
        prop_assert!(ended.clock_error_us.unwrap().abs() < 3_000_000 && board.kept_at(now) == SATELLITES);
    }
}
