//! What is inside both injectors: a line, the caller's slots, and the injection once it has started.

use core::ffi::c_void;
use core::mem::MaybeUninit;
use core::ptr::NonNull;

use gnss_codec::framer::Framing;
use gnss_proto::LeapSeconds;
use gnss_proto::text::Text;
use gnss_transport::inject::{Clock, Options, Outcome, Report};
use gnss_transport::{Failure, Line, Procedure, Step};

use crate::boundary::storage::{Handle, is_cancelled, state};
use crate::boundary::{Output, Result, guard, item, refuse, required, sized, slice, within};
use crate::inject::*;
use crate::status::*;
use crate::time::from_unix_ms;

/// The procedure of one kind of injector.
pub(crate) trait Injection: Procedure<Output = Report> {
    type Slot: 'static;
    type Framing: Framing;
    /// What the injector remembers until it starts.
    type Setup;

    /// Puts a new injection in `running`. Returning it would take twice the stack.
    fn start(
        running: &mut Option<Self>,
        setup: &Self::Setup,
        slots: &'static mut [Self::Slot],
        options: &Options,
        clock: Clock,
    ) -> Result
    where
        Self: Sized;
    fn slots(&self) -> &[Self::Slot];
    fn report(&self) -> Report;
    fn outcome(slot: &Self::Slot) -> Outcome;
    /// Names the slot with this index, and what became of it.
    fn describe(index: usize, slot: &Self::Slot, out: &mut Text<'_>);
}

/// It reads messages of up to `IN` bytes, and writes messages of up to `OUT`.
pub(crate) struct Machine<I: Injection, const IN: usize, const OUT: usize> {
    line: Line<I::Framing, IN, OUT>,
    listener: Listener,
    slots: NonNull<I::Slot>,
    capacity: usize,
    count: usize,
    pub(in crate::inject) setup: I::Setup,
    running: Option<I>,
}

impl<I: Injection, const IN: usize, const OUT: usize> Machine<I, IN, OUT> {
    /// Builds it in `place` member by member, since a copy on the stack would be larger than firmware's whole budget.
    ///
    /// # Safety
    ///
    /// `slots` is NULL, or has room for `capacity` slots that nothing else touches while the machine is in use.
    pub(in crate::inject) unsafe fn init<'p>(
        place: &'p mut MaybeUninit<Self>,
        options: &agnss_link_options,
        slots: *mut I::Slot,
        capacity: usize,
        setup: I::Setup,
    ) -> Result<&'p mut Self> {
        let slots = if capacity == 0 { NonNull::dangling() } else { required(NonNull::new(slots), "slots")? };
        let (line, listener) = (options.line()?, options.listener());
        let this = place.as_mut_ptr();
        // SAFETY: `this` is writable, and every member is written.
        unsafe {
            Line::<I::Framing, IN, OUT>::init(&mut *(&raw mut (*this).line).cast(), line);
            (&raw mut (*this).listener).write(listener);
            (&raw mut (*this).slots).write(slots);
            (&raw mut (*this).capacity).write(capacity);
            (&raw mut (*this).count).write(0);
            (&raw mut (*this).setup).write(setup);
            (&raw mut (*this).running).write(None);
            Ok(place.assume_init_mut())
        }
    }

    /// The slots so far. Fails once the injection has started, since it then has them.
    pub(in crate::inject) fn added(&self) -> Result<&[I::Slot]> {
        if self.running.is_some() {
            return Err(refuse(AGNSS_ERROR_ARGUMENT, "the injector has started"));
        }
        // SAFETY: `count` slots were written, the caller leaves them alone, and no injection borrows them.
        Ok(unsafe { core::slice::from_raw_parts(self.slots.as_ptr(), self.count) })
    }

    pub(in crate::inject) fn room(&self) -> usize {
        self.capacity - self.count
    }

    pub(in crate::inject) fn push(&mut self, slot: I::Slot) -> Result {
        if self.added()?.len() == self.capacity {
            return Err(refuse(AGNSS_ERROR_BUFFER_TOO_SMALL, "no slot is left"));
        }
        // SAFETY: the caller gave room for `capacity` slots, and no injection borrows them.
        unsafe { self.slots.add(self.count).write(slot) };
        self.count += 1;
        Ok(())
    }

    /// Takes back the slots that `add` pushed, if it fails.
    pub(in crate::inject) fn all_or_none(&mut self, add: impl FnOnce(&mut Self) -> Result) -> Result {
        let before = self.count;
        add(self).inspect_err(|_| self.count = before)
    }

    pub(in crate::inject) fn running(&self) -> Result<&I> {
        self.running.as_ref().ok_or_else(not_started)
    }
}

fn not_started() -> crate::boundary::Failure {
    refuse(AGNSS_ERROR_ARGUMENT, "the injector has not started")
}

