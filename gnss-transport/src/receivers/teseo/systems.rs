//! Asking which satellite systems are switched on.

use gnss_codec::framer;
use gnss_codec::teseo::assistance::Answer;
use gnss_codec::teseo::{Command, Reply};
use gnss_proto::text::Text;
use gnss_proto::{System, Systems};

use super::write;
use crate::Failure;
use crate::shared::procedure::{Context, Ending, Logic, Next, SILENT_RETRY_MS, procedure, sentence};

/// The current values of configuration items 200 and 227, with the bits that enable a system (ST UM2229).
const ITEMS: [(u16, &[(u32, System)]); 2] = [
    (1200, &[(0x1_0000, System::Gps), (0x2_0000, System::Glonass), (0x4_0000, System::Qzss)]),
    (1227, &[(0x40, System::Galileo), (0x100, System::Beidou)]),
];

/// How long an idle receiver gets to answer before the probe is sent.
const PROBE_AFTER_MS: u32 = 60;

/// Asks a Teseo which systems it has switched on. The result is `None` if it does not say.
///
/// This delays an injection, so nothing is repeated and silence is no failure. Firmware that does
/// not know `$PSTMGETPAR` may ignore it. A probe therefore follows unanswered questions: once that
/// is answered, no other answer will come. The wait also ends after 300 ms without any input, and
/// after [`Timeouts::reply_ms`](crate::Timeouts::reply_ms) at the latest.
#[derive(Clone, Debug, Default)]
pub struct EnabledSystems {
    /// How many of [`ITEMS`] have been asked for.
    asked: usize,
    values: [Option<u32>; 2],
    /// When the last question had been sent, and the count of input before the first.
    asked_us: Option<u64>,
    heard: u32,
    probed: bool,
    /// The receiver refused a question, or skipped it.
    declined: bool,
    ending: Ending,
}

impl EnabledSystems {
    /// A query that has not begun.
    pub fn new() -> Self {
        Self::default()
    }

    fn systems(&self) -> Option<Systems> {
        let [Some(first), Some(second)] = self.values else { return None };
        let bits = ITEMS.iter().zip([first, second]).flat_map(|(&(_, bits), value)| {
            bits.iter().filter(move |&&(bit, _)| value & bit != 0).map(|&(_, system)| system)
        });
        // A receiver with no system at all is unlikely; its firmware uses other bits.
        Some(bits.collect()).filter(|&systems| systems != Systems::NONE)
    }
}

impl Logic for EnabledSystems {
    fn hear(&mut self, input: &framer::Event<'_>, _: &mut Context<'_>) -> bool {
        let Some(sentence) = sentence(input).filter(|_| self.asked > 0) else { return false };
        match Reply::parse(&sentence) {
            Ok(Some(Reply::Parameter(item, value))) => {
                let Some(index) = ITEMS.iter().position(|&(ours, _)| ours == item) else { return false };
                self.values[index] = Some(value);
            }
            Ok(Some(Reply::GetParameterError)) => self.declined = true,
            Ok(Some(Reply::StagpsStatus(_))) if self.probed => self.declined = true,
            _ => return Answer::parse(&sentence).is_some_and(Answer::is_echo),
        }
        true
    }

    fn run(&mut self, out: &mut Text<'_>, cx: &mut Context<'_>) -> Result<Next, Failure> {
        if self.declined || self.values.iter().all(Option::is_some) {
            return Ok(Next::Done);
        }
        if let Some(&(item, _)) = ITEMS.get(self.asked) {
            if self.asked == 0 {
                self.heard = cx.heard;
            }
            self.asked += 1;
            write(&Command::GetParameter(item), out);
            return Ok(Next::Send);
        }
        let asked_us = *self.asked_us.get_or_insert(cx.now_us);
        let limit_ms = cx.reply_ms().min(if cx.heard == self.heard { SILENT_RETRY_MS } else { u32::MAX });
        if !cx.is_within(limit_ms, asked_us) {
            return Ok(Next::Done);
        }
        if self.probed || self.values.iter().any(Option::is_some) || cx.is_within(PROBE_AFTER_MS, asked_us) {
            return Ok(Next::Wait);
        }
        self.probed = true;
        // Both ST's manual and Quectel's have this probe.
        write(&Command::GetStagpsStatus, out);
        Ok(Next::Send)
    }
}

procedure!(EnabledSystems, Option<Systems>, |query| Ok(query.systems()));
