//! `http://` and `https://` sources.

use std::io::Write;
use std::thread;
use std::time::{Duration, Instant};

use crate::server::{Server, ok, stall, status, with_header};
use crate::support::{AT, BRIEF, Desk, Ran, gzip, sample};

fn encode(desk: &Desk, arguments: &str) -> Ran {
    desk.run(&format!("agnss encode {AT} {arguments}"))
}

fn expected(desk: &Desk) -> String {
    encode(desk, "data/sample.rnx").exits(0).out
}

fn cut(answer: &[u8]) -> Vec<u8> {
    answer[..answer.len() / 2].to_vec()
}

#[test]
fn a_compressed_file_behind_a_redirect_and_a_password_is_injected() {
    let desk = Desk::new();
    let moved = b"HTTP/1.1 302 Found\r\nLocation: ../files/day\r\n\r\n".to_vec();
    let server = Server::answering(vec![moved, ok(&gzip(&sample()))]);
    let ran =
        desk.run(&format!("agnss inject --port sim --json -vv {BRIEF} http://me:hunter2@{}/a/latest", server.host));
    let report = ran.exits(0).hides("hunter2").json();
    assert!(report["verified"].as_u64() > Some(5) && report["verified"] == report["total"], "{report}");
    let second = &server.requests()[1];
    assert!(second.starts_with("GET /files/day ") && second.contains("Authorization: Basic bWU6aHVudGVyMg=="));
}

#[test]
fn a_refusal_is_not_retried_and_shows_no_secret() {
    let desk = Desk::new();
    for (code, hint) in [(401, "check the user name and password"), (404, "not found")] {
        let server = Server::answering(vec![status(code)]);
        let ran = encode(&desk, &format!("-vv 'http://me:hunter2@{}/a?token=hunter2'", server.host));
        ran.exits(1).says(&format!("{}/a?...: HTTP status {code}", server.host)).says(hint).hides("hunter2");
        assert_eq!(server.requests().len(), 1);
    }
    desk.run("agnss encode --position http://me:hunter2@127.0.0.1/a x").exits(2).hides("hunter2");
    desk.run("agnss http://me:hunter2@127.0.0.1/a").exits(2).hides("hunter2");
}

#[test]
fn a_redirect_loop_ends() {
    let server = Server::answering(vec![b"HTTP/1.1 301 Moved\r\nLocation: /again\r\n\r\n".to_vec()]);
    encode(&Desk::new(), &format!("http://{}/", server.host)).exits(1).says("more than 10 redirects");
    assert_eq!(server.requests().len(), 11);
}

#[test]
fn a_password_does_not_follow_a_redirect_to_another_server() {
    let other = Server::answering(vec![ok(&sample())]);
    let first =
        Server::answering(vec![format!("HTTP/1.1 307 Moved\r\nLocation: http://{}/\r\n\r\n", other.host).into()]);
    encode(&Desk::new(), &format!("http://me:hunter2@{}/", first.host)).exits(0);
    assert!(first.requests()[0].contains("Authorization") && !other.requests()[0].contains("Authorization"));
}

#[test]
fn a_stall_and_a_drip_both_time_out() {
    let desk = Desk::new();
    let silent = Server::new(|_, stream| stall(stream));
    encode(&desk, &format!("--net-timeout 0.3 --net-retries 1 http://{}/", silent.host)).exits(1).says("timed out");
    let dripping = Server::new(|_, stream| {
        stream.write_all(b"HTTP/1.1 200 OK\r\nX: ")?;
        loop {
            stream.write_all(b"x")?;
            thread::sleep(Duration::from_millis(50));
        }
    });
    encode(&desk, &format!("--net-deadline 1 http://{}/", dripping.host)).exits(1).says("--net-deadline");
}

