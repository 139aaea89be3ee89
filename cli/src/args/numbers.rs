//! Chances, counts and ranges of cycles.

use std::ops::RangeInclusive;

pub fn parse_chance(text: &str) -> Result<f64, String> {
    match text.parse() {
        Ok(chance) if (0.0..1.0).contains(&chance) => Ok(chance),
        _ => Err("it must be at least 0 and under 1, such as 0.3".to_owned()),
    }
}

/// A count of at least 1, such as `500K` or `2.5G`. The units are powers of 1000.
pub fn parse_count(text: &str) -> Result<u64, String> {
    let text = text.trim().to_ascii_uppercase();
    let units = [('K', 3), ('M', 6), ('G', 9), ('T', 12)];
    let with_unit = |(unit, zeros)| Some((text.strip_suffix(unit)?.trim_end(), zeros));
    let (number, zeros) = units.into_iter().find_map(with_unit).unwrap_or((&text, 0));
    let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
    match format!("{whole}{fraction:0<zeros$}").parse() {
        Ok(count @ 1..) if fraction.len() <= zeros => Ok(count),
        _ => Err("it must be a whole number of at least 1, such as 5000, 20M or 1.5G".to_owned()),
    }
}

/// `A..B`, with both ends included and either optional.
pub fn parse_cycles(text: &str) -> Result<RangeInclusive<u64>, String> {
    let end = |text: &str, absent| match text.trim() {
        "" => Some(absent),
        digits => digits.parse().ok(),
    };
    let ends = text.split_once("..");
    match ends.and_then(|(first, last)| Some(end(first, 0)?..=end(last, u64::MAX)?)) {
        None => Err("it must be a range of cycles, such as 100..200, 100.. or ..200".to_owned()),
        Some(range) if range.is_empty() => Err("it ends before it starts".to_owned()),
        Some(range) => Ok(range),
    }
}
