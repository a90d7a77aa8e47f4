//! What a sender meets in the field: full lines, late replies, reboots, and each family's quirks.

use std::collections::BTreeSet;

use gnss_codec::ublox::{Command, Id, Message, Packet, Settings};
use gnss_proto::{Sat, System};
use gnss_sim::Manners;

use crate::*;

for_models!(all {
    all_is_proven_on_a_full_line,
    all_is_proven_when_replies_are_6_s_late,
    all_is_proven_over_a_link_that_takes_a_few_bytes_at_a_time,
    the_position_with_the_most_digits_is_accepted,
    after_a_reboot_all_is_sent_again,
    one_that_keeps_rebooting_is_given_up_and_nothing_is_claimed,
    a_silent_receiver_is_told_from_a_deaf_one_and_from_a_stalled_link,
});

/// The messages of a bundle with so many orbits. A u-blox 6 is also sent their health.
fn total<M: Target>(orbits: usize) -> usize {
    orbits + usize::from(M::KIND == Receiver::Ublox6)
}

fn all_is_proven_on_a_full_line<M: Target>() {
    let file = gps_bundle::<M>(32);
    for start_us in (SECOND_US..2 * SECOND_US).step_by(330_000) {
        let mut link = indoors::<M>(9600, &[Fault::Output(880)]);
        link.now_us = start_us;
        assert_eq!(Job::new(&file).at_home().complete(&mut link).report.total, total::<M>(32));
    }
}

fn all_is_proven_when_replies_are_6_s_late<M: Target>() {
    let mut link = indoors::<M>(9600, &[Fault::LateAcks(6200), Fault::Output(300)]);
    assert_eq!(Job::new(&gps_bundle::<M>(8)).at_home().complete(&mut link).report.total, total::<M>(8));
}

fn all_is_proven_over_a_link_that_takes_a_few_bytes_at_a_time<M: Target>() {
    let mut link = indoors::<M>(115_200, &[Fault::Split]);
    link.hindrances = Box::new([(0, 1), (300, 16), (0, 5)].into_iter().cycle());
    assert_eq!(Job::new(&gps_bundle::<M>(8)).at_home().complete(&mut link).report.resent, 0);
}

fn the_position_with_the_most_digits_is_accepted<M: Target>() {
    let (file, place) = (gps_bundle::<M>(1), Place::new(-89_999_999, -179_999_999, 100_000));
    let job = Job::new(&file).with(|o| (o.place, o.min_elevation_deg) = (place, -90));
    assert_eq!(job.complete(&mut indoors::<M>(115_200, &[])).report.position, Answer::Accepted);
}

fn after_a_reboot_all_is_sent_again<M: Target>() {
    let (file, mut whole) = (gps_bundle::<M>(8), indoors::<M>(9600, &[]));
    Job::new(&file).at_home().complete(&mut whole);
    // The banner of a reboot in the last bytes may come after the end.
    for bytes in (100..stream(&whole).len() as u32 - 200).step_by(97) {
        let mut link = indoors::<M>(9600, &[Fault::Reboot(bytes)]);
        let ended = Job::new(&file).at_home().complete(&mut link);
        assert_eq!(ended.notices.iter().filter(|&&notice| notice == Notice::Rebooted).count(), 1, "{bytes} bytes");
        assert!(link.receiver().place().is_some(), "{bytes} bytes");
    }
}

fn one_that_keeps_rebooting_is_given_up_and_nothing_is_claimed<M: Target>() {
    let faults: Vec<_> = (1..200).map(|count| Fault::Reboot(count * 700)).collect();
    let Ended { result, report, .. } = Job::new(&gps_bundle::<M>(32)).run(&mut indoors::<M>(9600, &faults));
    assert_eq!(result, Err(Error::Failed(Failure::Rebooted)));
    assert_eq!((report.accepted, report.verified, report.proof()), (0, 0, Proof::None));
}

