//! A picture as SVG. It has its own background, so it reads the same on light and dark pages.

use super::{Cell, Picture, Row};

/// Lengths are in pixels. A character of the 13-pixel monospace font is just under 8 wide.
const CHARACTER: usize = 8;
const MARGIN: usize = 14;
const LINE: usize = 19;
const ROW: usize = 26;
const TRACE: usize = 18;
const SLOPE: usize = 3;

const INK: &str = "#1f2328";
const FAINT: &str = "#656d76";
const SIGNAL: &str = "#0a5cc2";
const ALARM: &str = "#cf222e";

/// Where the columns are.
struct Grid {
    left: usize,
    step: usize,
}

impl Grid {
    fn x(&self, column: usize) -> usize {
        self.left + column * self.step
    }
}

pub(super) fn draw(picture: &Picture) -> String {
    let grid = Grid {
        left: 2 * MARGIN + CHARACTER * picture.label_characters(),
        step: (CHARACTER * (picture.cell_characters() + 2)).next_multiple_of(2),
    };
    let columns = picture.columns.len();
    let caption: Vec<_> = picture.caption.lines().collect();
    let caption_width = caption.iter().map(|line| CHARACTER * line.chars().count());
    let width = MARGIN + caption_width.fold(grid.x(columns), |most, line| most.max(MARGIN + line));
    let top = MARGIN + LINE * caption.len() + if caption.is_empty() { 0 } else { 8 };
    let bottom = top + ROW * (picture.rows.len() + 2);
    let height = bottom + LINE + MARGIN;

    let mut parts = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="13">"#
        ),
        format!(r##"<rect width="{width}" height="{height}" rx="6" fill="#ffffff"/>"##),
    ];
    for (index, line) in caption.iter().enumerate() {
        let colour = if index == 0 { INK } else { FAINT };
        let y = MARGIN + LINE * index + 13;
        parts.push(text(MARGIN, y, "start", colour, line.trim()));
    }
    if let Some(column) = picture.marked_column() {
        let (x, step, tall) = (grid.x(column), grid.step, bottom - top);
        parts.push(format!(
            r##"<rect x="{x}" y="{top}" width="{step}" height="{tall}" fill="#ffe3e0"/>"##
        ));
        let time = picture.timescale.show(picture.columns[column].time);
        parts.push(text(x + step, bottom + 15, "end", ALARM, &time));
    }
    let rules = (0..=columns).map(|column| format!("M{} {top}V{bottom}", grid.x(column)));
    parts.push(path(&rules.collect::<String>(), "#e4e8ec", "none"));
    parts.push(text(MARGIN, top + 15, "start", FAINT, "cycle"));
    for (column, edge) in picture.columns.iter().enumerate() {
        let x = grid.x(column) + grid.step / 2;
        parts.push(text(x, top + 15, "middle", FAINT, &edge.cycle.to_string()));
    }
    draw_clock(&mut parts, &grid, columns, top + ROW);
    for (index, row) in picture.rows.iter().enumerate() {
        draw_row(&mut parts, &grid, row, top + ROW * (index + 2));
    }
    parts.push("</svg>\n".into());
    parts.join("\n")
}

fn draw_clock(parts: &mut Vec<String>, grid: &Grid, columns: usize, y: usize) {
    let half = grid.step / 2;
    let period = format!("v-{TRACE}h{half}v{TRACE}h{half}");
    let (x, low, periods) = (grid.left, y + TRACE, period.repeat(columns));
    parts.push(text(MARGIN, y + 14, "start", INK, "clk"));
    parts.push(path(
        &format!("M{x} {low}{periods}v-{TRACE}"),
        FAINT,
        "none",
    ));
}

fn draw_row(parts: &mut Vec<String>, grid: &Grid, row: &Row, y: usize) {
    parts.push(text(MARGIN, y + 14, "start", INK, &row.label));
    let mut levels = String::new();
    let mut pen_is_down = false;
    let mut column = 0;
    for run in row.cells.chunk_by(|a, b| a == b) {
        let (left, right) = (grid.x(column), grid.x(column + run.len()));
        column += run.len();
        let (word, stroke, fill) = match &run[0] {
            Cell::Level(high) => {
                let level = if *high { y } else { y + TRACE };
                levels += &match std::mem::replace(&mut pen_is_down, true) {
                    true => format!("L{} {level}H{right}", left + SLOPE),
                    false => format!("M{left} {level}H{right}"),
                };
                continue;
            }
            Cell::Word(word) => (word, SIGNAL, "#0a5cc214"),
            Cell::Unknown(word) => (word, ALARM, "#cf222e26"),
        };
        pen_is_down = false;
        let (half, flat) = (TRACE / 2, right - left - 2 * SLOPE);
        let outline = format!(
            "M{left} {}l{SLOPE} -{half}h{flat}l{SLOPE} {half}l-{SLOPE} {half}h-{flat}z",
            y + half
        );
        parts.push(path(&outline, stroke, fill));
        parts.push(text((left + right) / 2, y + 14, "middle", INK, word));
    }
    if !levels.is_empty() {
        parts.push(path(&levels, SIGNAL, "none"));
    }
}

fn path(outline: &str, stroke: &str, fill: &str) -> String {
    format!(r#"<path d="{outline}" stroke="{stroke}" stroke-width="1.3" fill="{fill}"/>"#)
}

fn text(x: usize, y: usize, anchor: &str, colour: &str, words: &str) -> String {
    let words = words
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(char::is_control, " ");
    format!(r#"<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{colour}">{words}</text>"#)
}
