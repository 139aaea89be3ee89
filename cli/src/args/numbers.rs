//! Chances and ranges of cycles.

use std::ops::RangeInclusive;

pub fn parse_chance(text: &str) -> Result<f64, String> {
    match text.parse() {
        Ok(chance) if (0.0..1.0).contains(&chance) => Ok(chance),
        _ => Err("it must be at least 0 and under 1, such as 0.3".to_owned()),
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
