//! Writes each target's first inputs under the folder given. All come from the project's own
//! made-up files and its simulators.

mod c_api;
mod c_firmware;
mod c_sender;
mod casic;
mod epo;
mod nrf91;
mod predict;
mod receivers;
mod ublox;
mod ublox6;

use std::io::{self, Write};
use std::path::PathBuf;
use std::{env, fs};

use flate2::Compression;
use flate2::write::GzEncoder;
use gnss_fuzz::{NOW, file, mend};
use gnss_testkit::sample;

type Seeds = Vec<Vec<u8>>;

const GPSD: &str = r#"{"class":"VERSION","release":"3.22","proto_major":3}
{"class":"DEVICES","devices":[{"class":"DEVICE","path":"/dev/ttyS1","driver":"NMEA0183","bps":9600,"cycle":1.00}]}
$PSTMDUMPEPHEMS
b56205010200068a98c1
{"class":"ERROR","message":"Unrecognized request '\"\u001b\n'"}
"#;

fn texts(texts: &[&str]) -> Seeds {
    texts.iter().map(|text| text.as_bytes().to_vec()).collect()
}

fn wrappings() -> io::Result<Seeds> {
    let (text, mut gzip) = (sample::AGL, Vec::new());
    for level in [Compression::none(), Compression::best()] {
        let mut member = GzEncoder::new(&mut gzip, level);
        member.write_all(text.as_bytes())?;
        member.finish()?;
    }
    // A `.Z` file of literals alone, in codes of nine bits.
    let bits: Vec<u8> =
        text.bytes().take(200).flat_map(|byte| (0..9).map(move |bit| (u16::from(byte) >> bit) as u8 & 1)).collect();
    let codes = bits.chunks(8).map(|bits| bits.iter().rev().fold(0, |byte, bit| byte << 1 | bit));
    let wide = |order: fn(u16) -> [u8; 2]| format!("\u{FEFF}{text}").encode_utf16().flat_map(order).collect();
    let chunks = format!("{:x}\r\n{text}\r\n0\r\n\r\n", text.len());
    Ok(vec![
        gzip,
        [0x1F, 0x9D, 0x90].into_iter().chain(codes).collect(),
        wide(u16::to_le_bytes),
        wide(u16::to_be_bytes),
        format!("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n{chunks}").into(),
        format!("ICY 200 OK\r\n{text}").into(),
        chunks.into(),
    ])
}

fn bundles() -> io::Result<Seeds> {
    let read = |receiver| fs::read(gnss_testkit::repository(&format!("tests/bundles/{receiver}-1797768000.agb")));
    // The target mends the length and the checksum, so a Teseo's first three records can stand alone.
    Ok(vec![read("ublox")?, read("teseo")?[..28 + 3 * 89 + 4].to_vec(), b"teseo-1797768000.agb".to_vec()])
}

/// Each ephemeris message, with its satellite and the bits that make its orbit a possible one.
fn rtcm() -> Seeds {
    let message = |length: usize, fields: &[(usize, usize, u32)]| {
        let mut frame = [&[0xD3, 0, length as u8][..], &vec![0; length + 3]].concat();
        for &(start, width, value) in fields {
            for bit in (0..width).filter(|bit| value >> (width - 1 - bit) & 1 == 1) {
                frame[3 + (start + bit) / 8] |= 0x80 >> ((start + bit) % 8);
            }
        }
        let frame = mend::rtcm(&frame);
        file::read(&frame[..], NOW).0[0].record().validate().expect("the seed is a possible orbit");
        frame
    };
    let inclination = |degrees: u32| (1 << 31) / 180 * degrees;
    vec![
        message(61, &[(0, 12, 1019), (12, 6, 5), (18, 10, 402), (256, 32, 5153 << 19), (368, 32, inclination(55))]),
        message(45, &[(0, 12, 1020), (12, 6, 5), (18, 5, 8), (41, 7, 12), (72, 27, 25_500 << 11), (160, 24, 7 << 19)]),
        message(64, &[(0, 12, 1042), (12, 6, 21), (18, 13, 1094), (267, 32, 5282 << 19), (384, 32, inclination(55))]),
        message(61, &[(0, 12, 1044), (12, 4, 2), (214, 32, 6493 << 19), (326, 32, inclination(41)), (446, 10, 402)]),
        message(62, &[(0, 12, 1045), (12, 6, 24), (18, 12, 1426), (262, 32, 5440 << 19), (372, 32, inclination(56))]),
        message(63, &[(0, 12, 1046), (12, 6, 24), (18, 12, 1426), (262, 32, 5440 << 19), (372, 32, inclination(56))]),
    ]
}

