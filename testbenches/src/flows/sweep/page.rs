//! The results as one HTML page that loads nothing and runs nothing.

use super::results::grouped;
use super::table::UNBEATEN;
use super::{Choice, Results};
use crate::io::markup::{PAGE_OPENING, escaped};
use std::fmt::{self, Display};

const STYLE: &str = r#"<style>
.plots { display: grid; gap: 1rem; grid-template-columns: repeat(auto-fill, minmax(min(100%, 36rem), 1fr)); }
svg { width: 100%; max-width: 60rem; height: auto; }
.wide { overflow-x: auto; }
th, td { padding: 0.15rem 0.45rem; text-align: right; white-space: pre; border-bottom: 1px solid #e4e4e4; }
th { border-color: #888; }
.words { text-align: left; }
.file { color: #555; font-weight: normal; }
.unbeaten { background: #e6f2fa; font-weight: 600; }
</style>"#;

impl Results {
    /// A self-contained page of plots and tables.
    pub fn html(&self) -> String {
        fmt::from_fn(|f| self.page(f)).to_string()
    }

    fn page(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let subject = escaped(&self.subject());
        writeln!(
            f,
            "{PAGE_OPENING}\n{STYLE}\n<title>Sweep of {subject}</title>\n</head>"
        )?;
        writeln!(f, "<body>\n<h1>Sweep of {subject}</h1>")?;
        writeln!(
            f,
            "<p>Memory is all of the core's RAM and ROM. \
             Bits per byte counts whole frames, headers included, each compressed on its own.</p>"
        )?;
        writeln!(f, r#"<div class="plots">"#)?;
        for plot in self.plots() {
            write!(f, "{plot}")?;
        }
        writeln!(f, "</div>\n<h2>The choices that nothing beats</h2>")?;
        writeln!(f, "<p>For each of these, {UNBEATEN}.</p>")?;
        self.choices_table(f, self.choices.iter().filter(|choice| choice.unbeaten))?;
        if self.choices.iter().any(|choice| !choice.unbeaten) {
            writeln!(f, "<h2>All choices</h2>")?;
            self.choices_table(f, self.choices.iter())?;
        }
        writeln!(f, "<h2>Inputs</h2>")?;
        writeln!(f, r#"<div class="wide"><table>"#)?;
        writeln!(f, r#"<tr><th class="words">file</th><th>bytes</th></tr>"#)?;
        for file in &self.inputs {
            let (name, bytes) = (escaped(&file.name), grouped(file.bytes));
            writeln!(
                f,
                r#"<tr><td class="words">{name}</td><td>{bytes}</td></tr>"#
            )?;
        }
        writeln!(f, "</table></div>")?;
        let target = self.target.map(|t| format!(", for {t} with seed 1"));
        let (version, target) = (env!("CARGO_PKG_VERSION"), target.unwrap_or_default());
        writeln!(f, "<p>Made by gatepress {version}{target}.</p>")?;
        writeln!(f, "</body>\n</html>")
    }

    fn choices_table<'a>(
        &self,
        f: &mut fmt::Formatter,
        choices: impl Iterator<Item = &'a Choice>,
    ) -> fmt::Result {
        let headings = self.headings();
        // One file's own column would repeat the total.
        let names = Some(self.short_names()).filter(|names| names.len() > 1);
        let names = names.unwrap_or_default();
        write!(f, r#"<div class="wide"><table><tr><th></th>"#)?;
        cells(f, "th", "", &headings)?;
        cells(f, "th", r#" class="file""#, &names)?;
        writeln!(f, "</tr>")?;
        for choice in choices {
            match choice.unbeaten {
                true => write!(f, r#"<tr class="unbeaten"><td>*</td>"#)?,
                false => write!(f, "<tr><td></td>")?,
            }
            let figures = self.cells(choice);
            cells(f, "td", "", &figures)?;
            if let Some(cause) = &choice.does_not_fit {
                let span = format!(r#" colspan="{}""#, headings.len() - figures.len());
                cells(f, "td", &span, [format!("does not fit: {cause}")])?;
            }
            let of_file = |input| match self.bits_per_byte(choice, input) {
                Some(bits) => format!("{bits:.3}"),
                None => "-".to_owned(),
            };
            cells(f, "td", r#" class="file""#, (0..names.len()).map(of_file))?;
            writeln!(f, "</tr>")?;
        }
        writeln!(f, "</table></div>")
    }
}

fn cells(
    f: &mut fmt::Formatter,
    tag: &str,
    attributes: &str,
    contents: impl IntoIterator<Item = impl Display>,
) -> fmt::Result {
    for content in contents {
        let text = escaped(&content.to_string());
        write!(f, "<{tag}{attributes}>{text}</{tag}>")?;
    }
    Ok(())
}
