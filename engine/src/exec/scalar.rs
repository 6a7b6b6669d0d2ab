//! Evaluates expressions: arithmetic and records a column at a time, and everything else a row at
//! a time.

use smallvec::SmallVec;

use super::arithmetic::{self, is_arithmetic};
use super::{Batch, Machine, text};
use crate::eval::Stop;
use crate::ir::{FunctorId, Operator, Primitive};
use crate::plan::{Scalar, Slot};
use crate::store::Row;

/// What a new symbol or record takes besides its contents.
const ENTRY_BYTES: usize = 24;

impl Machine<'_> {
    pub(super) fn compute(
        &mut self,
        slot: Slot,
        value: &Scalar,
        batch: &mut Batch,
    ) -> Result<(), Stop> {
        let mut values = self.column(value, batch)?;
        batch.swap(slot, &mut values);
        self.return_buffer(values);
        Ok(())
    }

    /// The value of `scalar` in each row, in a buffer that the caller should return.
    pub(super) fn column(&mut self, scalar: &Scalar, batch: &Batch) -> Result<Vec<u32>, Stop> {
        if let Scalar::Apply(operator, ty, operands) = scalar
            && is_arithmetic(*operator, *ty)
        {
            return self.arithmetic_column(*operator, *ty, operands, batch);
        }
        let slot = |field: &Scalar| if let Scalar::Slot(slot) = field { Some(*slot) } else { None };
        if let Scalar::Pack(fields) = scalar
            && !fields.is_empty()
            && let Some(fields) = fields.iter().map(slot).collect::<Option<SmallVec<[Slot; 8]>>>()
        {
            return self.pack_column(&fields, batch);
        }
        let mut values = self.take_buffer();
        match scalar {
            Scalar::Slot(slot) => values.extend_from_slice(batch.column(*slot)),
            Scalar::Constant(value) => values.resize(batch.len, *value),
            _ => {
                for row in 0..batch.len {
                    values.push(self.value(scalar, batch, row)?);
                }
            }
        }
        Ok(values)
    }

    fn pack_column(&mut self, fields: &[Slot], batch: &Batch) -> Result<Vec<u32>, Stop> {
        let (mut buffer, mut values) = (self.take_buffer(), self.take_buffer());
        let (_, records, _) = self.heap.writable();
        let known = records.len();
        records.pack_each(batch.rows(fields, &mut buffer), fields.len(), &mut values);
        let added = records.len() - known;
        self.return_buffer(buffer);
        self.context.monitor.charge_value(added * (fields.len() * 4 + ENTRY_BYTES))?;
        Ok(values)
    }

    fn arithmetic_column(
        &mut self,
        operator: Operator,
        ty: Primitive,
        operands: &[Scalar],
        batch: &Batch,
    ) -> Result<Vec<u32>, Stop> {
        let mut values = self.column(&operands[0], batch)?;
        if operands.len() == 1 {
            for value in &mut values {
                *value = apply(operator, ty, *value, *value)?;
            }
        }
        for operand in &operands[1..] {
            let right = self.column(operand, batch)?;
            for (value, &right) in values.iter_mut().zip(&right) {
                *value = apply(operator, ty, *value, right)?;
            }
            self.return_buffer(right);
        }
        Ok(values)
    }

    pub(super) fn value(
        &mut self,
        scalar: &Scalar,
        batch: &Batch,
        row: usize,
    ) -> Result<u32, Stop> {
        let mut values = |operands: &[Scalar]| {
            operands
                .iter()
                .map(|operand| self.value(operand, batch, row))
                .collect::<Result<Row, _>>()
        };
        match scalar {
            Scalar::Slot(slot) => Ok(batch.column(*slot)[row]),
            Scalar::Constant(value) => Ok(*value),
            Scalar::Apply(operator @ (Operator::LogicalAnd | Operator::LogicalOr), _, operands) => {
                let decisive = *operator == Operator::LogicalOr;
                for operand in operands {
                    if (self.value(operand, batch, row)? != 0) == decisive {
                        return Ok(decisive.into());
                    }
                }
                Ok((!decisive).into())
            }
            Scalar::Apply(operator, ty, operands) => {
                let operands = values(operands)?;
                self.functor(*operator, *ty, &operands)
            }
            Scalar::Call(functor, arguments) => {
                let arguments = values(arguments)?;
                self.call(*functor, &arguments)
            }
            Scalar::Pack(fields) => {
                let fields = values(fields)?;
                self.pack(&fields)
            }
            Scalar::AutoIncrement => {
                let (.., counter) = self.heap.writable();
                Ok(std::mem::replace(counter, counter.wrapping_add(1)))
            }
            Scalar::Iteration => Ok(self.context.iteration),
        }
    }

    pub(super) fn call(&mut self, functor: FunctorId, arguments: &[u32]) -> Result<u32, Stop> {
        // A user's functor may be slow, so it counts as much work.
        self.tick(64)?;
        let (symbols, records, _) = self.heap.writable();
        let name = &self.context.program.functors[functor.index()].name;
        let function = self
            .context
            .functors
            .get(functor.index())
            .ok_or_else(|| Stop::Error(format!("@{name} is not registered")))?;
        function(arguments, symbols, records)
            .map_err(|cause| Stop::Error(format!("@{name} failed: {cause}")))
    }

    fn functor(
        &mut self,
        operator: Operator,
        ty: Primitive,
        operands: &[u32],
    ) -> Result<u32, Stop> {
        let symbols = self.heap.symbols();
        let first = operands[0];
        let convert = |to: Primitive| {
            let fail = |cause| {
                Stop::Error(format!(
                    "{}({:?}) failed: {cause}",
                    operator.name(),
                    symbols.text(first)
                ))
            };
            text::parse(symbols.bytes(first), to).map_err(fail)
        };
        match operator {
            _ if is_arithmetic(operator, ty) && operands.len() == 1 => {
                apply(operator, ty, first, first)
            }
            _ if is_arithmetic(operator, ty) => operands[1..]
                .iter()
                .try_fold(first, |left, &right| apply(operator, ty, left, right)),
            Operator::Min => Ok(operands
                .iter()
                .copied()
                .min_by_key(|&symbol| symbols.bytes(symbol))
                .unwrap_or(first)),
            Operator::Max => Ok(operands
                .iter()
                .copied()
                .max_by_key(|&symbol| symbols.bytes(symbol))
                .unwrap_or(first)),
            Operator::Strlen => Ok(symbols.bytes(first).len() as u32),
            Operator::Substr => self.substring(first, operands[1] as i32, operands[2] as i32),
            Operator::ToNumber => convert(Primitive::Number),
            Operator::ToUnsigned => convert(Primitive::Unsigned),
            Operator::ToFloat => convert(Primitive::Float),
            Operator::ToString if ty == Primitive::Symbol => Ok(first),
            Operator::ToString => self.intern(text::to_string(first, ty).as_bytes()),
            _ => self.concatenate(operands),
        }
    }

    fn concatenate(&mut self, operands: &[u32]) -> Result<u32, Stop> {
        let parts = operands.iter().map(|&symbol| self.heap.symbols().bytes(symbol));
        let len: usize = parts.clone().map(<[u8]>::len).sum();
        if len > i32::MAX as usize {
            return Err(Stop::Error("cat would make a symbol of over 2 GiB".to_owned()));
        }
        self.context.monitor.require_room(len)?;
        let mut text = Vec::with_capacity(len);
        parts.for_each(|part| text.extend_from_slice(part));
        self.intern(&text)
    }

    fn substring(&mut self, symbol: u32, start: i32, len: i32) -> Result<u32, Stop> {
        let text = self.heap.symbols().bytes(symbol);
        let Some(rest) = usize::try_from(start).ok().and_then(|start| text.get(start..)) else {
            if self.scratch.warnings.is_empty() {
                self.scratch.warnings.push(
                    "substr was given a position outside its text, and gave the empty symbol"
                        .to_owned(),
                );
            }
            return self.intern(b"");
        };
        let part =
            usize::try_from(len).ok().and_then(|len| rest.get(..len)).unwrap_or(rest).to_vec();
        self.intern(&part)
    }

    fn intern(&mut self, text: &[u8]) -> Result<u32, Stop> {
        self.tick(8 + text.len() / 8)?;
        let (symbols, ..) = self.heap.writable();
        let known = symbols.len();
        let symbol = symbols.intern(text);
        if symbols.len() > known {
            self.context.monitor.charge_value(text.len() + ENTRY_BYTES)?;
        }
        Ok(symbol)
    }

    fn pack(&mut self, fields: &[u32]) -> Result<u32, Stop> {
        let (_, records, _) = self.heap.writable();
        let known = records.len();
        let record = records.pack(fields);
        if records.len() > known {
            self.context.monitor.charge_value(fields.len() * 4 + ENTRY_BYTES)?;
        }
        Ok(record)
    }
}

#[inline(always)]
fn apply(operator: Operator, ty: Primitive, a: u32, b: u32) -> Result<u32, Stop> {
    arithmetic::apply(operator, ty, a, b).ok_or_else(|| Stop::Error("division by zero".to_owned()))
}
