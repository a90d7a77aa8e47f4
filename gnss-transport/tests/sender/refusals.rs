//! What the sender refuses, calls out of order, and cancelling.

use gnss_codec::bundle::Error::*;

use crate::*;

for_models!(all {
    a_bundle_cut_anywhere_is_refused_as_a_host_refuses_it,
    a_bundle_with_any_byte_flipped_is_refused_as_a_host_refuses_it,
    the_time_and_the_place_are_sent_alone_after_a_refusal,
    a_cancel_after_any_write_ends_it_soon_and_nothing_false_is_claimed,
});

/// The verdict of `Bundle::open`, once the sender has given the same in every way.
#[track_caller]
fn verdict<M: Target>(file: &[u8], unix_s: u32) -> Option<bundle::Error> {
    let expected = Bundle::open(file, M::KIND.name(), unix_s).err();
    for way in WAYS {
        let found = refusal::<M>(Job::new(file).by(way).at(unix_s));
        assert_eq!(found, expected.map(Error::Bundle), "{way:?}: {file:02x?}");
    }
    expected
}

fn a_bundle_cut_anywhere_is_refused_as_a_host_refuses_it<M: Target>() {
    let file = gps_bundle::<M>(2);
    for found in 0..file.len() {
        assert_eq!(verdict::<M>(&file[..found], START_S), Some(Cut { found }));
    }
    assert_eq!(verdict::<M>(&file, START_S), None);
}

fn a_bundle_with_any_byte_flipped_is_refused_as_a_host_refuses_it<M: Target>() {
    let file = gps_bundle::<M>(2);
    // Every bit of the header and of the first record's header, and after that one bit and all bits of each byte.
    for at in 0..file.len() {
        for mask in (0..8).filter(|bit| at < 41 || at % 8 == *bit).map(|bit| 1 << bit).chain([0xFF]) {
            let mut damaged = file.clone();
            damaged[at] ^= mask;
            assert!(verdict::<M>(&damaged, START_S).is_some(), "byte {at}, mask {mask:02x}");
        }
    }
}

#[test]
fn a_wrong_structure_under_a_right_checksum_is_refused_as_a_host_refuses_it() {
    let (file, mut refused) = (gps_bundle::<Ublox>(2), 0);
    for (at, bit) in (4..41).flat_map(|at| (0..8).map(move |bit| (at, bit))) {
        let changed = resealed(&file, |bytes| bytes[at] ^= 1 << bit);
        if Bundle::open(&changed, "ublox", START_S).is_err() {
            refused += usize::from(verdict::<Ublox>(&changed, START_S).is_some());
        }
    }
    assert!(refused > 150, "{refused}");
}

#[test]
fn bytes_after_the_end_of_the_receivers_name_are_judged_as_a_host_judges_them() {
    let file = resealed(&gps_bundle::<Ublox>(2), |bytes| bytes[27] = b'x');
    assert_eq!(verdict::<Ublox>(&file, START_S), None);
}

#[test]
fn a_record_in_a_form_that_the_family_does_not_send_is_damage() {
    let (teseo, ublox) = (gps_bundle::<Teseo>(2), gps_bundle::<Ublox>(2));
    let is_packed = |bytes: &mut [u8]| bytes[29] ^= 2;
    for way in WAYS {
        let found = [
            refusal::<Teseo>(Job::new(&resealed(&teseo, is_packed)).by(way)),
            refusal::<Ublox>(Job::new(&resealed(&ublox, is_packed)).by(way)),
            // An id that no satellite has.
            refusal::<Teseo>(Job::new(&resealed(&teseo, |bytes| bytes[32] = 50)).by(way)),
        ];
        assert_eq!(found, [Some(Error::Bundle(Damaged)); 3]);
    }
}

#[test]
fn a_later_version_is_told_from_damage_whatever_its_records_look_like() {
    let file = gps_bundle::<Teseo>(2);
    for version in [2, 256, u32::MAX] {
        let set_version = |bytes: &mut [u8]| bytes[4..8].copy_from_slice(&version.to_le_bytes());
        let mut later = resealed(&file, set_version);
        assert_eq!(verdict::<Teseo>(&later, START_S), Some(LaterVersion(version)));
        later = resealed(&later, |bytes| bytes[12..].fill(0xA5));
        assert_eq!(verdict::<Teseo>(&later, START_S), Some(LaterVersion(version)));
        later[40] ^= 1;
        assert_eq!(verdict::<Teseo>(&later, START_S), Some(Damaged));
    }
    assert_eq!(verdict::<Teseo>(&resealed(&file, |bytes| bytes[4] = 0), START_S), Some(Damaged));
}