/// The calls that both injectors have, as the header describes them.
///
/// # Safety
///
/// For each of them, `injector` is NULL or valid, and every other pointer is NULL or valid for its size.
pub(in crate::inject) trait Injector<I: Injection, const IN: usize, const OUT: usize>:
    Handle<State = Machine<I, IN, OUT>> + Sized
{
    /// The most that a host may say that it wrote.
    const MAX_COUNT: usize;

    unsafe fn start(
        injector: *mut Self,
        options: *const agnss_inject_options,
        unix_ms: i64,
        now_us: u64,
    ) -> agnss_status {
        guard(|| {
            // SAFETY: the caller guarantees that `injector` is NULL or valid.
            let mut machine = unsafe { state(injector) }?;
            machine.added()?;
            // SAFETY: the caller guarantees that `options` is NULL or valid for its `size`.
            let (options, leap) = unsafe { read_inject_options(options, None, LeapSeconds::BUILT_IN) }?;
            // A host that sends no time need not know it.
            let time = from_unix_ms(unix_ms, &leap);
            let mut clock = Clock::new(if options.send_time { time? } else { time.unwrap_or_default() }, now_us);
            clock.leap = leap;
            // SAFETY: `count` slots were written, the caller leaves them alone, and from now on only
            // the injection touches them.
            let slots = unsafe { core::slice::from_raw_parts_mut(machine.slots.as_ptr(), machine.count) };
            let Machine { setup, running, .. } = &mut *machine;
            I::start(running, setup, slots, &options, clock)
        })
    }

    unsafe fn poll(injector: *mut Self, now_us: u64, step: *mut agnss_step) -> agnss_status {
        guard(|| {
            // SAFETY: the caller guarantees that `step` is NULL or writable.
            let target =
                unsafe { Output::new(required(NonNull::new(step), "step")?, agnss_step::of(Step::Done, now_us)) };
            // SAFETY: the caller guarantees that `injector` is NULL or valid.
            let (is_cancelled, mut machine) = unsafe { (is_cancelled(injector)?, state(injector)?) };
            let Machine { line, listener, running: Some(inject), .. } = &mut *machine else {
                return Err(not_started());
            };
            if is_cancelled {
                inject.stop(Failure::Cancelled);
            }
            let step = agnss_step::of(line.poll(inject, now_us, &mut |event| listener.tell(event)), now_us);
            target.set(step);
            if step.done == 0 {
                return Ok(());
            }
            let result = inject.result();
            let report =
                result.as_ref().map_err(|&why| crate::boundary::Failure::of_procedure(why, &line.diagnose(why)))?;
            require_complete(report, inject.slots(), I::outcome, I::describe)
        })
    }

    unsafe fn written(injector: *mut Self, count: usize, now_us: u64) -> agnss_status {
        guard(|| {
            // SAFETY: the caller guarantees that `injector` is NULL or valid.
            let mut machine = unsafe { state(injector) }?;
            within("count", count as isize as i64, 0, Self::MAX_COUNT as u32)?;
            machine.running()?;
            machine.line.handle_written(count, now_us);
            Ok(())
        })
    }

    unsafe fn feed(injector: *mut Self, data: *const c_void, length: usize, now_us: u64) -> agnss_status {
        guard(|| {
            // SAFETY: the caller guarantees that `injector` is NULL or valid, and `data` for `length` bytes.
            let (mut machine, bytes) = unsafe { (state(injector)?, slice(data.cast(), length, "data")?) };
            let Machine { line, listener, running: Some(inject), .. } = &mut *machine else {
                return Err(not_started());
            };
            line.handle_input(inject, bytes, now_us, &mut |event| listener.tell(event));
            Ok(())
        })
    }

    unsafe fn report(injector: *const Self, report: *mut agnss_inject_report) -> agnss_status {
        guard(|| {
            // SAFETY: the caller guarantees that each pointer is NULL or valid, `report` for its `size`.
            let (machine, report) = unsafe { (state(injector)?, sized::Report::required(report, "report")?) };
            report.write(&(&machine.running()?.report()).into());
            Ok(())
        })
    }

    unsafe fn proof(injector: *const Self, proof: Option<&mut MaybeUninit<agnss_proof>>) -> agnss_status {
        // SAFETY: the caller guarantees that `injector` is NULL or valid.
        guard(|| put_proof(&unsafe { state(injector) }?.running()?.report(), proof))
    }

    unsafe fn outcome(
        injector: *const Self,
        index: usize,
        outcome: Option<&mut MaybeUninit<agnss_outcome>>,
    ) -> agnss_status {
        guard(|| {
            // SAFETY: the caller guarantees that `injector` is NULL or valid.
            let machine = unsafe { state(injector) }?;
            required(outcome, "outcome")?.write(outcome_of(I::outcome(item(machine.running()?.slots(), index)?)));
            Ok(())
        })
    }
}
