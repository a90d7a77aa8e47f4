//! The wire as a procedure sees it: framing of the input, and pacing of the output.

use core::marker::PhantomData;
use core::mem::MaybeUninit;

use gnss_codec::framer::Framing;
use gnss_codec::sentence::Sentences;
use gnss_codec::teseo::MAX_SENTENCE_LEN;

use crate::shared::procedure::Logic;
use crate::shared::traffic::{Frames, Traffic, Turn};
use crate::{Diagnosis, Event, Failure, Procedure};

/// The deadline of every wait.
///
/// A [`Line`] measures how late the receiver's replies come, and adds that delay for each reply that
/// a deadline covers. A receiver that talks has twice `command_ms` for its first answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Timeouts {
    /// For a reply, before the command is repeated; also the silence that ends a dump. 2 s.
    pub reply_ms: u32,
    /// For a command with all its repeats. 6 s.
    pub command_ms: u32,
    /// For the link to take another byte. 2 s.
    pub write_ms: u32,
    /// For one dump. 90 s. An L76's save has six times as long.
    pub dump_ms: u32,
    /// For the receiver to answer again after a restart. 10 s.
    pub restart_ms: u32,
    /// For finding the receiver and its baud rate. 12 s.
    pub detect_ms: u32,
}

impl Default for Timeouts {
    fn default() -> Self {
        Self {
            reply_ms: 2000,
            command_ms: 6000,
            write_ms: 2000,
            dump_ms: 90_000,
            restart_ms: 10_000,
            detect_ms: 12_000,
        }
    }
}

/// How a [`Line`] keeps time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LineOptions {
    /// The wire's rate, from which follows when a written byte has left. `None` if a write returns
    /// only once its bytes are delivered, as on I2C.
    pub baud: Option<u32>,
    /// The quiet after each sentence to a receiver that needs one. A Teseo needs 20 ms, so less
    /// counts as that. Add the resolution of a coarse clock, and the jitter of a link that forwards
    /// in packets. A procedure that is paced by acknowledgements leaves no quiet.
    pub gap_us: u32,
    /// The deadlines.
    pub timeouts: Timeouts,
}

impl LineOptions {
    /// The least quiet between two sentences.
    pub const MIN_GAP_US: u32 = 20_000;

    /// The defaults for a wire of this rate.
    pub fn new(baud: Option<u32>) -> Self {
        Self { baud, gap_us: Self::MIN_GAP_US, timeouts: Timeouts::default() }
    }
}

/// What the host is to do next. It passes on input as it comes, whatever the step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step<'a> {
    /// Write as many of `bytes` as the link takes, and tell [`Line::handle_written`].
    Write {
        /// What is left of one message.
        bytes: &'a [u8],
        /// When to poll again at the latest, if the link has no room.
        deadline_us: u64,
    },
    /// Poll again when input has come, or at this time.
    Wait {
        /// On the clock that the host passes in.
        deadline_us: u64,
    },
    /// The procedure has its result, and the line is free for the next.
    Done,
}

/// Runs procedures, one after another: bytes and time in; bytes, events and a deadline out.
///
/// Times are microseconds on any clock that never steps. It reads messages of the protocols `F` and
/// of up to `N` bytes, and writes messages, text or binary, of up to `OUT` bytes. A longer one ends
/// the procedure with [`Failure::TooLong`]. [`inject`](crate::inject) has an example.
#[derive(Clone, Debug)]
pub struct Line<F = Sentences, const N: usize = 256, const OUT: usize = MAX_SENTENCE_LEN> {
    pub(crate) traffic: Traffic,
    input: [u8; N],
    output: [u8; OUT],
    framing: PhantomData<F>,
}

impl<F: Framing, const N: usize, const OUT: usize> Line<F, N, OUT> {
    /// A line that is free.
    pub const fn new(options: LineOptions) -> Self {
        const { assert!(OUT <= u16::MAX as usize) };
        Self { traffic: Traffic::new(options), input: [0; N], output: [0; OUT], framing: PhantomData }
    }

    /// As [`Self::new`], but its buffers never lie on the stack. It initialises all of `place`.
    #[doc(hidden)]
    #[allow(unsafe_code)]
    pub fn init(place: &mut MaybeUninit<Self>, options: LineOptions) {
        *place = MaybeUninit::zeroed();
        // SAFETY: `place` is writable. Zeros are right for the other members.
        unsafe { (&raw mut (*place.as_mut_ptr()).traffic).write(Traffic::new(options)) };
    }

    /// Its options, which may change between procedures.
    pub fn options_mut(&mut self) -> &mut LineOptions {
        &mut self.traffic.options
    }

    /// The words for a procedure's failure, with advice that fits what the receiver has sent on this line.
    pub fn diagnose(&self, failure: Failure) -> Diagnosis {
        Diagnosis { failure, evidence: self.traffic.replies.evidence }
    }

    /// Takes bytes from the receiver, in any chunking. Poll afterwards.
    pub fn handle_input(
        &mut self,
        procedure: &mut impl Procedure,
        bytes: &[u8],
        now_us: u64,
        events: &mut dyn FnMut(Event<'_>),
    ) {
        self.feed(procedure, bytes, now_us, events);
    }

    pub(crate) fn feed(
        &mut self,
        procedure: &mut (impl Logic + ?Sized),
        bytes: &[u8],
        now_us: u64,
        events: &mut dyn FnMut(Event<'_>),
    ) {
        self.traffic.feed(&Frames::of::<F>(), &mut self.input, procedure, bytes, now_us, events);
    }

    /// Says that the link took `count` bytes of a [`Step::Write`]. Read `now_us` after the write
    /// has returned: then a late write cannot shorten the gap.
    pub fn handle_written(&mut self, count: usize, now_us: u64) {
        self.traffic.note_written(count, now_us);
    }

    /// Says what to do now.
    pub fn poll(&mut self, procedure: &mut impl Procedure, now_us: u64, events: &mut dyn FnMut(Event<'_>)) -> Step<'_> {
        self.step(procedure, now_us, events)
    }

    pub(crate) fn step(
        &mut self,
        procedure: &mut (impl Logic + ?Sized),
        now_us: u64,
        events: &mut dyn FnMut(Event<'_>),
    ) -> Step<'_> {
        let turn = self.traffic.step(&mut self.output, OUT, procedure, now_us, events);
        let step = self.traffic.step_for(turn, &self.output);
        if let (Turn::Begin, Step::Write { bytes, .. }) = (turn, step) {
            events(Event::Sending(if bytes.is_ascii() { bytes.trim_ascii() } else { bytes }));
        }
        step
    }
}
