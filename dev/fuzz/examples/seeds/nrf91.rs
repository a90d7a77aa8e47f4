//! Responses in the format of nRF Cloud.

use gnss_codec::nrf91::Response;
use gnss_fuzz::{NOW, here};
use gnss_proto::Kind;
use gnss_proto::parameters::{GpsIonosphere, GpsLeap, GpsUtc, Parameters};
use gnss_sim::Sky;

use crate::Seeds;

/// A response without a time, a response with it, and two responses that are joined.
pub(crate) fn responses() -> Seeds {
    let mut response = Response::default();
    let records = [Kind::Ephemeris, Kind::Almanac].map(|kind| Sky::synthetic(here()).records(kind, NOW)).concat();
    for record in records.iter().filter(|record| record.sat().number() <= 2) {
        response.add_record(record).unwrap();
    }
    let utc = GpsUtc { week: 2450, leap: GpsLeap::unchanging(18), ..GpsUtc::default() };
    response.add_parameters(&Parameters::new(Some(GpsIonosphere::default()), Some(utc))).unwrap();
    response.add_unhealthy(1 << 20);
    let (days, seconds) = ((NOW.seconds() / 86_400) as u16, (NOW.seconds() % 86_400) as u32);
    let (undated, time) =
        (response.to_bytes(), [&[7, 1, 0][..], &days.to_le_bytes(), &seconds.to_le_bytes(), &[0; 10]].concat());
    vec![[&undated[..], &time].concat(), [&undated[..], &[1], &time].concat(), undated]
}
