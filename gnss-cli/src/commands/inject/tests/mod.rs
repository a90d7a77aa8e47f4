//! `inject` within this process, with the calendar and the receiver's line on virtual time.

mod accuracy;
mod boot;
#[cfg(all(feature = "network", target_os = "linux"))]
mod hosts;
#[cfg(all(feature = "network", target_os = "linux"))]
mod metered;
#[cfg(all(feature = "network", target_os = "linux"))]
mod month;
#[cfg(all(feature = "network", target_os = "linux"))]
#[allow(dead_code, reason = "the tool's other tests use the rest")]
#[path = "../../../../tests/tool/server.rs"]
mod server;

use std::io;
use std::path::Path;
use std::time::Duration;

use clap::Parser;
use gnss_assist::run::{Completion, Run, Task};
use gnss_assist::time::{Host, JudgedClock};
use gnss_assist::{Error, GpsTime, LeapSeconds, Session};
use gnss_sim::{Teseo, Wire};
use gnss_transport::link::Link;

use crate::args::{Cli, Command, Inject};
use crate::sources;

const LEAP: LeapSeconds = LeapSeconds::BUILT_IN;

fn arguments(state: &Path, others: &str) -> Inject {
    let words = ["agnss", "inject", "--port", "unused", "--state", state.to_str().unwrap()];
    let Command::Inject(args) = Cli::parse_from(words.into_iter().chain(others.split_whitespace())).command else {
        panic!()
    };
    args
}

/// What `inject` does, but on this session, and on a machine whose clock reads `clock`.
fn complete_run(args: &Inject, clock: GpsTime, session: &mut Session<impl Link>) -> (Run, Result<Completion, Error>) {
    let clock = JudgedClock::of_host(Host::other(clock), LEAP);
    let mut run = Run::new(super::options(args, &clock).unwrap(), clock).unwrap();
    while let Some(task) = run.next_task().unwrap() {
        match task {
            Task::Fetch(download) => sources::fetch(&mut run, download, &args.selection, &args.network),
            Task::Receiver => run.visit_blocking(session),
        }
    }
    let result = run.finish();
    (run, result)
}

struct Line<R = Teseo> {
    wire: Wire<R>,
    baud: u32,
    now_us: u64,
    unread: Vec<u8>,
}

impl<R: gnss_sim::Receiver> Line<R> {
    fn new(receiver: R, baud: u32) -> Self {
        Self { wire: Wire::new(receiver, baud), baud, now_us: 0, unread: Vec::new() }
    }
}

impl<R: gnss_sim::Receiver> Link for Line<R> {
    fn read(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        let until_us = self.now_us + timeout.as_micros() as u64;
        while self.unread.is_empty() && self.now_us < until_us {
            self.now_us = until_us.min(self.now_us + 10_000);
            self.unread = self.wire.read(self.now_us);
        }
        let count = self.unread.len().min(buffer.len());
        buffer[..count].copy_from_slice(self.unread.drain(..count).as_slice());
        Ok(count)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.wire.write(self.now_us, bytes);
        Ok(bytes.len())
    }

    fn baud(&self) -> Option<u32> {
        Some(self.baud)
    }

    fn now_us(&self) -> u64 {
        self.now_us
    }
}
