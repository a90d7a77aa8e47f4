//! The sender writes what the released injectors write from the same bundle.

use std::collections::BTreeMap;
use std::ffi::CStr;

use agnss::time::agnss_position;
use gnss_codec::bundle::{Bundle, Observer, Wanted};
use gnss_proto::{Kind, System, Systems};
use gnss_transport::sender::RECORD_OVERHEAD;

use crate::*;

for_models!(all { the_sender_writes_what_the_released_injector_writes });

const CASES: u64 = 200;

/// One seeded use of a bundle.
#[derive(Debug)]
struct Case {
    unix_ms: i64,
    /// Latitude and longitude in millionths of a degree, and altitude in metres.
    place: Option<[i32; 3]>,
    systems: Option<&'static CStr>,
    almanacs: bool,
    min_elevation_deg: i32,
    /// The longest chunk, or `None` for a bundle in place.
    chunk: Option<usize>,
    capacity: usize,
    /// How far the buffer begins before an aligned address.
    misalignment: usize,
}

impl Case {
    fn draw(choices: &mut Choices, bundle: &Bundle<'_>) -> Self {
        // Records grow fewer as a bundle ages, so half of the times are from its first 40 minutes.
        let life_s = [2400, (bundle.valid_until_s() - bundle.valid_from_s()) as usize][choices.below(2)];
        let unix_ms = i64::from(bundle.valid_from_s()) * 1000 + choices.below(life_s * 1000) as i64;
        let mut within = |low: i32, high: i32| low + choices.below((high - low) as usize + 1) as i32;
        let place = [within(-90_000_000, 90_000_000), within(-180_000_000, 180_000_000), within(-400, 9000)];
        let chunk = [Some(1), Some(7), Some(512), Some(1500), Some(usize::MAX), None, None][choices.below(7)];
        let scale = if chunk.is_some() { 3 } else { 1 };
        Self {
            unix_ms,
            place: (choices.below(10) > 0).then_some(place),
            systems: [c"G", c"GE", c"GR", c"GC", c"REC", c"C"].get(choices.below(14)).copied(),
            almanacs: choices.below(3) > 0,
            min_elevation_deg: [-90, 0, 10, 35].get(choices.below(8)).copied().unwrap_or(-5),
            chunk,
            capacity: [choices.below(500 * scale), choices.below(4000 * scale), 32_768][choices.below(3)],
            misalignment: choices.below(align_of::<usize>()),
        }
    }

    /// How many of the chosen records, taken in order, the buffer holds.
    fn most_that_fit(&self, bundle: &Bundle<'_>, receiver: Receiver) -> usize {
        let mut wanted = Wanted::new((self.unix_ms / 1000) as u32);
        wanted.observer = self.place.map(|[latitude, longitude, _]| Observer::new(latitude, longitude).unwrap());
        (wanted.almanacs, wanted.min_elevation_deg) = (self.almanacs, self.min_elevation_deg as i8);
        if let Some(letters) = self.systems {
            let systems = letters.to_bytes().iter().map(|&letter| System::from_letter(letter.into()).unwrap());
            wanted.systems = systems.fold(Systems::NONE, Systems::with);
        }
        let mut used = self.misalignment;
        let fits = |record: &_| {
            used += if self.chunk.is_some() { room_for(record, receiver) } else { RECORD_OVERHEAD };
            used <= self.capacity
        };
        bundle.choose(&wanted).take_while(fits).count()
    }
}

/// What one side did.
#[derive(Debug, Default, PartialEq)]
struct Done {
    status: agnss_status,
    kept: u32,
    proven: u32,
    no_room: u32,
    untimely: u32,
    below_horizon: u32,
    not_wanted: u32,
}

