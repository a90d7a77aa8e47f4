//! `ntrip://` sources, from casters of both versions.

use std::io::{BufRead, BufReader, Write};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use gnss_testkit::{corpus, corpus_bytes};
use serde_json::Value;

use crate::server::{Server, stall, status, with_header};
use crate::support::{AT, BRIEF, Desk};

const ICY: &[u8] = b"ICY 200 OK\r\n";
const CHUNKED: &[u8] = b"HTTP/1.1 200 OK\r\nNtrip-Version: Ntrip/2.0\r\nTransfer-Encoding: chunked\r\n\r\n";

/// Message 1019, from the broadcast integers that `decode` prints.
fn frame(raw: &Value) -> Vec<u8> {
    let layout = "prn 6,week 10,ura 4,l2_codes 2,i_dot 14,iode 8,toc 16,af2 8,af1 16,af0 22,iodc 10,crs 16,delta_n 16,\
        m0 32,cuc 16,e 32,cus 16,sqrt_a 32,toe 16,cic 16,omega0 32,cis 16,i0 32,crc 16,omega 32,omega_dot 24,tgd 8,\
        health 6,l2p_flag 1";
    let fields = layout.split(',').map(|field| field.split_once(' ').unwrap());
    let fields = fields.map(|(name, width)| (raw[name].as_i64().unwrap(), width.parse().unwrap()));
    let fields = [(0xD3, 8), (61, 16), (1019, 12)].into_iter().chain(fields).chain([(0, 1)]);
    let mut bits: Vec<_> =
        fields.flat_map(|(value, width)| (0..width).rev().map(move |bit: u32| value >> bit & 1)).collect();
    let crc = bits.iter().fold(0, |crc, bit| ((crc << 1) ^ (((crc >> 23 ^ bit) & 1) * 0x86_4CFB)) & 0xFF_FFFF);
    bits.extend((0..24).rev().map(|bit| crc >> bit & 1));
    bits.chunks(8).map(|byte| byte.iter().fold(0, |byte, &bit| byte << 1 | bit as u8)).collect()
}

/// The sample's GPS ephemerides as RTCM, and as Teseo sentences.
fn stream(desk: &Desk) -> (Vec<u8>, String) {
    let records = desk.run("agnss decode data/sample.rnx").exits(0).of_type("ephemeris");
    let gps = records.iter().filter(|record| record["sat"].as_str().unwrap().starts_with('G'));
    let sentences = desk.run(&format!("agnss encode {AT} --systems gps data/sample.rnx")).exits(0).out;
    (gps.flat_map(|record| frame(&record["raw"])).collect(), sentences)
}

/// Every frame is split over chunks.
fn chunked(bytes: &[u8]) -> Vec<u8> {
    bytes.chunks(50).flat_map(|chunk| [format!("{:x}\r\n", chunk.len()).as_bytes(), chunk, b"\r\n"].concat()).collect()
}

/// Repeats itself without end, as a caster does.
fn caster(head: &'static [u8], body: Vec<u8>) -> Server {
    Server::new(move |_, stream| {
        stream.write_all(head)?;
        loop {
            stream.write_all(&body)?;
            thread::sleep(Duration::from_millis(100));
        }
    })
}

#[test]
fn either_version_is_collected_until_it_stops_growing_and_injected() {
    let desk = Desk::new();
    let (frames, sentences) = stream(&desk);
    for server in [caster(ICY, frames.clone()), caster(CHUNKED, chunked(&frames))] {
        let source = format!("--settle 1 --net-deadline 3000 ntrip://me:hunter2@{}/EPH", server.host);
        let ran = desk.run(&format!("agnss inject --port sim --json -vv {BRIEF} {source}"));
        assert!(ran.exits(0).hides("hunter2").hides("bWU6aHVudGVyMg").json()["verified"].as_u64() > Some(5));
        assert_eq!(desk.run(&format!("agnss encode {AT} {source}")).exits(0).out, sentences);
        let request = &server.requests()[0];
        let wanted = ["GET /EPH HTTP/1.1", "Ntrip-Version: Ntrip/2.0", "User-Agent: NTRIP ", "Basic bWU6aHVudGVyMg=="];
        assert!(wanted.iter().all(|text| request.contains(text)), "{request}");
    }
}

