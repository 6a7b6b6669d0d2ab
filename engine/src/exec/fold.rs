//! Aggregates. A batch's distinct parameters go through the aggregate's body together, each as a
//! numbered group.

use std::sync::PoisonError;

use super::batch::select;
use super::{Batch, Machine, arithmetic};
use crate::eval::Stop;
use crate::ir::{Operator, Primitive};
use crate::plan::{FoldKind, FoldStep, Slot, Step};
use crate::store::{Keys, SetRef, by_width};

/// An aggregate forgets its results when it has this many.
const MEMO_CAPACITY: usize = 1 << 20;

#[derive(Clone, Copy, Default)]
struct Accumulator {
    value: u32,
    count: u64,
}

impl Machine<'_> {
    pub(super) fn fold(
        &mut self,
        fold: &FoldStep,
        batch: &mut Batch,
        carried: &[Slot],
    ) -> Result<(), Stop> {
        let is_lookup = fold
            .stages
            .iter()
            .all(|stage| matches!(stage.step, Step::Locate(_) | Step::Compute { .. }));
        let results = if is_lookup {
            self.fold_rows(fold, batch, &Vec::from_iter(0..batch.len as u32))?
        } else {
            self.fold_with_memo(fold, batch)?
        };
        let mut rows = self.take_buffer();
        select(batch.len, &mut rows, |row| results[row].is_some());
        self.keep(batch, carried, rows);
        batch.fill(fold.result, results.into_iter().flatten());
        Ok(())
    }

    /// The result for each row, computing only those whose parameters are new.
    fn fold_with_memo(&mut self, fold: &FoldStep, batch: &Batch) -> Result<Vec<Option<u32>>, Stop> {
        let mut buffer = self.take_buffer();
        let (keys, width) = (batch.rows(&fold.parameters, &mut buffer), fold.parameters.len());
        let (mut results, mut missing) = (vec![None; batch.len], Keys::new(width, 0));
        let (mut first_rows, mut waiting) = (Vec::new(), Vec::new());
        let memo = fold.memo.read().unwrap_or_else(PoisonError::into_inner);
        by_width!(width, |width| for (row, result) in results.iter_mut().enumerate() {
            let key = &keys[row * width..][..width];
            if let Some(known) = memo.find(key).map(|entry| memo.payload(entry)) {
                *result = (known[0] != 0).then_some(known[1]);
            } else {
                let (group, is_new) = missing.insert(key);
                first_rows.extend(is_new.then_some(row as u32));
                waiting.push((row, group as usize));
            }
        });
        drop(memo);
        self.return_buffer(buffer);
        if waiting.is_empty() {
            return Ok(results);
        }
        let fresh = self.fold_rows(fold, batch, &first_rows)?;
        waiting.into_iter().for_each(|(row, group)| results[row] = fresh[group]);
        let mut memo = fold.memo.write().unwrap_or_else(PoisonError::into_inner);
        if memo.len() >= MEMO_CAPACITY {
            memo.clear();
        }
        for (group, result) in fresh.into_iter().enumerate() {
            let (entry, _) = memo.insert(missing.key(group as u32));
            memo.payload_mut(entry)
                .copy_from_slice(&[result.is_some().into(), result.unwrap_or_default()]);
        }
        Ok(results)
    }

    /// The result for each of the given rows.
    fn fold_rows(
        &mut self,
        fold: &FoldStep,
        batch: &Batch,
        rows: &[u32],
    ) -> Result<Vec<Option<u32>>, Stop> {
        let mut accumulators = vec![Accumulator::default(); rows.len()];
        if let FoldKind::Call(_, initial) = &fold.kind {
            for (accumulator, &row) in accumulators.iter_mut().zip(rows) {
                accumulator.value = self.value(initial, batch, row as usize)?;
            }
        }
        let mut groups = self.take_batch(batch.slots());
        groups.gather(batch, &fold.parameters, rows);
        groups.fill(fold.group, 0..rows.len() as u32);
        self.run(&fold.stages, &mut groups, &mut |machine, bindings| {
            machine.accumulate(fold, bindings, &mut accumulators)
        })?;
        self.return_batch(groups);
        let result = |Accumulator { value, count }| match fold.kind {
            FoldKind::Count => Some(count as u32),
            FoldKind::Sum | FoldKind::Call(..) => Some(value),
            _ if count == 0 => None,
            FoldKind::Mean => Some((f32::from_bits(value) / count as f32).to_bits()),
            FoldKind::Min | FoldKind::Max => Some(value),
        };
        Ok(accumulators.into_iter().map(result).collect())
    }

    fn accumulate(
        &mut self,
        fold: &FoldStep,
        bindings: &Batch,
        accumulators: &mut [Accumulator],
    ) -> Result<(), Stop> {
        let groups = bindings.column(fold.group).iter().map(|&group| group as usize).enumerate();
        match (&fold.whole_set, fold.value, &fold.kind) {
            (Some(handle), _, kind) => {
                let sets = self.context.sets(handle, bindings);
                for (row, group) in groups {
                    match (kind, sets.at(row)) {
                        (FoldKind::Min | FoldKind::Max, SetRef::Sorted(values)) => {
                            // Negative numbers sort after the others, so an extreme is at an end of
                            // either part.
                            let (sign, last) =
                                (values.count_while(|value| value as i32 >= 0), values.len() - 1);
                            for position in [0, sign.saturating_sub(1), sign.min(last), last] {
                                accumulators[group].add(fold, values.get(position));
                            }
                        }
                        (_, set) => accumulators[group].count += set.len() as u64,
                    }
                }
            }
            (None, Some(value), FoldKind::Call(functor, _)) => {
                for (row, group) in groups {
                    accumulators[group].value = self.call(
                        *functor,
                        &[accumulators[group].value, bindings.column(value)[row]],
                    )?;
                }
            }
            (None, Some(value), _) => groups.for_each(|(row, group)| {
                accumulators[group].add(fold, bindings.column(value)[row])
            }),
            (None, None, _) => bindings
                .column(fold.group)
                .iter()
                .for_each(|&group| accumulators[group as usize].count += 1),
        }
        Ok(())
    }
}

impl Accumulator {
    #[inline]
    fn add(&mut self, fold: &FoldStep, value: u32) {
        let combined = match fold.kind {
            FoldKind::Min | FoldKind::Max if self.count == 0 => Some(value),
            FoldKind::Min => arithmetic::apply(Operator::Min, fold.ty, self.value, value),
            FoldKind::Max => arithmetic::apply(Operator::Max, fold.ty, self.value, value),
            FoldKind::Mean => arithmetic::apply(Operator::Add, Primitive::Float, self.value, value),
            _ => arithmetic::apply(Operator::Add, fold.ty, self.value, value),
        };
        *self = Self { value: combined.unwrap_or(self.value), count: self.count + 1 };
    }
}
