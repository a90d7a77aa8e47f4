//! Which NMEA sentences a receiver prints in each second.

use gnss_proto::System;

use crate::Output;
use crate::nmea::{self, Listed, Numbering, SYSTEMS, Solution};

/// What the sentences of one second may take of 9600 baud's 960 bytes, and the share of a faster line.
const BUDGET: usize = 830;
const FAST_LINE_PERCENT: usize = 85;

/// The bytes a second that a Teseo-LIV3F and a Quectel L76K were logged to print.
pub(crate) const TESEO_LOAD: usize = 830;
pub(crate) const CASIC_LOAD: usize = 880;
/// Invented, for the models of which there is no log at factory settings.
pub(crate) const INVENTED_LOAD: usize = 830;

/// In the order in which u-blox, CASIC and Airoha number the first six.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SentenceType {
    Gga,
    Gll,
    Gsa,
    Gsv,
    Rmc,
    Vtg,
    Zda,
}

impl SentenceType {
    pub(crate) const ALL: [Self; 7] = [Self::Gga, Self::Gll, Self::Gsa, Self::Gsv, Self::Rmc, Self::Vtg, Self::Zda];

    /// By its id in a u-blox's or a CASIC's CFG-MSG.
    pub(crate) fn from_message_id(id: u8) -> Option<Self> {
        match id {
            0..=5 => Some(Self::ALL[usize::from(id)]),
            8 => Some(Self::Zda),
            _ => None,
        }
    }
}

/// Each type of sentence is printed once in so many seconds, or never if its rate is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rates([u8; 7]);

impl Rates {
    pub(crate) const OFF: Self = Self([0; 7]);
    pub(crate) const ALL: Self = Self([1; 7]);
    pub(crate) const ALL_BUT_ZDA: Self = Self([1, 1, 1, 1, 1, 1, 0]);

    pub(crate) fn of(&mut self, sentence: SentenceType) -> &mut u8 {
        &mut self.0[sentence as usize]
    }
}

/// Whether a message with this rate is printed in the receiver's second number `second`.
pub(crate) fn is_due(rate: impl Into<u64>, second: u64) -> bool {
    second.checked_rem(rate.into()) == Some(0)
}

/// A rate in a sentence from the host.
pub(crate) fn read_rate(field: &[u8], highest: u8) -> Option<u8> {
    std::str::from_utf8(field).ok()?.parse().ok().filter(|&rate| rate <= highest)
}

#[derive(Debug)]
pub(crate) struct Printer {
    /// The bytes a second at factory settings, which the wire reaches with filler.
    factory_load: usize,
    budget_grows_with_baud: bool,
    /// The index of the system to list first.
    next_system: usize,
}

impl Printer {
    /// For a receiver that lists all its systems every second, if the line has room.
    pub(crate) fn new(factory_load: usize) -> Self {
        Self { factory_load, budget_grows_with_baud: true, next_system: 0 }
    }

    /// For a receiver that always lists the whole sky, which alone would exceed the load.
    pub(crate) fn in_turns(factory_load: usize) -> Self {
        Self { budget_grows_with_baud: false, ..Self::new(factory_load) }
    }

    /// Prints one second's sentences.
    pub(crate) fn print(
        &mut self,
        rates: Rates,
        solution: &Solution,
        numbering: Numbering,
        listed: &[Listed],
        out: &mut Output,
    ) {
        use SentenceType::*;
        if rates == Rates::OFF {
            out.nmea_is_off = true;
            return;
        }
        let due = |sentence: SentenceType| is_due(rates.0[sentence as usize], solution.second);
        let line_share = out.baud as usize / 10 * FAST_LINE_PERCENT / 100;
        let budget = if self.budget_grows_with_baud { BUDGET.max(line_share) } else { BUDGET };
        let fields = nmea::Fields::new(solution);
        // A sentence that is switched off lowers the load: filler must not take its place.
        let mut saved = 0;
        let mut if_due = |sentence, text: Vec<u8>| {
            saved += if due(sentence) { 0 } else { text.len() };
            due(sentence).then_some(text)
        };
        out.periodic.extend([if_due(Rmc, fields.rmc()), if_due(Gga, fields.gga())].into_iter().flatten());
        let others = [if_due(Vtg, fields.vtg()), if_due(Gll, fields.gll()), due(Zda).then(|| fields.zda())];

        let (with_gsa, with_gsv) = (due(Gsa) && solution.fix.is_some(), due(Gsv));
        let sentences = |system| {
            let gsa = with_gsa.then(|| nmea::gsa(system, listed, numbering)).flatten();
            (gsa, if with_gsv { nmea::gsv(system, listed, numbering) } else { Vec::new() })
        };
        if with_gsa || with_gsv {
            self.print_systems(budget, sentences, out);
        }
        for text in others.into_iter().flatten() {
            if out.periodic_bytes() + text.len() <= budget {
                out.periodic(text);
            }
        }
        // Most of a real module's output is GSV, so the filler comes and goes with GSV.
        out.factory_load = if with_gsv { self.factory_load.saturating_sub(saved) } else { 0 };
    }

    /// Prints the GSA and GSV of as many systems as fit in `budget`. The others come first next time.
    fn print_systems(
        &mut self,
        budget: usize,
        sentences: impl Fn(System) -> (Option<Vec<u8>>, Vec<Vec<u8>>),
        out: &mut Output,
    ) {
        let (first, mut bytes) = (std::mem::take(&mut self.next_system), out.periodic_bytes());
        let mut all_gsv = Vec::new();
        for index in (first..SYSTEMS.len()).chain(0..first) {
            let (gsa, gsv) = sentences(SYSTEMS[index]);
            bytes += gsa.iter().chain(&gsv).map(Vec::len).sum::<usize>();
            if index != first && bytes > budget {
                self.next_system = index;
                break;
            }
            out.periodic.extend(gsa);
            all_gsv.extend(gsv);
        }
        out.periodic.extend(all_gsv);
    }
}
