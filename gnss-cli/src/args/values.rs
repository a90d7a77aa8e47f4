//! The small values of the command line.

use std::time::Duration;

use gnss_proto::{LeapSeconds, System, Systems};

/// The upper limit, a year, keeps every deadline far from overflow.
pub(super) fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok();
    let seconds = seconds.filter(|seconds| (0.001..=31_536_000.0).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or_else(|| "give seconds, from 0.001 to 31536000".into())
}

pub(super) fn elevation(text: &str) -> Result<f64, String> {
    text.parse().ok().filter(|degrees| (-90.0..=90.0).contains(degrees)).ok_or_else(|| "give -90 to 90".into())
}

pub(super) fn leap_seconds(text: &str) -> Result<LeapSeconds, String> {
    LeapSeconds::fixed(text.parse().map_err(|_| "give a whole number")?).map_err(|error| error.to_string())
}

pub(super) fn systems(text: &str) -> Result<Systems, String> {
    let mut systems = Vec::new();
    for word in text.to_ascii_uppercase().split([',', '+']).map(str::trim) {
        let named = System::ALL.iter().copied().find(|system| system.name().eq_ignore_ascii_case(word));
        let lettered: Option<Vec<_>> = word.chars().map(System::from_letter).collect();
        match (word, named, lettered) {
            ("ALL", ..) => systems.extend(System::ALL),
            ("GLO", ..) => systems.push(System::Glonass),
            ("GAL", ..) => systems.push(System::Galileo),
            ("BDS", ..) => systems.push(System::Beidou),
            (_, Some(system), _) => systems.push(system),
            (_, _, Some(letters)) if !letters.is_empty() => systems.extend(letters),
            _ => return Err("give gps, glonass, galileo, beidou, qzss or all, or the letters GRECJ".into()),
        }
    }
    Ok(systems.into_iter().collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn systems_go_by_name_or_by_letter() {
        for text in ["gps,galileo", "GE", "g,e", "GPS+gal"] {
            assert_eq!(systems(text), Ok(Systems::NONE.with(System::Gps).with(System::Galileo)), "{text}");
        }
        assert!(["", "gps,", "gsp", "compass"].iter().all(|text| systems(text).is_err()));
    }

    #[test]
    fn a_wait_is_positive_and_finite() {
        assert_eq!(seconds("1.5s"), Ok(Duration::from_millis(1500)));
        assert!(["0", "-1", "nan", "inf", "1e30", ""].iter().all(|text| seconds(text).is_err()));
    }
}
