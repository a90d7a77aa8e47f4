//! What a set holds besides records: GPS's ionosphere and UTC parameters, a u-blox's database and predictions, and EPO.

use gnss_proto::parameters::{GpsIonosphere, GpsLeap, GpsUtc, Parameters};
use gnss_proto::time::DAY_S;
use gnss_proto::{GpsTime, System};

use super::Assistance;
use super::ano::{ANO, AnoFrames};
use super::epo::{EPO, EpoSets};
use crate::receivers::ublox::{Id, Packet};
use crate::shared::written;

/// GPS uploads new parameters at least every six days.
const PARAMETERS_VALID_S: i64 = 7 * DAY_S;
/// Many times a real database, which has a few hundred entries. It bounds the memory.
const MAX_DATABASE_ENTRIES: usize = 4096;
/// An entry that is added this long after the first belongs to a later save.
const ONE_DATABASE_S: i64 = 300;
/// Its name in warnings and errors.
pub(super) const DATABASE: &str = "a u-blox's saved database";

#[derive(Clone, Debug, Default)]
pub(super) struct Extras {
    ionosphere: Option<(GpsTime, GpsIonosphere)>,
    utc: Option<GpsUtc>,
    /// Whole MGA-DBD frames.
    database: Vec<Vec<u8>>,
    /// The reference time when its first entry was added.
    database_time: Option<GpsTime>,
    pub(super) ano: AnoFrames,
    pub(super) epo: EpoSets,
}

impl Assistance {
    /// Offers the model of the ionosphere that was broadcast at about `time`. The one nearest the
    /// reference time is kept.
    pub fn offer_ionosphere(&mut self, ionosphere: GpsIonosphere, time: GpsTime) {
        let at = self.criteria().at;
        if self.extras.ionosphere.is_none_or(|(kept, _)| distance_s(time, at) <= distance_s(kept, at)) {
            self.extras.ionosphere = Some((time, ionosphere));
        }
    }

    /// Offers GPS's offset from UTC. The one whose epoch is nearest the reference time is kept.
    pub fn offer_utc(&mut self, utc: GpsUtc) {
        let at = self.criteria().at;
        if self.extras.utc.is_none_or(|kept| distance_s(utc.epoch(), at) <= distance_s(kept.epoch(), at)) {
            self.extras.utc = Some(utc);
        }
    }

    /// The parameters that are worth sending at `at`: those within a week of it, if GPS is wanted.
    ///
    /// Files often state a stale leap count or none, and a receiver would trust it. So the count
    /// is the set's own. Where that is only a guess and the source's differs, there is no UTC.
    pub fn parameters_at(&self, at: GpsTime) -> Parameters {
        let criteria = self.criteria();
        let is_usable = |time| criteria.systems.contains(System::Gps) && distance_s(time, at) <= PARAMETERS_VALID_S;
        let ionosphere = self.extras.ionosphere.filter(|&(time, _)| is_usable(time)).map(|(_, model)| model);
        let count_s = criteria.leap.at(at) as i8;
        let utc = self.extras.utc.filter(|utc| is_usable(utc.epoch())).and_then(|utc| match utc.leap.count_s {
            stated_s if stated_s == count_s && utc.validate().is_ok() => Some(utc),
            _ if criteria.leap.is_expired(at) => None,
            _ => Some(GpsUtc { leap: GpsLeap::unchanging(count_s), ..utc }).filter(|utc| utc.validate().is_ok()),
        });
        Parameters::new(ionosphere, utc)
    }

    /// Adds an entry of a u-blox's database, which only a u-blox is sent. False if `packet` is not
    /// MGA-DBD, or the set already has 4096 entries. Once the reference time has moved on by five minutes,
    /// a new entry begins a new database in place of the old one.
    pub fn add_database_entry(&mut self, packet: Packet<'_>) -> bool {
        if packet.id != Id::MGA_DBD {
            return false;
        }
        let at = self.criteria().at;
        if self.extras.database_time.is_none_or(|first| distance_s(first, at) > ONE_DATABASE_S) {
            (self.extras.database, self.extras.database_time) = (Vec::new(), Some(at));
        }
        let database = &mut self.extras.database;
        let frame = written(|out| packet.write(out));
        if database.contains(&frame) {
            return true;
        }
        let is_taken = database.len() < MAX_DATABASE_ENTRIES;
        database.extend(is_taken.then_some(frame));
        is_taken
    }

    pub(super) fn database(&self) -> &[Vec<u8>] {
        &self.extras.database
    }

    /// What it holds that only one kind of receiver can load.
    pub(super) fn private_data(&self) -> Vec<&'static str> {
        let Extras { database, ano, epo, .. } = &self.extras;
        let kinds = [(DATABASE, database.is_empty()), (ANO, ano.is_empty()), (EPO, epo.is_empty())];
        kinds.into_iter().filter(|&(_, is_empty)| !is_empty).map(|(name, _)| name).collect()
    }

    /// Whether it holds data that only some receivers load, such as EPO. Only their target can then
    /// tell whether there is anything to send.
    pub fn has_receiver_data(&self) -> bool {
        !self.private_data().is_empty()
    }
}

fn distance_s(a: GpsTime, b: GpsTime) -> i64 {
    (a.seconds() - b.seconds()).abs()
}
