//! No bytes in class files, a jar or a JDK's image stop the code that uses them from being read.
//!
//! The first byte says which of the three the rest is. Class files are split at their magic number.
#![no_main]

use std::{env, fs, process};

use squid_dl_java::{Example, Extractor, Jdk};

const MAGIC: [u8; 4] = [0xCA, 0xFE, 0xBA, 0xBE];
const CLASSES: [&str; 4] = ["lib/Box", "lib/Box$Lid", "lib/Mapper", "module-info"];
const CLIENT: &str = "import lib.*; import module library;
    class Client extends Box<String> implements Mapper<Long, Box<?>.Lid> {
        public Box<?>.Lid apply(Long value) {
            for (var item : map(word -> Box.of(word, 1)).map(Box::get)) item.toString();
            return new Box<>(this.value, 2).new Lid(get().hashCode()).owner == null ? null : lid();
        }
    }";

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((layout, bytes)) = input.split_first() else {
        return;
    };
    let home = env::temp_dir().join(format!("squid-dl-fuzz-classes-{}", process::id()));
    fs::create_dir_all(home.join("lib")).unwrap();
    let mut extractor = Extractor::new().jdk(Jdk::None).classpath([&home]);
    match layout % 3 {
        0 => {
            let starts = (0..bytes.len()).filter(|&at| bytes[at..].starts_with(&MAGIC));
            let cuts: Vec<_> = starts.chain([bytes.len()]).collect();
            for (name, cut) in CLASSES.iter().zip(cuts.windows(2)) {
                fs::write(home.join(format!("{name}.class")), &bytes[cut[0]..cut[1]]).unwrap();
            }
        }
        1 => fs::write(home.join("library.jar"), bytes).unwrap(),
        _ => {
            fs::write(home.join("lib/modules"), bytes).unwrap();
            extractor = extractor.jdk(Jdk::At(home.clone()));
        }
    }
    // Naming a JDK that cannot be read is an error.
    if let Ok(project) = extractor.examples(&[Example::new("Client.java", CLIENT)]) {
        let facts = project.database(["method_call", "has_type"]).unwrap();
        assert_eq!(facts.rows("method_call").count(), 7);
    }
    fs::remove_dir_all(&home).unwrap();
});
