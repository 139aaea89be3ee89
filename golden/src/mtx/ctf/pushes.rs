//! TrueType's push instructions: reading the burst that opens a program, and writing one anew.

use std::collections::VecDeque;

const MANY_BYTES: u8 = 0x40;
const MANY_WORDS: u8 = 0x41;
/// These push one value, and the seven opcodes after each push two to eight.
const FEW_BYTES: u8 = 0xb0;
const FEW_WORDS: u8 = 0xb8;
const FEW: usize = 8;
const MANY: usize = 255;
const JUMPS: [u8; 3] = [0x1c, 0x78, 0x79];

/// Takes a whole push instruction off `code`, and gives its operands and the bytes in each.
fn take_push<'a>(code: &mut &'a [u8]) -> Option<(&'a [u8], usize)> {
    let (count, width, rest) = match **code {
        [MANY_BYTES, count, ref rest @ ..] => (count, 1, rest),
        [MANY_WORDS, count, ref rest @ ..] => (count, 2, rest),
        [opcode @ FEW_BYTES..FEW_WORDS, ref rest @ ..] => (opcode - FEW_BYTES + 1, 1, rest),
        [opcode @ FEW_WORDS..0xc0, ref rest @ ..] => (opcode - FEW_WORDS + 1, 2, rest),
        _ => return None,
    };
    let (operands, rest) = rest.split_at_checked(usize::from(count) * width)?;
    *code = rest;
    Some((operands, width))
}

/// The values that `program` first pushes, and the code after them.
///
/// A decoder spells the pushes in its own way, which would move the target of a jump into them.
/// So a program that jumps stays whole.
pub(super) fn split(program: &[u8]) -> (Vec<i16>, &[u8]) {
    let (mut values, mut code) = (Vec::new(), program);
    while let Some((operands, width)) = take_push(&mut code) {
        match width {
            1 => values.extend(operands.iter().map(|&byte| i16::from(byte))),
            _ => values.extend(
                operands
                    .as_chunks()
                    .0
                    .iter()
                    .map(|&w| i16::from_be_bytes(w)),
            ),
        }
    }
    if has_jump(code) {
        return (Vec::new(), program);
    }
    (values, code)
}

fn has_jump(mut code: &[u8]) -> bool {
    while let Some((opcode, rest)) = code.split_first() {
        if JUMPS.contains(opcode) {
            return true;
        }
        if take_push(&mut code).is_none() {
            code = rest;
        }
    }
    false
}

/// The last instruction of the shortest program for some first values.
#[derive(Clone, Copy)]
struct Ending {
    /// Of the whole program.
    bytes: usize,
    start: usize,
    width: usize,
}

/// The shortest instructions that push `values`. Being no longer than the font's own, they keep
/// within the `maxSizeOfInstructions` that it declares.
pub(super) fn shortest_program(values: &[i16]) -> Vec<u8> {
    let endings = best_endings(values);
    let mut instructions = Vec::new();
    let mut end = values.len();
    while end > 0 {
        let Ending { start, width, .. } = endings[end];
        instructions.push((&values[start..end], width));
        end = start;
    }
    let mut program = Vec::new();
    for (operands, width) in instructions.into_iter().rev() {
        match operands.len() {
            count @ ..=FEW => program.push([FEW_BYTES, FEW_WORDS][width - 1] + (count - 1) as u8),
            count => program.extend([[MANY_BYTES, MANY_WORDS][width - 1], count as u8]),
        }
        for operand in operands {
            program.extend(&operand.to_be_bytes()[2 - width..]);
        }
    }
    program
}

/// The best ending for each count of first values, in time that is linear in the count.
fn best_endings(values: &[i16]) -> Vec<Ending> {
    let nothing = Ending {
        bytes: 0,
        start: 0,
        width: 1,
    };
    let mut endings = vec![nothing];
    let mut after_last_word = 0;
    // The starts that a long push of words could still want, the best first.
    let mut word_starts = VecDeque::new();
    for (last, &value) in values.iter().enumerate() {
        let end = last + 1;
        let ending = |start: usize, width: usize| {
            let opening = if end - start <= FEW { 1 } else { 2 };
            let bytes = endings[start].bytes + opening + (end - start) * width;
            Ending {
                bytes,
                start,
                width,
            }
        };
        let is_worse =
            |&start: &usize| endings[start].bytes + 2 * (last - start) >= endings[last].bytes;
        while word_starts.back().is_some_and(is_worse) {
            word_starts.pop_back();
        }
        word_starts.push_back(last);
        word_starts.pop_front_if(|start| end - *start > MANY);
        if u8::try_from(value).is_err() {
            after_last_word = end;
        }
        // Every value costs at least a byte, so a push of bytes is best started as early as it can be.
        let byte_starts = [MANY, FEW].map(|most| end.saturating_sub(most).max(after_last_word));
        let of_bytes = byte_starts.into_iter().filter(|&start| start < end);
        let of_words = (end.saturating_sub(FEW)..end).chain(word_starts.front().copied());
        let choices = of_bytes
            .map(|s| ending(s, 1))
            .chain(of_words.map(|s| ending(s, 2)));
        let best = choices.min_by_key(|ending| ending.bytes);
        endings.extend(best);
    }
    endings
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// The shortest length, by trying every last instruction.
    fn shortest_length(values: &[i16]) -> usize {
        let mut best = vec![0];
        for end in 1..=values.len() {
            let mut width = 1;
            let lengths = (1..=end.min(255)).map(|count| {
                width = width.max(1 + usize::from(!(0..256).contains(&values[end - count])));
                best[end - count] + 1 + usize::from(count > 8) + count * width
            });
            best.push(lengths.min().unwrap());
        }
        best[values.len()]
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            ..ProptestConfig::with_cases(100)
        })]

        #[test]
        fn rebuilt_pushes_are_right_and_shortest(
            runs in prop::collection::vec(
                (prop_oneof![0..256_i16, any::<i16>()], prop_oneof![6 => 1..12_usize, 1 => 240..270_usize]),
                0..16,
            )
        ) {
            let values: Vec<i16> = runs.iter().flat_map(|&(value, count)| vec![value; count]).collect();
            let program = shortest_program(&values);
            prop_assert_eq!(program.len(), shortest_length(&values));
            prop_assert_eq!(split(&program), (values, &[][..]));
        }
    }

    #[test]
    fn push_that_is_cut_short_stays_code() {
        assert_eq!(split(&[0xb0, 7, 0xb8, 1]), (vec![7], &[0xb8, 1][..]));
    }

    #[test]
    fn program_that_jumps_stays_whole() {
        let jumps = [0xb8, 0xff, 0xfd, 0x1c];
        assert_eq!(split(&jumps), (vec![], &jumps[..]));
        let only_pushes_the_opcode = [0xb0, 7, 0x20, 0xb0, 0x1c];
        assert_eq!(split(&only_pushes_the_opcode).0, [7]);
    }
}
