//! The text of records and ADT values: `[1, abc, nil]` and `$Node(1, $Leaf)`.
//!
//! A list can be a record nested a million deep, so both directions keep their own stack.

use squid_dl_facts::{Primitive, Symbols, Value, nearest};

use super::{Interner, Words, primitive};
use crate::eval::Records;
use crate::ir::{self, AdtType, Column, ColumnType};

/// How a symbol inside a record is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Quoting {
    Bare,
    Quoted,
}

/// The outermost layer of a word.
pub(super) enum Shape<'a> {
    Scalar(Primitive),
    Nil,
    /// A record, or a branch of an ADT, with the words of its fields.
    Fields {
        branch: Option<&'a str>,
        columns: &'a [Column],
        values: &'a [Value],
    },
}

impl<'a> Words<'a> {
    /// What `word` is, met `depth` records deep. A word that a cast made nonsense of is a number.
    pub(super) fn shape(self, word: Value, ty: ColumnType, depth: usize) -> Shape<'a> {
        // Nesting deeper than there are records means that a cast tied a record to itself.
        let is_circular = depth > 0 && self.records.unpack(depth as Value).is_none();
        let fields = self.records.unpack(word).filter(|_| !is_circular);
        let shape = match ty {
            ColumnType::Record(_) if word == Records::NIL => Some(Shape::Nil),
            ColumnType::Record(id) => fields.map(|values| Shape::Fields {
                branch: None,
                columns: &self.program.record_types[id.index()].fields,
                values,
            }),
            ColumnType::Adt(id) => branch_shape(&self.program.adt_types[id.index()], word, fields),
            _ => primitive(ty).map(Shape::Scalar),
        };
        shape.unwrap_or(Shape::Scalar(Primitive::Number))
    }
}

fn branch_shape<'a>(
    adt: &'a AdtType,
    word: Value,
    fields: Option<&'a [Value]>,
) -> Option<Shape<'a>> {
    let (&tag, values) =
        if adt.is_enumeration() { (&word, &[][..]) } else { fields?.split_first()? };
    let branch = adt.branches.get(tag as usize)?;
    Some(Shape::Fields { branch: Some(&branch.name), columns: &branch.fields, values })
}

/// Appends `word` as an output file shows it.
pub(crate) fn write_value(
    out: &mut Vec<u8>,
    word: Value,
    ty: ColumnType,
    program: &ir::Program,
    symbols: &Symbols,
    records: &Records,
) {
    write_text(out, word, ty, Words { program, symbols, records }, Quoting::Bare);
}

pub(super) fn write_text(
    out: &mut Vec<u8>,
    word: Value,
    ty: ColumnType,
    words: Words<'_>,
    quoting: Quoting,
) {
    let mut open = Vec::new();
    let mut next = Some((word, ty));
    while let Some((word, ty)) = next {
        match words.shape(word, ty, open.len()) {
            Shape::Scalar(Primitive::Symbol) if quoting == Quoting::Quoted && !open.is_empty() => {
                write_quoted(out, words.symbols.bytes(word));
            }
            Shape::Scalar(primitive) => primitive.format(word, words.symbols, out),
            Shape::Nil => out.extend(b"nil"),
            Shape::Fields { branch, columns, values } => {
                if let Some(name) = branch {
                    out.push(b'$');
                    out.extend(name.as_bytes());
                }
                if branch.is_none() || !columns.is_empty() {
                    let [opener, closer] = brackets(branch.is_some());
                    out.push(opener);
                    open.push((values.iter().zip(columns).enumerate(), closer));
                }
            }
        }
        next = None;
        while next.is_none()
            && let Some((fields, closer)) = open.last_mut()
        {
            if let Some((position, (&word, column))) = fields.next() {
                out.extend(if position > 0 { &b", "[..] } else { b"" });
                next = Some((word, column.ty));
            } else {
                out.push(*closer);
                open.pop();
            }
        }
    }
}

fn brackets(is_branch: bool) -> [u8; 2] {
    if is_branch { *b"()" } else { *b"[]" }
}

fn write_quoted(out: &mut Vec<u8>, text: &[u8]) {
    out.push(b'"');
    for &byte in text {
        if matches!(byte, b'"' | b'\\') {
            out.push(b'\\');
        }
        out.push(byte);
    }
    out.push(b'"');
}

/// Reads `text` as a field of type `ty`, or says what is wrong with it.
pub(crate) fn parse_value(
    text: &[u8],
    ty: ColumnType,
    program: &ir::Program,
    symbols: &mut Symbols,
    records: &mut Records,
) -> Result<Value, String> {
    match primitive(ty) {
        Some(primitive) => primitive.parse(text, symbols),
        None => Parser { rest: text, interner: Interner { program, symbols, records } }.parse(ty),
    }
}

impl Interner<'_> {
    pub(super) fn parse(&mut self, text: &[u8], ty: ColumnType) -> Result<Value, String> {
        parse_value(text, ty, self.program, self.symbols, self.records)
    }
}

