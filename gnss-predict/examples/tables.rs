//! Prints the tables of docs/evidence.md. It needs the corpus:
//! `AGNSS_CORPUS=DIR cargo run --release -p gnss-predict --example tables`

#[path = "../tests/predict/measure.rs"]
#[allow(dead_code, reason = "the tests use the rest")]
mod measure;

use std::collections::{BTreeMap, BTreeSet};

use gnss_proto::{Kind, Record, System};
use measure::{Error, LEAP, SETS, SYSTEMS, Set, covered, evening, forecast, medium, of_forecast, percentile};

const DAYS: [i64; 3] = [1, 3, 7];
const BADLY_WRONG_M: f64 = 150.0;

fn main() -> Result<(), &'static str> {
    tables().ok_or("AGNSS_CORPUS is not set")
}

fn tables() -> Option<()> {
    let mut rows = Vec::new();
    for set in SETS {
        rows.push((format!("1 day, {}", set.0), predicted(&[set], Kind::Ephemeris, |set| set.input(1))?));
    }
    rows.push(("3 days".into(), predicted(&SETS, Kind::Ephemeris, |set| set.input(3))?));
    rows.push(("1 record".into(), predicted(&SETS, Kind::Ephemeris, |set| Some(set.dump(&set.input(1)?)))?));

    println!("Range error in metres, median / 95%\n| Input | Day | GPS | GLONASS | Galileo | BeiDou | Inclined |");
    for (name, days) in &rows {
        print_errors(name, days, |error| error.range_m);
    }
    print_errors("Stale record", &stale()?, |error| error.range_m);

    println!(
        "\n| Input | Day | Satellites | Over 150 m | Within stated | Within index | Galileo: sent, within index, within twice |"
    );
    for (name, days) in &rows {
        for (day, errors) in DAYS.iter().zip(days) {
            let satellites = errors.len().div_ceil(6);
            let wrong: Vec<_> = errors.iter().filter(|error| error.range_m > BADLY_WRONG_M).collect();
            let names: BTreeSet<_> = wrong.iter().map(|error| error.sat.to_string()).collect();
            let names = Vec::from_iter(names.into_iter().take(8)).join(" ");
            let [stated, index] = [covered(errors, |error| error.stated_m), covered(errors, |error| error.index_m)];
            let (count, total, galileo) = (wrong.len(), errors.len(), medium(errors, System::Galileo));
            let [once, twice] =
                [covered(&galileo, |error| error.index_m), covered(&galileo, |error| 2.0 * error.index_m)];
            let worst_m = errors.iter().map(|error| error.range_m).fold(0.0, f64::max);
            print!("| {name} | {day} | {satellites} | {count} of {total}, at most {worst_m:.0} m: {names} ");
            let galileo = match galileo.len().div_ceil(6) {
                0 => "none".to_owned(),
                sent => format!("{sent}, {once:.0}%, {twice:.0}%"),
            };
            println!("| {stated:.0}% | {index:.0}% | {galileo} |");
        }
    }

    println!("\nPosition error of derived almanacs in kilometres, median / 95%");
    let almanacs = predicted(&SETS, Kind::Almanac, |set| set.input(1))?;
    print_errors("Almanac", &almanacs, |error| error.position_m / 1e3);
    let set = SETS[0];
    let month = forecast(&set.input(1)?, set.time(1, 0));
    print_row("Almanac, aug", 30, &of_forecast(&month, Kind::Almanac, &set.truth(30)?, &evening(set, 30)), |error| {
        error.position_m / 1e3
    });
    Some(())
}

/// The errors of all `sets` together, for each of [`DAYS`].
fn predicted(sets: &[Set], kind: Kind, input: fn(Set) -> Option<Vec<Record>>) -> Option<[Vec<Error>; 3]> {
    let mut days: [Vec<Error>; 3] = Default::default();
    for &set in sets {
        let forecast = forecast(&input(set)?, set.time(1, 0));
        for (errors, day) in days.iter_mut().zip(DAYS) {
            errors.extend(of_forecast(&forecast, kind, &set.truth(day)?, &evening(set, day)));
        }
    }
    Some(days)
}

/// The same for the last real record, used as it is. A GLONASS record gives no orbit after two days.
fn stale() -> Option<[Vec<Error>; 3]> {
    let mut days: [Vec<Error>; 3] = Default::default();
    for set in SETS {
        let dump = set.dump(&set.input(1)?);
        let last: BTreeMap<_, _> =
            dump.iter().map(|record| (record.sat(), record)).filter(|(sat, _)| !sat.is_geostationary()).collect();
        for (errors, day) in days.iter_mut().zip(DAYS) {
            let state = |sat, at| Some((last.get(&sat)?.state(at, &LEAP).ok()?, 0.0, 0.0));
            errors.extend(measure::errors(&set.truth(day)?, &evening(set, day), state));
        }
    }
    Some(days)
}

fn print_errors(name: &str, days: &[Vec<Error>; 3], value: fn(&Error) -> f64) {
    DAYS.into_iter().zip(days).for_each(|(day, errors)| print_row(name, day, errors, value));
}

fn print_row(name: &str, day: i64, errors: &[Error], value: fn(&Error) -> f64) {
    let high = errors.iter().filter(|error| !error.is_medium_orbit).copied().collect();
    let cell = |errors: Vec<Error>| {
        if errors.is_empty() {
            return "none".to_owned();
        }
        let shown = |value: f64| format!("{value:.*}", usize::from(value < 9.95));
        [50, 95].map(|percent| shown(percentile(errors.iter().map(value), percent))).join(" / ")
    };
    let cells: Vec<_> = SYSTEMS.iter().map(|&system| medium(errors, system)).chain([high]).map(cell).collect();
    println!("| {name} | {day} | {} |", cells.join(" | "));
}
