//! Inputs of the `c_sender` target: each family's injection, and both saves with their snapshots.

use agnss::sender::agnss_sender_options;
use gnss_codec::teseo::{Command, Packed};
use gnss_fuzz::{NOW, here};
use gnss_proto::Kind;
use gnss_sim::{Manners, Sky, Teseo, Wire};
use gnss_transport::Receiver;

use crate::c_api::zeros;
use crate::c_firmware::{bundle_for, pieces, small_set};
use crate::{Seeds, casic, epo, ublox, ublox6};

/// What a Teseo that holds G01 answers to an injection's questions, and to both dumps.
fn teseo_replies() -> Vec<u8> {
    let mut teseo = Teseo::new(Manners::St, NOW);
    for kind in [Kind::Ephemeris, Kind::Almanac] {
        teseo.hold(Packed::from_record(&Sky::synthetic(here()).records(kind, NOW)[0]).unwrap());
    }
    let mut wire = Wire::new(teseo, 115_200);
    let commands =
        [Command::DumpEphemerides, Command::DumpAlmanacs].map(|one| gnss_codec::written(|out| one.write(out).unwrap()));
    wire.write(0, &commands.concat());
    [b"$PSTMINITTIMEOK*00\r\n$PSTMVER,1*00\r\n", &wire.read(900_000)[..]].concat()
}

pub(crate) fn seeds() -> std::io::Result<Seeds> {
    let receivers =
        [Receiver::Ublox, Receiver::Teseo, Receiver::Casic, Receiver::Mediatek, Receiver::Airoha, Receiver::Ublox6];
    let replies = [
        &ublox::procedures()[0],
        &teseo_replies(),
        &casic::procedures()[0],
        &epo::replies()[0],
        &epo::replies()[1],
        &ublox6::procedures()[0],
    ]
    .map(|said| pieces(said));
    let send = |family: u8, way: u8, time_change: i64, file: &[u8]| {
        let sizes = [2000, file.len() as u16].map(u16::to_ne_bytes).concat();
        let options = [zeros::<agnss_sender_options>(), vec![0], time_change.to_ne_bytes().into()].concat();
        [&[family, way], &options[..], &sizes, file, &[0], &replies[usize::from(family)]].concat()
    };
    let mut seeds = Seeds::new();
    for (family, receiver) in (0..).zip(receivers) {
        seeds.extend([0, 4].map(|way| send(family, way, 0, &bundle_for(receiver, &small_set()))));
    }
    for (family, dump) in (0..).zip([pieces(&ublox::procedures()[1]), replies[1].clone()]) {
        let name = receivers[usize::from(family)].name();
        let snapshot = std::fs::read(gnss_testkit::repository(&format!("tests/bundles/{name}.snapshot")))?;
        // The change of bits from the target's usual time to that of the snapshots.
        seeds.push(send(family, 2, 1_797_725_400_000 ^ 1_797_761_700_000, &snapshot));
        seeds.push([&[family, 1, 15, 0], &dump[..]].concat());
    }
    Ok(seeds)
}
