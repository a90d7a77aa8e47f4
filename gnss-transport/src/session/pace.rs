//! Whether a receiver's reports advance in real time.
//!
//! A link may hold old output: in a server's queue, a driver's buffer, or behind a host that reads slowly.
//! Such reports come faster or slower than they were made, or they stop.

/// How far the stamps must advance in step with the host's clock.
const PROOF_MS: i64 = 2000;
/// How far they may then be from it, as a busy line delays some reports more than others.
const JITTER_MS: i64 = 300;
/// A receiver that has repeated one report for so long will not advance.
const FROZEN_US: u64 = 4_000_000;

#[derive(Clone, Copy, Debug)]
struct Arrival {
    stamp_ms: Option<u32>,
    at_us: u64,
}

/// How a report's stamp follows the one before.
pub(super) enum Change {
    None,
    InStep,
    /// The reports before it are of another time.
    Jump,
}

#[derive(Debug, Default)]
pub(super) struct Pace {
    /// The first report of the series that is in step, and the first report with the latest stamp.
    series: Option<(Arrival, Arrival)>,
    last_report_us: u64,
}

impl Pace {
    pub(super) fn note(&mut self, stamp_ms: Option<u32>, now_us: u64) -> Change {
        let arrival = Arrival { stamp_ms, at_us: now_us };
        self.last_report_us = now_us;
        let Some((first, latest)) = self.series else {
            self.series = Some((arrival, arrival));
            return Change::None;
        };
        if stamp_ms.is_none() || stamp_ms == latest.stamp_ms {
            return Change::None;
        }
        let elapsed_ms = (now_us.saturating_sub(first.at_us) / 1000) as i64;
        // Midnight is a jump too, after which the proof begins again.
        let is_in_step = advance_ms(first, arrival).is_some_and(|ms| ms > 0 && (ms - elapsed_ms).abs() <= JITTER_MS);
        self.series = Some((if is_in_step { first } else { arrival }, arrival));
        if is_in_step { Change::InStep } else { Change::Jump }
    }

    pub(super) fn is_live(&self) -> bool {
        self.series.and_then(|(first, latest)| advance_ms(first, latest)) >= Some(PROOF_MS)
    }

    /// Whether reports keep coming, all with one stamp or with none.
    pub(super) fn is_frozen(&self) -> bool {
        self.series.is_some_and(|(_, latest)| self.last_report_us.saturating_sub(latest.at_us) >= FROZEN_US)
    }
}

fn advance_ms(from: Arrival, to: Arrival) -> Option<i64> {
    Some(i64::from(to.stamp_ms?) - i64::from(from.stamp_ms?))
}
