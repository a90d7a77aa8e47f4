//! A link on virtual time, and records to send over it.

use std::io;
use std::sync::{Arc, LazyLock, Mutex};
use std::time::Duration;

use gnss_codec::assistance::{Assistance, Entry};
use gnss_codec::framer::{Framing, Scan};
use gnss_codec::teseo::Packed;
use gnss_proto::select::Criteria;
use gnss_proto::{GpsTime, Kind, Position, Sat, System};
use gnss_sim::{Fault, Manners, Sky, Teseo, Ublox, Wire};
use gnss_transport::inject::{Options, Report, Slot};
use gnss_transport::link::Link;
use gnss_transport::{
    AnyDialect, Error, Event, Line, LineOptions, Notice, Procedure, Receiver, Session, SessionOptions, Step, Timeouts,
};

/// 2026-12-20T10:15:00.250Z.
pub(crate) const START: GpsTime = GpsTime::from_week(2450, 36_918).plus_micros(250_000);
pub(crate) const MANNERS: [Manners; 2] = [Manners::St, Manners::Quectel];
pub(crate) const SECOND_US: u64 = 1_000_000;

pub(crate) fn here() -> Position {
    Position::new(48.1, 11.6, 520.0).unwrap()
}

pub(crate) fn sky() -> Sky {
    Sky::synthetic(here())
}

/// The ephemerides in view, highest first, and all almanacs.
pub(crate) fn all_slots() -> Vec<Slot> {
    static SLOTS: LazyLock<Vec<Slot>> = LazyLock::new(|| {
        let mut criteria = Criteria::new(START);
        criteria.position = Some(here());
        let mut set = Assistance::new(criteria);
        [Kind::Ephemeris, Kind::Almanac]
            .into_iter()
            .flat_map(|kind| sky().records(kind, START))
            .for_each(|r| set.add(r));
        let selection = set.select_at(START);
        selection.chosen().iter().filter_map(|one| Packed::from_record(one.record()).ok()).map(Slot::new).collect()
    });
    SLOTS.clone()
}

/// The first few of each kind.
pub(crate) fn some_slots(ephemerides: usize, almanacs: usize) -> Vec<Slot> {
    let first = |kind, count| all_slots().into_iter().filter(move |slot| slot.packed().kind() == kind).take(count);
    first(Kind::Ephemeris, ephemerides).chain(first(Kind::Almanac, almanacs)).collect()
}

/// The ephemerides of G01 to G`count`.
pub(crate) fn gps_slots(count: usize, time: GpsTime) -> Vec<Slot> {
    let records = sky().records(Kind::Ephemeris, time);
    records.iter().take(count).map(|record| Packed::from_record(record).unwrap().into()).collect()
}

pub(crate) fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

/// A set of just these records, without a position.
pub(crate) fn set_with(slots: &[Slot]) -> Assistance {
    let mut set = Assistance::new(Criteria::new(START));
    slots.iter().for_each(|slot| set.add(Entry::from_packed(*slot.packed()).unwrap()));
    set
}

pub(crate) trait AssistWith {
    /// `assist` with just these records, all of which must be chosen.
    fn assist_with(&mut self, slots: &[Slot], options: &Options) -> Result<Report, Error>;
}

impl<L: Link> AssistWith for Session<L> {
    fn assist_with(&mut self, slots: &[Slot], options: &Options) -> Result<Report, Error> {
        let result = self.assist(Some(&set_with(slots)), options);
        assert_eq!(self.last_report().total, slots.len());
        result
    }
}

/// What became of each record of the last injection: ephemerides first, each kind by satellite.
pub(crate) fn outcomes<L: Link>(session: &Session<L>) -> Vec<&'static str> {
    session.last_injection().records.iter().map(|record| record.outcome.name()).collect()
}

