//! Turns a dump's declarations into signals whose names do not depend on the tool that wrote it.

use crate::Kind;
use crate::patterns::dotted;
use std::collections::HashMap;
use std::hash::Hash;

/// The code of a part that no stream feeds.
pub(super) const NO_CODE: usize = usize::MAX;

/// A variable as the file has it.
pub(super) struct Declaration {
    pub scope: String,
    /// With any bit range.
    pub reference: String,
    pub kind: Kind,
    pub width: usize,
    /// Numbers the file's streams of changes from 0. Aliases share one.
    pub code: usize,
}

/// The bits of a signal that one stream of changes gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Part {
    pub code: usize,
    /// From the most significant bit.
    pub offset: usize,
    pub width: usize,
}

/// A named value in a dump.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signal {
    path: String,
    scope_length: usize,
    kind: Kind,
    /// Declared like `[0:7]`.
    ascending: bool,
    pub(super) parts: Vec<Part>,
}

impl Signal {
    /// A bit that the dump has for its reader alone. Without a code it never changes.
    pub(super) fn unnamed_bit(code: Option<usize>) -> Self {
        Self {
            path: String::new(),
            scope_length: 0,
            kind: Kind::Bits,
            ascending: false,
            parts: vec![Part {
                code: code.unwrap_or(NO_CODE),
                offset: 0,
                width: 1,
            }],
        }
    }

    /// The scopes and the name, joined by dots, without a bit range.
    pub fn path(&self) -> &str {
        &self.path
    }

    pub fn scope(&self) -> &str {
        &self.path[..self.scope_length]
    }

    pub fn name(&self) -> &str {
        self.path_in(self.scope()).unwrap_or(&self.path)
    }

    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// In bits; 0 unless the kind is [`Kind::Bits`].
    pub fn width(&self) -> usize {
        self.parts.iter().map(|part| part.width).sum()
    }

    /// Whether the dump says that both are one net.
    pub fn is_alias_of(&self, other: &Self) -> bool {
        self.parts == other.parts
    }

    /// Equal for aliases, and for nothing else in one dump.
    pub(crate) fn net(&self) -> impl Hash + Eq + use<> {
        (self.kind, self.parts.clone())
    }

    /// The rest of the path, if the signal lies in `scope` or below it.
    pub(crate) fn path_in(&self, scope: &str) -> Option<&str> {
        if scope.is_empty() {
            return Some(&self.path);
        }
        self.path.strip_prefix(scope)?.strip_prefix('.')
    }

    pub(crate) fn shape(&self) -> String {
        match self.kind {
            Kind::Bits if self.width() == 1 => "1 bit".into(),
            Kind::Bits => format!("{} bits", self.width()),
            Kind::Real => "a real number".into(),
            Kind::Text => "a string".into(),
            Kind::Event => "an event".into(),
        }
    }

    /// Single bits do not tell which end of their vector is the left, so follow a dump that does.
    pub(crate) fn oriented_like(&self, other: &Self) -> Self {
        let mut signal = self.clone();
        if other.ascending && !self.ascending && self.parts.len() == self.width() {
            for part in &mut signal.parts {
                part.offset = self.parts.len() - 1 - part.offset;
            }
        }
        signal
    }
}

/// The scopes that are open at some point of a header.
#[derive(Default)]
pub(super) struct Scopes {
    path: String,
    lengths: Vec<usize>,
}

impl Scopes {
    /// A scope without a name adds nothing to the path.
    pub fn enter(&mut self, name: &str) {
        self.lengths.push(self.path.len());
        let name = dotted(name);
        if !self.path.is_empty() && !name.is_empty() {
            self.path.push('.');
        }
        self.path.push_str(&name);
    }

    pub fn leave(&mut self) {
        self.path.truncate(self.lengths.pop().unwrap_or(0));
    }

    pub fn path(&self) -> String {
        self.path.clone()
    }
}

/// One declaration of a name, which may be a slice of a vector.
struct Piece {
    declaration: Declaration,
    /// The left and right index.
    range: Option<(i64, i64)>,
}

impl Piece {
    fn low(&self) -> i64 {
        self.range.map_or(0, |(left, right)| left.min(right))
    }

    fn is_ascending(&self) -> bool {
        self.range.is_some_and(|(left, right)| left < right)
    }
}

pub(super) fn assemble(declarations: Vec<Declaration>) -> Vec<Signal> {
    let mut groups: Vec<(String, Vec<Piece>)> = Vec::new();
    let mut group_of = HashMap::new();
    for mut declaration in declarations {
        if declaration.kind != Kind::Bits {
            declaration.width = 0;
        } else if declaration.width == 0 {
            continue;
        }
        move_scopes_out_of_name(&mut declaration);
        let (name, range) = split_range(&declaration);
        let key = (declaration.scope.clone(), name.clone());
        let group = *group_of.entry(key).or_insert(groups.len());
        if group == groups.len() {
            groups.push((name, Vec::new()));
        }
        groups[group].1.push(Piece { declaration, range });
    }
    let mut signals = Vec::new();
    for (name, pieces) in groups {
        join(&name, pieces, &mut signals);
    }
    number_namesakes(&mut signals);
    signals
}

