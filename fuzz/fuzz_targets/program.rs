//! Any text parses, checks, lowers and runs, or gives diagnostics that can be shown.
#![no_main]

use std::time::Duration;

use squid_dl_engine::{Database, Parser};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let run =
        Parser::new().sandbox(true).preprocess(false).parse("fuzz.dl", text).and_then(|program| {
            let empty = Database::new(program.schema().clone());
            program
                .run()
                .database(&empty)
                .timeout(Duration::from_millis(20))
                .max_memory(1 << 26)
                .evaluate()
        });
    if let Err(error) = run {
        assert!(!error.to_string().is_empty());
    }
});
