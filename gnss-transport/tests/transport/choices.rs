//! What the fault schedules of several receivers share.

use gnss_sim::Fault;

/// The default for an injection, which no schedule of harmless faults may use up.
pub(crate) const LONG_MS: u32 = 300_000;

/// Seeded choices, from a linear congruential generator.
pub(crate) struct Choices(pub(crate) u64);

impl Choices {
    pub(crate) fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % count
    }

    /// What any family may meet: late replies, a full line, and up to two reboots within so many bytes.
    pub(crate) fn field_faults(&mut self, bytes: usize) -> Vec<Fault> {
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
pub(crate) fn is_harmless_in_the_field(fault: &Fault) -> bool {
    matches!(fault, Fault::LateAcks(..6500) | Fault::Output(..=880) | Fault::Reboot(_))
}
