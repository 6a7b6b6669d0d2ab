//! A schema as Soufflé declarations.

use std::fmt;

use super::{Definition, Relation, Schema, TypeDeclaration};

/// Soufflé's keywords, and the macros that its C preprocessor may define.
const RESERVED: &str = "as autoinc band bnot bor brie bshl bshr bshru btree btree_delete bxor cat \
    contains count debug_delta eqrel false inline input land lnot lor lxor magic match max mean min \
    nil no_inline no_magic ord output overridable printsize range recursive_iteration_cnt stateful \
    strlen substr sum to_float to_number to_string to_unsigned true _ i386 linux unix";

/// Whether `word` cannot name a relation, a column, a type or a variable in Datalog.
pub fn is_reserved(word: &str) -> bool {
    RESERVED.split(' ').any(|reserved| reserved == word)
}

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

/// `text` as a quoted name or label for Graphviz, which would read escapes and entities in it.
pub fn dot_string(text: &str) -> String {
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    let is_unprintable = |c: char| c.is_control() && c != '\t';
    format!("\"{}\"", escaped.replace('\n', "\\n").replace(is_unprintable, "\u{FFFD}"))
}

impl Relation {
    /// The relation's `.decl` line.
    pub fn declaration(&self) -> String {
        let columns: Vec<String> =
            self.columns.iter().map(|c| format!("{}: {}", c.name, c.type_name)).collect();
        format!(".decl {}({})", self.name, columns.join(", "))
    }

    /// The `.input` line that loads the relation from its file.
    pub fn input_directive(&self) -> String {
        let file = self.file.iter().map(|file| format!("filename={}", string_literal(file)));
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
