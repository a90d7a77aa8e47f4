//! The adapter for `embedded-io`.

use embedded_io::{Read, ReadReady, Write};
use gnss_transport::Step;

use super::{Machine, PortError, READ_SIZE, input, next_part};

/// Runs `machine` on `port` until it is done.
///
/// `now_us` reads the clock. `idle` is called when there is nothing to read or write, with the time at
/// which the machine is next due. It must return by then, and before the port's input buffer fills: it
/// may wait for an interrupt, sleep for a millisecond, or return at once. A write that never returns
/// cannot be timed out.
pub fn run<M: Machine, P: Read + ReadReady + Write>(
    machine: &mut M,
    port: &mut P,
    mut now_us: impl FnMut() -> u64,
    mut idle: impl FnMut(u64),
    sink: &mut M::Sink<'_>,
) -> Result<(), PortError<P::Error>> {
    let mut buffer = [0; READ_SIZE];
    loop {
        let wait_until_us = match machine.poll(now_us(), sink) {
            Step::Done => return Ok(()),
            Step::Wait { deadline_us } => Some(deadline_us),
            Step::Write { bytes, .. } => {
                let count = port.write(next_part(bytes)).map_err(PortError::Failed)?;
                if count == bytes.len() {
                    port.flush().map_err(PortError::Failed)?;
                }
                machine.handle_written(count, now_us());
                None
            }
        };
        if port.read_ready().map_err(PortError::Failed)? {
            let read = port.read(&mut buffer);
            machine.handle_input(input(&buffer, read)?, now_us(), sink);
        } else if let Some(deadline_us) = wait_until_us {
            idle(deadline_us);
        }
    }
}
