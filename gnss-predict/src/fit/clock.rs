//! Predicts a satellite's clock with the polynomial that records use (IS-GPS-200, 20.3.3.3.3.1).
//!
//! A clock wanders, so the polynomial starts from the newest record's bias. Its rate, and its
//! drift where the data can show one, are fitted to the biases of the records before.

use gnss_proto::{Record, SPEED_OF_LIGHT_M_S, System};

use super::{Broadcast, median};
use crate::least_squares::LeastSquares;
use crate::model::DAY_S;

/// A record that misses the next one's bias by more than this shows a step: metres, and metres a day.
const STEP_M: (f64, f64) = (10.0, 20.0);

/// Biases scatter by about 0.5 m, and a day of them is worth about eight separate measurements.
const SCATTER_M: f64 = 0.5;
const MEASUREMENTS_PER_DAY: f64 = 8.0;

/// The usual size of the squared term, in metres a day squared.
const USUAL_DRIFT: f64 = 0.5;

/// A clock's offset as a range, without the relativistic term.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Clock {
    epoch_s: f64,
    /// Metres, metres a day, and metres a day squared.
    terms: [f64; 3],
    /// The epoch of the first record since the clock was last stepped.
    pub(crate) since_s: f64,
    /// The root mean square of the biases about the fitted polynomial. It is larger for few records.
    pub(crate) scatter_m: f64,
}

impl Clock {
    /// The polynomial about `time_s`, in seconds: bias, rate and squared term.
    pub(crate) fn terms_at(&self, time_s: f64) -> [f64; 3] {
        let ([_, rate, drift], days) = (self.terms, self.days_to(time_s));
        [self.range_m(time_s), (rate + 2.0 * drift * days) / DAY_S, drift / (DAY_S * DAY_S)]
            .map(|term| term / SPEED_OF_LIGHT_M_S)
    }

    /// The size of the squared term, in metres a day squared.
    pub(crate) fn drift_m(&self) -> f64 {
        self.terms[2].abs()
    }

    /// The clock of records that are in order of time. `None` if there are none.
    pub(crate) fn fit(records: &[Broadcast]) -> Option<Self> {
        let system = records.last()?.record.sat().system();
        Self::from_clocks(&records.iter().filter_map(Self::broadcast).collect::<Vec<_>>(), system)
    }

    fn from_clocks(clocks: &[Self], system: System) -> Option<Self> {
        let clocks = since_last_step(clocks);
        let (newest, since_s) = (*clocks.first()?, clocks.last()?.epoch_s);
        let shows_drift = newest.days_to(since_s) < -2.0 && !matches!(system, System::Glonass | System::Galileo);
        // GLONASS clocks hardly drift, so their rate gains from all the data.
        let days_used = if shows_drift || system == System::Glonass { 3.0 } else { 1.0 };
        let used = &clocks[..clocks.partition_point(|clock| newest.days_to(clock.epoch_s) >= -days_used)];

        // Only Galileo broadcasts a squared term that is worth having.
        let broadcast_drift =
            if system == System::Galileo { median(used.iter().map(|clock| clock.terms[2])) } else { 0.0 };
        let mut sums = LeastSquares::<3>::new();
        sums.add_prior(1, newest.terms[1], rate_sigma(system));
        sums.add_prior(2, broadcast_drift, if shows_drift { USUAL_DRIFT } else { 1e-6 });
        let measurements = 1.0 + MEASUREMENTS_PER_DAY * -newest.days_to(used.last()?.epoch_s);
        let sigma_m = SCATTER_M * (used.len() as f64 / measurements).max(1.0).sqrt();
        for clock in used {
            let days = newest.days_to(clock.epoch_s);
            sums.add(&[1.0, days, days * days], clock.terms[0] - newest.terms[0], sigma_m);
        }
        let [offset_m, rate, drift] = sums.solve()?;
        let best = Self { terms: [newest.terms[0] + offset_m, rate, drift], ..newest };
        let misses_m = used.iter().map(|clock| best.range_m(clock.epoch_s) - clock.terms[0]);
        // A line meets one or two records exactly, so one usual miss is counted too.
        let squares: f64 = misses_m.chain([SCATTER_M]).map(|miss_m| miss_m * miss_m).sum();
        let scatter_m = (squares / used.len() as f64).sqrt();
        let uploaded = (system == System::Glonass).then(|| uploaded_rate(used, uploaded_rate(used, rate)?));
        let rate = uploaded.flatten().unwrap_or(rate);
        Some(Self { epoch_s: newest.epoch_s, terms: [newest.terms[0], rate, drift], since_s, scatter_m })
    }

    /// The clock that one record states.
    fn broadcast(broadcast: &Broadcast) -> Option<Self> {
        let (rate, drift) = match broadcast.record {
            Record::GpsEphemeris(record) => (record.si().af1, record.si().af2),
            Record::GalileoEphemeris(record) => (record.si().af1, record.si().af2),
            Record::BeidouEphemeris(record) => (record.si().af1, record.si().af2),
            Record::GlonassEphemeris(record) => (record.si().gamma, 0.0),
            _ => return None,
        };
        let (epoch_s, state) = (broadcast.epoch_s, broadcast.state(broadcast.epoch_s)?);
        let terms = [state.clock_s - state.relativity_s, rate * DAY_S, drift * DAY_S * DAY_S];
        Some(Self {
            epoch_s,
            terms: terms.map(|term| term * SPEED_OF_LIGHT_M_S),
            since_s: epoch_s,
            scatter_m: SCATTER_M,
        })
    }

