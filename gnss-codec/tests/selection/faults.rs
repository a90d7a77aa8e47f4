//! Seeded faults of each kind, put into a sound day at random satellites and times.

use std::collections::HashSet;
use std::sync::LazyLock;

use gnss_proto::record::{BeidouEphemeris, GalileoEphemeris, GlonassEphemeris, GpsEphemeris};
use gnss_proto::{GpsTime, Record, SPEED_OF_LIGHT_M_S, Sat, System};

use crate::day::{Broadcast, Day};
use crate::{HOUR_S, LEAP, decide, is_thorough, sent};

const SYSTEMS: [System; 4] = [System::Gps, System::Glonass, System::Galileo, System::Beidou];

static DAY: LazyLock<Option<Day>> = LazyLock::new(|| Day::from_corpus("predict/aug/start_2024236.rnx.gz"));

/// One system's day, a satellite that is healthy throughout, and a time in the afternoon.
struct Trial {
    seed: u64,
    random: u64,
    broadcasts: Vec<Broadcast>,
    sat: Sat,
    from_s: i64,
    midnight_s: i64,
    faulty: HashSet<Record>,
}

fn trials(systems: &[System], run: impl Fn(&mut Trial)) {
    let Some(day) = DAY.as_ref() else { return };
    for seed in 0..if is_thorough() { 40 } else { 4 } {
        let system = systems[seed as usize % systems.len()];
        let broadcasts: Vec<_> = day.broadcasts.iter().filter(|b| b.sat.system() == system).cloned().collect();
        let (sat, midnight_s) = (broadcasts[0].sat, day.start.seconds());
        let mut trial = Trial { seed, random: seed, broadcasts, sat, from_s: 0, midnight_s, faulty: HashSet::new() };
        trial.sat = trial.sound_sat();
        trial.from_s = midnight_s + 10 * HOUR_S + trial.below(4 * HOUR_S);
        run(&mut trial);
    }
}

impl Trial {
    fn below(&mut self, limit: i64) -> i64 {
        self.random = self.random.wrapping_add(1).wrapping_mul(6_364_136_223_846_793_005);
        (self.random >> 33) as i64 % limit
    }

    /// From `least` to a thousand times that, evenly on a logarithmic scale.
    fn size(&mut self, least: f64) -> f64 {
        least * 10f64.powf(self.below(3000) as f64 / 1000.0)
    }

    fn own(&self, sat: Sat) -> impl Iterator<Item = &Broadcast> {
        self.broadcasts.iter().filter(move |broadcast| broadcast.sat == sat)
    }

    fn sound_sat(&mut self) -> Sat {
        loop {
            let index = self.below(self.broadcasts.len() as i64);
            let sat = self.broadcasts[index as usize].sat;
            if self.own(sat).all(Broadcast::is_healthy) && self.own(sat).count() >= 12 {
                return sat;
            }
        }
    }

    /// Changes the satellite's first record from `from_s` on, and those within `span_s` after it.
    fn change(&mut self, span_s: i64, change: impl Fn(&Broadcast) -> Record) {
        self.from_s = self.own(self.sat).map(|b| b.toe_s).filter(|&toe_s| toe_s >= self.from_s).min().unwrap();
        let span = self.from_s..=self.from_s + span_s;
        for broadcast in self.broadcasts.iter_mut().filter(|b| b.sat == self.sat && span.contains(&b.toe_s)) {
            broadcast.record = change(broadcast);
            self.faulty.insert(broadcast.record);
        }
    }

    /// Gives the satellite's records for `span_s` the content of `owner`'s nearest in `originals`.
    fn copy_from(&mut self, owner: Sat, originals: &[Broadcast], span_s: i64) {
        self.change(span_s, |own| {
            let theirs = originals.iter().filter(|b| b.sat == owner).min_by_key(|b| (b.toe_s - own.toe_s).abs());
            edit(&theirs.unwrap().record, &["prn", "slot"], |_, _| own.sat.number().into())
        });
    }

    fn sent(&self, at_s: i64, cut: bool) -> Option<Record> {
        let offered = self.broadcasts.iter().filter(|broadcast| !cut || broadcast.heard_s <= at_s);
        sent(&decide(offered.map(|broadcast| broadcast.record), GpsTime::from_week(0, at_s)), self.sat)
    }

