//! The EPO records that a simulated MediaTek or Airoha receiver holds, and the faults that concern them.
//!
//! Their orbits cannot be read. A record counts towards a fix if it is of the right time and satellite.

use std::collections::BTreeMap;

use gnss_codec::epo::Record;
use gnss_proto::{GpsTime, Sat};

use crate::engine::Engine;
use crate::{Fault, Sky};

/// What became of a record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Taken {
    Accepted,
    Refused,
    Unsupported,
}

#[derive(Debug, Default)]
pub(crate) struct EpoMemory {
    /// One record for each satellite, so a later set replaces an earlier one.
    pub(crate) held: BTreeMap<Sat, Record>,
    refused: Vec<Sat>,
    is_unsupported: bool,
}

impl EpoMemory {
    pub(crate) fn add_fault(&mut self, fault: Fault) -> bool {
        match fault {
            Fault::Refuse(sat) => self.refused.push(sat),
            Fault::NoEpo => self.is_unsupported = true,
            _ => return false,
        }
        true
    }

    /// Takes a record. `None` if no answer is to be sent.
    pub(crate) fn take(&mut self, record: Record, engine: &mut Engine) -> Option<Taken> {
        let fails = engine.fails();
        if engine.random.chance(engine.faults.lost_input_percent) {
            return None;
        }
        let taken = if self.is_unsupported {
            Taken::Unsupported
        } else if fails || self.refused.contains(&record.sat()) {
            Taken::Refused
        } else {
            self.held.insert(record.sat(), record);
            Taken::Accepted
        };
        (!engine.random.chance(engine.faults.lost_acks_percent)).then_some(taken)
    }

    /// Whether it has valid records of four satellites in view.
    pub(crate) fn is_enough(&self, sky: &Sky, time: GpsTime) -> bool {
        let is_valid = |sat| self.held.get(&sat).is_some_and(|record| record.is_valid_at(time));
        self.held.len() >= 4 && sky.in_view(time).filter(|(orbit, _)| is_valid(orbit.sat())).count() >= 4
    }
}
