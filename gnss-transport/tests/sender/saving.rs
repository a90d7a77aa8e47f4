//! The saver, with a flash that keeps to the rules of real flash.

use gnss_codec::teseo::Packed;
use gnss_sim::{Manners, Sky};
use gnss_transport::LineOptions;
use gnss_transport::link::Link;
use gnss_transport::saver::{self, Flash, Saver, Summary};

use crate::choices::{Choices, is_harmless_to_a_ublox};
use crate::*;

for_models!([teseo: Teseo, ublox: Ublox] {
    all_that_was_held_is_restored_byte_for_byte,
    the_size_of_a_page_changes_nothing_but_the_padding,
    a_full_flash_fails_the_save_and_is_not_written_again,
    a_failed_erase_fails_the_save_before_anything_is_asked,
    a_slow_erase_does_not_fail_the_save,
    an_empty_receiver_gives_no_snapshot,
    a_mute_receiver_gives_no_snapshot,
    a_reboot_during_the_dump_gives_no_snapshot,
    a_cancel_after_any_write_gives_no_snapshot,
    a_dump_on_a_bad_line_is_whole_or_gives_no_snapshot,
});

/// A simulated receiver that the saver has a family for.
pub(crate) trait Saveable: Target {
    const SAVER: &'static saver::Family;
    /// One of each style, holding the records of a whole sky.
    fn full() -> Vec<Self>;
    /// It holds an ephemeris and an almanac of each of four systems, or as many as are in view.
    fn small() -> Self;
    /// An empty one of each style.
    fn empty() -> Vec<Self>;
    /// The bytes of each record that it holds.
    fn held(&self) -> Vec<Vec<u8>>;
    fn is_as_found(&self) -> bool;
    fn faults(seed: u64) -> Vec<Fault>;
    fn is_harmless(fault: &Fault) -> bool;
}

/// An ephemeris and an almanac of one satellite in view from each system.
fn few_records() -> Vec<gnss_proto::Record> {
    let mut sats: Vec<_> = sky().observe(START).iter().map(|seen| seen.ephemeris.sat()).collect();
    sats.dedup_by_key(|sat| sat.system());
    let both = |sat| [Kind::Ephemeris, Kind::Almanac].map(|kind| sky().record(kind, sat, START).unwrap());
    sats.into_iter().flat_map(both).collect()
}

static FEW_RECORDS: std::sync::LazyLock<Vec<gnss_proto::Record>> = std::sync::LazyLock::new(few_records);

impl Saveable for Teseo {
    const SAVER: &'static saver::Family = &saver::TESEO;

    fn full() -> Vec<Self> {
        let mut all = Self::empty();
        all.iter_mut().for_each(|teseo| all_slots().iter().for_each(|slot| teseo.hold(*slot.packed())));
        all
    }

    fn small() -> Self {
        let mut teseo = Teseo::new(Manners::St, START);
        FEW_RECORDS.iter().for_each(|record| teseo.hold(Packed::from_record(record).unwrap()));
        teseo
    }

    fn empty() -> Vec<Self> {
        MANNERS.map(|manners| Teseo::new(manners, START)).into()
    }

    fn held(&self) -> Vec<Vec<u8>> {
        self.records().map(|packed| written(|out| packed.write(out))).collect()
    }

    fn is_as_found(&self) -> bool {
        !self.is_suspended()
    }

    fn faults(seed: u64) -> Vec<Fault> {
        Fault::schedule(seed, &[], 80)
    }

    fn is_harmless(fault: &Fault) -> bool {
        use Fault::*;
        !matches!(fault, Mute | MuteAfter(_) | Deaf | Unplug(_) | Damage(_))
    }
}

impl Saveable for Ublox {
    const SAVER: &'static saver::Family = &saver::UBLOX;

    fn full() -> Vec<Self> {
        Self::empty().into_iter().map(Ublox::with_fix).collect()
    }

    fn small() -> Self {
        Ublox::new(Sky::new(here(), FEW_RECORDS.clone()), START).with_fix()
    }

    fn empty() -> Vec<Self> {
        let of_generation = |generation| {
            let mut ublox = Ublox::new(sky(), START);
            assert!(gnss_sim::Receiver::add_fault(&mut ublox, Fault::Generation(generation)));
            ublox
        };
        [8, 10].map(of_generation).into()
    }

    fn held(&self) -> Vec<Vec<u8>> {
        self.orbits().map(|(.., payload)| payload.to_vec()).collect()
    }

    fn is_as_found(&self) -> bool {
        !self.acknowledges()
    }

