//! The records that the sender keeps, in the caller's buffer.
//!
//! Entries grow from the front, in the order of sending, and messages from the back. When the injection
//! starts, each entry turns into a slot of the procedure where it lies.
#![allow(unsafe_code)]

use core::mem::MaybeUninit;

use gnss_codec::bundle::Label;

use crate::shared::acknowledged::MessageSlot;

/// The bytes of the buffer that each record takes besides its message: 32 on a 32-bit processor.
pub const RECORD_OVERHEAD: usize = size_of::<MessageSlot<'_>>();
const ALIGNMENT: usize = align_of::<MessageSlot<'_>>();

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Entry {
    height: i32,
    /// Where its message begins, in the buffer or in a bundle that stays in place.
    start: u32,
    length: u16,
    label: [u8; 6],
    unused: [u8; RECORD_OVERHEAD - 16],
}

/// Keeps the longest run of records that fits, in the order of [`Bundle::choose`](gnss_codec::bundle::Bundle::choose).
#[derive(Debug, Default)]
pub(super) struct Store<'a> {
    /// It begins at a multiple of [`ALIGNMENT`]. The first `count` entries and the last `used` bytes are
    /// initialised. Clearing all of a large buffer at once would take too long.
    buffer: &'a mut [MaybeUninit<u8>],
    count: usize,
    /// The bytes at the back that messages have.
    used: usize,
    /// The first entry of the present group: consecutive ephemerides, or one other record.
    group: usize,
    /// A record has found no room, so none that comes later in the order is kept either.
    is_full: bool,
}

impl<'a> Store<'a> {
    pub(super) fn new(buffer: &'a mut [MaybeUninit<u8>]) -> Self {
        let skipped = buffer.as_ptr().addr().wrapping_neg() % ALIGNMENT;
        Self { buffer: buffer.get_mut(skipped..).unwrap_or_default(), ..Self::default() }
    }

    pub(super) const fn count(&self) -> usize {
        self.count
    }

    pub(super) fn begin_group(&mut self) {
        self.group = self.count;
    }

    /// Enters a record, if need be in place of the lowest of its group. Its message gets `room` bytes of the
    /// buffer, or stays `in_place` at that offset. Gives where it begins, and whether a record was lost.
    pub(super) fn keep(
        &mut self,
        label: Label,
        length: u16,
        height: i32,
        room: usize,
        in_place: Option<u32>,
    ) -> (Option<usize>, bool) {
        let used = self.used + if in_place.is_some() { 0 } else { room };
        self.is_full |= (self.count + 1) * RECORD_OVERHEAD + used > self.buffer.len();
        if !self.is_full {
            let length = self.buffer.len();
            self.buffer[self.count * RECORD_OVERHEAD..][..RECORD_OVERHEAD].fill(MaybeUninit::new(0));
            self.buffer[length - used..length - self.used].fill(MaybeUninit::new(0));
            (self.count, self.used) = (self.count + 1, used);
        }
        let (new_start, is_full) = ((self.buffer.len() - self.used) as u32, self.is_full);
        let group = &mut self.buffer[self.group * RECORD_OVERHEAD..self.count * RECORD_OVERHEAD];
        // SAFETY: the first `count` entries were zeroed when they were added, so all these bytes are initialised.
        let group = unsafe { &mut *(core::ptr::from_mut(group) as *mut [u8]) };
        // Only an empty buffer can be misaligned.
        let group: &mut [Entry] = bytemuck::try_cast_slice_mut(group).unwrap_or_default();
        let Some(last) = group.last().filter(|lowest| !is_full || lowest.height < height) else { return (None, true) };
        let start = in_place.unwrap_or(if is_full { last.start } else { new_start });
        let mut index = group.len() - 1;
        while index > 0 && group[index - 1].height < height {
            group[index] = group[index - 1];
            index -= 1;
        }
        group[index] = Entry { height, start, length, label: label.0, unused: Default::default() };
        (Some(start as usize), is_full)
    }

    /// Sets a byte of a message.
    pub(super) fn put(&mut self, offset: usize, byte: u8) {
        if let Some(place) = self.buffer.get_mut(offset) {
            place.write(byte);
        }
    }

    /// Turns each entry into a slot. The messages are in the buffer, or else in `bundle`. `None` if `make`
    /// refuses one.
    #[allow(clippy::mut_from_ref, reason = "the slots borrow the buffer, not the bundle")]
    pub(super) fn into_slots<S: Copy>(
        self,
        bundle: Option<&'a [u8]>,
        make: impl Fn(Label, &'a [u8]) -> Option<S>,
    ) -> Option<&'a mut [S]> {
        const { assert!(size_of::<S>() <= RECORD_OVERHEAD && align_of::<S>() <= ALIGNMENT) };
        if self.count == 0 {
            return Some(&mut []);
        }
        let first_used = self.buffer.len() - self.used;
        let (entries, used) = self.buffer.split_at_mut_checked(first_used)?;
        // SAFETY: the last `used` bytes are initialised.
        let used = unsafe { &*(core::ptr::from_ref(used) as *const [u8]) };
        let (messages, first) = bundle.map_or((used, first_used), |bundle| (bundle, 0));
        let place = entries.as_mut_ptr();
        for index in 0..self.count {
            // SAFETY: `entries` begins with `count` aligned entries. A slot is no larger than an entry, so the slots so
            // far have overwritten only earlier ones.
            let entry = unsafe { place.cast::<Entry>().add(index).read() };
            let message = messages.get(entry.start as usize - first..)?.get(..entry.length.into())?;
            let slot = make(Label(entry.label), message)?;
            // SAFETY: the slot is aligned, and ends within the entry that was just read. Padding may be written,
            // since the caller's buffer is `MaybeUninit`, and `entries` is not used again.
            unsafe { place.cast::<S>().add(index).write(slot) };
        }
        // SAFETY: `count` slots were written, and the buffer stays borrowed for `'a`.
        Some(unsafe { core::slice::from_raw_parts_mut(place.cast(), self.count) })
    }
}
