//! A month of hourly runs, with a real server on loopback and a real folder, from the tool and from C.

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, UNIX_EPOCH};

use gnss_assist::run::{Run, RunOptions};
use gnss_assist::time::JudgedClock;
use gnss_codec::rinex;
use gnss_codec::teseo::Packed;
use gnss_proto::select::Omitted;
use gnss_proto::{GpsTime, Kind, Position, Record, Sat, System};
use gnss_sim::{Manners, Sky, Teseo};
use gnss_testkit::{Scratch, utc};

use super::hosts::{BAUD, Host, Outcome, ran_in_a_clean_environment};
use super::server::{self, Server, status};
use super::{LEAP, Line};

const HOUR_S: i64 = 3600;
const SATELLITES: usize = 4;

/// Three minutes past the hour. The month has five ends of a week and the end of a year.
fn time_of(hour: i64) -> GpsTime {
    utc("2026-12-10T00:03:00Z").plus_seconds(hour * HOUR_S)
}

/// The server publishes a few GPS satellites on every even hour.
fn published(sky: &Sky, hour: i64) -> Vec<Record> {
    let (time, sats) = (time_of(hour - hour.rem_euclid(2)), [1, 7, 13, 19]);
    Vec::from(sats.map(|sat| sky.record(Kind::Ephemeris, Sat::new(System::Gps, sat).unwrap(), time).unwrap()))
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Network {
    Up,
    Busy,
    HangsUp,
    CutsTheBody,
    LoginPage,
}

fn network_at(hour: i64) -> Network {
    match hour {
        // Longer than any record lasts, and over the end of a week.
        65..=77 => Network::Busy,
        // Over a midnight, and while the clock is reset.
        119..=120 | 301..=302 => Network::HangsUp,
        _ if hour % 17 == 5 => Network::CutsTheBody,
        _ if hour % 29 == 9 => Network::LoginPage,
        _ if hour % 13 == 11 => Network::Busy,
        _ => Network::Up,
    }
}

/// What the board's own clock says.
fn host_time_at(hour: i64) -> GpsTime {
    match hour {
        300..=310 => GpsTime::from_unix_micros(((hour - 300) * HOUR_S + 60) * 1_000_000, &LEAP),
        500..=505 => time_of(hour - 8),
        _ => time_of(hour),
    }
}

/// Daily files by the day of the year. Today's appears at 00:03 with one record, or not yet.
fn answer(sky: &Sky, request: &str, hour: i64) -> Vec<u8> {
    let day_of = |hour| time_of(hour).to_utc(&LEAP).date().day_of_year();
    let hours =
        (hour - 47..=hour).filter(|hour| hour % 2 == 0 && request.starts_with(&format!("GET /{:03} ", day_of(*hour))));
    let mut records: Vec<_> = hours.flat_map(|hour| published(sky, hour)).collect();
    if hour % 24 == 0 && records.len() == SATELLITES {
        records.truncate(usize::from(hour % 48 == 0));
    }
    let mut writer = rinex::Writer::new(Vec::new(), time_of(0).to_utc(&LEAP)).unwrap();
    records.iter().for_each(|record| _ = writer.write(record).unwrap());
    let (body, etag) = (writer.into_inner(), format!("\"{}\"", records.len()));
    let date = httpdate::fmt_http_date(UNIX_EPOCH + Duration::from_micros(time_of(hour).to_unix_micros(&LEAP) as u64));
    let head = |code, length| {
        format!("HTTP/1.1 {code} \r\nDate: {date}\r\nETag: {etag}\r\nContent-Length: {length}\r\n\r\n").into_bytes()
    };
    match network_at(hour) {
        Network::Busy => status(503),
        Network::HangsUp => Vec::new(),
        Network::LoginPage => server::ok(b"<!DOCTYPE html><html><body>Log in</body></html>"),
        _ if records.is_empty() => head(404, 0),
        Network::CutsTheBody => [head(200, body.len()), body[..body.len() / 2].into()].concat(),
        Network::Up if request.contains(&etag) => head(304, 0),
        Network::Up => [head(200, body.len()), body].concat(),
    }
}

type Snapshot = BTreeMap<PathBuf, Vec<u8>>;

fn snapshot(state: &Path) -> Snapshot {
    let entries = [state.into(), state.join("downloads")].into_iter().flat_map(fs::read_dir).flatten().flatten();
    entries.filter_map(|entry| Some((entry.path(), fs::read(entry.path()).ok()?))).collect()
}

/// Leaves the folder as if power had failed halfway through the `nth` file that the last run wrote.
/// False if it wrote none.
fn cut_power(state: &Path, before: &Snapshot, nth: usize) -> bool {
    let mut written: Vec<_> =
        snapshot(state).into_iter().filter(|(path, bytes)| before.get(path) != Some(bytes)).collect();
    written.sort_by_key(|(path, _)| match path.extension().and_then(|ending| ending.to_str()) {
        Some("json") if path.ends_with("state.json") => 3,
        Some("json") => 0,
        Some(_) => 1,
        None => 2,
    });
    let Some(lost) = nth.checked_rem(written.len()).map(|first| &written[first..]) else { return false };
    fs::write(lost[0].0.with_file_name(format!(".agnss-{nth}-0.tmp")), &lost[0].1[..lost[0].1.len() / 2]).unwrap();
    lost.iter().filter(|(path, _)| !before.contains_key(path)).for_each(|(path, _)| fs::remove_file(path).unwrap());
    let is_lost = |path: &PathBuf| !path.exists() || lost.iter().any(|(lost, _)| lost == path);
    before.iter().filter(|(path, _)| is_lost(path)).for_each(|(path, bytes)| fs::write(path, bytes).unwrap());
    true
}

/// How many satellites have a valid record in the state, and how many of those are in view.
fn kept_at(state: &Path, time: GpsTime) -> (usize, usize) {
    let mut options = RunOptions::default();
    (options.state, options.offline) = (Some(state.into()), true);
    let mut run = Run::new(options, JudgedClock::stated(time, LEAP)).unwrap();
    assert!(run.next_download().unwrap().is_none());
    let selection = run.set().unwrap().records().select_at(time);
    let valid =
        selection.decisions().iter().filter(|one| matches!(one.omitted, None | Some(Omitted::BelowHorizon { .. })));
    (valid.count(), selection.chosen().len())
}

#[test]
fn for_a_month_nothing_stale_or_false_is_sent_nothing_kept_is_lost_and_the_state_does_not_grow() {
    if ran_in_a_clean_environment() {
        return;
    }
    let (scratch, of_tool) = (Scratch::new("month-host"), month(&Host::Tool));
    for (hour, of_c) in Host::build_c(&scratch).iter().flat_map(month).enumerate() {
        assert_eq!(of_c, of_tool[hour], "hour {hour}");
    }
}

/// For each hour: the outcome, the records that the receiver then holds, and the requests so far.
fn month(host: &Host) -> Vec<(Outcome, usize, usize)> {
    let (scratch, home) = (Scratch::new("month"), Position::new(48.1, 11.6, 520.0).unwrap());
    let (state, sky, now) = (scratch.join("state"), Sky::synthetic(home), Arc::new(Mutex::new(0)));
    let (served_sky, served_now) = (sky.clone(), now.clone());
    let server = Server::new(move |request, stream| {
        stream.write_all(&answer(&served_sky, request, *served_now.lock().unwrap()))
    });
    let url = format!("http://{}/{{doy}}", server.host);

    // The hour of the newest records that are safely on the disk, and that of the last fix.
    let (mut kept_hour, mut fix_hour) = (-100, None);
    let (mut log, mut sizes, mut counts) = (Vec::new(), Vec::new(), BTreeMap::<&str, usize>::new());
    for hour in 0..31 * 24 {
        *now.lock().unwrap() = hour;
        let (time, is_boot, has_fix) = (time_of(hour), hour % 7 == 3, hour % 3 == 1 && !(400..490).contains(&hour));
        let offline = if is_boot { "--offline" } else { "" };
        // After an hour a board may be further from its last fix than a Teseo allows, unless it is said to stay put.
        let stays_put = if hour % 2 == 0 { "--position-accuracy=100" } else { "" };
        let teseo = Teseo::new(Manners::Quectel, time).with_sky(sky.clone());
        let line = Line::new(if has_fix { teseo.with_fix() } else { teseo }, BAUD);

        let before = snapshot(&state);
        let (ended, Line { wire, .. }) =
            host.run(&state, &url, host_time_at(hour), &format!("{stays_put} {offline}"), line);
        let (after, receiver) = (snapshot(&state), wire.receiver());
        let ((valid, in_view), held) = (kept_at(&state, time), receiver.records().count());
        log.push((ended, held, server.requests().len()));

        let is_download = !is_boot && network_at(hour) == Network::Up;
        let has_told_time = has_fix || (!is_boot && matches!(network_at(hour), Network::Up | Network::CutsTheBody));
        assert_eq!(!ended.is_in_doubt, host_time_at(hour) == time || has_told_time, "hour {hour}");
        let outcome = if ended.was_injected {
            assert!(receiver.clock_error_us().unwrap().abs() < 3_000_000, "hour {hour}");
            let is_remembered = fix_hour.is_some_and(|fix_hour| hour - fix_hour < 72);
            assert!(ended.has_remembered_position == is_remembered || fix_hour == Some(hour - 72), "hour {hour}");
            assert_eq!(receiver.position().is_some(), ended.has_remembered_position && hour % 2 == 0, "hour {hour}");
            let is_home =
                |sent: Position| (sent.latitude_deg() - 48.1).abs() + (sent.longitude_deg() - 11.6).abs() < 1e-3;
            assert!(receiver.position().is_none_or(is_home));
            let timely = [hour - 1, hour].map(|hour| published(&sky, hour)).concat().into_iter();
            let timely: Vec<_> = timely
                .filter(|record| time.seconds_since(record.epoch(&LEAP)).abs() <= 7200.0)
                .map(|record| Packed::from_record(&record).unwrap())
                .collect();
            assert!(receiver.records().all(|held| timely.contains(held)) && held >= in_view, "hour {hour}");
            if held > 0 { "records" } else { "time alone" }
        } else {
            assert_eq!((wire.stats().last_byte_us, ended.exit_status != 1), (None, has_fix), "hour {hour}");
            if has_fix { "not needed" } else { "in doubt" }
        };
        *counts.entry(outcome).or_default() += 1;

        // At midnight the day's first records are not out yet.
        let newest_hour = if hour % 24 == 0 { hour - 2 } else { hour - hour % 2 };
        if !ended.is_in_doubt && hour - if is_download { newest_hour } else { kept_hour } < 2 {
            assert_eq!(valid, SATELLITES, "hour {hour}");
            *counts.entry(if is_download { "downloaded" } else { "served from the state" }).or_default() += 1;
        }
        if hour % 11 == 6 && cut_power(&state, &before, hour as usize / 11) {
            *counts.entry("power cuts").or_default() += 1;
        } else {
            kept_hour = if is_download { newest_hour } else { kept_hour };
            fix_hour = has_fix.then_some(hour).or(fix_hour);
            let files = after;
            assert!(files.len() <= 5, "hour {hour}: {:?}", files.keys());
            assert!(
                files.keys().all(|path| path.extension().is_none_or(|ending| ending == "json" || ending == "earlier"))
            );
            sizes.push(files.values().map(Vec::len).sum::<usize>());
        }
    }
    println!("{counts:?}; the largest state had {:?} bytes", sizes.iter().max());
    assert!(counts.len() == 7 && counts["records"] > 300 && counts["served from the state"] > 50, "{counts:?}");
    assert!(sizes.iter().max().unwrap() <= &(sizes[..72].iter().max().unwrap() + 1024));
    log
}