fn main() -> io::Result<()> {
    let root = PathBuf::from(env::args_os().nth(1).ok_or(io::Error::other("usage: seeds FOLDER"))?);
    let mut nmea = receivers::nmea();
    nmea.extend(texts(&[
        "$GPGLL,4807.038,N,01131.000,E,101500.00,A,A*00\r\n$GPVTG,309.62,T,,M,0.13,N,0.2,K,A*00\r\n",
        "$GNGNS,101500.00,4807.038,N,01131.000,E,AAN,09,1.0,520.0,47.0,,,S*00\r\n$GPZDA,101500,20,12,2026,-01,30*00\r\n",
    ]));
    let streams = [
        ("nmea", nmea),
        ("teseo", receivers::teseo()),
        ("mediatek", receivers::mediatek()),
        ("rtcm", rtcm()),
        ("novatel", receivers::novatel()),
        ("unistar", receivers::unistar()),
        ("ublox", ublox::streams()),
        ("ublox_aid", ublox6::sources()),
        ("ublox_ano", ublox::predictions()),
        ("casic", casic::sources()),
    ];
    let mut mixed: Seeds = streams.iter().flat_map(|(_, seeds)| seeds.clone()).collect();
    mixed.push(streams.iter().flat_map(|(_, seeds)| seeds[0].iter().take(500).copied()).collect());
    let tool = texts(&[
        "2026-12-20T07:30:00.5+01:00",
        "@1797748200",
        "48°07'02.3\"N 11°31'W, -20m",
        "4807.038,N,01131.000,E",
        "corrupt=G05",
        "1.5s",
        "gps,GAL+RC",
        "https://me:p%40@[::1]:8443/{yyyy}/a?q\t//other/../b",
        "ntrip://me:pw@caster/EPH",
        "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n2;x\r\nhe\r\n0\r\n\r\n",
        "HTTP/1.1 100 Continue\r\n\r\nHTTP/1.0 200 OK\r\nContent-Length: 2\r\n\r\nhe",
    ]);
    let state = texts(&[
        r#"{"last_run":{"gps_time_s":9,"boot_id":"b"},"last_fix":{"gps_time_s":8,"latitude_deg":-3.5,"longitude_deg":7,"altitude_m":20}}"#,
        r#"{"version":1,"downloads":[{"checksum":"0","address":"1","etag":"\"a\"","modified":null}]}"#,
    ]);
    let netrc = texts(&["# note\nmacdef m\nx\n\nmachine h.q login \"a \\\" b\" account c password d\ndefault login e"]);
    let list = "version 1\norbits 15 http://a/{doy}\norbits 0 ntrip://b/{receiver}-{slot}\nalmanacs 9 http://c/ # x\n";
    let answers =
        |date: &str| format!("{list}\x00404\nDate: {date}\nAge: 3\n\n\x00200\nETag: \"a\"\n\n{}", sample::RINEX3);
    let dates = ["Sun, 20 Dec 2026 12:00:00 GMT", "Sunday, 20-Dec-26 02:00:00 GMT", "Sun Dec 20 12:00:00 2036"];
    let run = dates.map(|date| answers(date).into_bytes()).into();
    let others = [
        ("rinex", texts(&[sample::RINEX2, sample::RINEX3, &sample::rinex4()])),
        ("yuma", texts(&[&sample::yuma()])),
        ("sem", texts(&[&sample::sem()])),
        ("agl", texts(&[sample::AGL])),
        ("galileo_xml", texts(&[&sample::galileo_xml()])),
        ("bundle", bundles()?),
        ("wrappings", wrappings()?),
        ("procedures", receivers::procedures()),
        ("casic_procedure", casic::procedures()),
        ("ublox_procedures", ublox::procedures()),
        ("ublox6_procedure", ublox6::procedures()),
        ("nrf91", nrf91::responses()),
        ("epo", epo::files()),
        ("epo_replies", epo::replies()),
        ("c_api", c_api::seeds(&mixed)),
        ("c_firmware", c_firmware::seeds(&mixed)),
        ("c_sender", c_sender::seeds()?),
        ("session", receivers::sessions()),
        ("polled_session", receivers::polled_sessions()),
        ("sky", receivers::skies()),
        ("selection", predict::selections()),
        ("gpsd", texts(&[GPSD])),
        ("port_name", texts(&["gpsd://[::1]:3000/dev/ttyS1", "tcp://board:4001", "i2c:/dev/i2c-1@0x42", "/dev/a:b"])),
        ("i2c_padding", mixed.clone()),
        ("mixed", mixed),
        ("tool", tool),
        ("run", run),
        ("state", state),
        ("netrc", netrc),
        ("predict", predict::seeds()),
    ];
    for (target, seeds) in streams.into_iter().chain(others) {
        fs::create_dir_all(root.join(target))?;
        for (index, seed) in seeds.iter().enumerate() {
            fs::write(root.join(target).join(format!("seed-{index}")), seed)?;
        }
    }
    Ok(())
}
