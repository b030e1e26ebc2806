//! Zeroed memory for a spectrum. Taken naively, its page faults cost as much as its transform.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

use memmap2::MmapMut;

use super::field::Line;

const HUGE_PAGE: usize = 2 << 20;
const SPARES_KEPT: usize = 4;

thread_local! {
    /// Short buffers that this thread has finished with. The allocator would unmap them.
    static SPARES: RefCell<Vec<Vec<Line>>> = const { RefCell::new(Vec::new()) };
}

pub enum Buffer {
    Heap(Vec<Line>),
    /// The bytes in `range` of a mapping, which start on a huge page.
    Mapped {
        map: MmapMut,
        range: std::ops::Range<usize>,
    },
}

impl Buffer {
    pub fn zeroed(bytes: usize) -> Self {
        let map = (bytes >= HUGE_PAGE).then(|| MmapMut::map_anon(bytes + HUGE_PAGE).ok());
        if let Some(map) = map.flatten() {
            let start = map.as_ptr().align_offset(HUGE_PAGE);
            // Only advice: without huge pages the same memory is merely slower.
            #[cfg(target_os = "linux")]
            let _ = map.advise(memmap2::Advice::HugePage);
            return Self::Mapped { map, range: start..start + bytes };
        }
        let mut lines = SPARES.with_borrow_mut(Vec::pop).unwrap_or_default();
        lines.clear();
        lines.reserve_exact(bytes / size_of::<Line>());
        lines.resize(bytes / size_of::<Line>(), Line::default());
        Self::Heap(lines)
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        let Self::Heap(lines) = self else { return };
        SPARES.with_borrow_mut(|spares| {
            if spares.len() < SPARES_KEPT && size_of_val(&lines[..]) < HUGE_PAGE {
                spares.push(std::mem::take(lines));
            }
        });
    }
}

impl Deref for Buffer {
    type Target = [Line];

    fn deref(&self) -> &[Line] {
        match self {
            Self::Heap(lines) => lines,
            Self::Mapped { map, range } => bytemuck::cast_slice(&map[range.clone()]),
        }
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [Line] {
        match self {
            Self::Heap(lines) => lines,
            Self::Mapped { map, range } => bytemuck::cast_slice_mut(&mut map[range.clone()]),
        }
    }
}
