//! UBX and CASIC frames, written and read without the library.

/// Class and id, and the payload.
pub(crate) type Frame = ([u8; 2], Vec<u8>);

pub(crate) fn ubx(id: [u8; 2], payload: &[u8]) -> Vec<u8> {
    let body = [&id, &(payload.len() as u16).to_le_bytes(), payload].concat();
    let sum = body.iter().fold([0u8; 2], |[a, b], &byte| [a.wrapping_add(byte), b.wrapping_add(a).wrapping_add(byte)]);
    [&[0xB5, 0x62][..], &body, &sum].concat()
}

pub(crate) fn casic(id: [u8; 2], payload: &[u8]) -> Vec<u8> {
    let body = [&(payload.len() as u16).to_le_bytes(), &id, payload].concat();
    let sum = body.chunks(4).map(|word| u32::from_le_bytes(at(word, 0))).fold(0, u32::wrapping_add);
    [&[0xBA, 0xCE][..], &body, &sum.to_le_bytes()].concat()
}

/// The frames of either kind in `bytes` whose checksums hold.
pub(crate) fn frames(bytes: &[u8]) -> Vec<Frame> {
    let read = |rest: &[u8]| {
        let (id, length, write): (_, _, fn(_, &[u8]) -> _) = match *rest {
            [0xB5, 0x62, class, id, low, high, ..] => ([class, id], [low, high], ubx),
            [0xBA, 0xCE, low, high, class, id, ..] => ([class, id], [low, high], casic),
            _ => return None,
        };
        let payload = rest[6..].get(..u16::from_le_bytes(length).into())?;
        rest.starts_with(&write(id, payload)).then(|| (id, payload.to_vec()))
    };
    (0..bytes.len()).filter_map(|start| read(&bytes[start..])).collect()
}

pub(crate) fn ids(bytes: &[u8]) -> Vec<[u8; 2]> {
    frames(bytes).into_iter().map(|(id, _)| id).collect()
}

pub(crate) fn at<const N: usize>(payload: &[u8], offset: usize) -> [u8; N] {
    payload[offset..][..N].try_into().unwrap()
}

/// Both makers use these ids.
pub(crate) const ACK: [u8; 2] = [5, 1];
pub(crate) const NAK: [u8; 2] = [5, 0];
pub(crate) const CFG_PRT: [u8; 2] = [6, 0];
pub(crate) const CFG_MSG: [u8; 2] = [6, 1];
