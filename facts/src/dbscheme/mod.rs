//! CodeQL's `.dbscheme` files as schemas.
//!
//! An entity type `@method` becomes `Method <: number`, a union a union, and the branch of a
//! `case` a subtype. Plain integers get a type of their own, so that they never join an entity.

mod syntax;

use foldhash::{HashMap, HashSet};

use self::syntax::{ColumnEntry, Scheme, Source, TableEntry, Token};
use crate::schema::Names;
use crate::{Column, Definition, Diagnostic, Primitive, Relation, Schema, nearest};

const INTEGER: &str = "int";

impl Schema {
    /// Reads `text` as a CodeQL database scheme, calling it `file` in messages.
    pub fn from_dbscheme(file: &str, text: &str) -> Result<Self, Diagnostic> {
        let source = Source { name: file, text };
        let scheme = syntax::parse(source)?;
        let mut names = Names::default();
        let relation_names: Vec<String> =
            scheme.tables.iter().map(|t| names.fresh(t.name.text)).collect();
        let mut types = Types::new(source, &scheme, &mut names)?;

        let mut seen = HashSet::default();
        for (table, name) in scheme.tables.iter().zip(&relation_names) {
            if !seen.insert(table.name.text) {
                return Err(
                    source.error(table.name, format!("`{}` is declared twice", table.name.text))
                );
            }
            for column in table.columns.iter().filter(|column| defines(column)) {
                types.homes.entry(column.ty.text).or_insert(name);
            }
        }
        let mut schema = Self::new();
        for name in types.in_order()? {
            schema.add_type(&types.names[name], types.definition(name));
        }
        for (table, name) in scheme.tables.iter().zip(&relation_names) {
            schema.add_relation(types.relation(table, name, &scheme)?);
        }
        Ok(schema)
    }
}

fn defines(column: &ColumnEntry) -> bool {
    !column.is_ref && column.ty.text.starts_with('@')
}

struct Types<'a> {
    source: Source<'a>,
    /// The types in the order of their declaration.
    declared: Vec<&'a str>,
    /// Their names in Datalog.
    names: HashMap<&'a str, String>,
    members: HashMap<&'a str, &'a [Token<'a>]>,
    /// The type that each branch of a `case` belongs to.
    bases: HashMap<&'a str, &'a Token<'a>>,
    /// The relation that defines the entities of a type.
    homes: HashMap<&'a str, &'a str>,
}

impl<'a> Types<'a> {
    fn new(
        source: Source<'a>,
        scheme: &'a Scheme<'a>,
        taken: &mut Names,
    ) -> Result<Self, Diagnostic> {
        let (declared, names, members, bases, homes) = Default::default();
        let mut types = Self { source, declared, names, members, bases, homes };
        types.declare(INTEGER, taken);
        for column in scheme.tables.iter().flat_map(|table| &table.columns).filter(|c| defines(c)) {
            types.declare(column.ty.text, taken);
        }
        let twice = |name: Token| source.error(name, format!("`{}` is defined twice", name.text));
        for case in &scheme.cases {
            for (_, branch) in &case.branches {
                types.declare(branch.text, taken);
                if types
                    .bases
                    .insert(branch.text, &case.base)
                    .is_some_and(|base| base.text != case.base.text)
                {
                    return Err(twice(*branch));
                }
            }
        }
        for (name, members) in &scheme.unions {
            types.declare(name.text, taken);
            if types.members.insert(name.text, members).is_some()
                || types.bases.contains_key(name.text)
            {
                return Err(twice(*name));
            }
        }
        Ok(types)
    }

    fn declare(&mut self, name: &'a str, taken: &mut Names) {
        self.names.entry(name).or_insert_with(|| {
            self.declared.push(name);
            taken.fresh_type(name.trim_start_matches('@'))
        });
    }

    fn name(&self, ty: Token) -> Result<&str, Diagnostic> {
        self.names.get(ty.text).map(String::as_str).ok_or_else(|| {
            let error = self.source.error(ty, format!("there is no type `{}`", ty.text));
            error.with_suggestion(nearest(ty.text, self.declared.iter().copied()))
        })
    }

