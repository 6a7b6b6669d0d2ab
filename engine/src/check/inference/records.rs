//! Types the records of a clause, which only their context can do.

use foldhash::HashMap;

use super::constraints::Fit;
use super::slots::{Kinds, Slot};
use super::{Inference, Node};
use crate::ir::ColumnType;
use crate::report::counted;

impl<'a> Inference<'a, '_> {
    /// Gives the fields of records their types: by a declaration if there is one, and else by each other.
    pub(super) fn resolve_records(&mut self) {
        let mut waiting = std::mem::take(&mut self.records);
        waiting.reverse();
        while !waiting.is_empty() {
            let before = waiting.len();
            waiting.retain(|(record, fields)| !self.apply_declaration(*record, fields));
            if waiting.len() == before {
                self.match_anonymous(&mut waiting);
            }
            if waiting.len() == before {
                return;
            }
        }
    }

    /// Says whether the record has a type yet.
    fn apply_declaration(&mut self, record: Node<'a>, fields: &[Node<'a>]) -> bool {
        let types = &self.catalog.types;
        let Some(typed) = self.slots.typed(record.slot) else {
            return false;
        };
        if let ColumnType::Record(id) = types.storage_of(&typed.set) {
            let (name, attributes) = types.record(id);
            self.fields(fields, attributes, name, Fit::Narrow);
            if attributes.len() != fields.len() {
                let (wanted, given) = (counted(attributes.len(), "field"), fields.len());
                self.report
                    .error(
                        record.term.span,
                        format!("a record of type `{name}` has {wanted}, not {given}"),
                    )
                    .related(name.span, "declared here");
            }
        }
        true
    }

    /// Unifies the fields of records that are compared, and keeps one record of each such group.
    fn match_anonymous(&mut self, waiting: &mut Vec<(Node<'a>, Vec<Node<'a>>)>) {
        let mut firsts: HashMap<Slot, (Node<'a>, Vec<Node<'a>>)> = HashMap::default();
        waiting.retain(|(record, fields)| {
            let root = self.slots.type_root(record.slot);
            let Some((first, others)) = firsts.get(&root) else {
                firsts.insert(root, (*record, fields.clone()));
                return true;
            };
            if others.len() == fields.len() {
                others
                    .iter()
                    .zip(fields)
                    .for_each(|(&one, &other)| self.unify(one, other, Fit::Narrow, "="));
            } else {
                self.report
                    .error(record.term.span, "records of different lengths are compared")
                    .remark(counted(fields.len(), "field"))
                    .related(first.term.span, counted(others.len(), "field"));
            }
            false
        });
    }

    pub(super) fn check_references(&mut self) {
        // Another error may be why a type is unknown.
        if self.report.checkpoint().is_err() {
            return;
        }
        for &Node { term, slot } in &self.references {
            if self.slots.kinds(slot).0 == Kinds::RECORD && self.slots.typed(slot).is_none() {
                self.report
                    .error(term.span, "nothing says which record type this has")
                    .help("name the type with `as(..., Type)`");
            }
        }
    }
}
