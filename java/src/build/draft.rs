//! The first pass: what is known of a file before any name is resolved.

use std::sync::Arc;

use xxhash_rust::xxh3::xxh3_64;

use crate::semantics::Outline;
use crate::sources::Source;
use crate::stack::with_stack_for;
use crate::store::{FileInfo, Place, Problem, StoredFile};
use crate::syntax::{self, NodeId, Refusal, Tree};

/// A file between the passes.
pub(super) struct Draft {
    /// Its record is empty while there is something to emit.
    pub(super) stored: StoredFile,
    pub(super) parsed: Option<Parsed>,
}

pub(super) struct Parsed {
    pub(super) tree: Tree,
    pub(super) outline: Arc<Outline>,
    pub(super) declarations: Vec<NodeId>,
}

impl Draft {
    /// Keeps the old record if the text is the same, and parses the text if not.
    pub(super) fn new(source: &Source, old: Option<&StoredFile>) -> Draft {
        let keep = |old: &StoredFile, stamp| {
            let mut draft = Draft::kept(old);
            draft.stored.info.stamp = stamp;
            draft
        };
        if let Some(old) =
            old.filter(|old| source.stamp.is_some() && old.info.stamp == source.stamp)
        {
            return Draft::kept(old);
        }
        let mut info = FileInfo { key: source.key, ..FileInfo::default() };
        let text = match (source.read(), old) {
            (Ok(text), _) => text,
            (Err(problem), Some(old)) if old.info.problem.as_ref() == Some(&problem) => {
                return keep(old, None);
            }
            (Err(problem), _) => return Draft::skipped(info, problem),
        };
        (info.stamp, info.digest) = (source.stamp, Some(xxh3_64(text.as_bytes())));
        if let Some(old) = old.filter(|old| old.info.digest == info.digest) {
            return keep(old, source.stamp);
        }
        match parse(&text) {
            Ok(parsed) => {
                info.summary = parsed.outline.summary();
                info.problem = parsed.tree.error().map(Problem::Syntax);
                Draft::empty(info, Some(parsed))
            }
            Err(refusal) => Draft::skipped(info, Problem::Refused(refusal)),
        }
    }

    pub(super) fn kept(old: &StoredFile) -> Draft {
        Draft { stored: old.clone(), parsed: None }
    }

    pub(super) fn skipped(mut info: FileInfo, problem: Problem) -> Draft {
        info.problem = Some(problem);
        Draft::empty(info, None)
    }

    fn empty(info: FileInfo, parsed: Option<Parsed>) -> Draft {
        let place = Place::Fresh(Arc::default());
        Draft { stored: StoredFile { info, place }, parsed }
    }
}

fn parse(text: &str) -> Result<Parsed, Refusal> {
    let tree = syntax::parse(text)?;
    let (outline, declarations) =
        with_stack_for(tree.depth(), || Outline::of(&tree)).ok_or(Refusal::TooDeep)?;
    Ok(Parsed { tree, outline: Arc::new(outline), declarations })
}
