//! The date, slot and receiver in the address of a daily file or a bundle.

use gnss_codec::bundle::SLOT_S;
use gnss_proto::time::DAY_S;
use gnss_proto::{GpsTime, LeapSeconds};

const NAMES: &str = "{yyyy} {yy} {mm} {dd} {doy} {week} {dow} {slot} {receiver}";

pub(super) fn has(template: &str, name: &str) -> bool {
    template.to_ascii_lowercase().contains(&format!("{{{name}}}"))
}

/// For how long the template names one file.
pub(super) fn period_s(template: &str) -> i64 {
    if has(template, "slot") { SLOT_S.into() } else { DAY_S }
}

/// Replaces each `{name}`, in either case. Fails on a name that is not known.
pub(super) fn fill(
    template: &str,
    time: GpsTime,
    leap: &LeapSeconds,
    receiver: Option<&str>,
) -> Result<String, String> {
    let (date, unix_s) = (time.to_utc(leap).date(), time.to_unix_micros(leap) / 1_000_000);
    let (mut filled, mut rest) = (String::new(), template);
    while let Some((before, (name, after))) = rest.split_once('{').and_then(|(a, b)| Some((a, b.split_once('}')?))) {
        let value = match name.to_ascii_lowercase().as_str() {
            "yyyy" => format!("{:04}", date.year()),
            "yy" => format!("{:02}", date.year() % 100),
            "mm" => format!("{:02}", date.month()),
            "dd" => format!("{:02}", date.day()),
            "doy" | "ddd" => format!("{:03}", date.day_of_year()),
            "week" => format!("{:04}", date.days() / 7),
            "dow" => (date.days() % 7).to_string(),
            "slot" => (unix_s - unix_s % i64::from(SLOT_S)).to_string(),
            "receiver" => receiver.ok_or("{receiver} needs a kind of receiver that takes bundles")?.into(),
            _ => return Err(format!("{{{name}}} is not one of {NAMES}")),
        };
        filled += &format!("{before}{value}");
        rest = after;
    }
    Ok(filled + rest)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_placeholder_is_filled_and_padded() {
        let fill =
            |template| fill(template, gnss_testkit::utc("2023-02-03T12:29:59Z"), &Default::default(), Some("ublox"));
        let filled = fill("h/{YYYY}/{doy}/brdc{ddd}0.{yy}n?{mm}-{dd}&igs{week}{dow}%20");
        assert_eq!(filled.unwrap(), "h/2023/034/brdc0340.23n?02-03&igs22475%20");
        assert_eq!(fill("h/{receiver}-{slot}.agb").unwrap(), "h/ublox-1675425600.agb");
        assert!(fill("h/{year}").unwrap_err().starts_with("{year} is not one of"));
    }
}
