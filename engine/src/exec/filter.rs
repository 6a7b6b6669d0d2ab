//! Comparisons and string tests.

use std::cmp::Ordering;

use memchr::memmem;

use super::batch::select;
use super::{Batch, Machine};
use crate::eval::Stop;
use crate::ir::{Comparison, Primitive, StringTest};
use crate::plan::{Filter, Scalar, Slot};

impl Machine<'_> {
    pub(super) fn filter(
        &mut self,
        filter: &Filter,
        batch: &mut Batch,
        carried: &[Slot],
    ) -> Result<(), Stop> {
        let mut rows = self.take_buffer();
        match filter {
            Filter::Compare { comparison, ty, operands } => {
                self.with_columns(operands, batch, |machine, left, right| {
                    machine.compare(*comparison, *ty, left, right, &mut rows);
                })?
            }
            Filter::Test { test, negated, operands } => {
                self.with_columns(operands, batch, |machine, patterns, texts| match test {
                    StringTest::Contains => machine.contains(*negated, patterns, texts, &mut rows),
                    StringTest::Match => machine.matches(*negated, patterns, texts, &mut rows),
                })?
            }
            Filter::Differ(operands) => {
                let mut differences = self.take_buffer();
                differences.resize(batch.len, 0);
                for pair in operands.chunks_exact(2) {
                    self.with_columns(pair, batch, |_, left, right| {
                        differences
                            .iter_mut()
                            .zip(left.iter().zip(right))
                            .for_each(|(bits, (a, b))| *bits |= a ^ b);
                    })?;
                }
                select(batch.len, &mut rows, |row| differences[row] != 0);
                self.return_buffer(differences);
            }
        }
        self.keep(batch, carried, rows);
        Ok(())
    }

    /// Calls `then` with the values of two operands.
    fn with_columns(
        &mut self,
        operands: &[Scalar],
        batch: &Batch,
        then: impl FnOnce(&mut Self, &[u32], &[u32]),
    ) -> Result<(), Stop> {
        let (left, right) = (self.column(&operands[0], batch)?, self.column(&operands[1], batch)?);
        then(self, &left, &right);
        self.return_buffer(left);
        self.return_buffer(right);
        Ok(())
    }

    fn compare(
        &self,
        comparison: Comparison,
        ty: Primitive,
        left: &[u32],
        right: &[u32],
        rows: &mut Vec<u32>,
    ) {
        let [less, equal, greater] = [Ordering::Less, Ordering::Equal, Ordering::Greater]
            .map(|order| holds(comparison, Some(order)));
        match ty {
            Primitive::Float => {
                select(left.len(), rows, |row| {
                    holds(
                        comparison,
                        f32::from_bits(left[row]).partial_cmp(&f32::from_bits(right[row])),
                    )
                });
            }
            Primitive::Symbol if less != greater => {
                let symbols = self.heap.symbols();
                select(left.len(), rows, |row| {
                    holds(comparison, Some(symbols.bytes(left[row]).cmp(symbols.bytes(right[row]))))
                });
            }
            _ => {
                let bias = u32::from(ty == Primitive::Number) << 31;
                select(left.len(), rows, |row| {
                    let (a, b) = (left[row] ^ bias, right[row] ^ bias);
                    (less & (a < b)) | (equal & (a == b)) | (greater & (a > b))
                });
            }
        }
    }

    fn contains(&self, negated: bool, needles: &[u32], texts: &[u32], rows: &mut Vec<u32>) {
        let symbols = self.heap.symbols();
        if needles.iter().all(|&needle| needle == needles[0]) {
            let finder = memmem::Finder::new(symbols.bytes(needles[0]));
            select(texts.len(), rows, |row| {
                finder.find(symbols.bytes(texts[row])).is_some() != negated
            });
        } else {
            select(texts.len(), rows, |row| {
                memmem::find(symbols.bytes(texts[row]), symbols.bytes(needles[row])).is_some()
                    != negated
            });
        }
    }

    fn matches(&mut self, negated: bool, patterns: &[u32], texts: &[u32], rows: &mut Vec<u32>) {
        let (symbols, scratch) = (self.heap.symbols(), &mut *self.scratch);
        select(texts.len(), rows, |row| {
            scratch.patterns.is_match(patterns[row], texts[row], symbols, &mut scratch.warnings)
                == Some(!negated)
        });
        scratch.ticks += texts.len() as u64 * 8;
    }
}

/// `order` is absent if an operand is NaN.
#[inline]
fn holds(comparison: Comparison, order: Option<Ordering>) -> bool {
    match comparison {
        Comparison::Equal => order.is_some_and(Ordering::is_eq),
        Comparison::NotEqual => order.is_none_or(Ordering::is_ne),
        Comparison::Less => order.is_some_and(Ordering::is_lt),
        Comparison::LessOrEqual => order.is_some_and(Ordering::is_le),
        Comparison::Greater => order.is_some_and(Ordering::is_gt),
        Comparison::GreaterOrEqual => order.is_some_and(Ordering::is_ge),
    }
}
