//! Puts back in their columns the lines that an editor or a mail program has moved sideways.

use super::columns::WIDTH;
use super::header::{Header, Margin};
use super::layout::{UNKNOWN, Values};

/// Room for a line and the blanks that it has lost.
pub(super) type Shifted = [u8; 96];

pub(super) fn realigned<'a>(line: &'a [u8], header: &Header, shifted: &'a mut Shifted) -> &'a [u8] {
    let text = line.trim_ascii_end();
    let lost = match (header.margin, text) {
        (Margin::Blanks(count), _) => {
            return line.get(count..).filter(|_| line[..count].trim_ascii().is_empty()).unwrap_or(line);
        }
        // The first line of version 2, for a satellite below 10.
        (Margin::Trimmed, [b'1'..=b'9', b' ', ..]) => 1,
        (Margin::Trimmed, [] | [b'A'..=b'Z' | b'>', ..] | [_, _, b' ', ..]) => return line,
        // Numbers end in their last column. A number that was cut off then fails to parse.
        (Margin::Trimmed, _) => header.indent + text.len().next_multiple_of(WIDTH) - text.len(),
    };
    let is_whole = lost <= header.indent + 2 || line.ends_with(b"\n");
    match shifted.get_mut(..=lost + text.len()) {
        Some(room) if is_whole => {
            room.fill(b' ');
            room[lost..][..text.len()].copy_from_slice(text);
            room[lost + text.len()] = if line.ends_with(b"\n") { b'\n' } else { b' ' };
            room
        }
        _ => line,
    }
}

/// The fifth line of a GLONASS record is the only one that may begin with a blank field, which
/// trimming removes. The status is a small whole number, and the delay that follows it is tiny.
pub(super) fn restore_blank_status(values: &mut Values) {
    let [status, delay, _, last] = [values[16], values[17], values[18], values[19]];
    if last.is_nan() && (status.fract().abs() > 0.0 || (1.0..UNKNOWN).contains(&delay)) {
        values[16..20].rotate_right(1);
    }
}
