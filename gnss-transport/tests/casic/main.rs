//! The procedures for a CASIC receiver, against the simulated one on virtual time.

mod assisting;
#[path = "../transport/choices.rs"]
#[allow(dead_code, reason = "it also serves the tests of other receivers")]
mod choices;
mod control;
mod schedules;
#[path = "../transport/support.rs"]
#[allow(dead_code, reason = "it also serves the tests of other receivers")]
mod support;

use gnss_codec::assistance::Assistance;
use gnss_proto::parameters::{GpsIonosphere, GpsLeap, GpsUtc};
use gnss_proto::select::Criteria;
use gnss_proto::{Kind, Sat, Systems};
use gnss_sim::{Casic, Fault};
use gnss_transport::inject::{Options, Outcome};
use gnss_transport::{Receiver, Session};
use support::*;

type Rig = Session<Virtual<Casic>>;

/// What gpsd makes of a CASIC receiver: its sentences pass, and its acknowledgements do not.
const BEHIND_GPSD: Fault = Fault::LostAcks(100);

/// The ephemerides in view, all almanacs, the ionosphere and UTC.
fn set_of(systems: Systems) -> Assistance {
    let mut criteria = Criteria::new(START);
    (criteria.position, criteria.systems) = (Some(here()), systems);
    let mut set = Assistance::new(criteria);
    [Kind::Ephemeris, Kind::Almanac].into_iter().flat_map(|kind| sky().records(kind, START)).for_each(|r| set.add(r));
    set.offer_ionosphere(GpsIonosphere { alpha: [9, -1, -1, 1], beta: [43, -2, -3, 3] }, START);
    set.offer_utc(GpsUtc { a0: 3, a1: 19, tot: 57, week: 2450, leap: GpsLeap::unchanging(18) });
    set
}

fn set() -> Assistance {
    set_of(Systems::ALL)
}

fn cold() -> Casic {
    Casic::new(sky(), START)
}

fn rig(casic: Casic, baud: u32, faults: &[Fault]) -> Rig {
    open(Virtual::new(casic, baud, faults), &known(Receiver::Casic, baud))
}

fn at_home() -> Options {
    options(|options| options.position = Some(here()))
}

/// The highest GPS satellite.
fn highest() -> Sat {
    let selection = set().select_at(START);
    let mut sats = selection.chosen().iter().map(|decision| decision.record().sat());
    sats.find(|sat| sat.system() == gnss_proto::System::Gps).unwrap()
}

/// The records that did not end as accepted, in words.
fn not_accepted(session: &Rig) -> Vec<String> {
    let records = session.last_injection().records.iter();
    records.filter(|record| record.outcome != Outcome::Accepted).map(ToString::to_string).collect()
}
