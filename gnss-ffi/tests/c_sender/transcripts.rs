//! Records the calls of whole injections and saves, with their results. `tests/firmware/replay.c` makes the same
//! calls on a Cortex-M, where it requires the same results and measures each call's stack and instructions.
//!
//! A transcript is a series of entries: a letter and a length in 4 bytes each, a time in 8, and so many bytes.
//! Numbers are little-endian. `replay.c` lists the letters.

use std::cell::RefCell;

use gnss_proto::{Kind, Sat};
use gnss_sim::{Fault, Teseo, Ublox};

use crate::models::{Ublox6, gps_set};
use crate::support::*;
use crate::*;

const CHUNK_LEN: usize = 512;
const CAPACITY: usize = 65_536;
const SLOTS: usize = 512;
/// How many of each family's fault schedules are recorded.
const SCHEDULES: u64 = 60;

/// What takes the bundle, by its letter in the transcript.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
enum Taker {
    SenderInChunks = b'c',
    SenderInPlace = b'p',
    MessageInjector = b'm',
    Saver = b's',
}

/// What comes after each read, to make a full chunk of the input that costs most.
#[derive(Clone, Copy, Debug)]
enum Filler {
    Nothing,
    /// What was just read, again and again.
    Repeats,
    Pattern(&'static [u8]),
}

/// Noise in which a sentence or a frame begins as often as it can.
const NOISE: [&[u8]; 6] = [b"$", b"\xB5", b"\xBA", b"$PSTMEPHEM,", b"$A\r\n", b"\xB5\x62\x05\x01\0\0\x06\x17"];
/// The headers of long frames, each inside the last. Every header costs a whole checksum, or a move of the buffer.
const NESTED_FRAMES: [&[u8]; 3] = [b"\xB5\x62\x0A\x04\x30\x01", b"\xB5\x62\x0B", b"\xBA\xCE\x30\x01\x08"];
/// Repeats of a shorter read may be nothing but headers, which are measured as [`NESTED_FRAMES`].
const MIN_FRAME_LEN: usize = 8;

#[derive(Clone, Copy)]
struct Run<'a> {
    taker: Taker,
    file: &'a [u8],
    has_position: bool,
    /// The device reads only this often, so that it gets full chunks.
    busy_us: u64,
    filler: Filler,
    /// Input from the first of these times to the second is lost, as in an overrun.
    overrun_us: (u64, u64),
    cancel_after: Option<usize>,
}

#[derive(Default)]
struct Transcript(Vec<u8>);

impl Transcript {
    fn note(&mut self, letter: u8, time: u64, parts: &[&[u8]]) {
        let bytes = parts.concat();
        self.0.extend([u32::from(letter), bytes.len() as u32].map(u32::to_le_bytes).concat());
        self.0.extend(time.to_le_bytes().into_iter().chain(bytes));
    }

    /// Gives the status with which the run ended.
    fn record<M: Model>(&mut self, run: Run<'_>, link: &mut Virtual<M>) -> agnss_status {
        let (baud, has_position) = (gnss_transport::link::Link::baud(link).unwrap(), u32::from(run.has_position));
        self.note(b'B', 0, &[run.file]);
        self.note(
            run.taker as u8,
            START_MS as u64,
            &[&[M::KIND.number(), baud, has_position].map(u32::to_le_bytes).concat()],
        );
        let (mut memory, file) = (Vec::<u64>::with_capacity(CAPACITY / 8), run.file.as_ptr().cast());
        let (latitude_udeg, longitude_udeg) = (48_100_000, 11_600_000);
        // SAFETY: each handle, `memory` and the file outlast the calls, and `memory` has room for either use.
        unsafe {
            match run.taker {
                Taker::SenderInChunks | Taker::SenderInPlace => {
                    let (mut sender, family) = (MaybeUninit::uninit(), Some(family_of(M::KIND)));
                    let (handle, buffer) = (sender.as_mut_ptr(), memory.as_mut_ptr().cast());
                    let defaults = agnss_sender_options { min_elevation_deg: -90, ..Default::default() };
                    let options =
                        agnss_sender_options { baud, has_position, latitude_udeg, longitude_udeg, ..defaults };
                    ok(agnss_sender_init(handle, family, &options, START_MS, 0, buffer, CAPACITY));
                    if run.taker == Taker::SenderInPlace {
                        ok(agnss_sender_start_in_place(handle, file, run.file.len()));
                    } else {
                        ok(agnss_sender_add(handle, file, run.file.len()));
                        ok(agnss_sender_start(handle));
                    }
                    self.drive(Calls::of_sender(handle), run, link)
                }
                Taker::MessageInjector => {
                    let mut injector = MaybeUninit::uninit();
                    let options = agnss_link_options { baud, receiver: M::KIND.number(), ..Default::default() };
                    let (handle, position) = (injector.as_mut_ptr(), &POSITION);
                    ok(agnss_message_injector_init(handle, &options, memory.as_mut_ptr().cast(), SLOTS));
                    ok(agnss_message_injector_add_bundle(
                        handle,
                        file,
                        run.file.len(),
                        ptr::null(),
                        START_MS,
                        ptr::null_mut(),
                    ));
                    let position = if run.has_position { position } else { ptr::null() };
                    let options = agnss_inject_options { position, ..Default::default() };
                    ok(agnss_message_injector_start(handle, &options, START_MS, 0));
                    let (poll, written) = (agnss_message_injector_poll, agnss_message_injector_written);
                    let (feed, cancel) = (agnss_message_injector_feed, agnss_message_injector_cancel);
                    self.drive(Calls::new(handle, poll, written, feed, cancel), run, link)
                }
                Taker::Saver => {
                    let mut saver = MaybeUninit::uninit();
                    let family = if M::KIND == Receiver::Teseo { &agnss_saver_teseo } else { &agnss_saver_ublox };
                    let options =
                        agnss_saver_options { baud, erase: Some(erase), write: Some(write), ..Default::default() };
                    let handle = saver.as_mut_ptr();
                    ok(agnss_saver_init(handle, Some(family), &options, START_MS, memory.as_mut_ptr().cast(), 256));
                    let (poll, written) = (agnss_saver_poll, agnss_saver_written);
                    self.drive(Calls::new(handle, poll, written, agnss_saver_feed, agnss_saver_cancel), run, link)
                }
            }
        }
    }

