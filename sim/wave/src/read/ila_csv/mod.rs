//! Reads the table that Vivado's logic analyser exports.
//!
//! ```text
//! Sample in Buffer,Sample in Window,TRIGGER,bd_i/enc_0/m_axis_tdata[7:0],bd_i/enc_0/m_axis_tvalid
//! Radix - UNSIGNED,UNSIGNED,UNSIGNED,HEX,HEX
//! 0,0,1,6c,1
//! ```
//!
//! The probes get the names and times that the analyser's VCD gives them, so the two compare.

mod cell;

use super::capture::{self, Marks};
use super::format::{Changes, Opened};
use super::input::{FIRST_COLUMN, Stream};
use super::signals::{Declaration, split_index};
use super::values::{Values, quote};
use crate::{Error, Kind, Time};
use cell::Radix;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

const WINDOW_COLUMN: &str = "Sample in Window";
const GAP_COLUMN: &str = "GAP";
/// Far wider than any probe.
const MOST_BITS: usize = 1 << 16;

/// A column's index is its code.
struct Column {
    name: String,
    width: usize,
    radix: Radix,
}

struct Table {
    path: PathBuf,
    reader: csv::Reader<Stream>,
    row: Vec<String>,
    line: u64,
    /// `row` is a sample that the search for a radix row has read.
    has_row: bool,
    columns: Vec<Column>,
    /// The columns that count samples in the buffer and in its window.
    counters: (usize, Option<usize>),
    last_sample: Option<u64>,
    /// The first counter's code carries this bit, which turns over where samples may be missing.
    window: bool,
}

pub(super) fn open(path: &Path, text: Stream, separator: u8) -> Result<Opened, Error> {
    let reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(text);
    let mut table = Table {
        path: path.into(),
        reader,
        row: Vec::new(),
        line: 1,
        has_row: false,
        columns: Vec::new(),
        counters: (0, None),
        last_sample: None,
        window: false,
    };
    table.read_names()?;
    let mut notes = Vec::new();
    if !table.read_radixes()? {
        let name = path.display();
        notes.push(format!(
            "{name} has no radix row, so its values are read as hexadecimal or binary, by their length"
        ));
    }
    let is_gap = |column: &Column| column.name == GAP_COLUMN && column.width == 1;
    let marks = Marks {
        window: Some(table.counters.0),
        gap: table.columns.iter().take(4).position(is_gap),
    };
    Ok(Opened {
        capture: Some(marks),
        notes,
        ..Opened::new(capture::TIMESCALE, table.declarations(), table)
    })
}

impl Table {
    fn read_names(&mut self) -> Result<(), Error> {
        let place = |row: &[String], name| row.iter().position(|it| it.eq_ignore_ascii_case(name));
        self.counters = loop {
            if !self.read_row()? {
                return Err(self.syntax(format!("no column is named `{FIRST_COLUMN}`")));
            }
            if let Some(first) = place(&self.row, FIRST_COLUMN) {
                break (first, place(&self.row, WINDOW_COLUMN));
            }
        };
        for name in &self.row {
            let range = split_index(name).map(|(_, left, right)| left.abs_diff(right));
            let width = range.unwrap_or(0) as usize + 1;
            if width > MOST_BITS {
                let name = quote(name.as_bytes());
                return Err(self.syntax(format!("{name} has more than {MOST_BITS} bits")));
            }
            let (name, radix) = (name.clone(), Radix::Unstated);
            self.columns.push(Column { name, width, radix });
        }
        Ok(())
    }

    fn read_radixes(&mut self) -> Result<bool, Error> {
        self.has_row = self.read_row()?;
        let is_label = |cell: &String| cell.to_ascii_lowercase().starts_with("radix");
        if !self.has_row || !self.row.iter().any(is_label) {
            return Ok(false);
        }
        self.has_row = false;
        // ChipScoPy gives its column of gaps no radix.
        if let Some(gap) = self.columns.iter().position(|it| it.name == GAP_COLUMN)
            && gap <= self.row.len()
            && self.row.len() + 1 == self.columns.len()
        {
            self.row.insert(gap, "BINARY".into());
        }
        self.require_all_cells()?;
        for code in self.probes() {
            let cell = &self.row[code];
            self.columns[code].radix = Radix::named(cell.rsplit(' ').next().unwrap_or_default());
        }
        Ok(true)
    }