/// A flattened design, such as a logic analyser probes, has its scopes in its names: `bd_i/enc/rst`.
fn move_scopes_out_of_name(declaration: &mut Declaration) {
    if let Some((scopes, name)) = declaration.reference.rsplit_once('/')
        && !name.is_empty()
    {
        declaration.scope = dotted(&format!("{}/{scopes}", declaration.scope));
        declaration.reference = name.to_owned();
    }
}

/// `name[left:right]` or `name[index]`, taken apart.
pub(super) fn split_index(reference: &str) -> Option<(&str, i32, i32)> {
    let (name, inside) = reference.strip_suffix(']')?.rsplit_once('[')?;
    let (left, right) = inside.split_once(':').unwrap_or((inside, inside));
    Some((name, left.trim().parse().ok()?, right.trim().parse().ok()?))
}

/// An index that does not account for the width picks an element of an array, and so is part of the name.
/// Tools put the backslashes of an escaped name before it, around it or nowhere, so none is kept.
fn split_range(declaration: &Declaration) -> (String, Option<(i64, i64)>) {
    let mut whole = declaration.reference.clone();
    whole.retain(|character| !character.is_whitespace() && character != '\\');
    let fits = |&(name, left, right): &(&str, i32, i32)| match declaration.kind {
        _ if name.is_empty() => false,
        Kind::Bits => left.abs_diff(right) as usize == declaration.width - 1,
        _ => whole[name.len()..].contains(':'),
    };
    match split_index(&whole).filter(fits) {
        Some((name, left, right)) => (name.to_owned(), Some((left.into(), right.into()))),
        None => (whole, None),
    }
}

/// Makes one vector of slices that fit together, and otherwise a signal of each.
fn join(name: &str, mut pieces: Vec<Piece>, signals: &mut Vec<Signal>) {
    pieces.sort_by_key(|piece| std::cmp::Reverse(piece.low()));
    // Simulators declare a scope again for each `$dumpvars` that covers it.
    pieces.dedup_by_key(|piece| (piece.range, piece.declaration.code));
    let is_slice = |piece: &Piece| piece.range.is_some() && piece.declaration.kind == Kind::Bits;
    let touch = |pair: &[Piece]| pair[0].low() == pair[1].low() + pair[1].declaration.width as i64;
    let is_lone_bit = matches!(&pieces[..], [one] if one.declaration.width == 1 && one.low() != 0);
    if pieces.iter().all(is_slice) && pieces.windows(2).all(touch) && !is_lone_bit {
        if pieces.iter().any(Piece::is_ascending) {
            pieces.reverse();
        }
        signals.push(signal(name, &pieces));
        return;
    }
    let total: usize = pieces.iter().map(|piece| piece.declaration.width).sum();
    for piece in &pieces {
        // A whole vector that is dumped beside its own bits keeps the plain name.
        let is_whole = piece.low() == 0 && 2 * piece.declaration.width >= total.max(3);
        let name = match piece.range {
            Some((left, right)) if is_slice(piece) && left == right => format!("{name}[{left}]"),
            Some((left, right)) if is_slice(piece) && !is_whole => {
                format!("{name}[{left}:{right}]")
            }
            _ => name.to_owned(),
        };
        signals.push(signal(&name, std::slice::from_ref(piece)));
    }
}

fn signal(name: &str, pieces: &[Piece]) -> Signal {
    let first = &pieces[0].declaration;
    let mut offset = 0;
    let part = |piece: &Piece| {
        let Declaration { code, width, .. } = piece.declaration;
        offset += width;
        Part {
            code,
            offset: offset - width,
            width,
        }
    };
    Signal {
        path: match first.scope.as_str() {
            "" => name.to_owned(),
            scope => format!("{scope}.{name}"),
        },
        scope_length: first.scope.len(),
        kind: first.kind,
        ascending: pieces.iter().any(Piece::is_ascending),
        parts: pieces.iter().map(part).collect(),
    }
}

/// Different nets under one name become `name`, `name#2` and so on, so that none is overlooked.
fn number_namesakes(signals: &mut [Signal]) {
    let mut counts: HashMap<String, usize> = HashMap::new();
    for signal in signals {
        let count = counts.entry(signal.path.clone()).or_default();
        *count += 1;
        if *count > 1 {
            signal.path = format!("{}#{count}", signal.path);
        }
    }
}