    /// No faulty record is sent while any is valid, and afterwards the satellite is sent again.
    fn check(&self, cuts: &[bool]) {
        let last_s = self.faulty.iter().map(|record| record.epoch(LEAP).seconds()).max().unwrap();
        let step_s = if is_thorough() { HOUR_S / 2 } else { 2 * HOUR_S };
        for &cut in cuts {
            for at_s in (self.from_s - 2 * HOUR_S + 720..last_s + 2 * HOUR_S).step_by(step_s as usize) {
                let wrong = self.sent(at_s, cut).filter(|record| self.faulty.contains(record));
                assert_eq!(wrong, None, "seed {} cut={cut} at {:+} s", self.seed, at_s - self.from_s);
            }
            let next = self
                .own(self.sat)
                .filter(|b| b.toe_s > last_s + 60 && !self.faulty.contains(&b.record))
                .min_by_key(|b| b.toe_s)
                .unwrap();
            let again = self.sent(next.heard_s.max(next.toe_s), cut);
            assert!(
                again.is_some_and(|record| !self.faulty.contains(&record)),
                "seed {} cut={cut} {}",
                self.seed,
                self.sat
            );
        }
    }

    fn opposite_slot(&self) -> Sat {
        Sat::new(System::Glonass, u32::from((self.sat.number() - 1) ^ 4) + 1).unwrap()
    }
}

/// Replaces those of the named fields that the record has. `change` gets the integer and its scale.
fn edit(record: &Record, names: &[&str], change: impl Fn(i64, f64) -> i64) -> Record {
    let mut words = record.words();
    for (word, (field, value)) in words.iter_mut().zip(record.values()) {
        if names.contains(&field.name()) {
            *word = change(value, field.scale()) as u32;
        }
    }
    match record {
        Record::GpsEphemeris(_) => GpsEphemeris::from_words(&words).into(),
        Record::GlonassEphemeris(_) => GlonassEphemeris::from_words(&words).into(),
        Record::GalileoEphemeris(_) => GalileoEphemeris::from_words(&words).into(),
        _ => BeidouEphemeris::from_words(&words).into(),
    }
}

fn shift_clock(record: &Record, error_m: f64) -> Record {
    edit(record, &["af0", "tau"], |value, scale| value + (error_m / SPEED_OF_LIGHT_M_S / scale) as i64)
}

/// Turns the whole orbit about the Earth's axis, so that records changed alike agree with each other.
fn turn_orbit(record: &Record, error_m: f64) -> Record {
    let angle = error_m / 26e6;
    let Record::GlonassEphemeris(r) = *record else {
        return edit(record, &["omega0"], |value, scale| value + (angle / scale) as i64);
    };
    let turn = |x: i32, y: i32| {
        let (x, y, (sine, cosine)) = (f64::from(x), f64::from(y), angle.sin_cos());
        ((x * cosine - y * sine).round() as i32, (x * sine + y * cosine).round() as i32)
    };
    let ((x, y), (vx, vy)) = (turn(r.x, r.y), turn(r.vx, r.vy));
    GlonassEphemeris { x, y, vx, vy, ..r }.into()
}

#[test]
fn one_false_clock_is_not_sent() {
    trials(&SYSTEMS, |trial| {
        let error_m = trial.size(60.0);
        trial.change(0, |own| shift_clock(&own.record, error_m));
        trial.check(&[false, true]);
    });
}

#[test]
fn one_false_clock_drift_is_not_sent() {
    trials(&SYSTEMS, |trial| {
        trial.change(0, |own| edit(&own.record, &["af1", "gamma"], |value, scale| value + (2e-10 / scale) as i64));
        trial.check(&[false, true]);
    });
}

#[test]
fn one_false_orbit_is_not_sent() {
    trials(&SYSTEMS, |trial| {
        let error_m = trial.size(700.0);
        trial.change(0, |own| turn_orbit(&own.record, error_m));
        trial.check(&[false, true]);
    });
}

#[test]
fn a_false_channel_is_not_sent() {
    trials(&[System::Glonass], |trial| {
        trial.change(0, |own| edit(&own.record, &["channel"], |channel, _| (channel + 8) % 14 - 7));
        trial.check(&[false, true]);
    });
}

