//! The headers of an answer that tell a time.

use std::time::{Duration, SystemTime};

pub(super) fn date(value: &str) -> Option<SystemTime> {
    httpdate::parse_http_date(value.trim()).ok()
}

/// Whole seconds, as in `Age`. A larger number than 32 bits hold counts as the largest.
pub(super) fn seconds(value: &str) -> Option<Duration> {
    let digits =
        Some(value.trim()).filter(|text| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit()))?;
    Some(Duration::from_secs(digits.parse().unwrap_or(u32::MAX).into()))
}

/// `Retry-After` is in seconds, or a date on the server's clock, which read `now`.
pub(super) fn retry_after(value: &str, now: SystemTime) -> Option<Duration> {
    seconds(value).or_else(|| date(value)?.duration_since(now).ok())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pause_is_in_seconds_or_until_a_date() {
        let now = date("Sun, 20 Dec 2026 12:00:00 GMT").unwrap();
        let values =
            ["3", "Sun, 20 Dec 2026 12:01:00 GMT", "Sunday, 20-Dec-26 11:00:00 GMT", "-1", "99999999999999999999999"];
        let pauses = values.map(|value| retry_after(value, now).map(|pause| pause.as_secs()));
        assert_eq!(pauses, [Some(3), Some(60), None, None, Some(u32::MAX.into())]);
    }
}
