//! Help, completions and manual pages.

use crate::sandbox::Sandbox;

fn subcommands(sandbox: &Sandbox) -> Vec<String> {
    let help = sandbox.run(&["--help"]).exits(0).stdout;
    let names: Vec<String> = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .map_while(|line| line.split_whitespace().next().map(str::to_owned))
        .filter(|name| name != "help")
        .collect();
    assert!(names.contains(&"man".to_owned()), "{help}");
    names
}

#[test]
fn the_help_of_each_subcommand_has_an_example() {
    let sandbox = Sandbox::with(&[]);
    for name in subcommands(&sandbox) {
        let help = sandbox.run(&[&name, "--help"]).exits(0);
        help.shows("Example").shows(&format!("  squid-dl {name}"));
    }
}

#[test]
fn each_subcommand_has_a_manual_page_and_completes() {
    let sandbox = Sandbox::with(&[]);
    sandbox.run(&["man"]).exits(0).shows(".TH squid-dl 1");
    sandbox.run(&["man", "-o", "pages"]).exits(0);
    let script = sandbox.run(&["completions", "fish"]).exits(0).stdout;
    for name in subcommands(&sandbox) {
        let page = sandbox.read(&format!("pages/squid-dl-{name}.1"));
        assert!(page.contains(".SH SYNOPSIS"), "{page}");
        assert!(script.contains(&format!("-a \"{name}\"")), "{name}");
    }
}

#[test]
fn a_wrong_flag_is_an_error() {
    let ran = Sandbox::with(&[]).run(&["man", "-j", "many"]);
    ran.exits(2).prints("").says("expected a number");
}