    fn drive<H, M: Model>(&mut self, calls: Calls<H>, run: Run<'_>, link: &mut Virtual<M>) -> agnss_status {
        let mut recorder = Recorder { calls, transcript: self, run, has_read: false };
        drive(&mut recorder, link, run.cancel_after);
        let status = recorder.calls.status;
        self.note(b'E', 0, &[&status.to_le_bytes()]);
        status
    }
}

const POSITION: agnss::time::agnss_position =
    agnss::time::agnss_position { latitude_deg: 48.1, longitude_deg: 11.6, altitude_m: 0.0 };

thread_local!(static FLASH: RefCell<Vec<u8>> = RefCell::default());

extern "C" fn erase(_: *mut c_void) -> i32 {
    FLASH.take();
    0
}

unsafe extern "C" fn write(_: *mut c_void, _: u32, page: *const c_void, size: usize) -> i32 {
    // SAFETY: the saver gives a page of that size.
    FLASH.with_borrow_mut(|flash| flash.extend(unsafe { std::slice::from_raw_parts(page.cast::<u8>(), size) }));
    0
}

struct Recorder<'a, H> {
    calls: Calls<H>,
    transcript: &'a mut Transcript,
    run: Run<'a>,
    has_read: bool,
}

impl<H> Machine for Recorder<'_, H> {
    fn poll(&mut self, now_us: u64) -> Step<'_> {
        let step = self.calls.poll(now_us);
        match step {
            Step::Write { bytes, deadline_us } => {
                self.transcript.note(b'P', now_us, &[&deadline_us.to_le_bytes(), bytes])
            }
            Step::Wait { deadline_us } => self.transcript.note(b'P', now_us, &[&deadline_us.to_le_bytes()]),
            Step::Done => self.transcript.note(b'P', now_us, &[]),
        }
        step
    }

    fn written(&mut self, count: usize, now_us: u64) {
        self.transcript.note(b'W', now_us, &[&(count as u32).to_le_bytes()]);
        self.calls.written(count, now_us);
    }

    fn feed(&mut self, bytes: &[u8], now_us: u64) {
        if (self.run.overrun_us.0..self.run.overrun_us.1).contains(&now_us) {
            return;
        }
        let filler = match self.run.filler {
            Filler::Nothing => &[],
            Filler::Repeats if bytes.len() < MIN_FRAME_LEN => &[],
            Filler::Repeats => bytes,
            Filler::Pattern(pattern) => pattern,
        };
        let filler: Vec<_> = filler.iter().copied().cycle().take(CHUNK_LEN).collect();
        for chunk in [bytes, &filler].into_iter().filter(|chunk| !chunk.is_empty()) {
            self.transcript.note(b'F', now_us, &[chunk]);
            self.calls.feed(chunk, now_us);
        }
        self.has_read = bytes.len() < CHUNK_LEN;
    }

    fn stop(&mut self, reason: Failure) {
        self.transcript.note(b'C', 0, &[]);
        self.calls.stop(reason);
    }

    fn take_busy_us(&mut self) -> u64 {
        if std::mem::take(&mut self.has_read) { self.run.busy_us } else { 0 }
    }
}