    /// The types that the definition of `name` rests on.
    fn parts(&self, name: &str) -> &'a [Token<'a>] {
        let base = self.bases.get(name).map(|&base| std::slice::from_ref(base));
        base.or(self.members.get(name).copied()).unwrap_or_default()
    }

    /// All types, each after its parts.
    fn in_order(&self) -> Result<Vec<&'a str>, Diagnostic> {
        let (mut order, mut is_done) = (Vec::new(), HashMap::default());
        for &root in &self.declared {
            let mut path = vec![(root, self.parts(root).iter())];
            while let Some((name, parts)) = path.last_mut() {
                if *is_done.entry(*name).or_insert(false) {
                    path.pop();
                } else if let Some(&part) = parts.next() {
                    self.name(part)?;
                    if is_done.get(part.text) == Some(&false) {
                        return Err(self
                            .source
                            .error(part, format!("`{}` contains itself", part.text)));
                    }
                    path.push((part.text, self.parts(part.text).iter()));
                } else {
                    is_done.insert(*name, true);
                    order.push(*name);
                }
            }
        }
        Ok(order)
    }

    fn definition(&self, name: &str) -> Definition {
        // Datalog has no subtype of a union.
        let base = self.bases.get(name).filter(|base| !self.members.contains_key(base.text));
        match (self.members.get(name), base) {
            (Some(members), _) => {
                Definition::Union(members.iter().map(|m| self.names[m.text].clone()).collect())
            }
            (None, Some(base)) => Definition::Subtype(self.names[base.text].clone()),
            (None, None) => Definition::Subtype(Primitive::Number.name().to_owned()),
        }
    }

    fn relation(
        &self,
        table: &TableEntry,
        name: &str,
        scheme: &Scheme,
    ) -> Result<Relation, Diagnostic> {
        let mut names = Names::default();
        let columns =
            table.columns.iter().map(|column| self.column(column, names.fresh(column.name.text)));
        let mut relation = Relation::new(name, columns.collect::<Result<Vec<_>, _>>()?)
            .with_doc(summary(table.doc));
        relation.file = (name != table.name.text).then(|| format!("{}.facts", table.name.text));

        let position = |name: &Token| {
            let names = table.columns.iter().map(|column| column.name.text);
            names.clone().position(|other| other == name.text).ok_or_else(|| {
                let message = format!("`{}` has no column `{}`", table.name.text, name.text);
                self.source.error(*name, message).with_suggestion(nearest(name.text, names))
            })
        };
        let unique = table.columns.iter().enumerate().filter(|(_, c)| c.is_unique || defines(c));
        relation.keys.extend(unique.map(|(position, _)| vec![position]));
        for keyset in &table.keysets {
            relation.keys.push(keyset.iter().map(position).collect::<Result<_, _>>()?);
        }
        for case in &scheme.cases {
            if table
                .columns
                .iter()
                .any(|column| defines(column) && column.ty.text == case.base.text)
            {
                let branches =
                    case.branches.iter().map(|(number, ty)| (*number, ty.text[1..].to_owned()));
                relation.columns[position(&case.column)?].cases.extend(branches);
            }
        }
        Ok(relation)
    }

    fn column(&self, entry: &ColumnEntry, name: String) -> Result<Column, Diagnostic> {
        let mut column = match entry.ty.text {
            "string" | "boolean" | "date" => Column::symbol(name),
            "float" => Column::new(name, Primitive::Float.name(), Primitive::Float),
            _ => Column::new(name, self.name(entry.ty)?, Primitive::Number),
        };
        if entry.is_ref {
            let mut ancestry =
                std::iter::successors(Some(entry.ty.text), |ty| Some(self.bases.get(ty)?.text));
            column.references =
                ancestry.find_map(|ty| self.homes.get(ty)).map(|&home| home.to_owned());
        }
        Ok(column)
    }
}

/// The first sentence of a documentation comment.
fn summary(doc: &str) -> String {
    let lines = doc.lines().map(|line| line.trim().trim_start_matches('*').trim());
    let paragraph = lines.skip_while(|line| line.is_empty()).take_while(|line| !line.is_empty());
    let text = paragraph.collect::<Vec<_>>().join(" ").replace(char::is_control, " ");
    text.split_inclusive(". ").next().unwrap_or_default().trim_end().to_owned()
}
