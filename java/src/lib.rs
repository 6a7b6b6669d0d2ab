//! Java sources as Datalog facts, resolved with no JVM and no build.

mod name;
mod syntax;