    fn probes(&self) -> Vec<usize> {
        let (buffer, window) = self.counters;
        let is_probe = |&code: &usize| {
            code != buffer && Some(code) != window && !self.columns[code].name.is_empty()
        };
        (0..self.columns.len()).filter(is_probe).collect()
    }

    fn declarations(&self) -> Vec<Declaration> {
        let declare = |code: usize| {
            let Column { name, width, radix } = &self.columns[code];
            Declaration {
                scope: capture::SCOPE.into(),
                reference: name.clone(),
                kind: match radix {
                    Radix::Text => Kind::Text,
                    _ => Kind::Bits,
                },
                width: *width,
                code,
            }
        };
        self.probes().into_iter().map(declare).collect()
    }

    /// Moves to the next row that is not blank, and drops the empty cells at its end.
    fn read_row(&mut self) -> Result<bool, Error> {
        let mut record = csv::ByteRecord::new();
        loop {
            match self.reader.read_byte_record(&mut record) {
                Ok(true) => {}
                Ok(false) => return Ok(false),
                Err(error) => return Err(self.unreadable(error)),
            }
            self.line = record.position().map_or(self.line, csv::Position::line);
            let tidy = |cell| String::from_utf8_lossy(cell).trim().to_owned();
            self.row = record.iter().map(tidy).collect();
            if self.row.iter().any(|cell| !cell.is_empty()) {
                while self.row.len() > self.columns.len()
                    && self.row.last().is_some_and(String::is_empty)
                {
                    self.row.pop();
                }
                return Ok(true);
            }
        }
    }

    /// A last row that is short was cut off.
    fn require_all_cells(&mut self) -> Result<(), Error> {
        let (found, wanted, line) = (self.row.len(), self.columns.len(), self.line);
        if found == wanted {
            return Ok(());
        }
        let error = self.syntax(format!(
            "a row has {found} cells, but there are {wanted} columns"
        ));
        if found < wanted && !self.read_row()? {
            let path = self.path.clone();
            return Err(Error::Truncated { path, line });
        }
        Err(error)
    }

    fn count(&self, column: usize) -> Result<u64, Error> {
        let cell = &self.row[column];
        let no_count =
            |_| self.syntax(format!("{} is no count of samples", quote(cell.as_bytes())));
        cell.parse().map_err(no_count)
    }

    fn syntax(&self, problem: String) -> Error {
        Error::Syntax {
            path: self.path.clone(),
            line: self.line,
            problem,
        }
    }

    fn unreadable(&self, error: csv::Error) -> Error {
        let (path, line) = (self.path.clone(), self.line + 1);
        match error.kind() {
            csv::ErrorKind::Io(cause) if cause.kind() == ErrorKind::UnexpectedEof => {
                Error::Truncated { path, line }
            }
            _ => Error::Read {
                path,
                cause: error.into(),
            },
        }
    }
}

impl Changes for Table {
    fn step(&mut self, values: &mut Values) -> Result<Option<Time>, Error> {
        if !std::mem::take(&mut self.has_row) && !self.read_row()? {
            return Ok(None);
        }
        self.require_all_cells()?;
        let (buffer, window) = self.counters;
        let sample = self.count(buffer)?;
        if let Some(last) = self.last_sample.replace(sample)
            && last.checked_add(1) != Some(sample)
        {
            return Err(self.syntax(format!("sample {sample} follows sample {last}")));
        }
        self.window ^= window.map(|column| self.count(column)).transpose()? == Some(0);
        for (code, (column, cell)) in self.columns.iter().zip(&self.row).enumerate() {
            if !values.wants(code) {
                continue;
            }
            let bits = match code == buffer {
                true => Ok(vec![b'0' + u8::from(self.window)]),
                false => column.radix.bits(cell, column.width),
            };
            bits.and_then(|bits| values.set_bits(code, &bits))
                .map_err(|problem| {
                    let (cell, name) = (quote(cell.as_bytes()), column.name.escape_debug());
                    self.syntax(format!("{cell} for {name} {problem}"))
                })?;
        }
        Ok(capture::TIMESCALE.ticks(sample))
    }
}
