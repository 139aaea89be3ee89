//! Turns the source's docs and comments into Verilog comments.

use crate::notes::Header;

/// A comment that opens with one of these is a directive to some tool.
const DIRECTIVES: [&str; 10] = [
    "altera",
    "ambit",
    "cadence",
    "coverage",
    "exemplar",
    "pragma",
    "spyglass",
    "synopsys",
    "synthesis",
    "verilator",
];

/// `text` as whole lines of comment after `indent`. Nothing, if it is empty.
pub(super) fn comment(text: &str, indent: &str) -> String {
    let lines = (text.lines()).filter(|line| !line.trim_start().starts_with("```"));
    let commented = |line: &str| {
        let opening = line.trim_start().to_lowercase();
        let is_directive = DIRECTIVES.iter().any(|word| opening.starts_with(word));
        let mark = if is_directive { "//:" } else { "//" };
        let line = format!("{indent}{mark} {}", without_links(line).replace('\r', " "));
        format!("{}\n", line.trim_end())
    };
    lines.map(commented).collect()
}

/// What stands above a module. Of the blocks of one file, only one shows the file's own doc.
pub(super) fn heading(header: &Header, shows_file_doc: bool) -> String {
    let origin = format!("{}, from {}", header.name, header.place.file);
    let file_doc = if shows_file_doc { header.file_doc } else { "" };
    let mut paragraphs = vec![&origin, file_doc, header.doc];
    paragraphs.retain(|text| !text.is_empty());
    comment(&paragraphs.join("\n\n"), "")
}

/// rustdoc's links to items, as the names that they show.
fn without_links(mut line: &str) -> String {
    let mut plain = String::new();
    while let Some((before, rest)) = line.split_once("[`")
        && let Some((name, after)) = rest.split_once("`]")
    {
        plain += &format!("{before}`{name}`");
        let target = after
            .strip_prefix('(')
            .and_then(|link| link.split_once(')'));
        line = target.map_or(after, |(_, after)| after);
    }
    plain + line
}
