//! What a session needs of a u-blox 6 or 7: its target, and the records that it holds.

use gnss_codec::assistance::targets;
use gnss_codec::framer::Frame;
use gnss_codec::ublox::Packet;
use gnss_codec::ublox6;
use gnss_proto::select::{Criteria, is_timely};
use gnss_proto::{Kind, Sat};

use super::dump::Dump;
use crate::shared::hosted::{Choice, Hosted, Listing, Save};

/// The sync bytes, the class, the id, the length and the satellite.
const KEY_LEN: usize = 7;

pub(super) const HOSTED: Hosted = Hosted {
    choices: &[Choice {
        name: "ublox6",
        aliases: &["ublox7", "neo-6m", "neo-7m"],
        help: "u-blox 6 or 7, such as the NEO-6M or NEO-7M",
    }],
    target: Some(|_| Box::new(targets::Ublox6::default())),
    listing: Some(Listing { ask: |with_almanacs| Box::new(Dump::new(with_almanacs)), real_records_in }),
    save: Some(Save {
        reader: |_| Box::new(Dump::new(true)),
        key_len: |_| KEY_LEN,
        separator: b"",
        starts_over: false,
    }),
    ..Hosted::DEFAULT
};

fn real_records_in(frame: &Frame<'_>, criteria: &Criteria) -> Vec<(Sat, Kind)> {
    let record = Packet::from_frame(frame).and_then(|packet| ublox6::to_record(packet, criteria.at).ok()?);
    let real =
        record.filter(|record| record.validate().is_ok() && !record.is_predicted() && is_timely(record, criteria));
    real.map(|record| (record.sat(), record.kind())).into_iter().collect()
}
