//! Soufflé's flags for reading a program, those that change no result, and those that cannot be honoured.

use std::path::PathBuf;

use squid_dl_engine::{Parser, Warning};
use squid_dl_facts::{Diagnostic, nearest};

use crate::error::{Error, Result};

/// Soufflé's warnings about comments and annotations, which are never given here.
const UNUSED_WARNINGS: [&str; 2] = ["useless-doc-comment", "useless-annotation"];

#[derive(clap::Args)]
pub(super) struct SouffleArgs {
    /// A further directory to search for included files
    #[arg(short = 'I', long, value_name = "DIR", help_heading = "Program")]
    include_dir: Vec<PathBuf>,

    /// Macros to define, such as "DEPTH=3 DEBUG"
    #[arg(short = 'M', long = "macro", value_name = "MACROS", help_heading = "Program")]
    macros: Vec<String>,

    /// Set a pragma, in place of the program's
    #[arg(short = 'P', long, value_name = "KEY[:VALUE]", help_heading = "Program")]
    pragma: Vec<String>,

    /// Do not run the C preprocessor
    #[arg(long, help_heading = "Program")]
    no_preprocessor: bool,

    /// Accept old syntax silently, and do not check subtypes in heads
    #[arg(long, help_heading = "Program")]
    legacy: bool,

    /// Relations not to inline, with commas between them
    #[arg(long, value_name = "RELATIONS", help_heading = "Program")]
    inline_exclude: Option<String>,

    /// Derive only the rows of these relations, or `*`, that are asked for; no result changes
    #[arg(short = 'm', long, value_name = "RELATIONS", help_heading = "Program")]
    magic_transform: Option<String>,

    /// Relations to leave out of -m
    #[arg(long, value_name = "RELATIONS", help_heading = "Program")]
    magic_transform_exclude: Option<String>,

    /// Show no warnings
    #[arg(short = 'w', long, help_heading = "Warnings")]
    pub(super) no_warn: bool,

    /// Show a warning, or `all`, in spite of -w and --wno
    #[arg(short = 'W', long, value_name = "NAME", help_heading = "Warnings")]
    warn: Vec<String>,

    /// Hide a warning, or `all`
    #[arg(long, value_name = "NAME", help_heading = "Warnings")]
    wno: Vec<String>,

    #[command(flatten)]
    _hints: Hints,

    #[command(flatten)]
    refused: Refused,
}

/// Flags that only tune Soufflé.
#[derive(clap::Args)]
struct Hints {
    /// Accepted and ignored: there is no compile step
    #[arg(short = 'c', long, help_heading = "Compatibility")]
    compile: bool,

    #[arg(short = 'C', long, hide = true)]
    compile_many: bool,

    #[arg(short = 'z', long, hide = true)]
    disable_transformers: Option<String>,
    #[arg(short = 'a', long, hide = true)]
    auto_schedule: Option<String>,
    #[arg(long, hide = true)]
    emit_statistics: bool,
    #[arg(long, hide = true)]
    profile_frequency: bool,
    #[arg(short = 'v', long, hide = true)]
    verbose: bool,
}

/// Flags that ask for something that only Soufflé makes.
#[derive(clap::Args)]
struct Refused {
    #[arg(short = 'o', long, hide = true)]
    dl_program: Option<String>,
    #[arg(short = 'g', long, hide = true)]
    generate: Option<String>,
    #[arg(short = 'G', long, hide = true)]
    generate_many: Option<String>,
    #[arg(short = 's', long, hide = true)]
    swig: Option<String>,
    #[arg(short = 'l', long, hide = true)]
    libraries: Vec<String>,
    #[arg(short = 'L', long, hide = true)]
    library_dir: Vec<String>,
    #[arg(short = 't', long, hide = true)]
    provenance: Option<String>,
    #[arg(short = 'r', long, hide = true)]
    debug_report: Option<String>,
    #[arg(long, hide = true)]
    live_profile: bool,
    #[arg(long, hide = true)]
    preprocessor: Option<String>,
}

