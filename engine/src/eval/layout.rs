//! Chooses the set column of each relation in a recursive stratum.
//!
//! The best one is a column that the rules only carry along, since its values are then derived as
//! whole sets. The worst is one that other growing relations look it up by, since that needs a
//! second copy.

use crate::plan::{Goal, Member, Query, deferrable};

/// The set column of each member. `rules` pairs each query with the member that it derives, or with
/// nothing if it deletes. A tie goes to the column with the greatest `diversity`, which makes the
/// largest sets.
pub(super) fn set_columns<'a>(
    widths: &[usize],
    rules: impl Iterator<Item = (&'a Query, Option<Member>)>,
    diversity: impl Fn(Member, usize) -> f64,
) -> Vec<usize> {
    let mut votes: Vec<Vec<i32>> = widths.iter().map(|&width| vec![0; width]).collect();
    for (query, target) in rules {
        vote_against_keys(query, if target.is_some() { 2 } else { 8 }, &mut votes);
        target.into_iter().for_each(|target| vote_for_carried(query, target, &mut votes));
    }
    let best = |(member, votes): (usize, &Vec<i32>)| {
        let tie = |a: usize, b: usize| {
            diversity(Member(member), a).total_cmp(&diversity(Member(member), b))
        };
        (0..votes.len())
            .max_by(|&a, &b| votes[a].cmp(&votes[b]).then_with(|| tie(a, b)))
            .unwrap_or_default()
    };
    votes.iter().enumerate().map(best).collect()
}

fn vote_for_carried(query: &Query, target: Member, votes: &mut [Vec<i32>]) {
    for column in 0..query.head.len() {
        let Some(slot) = deferrable(&query.body, &query.head, column) else {
            continue;
        };
        let mut is_carried = false;
        for (member, source) in
            query.body.goals.iter().filter_map(|goal| goal.member().zip(goal.column_of(slot)))
        {
            votes[member.0][source] += 2;
            is_carried = true;
        }
        votes[target.0][column] += if is_carried { 3 } else { 1 };
    }
}

fn vote_against_keys(query: &Query, weight: i32, votes: &mut [Vec<i32>]) {
    let goals = &query.body.goals;
    let is_looked_up = goals.iter().filter_map(Goal::member).count() > 1;
    for (goal, member) in goals.iter().filter_map(|goal| Some((goal, goal.member()?))) {
        for (column, term) in goal.terms.iter().enumerate() {
            let is_join = term.slot().is_some_and(|slot| {
                goals.iter().filter(|other| other.column_of(slot).is_some()).count() > 1
            });
            if is_join && is_looked_up {
                votes[member.0][column] -= weight;
            }
        }
    }
}
