//! What names, calls and jumps lead to.

use super::kinds::changed_operand;
use super::{Emitter, Subject};
use crate::record::Link;
use crate::schema::{NodeKind as K, Relation as R};
use crate::syntax::{Kind, Node, Role};

impl Emitter<'_> {
    pub(super) fn bindings(&mut self, &Subject { node, link, kinds, around }: &Subject<'_>) {
        let target = self.target(node);
        if kinds.has(K::VariableAccess) {
            self.edge(R::Accesses, link, target);
        } else if kinds.has(K::Call)
            || matches!(node.kind(), Kind::MethodReference | Kind::EnumConstant)
        {
            self.edge(R::Invokes, link, target);
        } else if kinds.has(K::TypeReference)
            || matches!(node.kind(), Kind::Annotation | Kind::Import)
        {
            self.edge(R::RefersTo, link, target);
        }
        if let (true, Some(caller), Some(callee)) = (kinds.has(K::Call), around.callable, target)
            && self.calls.insert((caller, callee))
        {
            self.attribute(R::Calls, caller, callee);
        }
        match (node.kind(), around.returning) {
            (Kind::Assignment | Kind::Unary, _) => {
                let is_name = |operand: &Node<'_>| {
                    matches!(operand.kind(), Kind::Identifier | Kind::FieldAccess)
                };
                let variable =
                    changed_operand(node).filter(is_name).and_then(|operand| self.target(operand));
                self.edge(R::Assigns, link, variable);
            }
            (Kind::Return, Some(owner)) => self.returns(owner, node.child(Role::Value)),
            (Kind::Lambda, _) => self
                .returns(link, node.child(Role::Body).filter(|body| body.kind().is_expression())),
            (Kind::Break | Kind::Continue | Kind::Yield, _) => {
                self.edge(R::JumpsTo, link, jump_target(node).and_then(|target| self.link(target)))
            }
            _ => {}
        }
    }

    fn target(&mut self, node: Node<'_>) -> Option<Link> {
        self.declaration_link(self.meaning.target(node)?)
    }

    fn returns(&mut self, owner: Link, value: Option<Node<'_>>) {
        self.edge(R::Returns, owner, value.and_then(|value| self.link(value)));
    }

    pub(super) fn overrides(&mut self) {
        for &(method, overridden) in &self.unit.resolution.overrides {
            if let Some(method) = self.numbering.number(method) {
                let overridden = self.declaration_link(overridden);
                self.edge(R::Overrides, Link::Own(method), overridden);
            }
        }
    }
}

fn jump_target(jump: Node<'_>) -> Option<Node<'_>> {
    let mut reachable = jump
        .ancestors()
        .take_while(|node| node.kind() != Kind::Lambda && !node.kind().is_type_declaration());
    if !jump.name().is_empty() {
        let labeled =
            reachable.find(|node| node.kind() == Kind::Labeled && node.name() == jump.name());
        return std::iter::successors(labeled, |node| node.child(Role::Body))
            .find(|node| node.kind() != Kind::Labeled);
    }
    reachable.find(|node| match node.kind() {
        Kind::While | Kind::Do | Kind::For | Kind::ForEach => jump.kind() != Kind::Yield,
        Kind::SwitchStatement => jump.kind() == Kind::Break,
        Kind::SwitchExpression => jump.kind() == Kind::Yield,
        _ => false,
    })
}
