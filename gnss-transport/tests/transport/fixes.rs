//! Asking whether a receiver has a fix.

use std::collections::VecDeque;
use std::io;
use std::time::Duration;

use gnss_proto::{LeapSeconds, Position};
use gnss_sim::{Fault, Manners, Teseo};
use gnss_testkit::navigation::*;
use gnss_transport::inject::Options;
use gnss_transport::link::Link;
use gnss_transport::sky::ShownSky;
use gnss_transport::{Error, ErrorKind, Fix, FixTest, Receiver, Session, SessionOptions, Start};

use crate::support::{SECOND_US, START, Virtual, here, known, on_teseo, open, sky, teseo};

/// Prints these sentences once a second, and fails a test that writes to it.
struct Printer {
    bytes: Vec<u8>,
    now_us: u64,
}

impl Link for Printer {
    fn read(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        let second = self.now_us / SECOND_US;
        self.now_us += timeout.as_micros() as u64;
        if self.now_us / SECOND_US == second { Ok(0) } else { io::Read::read(&mut &self.bytes[..], buffer) }
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        panic!("it was sent {bytes:?}")
    }

    fn baud(&self) -> Option<u32> {
        None
    }

    fn now_us(&self) -> u64 {
        self.now_us
    }
}

fn fix_of(bodies: &[&str]) -> Result<Option<Fix>, Error> {
    let sentence = |body: &&str| format!("${body}*{:02X}\r\n", body.bytes().fold(0, |sum, byte| sum ^ byte));
    fix_in(bodies.iter().map(sentence).collect::<String>().into())
}

fn fix_in(bytes: Vec<u8>) -> Result<Option<Fix>, Error> {
    Session::new(Printer { bytes, now_us: 0 }, &SessionOptions::default()).fix()
}

const RMC: &str = "GNRMC,101500.000,A,3354.0000,S,07036.0000,W,0.0,0.0,201226,,,A";
const GGA: &str = "GNGGA,101500.000,3354.0000,S,07036.0000,W,1,08,1.0,500.0,M,30.5,M,,";

#[test]
fn any_receiver_that_prints_nmea_gives_as_much_as_it_prints() {
    let at = |altitude_m| Position::new(-33.9, -70.6, altitude_m).unwrap();
    let parts =
        |bodies| fix_of(bodies).unwrap().map(|fix| (fix.position, fix.time.map(|time| time.to_string()))).unwrap();
    let time = Some("2026-12-20T10:15:00Z".to_owned());
    assert_eq!(parts(&[GGA, RMC]), (at(530.5), time.clone()));
    assert_eq!(parts(&[RMC]), (at(0.0), time));
    assert_eq!(parts(&[GGA]), (at(530.5), None));
    assert_eq!(fix_of(&["GPTXT,01,01,02,hello"]).unwrap_err().kind(), ErrorKind::TimedOut);
}

#[test]
fn an_old_or_estimated_position_is_no_fix() {
    for body in [RMC.replacen(",A,", ",V,", 1), RMC.replace(",,,A", ",,,E"), GGA.replace(",1,08", ",6,08")] {
        assert_eq!(fix_of(&[&body]).unwrap(), None, "{body}");
    }
}

#[test]
fn a_cold_receiver_says_no_within_a_second_and_is_sent_nothing() {
    let mut session = teseo(Manners::St, 9600, &[]);
    assert_eq!(session.fix().unwrap(), None);
    assert!(session.link().now_us < 1_200_000 && session.link().sent.is_empty());
    assert!(teseo(Manners::St, 9600, &[Fault::Mute]).fix().is_err());
}

#[test]
fn sentences_from_before_the_call_do_not_give_the_time() {
    let mut session = on_teseo(Teseo::new(Manners::St, START).with_sky(sky()).with_fix(), 9600, &[]);
    session.link_mut().now_us += 20 * SECOND_US;
    let fix = session.fix().unwrap().unwrap();
    assert!((0.0..2.0).contains(&session.time().seconds_since(fix.time.unwrap().to_gps(&LeapSeconds::BUILT_IN))));
    assert!((fix.position.latitude_deg() - here().latitude_deg()).abs() < 1e-4);
}

/// A link with old output in front of the receiver's. A read gives `size` bytes at most, and takes `read_us`.
struct Backlog {
    queue: VecDeque<u8>,
    size: usize,
    read_us: u64,
    /// What the receiver prints now, for each second of the day.
    live: fn(u64) -> Vec<u8>,
    now_us: u64,
}

