//! A schema as Soufflé declarations.

use std::fmt;

use super::{Definition, Relation, Schema, TypeDeclaration};

/// `text` as a Datalog string literal, quotes included.
pub fn string_literal(text: &str) -> String {
    let mut literal = String::from('"');
    for character in text.chars() {
        match character {
            '"' => literal.push_str("\\\""),
            '\\' => literal.push_str("\\\\"),
            '\n' => literal.push_str("\\n"),
            '\r' => literal.push_str("\\r"),
            '\t' => literal.push_str("\\t"),
            '\x07' => literal.push_str("\\a"),
            '\x08' => literal.push_str("\\b"),
            '\x0B' => literal.push_str("\\v"),
            '\x0C' => literal.push_str("\\f"),
            _ => literal.push(character),
        }
    }
    literal.push('"');
    literal
}

impl Relation {
    /// The relation's `.decl` line.
    pub fn declaration(&self) -> String {
        let columns: Vec<String> = self
            .columns
            .iter()
            .map(|c| format!("{}: {}", c.name, c.type_name))
            .collect();
        format!(".decl {}({})", self.name, columns.join(", "))
    }

    /// The `.input` line that loads the relation from its file.
    pub fn input_directive(&self) -> String {
        let file = self
            .file
            .iter()
            .map(|file| format!("filename={}", string_literal(file)));
        let parameters: Vec<String> = file.chain(self.dialect.parameters()).collect();
        if parameters.is_empty() {
            format!(".input {}", self.name)
        } else {
            format!(".input {}({})", self.name, parameters.join(", "))
        }
    }
}

impl fmt::Display for TypeDeclaration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.definition {
            Definition::Subtype(base) => write!(f, ".type {} <: {base}", self.name),
            Definition::Union(members) => {
                write!(f, ".type {} = {}", self.name, members.join(" | "))
            }
        }
    }
}

impl fmt::Display for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for declaration in self.types() {
            writeln!(f, "{declaration}")?;
        }
        for (position, relation) in self.relations().iter().enumerate() {
            if position > 0 || !self.types().is_empty() {
                writeln!(f)?;
            }
            for line in relation.doc.lines() {
                // A final backslash would splice the declaration into the comment.
                writeln!(f, "// {}", line.trim_end_matches(['\\', ' ']))?;
            }
            writeln!(f, "{}", relation.declaration())?;
            if relation.is_input {
                writeln!(f, "{}", relation.input_directive())?;
            }
        }
        Ok(())
    }
}
