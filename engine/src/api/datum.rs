//! Converts between words and typed values. A record or an ADT value crosses as its text.

use squid_dl_facts::{Datum, Symbols, Value};

use crate::eval::Records;
use crate::ir::{self, ColumnType};
use crate::{io, schema};

pub(super) fn is_compound(ty: ColumnType) -> bool {
    matches!(ty, ColumnType::Record(_) | ColumnType::Adt(_))
}

pub(super) fn decode<'a>(
    word: Value,
    ty: ColumnType,
    program: &ir::Program,
    symbols: &'a Symbols,
    records: &Records,
) -> Datum<'a> {
    if !is_compound(ty) {
        return Datum::decode(schema::primitive(ty), word, symbols);
    }
    let mut text = Vec::new();
    io::write_value(&mut text, word, ty, program, symbols, records);
    Datum::from(String::from_utf8_lossy(&text).into_owned())
}

pub(super) fn encode(
    datum: &Datum<'_>,
    ty: ColumnType,
    program: &ir::Program,
    symbols: &mut Symbols,
    records: &mut Records,
) -> Result<Value, String> {
    match datum {
        Datum::Symbol(text) if is_compound(ty) => {
            io::parse_value(text.as_bytes(), ty, program, symbols, records)
        }
        _ if datum.primitive() == schema::primitive(ty) => Ok(datum.encode(symbols)),
        _ => Err(format!(
            "`{datum}` has type `{}`, not `{}`",
            datum.primitive(),
            program.type_name(ty)
        )),
    }
}
