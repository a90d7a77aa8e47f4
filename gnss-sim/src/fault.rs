//! What can go wrong with a receiver or its line, and how each is spelt.

use std::fmt;
use std::str::FromStr;

use gnss_proto::{Sat, System};

use crate::random::Random;

/// A fault's argument.
trait Argument: Sized + fmt::Display {
    const WANTED: &str;
    fn read(text: &str) -> Option<Self>;
}

impl Argument for u8 {
    const WANTED: &str = "a percentage from 0 to 100";
    fn read(text: &str) -> Option<Self> {
        text.parse().ok().filter(|&percent| percent <= 100)
    }
}

impl Argument for u32 {
    const WANTED: &str = "a whole number";
    fn read(text: &str) -> Option<Self> {
        text.parse().ok()
    }
}

impl Argument for Sat {
    const WANTED: &str = "a satellite such as G05";
    fn read(text: &str) -> Option<Self> {
        let mut letters = text.chars();
        let system = System::from_letter(letters.next()?.to_ascii_uppercase())?;
        Self::new(system, letters.as_str().parse().ok()?).ok()
    }
}

impl Argument for System {
    const WANTED: &str = "a system such as galileo";
    fn read(text: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|system| system.name().eq_ignore_ascii_case(text))
    }
}

macro_rules! faults {
    ($($variant:ident $(($type:ty, $meaning:literal, $default:literal))? = $name:literal, $help:literal;)+) => {
        /// A fault, spelt `name` or `name=argument`.
        ///
        /// ```
        /// use gnss_sim::Fault;
        ///
        /// assert_eq!("deaf-after-restart".parse(), Ok(Fault::DeafAfterRestart(800)));
        /// assert_eq!("corrupt=g5".parse::<Fault>()?.to_string(), "corrupt=G05");
        /// # Ok::<(), gnss_sim::ParseFaultError>(())
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Fault {
            $(#[doc = concat!("`", $name, $("=", $meaning,)? "`: ", $help, ".")] $variant $(($type))?,)+
        }

        impl Fault {
            /// Each fault's spelling and what it does, for a help text.
            pub const HELP: &[(&str, &str)] = &[$((
                concat!($name $(, "[=", $meaning, "]")?),
                concat!($help $(, " (default ", $default, ")")?),
            ),)+];
        }

        impl FromStr for Fault {
            type Err = ParseFaultError;

            fn from_str(text: &str) -> Result<Self, ParseFaultError> {
                let (name, mut given) = text.split_once('=').map_or((text, None), |(name, given)| (name, Some(given)));
                let fault = match name {
                    $($name => Self::$variant $((argument::<$type>(name, given.take().unwrap_or($default))?))?,)+
                    _ => {
                        let known = [$($name),+].join(", ");
                        return Err(ParseFaultError(format!("there is no fault {name:?}; there are {known}")));
                    }
                };
                given.map_or(Ok(fault), |_| Err(ParseFaultError(format!("the fault {name} takes no argument"))))
            }
        }

        impl fmt::Display for Fault {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self {
                    $(faults!(@pattern $variant value $($type)?) => {
                        formatter.write_str($name)?;
                        $(write!(formatter, "={}", value as &$type)?;)?
                    })+
                }
                Ok(())
            }
        }
    };
    (@pattern $variant:ident $value:ident) => { Self::$variant };
    (@pattern $variant:ident $value:ident $type:ty) => { Self::$variant($value) };
}

