//! Guesses the schema of a directory that holds only fact files.
//!
//! Columns that share values get one type, so that they can join. A type is numeric only if every
//! value reads back as it is written: `007` stays a symbol.

use std::collections::BTreeMap;
use std::path::Path;

use foldhash::HashMap;

use crate::read::first_lines;
use crate::schema::Names;
use crate::{
    Column, Definition, Diagnostic, FactReader, Primitive, Relation, Schema, Symbols, Value,
};

/// A float holds this many decimal digits.
const FLOAT_DIGITS: usize = 7;

/// The names of the fact files in `directory`, without their endings and in order.
pub fn fact_file_stems(directory: &Path) -> Result<Vec<String>, Diagnostic> {
    let entries =
        std::fs::read_dir(directory).map_err(|e| Diagnostic::io("read", directory, &e))?;
    let names = entries.flatten().filter_map(|entry| entry.file_name().into_string().ok());
    let stem = |name: String| Some(name.trim_end_matches(".gz").strip_suffix(".facts")?.to_owned());
    let mut stems: Vec<String> =
        names.filter(|name| !name.starts_with('.')).filter_map(stem).collect();
    stems.sort();
    stems.dedup();
    Ok(stems)
}

impl Schema {
    /// A schema for the `.facts` files in `directory`, and warnings about what it may misread.
    pub fn infer(directory: &Path) -> Result<(Self, Vec<Diagnostic>), Diagnostic> {
        let (mut names, mut symbols) = (Names::default(), Symbols::new());
        let (mut relations, mut columns, mut warnings) = (Vec::new(), Vec::new(), Vec::new());
        for stem in fact_file_stems(directory)? {
            let path = directory.join(format!("{stem}.facts"));
            let lines = first_lines(&path)?;
            warnings.extend(doubt(&path, &lines));
            let Some(arity) = lines.iter().map(|line| line.split('\t').count()).max() else {
                continue;
            };
            let placeholders = (0..arity).map(|position| Column::symbol(format!("c{position}")));
            let mut relation = Relation::new(names.fresh(&stem), placeholders);
            relation.file = (relation.name != stem).then(|| format!("{stem}.facts"));

            let table = FactReader::new(&relation).read_file(&path, &mut symbols)?;
            for position in 0..arity {
                let mut values: Vec<Value> = table.rows().map(|row| row[position]).collect();
                values.sort_unstable();
                values.dedup();
                let primitive = primitive_for(&values, &symbols);
                let is_key = position == 0 && values.len() == table.len();
                columns.push(Observed {
                    relation: relations.len(),
                    position,
                    values,
                    primitive,
                    is_key,
                });
            }
            relations.push(relation);
        }

        let mut schema = Self::new();
        for group in groups(&columns, symbols.len()) {
            let members = || group.iter().map(|&member| &columns[member]);
            let values: Vec<Value> = members().flat_map(|column| &column.values).copied().collect();
            let primitive = primitive_for(&values, &symbols);
            let name = names.fresh_type(&type_wish(&members().collect::<Vec<_>>(), &relations));
            for member in members() {
                let column = &mut relations[member.relation].columns[member.position];
                (column.type_name, column.primitive) = (name.clone(), primitive);
            }
            schema.add_type(name, Definition::Subtype(primitive.name().to_owned()));
        }
        relations.into_iter().for_each(|relation| schema.add_relation(relation));
        Ok((schema, warnings))
    }
}

/// What one column of a file holds.
struct Observed {
    relation: usize,
    position: usize,
    /// Its distinct values, read as symbols.
    values: Vec<Value>,
    primitive: Primitive,
    is_key: bool,
}

/// Names a type after the largest relation that it is the key of, or else after its first column.
fn type_wish(members: &[&Observed], relations: &[Relation]) -> String {
    let keys = members.iter().rev().filter(|column| column.is_key);
    match keys.max_by_key(|column| column.values.len()) {
        Some(key) => relations[key.relation].name.clone(),
        None => format!("{}{}", relations[members[0].relation].name, members[0].position),
    }
}

fn primitive_of(text: &[u8]) -> Primitive {
    let text = str::from_utf8(text).unwrap_or_default();
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let is_whole = whole.parse::<i32>().is_ok_and(|number| number.to_string() == whole);
    if is_whole && whole == text {
        Primitive::Number
    } else if (is_whole || whole == "-0") && is_digits(fraction) {
        Primitive::Float
    } else {
        Primitive::Symbol
    }
}

