//! Numbers, with either decimal mark.

use super::quoted;

/// The value, rounded correctly, whichever decimal mark it has.
pub(super) fn value_of(text: &str) -> Option<f64> {
    if let Ok(value) = text.parse() {
        return Some(value);
    }
    // A comma at either end is punctuation.
    if text.starts_with(',') || text.ends_with(',') {
        return None;
    }
    let respell = |c| match c {
        ',' => '.',
        '\u{2212}' => '-',
        // Fortran's exponent of double precision. Without a point, `1d5` is more likely a label.
        'd' | 'D' if text.contains('.') => 'e',
        _ => c,
    };
    let text: String = text.chars().map(respell).collect();
    match text.strip_suffix('∞') {
        Some(sign) => format!("{sign}inf").parse().ok(),
        None => text.parse().ok(),
    }
}

pub(in crate::doubles) fn is_number(text: &str) -> bool {
    value_of(text).is_some()
}

pub(super) fn why_no_number(text: &str) -> String {
    let is_grouping = |c: char| c.is_whitespace() || ".,'’_".contains(c);
    let groups = || text.split(is_grouping);
    if is_missing_value(text) {
        let shown = if text.is_empty() {
            "the cell is empty".into()
        } else {
            format!("{} is not a number", quoted(text))
        };
        format!("{shown}; give --missing-as-nan to read missing values as NaN")
    } else if groups().nth(1).is_some_and(|group| group.len() == 3) && groups().all(is_number) {
        format!(
            "{} is not a number; remove any thousands separators",
            quoted(text)
        )
    } else {
        format!("{} is not a number", quoted(text))
    }
}

/// Whether `text` is what people and programs write where a number is lacking.
pub(super) fn is_missing_value(text: &str) -> bool {
    const MARKERS: [&str; 12] = [
        "", "-", "--", "?", ".", "na", "n/a", "n.a.", "<na>", "null", "none", "missing",
    ];
    MARKERS
        .iter()
        .any(|marker| text.eq_ignore_ascii_case(marker))
        || text.starts_with('#') && (text.ends_with(['!', '?']) || text == "#N/A")
}

/// Whether `text` is a number at one end of a list, such as `x = [1.5` or `3.5)`.
pub(super) fn is_end_of_list(text: &str) -> bool {
    let first = text.rsplit_once(['[', '(', '{']).map(|(_, first)| first);
    let last = text.split_once([']', ')', '}']).map(|(last, _)| last);
    first
        .into_iter()
        .chain(last)
        .any(|end| is_number(end.trim()))
}
