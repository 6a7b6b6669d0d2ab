//! From sources to records, in two parallel passes that redo only what a change affects.
//!
//! The first pass parses and outlines every file whose text is new. If an outline has changed,
//! the files whose resolution relied on it are parsed too. The second pass resolves and emits
//! them all against every file's outline, and drops their trees.

mod draft;

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use foldhash::HashMap;
use rayon::prelude::*;
use serde::de::DeserializeOwned;

use self::draft::{Draft, Parsed};
use crate::emit::{Unit, emit};
use crate::record::{Record, Section};
use crate::semantics::{Changes, Dependencies, FileId, Library, Outline, Program};
use crate::sources::Source;
use crate::stack::with_stack_for;
use crate::store::{Damaged, FileInfo, Place, Problem, StoredFile};
use crate::syntax::Refusal;

pub(crate) type Progress = dyn Fn(usize, usize) + Send + Sync;

pub(crate) struct Build<'b> {
    pub(crate) sources: &'b [Source],
    pub(crate) library: &'b Library,
    pub(crate) progress: Option<&'b Progress>,
}

impl Build<'_> {
    /// Records for all sources, from nothing.
    pub(crate) fn all(&self) -> Vec<StoredFile> {
        self.update(&[]).expect("only earlier records can be damaged")
    }

    /// Records for all sources, with those of `earlier` that still hold.
    pub(crate) fn update(&self, earlier: &[StoredFile]) -> Result<Vec<StoredFile>, Damaged> {
        let mut earlier: HashMap<u64, &StoredFile> =
            earlier.iter().map(|file| (file.info.key, file)).collect();
        let old: Vec<Option<&StoredFile>> =
            self.sources.iter().map(|source| earlier.remove(&source.key)).collect();
        let step = self.steps(0, self.sources.len());
        let drafts =
            self.sources.par_iter().zip(&old).map(|(source, &old)| Draft::new(source, old));
        let mut drafts: Vec<Draft> = drafts.inspect(|_| step()).collect();

        let mut changes = Changes::default();
        earlier.values().for_each(|deleted| changes.record(Some(&deleted.info.summary), None));
        for (draft, old) in drafts.iter().zip(old) {
            changes.record(old.map(|old| &old.info.summary), Some(&draft.stored.info.summary));
        }
        if !changes.is_empty() {
            self.reparse_affected(&mut drafts, &changes)?;
        }
        let files = self.finish(drafts, None);
        self.progress.inspect(|report| report(self.sources.len(), self.sources.len()));
        files
    }

    /// Records for the `chosen` files that can be linked without those of the others.
    pub(crate) fn excerpt(
        &self,
        all: &[StoredFile],
        chosen: &[FileId],
    ) -> Result<Vec<StoredFile>, Damaged> {
        let mut drafts: Vec<Draft> = all.iter().map(Draft::kept).collect();
        for &FileId(file) in chosen {
            drafts[file as usize] = Draft::new(&self.sources[file as usize], None);
        }
        let all = self.finish(drafts, Some(chosen))?;
        Ok(chosen.iter().map(|file| all[file.0 as usize].clone()).collect())
    }

    fn reparse_affected(&self, drafts: &mut [Draft], changes: &Changes) -> Result<(), Damaged> {
        let is_kept = |draft: &Draft| draft.parsed.is_none() && draft.stored.info.node_count > 0;
        let kept: Vec<(&Source, &mut Draft)> =
            self.sources.iter().zip(drafts).filter(|(_, draft)| is_kept(draft)).collect();
        let needs =
            kept.par_iter().map(|(_, draft)| decode(draft.stored.section(Section::DEPENDENCIES)?));
        let needs: Vec<Dependencies> = needs.collect::<Result<_, _>>()?;
        let summaries = kept.iter().map(|(_, draft)| &draft.stored.info.summary);
        let affected = changes.affected(&summaries.zip(&needs).collect::<Vec<_>>());
        let redone: Vec<_> =
            kept.into_iter().zip(affected).filter(|&(_, affected)| affected).collect();
        redone.into_par_iter().try_for_each(|((source, draft), _)| {
            let old = std::mem::replace(draft, Draft::new(source, None));
            // An edit since the first pass leaves nothing that can be trusted.
            (old.stored.info.summary == draft.stored.info.summary).then_some(()).ok_or(Damaged)
        })
    }

    /// The second pass.
    fn finish(
        &self,
        drafts: Vec<Draft>,
        linked: Option<&[FileId]>,
    ) -> Result<Vec<StoredFile>, Damaged> {
        let (mut files, parsed): (Vec<_>, Vec<_>) =
            drafts.into_iter().map(|draft| (draft.stored, draft.parsed)).unzip();
        let outlines: Vec<_> = parsed
            .iter()
            .map(|parsed| parsed.as_ref().map(|parsed| Arc::clone(&parsed.outline)))
            .collect();
        let work: Vec<(FileId, Parsed)> = (0..)
            .map(FileId)
            .zip(parsed)
            .filter_map(|(file, parsed)| Some((file, parsed?)))
            .collect();
        if work.is_empty() {
            return Ok(files);
        }
        let stored: Vec<&[u8]> =
            files.iter().map(|file| file.section(Section::OUTLINE)).collect::<Result<_, _>>()?;
        let load = |FileId(file): FileId| {
            let fresh = outlines[file as usize].clone();
            fresh.unwrap_or_else(|| Arc::new(decode(stored[file as usize]).unwrap_or_default()))
        };
        let summaries = self
            .sources
            .iter()
            .zip(&files)
            .map(|(source, file)| (source.full_path(), &file.info.summary));
        let program = Program::new(self.library, summaries.collect(), &load);
        let records = self.emit_all(&program, work, linked);
        drop(program);
        for (FileId(file), record) in records {
            let file = &mut files[file as usize];
            if let Some((record, node_count)) = record {
                file.place = Place::Fresh(Arc::new(record));
                file.info.node_count = node_count;
            } else {
                let info = FileInfo { key: file.info.key, ..FileInfo::default() };
                *file = Draft::skipped(info, Problem::Refused(Refusal::TooDeep)).stored;
            }
        }
        Ok(files)
    }

    /// Each file's record and its number of nodes, or none if there is no stack deep enough for it.
    fn emit_all(
        &self,
        program: &Program<'_>,
        work: Vec<(FileId, Parsed)>,
        linked: Option<&[FileId]>,
    ) -> Vec<(FileId, Option<(Record, u32)>)> {
        let file_keys: Vec<u64> = self.sources.iter().map(|source| source.key).collect();
        let step = self.steps(work.len(), work.len());
        let records = work.into_par_iter().map(|(file, parsed)| {
            let record = with_stack_for(parsed.tree.depth(), || {
                let unit = Unit {
                    file,
                    tree: &parsed.tree,
                    resolution: &program.resolve(file, &parsed.tree),
                    declarations: &parsed.declarations,
                    file_keys: &file_keys,
                    linked,
                    is_example: self.sources[file.0 as usize].is_example(),
                };
                record(&unit, &parsed.outline)
            });
            step();
            (file, record)
        });
        records.collect()
    }

    /// Reports the steps of one pass over `count` files, which is half of the work.
    fn steps(&self, before: usize, count: usize) -> impl Fn() + Sync {
        let done = AtomicUsize::new(before);
        move || {
            if let Some(progress) = self.progress {
                progress(done.fetch_add(1, Ordering::Relaxed) / 2, count);
            }
        }
    }
}

fn record(unit: &Unit<'_>, outline: &Outline) -> (Record, u32) {
    let (mut recorder, node_count) = emit(unit);
    let infallible = "plain data can be written to memory";
    *recorder.bytes(Section::OUTLINE) = postcard::to_stdvec(outline).expect(infallible);
    *recorder.bytes(Section::DEPENDENCIES) =
        postcard::to_stdvec(&unit.resolution.dependencies).expect(infallible);
    (recorder.finish(), node_count)
}

fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, Damaged> {
    postcard::from_bytes(bytes).map_err(|_| Damaged)
}
