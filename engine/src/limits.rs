//! The limits on a program's size and shape. Each is far above real use, and docs/datalog.md lists them.

/// Bytes of program text, counting a file each time that it is included.
pub(crate) const SOURCE_BYTES: usize = 64 << 20;
/// Tokens in a program, which bound the memory that reading it takes.
pub(crate) const TOKENS: usize = 16_000_000;
/// Files read, counting a file each time that it is included.
pub(crate) const SOURCE_FILES: usize = 50_000;
/// Includes inside includes.
pub(crate) const INCLUDE_DEPTH: usize = 64;
/// Macro calls inside the arguments of macro calls, and brackets in an `#if`.
pub(crate) const MACRO_DEPTH: usize = 200;
/// Tokens that macros produce in one program. A long token counts as several.
pub(crate) const MACRO_TOKENS: usize = 4_000_000;
/// Bytes in a name, not counting what qualifies it.
pub(crate) const NAME_BYTES: usize = 1024;
/// Brackets inside brackets, plus the operators in a chain.
pub(crate) const TERM_DEPTH: usize = 20_000;
/// Aggregates inside aggregates.
pub(crate) const AGGREGATE_DEPTH: usize = 16;
/// Component declarations inside each other, and instances or bases that lead to further ones.
pub(crate) const COMPONENT_DEPTH: usize = 100;
/// Terms and declarations that components, disjunctions, witnesses and inlining may copy.
pub(crate) const COPIED_TERMS: usize = 4_000_000;
/// Conjunctive rules that one written rule may stand for.
pub(crate) const ALTERNATIVES: usize = 65_536;
/// Errors, and also warnings, that one run shows.
pub(crate) const DIAGNOSTICS: usize = 100;
