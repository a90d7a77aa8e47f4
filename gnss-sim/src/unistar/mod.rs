//! A simulated UniStar SF-6908A.

mod orbits;

use std::collections::VecDeque;

use gnss_codec::unistar::checksum;
use gnss_proto::{GpsTime, Kind, Measurement, SPEED_OF_LIGHT_M_S, System};

use crate::engine::SECOND_US;
use crate::packed::packed;
use crate::sky::LEAP;
use crate::{Line, Output, Receiver, Sky, nmea};

const CHANNELS: usize = 24;
/// About 1 KiB, which leaves room for the rest at the module's usual 38400 baud.
const ORBITS_A_SECOND: usize = 12;
const STAND_ALONE: u8 = 1;

/// A simulated SF-6908A with a fix. Each second it sends every message of its manual, for GPS and
/// GLONASS, with RMC and GGA; its ephemerides and almanacs take turns. The manual has no commands.
///
/// ```
/// use gnss_proto::{GpsTime, Position};
/// use gnss_sim::{Sky, Unistar, Wire};
///
/// let sky = Sky::synthetic(Position::new(48.1, 11.6, 520.0)?);
/// let mut wire = Wire::new(Unistar::new(sky, GpsTime::from_week(2450, 0)), 38_400);
/// assert!(wire.read(1_100_000).starts_with(b"~~005"));
/// # Ok::<(), gnss_proto::InvalidValue>(())
/// ```
#[derive(Debug)]
pub struct Unistar {
    sky: Sky,
    start: GpsTime,
    next_tick_us: u64,
    /// The orbit messages that are still to be sent before they all repeat.
    orbits: VecDeque<Vec<u8>>,
}

impl Unistar {
    /// An SF-6908A under `sky` that is switched on at the true time `start`.
    pub fn new(sky: Sky, start: GpsTime) -> Self {
        let next_tick_us = (SECOND_US - u64::from(start.subsec_micros())) % SECOND_US;
        Self { sky, start, next_tick_us, orbits: VecDeque::new() }
    }

    fn write_time(time: GpsTime, out: &mut Output) {
        let (date, seconds) = time.to_date();
        let (_, glonass_day, glonass_seconds) = time.to_glonass(&LEAP).to_cycle();
        out.periodic(message("~~", &(seconds * 1000).to_le_bytes()));
        out.periodic(message("RD", &packed![date.year(), date.month(), date.day(), 0u8]));
        out.periodic(message("TO", &packed![0f64]));
        out.periodic(message("DO", &packed![0f32]));
        out.periodic(message("NT", &packed![glonass_seconds * 1000, glonass_day as u16]));
    }

    fn write_measurements(tracked: &[Measurement], out: &mut Output) {
        let mut column = |id, value: fn(&Measurement) -> Option<Vec<u8>>| {
            out.periodic(message(id, &tracked.iter().filter_map(value).flatten().collect::<Vec<_>>()));
        };
        column("SI", |one| Some(vec![one.channel.map_or(one.sat.number(), |channel| (channel + 45) as u8)]));
        column("NN", |one| one.channel.map(|_| vec![one.sat.number()]));
        column("EL", |one| Some(packed![one.elevation_deg?.round() as i8]));
        column("AZ", |one| Some(packed![(one.azimuth_deg? / 2.0).round() as u8]));
        column("RC", |one| Some(packed![one.pseudorange_m? / SPEED_OF_LIGHT_M_S]));
        column("PC", |one| Some(packed![one.phase_cycles?]));
        column("DC", |one| Some(packed![(one.doppler_hz? * -1e4).round() as i32]));
        column("EC", |one| Some(packed![one.cn0_dbhz? as u8]));
    }

    fn write_fix(&self, time: GpsTime, used: usize, out: &mut Output) {
        let place = self.sky.position();
        let (latitude, longitude) = (place.latitude_deg().to_radians(), place.longitude_deg().to_radians());
        out.periodic(message("PG", &packed![latitude, longitude, place.altitude_m(), 1f32, STAND_ALONE]));
        out.periodic(message("VG", &packed![0f32, 0f32, 0f32, 0.05f32, STAND_ALONE]));
        let solution = nmea::Solution { time: Some(time.to_utc(&LEAP)), fix: Some(place), used, ..Default::default() };
        let fields = nmea::Fields::new(&solution);
        out.periodic(fields.rmc());
        out.periodic(fields.gga());
    }
}

impl Receiver for Unistar {
    fn command(&mut self, _: &Line<'_>, _: &mut Output) {}

    fn next_tick_us(&self) -> Option<u64> {
        Some(self.next_tick_us)
    }

    fn tick(&mut self, now_us: u64, out: &mut Output) {
        let time = self.start.plus_micros(self.next_tick_us as i64);
        self.next_tick_us += SECOND_US;
        let mut seen = self.sky.observe(time);
        seen.retain(|seen| matches!(seen.measurement.sat.system(), System::Gps | System::Glonass));
        seen.truncate(CHANNELS);
        let tracked: Vec<_> = seen.iter().map(|seen| seen.measurement).collect();
        Self::write_time(time, out);
        Self::write_measurements(&tracked, out);
        self.write_fix(time, tracked.len(), out);

        if out.is_busy() {
            return;
        }
        if self.orbits.is_empty() {
            let held = seen.iter().map(|seen| seen.ephemeris).chain(self.sky.records(Kind::Almanac, time));
            self.orbits.extend(held.filter_map(|record| orbits::write(&record, time)));
        }
        // They are queued as replies, so that a slow line loses none. They follow the date, which a reader needs.
        for orbit in self.orbits.drain(..ORBITS_A_SECOND.min(self.orbits.len())) {
            out.reply_at(now_us + SECOND_US / 2, orbit);
        }
    }
}

fn message(id: &str, body: &[u8]) -> Vec<u8> {
    let mut bytes = [format!("{id}{:03X}", body.len() + 1).as_bytes(), body].concat();
    bytes.extend([checksum(&bytes), b'\n']);
    bytes
}