#[test]
fn each_family_refuses_the_bundles_of_the_other_five() {
    fn check<M: Target>() {
        use Receiver::*;
        for other in [Teseo, Ublox, Ublox6, Casic, Mediatek, Airoha] {
            let name = format!("{:\0<8}", other.name()).into_bytes().try_into().unwrap();
            let expected = (other != M::KIND).then_some(OtherReceiver(name));
            assert_eq!(verdict::<M>(&published(other, &gps_set(2)), START_S), expected);
        }
    }
    [check::<Teseo>, check::<Ublox>, check::<Ublox6>, check::<Casic>, check::<L76>, check::<Airoha>]
        .iter()
        .for_each(|check| check());
}

#[test]
fn a_bundle_is_taken_from_its_first_second_to_its_last() {
    let file = gps_bundle::<Teseo>(2);
    let bundle = Bundle::parse(&file).unwrap();
    let (from_s, until_s) = (bundle.valid_from_s(), bundle.valid_until_s());
    let found = [from_s - 1, from_s, until_s - 1, until_s, until_s + 86_400].map(|at| verdict::<Teseo>(&file, at));
    let expired = |ago_s| Some(Expired { ago_s });
    assert_eq!(found, [Some(NotYetValid { ahead_s: 1 }), None, None, expired(0), expired(86_400)]);
}

#[test]
fn a_clock_that_was_never_set_or_has_the_wrong_unit_is_refused() {
    let (first_ms, last_ms) = (1_514_764_800_000, i64::from(u32::MAX) * 1000 + 999);
    for unix_ms in [i64::MIN, -1, 0, START_S.into(), first_ms - 1, last_ms + 1, START_MS * 1000, i64::MAX] {
        assert_eq!(Now::new(unix_ms, 0), Err(Error::Time), "{unix_ms}");
    }
    assert!(Now::new(first_ms, 0).is_ok() && Now::new(last_ms, 0).is_ok());
}

fn new_sender<'a>(family: &'static Family, buffer: &'a mut [MaybeUninit<u8>]) -> Sender<'a> {
    let mut options = Options::new(Some(115_200));
    (options.place, options.min_elevation_deg) = (home(), -90);
    Sender::new(family, &options, Now::new(START_MS, 0).unwrap(), buffer)
}

#[test]
fn an_error_page_or_erased_flash_is_refused_at_its_first_byte_and_for_good() {
    for file in [&b"<html><body>404 Not Found</body></html>"[..], &[0xFF; 4096], &[0; 4096], b"\x89PNG\r\n"] {
        assert_eq!(verdict::<Teseo>(file, START_S), Some(NotABundle));
    }
    let mut buffer = [MaybeUninit::uninit(); 1000];
    let mut sender = new_sender(&sender::TESEO, &mut buffer);
    let results = [sender.add(b"<"), sender.add(&gps_bundle::<Teseo>(2)), sender.start()];
    assert_eq!(results, [Err(Error::Bundle(NotABundle)); 3]);
}

#[test]
fn bytes_after_the_end_are_ignored() {
    let file = gps_bundle::<Ublox>(2);
    let sent = |file: &[u8], way| {
        let mut link = indoors::<Ublox>(115_200, &[]);
        Job::new(file).by(way).complete(&mut link);
        stream(&link)
    };
    for rest in [&[0xFF; 700][..], b"\r\n0\r\n\r\n", &gps_bundle::<Ublox>(5)] {
        for way in [Way::Chunks(1), Way::Chunks(file.len()), Way::Chunks(4096), Way::InPlace] {
            assert_eq!(sent(&[&file, rest].concat(), way), sent(&file, way));
        }
    }
}

#[test]
fn calls_out_of_order_are_refused_and_do_no_harm() {
    const REFUSED: Result<(), Error> = Err(Error::OutOfOrder);
    let (file, mut buffer) = (gps_bundle::<Teseo>(2), [MaybeUninit::uninit(); 1000]);
    let mut sender = new_sender(&sender::TESEO, &mut buffer);
    sender.handle_input(b"$PSTMINITGPSOK*40\r\n", 0, &mut |event| panic!("{event:?}"));
    sender.handle_written(10, 0);
    assert_eq!(sender.poll(0, &mut |_| {}), Step::Done);
    assert_eq!((sender.result(), sender.report()), (Err(Error::OutOfOrder), Report::default()));
    sender.add(&file[..50]).unwrap();
    assert_eq!(sender.start_in_place(&file), REFUSED);
    sender.add(&file[50..]).unwrap();
    assert_eq!((sender.poll(0, &mut |_| {}) == Step::Done, sender.record(0)), (true, None));
    sender.start().unwrap();
    assert_eq!(sender.result(), Err(Error::OutOfOrder));
    let (mut device, mut link) = (Device::new(sender), indoors::<Teseo>(115_200, &[]));
    // While it runs, and once it is done.
    for _ in 0..2 {
        let sender = &mut device.sender;
        let results = [sender.add(&file), sender.start(), sender.start_in_place(&file), sender.start_without_records()];
        assert_eq!(results, [REFUSED; 4]);
        drive(&mut device, &mut link, None);
        assert_eq!(device.sender.result().map(|report| report.verified), Ok(2));
    }

    let mut device = Device::new(new_sender(&sender::TESEO, &mut buffer));
    device.sender.start_in_place(&file).unwrap();
    assert_eq!([device.sender.add(&file), device.sender.start()], [REFUSED; 2]);
    drive(&mut device, &mut indoors::<Teseo>(115_200, &[]), None);
    assert_eq!(device.ended().result.map(|report| report.verified), Ok(2));
}

