//! Symbols, tables, schemas and fact directories for squid-dl.