/// Whether a u-blox 6 or 7 now holds the payload of this UBX-AID frame, byte for byte.
pub(crate) fn holds_aid(ublox: &Ublox, frame: &[u8]) -> bool {
    ublox.held_aid(frame[3], frame[6]).is_some_and(|held| held == frame[6..frame.len() - 2])
}

/// One sentence of the host, as it lay on the wire.
#[derive(Debug, Default)]
pub(crate) struct Sent {
    pub(crate) text: String,
    pub(crate) start_us: u64,
    pub(crate) end_us: u64,
}

impl Sent {
    pub(crate) fn address(&self) -> &str {
        self.text.trim_start_matches('$').split([',', '*']).next().unwrap()
    }
}

pub(crate) struct Virtual<R> {
    pub(crate) wire: Wire<R>,
    pub(crate) now_us: u64,
    pub(crate) sent: Vec<Sent>,
    /// The bytes of each write, and when they had arrived.
    pub(crate) writes: Vec<(Vec<u8>, u64)>,
    /// So many of the next writes never arrive.
    pub(crate) lost_writes: usize,
    /// For each write in turn: how long the host is held up before it, and the most that it takes.
    pub(crate) hindrances: Box<dyn Iterator<Item = (u64, usize)>>,
    /// The next read after this time fails, once.
    pub(crate) glitch_us: Option<u64>,
    baud: u32,
    unread: Vec<u8>,
    /// How often the receiver has rebooted, and what the host has read since the last time.
    after_reboot: (u32, Vec<u8>),
}

impl<R: gnss_sim::Receiver> Virtual<R> {
    pub(crate) fn new(receiver: R, baud: u32, faults: &[Fault]) -> Self {
        let mut wire = Wire::new(receiver, baud);
        faults.iter().for_each(|&fault| assert!(wire.add_fault(fault), "{fault}"));
        let hindrances = Box::new(std::iter::empty());
        Self {
            wire,
            now_us: 0,
            sent: Vec::new(),
            writes: Vec::new(),
            lost_writes: 0,
            hindrances,
            glitch_us: None,
            baud,
            unread: Vec::new(),
            after_reboot: (0, Vec::new()),
        }
    }

    pub(crate) fn receiver(&self) -> &R {
        self.wire.receiver()
    }

    /// The first field of each sentence sent.
    pub(crate) fn addresses(&self) -> Vec<&str> {
        self.sent.iter().map(Sent::address).collect()
    }

    /// All that a Teseo was sent after the questions which systems it has switched on.
    pub(crate) fn injected(&self) -> &[Sent] {
        let is_question = |sent: &&Sent| ["PSTMGETPAR", "PSTMGETAGPSSTATUS"].contains(&sent.address());
        &self.sent[self.sent.iter().take(3).take_while(is_question).count()..]
    }

    pub(crate) fn smallest_gap_us(&self) -> u64 {
        self.sent.windows(2).map(|pair| pair[1].start_us - pair[0].end_us).min().unwrap_or(u64::MAX)
    }

    /// Whether the receiver has rebooted, and no whole line of its banner has reached the host since.
    pub(crate) fn has_missed_a_reboot(&self) -> bool {
        const SIGNS: [&str; 7] =
            ["ST Microelectronics", "u-blox AG", "MA=CASIC", "IC=AT6", "PMTK011", "PMTK010,001", "PAIR010,1"];
        let (reboots, read) = &self.after_reboot;
        let is_sign = |text: &[u8]| SIGNS.iter().any(|sign| String::from_utf8_lossy(text).contains(sign));
        let is_whole_sign = |start: usize| match AnyDialect::scan(&read[start..], 0, false) {
            Scan::Frame(_, length) => {
                let message = &read[start..start + length];
                is_sign(message) && (message[0] != b'$' || message[length - 3] == b'*')
            }
            _ => false,
        };
        let struck = self.wire.stats().reboots;
        struck > 0 && (struck != *reboots || !(0..read.len().min(2000)).any(is_whole_sign))
    }

