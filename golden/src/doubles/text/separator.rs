//! Chooses what separates the fields: whatever makes most of the sample into rows with numbers.

use super::column::position_of;
use super::lines::Line;
use super::number::is_number;
use super::record::{Record, Separator};
use super::{fault, quoted};
use crate::Result;
use crate::doubles::{Column, Decimal, Options};

const COMMA: Separator = Separator::Char(',');

type RowTest = fn(&Record) -> bool;

/// Each separator and the rows that speak for it. The earlier is preferred, since commas and spaces
/// also occur inside numbers and names.
const CANDIDATES: [(Separator, RowTest); 7] = [
    (Separator::Char('\t'), |row| {
        has_figures(row) && !is_indented_value(row)
    }),
    (Separator::Char(';'), has_figures),
    (Separator::Char('|'), has_figures),
    (Separator::Spaces, is_all_numbers),
    (COMMA, is_split),
    (Separator::None, Record::has_number),
    (Separator::Spaces, is_split),
];

fn is_split(row: &Record) -> bool {
    row.len() > 1 && row.has_number()
}

fn is_all_numbers(row: &Record) -> bool {
    is_split(row) && row.fields().all(is_number)
}

fn is_indented_value(row: &Record) -> bool {
    row.field(0).is_empty() && row.fields().filter(|field| !field.is_empty()).count() == 1
}

/// Counts `1.234,5` too, so that it is refused rather than split at its comma.
fn has_figures(row: &Record) -> bool {
    let is_figures = |field: &str| field.contains(',') && !field.contains(char::is_alphabetic);
    is_split(row) || row.is_content() && row.len() > 1 && row.fields().any(is_figures)
}

pub(super) fn choose(sample: &[Line], options: &Options) -> Result<Separator> {
    let trials = CANDIDATES.map(|(separator, test)| {
        let records = Record::all_of(sample, separator);
        let lacks_name = matches!(&options.column, Some(Column::Name(name))
            if records.iter().all(|row| position_of(name, row).is_none()));
        let rows = records.iter().filter(|row| test(row)).count();
        let has_stray_quotes = records.iter().any(|row| test(row) && row.has_stray_quote);
        (separator, rows, (lacks_name, has_stray_quotes))
    });
    // Not simply the most rows: a title or a bad cell must not tip the choice.
    let most = trials.iter().map(|&(_, rows, _)| rows).max().unwrap_or(0);
    let plausible = trials.iter().filter(|&&(_, rows, _)| 2 * rows > most);
    match plausible.min_by_key(|&&(_, _, doubts)| doubts) {
        Some(&(separator, ..)) if separator != COMMA => Ok(separator),
        _ => comma_or_none(sample, options),
    }
}

/// Excel's first line, `sep=;`.
pub(super) fn declared(line: &Line) -> Option<Separator> {
    let mut rest = line.text.trim_matches('"').strip_prefix("sep=")?.chars();
    match (rest.next()?, rest.next()) {
        (' ', None) => Some(Separator::Spaces),
        (separator, None) => Some(Separator::Char(separator)),
        _ => None,
    }
}

/// A line like `1,5` is one number with a decimal comma, or two whole numbers.
fn comma_or_none(sample: &[Line], options: &Options) -> Result<Separator> {
    let lines = Record::all_of(sample, Separator::None);
    let numbers: Vec<&Record> = lines.iter().filter(|line| line.has_number()).collect();
    let has_comma = |line: &&&Record| line.field(0).contains(',');
    let Some(example) = numbers.iter().find(has_comma) else {
        return Ok(COMMA);
    };
    let rows = Record::all_of(sample, COMMA);
    let is_one_number = |row: &Record| numbers.binary_search_by_key(&row.line, |n| n.line).is_ok();
    let is_data = |row: &Record| is_all_numbers(row) || is_split(row) && row.line > numbers[0].line;
    if rows.iter().any(|row| is_data(row) && !is_one_number(row)) {
        return Ok(COMMA);
    }
    let mut above = rows.iter().take_while(|row| row.line < numbers[0].line);
    let header = match &options.column {
        Some(Column::Name(name)) => above.find(|row| position_of(name, row).is_some()),
        // A single word above the numbers may be a title, and so shows nothing.
        _ => above.find(|row| row.line + 1 == numbers[0].line && row.filled_len() == 2),
    };
    let wants_second = matches!(options.column, Some(Column::Number(n)) if n.get() > 1);
    match (options.decimal, header.map(Record::filled_len)) {
        (Some(Decimal::Comma), _) | (None, Some(1)) => Ok(Separator::None),
        (Some(Decimal::Point), _) | (None, Some(_)) => Ok(COMMA),
        (None, None) if wants_second => Ok(COMMA),
        (None, None) if numbers.iter().any(|line| !has_comma(&line)) => Ok(Separator::None),
        (None, None) => Err(fault(
            example.line,
            format_args!(
                "{} may be one number with a decimal comma or two columns: \
                 give --decimal comma, or --decimal point and --column or --all-columns",
                quoted(example.field(0))
            ),
        )),
    }
}
