//! Both adapters, with each machine that they drive.

use std::mem::MaybeUninit;

use embedded_io::ErrorKind as PortErrorKind;
use gnss_assist::embedded::PortError;
use gnss_assist::saver::{self, Flash, Saver};
use gnss_assist::sender::{self, Now, Sender};
use gnss_assist::{Event, Finished, PolledSession, Receiver, Report, Set};
use gnss_sim::{Fault, Manners, Teseo, Ublox};
use gnss_transport::{ErrorKind, Failure, LineOptions};

use crate::device::{START_MS, published};
use crate::models::*;
use crate::port::{ADAPTERS, Adapter, Port, Trouble};
use crate::set::gps_at;
use crate::support::*;

for_models!([teseo: Teseo, ublox: Ublox] {
    a_polled_session_injects_a_set,
    the_sender_sends_a_bundle,
    the_saver_saves_what_the_sender_then_restores,
    an_error_or_the_end_of_the_port_stops_the_adapter_and_the_machine_can_go_on,
    every_machine_gives_up_on_a_silent_receiver,
    an_asynchronous_write_that_never_ends_is_timed_out,
});

const BAUD: u32 = 38_400;

trait Equipped: Model {
    const SENDER: &'static sender::Family;
    const SAVER: &'static saver::Family;
    /// A receiver that has records of its own.
    fn full() -> Self;
    /// The bytes of each record that it holds.
    fn held(&self) -> Vec<Vec<u8>>;
}

impl Equipped for Teseo {
    const SENDER: &'static sender::Family = &sender::TESEO;
    const SAVER: &'static saver::Family = &saver::TESEO;

    fn full() -> Self {
        let mut teseo = Teseo::new(Manners::St, START);
        some_slots(8, 4).iter().for_each(|slot| teseo.hold(*slot.packed()));
        teseo
    }

    fn held(&self) -> Vec<Vec<u8>> {
        self.records().map(|packed| packed.bytes().to_vec()).collect()
    }
}

impl Equipped for Ublox {
    const SENDER: &'static sender::Family = &sender::UBLOX;
    const SAVER: &'static saver::Family = &saver::UBLOX;

    fn full() -> Self {
        Ublox::new(sky(), START).with_fix()
    }

    fn held(&self) -> Vec<Vec<u8>> {
        self.orbits().map(|(.., payload)| payload.to_vec()).collect()
    }
}

#[derive(Default)]
struct Memory(Vec<u8>);

impl Flash for Memory {
    fn erase(&mut self) -> bool {
        self.0.clear();
        true
    }

    fn write(&mut self, offset: u32, page: &[u8]) -> bool {
        assert_eq!(offset as usize, self.0.len());
        self.0.extend(page);
        true
    }
}

fn port<M: Model>(faults: &[Fault]) -> Port<M> {
    Port::new(indoors(BAUD, faults))
}

fn injecting(kind: Receiver, set: &Set) -> PolledSession {
    let mut session = PolledSession::new(&known(kind, BAUD)).unwrap();
    set.start_inject(&mut session, &set.options(), 0).unwrap();
    session
}

fn report_of(session: &PolledSession) -> Result<Report, ErrorKind> {
    match session.result().unwrap() {
        Ok(Finished::Assisted(report)) => Ok(*report),
        other => Err(other.unwrap_err().kind()),
    }
}

#[track_caller]
fn assert_holds<M: Model>(port: &Port<M>, set: &Set, report: Report) {
    let (link, messages) = (port.link.borrow(), set.batch_for(M::KIND, &set.options()).unwrap().messages);
    assert!(report.is_complete() && report.total == messages.len() && report.total >= 6, "{report:?}");
    assert!(link.receiver().has_time() && messages.iter().all(|message| link.receiver().holds(message)));
}

fn send<M: Equipped>(adapter: Adapter, port: &Port<M>, file: &[u8]) -> Result<Report, sender::Error> {
    let mut buffer = vec![MaybeUninit::uninit(); 4 * file.len() + 256];
    let mut sender = Sender::new(M::SENDER, &sender::Options::new(Some(BAUD)), Now::new(START_MS, 0)?, &mut buffer);
    sender.add(file)?;
    sender.start()?;
    port.run(adapter, &mut sender, &mut |_| {}).unwrap();
    sender.result()
}

