//! Reads a vocabulary file: a YAML list with one item for each concept.

use serde::Deserialize;
use squid_dl_facts::{Diagnostic, Schema};

use super::{Concept, ConceptId, Definition, Entry, Meaning, Part, Shape, Step, Vocabulary};
use crate::ranking::Cost;

/// Prices are small, so that no sum of them overflows.
type Price = u8;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Item {
    kind: Option<String>,
    edge: Option<String>,
    attribute: Option<String>,
    measure: Option<String>,
    ignore: Option<String>,
    is: Option<String>,
    nouns: Option<String>,
    adjectives: Option<String>,
    verbs: Option<String>,
    prepositions: Option<String>,
    twins: Option<String>,
    object: Option<String>,
    describes: Option<String>,
    price: Option<Price>,
    reads: Option<String>,
    #[serde(default)]
    back: Back,
    #[serde(default)]
    traits: Vec<Trait>,
}

/// What an edge has for its backward direction.
#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Back {
    nouns: Option<String>,
    adjectives: Option<String>,
    verbs: Option<String>,
    prepositions: Option<String>,
    twins: Option<String>,
    price: Option<Price>,
    reads: Option<String>,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Trait {
    Single,
    Transparent,
    Fallback,
    Inclusive,
    Remote,
    Anything,
}

const PARTS: [Part; 5] = [Part::Noun, Part::Adjective, Part::Verb, Part::Preposition, Part::Twin];

pub(super) fn parse(text: &str, schema: &Schema) -> Result<Vocabulary, Diagnostic> {
    let items: Vec<Item> = serde_yaml::from_str(text)
        .map_err(|error| Diagnostic::error(format!("cannot read the vocabulary: {error}")))?;
    let mut vocabulary = Vocabulary::default();
    let mut declared = Vec::new();
    for item in &items {
        if item.ignore.is_some() {
            add_words(&mut vocabulary, &item.ignore, Part::Noun, Meaning::Nothing);
            continue;
        }
        let id = vocabulary.add(item.concept(schema)?);
        if item.traits.contains(&Trait::Anything) {
            vocabulary.anything = Some(id);
        }
        declared.push((id, item));
    }
    for (id, item) in declared {
        item.add_words(id, &mut vocabulary)?;
        if let Some(name) = &item.describes {
            let cause = format!("`describes: {name}` must name an attribute");
            let attribute = vocabulary.find(Shape::Attribute, name);
            vocabulary.concepts[id.index()].describes =
                Some(attribute.ok_or_else(|| fault(&vocabulary[id].name, &cause))?);
        }
    }
    Ok(vocabulary)
}

impl Item {
    fn concept(&self, schema: &Schema) -> Result<Concept, Diagnostic> {
        let shapes = [
            (Shape::Kind, &self.kind),
            (Shape::Edge, &self.edge),
            (Shape::Attribute, &self.attribute),
            (Shape::Measure, &self.measure),
        ];
        let mut named =
            shapes.into_iter().filter_map(|(shape, name)| Some((shape, name.as_ref()?)));
        let (Some((shape, name)), None) = (named.next(), named.next()) else {
            let keys = "`kind`, `edge`, `attribute`, `measure` and `ignore`";
            return Err(Diagnostic::error(format!("a vocabulary's item needs one of {keys}")));
        };
        let body = match (&self.is, shape) {
            (Some(body), _) => body.clone(),
            (None, Shape::Kind) => format!("{name}(X)"),
            (None, _) => format!("{name}(X, Y)"),
        };
        let definition = Definition::parse(&body, schema).map_err(|cause| fault(name, &cause))?;
        crate::graph::check(&definition, shape).map_err(|cause| fault(name, cause))?;
        let first = |list| spellings(phrases(list).next()?.0).into_iter().next();
        let adjective = first(&self.adjectives).filter(|_| shape == Shape::Kind);
        let reads = self.reads.clone().or(adjective.filter(|_| self.nouns.is_none()));
        Ok(Concept {
            prices: [self.price, self.back.price].map(|price| price.map(Cost::from)),
            single: self.traits.contains(&Trait::Single),
            transparent: self.traits.contains(&Trait::Transparent),
            fallback: self.traits.contains(&Trait::Fallback),
            inclusive: self.traits.contains(&Trait::Inclusive),
            remote: self.traits.contains(&Trait::Remote),
            noun: first(&self.nouns),
            reads: [reads, self.back.reads.clone()],
            ..Concept::new(name, shape, definition)
        })
    }

    fn add_words(&self, id: ConceptId, vocabulary: &mut Vocabulary) -> Result<(), Diagnostic> {
        let meaning = vocabulary.meaning(id);
        for (name, _) in phrases(&self.object) {
            let edge = vocabulary.find(Shape::Edge, name).filter(|_| self.kind.is_some());
            let cause = || format!("`object: {name}` must name an edge, and belong to a kind");
            let edge = edge.ok_or_else(|| fault(&vocabulary[id].name, &cause()))?;
            add_words(vocabulary, &self.verbs, Part::Verb, Meaning::Act(id, Step::forward(edge)));
        }
        let lists = [&self.nouns, &self.adjectives, &self.verbs, &self.prepositions, &self.twins];
        for (list, part) in lists.into_iter().zip(PARTS) {
            if part != Part::Verb || self.object.is_none() {
                add_words(vocabulary, list, part, meaning);
            }
        }
        if let Meaning::Edge(step) = meaning {
            let Back { nouns, adjectives, verbs, prepositions, twins, .. } = &self.back;
            for (list, part) in
                [nouns, adjectives, verbs, prepositions, twins].into_iter().zip(PARTS)
            {
                add_words(vocabulary, list, part, Meaning::Edge(step.reversed()));
            }
        }
        Ok(())
    }
}

fn fault(concept: &str, cause: &str) -> Diagnostic {
    Diagnostic::error(format!("the vocabulary's `{concept}` is wrong: {cause}"))
}

/// Splits `method, function, routine ~2` into phrases with their costs.
fn phrases(list: &Option<String>) -> impl Iterator<Item = (&str, Cost)> {
    list.iter().flat_map(|list| list.split(',')).map(|phrase| {
        let priced = phrase.rsplit_once(" ~").and_then(|(phrase, cost)| {
            Some((phrase.trim(), Cost::from(cost.trim().parse::<Price>().ok()?)))
        });
        priced.unwrap_or((phrase.trim(), 0))
    })
}

fn add_words(vocabulary: &mut Vocabulary, list: &Option<String>, part: Part, meaning: Meaning) {
    for (phrase, cost) in phrases(list) {
        let entry = Entry { part, meaning, cost };
        if phrase.contains('/') {
            spellings(phrase).iter().for_each(|phrase| vocabulary.lexicon.add(phrase, entry));
        } else {
            vocabulary.lexicon.add(phrase, entry);
        }
    }
}

/// `a/b c` stands for `a c` and `b c`.
fn spellings(phrase: &str) -> Vec<String> {
    phrase.split(' ').fold(vec![String::new()], |starts, choices| {
        let extend = |start| choices.split('/').map(move |word| format!("{start} {word}"));
        starts.iter().flat_map(extend).map(|start| start.trim_start().to_owned()).collect()
    })
}
