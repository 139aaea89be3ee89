//! Writes VCD. The `vcd` crate writes the header; it formats a change bit by bit, which is too slow.

use super::encoder::{Bits, Bytes, Change, Encoder, VERSION};
use super::layout::{Entry, Layout};
use crate::digits;
use std::io;
use vcd::{IdCode, ReferenceIndex, TimescaleUnit, VarType};

/// Room for the longest line of a one-word value, and for the stores that run past its end.
const LINE_BYTES: usize = 128;

/// How a net's changes are spelled.
#[derive(Clone, Copy)]
struct Spelling {
    /// What follows the digits: a space unless it is one bit, the identifier and the line's end.
    ending: [u8; 8],
    ending_length: u8,
    /// The bits of a word that lie above the net.
    spare_bits: u8,
    is_vector: bool,
    has_states: bool,
}

/// A string variable that shows an enum's state.
#[derive(Clone)]
struct States {
    id: IdCode,
    names: Vec<String>,
    /// The line for each value, and last the one for any other.
    lines: Vec<String>,
}

pub(super) struct Vcd {
    spellings: Vec<Spelling>,
    /// For each net.
    states: Vec<Vec<States>>,
    steps: u64,
    text: Vec<u8>,
}

impl Vcd {
    pub fn new(layout: &Layout<'_>, header: &mut Vec<u8>) -> io::Result<Self> {
        let mut out = vcd::Writer::new(header);
        out.version(VERSION)?;
        out.timescale(1, TimescaleUnit::NS)?;
        let mut states = vec![Vec::<States>::new(); layout.nets.len()];
        let mut ids = layout.nets.len() as u64;
        for entry in &layout.entries {
            let (net, variable) = match *entry {
                Entry::Enter(name) => {
                    out.add_module(name)?;
                    continue;
                }
                Entry::Leave => {
                    out.upscope()?;
                    continue;
                }
                Entry::Variable(net, variable) => (net, variable),
            };
            let (name, width) = (&variable.name, variable.width as u32);
            let range = (width > 1).then(|| ReferenceIndex::Range(width as i32 - 1, 0));
            out.var_def(VarType::Wire, width, IdCode::from(net as u64), name, range)?;
            if variable.states.is_empty() {
                continue;
            }
            let shared = states[net].iter().find(|it| it.names == variable.states);
            let id = shared.map_or(IdCode::from(ids), |states| states.id);
            if shared.is_none() {
                states[net].push(States::new(id, &variable.states));
                ids += 1;
            }
            out.var_def(VarType::String, 1, id, &format!("{name}$state"), None)?;
        }
        out.enddefinitions()?;
        let spelling =
            |net: usize| Spelling::new(net, layout.nets[net].width, !states[net].is_empty());
        Ok(Self {
            spellings: (0..layout.nets.len()).map(spelling).collect(),
            states,
            steps: 0,
            text: Vec::new(),
        })
    }

    fn name_state(&self, net: usize, value: Option<u64>, out: &mut Bytes) {
        for States { lines, names, .. } in &self.states[net] {
            let line = value.unwrap_or(u64::MAX).min(names.len() as u64);
            out.push(lines[line as usize].as_bytes());
        }
    }
}

impl States {
    fn new(id: IdCode, names: &[String]) -> Self {
        let shown = names.iter().map(String::as_str).chain(["?"]);
        Self {
            id,
            names: names.to_vec(),
            lines: shown.map(|name| format!("s{name} {id}\n")).collect(),
        }
    }
}

impl Spelling {
    fn new(net: usize, width: usize, has_states: bool) -> Self {
        let space = if width > 1 { " " } else { "" };
        // Six characters name more nets than fit in memory.
        let text = format!("{space}{}\n", IdCode::from(net as u64));
        let mut ending = [0; 8];
        ending[..text.len()].copy_from_slice(text.as_bytes());
        Self {
            ending,
            ending_length: text.len() as u8,
            spare_bits: 64usize.saturating_sub(width) as u8,
            is_vector: width > 1,
            has_states,
        }
    }

    /// Puts the line for `value` at the start of `room`, without leading zeros, and gives its length.
    /// How many digits are stored depends on the net alone, so the branches are easy to predict.
    #[inline]
    fn put(&self, value: u64, room: &mut [u8]) -> usize {
        let room = &mut room[..LINE_BYTES];
        let zeros = (value | 1).leading_zeros() as usize;
        let start = usize::from(self.is_vector);
        room[0] = b'b';
        let bytes = (value << zeros).to_be_bytes();
        let mut put_digits = |range: std::ops::Range<usize>| {
            for byte in range {
                let digits = &digits::OF_BYTE[usize::from(bytes[byte])];
                room[start + 8 * byte..][..8].copy_from_slice(digits);
            }
        };
        put_digits(0..3);
        if self.spare_bits < 40 {
            put_digits(3..8);
        }
        let end = start + 64 - zeros;
        room[end..][..8].copy_from_slice(&self.ending);
        end + usize::from(self.ending_length)
    }
}

impl Encoder for Vcd {
    /// The first step's values stand in a `$dumpvars` block.
    fn step(&mut self, time: u64, out: &mut Bytes) {
        if self.steps == 1 {
            out.push(b"$end\n");
        }
        let length = time.checked_ilog10().unwrap_or(0) as usize + 3;
        let (line, mut rest) = (&mut out.room(length)[..length], time);
        for digit in line[1..length - 1].iter_mut().rev() {
            (*digit, rest) = (b'0' + (rest % 10) as u8, rest / 10);
        }
        (line[0], line[length - 1]) = (b'#', b'\n');
        out.keep(length);
        if self.steps == 0 {
            out.push(b"$dumpvars\n");
        }
        self.steps += 1;
    }

    fn changes(&mut self, mut changes: &[Change], out: &mut Bytes) {
        while !changes.is_empty() {
            let (room, mut length) = (out.room(changes.len() * LINE_BYTES), 0);
            let mut state = None;
            while let Some(&Change { net, value }) = changes.split_off_first() {
                let spelling = &self.spellings[net];
                let value = value & u64::MAX >> spelling.spare_bits;
                length += spelling.put(value, &mut room[length..]);
                if spelling.has_states {
                    state = Some((net, value));
                    break;
                }
            }
            out.keep(length);
            if let Some((net, value)) = state {
                self.name_state(net, Some(value), out);
            }
        }
    }

    fn bits(&mut self, net: usize, bits: Bits<'_>, out: &mut Bytes) {
        bits.spell(&mut self.text);
        let (text, spelling) = (&self.text[..], &self.spellings[net]);
        let blank = text
            .as_chunks()
            .0
            .iter()
            .take_while(|&eight| eight == b"00000000");
        let skipped = 8 * blank.count();
        let first = text[skipped..].iter().position(|&digit| digit != b'0');
        let first = first.map_or(text.len() - 1, |first| skipped + first);
        // The zero before an X stays, or a reader would fill the left with X.
        let first = first.saturating_sub(usize::from(text[first] == b'x'));
        out.push(&b"b"[..usize::from(spelling.is_vector)]);
        out.push(&text[first..]);
        out.push(&spelling.ending[..usize::from(spelling.ending_length)]);
        if spelling.has_states {
            self.name_state(net, digits::number(&text[first..]), out);
        }
    }

    fn finish(&mut self, out: &mut Bytes) -> Option<Vec<u8>> {
        if self.steps == 1 {
            out.push(b"$end\n");
        }
        None
    }
}