impl Refused {
    fn check(&self) -> Result<()> {
        let executable = (
            "builds no executable",
            "leave the flag out: the program runs at once; `-D DIR` says where outputs go",
        );
        let code =
            ("generates no code", "to embed a program, use the Rust crate `squid-dl-engine`");
        let library = (
            "loads no shared library",
            "supply functors as Rust closures, with `Parser::functor` of the crate `squid-dl-engine`",
        );
        let flags = [
            (self.dl_program.is_some(), "-o", executable),
            (self.generate.is_some(), "-g", code),
            (self.generate_many.is_some(), "-G", code),
            (self.swig.is_some(), "-s", code),
            (!self.libraries.is_empty(), "-l", library),
            (!self.library_dir.is_empty(), "-L", library),
            (
                self.provenance.as_ref().is_some_and(|mode| mode != "none"),
                "-t",
                ("has no explain shell", "use `--why 'relation(values)'`"),
            ),
            (self.debug_report.is_some(), "-r", ("writes no debug report", "use `--show STAGE`")),
            (self.live_profile, "--live-profile", ("has no live profiler", "use `--profile`")),
            (
                self.preprocessor.is_some(),
                "--preprocessor",
                ("runs no other program", "leave the flag out to use the built-in preprocessor"),
            ),
        ];
        match flags.into_iter().find(|&(given, ..)| given) {
            Some((_, flag, (reason, alternative))) => {
                Err(Diagnostic::error(format!("`{flag}` is not supported: squid-dl {reason}"))
                    .with_help(alternative)
                    .into())
            }
            None => Ok(()),
        }
    }
}

impl SouffleArgs {
    pub(super) fn parser(&self) -> Result<Parser> {
        self.refused.check()?;
        let mut parser = Parser::new().preprocess(!self.no_preprocessor).legacy(self.legacy);
        for directory in &self.include_dir {
            if !directory.is_dir() {
                return Err(Error::message(format!(
                    "there is no include directory {}",
                    directory.display()
                )));
            }
            parser = parser.include_dir(directory);
        }
        for definition in self.macros.iter().flat_map(|macros| macros.split_whitespace()) {
            let (name, body) = definition.split_once('=').unwrap_or((definition, "1"));
            parser = parser.define(name, body);
        }
        for pragma in &self.pragma {
            let (key, value) = pragma.split_once(':').unwrap_or((pragma, ""));
            parser = parser.pragma(key, value);
        }
        let lists = [
            ("inline-exclude", &self.inline_exclude),
            ("magic-transform", &self.magic_transform),
            ("magic-transform-exclude", &self.magic_transform_exclude),
        ];
        for (key, relations) in lists {
            parser =
                relations.iter().fold(parser, |parser, relations| parser.pragma(key, relations));
        }
        let hidden = self.wno.iter().map(String::as_str).chain(self.no_warn.then_some("all"));
        let shown = self.warn.iter().map(|name| (name.as_str(), true));
        let mut switches: Vec<_> = hidden.map(|name| (name, false)).chain(shown).collect();
        // A warning that is named wins over `all`.
        switches.sort_by_key(|&(name, _)| name != "all");
        for (name, enabled) in switches {
            parser =
                warnings(name)?.fold(parser, |parser, warning| parser.warning(warning, enabled));
        }
        Ok(parser)
    }
}

fn warnings(name: &str) -> Result<impl Iterator<Item = Warning>> {
    let names = || Warning::ALL.iter().map(|warning| warning.name()).chain(["all"]);
    if !names().chain(UNUSED_WARNINGS).any(|known| known == name) {
        return Err(Diagnostic::error(format!("there is no warning `{name}`"))
            .with_note(format!("the warnings are {}", names().collect::<Vec<_>>().join(", ")))
            .with_suggestion(nearest(name, names()))
            .into());
    }
    Ok(Warning::ALL.iter().copied().filter(move |warning| name == "all" || warning.name() == name))
}