/// The narrowest primitive in which different `values` stay different.
fn primitive_for(values: &[Value], symbols: &Symbols) -> Primitive {
    let texts = || values.iter().map(|&value| symbols.bytes(value));
    let mut spellings: HashMap<u32, &[u8]> = HashMap::default();
    let mut is_float = |text| {
        let number = str::from_utf8(text).ok().and_then(|text| text.parse::<f32>().ok());
        let is_short = text.iter().filter(|byte| byte.is_ascii_digit()).count() <= FLOAT_DIGITS;
        is_short && number.is_some_and(|n| *spellings.entry(n.to_bits()).or_insert(text) == text)
    };
    if texts().all(|text| primitive_of(text) == Primitive::Number) {
        Primitive::Number
    } else if texts().all(|text| primitive_of(text) != Primitive::Symbol && is_float(text)) {
        Primitive::Float
    } else {
        Primitive::Symbol
    }
}

/// The sets of columns that are linked by shared values. Numbers coincide by chance, so they link
/// two columns only if they make up half of the smaller.
fn groups(columns: &[Observed], value_count: usize) -> Vec<Vec<usize>> {
    // Values that stand in the same columns are counted together: each step from a set of columns
    // to a larger one is a node of a tree, which knows its last column and its parent.
    let mut sets: Vec<(usize, usize)> = vec![(0, 0)];
    let mut set_of = vec![0; value_count];
    let mut group_of: Vec<usize> = (0..columns.len()).collect();
    for (later, column) in columns.iter().enumerate() {
        let mut moves: HashMap<usize, (usize, usize)> = HashMap::default();
        for &value in &column.values {
            let set = set_of[value as usize];
            let (grown, count) = moves.entry(set).or_insert_with(|| {
                sets.push((later, set));
                (sets.len() - 1, 0)
            });
            (set_of[value as usize], *count) = (*grown, *count + 1);
        }
        let mut shared: BTreeMap<usize, usize> = BTreeMap::new();
        for (set, (_, count)) in moves {
            let chain = std::iter::successors(Some(set), |&set| Some(sets[set].1));
            chain
                .take_while(|&set| set != 0)
                .for_each(|set| *shared.entry(sets[set].0).or_default() += count);
        }
        for (earlier, count) in shared {
            let other = &columns[earlier];
            let is_text = [column, other].iter().all(|c| c.primitive == Primitive::Symbol);
            let is_mixed =
                [column, other].iter().filter(|c| c.primitive == Primitive::Float).count() == 1;
            if is_text || !is_mixed && 2 * count >= column.values.len().min(other.values.len()) {
                let (a, b) = (group_of[earlier], group_of[later]);
                group_of.iter_mut().filter(|group| **group == a.max(b)).for_each(|g| *g = a.min(b));
            }
        }
    }
    let mut groups: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    group_of
        .into_iter()
        .enumerate()
        .for_each(|(column, group)| groups.entry(group).or_default().push(column));
    groups.into_values().collect()
}

/// A warning for a file whose first lines suggest that it is not plain rows with tabs.
fn doubt(path: &Path, lines: &[String]) -> Option<Diagnostic> {
    let warn = |cause: String, mend: &str| {
        Some(Diagnostic::warning(format!("{} {cause}", path.display())).with_help(mend))
    };
    let Some((first, rest)) = lines.split_first() else {
        return warn(
            "is left out, since no row shows its columns".to_owned(),
            "declare it in schema.dl",
        );
    };
    let is_delimiter = |&mark: &char| {
        let count = first.matches(mark).count();
        count > 0
            && lines.iter().all(|line| !line.contains('\t') && line.matches(mark).count() == count)
    };
    if let Some(mark) = [',', ';', ' '].into_iter().find(is_delimiter) {
        let mend = format!(
            "if `{mark}` separates columns, use tabs, or `delimiter=\"{mark}\"` in schema.dl"
        );
        return warn("has no tabs, so it is read as one column".to_owned(), &mend);
    }
    let is_number = |line: &str, column| {
        line.split('\t')
            .nth(column)
            .is_some_and(|field| primitive_of(field.as_bytes()) != Primitive::Symbol)
    };
    let is_titled =
        |column| !is_number(first, column) && rest.iter().all(|line| is_number(line, column));
    if rest.len() > 1 && (0..first.split('\t').count()).any(is_titled) {
        let mend =
            "if it is a header, remove it, or load the file with `headers=true` in schema.dl";
        return warn("starts with text above numbers; that line is read as a row".to_owned(), mend);
    }
    None
}
