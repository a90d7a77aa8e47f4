//! Seeded choices, and the faults that the schedules of each family draw from them.

use gnss_proto::{Sat, System};
use gnss_sim::Fault;
use gnss_transport::Receiver;

/// The default for an injection, which no schedule of harmless faults may use up.
pub(crate) const LONG_MS: u32 = 300_000;

/// Seeded choices, from a linear congruential generator.
pub(crate) struct Choices(pub(crate) u64);

impl Choices {
    pub(crate) fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % count
    }

    pub(crate) fn teseo_faults(&mut self, seed: u64, sats: &[Sat]) -> Vec<Fault> {
        let mut faults = Fault::schedule(seed, sats, 1200);
        faults.extend(self.field_faults(1500));
        faults.extend((self.below(10) == 0).then(|| Fault::EchoFirst(self.below(1500) as u32)));
        faults
    }

    pub(crate) fn ublox_faults(&mut self, sats: &[Sat]) -> Vec<Fault> {
        let mut faults = vec![Fault::Generation([8, 10][self.below(2)])];
        faults.extend((0..self.below(5)).map(|_| self.ublox_fault(sats)));
        faults.extend(self.field_faults(700));
        faults
    }

    /// The receiver is indoors, so that no orbit from a satellite replaces one that it was sent.
    pub(crate) fn ublox6_faults(&mut self, sats: &[Sat]) -> Vec<Fault> {
        let mut faults = vec![Fault::Generation([6, 7][self.below(2)]), Fault::Indoors];
        faults.extend((0..self.below(5)).map(|_| self.ublox6_fault(sats)));
        faults.extend(self.field_faults(700));
        faults
    }

    pub(crate) fn casic_faults(&mut self, sats: &[Sat]) -> Vec<Fault> {
        let mut faults: Vec<_> = (0..self.below(5)).map(|_| self.casic_fault(sats)).collect();
        faults.extend(self.field_faults(500));
        faults
    }

    /// For a MediaTek or an Airoha that is sent G01 to G03.
    pub(crate) fn epo_faults(&mut self, kind: Receiver) -> Vec<Fault> {
        let mut faults: Vec<_> = (0..self.below(5)).map(|_| self.epo_fault(kind)).collect();
        faults.extend(self.field_faults(800));
        faults
    }

    fn ublox_fault(&mut self, sats: &[Sat]) -> Fault {
        let (percent, ms) = ([5, 10, 25, 50, 100][self.below(5)], self.below(3000) as u32);
        let (bytes, sat) = (self.below(900) as u32, sats[self.below(sats.len())]);
        use Fault::*;
        let faults = [
            [Mute, Deaf, Generation(7)][self.below(3)],
            MuteAfter(bytes),
            Unplug(bytes),
            Noise(percent),
            Damage(percent.min(50)),
            Split,
            Busy,
            Errors(percent),
            Forgetful(percent),
            Refuse(sat),
            Newer(sat),
            LostAcks(percent),
            LostInput(percent.min(50)),
            LateAcks(ms),
            NoAcks,
            SlowInput(ms / 20),
            SlowTime(ms),
            QuietTime,
            Unlisted,
            [BinaryOnly, NoUbx][self.below(2)],
            [OldNavx5, LongNavx5][self.below(2)],
            DeafAfterRestart(ms),
        ];
        faults[self.below(faults.len())]
    }

    fn ublox6_fault(&mut self, sats: &[Sat]) -> Fault {
        use Fault::*;
        let (percent, ms) = ([5, 10, 25, 50, 100][self.below(5)], self.below(3000) as u32);
        let (bytes, sat) = (self.below(900) as u32, sats[self.below(sats.len())]);
        let faults = [
            [Mute, Deaf][self.below(2)],
            MuteAfter(bytes),
            Unplug(bytes),
            Noise(percent),
            Damage(percent.min(50)),
            Split,
            Busy,
            Errors(percent),
            Forgetful(percent),
            Refuse(sat),
            Newer(sat),
            Corrupt(sat),
            LostAcks(percent),
            LostInput(percent.min(50)),
            LateAcks(ms),
            SlowInput(ms / 20),
            RefuseTime,
            [BinaryOnly, NoUbx][self.below(2)],
            DeafAfterRestart(ms),
            SilentReboot(bytes),
        ];
        faults[self.below(faults.len())]
    }

    fn casic_fault(&mut self, sats: &[Sat]) -> Fault {
        use Fault::*;
        let (percent, ms) = ([5, 10, 25, 50, 100][self.below(5)], self.below(5000) as u32);
        let (bytes, sat) = (self.below(400) as u32, sats[self.below(sats.len())]);
        let faults = [
            [Mute, Deaf][self.below(2)],
            MuteAfter(bytes),
            Unplug(bytes),
            Noise(percent),
            Damage(percent.min(50)),
            Split,
            Busy,
            Errors(percent),
            Forgetful(percent),
            Refuse(sat),
            LostAcks(percent),
            LostInput(percent),
            LateAcks(ms),
            DeafAfterRestart(ms),
            Rollover,
            NoClock,
            BinaryOnly,
        ];
        faults[self.below(faults.len())]
    }

    fn epo_fault(&mut self, kind: Receiver) -> Fault {
        use Fault::*;
        let (percent, ms) = ([5, 10, 25, 50, 100][self.below(5)], self.below(12_000) as u32);
        let (bytes, sat) = (self.below(700) as u32, Sat::new(System::Gps, 1 + self.below(3) as u32).unwrap());
        let own = if kind == Receiver::Airoha {
            [NotReady(percent), [NoVersion, Asleep][self.below(2)]]
        } else {
            [Errors(percent), OtherAcks]
        };
        let faults = [
            [Mute, Deaf, NoEpo][self.below(3)],
            MuteAfter(bytes),
            Unplug(bytes),
            Noise(percent),
            Damage(percent.min(50)),
            Split,
            Busy,
            Errors(percent),
            Refuse(sat),
            LostAcks(percent),
            LostInput(percent),
            LateAcks(ms),
            OtherAcks,
            DeafAfterRestart(ms),
            own[self.below(2)],
        ];
        faults[self.below(faults.len())]
    }

    /// What any family may meet: late replies, a full line, and up to two reboots within so many bytes.
    fn field_faults(&mut self, bytes: usize) -> Vec<Fault> {
        let [first, second, silent] = [(); 3].map(|()| self.below(bytes) as u32);
        let faults = [
            (5, Fault::LateAcks(self.below(6500) as u32)),
            (6, Fault::Output([300, 880, 1100][self.below(3)])),
            (10, Fault::LossyQueue),
            (4, Fault::Reboot(first)),
            (10, Fault::Reboot(second)),
            (20, Fault::SilentReboot(silent)),
        ];
        faults.into_iter().filter(|&(odds, _)| self.below(odds) == 0).map(|(_, fault)| fault).collect()
    }
}

