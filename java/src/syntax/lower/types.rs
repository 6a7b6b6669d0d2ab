//! Types as they are written, and patterns.

use super::Lowering;
use super::declarations::is_annotation;
use crate::syntax::raw::Raw;
use crate::syntax::{Flags, Kind, Role};

/// Java allows 255 dimensions. Any more are dropped.
const MAX_DIMENSIONS: usize = 255;

/// The number of pairs of brackets in `dimensions`.
pub(super) fn dimension_count<'r>(dimensions: impl IntoIterator<Item = Raw<'r>>) -> usize {
    dimensions.into_iter().flat_map(Raw::parts).filter(|part| part.kind() == "[").count()
}

impl Lowering<'_> {
    pub(super) fn types<'r>(&mut self, role: Role, types: impl IntoIterator<Item = Raw<'r>>) {
        types.into_iter().for_each(|raw| self.annotated_type(role, raw, None));
    }

    /// `element` with more dimensions, which were written apart from it.
    pub(super) fn array_of(&mut self, role: Role, element: Option<Raw<'_>>, dimensions: usize) {
        let Some(raw) = element else { return };
        let dimensions = dimensions.min(MAX_DIMENSIONS);
        let role_at = |level| if level == 0 { role } else { Role::Type };
        (0..dimensions).for_each(|level| self.open(Kind::ArrayType, role_at(level), raw.range()));
        self.types(role_at(dimensions), element);
        (0..dimensions).for_each(|_| self.close());
    }

    /// A type, which takes the annotations among the children of `annotated`.
    fn annotated_type(&mut self, role: Role, raw: Raw<'_>, annotated: Option<Raw<'_>>) {
        let kind = match raw.kind() {
            "annotated_type" => {
                let bare = raw.rules().find(|part| !is_annotation(*part));
                return bare
                    .into_iter()
                    .for_each(|bare| self.annotated_type(role, bare, Some(raw)));
            }
            "catch_type" if raw.rules().count() == 1 => return self.types(role, raw.first()),
            "catch_type" => Kind::UnionType,
            "array_type" => Kind::ArrayType,
            "wildcard" => Kind::Wildcard,
            "void_type" | "integral_type" | "floating_point_type" | "boolean_type" => {
                Kind::PrimitiveType
            }
            "type_identifier" if self.text(raw) == "var" && role == Role::Type => {
                Kind::InferredType
            }
            // A name that the grammar took for an expression is a type in `A.B.this`.
            "type_identifier"
            | "scoped_type_identifier"
            | "generic_type"
            | "identifier"
            | "scoped_identifier"
            | "field_access" => Kind::ClassType,
            _ => return,
        };
        self.node(kind, role, annotated.unwrap_or(raw).range(), |this| {
            annotated.into_iter().for_each(|annotated| this.annotations(annotated));
            match kind {
                Kind::UnionType => this.types(Role::Type, raw.rules()),
                Kind::ArrayType => {
                    let inner = dimension_count(raw.field("dimensions")).saturating_sub(1);
                    this.array_of(Role::Type, raw.field("element"), inner);
                }
                Kind::Wildcard => {
                    this.annotations(raw);
                    this.types(
                        if raw.has("super") { Role::SuperBound } else { Role::Extends },
                        raw.rules(),
                    );
                }
                Kind::ClassType => this.class_type(raw),
                _ => this.name(Some(raw)),
            }
        });
    }

    fn class_type(&mut self, raw: Raw<'_>) {
        if raw.kind() == "generic_type" {
            raw.first().into_iter().for_each(|name| self.class_type(name));
            self.flag_if(
                raw.part("type_arguments").is_some_and(|list| list.first().is_none()),
                Flags::DIAMOND,
            );
            self.type_arguments(raw);
        } else {
            self.name(raw.rules().last().or(Some(raw)));
            self.types(Role::Qualifier, raw.first());
            self.annotations(raw);
        }
    }

    /// The type arguments among the children of `raw`.
    pub(super) fn type_arguments(&mut self, raw: Raw<'_>) {
        self.types(Role::TypeArgument, raw.part("type_arguments").into_iter().flat_map(Raw::rules));
    }

    pub(super) fn pattern(&mut self, role: Role, raw: Raw<'_>) {
        match raw.kind() {
            "pattern" => raw.first().into_iter().for_each(|pattern| self.pattern(role, pattern)),
            "record_pattern" => self.node(Kind::RecordPattern, role, raw.range(), |this| {
                this.types(Role::Type, raw.first());
                for component in raw.part("record_pattern_body").into_iter().flat_map(Raw::rules) {
                    this.pattern(Role::Pattern, component);
                }
            }),
            _ => self.node(Kind::PatternVariable, role, raw.range(), |this| {
                this.name(raw.rules().last());
                this.modifiers(raw);
                this.types(Role::Type, raw.rules().find(|part| part.kind() != "modifiers"));
            }),
        }
    }
}
