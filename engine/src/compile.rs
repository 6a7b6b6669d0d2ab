//! The order of the passes, from text to the core language.

use std::sync::Arc;

use squid_dl_facts::Schema;

use crate::check::declarations::{Catalog, forbid_files};
use crate::check::dependencies::Graph;
use crate::check::inlining::Inlined;
use crate::check::{clauses, grounding, inference, lints};
use crate::lower::{components, core, debug_delta, disjunction, inline, lattices, records, scopes};
use crate::pragmas::Pragmas;
use crate::report::{Report, Stopped};
use crate::source::{Includes, Source, Sources, Span};
use crate::survey::Survey;
use crate::syntax::ast::{Declarations, Items, Name};
use crate::syntax::clause::{Clause, FreshNames};
use crate::syntax::{self, Nesting, Token};
use crate::{Parser, Stage, Warning, ir, preprocess, schema};

/// A program that nests no deeper than this is compiled on the caller's stack.
const SHALLOW: usize = 32;
/// The stack that a deeper one gets for each level. It is ample even for a debug build.
const STACK_PER_LEVEL: usize = 16 << 10;
const STACK_BASE: usize = 2 << 20;

/// All that later stages need to know of a program.
pub(crate) struct Compiled {
    pub(crate) core: Arc<ir::Program>,
    /// For each rule, where each literal of its body and then its head was written.
    pub(crate) literal_spans: Vec<Vec<Span>>,
    pub(crate) survey: Survey,
    pub(crate) schema: Arc<Schema>,
    pub(crate) inlined: Inlined,
    pub(crate) pragmas: Pragmas,
}

/// Why compiling ended early.
pub(crate) enum Halt {
    /// The report says why.
    Failed,
    /// The text of the stage that was asked for.
    Shown(String),
}

impl From<Stopped> for Halt {
    fn from(_: Stopped) -> Self {
        Self::Failed
    }
}

pub(crate) struct Compiler<'a> {
    pub(crate) options: &'a Parser,
    pub(crate) stop_at: Option<Stage>,
    pub(crate) sources: &'a mut Sources,
    pub(crate) report: &'a mut Report,
}

impl Compiler<'_> {
    pub(crate) fn compile(mut self, main: &Source) -> Result<Compiled, Halt> {
        let tokens = self.tokenize(main)?;
        let nesting = Nesting::measure(&tokens, self.report)?;
        if nesting.depth <= SHALLOW {
            return self.translate(tokens, nesting);
        }
        let thread =
            std::thread::Builder::new().stack_size(STACK_BASE + nesting.depth * STACK_PER_LEVEL);
        let outcome = std::thread::scope(|scope| {
            let running = thread.spawn_scoped(scope, || self.translate(tokens, nesting))?;
            Ok(running.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        });
        outcome.unwrap_or_else(|error: std::io::Error| {
            let start = Span::new(main.start, main.start);
            self.report.error(
                start,
                format!("cannot get the stack that this deep program needs: {error}"),
            );
            Err(Halt::Failed)
        })
    }

    fn tokenize(&mut self, main: &Source) -> Result<Vec<Token>, Halt> {
        let options = self.options;
        let includes = Includes { directories: &options.include_dirs, sandbox: options.sandbox };
        let expands =
            options.preprocess && (!options.macros.is_empty() || preprocess::is_needed(&main.text));
        let expanded = expands
            .then(|| preprocess::run(main, &options.macros, &includes, self.sources, self.report));
        let expanded = expanded.transpose()?;
        self.show(Stage::Preprocessed, || {
            format!("{}\n", expanded.as_ref().map_or(&main.text, |it| &it.text).trim_end())
        })?;
        Ok(syntax::tokenize(main, expanded.as_ref(), &includes, self.sources, self.report)?)
    }

    fn translate(&mut self, tokens: Vec<Token>, nesting: Nesting) -> Result<Compiled, Halt> {
        let parsed = syntax::parse(&tokens, &nesting, self.report)?;
        drop((tokens, nesting));
        let pragmas = Pragmas::new(&parsed.pragmas, &self.options.pragmas, self.report);
        if pragmas.is_set("no-warn") {
            self.report.mute(Warning::ALL);
        }
        let items = components::instantiate(parsed.block, self.report)?;
        self.show(Stage::Instantiated, || items.to_string())?;

        lints::variables(&items.rules, self.report);
        let Items { types, lattices, relations, directives, rules } = items;
        let mut program =
            Declarations { types, lattices, functors: parsed.functors, relations, directives };
        let mut fresh = FreshNames::default();
        let mut clauses = disjunction::expand(rules, self.report)?;
        debug_delta::define(&mut program, &mut clauses, self.report);
        lattices::lower(&program, &mut clauses, &mut fresh, self.report);

        let catalog = Catalog::new(&program, self.report)?;
        let inlined = Inlined::new(&program.relations, &clauses, |name| {
            pragmas.lists("inline-exclude", name)
        });
        self.check_declarations(&program, &clauses, &pragmas);
        inlined.check_uses(&clauses, &program.directives, &catalog, self.report);
        let inline_order = self.check_dependencies(&program, &clauses, &catalog, &inlined);
        let legacy = self.options.legacy || pragmas.is_set("legacy");
        for clause in &mut clauses {
            clauses::check(clause, &catalog, self.report);
            if !clause.is_fact() {
                records::split_equations(clause);
                let given = grounding::given(clause, inlined.contains(&clause.head.relation.name));
                scopes::resolve(clause, &given, &mut fresh, self.report)?;
                grounding::check(clause, given, self.report);
            }
            inference::infer(clause, &catalog, legacy, self.report);
        }
        self.report.checkpoint()?;

        let clauses = inline::expand(clauses, &inline_order, &mut fresh, self.report)?;
        self.show(Stage::Lowered, || {
            clauses.iter().fold(program.to_string(), |text, clause| text + &format!("{clause}\n"))
        })?;
        let survey = Survey::new(&program, &clauses, &catalog, &pragmas);
        let (core, literal_spans) = core::translate(&program, clauses, &catalog, self.sources);
        self.show(Stage::Core, || core.to_string())?;
        let schema = Arc::new(schema::describe(&program, &core));
        Ok(Compiled { core: Arc::new(core), literal_spans, survey, schema, inlined, pragmas })
    }

    fn check_declarations(
        &mut self,
        program: &Declarations,
        clauses: &[Clause],
        pragmas: &Pragmas,
    ) {
        let excused = |name: &str| pragmas.lists("suppress-warnings", name);
        lints::relations(&program.relations, &program.directives, clauses, excused, self.report);
        if self.options.sandbox {
            forbid_files(&program.directives, self.report);
        }
    }

    /// Returns the inline relations in the order in which to expand them.
    fn check_dependencies(
        &mut self,
        program: &Declarations,
        clauses: &[Clause],
        catalog: &Catalog<'_>,
        inlined: &Inlined,
    ) -> Vec<Name> {
        let graph = Graph::new(clauses, catalog);
        graph.check_stratification(self.report);
        graph.check_counters(clauses, self.report);
        graph.check_plans(clauses, &program.directives, self.report);
        inlined.order(&graph, catalog, self.report)
    }

    fn show(&self, stage: Stage, text: impl FnOnce() -> String) -> Result<(), Halt> {
        if self.stop_at == Some(stage) { Err(Halt::Shown(text())) } else { Ok(()) }
    }
}
