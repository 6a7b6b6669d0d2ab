//! Works out which slots each step must carry, and where dropping one makes rows repeat.

use super::{
    Driver, FoldKind, Locate, Output, RowsStep, Scalar, SetHandle, Slot, Stage, StateId, Step,
};

/// Pairs each step with the slots that outlive it. Unless `is_exact`, rows that nothing reads are
/// not listed: it is enough that their lookup found some.
pub(super) fn stages(steps: Vec<Step>, outputs: &[Slot], is_exact: bool) -> Vec<Stage> {
    let mut live = Vec::new();
    outputs.iter().for_each(|&slot| add(&mut live, slot));
    let mut stages = Vec::with_capacity(steps.len());
    for step in steps.into_iter().rev() {
        let is_unread = |rows: &RowsStep| {
            rows.reach.is_none() && rows.binds.iter().all(|(_, slot)| !live.contains(slot))
        };
        if !is_exact && matches!(&step, Step::Rows(rows) if is_unread(rows)) {
            continue;
        }
        step.visit_writes(&mut |slot| live.retain(|&other| other != slot));
        let carried = live.clone();
        step.visit_reads(&mut |slot| add(&mut live, slot));
        stages.push(Stage { step, carried });
    }
    stages.reverse();
    stages
}

/// Adds a [`Step::Distinct`] before each join, and before rows are collected, if a slot that told
/// rows apart has died.
pub(super) fn project_early(
    driver: &Driver,
    stages: Vec<Stage>,
    collected: Option<&[Slot]>,
) -> Vec<Stage> {
    let (mut telling, mut repeats) = driver.telling_slots();
    let mut result = Vec::with_capacity(stages.len() + 2);
    let mut states = 0..;
    let mut consider = |live: Vec<Slot>, telling: &mut Vec<Slot>, result: &mut Vec<Stage>| {
        if std::mem::take(&mut repeats) || telling.iter().any(|slot| !live.contains(slot)) {
            telling.clone_from(&live);
            result.push(Stage {
                step: Step::Distinct(StateId(states.next().unwrap_or_default())),
                carried: live,
            });
        }
    };
    // Unions are numbered afresh for each batch, so rows with the same number need not be alike.
    let mut has_merged = false;
    for stage in stages {
        has_merged |= matches!(stage.step, Step::Merge { .. });
        if !has_merged
            && matches!(stage.step, Step::Locate(Locate { span: Some(_), .. }) | Step::Find { .. })
        {
            let mut live = stage.carried.clone();
            stage.step.visit_reads(&mut |slot| add(&mut live, slot));
            consider(live, &mut telling, &mut result);
        }
        match &stage.step {
            // A group's number gives way to its key, which tells rows apart just as well.
            Step::Fetch { group, binds, .. } if !binds.is_empty() => {
                telling.retain(|slot| slot != group);
                telling.extend(binds.iter().map(|&(_, slot)| slot));
            }
            step @ (Step::Rows(_) | Step::Expand { .. } | Step::Range { .. }) => {
                step.visit_writes(&mut |slot| telling.push(slot));
            }
            _ => {}
        }
        result.push(stage);
    }
    if let Some(outputs) = collected {
        let mut live = Vec::new();
        outputs.iter().for_each(|&slot| add(&mut live, slot));
        consider(live, &mut telling, &mut result);
    }
    result
}

/// Whether all that tells apart the rows of a plan is among its `outputs`, given that the driver's
/// rows are distinct.
pub(super) fn keeps_rows_apart(driver: &Driver, steps: &[Step], outputs: &[Slot]) -> bool {
    let (mut telling, repeats) = driver.telling_slots();
    let multiplying = steps
        .iter()
        .filter(|step| matches!(step, Step::Rows(_) | Step::Expand { .. } | Step::Range { .. }));
    multiplying.for_each(|step| step.visit_writes(&mut |slot| telling.push(slot)));
    !repeats && telling.iter().all(|slot| outputs.contains(slot))
}

fn add(slots: &mut Vec<Slot>, slot: Slot) {
    if !slots.contains(&slot) {
        slots.push(slot);
    }
}

