//! Reads all that lies outside the text files: a receiver's messages, and noise between them.
//!
//! Bytes go to the decoder as soon as they arrive. They stay in the window until their line is
//! whole, because it may turn out to begin a file.

use super::detect::{self, HEAD, Start};
use super::messages::Messages;
use super::wrong_kind;
use crate::reading::input::{MAX_LINE, count_lines};
use crate::reading::text::{Excerpt, TextReader, is_blank};
use crate::reading::{Error, Flow, Input, Output, Place};
use crate::receivers::is_first_byte;

/// What follows a stretch of stream.
pub(super) enum Next {
    End,
    Start(Start),
    /// More of the text file that came before.
    Resume,
}

/// Reads up to the next file, or to where `file` goes on. `stuck` says that the last reader
/// consumed nothing. The first line is then skipped whatever it looks like, so that reading advances.
pub(super) fn read(
    input: &mut Input<'_>,
    out: &mut Output<'_>,
    messages: &mut Messages,
    file: Option<&dyn TextReader>,
    stuck: bool,
) -> Flow<Next> {
    let (first_offset, follows_problem) = (input.offset(), out.is_after_problem());
    messages.begin(input);
    let mut noise = Noise::default();
    let mut first_line_is_unchecked = !stuck;
    // Bytes at the front of the window that the decoder has had.
    let mut fed = 0;
    let mut has_ended = false;
    let (at, next) = loop {
        has_ended = has_ended || fed == input.window().len() && !input.fill();
        if fed == 0 && noise.long_line.is_none() {
            pass_blank_lines(input, out, messages)?;
        }
        let window = &input.window()[..input.window().len().min(MAX_LINE)];
        let line_end = memchr::memchr(b'\n', &window[fed..]).map(|at| fed + at + 1);
        let length = line_end.unwrap_or(window.len());
        let is_whole = line_end.is_some() || has_ended || length == MAX_LINE;

        // A file may hold a message by chance, so the decoder gets nothing until the first line is judged.
        // A sentence or a binary frame begins no file, and need not wait for a line end.
        let begins_no_file = |&byte: &u8| byte == b'$' || !byte.is_ascii() && is_first_byte(byte);
        first_line_is_unchecked &= !window.first().is_some_and(begins_no_file);
        if first_line_is_unchecked {
            if !is_whole && length < HEAD {
                has_ended = !input.fill();
                continue;
            }
            first_line_is_unchecked = false;
            if let Some(found @ (0, _)) = what_begins(input, length.min(HEAD), file) {
                break found;
            }
        }
        messages.feed(&input.window()[fed..length], has_ended, out)?;
        let settled = messages.end_of_last().saturating_sub(input.offset()) as usize;
        input.advance(settled);
        fed = length - settled;
        if settled > 0 {
            noise.end_at_message(out)?;
        }
        if !is_whole {
            continue;
        }
        let may_begin = noise.long_line.is_none() && !(stuck && input.offset() == first_offset);
        if let Some(found) = may_begin.then(|| what_begins(input, fed, file)).flatten() {
            break found;
        }
        if has_ended {
            break (fed, Next::End);
        }
        messages.report_damage(u64::MAX, out)?;
        noise.pass(input, std::mem::take(&mut fed), out)?;
    };

    if let Some(line) = noise.long_line {
        out.limits.explain_no_data(Error::LineTooLong(Place::Line(line)));
    }
    messages.feed(&[], true, out)?;
    messages.report_damage(input.offset() + at as u64, out)?;
    noise.pass(input, at, out)?;
    // Among messages, other text is usual. After a problem, it is the rest of the damaged record.
    let is_explained = messages.end_of_last() > first_offset || follows_problem || out.is_after_problem();
    if let Some((line, text)) = noise.first.filter(|_| !is_explained) {
        out.problem(Place::Line(line), format_args!("\"{text}\" belongs to no record"))?;
    } else if !out.is_after_problem() {
        noise.binary.report_if_over(MIN_CONTROLS_AT_END, out)?;
    }
    Ok(next)
}

