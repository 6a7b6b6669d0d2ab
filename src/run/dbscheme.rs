//! Lets a program use the relations of a CodeQL fact directory without declaring them.

use std::collections::HashSet;
use std::path::Path;

use squid_dl_engine::{Error, Parser, Program};
use squid_dl_facts::{Schema, read_text};
use squid_dl_synth::relational::dbscheme_of;

/// Loads `path`. If it is incomplete and `facts` has a `.dbscheme`, that supplies the rest.
pub(super) fn load(parser: &Parser, path: &Path, facts: &Path) -> Result<Program, Error> {
    parser.load(path).or_else(|alone| {
        let (Some(scheme), Ok(text)) = (dbscheme_of(facts), read_text(path)) else {
            return Err(alone);
        };
        // The declarations go last, so that messages keep the program's line numbers.
        let completed = format!("{text}\n\n{}", undeclared(&scheme, &text));
        let parser = parser.clone().include_dir(path.parent().unwrap_or(Path::new("")));
        parser.parse(&path.display().to_string(), &completed).map_err(|with_scheme| {
            let has_fewer = with_scheme.diagnostics().len() < alone.diagnostics().len();
            if has_fewer { with_scheme } else { alone }
        })
    })
}

/// The declarations of `scheme` for the names that `text` does not declare.
fn undeclared(scheme: &Schema, text: &str) -> String {
    let words: Vec<&str> = text
        .split(|c: char| c.is_whitespace() || "(<=".contains(c))
        .filter(|word| !word.is_empty())
        .collect();
    let pairs = words.windows(2).filter(|pair| matches!(pair[0], ".decl" | ".type"));
    let declared: HashSet<&str> = pairs.map(|pair| pair[1]).collect();
    let types = scheme.types().iter().filter(|ty| !declared.contains(ty.name.as_str()));
    let relations = scheme.relations().iter().filter(|r| !declared.contains(r.name.as_str()));
    let relations = relations.flat_map(|r| [r.declaration(), r.input_directive()]);
    types.map(ToString::to_string).chain(relations).collect::<Vec<_>>().join("\n")
}
