//! Java sources as Datalog facts, resolved with no JVM and no build.
//!
//! An [`Extractor`] reads source trees, or [`Example`]s in memory, into a [`Project`]. The project
//! gives the relations of the [`schema`] that a query needs, and says where a node is written.
//! With a [`Cache`], reading a tree again redoes only what has changed. [`SourceText`] gives the
//! code at a place, and a [`Bookmark`] finds the place again after the file is edited.
//!
//! ```
//! use squid_dl_facts::Datum;
//! use squid_dl_java::{Example, Extractor};
//!
//! let sketch = Example::new("Sketch.java", "int total = 0\ntotal += price(\"tea\")");
//! let project = Extractor::new().examples(&[sketch])?;
//! let facts = project.database(["method_call", "has_value"])?;
//! assert_eq!(facts.rows("has_value").last().unwrap()[1], Datum::from("tea"));
//!
//! let call = project.locate(facts.table("method_call").unwrap().row(0)[0]).unwrap();
//! assert_eq!((call.path, call.line, call.column), ("Sketch.java", 2, 10));
//! # Ok::<(), squid_dl_facts::Diagnostic>(())
//! ```
//!
//! Inside, each file goes from `syntax` through `semantics` and `emit` to a `record` of rows with
//! local numbers, which the `index` stores and `link` joins into tables. The facts depend on the
//! sources and the class files alone: not on the index or the number of threads. This crate must
//! not know about rules or about synthesis.

mod bookmark;
mod build;
mod emit;
mod example;
mod extractor;
mod index;
mod lines;
mod link;
mod name;
mod project;
mod record;
mod schema;
mod semantics;
mod sources;
mod stack;
mod store;
mod syntax;
mod text;
mod vocabulary;

pub use bookmark::Bookmark;
pub use example::{Example, Mark};
pub use extractor::{Extractor, Jdk};
pub use index::{Cache, IndexInfo};
pub use project::{Construct, Project, is_fact_directory};
pub use schema::{NODE_TYPE, schema, schema_manual};
pub use text::{SourceText, Span};
pub use vocabulary::VOCABULARY;
