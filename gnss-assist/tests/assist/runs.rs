//! When a run asks a server, and which one.

use std::fs;

use gnss_assist::run::{Advice, Cause, Completion, FixState, RunOptions, SourceList, Unfetched};
use gnss_assist::time::{Doubt, Host, JudgedClock, Origin};
use gnss_assist::{Error, GpsTime};
use gnss_testkit::{repository, sample, utc};

use crate::board::*;

fn noon(minutes: i64) -> GpsTime {
    utc("2026-12-20T12:03:00Z").plus_seconds(minutes * 60)
}

/// The requests of one run with a cold receiver, under a right clock of this boot.
fn requests_of(board: &Board, options: &RunOptions, now: GpsTime, boot_id: &str) -> usize {
    let mut host = Host::other(now);
    host.boot_id = boot_id.into();
    let ended = board.run(options.clone(), JudgedClock::of_host(host, LEAP), Sim::Cold(now), |download| {
        serve(download, now, Some(now))
    });
    assert_eq!((ended.result.unwrap(), ended.sent), (Completion::Whole, Some(SATELLITES)));
    board.requests.take().len()
}

#[test]
fn a_metered_run_asks_when_the_kept_records_run_out_and_once_after_each_boot() {
    let board = Board::new("metered");
    let mut options = board.options();
    options.metered = true;
    let runs = [(0, "a"), (30, "a"), (35, "b"), (40, "b"), (60, "b"), (120, "b")];
    assert_eq!(runs.map(|(minutes, boot)| requests_of(&board, &options, noon(minutes), boot)), [1, 0, 1, 0, 1, 0]);
}

#[test]
fn a_list_falls_back_gives_each_kind_of_content_and_is_not_asked_too_often() {
    let board = Board::new("list");
    let list = "version 1\norbits 15 http://a.test/{week}/{dow} # down\norbits 15 http://b.test/page\n\
                orbits 15 http://c.test/{week}/{dow}\norbits 15 http://d.test/{week}/{dow}\n\
                ionosphere 1440 http://c.test/{week}/{dow}\nionosphere 1440 http://e.test/header\nalmanacs 10080 http://f.test/yuma\n";
    let mut options = board.options();
    (options.sources, options.list) = (Vec::new(), Some(SourceList::parse("list", list).unwrap()));
    let servers_at = |minutes| {
        let now = noon(minutes);
        let mut ended = board.run(options.clone(), host_clock(now), Sim::Cold(now), |download| {
            match &download.url().authority()[..1] {
                "a" => Err(Unfetched::new(Cause::Unreachable, "no route")),
                "b" => download.body(b"<!DOCTYPE html><html>Log in</html>").map(|()| 200),
                "e" => download.body(sample::rinex_with_parameters().as_bytes()).map(|()| 200),
                "f" => download.body(&fs::read(repository("data/sample.alm")).unwrap()).map(|()| 200),
                _ => serve(download, now, Some(now)),
            }
        });
        assert!(ended.result.is_ok_and(|done| done == Completion::Whole) && ended.sent > Some(SATELLITES));
        let parameters = ended.run.set().unwrap().records().parameters_at(now);
        assert!(parameters.ionosphere.is_some() && parameters.utc.is_some());
        board.requests.take().iter().map(|url| &url[7..8]).collect::<String>()
    };
    // The ionosphere's first server is not asked again for today's file, and has none in yesterday's either.
    assert_eq!([0, 14, 16].map(servers_at), ["abccef", "", "abc"]);
}

#[test]
fn a_wrong_list_is_refused_by_its_line_without_its_text() {
    let error = |text| SourceList::parse("mine", text).unwrap_err().to_string();
    assert!(error("#\norbit 15 http://me:secret@h/").starts_with("mine: line 2: write orbits"));
    assert!(error("version 2").contains("only version 1") && error("").contains("lists no server"));
    assert!(!error("orbits soon http://me:secret@h/").contains("secret"));
    assert_eq!(
        SourceList::load(None).unwrap(),
        SourceList::parse("", &SourceList::BUILT_IN.replace('\n', "\r\n")).unwrap()
    );
}

#[test]
fn a_fix_that_two_clocks_outvote_is_no_fix_and_is_not_remembered() {
    let (board, now) = (Board::new("outvoted"), noon(0));
    let mut options = board.options();
    options.if_needed = true;
    let ended =
        board.run(options, host_clock(now), Sim::Tracking(noon(-360)), |download| serve(download, now, Some(now)));
    assert_eq!(
        (ended.run.fix_state(), ended.run.clock().origin(), ended.sent),
        (Some(FixState::No), Origin::Host, Some(SATELLITES))
    );
    assert!(!fs::read_to_string(board.state().join("state.json")).unwrap().contains("latitude"));
}

#[test]
fn a_daily_file_that_a_wrong_clock_asked_for_does_not_bear_that_clock_out() {
    let (board, now) = (Board::new("archive"), noon(0));
    let ended = board
        .run(board.options(), host_clock(noon(-37 * 60)), Sim::Tracking(now), |download| serve(download, now, None));
    assert_eq!((ended.run.clock().origin(), ended.sent), (Origin::Receiver, Some(SATELLITES)));
}