    fn faults(seed: u64) -> Vec<Fault> {
        let mut faults = Choices(seed).ublox_faults(&[FEW_RECORDS[0].sat()]);
        // After a reboot it rightly saves what it has received since.
        faults.retain(|fault| !matches!(fault, Fault::Reboot(_) | Fault::SilentReboot(_)));
        faults
    }

    fn is_harmless(fault: &Fault) -> bool {
        is_harmless_to_a_ublox(fault)
    }
}

/// An area of flash. It panics unless whole pages are written in order, once after each erase.
pub(crate) struct Area {
    pub(crate) bytes: Vec<u8>,
    page_size: usize,
    /// Where the next page must go; `None` until it is erased, and after a failure.
    next: Option<usize>,
    erases: usize,
    /// So many erases succeed.
    good_erases: usize,
    erase_us: u64,
    busy_us: u64,
}

impl Area {
    pub(crate) fn new(size: usize, page_size: usize) -> Self {
        Self {
            bytes: vec![0; size],
            page_size,
            next: None,
            erases: 0,
            good_erases: usize::MAX,
            erase_us: 0,
            busy_us: 0,
        }
    }
}

impl Flash for Area {
    fn erase(&mut self) -> bool {
        (self.erases, self.busy_us) = (self.erases + 1, self.busy_us + self.erase_us);
        self.next = (self.erases <= self.good_erases).then_some(0);
        self.next.inspect(|_| self.bytes.fill(0xFF)).is_some()
    }

    fn write(&mut self, offset: u32, page: &[u8]) -> bool {
        let offset = offset as usize;
        assert_eq!((Some(offset), page.len()), (self.next, self.page_size));
        let place = self.bytes.get_mut(offset..offset + page.len());
        self.next = place.map(|place| place.copy_from_slice(page)).map(|()| offset + page.len());
        self.next.is_some()
    }
}

struct Saving<'a>(Saver<'a>, &'a mut Area);

impl Machine for Saving<'_> {
    fn poll(&mut self, now_us: u64) -> Step<'_> {
        self.0.poll(now_us, self.1)
    }

    fn written(&mut self, count: usize, now_us: u64) {
        self.0.handle_written(count, now_us);
    }

    fn feed(&mut self, bytes: &[u8], now_us: u64) {
        assert_eq!(self.0.result(), Err(Error::OutOfOrder));
        self.0.handle_input(bytes, now_us, self.1);
    }

    fn stop(&mut self, reason: Failure) {
        self.0.stop(reason);
    }

    fn take_busy_us(&mut self) -> u64 {
        std::mem::take(&mut self.1.busy_us)
    }
}

/// Saves at [`START`]. After a failure, the sender must refuse what is in the flash.
fn save<M: Saveable>(link: &mut Virtual<M>, area: &mut Area, cancel_after: Option<usize>) -> Result<Summary, Error> {
    let (mut page, now) = (vec![0; area.page_size], Now::new(START_MS, 0).unwrap());
    let mut saving = Saving(Saver::new(M::SAVER, LineOptions::new(link.baud()), now, &mut page).unwrap(), area);
    drive(&mut saving, link, cancel_after);
    link.wire.settle();
    let result = saving.0.result();
    if result.is_err() {
        assert!(matches!(refusal::<M>(Job::new(&area.bytes)), Some(Error::Bundle(_))), "{result:?}");
    }
    result
}

/// The snapshot of [`Saveable::small`], without padding.
pub(crate) fn small_snapshot<M: Saveable>() -> Vec<u8> {
    let mut area = Area::new(2048, 1);
    let summary = save(&mut Virtual::new(M::small(), 115_200, &[]), &mut area, None).unwrap();
    area.bytes[..summary.length].to_vec()
}

fn all_that_was_held_is_restored_byte_for_byte<M: Saveable>() {
    for (style, full) in M::full().into_iter().enumerate() {
        let (held, mut area) = (full.held(), Area::new(16_384, 256));
        let mut link = Virtual::new(full, 38_400, &[]);
        let summary = save(&mut link, &mut area, None).unwrap();
        assert!(held.len() > 130 && link.receiver().is_as_found());
        assert_eq!((summary.records, summary.skipped, area.erases), (held.len(), 0, 1));
        println!("{}: {summary:?}", M::KIND);
        for way in [Way::Chunks(1), Way::Chunks(256), Way::InPlace] {
            let mut fresh = Virtual::new(M::empty().remove(style), 115_200, &[Fault::Indoors]);
            let ended = Job::new(&area.bytes).by(way).at_home().run(&mut fresh);
            assert!(ended.is_complete() && ended.report.total == held.len(), "{way:?}: {:?}", ended.result);
            assert_eq!(fresh.receiver().held(), held, "{way:?}");
        }
    }
}

