//! A download of UBX-AID, and what the simulated u-blox 6 answers.

use gnss_codec::ublox::Packet;
use gnss_codec::{ublox6, written};
use gnss_fuzz::ublox::packets;
use gnss_fuzz::ublox6::MESSAGES;
use gnss_fuzz::{NOW, here};
use gnss_proto::{Sat, System};
use gnss_sim::{Fault, Sky, Ublox, Wire};

use crate::Seeds;

fn download() -> Vec<u8> {
    let time = written(|out| ublox6::write_initial(NOW, 1000, Some((&here().into(), 1000)), out));
    [time].into_iter().chain(MESSAGES.iter().map(|message| message.bytes.clone())).flatten().collect()
}

/// The frames that answer the polls for the time, for each message, and for the time again.
fn answers(fault: Fault) -> Vec<Vec<u8>> {
    let mut wire = Wire::new(Ublox::new(Sky::synthetic(here()), NOW), 115_200);
    assert!(wire.add_fault(Fault::Generation(6)) && wire.add_fault(fault));
    let sent = download();
    let poll = |packet: Packet<'_>| {
        let prn = if packet.id == ublox6::AID_INI { 0 } else { ublox6::satellite_of(packet) };
        written(|out| ublox6::write_poll(packet.id, prn, out))
    };
    let polls: Vec<_> = packets(&sent).chain(packets(&sent).take(1)).flat_map(poll).collect();
    wire.write(0, &[sent, polls].concat());
    packets(&wire.read(900_000)).map(|packet| written(|out| packet.write(out))).collect()
}

fn faults() -> [Fault; 4] {
    let g02 = Sat::new(System::Gps, 2).unwrap();
    [Fault::Indoors, Fault::Newer(g02), Fault::Corrupt(g02), Fault::Refuse(g02)]
}

pub(crate) fn sources() -> Seeds {
    faults().map(|fault| [download(), answers(fault).concat()].concat()).into()
}

/// The pauses after the first answer last until the messages are sent, and a short one follows each later answer.
pub(crate) fn procedures() -> Seeds {
    let script = |answers: Vec<Vec<u8>>| [&[4][..], &answers[0], &[3; 14], &answers[1..].join(&[3, 3][..])].concat();
    faults().map(answers).map(script).into()
}
