//! Names the files that are often given by mistake.

use memchr::memmem;

use crate::formats::rinex;
use crate::reading::Error;
use crate::reading::text::Excerpt;

const SIGNATURES: [(&[u8], &str); 9] = [
    (b"PK\x03\x04", "a zip archive, which `unzip` unpacks"),
    (b"\xFD7zXZ\0", "compressed with xz, which `unxz` unpacks"),
    (b"\x28\xB5\x2F\xFD", "compressed with Zstandard, which `unzstd` unpacks"),
    (b"7z\xBC\xAF\x27\x1C", "a 7-Zip archive, which `7z x` unpacks"),
    (b"Rar!\x1A\x07", "a RAR archive, which `unrar x` unpacks"),
    (b"%PDF-", "a PDF document"),
    (b"{\\rtf1", "an RTF document, not plain text"),
    (b"SOURCETABLE 200", "an NTRIP source table, which a caster sends for an unknown mountpoint"),
    (b"version https://git-lfs", "a Git LFS pointer, which `git lfs pull` replaces with the file"),
];

const HTML: &str = "an HTML page, such as a server sends for an error or a login";

/// The name of the file that begins with this line, if there is no doubt.
pub(super) fn certain(line: &[u8]) -> Option<String> {
    let begins =
        |tag: &[u8]| line.trim_ascii_start().get(..tag.len()).is_some_and(|text| text.eq_ignore_ascii_case(tag));
    let name = match line {
        _ if begins(b"<!doctype html") || begins(b"<html") => HTML,
        [b'#', b'a'..=b'd', b'P' | b'V' | b' ', b'1' | b'2', b'0' | b'9', _, _, b' ', ..] => {
            "an SP3 file of precise orbits"
        }
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', b'&', ..] => "compressed with bzip2, which `bunzip2` unpacks",
        _ if line.get(257..262) == Some(b"ustar") => "a tar archive, which `tar xf` unpacks",
        _ => match SIGNATURES.iter().find(|(signature, _)| line.starts_with(signature)) {
            Some((_, name)) => name,
            None => return rinex::other_kind(line),
        },
    };
    Some(name.to_owned())
}

/// The best that can be said of a source that begins so and holds nothing known.
pub(super) fn guess(start: &[u8]) -> Error {
    let start = start[..start.len().min(512)].trim_ascii_start();
    let name = match start {
        _ if memmem::find(&start.to_ascii_lowercase(), b"<html").is_some() => HTML,
        [b'{', b'"' | b' ' | b'\r' | b'\n', ..] | [b'[', b'{' | b'\r' | b'\n', ..] => "JSON",
        [b'<', b'?', b'x', b'm', b'l', ..] => "an XML document, but no Galileo almanac",
        [0xB5, 0x62, ..] => "u-blox UBX data without one whole frame",
        [1, 10, 1, 0, ..] => "nRF Cloud's predictions (P-GPS), not its A-GNSS response",
        [0xBA, 0xCE, ..] => "CASIC data without one whole frame",
        [b'$', b'@', ..] => "Septentrio SBF data",
        _ => {
            return Error::Unrecognised(
                Excerpt(start.split(|&byte| byte == b'\n').next().unwrap_or(start)).to_string(),
            );
        }
    };
    Error::WrongKind(name.to_owned())
}
