//! Receivers that reboot, sleep, or miss the start of an injection.

use gnss_sim::{Airoha, Fault, Manners, Teseo, Ublox};
use gnss_transport::inject::{Answer, Proof};
use gnss_transport::link::Link;
use gnss_transport::{ErrorKind, Notice, Receiver, SessionOptions, Start};

use crate::models::*;
use crate::support::*;

for_models!(all {
    after_a_reboot_at_any_point_all_is_sent_again,
    one_that_keeps_rebooting_is_given_up_and_nothing_is_claimed,
});

mod missed_time {
    use super::*;

    for_models!([casic: Casic, mediatek: L76, airoha: Airoha] { the_time_goes_first_again_if_it_was_missed });
}

fn reboots(event: gnss_transport::Event<'_>) -> Option<()> {
    (notice(event) == Some(Notice::Rebooted)).then_some(())
}

/// The bytes of an injection that meets no fault.
fn length<M: Model>(baud: u32) -> u32 {
    let mut session = named::<M>(baud, &[]);
    session.assist(Some(&gps_set(8)), &at_home()).unwrap();
    session.link().wire.stats().bytes_from_host as u32
}

fn after_a_reboot_at_any_point_all_is_sent_again<M: Model>() {
    // The wait for the sky is the only chance to hear of a reboot at the very end.
    let options = options(|o| (o.position, o.sky_wait_ms) = (Some(here()), 3000));
    for baud in [9600, 115_200] {
        let last = length::<M>(baud);
        for bytes in (100..last).step_by(53).chain([last - 1]) {
            let mut session = named::<M>(baud, &[Fault::Reboot(bytes)]);
            let noticed = observe(&mut session, reboots);
            let result = session.assist(Some(&gps_set(8)), &options);
            let case = format!("{baud} baud, after {bytes} bytes: {result:?}");
            if session.link().has_missed_a_reboot() {
                assert!(bytes + 200 > last, "{case}");
                continue;
            }
            assert!(result.unwrap().is_complete() && holds_all(&session, &gps_set(8)), "{case}");
            assert!(session.link().receiver().place().is_some() && noticed().len() == 1, "{case}");
        }
    }
}

fn one_that_keeps_rebooting_is_given_up_and_nothing_is_claimed<M: Model>() {
    let faults: Vec<_> = (1..200).map(|count| Fault::Reboot(count * 700)).collect();
    let mut session = named::<M>(9600, &faults);
    let noticed = observe(&mut session, reboots);
    let error = session.assist(Some(&gps_set(32)), &at_home()).unwrap_err();
    assert!(error.kind() == ErrorKind::Refused && error.to_string().contains("reboots"), "{error}");
    let report = session.last_report();
    assert_eq!((noticed().len(), report.accepted, report.verified, report.proof()), (2, 0, 0, Proof::None));
    assert_ne!(report.time, Answer::Accepted);
}

fn the_time_goes_first_again_if_it_was_missed<M: Model>() {
    let mut session = named::<M>(9600, &[Fault::Output(880)]);
    (session.link_mut().now_us, session.link_mut().lost_writes) = (SECOND_US, 1);
    let report = session.assist(Some(&gps_set(8)), &at_home()).unwrap();
    assert!(report.is_complete() && report.time == Answer::Accepted, "{report:?}");
    let writes = &session.link().writes;
    let last_time = writes.iter().rposition(|(bytes, _)| bytes[..8.min(bytes.len())] == writes[0].0[..8]).unwrap();
    let follows = |wanted: &[u8]| writes[last_time..].iter().any(|(bytes, _)| bytes == wanted);
    assert!(last_time > 0 && messages::<M>(&gps_set(8)).iter().all(|message| follows(&message.bytes)));
}

#[test]
fn a_u_blox_that_reboots_is_left_with_the_setting_that_it_was_found_with() {
    for faults in [&[Fault::Reboot(400)][..], &[Fault::Reboot(400), Fault::BinaryOnly, Fault::Generation(8)]] {
        let mut session = named::<Ublox>(38_400, faults);
        assert!(session.assist(Some(&gps_set(20)), &at_home()).unwrap().is_complete());
        assert!(holds_all(&session, &gps_set(20)) && !session.link().receiver().acknowledges());
        assert_eq!(session.link().wire.stats().reboots, 1);
    }
}

#[test]
fn a_teseo_that_reboots_while_suspended_is_suspended_again_and_then_runs() {
    let mut session = teseo(Manners::St, 38_400, &[Fault::Reboot(700)]);
    let report = session.assist(Some(&gps_set(20)), &options(|o| o.suspend_engine = true)).unwrap();
    assert!(report.is_complete() && !session.link().receiver().is_suspended());
    assert_eq!(session.link().addresses().iter().filter(|&&address| address == "PSTMGPSSUSPEND").count(), 2);
}

#[test]
fn a_teseo_that_echoes_before_it_dumps_is_verified_and_saved_whole() {
    for late_ms in [0, 300, 1500, 3000] {
        let mut session = named::<Teseo>(115_200, &[Fault::EchoFirst(late_ms)]);
        assert_eq!(session.assist_with(&some_slots(3, 4), &at_home()).unwrap().verified, 7, "{late_ms} ms");
        assert_eq!(session.save().unwrap().messages(), 7, "{late_ms} ms");
    }
}

