//! `range(start, end, step)`.

use super::batch::select;
use super::expand::Next;
use super::{Batch, Machine};
use crate::eval::Stop;
use crate::ir::Primitive;
use crate::plan::{Scalar, Slot};

impl Machine<'_> {
    pub(super) fn expand_range(
        &mut self,
        slot: Slot,
        ty: Primitive,
        bounds: &[Scalar],
        batch: &Batch,
        next: &mut Next<'_, '_>,
    ) -> Result<(), Stop> {
        let bind = |values: &[u32], child: &mut Batch| child.fill(slot, values.iter().copied());
        let mut expansion = self.start_expansion(batch);
        for row in 0..batch.len {
            for value in self.progression(ty, bounds, batch, row)? {
                expansion.values.push(value);
                if expansion.attribute(row) {
                    self.flush(&mut expansion, batch, &bind, next)?;
                }
            }
        }
        self.finish_expansion(expansion, batch, &bind, next)
    }

    pub(super) fn keep_in_range(
        &mut self,
        slot: Slot,
        ty: Primitive,
        bounds: &[Scalar],
        batch: &mut Batch,
        carried: &[Slot],
    ) -> Result<(), Stop> {
        let progressions: Vec<_> = (0..batch.len)
            .map(|row| self.progression(ty, bounds, batch, row))
            .collect::<Result<_, _>>()?;
        let mut rows = self.take_buffer();
        select(batch.len, &mut rows, |row| progressions[row].contains(batch.column(slot)[row], ty));
        self.keep(batch, carried, rows);
        Ok(())
    }

    fn progression(
        &mut self,
        ty: Primitive,
        bounds: &[Scalar],
        batch: &Batch,
        row: usize,
    ) -> Result<Progression, Stop> {
        let (start, end) =
            (self.value(&bounds[0], batch, row)?, self.value(&bounds[1], batch, row)?);
        let step = bounds.get(2).map(|step| self.value(step, batch, row)).transpose()?;
        Ok(if ty == Primitive::Float {
            let (next, end) = (f32::from_bits(start), f32::from_bits(end));
            Progression::Floats {
                next,
                end,
                step: step.map_or(if next <= end { 1.0 } else { -1.0 }, f32::from_bits),
            }
        } else {
            let (next, end) = (widen(start, ty), widen(end, ty));
            Progression::Integers {
                next,
                end,
                step: step.map_or(if next <= end { 1 } else { -1 }, |step| widen(step, ty)),
            }
        })
    }
}

fn widen(word: u32, ty: Primitive) -> i64 {
    if ty == Primitive::Unsigned { i64::from(word) } else { i64::from(word as i32) }
}

/// The values from `next` up to but not including `end`. A step of zero gives just the first.
#[derive(Clone, Copy)]
enum Progression {
    Integers { next: i64, end: i64, step: i64 },
    Floats { next: f32, end: f32, step: f32 },
}

impl Progression {
    fn contains(mut self, word: u32, ty: Primitive) -> bool {
        match self {
            Self::Integers { next, end, step } if step != 0 => {
                let value = widen(word, ty);
                let is_within = if step > 0 {
                    (next..end).contains(&value)
                } else {
                    end < value && value <= next
                };
                is_within && (value - next) % step == 0
            }
            _ => self.any(|other| other == word),
        }
    }
}

impl Iterator for Progression {
    type Item = u32;

    fn next(&mut self) -> Option<u32> {
        match self {
            Self::Integers { next, end, step } => {
                advance(next, *end, *step).map(|value| value as u32)
            }
            Self::Floats { next, end, step } => advance(next, *end, *step).map(f32::to_bits),
        }
    }
}

fn advance<T: Copy + Default + PartialOrd + std::ops::Add<Output = T>>(
    next: &mut T,
    end: T,
    step: T,
) -> Option<T> {
    let (value, zero) = (*next, T::default());
    let is_within = (step >= zero && value < end) || (step <= zero && value > end);
    // A step too small to change a float would repeat it for ever.
    *next = if value + step == value { end } else { value + step };
    is_within.then_some(value)
}
