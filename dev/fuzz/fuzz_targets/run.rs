//! A run without a receiver or a folder. The input is a list of sources and then, after each zero byte, a server's
//! answer: its status, its headers, a blank line and its body. Nothing here opens a socket.
#![no_main]

use gnss_assist::run::{Cause, Run, RunOptions, SourceList, Unfetched};
use gnss_assist::time::{Host, JudgedClock};
use gnss_proto::LeapSeconds;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut pieces = bytes.splitn(5, |&byte| byte == 0);
    let Ok(list) = SourceList::parse("list", &String::from_utf8_lossy(pieces.next().unwrap_or_default())) else {
        return;
    };
    let (mut options, answers) = (RunOptions::default(), Vec::from_iter(pieces));
    (options.list, options.receiver) = (Some(list), Some(gnss_assist::Receiver::Teseo));
    let mut run = Run::new(options, JudgedClock::of_host(Host::other(gnss_fuzz::NOW), LeapSeconds::BUILT_IN)).unwrap();
    for count in 0.. {
        let Ok(Some(mut download)) = run.next_download() else { break };
        // A list has a URL on each line, and each new server may change the time once.
        assert!(count < 10 + bytes.len() * bytes.len(), "the run does not end");
        let answer = answers.get(count % 4).copied().unwrap_or_default();
        let end = answer.windows(2).position(|pair| pair == b"\n\n").map_or(answer.len(), |place| place + 2);
        let head = String::from_utf8_lossy(&answer[..end]);
        for (name, value) in head.lines().filter_map(|line| line.split_once(':')) {
            download.header(name, value);
        }
        let status = head.lines().next().and_then(|line| line.parse().ok());
        let outcome = download.body(&answer[end..]).and(status.ok_or(Unfetched::new(Cause::Unreachable, "cut")));
        run.fetched(download, outcome);
    }
    _ = (run.advice(), run.time_accuracy_ms(), run.finish());
});
