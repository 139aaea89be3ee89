//! The table's shape, and in it the column that the user asked for or the only one with numbers.

use std::collections::BTreeMap;

use super::number::{is_end_of_list, is_number, why_no_number};
use super::record::Record;
use super::{fault, quoted};
use crate::doubles::{Column, Options};
use crate::{Error, Result};

/// A column's index, and the header row if the column was found by its name there.
pub(super) type Found<'a> = (usize, Option<&'a Record>);

#[derive(Clone, Copy)]
pub(super) struct Shape {
    /// A row may have this many fields, and empty ones beyond.
    pub width: usize,
    /// A row must have this many: the width, less the columns at the end that are always empty.
    pub filled: usize,
}

impl Shape {
    pub fn fits(self, row: &Record) -> bool {
        row.len() >= self.filled && row.filled_len() <= self.width
    }
}

/// The sample's records, and what those with numbers have in common.
pub(super) struct Table<'a> {
    records: &'a [Record],
    /// The rows with numbers and the usual width; never none.
    data: Vec<&'a Record>,
    pub shape: Shape,
}

/// Where a row has this name; the last place that matches exactly, or else in any letter case.
pub(super) fn position_of(name: &str, row: &Record) -> Option<usize> {
    let lowercase = name.to_lowercase();
    let exact = (0..row.len()).rfind(|&index| row.field(index) == name);
    exact.or_else(|| (0..row.len()).rfind(|&index| row.field(index).to_lowercase() == lowercase))
}

impl<'a> Table<'a> {
    /// Takes the commonest width among the rows with numbers, and the latest among equals, since
    /// notes come before a table.
    pub fn among(records: &'a [Record]) -> Result<Self> {
        let numeric = || records.iter().filter(|row| row.has_number());
        let mut tallies = BTreeMap::new();
        for row in numeric() {
            let (count, last_line) = tallies.entry(row.len()).or_insert((0, 0));
            (*count, *last_line) = (*count + 1, row.line);
        }
        let commonest = tallies.into_iter().max_by_key(|&(_, tally)| tally);
        let (width, _) = commonest.ok_or_else(|| no_numbers(records))?;
        let data: Vec<&Record> = numeric().filter(|row| row.len() == width).collect();
        let filled = data.iter().map(|row| row.filled_len()).max().unwrap_or(0);
        let shape = Shape { width, filled };
        Ok(Self {
            records,
            data,
            shape,
        })
    }

    /// The rows with numbers and the usual width.
    pub fn data(&self) -> &[&'a Record] {
        &self.data
    }

    /// The records that are neither blank nor comments.
    pub fn rows(&self) -> impl Iterator<Item = &'a Record> {
        self.records.iter().filter(|row| row.is_content())
    }

    /// The column wanted, or the first if all are.
    pub fn find(&self, options: &Options) -> Result<Found<'a>> {
        match &options.column {
            None if options.all_columns => Ok((0, None)),
            Some(Column::Name(_)) if options.header == Some(false) => Err(Error::Input(
                "with --header no, the columns have no names: give --column a number".into(),
            )),
            Some(Column::Name(name)) => self
                .find_name(name)?
                .ok_or_else(|| self.lacks(&quoted(name))),
            Some(Column::Number(number)) if number.get() <= self.shape.filled => {
                Ok((number.get() - 1, None))
            }
            // A number past the last column may be a name, such as a year.
            Some(Column::Number(number)) => {
                let name = number.to_string();
                let found = self.find_name(&name).ok().flatten();
                let is_on_top =
                    |&(_, row): &Found| row.is_some_and(|row| row.line <= self.data[0].line);
                found.filter(is_on_top).ok_or_else(|| self.lacks(&name))
            }
            None if let Some(row) = self.rows().find(|row| {
                row.has_number() && row.fields().any(is_end_of_list) && self.shape.fits(row)
            }) =>
            {
                let cause = "this looks like a list, which is read only from a file that holds nothing but numbers in [ ]; for a table, give --column";
                Err(fault(row.line, cause))
            }
            None => match self.numeric_columns()[..] {
                [only] => Ok((only, None)),
                ref several => Err(fault(
                    self.data[0].line,
                    format_args!(
                        "{} columns hold numbers; give --all-columns to read them row by row, or choose one with --column: {}",
                        several.len(),
                        self.list(several.iter().copied())
                    ),
                )),
            },
        }
    }

    pub fn numeric_columns(&self) -> Vec<usize> {
        let has_numbers = |&index: &usize| self.data.iter().any(|row| is_number(row.field(index)));
        (0..self.shape.filled).filter(has_numbers).collect()
    }

    fn find_name(&self, name: &str) -> Result<Option<Found<'a>>> {
        // A title or a note above the table may have the same word, but not the table's width.
        let naming = self
            .records
            .iter()
            .filter_map(|row| Some((position_of(name, row)?, row)));
        let width = self.shape.width;
        let fits = |row: &Record| self.shape.fits(row);
        let Some((index, row)) = naming.min_by_key(|(_, row)| !fits(row)) else {
            return Ok(None);
        };
        let cause = if !fits(row) {
            format!(
                "the header has {} names, but the rows have {width} fields",
                row.filled_len()
            )
        } else if row
            .fields()
            .filter(|&field| field == row.field(index))
            .count()
            > 1
        {
            format!(
                "two columns are named {}; give --column a number",
                quoted(name)
            )
        } else {
            return Ok(Some((index, Some(row))));
        };
        Err(fault(row.line, cause))
    }

    fn lacks(&self, column: &str) -> Error {
        let all = self.list(0..self.shape.filled);
        Error::Input(format!(
            "there is no column {column}; the columns are {all}"
        ))
    }

    /// The columns' numbers, with their names if there seems to be a header.
    fn list(&self, indices: impl ExactSizeIterator<Item = usize>) -> String {
        const MOST: usize = 12;
        let mut above = self
            .records
            .iter()
            .take_while(|row| row.line < self.data[0].line);
        let header = above.find(|row| row.filled_len() == self.shape.filled);
        let describe = |index: usize| match header {
            Some(header) => format!("{} {}", index + 1, quoted(header.field(index))),
            None => (index + 1).to_string(),
        };
        let more = if indices.len() > MOST { ", ..." } else { "" };
        indices
            .take(MOST)
            .map(describe)
            .collect::<Vec<_>>()
            .join(", ")
            + more
    }
}

fn no_numbers(records: &[Record]) -> Error {
    let Some(last) = records.iter().rfind(|row| row.is_content()) else {
        return Error::Input("the file holds no numbers".into());
    };
    let cell = last.field(last.filled_len().saturating_sub(1));
    let cause = format!("there are no numbers up to here: {}", why_no_number(cell));
    fault(last.line, cause)
}
