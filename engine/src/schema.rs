//! Describes a program's declarations as a [`Schema`], for those who know nothing of rules.

use squid_dl_facts::{Column, Definition, Primitive, Relation, Schema};

use crate::io;
use crate::ir::{self, ColumnType, DirectiveKind};
use crate::syntax::ast::{self, Declarations};

pub(crate) fn describe(program: &Declarations, core: &ir::Program) -> Schema {
    let mut schema = Schema::new();
    for ty in &program.types {
        let definition = match &ty.definition {
            ast::Definition::Subtype(base) => Definition::Subtype(base.to_string()),
            ast::Definition::Union(members) => {
                Definition::Union(members.iter().map(ToString::to_string).collect())
            }
            ast::Definition::Record(_) | ast::Definition::Adt(_) => {
                Definition::Subtype(Primitive::Symbol.to_string())
            }
        };
        schema.add_type(&*ty.name.name, definition);
    }
    for (declared, relation) in program.relations.iter().zip(&core.relations) {
        let columns = declared.columns.iter().zip(&relation.columns);
        let columns = columns.map(|(written, column)| {
            Column::new(&column.name, &*written.ty.name, primitive(column.ty))
        });
        let mut described = Relation::new(&relation.name, columns);
        described.keys = relation.choice_domains.clone();
        let input =
            relation.directives.iter().find(|directive| directive.kind == DirectiveKind::Input);
        described.is_input = input.is_some();
        if let Some(input) = input {
            let renamed = || input.parameter("name").map(|name| format!("{name}.facts"));
            described.file = input.parameter("filename").map(String::from).or_else(renamed);
            // A wrong dialect is reported when the file is read.
            described.dialect = io::dialect(input).unwrap_or_default();
        }
        schema.add_relation(described);
    }
    schema
}

/// Outside the engine, a record or an ADT value is the symbol that spells it.
pub(crate) fn primitive(ty: ColumnType) -> Primitive {
    match ty {
        ColumnType::Number => Primitive::Number,
        ColumnType::Unsigned => Primitive::Unsigned,
        ColumnType::Float => Primitive::Float,
        ColumnType::Symbol | ColumnType::Record(_) | ColumnType::Adt(_) => Primitive::Symbol,
    }
}