#[test]
fn copies_of_a_false_data_set_do_not_confirm_it() {
    trials(&[System::Gps, System::Galileo, System::Beidou], |trial| {
        trial.change(0, |own| shift_clock(&own.record, 3000.0));
        let original = trial.own(trial.sat).find(|b| trial.faulty.contains(&b.record)).unwrap().clone();
        for count in 1..30 {
            let record = edit(&original.record, &["toc", "crs"], |value, _| value - count);
            trial.faulty.insert(record);
            trial.broadcasts.push(original.clone());
            trial.broadcasts.last_mut().unwrap().record = record;
        }
        trial.check(&[false, true]);
    });
}

#[test]
fn a_run_of_zero_clocks_is_no_step() {
    trials(&SYSTEMS, |trial| {
        let span_s = trial.below(6 * HOUR_S);
        trial.change(span_s, |own| edit(&own.record, &["af0", "af1", "af2", "tau", "gamma"], |_, _| 0));
        trial.check(&[false, true]);
    });
}

/// While the file ends within the run, it cannot be told from a step.
#[test]
fn a_run_of_false_clocks_is_not_sent_once_the_clock_is_seen_to_return() {
    trials(&SYSTEMS, |trial| {
        let (error_m, span_s) = (trial.size(100.0), trial.below(6 * HOUR_S));
        trial.change(span_s, |own| shift_clock(&own.record, error_m));
        trial.check(&[false]);
    });
}

#[test]
fn a_run_of_false_orbits_does_not_outvote_the_history() {
    trials(&SYSTEMS, |trial| {
        let (error_m, span_s) = (trial.size(50e3), trial.below(5 * HOUR_S));
        trial.change(span_s, |own| turn_orbit(&own.record, error_m));
        trial.check(&[false, true]);
    });
}

#[test]
fn another_satellites_records_are_not_sent_and_cost_their_owner_nothing() {
    trials(&SYSTEMS, |trial| {
        let (owner, span_s, originals) = (trial.sound_sat(), trial.below(7 * HOUR_S), trial.broadcasts.clone());
        if owner != trial.sat {
            trial.copy_from(owner, &originals, span_s);
            trial.check(&[false, true]);
            trial.sat = owner;
            assert!(trial.sent(trial.from_s + span_s, true).is_some(), "seed {}", trial.seed);
        }
    });
}

#[test]
fn a_day_that_begins_with_the_opposite_slots_records_is_put_right_by_the_plane() {
    trials(&[System::Glonass], |trial| {
        let (owner, span_s, originals) = (trial.opposite_slot(), trial.below(14 * HOUR_S), trial.broadcasts.clone());
        trial.from_s = trial.midnight_s - HOUR_S;
        trial.copy_from(owner, &originals, span_s);
        trial.check(&[false, true]);

        // The same with no second satellite in that place.
        trial.broadcasts.retain(|broadcast| broadcast.sat != owner);
        trial.check(&[true]);
    });
}

#[test]
fn a_stepped_clock_is_sent_from_its_second_record_and_the_old_clock_no_more() {
    trials(&SYSTEMS, |trial| {
        let error_m = trial.size(60.0);
        trial.change(24 * HOUR_S, |own| shift_clock(&own.record, error_m));
        let mut heard: Vec<_> = trial.own(trial.sat).filter(|b| b.toe_s >= trial.from_s).map(|b| b.heard_s).collect();
        heard.sort();
        let is_stepped = |at_s, cut| trial.sent(at_s, cut).map(|record| trial.faulty.contains(&record));
        assert_ne!(is_stepped(heard[0], true), Some(true), "seed {}", trial.seed);
        for (at_s, cut) in [(heard[1] + 60, true), (heard[1] + 3 * HOUR_S, true), (heard[0] + 60, false)] {
            assert_eq!(is_stepped(at_s, cut), Some(true), "seed {} cut={cut}", trial.seed);
        }
    });
}

#[test]
fn a_satellite_is_left_out_from_when_it_transmits_unhealthy() {
    trials(&SYSTEMS, |trial| {
        trial.change(24 * HOUR_S, |own| edit(&own.record, &["health", "ln", "e1b_health"], |_, _| 1));
        let first_s = trial.own(trial.sat).filter(|b| b.toe_s >= trial.from_s).map(|b| b.heard_s).min().unwrap();
        for cut in [false, true] {
            assert_eq!(trial.sent(first_s + 60, cut), None, "seed {}", trial.seed);
        }
        assert!(trial.sent(first_s - 60, true).is_some(), "seed {}", trial.seed);
    });
}
