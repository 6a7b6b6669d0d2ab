//! Parses the items that start with a directive.

use super::{Parsed, Parser};
use crate::ir::DirectiveKind;
use crate::report::Stopped;
use crate::source::Span;
use crate::syntax::Number;
use crate::syntax::ast::{
    Attribute, Block, Branch, Component, ComponentType, Definition, Directive, Functor, Ident,
    Instance, Items, Lattice, Pragma, Relation, Type,
};
use crate::syntax::token::{DIRECTIVES, Kind, RESERVED};
use crate::{Warning, limits};

const REPRESENTATIONS: [&str; 4] = ["btree", "btree_delete", "brie", "eqrel"];
const OTHER_QUALIFIERS: [&str; 8] =
    ["inline", "no_inline", "magic", "no_magic", "overridable", "input", "output", "printsize"];

impl Parser<'_> {
    pub(super) fn item(&mut self, block: &mut Block, overrides: &mut Vec<Ident>) -> Parsed<()> {
        if self.at_name(0) {
            block.items.rules.push(self.rule()?);
            return Ok(());
        }
        let (keyword, span) = (self.peek(0).fixed(), self.peek(0).span);
        if !DIRECTIVES.contains(&keyword) {
            return self.no_item();
        }
        self.advance();
        let nested = self.component_depth > 0;
        match keyword {
            ".decl" => self.relations(&mut block.items)?,
            ".type" | ".number_type" | ".symbol_type" => {
                block.items.types.push(self.type_declaration(keyword, span)?);
            }
            ".input" | ".output" | ".printsize" | ".limitsize" => {
                self.directives(io_kind(&keyword[1..]), &mut block.items)?;
            }
            ".lattice" => block.items.lattices.push(self.lattice()?),
            ".comp" => block.components.push(self.component()?),
            ".init" => block.instances.push(self.instance()?),
            ".override" if nested => overrides.push(self.name("the name of a relation")?),
            ".functor" if !nested => self.functor()?,
            ".pragma" if !nested => self.pragma()?,
            _ => {
                let place = match keyword {
                    ".plan" => "directly after a rule",
                    ".override" => "inside a component",
                    _ => "outside components",
                };
                self.report.error(span, format!("`{keyword}` may only stand {place}"));
                return Err(Stopped);
            }
        }
        Ok(())
    }

    fn no_item(&mut self) -> Parsed<()> {
        if self.at(".")
            && let Kind::Name(word) = &self.peek(1).kind
        {
            let (span, word) = (self.peek(0).span.to(self.peek(1).span), format!(".{word}"));
            if !DIRECTIVES.contains(&word.as_str()) {
                self.report
                    .error(span, format!("there is no directive `{word}`"))
                    .suggest(&word, DIRECTIVES.iter().copied());
                return Err(Stopped);
            }
        }
        self.expected_name("a declaration, a rule or a fact")
    }

    fn relations(&mut self, items: &mut Items) -> Parsed<()> {
        let names = self.separated(",", |parser| parser.name("the name of a relation"))?;
        let (mut columns, mut delta_of) = (Vec::new(), None);
        if self.eat("=") {
            self.expect("debug_delta")?;
            self.expect("(")?;
            delta_of = Some(self.qualified_name("the name of a relation")?);
            self.expect(")")?;
        } else {
            columns = self.list(["(", ")"], Self::attribute)?;
        }
        let qualifiers = self.qualifiers()?;
        let choice_domains = self.choice_domains()?;
        for name in names {
            let legacy = qualifiers.iter().filter_map(|qualifier| io_kind(qualifier));
            items.directives.extend(legacy.map(|io| Directive {
                io: Some(io),
                relation: name.clone(),
                parameters: Vec::new(),
            }));
            self.report.copy(columns.len(), "this list of relations", name.span)?;
            items.relations.push(Relation {
                name,
                columns: columns.clone(),
                qualifiers: qualifiers.clone(),
                choice_domains: choice_domains.clone(),
                delta_of: delta_of.clone(),
            });
        }
        Ok(())
    }

    fn attribute(&mut self) -> Parsed<Attribute> {
        let name = self.name("the name of an attribute")?;
        if !self.eat(":") {
            if let Some(problem) = self.complain("`:`") {
                problem.help(format!("an attribute needs a type, as in `{name}: symbol`"));
            }
            return Err(Stopped);
        }
        let ty = self.qualified_name("a type")?;
        let is_lattice = self.eat("<");
        if is_lattice {
            self.expect(">")?;
        }
        Ok(Attribute { name, ty, is_lattice })
    }

    fn qualifiers(&mut self) -> Parsed<Vec<&'static str>> {
        let mut qualifiers = Vec::new();
        while let word = self.peek(0).fixed()
            && (REPRESENTATIONS.contains(&word) || OTHER_QUALIFIERS.contains(&word))
        {
            let span = self.advance().span;
            let is_representation = |word: &&str| REPRESENTATIONS.contains(word);
            let rival = qualifiers.iter().copied().find(is_representation);
            if qualifiers.contains(&word) {
                self.report.error(span, format!("the qualifier `{word}` is given twice"));
            } else if let Some(rival) = rival.filter(|_| is_representation(&word)) {
                self.report
                    .error(span, format!("a relation cannot be both `{rival}` and `{word}`"));
            } else {
                qualifiers.push(word);
            }
            if io_kind(word).is_some() {
                let message = format!("the qualifier `{word}` is deprecated");
                self.report
                    .warn(Warning::DeprecatedQualifier, span, message)
                    .help(format!("use the directive `.{word}`"));
            }
        }
        Ok(qualifiers)
    }

    fn choice_domains(&mut self) -> Parsed<Vec<Vec<Ident>>> {
        let column = |parser: &mut Self| parser.name("the name of an attribute");
        let mut domains = Vec::new();
        while self.eat("choice-domain") {
            domains.extend(self.separated(",", |parser| {
                if !parser.eat("(") {
                    return Ok(vec![column(parser)?]);
                }
                let columns = parser.separated(",", column)?;
                parser.expect(")").map(|()| columns)
            })?);
        }
        Ok(domains)
    }

    fn type_declaration(&mut self, keyword: &str, start: Span) -> Parsed<Type> {
        let name = self.name("the name of a type")?;
        let definition = if keyword == ".type" && self.eat("<:") {
            Definition::Subtype(self.qualified_name("a type")?)
        } else if keyword == ".type" && self.eat("=") {
            self.definition()?
        } else {
            let base = if keyword == ".number_type" { "number" } else { "symbol" };
            let (span, message) =
                (self.since(start), "this form of type declaration is deprecated");
            self.report
                .warn(Warning::DeprecatedTypeDeclaration, span, message)
                .help(format!("write `.type {} <: {base}`", name.name));
            Definition::Subtype(Ident { name: base.into(), span })
        };
        Ok(Type { name, definition })
    }

    fn definition(&mut self) -> Parsed<Definition> {
        if self.at("[") {
            return self.list(["[", "]"], Self::attribute).map(Definition::Record);
        }
        if self.peek(1).fixed() != "{" {
            return self
                .separated("|", |parser| parser.qualified_name("a type"))
                .map(Definition::Union);
        }
        let branch = |parser: &mut Self| {
            let name = parser.name("the name of a branch")?;
            Ok(Branch { name, fields: parser.list(["{", "}"], Self::attribute)? })
        };
        self.separated("|", branch).map(Definition::Adt)
    }

    fn directives(&mut self, io: Option<DirectiveKind>, items: &mut Items) -> Parsed<()> {
        let relations =
            self.separated(",", |parser| parser.qualified_name("the name of a relation"))?;
        let parameters =
            if self.at("(") { self.list(["(", ")"], Self::parameter)? } else { Vec::new() };
        for relation in relations {
            let directive = Directive { io, relation, parameters: parameters.clone() };
            self.report.copy(
                directive.size(),
                "this list of relations",
                directive.relation.span,
            )?;
            items.directives.push(directive);
        }
        Ok(())
    }

    fn parameter(&mut self) -> Parsed<(Ident, String)> {
        let key = self.name("the name of a parameter")?;
        self.expect("=")?;
        let value = match &self.peek(0).kind {
            Kind::String(text) => unescape(text),
            Kind::Name(word) => word.to_string(),
            Kind::Fixed(word) if RESERVED.contains(word) => word.to_string(),
            Kind::Number(Number::Integer(value)) => value.to_string(),
            _ => return self.expected("a string, a name or an integer"),
        };
        self.advance();
        Ok((key, value))
    }

    fn lattice(&mut self) -> Parsed<Lattice> {
        let ty = self.qualified_name("a type")?;
        self.expect("<")?;
        self.expect(">")?;
        let entries = self.list(["{", "}"], |parser| {
            let key = parser.name("`Bottom`, `Top`, `Lub` or `Glb`")?;
            parser.expect("->")?;
            Ok((key, parser.term()?))
        })?;
        Ok(Lattice { ty, entries })
    }

    fn component(&mut self) -> Parsed<Component> {
        let header = self.component_type()?;
        let bases =
            if self.eat(":") { self.separated(",", Self::component_type)? } else { Vec::new() };
        if self.component_depth >= limits::COMPONENT_DEPTH {
            let message = format!("components nest more than {} deep", limits::COMPONENT_DEPTH);
            self.report.error(header.name.span, message);
            return Err(Stopped);
        }
        self.expect("{")?;
        let mut overrides = Vec::new();
        self.component_depth += 1;
        let block = self.block(&mut overrides);
        self.component_depth -= 1;
        self.expect("}")?;
        Ok(Component { header, bases, overrides, block })
    }

    fn component_type(&mut self) -> Parsed<ComponentType> {
        let name = self.name("the name of a component")?;
        let argument = |parser: &mut Self| parser.qualified_name("the name of a type or component");
        let arguments = if self.at("<") { self.list(["<", ">"], argument)? } else { Vec::new() };
        Ok(ComponentType { name, arguments })
    }

    fn instance(&mut self) -> Parsed<Instance> {
        let name = self.name("the name of an instance")?;
        self.expect("=")?;
        Ok(Instance { name, component: self.component_type()? })
    }

    fn functor(&mut self) -> Parsed<()> {
        let name = self.name("the name of a functor")?;
        let parameters = self.list(["(", ")"], |parser| {
            if parser.peek(1).fixed() == ":" {
                return parser.attribute();
            }
            let ty = parser.qualified_name("a type")?;
            Ok(Attribute { name: ty.clone(), ty, is_lattice: false })
        })?;
        self.expect(":")?;
        let result = self.qualified_name("a type")?;
        let stateful = self.eat("stateful");
        self.program.functors.push(Functor { name, parameters, result, stateful });
        Ok(())
    }

    fn pragma(&mut self) -> Parsed<()> {
        let Some(key) = self.string() else {
            return self.expected("a string");
        };
        let value = self.string().map(|value| value.name.to_string()).unwrap_or_default();
        self.program.pragmas.push(Pragma { key, value });
        Ok(())
    }

    fn string(&mut self) -> Option<Ident> {
        let Kind::String(text) = &self.peek(0).kind else {
            return None;
        };
        Some(Ident { name: text.clone(), span: self.advance().span })
    }
}

fn io_kind(word: &str) -> Option<DirectiveKind> {
    match word {
        "input" => Some(DirectiveKind::Input),
        "output" => Some(DirectiveKind::Output),
        "printsize" => Some(DirectiveKind::PrintSize),
        _ => None,
    }
}

/// Soufflé reads the escapes of a parameter's value a second time, so that `"\\t"` is a tab too.
fn unescape(value: &str) -> String {
    value.replace("\\\"", "\"").replace("\\t", "\t").replace("\\r", "\r").replace("\\n", "\n")
}
