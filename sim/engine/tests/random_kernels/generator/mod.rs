//! Writes the Rust source of a random design, which is well typed and never panics.
//!
//! Each file adds the forms for one kind of value or statement to the `Writer`.

#[macro_use]
mod dice;

mod blocks;
mod booleans;
mod composites;
mod control;
mod declarations;
mod fixed;
mod functions;
mod integers;
mod parts;
mod patterns;
mod places;
mod scope;
mod statements;
mod types;
mod values;
mod vectors;
mod writer;

pub use dice::Tally;

/// A module whose function `design` gives a block.
pub struct Kernel {
    pub seed: u64,
    pub source: String,
    pub tally: Tally,
}

impl Kernel {
    pub fn random(seed: u64) -> Self {
        let mut writer = writer::Writer::new(seed);
        let items = [writer.declarations(), writer.functions(), writer.design()];
        Self {
            seed,
            source: indented(&items.concat()),
            tally: writer.dice.tally,
        }
    }
}

fn indented(source: &str) -> String {
    let mut depth = 0;
    let indent = |line: &str| {
        let own = depth - usize::from(line.starts_with('}'));
        depth = depth + line.matches('{').count() - line.matches('}').count();
        format!("{}{line}\n", "    ".repeat(own))
    };
    source.lines().map(indent).collect()
}
