//! The homomorphism tests, which decide whether joins can explain the examples at all.
//!
//! The most specific rule that gives a positive has all the facts as its body, with a variable
//! for each value. Any other rule that gives the positive gives all that this one does. So if it
//! gives a negative, which is to say that a homomorphism of the facts takes the positive to that
//! negative, no union of joins fits; and if it does not, it is itself a rule that fits.

use foldhash::{HashMap, HashSet};

use super::judge::{Judge, head_like};
use super::meter::Halt;
use super::pattern::{Join, Pattern};
use super::world::{Node, RowId, TableId, Tuple, World};
use crate::rule::Var;

/// The most joins in a rule built here. It bounds the depth of the matcher's recursion.
const MAX_JOINS: usize = 600;
/// How many rows that a mapping breaks are looked at, in the hope of one that refutes it outright.
const BROKEN_ROWS: usize = 64;
/// How many are added when none does.
const ADDED_ROWS: usize = 4;

pub(super) enum Verdict {
    /// A rule, rarely a small one, that gives no negative.
    Fits(Pattern),
    /// Every rule gives this negative too.
    Twin(Tuple),
    /// No relation holds some column of all the positives.
    NothingShared,
    /// The rule grew too large to tell.
    Unknown,
}

/// Decides whether some rule of joins gives `positive` and no negative.
///
/// The body grows on demand. A match that gives a negative is extended to all values by leaving
/// the others in place. Either that is a homomorphism, or the rows that it breaks join the body.
/// So the work depends on the neighbourhood of the positive, not on the size of the facts.
pub(super) fn separate(judge: &Judge, positive: &Tuple) -> Result<Verdict, Halt> {
    let mut body = Body::new(judge, positive);
    while body.rows.len() <= MAX_JOINS {
        let Some(mistake) = judge.mistakes(&body.pattern, &body.rows, 1)?.pop() else {
            return Ok(Verdict::Fits(body.pattern));
        };
        let broken = body.broken_rows(judge, &mistake.binding)?;
        if broken.is_empty() {
            return Ok(Verdict::Twin(mistake.tuple));
        }
        broken.into_iter().for_each(|(table, row)| body.add(judge.world, table, row));
    }
    Ok(Verdict::Unknown)
}

/// Some of the facts, as a pattern.
struct Body {
    pattern: Pattern,
    /// The row behind each join.
    rows: Vec<RowId>,
    vars: HashMap<Node, Var>,
    /// The value behind each variable.
    nodes: Vec<Node>,
}

impl Body {
    fn new(judge: &Judge, positive: &Tuple) -> Self {
        let (world, head) = (judge.world, head_like(positive));
        let vars = positive.iter().copied().zip(head.iter().copied()).collect();
        let pattern = Pattern { var_count: positive.len(), ..Pattern::new(head) };
        let mut body = Self { pattern, rows: Vec::new(), vars, nodes: positive.to_vec() };
        if let Some(table) = judge.labels.selected {
            let rows = world.rows_like(table, positive.iter().copied()).unwrap_or_default();
            let own = rows.iter().find(|&&row| world.row(table, row) == positive.as_slice());
            own.into_iter().for_each(|&row| body.add(world, table, row));
        }
        for &node in positive {
            let rarest = world.places(node).min_by_key(|&(table, ..)| world.row_count(table));
            if let Some((table, _, rows)) = rarest.filter(|_| !body.pattern.binds(body.vars[&node]))
            {
                body.add(world, table, rows[0]);
            }
        }
        body
    }

    fn add(&mut self, world: &World, table: TableId, row: RowId) {
        let var = |&node: &Node| {
            *self.vars.entry(node).or_insert_with(|| {
                self.nodes.push(node);
                Var(self.nodes.len() as u32 - 1)
            })
        };
        let vars = world.row(table, row).iter().map(var).collect();
        self.pattern.join(Join { table, vars });
        self.rows.push(row);
    }