    /// Only an injection starts again, and only if it hears of the reboot.
    pub(crate) fn is_excused_by_a_reboot(&self, is_injection: bool) -> bool {
        if is_injection { self.has_missed_a_reboot() } else { self.wire.stats().reboots > 0 }
    }

    /// For the tally of schedules, which shows that the claims were checked after a reboot too.
    pub(crate) fn reboot_name(&self) -> &'static str {
        match self.wire.stats().reboots {
            0 => "no reboot",
            _ if self.has_missed_a_reboot() => "reboot without a sign",
            _ => "reboot with a sign",
        }
    }

    /// Runs a procedure to its end as a host's own loop does, and gives the line that it used.
    pub(crate) fn run(&mut self, procedure: &mut impl Procedure) -> Line<AnyDialect, 1024, 1024> {
        let (mut line, mut buffer) = (Line::new(LineOptions::new(self.baud())), [0; 512]);
        loop {
            match line.poll(procedure, self.now_us, &mut |_| {}) {
                Step::Write { bytes, .. } => {
                    let count = self.write(bytes).unwrap();
                    line.handle_written(count, self.now_us);
                }
                Step::Wait { .. } => {
                    let count = self.read(&mut buffer, Duration::from_millis(10)).unwrap();
                    line.handle_input(procedure, &buffer[..count], self.now_us, &mut |_| {});
                }
                Step::Done => return line,
            }
        }
    }

    fn check_plug(&mut self) -> io::Result<()> {
        self.unread.extend(self.wire.read(self.now_us));
        if self.wire.stats().reboots != self.after_reboot.0 {
            self.after_reboot = (self.wire.stats().reboots, Vec::new());
        }
        if self.wire.is_unplugged() { Err(io::ErrorKind::NotConnected.into()) } else { Ok(()) }
    }
}

impl<R: gnss_sim::Receiver> Link for Virtual<R> {
    fn read(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        if self.glitch_us.take_if(|time_us| *time_us <= self.now_us).is_some() {
            return Err(io::Error::other("a glitch"));
        }
        assert!(self.now_us < 86_400 * SECOND_US, "still waiting after a day of virtual time");
        let until_us = self.now_us + timeout.as_micros() as u64;
        self.check_plug()?;
        while self.unread.is_empty() && self.now_us < until_us {
            self.now_us = self.wire.next_event_us().unwrap_or(until_us).clamp(self.now_us + 1, until_us);
            self.check_plug()?;
        }
        let count = self.unread.len().min(buffer.len());
        buffer[..count].copy_from_slice(&self.unread[..count]);
        self.unread.drain(..count);
        if self.after_reboot.0 > 0 {
            self.after_reboot.1.extend(&buffer[..count]);
        }
        Ok(count)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (delay_us, most) = self.hindrances.next().unwrap_or((0, usize::MAX));
        self.now_us += delay_us;
        self.check_plug()?;
        let bytes = &bytes[..bytes.len().min(most)];
        if bytes.is_empty() {
            return Ok(0);
        }
        if self.sent.last().is_none_or(|sent| sent.text.ends_with('\n')) {
            let start_us = self.now_us.max(self.wire.stats().last_byte_us.unwrap_or(0));
            self.sent.push(Sent { start_us, ..Sent::default() });
        }
        let is_lost = self.lost_writes > 0;
        self.lost_writes -= usize::from(is_lost);
        self.wire.write(self.now_us, &if is_lost { vec![b'\n'; bytes.len()] } else { bytes.to_vec() });
        let sent = self.sent.last_mut().unwrap();
        sent.text.push_str(&String::from_utf8_lossy(bytes));
        sent.end_us = self.wire.stats().last_byte_us.unwrap();
        self.writes.push((bytes.to_vec(), sent.end_us));
        Ok(bytes.len())
    }

    fn baud(&self) -> Option<u32> {
        Some(self.baud)
    }

    fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        if baud != std::mem::replace(&mut self.baud, baud) {
            self.wire.set_host_baud(baud);
            self.unread.clear();
        }
        Ok(())
    }

    fn now_us(&self) -> u64 {
        self.now_us
    }
}

/// The options that leave nothing to detect.
pub(crate) fn known(receiver: Receiver, baud: u32) -> SessionOptions {
    let mut options = SessionOptions::default();
    (options.receiver, options.baud) = (Some(receiver), Some(baud));
    options
}

pub(crate) fn open<L: Link>(link: L, options: &SessionOptions) -> Session<L> {
    let mut session = Session::new(link, options);
    session.set_time(START);
    session
}

pub(crate) fn on_teseo<R: gnss_sim::Receiver>(teseo: R, baud: u32, faults: &[Fault]) -> Session<Virtual<R>> {
    open(Virtual::new(teseo, baud, faults), &known(Receiver::Teseo, baud))
}

/// A session on a Teseo that has just been switched on.
pub(crate) fn teseo(manners: Manners, baud: u32, faults: &[Fault]) -> Session<Virtual<Teseo>> {
    on_teseo(Teseo::new(manners, START), baud, faults)
}

/// Keeps what `pick` makes of each event.
pub(crate) fn observe<L: Link, T: Send + 'static>(
    session: &mut Session<L>,
    pick: fn(Event<'_>) -> Option<T>,
) -> impl Fn() -> Vec<T> + use<L, T> {
    let kept = Arc::new(Mutex::new(Vec::new()));
    let shared = kept.clone();
    session.set_observer(move |event| shared.lock().unwrap().extend(pick(event)));
    move || std::mem::take(&mut kept.lock().unwrap())
}

pub(crate) fn notice(event: Event<'_>) -> Option<Notice> {
    if let Event::Notice(notice) = event { Some(notice) } else { None }
}

/// By how much the deadline of one command may have grown: by the delay of each of its three replies,
/// or by a second `command_ms` for a receiver's first answer.
pub(crate) fn lateness_ms<L: Link>(session: &Session<L>) -> u32 {
    (3 * session.reply_delay().as_millis() as u32).max(Timeouts::default().command_ms)
}

/// u-blox's own predictions (MGA-ANO) for these satellites, for the day of [`START`] and the days on either side.
pub(crate) fn offline_file(sats: &[Sat]) -> Vec<u8> {
    [19, 20, 21].into_iter().flat_map(|day| sats.iter().flat_map(move |&sat| ano_frame(sat, day))).collect()
}

/// The prediction for a day of December 2026. Its orbit is filler.
pub(crate) fn ano_frame(sat: Sat, day: u8) -> Vec<u8> {
    let gnss_id = match sat.system() {
        System::Gps => 0,
        System::Galileo => 2,
        System::Beidou => 3,
        other => panic!("no id for {other}"),
    };
    let head = [0, 0, sat.number(), gnss_id, 26, 12, day, 12];
    gnss_testkit::navigation::ubx(0x13, 0x20, &[&head[..], &[0x5A; 68]].concat())
}

/// A simulated u-blox that has a fault for one frame alone. The function makes that fault from a percentage.
pub(crate) struct FaultyAt(pub(crate) Ublox, pub(crate) Vec<u8>, pub(crate) fn(u8) -> Fault);

pub(crate) fn refusing(frame: Vec<u8>) -> Virtual<FaultyAt> {
    Virtual::new(FaultyAt(Ublox::new(sky(), START), frame, Fault::Errors), 115_200, &[])
}

impl gnss_sim::Receiver for FaultyAt {
    fn message_length(&self, bytes: &[u8]) -> Option<usize> {
        self.0.message_length(bytes)
    }

    fn command(&mut self, line: &gnss_sim::Line<'_>, out: &mut gnss_sim::Output) {
        self.0.add_fault(self.2(if line.bytes.ends_with(&self.1) { 100 } else { 0 }));
        self.0.command(line, out);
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
