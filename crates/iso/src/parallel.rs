//! Maps over threads when the `rayon` feature is on. Results keep the order of the items.

/// How many threads work is spread over.
pub(crate) fn threads() -> usize {
    #[cfg(feature = "rayon")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "rayon"))]
    1
}

pub(crate) fn map<I: Send, R: Send>(items: Vec<I>, work: impl Fn(I) -> R + Sync) -> Vec<R> {
    map_with(items, |(): &mut (), item| work(item))
}

/// As [`map`], with scratch space that each thread reuses from item to item.
pub(crate) fn map_with<S: Default + Send, I: Send, R: Send>(
    items: Vec<I>,
    work: impl Fn(&mut S, I) -> R + Sync,
) -> Vec<R> {
    let mut scratches: Vec<S> = (0..workers(items.len())).map(|_| S::default()).collect();
    map_on(&mut scratches, items, work)
}

/// How many threads so many items can keep busy. One item does not start the pool.
pub(crate) fn workers(items: usize) -> usize {
    if items > 1 { threads().min(items) } else { 1 }
}

/// As [`map_with`], on a thread for each of the caller's `scratches`, which must not be none.
pub(crate) fn map_on<S: Send, I: Send, R: Send>(
    scratches: &mut [S],
    items: Vec<I>,
    work: impl Fn(&mut S, I) -> R + Sync,
) -> Vec<R> {
    #[cfg(feature = "rayon")]
    if scratches.len() > 1 {
        return share(scratches, items, work);
    }
    let alone = |item| work(&mut scratches[0], item);
    items.into_iter().map(alone).collect()
}

/// Workers draw from one queue, which balances uneven items.
#[cfg(feature = "rayon")]
fn share<S: Send, I: Send, R: Send>(
    scratches: &mut [S],
    items: Vec<I>,
    work: impl Fn(&mut S, I) -> R + Sync,
) -> Vec<R> {
    use rayon::prelude::*;

    let queue = std::sync::Mutex::new(items.into_iter().enumerate());
    let draw = || queue.lock().ok()?.next();
    let worker = |scratch: &mut S| {
        let done = std::iter::from_fn(draw).map(|(index, item)| (index, work(scratch, item)));
        done.collect::<Vec<_>>()
    };
    let mut results: Vec<_> = scratches
        .par_iter_mut()
        .with_max_len(1)
        .flat_map_iter(worker)
        .collect();
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}
