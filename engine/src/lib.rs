//! An embedded Datalog engine that runs Soufflé programs with no compile step.
//!
//! A [`Parser`] reads and checks a [`Program`]. A [`Run`] gives it rows and limits, and evaluates it to
//! [`Results`]. Rows come from Rust, from a fact directory, or from a [`Database`] that many runs share.
//!
//! ```
//! use squid_dl_engine::{Datum, Program};
//!
//! let program = Program::parse("
//!     .decl edge(from: number, to: number)
//!     .decl path(from: number, to: number)
//!     .input edge
//!     .output path
//!     path(x, y) :- edge(x, y).
//!     path(x, z) :- path(x, y), edge(y, z).
//! ")?;
//! let results = program.run().rows("edge", [[1, 2], [2, 3]]).evaluate()?;
//! assert_eq!(results.size("path"), Some(3));
//! assert!(results.rows("path").any(|row| row == [Datum::Number(1), Datum::Number(3)]));
//! # Ok::<(), squid_dl_engine::Error>(())
//! ```
//!
//! Inside, text is preprocessed, parsed, checked and lowered to a small core language, which is all that the
//! evaluator sees. The crate must not know about Java or about synthesis.

mod api;
mod check;
mod compile;
mod eval;
mod exec;
mod io;
mod ir;
mod limits;
mod lower;
mod plan;
mod pragmas;
mod preprocess;
mod report;
mod schema;
mod source;
mod store;
mod survey;
mod syntax;
mod warning;

pub use api::{
    Binding, Destination, Error, ErrorKind, FailedLiteral, Parser, Probe, Program, Results, Run,
    Stage,
};
pub use eval::{Derivation, Profile, Progress, Records, RuleProfile, Strategies, Strategy, Use};
#[doc(no_inline)]
pub use squid_dl_facts::{Database, Datum, Diagnostic};
pub use warning::Warning;

#[cfg(doctest)]
#[doc = include_str!("../../docs/embedding.md")]
struct ManualExamples;
