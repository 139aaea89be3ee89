//! The declarations of a VCD file.

use super::codes::Codes;
use super::words::{MOST_BITS, Words};
use crate::read::signals::{Declaration, Scopes};
use crate::read::values::quote;
use crate::{Error, Kind, Timescale};
use std::collections::HashMap;

pub(super) struct Header {
    pub timescale: Timescale,
    pub declarations: Vec<Declaration>,
    pub codes: Codes,
    /// The declarations that do not say whether they hold bits: parameters, and those of no width.
    untyped: Vec<usize>,
}

pub(super) fn read(words: &mut Words) -> Result<Header, Error> {
    let mut header = read_declarations(words)?;
    if !header.untyped.is_empty() {
        settle_kinds(&mut header, words);
    }
    Ok(header)
}

/// A parameter may be a real or a string, which only its first value shows.
fn settle_kinds(header: &mut Header, words: &mut Words) {
    const MOST_BYTES: usize = 1 << 26;
    let first_values: usize = header.declarations.iter().map(|one| one.width + 64).sum();
    let ahead = words.ahead(first_values.saturating_add(1 << 16).min(MOST_BYTES));
    let mut ahead = ahead
        .split(|&byte| byte <= b' ')
        .filter(|word| !word.is_empty());
    let mut kinds = HashMap::new();
    while let Some(word) = ahead.next() {
        let kind = match word[0].to_ascii_lowercase() {
            b'$' if word == b"$comment" => {
                ahead.find(|&word| word == b"$end");
                continue;
            }
            b'b' => Kind::Bits,
            b'r' => Kind::Real,
            b's' => Kind::Text,
            _ => continue,
        };
        if let Some(code) = ahead.next().and_then(|word| header.codes.find(word)) {
            kinds.entry(code).or_insert(kind);
        }
    }
    for &index in &header.untyped {
        let declaration = &mut header.declarations[index];
        if let Some(&kind @ (Kind::Real | Kind::Text)) = kinds.get(&declaration.code) {
            declaration.kind = kind;
        }
    }
}

fn read_declarations(words: &mut Words) -> Result<Header, Error> {
    let mut header = Header {
        untyped: Vec::new(),
        timescale: Timescale::UNSTATED,
        declarations: Vec::new(),
        codes: Codes::default(),
    };
    let mut scopes = Scopes::default();
    if !words.advance()? || !words.word().starts_with(b"$") {
        return Err(Error::Dump {
            path: words.path.clone(),
            problem: format!(
                "is not VCD, FST, GHW or a logic analyser's CSV: it starts with {}",
                quote(words.word())
            ),
        });
    }
    loop {
        let keyword = words.word().to_vec();
        // Migen writes no `$enddefinitions`.
        let starts_body = matches!(keyword[..], [b'#', b'0'..=b'9', ..]) || keyword == b"$dumpvars";
        if starts_body && !header.declarations.is_empty() {
            words.step_back();
            return Ok(header);
        }
        if !keyword.starts_with(b"$") || keyword == b"$end" {
            let found = quote(&keyword);
            return Err(words.syntax(format!("expected a declaration, but found {found}")));
        }
        let arguments = words.arguments()?;
        match &keyword[..] {
            b"$enddefinitions" if arguments.is_empty() => return Ok(header),
            b"$enddefinitions" => {
                return Err(words.syntax("`$enddefinitions` has no `$end`".into()));
            }
            b"$timescale" => {
                let text = joined(&arguments);
                header.timescale = Timescale::parse(&text).ok_or_else(|| {
                    words.syntax(format!("{} is not a timescale", quote(text.as_bytes())))
                })?;
            }
            b"$scope" => scopes.enter(&joined(arguments.get(1..).unwrap_or_default())),
            b"$upscope" => scopes.leave(),
            b"$var" => {
                let declaration = declare(&arguments, &scopes, &mut header.codes);
                let declaration = declaration.map_err(|problem| words.syntax(problem))?;
                if declaration.width == 0 || arguments[0].eq_ignore_ascii_case(b"parameter") {
                    header.untyped.push(header.declarations.len());
                }
                header.declarations.push(declaration);
            }
            _ => {}
        }
        if !words.advance()? {
            return Err(words.syntax("the file ends before `$enddefinitions`".into()));
        }
    }
}

fn declare(words: &[Vec<u8>], scopes: &Scopes, codes: &mut Codes) -> Result<Declaration, String> {
    let [kind, width, identifier, _, ..] = words else {
        return Err("a `$var` needs a type, a width, an identifier and a name".into());
    };
    if words[4..].iter().any(|word| word == b"$var") {
        return Err("the `$var` before this one has no `$end`".into());
    }
    let bits = String::from_utf8_lossy(width).parse().ok();
    let Some(width) = bits.filter(|&bits| bits <= MOST_BITS) else {
        let found = quote(width);
        return Err(format!("{found} is not a width from 0 to {MOST_BITS}"));
    };
    Ok(Declaration {
        scope: scopes.path(),
        reference: joined(&words[3..]),
        kind: match &kind.to_ascii_lowercase()[..] {
            b"real" | b"realtime" | b"shortreal" | b"real_parameter" => Kind::Real,
            b"parameter" if width == 0 => Kind::Real,
            b"string" => Kind::Text,
            b"event" => Kind::Event,
            _ => Kind::Bits,
        },
        width,
        code: codes.declare(identifier),
    })
}

fn joined(words: &[Vec<u8>]) -> String {
    String::from_utf8_lossy(&words.join(&b' ')).into_owned()
}
