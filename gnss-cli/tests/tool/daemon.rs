//! `examples/daemon.c`, which shares a state folder with the tool.

use std::io::Write;
use std::path::Path;

use gnss_testkit::{repository, tool};

use crate::clocks::{IN_1970, NOON};
use crate::https::clock_at;
use crate::server::{Server, ok, status, with_header};
use crate::support::{AT, Desk, sample};

#[test]
fn the_daemon_assists_a_board_in_1970_and_leaves_a_state_that_the_tool_boots_from() {
    let (desk, Some(_)) = (Desk::new(), tool("curl-config").and(tool("faketime"))) else { return };
    let (example, library) =
        (repository("examples/daemon.c"), Path::new(env!("CARGO_BIN_EXE_agnss")).with_file_name("deps/libagnss.so"));
    assert!(std::fs::read_to_string(&example).unwrap().lines().count() < 150);
    desk.run(&format!(
        "cp '{}' libagnss.so.1 && cc -std=c99 -Wall -Wextra -Wpedantic -Werror -I'{}' '{}' libagnss.so.1 -lcurl -o daemon",
        library.display(),
        repository("include").display(),
        example.display()
    ))
    .exits(0);
    let server = Server::new(|head, stream| {
        let answer = match head.split(' ').nth(1).unwrap() {
            "/354" => with_header(status(302), "Location: /moved"),
            "/moved" => ok(&sample()),
            _ => status(404),
        };
        stream.write_all(&with_header(answer, NOON))
    });
    let daemon = |port: &str, period_s| {
        format!(
            "env LD_LIBRARY_PATH=. {} ./daemon {port} state {period_s} 'http://{}/{{doy}}'",
            clock_at(IN_1970),
            server.host
        )
    };

    let (simulator, port) = desk.simulator(AT);
    desk.run(&daemon(&port, 0)).exits(0).prints("assisted").says("clock is not set; using the server's Date");
    assert!(simulator.interrupt().account()["stored"] == 43 && server.requests().len() == 3);

    // The fix gives the time, and what is kept still lasts, so no server is asked.
    let (_simulator, port) = desk.simulator(&format!("{AT} --tracking"));
    desk.run(&daemon(&port, 0)).exits(0).prints("it has a fix");
    assert_eq!(server.requests().len(), 3);
    let report =
        desk.run(&format!("agnss inject --json --port sim -b 115200 {AT} --state state --offline")).exits(0).json();
    assert!(report["position_remembered"] == true && report["verified"] == 29, "{report}");
}