fn by_the_sender<M: Model>(file: &[u8], case: &Case, choices: &mut Choices) -> (Done, Vec<u8>) {
    let [latitude_udeg, longitude_udeg, altitude_m] = case.place.unwrap_or_default();
    let options = agnss_sender_options {
        baud: BAUD,
        has_position: case.place.is_some().into(),
        latitude_udeg,
        longitude_udeg,
        altitude_m,
        min_elevation_deg: case.min_elevation_deg,
        almanacs: case.almanacs.into(),
        systems: case.systems.map_or(ptr::null(), CStr::as_ptr),
        ..Default::default()
    };
    let (mut sender, mut memory) = (MaybeUninit::uninit(), Vec::<u64>::with_capacity(case.capacity / 8 + 2));
    let mut report = agnss_sender_report { size: size_of::<agnss_sender_report>() as u32, ..Default::default() };
    let handle = sender.as_mut_ptr();
    // SAFETY: `memory` has room for the buffer, and it, the sender and `file` outlast these calls.
    let (status, stream) = unsafe {
        let buffer = memory.as_mut_ptr().byte_add(8 - case.misalignment).cast();
        ok(agnss_sender_init(handle, Some(family_of(M::KIND)), &options, case.unix_ms, 0, buffer, case.capacity));
        // After a refusal the first poll gives its status.
        if let Some(longest) = case.chunk {
            let mut rest = file;
            while !rest.is_empty() {
                let length = if longest == usize::MAX { rest.len() } else { 1 + choices.below(longest) };
                let (chunk, after) = rest.split_at(length.min(rest.len()));
                agnss_sender_add(handle, chunk.as_ptr().cast(), chunk.len());
                rest = after;
            }
            agnss_sender_start(handle);
        } else {
            ok(agnss_sender_start_in_place(handle, file.as_ptr().cast(), file.len()));
        }
        let ran = Calls::of_sender(handle).run::<M>();
        ok(agnss_sender_get_report(handle, &mut report));
        ran
    };
    let agnss_sender_report { total: kept, proven, no_room, untimely, below_horizon, not_wanted, .. } = report;
    // An injector that has no slot at all does not count the records that found none.
    let no_room = if status == AGNSS_ERROR_BUFFER_TOO_SMALL { 0 } else { no_room };
    (Done { status, kept, proven, no_room, untimely, below_horizon, not_wanted }, stream)
}

fn by_the_released_injector<M: Model>(file: &[u8], case: &Case, slot_count: usize) -> (Done, Vec<u8>) {
    let link = agnss_link_options { baud: BAUD, receiver: M::KIND.number(), ..Default::default() };
    let [latitude_udeg, longitude_udeg, altitude_m] = case.place.unwrap_or_default();
    let wanted = agnss_bundle_options {
        has_position: case.place.is_some().into(),
        latitude_udeg,
        longitude_udeg,
        min_elevation_deg: case.min_elevation_deg,
        almanacs: case.almanacs.into(),
        systems: case.systems.map_or(ptr::null(), CStr::as_ptr),
        ..Default::default()
    };
    let position = agnss_position {
        latitude_deg: f64::from(latitude_udeg) / 1e6,
        longitude_deg: f64::from(longitude_udeg) / 1e6,
        altitude_m: altitude_m.into(),
    };
    let options = agnss_inject_options {
        position: if case.place.is_some() { &position } else { ptr::null() },
        // The sender does not ask a u-blox for its list of orbits.
        verify: (M::KIND != Receiver::Ublox).into(),
        ..Default::default()
    };
    let mut added = agnss_bundle_report { size: size_of::<agnss_bundle_report>() as u32, ..Default::default() };
    let mut report = agnss_inject_report { size: size_of::<agnss_inject_report>() as u32, ..Default::default() };
    macro_rules! inject {
        ($init:ident $add:ident $start:ident $poll:ident $written:ident $feed:ident $cancel:ident $report:ident) => {{
            let (mut injector, mut slots) = (MaybeUninit::uninit(), Vec::with_capacity(slot_count));
            let handle = injector.as_mut_ptr();
            // SAFETY: there is room for the slots, and they, the injector and `file` outlast these calls.
            unsafe {
                ok($init(handle, &link, slots.as_mut_ptr(), slot_count));
                match $add(handle, file.as_ptr().cast(), file.len(), &wanted, case.unix_ms, &mut added) {
                    AGNSS_OK => {
                        ok($start(handle, &options, case.unix_ms, 0));
                        let ran = Calls::new(handle, $poll, $written, $feed, $cancel).run::<M>();
                        ok($report(handle, &mut report));
                        ran
                    }
                    refusal => (refusal, Vec::new()),
                }
            }
        }};
    }
    let (status, stream) = if M::KIND == Receiver::Teseo {
        inject!(
            agnss_injector_init agnss_injector_add_bundle agnss_injector_start agnss_injector_poll
            agnss_injector_written agnss_injector_feed agnss_injector_cancel agnss_injector_report
        )
    } else {
        inject!(
            agnss_message_injector_init agnss_message_injector_add_bundle agnss_message_injector_start
            agnss_message_injector_poll agnss_message_injector_written agnss_message_injector_feed
            agnss_message_injector_cancel agnss_message_injector_report
        )
    };
    let agnss_bundle_report { added: kept, no_room, untimely, below_horizon, not_wanted, .. } = added;
    let proven = report.accepted + report.verified + report.superseded;
    (Done { status, kept, proven, no_room, untimely, below_horizon, not_wanted }, stream)
}