    fn days_to(&self, time_s: f64) -> f64 {
        (time_s - self.epoch_s) / DAY_S
    }

    fn range_m(&self, time_s: f64) -> f64 {
        let ([bias, rate, drift], days) = (self.terms, self.days_to(time_s));
        bias + (rate + drift * days) * days
    }

    fn leads_to(&self, later: &Self) -> bool {
        let limit_m = STEP_M.0 + STEP_M.1 * self.days_to(later.epoch_s);
        (self.range_m(later.epoch_s) - later.terms[0]).abs() <= limit_m
    }
}

/// How far a broadcast rate is from the mean rate of the next days, in metres a day.
fn rate_sigma(system: System) -> f64 {
    match system {
        System::Glonass => 15.0,
        // GPS's rate comes from a filter that has followed the clock for days.
        System::Gps => 1.0,
        _ => 5.0,
    }
}

/// The rate that GLONASS's control segment predicts, which it knows from many days. The broadcast
/// rate is too coarse to show it, but between two uploads the biases follow it to their last bit.
/// `clocks` are newest first. `None` if less than six hours of them lie near `rough_rate`.
fn uploaded_rate(clocks: &[Clock], rough_rate: f64) -> Option<f64> {
    /// A little more than the last bit of a bias. A greater miss is a new upload.
    const SAME_UPLOAD_M: f64 = 0.35;
    let changes = clocks.windows(2).map(|pair| (pair[1].days_to(pair[0].epoch_s), pair[0].terms[0] - pair[1].terms[0]));
    let smooth = changes.filter(|(days, change_m)| *days < 0.1 && (change_m - rough_rate * days).abs() < SAME_UPLOAD_M);
    let (days, change_m) = smooth.fold((0.0, 0.0), |sum, change| (sum.0 + change.0, sum.1 + change.1));
    (days >= 0.25).then(|| change_m / days)
}

/// The clocks that follow the last step, newest first. A single false one is passed over.
fn since_last_step(clocks: &[Clock]) -> Vec<Clock> {
    let (mut kept, mut misses) = (Vec::<Clock>::new(), 0);
    for clock in clocks.iter().rev() {
        if kept.last().is_none_or(|later| clock.leads_to(later)) {
            kept.push(*clock);
            misses = 0;
        } else if misses == 0 {
            misses = 1;
        } else {
            break;
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Hourly records until time 0, with this bias in metres for each count of days, and a stated rate of 41.
    fn fitted(hours: i32, bias_m: impl Fn(f64) -> f64) -> Clock {
        let record = |hour| {
            let (epoch_s, days) = (f64::from(hour) * 3600.0, f64::from(hour) / 24.0);
            Clock { epoch_s, terms: [bias_m(days), 41.0, 0.0], since_s: epoch_s, scatter_m: SCATTER_M }
        };
        Clock::from_clocks(&(1 - hours..=0).map(record).collect::<Vec<_>>(), System::Beidou).unwrap()
    }

    #[test]
    fn one_record_gives_its_own_line_and_a_day_corrects_the_rate() {
        assert!((fitted(1, |days| 7.0 + 40.0 * days).range_m(DAY_S) - 48.0).abs() < 1e-6);
        assert!((fitted(24, |days| 7.0 + 40.0 * days).range_m(DAY_S) - 47.0).abs() < 0.1);
    }

    #[test]
    fn the_scatter_shows_an_unsteady_clock_and_a_lack_of_records() {
        let steady = |days: f64| 40.0 * days;
        let unsteady = fitted(24, |days| steady(days) + (8.0 * std::f64::consts::PI * days).cos());
        assert!(fitted(24, steady).scatter_m < 0.11 && (unsteady.scatter_m - 0.7).abs() < 0.05, "{unsteady:?}");
        assert!((fitted(1, steady).scatter_m - SCATTER_M).abs() < 1e-6);
    }

    #[test]
    fn a_drift_is_fitted_to_three_days_but_not_to_one() {
        let drifting = |days: f64| (40.0 + 0.4 * days) * days;
        assert!(fitted(24, drifting).terms[2].abs() < 1e-6);
        assert!((fitted(72, drifting).terms[2] - 0.4).abs() < 0.05);
    }

    #[test]
    fn a_glonass_clock_keeps_its_uploaded_rate_across_a_new_upload() {
        let record = |step| {
            let (epoch_s, upload_m) = (f64::from(step) * 1800.0, if step > 30 { 3.0 } else { 0.0 });
            let bias_m = ((10.0 * epoch_s / DAY_S + upload_m) / 0.28).round() * 0.28;
            Clock { epoch_s, terms: [bias_m, 0.0, 0.0], since_s: epoch_s, scatter_m: SCATTER_M }
        };
        let clock = Clock::from_clocks(&(0..48).map(record).collect::<Vec<_>>(), System::Glonass).unwrap();
        assert!((clock.terms[1] - 10.0).abs() < 0.4, "{clock:?}");
    }

    #[test]
    fn neither_a_step_nor_a_false_record_bends_the_line() {
        let stepped = fitted(24, |days| 40.0 * days + if days < -0.5 { 3000.0 } else { 0.0 });
        let with_false = fitted(24, |days| 40.0 * days + if days == -0.5 { 3000.0 } else { 0.0 });
        assert!([stepped, with_false].iter().all(|clock| (clock.range_m(DAY_S) - 40.0).abs() < 0.2));
        assert_eq!([stepped.since_s, with_false.since_s], [-12.0 * 3600.0, -23.0 * 3600.0]);
    }
}
