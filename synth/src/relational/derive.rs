//! Runs the search for tuples on a problem, and puts its outcome into the user's terms.

use squid_dl_facts::{Diagnostic, Value};

use super::hints::Hints;
use super::rows::{Labelled, constant, nearest_symbol};
use super::search::{Fitting, Halt, Labels, Meter, Search, Tuple, Unfit, World};
use super::{Found, Problem, Solution, Unsolved};
use crate::rule::Query;
use crate::task::Allow;

impl Problem {
    /// `Err(Halt)` if `is_interrupted` said so.
    pub(super) fn derive(
        &self,
        allow: Allow,
        hints: &Hints,
        is_interrupted: &dyn Fn() -> bool,
    ) -> Result<Result<Solution, Unsolved>, Halt> {
        let world = World::new(&self.database, &self.target.columns);
        let tuple = |labelled: &Labelled| -> Result<Tuple, usize> {
            let cells = labelled.row.iter().enumerate();
            cells.map(|(column, &value)| world.head_node(column, value).ok_or(column)).collect()
        };
        let positives =
            self.positives.iter().map(|row| tuple(row).map_err(|at| self.foreign_value(row, at)));
        let labels = Labels {
            positives: match positives.collect() {
                Ok(positives) => positives,
                Err(reason) => return Ok(Err(Unsolved::Impossible(reason))),
            },
            // No rule gives a negative whose values are in no table.
            negatives: self.negatives.as_ref().map(|rows| rows.iter().flat_map(tuple).collect()),
            selected: world.table(&self.target.name),
        };
        let meter = Meter::new(is_interrupted);
        let mut search = Search::new(&world, &meter, &labels, hints);
        Ok(match search.run(allow)? {
            Ok(fitting) => Ok(self.solution(fitting, hints, search.log.join("\n") + "\n")),
            Err(unfit) => Err(self.unsolved(unfit, allow, &world)),
        })
    }

    fn solution(&self, fitting: Fitting, hints: &Hints, explanation: String) -> Solution {
        let mut warnings = Vec::new();
        if !fitting.memorized.is_empty() {
            let constants = fitting.memorized.join(", ");
            let message = format!("the query takes {constants} from the examples alone");
            warnings
                .push(Diagnostic::warning(message).with_help(
                    "if that is meant, say so in the description; if not, add examples",
                ));
        }
        if fitting.is_contrived {
            let message = "the query is large for so few examples, and may hold only for them";
            warnings.push(
                Diagnostic::warning(message)
                    .with_help("check the examples, and whether a relation is missing"),
            );
        }
        let unused = hints.unused_words(&fitting.unions[0]);
        if !unused.is_empty() {
            let message = format!("no part of the query accounts for `{}`", unused.join("`, `"));
            warnings.push(
                Diagnostic::warning(message)
                    .with_help("add a negative that fails only in that respect"),
            );
        }
        let found = |rules| {
            let query = Query::new(self.output_name(), self.target.columns.clone(), rules);
            Found::from_query(query, self.database.schema(), self.task.description.as_deref())
        };
        Solution { tied: fitting.unions.into_iter().map(found).collect(), warnings, explanation }
    }

    fn unsolved(&self, unfit: Unfit, allow: Allow, world: &World) -> Unsolved {
        let place = |error, position: usize| self.point_at(error, self.positives[position].origin);
        let union = "add `disjunction` to `allow` for a union of rules";
        let reason = match unfit {
            Unfit::Unexplained(position) => {
                let row = self.show(&self.positives[position].row);
                let message =
                    format!("no rule within the search's bounds gives {row} and no negative");
                let help = if allow.disjunction {
                    "check that example, or add a relation that sets it apart"
                } else {
                    union
                };
                return Unsolved::Bounds(
                    place(Diagnostic::error(message), position).with_help(help),
                );
            }
            Unfit::NothingShared => Diagnostic::error(
                "no single rule of joins fits: no relation holds all the positives",
            )
            .with_help(union),
            Unfit::Twins { positive, negative } => {
                let negative = self
                    .show(&negative.iter().map(|&node| world.value(node)).collect::<Vec<Value>>());
                match positive {
                    None => Diagnostic::error(format!("no single rule of joins fits: any that gives all the positives gives {negative} too")).with_help(union),
                    Some(position) => {
                        let positive = self.show(&self.positives[position].row);
                        let message = format!("no rule of joins can tell the positive {positive} from the negative {negative}");
                        place(Diagnostic::error(message), position)
                            .with_note("whatever the facts say of the first, they say of the second")
                            .with_help("correct one of the two, or add a relation that tells them apart")
                    }
                }
            }
        };
        match allow.strings || allow.negation || allow.comparison {
            true => Unsolved::Bounds(
                reason.with_note("nor did a search with the tests in `allow` find a rule"),
            ),
            false => Unsolved::Impossible(
                reason.with_help("or add `strings`, `negation` or `comparison` to `allow`"),
            ),
        }
    }

    /// Why no rule gives `positive`, whose value in `column` no relation holds.
    fn foreign_value(&self, positive: &Labelled, column: usize) -> Diagnostic {
        let (value, column) = (positive.row[column], &self.target.columns[column]);
        let schema = self.database.schema();
        let known =
            schema.relations().iter().zip(self.database.tables()).flat_map(|(relation, table)| {
                let joinable = (0..relation.arity()).filter(|&at| {
                    schema.overlap(&relation.columns[at].type_name, &column.type_name)
                });
                joinable.flat_map(|at| table.rows().map(move |row| row[at]))
            });
        let message = format!(
            "no rule can give {}: no table holds {} as a `{}`",
            self.show(&positive.row),
            constant(column.primitive, value, &self.database),
            column.type_name,
        );
        self.point_at(Diagnostic::error(message), positive.origin).with_suggestion(nearest_symbol(
            column,
            value,
            known,
            &self.database,
        ))
    }
}
