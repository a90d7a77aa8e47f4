//! Standard NMEA 4.11 output.

use gnss_proto::{Position, UtcTime};

use crate::Output;
use crate::receiver::sentence;

/// What a receiver knows at one instant.
#[derive(Debug)]
pub(crate) struct Status {
    pub(crate) time: Option<UtcTime>,
    pub(crate) fix: Option<Position>,
}

impl Status {
    /// RMC and GGA.
    pub(crate) fn write_fix(&self, used: usize, out: &mut Output) {
        let (time, date) = self.time.map_or_else(Default::default, |time| {
            let (date, (hour, minute, second)) = (time.date(), time.hms());
            (
                format!("{hour:02}{minute:02}{second:02}.{:03}", time.subsec_micros() / 1000),
                format!("{:02}{:02}{:02}", date.day(), date.month(), date.year() % 100),
            )
        });
        let Some(fix) = self.fix else {
            out.periodic(sentence(&format!("GNRMC,{time},V,,,,,,,{date},,,N")));
            out.periodic(sentence(&format!("GNGGA,{time},,,,,0,00,,,M,,M,,")));
            return;
        };
        let place = format!("{},{}", angle(fix.latitude_deg(), 2, "NS"), angle(fix.longitude_deg(), 3, "EW"));
        out.periodic(sentence(&format!("GNRMC,{time},A,{place},0.0,0.0,{date},,,A")));
        out.periodic(sentence(&format!("GNGGA,{time},{place},1,{used:02},1.0,{:.1},M,0.0,M,,", fix.altitude_m())));
    }
}

fn angle(degrees: f64, digits: usize, sides: &str) -> String {
    const MINUTE: u64 = 100_000;
    let units = (degrees.abs() * 60.0 * MINUTE as f64).round() as u64;
    let side = &sides[usize::from(degrees < 0.0)..][..1];
    format!("{:0digits$}{:02}.{:05},{side}", units / (60 * MINUTE), units / MINUTE % 60, units % MINUTE)
}
