//! The declarations of a VCD file.

use super::codes::Codes;
use super::words::{MOST_BITS, Words};
use crate::read::signals::{Declaration, Kind, Scopes};
use crate::read::values::quote;
use crate::{Error, Timescale};

pub(super) struct Header {
    pub timescale: Timescale,
    pub declarations: Vec<Declaration>,
    pub codes: Codes,
}

pub(super) fn read(words: &mut Words) -> Result<Header, Error> {
    let mut header = Header {
        timescale: Timescale::UNSTATED,
        declarations: Vec::new(),
        codes: Codes::default(),
    };
    let mut scopes = Scopes::default();
    if !words.advance()? || !words.word().starts_with(b"$") {
        return Err(Error::Dump {
            path: words.path.clone(),
            problem: format!(
                "is neither VCD nor FST: it starts with {}",
                quote(words.word())
            ),
        });
    }
    loop {
        let keyword = words.word().to_vec();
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
