//! Coverage as one HTML page: a table of the files, and then each with its verdicts beside its lines.

use super::report::{Coverage, Covered, Status, figures, runs};
use crate::io::markup::{PAGE_OPENING, escaped};
use gatepress_hdl::internal::{Place, SourceFile};
use gatepress_netlist::internal::Point;
use std::fmt::{self, Formatter};

const STYLE: &str = r#"<style>
th, td { padding: 0.1rem 0.6rem; text-align: left; vertical-align: top; }
.files td, .files th { border-bottom: 1px solid #e4e4e4; }
.source { width: 100%; font-size: 13px; }
.source td { padding-block: 0; }
.source td:first-child { text-align: right; width: 1%; }
.source td:first-child a { color: #666; text-decoration: none; }
.source td:nth-child(2) { font-family: ui-monospace, monospace; white-space: pre-wrap; width: 62%; }
.covered { background: #e3f4e1; }
.missed { background: #fbdcd9; }
.waived { background: #fdf3cf; }
.tied { background: #eee; }
:target { outline: 2px solid #0969da; scroll-margin-top: 30vh; }
</style>"#;

impl Coverage {
    /// A self-contained page, which loads nothing and runs nothing.
    pub fn html(&self) -> String {
        fmt::from_fn(|f| self.page(f)).to_string()
    }

    fn page(&self, f: &mut Formatter) -> fmt::Result {
        let title = format!("Coverage of {}", escaped(&self.module));
        writeln!(
            f,
            "{PAGE_OPENING}\n{STYLE}\n<title>{title}</title>\n</head>"
        )?;
        writeln!(f, "<body>\n<h1>{title}</h1>")?;
        let (waived, tied_off) = (self.waived(), self.tied_off());
        writeln!(
            f,
            "<p>A branch is an arm of an <code>if</code> or a <code>match</code>. A toggle is a bit of a \
             register or a top port, which must rise and fall. A state is a value of an enum register. \
             The figures leave out {waived} points that the source waives, and {tied_off} that \
             constants and options tie off.</p>"
        )?;
        if !self.stock_blocks().is_empty() {
            let blocks = escaped(&self.stock_blocks().join(", "));
            writeln!(
                f,
                "<p>Not measured: the branches of {blocks}, on rust-hdl's own macros.</p>"
            )?;
        }
        self.table_of_files(f)?;
        self.list(f, "Waived, but hit", |own| {
            matches!(own, Status::WaivedButHit(_))
        })?;
        self.list(f, "Missed", |own| matches!(own, Status::Missed(_)))?;
        self.list(f, "Waived", |own| matches!(own, Status::Waived(_)))?;
        for file in self.files_with_points() {
            self.source(f, file)?;
        }
        writeln!(f, "</body>\n</html>")
    }

    fn files_with_points(&self) -> impl Iterator<Item = &SourceFile> {
        (self.files.iter()).filter(|file| !self.points_in(Some(file.name)).is_empty())
    }

    fn table_of_files(&self, f: &mut Formatter) -> fmt::Result {
        let cell = |figure: Covered| match figure.total {
            0 => "<td></td>".to_owned(),
            total if figure.hit == total => format!(r#"<td class="covered">{figure}</td>"#),
            _ => format!(r#"<td class="missed">{figure}</td>"#),
        };
        let cells = |points| figures(points).map(cell).concat();
        writeln!(f, r#"<table class="files">"#)?;
        writeln!(
            f,
            "<tr><th>file</th><th>branches</th><th>toggles</th><th>states</th></tr>"
        )?;
        writeln!(f, "<tr><th>all</th>{}</tr>", cells(&self.points))?;
        for file in self.files_with_points() {
            let (name, cells) = (escaped(file.name), cells(self.points_in(Some(file.name))));
            writeln!(
                f,
                r##"<tr><td><a href="#{name}">{name}</a></td>{cells}</tr>"##
            )?;
        }
        writeln!(f, "</table>")
    }

    fn list(&self, f: &mut Formatter, title: &str, is_wanted: fn(Status) -> bool) -> fmt::Result {
        let wanted = Vec::from_iter(runs(&self.points).filter(|run| is_wanted(run[0].1)));
        if wanted.is_empty() {
            return Ok(());
        }
        writeln!(f, "<h2>{title}</h2>\n<ul>")?;
        for run in wanted {
            let place = run[0].0.place.map(|place| escaped(&place.to_string()));
            let link = place.map(|place| format!(r##"<a href="#{place}">{place}</a>: "##));
            let text = escaped(&self.describe(run));
            writeln!(f, "<li>{}{text}</li>", link.unwrap_or_default())?;
        }
        writeln!(f, "</ul>")
    }

    fn source(&self, f: &mut Formatter, file: &SourceFile) -> fmt::Result {
        let (name, mut rest) = (escaped(file.name), self.points_in(Some(file.name)));
        writeln!(f, r#"<h2 id="{name}">{name}</h2><table class="source">"#)?;
        for (line, code) in (1..).zip(file.text.lines()) {
            let place = Place {
                file: file.name,
                line,
            };
            let own;
            (own, rest) = rest.split_at(rest.partition_point(|own| own.0.place <= Some(place)));
            let (class, verdicts) = (class_of(own), self.verdicts(place, own).join("<br>"));
            let code = escaped(&code.replace('\t', "    "));
            writeln!(
                f,
                r##"<tr id="{name}:{line}"{class}><td><a href="#{name}:{line}">{line}</a></td><td>{code}</td><td>{verdicts}</td></tr>"##
            )?;
        }
        writeln!(f, "</table>")
    }

    /// What is said beside a line, which has `points`.
    fn verdicts(&self, place: Place, points: &[(Point, Status)]) -> Vec<String> {
        let kinds = figures(points)
            .into_iter()
            .zip(["branches", "toggles", "states"]);
        let counts = (kinds.filter(|(figure, _)| figure.total > 0))
            .map(|(figure, kind)| format!("{kind}: {} of {}", figure.hit, figure.total));
        let open = runs(points).filter(|run| run[0].1 != Status::Covered);
        let idle = (self.waivers.iter()).filter(|waiver| {
            waiver.place == place && !points.iter().any(|own| waiver.applies_to(&own.0))
        });
        counts
            .chain(open.map(|run| escaped(&self.describe(run))))
            .chain(idle.map(|_| "a waiver here fits no point of this design".to_owned()))
            .collect()
    }
}

/// A line takes the colour of its worst point.
fn class_of(points: &[(Point, Status)]) -> &'static str {
    let rank = |(_, status): &(Point, Status)| match status {
        Status::Missed(_) | Status::WaivedButHit(_) => (0, r#" class="missed""#),
        Status::Waived(_) => (1, r#" class="waived""#),
        Status::Covered => (2, r#" class="covered""#),
        Status::TiedOff => (3, r#" class="tied""#),
    };
    points.iter().map(rank).min().unwrap_or_default().1
}
