//! What an NTRIP 1 caster needs of a request, and how its answer becomes HTTP.

use std::io::{self, BufRead, BufReader, Read};

use gnss_proto::{Position, UtcTime};

const MAX_HEAD_LEN: u64 = 16 * 1024;

/// Writes `user-agent` as `User-Agent`, since old casters compare header names case by case.
pub(super) fn capitalise_names(head: &mut [u8]) {
    for line in head.split_mut(|&byte| byte == b'\n').skip(1) {
        let name = line.split_mut(|&byte| byte == b':').next().unwrap_or_default();
        name.split_mut(|&byte| byte == b'-').filter_map(|word| word.first_mut()).for_each(u8::make_ascii_uppercase);
    }
}

/// Gives the head of a caster's answer as HTTP, and after it any bytes of the stream that had to be read.
pub(super) fn read_head(stream: impl Read) -> io::Result<Vec<u8>> {
    let mut reader = BufReader::with_capacity(1, stream.take(MAX_HEAD_LEN));
    let mut first_line = Vec::new();
    reader.read_until(b'\n', &mut first_line)?;
    let text = String::from_utf8_lossy(&first_line);
    let mut words = text.split_whitespace();
    let (status, headers) = match (words.next(), words.next().and_then(|status| status.parse::<u16>().ok())) {
        // Of the refusals only these two have a header of use, which says how long to wait.
        (Some(version @ ("HTTP/1.0" | "HTTP/1.1")), Some(status @ (..400 | 429 | 503))) => {
            return Ok([format!("{version} {status} \r\n").into_bytes(), read_headers(reader)].concat());
        }
        // The data may follow `ICY` at once, and casters end a refusal without its blank line.
        (Some("ICY" | "HTTP/1.0" | "HTTP/1.1"), Some(status)) => (status, ""),
        (Some("SOURCETABLE"), Some(status)) => (status, "Content-Type: gnss/sourcetable\r\n"),
        (Some("ERROR"), _) if text.contains("Password") => (401, ""),
        _ => return Ok(first_line),
    };
    Ok(format!("HTTP/1.0 {status} \r\n{headers}\r\n").into_bytes())
}

/// The headers and a blank line. Some casters send no blank line, so the headers also end at a silence, or
/// at the first byte that cannot be in one. `Content-Length` is left out, since a stream has none.
fn read_headers(reader: impl BufRead) -> Vec<u8> {
    let (mut headers, mut line) = (Vec::new(), Vec::new());
    for byte in reader.bytes().map_while(Result::ok) {
        let has_name = line.contains(&b':');
        line.push(byte);
        match byte {
            b'\n' if line.trim_ascii().is_empty() => return [&headers[..], b"\r\n"].concat(),
            b'\n' if has_name && line.to_ascii_lowercase().starts_with(b"content-length:") => line.clear(),
            b'\n' if has_name => headers.extend([std::mem::take(&mut line).trim_ascii_end(), b"\r\n"].concat()),
            b'\r' => {}
            b':' if line.len() > 1 => {}
            _ if has_name && (byte == b'\t' || !byte.is_ascii_control()) => {}
            _ if byte.is_ascii_alphanumeric() || b"-_.".contains(&byte) => {}
            _ => break,
        }
    }
    [&headers[..], b"\r\n", &line].concat()
}

/// The sentence that tells a caster where its client is.
pub(super) fn gga(position: &Position, time: UtcTime) -> String {
    let angle = |degrees: f64, width: usize, sides: [char; 2]| {
        let milliminutes = (degrees.abs() * 60_000.0).round() as u32;
        let (whole, minutes) = (milliminutes / 60_000, f64::from(milliminutes % 60_000) / 1000.0);
        format!("{whole:0width$}{minutes:06.3},{}", sides[usize::from(degrees < 0.0)])
    };
    let (latitude, longitude) =
        (angle(position.latitude_deg(), 2, ['N', 'S']), angle(position.longitude_deg(), 3, ['E', 'W']));
    let ((hour, minute, second), altitude_m) = (time.hms(), position.altitude_m());
    let body =
        format!("GPGGA,{hour:02}{minute:02}{second:02}.00,{latitude},{longitude},1,12,1.0,{altitude_m:.1},M,0.0,M,,");
    format!("${body}*{:02X}\r\n", body.bytes().fold(0, |sum, byte| sum ^ byte))
}
