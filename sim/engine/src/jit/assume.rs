//! Rebuilds updates on the assumption that some words have known values.

use super::lower::Update;
use super::word::{Expr, Op, Word, Words};

/// Scratch space, kept so that it is not allocated for each assumption.
#[derive(Default)]
pub(super) struct Assumer {
    replacements: Vec<Option<Word>>,
}

impl Assumer {
    /// `updates`, whose words are `cone`, where each word of `facts` has the value beside it.
    pub fn assume(
        &mut self,
        words: &mut Words,
        updates: &[Update],
        cone: &[Word],
        mut facts: Vec<(Word, u64)>,
    ) -> Vec<Update> {
        let (replacements, mut replaced) = (&mut self.replacements, Vec::new());
        replacements.resize(words.len(), None);
        while let Some((word, value)) = facts.pop() {
            // An arm that can never be taken implies the impossible, which is best left unsaid.
            if value & !words.possible(word) == 0 && replacements[word.index()].is_none() {
                facts.extend(consequences(words, word, value));
                replacements[word.index()] = Some(words.constant(value));
                replaced.push(word);
            }
        }
        for &word in cone {
            let rebuilt = words.rebuild(word, |operand| {
                replacements[operand.index()].unwrap_or(operand)
            });
            if rebuilt != word && replacements[word.index()].is_none() {
                replacements[word.index()] = Some(rebuilt);
                replaced.push(word);
            }
        }
        let replace = |word: Word| replacements[word.index()].unwrap_or(word);
        let rebuilt = updates.iter().map(|update| update.map(replace)).collect();
        replaced
            .into_iter()
            .for_each(|word| replacements[word.index()] = None);
        rebuilt
    }
}

/// What the operands of `word` must be for it to have `value`.
fn consequences(words: &Words, word: Word, value: u64) -> Vec<(Word, u64)> {
    match (words.expr(word), value) {
        (Expr::Binary(Op::Or, a, b), 0) => vec![(a, 0), (b, 0)],
        (Expr::Binary(Op::And, a, b), 1) => [a, b]
            .into_iter()
            .filter(|&bit| words.is_bit(bit))
            .map(|bit| (bit, 1))
            .collect(),
        (Expr::Binary(Op::Equal, a, b), 1) => {
            Vec::from_iter(words.value(b).map(|label| (a, label)))
        }
        (Expr::Binary(Op::Xor, a, b), _) => {
            Vec::from_iter(words.value(b).map(|flipped| (a, value ^ flipped)))
        }
        _ => Vec::new(),
    }
}