faults! {
    Mute = "mute", "nothing reaches the host";
    MuteAfter(u32, "BYTES", "1000") = "mute-after", "nothing reaches the host once it has sent so many bytes";
    Deaf = "deaf", "prints its usual output and answers nothing, as a receiver of another dialect does";
    Unplug(u32, "BYTES", "1000") = "unplug", "the port vanishes once the host has sent so many bytes";
    Noise(u8, "PERCENT", "30") = "noise", "garbage comes before so many messages";
    Damage(u8, "PERCENT", "10") = "damage", "a bit flips in so many messages to the host";
    Split = "split", "messages reach the host in pieces, with pauses between";
    DoubleDollar = "double-dollar", "sentences begin with $$";
    Flood = "flood", "other sentences fill all the line's spare time";
    DeafAfterRestart(u32, "MS", "800") = "deaf-after-restart", "ignores input for so long after a restart";
    StaleFix(u32, "MS", "1500") = "stale-fix", "goes on printing its old fix for so long after a restart";
    Errors(u8, "PERCENT", "100") = "errors", "so many commands and records fail, with their error replies";
    Rollover = "rollover", "prints dates that are 1024 weeks behind";
    Forgetful(u8, "PERCENT", "100") = "forgetful", "accepts so many records without storing them";
    Corrupting(u8, "PERCENT", "20") = "corrupting", "stores so many records with a byte changed";
    Corrupt(Sat, "SAT", "G05") = "corrupt", "stores this satellite's ephemeris with a byte changed, every time";
    Refuse(Sat, "SAT", "G05") = "refuse", "refuses this satellite's records";
    Newer(Sat, "SAT", "G05") = "newer", "has a newer ephemeris of this satellite than any it is sent";
    LateEcho(u32, "MS", "500") = "late-echo", "holds back the echo of a record, and the replies behind it, so long";
    Unasked = "unasked", "prints one of its ephemerides with each second's output";
    NoVersion = "no-version", "does not know $PSTMGETSWVER, which Quectel's note does not list, or an Airoha's $PAIR021";
    GpsTime = "gps-time", "takes the time that it is given as GPS time, not UTC";
    NoClock = "no-clock", "prints no time until it has a fix";
    Straddle(Sat, "SAT", "G05") = "straddle", "an L76 gives this GPS satellite's ephemeris with subframes of two data sets";
    Unanswered(Sat, "SAT", "G05") = "unanswered", "an L76 does not answer polls for this satellite's ephemeris";
    Busy = "busy", "the same as output=830";
    Ahead = "ahead", "ignores the records that it is sent, and holds ones dated three years later";
    RefuseTime = "refuse-time", "refuses the time, and prints the right time of day on 6 January 1980";
    SystemOff(System, "SYSTEM", "galileo") = "system-off", "has this system switched off, and does not store its records";
    NoSettings = "no-settings", "ignores $PSTMGETPAR, so it does not say which systems are on";
    ShortSettings = "short-settings", "answers $PSTMGETPAR with $PSTMSET, not $PSTMSETPAR";
    Indoors = "indoors", "has no signal, so it never gets a fix and never reads records from the sky";
    GlonassComplement = "glonass-complement", "reads the signs of GLONASS records as two's complement";
    GalileoWeek = "galileo-week", "reads a Galileo record's week as Galileo's own, not as the GPS week";
    GalileoId = "galileo-id", "reads a Galileo record's SVID as the PRN less 1";
    GalileoToa = "galileo-toa", "reads a Galileo almanac's toa in units of 600 s, not in seconds";
    GalileoLastWord = "galileo-last-word", "uses a Galileo ephemeris only if the spare member of its last word is 1";
    BeidouWeek = "beidou-week", "reads a BeiDou record's week as the GPS week, not as BeiDou's own";
    BeidouWeekValid = "beidou-week-valid", "uses a BeiDou almanac only if the bit that marks its week as valid is set";
    Highest(Sat, "SAT", "C30") = "highest", "does not store the records of this satellite's system with a higher id";
    ShortAlmanac = "short-almanac", "refuses GPS almanacs of 40 bytes, and takes those of 32";
    SystemUnused(System, "SYSTEM", "galileo") = "system-unused", "has this system switched off, but stores its records";
    NoAngles = "no-angles", "is indoors, and leaves the angles of satellites without a signal blank";
    ZeroAngles = "zero-angles", "is indoors, and prints 0 for the angles of satellites without a signal";
    AlmanacAngles = "almanac-angles", "computes the angles in GSV from almanacs alone";
    SlowSky(u32, "MS", "10000") = "slow-sky", "computes the angles in GSV only once in so long";
    Nmea4 = "nmea-4", "numbers satellites as NMEA 4.11 does, not as a Teseo does by default";
    Generation(u32, "NUMBER", "8") = "generation", "a u-blox is of this generation, 6 to 10, and not an M10";
    LostAcks(u8, "PERCENT", "10") = "lost-acks", "does not acknowledge so many assistance messages";
    LateAcks(u32, "MS", "2500") = "late-acks", "holds back all its replies so long";
    NoAcks = "no-acks", "a u-blox refuses to switch its acknowledgements on";
    LostInput(u8, "PERCENT", "10") = "lost-input", "so many binary messages or EPO records from the host do not reach it";
    SlowInput(u32, "MS", "20") = "slow-input", "a u-blox, CASIC, L76 or Airoha takes so long over each message, so that its input buffer can fill";
    SlowTime(u32, "MS", "2000") = "slow-time", "a u-blox answers \"no time\" for so long after it has accepted one";
    QuietTime = "quiet-time", "a u-blox acknowledges neither time nor position";
    Unlisted = "unlisted", "a u-blox does not list the orbits that it was sent in NAV-ORB";
    NoEpo = "no-epo", "a MediaTek or Airoha answers that it does not have the command for EPO records";
    OtherAcks = "other-acks", "a MediaTek names the satellite in each answer to EPO; an Airoha says \"working\" and echoes first";
    NotReady(u8, "PERCENT", "20") = "not-ready", "an Airoha answers \"busy\" to so many assistance messages";
    LossyQueue = "lossy-queue", "drops replies too when its output queue is full";
    Output(u32, "BYTES", "880") = "output", "pads its NMEA to so many bytes a second, or with 0 not at all";
    BinaryOnly = "binary-only", "a u-blox or CASIC has NMEA off, and reports its fix and satellites in binary";
    NoUbx = "no-ubx", "a u-blox takes UBX, but puts out only NMEA";
    OldNavx5 = "old-navx5", "a u-blox is an M8 of protocol 15, which takes only version 0 of CFG-NAVX5";
    LongNavx5 = "long-navx5", "a u-blox is an M8 that takes only version 3 of CFG-NAVX5, of 44 bytes";
    Asleep = "asleep", "an Airoha prints and hears nothing until $PAIR382,1 wakes it";
    Reboot(u32, "BYTES", "1000") = "reboot", "reboots once the host has sent so many bytes, loses all that it held, and prints its banner";
    SilentReboot(u32, "BYTES", "1000") = "silent-reboot", "reboots likewise, but prints no banner";
    EchoFirst(u32, "MS", "300") = "echo-first", "a Teseo echoes a dump command first, and dumps so much later";
}

