//! A column of a text or CSV file.
//!
//! ```text
//! bytes -> [lines] -> [record] -> [layout] -> [number] -> doubles
//!             '-> sample -> [separator] -> [column] -> [preamble]
//! ```
//!
//! The first lines settle the layout, and every later line must then fit it. A line is passed over
//! only if it cannot be data: losing a value without a word is worse than asking.

mod column;
mod decimal;
mod layout;
mod lines;
mod number;
mod preamble;
mod record;
mod separator;

use std::fmt::Display;
use std::io::Read;

use encoding_rs::Encoding;
pub(super) use lines::unmarked_utf16;
pub(super) use number::is_number;

use super::Options;
use crate::{Error, Result};
use decimal::Parser;
use layout::Layout;
use lines::Lines;
use record::{Record, Separator};

/// Labels that mark a last row as a summary of the others.
const SUMMARIES: [&str; 6] = ["total", "totals", "grand total", "sum", "mean", "average"];

fn fault(line: u64, cause: impl Display) -> Error {
    Error::Input(format!("line {line}: {cause}"))
}

/// Text from the file, fit for a one-line message.
fn quoted(text: &str) -> String {
    const MOST: usize = 40;
    let printable = |c: char| if c.is_control() { '?' } else { c };
    let shown: String = text.chars().take(MOST).map(printable).collect();
    let cut = if text.chars().count() > MOST {
        "..."
    } else {
        ""
    };
    format!("`{shown}{cut}`")
}

pub(super) struct Values<R> {
    lines: Lines<R>,
    separator: Separator,
    layout: Layout,
    parser: Parser,
    /// The line of the last value, if that line is labelled as a summary.
    summary: Option<u64>,
}

impl<R: Read> Values<R> {
    pub fn new(options: &Options, unmarked: Option<&'static Encoding>, input: R) -> Result<Self> {
        let mut lines = Lines::new(unmarked, input);
        let sample = lines.look_ahead()?;
        let separator = separator::choose(&sample, options)?;
        let records = Record::all_of(&sample, separator);
        let layout = Layout::find(&records, options.column.as_ref())?;
        let data = records
            .iter()
            .filter(|r| r.line >= layout.first_line && r.is_content());
        let parser = Parser::new(options.decimal, separator, data, layout.column);
        lines.skip_to(layout.first_line);
        Ok(Self {
            lines,
            separator,
            layout,
            parser,
            summary: None,
        })
    }

    pub fn next_bits(&mut self) -> Result<Option<u64>> {
        while let Some(record) = Record::read(&mut self.lines, self.separator)? {
            self.layout.check_comment(&record)?;
            if !record.is_content() {
                continue;
            }
            let value = self.parser.parse(self.layout.cell(&record)?);
            let value = value.map_err(|cause| self.layout.cell_fault(&record, &cause))?;
            self.summary = is_summary(&record).then_some(record.line);
            return Ok(Some(value.to_bits()));
        }
        let cause = "the last row sums up the others: remove it, or start it with `# `";
        self.summary
            .map_or(Ok(None), |line| Err(fault(line, cause)))
    }
}

fn is_summary(record: &Record) -> bool {
    let mut labels = record.fields().map(|field| field.trim_end_matches(':'));
    labels.any(|label| SUMMARIES.iter().any(|s| label.eq_ignore_ascii_case(s)))
}
