//! Estimates from samples. The samples are the same in every run, so plans are too.

/// Sorted, distinct positions below `len`: all of them if they are few, and otherwise enough to see
/// values repeat.
pub(super) fn sample_positions(len: usize) -> Vec<usize> {
    let count = 6 * len.isqrt();
    if count >= len {
        return (0..len).collect();
    }
    let mut positions: Vec<usize> = (0..count).map(|draw| scramble(draw) % len).collect();
    positions.sort_unstable();
    positions.dedup();
    positions
}

/// The finalizer of SplitMix64.
pub(super) fn scramble(seed: usize) -> usize {
    let mut word = (seed as u64 + 1).wrapping_mul(super::GOLDEN);
    word = (word ^ word >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    word = (word ^ word >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    (word ^ word >> 31) as usize
}

/// The *diversity* of a column of `len` rows: `len` over the number of rows that share a random
/// row's value.
///
/// It is the number of distinct values if they are equally common, and less under skew, when joins
/// are larger too.
pub(super) fn diversity(mut sample: Vec<u32>, len: usize) -> f64 {
    let pairs = |count: usize| (count * count.saturating_sub(1) / 2) as f64;
    if sample.len() < 2 {
        return 1.0;
    }
    sample.sort_unstable();
    let equal: f64 = sample.chunk_by(|a, b| a == b).map(|run| pairs(run.len())).sum();
    len as f64 / (1.0 + equal / pairs(sample.len()) * (len - 1) as f64)
}
