//! Tells the titles and the header above a table from its first row.
//!
//! A row that could be data counts as data even if its cell is bad, so that it gives an error.

use super::column::Table;
use super::fault;
use super::number::{is_missing_value, is_number};
use super::quoted;
use super::record::Record;
use crate::Result;

/// Only a row of bracketed units may come between a header and its data.
pub(super) fn first_row_under<'a>(header: &Record, table: &Table<'a>) -> Option<&'a Record> {
    let mut rows = table.rows().filter(|row| row.line > header.line);
    let first = rows.next().filter(|row| !is_units(row));
    first.or_else(|| rows.next())
}

/// The first row of data, when no column name has shown where the header is.
pub(super) fn first_row<'a>(table: &Table<'a>, column: usize) -> Option<&'a Record> {
    let numeric = table.numeric_columns();
    let mut above: Option<&Record> = None;
    for row in table.rows() {
        let neighbour = above.filter(|above| above.line + 1 == row.line);
        if let Some(header) = neighbour.filter(|above| names_every_column(above, table)) {
            return first_row_under(header, table);
        }
        let is_numbered = above.is_none() && is_numbered_header(row);
        if !is_numbered && could_be_data(row, table, column, &numeric) {
            // With no header between them, a fraction just above is a broken row rather than a note.
            let is_broken_row = |above: &&Record| above.fields().any(is_fraction);
            return neighbour.filter(is_broken_row).or(Some(row));
        }
        above = Some(row);
    }
    None
}

fn could_be_data(row: &Record, table: &Table, column: usize, numeric: &[usize]) -> bool {
    let mut numbers = numeric.iter().map(|&index| is_number(row.field(index)));
    if !table.shape.fits(row) {
        let is_only_numbers = row.fields().all(|f| f.is_empty() || is_number(f));
        return is_only_numbers || row.filled_len() > table.shape.width && numbers.all(|is| is);
    }
    let cell = row.field(column);
    // Spreadsheets pad a title with empty cells.
    let may_be_padding = cell.is_empty() && table.shape.filled > 1;
    numbers.any(|is| is) || is_garbled_number(cell) || is_missing_value(cell) && !may_be_padding
}

/// The first column may go unnamed, as an index does. A lone word may as well be a title.
fn names_every_column(row: &Record, table: &Table) -> bool {
    let filled = table.shape.filled;
    filled > 1 && row.filled_len() == filled && (1..filled).all(|at| !row.field(at).is_empty())
}

fn is_units(row: &Record) -> bool {
    let is_unit = |field: &str| {
        let inside = field.strip_prefix(['(', '[']);
        let inside = inside.and_then(|inside| inside.strip_suffix([')', ']']));
        field.is_empty() || inside.is_some_and(|inside| !is_garbled_number(inside))
    };
    row.filled_len() > 0 && row.fields().all(is_unit)
}

/// `,0,1,2`, which pandas writes above an index and columns that have no names.
fn is_numbered_header(row: &Record) -> bool {
    row.len() > 1 && row.field(0).is_empty() && counts_from_zero(row.fields().skip(1))
}

fn counts_from_zero<'a>(fields: impl Iterator<Item = &'a str>) -> bool {
    fields
        .enumerate()
        .all(|(index, name)| name == index.to_string())
}

/// Looks at a first row that was taken for data, with nothing above it. `0,1,2` is refused, since
/// pandas writes it above columns that have no names. Years, or a name among numbers, get a note.
pub(super) fn doubt_about(first: &Record, table: &Table) -> Result<Option<String>> {
    const ADVICE: &str = "give --header yes or --header no";
    if counts_from_zero(first.fields()) {
        let shown = quoted(&Vec::from_iter(first.fields()).join(","));
        let cause = format!("{shown} may be data or the header that pandas writes: {ADVICE}");
        return Err(fault(first.line, cause));
    }
    let numeric = table.numeric_columns();
    let cells = Vec::from_iter(numeric.iter().map(|&index| first.field(index)));
    let has_name = cells
        .iter()
        .any(|cell| !is_number(cell) && !is_missing_value(cell));
    let is_label_of_fractions = |&index: &usize| {
        let mut below = table.data().iter().map(|row| row.field(index));
        first.field(index).parse::<u64>().is_ok() && below.any(is_fraction)
    };
    let rises = cells.is_sorted_by(|a, b| (a.len(), a) < (b.len(), b));
    let has_labels = cells.len() > 1 && rises && numeric.iter().all(is_label_of_fractions);
    let note = format!(
        "line {} is read as data, but may be a header: {ADVICE}",
        first.line
    );
    Ok((has_name || has_labels).then_some(note))
}

/// A note of the rows above the data, unless there is only a header.
pub(super) fn passed_over(above: &[&Record], is_header_sure: bool) -> Option<String> {
    let holds_number = |row: &Record| {
        row.fields()
            .flat_map(str::split_whitespace)
            .any(is_fraction)
    };
    let (lines, first) = match above {
        [] => return None,
        [only] if is_header_sure || !holds_number(only) => return None,
        [only] => (format!("line {} is", only.line), only),
        [first, .., last] => (format!("lines {} to {} are", first.line, last.line), first),
    };
    let shown = quoted(first.fields().find(|field| !field.is_empty())?);
    Some(format!(
        "{lines} passed over as a title or header, from {shown} on"
    ))
}

fn is_fraction(text: &str) -> bool {
    text.contains(['.', ',']) && is_number(text)
}

/// Whether `text` is more like a number gone wrong, such as `(2.5)` or `about 2.5`, than a name.
fn is_garbled_number(text: &str) -> bool {
    let letters = text.chars().filter(|c| c.is_alphabetic()).count();
    let first = text.chars().find(|c| c.is_alphanumeric());
    let words = || text.split_whitespace();
    first.is_some_and(char::is_numeric) && letters < 4
        || words().count() == 2 && words().any(is_fraction)
}
