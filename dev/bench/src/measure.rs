//! Running things in turn, and the programs that measure from C.

use std::ffi::OsStr;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

use gnss_testkit::median;

const ROUNDS: usize = 21;

pub(crate) const DAY: &str = "rinex3/BRDC00IGS_R_20230010000_01D_MN.rnx.gz";

pub(crate) struct Programs {
    pub(crate) folder: PathBuf,
    pub(crate) tool: PathBuf,
}

impl Programs {
    /// The two numbers that one of the C programs prints.
    pub(crate) fn run(&self, name: &str, arguments: &[&OsStr]) -> [f64; 2] {
        let output =
            Command::new(self.folder.join(name)).args(arguments).stderr(Stdio::inherit()).output().expect(name);
        assert!(output.status.success(), "{name} {arguments:?} failed");
        let numbers =
            String::from_utf8_lossy(&output.stdout).split_whitespace().flat_map(str::parse).collect::<Vec<_>>();
        numbers.try_into().expect("two numbers")
    }

    pub(crate) fn keep(&self, name: &str, bytes: &[u8]) -> PathBuf {
        let path = self.folder.join(name);
        std::fs::write(&path, bytes).expect(name);
        path
    }
}

/// A file of the corpus, unpacked.
pub(crate) fn corpus(name: &str) -> Vec<u8> {
    gnss_testkit::corpus_bytes(name).expect("the benchmarks need AGNSS_CORPUS")
}

/// The median of each figure that a round gives.
pub(crate) fn medians<const N: usize>(mut round: impl FnMut() -> [f64; N]) -> [f64; N] {
    let rounds: Vec<_> = (0..ROUNDS).map(|_| round()).collect();
    std::array::from_fn(|index| median(rounds.iter().map(|round| round[index]).collect()))
}

pub(crate) fn time_ns(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_nanos() as f64
}
