//! A link to a simulated receiver, on virtual time, that edits the receiver's messages as the input says.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::time::Duration;

use gnss_codec::framer::{Framing, Scan};
use gnss_fuzz::mend;
use gnss_sim::{Receiver, Wire};
use gnss_transport::AnyDialect;
use gnss_transport::link::Link;

/// So many bytes tell a sentence's address or a frame's id, near enough.
const KIND_LEN: usize = 6;

/// In the input: `skip`, `action`, `at`, the length of `text`, and `text`.
#[derive(Clone, Copy)]
pub(crate) struct Edit<'a> {
    /// How many messages pass before this edit has its turn.
    skip: u8,
    /// The low three bits say what is done. With the top bit it is done to all later messages of the kind too.
    action: u8,
    at: usize,
    text: &'a [u8],
}

impl<'a> Edit<'a> {
    pub(crate) fn all(mut bytes: &'a [u8]) -> VecDeque<Self> {
        let mut edits = VecDeque::new();
        while let [skip, action, at, length, ref rest @ ..] = *bytes {
            let text;
            (text, bytes) = rest.split_at(usize::from(length).min(rest.len()));
            edits.push_back(Self { skip, action, at: at.into(), text });
        }
        edits
    }

    /// Changes a message, and returns by how many microseconds it is late.
    fn apply(&self, message: &mut Vec<u8>) -> u64 {
        let at = self.at % message.len().max(1);
        match self.action & 7 {
            0 => message.iter_mut().skip(at).zip(self.text).for_each(|(byte, new)| *byte = *new),
            1 => drop(message.splice(at..at, self.text.iter().copied())),
            2 => {
                let mut fields: Vec<_> = message.split(|&byte| byte == b',').collect();
                let index = self.at % fields.len();
                fields[index] = self.text;
                *message = fields.join(&b',');
            }
            3 => message.clear(),
            4 => *message = message.repeat(2),
            5 => message.truncate(at),
            6 => *message = self.text.to_vec(),
            _ => return self.at as u64 * 20_000,
        }
        0
    }
}

pub(crate) struct EditedLink<'a> {
    wire: Wire<Box<dyn Receiver>>,
    edits: VecDeque<Edit<'a>>,
    /// The edits that go on, each with the start of the messages that it is for.
    lasting: Vec<(Vec<u8>, Edit<'a>)>,
    /// The start of a message that has not ended yet.
    arriving: Vec<u8>,
    unread: VecDeque<u8>,
    held_until_us: u64,
    baud: u32,
    now_us: u64,
    limit_us: u64,
}

impl<'a> EditedLink<'a> {
    pub(crate) fn new(mut wire: Wire<Box<dyn Receiver>>, edits: VecDeque<Edit<'a>>, baud: u32, limit_us: u64) -> Self {
        wire.set_host_baud(baud);
        let (lasting, arriving, unread) = Default::default();
        Self { wire, edits, lasting, arriving, unread, held_until_us: 0, baud, now_us: 0, limit_us }
    }

    fn receive(&mut self) {
        self.arriving.extend(self.wire.read(self.now_us));
        while !self.arriving.is_empty() {
            match AnyDialect::scan(&self.arriving, 0, false) {
                Scan::Incomplete(_) => break,
                Scan::Noise(length) | Scan::Damaged(_, _, length) => self.unread.extend(self.arriving.drain(..length)),
                Scan::Frame(_, length) => {
                    let message = self.arriving.drain(..length).collect();
                    self.pass_on(message);
                }
                other => unreachable!("{other:?}"),
            }
        }
    }

    fn pass_on(&mut self, mut message: Vec<u8>) {
        let kind = message[..KIND_LEN.min(message.len())].to_vec();
        let mut due: Vec<_> = self.lasting.iter().filter(|(of, _)| *of == kind).map(|&(_, edit)| edit).collect();
        match self.edits.front_mut() {
            Some(edit) if edit.skip > 0 => edit.skip -= 1,
            Some(&mut edit) => {
                self.edits.pop_front();
                due.push(edit);
                // Few, since each may double the output.
                if edit.action & 0x80 != 0 && self.lasting.len() < 4 {
                    self.lasting.push((kind, edit));
                }
            }
            None => {}
        }
        for edit in due {
            self.held_until_us = self.held_until_us.max(self.now_us + edit.apply(&mut message));
            message = mend::receivers(&message);
        }
        self.unread.extend(message);
    }
}

impl Link for EditedLink<'_> {
    fn read(&mut self, buffer: &mut [u8], timeout: Duration) -> io::Result<usize> {
        assert!(self.now_us < self.limit_us, "the call does not end");
        let release_us = (!self.unread.is_empty()).then_some(self.held_until_us);
        let next_us = self.wire.next_event_us().into_iter().chain(release_us).min().unwrap_or(u64::MAX);
        self.now_us = next_us.clamp(self.now_us + 1, self.now_us + 1 + timeout.as_micros() as u64);
        self.receive();
        if self.now_us < self.held_until_us { Ok(0) } else { self.unread.read(buffer) }
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.wire.write(self.now_us, bytes);
        Ok(bytes.len())
    }

    fn baud(&self) -> Option<u32> {
        Some(self.baud)
    }

    fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        self.baud = baud;
        self.wire.set_host_baud(baud);
        self.arriving.clear();
        self.unread.clear();
        Ok(())
    }

    fn now_us(&self) -> u64 {
        self.now_us
    }
}
