//! Classes and their members.

use std::mem;
use std::sync::Arc;

use super::scope::Binding;
use super::{Resolver, Results};
use crate::semantics::class::{ClassId, Header, Home, LocalScope, MethodId, Superclasses};
use crate::semantics::outline::{Outline, is_method};
use crate::semantics::program::Unit;
use crate::semantics::types::{Known, Type, TypeVariable};
use crate::syntax::{Flags, Kind, Node, NodeId, Role};

impl<'a> Resolver<'a> {
    pub(super) fn compilation_unit(&mut self) {
        let root = self.tree.root();
        root.children_in(Role::Import).for_each(|import| self.import(import));
        for child in root.children() {
            match child.kind() {
                Kind::Package => self.annotations(child),
                Kind::Module => {
                    self.annotations(child);
                    for directive in child.children_in(Role::Member) {
                        self.all_written(directive, Role::Type);
                        self.all_written(directive, Role::Argument);
                    }
                }
                _ => self.class(child),
            }
        }
    }

    /// Pairs the classes of an outline with their nodes.
    pub(super) fn class_nodes(
        unit: &Unit,
        nodes: &[NodeId],
    ) -> impl Iterator<Item = (NodeId, ClassId)> {
        let classes = unit.outline.classes.iter().zip(&unit.classes);
        classes.filter_map(|(class, &id)| {
            Some((*nodes.get(class.declaration.ordinal?.0 as usize)?, id))
        })
    }

    /// Puts a local or anonymous class, and its member classes, in the table.
    fn add_local_class(&mut self, node: Node<'a>) -> ClassId {
        let (outline, nodes) = Outline::of_local(node);
        let in_body = self.bindings().take_while(|binding| !matches!(binding, Binding::Members(_)));
        let types = in_body.filter_map(|binding| {
            if let Binding::Type(name, found, _) = binding {
                Some((*name, found.clone()))
            } else {
                None
            }
        });
        let scope = Arc::new(LocalScope { file: self.file.clone(), types: types.collect(), nodes });
        let unit = self.program.add_outline(
            Arc::new(outline),
            &Home::Local(scope.clone()),
            self.file.imports.package,
            self.scope.class,
        );
        self.classes.extend(Self::class_nodes(&unit, &scope.nodes));
        unit.classes[0]
    }

    pub(super) fn local_class(&mut self, node: Node<'a>) {
        let class = self.add_local_class(node);
        self.push(Binding::Type(node.name(), Type::raw(class), node.id()));
        self.class(node);
    }

    /// Visits the body of a `new` or of an enum constant, and gives its type.
    pub(super) fn anonymous_class(&mut self, node: Node<'a>, supertype: &Type) -> Type {
        let class = self.add_local_class(node);
        let is_class =
            supertype.class().is_some_and(|class| !self.typer.class(class).is_interface());
        let object = (!is_class).then(|| self.typer.known(Known::Object));
        let supertypes: Vec<_> = object
            .into_iter()
            .chain(supertype.class().map(|_| self.typer.project(supertype)))
            .collect();
        let cells = &self.program.class(class).cells;
        cells.superclasses.get_or_init(|| Superclasses {
            classes: supertypes.iter().filter_map(Type::class).collect(),
            height: 0,
        });
        cells.header.get_or_init(|| Header { type_parameters: Vec::new(), supertypes });
        self.class(node);
        Type::raw(class)
    }

