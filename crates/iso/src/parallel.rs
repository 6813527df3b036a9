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
pub(crate) fn map_with<S: Default, I: Send, R: Send>(
    items: Vec<I>,
    work: impl Fn(&mut S, I) -> R + Sync,
) -> Vec<R> {
    let workers = if items.len() > 1 {
        threads().min(items.len())
    } else {
        1
    };
    #[cfg(feature = "rayon")]
    if workers > 1 {
        return share(items, workers, work);
    }
    let _ = workers;
    let mut scratch = S::default();
    items
        .into_iter()
        .map(|item| work(&mut scratch, item))
        .collect()
}

/// Workers draw from one queue, which balances uneven items and makes one scratch for each.
#[cfg(feature = "rayon")]
fn share<S: Default, I: Send, R: Send>(
    items: Vec<I>,
    workers: usize,
    work: impl Fn(&mut S, I) -> R + Sync,
) -> Vec<R> {
    use rayon::prelude::*;

    let queue = std::sync::Mutex::new(items.into_iter().enumerate());
    let draw = || queue.lock().ok()?.next();
    let worker = |_| {
        let mut scratch = S::default();
        let done = std::iter::from_fn(draw).map(|(index, item)| (index, work(&mut scratch, item)));
        done.collect::<Vec<_>>()
    };
    let mut results: Vec<_> = (0..workers)
        .into_par_iter()
        .with_max_len(1)
        .flat_map_iter(worker)
        .collect();
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}
