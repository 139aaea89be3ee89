//! Recognises registers and memories.
//!
//! rust-hdl's `DFF`, `EdgeDFF`, `RAM`, `ROM` and `SyncROM` have no kernel: each describes itself by a
//! few lines of Verilog. Those lines are the only place that gives their depth and contents, so they
//! are read here, in exactly the forms below. Any other hand-written Verilog is refused.

use num_bigint::BigUint;
use std::collections::BTreeMap;

/// The strings name the block's own ports.
pub(super) enum Primitive {
    Register {
        clock: String,
        input: String,
        output: String,
        initial: BigUint,
    },
    Memory(MemoryText),
}

#[derive(Default)]
pub(super) struct MemoryText {
    /// `None` where the read address spans the memory.
    pub depth_log2: Option<usize>,
    /// `None` where a word is as wide as its port.
    pub width: Option<usize>,
    pub contents: BTreeMap<usize, BigUint>,
    pub read: Access,
    pub write: Option<Access>,
    pub collision_undefined: bool,
}

#[derive(Default)]
pub(super) struct Access {
    /// `None` for a read within the cycle.
    pub clock: Option<String>,
    pub enable: Option<String>,
    pub address: String,
    pub data: String,
}

pub(super) fn recognise(verilog: &str) -> Option<Primitive> {
    let words = split(verilog);
    register(&mut Cursor(&words))
        .or_else(|| case_rom(&mut Cursor(&words)))
        .or_else(|| array(&mut Cursor(&words)))
}

/// Splits text into names, numbers and single marks. The forms need no `begin` or `end`.
fn split(text: &str) -> Vec<&str> {
    let in_word = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '\'';
    let (mut words, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let length = rest.find(|c| !in_word(c)).unwrap_or(rest.len());
        let (word, after) = rest.split_at(length.max(first.len_utf8()));
        if word != "begin" && word != "end" {
            words.push(word);
        }
        rest = after.trim_start();
    }
    words
}

struct Cursor<'a>(&'a [&'a str]);

impl<'a> Cursor<'a> {
    /// Moves past `form` if it comes next, and gives the word that stood for each `_`.
    fn take<const N: usize>(&mut self, form: &str) -> Option<[&'a str; N]> {
        let (mut rest, mut holes) = (self.0, Vec::new());
        for expected in form.split(' ') {
            let (&word, after) = rest.split_first()?;
            if expected == "_" {
                holes.push(word);
            } else if expected != word {
                return None;
            }
            rest = after;
        }
        self.0 = rest;
        holes.try_into().ok()
    }

    fn skip(&mut self, form: &str) -> bool {
        self.take::<0>(form).is_some()
    }

    fn finish(&self, primitive: Primitive) -> Option<Primitive> {
        self.0.is_empty().then_some(primitive)
    }

    /// The head of a clocked statement: its clock, and its enable if it has one.
    fn clocked(&mut self) -> Option<Access> {
        let [clock] = self.take("always @ ( posedge _ )")?;
        Some(Access {
            clock: Some(clock.to_owned()),
            enable: self.take("if ( _ )").map(|[enable]| enable.to_owned()),
            ..Access::default()
        })
    }
}

fn number(word: &str) -> Option<BigUint> {
    let (digits, radix) = match (word.split_once("'h"), word.split_once("'b")) {
        (Some((_, digits)), _) => (digits, 16),
        (_, Some((_, digits))) => (digits, 2),
        _ => (word, 10),
    };
    BigUint::parse_bytes(digits.as_bytes(), radix)
}

fn index(word: &str) -> Option<usize> {
    number(word)?.try_into().ok()
}

fn register(text: &mut Cursor) -> Option<Primitive> {
    let [initialised, initial] = text.take("initial _ = _ ;")?;
    let [clock, output, input] = text.take("always @ ( posedge _ ) _ < = _ ;")?;
    (initialised == output).then_some(())?;
    text.finish(Primitive::Register {
        clock: clock.to_owned(),
        input: input.to_owned(),
        output: output.to_owned(),
        initial: number(initial)?,
    })
}

fn case_rom(text: &mut Cursor) -> Option<Primitive> {
    let [address] = text.take("always @ * case ( _ )")?;
    let mut memory = MemoryText::default();
    loop {
        let [label, data, value] = text.take("_ : _ = _ ;")?;
        if label == "default" {
            (number(value)?.bits() == 0 && text.skip("endcase")).then_some(())?;
            memory.read.address = address.to_owned();
            memory.read.data = data.to_owned();
            return text.finish(Primitive::Memory(memory));
        }
        memory.contents.insert(index(label)?, number(value)?);
    }
}

fn array(text: &mut Cursor) -> Option<Primitive> {
    let collision_undefined = text.skip("( * no_rw_check * )");
    let [top_bit, last] = text.take("reg [ _ : 0 ] mem [ _ : 0 ] ;")?;
    let words = index(last)?.checked_add(1)?;
    words.is_power_of_two().then_some(())?;

    let mut contents = BTreeMap::new();
    if text.skip("initial") {
        while let Some([address, value]) = text.take("mem [ _ ] = _ ;") {
            contents.insert(index(address).filter(|&at| at < words)?, number(value)?);
        }
        text.skip(";");
    }

    let (mut read, [data, address]) = match text.clocked() {
        Some(read) => (read, text.take("_ < = mem [ _ ] ;")?),
        None => (Access::default(), text.take("always @ * _ = mem [ _ ] ;")?),
    };
    (read.address, read.data) = (address.to_owned(), data.to_owned());

    let mut write = text.clocked();
    if let Some(write) = &mut write {
        let [address, data] = text.take("mem [ _ ] < = _ ;")?;
        (write.address, write.data) = (address.to_owned(), data.to_owned());
    }
    text.finish(Primitive::Memory(MemoryText {
        depth_log2: Some(words.ilog2() as usize),
        width: Some(index(top_bit)?.checked_add(1)?),
        contents,
        read,
        write,
        collision_undefined,
    }))
}
