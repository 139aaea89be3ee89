//! A column of a text or CSV file, or all of them; or a [`List`] in brackets.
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
mod list;
mod number;
mod preamble;
mod record;
mod separator;

use std::collections::VecDeque;
use std::fmt::Display;
use std::io::Read;

use encoding_rs::Encoding;
pub(super) use lines::{decode_start, unmarked_utf16};
pub(super) use list::{List, is_list};
pub(super) use number::is_number;

use super::Options;
use crate::{Error, Result};
use decimal::Parser;
use layout::Layout;
use lines::Lines;
use record::{Kind, Record, Separator};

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
    missing_as_nan: bool,
    /// The values of the last row that are still to be given.
    row: VecDeque<f64>,
    /// The line of the last row, if it is labelled as a summary.
    summary: Option<u64>,
    /// The empty rows that may have stood for missing values.
    gaps: Gaps,
    /// In a file of one column, the empty lines that no value has yet followed.
    trailing: Gaps,
}

#[derive(Clone, Copy, Default)]
struct Gaps {
    count: u64,
    first_line: Option<u64>,
}

impl Gaps {
    fn add(&mut self, count: u64, first_line: Option<u64>) {
        self.count += count;
        self.first_line = self.first_line.or(first_line);
    }
}

impl<R: Read> Values<R> {
    pub fn new(options: &Options, unmarked: Option<&'static Encoding>, input: R) -> Result<Self> {
        let mut lines = Lines::new(unmarked, input);
        let sample = lines.look_ahead()?;
        let (separator, declaration) = match sample.first().and_then(separator::declared) {
            Some(declared) => (declared, 1),
            None => (separator::choose(&sample, options)?, 0),
        };
        let records = Record::all_of(&sample[declaration..], separator);
        let layout = Layout::find(&records, options)?;
        let data = records
            .iter()
            .filter(|r| r.line >= layout.first_line && r.is_content());
        let parser = Parser::new(options, separator, data, layout.columns.start);
        lines.skip_to(layout.first_line);
        Ok(Self {
            lines,
            separator,
            layout,
            parser,
            missing_as_nan: options.missing_as_nan,
            row: VecDeque::new(),
            summary: None,
            gaps: Gaps::default(),
            trailing: Gaps::default(),
        })
    }

    pub fn next_bits(&mut self) -> Result<Option<u64>> {
        while self.row.is_empty() {
            let Some(record) = Record::read(&mut self.lines, self.separator)? else {
                let cause = "the last row sums up the others: remove it, or start it with `# `";
                return self
                    .summary
                    .map_or(Ok(None), |line| Err(fault(line, cause)));
            };
            self.layout.check_comment(&record)?;
            let is_bare = record.len() > 1 && self.layout.shape.fits(&record);
            match record.kind {
                Kind::Row => self.take(&record)?,
                Kind::Blank if is_bare && self.missing_as_nan => self.take(&record)?,
                Kind::Blank if is_bare => self.gaps.add(1, Some(record.line)),
                Kind::Blank if self.layout.shape.width == 1 => {
                    self.trailing.add(1, Some(record.line))
                }
                _ => {}
            }
        }
        Ok(self.row.pop_front().map(f64::to_bits))
    }

    fn take(&mut self, record: &Record) -> Result<()> {
        self.layout.check_width(record)?;
        for column in self.layout.columns.clone() {
            let value = self.parser.parse(record.field(column));
            self.row
                .push_back(value.map_err(|cause| self.layout.cell_fault(record, column, &cause))?);
        }
        self.summary = is_summary(record).then_some(record.line);
        let Gaps { count, first_line } = std::mem::take(&mut self.trailing);
        self.gaps.add(count, first_line);
        Ok(())
    }

    pub fn notes(&self) -> Vec<String> {
        let gaps = self.gaps.first_line.map(|line| {
            let advice = match self.layout.shape.width {
                1 => "write NaN for a missing value",
                _ => "give --missing-as-nan to read missing values as NaN",
            };
            match self.gaps.count {
                1 => format!("the empty row on line {line} is passed over; {advice}"),
                count => {
                    format!("{count} empty rows are passed over, from line {line} on; {advice}")
                }
            }
        });
        self.layout.note.iter().cloned().chain(gaps).collect()
    }
}

fn is_summary(record: &Record) -> bool {
    let mut labels = record.fields().map(|field| field.trim_end_matches(':'));
    labels.any(|label| SUMMARIES.iter().any(|s| label.eq_ignore_ascii_case(s)))
}
