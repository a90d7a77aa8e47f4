//! A receiver's one transmit queue, which its periodic output and its replies share.

use std::borrow::Cow;
use std::collections::VecDeque;

use super::padding::Padding;
use crate::{Fault, Output};

/// Invented.
const CAPACITY: usize = 4096;
/// A Teseo-LIV3F's periodic output in a second.
const BUSY_LOAD: usize = 830;

pub(super) type Message = Cow<'static, [u8]>;

#[derive(Debug, Default)]
pub(super) struct Queue {
    /// What the receiver has written and the queue has not yet taken.
    pub(super) output: Output,
    /// Each message, and whether it is a reply.
    messages: VecDeque<(Message, bool)>,
    bytes: usize,
    drops_replies: bool,
    /// The bytes a second that a fault sets, in place of the model's factory load.
    load: Option<usize>,
    padding: Padding,
}

impl Queue {
    pub(super) fn new(baud: u32) -> Self {
        Self { output: Output { baud, ..Output::default() }, ..Self::default() }
    }

    pub(super) fn add_fault(&mut self, fault: Fault) -> bool {
        match fault {
            Fault::Busy => self.load = Some(BUSY_LOAD),
            Fault::Output(bytes) => self.load = Some(bytes as usize),
            Fault::LossyQueue => self.drops_replies = true,
            _ => return false,
        }
        true
    }

    /// When the first reply that is held back joins the queue.
    pub(super) fn next_reply_us(&self) -> Option<u64> {
        self.output.replies.front().map(|&(due_us, _)| due_us)
    }

    /// Takes the replies that are due; false if there are none.
    pub(super) fn take_replies(&mut self, now_us: u64) -> bool {
        let count = self.output.replies.iter().take_while(|&&(due_us, _)| due_us <= now_us).count();
        for (_, reply) in self.output.replies.drain(..count) {
            if !self.drops_replies || self.bytes + reply.len() <= CAPACITY {
                self.bytes += reply.len();
                self.messages.push_back((reply.into(), true));
                self.output.queued_replies += 1;
            }
        }
        count > 0
    }

    /// Pads a tick's periodic output to the load, and takes it; false if it was dropped for want of room.
    pub(super) fn take_tick(&mut self) -> bool {
        let factory_load = std::mem::take(&mut self.output.factory_load);
        let is_padded = !std::mem::take(&mut self.output.nmea_is_off);
        let line_bytes_per_s = self.output.baud as usize / 10;
        let own = self.output.periodic_bytes();
        // Any load beyond this bound keeps the line just as full.
        let load = self.load.unwrap_or(factory_load).min(CAPACITY.max(line_bytes_per_s));
        let filler = self.padding.take(if is_padded { load.saturating_sub(own) } else { 0 });

        // Raw measurements can be longer than the whole queue. A line that keeps up must not lose them.
        let keeps_up = self.bytes <= CAPACITY / 4;
        if own + filler > 0 && self.bytes + own + filler > CAPACITY && !keeps_up {
            self.output.periodic.clear();
            return false;
        }
        self.take_periodic();
        self.bytes += filler;
        self.messages.extend(Padding::sentences(filler).map(|sentence| (sentence.into(), false)));
        true
    }

    /// Takes the periodic messages that the receiver has written.
    pub(super) fn take_periodic(&mut self) {
        self.bytes += self.output.periodic_bytes();
        self.messages.extend(self.output.periodic.drain(..).map(|message| (message.into(), false)));
    }

    pub(super) fn is_empty(&self) -> bool {
        self.messages.is_empty()
    }

    pub(super) fn pop(&mut self) -> Option<Message> {
        let (message, is_reply) = self.messages.pop_front()?;
        self.bytes -= message.len();
        self.output.queued_replies -= usize::from(is_reply);
        Some(message)
    }

    /// Loses all that is queued or held back.
    pub(super) fn clear(&mut self) {
        self.output = Output { baud: self.output.baud, ..Output::default() };
        self.messages.clear();
        self.bytes = 0;
    }
}
