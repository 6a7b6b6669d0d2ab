//! The sets, against a `BTreeSet`, through every change of form.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::{Accumulator, Remainder, Set, SetRef, Unions};

/// Values that are clustered, spread out, or at the ends of the range, in random proportions.
fn random_values(rng: &mut Rng) -> BTreeSet<u32> {
    let base = [0, 1000, u32::MAX - 300, rng.u32(..)][rng.usize(..4)];
    let spread = 1 << rng.u32(2..32);
    let count = [rng.usize(..10), rng.usize(..200)][rng.usize(..2)];
    (0..count)
        .map(|_| if rng.u8(..) == 0 { u32::MAX } else { base.wrapping_add(rng.u32(..spread)) })
        .collect()
}

fn set_of(values: &BTreeSet<u32>) -> Set {
    let mut set = Set::default();
    values.iter().for_each(|&value| assert!(set.insert(value)));
    set
}

#[track_caller]
fn assert_holds(set: SetRef<'_>, expected: &BTreeSet<u32>) {
    let mut values = Vec::new();
    (0..3).for_each(|part| set.append_part(part, 3, &mut values));
    values.sort_unstable();
    assert!(values.iter().eq(expected));
    assert_eq!(set.len(), expected.len());
    for value in expected.iter().flat_map(|&value| [value, value.wrapping_add(1)]) {
        assert_eq!(set.contains(value), expected.contains(&value));
    }
}

#[test]
fn a_set_grows_and_shrinks() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..300 {
        let (mut set, mut expected) = (Set::default(), BTreeSet::new());
        for _ in 0..4 {
            let more = random_values(&mut rng);
            set.union(set_of(&more).view());
            expected.extend(more);
            expected.retain(|&value| rng.u8(..4) > 0 || !set.remove(value));
            assert_holds(set.view(), &expected);
        }
    }
}

#[test]
fn sets_are_subtracted_and_intersected() {
    let (mut rng, mut remainder) = (Rng::with_seed(2), Remainder::default());
    for _ in 0..600 {
        let a = random_values(&mut rng);
        let b: BTreeSet<u32> =
            a.iter().map(|value| value.wrapping_add(rng.u32(..2) * 64)).collect();
        remainder.start(set_of(&a).view());
        remainder.subtract(set_of(&b).view());
        assert_holds(remainder.view(), &(&a - &b));
        remainder.start(set_of(&a).view());
        remainder.intersect(set_of(&b).view());
        assert_holds(remainder.view(), &(&a & &b));
        assert!(a.is_subset(&b) || !set_of(&a).view().is_plainly_within(set_of(&b).view()));
    }
}

#[test]
fn an_accumulator_leaves_nothing_behind_for_the_next_union() {
    let (mut rng, mut accumulator, mut unions) =
        (Rng::with_seed(3), Accumulator::default(), Unions::default());
    for number in 0..400 {
        let parts: Vec<_> = (0..rng.usize(1..4)).map(|_| random_values(&mut rng)).collect();
        parts.iter().for_each(|part| accumulator.add(set_of(part).view()));
        accumulator.finish(&mut unions);
        assert_holds(unions.get(number), &parts.into_iter().flatten().collect());
    }
}
