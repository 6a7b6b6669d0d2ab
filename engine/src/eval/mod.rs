//! The interface of the evaluator.
#![allow(missing_docs, dead_code)]
mod records;
use crate::ir::*;
pub use records::Records;
use squid_dl_facts::{Symbols, Table};
use std::sync::Arc;
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Demand {
    Nothing,
    Size,
    Rows,
}
pub(crate) type UserFunctor =
    Arc<dyn Fn(&[u32], &mut Symbols, &mut Records) -> Result<u32, String> + Send + Sync>;
pub(crate) struct Request<'a> {
    pub(crate) demand: &'a [Demand],
    pub(crate) functors: &'a [UserFunctor],
    pub(crate) explain: Option<(RelationId, Vec<u32>)>,
    pub(crate) settings: &'a Settings,
}
#[derive(Default)]
pub(crate) struct Settings {
    pub(crate) timeout: Option<std::time::Duration>,
    pub(crate) max_memory: Option<usize>,
    pub(crate) cancel: Option<Arc<std::sync::atomic::AtomicBool>>,
    pub(crate) progress: Option<Arc<dyn Fn(&Progress) + Send + Sync>>,
    pub(crate) profile: bool,
    pub(crate) plan: bool,
    pub(crate) strategies: Strategies,
}
pub struct Progress;
impl Progress {
    pub fn relation(&self) -> &str {
        ""
    }
    pub fn tuples(&self) -> u64 {
        0
    }
    pub fn round(&self) -> u64 {
        0
    }
}
pub type Profile = String;
pub type Derivation = String;
#[derive(Default)]
pub struct Strategies;
pub struct Strategy;
pub struct Use;
pub(crate) struct Evaluation {
    pub(crate) sizes: Vec<Option<u64>>,
    pub(crate) tables: Vec<Option<Arc<Table>>>,
    pub(crate) warnings: Vec<(RuleId, String)>,
    pub(crate) profile: Option<Profile>,
    pub(crate) plan: Option<String>,
    pub(crate) derivation: Option<Derivation>,
}
pub(crate) enum FailureKind {
    Rule,
    Cancelled,
    Timeout,
    MemoryLimit,
}
pub(crate) struct Failure {
    pub(crate) kind: FailureKind,
    pub(crate) message: String,
    pub(crate) location: Option<Location>,
}
pub(crate) fn evaluate(
    _: &Program,
    _: Vec<Option<Arc<Table>>>,
    _: &mut Symbols,
    _: &mut Records,
    _: &Request,
) -> Result<Evaluation, Failure> {
    Err(Failure {
        kind: FailureKind::Rule,
        message: "the evaluator is not linked in yet".into(),
        location: None,
    })
}
