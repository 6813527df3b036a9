//! Large buffers that are cheap to fill.
//!
//! With 4 kB pages, taking the page faults is half the time of the `gyroid` benchmark. Linux gives
//! 2 MB pages on request, which is the one use of `unsafe` in this crate.

/// An empty vector, with room for `count` items if there is that much.
pub(crate) fn with_room<T>(count: usize) -> Vec<T> {
    let mut items = Vec::new();
    if items.try_reserve_exact(count).is_ok() {
        prefer_huge_pages(items.spare_capacity_mut());
    }
    items
}

/// Zeros that the system writes only when they are first touched, by whichever thread.
pub(crate) fn zeroed<T: Clone + Default>(count: usize) -> Vec<T> {
    let mut items = vec![T::default(); count];
    prefer_huge_pages(&mut items);
    items
}

#[cfg(all(target_os = "linux", not(miri)))]
#[allow(unsafe_code)]
fn prefer_huge_pages<T>(buffer: &mut [T]) {
    const HUGE_PAGE: usize = 2 << 20;
    let start = buffer.as_mut_ptr().cast::<u8>();
    let skip = start.addr().wrapping_neg() % HUGE_PAGE;
    let len = size_of_val(buffer).saturating_sub(skip) / HUGE_PAGE * HUGE_PAGE;
    if len > 0 {
        // SAFETY: the range is page-aligned and lies within `buffer`, which is borrowed
        // exclusively. This advice changes neither the contents nor the protection of memory,
        // and if it is refused the pages merely stay small.
        unsafe { libc::madvise(start.wrapping_add(skip).cast(), len, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(all(target_os = "linux", not(miri))))]
fn prefer_huge_pages<T>(_: &mut [T]) {}
