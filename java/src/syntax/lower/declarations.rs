//! Types, members, variables and annotations.

use super::types::dimension_count;
use super::{Lowering, items};
use crate::name::Name;
use crate::syntax::raw::Raw;
use crate::syntax::{Flags, Kind, Role};

pub(super) fn type_declaration_kind(raw: Raw<'_>) -> Option<Kind> {
    Some(match raw.kind() {
        "class_declaration" => Kind::Class,
        "interface_declaration" => Kind::Interface,
        "enum_declaration" => Kind::Enum,
        "record_declaration" => Kind::Record,
        "annotation_type_declaration" => Kind::AnnotationType,
        _ => return None,
    })
}

pub(super) fn is_annotation(raw: Raw<'_>) -> bool {
    matches!(raw.kind(), "annotation" | "marker_annotation")
}

/// The rules inside the child of `raw` that is of this kind.
fn inside<'r>(raw: Raw<'r>, kind: &str) -> impl Iterator<Item = Raw<'r>> + use<'r> {
    raw.part(kind).into_iter().flat_map(Raw::rules)
}

impl Lowering<'_> {
    pub(super) fn type_declaration(&mut self, role: Role, raw: Raw<'_>) {
        let Some(kind) = type_declaration_kind(raw) else {
            return;
        };
        self.node(kind, role, raw.range(), |this| {
            this.name(raw.field("name"));
            this.modifiers(raw);
            this.type_parameters(raw);
            this.parameters(Kind::RecordComponent, raw.field("parameters"));
            this.types(Role::Extends, inside(raw, "superclass"));
            for (clause, role) in [
                ("extends_interfaces", Role::Extends),
                ("super_interfaces", Role::Implements),
                ("permits", Role::Permits),
            ] {
                this.types(role, inside(raw, clause).flat_map(Raw::rules));
            }
            raw.field("body").into_iter().for_each(|body| this.members(body));
        });
    }

    /// The class body among the children of `raw`, if there is one.
    pub(super) fn anonymous_class(&mut self, raw: Raw<'_>) {
        if let Some(body) = raw.part("class_body") {
            self.node(Kind::AnonymousClass, Role::Body, body.range(), |this| this.members(body));
        }
    }

    fn members(&mut self, body: Raw<'_>) {
        items(body).into_iter().for_each(|member| self.member(member));
    }

    pub(super) fn member(&mut self, raw: Raw<'_>) {
        match raw.kind() {
            "field_declaration" | "constant_declaration" | "local_variable_declaration" => {
                self.variables(Kind::Field, Role::Member, raw)
            }
            "method_declaration" | "annotation_type_element_declaration" => {
                self.callable(Kind::Method, raw)
            }
            "constructor_declaration" | "compact_constructor_declaration" => {
                self.callable(Kind::Constructor, raw)
            }
            "block" | "static_initializer" => {
                self.node(Kind::Initializer, Role::Member, raw.range(), |this| {
                    let is_static = raw.kind() != "block";
                    this.flag_if(is_static, Flags::STATIC);
                    this.statements(Role::Body, if is_static { raw.first() } else { Some(raw) });
                })
            }
            "enum_constant" => self.node(Kind::EnumConstant, Role::Member, raw.range(), |this| {
                this.name(raw.field("name"));
                this.modifiers(raw);
                this.arguments(raw);
                this.anonymous_class(raw);
            }),
            "enum_body_declarations" => self.members(raw),
            _ => self.type_declaration(Role::Member, raw),
        }
    }

    fn callable(&mut self, kind: Kind, raw: Raw<'_>) {
        self.node(kind, Role::Member, raw.range(), |this| {
            this.name(raw.field("name"));
            this.flag_if(raw.kind() == "compact_constructor_declaration", Flags::COMPACT);
            this.modifiers(raw);
            this.type_parameters(raw);
            this.array_of(Role::Type, raw.field("type"), dimension_count(raw.field("dimensions")));
            this.parameters(Kind::Parameter, raw.field("parameters"));
            this.types(Role::Throws, inside(raw, "throws"));
            this.statements(Role::Body, raw.field("body"));
            this.expressions(Role::Initializer, raw.field("value"));
        });
    }

    fn type_parameters(&mut self, owner: Raw<'_>) {
        for parameter in inside(owner, "type_parameters") {
            self.node(Kind::TypeParameter, Role::TypeParameter, parameter.range(), |this| {
                this.name(parameter.part("type_identifier"));
                this.annotations(parameter);
                this.types(Role::Bound, inside(parameter, "type_bound"));
            });
        }
    }

    pub(super) fn parameters(&mut self, kind: Kind, list: Option<Raw<'_>>) {
        let Some(list) = list else { return };
        let lone = (list.kind() == "identifier").then_some(list);
        for raw in list.rules().chain(lone).filter(|raw| raw.kind() != "receiver_parameter") {
            self.node(kind, Role::Parameter, raw.range(), |this| match raw.kind() {
                "identifier" => this.name(Some(raw)),
                _ => this.variable(raw, raw.part("variable_declarator").unwrap_or(raw)),
            });
        }
    }

    /// Each variable of a field or local variable declaration.
    pub(super) fn variables(&mut self, kind: Kind, role: Role, raw: Raw<'_>) {
        let count = raw.fields("declarator").count();
        for (position, declarator) in raw.fields("declarator").enumerate() {
            let start = if position == 0 { raw.start() } else { declarator.start() };
            let end = if position + 1 == count && role != Role::Init {
                raw.end()
            } else {
                declarator.end()
            };
            self.node(kind, role, start..end, |this| {
                this.inherited = if position == 0 { Flags::NONE } else { Flags::IMPLICIT };
                this.variable(raw, declarator);
                this.inherited = Flags::NONE;
                this.expressions(Role::Initializer, declarator.field("value"));
            });
        }
    }

    /// Gives the current node the modifiers and type of `declaration` and the name of `declarator`.
    pub(super) fn variable(&mut self, declaration: Raw<'_>, declarator: Raw<'_>) {
        let is_varargs = declaration.kind() == "spread_parameter";
        self.name(declarator.field("name"));
        self.flag_if(is_varargs, Flags::VARARGS);
        self.modifiers(declaration);
        let written = declaration.field("type").or_else(|| declaration.part("catch_type"));
        self.array_of(
            Role::Type,
            written,
            dimension_count(declarator.field("dimensions")) + usize::from(is_varargs),
        );
    }

    /// The modifiers of a declaration, which always come first.
    fn modifier_list<'r>(declaration: Raw<'r>) -> Option<Raw<'r>> {
        declaration.rules().take(2).find(|part| part.kind() == "modifiers")
    }

    pub(super) fn written_modifiers(&self, declaration: Raw<'_>) -> Flags {
        let keywords = Self::modifier_list(declaration).into_iter().flat_map(Raw::rules);
        keywords.fold(Flags::NONE, |flags, keyword| flags | Flags::from_keyword(self.text(keyword)))
    }

    /// Gives the current node the modifiers and annotations of `declaration`.
    pub(super) fn modifiers(&mut self, declaration: Raw<'_>) {
        let written = self.written_modifiers(declaration);
        self.data().flags |= written;
        Self::modifier_list(declaration).into_iter().for_each(|list| self.annotations(list));
        if declaration.kind() == "method_declaration" {
            self.annotations(declaration);
        }
    }

    /// The annotations among the children of `raw`.
    pub(super) fn annotations(&mut self, raw: Raw<'_>) {
        for annotation in raw.rules().filter(|part| is_annotation(*part)) {
            self.annotation(Role::Annotation, annotation);
        }
    }

    pub(super) fn annotation(&mut self, role: Role, raw: Raw<'_>) {
        self.node(Kind::Annotation, role, raw.range(), |this| {
            this.types(Role::Type, raw.field("name"));
            for argument in inside(raw, "annotation_argument_list") {
                this.node(Kind::AnnotationArgument, Role::Argument, argument.range(), |this| {
                    if argument.kind() == "element_value_pair" {
                        this.name(argument.field("key"));
                        this.expressions(Role::Value, argument.field("value"));
                    } else {
                        this.data().name = Name::new("value");
                        this.expression(Role::Value, argument);
                    }
                });
            }
        });
    }
}
