//! gpsd's releases, and what each added that matters here.

use std::fmt;

/// The first two numbers of a release.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Release(u16, u16);

impl Release {
    /// `?DEVICE` takes `hexdata`, our only way to write.
    pub(super) const HEXDATA: Self = Self(3, 18);
    /// The option `-s` fixes the baud rate.
    pub(super) const SPEED_OPTION: Self = Self(3, 20);
    /// CASIC's binary frames are passed on.
    pub(super) const CASIC: Self = Self(3, 26);

    /// Reads `3.22`, `3.27.5` or `3.18~dev`.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let mut numbers = text.split(|c: char| !c.is_ascii_digit()).map(str::parse);
        Some(Self(numbers.next()?.ok()?, numbers.next()?.ok()?))
    }
}

impl fmt::Display for Release {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}.{}", self.0, self.1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn releases_are_ordered_by_number_and_not_as_text() {
        let [old, first, late] = ["3.9", "3.18~dev", "3.27.5"].map(|text| Release::parse(text).unwrap());
        assert!(old < Release::HEXDATA && first == Release::HEXDATA && late > Release::CASIC);
        assert_eq!(["", "3", "git"].map(Release::parse), [None; 3]);
    }
}
