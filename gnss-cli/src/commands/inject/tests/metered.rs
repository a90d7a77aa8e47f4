//! The bytes that hourly runs download, from real broadcast files that grow through each day.
//! `docs/performance.md` has the table that this prints.

use std::collections::BTreeMap;
use std::io::Write;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicI64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::{Duration, UNIX_EPOCH};

use flate2::write::GzEncoder;
use gnss_assist::{Options, Receiver};
use gnss_codec::assistance::Assistance;
use gnss_codec::source::{self, Item};
use gnss_codec::{bundle, rinex};
use gnss_proto::select::Criteria;
use gnss_proto::{GpsTime, Position, Record, System};
use gnss_sim::{Manners, Sky, Teseo};
use gnss_testkit::{Scratch, corpus_bytes, utc};

use super::hosts::{BAUD, Host, ran_in_a_clean_environment};
use super::server::Server;
use super::{LEAP, Line};

type Bytes = Arc<Vec<u8>>;

const DAILY: &str = "daily/{doy}";
const BUNDLES: &str = "{receiver}-{slot}.agb";

/// The first day of the corpus's files is day 234 of 2024.
fn time_of(hour: i64) -> GpsTime {
    utc("2024-08-21T00:03:00Z").plus_seconds(hour * 3600)
}

fn scratch(name: &str) -> Scratch {
    Scratch::new(&format!("{}-{name}", std::thread::current().name().unwrap().replace(':', "-")))
}

/// The records of each day, and the files that have been made of them.
struct Archive {
    days: Vec<Vec<Record>>,
    files: Mutex<BTreeMap<(String, i64), Bytes>>,
}

impl Archive {
    fn of(names: impl Iterator<Item = String>) -> Option<Arc<Self>> {
        let read = |name: String| {
            let mut records = Vec::new();
            let take = |item: Item<'_>| {
                records.extend(if let Item::Record(entry) = item { Some(*entry.record()) } else { None });
                ControlFlow::Continue(())
            };
            source::read(&corpus_bytes(&name)?[..], &source::Options::new(time_of(0)), take).unwrap();
            Some(records)
        };
        Some(Arc::new(Self { days: names.map(read).collect::<Option<_>>()?, files: Mutex::default() }))
    }

    /// A GPS record goes on the air two hours before its epoch, and the others at about their epoch.
    fn heard(&self, day: i64, hour: i64) -> impl Iterator<Item = &Record> {
        let lead_s = |record: &Record| if record.sat().system() == System::Gps { 7200 } else { 0 };
        let records = self.days.get(day as usize).into_iter().flatten();
        records.filter(move |record| record.epoch(&LEAP) <= time_of(hour).plus_seconds(lead_s(record)))
    }

    fn file(&self, path: &str, hour: i64) -> Bytes {
        let day = path.strip_prefix("daily/").map(|day| day.parse::<i64>().unwrap() - 234);
        let make = || match day {
            Some(day) => {
                let packer = GzEncoder::new(Vec::new(), flate2::Compression::default());
                let mut writer = rinex::Writer::new(packer, time_of(0).to_utc(&LEAP)).unwrap();
                self.heard(day, hour).for_each(|record| _ = writer.write(record).unwrap());
                writer.into_inner().finish().unwrap()
            }
            None => {
                let mut set = Assistance::new(Criteria::new(time_of(hour)));
                let recent = [hour / 24 - 1, hour / 24].into_iter().flat_map(|day| self.heard(day, hour));
                recent.filter(|record| record.epoch(&LEAP) > time_of(hour - 8)).for_each(|&record| set.add(record));
                let target = Receiver::Teseo.target(&Options::default()).unwrap();
                bundle::write(bundle::Name::parse(path).unwrap(), &*target, &set).unwrap()
            }
        };
        let version = day.map_or(hour, |day| hour.min(day * 24 + 24));
        self.files.lock().unwrap().entry((path.into(), version)).or_insert_with(|| make().into()).clone()
    }
}