#[test]
fn an_airoha_that_sleeps_is_woken_if_it_is_named_and_released_afterwards() {
    let mut without_baud = SessionOptions::default();
    without_baud.receiver = Some(Receiver::Airoha);
    for settings in [known(Receiver::Airoha, 115_200), without_baud] {
        let mut link = indoors::<Airoha>(115_200, &[Fault::Asleep]);
        link.set_baud(settings.baud.unwrap_or(9600)).unwrap();
        let mut session = open(link, &settings);
        session.restart(Start::Cold).unwrap();
        let report = session.assist(Some(&gps_set(8)), &at_home()).unwrap();
        session.link_mut().wire.settle();
        assert!(report.is_complete() && holds_all(&session, &gps_set(8)), "{report:?}");
        assert!(!session.link().receiver().is_held_awake());
    }
    let mut awake = named::<Airoha>(115_200, &[]);
    awake.assist(Some(&gps_set(8)), &at_home()).unwrap();
    assert!(!awake.link().addresses().contains(&"PAIR382"));
}

#[test]
fn a_frame_that_a_reboot_cut_short_does_not_hide_the_banner() {
    use gnss_transport::{AnyDialect, Line, LineOptions, Probe};
    let (mut line, mut probe) =
        (Line::<AnyDialect, 2048, 64>::new(LineOptions::new(Some(9600))), Probe::new(None, 0, 0));
    let banner = gnss_testkit::navigation::ubx(0x04, 0x02, b"u-blox AG");
    // The start of a frame of 1000 bytes.
    line.handle_input(&mut probe, b"\xB5\x62\x01\x35\xE8\x03", SECOND_US, &mut |_| {});
    line.handle_input(&mut probe, &banner, 1_300_000, &mut |_| {});
    assert_eq!(gnss_transport::Procedure::result(&probe), Ok(None));
    line.handle_input(&mut probe, &gnss_testkit::navigation::nav_pvt(false), 2_300_000, &mut |_| {});
    assert_eq!(gnss_transport::Procedure::result(&probe), Ok(Some(Receiver::Ublox)));
}

#[test]
fn a_reboot_in_the_middle_of_a_save_fails_it() {
    fn check<R: gnss_sim::Receiver>(kind: Receiver, new: impl Fn() -> R) {
        let save = |faults: &[Fault]| {
            let mut session = open(Virtual::new(new(), 9600, faults), &known(kind, 9600));
            (session.save(), session.link().wire.stats().bytes_from_host as u32)
        };
        let (whole, length) = save(&[]);
        let (whole, mut noticed) = (whole.unwrap(), 0);
        for bytes in (1..length).step_by(length as usize / 20) {
            match save(&[Fault::Reboot(bytes)]).0 {
                Ok(saved) => assert!(bytes < 100 || saved.messages() == whole.messages(), "{kind} after {bytes} bytes"),
                Err(error) => noticed += usize::from(error.to_string().contains("reboots")),
            }
        }
        assert!(noticed > 0, "{kind}");
    }
    check(Receiver::Teseo, || {
        let mut teseo = Teseo::new(Manners::Quectel, START);
        some_slots(20, 20).iter().for_each(|slot| teseo.hold(*slot.packed()));
        teseo
    });
    check(Receiver::Mediatek, || gnss_sim::L76::new(sky(), START));
    check(Receiver::Ublox, || Ublox::new(sky(), START).with_fix());
    check(Receiver::Ublox6, || Ublox6::from(Ublox::new(sky(), START).with_fix()));
}

#[test]
fn a_record_that_comes_unasked_before_an_early_echo_does_not_end_a_save() {
    for start_us in (SECOND_US..2 * SECOND_US).step_by(50_000) {
        let mut teseo = Teseo::new(Manners::St, START);
        some_slots(3, 4).iter().for_each(|slot| teseo.hold(*slot.packed()));
        let mut session = on_teseo(teseo, 9600, &[Fault::EchoFirst(300), Fault::Unasked]);
        session.link_mut().now_us = start_us;
        assert_eq!(session.save().unwrap().messages(), 7, "from {start_us}");
    }
}

#[test]
fn an_airoha_that_was_woken_for_a_timed_start_is_released() {
    let mut session =
        open(Virtual::new(Airoha::new(sky(), START), 115_200, &[Fault::Asleep]), &known(Receiver::Airoha, 115_200));
    session.time_first_fix(Start::Cold, None, &at_home(), std::time::Duration::from_secs(90)).unwrap();
    session.link_mut().wire.settle();
    assert!(!session.link().receiver().is_held_awake());
}

/// Once it is suspended, it only prints its banner, each second.
struct BootLoop(Teseo, Option<u64>);

impl gnss_sim::Receiver for BootLoop {
    fn command(&mut self, line: &gnss_sim::Line<'_>, out: &mut gnss_sim::Output) {
        if self.1.is_none() {
            self.0.command(line, out);
            self.1 = self.0.is_suspended().then_some(line.end_us);
        }
    }

    fn next_tick_us(&self) -> Option<u64> {
        self.1
    }

    fn tick(&mut self, now_us: u64, out: &mut gnss_sim::Output) {
        self.0.reboot(now_us, out);
        self.1 = Some(now_us + SECOND_US);
    }
}

#[test]
fn a_suspended_teseo_that_never_stops_rebooting_is_given_up() {
    let mut session = on_teseo(BootLoop(Teseo::new(Manners::St, START), None), 115_200, &[]);
    let error = session.assist(Some(&gps_set(20)), &options(|o| o.suspend_engine = true)).unwrap_err();
    assert!(error.to_string().contains("reboots") && session.link().now_us < 30 * SECOND_US, "{error}");
}
