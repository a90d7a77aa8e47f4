//! The options that name a receiver, real or simulated.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::LazyLock;
use std::time::Duration;

use clap::builder::{OsStringValueParser, PossibleValue, TypedValueParser};
use clap::{Args, ValueEnum, ValueHint, value_parser};
use gnss_transport::{Choice, Receiver};

use super::{spelling, values};
use crate::simulator::{self, Fault};

/// A value of `--receiver`. A family may have several, which only the simulator tells apart.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Model(Receiver, &'static Choice);

impl ValueEnum for Model {
    fn value_variants<'a>() -> &'a [Self] {
        static ALL: LazyLock<Vec<Model>> = LazyLock::new(|| {
            let models = |&receiver: &Receiver| receiver.choices().iter().map(move |choice| Model(receiver, choice));
            Receiver::ALL.iter().flat_map(models).collect()
        });
        &ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.1.name).aliases(self.1.aliases).help(self.1.help))
    }
}

impl Default for Model {
    fn default() -> Self {
        Self::value_variants()[0]
    }
}

impl From<Model> for Receiver {
    fn from(model: Model) -> Self {
        model.0
    }
}

const MIN_BAUD: u32 = 300;
const MAX_BAUD: u32 = 4_000_000;

fn baud() -> impl TypedValueParser<Value = u32> {
    value_parser!(u32).range(i64::from(MIN_BAUD)..=MAX_BAUD.into())
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Receiver")]
pub(crate) struct Connection {
    /// A serial port, /dev/gnssN, gpsd://HOST, tcp://HOST:PORT, i2c:BUS, or `sim` for a simulated receiver
    ///
    /// `gpsd://HOST[:PORT][/DEVICE]` works through a running gpsd, `tcp://HOST:PORT` through ser2net or
    /// a modem, and `i2c:/dev/i2c-N[@ADDRESS]` on an I2C bus (0x3a, a Teseo, by default; a u-blox is at 0x42).
    ///
    /// The simulator takes a list: sim:l89,corrupt=G05. An item is a receiver, a fault, `tracking`,
    /// `baud=RATE` or `speedup=FACTOR`; see `agnss sim --help`.
    #[arg(short, long, value_hint = ValueHint::FilePath, value_parser = OsStringValueParser::new().try_map(port))]
    pub(crate) port: Port,
    /// The port's baud rate [default: found by trying; over TCP, paced for 9600]
    #[arg(short, long, value_name = "RATE", value_parser = baud())]
    pub(crate) baud: Option<u32>,
    /// The kind of receiver [default: found by asking]
    #[arg(long, value_name = "KIND", ignore_case = true)]
    pub(crate) receiver: Option<Model>,
    /// How long to wait for one reply; the receiver's other deadlines follow in proportion [default: 2]
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    pub(crate) reply_timeout: Option<Duration>,
}

#[derive(Clone, Debug)]
pub(crate) enum Port {
    Device(PathBuf),
    Simulated(Setup),
}

/// A simulated receiver.
#[derive(Clone, Debug, Default, Args)]
pub(crate) struct Setup {
    /// The kind of receiver [default: teseo]
    #[arg(long, value_name = "KIND", ignore_case = true)]
    pub(crate) receiver: Option<Model>,
    /// Its baud rate [default: 9600 for a Teseo, u-blox 6 or CASIC, 115200 for the others]
    #[arg(short, long, value_name = "RATE", value_parser = baud())]
    pub(crate) baud: Option<u32>,
    /// A fault to give it; may be repeated
    #[arg(long = "fault", value_name = "FAULT", long_help = fault_help())]
    pub(crate) faults: Vec<Fault>,
    /// Start a Teseo, u-blox, CASIC or Airoha with a fix and the records of its sky, not cold and empty
    #[arg(long)]
    pub(crate) tracking: bool,
    /// Divide its invented times to fix and to predict by this
    #[arg(long, value_name = "FACTOR", value_parser = value_parser!(u32).range(1..))]
    pub(crate) speedup: Option<u32>,
}

fn fault_help() -> String {
    let faults = Fault::HELP.iter().map(|(spelling, effect)| format!("\n{spelling}: {effect}"));
    format!("A fault to give it; may be repeated\n{}", faults.collect::<String>())
}

fn port(text: OsString) -> Result<Port, String> {
    let list = match text.to_str().map(|text| text.split_once(':').unwrap_or((text, ""))) {
        Some(("sim", list)) => list,
        _ => return Ok(Port::Device(text.into())),
    };
    simulator::require()?;
    let mut setup = Setup::default();
    for item in list.split_terminator(',') {
        let number = |digits: &str, min, max| {
            let number = digits.parse().ok().filter(|number| (min..=max).contains(number));
            number.map(Some).ok_or_else(|| format!("{item}: give {min} to {max}"))
        };
        match (item.split_once('='), Model::from_str(item, true)) {
            (_, Ok(model)) => setup.receiver = Some(model),
            (Some(("baud", digits)), _) => setup.baud = number(digits, MIN_BAUD, MAX_BAUD)?,
            (Some(("speedup", digits)), _) => setup.speedup = number(digits, 1, u32::MAX)?,
            _ if item == "tracking" => setup.tracking = true,
            _ => setup.faults.push(fault(item)?),
        }
    }
    Ok(Port::Simulated(setup))
}

/// An item that is nothing else. If it names no fault, it may be a mistyped receiver, so the error lists both.
fn fault(item: &str) -> Result<Fault, String> {
    let is_named = |(usage, _): &(&str, &str)| usage.split('[').next() == item.split('=').next();
    item.parse::<Fault>().map_err(|error| {
        if Fault::HELP.iter().any(is_named) {
            return error.to_string();
        }
        let models: Vec<_> = Model::value_variants().iter().map(spelling).collect();
        format!("it is no receiver ({}), and {error}", models.join(", "))
    })
}
