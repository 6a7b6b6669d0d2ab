//! Tests of the Java facts, through the crate's public surface and with no JDK.

mod constructs;
mod facts;
mod files;
mod index;
mod literals;
mod marks;
mod places;
mod resolution;
mod schema;
mod sketches;