    fn class(&mut self, node: Node<'a>) {
        let Some(&class) = self.classes.get(&node.id()) else {
            return;
        };
        self.found.classes.push((node.id(), class));
        self.typed(node, self.program.this_type(class));
        self.annotations(node);
        let variable = |index| TypeVariable { class, method: None, index: index as u32 };
        self.scoped(|this| {
            this.type_parameters(node, variable);
            for role in [Role::Extends, Role::Implements, Role::Permits] {
                this.all_written(node, role);
            }
        });
        self.scoped(|this| {
            // A type parameter hides a member class, so it is declared again, further in.
            this.push(Binding::Members(class));
            this.declare_type_parameters(node, variable);
            let mut methods = this.program.methods(class).map(|(method, _)| method);
            for member in node
                .children()
                .filter(|child| matches!(child.role(), Role::Member | Role::Parameter))
            {
                match member.kind() {
                    _ if is_method(member) => methods
                        .next()
                        .into_iter()
                        .for_each(|method| this.scoped(|this| this.method(member, method))),
                    Kind::Field | Kind::RecordComponent => this.field(member),
                    Kind::EnumConstant => this.enum_constant(member, class),
                    Kind::Initializer => this.body(member, Type::Unknown),
                    _ => this.class(member),
                }
            }
        });
    }

    fn declare_type_parameters(
        &mut self,
        owner: Node<'a>,
        variable: impl Fn(usize) -> TypeVariable,
    ) {
        for (index, parameter) in owner.children_in(Role::TypeParameter).enumerate() {
            let found = self.typed(parameter, Type::Variable(variable(index)));
            self.push(Binding::Type(parameter.name(), found, parameter.id()));
        }
    }

    fn type_parameters(&mut self, owner: Node<'a>, variable: impl Fn(usize) -> TypeVariable) {
        self.declare_type_parameters(owner, variable);
        for parameter in owner.children_in(Role::TypeParameter) {
            self.found.type_parameters.insert(self.type_of(parameter), parameter.id());
            self.annotations(parameter);
            self.all_written(parameter, Role::Bound);
        }
    }

    fn field(&mut self, node: Node<'a>) {
        let declared = self.declared_type(node);
        self.assign_in(node, Role::Initializer, &declared);
    }

    /// Visits the annotations and the written type of a declaration, and gives it that type.
    pub(super) fn declared_type(&mut self, node: Node<'a>) -> Type {
        self.annotations(node);
        let declared = self.written_in(node, Role::Type);
        self.typed(node, declared)
    }

    fn method(&mut self, node: Node<'a>, method: MethodId) {
        self.type_parameters(node, |index| method.variable(index));
        let result = self.declared_type(node);
        for parameter in node.children_in(Role::Parameter) {
            self.declared_type(parameter);
            self.declare(parameter);
        }
        if let Some(record) = node.parent().filter(|_| node.has(Flags::COMPACT)) {
            record.children_in(Role::Parameter).for_each(|component| self.declare(component));
        }
        self.all_written(node, Role::Throws);
        self.assign_in(node, Role::Initializer, &result);
        if node.kind() == Kind::Method {
            self.find_overridden(node, method);
        }
        self.body(node, result);
    }

    fn body(&mut self, owner: Node<'a>, result: Type) {
        let around = mem::replace(&mut self.returns, Results::Declared(result));
        self.statement_in(owner, Role::Body);
        self.returns = around;
    }

    /// JLS 8.4.8.1.
    fn find_overridden(&mut self, node: Node<'a>, method: MethodId) {
        let never = Flags::STATIC | Flags::PRIVATE;
        if self.typer.flags(method).has(never) {
            return;
        }
        let class = self.program.class(method.class);
        // A method that is visible in its package alone is also overridden through one from there.
        let mut packages = vec![class.package];
        for ancestor in
            self.typer.ancestors(method.class).types.iter().skip(1).filter_map(Type::class)
        {
            let package = self.program.class(ancestor).package;
            for (other, declared) in
                self.program.methods(ancestor).filter(|(_, declared)| declared.name == node.name())
            {
                let is_visible = declared.flags.has(Flags::PUBLIC)
                    || (!class.is_interface()
                        && (declared.flags.has(Flags::PROTECTED) || packages.contains(&package)));
                if is_visible
                    && !declared.flags.has(never)
                    && self.program.have_same_parameters(method.class, method, other)
                {
                    self.found.overrides.push((node.id(), other));
                    packages.push(package);
                }
            }
        }
    }
}