/// Takes a run of blank lines at once, but for its last bytes, with which a binary file may begin.
fn pass_blank_lines(input: &mut Input<'_>, out: &mut Output<'_>, messages: &mut Messages) -> Flow {
    const KEPT: usize = 3;
    if !input.window().first_chunk::<{ KEPT + 1 }>().is_some_and(|start| start.iter().all(is_blank)) {
        return Ok(());
    }
    let blank = &input.window()[..input.blank_lines().saturating_sub(KEPT)];
    let blank = &blank[..memchr::memrchr(b'\n', blank).map_or(0, |at| at + 1)];
    messages.feed(blank, false, out)?;
    input.advance_lines(blank.len(), count_lines(blank));
    Ok(())
}

fn what_begins(input: &mut Input<'_>, length: usize, file: Option<&dyn TextReader>) -> Option<(usize, Next)> {
    if let Some((at, start)) = detect::find(input, length) {
        return Some((at, Next::Start(start)));
    }
    file?.resumes_at(&input.window()[..length]).then_some((0, Next::Resume))
}

/// Bytes that began no file and ended no message.
#[derive(Default)]
struct Noise {
    /// The first line that is not blank, and how it begins.
    first: Option<(u64, String)>,
    /// The line that is too long, until it ends.
    long_line: Option<u64>,
    binary: Binary,
}

/// Binary data since the last message. It is measured by its control characters, of which text and padding have none,
/// and other data about one in ten bytes.
#[derive(Default)]
struct Binary {
    from: u64,
    controls: usize,
    /// The most that lay between two earlier messages. A receiver may mix in a protocol that is not known.
    usual: usize,
}

/// So much binary data after the last message is taken for a file that was joined to them.
const MIN_CONTROLS_AT_END: usize = 16;
/// Before a message it must be more, since a recording may begin within a frame of 8 KiB.
const MIN_CONTROLS_BEFORE_MESSAGE: usize = 2048;

impl Binary {
    fn report_if_over(&mut self, min_controls: usize, out: &mut Output<'_>) -> Flow {
        let (controls, usual) = (std::mem::take(&mut self.controls), self.usual);
        self.usual = usual.max(controls);
        if controls < min_controls.max(2 * usual) {
            return Ok(());
        }
        out.problem(Place::Byte(self.from), "here begins binary data of no known format, which is not read")
    }
}

impl Noise {
    fn end_at_message(&mut self, out: &mut Output<'_>) -> Flow {
        self.long_line = None;
        self.binary.report_if_over(MIN_CONTROLS_BEFORE_MESSAGE, out)
    }

    fn pass(&mut self, input: &mut Input<'_>, length: usize, out: &mut Output<'_>) -> Flow {
        let (text, line) = (&input.window()[..length], input.line());
        // Padding, the end of a DOS file and the byte-order mark.
        let is_blank = |byte: &u8| is_blank(byte) || matches!(byte, 0 | 0xFF | 0x1A | 0xEF | 0xBB | 0xBF);
        if self.first.is_none() && !text.iter().all(is_blank) {
            self.first = Some((line, Excerpt(text).to_string()));
            out.guess(|| wrong_kind::guess(input.window()));
        }
        if self.binary.controls == 0 {
            self.binary.from = input.offset();
        }
        self.binary.controls += text.iter().filter(|byte| matches!(byte, 1..=6 | 0x0E..=0x19 | 0x1C..=0x1F)).count();
        if text.ends_with(b"\n") {
            self.long_line = None;
        } else if length == MAX_LINE && self.long_line.replace(line).is_none() {
            out.guess(|| Error::LineTooLong(Place::Line(line)));
            out.problem(Place::Line(line), format_args!("the line is longer than {} KiB", MAX_LINE >> 10))?;
        }
        input.advance(length);
        Ok(())
    }
}
