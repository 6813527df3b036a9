//! Which vector instructions are used. Tests can choose lesser ones.

use fearless_simd::Level;

/// The best that this processor has.
pub(crate) fn level() -> Level {
    #[cfg(test)]
    if let Some(level) = CHOSEN.get() {
        return level;
    }
    Level::new()
}

#[cfg(test)]
thread_local!(static CHOSEN: std::cell::Cell<Option<Level>> = const { std::cell::Cell::new(None) });

/// The results of `work` with each set of instructions that this processor has.
#[cfg(test)]
pub(crate) fn at_each_level<T>(work: impl Fn() -> T) -> Vec<T> {
    let levels = [
        Some(Level::new()),
        #[cfg(target_arch = "x86_64")]
        Level::new().as_avx2().map(Level::Avx2),
        #[cfg(target_arch = "x86_64")]
        Level::new().as_sse4_2().map(Level::Sse4_2),
        Some(Level::baseline()),
    ];
    let at = |level| {
        CHOSEN.set(Some(level));
        let result = work();
        CHOSEN.set(None);
        result
    };
    levels.into_iter().flatten().map(at).collect()
}