/// The bytes of all requests and answers in a day, on average. About every other day the board also boots once without a
/// network or a fix, and must then be assisted if it predicts.
fn bytes_a_day(archive: &Arc<Archive>, host: &Host, path: &str, flags: &str, has_fix: bool) -> usize {
    let (scratch, now, bytes) = (scratch("state"), Arc::new(AtomicI64::new(0)), Arc::new(AtomicUsize::new(0)));
    let (served, served_now, counted) = (archive.clone(), now.clone(), bytes.clone());
    let server = Server::new(move |request, stream| {
        let hour = served_now.load(Relaxed);
        let file = served.file(&request.split(' ').nth(1).unwrap()[1..], hour);
        let etag = format!("\"{}\"", file.len());
        let (status, body) = if request.contains(&etag) { (304, &[][..]) } else { (200, &file[..]) };
        let date =
            httpdate::fmt_http_date(UNIX_EPOCH + Duration::from_micros(time_of(hour).to_unix_micros(&LEAP) as u64));
        let head =
            format!("HTTP/1.1 {status} \r\nDate: {date}\r\nETag: {etag}\r\nContent-Length: {}\r\n\r\n", body.len());
        counted.fetch_add(request.len() + head.len() + body.len(), Relaxed);
        stream.write_all(&[head.as_bytes(), body].concat())
    });
    let (url, sky) =
        (format!("http://{}/{path}", server.host), Sky::synthetic(Position::new(48.1, 11.6, 520.0).unwrap()));
    let run = |hour, flags: &str, has_fix| {
        let teseo = Teseo::new(Manners::Quectel, time_of(hour)).with_sky(sky.clone());
        let line = Line::new(if has_fix { teseo.with_fix() } else { teseo }, BAUD);
        let (outcome, line) = host.run(&scratch.join("state"), &url, time_of(hour), flags, line);
        let stored = line.wire.receiver().records().count();
        assert!(
            outcome.exit_status == 0 && outcome.was_injected != has_fix && (has_fix || stored >= 8),
            "{flags}, hour {hour}: {outcome:?}, {stored}"
        );
    };
    // The first day only fills the state.
    for hour in 0..archive.days.len() as i64 * 24 {
        now.store(hour, Relaxed);
        if hour == 24 {
            bytes.store(0, Relaxed);
        }
        if hour % 53 == 30 && flags.contains("--predict") {
            run(hour, "--offline --predict", false);
        }
        run(hour, flags, has_fix);
    }
    bytes.load(Relaxed) / (archive.days.len() - 1)
}

fn month() -> Option<Arc<Archive>> {
    Archive::of((234..264).map(|day| format!("predict/gps/2024{day}.rnx.gz")))
}

fn a_month_takes_under_a_quarter_of_the_bytes(path: &str) {
    let folder = scratch("host");
    let Some((archive, c_host)) = month().zip(Host::build_c(&folder)) else { return };
    let hourly = bytes_a_day(&archive, &Host::Tool, path, "", true);
    let [tool, c] = [Host::Tool, c_host].map(|host| bytes_a_day(&archive, &host, path, "--metered --predict", true));
    println!("GPS, {path}, bytes a day: {hourly} hourly; metered, {tool} from the tool and {c} from C");
    // The two clients' requests differ by a few headers.
    assert!(4 * tool.max(c) < hourly && tool.abs_diff(c) < 500);
}

#[test]
fn with_predictions_and_a_fix_a_month_of_daily_files_takes_under_a_quarter_of_the_bytes() {
    if !ran_in_a_clean_environment() {
        a_month_takes_under_a_quarter_of_the_bytes(DAILY);
    }
}

#[test]
fn with_predictions_and_a_fix_a_month_of_bundles_takes_under_a_quarter_of_the_bytes() {
    if !ran_in_a_clean_environment() {
        a_month_takes_under_a_quarter_of_the_bytes(BUNDLES);
    }
}

#[test]
#[ignore = "it only makes the manual's table"]
fn the_bytes_a_day_for_all_systems() {
    let Some(archive) = Archive::of((234..237).map(|day| format!("predict/aug/start_2024{day}.rnx.gz"))) else {
        return;
    };
    for (flags, has_fix) in [("", true), ("--metered", false), ("--metered", true), ("--metered --predict", true)] {
        let [daily, bundles] = [DAILY, BUNDLES].map(|path| bytes_a_day(&archive, &Host::Tool, path, flags, has_fix));
        println!("{flags:20} fix: {has_fix:5}  daily files: {daily:8}  bundles: {bundles:7}");
    }
}