fn run(taker: Taker, file: &[u8]) -> Run<'_> {
    Run {
        taker,
        file,
        has_position: true,
        busy_us: 20_000,
        filler: Filler::Nothing,
        overrun_us: (0, 0),
        cancel_after: None,
    }
}

fn faults<M: Model>(seed: u64, choices: &mut Choices) -> Vec<Fault> {
    let sats: Vec<Sat> = sky().records(Kind::Ephemeris, START)[..3].iter().map(|record| record.sat()).collect();
    match M::KIND {
        Receiver::Teseo => choices.teseo_faults(seed, &sats),
        Receiver::Ublox => choices.ublox_faults(&sats),
        Receiver::Ublox6 => choices.ublox6_faults(&sats),
        Receiver::Casic => choices.casic_faults(&sats),
        other => choices.epo_faults(other),
    }
}

impl Transcript {
    /// The largest bundle in the ways that cost most, and then a small one under each fault schedule.
    fn record_family<M: Model>(&mut self) {
        let (world, small) = (world(M::KIND), published(M::KIND, &gps_set(3)));
        let mut takers = vec![Taker::SenderInChunks, Taker::SenderInPlace];
        takers.extend(M::KIND.quirks().map(|_| Taker::MessageInjector));
        for (&taker, has_position) in takers.iter().flat_map(|taker| [(taker, false), (taker, true)]) {
            ok(self.record(Run { has_position, ..run(taker, &world) }, &mut indoors::<M>(BAUD, &[])));
        }
        let sender = Run { busy_us: 100_000, ..run(Taker::SenderInChunks, &world) };
        for faults in [&[Fault::LateAcks(5000)][..], &[Fault::LostAcks(10)], &[Fault::Errors(25), Fault::Reboot(4000)]]
        {
            let faults: Vec<_> =
                faults.iter().copied().filter(|&fault| indoors::<M>(BAUD, &[]).wire.add_fault(fault)).collect();
            self.record(sender, &mut indoors::<M>(BAUD, &faults));
            self.record(Run { filler: Filler::Repeats, ..sender }, &mut indoors::<M>(BAUD, &faults));
        }
        for (late_s, from_s) in (1..6).flat_map(|late_s| [4, 9, 14].map(|from_s| (late_s, from_s))) {
            let overrun_us = (from_s * SECOND_US, (from_s + late_s) * SECOND_US);
            let link = &mut indoors::<M>(BAUD, &[Fault::LateAcks(1000 * late_s as u32)]);
            self.record(Run { overrun_us, cancel_after: Some(250), ..sender }, link);
        }
        let filled = |pattern| Run { filler: Filler::Pattern(pattern), cancel_after: Some(30), ..sender };
        NOISE.into_iter().for_each(|noise| _ = self.record(filled(noise), &mut indoors::<M>(BAUD, &[])));
        for frames in NESTED_FRAMES {
            self.note(b'N', 0, &[]);
            self.record(filled(frames), &mut indoors::<M>(BAUD, &[]));
        }
        let mut endings = std::collections::BTreeSet::new();
        for seed in 0..SCHEDULES {
            let mut choices = Choices(seed);
            let mut link = Virtual::new(M::new(), 9600, &faults::<M>(seed, &mut choices));
            link.wire.seed(seed);
            endings.insert(self.record(run(takers[seed as usize % takers.len()], &small), &mut link));
        }
        assert!(endings.len() >= 4, "{}: {endings:?}", M::KIND);
    }

    /// Saves a receiver that is full, and restores its snapshot.
    fn record_save<M: Model>(&mut self, full: impl Fn() -> M) {
        self.record(run(Taker::Saver, &[]), &mut Virtual::new(full(), BAUD, &[Fault::Damage(5)]));
        ok(self.record(run(Taker::Saver, &[]), &mut Virtual::new(full(), BAUD, &[])));
        let snapshot = FLASH.take();
        for taker in [Taker::SenderInChunks, Taker::SenderInPlace] {
            ok(self.record(run(taker, &snapshot), &mut indoors::<M>(BAUD, &[])));
        }
    }
}

fn full_teseo() -> Teseo {
    let mut teseo = <Teseo as Model>::new();
    all_slots().iter().for_each(|slot| teseo.hold(*slot.packed()));
    teseo
}

#[test]
fn the_transcript_for_firmware_is_recorded() {
    let mut transcript = Transcript::default();
    transcript.record_family::<Teseo>();
    transcript.record_family::<Ublox>();
    transcript.record_family::<Ublox6>();
    transcript.record_family::<gnss_sim::Casic>();
    transcript.record_family::<gnss_sim::L76>();
    transcript.record_family::<gnss_sim::Airoha>();
    transcript.record_save(full_teseo);
    transcript.record_save(|| <Ublox as Model>::new().with_fix());
    if let Some(path) = std::env::var_os("AGNSS_TRANSCRIPT") {
        std::fs::write(path, transcript.0).unwrap();
    }
}