#[test]
fn a_failure_that_passes_is_retried_a_bounded_number_of_times() {
    let desk = Desk::new();
    let recovering = Server::answering(vec![status(503), cut(&ok(&sample())), ok(&sample())]);
    assert_eq!(encode(&desk, &format!("http://{}/", recovering.host)).exits(0).out, expected(&desk));
    let down = Server::answering(vec![status(503)]);
    encode(&desk, &format!("http://{}/", down.host)).exits(1).says("503");
    assert_eq!(down.requests().len(), 3);
}

#[test]
fn a_cut_connection_gives_its_whole_records_and_exit_3_and_is_not_kept() {
    let desk = Desk::new();
    let whole = desk.run("agnss decode data/sample.rnx").exits(0).of_type("ephemeris");
    for body in [sample(), gzip(&sample())] {
        let server = Server::answering(vec![cut(&ok(&body))]);
        let source = format!("--net-retries 0 http://{}/", server.host);
        let part = desk.run(&format!("agnss decode {source}")).exits(3).says("cut").of_type("ephemeris");
        assert!(part.len() > whole.len() / 3 && whole.starts_with(&part));
        encode(&desk, &source).exits(3).prints("$PSTMEPHEM");
        assert!(desk.list(".cache/agnss").is_empty());
    }
}

#[test]
fn the_last_good_download_stands_in_while_it_is_valid_and_no_bad_one_replaces_it() {
    let desk = Desk::new();
    let good = gzip(&sample());
    let login = ok(b"<!DOCTYPE html><html><body>Log in</body></html>");
    let bad = [(vec![], 0), (status(503), 0), (login, 0), (cut(&ok(&good)), 3), (ok(&cut(&good)), 3), (status(401), 1)];
    let answers = [ok(&good)].into_iter().chain(bad.iter().map(|(answer, _)| answer.clone())).chain([vec![]]);
    let server = Server::answering(answers.collect());
    let source = format!("--net-retries 0 'http://me:hunter2@{}/a?key=hunter2'", server.host);
    let sentences = encode(&desk, &source).exits(0).out;
    let kept = desk.list(".cache/agnss");
    assert!(kept.len() == 1 && kept[0].bytes().all(|byte| byte.is_ascii_hexdigit()));
    for (_, exit) in bad {
        let ran = encode(&desk, &source).exits(exit);
        if exit != 1 {
            assert_eq!(ran.says("last good download").out, sentences);
        }
        assert_eq!(
            (desk.list(".cache/agnss"), desk.read(&format!(".cache/agnss/{}", kept[0]))),
            (kept.clone(), good.clone())
        );
    }
    desk.run(&format!("agnss encode --at 2026-12-22 {source}")).exits(1).hides("last good download");
    encode(&desk, &format!("--no-cache {source}")).exits(1);
}

#[test]
fn a_login_page_is_named_as_one() {
    let server = Server::answering(vec![ok(b"<!DOCTYPE html>\n<html><body>Log in</body></html>\n")]);
    encode(&Desk::new(), &format!("http://{}/brdc.gz", server.host)).exits(1).says("HTML page");
}

#[test]
fn a_daily_file_that_is_not_there_yet_gives_way_to_the_day_befores() {
    let desk = Desk::new();
    let server =
        Server::new(|head, stream| stream.write_all(&if head.contains("/354/") { ok(&sample()) } else { status(404) }));
    let url = format!("'http://{}/{{yyyy}}/{{doy}}/brdc.{{yy}}n'", server.host);
    assert_eq!(encode(&desk, &url).exits(0).out, expected(&desk));
    // The sample's ephemerides end before midnight, so they are of no use the day after.
    desk.run(&format!("agnss encode --at 2026-12-21T06:00Z {url}"))
        .exits(1)
        .says("/2026/355/brdc.26n: HTTP status 404");

    let almanac = desk.read("data/sample.alm");
    let server = Server::answering(vec![status(404), ok(&almanac)]);
    let ran = desk.run(&format!("agnss encode --at 2027-01-01T00:05Z 'http://{}/{{yyyy}}{{mm}}{{dd}}'", server.host));
    ran.exits(0).says("the day before").prints("$PSTMALMANAC");
    assert!(server.requests()[0].starts_with("GET /20270101 ") && server.requests()[1].starts_with("GET /20261231 "));
    encode(&desk, &format!("'http://{}/{{year}}'", server.host)).exits(2).says("{year} is not one of");
}