fn a_silent_receiver_is_told_from_a_deaf_one_and_from_a_stalled_link<M: Target>() {
    let file = gps_bundle::<M>(2);
    let result = |mut link| Job::new(&file).run::<M>(&mut link).result;
    assert_eq!(result(indoors(9600, &[Fault::Mute])), Err(Error::Failed(Failure::Mute)));
    let deaf = result(indoors(9600, &[Fault::Deaf]));
    assert!(matches!(deaf, Err(Error::Failed(Failure::NoAnswer(_)))), "{deaf:?}");
    let mut stalled = indoors(9600, &[]);
    stalled.hindrances = Box::new(std::iter::repeat((0, 0)));
    assert_eq!(result(stalled), Err(Error::Failed(Failure::WriteStalled)));
}

pub(crate) fn packets(bytes: &[u8]) -> impl Iterator<Item = Packet<'_>> {
    (0..bytes.len()).filter(|&at| bytes[at] == 0xB5).filter_map(|at| Packet::parse(&bytes[at..]))
}

#[test]
fn an_m8_is_set_in_the_form_of_cfg_navx5_that_it_takes_and_the_setting_is_put_back() {
    let file = gps_bundle::<Ublox>(4);
    for (form, version, length) in [(Fault::OldNavx5, 0, 40), (Fault::Generation(8), 2, 40), (Fault::LongNavx5, 3, 44)]
    {
        for was_on in [false, true] {
            let ublox = Ublox::new(sky(), START).with_acknowledgements(was_on);
            let mut link = Virtual::new(ublox, 9600, &[Fault::Generation(8), form]);
            Job::new(&file).complete(&mut link);
            assert_eq!(link.receiver().acknowledges(), was_on);
            let sent = stream(&link);
            let sets = packets(&sent).filter(|packet| packet.id == Id::CFG_NAVX5 && !packet.payload.is_empty());
            let sets: Vec<_> = sets.map(|set| (set.payload[0], set.payload.len(), set.payload[17])).collect();
            assert_eq!(sets, if was_on { vec![] } else { vec![(version, length, 1), (version, length, 0)] }, "{form}");
        }
    }
}

#[test]
fn a_u_blox_is_not_asked_for_its_list_of_orbits() {
    let mut link = indoors::<Ublox>(115_200, &[]);
    assert_eq!(Job::new(&gps_bundle::<Ublox>(4)).complete(&mut link).report.held, None);
    assert!(packets(&stream(&link)).all(|packet| packet.id != Id::NAV_ORB));
}

#[test]
fn a_u_blox_7_is_unsupported() {
    let mut link = indoors::<Ublox>(9600, &[Fault::Generation(7)]);
    let ended = Job::new(&gps_bundle::<Ublox>(4)).run(&mut link);
    assert!(matches!(ended.result, Err(Error::Failed(Failure::Unsupported(_)))), "{ended:?}");
    assert_eq!((ended.report.accepted, link.receiver().acknowledges()), (0, false));
}

/// A simulated u-blox that answers MON-VER with this frame.
struct WithVersion(Ublox, Vec<u8>);

impl gnss_sim::Receiver for WithVersion {
    fn message_length(&self, bytes: &[u8]) -> Option<usize> {
        self.0.message_length(bytes)
    }

    fn command(&mut self, line: &gnss_sim::Line<'_>, out: &mut gnss_sim::Output) {
        if line.bytes.ends_with(&written(|out| Command::PollVersion.write(out))) {
            out.reply(self.1.clone());
        } else {
            self.0.command(line, out);
        }
    }

    fn next_tick_us(&self) -> Option<u64> {
        self.0.next_tick_us()
    }

    fn tick(&mut self, now_us: u64, out: &mut gnss_sim::Output) {
        self.0.tick(now_us, out);
    }

    fn add_fault(&mut self, fault: Fault) -> bool {
        self.0.add_fault(fault)
    }
}

fn with_version(frame: Vec<u8>, generation: u32) -> Ended {
    let mut link = Virtual::new(WithVersion(Ublox::new(sky(), START), frame), 9600, &[Fault::Generation(generation)]);
    Job::new(&gps_bundle::<Ublox>(2)).run_as(&sender::UBLOX, &mut link)
}

