//! Precise orbits, which owe nothing to the broadcast ones.

use std::collections::BTreeMap;

use gnss_proto::time::Date;
use gnss_proto::{GpsTime, Sat, State, System};

/// A satellite at one epoch of an SP3 file.
#[derive(Clone, Copy, Debug)]
pub struct Precise {
    /// Its centre of mass.
    pub position_m: [f64; 3],
    /// Its clock without the relativistic term, if the file has it.
    pub clock_s: Option<f64>,
}

impl Precise {
    /// The distance to a computed position.
    pub fn distance_m(&self, state: &State) -> f64 {
        self.position_m.iter().zip(state.position_m).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt()
    }
}

/// An SP3 file on the GPS time scale.
#[derive(Debug)]
pub struct Sp3(BTreeMap<(GpsTime, Sat), Precise>);

impl Sp3 {
    /// Reads a file of the corpus, or gives `None` after saying that the test skips.
    pub fn from_corpus(name: &str) -> Option<Self> {
        let text = String::from_utf8(crate::corpus_bytes(name)?).unwrap();
        let numbers = |text: &str, count| -> Vec<f64> {
            text.split_whitespace().take(count).map(|number| number.parse().unwrap()).collect()
        };
        let (mut epoch, mut states) = (GpsTime::default(), BTreeMap::new());
        for line in text.lines() {
            if let Some(time) = line.strip_prefix('*') {
                let n = numbers(time, 6);
                let date = Date::new(n[0] as u32, n[1] as u32, n[2] as u32).unwrap();
                epoch = GpsTime::from_date(date, (n[3] * 3600.0 + n[4] * 60.0 + n[5]) as i64);
            } else if line.starts_with('P') {
                let system = System::from_letter(line.as_bytes()[1].into()).unwrap();
                let sat = Sat::new(system, line[2..4].trim().parse().unwrap()).unwrap();
                let n = numbers(&line[4..], 4);
                let clock_s = (n[3] < 999_999.0).then_some(n[3] * 1e-6);
                if n[0] != 0.0 {
                    states.insert((epoch, sat), Precise { position_m: [n[0] * 1e3, n[1] * 1e3, n[2] * 1e3], clock_s });
                }
            }
        }
        Some(Self(states))
    }

    /// The first epoch.
    pub fn start(&self) -> GpsTime {
        self.0.first_key_value().unwrap().0.0
    }

    /// A satellite at exactly one of the file's epochs.
    pub fn get(&self, time: GpsTime, sat: Sat) -> Option<Precise> {
        self.0.get(&(time, sat)).copied()
    }
}
