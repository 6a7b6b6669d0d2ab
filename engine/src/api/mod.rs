//! The types that embedding programs use.

mod datum;
mod error;
mod explain;
mod inputs;
mod parser;
mod probe;
mod program;
mod results;
mod run;

pub use error::{Error, ErrorKind};
pub use parser::{Parser, Stage};
pub use probe::{Binding, FailedLiteral, Probe};
pub use program::Program;
pub use results::Results;
pub use run::{Destination, Run};
