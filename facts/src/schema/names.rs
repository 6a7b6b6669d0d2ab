//! Names from other languages and from files, made fit for Datalog.

use foldhash::{HashMap, HashSet};

use crate::{Primitive, is_reserved};

/// Hands out identifiers that differ from each other and from Datalog's own words.
#[derive(Default)]
pub(crate) struct Names {
    taken: HashSet<String>,
    /// The last number that was put after each stem.
    numbers: HashMap<String, usize>,
}

impl Names {
    /// `wish` itself if possible.
    pub(crate) fn fresh(&mut self, wish: &str) -> String {
        let mut stem = wish.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        if !stem.trim_start_matches('_').starts_with(|c: char| c.is_ascii_alphabetic()) {
            stem.insert(0, 'r');
        }
        // The preprocessor's own macros start with two underscores.
        if is_reserved(&stem) || Primitive::from_name(&stem).is_some() || stem.starts_with("__") {
            stem.push('_');
        }
        let mut name = stem.clone();
        while !self.taken.insert(name.clone()) {
            let number = self.numbers.entry(stem.clone()).and_modify(|n| *n += 1).or_insert(2);
            name = format!("{stem}{number}");
        }
        name
    }

    /// `wish` in the style of a type's name: `kt_type` gives `KtType`.
    pub(crate) fn fresh_type(&mut self, wish: &str) -> String {
        let capitalise = |word: &str| word[..1].to_ascii_uppercase() + &word[1..];
        let words =
            wish.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
        let name: String = words.map(capitalise).collect();
        self.fresh(&if self.taken.contains(&name) { name + "Id" } else { name })
    }
}
