//! Asks Linux for huge pages for every large allocation, and gives large ones back at once.
//!
//! A run is short, and writes most of its memory once. With 4 kB pages, much of the time of the
//! benchmarks of hulls and splines goes to faults. A library cannot choose its allocator, and
//! safe Rust cannot give this advice.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

/// An allocation this large holds at least one whole huge page.
const LARGE: usize = 4 << 20;

/// Keeps the largest buffers out of the heap.
///
/// Left alone, glibc learns to put blocks of up to 32 MB there. The holes that a stream's batches
/// leave are then a fifth of its memory in the benchmark of 12,000 x 12,000 samples.
pub fn keep_heap_small() {
    #[cfg(target_env = "gnu")]
    {
        // With less, buffers that could be used again are cleared afresh for each batch.
        const LARGEST_IN_HEAP: libc::c_int = 6 << 20;
        // SAFETY: these only set two of the allocator's limits, under its own lock.
        unsafe {
            libc::mallopt(libc::M_MMAP_THRESHOLD, LARGEST_IN_HEAP);
            libc::mallopt(libc::M_TRIM_THRESHOLD, 2 * LARGEST_IN_HEAP);
        }
    }
}

#[global_allocator]
static ALLOCATOR: Advised = Advised;

struct Advised;

// SAFETY: each method is the system's own, with the same arguments and result.
unsafe impl GlobalAlloc for Advised {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        advised(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, start: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        advised(unsafe { System.realloc(start, layout, size) }, size)
    }

    unsafe fn dealloc(&self, start: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(start, layout) }
    }
}

#[inline]
fn advised(start: *mut u8, size: usize) -> *mut u8 {
    if size >= LARGE && !start.is_null() {
        // The first page is included, or the mapping would be split and could not grow in place.
        // SAFETY: `sysconf` only reads. The advice changes neither the contents nor the protection
        // of memory, and if it is refused the pages merely stay small.
        unsafe {
            let before = start.addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
            let page = start.wrapping_sub(before).cast();
            libc::madvise(page, before + size, libc::MADV_HUGEPAGE);
        }
    }
    start
}