#[test]
fn a_proxy_is_asked_for_the_whole_url_unless_the_host_is_exempt() {
    let desk = Desk::new();
    let (proxy, origin) = (Server::answering(vec![ok(&sample()), status(407)]), Server::answering(vec![ok(&sample())]));
    let line =
        format!("http_proxy=http://me:hunter2@{} agnss encode --no-cache {AT} http://{}/a", proxy.host, origin.host);
    desk.run(&line).exits(0);
    let request = &proxy.requests()[0];
    assert!(request.starts_with(&format!("GET http://{}/a ", origin.host)));
    assert!(request.contains("Proxy-Authorization: Basic bWU6aHVudGVyMg==") && origin.requests().is_empty());
    desk.run(&line).exits(1).says("the proxy wants").hides("hunter2");
    desk.run(&format!("no_proxy=127.0.0.1 {line}")).exits(0);
    assert!(proxy.requests().len() == 2 && !origin.requests()[0].contains("Proxy"));
}

#[test]
fn a_file_that_is_too_large_is_refused_before_it_is_fetched() {
    let server = Server::answering(vec![b"HTTP/1.1 200 OK\r\nContent-Length: 2147483648\r\n\r\n".to_vec()]);
    encode(&Desk::new(), &format!("http://{}/", server.host)).exits(1).says("512 MiB");
}

#[test]
fn a_missing_certificate_file_is_not_taken_for_a_network_that_is_down() {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let line = format!("SSL_CERT_FILE=absent agnss encode {AT} https://{}/brdc", listener.local_addr().unwrap());
    Desk::new().run(&line).exits(1).says("SSL_CERT_FILE").hides("trying again");
}

#[test]
fn a_server_that_asks_for_a_pause_gets_it_or_is_left_alone() {
    let (desk, started) = (Desk::new(), Instant::now());
    let server = Server::answering(vec![with_header(status(429), "Retry-After: 3"), ok(&sample())]);
    encode(&desk, &format!("http://{}/", server.host)).exits(0);
    assert!(started.elapsed() >= Duration::from_secs(3) && server.requests().len() == 2);
    let server = Server::answering(vec![with_header(status(503), "Retry-After: 3600")]);
    encode(&desk, &format!("http://{}/", server.host)).exits(1).says("a pause of 3600 s");
    assert_eq!(server.requests().len(), 1);
}

#[test]
fn a_login_by_redirect_netrc_and_cookie_gives_each_secret_to_its_own_host() {
    let login = Server::new(|head, stream| {
        let back = head.split([' ', '=']).nth(2).unwrap();
        let granted = with_header(status(302), &format!("Location: http://{back}/grant\r\nSet-Cookie: login=1"));
        stream.write_all(&if head.contains("Authorization: Basic bWU6aHVudGVyMg==") { granted } else { status(401) })
    });
    let login_host = login.host.replace("127.0.0.1", "localhost");
    let archive = Server::new(move |head, stream| {
        let here = stream.local_addr()?;
        stream.write_all(&match head {
            _ if head.contains("Cookie: session=abc") => ok(&sample()),
            _ if head.starts_with("GET /grant") => {
                with_header(status(302), "Location: /a\r\nSet-Cookie: session=abc; Path=/; HttpOnly")
            }
            _ => with_header(
                status(302),
                &format!("Location: http://{login_host}/?back={here}\r\nSet-Cookie: stray=1; Domain=localhost"),
            ),
        })
    });
    let (desk, source) = (Desk::new(), format!("-vv --no-cache http://{}/a", archive.host));
    encode(&desk, &source).exits(1).says("401");
    desk.write(".netrc", "machine localhost login me password hunter2\ndefault login anyone password anywhere\n");
    assert_eq!(encode(&desk, &source).exits(0).hides("hunter2").hides("session=abc").out, expected(&desk));
    assert!(
        archive.requests().iter().all(|request| !request.contains("Authorization") && !request.contains("login=1"))
    );
    assert!(login.requests().iter().all(|request| !request.contains("Cookie")));
    if gnss_testkit::tool("curl").is_some() {
        desk.run(&format!("curl -sSf -n -L -c jar http://{}/a | cmp - data/sample.rnx", archive.host)).exits(0);
    }
}

