//! Takes a source apart into the files that it is made of, and gives each to its reader.

use std::io::Read;

use super::bundle;
use super::detect::{self, Start};
use super::encoding::{self, Encoding};
use super::messages::Messages;
use super::stream::{self, Next};
use crate::formats::{agl, epo, galileo_xml, nrf91, rinex, sem, yuma};
use crate::reading::input::{Limits, MAX_DEPTH};
use crate::reading::output::Sink;
use crate::reading::text::TextReader;
use crate::reading::{Error, Flow, Format, Input, Options, Output, Place, Summary};

pub(super) fn read_source(reader: &mut dyn Read, options: &Options, sink: Sink<'_>) -> Result<Summary, Error> {
    let limits = Limits::new(options.max_bytes);
    let mut out = Output::new(options, &limits, sink);
    // Why it halted, if it did, is in `out`.
    let _ = read_layer(reader, 0, &mut out);
    out.finish()
}

fn read_layer(reader: &mut dyn Read, depth: usize, out: &mut Output<'_>) -> Flow {
    if depth == MAX_DEPTH {
        return Err(out.fail(Error::WrongKind("packed too many times over; unpack it first".to_owned())));
    }
    let input = &mut Input::new(reader, out.limits, depth, detect::joined_at);
    let mut messages = Messages::default();
    let mut file: Option<Box<dyn TextReader>> = None;
    let mut stuck = false;
    loop {
        let first = (input.offset() == 0 && !stuck).then(|| detect::at_start(input)).flatten();
        let next = match first {
            Some(start) => Next::Start(start),
            None => stream::read(input, out, &mut messages, file.as_deref(), stuck)?,
        };
        let offset = input.offset();
        match next {
            Next::End => break,
            Next::Resume => {}
            Next::Start(Start::Text(format)) => file = Some(open(format, out)?),
            Next::Start(Start::Encoded(encoding)) => {
                file = None;
                read_encoded(encoding, input, out)?;
            }
            Next::Start(Start::Bundle) => {
                file = None;
                read_bundle(input, out)?;
            }
            Next::Start(Start::Epo) => {
                file = None;
                epo::read(input, out)?;
            }
            Next::Start(Start::Nrf91) => {
                file = None;
                nrf91::read(input, out)?;
            }
            Next::Start(Start::WrongKind(kind)) if out.is_recognised() => {
                file = None;
                out.problem(Place::Line(input.line()), format_args!("what follows is {kind}"))?;
            }
            Next::Start(Start::WrongKind(kind)) => return Err(out.fail(Error::WrongKind(kind))),
        }
        if let Some(file) = &mut file {
            file.read(input, out)?;
        }
        stuck = input.offset() == offset;
    }
    messages.finish(out)?;
    if input.is_cut_off() {
        out.problem(Place::Byte(input.offset()), "the data stops before its end, like a download that was cut off")?;
    }
    Ok(())
}

fn open(format: Format, out: &mut Output<'_>) -> Flow<Box<dyn TextReader>> {
    out.found(format)?;
    Ok(match format {
        Format::Yuma => Box::new(yuma::Reader),
        Format::Sem => Box::<sem::Reader>::default(),
        Format::Agl => Box::new(agl::Reader),
        Format::GalileoXml => Box::<galileo_xml::Reader>::default(),
        _ => Box::<rinex::Reader>::default(),
    })
}

fn read_bundle(input: &mut Input<'_>, out: &mut Output<'_>) -> Flow {
    let place = Place::Byte(input.offset());
    match bundle::read(input, &out.options.leap) {
        Ok(bundle::Content { epo, wire }) => {
            out.found(Format::Bundle)?;
            epo.into_iter().try_for_each(|record| out.epo(record))?;
            read_layer(&mut wire.as_slice(), input.depth() + 1, out)
        }
        Err(error) if out.is_recognised() => out.problem(place, error),
        Err(error) => Err(out.fail(Error::Bundle(error))),
    }
}

fn read_encoded(encoding: Encoding, input: &mut Input<'_>, out: &mut Output<'_>) -> Flow {
    let depth = input.depth() + 1;
    match encoding {
        Encoding::Gzip => read_layer(&mut encoding::Gzip::new(input), depth, out),
        Encoding::Compress => read_layer(&mut encoding::Compress::new(input), depth, out),
        Encoding::Utf16 { big_endian } => read_layer(&mut encoding::Utf16::new(input, big_endian), depth, out),
        Encoding::Whitespace => read_layer(&mut encoding::Whitespace(input), depth, out),
        Encoding::Wrapping(format, open) => {
            format.map_or(Ok(()), |format| out.found(format))?;
            read_layer(&mut open(input), depth, out)
        }
        Encoding::Chunks { endless } => read_layer(&mut encoding::Chunks::new(input, endless), depth, out),
        Encoding::Response => match encoding::read_response_head(input) {
            Ok(Some(body)) => read_encoded(body, input, out),
            Ok(None) => Ok(()),
            Err(kind) if out.is_recognised() => {
                out.problem(Place::Line(input.line() - 1), format_args!("here is {kind}"))
            }
            Err(kind) => Err(out.fail(Error::WrongKind(kind))),
        },
    }
}
