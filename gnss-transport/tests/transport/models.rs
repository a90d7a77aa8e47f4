//! What the tests of all families need of each simulated receiver.

use gnss_codec::assistance::{Assistance, Message};
use gnss_codec::source;
use gnss_proto::select::Criteria;
use gnss_proto::{Kind, Position, System};
pub(crate) use gnss_sim::{Airoha, Casic, L76, Teseo, Ublox};
use gnss_sim::{Fault, Line, Manners, Output};
use gnss_transport::inject::Options;
use gnss_transport::{Receiver, Session};

use crate::support::*;

pub(crate) trait Model: gnss_sim::Receiver + Sized {
    const KIND: Receiver;
    fn new() -> Self;
    fn holds(&self, message: &Message) -> bool;
    fn has_time(&self) -> bool;
    fn place(&self) -> Option<Position>;
}

/// A simulated u-blox of generation 6. It has a type of its own because its family is another.
pub(crate) struct Ublox6(pub(crate) Ublox);

impl From<Ublox> for Ublox6 {
    fn from(mut ublox: Ublox) -> Self {
        assert!(gnss_sim::Receiver::add_fault(&mut ublox, Fault::Generation(6)));
        Self(ublox)
    }
}

impl std::ops::Deref for Ublox6 {
    type Target = Ublox;

    fn deref(&self) -> &Ublox {
        &self.0
    }
}

impl gnss_sim::Receiver for Ublox6 {
    fn message_length(&self, bytes: &[u8]) -> Option<usize> {
        self.0.message_length(bytes)
    }

    fn command(&mut self, line: &Line<'_>, out: &mut Output) {
        self.0.command(line, out);
    }

    fn next_tick_us(&self) -> Option<u64> {
        self.0.next_tick_us()
    }

    fn tick(&mut self, now_us: u64, out: &mut Output) {
        self.0.tick(now_us, out);
    }

    fn add_fault(&mut self, fault: Fault) -> bool {
        self.0.add_fault(fault)
    }

    fn seed(&mut self, seed: u64) {
        self.0.seed(seed);
    }

    fn reboot(&mut self, now_us: u64, out: &mut Output) -> u64 {
        self.0.reboot(now_us, out)
    }
}

macro_rules! model {
    ($type:ty, $kind:ident, $new:expr, $holds:expr) => {
        impl Model for $type {
            const KIND: Receiver = Receiver::$kind;

            fn new() -> Self {
                $new
            }

            fn holds(&self, message: &Message) -> bool {
                let holds: fn(&Self, &Message) -> bool = $holds;
                holds(self, message)
            }

            fn has_time(&self) -> bool {
                self.clock_error_us().is_some()
            }

            fn place(&self) -> Option<Position> {
                self.position()
            }
        }
    };
}

model!(Teseo, Teseo, Teseo::new(Manners::St, START), |teseo, message| {
    teseo.record(Kind::Ephemeris, message.receiver_id).is_some()
});
model!(Ublox, Ublox, Ublox::new(sky(), START), |ublox, message| ublox.has_accepted(&message.bytes));
model!(Ublox6, Ublox6, Ublox::new(sky(), START).into(), |ublox, message| holds_aid(ublox, &message.bytes));
model!(Casic, Casic, Casic::new(sky(), START), |casic, message| casic.has_accepted(&message.bytes));
model!(L76, Mediatek, L76::new(sky(), START), |l76, message| {
    l76.epo().any(|held| Some(held.sat()) == message.subject.sat())
});
model!(Airoha, Airoha, Airoha::new(sky(), START), |airoha, message| {
    airoha.epo().any(|held| Some(held.sat()) == message.subject.sat())
});

/// Runs generic tests on each of the models in brackets.
macro_rules! for_models {
    ([$($module:ident: $model:ident),+] $tests:tt) => {
        $(mod $module { crate::models::for_models!($model $tests); })+
    };
    (all $tests:tt) => {
        crate::models::for_models!([teseo: Teseo, ublox6: Ublox6] $tests);
        crate::models::for_models!(acknowledging $tests);
    };
    (acknowledging $tests:tt) => {
        crate::models::for_models!([ublox: Ublox, casic: Casic, mediatek: L76, airoha: Airoha] $tests);
    };
    ($model:ident {$($test:ident),+ $(,)?}) => {
        $(#[test] fn $test() { super::$test::<crate::models::$model>(); })+
    };
}
pub(crate) use for_models;

/// The orbits of G01 to G`count`, both as ephemerides and as EPO.
pub(crate) fn gps_set(count: u8) -> Assistance {
    let mut set = Assistance::new(Criteria::new(START));
    let gps = sky().records(Kind::Ephemeris, START).into_iter().filter(|record| record.sat().system() == System::Gps);
    gps.take(count.into()).for_each(|record| set.add(record));
    source::load(&gnss_testkit::epo::file(START, 1, 1..=count)[..], &mut set).unwrap();
    set
}

pub(crate) fn messages<M: Model>(set: &Assistance) -> Vec<Message> {
    M::KIND.target(&Options::default()).unwrap().encode(set, set.select_at(START)).messages
}

/// A receiver that has no signal, so all that it knows is from the host.
pub(crate) fn indoors<M: Model>(baud: u32, faults: &[Fault]) -> Virtual<M> {
    Virtual::new(M::new(), baud, &[faults, &[Fault::Indoors]].concat())
}

pub(crate) fn named<M: Model>(baud: u32, faults: &[Fault]) -> Session<Virtual<M>> {
    open(indoors(baud, faults), &known(M::KIND, baud))
}

pub(crate) fn at_home() -> Options {
    options(|o| (o.position, o.sky_wait_ms) = (Some(here()), 0))
}

pub(crate) fn holds_all<M: Model>(session: &Session<Virtual<M>>, set: &Assistance) -> bool {
    let receiver = session.link().receiver();
    receiver.has_time() && messages::<M>(set).iter().all(|message| receiver.holds(message))
}
