//! The `squid-dl` command.

fn main() {}
