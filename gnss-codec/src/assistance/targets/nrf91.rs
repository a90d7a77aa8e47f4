//! What a Nordic nRF91 is given: one response in the format of nRF Cloud.

use gnss_proto::System;
use gnss_proto::select::Omitted;

use crate::assistance::{Assistance, Batch, Message, OwnFile, Selection, Subject, Target};
use crate::receivers::nrf91::{self, Response};

/// A Nordic nRF91. Its batch has one message, which is the whole response: GPS and QZSS, health, UTC and the ionosphere.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Nrf91;

impl Target for Nrf91 {
    fn encode(&self, assistance: &Assistance, mut selection: Selection) -> Batch {
        selection.omit_never_sent(|one| {
            (!matches!(one.record().sat().system(), System::Gps | System::Qzss)).then_some(Omitted::NotForReceiver)
        });
        let mut response = Response::default();
        let added = selection.encode(|entry| response.add_record(entry.record()).map_err(Omitted::Invalid));
        // Alone, the rest would make sources without a usable orbit look usable.
        if added.is_empty() {
            return Batch::new(selection, Vec::new());
        }
        // The set gives only parameters that are possible.
        _ = response.add_parameters(&assistance.parameters_at(selection.criteria().at));
        selection.unhealthy_gps().into_iter().for_each(|mask| response.add_unhealthy(mask));
        Batch::new(selection, vec![Message::new(Subject::Response, 0, response.to_bytes())])
    }

    fn own_file(&self) -> Option<OwnFile> {
        Some(OwnFile { extension: ".bin", records: nrf91::records_in })
    }
}