impl Link for Backlog {
    fn read(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        // As a socket whose data is still on its way, it has nothing for a read that does not wait.
        if timeout.is_zero() {
            return Ok(0);
        }
        let second = self.now_us / SECOND_US;
        self.now_us += if self.queue.is_empty() { timeout.as_micros() as u64 } else { self.read_us };
        if self.now_us / SECOND_US > second {
            self.queue.extend((self.live)(43_200 + second));
        }
        let count = self.size.min(buffer.len()).min(self.queue.len());
        buffer.iter_mut().zip(self.queue.drain(..count)).for_each(|(place, byte)| *place = byte);
        Ok(count)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        panic!("it was sent {bytes:?}")
    }

    fn baud(&self) -> Option<u32> {
        None
    }

    fn now_us(&self) -> u64 {
        self.now_us
    }
}

fn epoch(second: u64, has_fix: bool) -> Vec<u8> {
    let stamp = format!("{:02}{:02}{:02}", second / 3600, second / 60 % 60, second % 60);
    let text = format!("${GGA}\r\n${RMC}\r\n").replace("101500", &stamp);
    if has_fix { text } else { text.replace(",1,08", ",0,00").replace(".000,A,", ".000,V,") }.into_bytes()
}

#[test]
fn a_backlog_of_any_length_is_no_present_fix_at_any_speed_of_reading() {
    let printers: [fn(u64) -> Vec<u8>; 3] =
        [|_| Vec::new(), |second| epoch(second, false), |second| epoch(second, true)];
    let mut present_fixes = 0;
    // An epoch has 136 bytes, so these read from a third as fast as the receiver prints to 30,000 times.
    for (size, read_us) in [
        (1, 20_000),
        (1, 10_000),
        (1, 8100),
        (1, 7353),
        (1, 7000),
        (1, 6700),
        (1, 5000),
        (1, 1000),
        (1, 10),
        (16, 10_000),
        (64, 50_000),
        (4096, 1000),
    ] {
        for (epochs, (kind, live)) in [1, 2, 3, 10, 600]
            .into_iter()
            .flat_map(|epochs| printers.into_iter().enumerate().map(move |one| (epochs, one)))
        {
            let queue = (0..epochs).flat_map(|count| epoch(21_600 + count, true)).collect();
            let result =
                Session::new(Backlog { queue, size, read_us, live, now_us: 0 }, &SessionOptions::default()).fix();
            if let Ok(Some(fix)) = result {
                assert!(
                    kind == 2 && fix.is_live && fix.time.unwrap().hms().0 == 12,
                    "{size} in {read_us}, {epochs}: {fix:?}"
                );
                present_fixes += 1;
            } else {
                assert!(
                    kind != 2 || epochs > 10 || size as u64 * 1000 < read_us,
                    "{size} in {read_us}, {epochs}: {result:?}"
                );
            }
        }
    }
    assert!(present_fixes >= 20);
}

#[test]
fn a_report_that_only_repeats_is_not_live() {
    assert!(!fix_of(&[GGA, RMC]).unwrap().unwrap().is_live);
}

#[test]
fn the_baud_rate_is_searched_for_only_if_the_ports_is_wrong() {
    for port_baud in [115_200, 9600] {
        let mut link = Virtual::new(Teseo::new(Manners::St, START).with_sky(sky()).with_fix(), 115_200, &[]);
        link.set_baud(port_baud).unwrap();
        let mut session = open(link, &SessionOptions::default());
        assert!(session.fix().unwrap().is_some());
        assert_eq!(session.link().sent.is_empty(), port_baud == 115_200);
    }
}

#[test]
fn a_binary_fix_is_seen_and_outranks_the_sentences_that_gpsd_makes_from_it() {
    let casic = [casic_nav(0x03, &pv_payload()), casic_nav(0x10, &timeutc_payload())].concat();
    for bytes in [nav_pvt(true), casic] {
        let fix = fix_in(bytes).unwrap().unwrap();
        assert_eq!(fix.position, Position::new(48.1, 11.6, 567.0).unwrap());
        assert_eq!(fix.time.unwrap().to_string(), "2026-12-20T12:00:00Z");
    }
    let sentences = format!("${GGA}\r\n${RMC}\r\n").into_bytes();
    assert_eq!(fix_in([nav_pvt(false), sentences.clone()].concat()).unwrap(), None);
    let fix = fix_in([casic_nav(0x03, &pv_payload()), sentences].concat()).unwrap().unwrap();
    assert!(fix.position.altitude_m() == 567.0 && fix.time.is_some());
    let error = fix_in(casic_nav(0x10, &timeutc_payload())).unwrap_err();
    assert!(error.to_string().contains("no fix report that we can read"), "{error}");
}

