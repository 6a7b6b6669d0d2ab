//! Where a node is, what it is inside, and which parts it has.

use super::numbering::{Entry, is_case_value};
use super::{Emitter, Subject};
use crate::record::{Cell, Link};
use crate::schema::{NodeKind as K, Relation as R};
use crate::syntax::{Kind, Node, Role};

/// The nearest nodes of some kinds around a node.
#[derive(Clone, Copy, Default)]
pub(super) struct Surroundings {
    statement: Option<Link>,
    pub(super) callable: Option<Link>,
    /// The method or lambda that a `return` leaves.
    pub(super) returning: Option<Link>,
    type_declaration: Option<Link>,
}

impl Surroundings {
    /// What surrounds the children of `subject`.
    pub(super) fn inside(self, subject: &Subject<'_>) -> Surroundings {
        let link = Some(subject.link);
        let nearest =
            |kind: K, outer: Option<Link>| if subject.kinds.has(kind) { link } else { outer };
        if subject.kinds.has(K::TypeDeclaration) {
            return Surroundings { type_declaration: link, ..Surroundings::default() };
        }
        Surroundings {
            statement: nearest(K::Statement, self.statement),
            callable: nearest(K::Callable, self.callable),
            returning: nearest(K::Method, nearest(K::Lambda, self.returning)),
            ..self
        }
    }
}

impl Emitter<'_> {
    pub(super) fn places(
        &mut self,
        &Subject { node, link, kinds, .. }: &Subject<'_>,
        main_kind: K,
    ) {
        let (start, end, name) = (node.start(), node.end(), node.name_start());
        let [line, column, end_line, end_column] =
            [start.line, start.column, end.line, end.column].map(Cell::Number);
        self.out.row(
            R::Location,
            &[link.into(), Cell::Word(main_kind.name()), line, column, end_line, end_column],
        );
        self.attribute(R::InFile, link, Link::Own(0));
        if kinds.has(K::Declaration) || matches!(main_kind, K::MethodCall | K::MethodReference) {
            self.out.row(
                R::NameLocation,
                &[link.into(), Cell::Number(name.line), Cell::Number(name.column)],
            );
        }
        if [K::File, K::TypeDeclaration, K::Callable, K::Lambda, K::Block]
            .into_iter()
            .any(|kind| kinds.has(kind))
        {
            let last_line = u32::from(end.column > 1);
            self.attribute(
                R::HasLineCount,
                link,
                Cell::Number(end.line.saturating_sub(start.line) + last_line),
            );
        }
    }

    pub(super) fn nesting(
        &mut self,
        &Subject { node, link, kinds, around }: &Subject<'_>,
        entry: &Entry,
    ) {
        if node.kind() != Kind::CompilationUnit {
            self.attribute(R::HasChild, Link::Own(entry.parent), link);
        }
        self.edge(
            R::LastDescendant,
            link,
            Some(Link::Own(entry.last)).filter(|&last| last != link),
        );
        self.edge(
            R::EnclosingStatement,
            link,
            around.statement.filter(|_| kinds.has(K::Expression)),
        );
        self.edge(R::EnclosingCallable, link, around.callable);
        self.edge(R::EnclosingType, link, around.type_declaration);
        let takes_javadoc = kinds.has(K::Declaration) && node.role() == Role::Member
            || matches!(node.kind(), Kind::Package | Kind::Module);
        self.edge(R::HasJavadoc, link, entry.javadoc.filter(|_| takes_javadoc).map(Link::Own));
    }

    pub(super) fn parts(&mut self, &Subject { node, link, kinds, .. }: &Subject<'_>) {
        for child in node.children() {
            let part = self.link(child);
            if child.kind().is_type() || self.meaning.names_type(child) {
                self.edge(R::HasTypeReference, link, part);
            }
            if let Some(relation) = part_relation(node, child)
                .filter(|_| !kinds.has(K::TypeReference) || child.role() == Role::Annotation)
            {
                self.edge(relation, link, part);
            }
            if is_case_value(child) {
                self.edge(
                    R::HasExpression,
                    link,
                    child.child(Role::Value).and_then(|value| self.link(value)),
                );
            }
            if child.role() == Role::Init && child.kind() == Kind::LocalVariable {
                self.edge(R::HasLoopVariable, link, part);
            }
        }
        match node.kind() {
            Kind::Method | Kind::Constructor | Kind::Lambda => {
                self.list(node, link, Role::Parameter, R::ParameterAt)
            }
            Kind::MethodCall | Kind::ConstructorCall | Kind::New | Kind::EnumConstant => {
                self.list(node, link, Role::Argument, R::ArgumentAt)
            }
            Kind::Block | Kind::Case => {
                self.list(node, link, Role::Statement, R::StatementAt);
                let last = self.chain(node, Role::Statement, R::NextStatement);
                last.into_iter().for_each(|last| self.attribute(R::HasLastStatement, link, last));
            }
            Kind::SwitchStatement | Kind::SwitchExpression => {
                _ = self.chain(node, Role::Case, R::NextCase)
            }
            _ => {}
        }
    }

    fn list(&mut self, owner: Node<'_>, link: Link, role: Role, relation: R) {
        for (position, child) in owner.children_in(role).enumerate() {
            self.positioned(relation, link, position, self.link(child));
        }
    }

    /// Joins each child in `role` to the next, and gives the last.
    fn chain(&mut self, owner: Node<'_>, role: Role, relation: R) -> Option<Link> {
        owner.children_in(role).fold(None, |previous, child| {
            let next = self.link(child);
            previous.into_iter().for_each(|previous| self.edge(relation, previous, next));
            next
        })
    }
}

