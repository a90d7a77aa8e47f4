//! What the self-test refuses, before it opens the port, so that its backup is safe.

use crate::support::{AT, Desk, HERE, Ran};

fn self_test(desk: &Desk, options: &str) -> Ran {
    desk.run(&format!("agnss selftest --yes --port no-such-port {AT} {HERE} data/sample.rnx {options}"))
}

#[test]
fn the_report_may_not_go_to_the_backup_by_any_name() {
    let desk = Desk::new();
    desk.run("mkdir folder && ln -s kept link && ln -s . here").exits(0);
    let before = desk.list(".");
    for (backup, report) in [("kept", "kept"), ("kept", "folder/../kept"), ("kept", "link"), ("link", "$PWD/here/kept")]
    {
        self_test(&desk, &format!("--backup {backup} -o {report}"))
            .exits(2)
            .says("is the backup")
            .hides("no-such-port");
    }
    // The default name counts GPS seconds, and the run may begin in either of these.
    let ran = [18, 19].map(|second| self_test(&desk, &format!("-o agnss-selftest-14818032{second}.nmea")));
    assert!(ran.iter().any(|ran| ran.log.contains("is the backup")), "{ran:?}");
    assert_eq!(desk.list("."), before);
    self_test(&desk, "--backup link -o report").exits(1).says("no-such-port");
    self_test(&desk, "--backup link > kept").exits(1).says("exists already").hides("no-such-port");
}

#[test]
fn a_backup_that_cannot_be_written_is_refused() {
    self_test(&Desk::new(), "--backup missing/kept").exits(1).says("cannot be written").hides("no-such-port");
}
