//! Types and their declarations.

use squid_dl_facts::{Column, Definition, Dialect, Primitive, Relation, Schema};

fn animals() -> Schema {
    let mut schema = Schema::new();
    for (name, base) in [("Cat", "symbol"), ("Dog", "symbol"), ("Puppy", "Dog")] {
        schema.add_type(name, Definition::Subtype(base.into()));
    }
    schema.add_type("Pet", Definition::Union(vec!["Cat".into(), "Dog".into()]));
    schema
}

#[test]
fn subtypes_and_unions_decide_what_can_join() {
    let schema = animals();
    assert!(schema.is_subtype("Puppy", "Pet") && schema.is_subtype("Pet", "symbol"));
    assert!(!schema.is_subtype("Pet", "Dog"));
    assert!(schema.overlap("Pet", "Puppy") && !schema.overlap("Cat", "Puppy"));
    assert_eq!(schema.primitive("Pet"), Some(Primitive::Symbol));
}

#[test]
fn circular_types_have_no_primitive() {
    let mut schema = Schema::new();
    schema.add_type("A", Definition::Union(vec!["B".into()]));
    schema.add_type("B", Definition::Subtype("A".into()));
    assert_eq!(schema.primitive("A"), None);
    assert!(!schema.overlap("A", "symbol"));
}

#[test]
fn a_schema_prints_as_declarations() {
    let mut schema = animals();
    let mut relation = Relation::new("pet", [Column::new("name", "Pet", Primitive::Symbol)]);
    relation.dialect = Dialect::quoted();
    schema.add_relation(relation.with_doc("Who lives here."));
    assert!(schema.to_string().ends_with(
        ".type Pet = Cat | Dog\n\n// Who lives here.\n.decl pet(name: Pet)\n\
         .input pet(rfc4180=true, delimiter=\"\\t\")\n"
    ));
}
