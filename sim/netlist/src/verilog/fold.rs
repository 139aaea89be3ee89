//! Breaks long lines of Verilog at their outermost operators.

const LONGEST_LINE: usize = 100;
const HANGING_INDENT: usize = 4;

/// What a line may end with, from the loosest binding to the tightest. `)` ends an `if`'s condition.
const BREAKS: [&str; 10] = [")", " :", ",", " ?", " &&", " |", " ^", " &", " +", " -"];
/// A chain of choices gets a line for each.
const CHOICE: usize = 1;

/// `text`, with every line of code that can be broken no longer than [`LONGEST_LINE`].
pub(super) fn fold(text: &str) -> String {
    let mut lines = Vec::new();
    for line in text.lines() {
        let code = line.trim_start();
        let indent = line.len() - code.len();
        if code.contains("//") || code.contains('"') {
            lines.push(line.to_owned());
        } else {
            place(code, indent, indent + HANGING_INDENT, &mut lines);
        }
    }
    lines.iter().map(|line| format!("{line}\n")).collect()
}

/// Adds `code` to `lines`, indented by `first` and then by `later`.
fn place(code: &str, first: usize, later: usize, lines: &mut Vec<String>) {
    let fits = |indent: usize, code: &str| indent + code.len() <= LONGEST_LINE;
    let breaks = if fits(first, code) {
        Vec::new()
    } else {
        breaks_in(code)
    };
    let Some(&(outermost, _)) = breaks.iter().min() else {
        lines.push(format!("{:first$}{code}", ""));
        return;
    };
    let ends = breaks.iter().filter(|(rank, _)| *rank == outermost);
    let mut ends = ends.map(|&(_, end)| end).chain([code.len()]).peekable();
    let (mut start, mut indent) = (0, first);
    while let Some(mut end) = ends.next() {
        let also_fits = |&next: &usize| outermost.1 != CHOICE && fits(indent, &code[start..next]);
        while let Some(next) = ends.next_if(also_fits) {
            end = next;
        }
        place(&code[start..end], indent, later + 2, lines);
        (start, indent) = (end + 1, later);
    }
}

/// Each space at which `code` may break, after its depth in brackets and its place in [`BREAKS`].
fn breaks_in(code: &str) -> Vec<((isize, usize), usize)> {
    let (mut depth, mut found) = (0, Vec::new());
    for (at, letter) in code.char_indices() {
        match letter {
            '(' | '{' | '[' => depth += 1,
            ')' | '}' | ']' => depth -= 1,
            ' ' => {
                let (before, after) = (&code[..at], &code[at + 1..]);
                let kind = BREAKS.iter().position(|mark| before.ends_with(mark));
                if let Some(kind) = kind.filter(|&kind| kind != 0 || after.contains(" <= "))
                    && after.starts_with(|c: char| kind != 0 || c.is_alphabetic() || c == '_')
                {
                    found.push(((depth, kind), at));
                }
            }
            _ => {}
        }
    }
    found
}