impl Driver {
    /// The slots that tell the driver's rows apart, and whether the rows repeat even so.
    fn telling_slots(&self) -> (Vec<Slot>, bool) {
        let slots =
            |binds: &[(usize, Slot)]| binds.iter().map(|&(_, slot)| slot).collect::<Vec<_>>();
        match self {
            Self::Unit => (Vec::new(), false),
            Self::Table { table, binds } => (slots(binds), binds.len() < table.arity()),
            Self::Groups { binds, value, .. } => {
                (slots(binds).into_iter().chain(*value).collect(), false)
            }
        }
    }
}

impl Output {
    pub(super) fn slots(&self) -> Vec<Slot> {
        match self {
            Self::Rows(slots) => slots.clone(),
            Self::Sets { key, include, exclude } => {
                let mut slots = key.clone();
                include
                    .iter()
                    .chain(exclude)
                    .for_each(|set| set.visit_reads(&mut |slot| slots.push(slot)));
                slots
            }
        }
    }
}

impl SetHandle {
    pub(super) fn visit_reads(&self, visit: &mut dyn FnMut(Slot)) {
        match self {
            Self::Sorted { span, .. } => [span.start, span.end].into_iter().for_each(visit),
            Self::Group { group: slot, .. } | Self::Union(slot) | Self::Single(slot) => {
                visit(*slot)
            }
        }
    }
}

impl Step {
    fn visit_reads(&self, visit: &mut dyn FnMut(Slot)) {
        match self {
            Self::Compute { value, .. } => value.visit_slots(visit),
            Self::Filter(filter) => {
                filter.operands().iter().for_each(|operand| operand.visit_slots(visit))
            }
            Self::Locate(Locate { key, bounds, .. }) => {
                key.iter().copied().for_each(&mut *visit);
                let limits =
                    bounds.iter().flat_map(|bounds| bounds.lower.iter().chain(&bounds.upper));
                limits.for_each(|(limit, _): &(Scalar, bool)| limit.visit_slots(visit));
            }
            Self::Rows(rows) => {
                [rows.span.start, rows.span.end].into_iter().for_each(&mut *visit);
                rows.reach.iter().for_each(|reach| reach.least.visit_slots(visit));
            }
            Self::Find { key: slots, .. } | Self::FindRecord { fields: slots, .. } => {
                slots.iter().copied().for_each(visit)
            }
            Self::Fetch { group: slot, .. } | Self::Unpack { record: slot, .. } => visit(*slot),
            Self::Expand { sets, .. } => sets.iter().for_each(|set| set.visit_reads(visit)),
            Self::Merge { set, .. } => set.visit_reads(visit),
            Self::Member { set, value } => {
                set.visit_reads(visit);
                visit(*value);
            }
            Self::Range { slot, bounds, is_test, .. } => {
                bounds.iter().for_each(|bound| bound.visit_slots(visit));
                is_test.then(|| visit(*slot));
            }
            Self::Fold(fold) => {
                fold.parameters.iter().copied().for_each(&mut *visit);
                if let FoldKind::Call(_, initial) = &fold.kind {
                    initial.visit_slots(visit);
                }
            }
            Self::Distinct(_) => {}
        }
    }

    fn visit_writes(&self, visit: &mut dyn FnMut(Slot)) {
        match self {
            Self::Compute { slot, .. }
            | Self::Find { group: slot, .. }
            | Self::Expand { slot, .. }
            | Self::Merge { union: slot, .. }
            | Self::FindRecord { record: slot, .. }
            | Self::Range { slot, is_test: false, .. } => visit(*slot),
            Self::Locate(locate) => {
                locate.span.iter().flat_map(|span| [span.start, span.end]).for_each(visit)
            }
            Self::Rows(rows) => rows.binds.iter().for_each(|&(_, slot)| visit(slot)),
            Self::Fetch { binds, .. } | Self::Unpack { binds, .. } => {
                binds.iter().for_each(|&(_, slot)| visit(slot))
            }
            Self::Fold(fold) => visit(fold.result),
            Self::Filter(_) | Self::Member { .. } | Self::Range { .. } | Self::Distinct(_) => {}
        }
    }
}
