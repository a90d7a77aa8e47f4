//! The sender and the saver, against the simulated receivers on virtual time.
//!
//! `gnss-ffi/tests/c_sender` compares the sender with the released injectors.

#[path = "../transport/choices.rs"]
mod choices;
mod device;
mod field;
mod keeping;
#[path = "../transport/models.rs"]
#[allow(dead_code, reason = "it also serves the tests of sessions")]
mod models;
mod offline;
mod read_back;
mod refusals;
mod saving;
mod schedules;
mod snapshots;
#[path = "../transport/support.rs"]
#[allow(dead_code, reason = "it also serves the tests of sessions")]
mod support;
mod ublox6;

use std::mem::MaybeUninit;

use device::*;
use gnss_codec::bundle::{self, Bundle, Observer, Wanted};
use gnss_codec::{airoha, mediatek, written};
use gnss_proto::{Kind, Place};
use gnss_sim::{Airoha, Casic, Fault, L76, Teseo, Ublox};
use gnss_transport::inject::{Answer, Proof, Report};
use gnss_transport::sender::{self, Error, Family, Now, Options, OutcomeCode, Record, Sender, Tally};
use gnss_transport::{Event, Failure, Notice, Receiver, Step};
use models::{Model, Ublox6, for_models, gps_set, indoors};
use support::*;

/// A simulated receiver that the sender has a family for.
trait Target: Model {
    const FAMILY: &'static Family;
    /// Whether it has this record, byte for byte.
    fn has(&self, record: &bundle::Record<'_>) -> bool;
}

macro_rules! target {
    ($type:ty, $family:ident, $has:expr) => {
        impl Target for $type {
            const FAMILY: &'static Family = &sender::$family;

            fn has(&self, record: &bundle::Record<'_>) -> bool {
                let has: fn(&Self, &bundle::Record<'_>) -> bool = $has;
                has(self, record)
            }
        }
    };
}

target!(Teseo, TESEO, |teseo, record| {
    let packed = record.teseo().unwrap().unwrap();
    teseo.record(packed.kind(), packed.id()) == Some(&packed)
});
target!(Ublox, UBLOX, |ublox, record| ublox.has_accepted(record.message().unwrap()));
target!(Ublox6, UBLOX6, |ublox, record| holds_aid(ublox, record.message().unwrap()));
target!(Casic, CASIC, |casic, record| casic.has_accepted(record.message().unwrap()));
target!(L76, MEDIATEK, |l76, record| {
    l76.epo().any(|held| written(|out| mediatek::write_epo(held, out)) == record.message().unwrap())
});
target!(Airoha, AIROHA, |module, record| {
    module.epo().any(|held| written(|out| airoha::write_epo(held, out)) == record.message().unwrap())
});

/// How a file reaches the sender.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Way {
    Chunks(usize),
    InPlace,
}

const WAYS: [Way; 2] = [Way::Chunks(61), Way::InPlace];

/// One use of a sender.
#[derive(Clone, Copy)]
struct Job<'a> {
    file: &'a [u8],
    way: Way,
    /// The time when the link's clock reads 0.
    unix_ms: i64,
    /// The bytes of the buffer, which is aligned.
    capacity: usize,
    /// The line's rate is taken from the link.
    options: Options,
    cancel_after: Option<usize>,
}

/// What came of a [`Job`].
#[derive(Debug)]
struct Ended {
    result: Result<Report, Error>,
    report: Report,
    records: Vec<Record>,
    left_out: Tally,
    notices: Vec<Notice>,
}

impl<'a> Job<'a> {
    /// At [`START`], with room for all records and no place.
    fn new(file: &'a [u8]) -> Self {
        let (way, options) = (Way::Chunks(512), Options::new(None));
        Self { file, way, unix_ms: START_MS, capacity: 4 * file.len() + 256, options, cancel_after: None }
    }

    fn by(self, way: Way) -> Self {
        Self { way, ..self }
    }

    fn at(self, unix_s: u32) -> Self {
        Self { unix_ms: i64::from(unix_s) * 1000, ..self }
    }

    fn with(mut self, change: impl FnOnce(&mut Options)) -> Self {
        change(&mut self.options);
        self
    }

    /// With the place of the simulated receivers, and all satellites, in view or not.
    fn at_home(self) -> Self {
        self.with(|o| (o.place, o.min_elevation_deg) = (home(), -90))
    }

    fn run<M: Target>(&self, link: &mut Virtual<M>) -> Ended {
        self.run_as(M::FAMILY, link)
    }

    /// It polls even after a refusal, as firmware that checks no result would.
    fn run_as<R: gnss_sim::Receiver>(&self, family: &'static Family, link: &mut Virtual<R>) -> Ended {
        let mut options = self.options;
        options.line.baud = gnss_transport::link::Link::baud(link);
        let mut memory = vec![MaybeUninit::uninit(); self.capacity + 8];
        let skipped = memory.as_ptr().align_offset(8);
        let buffer = &mut memory[skipped..][..self.capacity];
        let mut device = Device::new(Sender::new(family, &options, Now::new(self.unix_ms, 0).unwrap(), buffer));
        let started = match self.way {
            Way::Chunks(size) => {
                let added = self.file.chunks(size).try_for_each(|chunk| device.sender.add(chunk));
                let started = device.sender.start();
                assert!(added.is_ok() || added == started, "{added:?}, and then {started:?}");
                started
            }
            Way::InPlace => device.sender.start_in_place(self.file),
        };
        drive(&mut device, link, self.cancel_after);
        link.wire.settle();
        let ended = device.ended();
        assert!(started.is_ok() || started.err() == ended.result.err(), "{started:?}, and then {ended:?}");
        ended
    }

