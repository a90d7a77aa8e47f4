//! The procedures for a u-blox, against the simulated one on virtual time.

mod aid;
mod assisting;
#[path = "../transport/choices.rs"]
#[allow(dead_code, reason = "it also serves the tests of other receivers")]
mod choices;
mod control;
mod offline;
mod schedules;
#[path = "../transport/support.rs"]
#[allow(dead_code, reason = "it also serves the tests of other receivers")]
mod support;

use std::sync::LazyLock;

use gnss_codec::assistance::{Assistance, Batch, Target, targets};
use gnss_codec::ublox::Packet;
use gnss_proto::parameters::{GpsIonosphere, GpsLeap, GpsUtc};
use gnss_proto::select::Criteria;
use gnss_proto::{Kind, Sat, System};
use gnss_sim::{Fault, Ublox};
use gnss_transport::inject::{Options, Outcome};
use gnss_transport::{Receiver, Session};
use support::*;

type Rig = Session<Virtual<Ublox>>;

/// The ephemerides in view, all almanacs, the ionosphere and UTC.
static SET: LazyLock<Assistance> = LazyLock::new(|| {
    let mut criteria = Criteria::new(START);
    criteria.position = Some(here());
    let mut set = Assistance::new(criteria);
    [Kind::Ephemeris, Kind::Almanac].into_iter().flat_map(|kind| sky().records(kind, START)).for_each(|r| set.add(r));
    set.offer_ionosphere(GpsIonosphere { alpha: [9, -1, -1, 1], beta: [43, -2, -3, 3] }, START);
    set.offer_utc(GpsUtc { a0: 3, a1: 19, tot: 57, week: 2450, leap: GpsLeap::unchanging(18) });
    set
});

fn batch(set: &Assistance) -> Batch {
    targets::Ublox::default().encode(set, set.select_at(START))
}

fn cold() -> Ublox {
    Ublox::new(sky(), START)
}

fn rig(ublox: Ublox, baud: u32, faults: &[Fault]) -> Rig {
    open(Virtual::new(ublox, baud, faults), &known(Receiver::Ublox, baud))
}

/// A session on a u-blox 6, unless `faults` give generation 7.
fn rig6(ublox: Ublox, baud: u32, faults: &[Fault]) -> Rig {
    open(Virtual::new(ublox, baud, &[&[Fault::Generation(6)], faults].concat()), &known(Receiver::Ublox6, baud))
}

fn batch6(set: &Assistance) -> Batch {
    targets::Ublox6::default().encode(set, set.select_at(START))
}

fn at_home() -> Options {
    options(|options| options.position = Some(here()))
}

fn packets(bytes: &[u8]) -> impl Iterator<Item = Packet<'_>> {
    (0..bytes.len()).filter_map(|at| Packet::parse(&bytes[at..]))
}

/// The first satellite of this system whose ephemeris is sent.
fn first_of(system: System) -> Sat {
    batch(&SET).messages.iter().filter_map(|message| message.subject.sat()).find(|sat| sat.system() == system).unwrap()
}

/// The records that did not end as accepted, in words.
fn not_accepted(session: &Rig) -> Vec<String> {
    let records = session.last_injection().records.iter();
    records.filter(|record| record.outcome != Outcome::Accepted).map(ToString::to_string).collect()
}
