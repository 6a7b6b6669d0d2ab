//! `squid-dl schema`: prints or draws the schema of a fact directory.

use std::collections::BTreeSet;
use std::path::PathBuf;

use squid_dl_facts::{Database, Relation, Schema, Table, dot_string};
use squid_dl_synth::relational::{FactDirectory, SchemaSource};

use crate::error::{Result, Status};
use crate::terminal;

/// Print a fact directory's relations as Datalog declarations, with their row counts
///
/// The schema comes from the directory's schema.dl or CodeQL .dbscheme. With neither, it is
/// inferred from the .facts files.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  squid-dl schema facts/
  squid-dl schema facts/ -o facts/schema.dl
  squid-dl schema facts/ --emit dot | dot -Tsvg > schema.svg")]
pub(crate) struct Args {
    /// The fact directory
    #[arg(value_name = "DIR")]
    directory: PathBuf,

    /// Read the declarations or the .dbscheme in FILE instead of the directory's own
    #[arg(long, value_name = "FILE")]
    schema: Option<PathBuf>,

    /// What to print
    #[arg(long, value_enum, default_value_t = Emit::Dl)]
    emit: Emit,

    /// Write to FILE instead of stdout
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Emit {
    /// Declarations that a program can include
    Dl,
    /// The schema graph, for Graphviz
    Dot,
}

pub(crate) fn run(args: Args) -> Result<Status> {
    let directory = match &args.schema {
        Some(file) => FactDirectory::with_schema(&args.directory, file)?,
        None => FactDirectory::open(&args.directory)?,
    };
    terminal::report(directory.warnings());
    let (database, warnings) = directory.load()?;
    terminal::report(&warnings);
    let text = match args.emit {
        Emit::Dl => declarations(&database, directory.source()),
        Emit::Dot => graph(&database),
    };
    match &args.output {
        Some(file) => squid_dl_facts::write_whole(file, text)?,
        None => terminal::print(text)?,
    }
    Ok(Status::Done)
}

fn declarations(database: &Database, source: &SchemaSource) -> String {
    let mut schema = Schema::clone(database.schema());
    for (relation, table) in database.schema().relations().iter().zip(database.tables()) {
        let mut relation = relation.clone();
        let mut lines = vec![format!("{}: {}", relation.name, size(&relation, table))];
        lines.extend(relation.doc.lines().map(str::to_owned));
        for column in relation.columns.iter().filter(|column| !column.cases.is_empty()) {
            let cases = column.cases.iter().map(|(number, name)| format!("{number} = {name}"));
            let cases: Vec<String> = cases.collect();
            lines.extend(
                cases.chunks(4).map(|cases| format!("{}: {}", column.name, cases.join(", "))),
            );
        }
        relation.doc = lines.join("\n");
        // Other databases of this scheme may have the file.
        relation.is_input |= matches!(source, SchemaSource::DbScheme(_));
        schema.add_relation(relation);
    }
    schema.to_string()
}

fn size(relation: &Relation, table: &Table) -> String {
    match table.len() {
        _ if !relation.is_input => "no file".to_owned(),
        1 => "1 row".to_owned(),
        rows => format!("{rows} rows"),
    }
}

/// Relations are boxes. A column leads to the relation that it refers to, or else to its type.
/// Relations with no file are left out, since they are most of a CodeQL schema.
fn graph(database: &Database) -> String {
    let schema = database.schema();
    let has_no_files = schema.relations().iter().all(|relation| !relation.is_input);
    let is_drawn = |relation: &Relation| relation.is_input || has_no_files;
    let type_node = |name: &str| dot_string(&format!("type {name}"));
    let (mut statements, mut types) = (vec!["rankdir=LR".to_owned()], BTreeSet::new());
    for (relation, table) in
        schema.relations().iter().zip(database.tables()).filter(|(r, _)| is_drawn(r))
    {
        let node = dot_string(&relation.name);
        let mut label = format!("{} ({})", relation.name, size(relation, table));
        for column in &relation.columns {
            label += &format!("\n{}: {}", column.name, column.type_name);
            let home = column.references.as_deref().and_then(|name| schema.relation(name));
            let end = match home.filter(|home| is_drawn(home)) {
                Some(home) => dot_string(&home.name),
                None if schema.type_declaration(&column.type_name).is_none() => continue,
                None => {
                    types.insert(column.type_name.as_str());
                    type_node(&column.type_name)
                }
            };
            statements.push(format!("{node} -> {end} [label={}]", dot_string(&column.name)));
        }
        statements.push(format!("{node} [shape=box, label={}]", dot_string(&label)));
    }
    for &narrow in &types {
        statements.push(format!("{} [label={}]", type_node(narrow), dot_string(narrow)));
        let wider: Vec<&str> = types
            .iter()
            .copied()
            .filter(|&w| w != narrow && schema.is_subtype(narrow, w))
            .collect();
        let is_nearest = |wide: &&&str| {
            !wider.iter().any(|o| schema.is_subtype(o, wide) && !schema.is_subtype(wide, o))
        };
        let edge =
            |wide: &&str| format!("{} -> {} [style=dashed]", type_node(narrow), type_node(wide));
        statements.extend(wider.iter().filter(is_nearest).map(edge));
    }
    format!("digraph schema {{\n  {};\n}}\n", statements.join(";\n  "))
}
