//! Symbols, tables, schemas and fact directories: the data that the rest of squid-dl shares.
//!
//! Every cell is a 32-bit [`Value`]. A [`Table`] holds rows of them, a [`Schema`] says what each
//! column means, [`Symbols`] gives the text behind symbol cells, and a [`Database`] is the three
//! together. [`FactReader`] and [`FactWriter`] move tables in and out of Soufflé's fact files.
//!
//! This crate also holds what every reader and writer of users' files needs: [`Diagnostic`],
//! [`read_text`] and [`WholeFile`]. It must not know about rules or about Java.
//!
//! ```
//! use squid_dl_facts::{Column, Database, Datum, Relation, Schema};
//!
//! let mut schema = Schema::new();
//! schema.add_relation(Relation::new("age", [Column::symbol("name"), Column::number("years")]));
//! let mut database = Database::new(schema);
//! database.insert("age", &[Datum::from("oak"), Datum::from(310)])?;
//!
//! let directory = tempfile::tempdir()?;
//! database.write_directory(directory.path())?;
//! assert_eq!(std::fs::read_to_string(directory.path().join("age.facts"))?, "oak\t310\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod database;
mod dbscheme;
mod diagnostic;
mod dialect;
mod directory;
mod infer;
mod number;
mod read;
mod schema;
mod suggest;
mod symbols;
mod table;
mod text;
mod value;
mod whole_file;
mod write;

pub use database::Database;
pub use diagnostic::{Diagnostic, Label, Location, Severity};
pub use dialect::Dialect;
pub use directory::{SCHEMA_FILE, find_fact_file};
pub use infer::fact_file_stems;
pub use read::{FactReader, fact_file_width};
pub use schema::{
    Column, Definition, Relation, Schema, TypeDeclaration, dot_string, is_reserved, string_literal,
};
pub use suggest::nearest;
pub use symbols::Symbols;
pub use table::Table;
pub use text::{decode_text, read_text};
pub use value::{Datum, Primitive, Value};
pub use whole_file::{StagedFile, WholeFile, discard_unfinished_files, write_whole};
pub use write::FactWriter;