fn argument<T: Argument>(name: &str, text: &str) -> Result<T, ParseFaultError> {
    T::read(text).ok_or_else(|| ParseFaultError(format!("the fault {name} takes {}, not {text:?}", T::WANTED)))
}

impl Fault {
    /// Up to four faults that a Teseo can have, chosen by `seed`. Those that name a satellite take
    /// one of `sats`, and those that strike mid-way do so within the host's first `bytes` bytes.
    pub fn schedule(seed: u64, sats: &[Sat], bytes: u32) -> Vec<Self> {
        let mut random = Random::new(seed);
        (0..random.below(5)).filter_map(|_| Self::random(&mut random, sats, bytes)).collect()
    }

    fn random(random: &mut Random, sats: &[Sat], bytes: u32) -> Option<Self> {
        let percent = [5, 10, 25, 50, 100][random.below(5)];
        let ms = random.below(3000) as u32;
        let bytes = random.below(bytes as usize) as u32;
        let sat = sats.get(random.below(sats.len())).copied();
        Some(match random.below(22) {
            // Either of these hides all other faults, so together they are drawn as often as one.
            0 => [Self::Mute, Self::Deaf][random.below(2)],
            1 => Self::MuteAfter(bytes),
            2 => Self::Unplug(bytes),
            3 => Self::Noise(percent),
            4 => Self::Damage(percent.min(50)),
            5 => Self::Split,
            6 => Self::DoubleDollar,
            7 => Self::Flood,
            8 => Self::DeafAfterRestart(ms),
            9 => Self::StaleFix(ms),
            10 => Self::Errors(percent),
            11 => Self::Rollover,
            12 => Self::Forgetful(percent),
            13 => Self::Corrupting(percent),
            14 => Self::Corrupt(sat?),
            15 => Self::Refuse(sat?),
            16 => Self::Newer(sat?),
            17 => Self::LateEcho(ms),
            18 => Self::Unasked,
            19 => Self::GpsTime,
            20 => Self::NoVersion,
            _ => Self::NoClock,
        })
    }
}

/// Text that spells no fault.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseFaultError(String);

impl fmt::Display for ParseFaultError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for ParseFaultError {}