    /// What a host chooses from the same bundle.
    fn chosen(&self) -> Vec<bundle::Record<'a>> {
        let (mut wanted, o) = (Wanted::new((self.unix_ms / 1000) as u32), &self.options);
        (wanted.observer, wanted.min_elevation_deg) = (o.place.as_ref().map(Observer::at), o.min_elevation_deg);
        (wanted.systems, wanted.almanacs, wanted.predicted) = (o.systems, o.almanacs, o.predicted);
        Bundle::parse(self.file).unwrap().choose(&wanted).collect()
    }

    /// Runs it, and checks that every chosen record is proven and held.
    #[track_caller]
    fn complete<M: Target>(&self, link: &mut Virtual<M>) -> Ended {
        let (ended, chosen) = (self.run(link), self.chosen());
        assert!(ended.is_complete() && ended.report.total == chosen.len(), "{:?}, {:?}", ended.result, ended.report);
        assert_eq!(ended.report.proof(), if reads_back(M::KIND) { Proof::Verified } else { Proof::Accepted });
        assert!(link.receiver().has_time() && chosen.iter().all(|record| link.receiver().has(record)));
        ended
    }
}

impl Ended {
    fn is_complete(&self) -> bool {
        self.result.is_ok_and(|report| report.is_complete())
    }

    fn outcomes(&self) -> Vec<OutcomeCode> {
        self.records.iter().map(Record::outcome).collect()
    }
}

struct Device<'a> {
    sender: Sender<'a>,
    notices: Vec<Notice>,
}

impl<'a> Device<'a> {
    fn new(sender: Sender<'a>) -> Self {
        Self { sender, notices: Vec::new() }
    }

    fn ended(self) -> Ended {
        let Self { mut sender, notices } = self;
        let records = (0..).map_while(|index| sender.record(index)).collect();
        Ended { result: sender.result(), report: sender.report(), records, left_out: sender.left_out(), notices }
    }
}

impl Machine for Device<'_> {
    fn poll(&mut self, now_us: u64) -> Step<'_> {
        self.sender.poll(now_us, &mut |event: Event<'_>| self.notices.extend(notice(event)))
    }

    fn written(&mut self, count: usize, now_us: u64) {
        self.sender.handle_written(count, now_us);
    }

    fn feed(&mut self, bytes: &[u8], now_us: u64) {
        self.sender.handle_input(bytes, now_us, &mut |event: Event<'_>| self.notices.extend(notice(event)));
    }

    fn stop(&mut self, reason: Failure) {
        self.sender.stop(reason);
    }
}

fn reads_back(receiver: Receiver) -> bool {
    matches!(receiver, Receiver::Teseo | Receiver::Ublox6)
}

fn home() -> Option<Place> {
    Some(here().into())
}

/// A bundle with the orbits of G01 to G`count`.
fn gps_bundle<M: Target>(count: u8) -> Vec<u8> {
    published(M::KIND, &gps_set(count))
}

fn saved_file(path: &str) -> Vec<u8> {
    std::fs::read(gnss_testkit::repository(path)).unwrap()
}

/// zlib's CRC-32, written out so that it shares nothing with the product.
fn crc32(bytes: &[u8]) -> u32 {
    let step = |crc: u32, _| crc >> 1 ^ if crc & 1 == 1 { 0xEDB8_8320 } else { 0 };
    !bytes.iter().fold(!0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), step))
}

/// `file` after `change`, with its checksum put right.
fn resealed(file: &[u8], change: impl FnOnce(&mut [u8])) -> Vec<u8> {
    let mut covered = file[..file.len() - 4].to_vec();
    change(&mut covered);
    [&covered[..], &crc32(&covered).to_le_bytes()].concat()
}

/// Why the sender refuses the job's file, if it does. It must then have written nothing.
fn refusal<M: Target>(job: Job<'_>) -> Option<Error> {
    let mut link = Virtual::new(Absent, 115_200, &[]);
    let ended = job.with(|o| o.timeout_ms = 1).run_as(M::FAMILY, &mut link);
    let refusal = ended.result.err().filter(|error| !matches!(error, Error::Failed(_)));
    assert_eq!((link.writes.is_empty(), ended.records.is_empty()), (refusal.is_some(), refusal.is_some()), "{ended:?}");
    refusal
}

/// A port with nothing on it, for tests of what happens before the first write.
struct Absent;

impl gnss_sim::Receiver for Absent {
    fn command(&mut self, _: &gnss_sim::Line<'_>, _: &mut gnss_sim::Output) {}

    fn next_tick_us(&self) -> Option<u64> {
        None
    }

    fn tick(&mut self, _: u64, _: &mut gnss_sim::Output) {}
}