fn the_size_of_a_page_changes_nothing_but_the_padding<M: Saveable>() {
    let expected = small_snapshot::<M>();
    for page_size in [1, 8, 256, 4096, expected.len() - 1, expected.len()] {
        let mut area = Area::new(expected.len().next_multiple_of(page_size), page_size);
        let summary = save(&mut Virtual::new(M::small(), 115_200, &[]), &mut area, None).unwrap();
        let (snapshot, padding) = area.bytes.split_at(summary.length);
        assert!(snapshot == expected && padding.iter().all(|&byte| byte == 0xFF), "pages of {page_size}");
        assert_eq!(area.next, Some(area.bytes.len()));
    }
}

#[test]
fn a_stale_record_is_not_saved_and_so_never_gets_a_new_life() {
    let mut teseo = Teseo::small();
    let old = gps_slots(32, START.plus_seconds(-30 * 86_400));
    let old = old.iter().map(|slot| *slot.packed()).find(|old| teseo.record(old.kind(), old.id()).is_none());
    teseo.hold(old.unwrap());
    let mut area = Area::new(2048, 8);
    let summary = save(&mut Virtual::new(teseo, 115_200, &[]), &mut area, None).unwrap();
    assert_eq!((summary.records, summary.skipped), (8, 1));
    assert!(area.bytes.starts_with(&small_snapshot::<Teseo>()));
}

/// A saver that also hears a frame that is too long for it, with each read.
struct AmongLongFrames<'a>(Saving<'a>);

impl Machine for AmongLongFrames<'_> {
    fn poll(&mut self, now_us: u64) -> Step<'_> {
        self.0.poll(now_us)
    }

    fn written(&mut self, count: usize, now_us: u64) {
        self.0.written(count, now_us);
    }

    fn feed(&mut self, bytes: &[u8], now_us: u64) {
        use gnss_codec::ublox::{Id, Packet};
        self.0.feed(bytes, now_us);
        if bytes.ends_with(b"\r\n") {
            let nav_sat = Packet { id: Id { class: 0x01, id: 0x35 }, payload: &[0; 8 + 12 * 30] };
            self.0.feed(&written(|out| nav_sat.write(out)), now_us);
        }
    }

    fn stop(&mut self, reason: Failure) {
        self.0.stop(reason);
    }
}

#[test]
fn a_u_blox_is_asked_again_although_it_prints_frames_that_are_too_long_for_the_saver() {
    let (mut page, mut area, now) = ([0; 8], Area::new(2048, 8), Now::new(START_MS, 0).unwrap());
    let saver = Saver::new(&saver::UBLOX, LineOptions::new(Some(9600)), now, &mut page).unwrap();
    let mut saving = AmongLongFrames(Saving(saver, &mut area));
    drive(&mut saving, &mut uncounting_ublox(), None);
    assert_eq!(saving.0.0.result().map(|summary| summary.records), Ok(8));
}

#[test]
fn an_empty_page_is_refused() {
    let now = Now::new(START_MS, 0).unwrap();
    assert_eq!(Saver::new(&saver::TESEO, LineOptions::new(None), now, &mut []).err(), Some(Error::NoRoom));
}

fn a_full_flash_fails_the_save_and_is_not_written_again<M: Saveable>() {
    let length = small_snapshot::<M>().len();
    for (size, page_size) in [(0, 1), (20, 4), (256, 256), (length - 1, 1), (length, length - 1), (length, 4096)] {
        let mut link = Virtual::new(M::small(), 115_200, &[]);
        assert_eq!(save(&mut link, &mut Area::new(size, page_size), None), Err(Error::Flash), "{size} bytes");
        assert!(link.receiver().is_as_found());
    }
}

fn a_failed_erase_fails_the_save_before_anything_is_asked<M: Saveable>() {
    let (mut link, mut area) = (Virtual::new(M::small(), 115_200, &[]), Area { good_erases: 0, ..Area::new(2048, 8) });
    assert_eq!(save(&mut link, &mut area, None), Err(Error::Flash));
    assert_eq!((link.writes.len(), area.erases), (0, 1));
}

fn a_slow_erase_does_not_fail_the_save<M: Saveable>() {
    let mut area = Area { erase_us: 20 * SECOND_US, ..Area::new(2048, 8) };
    save(&mut Virtual::new(M::small(), 115_200, &[]), &mut area, None).unwrap();
    assert!(area.bytes.starts_with(&small_snapshot::<M>()));
}

/// It gives no count at the end of its database, so it is asked twice.
fn uncounting_ublox() -> Virtual<Ublox> {
    Virtual::new(Ublox::small(), 9600, &[Fault::LostAcks(100)])
}