/// Those of [`Choices::field_faults`] that must not keep an injection from being complete.
fn is_harmless_in_the_field(fault: &Fault) -> bool {
    matches!(fault, Fault::LateAcks(..6500) | Fault::Output(..=880) | Fault::Reboot(_))
}

pub(crate) fn is_harmless_to_a_teseo(fault: &Fault) -> bool {
    use Fault::*;
    matches!(fault, Noise(_) | Split | DoubleDollar | Flood | DeafAfterRestart(_) | StaleFix(_) | Rollover)
        || matches!(fault, Newer(_) | LateEcho(_) | Unasked | GpsTime | NoClock | EchoFirst(_))
        || is_harmless_in_the_field(fault)
}

pub(crate) fn is_harmless_to_a_ublox(fault: &Fault) -> bool {
    use Fault::*;
    matches!(fault, Split | Busy | Newer(_) | SlowInput(_) | SlowTime(_) | QuietTime | Unlisted | Generation(8..))
        || matches!(fault, BinaryOnly | OldNavx5 | LongNavx5)
        || is_harmless_in_the_field(fault)
}

pub(crate) fn is_harmless_to_a_ublox6(fault: &Fault) -> bool {
    use Fault::*;
    matches!(fault, Split | Busy | Newer(_) | SlowInput(_) | Generation(..8) | Indoors | BinaryOnly)
        || is_harmless_in_the_field(fault)
}

pub(crate) fn is_harmless_to_a_casic(fault: &Fault) -> bool {
    use Fault::*;
    matches!(fault, Split | Busy | Forgetful(_) | DeafAfterRestart(_) | Rollover | NoClock)
        || is_harmless_in_the_field(fault)
}

pub(crate) fn is_harmless_to_epo(fault: &Fault) -> bool {
    use Fault::*;
    matches!(fault, Split | Busy | OtherAcks | NoVersion | Asleep) || is_harmless_in_the_field(fault)
}

/// Whether a reboot of a u-blox 6 may go unnoticed by an injection of `sent` bytes. The last poll for the time
/// shows it, unless it strikes during that poll, or the answers are lost.
pub(crate) fn may_hide_a_reboot(faults: &[Fault], sent: u64) -> bool {
    use Fault::*;
    const POLL_LEN: u64 = 8;
    let reboots = faults.iter().filter_map(|fault| match *fault {
        Reboot(bytes) | SilentReboot(bytes) => Some(u64::from(bytes)).filter(|&bytes| bytes <= sent),
        _ => None,
    });
    let loses_answers = |fault: &Fault| !is_harmless_to_a_ublox6(fault) && !matches!(fault, SilentReboot(_));
    reboots.max().is_some_and(|last| last + POLL_LEN > sent || faults.iter().any(loses_answers))
}
