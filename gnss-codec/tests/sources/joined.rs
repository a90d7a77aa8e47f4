//! Files that are joined to others: each is read, or else reported.

use std::ops::ControlFlow;

use gnss_codec::source::{self, Options, Place, Summary};
use gnss_testkit::epo;
use gnss_testkit::navigation::{ano, nav_pvt};

use crate::{TODAY, Trickle, gzip, read, read_damaged, sample};

fn summary(reader: impl std::io::Read) -> Summary {
    source::read(reader, &Options::new(TODAY), |_| ControlFlow::Continue(())).unwrap()
}

/// Bytes of no format, without the first byte of any receiver's message.
fn unknown(length: usize) -> Vec<u8> {
    (0..length).map(|at| (at * 37 % 113) as u8).map(|byte| if byte == b'$' { 0 } else { byte }).collect()
}

#[test]
fn any_two_files_are_both_read_or_the_loss_is_reported() {
    let mut response = gnss_codec::nrf91::Response::default();
    response.add_record(&read(sample::yuma(), TODAY)[0]).unwrap();
    // Every first byte that an EPO file can have.
    let epo_files = (0..128).map(|set| ("epo", epo::file(TODAY.plus_seconds(set * 21_600), 2, 1..=4)));
    let others = [
        ("dump", sample::dump().into_bytes()),
        ("rinex", sample::RINEX3.into()),
        ("ubx", [ano(0, 1, (2026, 12, 20)), nav_pvt(true)].concat()),
        ("nrf91", response.to_bytes()),
        ("gzip", gzip(sample::RINEX2)),
        ("yuma", sample::yuma().into_bytes()),
        ("sem", sample::sem().into_bytes()),
        ("agl", sample::AGL.into()),
        ("xml", sample::galileo_xml().into_bytes()),
    ];
    let count = |summary: &Summary| summary.records + summary.epo_records + summary.ano_frames;
    let all: Vec<_> = others.iter().cloned().chain(epo_files).collect();
    let mut lost = Vec::new();
    for (one, other) in others.iter().flat_map(|one| all.iter().flat_map(move |other| [(one, other), (other, one)])) {
        let (expected, joined) =
            (count(&summary(&one.1[..])) + count(&summary(&other.1[..])), [&one.1[..], &other.1].concat());
        let whole = summary(&joined[..]);
        if (count(&whole), whole.problem_count) != (expected, 0) {
            assert!(whole.problem_count > 0, "{} and {}", one.0, other.0);
            lost.push((one.0, other.0));
        }
        let slowly = summary(Trickle(&joined, 7));
        assert!(count(&slowly) == expected || slowly.problem_count > 0, "{} and {}", one.0, other.0);
    }
    // An EPO file whose first byte is a line end is not found, nor is one that the reader of a text file takes for its own.
    assert!(lost.len() <= 12 && lost.iter().all(|&(_, other)| other == "epo"), "{lost:?}");
}

#[test]
fn binary_data_of_no_known_format_is_reported_beside_messages() {
    let dump = sample::dump().into_bytes();
    let problems = |parts: &[&[u8]]| summary(&parts.concat()[..]).problems;
    let after = problems(&[&dump, &unknown(300)]);
    assert!(after.len() == 1 && after[0].message.contains("no known format"), "{after:?}");
    assert_eq!(after[0].place, Place::Byte(dump.len() as u64));
    assert_eq!(problems(&[&unknown(20_000), b"\n", &dump])[0].place, Place::Byte(0));

    // Padding, a log's own text, the rest of a frame at the start, and a protocol that is mixed in throughout.
    let text = "é\x1B[0m done\n".repeat(99);
    let mixed = [&dump[..], &unknown(300), b"\n"].concat().repeat(3);
    let usual: [&[&[u8]]; 4] =
        [&[&dump, &[0xFF; 4000], &[0; 4000]], &[&dump, text.as_bytes()], &[&unknown(3000), b"\n", &dump], &[&mixed]];
    assert_eq!(usual.map(|parts| problems(parts).len()), [0; 4]);
}

#[test]
fn runs_of_blank_lines_keep_the_records_and_the_line_numbers() {
    for blank in ["\n", "\r\n", " \t\n"] {
        for (text, bad) in [(sample::RINEX3.to_owned(), "what is this\n"), (sample::dump(), "$GPVTG,*00\r\n")] {
            let spaced = text.replace('\n', &format!("\n{}", blank.repeat(30_000))) + bad;
            let (records, problems) = read_damaged(&spaced, TODAY);
            assert_eq!(records, read(&text, TODAY));
            assert!(
                problems.len() == 1 && problems[0].starts_with(&format!("line {}:", spaced.lines().count())),
                "{problems:?}"
            );
        }
    }
}
