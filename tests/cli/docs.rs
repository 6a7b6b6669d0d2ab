//! The commands in the manual print what the manual says, and its links lead somewhere.
//!
//! In a `console` block, a line that starts with `$ ` is run in a copy of the repository's data.
//! The lines below it are its standard output, where `...` stands for any number of lines.

use std::fs;
use std::path::{Path, PathBuf};

use crate::sandbox::Sandbox;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn pages() -> Vec<PathBuf> {
    let docs =
        fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.chain([Path::new(ROOT).join("README.md")]).collect()
}

/// Each command of a page, with the lines that it should print.
fn transcript(page: &str) -> Vec<(String, Vec<&str>)> {
    let mut transcript: Vec<(String, Vec<&str>)> = Vec::new();
    for block in page.split("```console\n").skip(1) {
        for line in block.lines().take_while(|&line| line != "```") {
            match (line.strip_prefix("$ "), transcript.last_mut()) {
                (Some(command), _) => transcript.push((command.to_owned(), Vec::new())),
                (None, Some((command, _))) if command.ends_with('\\') => {
                    *command += &format!("\n{line}")
                }
                (None, Some((_, expected))) => expected.push(line.trim_end()),
                (None, None) => panic!("`{line}` follows no command"),
            }
        }
    }
    transcript
}

fn matches(expected: &[&str], printed: &[&str]) -> bool {
    match expected {
        [] => printed.is_empty(),
        ["...", rest @ ..] => (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..])),
        [line, rest @ ..] => printed.first() == Some(line) && matches(rest, &printed[1..]),
    }
}

fn copy_tree(sandbox: &Sandbox, folder: &Path) {
    for entry in fs::read_dir(Path::new(ROOT).join(folder)).unwrap().map(Result::unwrap) {
        let name = folder.join(entry.file_name());
        if entry.file_type().unwrap().is_dir() {
            copy_tree(sandbox, &name);
        } else {
            sandbox.write(name.to_str().unwrap(), fs::read(entry.path()).unwrap());
        }
    }
}

#[test]
fn commands_print_what_the_manual_shows() {
    let mut faults = Vec::new();
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let sandbox = Sandbox::with(&[]);
        for folder in ["bench-data", "queries"].iter().filter(|_| text.contains("```console")) {
            copy_tree(&sandbox, Path::new(folder));
        }
        for (command, expected) in transcript(&text) {
            let ran = sandbox.shell(&command.replace("cargo run --release --", "squid-dl"));
            let printed: Vec<&str> = ran.stdout.lines().map(str::trim_end).collect();
            // Only a command that shows its errors may fail.
            let failed = !matches!(ran.status, Some(0 | 1)) && !command.ends_with("2>&1");
            if failed || !matches(&expected, &printed) {
                faults.push(format!(
                    "{}\n$ {command}\n{}{}",
                    page.display(),
                    ran.stdout,
                    ran.stderr
                ));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn links_lead_to_files_that_exist() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let targets = text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.contains("://")) {
            assert!(page.with_file_name(target).exists(), "{} links to {target}", page.display());
        }
    }
}
