//! A picture as lines of text.

use super::{Cell, Picture, Row};

pub(super) fn draw(picture: &Picture) -> String {
    let (margin, width) = (picture.label_characters() + 1, picture.cell_characters());
    let number = |edge: &crate::Edge| format!(" {:<width$}", edge.cycle);
    let numbers: String = picture.columns.iter().map(number).collect();
    let mut lines = vec![format!("{:margin$}{numbers}", "cycle")];
    for row in &picture.rows {
        lines.push(format!("{:margin$}{}", row.label, trace(row, width)));
    }
    if let Some(column) = picture.marked_column() {
        let indent = margin + column * (width + 1) + 1;
        let time = picture.timescale.show(picture.columns[column].time);
        lines.push(format!("{:indent$}{} {time}", "", "^".repeat(width)));
    }
    let lines: Vec<_> = lines.iter().map(|line| line.trim_end()).collect();
    lines.join("\n")
}

fn trace(row: &Row, width: usize) -> String {
    let mut line = String::new();
    for (column, cell) in row.cells.iter().enumerate() {
        let previous = column.checked_sub(1).map(|column| &row.cells[column]);
        let holds = previous == Some(cell);
        match cell {
            Cell::Level(high) => {
                let (slope, flat) = if *high { ("/", "‾") } else { ("\\", "_") };
                line += if holds || column == 0 { flat } else { slope };
                line += &flat.repeat(width);
            }
            Cell::Word(_) | Cell::Unknown(_) if holds => line += &" ".repeat(width + 1),
            Cell::Word(word) | Cell::Unknown(word) => line += &format!("|{word:width$}"),
        }
    }
    line
}