#[test]
fn a_frame_split_over_two_chunks_is_one_frame_as_it_is_after_icy() {
    let desk = Desk::new();
    let one = stream(&desk).0[..67].to_vec();
    for answer in [[CHUNKED, &chunked(&one), b"0\r\n\r\n"].concat(), [ICY, &one].concat()] {
        let server = Server::answering(vec![answer]);
        assert_eq!(
            desk.run(&format!("agnss decode {AT} ntrip://{}/EPH", server.host)).exits(0).json()["type"],
            "ephemeris"
        );
    }
}

#[test]
fn a_real_casters_reply_gives_what_its_saved_copy_gives() {
    let name = "rtcm3/RTCM3EPH01.dat";
    let Some((path, reply)) = corpus(name).zip(corpus_bytes(name)) else { return };
    let server = Server::new(move |_, stream| {
        stream.write_all(reply.strip_suffix(b"0\r\n\r\n").unwrap()).and_then(|()| stall(stream))
    });
    let encode = |source: String| Desk::new().run(&format!("agnss encode --at 2019-02-06T16:55Z --settle 1 {source}"));
    let live = encode(format!("ntrip://{}/EPH", server.host)).exits(0).out;
    assert!(live.lines().count() > 60 && live == encode(path.display().to_string()).out);
}

#[test]
fn a_caster_that_hangs_up_on_version_2_is_asked_in_version_1() {
    let desk = Desk::new();
    let server = Server::answering(vec![vec![], [ICY, &stream(&desk).0].concat()]);
    let line =
        format!("AGNSS_NTRIP_CREDENTIALS=me:hunter2 agnss encode {AT} --net-retries 0 ntrip://{}/EPH", server.host);
    desk.run(&line).exits(0);
    let second = &server.requests()[1];
    assert!(second.starts_with("GET /EPH HTTP/1.0") && second.contains("Basic bWU6aHVudGVyMg=="));
}

#[test]
fn a_wrong_password_or_mountpoint_is_named_without_the_password() {
    let desk = Desk::new();
    let table =
        b"SOURCETABLE 200 OK\r\n\r\nSTR;OBS;;RTCM 3;1077\r\nSTR;EPH\x1b[2J;;RTCM 3;1019,1020\r\nENDSOURCETABLE\r\n";
    let answers = [
        (status(401), "check the user name and password"),
        (b"ERROR - Bad Password hunter2\r\n".into(), "check the user name and password"),
        (status(404), "no such mountpoint"),
        (table.into(), "no such mountpoint; it has ephemerides on EPH"),
        (b"hunter2?\r\n".into(), "neither HTTP nor NTRIP"),
    ];
    for (answer, message) in answers {
        let server = Server::answering(vec![answer]);
        desk.run(&format!("agnss encode -vv ntrip://me:hunter2@{}/X", server.host))
            .exits(1)
            .says(message)
            .hides("hunter2")
            .hides("\x1b");
    }
}

#[test]
fn a_stream_without_ephemerides_ends_by_the_deadline() {
    let desk = Desk::new();
    let silent = Server::new(|_, stream| stream.write_all(ICY).and_then(|()| stall(stream)));
    desk.run(&format!("agnss encode --net-timeout 0.5 --net-retries 0 ntrip://{}/X", silent.host))
        .exits(1)
        .says("timed out");
    let chatty = caster(ICY, b"$GPTXT,nothing\r\n".into());
    desk.run(&format!("agnss encode --net-deadline 2 ntrip://{}/X", chatty.host)).exits(1).says("no RTCM 3 ephemeris");
}

#[test]
fn a_cut_stream_is_joined_again_or_gives_its_whole_frames_and_exit_3() {
    let desk = Desk::new();
    let (frames, sentences) = stream(&desk);
    let (front, back) = ([ICY, &frames[..3 * 67 + 30]].concat(), [ICY, &frames[3 * 67..]].concat());
    let server = Server::answering(vec![front.clone(), front, back]);
    let line = format!("agnss encode {AT} ntrip://{}/EPH", server.host);
    assert_eq!(desk.run(&format!("{line} --net-retries 0")).exits(3).says("cut").out.lines().count(), 3);
    assert_eq!(desk.run(&line).exits(0).out, sentences);
}

