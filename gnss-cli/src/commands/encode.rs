//! `agnss encode`: the messages that `inject` would send, without the time.

use gnss_assist::Options;
use gnss_codec::assistance::{Message, Selection, Target};
use gnss_transport::Receiver;
use serde_json::{Value, json};

use super::Run;
use crate::args::{Encode, Model};
use crate::exit::{Done, Result, Stop};
use crate::output::Output;
use crate::{json, sources};

pub(crate) fn run(args: &Encode, run: &Run) -> Result<Done> {
    let target = target(args.receiver, &args.encoding.options())?;
    let gathered =
        sources::gather(&args.sources, &args.selection, &args.network, Some(args.receiver.into()), &run.clock)?;
    let (set, done) = sources::set_of(gathered)?;
    let batch = target.encode(set.records(), set.records().select_at(set.criteria().at));
    batch.require_content()?;
    batch.log();
    if batch.messages.is_empty() {
        let receiver = Receiver::from(args.receiver);
        return Err(Stop::Failed(format!(
            "{} {receiver} receiver cannot load any record of these sources",
            receiver.article()
        )));
    }
    let mut out = Output::open(args.output.as_deref())?;
    for message in &batch.messages {
        if run.json {
            out.line(to_json(message, &batch.selection))
        } else {
            out.write(|out| out.write_all(&message.bytes))
        }?;
    }
    out.finish()?;
    Ok(done)
}

/// Fails for a kind of receiver that takes no assistance.
pub(super) fn target(model: Model, options: &Options) -> Result<Box<dyn Target>> {
    let receiver = Receiver::from(model);
    receiver.target(options).ok_or_else(|| Stop::Usage(gnss_assist::Error::TakesNoOrbits(receiver).to_string()))
}

/// A text message is given as `sentence`, and a binary one as `hex`.
fn to_json(Message { subject, bytes, .. }: &Message, selection: &Selection) -> Value {
    let is_text = bytes.is_ascii();
    json::present(json!({
        "type": subject.name(),
        "sat": subject.sat().map(|sat| sat.to_string()),
        "predicted": selection.is_predicted(*subject).then_some(true),
        "sentence": is_text.then(|| String::from_utf8_lossy(bytes.trim_ascii_end())),
        "hex": (!is_text).then(|| bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>()),
    }))
}
