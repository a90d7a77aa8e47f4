//! When a set makes the fit that predictions need. The fit shows in the count of allocations, which is
//! that of the whole process, so these tests are a program of their own and run one at a time.

#[path = "../../dev/bench/src/allocations.rs"]
mod allocations;

use std::sync::{Mutex, MutexGuard, PoisonError};

use gnss_assist::{GpsTime, Options, Position, Receiver, Set};
use gnss_proto::{Kind, LeapSeconds};
use gnss_sim::Sky;
use gnss_testkit::deadline;

const HOUR_S: i64 = 3600;
/// About what the fit of 32 satellites takes. A selection takes some tens.
const FIT_ALLOCATIONS: usize = 700;
/// The time of the newest records.
const NEWEST: GpsTime = GpsTime::from_week(2450, 2 * 86_400);

fn alone() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    TURN.lock().unwrap_or_else(PoisonError::into_inner)
}

fn munich() -> Position {
    Position::new(48.1, 11.6, 520.0).unwrap()
}

fn add_gps(set: &mut Set, time: GpsTime) {
    let records = Sky::synthetic(munich()).records(Kind::Ephemeris, time);
    records.into_iter().take(32).for_each(|record| set.add(record).unwrap());
}

/// A set that predicts from a day of GPS, so many hours after that day.
fn set_after(hours: i64) -> Set {
    let mut set = Set::at(NEWEST.plus_seconds(hours * HOUR_S).to_utc(&LeapSeconds::BUILT_IN));
    set.predict(3, false).unwrap();
    (-12..=0).for_each(|issue| add_gps(&mut set, NEWEST.plus_seconds(issue * 2 * HOUR_S)));
    set
}

/// Whether the first run of `work` does far more than the second, which finds the fit made.
fn makes_the_fit(work: impl Fn()) -> bool {
    let [first, second] = [(); 2].map(|()| allocations::during(&work));
    println!("{first} allocations, and then {second}");
    first > second + FIT_ALLOCATIONS / 2
}

fn prepare_makes_the_fit(set: &Set) -> bool {
    makes_the_fit(|| set.prepare().unwrap())
}

fn batch_makes_the_fit(set: &Set, options: &Options) -> bool {
    makes_the_fit(|| drop(set.batch_for(Receiver::Teseo, options).unwrap()))
}

#[test]
fn no_fit_is_made_until_the_records_are_stale() {
    let (_alone, mut set) = (alone(), set_after(0));
    assert!(!prepare_makes_the_fit(&set) && !batch_makes_the_fit(&set, &Options::default()));
    set.set_time(Some(NEWEST.plus_seconds(12 * HOUR_S).to_utc(&LeapSeconds::BUILT_IN))).unwrap();
    assert!(prepare_makes_the_fit(&set));
}

#[test]
fn with_stale_records_prepare_makes_the_fit_that_a_batch_would_make() {
    let (_alone, prepared, unprepared) = (alone(), set_after(12), set_after(12));
    assert!(batch_makes_the_fit(&unprepared, &Options::default()));
    assert!(prepare_makes_the_fit(&prepared) && !batch_makes_the_fit(&prepared, &Options::default()));
}

#[test]
fn a_clone_that_is_prepared_on_another_thread_spares_the_original_the_fit_wherever_that_moves() {
    let (_alone, mut set) = (alone(), set_after(12));
    let clone = set.clone();
    set.set_position(Some(munich()));
    assert!(deadline::within("the other thread", move || prepare_makes_the_fit(&clone)));
    assert!(!prepare_makes_the_fit(&set));
    set.set_position(Position::new(-33.9, 151.2, 20.0).ok());
    let mut elsewhere = Options::default();
    elsewhere.position = Position::new(40.7, -74.0, 10.0).ok();
    assert!(!prepare_makes_the_fit(&set) && !batch_makes_the_fit(&set, &elsewhere));

    add_gps(&mut set, NEWEST.plus_seconds(2 * HOUR_S));
    assert!(prepare_makes_the_fit(&set), "further records need a new fit");
}
