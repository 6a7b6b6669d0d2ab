//! Any text gives facts or a warning, and every construct starts before it ends.
#![no_main]

use squid_dl_java::{Example, Extractor, Jdk};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let example = Example::new("Fuzz.java", text);
    _ = example.marked_lines().map_err(|error| error.to_string());
    let project = Extractor::new().jdk(Jdk::None).examples(&[example]).unwrap();
    project.full_database().unwrap();
    for construct in project.constructs("Fuzz.java") {
        assert!((construct.line, construct.column) <= (construct.end_line, construct.end_column));
    }
});
