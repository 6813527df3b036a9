//! Asks Linux for huge pages for every large allocation.
//!
//! A run is short, and writes most of its memory once. With 4 kB pages the faults are half the time
//! of `hull` on a million points, and a third of that of splines and meshes. A library cannot
//! choose its allocator, and safe Rust cannot give this advice.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

/// An allocation this large holds at least one whole huge page.
const LARGE: usize = 4 << 20;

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
