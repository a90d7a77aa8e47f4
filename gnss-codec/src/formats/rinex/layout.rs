//! The fields of each system's record, four to a line (RINEX 3.05, tables A6 to A14). The first
//! place of the first line holds the satellite and the epoch.

use gnss_proto::System;

pub(super) const PER_LINE: usize = 4;
pub(super) const MAX_LINES: usize = 8;

/// A record's fields. A blank one is [`BLANK`].
pub(super) type Values = [f64; PER_LINE * MAX_LINES];

pub(super) const BLANK: f64 = f64::NAN;

/// Writers put 0.9999e9 or 0.999999999999e9 for what they do not know.
pub(super) const UNKNOWN: f64 = 0.9999e9;

/// The name of each field. `?` marks an optional field, which may be blank or hold a filler. `~` marks
/// a field that is also incidental: an L1 receiver does not need it, so any bad value reads as blank.
type Names = [[&'static str; PER_LINE]];

pub(super) struct Layout {
    names: &'static Names,
    /// The lines that every version has.
    pub(super) min_lines: usize,
    /// A bit for each field that may not be blank.
    pub(super) required: u32,
    /// A bit for each incidental field.
    incidental: u32,
}

/// What the fields of a line may hold in place of a number, with a bit for each field.
#[derive(Clone, Copy)]
pub(super) struct Tolerance {
    pub(super) optional: u32,
    pub(super) incidental: u32,
}

macro_rules! kepler {
    ($issue:literal, $($lines:expr),+) => {
        Layout::new(MAX_LINES, &[
            ["?", "af0", "af1", "af2"],
            [$issue, "crs", "delta_n", "m0"],
            ["cuc", "e", "cus", "sqrt_a"],
            ["toe", "cic", "omega0", "cis"],
            ["i0", "crc", "omega", "omega_dot"],
            $($lines),+
        ])
    };
}

static GPS: Layout = kepler!(
    "iode",
    ["i_dot", "~l2_codes", "?week", "~l2p_flag"],
    ["accuracy", "health", "tgd", "iodc"],
    ["~transmission time", "~fit_interval", "~", "~"]
);

macro_rules! galileo {
    ($bgd_e5a:literal, $bgd_e5b:literal) => {
        kepler!(
            "iod_nav",
            ["i_dot", "data source", "?week", "~"],
            ["accuracy", "health", $bgd_e5a, $bgd_e5b],
            ["~transmission time", "~", "~", "~"]
        )
    };
}

// Each message needs only the group delay that goes with its clock.
static GALILEO: Layout = galileo!("~bgd_e5a", "?bgd_e5b");
pub(super) static GALILEO_FNAV: Layout = galileo!("bgd_e5a", "~bgd_e5b");

static BEIDOU: Layout = kepler!(
    "~aode",
    ["i_dot", "~", "?week", "~"],
    ["accuracy", "health", "tgd1", "~tgd2"],
    ["~transmission time", "~aodc", "~", "~"]
);

static GLONASS: Layout = Layout::new(
    4,
    &[
        ["?", "clock bias", "gamma", "~frame time"],
        ["x", "vx", "ax", "health"],
        ["y", "vy", "ay", "channel"],
        ["z", "vz", "az", "~age"],
        ["~status flags", "~delta_tau", "~accuracy", "?health flags"],
    ],
);

impl Layout {
    const fn new(min_lines: usize, names: &'static Names) -> Self {
        let (mut required, mut incidental, mut index) = (0, 0, 0);
        while index < names.len() * PER_LINE {
            match names[index / PER_LINE][index % PER_LINE].as_bytes()[0] {
                b'~' => incidental |= 1 << index,
                b'?' => {}
                _ => required |= 1 << index,
            }
            index += 1;
        }
        Self { names, min_lines, required, incidental }
    }

    /// `None` for a system whose records are skipped.
    pub(super) fn of(system: System) -> Option<&'static Self> {
        match system {
            System::Gps | System::Qzss => Some(&GPS),
            System::Galileo => Some(&GALILEO),
            System::Beidou => Some(&BEIDOU),
            System::Glonass => Some(&GLONASS),
            _ => None,
        }
    }

    pub(super) fn max_lines(&self) -> usize {
        self.names.len()
    }

    pub(super) fn is_incidental(&self, index: usize) -> bool {
        self.incidental >> index & 1 == 1
    }

    /// For the fields from `first` to the end of its line. A line past the record's end may hold
    /// fillers, so that a record with a line too many is still noticed.
    pub(super) fn tolerance(&self, first: usize) -> Tolerance {
        let from_first = |bits: u32| bits.checked_shr(first as u32).unwrap_or(0);
        Tolerance { optional: !from_first(self.required), incidental: from_first(self.incidental) }
    }

    pub(super) fn name(&self, index: usize) -> &'static str {
        match self.names.as_flattened().get(index).map(|name| name.trim_start_matches(['?', '~'])) {
            Some("") | None => "a spare field",
            Some(name) => name,
        }
    }

    /// The index of the field with this name.
    pub(super) fn index(&self, name: &str) -> Option<usize> {
        (0..self.names.len() * PER_LINE).find(|&index| self.name(index) == name)
    }
}
