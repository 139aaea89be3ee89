//! The decimal mark of a column, which its numbers must agree on.

use super::number::{is_missing_value, is_number, value_of, why_no_number};
use super::quoted;
use super::record::{Record, Separator};
use crate::doubles::{Decimal, Options};

/// The mark in a number, and whether it could as well be separating thousands, as in `1,234`.
fn mark_in(number: &str) -> Option<(Decimal, bool)> {
    let (whole, fraction) = number.split_once(['.', ','])?;
    let mark = if number.contains(',') {
        Decimal::Comma
    } else {
        Decimal::Point
    };
    let whole = whole.trim_start_matches(['+', '-', '\u{2212}']);
    let is_group = fraction.len() == 3 && fraction.bytes().all(|byte| byte.is_ascii_digit());
    Some((
        mark,
        is_group && (1..=3).contains(&whole.len()) && !whole.starts_with('0'),
    ))
}

fn sure_mark_in(text: &str) -> Option<Decimal> {
    let (mark, may_group) = mark_in(text)?;
    (!may_group && is_number(text)).then_some(mark)
}

/// Reads one column's numbers, which must all have the same mark.
pub(super) struct Parser {
    mark: Option<Decimal>,
    has_semicolons: bool,
    others_have_commas: bool,
    missing_as_nan: bool,
}

impl Parser {
    pub fn new<'a>(
        options: &Options,
        separator: Separator,
        mut sample: impl Iterator<Item = &'a Record> + Clone,
        column: usize,
    ) -> Self {
        let mut fields = sample.clone().flat_map(Record::fields);
        Self {
            mark: (options.decimal)
                .or_else(|| sample.find_map(|record| sure_mark_in(record.field(column)))),
            has_semicolons: separator == Separator::Char(';'),
            others_have_commas: fields.any(|field| sure_mark_in(field) == Some(Decimal::Comma)),
            missing_as_nan: options.missing_as_nan,
        }
    }

    pub fn with_points(options: &Options) -> Self {
        Self {
            mark: Some(Decimal::Point),
            has_semicolons: false,
            others_have_commas: false,
            missing_as_nan: options.missing_as_nan,
        }
    }

    /// The number, or why `text` is none.
    pub fn parse(&mut self, text: &str) -> Result<f64, String> {
        if self.missing_as_nan && is_missing_value(text) {
            return Ok(f64::NAN);
        }
        let value = value_of(text).ok_or_else(|| why_no_number(text))?;
        if value.is_infinite() && text.contains(|c: char| c.is_ascii_digit()) {
            return Err(format!("{} is too large for a double", quoted(text)));
        }
        let Some((mark, may_group)) = mark_in(text) else {
            return Ok(value);
        };
        let is_doubtful = match mark {
            Decimal::Point => self.others_have_commas,
            Decimal::Comma => !self.others_have_commas && !self.has_semicolons,
        };
        let (name, other) = match mark {
            Decimal::Point => ("point", "comma"),
            Decimal::Comma => ("comma", "point"),
        };
        match self.mark {
            Some(settled) if settled != mark => Err(format!(
                "{} has a {name}, but the column's decimal mark is a {other}; \
                 write every number alike, with no thousands separators",
                quoted(text)
            )),
            None if may_group && is_doubtful => Err(format!(
                "the {name} in {} may be a decimal mark or separate thousands: \
                 give --decimal {name}, or remove the thousands separators",
                quoted(text)
            )),
            _ => {
                self.mark = Some(mark);
                Ok(value)
            }
        }
    }
}
