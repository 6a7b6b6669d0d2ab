//! Written types to signatures, the inverse of [`super::signature`].

use foldhash::HashSet;

use super::types::Primitive;
use crate::name::Name;
use crate::syntax::{Kind, Node, Role};

/// Stands for a type that broken code leaves out.
pub(super) const ABSENT: u8 = b'?';

#[derive(Default)]
pub(super) struct Speller {
    text: String,
    /// The first identifier of each name that was spelled.
    mentioned: HashSet<Name>,
}

impl Speller {
    pub(super) fn mentions(&self, name: Name) -> bool {
        self.mentioned.contains(&name)
    }

    pub(super) fn class(&mut self, node: Node<'_>) -> Box<str> {
        self.type_parameters(node);
        match node.kind() {
            Kind::Class if node.child(Role::Extends).is_some() => {}
            Kind::Enum => self.text.extend(["Ljava/lang/Enum<L", node.name().as_str(), ";>;"]),
            Kind::Record => self.text.push_str("Ljava/lang/Record;"),
            Kind::AnnotationType => {
                self.text.push_str("Ljava/lang/Object;Ljava/lang/annotation/Annotation;")
            }
            _ => self.text.push_str("Ljava/lang/Object;"),
        }
        let supertypes = node
            .children()
            .filter(|child| matches!(child.role(), Role::Extends | Role::Implements));
        supertypes.for_each(|supertype| self.written(Some(supertype)));
        self.finish()
    }

    pub(super) fn variable(&mut self, node: Node<'_>) -> Box<str> {
        self.written(node.child(Role::Type));
        self.finish()
    }

    /// A record's canonical constructor takes its `parameters` from the record.
    pub(super) fn method(&mut self, method: Option<Node<'_>>, parameters: Node<'_>) -> Box<str> {
        method.into_iter().for_each(|method| self.type_parameters(method));
        self.text.push('(');
        parameters
            .children_in(Role::Parameter)
            .for_each(|parameter| self.written(parameter.child(Role::Type)));
        self.text.push(')');
        match method.filter(|method| method.kind() == Kind::Method) {
            Some(method) => self.written(method.child(Role::Type)),
            None => self.text.push('V'),
        }
        for thrown in method.into_iter().flat_map(|method| method.children_in(Role::Throws)) {
            self.text.push('^');
            self.written(Some(thrown));
        }
        self.finish()
    }

    fn finish(&mut self) -> Box<str> {
        let signature = self.text.as_str().into();
        self.text.clear();
        signature
    }

    fn type_parameters(&mut self, owner: Node<'_>) {
        self.bracketed(owner, Role::TypeParameter, |speller, parameter| {
            speller.text.push_str(parameter.name().as_str());
            if parameter.child(Role::Bound).is_none() {
                speller.text.push_str(":Ljava/lang/Object;");
            }
            for bound in parameter.children_in(Role::Bound) {
                speller.text.push(':');
                speller.written(Some(bound));
            }
        });
    }

    fn bracketed(&mut self, owner: Node<'_>, role: Role, spell: impl Fn(&mut Self, Node<'_>)) {
        if owner.child(role).is_some() {
            self.text.push('<');
            owner.children_in(role).for_each(|child| spell(self, child));
            self.text.push('>');
        }
    }

    fn written(&mut self, node: Option<Node<'_>>) {
        let Some(node) = node else {
            return self.text.push(ABSENT.into());
        };
        match node.kind() {
            Kind::PrimitiveType => {
                let letter =
                    Primitive::named(node.name().as_str()).map_or(ABSENT, Primitive::letter);
                self.text.push(letter.into());
            }
            Kind::ArrayType => {
                self.text.push('[');
                self.written(node.child(Role::Type));
            }
            Kind::ClassType => {
                self.text.push('L');
                self.segments(node);
                self.text.push(';');
            }
            Kind::Wildcard => {
                match node.children().find(|child| child.role() != Role::Annotation) {
                    Some(bound) => {
                        self.text.push(if bound.role() == Role::SuperBound { '-' } else { '+' });
                        self.written(Some(bound));
                    }
                    None => self.text.push('*'),
                }
            }
            _ => self.written(None),
        }
    }

    fn segments(&mut self, node: Node<'_>) {
        if let Some(qualifier) = node.child(Role::Qualifier) {
            self.segments(qualifier);
            self.text.push('.');
        } else {
            self.mentioned.insert(node.name());
        }
        self.text.push_str(node.name().as_str());
        self.bracketed(node, Role::TypeArgument, |speller, argument| {
            speller.written(Some(argument))
        });
    }
}
