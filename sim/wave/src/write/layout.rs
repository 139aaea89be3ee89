//! Arranges variables as a tree of names over numbered nets.

use super::variable::Variable;
use std::collections::HashMap;

/// The value behind one variable or several.
#[derive(Clone, Copy)]
pub(super) struct Net {
    pub width: usize,
    /// Where a sample has it.
    pub word: Option<usize>,
}

impl Net {
    /// It is one word of a sample, as nearly all nets are.
    pub fn is_quick(self) -> bool {
        self.word.is_some() && (1..=64).contains(&self.width)
    }
}

/// One line of a header.
pub(super) enum Entry<'a> {
    Enter(&'a str),
    Leave,
    /// With its net.
    Variable(usize, &'a Variable),
}

pub(super) struct Layout<'a> {
    /// The quick ones come first.
    pub nets: Vec<Net>,
    /// For each variable.
    pub net_of: Vec<usize>,
    /// Each scope opens once. Variables of no bits are left out.
    pub entries: Vec<Entry<'a>>,
}

impl<'a> Layout<'a> {
    pub fn new(variables: &'a [Variable]) -> Self {
        let net = |&Variable { width, word, .. }: &Variable| Net { width, word };
        let mut sorted = Vec::from_iter(variables.iter().enumerate());
        sorted.sort_by_key(|(_, variable)| !net(variable).is_quick());
        let (mut nets, mut net_of) = (Vec::new(), vec![0; variables.len()]);
        let mut placed = HashMap::new();
        for (index, variable) in sorted {
            net_of[index] = match variable.word {
                Some(word) => *placed.entry((word, variable.width)).or_insert(nets.len()),
                None => nets.len(),
            };
            if net_of[index] == nets.len() {
                nets.push(net(variable));
            }
        }
        let entries = tree(net_of.iter().copied().zip(variables).collect());
        Self {
            nets,
            net_of,
            entries,
        }
    }
}

fn tree(mut variables: Vec<(usize, &Variable)>) -> Vec<Entry<'_>> {
    variables.retain(|(_, variable)| variable.width > 0);
    variables.sort_by_key(|(_, variable)| &variable.scope);
    let mut entries = Vec::new();
    let mut open: &[String] = &[];
    for (net, variable) in variables {
        let scope = &variable.scope;
        let shared = open.iter().zip(scope).take_while(|(a, b)| a == b).count();
        entries.extend(open[shared..].iter().map(|_| Entry::Leave));
        entries.extend(scope[shared..].iter().map(|name| Entry::Enter(name)));
        entries.push(Entry::Variable(net, variable));
        open = scope;
    }
    entries.extend(open.iter().map(|_| Entry::Leave));
    entries
}
