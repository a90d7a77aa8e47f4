//! What MediaTek and Airoha receivers are sent: one sentence for each record of the current EPO set.

use gnss_proto::select::Omitted;
use gnss_proto::text::Text;

use crate::assistance::epo::EPO;
use crate::assistance::{Assistance, Batch, Message, Selection, Subject, Target};
use crate::receivers::{airoha, mediatek};
use crate::shared::epo::Record;
use crate::shared::written;

const NEEDS_EPO: &str = "this receiver takes orbits only from an EPO file, such as MediaTek's EPO_GPS_3_1.DAT, \
    or EPO_GR_3_1.DAT with GLONASS; give one as a source";
/// The user is told if the set ends sooner than this.
const ENDS_SOON_S: i64 = 600;

/// A MediaTek receiver, such as the L76 or L96. It is sent `$PMTK721`.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Mediatek;

impl Target for Mediatek {
    fn encode(&self, assistance: &Assistance, selection: Selection) -> Batch {
        encode(assistance, selection, Record::id, mediatek::write_epo)
    }
}

/// An Airoha receiver, such as the LC76G, LC29H or L89 R2.0. It is sent `$PAIR471`.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Airoha;

impl Target for Airoha {
    fn encode(&self, assistance: &Assistance, selection: Selection) -> Batch {
        encode(assistance, selection, |record| record.sat().number(), airoha::write_epo)
    }
}

fn encode(
    assistance: &Assistance,
    mut selection: Selection,
    id: fn(&Record) -> u8,
    write: fn(&Record, &mut Text<'_>),
) -> Batch {
    if assistance.extras.epo.is_empty() {
        // The records stay chosen, so that the report lists each as one that cannot be loaded.
        let mut batch = Batch::new(selection, Vec::new());
        batch.warnings.extend((!assistance.is_empty()).then(|| NEEDS_EPO.to_owned()));
        return batch;
    }
    // Beside an EPO file, broadcast orbits serve only the sky check.
    selection.omit(|decision| decision.omitted.is_none().then_some(Omitted::NotForReceiver));
    selection.private_data.retain(|&name| name != EPO);
    let at = selection.criteria().at;
    let records = assistance.epo_at(at).unwrap_or_else(|unusable| {
        selection.unusable = Some(unusable.to_string());
        Vec::new()
    });
    let message = |record: &Record| {
        Message::new(Subject::Epo(record.sat()), id(record).into(), written(|out| write(record, out)))
    };
    let mut batch = Batch::new(selection, records.iter().map(message).collect());
    if let Some(left_s @ ..ENDS_SOON_S) = records.iter().map(|record| record.end().seconds() - at.seconds()).min() {
        let warning = format!("this EPO set ends in {left_s} s, and the receiver holds only one; inject again then");
        batch.warnings.push(warning);
    }
    batch
}
