//! A line plot as SVG, with no script, style sheet or font of its own.

use super::scale::Scale;
use crate::io::markup::escaped;
use std::fmt;

const WIDTH: f64 = 760.0;
const HEIGHT: f64 = 410.0;
const LEFT: f64 = 62.0;
const RIGHT: f64 = 548.0;
const TOP: f64 = 58.0;
const BOTTOM: f64 = 358.0;
const LEGEND_LEFT: f64 = RIGHT + 20.0;
const LEGEND_ROW: f64 = 18.0;
const LEGEND_CHARACTERS: usize = 24;
/// The legend has room for this many lines, and the ring.
pub(super) const MOST_LINES: usize = 16;

/// Okabe and Ito's colours, which stay apart for colour-blind readers, without their yellow.
pub(super) const COLOURS: [&str; 7] = [
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333",
];
const DASHES: [&str; 4] = ["none", "7 4", "2 3", "9 3 2 3"];
/// A disc, a square, a triangle and a diamond go with the dashes, since a line may be one point.
const MARKS: [&str; 4] = [
    "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
    "m-3-3h6v6h-6z",
    "m0-4.5 4 7h-8z",
    "m0-4 4 4-4 4-4-4z",
];

pub(super) struct Plot {
    pub title: String,
    pub subtitle: String,
    pub x: Scale,
    pub y: Scale,
    pub lines: Vec<Line>,
}

pub(super) struct Line {
    pub label: String,
    pub colour: usize,
    pub dash: usize,
    pub points: Vec<Point>,
}

pub(super) struct Point {
    pub x: f64,
    pub y: f64,
    /// Shown while the pointer is on it.
    pub tip: String,
    pub unbeaten: bool,
}

impl Line {
    fn colour(&self) -> &'static str {
        COLOURS[self.colour % COLOURS.len()]
    }

    fn mark(&self, f: &mut fmt::Formatter, x: f64, y: f64, tip: &str) -> fmt::Result {
        let (shape, colour, tip) = (MARKS[self.dash % MARKS.len()], self.colour(), escaped(tip));
        let attributes = format!(r#"d="M{x:.1} {y:.1}{shape}" fill="{colour}""#);
        writeln!(f, "<path {attributes}><title>{tip}</title></path>")
    }

    fn stroke(&self) -> String {
        let (colour, dash) = (self.colour(), DASHES[self.dash % DASHES.len()]);
        format!(r#"fill="none" stroke="{colour}" stroke-width="1.8" stroke-dasharray="{dash}""#)
    }
}

impl Plot {
    fn across(&self, x: f64) -> f64 {
        LEFT + (RIGHT - LEFT) * self.x.fraction(x)
    }

    fn down(&self, y: f64) -> f64 {
        BOTTOM - (BOTTOM - TOP) * self.y.fraction(y)
    }

    fn frame(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut grid = String::new();
        for (value, label) in &self.x.ticks {
            let x = self.across(*value);
            grid += &format!("M{x:.1} {TOP}V{BOTTOM}");
            text(f, x, BOTTOM + 18.0, r#"text-anchor="middle""#, label)?;
        }
        for (value, label) in &self.y.ticks {
            let y = self.down(*value);
            grid += &format!("M{LEFT} {y:.1}H{RIGHT}");
            text(f, LEFT - 8.0, y + 4.0, r#"text-anchor="end""#, label)?;
        }
        writeln!(f, r##"<path d="{grid}" stroke="#e4e4e4"/>"##)?;
        let sides = format!("M{LEFT} {TOP}V{BOTTOM}H{RIGHT}");
        writeln!(f, r##"<path d="{sides}" fill="none" stroke="#888"/>"##)?;
        let (centre, middle) = ((LEFT + RIGHT) / 2.0, (TOP + BOTTOM) / 2.0);
        let (centred, turned) = (r#"text-anchor="middle""#, r#"transform="rotate(-90)""#);
        text(f, centre, BOTTOM + 40.0, centred, &self.x.title)?;
        text(
            f,
            -middle,
            16.0,
            &format!("{centred} {turned}"),
            &self.y.title,
        )?;
        let bold = r#"font-size="15" font-weight="bold""#;
        text(f, LEFT, 24.0, bold, &self.title)?;
        text(f, LEFT, 42.0, r##"fill="#666""##, &self.subtitle)
    }

    fn line(&self, f: &mut fmt::Formatter, line: &Line) -> fmt::Result {
        let place = |point: &Point| (self.across(point.x), self.down(point.y));
        let corners = line.points.iter().map(place);
        let corners = Vec::from_iter(corners.map(|(x, y)| format!("{x:.1},{y:.1}"))).join(" ");
        writeln!(f, r#"<polyline points="{corners}" {}/>"#, line.stroke())?;
        for point in &line.points {
            let (x, y) = place(point);
            line.mark(f, x, y, &point.tip)?;
            if point.unbeaten {
                ring(f, x, y)?;
            }
        }
        Ok(())
    }

    fn legend(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut y = TOP + 6.0;
        for line in self.lines.iter().take(MOST_LINES) {
            writeln!(f, r#"<path d="M{LEGEND_LEFT} {y}h26" {}/>"#, line.stroke())?;
            line.mark(f, LEGEND_LEFT + 13.0, y, &line.label)?;
            text(f, LEGEND_LEFT + 32.0, y + 4.0, "", &shortened(&line.label))?;
            y += LEGEND_ROW;
        }
        let mut points = self.lines.iter().flat_map(|line| &line.points);
        if points.any(|point| point.unbeaten) {
            ring(f, LEGEND_LEFT + 13.0, y)?;
            text(f, LEGEND_LEFT + 32.0, y + 4.0, "", "nothing beats it")?;
            y += LEGEND_ROW;
        }
        if self.lines.len() > MOST_LINES {
            let more = format!("and {} more lines", self.lines.len() - MOST_LINES);
            text(f, LEGEND_LEFT + 32.0, y + 4.0, "", &more)?;
        }
        Ok(())
    }
}

impl fmt::Display for Plot {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(
            f,
            r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" width="{WIDTH}" height="{HEIGHT}" role="img" aria-label="{}" font-family="sans-serif" font-size="12" fill="#222">"##,
            escaped(&self.title)
        )?;
        writeln!(f, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
        self.frame(f)?;
        for line in &self.lines {
            self.line(f, line)?;
        }
        self.legend(f)?;
        writeln!(f, "</svg>")
    }
}

fn text(f: &mut fmt::Formatter, x: f64, y: f64, attributes: &str, words: &str) -> fmt::Result {
    let words = escaped(words);
    writeln!(
        f,
        r#"<text x="{x:.1}" y="{y:.1}" {attributes}>{words}</text>"#
    )
}

fn ring(f: &mut fmt::Formatter, x: f64, y: f64) -> fmt::Result {
    let outline = r#"r="6.5" fill="none" stroke="black" stroke-width="1.3""#;
    writeln!(f, r#"<circle cx="{x:.1}" cy="{y:.1}" {outline}/>"#)
}

/// Names tend to differ at their ends, so the middle goes.
fn shortened(label: &str) -> String {
    let characters = Vec::from_iter(label.chars());
    if characters.len() <= LEGEND_CHARACTERS {
        return label.to_owned();
    }
    let kept = LEGEND_CHARACTERS / 2 - 1;
    let (start, end) = (&characters[..kept], &characters[characters.len() - kept..]);
    String::from_iter([start, &['…'], end].concat())
}
