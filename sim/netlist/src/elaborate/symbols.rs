//! What the names in one block's kernel refer to.

use crate::graph::{NodeId, SignalId};
use rust_hdl::prelude::{TypeDescriptor, TypeKind};
use std::collections::BTreeMap;

/// How a kernel may use a signal, and what `.val()` gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    /// Driven elsewhere: an own input or a child's output.
    ReadOnly,
    /// A local or an own output. It reads as the latest assignment.
    Variable,
    /// A child's input. It reads as its settled value, wherever the assignments are.
    ChildInput,
}

#[derive(Clone, Copy)]
pub(super) struct Symbol {
    /// The constant, or the signal's settled value.
    pub node: NodeId,
    pub signed: bool,
    pub signal: Option<(SignalId, Use)>,
}

/// A value of an enum.
#[derive(PartialEq)]
pub(super) struct Variant {
    /// `Type$Variant`.
    name: String,
    pub index: usize,
    pub width: usize,
}

#[derive(Default)]
pub(super) struct Symbols {
    pub by_name: BTreeMap<String, Symbol>,
    variants: Vec<Variant>,
}

impl Symbols {
    pub fn add(
        &mut self,
        name: String,
        node: NodeId,
        descriptor: &TypeDescriptor,
        signal: Option<(SignalId, Use)>,
    ) {
        let signed = matches!(descriptor.kind, TypeKind::Signed(_));
        self.add_type(descriptor);
        self.by_name.insert(
            name,
            Symbol {
                node,
                signed,
                signal,
            },
        );
    }

    /// Makes the enums within a signal's type known.
    fn add_type(&mut self, descriptor: &TypeDescriptor) {
        match &descriptor.kind {
            TypeKind::Enum(names) => {
                for (index, name) in names.iter().enumerate() {
                    let variant = Variant {
                        name: name.replace("::", "$"),
                        index,
                        width: rust_hdl::prelude::clog2(names.len()),
                    };
                    if !self.variants.contains(&variant) {
                        self.variants.push(variant);
                    }
                }
            }
            TypeKind::Composite(fields) => {
                fields.iter().for_each(|field| self.add_type(&field.kind))
            }
            TypeKind::Bits(_) | TypeKind::Signed(_) => {}
        }
    }

    /// The one variant that `path` can mean: by type and name, or by name alone for an alias.
    pub fn variant(&self, path: &str) -> Result<&Variant, String> {
        let tail = |name: &str, parts: usize| -> Vec<String> {
            name.rsplit('$').take(parts).map(str::to_owned).collect()
        };
        let shown = path.replace('$', ".");
        for parts in [2, 1] {
            let mut matches = (self.variants.iter())
                .filter(|known| tail(&known.name, parts) == tail(path, parts));
            match (matches.next(), matches.next()) {
                (Some(only), None) => return Ok(only),
                (Some(_), Some(_)) => return Err(format!("`{shown}` fits more than one enum")),
                _ => {}
            }
        }
        Err(format!(
            "`{shown}` is no signal, `Constant` field, loop index or enum value of this block"
        ))
    }
}

/// Rewrites each `[arithmetic]` in a kernel's name as `$number`, the probe's spelling.
pub(super) fn resolve_indices(name: &str, loops: &[(String, usize)]) -> Result<String, String> {
    let name = name
        .replace('\n', "")
        .replace("self.", "")
        .replace('.', "$");
    let (mut resolved, mut rest) = (String::new(), name.as_str());
    while let Some((before, after)) = rest.split_once('[') {
        let refusal =
            || format!("an index in `{name}` is not arithmetic on numbers and loop indices");
        let mut arithmetic = Arithmetic { rest: after, loops };
        let index = arithmetic.sum().ok_or_else(refusal)?;
        rest = arithmetic.rest.strip_prefix(']').ok_or_else(refusal)?;
        resolved += &format!("{before}${index}");
    }
    Ok(resolved + rest)
}

/// An integer literal as Rust spells it.
pub(super) fn parse_integer(text: &str) -> Option<u128> {
    let text = text.replace('_', "");
    let digits = text.split(['u', 'i']).next()?;
    let (digits, radix) = [("0x", 16), ("0o", 8), ("0b", 2)]
        .iter()
        .find_map(|&(prefix, radix)| Some((digits.strip_prefix(prefix)?, radix)))
        .unwrap_or((digits, 10));
    u128::from_str_radix(digits, radix).ok()
}

/// rust-hdl keeps an index as source text.
struct Arithmetic<'a> {
    rest: &'a str,
    loops: &'a [(String, usize)],
}

impl Arithmetic<'_> {
    fn take(&mut self, marks: &[char]) -> Option<char> {
        let mark = self.rest.chars().next().filter(|c| marks.contains(c))?;
        self.rest = &self.rest[1..];
        Some(mark)
    }

    fn sum(&mut self) -> Option<usize> {
        let mut value = self.product()?;
        while let Some(mark) = self.take(&['+', '-']) {
            value = match mark {
                '+' => value.checked_add(self.product()?)?,
                _ => value.checked_sub(self.product()?)?,
            };
        }
        Some(value)
    }

    fn product(&mut self) -> Option<usize> {
        let mut value = self.operand()?;
        while let Some(mark) = self.take(&['*', '/', '%']) {
            value = match mark {
                '*' => value.checked_mul(self.operand()?)?,
                '/' => value.checked_div(self.operand()?)?,
                _ => value.checked_rem(self.operand()?)?,
            };
        }
        Some(value)
    }

    fn operand(&mut self) -> Option<usize> {
        if self.take(&['(']).is_some() {
            let value = self.sum()?;
            return self.take(&[')']).map(|_| value);
        }
        let length = self.rest.find(|c: char| !c.is_alphanumeric() && c != '_')?;
        let word;
        (word, self.rest) = self.rest.split_at(length);
        match self.loops.iter().rev().find(|(index, _)| index == word) {
            Some(&(_, value)) => Some(value),
            None => parse_integer(word)?.try_into().ok(),
        }
    }
}
