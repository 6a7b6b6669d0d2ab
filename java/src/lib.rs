//! Java sources as Datalog facts, resolved with no JVM and no build.

mod name;
mod schema;
mod semantics;
mod stack;
mod syntax;

pub use schema::{NODE_TYPE, schema, schema_manual};