/// The most specific relation in which `parent` holds `child`.
fn part_relation(parent: Node<'_>, child: Node<'_>) -> Option<R> {
    Some(match (child.role(), parent.kind()) {
        (Role::Member, owner) if owner.is_type_declaration() => R::HasMember,
        (Role::Parameter, Kind::Record) => R::HasMember,
        (Role::Parameter, _) => R::HasParameter,
        (Role::Annotation, _) => R::HasAnnotation,
        (Role::TypeParameter, _) => R::HasTypeParameter,
        (Role::Initializer, _) => R::HasInitializer,
        (Role::Body, Kind::New | Kind::EnumConstant) => R::HasAnonymousClass,
        (Role::Body, _) => R::HasBody,
        (Role::Statement, _) => R::HasStatement,
        (Role::Condition, _) => R::HasCondition,
        (Role::Then, _) => R::HasThen,
        (Role::Else, _) => R::HasElse,
        (Role::Init, _) => R::HasLoopInit,
        (Role::Update, _) => R::HasLoopUpdate,
        (Role::Variable, _) => R::HasLoopVariable,
        (Role::Resource, _) => R::HasResource,
        (Role::Catch, _) => R::HasCatch,
        (Role::Finally, _) => R::HasFinally,
        (Role::Case, _) => R::HasCase,
        (Role::Label, _) => R::HasCaseLabel,
        (Role::Pattern, _) => R::HasPattern,
        (Role::Value, Kind::ForEach) => R::HasIterable,
        (Role::Value, Kind::Assert) => R::HasMessage,
        (Role::Value, Kind::Synchronized) => R::HasLock,
        (Role::Value, Kind::SwitchStatement | Kind::SwitchExpression) => R::HasSelector,
        (Role::Value, Kind::Unary | Kind::Cast | Kind::InstanceOf) => R::HasOperand,
        (Role::Value, _) => R::HasExpression,
        (Role::Qualifier, Kind::ArrayAccess) => R::HasArray,
        (Role::Qualifier, _) => R::HasReceiver,
        (Role::Argument, owner) if owner != Kind::Provides => R::HasArgument,
        (Role::Dimension, _) => R::HasDimension,
        (Role::Element, _) => R::HasElement,
        (Role::Index, _) => R::HasIndex,
        (Role::Left, _) => R::HasLeftOperand,
        (Role::Right, _) => R::HasRightOperand,
        _ => return None,
    })
}
