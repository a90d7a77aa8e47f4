//! What the tests share: the corpus of real files, made-up files, outside tools and precise orbits.
//!
//! A test that needs something absent says that it skipped. With `AGNSS_REQUIRE_ALL` set, as in
//! CI, it fails instead.

pub mod deadline;
pub mod epo;
pub mod navigation;
pub mod sample;
mod sp3;

use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::{env, fs};

use gnss_codec::decoder::Decoder;
use gnss_proto::{GpsTime, LeapSeconds, UtcTime};
pub use sp3::{Precise, Sp3};

/// Says that the running test skips, past the harness's capture of output.
pub fn skip(missing: &str) {
    assert!(env::var_os("AGNSS_REQUIRE_ALL").is_none(), "{missing}, and AGNSS_REQUIRE_ALL is set");
    let thread = std::thread::current();
    let _ = writeln!(std::io::stderr(), "skipped {}: {missing}", thread.name().unwrap_or("a test"));
}

/// A file or folder of the corpus, or `None` after saying that the test skips.
pub fn corpus(name: &str) -> Option<PathBuf> {
    let Some(root) = env::var_os("AGNSS_CORPUS") else {
        skip("AGNSS_CORPUS is not set");
        return None;
    };
    let path = Path::new(&root).join(name);
    assert!(path.exists(), "the corpus has no {}", path.display());
    Some(path)
}

/// The content of a corpus file, unpacked if its name ends in `.gz`.
pub fn corpus_bytes(name: &str) -> Option<Vec<u8>> {
    let bytes = fs::read(corpus(name)?).unwrap();
    if !name.ends_with(".gz") {
        return Some(bytes);
    }
    let mut plain = Vec::new();
    flate2::read::MultiGzDecoder::new(&bytes[..]).read_to_end(&mut plain).unwrap();
    Some(plain)
}

/// A program on `PATH`, or `None` after saying that the test skips.
pub fn tool(name: &str) -> Option<PathBuf> {
    let found = env::split_paths(&env::var_os("PATH")?).map(|folder| folder.join(name)).find(|path| path.is_file());
    if found.is_none() {
        skip(&format!("{name} is not installed"));
    }
    found
}

/// A path in the repository.
pub fn repository(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(name)
}

/// The GPS time of a UTC time written as `2023-01-01T12:10:00Z`.
pub fn utc(text: &str) -> GpsTime {
    let parts: Vec<u32> = text.split_terminator(['-', 'T', ':', 'Z']).map(|part| part.parse().unwrap()).collect();
    UtcTime::new(parts[0], parts[1], parts[2], parts[3], parts[4], parts[5]).unwrap().to_gps(&LeapSeconds::BUILT_IN)
}

/// Gives a decoder a whole stream and ends it. `drain` must poll until there is no more.
pub fn push_all<'a, const N: usize>(
    decoder: &mut Decoder<N>,
    chunks: impl IntoIterator<Item = &'a [u8]>,
    mut drain: impl FnMut(&mut Decoder<N>),
) {
    for mut chunk in chunks {
        while !chunk.is_empty() {
            let taken = decoder.push(chunk);
            assert!(taken > 0, "a drained decoder has room");
            chunk = &chunk[taken..];
            drain(decoder);
        }
    }
    decoder.finish();
    drain(decoder);
}

/// The middle value.
pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// An empty folder that is removed when dropped.
#[derive(Debug)]
pub struct Scratch(PathBuf);

impl Scratch {
    /// `name` must differ between the tests of one program.
    pub fn new(name: &str) -> Self {
        let path = env::temp_dir().join(format!("agnss-{}-{name}", std::process::id()));
        let _ = fs::remove_dir_all(&path);
        fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    /// A path inside it.
    pub fn join(&self, name: &str) -> PathBuf {
        self.0.join(name)
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}
