//! The adapter for `embedded-io-async`.

use core::future::{Future, poll_fn, ready};
use core::pin::pin;
use core::task::Poll;

use embedded_io_async::{Read, Write};
use gnss_transport::Step;

use super::{Machine, PortError, READ_SIZE, input, next_part};

/// Runs `machine` on `port` until it is done, under any executor.
///
/// `now_us` reads the clock, and `sleep_until` makes a timer for a time on it. A read or a write is
/// dropped when that timer comes first, so the port must lose no byte by that. A buffered UART or a
/// socket is such a port; a UART that reads by DMA into the caller's buffer often is not.
pub async fn run_async<M: Machine, P: Read + Write, T: Future>(
    machine: &mut M,
    port: &mut P,
    mut now_us: impl FnMut() -> u64,
    mut sleep_until: impl FnMut(u64) -> T,
    sink: &mut M::Sink<'_>,
) -> Result<(), PortError<P::Error>> {
    let mut buffer = [0; READ_SIZE];
    loop {
        let read = match machine.poll(now_us(), sink) {
            Step::Done => return Ok(()),
            Step::Wait { deadline_us } => before(port.read(&mut buffer), sleep_until(deadline_us)).await,
            Step::Write { bytes, deadline_us } => {
                let written = before(port.write(next_part(bytes)), sleep_until(deadline_us)).await;
                let count = written.unwrap_or(Ok(0)).map_err(PortError::Failed)?;
                if count == bytes.len() {
                    before(port.flush(), sleep_until(deadline_us)).await.transpose().map_err(PortError::Failed)?;
                }
                machine.handle_written(count, now_us());
                before(port.read(&mut buffer), ready(())).await
            }
        };
        if let Some(read) = read {
            machine.handle_input(input(&buffer, read)?, now_us(), sink);
        }
    }
}

/// The output of `work`, unless `timer` ends first.
async fn before<W: Future>(work: W, timer: impl Future) -> Option<W::Output> {
    let (mut work, mut timer) = (pin!(work), pin!(timer));
    poll_fn(|context| match work.as_mut().poll(context) {
        Poll::Ready(output) => Poll::Ready(Some(output)),
        Poll::Pending => timer.as_mut().poll(context).map(|_| None),
    })
    .await
}
