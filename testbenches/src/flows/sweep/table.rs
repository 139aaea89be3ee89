//! One row for each choice, as the terminal and the page both show it.

use super::results::grouped;
use super::{Choice, Results};
use std::fmt;

pub(super) const UNBEATEN: &str =
    "nothing compresses better in as little memory, or as well in less";

const AREA: [&str; 5] = ["LUTs", "flip-flops", "block RAMs", "multipliers", "MHz"];

impl Results {
    pub(super) fn headings(&self) -> Vec<&'static str> {
        let mut headings = Vec::from_iter(self.swept().map(|axis| axis.name()));
        headings.extend(["memory bits", "bits/byte"]);
        headings.extend(self.frame_size.map(|_| "sustained cycles/byte"));
        if self.target.is_some() {
            headings.extend(AREA);
            headings.extend(self.frame_size.is_none().then_some("cycles/byte"));
            headings.push("MB/s");
        }
        headings
    }

    pub(super) fn cells(&self, choice: &Choice) -> Vec<String> {
        let mut cells = Vec::from_iter(self.swept().map(|a| choice.value(a.name()).to_string()));
        cells.push(grouped(choice.memory_bits));
        cells.push(format!("{:.3}", choice.bits_per_byte));
        let sustained = choice.sustained_cycles_per_byte;
        cells.extend(sustained.map(|cycles| format!("{cycles:.3}")));
        if let Some(built) = &choice.hardware {
            let counts = [
                built.luts,
                built.flip_flops,
                built.block_rams,
                built.multipliers,
            ];
            let rate = |rate: Option<f64>| rate.map_or("-".to_owned(), |rate| format!("{rate:.1}"));
            cells.extend(counts.map(grouped));
            cells.push(rate(built.fmax_mhz));
            cells.extend(
                sustained
                    .is_none()
                    .then(|| format!("{:.3}", built.cycles_per_byte)),
            );
            cells.push(rate(built.megabytes_per_second));
        }
        cells
    }
}

impl fmt::Display for Results {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let headings = Vec::from_iter(self.headings().into_iter().map(String::from));
        let rows = Vec::from_iter(self.choices.iter().map(|choice| self.cells(choice)));
        let width = |column: usize| {
            let cells = rows.iter().chain([&headings]).flat_map(|r| r.get(column));
            cells.map(String::len).max().unwrap_or(0)
        };
        let widths = Vec::from_iter((0..headings.len()).map(width));
        let line = |cells: &[String]| {
            let padded = cells.iter().zip(&widths);
            String::from_iter(padded.map(|(cell, width)| format!("  {cell:>width$}")))
        };
        writeln!(f, "{}\n\n {}", self.subject(), line(&headings))?;
        for (choice, cells) in self.choices.iter().zip(&rows) {
            let mark = if choice.unbeaten { '*' } else { ' ' };
            write!(f, "{mark}{}", line(cells))?;
            match &choice.does_not_fit {
                Some(cause) => writeln!(f, "  does not fit: {cause}")?,
                None => writeln!(f)?,
            }
        }
        write!(f, "\n* {UNBEATEN}")
    }
}
