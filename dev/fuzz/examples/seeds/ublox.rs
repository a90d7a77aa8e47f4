//! A download in the form of u-blox's own, and what the simulated u-blox answers.

use gnss_codec::assistance::Subject;
use gnss_codec::ublox::{Command, Mga, Packet, Settings};
use gnss_fuzz::ublox::MESSAGES;
use gnss_fuzz::{NOW, here};
use gnss_proto::parameters::{GpsIonosphere, GpsLeap, GpsUtc};
use gnss_proto::text::Text;
use gnss_proto::{Kind, LeapSeconds};
use gnss_sim::{Fault, Sky, Ublox, Wire};

use crate::Seeds;

fn written(write: impl FnOnce(&mut Text<'_>)) -> Vec<u8> {
    let mut buffer = [0; 512];
    let mut text = Text::new(&mut buffer);
    write(&mut text);
    text.written().to_vec()
}

fn download() -> Vec<u8> {
    let utc = GpsUtc { week: 2450, leap: GpsLeap::unchanging(18), ..GpsUtc::default() };
    let others = [
        Mga::time(NOW, &LeapSeconds::BUILT_IN, 0),
        Mga::position(&here(), 1),
        Mga::from_ionosphere(&GpsIonosphere::default()),
        Mga::from_utc(&utc).unwrap(),
    ];
    let others = others.map(|mga| written(|out| mga.write(out)));
    others.into_iter().chain(MESSAGES.iter().map(|message| message.bytes.clone())).flatten().collect()
}

/// The frames that answer an injection or, with `last`, a dump.
fn answers(generation: u32, settings: Settings, last: Command) -> Vec<u8> {
    let mut wire = Wire::new(Ublox::new(Sky::synthetic(here()), NOW), 115_200);
    wire.add_fault(Fault::Generation(generation));
    let send = |commands: &[Command]| written(|out| commands.iter().for_each(|command| command.write(out)));
    let poll = Command::PollAckAiding(settings);
    let opening = send(&[Command::PollVersion, poll, Command::SetAckAiding(settings, true), poll]);
    wire.write(0, &[opening, download(), send(&[last, Command::SetAckAiding(settings, false), poll])].concat());
    let heard = wire.read(900_000);
    (0..heard.len())
        .filter_map(|at| Packet::parse(&heard[at..]))
        .flat_map(|packet| written(|out| packet.write(out)))
        .collect()
}

pub(crate) fn streams() -> Seeds {
    vec![
        download(),
        answers(8, Settings::Messages, Command::PollOrbits),
        answers(10, Settings::Keys, Command::PollDatabase),
    ]
}

pub(crate) fn procedures() -> Seeds {
    let script = |flags, generation, settings, last| [vec![flags], answers(generation, settings, last)].concat();
    let both = |(generation, settings)| {
        [script(8, generation, settings, Command::PollOrbits), script(1, generation, settings, Command::PollDatabase)]
    };
    [(8, Settings::Messages), (10, Settings::Keys)].into_iter().flat_map(both).collect()
}

/// MGA-ANO of GPS, BeiDou and GLONASS for three days: alone, with almanacs, and after a download with real ephemerides.
pub(crate) fn predictions() -> Seeds {
    let frame = |day, [number, gnss_id]: [u8; 2]| {
        gnss_testkit::navigation::ubx(
            0x13,
            0x20,
            &[&[0, 0, number, gnss_id, 26, 12, day, 12][..], &[0x5A; 68]].concat(),
        )
    };
    let days = (19..22).flat_map(|day| [[1, 0], [2, 0], [31, 3], [5, 6]].map(|sat| frame(day, sat)));
    let frames: Vec<_> = days.flatten().collect();
    let almanacs = MESSAGES.iter().filter(|message| matches!(message.subject, Subject::Record(_, Kind::Almanac)));
    let almanacs = almanacs.flat_map(|message| message.bytes.clone()).collect();
    [Vec::new(), almanacs, download()].map(|before| [before, frames.clone()].concat()).into()
}
