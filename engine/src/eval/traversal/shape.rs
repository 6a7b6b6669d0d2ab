//! Finds the columns that a linear recursion only carries along.

use std::ops::Range;

use crate::plan::{Goal, Member, Query, Term};

/// A rule with one recursive atom.
#[derive(Clone, Copy)]
pub(super) struct Link<'a> {
    pub(super) query: &'a Query,
    pub(super) goal: &'a Goal,
    pub(super) source: Member,
    pub(super) target: Member,
}

impl<'a> Link<'a> {
    pub(super) fn new(query: &'a Query, target: Member) -> Option<Self> {
        let mut growing = query.body.goals.iter().filter_map(|goal| Some((goal, goal.member()?)));
        let (goal, source) = growing.next()?;
        growing.next().is_none().then_some(Self { query, goal, source, target })
    }

    /// The term that goes from the atom to the head unchanged, in a column of each relation.
    fn carries(&self, columns: &[usize]) -> Option<Term> {
        let term = self.query.head[columns[self.target.0]];
        (term == self.goal.terms[columns[self.source.0]]).then_some(term)
    }

    fn ignores(&self, columns: &[usize]) -> bool {
        let slot = self.carries(columns).and_then(Term::slot);
        slot.is_some_and(|slot| self.query.occurrences()[slot.index()] == 2)
    }
}

/// The roles of the columns of a stratum's relations.
pub(super) struct Shape {
    /// By member: the carried columns, those that are not passengers first, and then the others.
    /// Carried columns at the same position hold the same value.
    pub(super) orders: Vec<Vec<usize>>,
    pub(super) carried: usize,
    /// The positions of the passengers in each order.
    pub(super) passengers: Range<usize>,
}

impl Shape {
    /// Nothing if a relation would have only passengers, or no column ever changes.
    pub(super) fn of(links: &[Link<'_>], widths: &[usize]) -> Option<Self> {
        let mut carried: Vec<Vec<usize>> = Vec::new();
        for column in 0..widths[0] {
            let columns = follow(column, links, widths.len(), &carried);
            carried.extend(columns);
        }
        let is_passenger = |columns: &Vec<usize>| links.iter().all(|link| link.ignores(columns));
        carried.sort_by_cached_key(is_passenger);
        let passengers = carried.partition_point(|columns| !is_passenger(columns))..carried.len();
        let order = |(member, &width): (usize, &usize)| {
            let mut order: Vec<usize> = carried.iter().map(|columns| columns[member]).collect();
            let others: Vec<usize> = (0..width).filter(|column| !order.contains(column)).collect();
            order.extend(others);
            order
        };
        let orders = widths.iter().enumerate().map(order).collect();
        let has_states = widths.iter().all(|&width| width > passengers.len())
            && widths.iter().any(|&width| width > carried.len());
        has_states.then_some(Self { orders, carried: carried.len(), passengers })
    }

    /// The columns of a row without its passengers.
    pub(super) fn state_columns(&self, member: Member) -> impl Iterator<Item = usize> {
        let order = &self.orders[member.0];
        order[..self.passengers.start].iter().chain(&order[self.carried..]).copied()
    }
}

/// The column of each member that holds the value from `column` of the first, if every rule carries
/// it and none of those columns is `taken`.
fn follow(
    column: usize,
    links: &[Link<'_>],
    members: usize,
    taken: &[Vec<usize>],
) -> Option<Vec<usize>> {
    let mut columns = vec![None; members];
    columns[0] = Some(column);
    let mut reached = vec![(Member(0), column)];
    while let Some((source, column)) = reached.pop() {
        for link in links.iter().filter(|link| link.source == source) {
            if columns[link.target.0].is_none() {
                let is_free = |column| taken.iter().all(|other| other[link.target.0] != column);
                let mut head = link.query.head.iter().enumerate();
                let (next, _) =
                    head.find(|&(next, &term)| term == link.goal.terms[column] && is_free(next))?;
                columns[link.target.0] = Some(next);
                reached.push((link.target, next));
            }
        }
    }
    let columns: Vec<usize> = columns.into_iter().collect::<Option<_>>()?;
    links.iter().all(|link| link.carries(&columns).is_some()).then_some(columns)
}
