//! `inject` within this process, with the calendar and the receiver's line on virtual time.

mod accuracy;
mod boot;
#[cfg(feature = "network")]
mod month;

use std::io;
use std::path::Path;
use std::time::Duration;

use clap::Parser;
use gnss_sim::{Teseo, Wire};
use gnss_transport::link::Link;

use crate::args::{Cli, Command, Inject};

fn arguments(state: &Path, others: &str) -> Inject {
    let words = ["agnss", "inject", "--port", "unused", "--state", state.to_str().unwrap()];
    let Command::Inject(args) = Cli::parse_from(words.into_iter().chain(others.split_whitespace())).command else {
        panic!()
    };
    args
}

struct Line {
    wire: Wire<Teseo>,
    baud: u32,
    now_us: u64,
    unread: Vec<u8>,
}

impl Line {
    fn new(teseo: Teseo, baud: u32) -> Self {
        Self { wire: Wire::new(teseo, baud), baud, now_us: 0, unread: Vec::new() }
    }
}

impl Link for Line {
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
