//! Undoes English inflection. A stemmer will not do: it merges *operator* with *operation*, and
//! forgets the ending, which tells a verb from a noun and the active from the passive.

/// The ending of a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Base,
    /// A plural noun or a singular verb.
    S,
    Ing,
    /// A past tense or participle.
    Past,
}

const IRREGULAR: &[(&str, &str, Form)] = &[
    ("begun", "begin", Form::Past),
    ("bound", "bind", Form::Past),
    ("built", "build", Form::Past),
    ("cast", "cast", Form::Past),
    ("caught", "catch", Form::Past),
    ("children", "child", Form::S),
    ("given", "give", Form::Past),
    ("held", "hold", Form::Past),
    ("hidden", "hide", Form::Past),
    ("indices", "index", Form::S),
    ("made", "make", Form::Past),
    ("overridden", "override", Form::Past),
    ("overriden", "override", Form::Past),
    ("overwritten", "overwrite", Form::Past),
    ("read", "read", Form::Past),
    ("rethrown", "rethrow", Form::Past),
    ("set", "set", Form::Past),
    ("taken", "take", Form::Past),
    ("thrown", "throw", Form::Past),
    ("written", "write", Form::Past),
];

/// Endings, and what may stand in their place in the dictionary form.
const ENDINGS: &[(&str, &str, Form)] = &[
    ("s", "", Form::S),
    ("es", "", Form::S),
    ("ies", "y", Form::S),
    ("ing", "", Form::Ing),
    ("ing", "e", Form::Ing),
    ("ed", "", Form::Past),
    ("ed", "e", Form::Past),
    ("ied", "y", Form::Past),
    ("ly", "", Form::Base),
];

/// The dictionary forms that the lower-case `word` might have, itself first.
pub(crate) fn lemmas(word: &str) -> Vec<(String, Form)> {
    let word = &american(word);
    let mut lemmas = vec![(word.clone(), Form::Base)];
    let irregular = IRREGULAR.iter().filter(|(inflected, ..)| inflected == word);
    lemmas.extend(irregular.map(|&(_, lemma, form)| (lemma.to_owned(), form)));
    for &(ending, replacement, form) in ENDINGS {
        let Some(stem) = word.strip_suffix(ending).filter(|stem| stem.len() > 1) else {
            continue;
        };
        if ending == "s" && stem.ends_with('s') || ending == "ly" && stem.len() < 4 {
            continue;
        }
        lemmas.push((format!("{stem}{replacement}"), form));
        if let [.., a, b] = stem.as_bytes()
            && a == b
            && b.is_ascii()
            && matches!(form, Form::Ing | Form::Past)
            && replacement.is_empty()
        {
            lemmas.push((stem[..stem.len() - 1].to_owned(), form));
        }
    }
    lemmas
}

/// Spells *initialise* and *synchronised* as the keywords are spelled.
fn american(word: &str) -> String {
    let british = ["ise", "ises", "ised", "ising", "iser", "isers", "isation", "isations"];
    match british.iter().find_map(|ending| word.strip_suffix(ending)) {
        Some(stem) if stem.ends_with("al") || stem.ends_with("on") || stem.ends_with("ter") => {
            format!("{stem}iz{}", &word[stem.len() + 2..])
        }
        _ => word.to_owned(),
    }
}

/// The plural of a noun, or of a phrase that ends in one.
pub(crate) fn plural(noun: &str) -> String {
    match noun.strip_suffix('y') {
        Some(stem) if !stem.ends_with(['a', 'e', 'o', 'u']) => format!("{stem}ies"),
        _ if noun.ends_with(['s', 'x']) || noun.ends_with("ch") => format!("{noun}es"),
        _ => format!("{noun}s"),
    }
}
