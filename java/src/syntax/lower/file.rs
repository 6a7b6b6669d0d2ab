//! The top level of a file: its header, its types or module, and the loose parts of a sketch.

use super::declarations::type_declaration_kind;
use super::statements::is_statement;
use super::{Lowering, items};
use crate::syntax::raw::Raw;
use crate::syntax::{Flags, Kind, Role, SKETCH_CLASS};

impl Lowering<'_> {
    pub(super) fn file(&mut self, root: Raw<'_>) {
        let (mut types, mut loose) = (Vec::new(), Vec::new());
        for item in items(root) {
            match item.kind() {
                "package_declaration" => {
                    self.node(Kind::Package, Role::Package, item.range(), |this| {
                        this.dotted_name(item);
                        this.annotations(item);
                    })
                }
                "import_declaration" => self.import(item),
                "module_declaration" => self.module(item),
                "class_declaration"
                    if item.field("name").is_some_and(|name| self.text(name) == SKETCH_CLASS) =>
                {
                    loose.extend(item.field("body").map(items).unwrap_or_default());
                }
                _ => loose.push(item),
            }
        }
        types.extend(loose.extract_if(.., |item| type_declaration_kind(*item).is_some()));
        loose.retain(|item| item.parts().next().is_some());
        for declaration in types {
            self.type_declaration(Role::Member, declaration);
        }
        if !loose.is_empty() {
            self.implicit_class(loose);
        }
    }

    fn import(&mut self, raw: Raw<'_>) {
        self.node(Kind::Import, Role::Import, raw.range(), |this| {
            this.dotted_name(raw);
            this.flag_if(raw.has("static"), Flags::STATIC);
            this.flag_if(raw.has("asterisk"), Flags::ON_DEMAND);
            this.flag_if(raw.has("module"), Flags::MODULE_IMPORT);
        });
    }

    fn module(&mut self, raw: Raw<'_>) {
        self.node(Kind::Module, Role::Member, raw.range(), |this| {
            this.dotted_name(raw);
            this.annotations(raw);
            raw.field("body")
                .into_iter()
                .flat_map(Raw::rules)
                .for_each(|directive| this.directive(directive));
        });
    }

    fn directive(&mut self, raw: Raw<'_>) {
        let kind = match raw.kind() {
            "requires_module_directive" => Kind::Requires,
            "exports_module_directive" => Kind::Exports,
            "opens_module_directive" => Kind::Opens,
            "uses_module_directive" => Kind::Uses,
            "provides_module_directive" => Kind::Provides,
            _ => return,
        };
        self.node(kind, Role::Member, raw.range(), |this| {
            if matches!(kind, Kind::Uses | Kind::Provides) {
                let mut names = raw.rules();
                this.types(Role::Type, names.next());
                this.types(Role::Argument, names);
            } else {
                this.dotted_name(raw);
                let says = |keyword| raw.rules().any(|modifier| modifier.has(keyword));
                this.flag_if(says("static"), Flags::STATIC);
                this.flag_if(says("transitive"), Flags::TRANSITIVE);
                this.flag_if(raw.has("to"), Flags::QUALIFIED);
            }
        });
    }

    /// Puts top-level members into a class, and top-level statements into its initializer.
    fn implicit_class(&mut self, mut members: Vec<Raw<'_>>) {
        let is_variable = |item: Raw<'_>| item.kind() == "local_variable_declaration";
        let is_callable = |item: &Raw<'_>| {
            matches!(item.kind(), "method_declaration" | "constructor_declaration")
        };
        let has_statements = members.iter().any(|&item| is_statement(item) && !is_variable(item));
        let variables_are_fields = !has_statements && members.iter().any(is_callable);
        let member_modifiers = Flags::PUBLIC
            | Flags::PROTECTED
            | Flags::PRIVATE
            | Flags::STATIC
            | Flags::VOLATILE
            | Flags::TRANSIENT;
        let is_field = |item: Raw<'_>| {
            is_variable(item)
                && (variables_are_fields || self.written_modifiers(item).has(member_modifiers))
        };
        let statements: Vec<_> =
            members.extract_if(.., |item| is_statement(*item) && !is_field(*item)).collect();

        let whole = 0..self.text.len();
        self.node(Kind::Class, Role::Member, whole.clone(), |this| {
            this.data().flags |= Flags::IMPLICIT;
            members.into_iter().for_each(|member| this.member(member));
            this.node(Kind::Initializer, Role::Member, whole.clone(), |this| {
                this.data().flags |= Flags::IMPLICIT;
                this.node(Kind::Block, Role::Body, whole, |this| {
                    this.data().flags |= Flags::IMPLICIT;
                    this.statements(Role::Statement, statements);
                });
            });
        });
    }
}
