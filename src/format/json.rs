//! One JSON object a line.

use std::io::{self, Write};

use serde::{Serialize, Serializer};
use squid_dl_facts::Datum;

use super::for_each_file;
use crate::matching::Findings;
use crate::place::Place;

#[derive(Serialize)]
struct MatchObject<'a> {
    #[serde(flatten)]
    place: &'a Place,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    query: Option<&'a str>,
    #[serde(skip_serializing_if = "Columns::is_empty")]
    values: Columns<'a>,
}

/// Values by column name, in the order of the columns.
pub(super) struct Columns<'a>(pub(super) Vec<(&'a str, Datum<'a>)>);

impl Columns<'_> {
    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl Serialize for Columns<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, Cell(value))))
    }
}

struct Cell<'a>(&'a Datum<'a>);

impl Serialize for Cell<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Datum::Number(number) => number.serialize(serializer),
            Datum::Unsigned(number) => number.serialize(serializer),
            Datum::Float(number) if number.is_finite() => number.serialize(serializer),
            // JSON has no infinity, and `null` would lose it.
            Datum::Float(_) | Datum::Symbol(_) => serializer.collect_str(self.0),
        }
    }
}

pub(super) fn print(findings: &Findings, out: &mut impl Write) -> io::Result<()> {
    for_each_file(&findings.matches, |matches, source| {
        matches.iter().try_for_each(|found| {
            let object = MatchObject {
                place: &found.place,
                text: source.map(|source| source.slice(found.place.span)),
                query: findings.label(found.output),
                values: Columns(found.columns().collect()),
            };
            print_line(&object, out)
        })
    })?;
    for rows in &findings.rows {
        // No column of a Datalog program can have this name.
        let label = (findings.label(rows.output)).map(|label| ("@query", Datum::from(label)));
        for row in rows.iter() {
            print_line(&Columns(label.iter().cloned().chain(row).collect()), out)?;
        }
    }
    Ok(())
}

fn print_line(object: &impl Serialize, out: &mut impl Write) -> io::Result<()> {
    serde_json::to_writer(&mut *out, object)?;
    writeln!(out)
}