fn save<M: Equipped>(adapter: Adapter, port: &Port<M>) -> Result<Vec<u8>, sender::Error> {
    let (mut page, mut flash) = ([0; 256], Memory::default());
    let mut saver = Saver::new(M::SAVER, LineOptions::new(Some(BAUD)), Now::new(START_MS, 0)?, &mut page)?;
    port.run(adapter, &mut saver, &mut flash).unwrap();
    saver.result().map(|_| flash.0)
}

fn a_polled_session_injects_a_set<M: Model>() {
    let set = gps_at(Some(here()));
    for adapter in ADAPTERS {
        let (port, mut session, mut events) = (port::<M>(&[]), injecting(M::KIND, &set), [0; 2]);
        let count = &mut |event: Event<'_>| match event {
            Event::Sending(_) => events[0] += 1,
            Event::Message(_) => events[1] += 1,
            _ => {}
        };
        assert_eq!(port.run(adapter, &mut session, count), Ok(()));
        let report = report_of(&session).unwrap();
        assert_holds(&port, &set, report);
        assert!(events[0] > report.total && events[1] > 0 && report.resent == 0, "{adapter:?}: {events:?}");
    }
}

fn the_sender_sends_a_bundle<M: Equipped>() {
    let set = gps_at(None);
    for adapter in ADAPTERS {
        let port = port::<M>(&[]);
        assert_holds(&port, &set, send(adapter, &port, &published(M::KIND, set.records())).unwrap());
    }
}

fn the_saver_saves_what_the_sender_then_restores<M: Equipped>() {
    for adapter in ADAPTERS {
        let (held, fresh) = (M::full().held(), port::<M>(&[]));
        let snapshot = save(adapter, &Port::new(Virtual::new(M::full(), BAUD, &[]))).unwrap();
        assert!(send(adapter, &fresh, &snapshot).unwrap().is_complete() && held.len() >= 12);
        assert_eq!(fresh.link.borrow().receiver().held(), held, "{adapter:?}");
    }
}

fn an_error_or_the_end_of_the_port_stops_the_adapter_and_the_machine_can_go_on<M: Model>() {
    let set = gps_at(Some(here()));
    for (trouble, expected) in [
        (Trouble::ReadFails, PortError::Failed(PortErrorKind::InvalidData)),
        (Trouble::WriteFails, PortError::Failed(PortErrorKind::BrokenPipe)),
        (Trouble::Closed, PortError::Closed),
    ] {
        for (adapter, writes) in ADAPTERS.into_iter().flat_map(|adapter| [(adapter, 0), (adapter, 50)]) {
            let (mut port, mut session) = (port::<M>(&[]), injecting(M::KIND, &set));
            port.trouble = Some((writes, trouble));
            assert_eq!(port.run(adapter, &mut session, &mut |_| {}), Err(expected), "{adapter:?}");
            assert!(session.result().is_none() && port.link.borrow().writes.len() == writes);
            port.trouble = None;
            assert_eq!(port.run(adapter, &mut session, &mut |_| {}), Ok(()));
            assert_holds(&port, &set, report_of(&session).unwrap());
        }
    }
}

fn every_machine_gives_up_on_a_silent_receiver<M: Equipped>() {
    let set = gps_at(Some(here()));
    for adapter in ADAPTERS {
        let (ports, mut session) = ([(); 3].map(|()| port::<M>(&[Fault::Mute])), injecting(M::KIND, &set));
        assert_eq!(ports[0].run(adapter, &mut session, &mut |_| {}), Ok(()));
        assert_eq!(report_of(&session), Err(ErrorKind::NoAnswer));
        let errors =
            [send(adapter, &ports[1], &published(M::KIND, set.records())).err(), save(adapter, &ports[2]).err()];
        assert!(errors == [Some(sender::Error::Failed(Failure::Mute)); 2], "{errors:?}");
        let times_s = ports.map(|port| port.now_us() / SECOND_US);
        assert!(times_s.iter().all(|time_s| (2..30).contains(time_s)), "{adapter:?}: {times_s:?}");
    }
}

fn an_asynchronous_write_that_never_ends_is_timed_out<M: Model>() {
    let (mut port, mut session) = (port::<M>(&[]), injecting(M::KIND, &gps_at(Some(here()))));
    port.trouble = Some((50, Trouble::Full));
    assert_eq!(port.run(Adapter::Async, &mut session, &mut |_| {}), Ok(()));
    assert_eq!(report_of(&session), Err(ErrorKind::TimedOut));
    assert!(port.now_us() < 60 * SECOND_US);
}