#[test]
fn a_metered_run_that_hears_a_replayed_fix_first_still_asks_for_its_own_clocks_day() {
    for days in [-400, 400] {
        let (board, now) = (Board::new("replayed"), noon(0));
        let mut options = board.options();
        options.metered = true;
        let ended = board
            .run(options, host_clock(now), Sim::Tracking(noon(days * 1440)), |download| serve(download, now, None));
        assert_eq!((ended.run.clock().origin(), ended.sent), (Origin::Host, Some(SATELLITES)), "{days}");
    }
}

#[test]
fn if_possible_excuses_only_what_the_board_cannot_help() {
    let board = Board::new("if-possible");
    let boot = |host, source: Option<&str>| {
        let mut options = board.options();
        (options.offline, options.if_possible) = (true, true);
        options.sources.extend(source.map(|path| std::ffi::OsString::from(path).into()));
        let mut strict = options.clone();
        strict.if_possible = false;
        assert!(board.run(strict, host_clock(host), Sim::Cold(host), |_| unreachable!()).result.is_err());
        let ended = board.run(options, host_clock(host), Sim::Cold(host), |_| unreachable!());
        ended.result.map(|completion| (completion, ended.advice))
    };
    assert_eq!(boot(noon(0), None).unwrap(), (Completion::Whole, vec![Advice::NothingKept]));
    assert!(matches!(boot(noon(0), Some("absent.rnx")), Err(Error::Open(..))));
    requests_of(&board, &board.options(), noon(0), "a");
    assert_eq!(boot(noon(600), None).unwrap(), (Completion::Whole, vec![Advice::TooOld]));
    let in_2000 = utc("2000-01-01T00:00:00Z");
    assert_eq!(boot(in_2000, None).unwrap(), (Completion::Whole, vec![Advice::TimeInDoubt(Doubt::NotSet)]));
}

#[test]
fn a_lists_server_that_failed_is_left_alone_if_it_asks_for_that_or_is_not_needed() {
    let board = Board::new("pauses");
    let list = "orbits 0 http://a.test/busy\norbits 0 http://b.test/gone\norbits 0 http://c.test/{week}/{dow}\nalmanacs 600 http://d.test/gone";
    let mut options = board.options();
    (options.sources, options.list) = (Vec::new(), Some(SourceList::parse("list", list).unwrap()));
    let servers_at = |minutes| {
        let now = noon(minutes);
        let ended = board.run(options.clone(), host_clock(now), Sim::Cold(now), |download| {
            match &download.url().authority()[..1] {
                "a" => {
                    download.header("Retry-After", "3600");
                    Ok(429)
                }
                "c" => serve(download, now, Some(now)),
                _ => Ok(404),
            }
        });
        assert_eq!((ended.result.unwrap(), ended.sent), (Completion::Whole, Some(SATELLITES)));
        board.requests.take().iter().map(|url| &url[7..8]).collect::<String>()
    };
    assert_eq!([0, 30, 61, 601].map(servers_at), ["abcd", "bc", "abc", "abcd"]);
}

#[test]
fn a_download_of_almanacs_alone_does_not_cost_the_kept_ephemerides() {
    let (board, now) = (Board::new("almanacs"), noon(0));
    requests_of(&board, &board.options(), now, "a");
    let almanacs = fs::read(repository("data/sample.alm")).unwrap();
    board.run(board.options(), host_clock(now), Sim::Cold(now), |download| download.body(&almanacs).map(|()| 200));
    assert_eq!(board.kept_at(now), SATELLITES);
}

#[test]
fn a_board_whose_clock_is_restored_at_each_boot_is_known_as_that_though_it_was_never_right() {
    let (board, now) = (Board::new("restored"), noon(0));
    let run = |boot_id: &str, receiver, is_offline| {
        let (mut host, mut options) = (Host::other(noon(-60)), board.options());
        (host.boot_id, host.has_real_time_clock, options.offline) = (boot_id.into(), false, is_offline);
        board
            .run(options, JudgedClock::of_host(host, LEAP), receiver, |download| serve(download, now, Some(now)))
            .run
            .clock()
            .doubt()
    };
    assert_eq!([run("a", Sim::Cold(now), false), run("b", Sim::Cold(now), true)], [None, Some(Doubt::Restored)]);
}

#[test]
fn a_list_goes_on_after_a_server_whose_file_is_thin_or_cut() {
    let (board, now) = (Board::new("thin"), noon(0));
    let list = ["a", "b", "c", "d"].map(|host| format!("orbits 15 http://{host}.test/{{week}}/{{dow}}\n")).concat();
    let mut options = board.options();
    (options.sources, options.list) = (Vec::new(), Some(SourceList::parse("list", &list).unwrap()));
    let whole = String::from_utf8(daily_file(now, now).unwrap()).unwrap();
    let one_record = [&whole[..whole.find("\nG01").unwrap()], &whole[whole.rfind("\nG19").unwrap()..]].concat();
    let ended =
        board.run(options, host_clock(now), Sim::Cold(now), |download| match &download.url().authority()[..1] {
            "a" => download.body(one_record.as_bytes()).map(|()| 200),
            "b" => download.body(whole.as_bytes()).and(Err(Unfetched::new(Cause::Unreachable, "cut"))),
            _ => serve(download, now, Some(now)),
        });
    assert_eq!(
        (ended.result.unwrap(), ended.sent, board.requests.borrow().len()),
        (Completion::Whole, Some(SATELLITES), 3)
    );
}