    /// Some rows that are no longer rows when the body's values move as in `binding`.
    fn broken_rows(&self, judge: &Judge, binding: &[Node]) -> Result<Vec<(TableId, RowId)>, Halt> {
        let world = judge.world;
        let image = |node: &Node| self.vars.get(node).map(|var| binding[var.index()]);
        let mut broken = Vec::new();
        for &node in self.nodes.iter().filter(|&node| image(node) != Some(*node)) {
            for (table, _, rows) in world.places(node) {
                let limit = broken.len() + BROKEN_ROWS;
                for &row in rows {
                    judge.meter.spend(4)?;
                    let cells = world.row(table, row);
                    let moved: Tuple =
                        cells.iter().map(|cell| image(cell).unwrap_or(*cell)).collect();
                    if world.has_row(table, &moved) {
                        continue;
                    }
                    let open: Tuple =
                        cells.iter().map(|cell| image(cell).unwrap_or(Node::NONE)).collect();
                    if !world.has_row(table, &open) {
                        return Ok(vec![(table, row)]);
                    }
                    broken.push((table, row));
                    if broken.len() == limit {
                        break;
                    }
                }
            }
        }
        let mut seen = HashSet::default();
        Ok(broken.into_iter().filter(|&row| seen.insert(row)).take(ADDED_ROWS).collect())
    }
}

/// Decides whether one rule of joins gives all the positives and no negative.
///
/// The most specific such rule is the product of the facts with themselves, one factor for each
/// positive. It is built outwards from the head, and any part that gives no negative will do.
pub(super) fn separate_together(judge: &Judge) -> Result<Verdict, Halt> {
    let positives = &judge.labels.positives;
    let columns = 0..judge.world.head_sorts().len();
    let nodes: Vec<Vec<Node>> = columns.map(|c| positives.iter().map(|t| t[c]).collect()).collect();
    let head = head_like(&nodes);
    let vars = nodes.iter().cloned().zip(head.iter().copied()).collect();
    let pattern = Pattern { var_count: nodes.len(), ..judge.root(head) };
    let mut product = Product { pattern, vars, nodes };

    let mut next = 0;
    while next < product.nodes.len() {
        let layer = next..product.nodes.len();
        next = layer.end;
        for var in layer {
            if !product.expand(judge, var)? {
                let fits = judge.is_consistent(&product.pattern)?;
                return Ok(if fits { Verdict::Fits(product.pattern) } else { Verdict::Unknown });
            }
        }
        if product.pattern.unbound().next().is_some() {
            return Ok(Verdict::NothingShared);
        }
        match judge.mistakes(&product.pattern, &[], 1)?.pop() {
            None => break,
            Some(mistake) if next == product.nodes.len() => {
                return Ok(Verdict::Twin(mistake.tuple));
            }
            Some(_) => {}
        }
    }
    Ok(Verdict::Fits(product.pattern))
}

struct Product {
    pattern: Pattern,
    vars: HashMap<Vec<Node>, Var>,
    /// For each variable, its value in the match of each positive.
    nodes: Vec<Vec<Node>>,
}

impl Product {
    /// Adds all the joins in which a variable stands, or as many as there is room for.
    fn expand(&mut self, judge: &Judge, var: usize) -> Result<bool, Halt> {
        let (world, nodes) = (judge.world, self.nodes[var].clone());
        for (table, column, _) in world.places(nodes[0]) {
            let factors: Vec<&[RowId]> =
                nodes.iter().map(|&n| world.rows_with(table, column, n)).collect();
            let count =
                factors.iter().fold(1, |count: usize, rows| count.saturating_mul(rows.len()));
            for mut combination in 0..count {
                judge.meter.spend(nodes.len() + self.pattern.joins.len())?;
                if self.pattern.joins.len() == MAX_JOINS {
                    return Ok(false);
                }
                let pick = |rows: &&[RowId]| {
                    let row = rows[combination % rows.len()];
                    combination /= rows.len();
                    world.row(table, row)
                };
                self.add(table, &factors.iter().map(pick).collect::<Vec<_>>());
            }
        }
        Ok(true)
    }

    fn add(&mut self, table: TableId, rows: &[&[Node]]) {
        let var = |column: usize| {
            let nodes: Vec<Node> = rows.iter().map(|row| row[column]).collect();
            *self.vars.entry(nodes).or_insert_with_key(|nodes| {
                self.nodes.push(nodes.clone());
                Var(self.nodes.len() as u32 - 1)
            })
        };
        let join = Join { table, vars: (0..rows[0].len()).map(var).collect() };
        if !self.pattern.joins.contains(&join) {
            self.pattern.join(join);
        }
    }
}
