//! Any text gives a diagnostic, or a schema whose declarations the engine accepts.
#![no_main]

use squid_dl_engine::Program;
use squid_dl_facts::Schema;

libfuzzer_sys::fuzz_target!(|text: &str| {
    match Schema::from_dbscheme("fuzz.dbscheme", text) {
        Ok(schema) => _ = Program::parse(&schema.to_string()).unwrap(),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
});
