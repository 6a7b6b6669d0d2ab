//! The settings that a program makes with `.pragma`.

use foldhash::HashMap;

use crate::Warning;
use crate::report::Report;
use crate::syntax::ast::Pragma;

pub(crate) struct Pragmas(HashMap<String, String>);

impl Pragmas {
    /// The `given` settings come from outside the program, and win over the `written` ones.
    pub(crate) fn new(written: &[Pragma], given: &[(String, String)], report: &mut Report) -> Self {
        let mut values = HashMap::default();
        for Pragma { key, value } in written {
            if values.insert(key.to_string(), value.clone()).is_some() {
                report.warn(
                    Warning::RepeatedPragma,
                    key.span,
                    format!("the pragma `{key}` is set again"),
                );
            }
        }
        values.extend(given.iter().cloned());
        Self(values)
    }

    pub(crate) fn get(&self, key: &str) -> Option<&str> {
        self.0.get(key).map(String::as_str)
    }

    pub(crate) fn is_set(&self, key: &str) -> bool {
        self.0.contains_key(key)
    }

    /// Whether the value of `key`, a list with commas, holds `relation` or `*`.
    pub(crate) fn lists(&self, key: &str, relation: &str) -> bool {
        self.get(key)
            .is_some_and(|list| list.split(',').any(|item| [relation, "*"].contains(&item.trim())))
    }
}
