//! Where the wanted cells are, and the check that each row has one.

use super::column::{Shape, Table};
use super::number::{is_number, why_no_number};
use super::record::{Kind, Record};
use super::{fault, preamble};
use crate::doubles::Column;
use crate::{Error, Result};

const IF_NOT_DATA: &str = " (if this row is not data, start it with `# `)";

pub(super) struct Layout {
    pub column: usize,
    /// Every row from here on must have a number in the column.
    pub first_line: u64,
    shape: Shape,
}

impl Layout {
    pub fn find(records: &[Record], column: Option<&Column>) -> Result<Self> {
        let table = Table::among(records)?;
        let (column, header) = table.find(column)?;
        let first = match header {
            Some(header) => preamble::first_row_under(header, &table),
            None => preamble::first_row(&table, column),
        };
        let first = first.ok_or_else(|| Error::Input("the header has no rows under it".into()))?;
        let layout = Self {
            column,
            first_line: first.line,
            shape: table.shape,
        };
        let mut above = records.iter().take_while(|row| row.line < first.line);
        above.try_for_each(|row| layout.check_comment(row))?;
        Ok(layout)
    }

    /// The row's cell. A row of another width has its fields in other columns, so it has none.
    pub fn cell<'a>(&self, row: &'a Record) -> Result<&'a str> {
        if self.shape.fits(row) {
            return Ok(row.field(self.column));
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

    pub fn cell_fault(&self, row: &Record, cause: &str) -> Error {
        let may_be_heading = row.line == self.first_line;
        let advice = if may_be_heading { IF_NOT_DATA } else { "" };
        let (line, column) = (row.line, self.column + 1);
        Error::Input(format!("line {line}, column {column}: {cause}{advice}"))
    }

    /// Refuses a line such as `#17,2.5`, which may be a comment or a row with a label.
    pub fn check_comment(&self, row: &Record) -> Result<()> {
        let is_tight = row.kind == Kind::Comment { has_space: false };
        if is_tight && self.column > 0 && self.shape.fits(row) && is_number(row.field(self.column))
        {
            let cause =
                "this may be a comment or a row: put a space after the #, or quote the field";
            return Err(fault(row.line, cause));
        }
        Ok(())
    }
}
