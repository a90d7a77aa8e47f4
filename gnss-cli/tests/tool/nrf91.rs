//! The tool and a Nordic nRF91.

use crate::support::{AT, BRIEF, Desk};

#[test]
fn encode_writes_one_response_which_is_a_source_only_with_its_time() {
    let desk = Desk::new();
    desk.run(&format!("agnss encode --receiver nrf91 {AT} -o out.bin data/sample.rnx data/sample.alm")).exits(0);
    assert!(desk.read("out.bin").starts_with(b"\x01\x02\x0A\x00\x01"));
    desk.run("agnss decode out.bin").exits(3).says("--source-time").hides("\"ephemeris\"");
    desk.run(&format!("agnss encode --receiver nrf91 {AT} --source-time now -o again.bin out.bin")).exits(0);
    assert_eq!(desk.read("again.bin"), desk.read("out.bin"));
    desk.run(&format!("agnss inject --port sim:teseo --receiver nrf91 {BRIEF} data/sample.rnx"))
        .exits(1)
        .says("an nRF91");
}

#[test]
fn publish_writes_responses_keeps_a_better_one_and_removes_only_its_own() {
    let desk = Desk::new();
    let publish = |rest: &str| desk.run(&format!("agnss publish --receiver nrf91 -o out {rest}"));
    publish(&format!("{AT} --ahead 0 data/sample.rnx data/sample.alm"))
        .exits(0)
        .prints("written: 10 ephemerides, 32 almanacs");
    let first = desk.read("out/nrf91-1797768000.bin");
    assert!(first.starts_with(b"\x01\x02\x0A\x00"));
    publish(&format!("{AT} --ahead 0 data/sample.alm")).exits(3).prints("kept");
    assert_eq!(desk.read("out/nrf91-1797768000.bin"), first);

    desk.write("out/nrf91-1797766200.bin", "someone else's");
    publish("--at 2026-12-20T13:00 --ahead 0 --keep 0 data/sample.rnx").exits(0).prints("removed");
    assert_eq!(desk.list("out"), ["nrf91-1797766200.bin", "nrf91-1797771600.bin"]);
}
