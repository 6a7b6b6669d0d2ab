//! A task's positives and negatives as they are written, each with its place.

use std::path::Path;

use squid_dl_facts::{
    Column, Diagnostic, FactReader, Location, Relation, Symbols, fact_file_width, read_text,
};

use crate::task::{RowExamples, Rows, Step, Task};

/// One row or key, before its fields have types.
pub(super) struct Written {
    pub(super) fields: Vec<Vec<u8>>,
    pub(super) origin: Origin,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Origin {
    pub(super) wanted: bool,
    is_answer: bool,
    /// The position in its list, or among the rows of its file.
    position: usize,
}

impl Origin {
    /// Points `diagnostic` at the row, in the task file or in the file of rows.
    pub(super) fn point_at(
        self,
        diagnostic: Diagnostic,
        task: &Task,
        examples: &RowExamples,
    ) -> Diagnostic {
        let (key, rows) = match self {
            Self { is_answer: true, .. } => ("answers", None),
            Self { wanted: true, .. } => ("positive", Some(&examples.positive)),
            Self { wanted: false, .. } => ("negative", examples.negative.as_ref()),
        };
        match rows {
            Some(Rows::File(file))
                if let Some(line) = locate(&task.resolve(file), self.position) =>
            {
                diagnostic.at(line)
            }
            _ => task.point_along(diagnostic, &[Step::Value(key), Step::Item(self.position)]),
        }
    }
}

fn locate(file: &Path, position: usize) -> Option<Location> {
    let text = read_text(file).ok().filter(|text| !text.contains('\0'))?;
    let (line, number) =
        text.lines().zip(1..).filter(|(line, _)| !line.is_empty()).nth(position)?;
    Some(Location::in_line(file.display(), number, line, 0..line.len()))
}

/// The positives, the negatives and the answers of a task.
pub(super) fn read(task: &Task, examples: &RowExamples) -> Result<Vec<Written>, Diagnostic> {
    let bytes = |row: &Vec<String>| row.iter().map(|field| field.clone().into_bytes()).collect();
    let mut written = Vec::new();
    for (key, rows) in
        [("positive", Some(&examples.positive)), ("negative", examples.negative.as_ref())]
    {
        let rows = match rows {
            None => Vec::new(),
            Some(Rows::Listed(rows)) => rows.iter().map(bytes).collect(),
            Some(Rows::File(file)) => {
                read_file(&task.resolve(file)).map_err(|error| match error.location() {
                    Some(_) => error,
                    None if file.extension().is_some() => task.point_at(error, key, None),
                    None => {
                        let help = format!(
                            "if this is a key and not a file, write `[{}]`",
                            file.display()
                        );
                        task.point_at(Diagnostic::error(error.message()), key, None).with_help(help)
                    }
                })?
            }
        };
        let origin = |position| Origin { wanted: key == "positive", is_answer: false, position };
        written.extend(
            rows.into_iter().zip(0..).map(|(fields, at)| Written { fields, origin: origin(at) }),
        );
    }
    for (position, answer) in examples.answers.iter().enumerate() {
        let origin = Origin { wanted: answer.wanted, is_answer: true, position };
        written.push(Written { fields: bytes(&answer.row), origin });
    }
    Ok(written)
}

fn read_file(file: &Path) -> Result<Vec<Vec<Vec<u8>>>, Diagnostic> {
    let Some(width) = fact_file_width(file)? else {
        return Ok(Vec::new());
    };
    let name = file.file_stem().unwrap_or_default().to_string_lossy();
    let relation =
        Relation::new(name, (1..=width).map(|number| Column::symbol(format!("field {number}"))));
    let mut symbols = Symbols::new();
    let table = FactReader::new(&relation).read_file(file, &mut symbols)?;
    let rows =
        table.rows().map(|row| row.iter().map(|&field| symbols.bytes(field).to_vec()).collect());
    Ok(rows.filter(|row: &Vec<Vec<u8>>| row.len() > 1 || !row[0].is_empty()).collect())
}
