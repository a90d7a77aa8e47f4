//! Reads an EPO file. It has no header or signature, so it is known by the checksums of its first records.

use crate::reading::input::MAX_LINE;
use crate::reading::text::is_blank;
use crate::reading::{Flow, Format, Input, Output, Place};
use crate::shared::epo::{RECORD_LEN, Record, Scanner, checksum_holds, hour, records};

const OLD_RECORD_LEN: usize = 60;
const OLD_KIND: &str = "an EPO file of the old kind, with records of 60 bytes; only those of 72 bytes can be loaded";

/// `Some` if the source begins with an EPO file. An error names the kind that is not read.
pub(crate) fn begins_source(input: &mut Input<'_>) -> Option<Result<(), &'static str>> {
    let head = Head::of(input)?;
    if head.is_sound_at(0) || (head.repeats_at(RECORD_LEN) && head.is_sound_at(RECORD_LEN)) {
        return Some(Ok(()));
    }
    let is_old = head.repeats_at(OLD_RECORD_LEN) && head.repeats_at(2 * OLD_RECORD_LEN) && head.0.get(3) == Some(&1);
    is_old.then_some(Err(OLD_KIND))
}

/// Whether an EPO file begins with a later line, of `length` bytes. Other binary data has many more chances to look
/// like one, so that takes sound records of two satellites.
pub(crate) fn begins_line(input: &mut Input<'_>, length: usize) -> bool {
    // A live stream of text must not be kept waiting for more.
    let is_text = input.window()[..length].iter().all(|byte| is_blank(byte) || byte.is_ascii_graphic());
    let has_two = |head: Head<'_>| {
        head.is_sound_at(0)
            && head.repeats_at(RECORD_LEN)
            && head.is_sound_at(RECORD_LEN)
            && head.0[3] != head.0[RECORD_LEN + 3]
    };
    !is_text && Head::of(input).is_some_and(has_two)
}

/// Up to two records' worth of bytes that begin with a possible hour.
struct Head<'a>(&'a [u8]);

impl<'a> Head<'a> {
    fn of(input: &'a mut Input<'_>) -> Option<Self> {
        // A live stream of UBX or RTCM may begin like an hour, and must not be kept waiting.
        let start = input.wait_for(3);
        hour(start).filter(|_| !matches!(start, [0xB5, 0x62, ..] | [0xD3, 0, ..]))?;
        let window = input.wait_for(2 * RECORD_LEN);
        Some(Self(&window[..window.len().min(2 * RECORD_LEN)])).filter(|head| !head.0.is_ascii())
    }

    fn repeats_at(&self, offset: usize) -> bool {
        self.0.get(offset..).and_then(hour) == hour(self.0)
    }

    fn is_sound_at(&self, offset: usize) -> bool {
        self.0.get(offset..).and_then(<[u8]>::first_chunk).is_some_and(checksum_holds)
    }
}

/// Reads to the end, or to another file that follows a whole record.
pub(crate) fn read(input: &mut Input<'_>, out: &mut Output<'_>) -> Flow {
    out.found(Format::Epo)?;
    let (mut scanner, mut sizes) = (Scanner::default(), SetSizes::default());
    let mut damaged_from = None;
    while !input.wait_for(2 * RECORD_LEN).is_empty() {
        let Some(&bytes) = scanner.take(input.window()) else {
            if damaged_from.is_none() && sizes.current > 0 && is_at_end(input, sizes.hour) {
                break;
            }
            damaged_from.get_or_insert(input.offset());
            input.advance(1);
            continue;
        };
        if let Some(from) = damaged_from.take() {
            sizes = SetSizes::default();
            out.problem(Place::Byte(from), format_args!("{} bytes are no sound EPO record", input.offset() - from))?;
        }
        sizes.count(hour(&bytes));
        match Record::new(&bytes) {
            Some(record) => out.epo(record)?,
            None if bytes[3] == 0 => out.skipped("EPO placeholder"),
            None => out.skipped("EPO of another system"),
        }
        input.advance(RECORD_LEN);
    }
    if let Some(from) = damaged_from {
        let length = input.offset() - from;
        out.problem(Place::Byte(from), format_args!("the last {length} bytes are no whole, sound EPO record"))?;
    } else if sizes.current < sizes.previous {
        let SetSizes { current, previous, .. } = sizes;
        let message = format!("the last EPO set has {current} records of {previous}, like a download that was cut off");
        out.problem(Place::Byte(input.offset()), message)?;
    }
    Ok(())
}

/// Whether what follows a whole record of this hour is no damaged part of the same file.
fn is_at_end(input: &mut Input<'_>, last_hour: Option<u32>) -> bool {
    let rest = input.wait_for(MAX_LINE);
    let is_cut_record =
        rest.len() < 3 || hour(rest).zip(last_hour).is_some_and(|(next, last)| next.abs_diff(last) <= 6);
    !is_cut_record && (records(rest).next().is_none() || input.is_at_another_file())
}

/// How many records the last two sets have.
#[derive(Clone, Copy, Default)]
struct SetSizes {
    hour: Option<u32>,
    previous: u64,
    current: u64,
}

impl SetSizes {
    fn count(&mut self, hour: Option<u32>) {
        if hour != self.hour {
            // An earlier hour begins another file, whose sets may be smaller.
            *self = Self { hour, previous: if hour > self.hour { self.current } else { 0 }, current: 0 };
        }
        self.current += 1;
    }
}