struct Parser<'t, 'a> {
    rest: &'t [u8],
    interner: Interner<'a>,
}

/// A record or branch whose closing bracket is still to come.
struct Open<'a> {
    remaining: &'a [Column],
    values: Vec<Value>,
    closer: u8,
}

enum Start<'a> {
    Whole(Value),
    Open(Open<'a>),
}

impl<'t, 'a> Parser<'t, 'a> {
    fn parse(mut self, ty: ColumnType) -> Result<Value, String> {
        let mut open: Vec<Open<'a>> = Vec::new();
        let mut step = self.start(ty, b']')?;
        loop {
            let mut innermost = match (step, open.pop()) {
                (Start::Whole(value), None) if self.rest.trim_ascii().is_empty() => {
                    return Ok(value);
                }
                (Start::Whole(_), None) => return Err(self.expected("the end of the field")),
                (Start::Whole(value), Some(mut parent)) => {
                    parent.values.push(value);
                    if !parent.remaining.is_empty() {
                        self.expect(b',')?;
                    }
                    parent
                }
                (Start::Open(inner), parent) => {
                    open.extend(parent);
                    inner
                }
            };
            step = match innermost.remaining.split_off_first() {
                Some(column) => {
                    let closer = innermost.closer;
                    open.push(innermost);
                    self.start(column.ty, closer)?
                }
                None => {
                    self.expect(innermost.closer)?;
                    Start::Whole(self.interner.records.pack(&innermost.values))
                }
            };
        }
    }

    /// Reads a value that has no fields, or the opening of one that has.
    fn start(&mut self, ty: ColumnType, closer: u8) -> Result<Start<'a>, String> {
        let program = self.interner.program;
        match ty {
            ColumnType::Record(_) if self.eat(b"nil") => Ok(Start::Whole(Records::NIL)),
            ColumnType::Record(id) => self.open(&program.record_types[id.index()].fields, None),
            ColumnType::Adt(id) => self.branch(&program.adt_types[id.index()]),
            ColumnType::Symbol if self.eat(b"\"") => self.quoted_symbol().map(Start::Whole),
            _ => {
                let text = self.take_until(|byte| byte == b',' || byte == closer);
                self.interner.parse(text, ty).map(Start::Whole)
            }
        }
    }

    fn open(&mut self, fields: &'a [Column], tag: Option<Value>) -> Result<Start<'a>, String> {
        let [opener, closer] = brackets(tag.is_some());
        self.expect(opener)?;
        Ok(Start::Open(Open { remaining: fields, values: Vec::from_iter(tag), closer }))
    }

    fn branch(&mut self, adt: &'a AdtType) -> Result<Start<'a>, String> {
        self.expect(b'$')?;
        let name = self.take_until(|byte| !byte.is_ascii_alphanumeric() && !b"_?.".contains(&byte));
        let name = String::from_utf8_lossy(name);
        let Some(tag) = adt.branches.iter().position(|branch| branch.name == name) else {
            let similar = nearest(&name, adt.branches.iter().map(|branch| branch.name.as_str()));
            let hint = similar.map(|similar| format!("; did you mean `${similar}`?"));
            return Err(format!(
                "`{}` has no branch `${name}`{}",
                adt.name,
                hint.unwrap_or_default()
            ));
        };
        let (fields, tag) = (&adt.branches[tag].fields, tag as Value);
        if !fields.is_empty() {
            return self.open(fields, Some(tag));
        }
        self.eat(b"()");
        Ok(Start::Whole(if adt.is_enumeration() {
            tag
        } else {
            self.interner.records.pack(&[tag])
        }))
    }

    fn quoted_symbol(&mut self) -> Result<Value, String> {
        let mut text = Vec::new();
        loop {
            self.rest = match self.rest {
                [b'"', rest @ ..] => {
                    self.rest = rest;
                    return Ok(self.interner.symbols.intern(text));
                }
                [b'\\', byte, rest @ ..] | [byte, rest @ ..] => {
                    text.push(*byte);
                    rest
                }
                [] => return Err(self.expected("a closing quote")),
            };
        }
    }

    fn take_until(&mut self, stops: impl Fn(u8) -> bool) -> &'t [u8] {
        let rest = self.rest.trim_ascii_start();
        let taken;
        (taken, self.rest) =
            rest.split_at(rest.iter().position(|&b| stops(b)).unwrap_or(rest.len()));
        taken
    }

    fn eat(&mut self, token: &[u8]) -> bool {
        let after = self.rest.trim_ascii_start().strip_prefix(token);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn expect(&mut self, token: u8) -> Result<(), String> {
        if self.eat(&[token]) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{}`", char::from(token))))
        }
    }

    fn expected(&self, wanted: &str) -> String {
        match self.rest.trim_ascii_start() {
            [] => format!("expected {wanted}, but the field ends"),
            rest => {
                let found = String::from_utf8_lossy(&rest[..rest.len().min(20)]);
                format!("expected {wanted}, found `{found}`")
            }
        }
    }
}
