//! Schemas guessed from fact files alone.

use squid_dl_facts::{Diagnostic, Primitive, Schema};

fn infer(files: &[(&str, &str)]) -> (Schema, Vec<Diagnostic>) {
    let directory = tempfile::tempdir().unwrap();
    for (name, text) in files {
        std::fs::write(directory.path().join(name), text).unwrap();
    }
    Schema::infer(directory.path()).unwrap()
}

#[test]
fn columns_that_share_values_share_a_type() {
    let (schema, warnings) = infer(&[
        ("person.facts", "ann\t61\nbob\t30\ncy\t45\n"),
        ("knows-of.facts", "ann\tbob\nann\tcy\n"),
        ("notes.txt", "not a relation"),
    ]);
    let expected = r#".type Person <: symbol
.type Person1 <: number

.decl knows_of(c0: Person, c1: Person)
.input knows_of(filename="knows-of.facts")

.decl person(c0: Person, c1: Person1)
.input person
"#;
    assert_eq!(schema.to_string(), expected);
    assert_eq!(warnings, []);
}

#[test]
fn a_column_is_numeric_only_if_no_digit_is_lost() {
    for (values, expected) in [
        ("1\n-2", Primitive::Number),
        ("1\n2.5", Primitive::Float),
        ("1\n007", Primitive::Symbol),
        ("1\n+2", Primitive::Symbol),
        ("4000000000", Primitive::Symbol),
        ("0.123456789", Primitive::Symbol),
        ("0.5\n123456789", Primitive::Symbol),
        ("1.1\n1.10", Primitive::Symbol),
    ] {
        let (schema, _) = infer(&[("r.facts", values)]);
        assert_eq!(schema.relations()[0].columns[0].primitive, expected, "{values}");
    }
}

#[test]
fn files_that_may_be_misread_get_a_warning() {
    for (text, part) in [
        ("a,b\nc,d\n", "`,` separates"),
        ("name\tage\nann\t61\nbob\t30\n", "header"),
        ("", "left out"),
    ] {
        let (_, warnings) = infer(&[("r.facts", text)]);
        assert!(warnings[0].to_string().contains(part), "{warnings:?}");
    }
}
