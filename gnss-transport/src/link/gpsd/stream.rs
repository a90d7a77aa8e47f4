//! What gpsd sends to a client that watches with `"raw":1`. Each line is a JSON reply, a sentence of
//! the receiver's or of gpsd's, or a binary packet of the receiver's in hexadecimal.
//!
//! With `"raw":2` binary packets come as they are, and could not be told from the replies for certain.

use std::collections::VecDeque;

use super::json::Value;
use super::release::Release;

/// Twice gpsd's longest packet, with room to spare.
const MAX_LINE_LEN: usize = 64 * 1024;

/// One of gpsd's devices.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Device {
    pub(super) path: String,
    /// gpsd's name for the protocol, once it has recognised one.
    pub(super) driver: Option<String>,
    pub(super) baud: Option<u32>,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Reply {
    Version(Option<Release>),
    /// All devices, or the one that a request was about.
    Devices(Vec<Device>),
    Error(String),
}

/// Sorts gpsd's bytes into its replies and the receiver's output.
#[derive(Debug, Default)]
pub(in crate::link) struct Stream {
    line: Vec<u8>,
    pub(super) replies: VecDeque<Reply>,
    pub(in crate::link) output: VecDeque<u8>,
}

/// The peer sent a line longer than any of gpsd's.
#[derive(Debug)]
pub(in crate::link) struct LineTooLong;

impl Stream {
    pub(in crate::link) fn push(&mut self, bytes: &[u8]) -> Result<(), LineTooLong> {
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            if self.line.len() + piece.len() > MAX_LINE_LEN {
                return Err(LineTooLong);
            }
            self.line.extend_from_slice(piece);
            if !piece.ends_with(b"\n") {
                break;
            }
            if self.line.starts_with(b"{") {
                self.replies.extend(reply(&String::from_utf8_lossy(&self.line)));
            } else {
                self.output.extend(from_hex(self.line.trim_ascii_end()).as_ref().unwrap_or(&self.line));
            }
            self.line.clear();
        }
        Ok(())
    }
}

/// `None` for the classes that we have no use for.
fn reply(line: &str) -> Option<Reply> {
    let Some(object) = Value::parse(line) else {
        // gpsd 3.22 puts a stray quotation mark in some errors.
        let message = line.strip_prefix(r#"{"class":"ERROR","message":""#)?;
        return Some(Reply::Error(message.trim_end().trim_end_matches(['"', '}']).into()));
    };
    Some(match (object.text("class")?, object.member("devices")) {
        ("VERSION", _) => Reply::Version(object.text("release").and_then(Release::parse)),
        ("ERROR", _) => Reply::Error(object.text("message").unwrap_or_default().into()),
        ("DEVICE", _) => Reply::Devices(vec![device(&object)?]),
        ("DEVICES", Some(Value::Array(devices))) => Reply::Devices(devices.iter().filter_map(device).collect()),
        _ => return None,
    })
}

fn device(object: &Value) -> Option<Device> {
    Some(Device {
        path: object.text("path")?.into(),
        driver: object.text("driver").map(Into::into),
        baud: object.text("bps").and_then(|digits| digits.parse().ok()).filter(|&baud| baud >= 300),
    })
}

fn from_hex(digits: &[u8]) -> Option<Vec<u8>> {
    let value = |digit: &u8| char::from(*digit).to_digit(16);
    digits.chunks(2).map(|pair| Some((value(&pair[0])? * 16 + value(pair.get(1)?)?) as u8)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn replies_sentences_and_packets_are_sorted_in_any_chunking() {
        let lines = [
            r#"{"class":"VERSION","release":"3.22","rev":"3.22","proto_major":3,"proto_minor":14}"#,
            "$PSTMDUMPEPHEMS",
            r#"{"class":"DEVICES","devices":[{"class":"DEVICE","path":"/dev/a","driver":"u-blox","bps":9600,"cycle":1.00}]}"#,
            "b5620a7bff",
            r#"{"class":"WATCH","enable":true,"json":false}"#,
            r#"{"class":"ERROR","message":"Invalid DEVICE: "string value too long"}"#,
            "",
        ];
        for size in [1, 7, 1000] {
            let mut stream = Stream::default();
            lines.join("\r\n").as_bytes().chunks(size).for_each(|chunk| stream.push(chunk).unwrap());
            assert_eq!(stream.output, b"$PSTMDUMPEPHEMS\r\n\xB5\x62\n{\xFF");
            let device = Device { path: "/dev/a".into(), driver: Some("u-blox".into()), baud: Some(9600) };
            let error = Reply::Error("Invalid DEVICE: \"string value too long".into());
            assert_eq!(stream.replies, [Reply::Version(Release::parse("3.22")), Reply::Devices(vec![device]), error]);
        }
    }

    #[test]
    fn a_line_without_end_is_not_kept() {
        assert!(Stream::default().push(&vec![b'x'; MAX_LINE_LEN + 1]).is_err());
    }
}
