//! One hourly run on a virtual line, by the tool's code or by a C program with libcurl.

use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, iter};

use gnss_assist::run::{Completion, Visit};
use gnss_proto::GpsTime;
use gnss_sim::{Manners, Teseo};
use gnss_testkit::{Scratch, repository, skip};
use gnss_transport::link::Link;
use gnss_transport::{Receiver, Session, SessionOptions};

use super::{LEAP, Line, arguments, complete_run};

pub(super) const BAUD: u32 = 115_200;

pub(super) enum Host {
    Tool,
    /// The program of `tests/month/host.c`.
    C(PathBuf),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Outcome {
    pub(super) exit_status: u64,
    pub(super) is_in_doubt: bool,
    pub(super) was_injected: bool,
    pub(super) has_remembered_position: bool,
}

impl Host {
    /// `None` without libcurl's header. Cargo has put the shared library beside the test program.
    pub(super) fn build_c(scratch: &Scratch) -> Option<Self> {
        if !Command::new("curl-config").arg("--libs").output().is_ok_and(|output| output.status.success()) {
            skip("libcurl's header is not installed");
            return None;
        }
        let (program, libraries) = (scratch.join("host"), env::current_exe().unwrap().with_file_name(""));
        let library = scratch.join("libagnss.so.1");
        std::fs::copy(libraries.join("libagnss.so"), &library).unwrap();
        let mut compile = Command::new("cc");
        compile.args(["-std=c99", "-Wall", "-Wextra", "-Werror", "-I"]).arg(repository("include"));
        compile.arg(repository("gnss-cli/tests/month/host.c")).arg(library).args([
            "-lcurl",
            "-Wl,-rpath,$ORIGIN",
            "-o",
        ]);
        assert!(compile.arg(&program).status().unwrap().success());
        Some(Self::C(program))
    }

    /// `flags` are those that the C program knows too.
    pub(super) fn run(&self, state: &Path, url: &str, clock: GpsTime, flags: &str, line: Line) -> (Outcome, Line) {
        let Self::C(program) = self else { return run_tool(state, url, clock, flags, line) };
        let mut command = Command::new(program);
        command
            .arg(state)
            .args([url, &(clock.to_unix_micros(&LEAP) / 1000).to_string()])
            .args(flags.split_whitespace());
        let mut child = command.env_clear().stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut input, mut output, mut line) = (child.stdin.take().unwrap(), child.stdout.take().unwrap(), line);
        let mut read = |count| {
            let mut bytes = vec![0; count];
            output.read_exact(&mut bytes).unwrap();
            bytes
        };
        let numbers =
            |bytes: Vec<u8>| Vec::from_iter(bytes.chunks(8).map(|one| u64::from_ne_bytes(one.try_into().unwrap())));
        while let [deadline_us, length @ ..=4096] = numbers(read(16))[..] {
            let wait_us = if length > 0 { 0 } else { deadline_us.saturating_sub(line.now_us) };
            line.write(&read(length as usize)).unwrap();
            let mut buffer = [0; 4096];
            let count = line.read(&mut buffer, Duration::from_micros(wait_us)).unwrap();
            let head = iter::once(line.now_us).chain([count as u64]).flat_map(u64::to_ne_bytes);
            input.write_all(&Vec::from_iter(head.chain(buffer[..count].iter().copied()))).unwrap();
        }
        let [exit_status, flags @ ..]: [u64; 4] = numbers(read(32)).try_into().unwrap();
        assert!(child.wait().unwrap().success());
        let [is_in_doubt, was_injected, has_remembered_position] = flags.map(|flag| flag != 0);
        (Outcome { exit_status, is_in_doubt, was_injected, has_remembered_position }, line)
    }
}

fn run_tool(state: &Path, url: &str, clock: GpsTime, flags: &str, line: Line) -> (Outcome, Line) {
    let args = arguments(state, &format!("--if-needed --no-verify --net-retries 0 --receiver teseo {flags} {url}"));
    let mut options = SessionOptions::default();
    (options.receiver, options.baud) = (Some(Receiver::Teseo), Some(BAUD));
    let mut session = Session::new(line, &options);
    let (run, result) = complete_run(&args, clock, &mut session);
    let outcome = Outcome {
        exit_status: result.map_or(1, |completion| if completion == Completion::Whole { 0 } else { 3 }),
        is_in_doubt: run.clock().doubt().is_some(),
        was_injected: matches!(run.visit(), Some(Visit::Injected(..))),
        has_remembered_position: run.has_remembered_position(),
    };
    let unused = Line::new(Teseo::new(Manners::St, clock), BAUD);
    (outcome, std::mem::replace(session.link_mut(), unused))
}

/// Runs the test again without this machine's proxies and `.netrc`. False in that second run.
pub(super) fn ran_in_a_clean_environment() -> bool {
    const MARK: &str = "AGNSS_CLEAN_ENVIRONMENT";
    let is_setting =
        |name: &std::ffi::OsStr| name.to_string_lossy().to_lowercase().ends_with("_proxy") || name == "NETRC";
    if env::var_os(MARK).is_some() || !env::vars_os().any(|(name, _)| is_setting(&name)) {
        return false;
    }
    let mut again = Command::new(env::current_exe().unwrap());
    again.args(["--exact", "--nocapture", std::thread::current().name().unwrap()]).env_clear().env(MARK, "1");
    let output =
        again.envs(env::vars_os().filter(|(name, _)| !is_setting(name))).stderr(Stdio::inherit()).output().unwrap();
    let text = String::from_utf8_lossy(&output.stdout);
    println!("{text}");
    assert!(output.status.success() && text.contains("1 passed"));
    true
}
