//! The text of a signature, as class files spell it, taken apart piece by piece.

use smallvec::SmallVec;

use crate::name::Name;

/// A place in a signature. Reading malformed text gives `None`.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'s>(pub(super) &'s str);

impl<'s> Cursor<'s> {
    pub(super) fn eat(&mut self, prefix: char) -> bool {
        self.0.strip_prefix(prefix).map(|rest| self.0 = rest).is_some()
    }

    pub(super) fn next(&mut self) -> Option<u8> {
        let (first, rest) = self.0.split_at_checked(1)?;
        self.0 = rest;
        first.bytes().next()
    }

    pub(super) fn identifier(&mut self) -> Option<&'s str> {
        let end = self.0.bytes().position(|byte| matches!(byte, b';' | b'<' | b'.' | b':'))?;
        let (identifier, rest) = self.0.split_at(end);
        self.0 = rest;
        Some(identifier)
    }

    /// Skips `<...>`, if it comes next.
    pub(super) fn skip_brackets(&mut self) -> Option<()> {
        let mut depth = usize::from(self.eat('<'));
        while depth > 0 {
            let at = self.0.find(['<', '>'])?;
            depth = if self.0[at..].starts_with('<') { depth + 1 } else { depth - 1 };
            self.0 = &self.0[at + 1..];
        }
        Some(())
    }

    pub(super) fn skip_type(&mut self) -> Option<()> {
        while self.eat('[') {}
        if matches!(self.next()?, b'L' | b'T') {
            loop {
                self.identifier()?;
                self.skip_brackets()?;
                if self.next()? == b';' {
                    break;
                }
            }
        }
        Some(())
    }

    /// Reads `<T:bound:bound...>`, if it comes next, as names with the places of their bounds.
    pub(super) fn type_parameters(&mut self) -> Option<Vec<(Name, SmallVec<[Self; 1]>)>> {
        let mut parameters = Vec::new();
        if self.eat('<') {
            while !self.eat('>') {
                let (name, mut bounds) = (Name::new(self.identifier()?), SmallVec::new());
                while self.eat(':') {
                    if !self.0.starts_with(':') {
                        bounds.push(*self);
                        self.skip_type()?;
                    }
                }
                parameters.push((!bounds.is_empty()).then_some((name, bounds))?);
            }
        }
        Some(parameters)
    }
}

pub(super) fn type_parameter_names(signature: &str) -> Vec<Name> {
    Cursor(signature).type_parameters().into_iter().flatten().map(|(name, _)| name).collect()
}