/// A u-blox that only answers MON-VER. Each second it prints `epoch` of the seconds since its restart.
struct BinaryUblox {
    epoch: fn(u64) -> Vec<u8>,
    restart_us: Option<u64>,
    unread: Vec<u8>,
    now_us: u64,
}

impl Link for BinaryUblox {
    fn read(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        if self.unread.is_empty() {
            let second = self.now_us / SECOND_US;
            self.now_us += timeout.as_micros() as u64;
            if self.now_us / SECOND_US > second {
                self.unread =
                    (self.epoch)(self.restart_us.map_or(u64::MAX, |then_us| (self.now_us - then_us) / SECOND_US));
            }
        }
        io::Read::read(&mut &std::mem::take(&mut self.unread)[..], buffer)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match bytes {
            [0xB5, 0x62, 0x0A, 0x04, ..] => {
                self.unread.extend(ubx(0x0A, 0x04, &with(vec![0; 40], &[(30, b"00080000")])))
            }
            [0xB5, 0x62, 0x06, 0x04, ..] => self.restart_us = Some(self.now_us),
            _ => {}
        }
        Ok(bytes.len())
    }

    fn baud(&self) -> Option<u32> {
        None
    }

    fn now_us(&self) -> u64 {
        self.now_us
    }
}

fn binary_ublox(epoch: fn(u64) -> Vec<u8>) -> Session<BinaryUblox> {
    open(BinaryUblox { epoch, restart_us: None, unread: Vec::new(), now_us: 0 }, &known(Receiver::Ublox, 9600))
}

#[test]
fn a_first_fix_is_timed_by_nav_pvt_and_the_antenna_is_blamed_only_if_the_receiver_says_it_has_none() {
    let timed = |epoch, limit_s| {
        binary_ublox(epoch).time_first_fix(Start::Cold, None, &Options::default(), Duration::from_secs(limit_s))
    };
    let fix = timed(|seconds| nav_pvt(seconds >= 30), 60).unwrap();
    assert_eq!((fix.time.as_secs(), fix.position.unwrap().latitude_deg()), (30, 48.1));
    assert!(timed(|_| nav_pvt(false), 60).unwrap_err().to_string().contains("antenna"));
    for limit_s in [8, 60] {
        let error = timed(|_| nav_sat(&[]), limit_s).unwrap_err();
        assert!(error.kind() == ErrorKind::TimedOut && error.to_string().contains("no fix report"), "{error}");
    }
}

#[test]
fn a_test_of_the_first_fix_ends_soon_if_the_receiver_reports_none() {
    let mut session = binary_ublox(|_| nav_sat(&[]));
    let result = session.test_first_fix(&FixTest::default(), None, &Options::default(), |run| panic!("{run:?}"));
    assert!(result.is_err() && session.link().now_us < 20 * SECOND_US);
}

#[test]
fn a_binary_list_of_satellites_outranks_gsv_for_its_systems() {
    let angles = |bytes: &[u8]| {
        let mut shown = ShownSky::default();
        for_each_frame(bytes, |frame| shown.hear_frame(frame));
        shown.angles().iter().map(|(sat, (elevation, _))| format!("{sat} {elevation}")).collect::<Vec<_>>().join(", ")
    };
    // The numbers are those of gpsd 3.22. It writes 158 for an SBAS satellite, and 173 for IMES.
    let gsv = b"$GPGSV,2,1,07,05,11,100,30,158,12,150,30,307,13,101,30,408,14,102,30\r\n\
                $GPGSV,2,2,07,194,15,104,30,73,16,105,30,173,17,021,30\r\n";
    assert_eq!(angles(gsv), "G05 11, R09 16, E07 13, C08 14, J02 15");
    let (old, new) = (nav_sat(&[(0, 1, 20, 100)]), nav_sat(&[(0, 5, 40, 100), (3, 40, 41, 100), (0, 6, -91, 0)]));
    assert_eq!(angles(&[&old, &new, &gsv[..]].concat()), "G05 40, C40 41");
    assert_eq!(angles(&[&nav_info(0x21, 9, 42, 100), &gsv[..]].concat()), "G05 11, R09 16, E07 13, C09 42, J02 15");
}
