//! Writing a response.

use std::collections::BTreeMap;

use gnss_proto::parameters::{GpsLeap, Parameters};
use gnss_proto::{GpsTime, Invalid, Record};

use super::group::{Content, Group, TYPES, Type, VERSION, begins};
use super::orbit;

/// A response that is being put together. It holds no time and no position: the device adds those itself.
///
/// ```
/// use gnss_codec::nrf91::Response;
/// use gnss_proto::parameters::{GpsIonosphere, Parameters};
///
/// let mut response = Response::default();
/// let ionosphere = GpsIonosphere { alpha: [5, 2, -1, -2], beta: [38, 3, -1, -4] };
/// response.add_parameters(&Parameters::new(Some(ionosphere), None))?;
/// assert_eq!(response.to_bytes(), b"\x01\x04\x01\x00\x05\x02\xFF\xFE\x26\x03\xFF\xFC");
/// # Ok::<(), gnss_proto::Invalid>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Response {
    /// By the type's place in [`TYPES`], and the satellite's number or 0.
    records: BTreeMap<(usize, u8), Vec<u8>>,
}

impl Response {
    /// Adds an ephemeris or almanac, in place of any that the satellite has. False if it is not of GPS
    /// or QZSS. Fails if it is impossible.
    pub fn add_record(&mut self, record: &Record) -> Result<bool, Invalid> {
        record.validate()?;
        let (sat, bytes) = (record.sat(), orbit::write(record));
        Ok(bytes.map(|bytes| self.add(Type::Orbits(sat.system(), record.kind()), sat.number(), bytes)).is_some())
    }

    /// Adds the ionosphere and UTC, as far as they are given. Fails if the UTC parameters are impossible.
    pub fn add_parameters(&mut self, parameters: &Parameters) -> Result<(), Invalid> {
        if let Some(model) = parameters.ionosphere {
            self.add(Type::Klobuchar, 0, model.alpha.iter().chain(&model.beta).map(|&value| value as u8).collect());
        }
        if let Some(utc) = parameters.utc {
            utc.validate()?;
            let GpsLeap { count_s, event_week, event_day, count_after_s } = utc.leap;
            let rest = [utc.tot, utc.week as u8, count_s as u8, event_week, event_day, count_after_s as u8];
            self.add(Type::Utc, 0, [&utc.a1.to_le_bytes()[..], &utc.a0.to_le_bytes(), &rest].concat());
        }
        Ok(())
    }

    /// Adds the mask that has bit PRN - 1 set for each GPS satellite that is not to be used.
    pub fn add_unhealthy(&mut self, mask: u32) {
        self.add(Type::Health, 0, mask.to_le_bytes().into());
    }

    /// All of it. It has no empty group, for which Nordic's parser would count down from 0.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = vec![VERSION];
        for (index, &(_, number, ..)) in TYPES.iter().enumerate() {
            let records = self.records.range((index, 0)..(index + 1, 0));
            if let count @ 1.. = records.clone().count() {
                bytes.extend([number, count as u8, 0]);
                bytes.extend(records.flat_map(|(_, record)| record));
            }
        }
        bytes
    }

    fn add(&mut self, holds: Type, number: u8, bytes: Vec<u8>) {
        self.records.extend(TYPES.iter().position(|row| row.0 == holds).map(|index| ((index, number), bytes)));
    }
}

/// The orbits of a response that was made at about `sent`. `None` unless the bytes are exactly one sound response.
pub fn records_in(bytes: &[u8], sent: GpsTime) -> Option<Vec<Record>> {
    let (mut rest, mut orbits) = (bytes.get(1..).filter(|_| begins(bytes))?, Vec::new());
    while !rest.is_empty() {
        let group = Group::at(rest)?;
        let (whole, later) = rest.split_at_checked(group.length())?;
        for record in whole[Group::HEAD_LEN..].chunks_exact(group.record_len) {
            if let Content::Orbit(record) = group.holds.read(record, sent).ok()? {
                orbits.push(record);
            }
        }
        rest = later;
    }
    Some(orbits)
}