#[test]
fn a_version_with_nine_extensions_is_read_to_its_end() {
    let payload = format!("{:\0<30}{:\0<10}{:\0<240}{:\0<30}", "1.00", "00080000", "", "PROTVER 14.00");
    let frame = written(|out| Packet { id: Id::MON_VER, payload: payload.as_bytes() }.write(out));
    assert_eq!(frame.len(), 318);
    // Only the last extension says that it is too old.
    let result = with_version(frame, 8).result;
    assert!(matches!(result, Err(Error::Failed(Failure::Unsupported(_)))), "{result:?}");
}

#[test]
fn every_real_version_fits_the_sender() {
    let Some(folder) = gnss_testkit::corpus("ubx") else { return };
    let mut frames = BTreeSet::new();
    for name in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()) {
        let read = || gnss_testkit::corpus_bytes(&format!("ubx/{name}")).unwrap();
        let bytes = if name.contains(".ubx") {
            read()
        } else if name.starts_with("exchange") {
            let text = String::from_utf8(read()).unwrap();
            let pairs = text.lines().flat_map(|line| line[1..].split_whitespace());
            pairs.map(|pair| u8::from_str_radix(pair, 16).unwrap()).collect()
        } else {
            continue;
        };
        let starts = (0..bytes.len()).filter(|&at| bytes[at] == 0xB5 && bytes[at..].starts_with(b"\xB5\x62\x0A\x04"));
        let versions = starts.filter_map(|at| Packet::parse(&bytes[at..])).filter(|packet| !packet.payload.is_empty());
        frames.extend(versions.map(|packet| written(|out| packet.write(out))));
    }
    println!("{} versions of up to {:?} bytes", frames.len(), frames.iter().map(Vec::len).max());
    assert!(frames.len() >= 9);
    for frame in frames {
        let Ok(Message::Version(version)) = Message::parse(Packet::parse(&frame).unwrap()) else { panic!() };
        let generation = if version.settings() == Some(Settings::Keys) { 10 } else { 8 };
        assert!(frame.len() <= 320, "{version}: {} bytes", frame.len());
        assert!(with_version(frame.clone(), generation).is_complete(), "{version}");
    }
}

#[test]
fn a_sleeping_airoha_is_woken_and_may_then_sleep_again() {
    let file = gps_bundle::<Airoha>(8);
    for (faults, is_woken) in [(&[Fault::Asleep][..], true), (&[], false)] {
        let mut link = indoors::<Airoha>(115_200, faults);
        Job::new(&file).at_home().complete(&mut link);
        assert_eq!((link.addresses().contains(&"PAIR382"), link.receiver().is_held_awake()), (is_woken, false));
    }
}

/// What becomes of G01 to G03 in a Teseo of each style.
fn on_teseos(fault: Fault) -> [Ended; 2] {
    MANNERS.map(|manners: Manners| {
        let mut link = Virtual::new(Teseo::new(manners, START), 38_400, &[Fault::Indoors, fault]);
        let ended = Job::new(&gps_bundle::<Teseo>(3)).run(&mut link);
        assert!(!link.addresses().contains(&"PSTMGPSSUSPEND"));
        ended
    })
}

fn g02() -> Sat {
    Sat::new(System::Gps, 2).unwrap()
}

#[test]
fn a_teseos_newer_record_supersedes_ours_and_is_no_fault() {
    use OutcomeCode::*;
    for ended in on_teseos(Fault::Newer(g02())) {
        assert_eq!(ended.outcomes(), [Verified, Superseded, Verified]);
        assert!(ended.is_complete() && ended.report.resent == 0, "{ended:?}");
    }
}

#[test]
fn a_record_that_a_teseo_corrupts_is_sent_again_and_then_called_different() {
    use OutcomeCode::*;
    for ended in on_teseos(Fault::Corrupt(g02())) {
        assert_eq!(ended.outcomes(), [Verified, Different, Verified]);
        assert_eq!((ended.records[1].sat(), ended.records[1].sends()), (Some(g02()), 3));
        assert!(ended.result.is_ok() && !ended.is_complete() && ended.report.proof() == Proof::None, "{ended:?}");
    }
}

#[test]
fn a_teseos_records_that_are_years_ahead_do_not_supersede_ours() {
    for ended in on_teseos(Fault::Ahead) {
        assert_eq!(ended.outcomes(), [OutcomeCode::Different; 3]);
        assert!(!ended.is_complete(), "{ended:?}");
    }
}