#[test]
fn an_unchanged_file_is_not_downloaded_again_unless_its_kept_copy_has_changed() {
    let date = "Sun, 20 Dec 2026 11:00:00 GMT";
    for (validator, condition, value) in
        [("ETag", "If-None-Match", "W/\"1\""), ("Last-Modified", "If-Modified-Since", date)]
    {
        let server = Server::new(move |head, stream| {
            let whole = with_header(ok(&sample()), &format!("{validator}: {value}"));
            stream.write_all(&if head.contains(&format!("{condition}: {value}")) { status(304) } else { whole })
        });
        let (desk, source) = (Desk::new(), format!("http://{}/a", server.host));
        let first = encode(&desk, &source).exits(0).out;
        assert_eq!(encode(&desk, &source).exits(0).hides("last good download").out, first);
        // As an earlier release would, which knows of no index.
        desk.write(&format!(".cache/agnss/{}", desk.list(".cache/agnss")[0]), desk.read("data/sample.alm"));
        assert_eq!(encode(&desk, &source).exits(0).out, first);
        assert_eq!(
            server.requests().iter().map(|request| request.contains(condition)).collect::<Vec<_>>(),
            [false, true, false]
        );
    }
}

#[test]
fn just_after_midnight_a_file_of_one_record_does_not_displace_the_day_befores() {
    let (before, after) = ("2026-12-20T23:50:00Z", "2026-12-21T00:03:00Z");
    let (yesterday, today) = (ok(&gps_file("2026-12-20T23:00:00Z", 1..20)), ok(&gps_file(after, 20..21)));
    // A URL with the date in it, and one that always names the current file.
    let dated = vec![yesterday.clone(), today.clone(), yesterday.clone(), status(503)];
    for (path, answers) in [("{doy}", dated), ("latest", vec![yesterday.clone(), today.clone(), status(503)])] {
        let (desk, server) = (Desk::new(), Server::answering(answers));
        let count = |at| {
            desk.run(&format!("agnss encode --net-retries 0 --at {at} 'http://{}/{path}'", server.host))
                .exits(0)
                .out
                .lines()
                .count()
        };
        assert_eq!([before, after, after].map(count), [19, 20, 20], "{path}");
    }
    let server = Server::answering(vec![today, yesterday]);
    let ran = Desk::new().run(&format!("agnss encode --no-cache --at {after} 'http://{}/{{doy}}'", server.host));
    assert!(ran.exits(0).out.lines().count() == 20 && server.requests()[1].starts_with("GET /354 "));
}

/// Generated ephemerides for this time, as RINEX.
pub(crate) fn gps_file(time: &str, places: std::ops::Range<usize>) -> Vec<u8> {
    let (time, sky) =
        (gnss_testkit::utc(time), gnss_sim::Sky::synthetic(gnss_proto::Position::new(48.1, 11.6, 520.0).unwrap()));
    let mut writer =
        gnss_codec::rinex::Writer::new(Vec::new(), time.to_utc(&gnss_proto::LeapSeconds::BUILT_IN)).unwrap();
    sky.records(gnss_proto::Kind::Ephemeris, time)[places].iter().for_each(|record| _ = writer.write(record).unwrap());
    writer.into_inner()
}
