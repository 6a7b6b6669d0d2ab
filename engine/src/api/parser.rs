//! The options for reading a program.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use squid_dl_facts::{Datum, Diagnostic, Symbols, Value};

use super::datum;
use crate::compile::{Compiler, Halt};
use crate::eval::{Records, UserFunctor};
use crate::ir::{self, FunctorId};
use crate::report::Report;
use crate::source::{Source, Sources};
use crate::{Error, ErrorKind, Program, Warning};

/// A form that a program takes on its way to evaluation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// After `#include`, `#if` and macros.
    Preprocessed,
    /// With each `.init` replaced by its component's contents.
    Instantiated,
    /// Checked, and without disjunctions, witnesses, lattices or inline relations.
    Lowered,
    /// What the evaluator sees.
    Core,
}

type TypedFunctor = Arc<dyn Fn(&[Datum<'_>]) -> Result<Datum<'static>, String> + Send + Sync>;

#[derive(Clone)]
enum Functor {
    Typed(TypedFunctor),
    Raw(UserFunctor),
}

/// Reads and checks programs. [`Program::parse`] and [`Program::load`] use one with the defaults.
///
/// ```
/// use squid_dl_engine::{Datum, Parser};
///
/// let program = Parser::new()
///     .define("GREETING", "\"hello\"")
///     .functor("shout", |arguments| Ok(arguments[0].to_string().to_uppercase().into()))
///     .parse("shout.dl", "
///         .functor shout(text: symbol): symbol
///         .decl said(text: symbol)
///         .output said
///         said(@shout(GREETING)).
///     ")?;
/// let results = program.run().evaluate()?;
/// assert!(results.rows("said").eq([[Datum::from("HELLO")]]));
/// # Ok::<(), squid_dl_engine::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Parser {
    pub(crate) include_dirs: Vec<PathBuf>,
    pub(crate) macros: Vec<(String, String)>,
    pub(crate) pragmas: Vec<(String, String)>,
    pub(crate) preprocess: bool,
    pub(crate) legacy: bool,
    pub(crate) sandbox: bool,
    muted: Vec<Warning>,
    functors: Vec<(String, Functor)>,
}

impl Default for Parser {
    fn default() -> Self {
        Self::new()
    }
}

impl Parser {
    /// A parser that preprocesses, gives all warnings, and lets programs use files.
    pub fn new() -> Self {
        Self {
            include_dirs: Vec::new(),
            macros: Vec::new(),
            pragmas: Vec::new(),
            preprocess: true,
            legacy: false,
            sandbox: false,
            muted: Vec::new(),
            functors: Vec::new(),
        }
    }

    /// Adds a directory to search for included files, after that of the including file.
    pub fn include_dir(mut self, directory: impl Into<PathBuf>) -> Self {
        self.include_dirs.push(directory.into());
        self
    }

    /// Defines a macro, as `#define name body` does. The body is program text.
    pub fn define(mut self, name: impl Into<String>, body: impl Into<String>) -> Self {
        self.macros.push((name.into(), body.into()));
        self
    }

    /// Sets a pragma, in place of the program's own value for `key`.
    pub fn pragma(mut self, key: impl Into<String>, value: impl Into<String>) -> Self {
        self.pragmas.push((key.into(), value.into()));
        self
    }

    /// Whether to run the C preprocessor. Without it, lines that start with `#` are skipped.
    pub fn preprocess(mut self, enabled: bool) -> Self {
        self.preprocess = enabled;
        self
    }

    /// Whether to accept old syntax without warnings, and any value of its primitive in a head's column.
    pub fn legacy(mut self, enabled: bool) -> Self {
        self.legacy = enabled;
        self
    }

    /// Whether to keep the program from all files, for text that is not trusted.
    ///
    /// Includes and directives that name a file are then errors, and its runs take no
    /// [`fact_dir`](crate::Run::fact_dir) or [`output`](crate::Run::output). Limit time and memory on each run.
    pub fn sandbox(mut self, enabled: bool) -> Self {
        self.sandbox = enabled;
        self
    }

    /// Switches one kind of warning on or off.
    pub fn warning(mut self, warning: Warning, enabled: bool) -> Self {
        self.muted.retain(|&muted| muted != warning);
        self.muted.extend((!enabled).then_some(warning));
        self
    }

    /// Supplies the functor that programs declare as `.functor name(...)` and call as `@name(...)`.
    ///
    /// The arguments and the result have the declared types; records and ADT values are symbols that spell
    /// them. An error ends the run. The engine decides how often, and on which thread, `function` is called.
    pub fn functor(
        mut self,
        name: impl Into<String>,
        function: impl Fn(&[Datum<'_>]) -> Result<Datum<'static>, String> + Send + Sync + 'static,
    ) -> Self {
        self.functors.push((name.into(), Functor::Typed(Arc::new(function))));
        self
    }

    /// Supplies a functor that works on words and may intern symbols and records, like Soufflé's `stateful` ones.
    pub fn raw_functor(
        mut self,
        name: impl Into<String>,
        function: impl Fn(&[Value], &mut Symbols, &mut Records) -> Result<Value, String>
        + Send
        + Sync
        + 'static,
    ) -> Self {
        self.functors.push((name.into(), Functor::Raw(Arc::new(function))));
        self
    }

    /// Reads the program `text`, which messages call `name`.
    pub fn parse(&self, name: &str, text: &str) -> Result<Program, Error> {
        let text = text.strip_prefix('\u{FEFF}').unwrap_or(text);
        self.build(|sources| sources.add(name, None, text.to_owned()))
    }

    /// Reads the program in the file at `path`.
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Program, Error> {
        self.build(|sources| sources.read(path.as_ref()))
    }

    /// Prints the program at `path` as it is at `stage`. Errors that later stages would find are not looked for.
    pub fn show(&self, path: impl AsRef<Path>, stage: Stage) -> Result<String, Error> {
        let (mut sources, mut report) = (Sources::default(), self.report());
        let main =
            sources.read(path.as_ref()).map_err(|error| Error::new(ErrorKind::Program, [error]))?;
        let compiler = Compiler {
            options: self,
            stop_at: Some(stage),
            sources: &mut sources,
            report: &mut report,
        };
        match compiler.compile(&main) {
            Err(Halt::Shown(text)) => Ok(text),
            _ => Err(Error::new(ErrorKind::Program, report.finish(&sources))),
        }
    }

    fn build(
        &self,
        read: impl FnOnce(&mut Sources) -> Result<Arc<Source>, Diagnostic>,
    ) -> Result<Program, Error> {
        let (mut sources, mut report) = (Sources::default(), self.report());
        let main = read(&mut sources).map_err(|error| Error::new(ErrorKind::Program, [error]))?;
        let compiler =
            Compiler { options: self, stop_at: None, sources: &mut sources, report: &mut report };
        let outcome = compiler.compile(&main);
        let diagnostics = report.finish(&sources);
        let Ok(compiled) = outcome else {
            return Err(Error::new(ErrorKind::Program, diagnostics));
        };
        let functors = (0..compiled.core.functors.len())
            .map(|index| self.bind(&compiled.core, FunctorId::new(index)));
        let functors = functors.collect();
        Ok(Program::new(compiled, sources, diagnostics, functors, self.sandbox))
    }

    fn report(&self) -> Report {
        let mut report = Report::new(self.muted.clone());
        if self.legacy {
            report.mute(Warning::LEGACY);
        }
        report
    }

    /// The supplied function for a declared functor.
    fn bind(&self, core: &Arc<ir::Program>, id: FunctorId) -> Option<UserFunctor> {
        let name = &core.functors[id.index()].name;
        let function = match self.functors.iter().rfind(|(supplied, _)| supplied == name)? {
            (_, Functor::Raw(function)) => return Some(function.clone()),
            (_, Functor::Typed(function)) => function.clone(),
        };
        let core = core.clone();
        Some(Arc::new(move |words, symbols, records| {
            let declared = &core.functors[id.index()];
            let decode = |(&word, &ty)| datum::decode(word, ty, &core, symbols, records);
            let result =
                function(&words.iter().zip(&declared.parameters).map(decode).collect::<Vec<_>>())?;
            datum::encode(&result, declared.result, &core, symbols, records)
        }))
    }
}

impl fmt::Debug for Parser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parser").field("sandbox", &self.sandbox).finish_non_exhaustive()
    }
}
