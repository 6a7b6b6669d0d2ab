//! Names, modifiers, operators, values and the text of comments.

use super::modifiers::{effective_modifiers, is_member};
use super::{Emitter, Subject};
use crate::name::Name;
use crate::record::{Cell, Link};
use crate::schema::{NodeKind as K, Relation as R};
use crate::syntax::{Flags, Kind, Node, Operator, Role};

impl Emitter<'_> {
    pub(super) fn attributes(&mut self, subject: &Subject<'_>) {
        let &Subject { node, link, kinds, .. } = subject;
        match node.kind() {
            Kind::CompilationUnit => self.name(R::InPackage, link, self.package),
            Kind::Comment => self.comment(subject),
            Kind::Import => self.import(node, link),
            Kind::New | Kind::Annotation => {
                self.name(R::HasName, link, node.child(Role::Type).map_or(Name::EMPTY, Node::name))
            }
            Kind::ArrayType => self.name(R::HasName, link, self.type_name(node)),
            Kind::Binary | Kind::Unary | Kind::Assignment => self.operator(node, link),
            kind if kind.is_literal() => self.literal(subject),
            _ => self.name(R::HasName, link, node.name()),
        }
        if kinds.has(K::Declaration) {
            self.declaration(subject);
        } else if kinds.has(K::InitializerBlock) || kinds.has(K::ModuleDirective) {
            self.modifiers(link, node.flags());
        }
    }

    pub(super) fn name(&mut self, relation: R, link: Link, name: Name) {
        if !name.is_empty() {
            self.attribute(relation, link, name);
        }
    }

    pub(super) fn modifiers(&mut self, link: Link, modifiers: Flags) {
        let transitive = modifiers.has(Flags::TRANSITIVE).then_some("transitive");
        modifiers
            .keywords()
            .chain(transitive)
            .for_each(|keyword| self.attribute(R::HasModifier, link, Cell::Word(keyword)));
    }

    pub(super) fn member_name(&mut self, link: Link, owner: Name, name: Name) {
        if !owner.is_empty() {
            self.attribute(
                R::HasQualifiedName,
                link,
                Cell::Text(&[owner.as_str(), name.as_str()].join(".")),
            );
        }
    }

    pub(super) fn signature(&mut self, link: Link, name: Name, parameters: &[&str]) {
        self.attribute(
            R::HasSignature,
            link,
            Cell::Text(&format!("{name}({})", parameters.join(", "))),
        );
    }

    fn type_name(&self, node: Node<'_>) -> Name {
        self.meaning.type_info_of(node).map_or(Name::EMPTY, |info| info.simple_name)
    }

    fn qualified_name(&self, class: Node<'_>) -> Name {
        let is_named = |_: &_| !class.name().is_empty();
        self.meaning
            .type_info_of(class)
            .filter(is_named)
            .map_or(Name::EMPTY, |info| info.qualified_name)
    }

    fn declaration(&mut self, &Subject { node, link, kinds, .. }: &Subject<'_>) {
        let modifiers = effective_modifiers(node);
        self.modifiers(link, modifiers);
        if let Some(case) = letter_case(node.name().as_str()) {
            self.attribute(R::HasLetterCase, link, Cell::Word(case));
        }
        for keyword in
            modifiers.keywords().filter(|keyword| !node.has(Flags::from_keyword(keyword)))
        {
            self.attribute(R::HasImplicitModifier, link, Cell::Word(keyword));
        }
        if kinds.has(K::TypeDeclaration) {
            self.name(R::HasQualifiedName, link, self.qualified_name(node));
            self.name(R::InPackage, link, self.package);
        } else if let Some(owner) = node.parent().filter(|_| is_member(node)) {
            self.member_name(link, self.qualified_name(owner), node.name());
        }
        if kinds.has(K::Callable) {
            let names: Vec<&str> =
                parameters(node).map(|parameter| self.type_name(parameter).as_str()).collect();
            self.signature(link, node.name(), &names);
        }
    }

    fn import(&mut self, node: Node<'_>, link: Link) {
        let written = node.name().as_str();
        let suffix = if node.has(Flags::ON_DEMAND) { ".*" } else { "" };
        let last = written
            .rsplit('.')
            .next()
            .filter(|_| !node.has(Flags::MODULE_IMPORT))
            .unwrap_or(written);
        self.attribute(R::HasName, link, Cell::Word(if suffix.is_empty() { last } else { "*" }));
        self.attribute(R::HasQualifiedName, link, Cell::Text(&[written, suffix].concat()));
    }

    fn operator(&mut self, node: Node<'_>, link: Link) {
        let Some(operator) = node.operator() else {
            return;
        };
        if node.kind() == Kind::Assignment && operator != Operator::Assign {
            self.attribute(R::HasOperator, link, Cell::Text(&[operator.text(), "="].concat()));
        } else {
            self.attribute(R::HasOperator, link, Cell::Word(operator.text()));
        }
    }

    fn literal(&mut self, &Subject { node, link, kinds, .. }: &Subject<'_>) {
        let value = node.literal();
        self.attribute(R::HasValue, link, Cell::Text(value));
        if !kinds.has(K::IntegerLiteral) {
            return;
        }
        let radixes = [(Flags::HEXADECIMAL, 16), (Flags::OCTAL, 8), (Flags::BINARY, 2)];
        let radix = radixes.into_iter().find(|&(flag, _)| node.has(flag));
        self.attribute(R::HasRadix, link, Cell::Number(radix.map_or(10, |(_, radix)| radix)));
        if let Ok(number) = value.parse::<i32>() {
            self.attribute(R::HasNumber, link, Cell::Number(number.cast_unsigned()));
        }
    }

    fn comment(&mut self, &Subject { node, link, kinds, .. }: &Subject<'_>) {
        let text = node.literal();
        self.attribute(R::HasText, link, Cell::Text(text));
        if kinds.has(K::Javadoc) {
            let mut tags: Vec<&str> = tags(text).collect();
            tags.sort_unstable();
            tags.dedup();
            tags.into_iter().for_each(|tag| self.attribute(R::HasTag, link, Cell::Text(tag)));
        }
    }
}

/// What a callable takes. A compact constructor takes its record's components.
pub(super) fn parameters(callable: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let owner = callable.parent().filter(|_| callable.has(Flags::COMPACT));
    owner.unwrap_or(callable).children_in(Role::Parameter)
}

/// Nothing for a name in which no letter has a case.
fn letter_case(name: &str) -> Option<&'static str> {
    let mut cases =
        name.chars().filter(|c| c.is_uppercase() || c.is_lowercase()).map(char::is_uppercase);
    let starts_upper = cases.next()?;
    Some(match (starts_upper, cases.all(|is_upper| is_upper == starts_upper)) {
        (true, true) => "upper",
        (true, false) => "pascal",
        (false, true) => "lower",
        (false, false) => "camel",
    })
}

/// The words after an `@` that starts a line or follows a brace.
fn tags(javadoc: &str) -> impl Iterator<Item = &str> {
    let opens_tag = |&at: &usize| at == 0 || matches!(javadoc.as_bytes()[at - 1], b'\n' | b'{');
    let word = |at: usize| javadoc[at + 1..].split(|c: char| !c.is_ascii_alphanumeric()).next();
    memchr::memchr_iter(b'@', javadoc.as_bytes())
        .filter(opens_tag)
        .filter_map(word)
        .filter(|tag| !tag.is_empty())
}
