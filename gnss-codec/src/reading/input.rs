//! Buffered input: the bytes of a source, or those that come out of its decompression or decoding.
//! The window is the part of the buffer that has been read and is not yet consumed.

use std::cell::{Cell, RefCell};
use std::io::{self, BufRead, ErrorKind, Read};

use super::Error;
use super::text::is_blank;

/// The longest line or message.
pub(crate) const MAX_LINE: usize = 64 << 10;
/// After so many bytes without a record or a message, the source is refused as the wrong file.
pub(crate) const MAX_WITHOUT_DATA: u64 = 8 << 20;
/// The source itself and four nested encodings, such as chunks, gzip, UTF-16 and bare CR.
pub(crate) const MAX_DEPTH: usize = 5;
/// Two lines can be looked at before either is consumed.
const CAPACITY: usize = 2 * MAX_LINE;

/// The limits of one source, and the failure that ended it. To the readers of the formats a failure
/// looks like the end of the data.
#[derive(Debug)]
pub(crate) struct Limits {
    max_bytes: u64,
    bytes: [Cell<u64>; MAX_DEPTH],
    without_data: Cell<u64>,
    failure: RefCell<Option<Error>>,
}

impl Limits {
    pub(crate) fn new(max_bytes: u64) -> Self {
        Self { max_bytes, bytes: Default::default(), without_data: Cell::new(0), failure: RefCell::new(None) }
    }

    pub(crate) fn note_progress(&self) {
        self.without_data.set(0);
    }

    /// Keeps only the first failure, since later ones follow from it.
    pub(crate) fn fail(&self, error: Error) {
        self.failure.borrow_mut().get_or_insert(error);
    }

    /// Replaces [`Error::NoData`] with a more exact error.
    pub(crate) fn explain_no_data(&self, error: Error) {
        if let Some(failure @ Error::NoData) = self.failure.borrow_mut().as_mut() {
            *failure = error;
        }
    }

    pub(crate) fn has_failed(&self) -> bool {
        self.failure.borrow().is_some()
    }

    pub(crate) fn take_failure(&self) -> Option<Error> {
        self.failure.take()
    }

    fn count(&self, depth: usize, count: u64) {
        self.bytes[depth].set(self.bytes[depth].get().saturating_add(count));
        self.without_data.set(self.without_data.get() + count);
        if self.bytes[depth].get() > self.max_bytes {
            self.fail(Error::TooLarge(self.max_bytes));
        } else if self.without_data.get() > MAX_WITHOUT_DATA {
            self.fail(Error::NoData);
        }
    }
}

/// Finds where another file begins within a line, as it does after a file with no last line end.
type JoinedAt = fn(&[u8]) -> Option<usize>;

/// Buffered bytes that know their line and offset. It waits for more only when asked to.
pub(crate) struct Input<'a> {
    reader: &'a mut dyn Read,
    limits: &'a Limits,
    pub(super) joined_at: JoinedAt,
    depth: usize,
    buffer: Box<[u8]>,
    start: usize,
    end: usize,
    /// Bytes before the buffer.
    passed: u64,
    line: u64,
    ended: bool,
    cut_off: bool,
}

impl<'a> Input<'a> {
    pub(crate) fn new(reader: &'a mut dyn Read, limits: &'a Limits, depth: usize, joined_at: JoinedAt) -> Self {
        let buffer = vec![0; CAPACITY].into_boxed_slice();
        Self {
            reader,
            limits,
            joined_at,
            depth,
            buffer,
            start: 0,
            end: 0,
            passed: 0,
            line: 1,
            ended: false,
            cut_off: false,
        }
    }