#[test]
fn a_proxy_carries_the_stream_in_a_tunnel() {
    let desk = Desk::new();
    let (frames, sentences) = stream(&desk);
    let server = Server::answering(vec![[ICY, &frames].concat()]);
    let proxy = Server::tunnel_to(&server.host);
    let ran = desk.run(&format!("http_proxy={} agnss encode {AT} ntrip://me:hunter2@{}/EPH", proxy.host, server.host));
    assert_eq!(ran.exits(0).out, sentences);
    assert!(proxy.requests()[0].starts_with("CONNECT ") && !proxy.requests()[0].contains("Authorization"));
}

#[test]
fn a_busy_caster_is_waited_for_and_its_redirect_is_followed_without_the_password() {
    let (desk, started) = (Desk::new(), Instant::now());
    let (frames, sentences) = stream(&desk);
    let other = Server::answering(vec![[ICY, &frames].concat()]);
    let moved = with_header(status(302), &format!("Location: http://{}/MOVED", other.host));
    let first = Server::answering(vec![with_header(status(429), "Retry-After: 2"), moved]);
    assert_eq!(desk.run(&format!("agnss encode {AT} ntrip://me:hunter2@{}/EPH", first.host)).exits(0).out, sentences);
    let request = &other.requests()[0];
    assert!(
        request.starts_with("GET /MOVED ") && request.contains("Ntrip-Version") && !request.contains("Authorization")
    );
    assert!(started.elapsed() >= Duration::from_secs(2));
}

#[test]
fn a_mountpoint_that_waits_for_a_gga_is_sent_one_from_the_position() {
    let desk = Desk::new();
    let frames = stream(&desk).0;
    for (head, body) in [(ICY, frames.clone()), (CHUNKED, [chunked(&frames), b"0\r\n\r\n".into()].concat())] {
        let (sender, heard) = mpsc::channel();
        let server = Server::new(move |_, stream| {
            stream.write_all(head)?;
            let Some(line) = BufReader::new(&*stream).lines().next() else { return Ok(()) };
            sender.send(line?).unwrap();
            stream.write_all(&body)
        });
        let line = format!("agnss encode {AT} --no-cache --net-retries 0 ntrip://{}/VRS", server.host);
        desk.run(&format!("{line} --net-timeout 1")).exits(1).says("GGA").says("--position");
        desk.run(&format!("{line} --position 47.9999999,-0.5,-20")).exits(0).prints("$PSTMEPHEM");
        let gga = heard.try_recv().unwrap();
        assert!(gga.starts_with("$GPGGA,1200") && gga.contains(",4800.000,N,00030.000,W,1,"), "{gga}");
        desk.write("gga", format!("{gga}\r\n"));
        assert_eq!(desk.run("agnss decode gga").exits(0).json()["altitude_m"], -20.0);
    }
}

#[test]
fn a_caster_that_bends_http_is_read_or_asked_again_in_version_1() {
    let desk = Desk::new();
    let (frames, sentences) = stream(&desk);
    let heads: [(&[u8], usize); 6] = [
        (b"HTTP/1.1 200 OK\r\n", 1),
        (b"HTTP/1.1 200 OK\r\nServer: x\r\n$GPTXT,hello\r\n", 1),
        (b"HTTP/1.0 200\nContent-Length: 0\n\n", 1),
        (b"HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n", 2),
        (b"HTTP/1.1 OK\r\n", 2),
        (b"HTTP/1.1 400 Bad Request\r\n", 2),
    ];
    for (head, requests) in heads {
        let server = Server::answering(vec![[head, &frames].concat(), [ICY, &frames].concat()]);
        let ran = desk.run(&format!("agnss encode {AT} --no-cache --net-retries 0 ntrip://{}/EPH", server.host));
        assert_eq!((&ran.exits(0).out, server.requests().len()), (&sentences, requests), "{}", head.escape_ascii());
    }
}

#[test]
fn a_slow_caster_is_waited_for_while_its_set_is_thin_and_a_thin_set_is_no_success() {
    let desk = Desk::new();
    let (frames, sentences) = stream(&desk);
    let server = Server::new(move |_, stream| {
        stream.write_all(&[ICY, &frames[..2 * 67]].concat())?;
        thread::sleep(Duration::from_secs(12));
        stream.write_all(&frames)
    });
    let line = format!("agnss encode {AT} --no-cache ntrip://{}/EPH", server.host);
    desk.run(&format!("{line} --settle 1"))
        .exits(3)
        .says("the set is thin")
        .says("brought no GLONASS, Galileo, BeiDou");
    assert_eq!(desk.run(&line).exits(0).out, sentences);
}
