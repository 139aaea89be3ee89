//! Where the wanted cells are, and the check that each row has one.

use std::ops::Range;

use super::column::{Shape, Table};
use super::number::{is_number, why_no_number};
use super::record::{Kind, Record};
use super::{fault, preamble};
use crate::doubles::Options;
use crate::{Error, Result};

const IF_NOT_DATA: &str = " (if this row is not data, start it with `# `)";

pub(super) struct Layout {
    pub columns: Range<usize>,
    /// Every row from here on must have a number in each of the columns.
    pub first_line: u64,
    pub shape: Shape,
    /// What the user should know of how the top of the file was read.
    pub note: Option<String>,
}

impl Layout {
    pub fn find(records: &[Record], options: &Options) -> Result<Self> {
        let table = Table::among(records)?;
        let (column, named) = table.find(options)?;
        let header = match options.header {
            Some(true) => named.or_else(|| table.rows().find(|row| table.shape.fits(row))),
            _ => named,
        };
        let first = match (header, options.header) {
            (Some(header), _) => preamble::first_row_under(header, &table),
            (None, Some(false)) => table.rows().next(),
            (None, _) => preamble::first_row(&table, column),
        };
        let first = first.ok_or_else(|| Error::Input("the header has no rows under it".into()))?;
        let above = Vec::from_iter(table.rows().take_while(|row| row.line < first.line));
        let is_on_top = !records
            .iter()
            .any(|row| row.line < first.line && row.kind != Kind::Blank);
        let note = match (header, options.header) {
            (None, None) if is_on_top => preamble::doubt_about(first, &table)?,
            _ => preamble::passed_over(&above, header.is_some()),
        };
        // Rows of bare separators just above may stand for missing values.
        let above_first = records
            .iter()
            .rev()
            .skip_while(|row| row.line >= first.line);
        let bare = above_first.take_while(|row| row.kind == Kind::Blank && row.len() > 1);
        let layout = Self {
            columns: column..if options.all_columns {
                table.shape.filled
            } else {
                column + 1
            },
            first_line: bare.last().unwrap_or(first).line,
            shape: table.shape,
            note,
        };
        let mut above = records.iter().take_while(|row| row.line < first.line);
        above.try_for_each(|row| layout.check_comment(row))?;
        Ok(layout)
    }

    /// Refuses a row of another width, which has its fields in other columns.
    pub fn check_width(&self, row: &Record) -> Result<()> {
        if self.shape.fits(row) {
            return Ok(());
        }
        let cause = if row.has_number() {
            let (count, width) = (row.len(), self.shape.width);
            let fields = if count == 1 { "field" } else { "fields" };
            format!("this row has {count} {fields}, but the others have {width}")
        } else {
            why_no_number(row.field(0))
        };
        Err(fault(row.line, cause + IF_NOT_DATA))
    }

    pub fn cell_fault(&self, row: &Record, column: usize, cause: &str) -> Error {
        let may_be_heading = row.line == self.first_line;
        let advice = if may_be_heading { IF_NOT_DATA } else { "" };
        let (line, column) = (row.line, column + 1);
        Error::Input(format!("line {line}, column {column}: {cause}{advice}"))
    }

    /// Refuses a line such as `#17,2.5`, which may be a comment or a row with a label.
    pub fn check_comment(&self, row: &Record) -> Result<()> {
        let is_tight = row.kind == Kind::Comment { has_space: false };
        let column = self.columns.start;
        if is_tight && column > 0 && self.shape.fits(row) && is_number(row.field(column)) {
            let cause =
                "this may be a comment or a row: put a space after the #, or quote the field";
            return Err(fault(row.line, cause));
        }
        Ok(())
    }
}
