//! FNV-1a, which unlike the standard library's hash is the same in every release.

use std::fmt;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Seek};

#[derive(Clone, Copy)]
pub(crate) struct Checksum(u64);

impl Checksum {
    const EMPTY: Self = Self(0xCBF2_9CE4_8422_2325);

    pub(crate) fn of(bytes: &[u8]) -> Self {
        Self::EMPTY.with(bytes)
    }

    pub(crate) fn of_file(mut file: &File) -> io::Result<Self> {
        file.rewind()?;
        let (mut reader, mut sum) = (BufReader::new(file), Self::EMPTY);
        while let bytes @ [_, ..] = reader.fill_buf()? {
            let count = bytes.len();
            sum = sum.with(bytes);
            reader.consume(count);
        }
        Ok(sum)
    }

    fn with(self, bytes: &[u8]) -> Self {
        Self(bytes.iter().fold(self.0, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3)))
    }
}

impl fmt::Display for Checksum {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:016x}", self.0)
    }
}
