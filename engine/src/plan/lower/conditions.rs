//! The steps that apply a condition.

use std::sync::RwLock;

use super::{Lowering, absent_source};
use crate::eval::Stop;
use crate::ir::Primitive;
use crate::plan::access::split_columns;
use crate::plan::describe::Describer;
use crate::plan::query::Fold;
use crate::plan::{
    Condition, Filter, FoldKind, FoldStep, Keep, RowsStep, Scalar, SetHandle, Slot, Step, Task,
    Term, liveness,
};
use crate::store::Keys;

impl Lowering<'_, '_, '_> {
    pub(super) fn apply(&mut self, condition: &Condition) -> Result<(), Stop> {
        match condition {
            Condition::Filter(filter) => self.steps.push(Step::Filter(filter.clone())),
            Condition::Absent(goal) => {
                let (key, _) = split_columns(goal, |_| true);
                self.locate(
                    goal,
                    &absent_source(goal).index(&key, None, &[]),
                    key.len(),
                    None,
                    Keep::Missing,
                    None,
                );
            }
            Condition::Assign { slot, value } => self.assign(*slot, value.clone()),
            Condition::Record { record, fields, .. } if self.bound[record.index()] => {
                let (binds, checks) = self.binds(fields.iter().copied());
                self.steps.push(Step::Unpack { record: *record, len: fields.len(), binds });
                self.steps.extend(checks);
            }
            Condition::Record { record, fields, create: true } => {
                let fields = self.slots_for(fields.iter().copied());
                self.assign(*record, Scalar::Pack(fields.into_iter().map(Scalar::Slot).collect()));
            }
            Condition::Record { record, fields, .. } => {
                let fields = self.slots_for(fields.iter().copied());
                self.steps.push(Step::FindRecord { fields, record: *record });
            }
            Condition::Range { result, ty, bounds } => {
                let is_test = self.bound[result.index()];
                self.steps.push(Step::Range {
                    slot: *result,
                    ty: *ty,
                    bounds: bounds.clone(),
                    is_test,
                });
            }
            Condition::Fold(fold) => {
                let (binds, checks) = self.binds([Term::Slot(fold.result)].into_iter());
                let step = self.fold(fold, binds[0].1)?;
                self.steps.push(Step::Fold(Box::new(step)));
                self.steps.extend(checks);
            }
        }
        condition.visit_slots(&mut |slot| self.bound[slot.index()] = true);
        Ok(())
    }

    fn assign(&mut self, slot: Slot, value: Scalar) {
        let is_test = self.bound[slot.index()];
        self.steps.push(if is_test {
            Step::Filter(Filter::equal(Scalar::Slot(slot), value))
        } else {
            Step::Compute { slot, value }
        });
    }

    fn fold(&mut self, fold: &Fold, result: Slot) -> Result<FoldStep, Stop> {
        let given: Vec<Slot> = fold.parameters.iter().copied().chain([fold.group]).collect();
        let outputs = [Term::Slot(fold.group), fold.value];
        let task = Task {
            given: Some((&given, self.rows)),
            outputs: &outputs,
            set_column: None,
            is_exact: true,
        };
        self.shared.describer.iter_mut().for_each(Describer::enter);
        let (mut inner, _) = Lowering::run(self.shared, &fold.body, task)?;
        let whole_set = inner.take_final_set(fold);
        let value =
            (fold.value != Term::Any && whole_set.is_none()).then(|| inner.slot_for(fold.value));
        let mut outputs: Vec<Slot> = value.into_iter().chain([fold.group]).collect();
        whole_set.iter().for_each(|set| set.visit_reads(&mut |slot| outputs.push(slot)));
        let stages = liveness::stages(inner.steps, &outputs, true);
        self.shared.describer.iter_mut().for_each(Describer::leave);
        let Fold { kind, ty, parameters, group, .. } = fold;
        let memo = RwLock::new(Keys::new(parameters.len(), 2));
        Ok(FoldStep {
            result,
            kind: kind.clone(),
            ty: *ty,
            parameters: parameters.clone(),
            group: *group,
            stages,
            value,
            whole_set,
            memo,
        })
    }

    /// Takes back a last step that lists rows only for them to be counted, or for the least or
    /// greatest to be found.
    fn take_final_set(&mut self, fold: &Fold) -> Option<SetHandle> {
        let Some(Step::Rows(RowsStep { index, span, binds, reach: None })) = self.steps.last()
        else {
            return None;
        };
        let (position, slot) = *binds.first()?;
        let is_extreme = matches!(fold.kind, FoldKind::Min | FoldKind::Max)
            && matches!(fold.ty, Primitive::Number | Primitive::Unsigned);
        let is_sorted_value = binds.len() == 1 && fold.value == Term::Slot(slot);
        let set = SetHandle::Sorted { index: index.clone(), position, span: *span };
        (matches!(fold.kind, FoldKind::Count) || (is_extreme && is_sorted_value)).then(|| {
            self.steps.pop();
            set
        })
    }
}