#[test]
fn a_u_blox_that_is_asked_again_starts_a_new_snapshot_however_long_the_erase_takes() {
    for erase_s in [0, 1, 4, 20] {
        let mut area = Area { erase_us: erase_s * SECOND_US, ..Area::new(2048, 8) };
        let result = save(&mut uncounting_ublox(), &mut area, None);
        assert_eq!((result.map(|summary| summary.records), area.erases), (Ok(8), 2), "an erase of {erase_s} s");
        assert!(area.bytes.starts_with(&small_snapshot::<Ublox>()), "an erase of {erase_s} s");
    }
}

#[test]
fn a_failed_second_erase_fails_the_save_and_the_setting_is_put_back() {
    let (mut link, mut area) = (uncounting_ublox(), Area { good_erases: 1, ..Area::new(2048, 8) });
    assert_eq!(save(&mut link, &mut area, None), Err(Error::Flash));
    assert!(area.erases == 2 && link.receiver().is_as_found());
}

fn an_empty_receiver_gives_no_snapshot<M: Saveable>() {
    for empty in M::empty() {
        let mut link = Virtual::new(empty, 9600, &[Fault::Indoors]);
        assert_eq!(save(&mut link, &mut Area::new(256, 8), None), Err(Error::NoRecords));
        assert!(link.receiver().is_as_found());
    }
}

fn a_mute_receiver_gives_no_snapshot<M: Saveable>() {
    let mut link = Virtual::new(M::small(), 9600, &[Fault::Mute]);
    assert_eq!(save(&mut link, &mut Area::new(256, 8), None), Err(Error::Failed(Failure::Mute)));
    assert!(link.now_us < 13 * SECOND_US, "{}", link.now_us);
}

fn a_reboot_during_the_dump_gives_no_snapshot<M: Saveable>() {
    let mut whole = Virtual::new(M::small(), 9600, &[]);
    save(&mut whole, &mut Area::new(2048, 8), None).unwrap();
    let sent = stream(&whole);
    // A Teseo has given its ephemerides by then, and a u-blox has just been asked for its database.
    let question: &[u8] = if M::KIND == Receiver::Teseo { b"$PSTMDUMPALMANAC" } else { b"\xB5\x62\x13\x80\0\0" };
    let bytes = sent.windows(question.len()).position(|text| text == question).unwrap() + question.len();
    let mut link = Virtual::new(M::small(), 9600, &[Fault::Reboot(bytes as u32)]);
    assert_eq!(save(&mut link, &mut Area::new(2048, 8), None), Err(Error::Failed(Failure::Rebooted)));
}

fn a_cancel_after_any_write_gives_no_snapshot<M: Saveable>() {
    let mut whole = Virtual::new(M::small(), 9600, &[]);
    save(&mut whole, &mut Area::new(2048, 8), None).unwrap();
    for count in 0..=whole.writes.len() {
        let (mut link, mut area) = (Virtual::new(M::small(), 9600, &[]), Area::new(2048, 8));
        assert_eq!(save(&mut link, &mut area, Some(count)), Err(Error::Failed(Failure::Cancelled)), "{count} writes");
        // A cancel before the first poll leaves the old snapshot.
        assert!(link.receiver().is_as_found() && area.erases == count.min(1), "{count} writes");
    }
}

fn a_dump_on_a_bad_line_is_whole_or_gives_no_snapshot<M: Saveable>() {
    let sorted = |file: &[u8]| {
        let mut records = crate::snapshots::read(file).records;
        records.sort();
        records
    };
    let (expected, mut whole, mut mended, mut broken) = (sorted(&small_snapshot::<M>()), 0, 0, 0);
    for seed in 0..400 {
        let mut faults = M::faults(seed);
        faults.extend((seed % 3 == 0).then_some(Fault::Damage([5, 25][seed as usize % 2])));
        let (mut link, mut area) = (Virtual::new(M::small(), 9600, &faults), Area::new(2048, 8));
        link.wire.seed(seed);
        match save(&mut link, &mut area, None) {
            Ok(summary) => {
                assert_eq!(sorted(&area.bytes[..summary.length]), expected, "seed {seed}: {faults:?}");
                let dumps = link.addresses().iter().filter(|address| address.starts_with("PSTMDUMP")).count();
                (whole, mended) = (whole + 1, mended + u32::from(dumps > 2 || area.erases > 1));
            }
            Err(error) => {
                assert!(!faults.iter().all(M::is_harmless), "seed {seed}: {faults:?}: {error}");
                broken += u32::from(error == Error::Failed(Failure::BrokenDump));
            }
        }
    }
    println!("{}: {whole} whole, {mended} of them after a repeat; {broken} broken", M::KIND);
    assert!(whole > 150 && mended > 10 && broken > 10);
}