fn the_time_and_the_place_are_sent_alone_after_a_refusal<M: Target>() {
    let mut damaged = gps_bundle::<M>(2);
    *damaged.last_mut().unwrap() ^= 1;
    let wrong_form = resealed(&damaged, |bytes| bytes[29] ^= 2);
    let mut streams = Vec::new();
    for file in [&b""[..], b"<html>", &damaged[..200], &damaged, &wrong_form] {
        for way in WAYS {
            let (mut buffer, mut link) = ([MaybeUninit::uninit(); 1000], indoors::<M>(115_200, &[]));
            let mut device = Device::new(new_sender(M::FAMILY, &mut buffer));
            _ = match way {
                Way::Chunks(_) => device.sender.add(file).and_then(|()| device.sender.start()),
                Way::InPlace => device.sender.start_in_place(file),
            };
            drive(&mut device, &mut link, None);
            assert!(matches!(device.sender.result(), Err(Error::Bundle(_))));
            device.sender.start_without_records().unwrap();
            drive(&mut device, &mut link, None);
            let ended = device.ended();
            assert!(ended.is_complete() && ended.records.is_empty() && link.receiver().has_time(), "{ended:?}");
            assert_eq!((ended.report.time, ended.report.proof()), (Answer::Accepted, Proof::None));
            assert_eq!(link.receiver().place().is_some(), ended.report.position == Answer::Accepted);
            assert_ne!(ended.report.position, Answer::NotSent);
            streams.push(stream(&link));
        }
    }
    assert!(streams.iter().all(|stream| *stream == streams[0]), "a part of a refused bundle was sent");
}

#[test]
fn a_cancel_before_the_injection_starts_sends_nothing() {
    const CANCELLED: Error = Error::Failed(Failure::Cancelled);
    let (file, mut buffer) = (gps_bundle::<Ublox>(12), [MaybeUninit::uninit(); 2000]);
    for taken in [0, 100, file.len()] {
        let mut sender = new_sender(&sender::UBLOX, &mut buffer);
        sender.add(&file[..taken]).unwrap();
        sender.stop(Failure::Cancelled);
        assert_eq!([sender.add(&file[taken..]), sender.start()], [Err(CANCELLED); 2]);
        assert_eq!(sender.poll(0, &mut |_| {}), Step::Done);
        assert_eq!(sender.result(), Err(CANCELLED));
    }
    // A bundle in place is checked 512 bytes a poll.
    for polls in 0..=file.len().div_ceil(512) {
        let mut sender = new_sender(&sender::UBLOX, &mut buffer);
        sender.start_in_place(&file).unwrap();
        (0..polls).for_each(|_| assert_eq!(sender.poll(0, &mut |_| {}), Step::Wait { deadline_us: 0 }));
        sender.stop(Failure::Cancelled);
        assert_eq!(sender.poll(0, &mut |_| {}), Step::Done);
        assert_eq!(sender.result(), Err(CANCELLED));
    }
}

fn a_cancel_after_any_write_ends_it_soon_and_nothing_false_is_claimed<M: Target>() {
    let (file, mut whole) = (gps_bundle::<M>(4), indoors::<M>(9600, &[]));
    let job = Job::new(&file).at_home();
    job.complete(&mut whole);
    for count in 1..=whole.writes.len() {
        let mut link = indoors::<M>(9600, &[]);
        let ended = Job { cancel_after: Some(count), ..job }.run(&mut link);
        assert_eq!(ended.result, Err(Error::Failed(Failure::Cancelled)), "after {count} writes");
        // A u-blox's setting is still put back.
        assert!(link.writes.len() <= count + usize::from(M::KIND == Receiver::Ublox), "after {count} writes");
        assert!(link.now_us < whole.writes[count - 1].1 + 2 * SECOND_US, "after {count} writes");
        for (outcome, record) in ended.outcomes().into_iter().zip(job.chosen()) {
            assert!(matches!(outcome, OutcomeCode::Unsent | OutcomeCode::Sent) || link.receiver().has(&record));
        }
    }
}

#[test]
fn a_cancel_after_the_end_changes_nothing() {
    let mut buffer = [];
    let mut device = Device::new(new_sender(&sender::CASIC, &mut buffer));
    device.sender.start_without_records().unwrap();
    drive(&mut device, &mut indoors::<Casic>(115_200, &[]), None);
    device.sender.stop(Failure::Cancelled);
    assert_eq!(device.poll(u64::MAX), Step::Done);
    assert!(device.ended().is_complete());
}
