//! The results as CSV: one row for each choice and input.

use super::{Choice, Hardware, Results};
use crate::Value;
use crate::io::markup::printable;
use std::io::{self, Write};

const FIGURES: [&str; 7] = [
    "memory_bits",
    "file",
    "plain_bytes",
    "compressed_bytes",
    "bits_per_byte",
    "overall_bits_per_byte",
    "unbeaten",
];

const HARDWARE: [&str; 8] = [
    "luts",
    "flip_flops",
    "block_rams",
    "multipliers",
    "fmax_mhz",
    "cycles_per_byte",
    "megabytes_per_second",
    "does_not_fit",
];

impl Results {
    /// Writes CSV in which no file name can be taken for a formula or a number.
    pub fn write_csv(&self, output: impl Write) -> io::Result<()> {
        let mut csv = csv::WriterBuilder::new()
            .quote_style(csv::QuoteStyle::NonNumeric)
            .from_writer(output);
        let options = self.core.codec().options().iter();
        // A limit on frames is never swept, and changes no byte.
        let options =
            Vec::from_iter(options.filter(|spec| !matches!(spec.kind, crate::OptionKind::Size)));
        let hardware_columns = self.target.map_or(0, |_| HARDWARE.len());
        let mut headings = Vec::from_iter(options.iter().map(|spec| spec.name.replace('-', "_")));
        let figures = FIGURES.iter().chain(&HARDWARE[..hardware_columns]);
        headings.extend(figures.map(|&heading| heading.to_owned()));
        headings.extend(
            self.frame_size
                .map(|_| "sustained_cycles_per_byte".to_owned()),
        );
        csv.write_record(headings)?;

        for choice in &self.choices {
            for (index, file) in self.inputs.iter().enumerate() {
                let mut row = Vec::from_iter(options.iter().map(|spec| option(choice, spec.name)));
                row.extend([
                    choice.memory_bits.to_string(),
                    inert(&file.name),
                    file.bytes.to_string(),
                    choice.compressed_bytes[index].to_string(),
                    decimal(self.bits_per_byte(choice, index)),
                    decimal(Some(choice.bits_per_byte)),
                    choice.unbeaten.to_string(),
                ]);
                row.extend(hardware(choice).into_iter().take(hardware_columns));
                row.extend(
                    self.frame_size
                        .map(|_| decimal(choice.sustained_cycles_per_byte)),
                );
                csv.write_record(row)?;
            }
        }
        csv.flush()
    }
}

fn option(choice: &Choice, name: &str) -> String {
    match choice.value(name) {
        Value::Unset => String::new(),
        value => value.to_string(),
    }
}

fn decimal(number: Option<f64>) -> String {
    number.map_or(String::new(), |number| format!("{number:.4}"))
}

fn hardware(choice: &Choice) -> [String; HARDWARE.len()] {
    let built = choice.hardware.as_ref();
    let count = |of: fn(&Hardware) -> u64| built.map_or(String::new(), |b| of(b).to_string());
    [
        count(|built| built.luts),
        count(|built| built.flip_flops),
        count(|built| built.block_rams),
        count(|built| built.multipliers),
        decimal(built.and_then(|built| built.fmax_mhz)),
        decimal(built.map(|built| built.cycles_per_byte)),
        decimal(built.and_then(|built| built.megabytes_per_second)),
        choice.does_not_fit.clone().unwrap_or_default(),
    ]
}

/// A spreadsheet runs `=1+1` and turns `1-2` into a date, quoted or not. After `./` such a name is
/// text, and still the path of the same file.
fn inert(name: &str) -> String {
    let name = printable(name);
    let is_path = ["/", "./", "../"].iter().any(|s| name.starts_with(s));
    if is_path || name.starts_with(char::is_alphabetic) {
        name
    } else {
        format!("./{name}")
    }
}
