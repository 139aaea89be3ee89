//! The file that a macro stands in, for what tokens leave out: its name, its lines and its comments.

use proc_macro2::Span;
use quote::ToTokens;
use std::path::{Path, PathBuf};
use std::{env, fs};
use syn::{Attribute, Expr, ExprLit, Lit, Meta};

pub struct Source {
    /// The package and the path in it, so that it is the same on every machine.
    pub name: String,
    path: Option<PathBuf>,
    /// As `file!()` gives it.
    pub compiled_path: String,
    /// Empty where the file cannot be read, as in an editor's expansion.
    lines: Vec<String>,
}

pub fn line_of(span: Span) -> u32 {
    span.unwrap().line() as u32
}

impl Source {
    pub fn of(span: Span) -> Self {
        let path = span.unwrap().local_file();
        let text = path.as_ref().and_then(|path| fs::read_to_string(path).ok());
        Self {
            name: portable_name(&path.clone().unwrap_or(span.unwrap().file().into())),
            lines: text
                .unwrap_or_default()
                .lines()
                .map(str::to_owned)
                .collect(),
            path,
            compiled_path: span.unwrap().file(),
        }
    }

    pub fn text(&self) -> String {
        self.lines.join("\n")
    }

    /// The `//!` lines that open the file.
    pub fn header(&self) -> String {
        let opening = self
            .lines
            .iter()
            .take_while(|line| line.is_empty() || line.starts_with("//"));
        joined(opening.filter_map(|line| line.strip_prefix("//!")))
    }

    /// The comment on the lines right above `item`, or else the one that ends its only line.
    pub fn comment_on(&self, item: &impl ToTokens) -> Option<String> {
        let spans = Vec::from_iter(item.to_token_stream().into_iter().map(|token| token.span()));
        let (start, end) = (
            spans.first()?.unwrap().start(),
            spans.last()?.unwrap().end(),
        );
        (start.local_file() == self.path).then_some(())?;
        let (line, above) = self.lines.get(..start.line())?.split_last()?;
        let indent = line.chars().take_while(|c| c.is_whitespace()).count();
        // What a derive writes stands on an attribute's line, and the comment there is the field's.
        let begins_line = start.column() == indent + 1 && !line.contains("#[reset");
        let mut comment = Vec::from_iter(above.iter().rev().map_while(|line| comment_text(line)));
        if comment.is_empty() && end.line() == start.line() {
            let (after, _) = line.char_indices().nth(end.column().checked_sub(1)?)?;
            comment.extend(comment_text(&line[after..]));
        }
        // Waivers end a comment. They speak of coverage, and are not for the Verilog.
        let is_prose = |line: &&str| !line.trim_start().starts_with("waive(");
        let comment = Vec::from_iter(comment.into_iter().rev().take_while(is_prose));
        (begins_line && !comment.is_empty()).then(|| joined(comment.into_iter()))
    }
}

fn comment_text(line: &str) -> Option<&str> {
    let text = line.trim_start().strip_prefix("//")?;
    Some(text.strip_prefix('/').unwrap_or(text))
}

fn joined<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    let lines = lines.map(|line| line.strip_prefix(' ').unwrap_or(line).trim_end());
    Vec::from_iter(lines).join("\n")
}

fn portable_name(path: &Path) -> String {
    let in_package = || {
        let whole = env::current_dir().ok()?.join(path);
        let inner = whole
            .strip_prefix(env::var_os("CARGO_MANIFEST_DIR")?)
            .ok()?;
        Some(format!(
            "{}/{}",
            env::var("CARGO_PKG_NAME").ok()?,
            inner.display()
        ))
    };
    in_package().unwrap_or_else(|| path.file_name().unwrap_or_default().display().to_string())
}

/// The text of an item's doc comments.
pub fn doc_of(attributes: &[Attribute]) -> String {
    let text = |attribute: &Attribute| match &attribute.meta {
        Meta::NameValue(pair) if pair.path.is_ident("doc") => match &pair.value {
            Expr::Lit(ExprLit {
                lit: Lit::Str(text),
                ..
            }) => Some(text.value()),
            _ => None,
        },
        _ => None,
    };
    let lines = Vec::from_iter(attributes.iter().filter_map(text));
    joined(lines.iter().map(String::as_str))
}