fn the_sender_writes_what_the_released_injector_writes<M: Model>() {
    let file = world(M::KIND);
    let bundle = Bundle::parse(&file).unwrap();
    if matches!(M::KIND, Receiver::Teseo | Receiver::Ublox) {
        for kind in [Kind::Ephemeris, Kind::Almanac] {
            let sats = bundle.records().filter(|record| record.kind() == Some(kind)).filter_map(|record| record.sat());
            let sats: Vec<_> = sats.map(|sat| sat.to_string()).collect();
            assert!(["G01", "R01", "E01", "C01", "C34"].iter().all(|sat| sats.iter().any(|found| found == sat)));
        }
    }
    let mut tally = BTreeMap::new();
    for seed in 0..CASES {
        let mut choices = Choices(seed << 8 | u64::from(M::KIND.number()));
        let case = Case::draw(&mut choices, &bundle);
        let (ours, our_stream) = by_the_sender::<M>(&file, &case, &mut choices);
        assert_eq!(ours.kept as usize, case.most_that_fit(&bundle, M::KIND), "seed {seed}: {case:?}");
        // No released injector serves a u-blox 6.
        if M::KIND != Receiver::Ublox6 {
            let slot_count = if ours.no_room > 0 || ours.kept == 0 { ours.kept as usize } else { 512 };
            let (released, released_stream) = by_the_released_injector::<M>(&file, &case, slot_count);
            assert_eq!(ours, released, "seed {seed}: {case:?}");
            let same = our_stream.iter().zip(&released_stream).take_while(|(ours, theirs)| ours == theirs).count();
            assert!(our_stream == released_stream, "the streams part at byte {same}, seed {seed}: {case:?}");
        }
        assert!(ours.kept == 0 || (ours.status, ours.proven) == (AGNSS_OK, ours.kept), "seed {seed}: {ours:?}");
        let ending = match ours {
            Done { kept: 0, .. } => "refused",
            Done { no_room: 0, .. } => "all kept",
            _ => "buffer full",
        };
        for (key, count) in [(ending, 1), ("records", ours.kept as usize), ("bytes", our_stream.len())] {
            *tally.entry(key).or_insert(0) += count;
        }
    }
    println!("{}, a bundle of {} bytes, {CASES} cases: {tally:?}", M::KIND, file.len());
    assert!(tally["all kept"] > 40 && tally["buffer full"] > 40 && tally["refused"] > 0, "{tally:?}");
}
