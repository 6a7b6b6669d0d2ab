//! A checked program.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use squid_dl_facts::{Diagnostic, Relation, Schema, nearest};

use crate::compile::Compiled;
use crate::eval::UserFunctor;
use crate::ir::{self, DirectiveKind, RelationId};
use crate::source::Sources;
use crate::survey::Survey;
use crate::{Error, ErrorKind, Parser, Run};

/// A checked program, which can be [run](Self::run) any number of times, from any thread. Clones are cheap.
#[derive(Clone)]
pub struct Program(pub(super) Arc<Parts>);

pub(super) struct Parts {
    pub(super) compiled: Compiled,
    pub(super) sources: Sources,
    functors: Vec<Option<UserFunctor>>,
    pub(super) sandbox: bool,
    warnings: Vec<Diagnostic>,
}

impl Program {
    /// Reads a program with the default options of [`Parser`].
    pub fn parse(text: &str) -> Result<Self, Error> {
        Parser::new().parse("<program>", text)
    }

    /// Reads a program from a file, with the default options of [`Parser`].
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Parser::new().load(path)
    }

    pub(super) fn new(
        compiled: Compiled,
        sources: Sources,
        warnings: Vec<Diagnostic>,
        functors: Vec<Option<UserFunctor>>,
        sandbox: bool,
    ) -> Self {
        Self(Arc::new(Parts { compiled, sources, functors, sandbox, warnings }))
    }

    /// Prepares a run. Give it rows and limits, and then call [`Run::evaluate`].
    pub fn run(&self) -> Run<'_> {
        Run::new(self)
    }

    /// What is legal in the program, but often a slip.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    /// The declared types and relations. Keys come from `choice-domain`, and files from the first `.input`.
    ///
    /// A record type or an ADT appears as a subtype of `symbol`, whose values are text such as `[1, nil]`.
    pub fn schema(&self) -> &Arc<Schema> {
        &self.0.compiled.schema
    }

    /// The relations with an `.output`.
    pub fn outputs(&self) -> impl Iterator<Item = &Relation> {
        let ids = self.with_directive(DirectiveKind::Output);
        ids.map(|id| &self.schema().relations()[id.index()])
    }

    /// The relations with an `.input` that an `.output` or a `.printsize` depends on. No others are loaded.
    pub fn inputs(&self) -> impl Iterator<Item = &Relation> {
        let roots = self
            .with_directive(DirectiveKind::Output)
            .chain(self.with_directive(DirectiveKind::PrintSize));
        let needed = ir::needed(self.core(), roots);
        let ids = self.with_directive(DirectiveKind::Input).filter(move |id| needed[id.index()]);
        ids.map(|id| &self.schema().relations()[id.index()])
    }

    /// The value that `.pragma` or [`Parser::pragma`] gave to `key`.
    pub fn pragma(&self, key: &str) -> Option<&str> {
        self.0.compiled.pragmas.get(key)
    }

    pub(super) fn core(&self) -> &ir::Program {
        &self.0.compiled.core
    }

    pub(super) fn survey(&self) -> &Survey {
        &self.0.compiled.survey
    }

    pub(super) fn with_directive(&self, kind: DirectiveKind) -> impl Iterator<Item = RelationId> {
        let has_directive = move |&id: &RelationId| {
            self.core().relation(id).directives.iter().any(|it| it.kind == kind)
        };
        self.core().relation_ids().filter(has_directive)
    }

    /// The relation called `name`, which must have rows of its own.
    pub(super) fn stored_relation(&self, name: &str) -> Result<RelationId, Error> {
        if self.0.compiled.inlined.contains(name) {
            return Err(Error::input(Diagnostic::error(format!(
                "`{name}` is inline, and so has no rows"
            ))));
        }
        self.schema().position(name).map(RelationId::new).ok_or_else(|| {
            let names = self.core().relations.iter().map(|relation| relation.name.as_str());
            let error = Diagnostic::error(format!("the program has no relation `{name}`"));
            Error::input(error.with_suggestion(nearest(name, names)))
        })
    }

    /// The functions behind the declared functors. Those that `needed` relations call must have been supplied.
    pub(super) fn functors(&self, needed: &[bool]) -> Result<Vec<UserFunctor>, Error> {
        let mut calls = self.survey().calls.iter().filter(|(_, caller)| needed[caller.index()]);
        if let Some((missing, _)) =
            calls.find(|(functor, _)| self.0.functors[functor.index()].is_none())
        {
            let ir::Functor { name, location, .. } = &self.core().functors[missing.index()];
            let error = Diagnostic::error(format!("the functor `{name}` has no implementation"))
                .with_note("squid-dl loads no shared libraries")
                .with_help("supply it as a Rust closure, with `Parser::functor` of the crate `squid-dl-engine`");
            return Err(Error::new(ErrorKind::Program, [self.locate(error, location)]));
        }
        let unused =
            || -> UserFunctor { Arc::new(|_, _, _| Err("it has no implementation".to_owned())) };
        Ok(self.0.functors.iter().map(|supplied| supplied.clone().unwrap_or_else(unused)).collect())
    }

    /// Points `diagnostic` at a place in the program, unless it has one already.
    pub(super) fn locate(&self, diagnostic: Diagnostic, location: &ir::Location) -> Diagnostic {
        match self.0.sources.excerpt_at(location).filter(|_| diagnostic.location().is_none()) {
            Some(excerpt) => diagnostic.at(excerpt),
            None => diagnostic,
        }
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self.core(), f)
    }
}
