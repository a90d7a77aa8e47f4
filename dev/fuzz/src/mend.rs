//! Puts checksums right, so that a mutation reaches the reader behind them.

use crc::{CRC_24_LTE_A, Crc};
use gnss_codec::{bundle, epo, novatel, unistar};

/// `mend` is given the rest of the input at each place, and says how much it has mended there.
fn each(bytes: &[u8], mend: impl Fn(&mut [u8]) -> Option<usize>) -> Vec<u8> {
    let (mut bytes, mut at) = (bytes.to_vec(), 0);
    while at < bytes.len() {
        at += mend(&mut bytes[at..]).unwrap_or(1);
    }
    bytes
}

/// For text from `first` to a `*` and its digits.
fn text(rest: &mut [u8], first: u8, digits: impl Fn(&[u8]) -> String) -> Option<usize> {
    let body = rest.strip_prefix(&[first])?;
    let length = body.iter().position(|byte| [b'*', b'\n', first].contains(byte)).filter(|&at| body[at] == b'*')?;
    let digits = digits(&body[..length]);
    let end = length + 2 + digits.len();
    rest.get_mut(length + 2..end)?.copy_from_slice(digits.as_bytes());
    Some(end)
}

/// For binary of `length` bytes and then its checksum.
fn binary<const N: usize>(rest: &mut [u8], length: usize, sum: impl Fn(&[u8]) -> [u8; N]) -> Option<usize> {
    let (covered, stated) = rest.get_mut(..length + N)?.split_at_mut(length);
    stated.copy_from_slice(&sum(covered));
    Some(length + N)
}

pub fn sentences(bytes: &[u8]) -> Vec<u8> {
    each(bytes, |rest| text(rest, b'$', |body| format!("{:02X}", body.iter().fold(0, |sum, byte| sum ^ byte))))
}

pub fn rtcm(bytes: &[u8]) -> Vec<u8> {
    static CRC: Crc<u32> = Crc::<u32>::new(&CRC_24_LTE_A);
    each(bytes, |rest| {
        let [0xD3, high @ ..4, low, ..] = *rest else { return None };
        binary(rest, 3 + usize::from(u16::from_be_bytes([high, low])), |covered| {
            let [_, sum @ ..] = CRC.checksum(covered).to_be_bytes();
            sum
        })
    })
}

pub fn novatel(bytes: &[u8]) -> Vec<u8> {
    each(bytes, |rest| match *rest {
        [0xAA, 0x44, 0x12, header, _, _, _, _, low, high, ..] => {
            let length = usize::from(header) + usize::from(u16::from_le_bytes([low, high]));
            binary(rest, length, |covered| novatel::crc32(covered).to_le_bytes())
        }
        _ => text(rest, b'#', |body| format!("{:08x}", novatel::crc32(body))),
    })
}

pub fn unistar(bytes: &[u8]) -> Vec<u8> {
    each(bytes, |rest| {
        let [b'0'..=b'~', b'0'..=b'~', b'0', ..] = *rest else { return None };
        let stated = usize::from_str_radix(std::str::from_utf8(rest.get(2..5)?).ok()?, 16).ok()?;
        binary(rest, 5 + stated.checked_sub(1)?, |covered| [unistar::checksum(covered)])
    })
}

pub fn ublox(bytes: &[u8]) -> Vec<u8> {
    each(bytes, |rest| {
        let [0xB5, 0x62, _, _, low, high, ..] = *rest else { return None };
        binary(rest, 6 + usize::from(u16::from_le_bytes([low, high])), |covered| {
            covered[2..]
                .iter()
                .fold([0, 0], |[a, b]: [u8; 2], &byte| [a.wrapping_add(byte), b.wrapping_add(a).wrapping_add(byte)])
        })
    })
}

/// The inner checksum of a MSG payload, and then the frame's.
pub fn casic(bytes: &[u8]) -> Vec<u8> {
    let sum = |words: &[u8]| {
        let words = words.chunks_exact(4).map(|word| u32::from_le_bytes(word.try_into().unwrap()));
        words.fold(0, u32::wrapping_add).to_le_bytes()
    };
    each(bytes, |rest| {
        let [0xBA, 0xCE, low, high, class, ..] = *rest else { return None };
        let end = 6 + usize::from(u16::from_le_bytes([low, high]));
        if let (0x08, Some((inner, others))) = (class, rest.get_mut(6..end)?.split_first_chunk_mut()) {
            *inner = sum(others);
        }
        binary(rest, end, |covered| sum(&covered[2..]))
    })
}

/// The messages of every family that can be assisted.
pub fn receivers(bytes: &[u8]) -> Vec<u8> {
    casic(&ublox(&sentences(bytes)))
}

/// The checksum of each record of an EPO file.
pub fn epo(bytes: &[u8]) -> Vec<u8> {
    let mut mended = bytes.to_vec();
    for record in mended.chunks_exact_mut(epo::RECORD_LEN) {
        let (body, checksum) = record.split_at_mut(epo::RECORD_LEN - 4);
        for (lane, byte) in checksum.iter_mut().enumerate() {
            *byte = body.iter().skip(lane).step_by(4).fold(0, |sum, byte| sum ^ byte);
        }
    }
    mended
}

/// A bundle's magic, length and checksum. `None` if it is too short to have them.
pub fn bundle(bytes: &[u8]) -> Option<Vec<u8>> {
    let length = (bytes.len() as u32).to_le_bytes();
    let mut mended = [&bundle::MAGIC, bytes.get(4..8)?, &length, bytes.get(12..)?].concat();
    let (covered, checksum) = mended.split_last_chunk_mut()?;
    let mut crc = flate2::Crc::new();
    crc.update(covered);
    *checksum = crc.sum().to_le_bytes();
    Some(mended)
}