    /// What has arrived and is not yet consumed.
    #[inline]
    pub(crate) fn window(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// Waits for more bytes. False if none will come, or if the window is full.
    #[cold]
    pub(crate) fn fill(&mut self) -> bool {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            self.passed += self.start as u64;
            (self.start, self.end) = (0, self.end - self.start);
        }
        // Half a buffer at a time stays in the processor's cache.
        let room = self.end..CAPACITY.min(self.end + MAX_LINE);
        while !self.ended && !room.is_empty() && !self.limits.has_failed() {
            match self.reader.read(&mut self.buffer[room.clone()]) {
                Ok(0) => self.ended = true,
                Ok(count) => {
                    self.end += count;
                    self.limits.count(self.depth, count as u64);
                    return true;
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) if error.kind() == ErrorKind::UnexpectedEof => (self.ended, self.cut_off) = (true, true),
                Err(error) if self.depth == 0 => self.limits.fail(Error::Io(error)),
                Err(error) => self.limits.fail(Error::Corrupt(error.to_string())),
            }
        }
        false
    }

    /// The window, once it holds `count` bytes or all that there are.
    pub(crate) fn wait_for(&mut self, count: usize) -> &[u8] {
        while self.window().len() < count && self.fill() {}
        self.window()
    }

    /// The next line with its LF, or its first [`MAX_LINE`] bytes. Empty at the end.
    #[inline]
    pub(crate) fn peek_line(&mut self) -> &[u8] {
        self.peek_line_at(0)
    }

    /// The line that begins `from` bytes into the window.
    #[inline]
    pub(crate) fn peek_line_at(&mut self, from: usize) -> &[u8] {
        let end = self.find(b'\n', from);
        &self.window()[from..end]
    }

    /// How far the window must be read to pass the next `byte`, looking at most [`MAX_LINE`] ahead.
    #[inline]
    pub(crate) fn find(&mut self, byte: u8, from: usize) -> usize {
        let mut searched = from;
        loop {
            let limit = self.window().len().min(from + MAX_LINE);
            if let Some(at) = memchr::memchr(byte, &self.window()[searched..limit]) {
                return searched + at + 1;
            }
            if limit == from + MAX_LINE || !self.fill() {
                return limit;
            }
            searched = limit;
        }
    }

    /// Consumes bytes of one line, up to its LF at most.
    #[inline]
    pub(crate) fn advance(&mut self, count: usize) {
        self.line += u64::from(self.window()[..count].last() == Some(&b'\n'));
        self.start += count;
    }

    /// Consumes bytes that hold so many LFs.
    #[inline]
    pub(crate) fn advance_lines(&mut self, count: usize, lines: usize) {
        self.line += lines as u64;
        self.start += count;
    }

    /// Whether a file that has a signature, or a receiver's message, begins at the front of the window.
    pub(crate) fn is_at_another_file(&mut self) -> bool {
        (self.joined_at)(self.peek_line()) == Some(0)
    }

    /// The bytes of the whole lines at the front of the window that hold only white space.
    pub(crate) fn blank_lines(&self) -> usize {
        let window = &self.window()[..self.window().len().min(MAX_LINE)];
        let blank = &window[..window.iter().take_while(|byte| is_blank(byte)).count()];
        memchr::memrchr(b'\n', blank).map_or(0, |at| at + 1)
    }

    /// Consumes those lines. One at a time, they would cost many times more than records do.
    pub(crate) fn skip_blank_lines(&mut self) {
        let length = self.blank_lines();
        self.advance_lines(length, count_lines(&self.window()[..length]));
    }

    /// The line at the front of the window, from 1.
    pub(crate) fn line(&self) -> u64 {
        self.line
    }

    /// Bytes consumed.
    pub(crate) fn offset(&self) -> u64 {
        self.passed + self.start as u64
    }

    /// How many encodings were undone to get these bytes.
    pub(crate) fn depth(&self) -> usize {
        self.depth
    }

    /// Whether the bytes stopped before the end that their encoding promised.
    pub(crate) fn is_cut_off(&self) -> bool {
        self.cut_off
    }
}

/// The LFs in `bytes`.
pub(crate) fn count_lines(bytes: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', bytes).count()
}

impl Read for Input<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(out)?;
        self.consume(count);
        Ok(count)
    }
}

/// For the readers of the encodings. Lines are not counted here, but in what they give.
impl BufRead for Input<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        Ok(self.wait_for(1))
    }

    fn consume(&mut self, count: usize) {
        self.start += count;
    }
}
