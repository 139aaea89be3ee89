//! Draws a few cycles of a few signals, as text or as SVG.

mod svg;
mod text;

use crate::value::{hexadecimal, level};
use crate::{Edge, Edges, Kind, Signal, Timescale};

/// A wide bus is cut into lanes of this many bits, so that a cycle stays narrow.
const LANE_BITS: usize = 32;

/// What a row shows in one cycle.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Cell {
    Level(bool),
    Word(String),
    /// A word with an X or Z in it.
    Unknown(String),
}

#[derive(Clone, Debug)]
struct Row {
    label: String,
    /// Its signal in the [`Edges`], and the characters of that value which it shows.
    signal: usize,
    lane: Option<std::ops::Range<usize>>,
    cells: Vec<Cell>,
}

/// A waveform with a column for each cycle, holding what flip-flops saw at the edge that ends it.
#[derive(Clone, Debug)]
pub struct Picture {
    timescale: Timescale,
    rows: Vec<Row>,
    columns: Vec<Edge>,
    mark: Option<u64>,
    caption: String,
}

impl Picture {
    /// An empty picture of the signals that were given to [`Dump::edges`](crate::Dump::edges), each
    /// with its label.
    pub fn new<'a>(
        timescale: Timescale,
        signals: impl IntoIterator<Item = (&'a str, &'a Signal)>,
    ) -> Self {
        let mut rows = Vec::new();
        for (index, (label, signal)) in signals.into_iter().enumerate() {
            let width = signal.width();
            let row = |label, lane| Row {
                label,
                signal: index,
                lane,
                cells: Vec::new(),
            };
            if width <= LANE_BITS {
                let lane = (signal.kind() == Kind::Bits).then_some(0..width);
                rows.push(row(label.to_owned(), lane));
                continue;
            }
            for low in (0..width).step_by(LANE_BITS).rev() {
                let end = width.min(low + LANE_BITS);
                let label = format!("{label}[{}:{low}]", end - 1);
                rows.push(row(label, Some(width - end..width - low)));
            }
        }
        Self {
            timescale,
            rows,
            columns: Vec::new(),
            mark: None,
            caption: String::new(),
        }
    }

    /// Adds the cycle that `edges` has just reached.
    pub fn push(&mut self, edge: Edge, edges: &Edges) {
        self.columns.push(edge);
        for row in &mut self.rows {
            let value = edges.value(row.signal).as_bytes();
            row.cells.push(match &row.lane {
                None => Cell::Word(String::from_utf8_lossy(value).into_owned()),
                Some(lane) => cell(&value[lane.clone()]),
            });
        }
    }

    /// Points out one cycle.
    pub fn mark(&mut self, cycle: u64) {
        self.mark = Some(cycle);
    }

    /// Lines to stand above the SVG drawing.
    pub fn caption(&mut self, caption: &str) {
        caption.clone_into(&mut self.caption);
    }

    /// Lines for a terminal.
    pub fn text(&self) -> String {
        text::draw(self)
    }

    /// A self-contained SVG file.
    pub fn svg(&self) -> String {
        svg::draw(self)
    }

    fn marked_column(&self) -> Option<usize> {
        let cycle = self.mark?;
        self.columns.iter().position(|edge| edge.cycle == cycle)
    }

    fn label_characters(&self) -> usize {
        let lengths = self.rows.iter().map(|row| row.label.chars().count());
        lengths.fold("cycle".len(), usize::max)
    }

    /// The longest word or cycle number.
    fn cell_characters(&self) -> usize {
        let cells = self.rows.iter().flat_map(|row| &row.cells);
        let words = cells.map(|cell| match cell {
            Cell::Level(_) => 1,
            Cell::Word(word) | Cell::Unknown(word) => word.chars().count(),
        });
        let numbers = self.columns.iter().map(|edge| edge.cycle.to_string().len());
        words.chain(numbers).fold(3, usize::max)
    }
}

fn cell(bits: &[u8]) -> Cell {
    match bits {
        _ if bits.iter().any(|&bit| level(bit).is_none()) => Cell::Unknown(hexadecimal(bits)),
        [bit] => Cell::Level(level(*bit) == Some(true)),
        _ => Cell::Word(hexadecimal(bits)),
    }
}
