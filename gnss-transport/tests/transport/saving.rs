//! Saving a Teseo, and restoring it.

use std::fs;
use std::io::Write;

use gnss_codec::sentence::Sentence;
use gnss_codec::teseo::Packed;
use gnss_sim::{Fault, Manners, Teseo};
use gnss_testkit::Scratch;
use gnss_transport::ErrorKind;
use gnss_transport::atomic::Replacement;
use gnss_transport::inject::{Options, Slot};

use crate::support::*;

fn slots_of(saved: &[u8]) -> Vec<Slot> {
    let lines = saved.split_inclusive(|&byte| byte == b'\n');
    lines.map(|line| Packed::parse(&Sentence::parse(line).unwrap()).unwrap().unwrap().into()).collect()
}

fn holding(slots: &[Slot], manners: Manners) -> Teseo {
    let mut receiver = Teseo::new(manners, START);
    slots.iter().for_each(|slot| receiver.hold(*slot.packed()));
    receiver
}

#[test]
fn assist_save_and_assist_leave_two_receivers_with_the_same_bytes() {
    for (manners, echo) in MANNERS.into_iter().flat_map(|manners| [(manners, true), (manners, false)]) {
        let [mut first, mut second] = [0; 2].map(|_| on_teseo(Teseo::new(manners, START).with_echo(echo), 9600, &[]));
        first.assist_with(&all_slots(), &Options::default()).unwrap();
        let saved = first.save().unwrap();
        assert_eq!(saved.messages(), all_slots().len());
        assert!(second.assist_with(&slots_of(saved.bytes()), &Options::default()).unwrap().is_complete());
        assert!(first.link().receiver().records().eq(second.link().receiver().records()));
    }
}

#[test]
fn echoes_of_an_injection_are_not_saved_and_an_empty_dump_is_an_error() {
    for manners in MANNERS {
        let mut session = teseo(manners, 9600, &[Fault::Forgetful(100), Fault::Flood]);
        session.assist_with(&some_slots(40, 0), &options(|o| o.verify = false)).unwrap();
        assert_eq!(session.save().unwrap_err().kind(), ErrorKind::NoData);
    }
}

#[test]
fn a_dump_on_a_bad_line_is_whole_or_an_error() {
    let slots = some_slots(5, 5);
    let (mut whole, mut failed) = (0, 0);
    for seed in 0..1500 {
        let mut faults = Fault::schedule(seed, &[], 80);
        faults.extend((seed % 3 == 0).then_some(Fault::Damage(5)));
        let mut session = on_teseo(holding(&slots, MANNERS[seed as usize % 2]), 9600, &faults);
        session.link_mut().wire.seed(seed);
        match session.save() {
            Ok(saved) => {
                let saved = slots_of(saved.bytes());
                assert!(saved.len() == 10 && slots.iter().all(|slot| saved.contains(slot)), "{seed}: {faults:?}");
                whole += 1;
            }
            Err(error) => {
                use Fault::*;
                let fatal = |fault: &Fault| matches!(fault, Mute | MuteAfter(_) | Deaf | Unplug(_) | Damage(_));
                assert!(faults.iter().any(fatal), "{seed}: {faults:?}: {error}");
                failed += 1;
            }
        }
    }
    assert!(whole > 900 && failed > 100, "{whole} whole, {failed} failed");
}

#[test]
fn a_file_is_replaced_whole_or_not_at_all() {
    let scratch = Scratch::new("replace");
    let path = scratch.join("dump.nmea");
    fs::write(&path, "good").unwrap();
    Replacement::begin(&path).unwrap().file().write_all(b"half").unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"good");

    let saved = on_teseo(holding(&some_slots(2, 1), Manners::St), 9600, &[]).save().unwrap();
    saved.write(&path).unwrap();
    assert_eq!(fs::read(&path).unwrap(), saved.bytes());
    assert_eq!(fs::read_dir(scratch.join("")).unwrap().count(), 1);
    assert!(saved.write(scratch.join("absent/dump")).unwrap_err().to_string().contains("absent/dump"));
}

#[test]
#[cfg(unix)]
fn a_replacement_keeps_a_symbolic_link_and_the_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let scratch = Scratch::new("link");
    let (link, target) = (scratch.join("link"), scratch.join("target"));
    symlink("target", &link).unwrap();
    Replacement::begin(&link).unwrap().commit().unwrap();
    fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
    Replacement::begin(&link).unwrap().commit().unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::metadata(&target).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
#[cfg(target_os = "linux")]
fn a_path_to_an_open_descriptor_adds_to_that_very_file() {
    use std::os::fd::AsRawFd;

    let scratch = Scratch::new("descriptor");
    let (path, link) = (scratch.join("log"), scratch.join("stdout"));
    fs::write(&path, "old ").unwrap();
    let open = fs::File::options().append(true).open(&path).unwrap();
    std::os::unix::fs::symlink(format!("/dev/fd/{}", open.as_raw_fd()), &link).unwrap();
    let add = |text: &str| {
        let replacement = Replacement::begin(&link).unwrap();
        replacement.file().write_all(text.as_bytes()).unwrap();
        replacement.commit().unwrap();
    };
    add("new");
    assert_eq!(fs::read_to_string(&path).unwrap(), "old new");
    // Programs that capture output often do so in a file without a name.
    fs::remove_file(&path).unwrap();
    add("er");
    assert_eq!(fs::read_to_string(&link).unwrap(), "old newer");
}

#[test]
fn unasked_records_do_not_keep_save_waiting_past_its_deadlines() {
    let mut receiver = Teseo::new(Manners::St, START);
    receiver.hold(*all_slots()[0].packed());
    let mut session = on_teseo(receiver, 9600, &[Fault::Deaf, Fault::Unasked]);
    assert_eq!(session.save().unwrap_err().kind(), ErrorKind::NoAnswer);
    assert!(session.link().now_us < (90 + 12 + 2) * SECOND_US);
}
