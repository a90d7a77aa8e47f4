//! gzip, of any number of members.

use std::io::{self, Read};

use flate2::bufread::GzDecoder;

use crate::source::Input;

pub(super) fn begins(bytes: &[u8]) -> bool {
    matches!(bytes, [0x1F, 0x8B, 8, ..=0x1F, ..])
}

/// Unlike flate2's own reader of several members, this leaves alone what follows the last.
pub(in crate::source) struct Gzip<'a, 'b>(Option<GzDecoder<&'a mut Input<'b>>>);

impl<'a, 'b> Gzip<'a, 'b> {
    pub(in crate::source) fn new(input: &'a mut Input<'b>) -> Self {
        Self(Some(GzDecoder::new(input)))
    }
}

impl Read for Gzip<'_, '_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            match member.read(out)? {
                0 if !out.is_empty() => {}
                count => return Ok(count),
            }
            let Some(input) = self.0.take().map(GzDecoder::into_inner) else { break };
            // A member that is cut off within its signature must still be missed.
            if matches!(input.wait_for(2), [0x1F, 0x8B, ..] | [0x1F]) {
                self.0 = Some(GzDecoder::new(input));
            }
        }
        Ok(0)
    }
}
