//! How rows are kept.
//!
//! A finished relation is [`Frozen`]: a flat table, with sorted [`Index`]es built on demand. A
//! relation of the recursive stratum under way is [`Growing`]: it maps all columns but one to a
//! [`Set`] of the remaining one. Every stored row has at least one column; a nullary relation is
//! given a column that is always 0.

mod classes;
mod frozen;
mod growing;
mod index;
mod keys;
mod maxima;
mod remainder;
mod set;
mod set_map;
mod set_ref;
mod sort;
mod statistics;
#[cfg(test)]
mod tests;
mod unions;

pub(crate) use classes::Classes;
pub(crate) use frozen::Frozen;
pub(crate) use growing::{Age, Growing, MapId};
pub(crate) use index::{Index, Span};
pub(crate) use keys::{Keys, MISSING};
pub(crate) use maxima::Maxima;
pub(crate) use remainder::Remainder;
pub(crate) use set::Set;
pub(crate) use set_map::{Preference, SetMap};
pub(crate) use set_ref::{SetRef, Sorted};
pub(crate) use sort::sorted_distinct;
pub(crate) use unions::{Accumulator, Unions};

/// Room for a row on the stack.
pub(crate) type Row = smallvec::SmallVec<[u32; 8]>;

/// Below this many rows, waking another thread costs more than it saves.
pub(crate) const PARALLEL_ROWS: usize = 1 << 15;

/// A table of fewer words than this is taken to be in cache.
pub(crate) const CACHED_WORDS: usize = 1 << 18;

/// How many keys are worth bringing into cache together.
const WARM_KEYS: usize = 256;

/// Brings some of `words` into cache. The shorter the loop, the more of its misses overlap, so the
/// `positions` should take next to no computing.
#[inline(always)]
pub(crate) fn warm(words: &[u32], positions: impl Iterator<Item = usize>) {
    std::hint::black_box(
        positions.fold(0, |sum, position| sum ^ words.get(position).unwrap_or(&0)),
    );
}

/// 2⁶⁴ over the golden ratio: the multiplier that spreads consecutive values best.
const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;

/// Compiles a loop once for each of the commonest row widths, so that its inner loops unroll, and
/// once for the rest.
macro_rules! by_width {
    ($width:expr, |$name:ident| $body:expr) => {
        match $width {
            1 => {
                let $name = 1usize;
                $body
            }
            2 => {
                let $name = 2usize;
                $body
            }
            3 => {
                let $name = 3usize;
                $body
            }
            $name => $body,
        }
    };
}
pub(crate) use by_width;
