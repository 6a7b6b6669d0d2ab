//! Any text is preprocessed and parsed, or gives diagnostics that point into it.
#![no_main]

use squid_dl_engine::Parser;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Err(error) = Parser::new().sandbox(true).define("ONE", "1").parse("fuzz.dl", text) {
        assert!(!error.to_string().is_empty());
    }
});
