//! A table that starts each frame fresh, and can be read, changed and written back in every cycle.
//!
//! ```text
//! read_address --> [ram] --> ([register]) --> [fresh? forward] --> ([register]) --> word
//!                    ^--------------------------------^----------------------------- write
//! ```
//!
//! `word` includes every write made before it shows: those that the memory missed are forwarded.

use super::{FreshRam, Scrub, Scrubber};
use gatepress_hdl::prelude::*;

/// The steps from an address to its word. A block RAM's output is slow, so each buys a faster clock.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Latency {
    One,
    /// `word` is a register.
    Two,
    /// So is the memory's output.
    Three,
}

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Write<const W: usize, const A: usize> {
    pub enable: Bit,
    pub address: Bits<A>,
    pub word: Bits<W>,
}

#[hdl_gen]
pub(crate) fn write_if<const W: usize, const A: usize>(
    enable: Bit,
    address: Bits<A>,
    word: Bits<W>,
) -> Write<W, A> {
    Write {
        enable,
        address,
        word,
    }
}

/// What enters a table at one edge.
#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct Step<const W: usize, const A: usize> {
    read: Bits<A>,
    write: Write<W, A>,
}

/// A word is void if its address entered before the scrubber was last ready.
#[derive(LogicBlock)]
pub(crate) struct Table<const W: usize, const A: usize> {
    pub clk: Signal<In, Clock>,
    pub scrub: Signal<In, Scrub>,
    /// Makes one step. Without it, `write` is ignored and `word` holds.
    pub advance: Signal<In, Bit>,
    pub read_address: Signal<In, Bits<A>>,
    pub write: Signal<In, Write<W, A>>,
    pub word: Signal<Out, Bits<W>>,
    ram: FreshRam<Bits<W>, A>,
    /// The steps whose reads are inside `ram`, the newest first.
    steps: Vec<DFF<Step<W, A>>>,
    shown: Option<DFF<Bits<W>>>,
    _is_identity: bool,
}

impl<const W: usize, const A: usize> Table<W, A> {
    /// Every word starts as zero.
    pub fn zeros(depth_log2: usize, latency: Latency, scrubber: &Scrubber) -> Self {
        let (ram, steps) = match latency {
            Latency::Three => (FreshRam::registered(depth_log2, scrubber), 2),
            _ => (FreshRam::new(depth_log2, scrubber), 1),
        };
        let steps = vec![DFF::default(); steps];
        let shown = (latency != Latency::One).then(DFF::default);
        with_defaults!(Table { ram, steps, shown })
    }

    /// Every word starts as its own address.
    pub fn identity(depth_log2: usize, latency: Latency, scrubber: &Scrubber) -> Self {
        let mut table = Self::zeros(depth_log2, latency, scrubber);
        table._is_identity = true;
        table
    }
}

impl<const W: usize, const A: usize> Logic for Table<W, A> {
    #[hdl_gen]
    fn update(&mut self) {
        let (advance, write) = (self.advance.val(), self.write.val());
        self.ram.scrub.next = self.scrub.val();
        self.ram.read_enable.next = advance;
        self.ram.read_address.next = self.read_address.val();
        self.ram.write_enable.next = advance && write.enable;
        self.ram.write_address.next = write.address;
        self.ram.write_data.next = write.word;

        let mut step = Step {
            read: self.read_address.val(),
            write,
        };
        for register in &mut self.steps {
            if advance {
                register.d.next = step;
            }
            step = register.q.val();
        }

        // All else is chosen first, so that the memory's slow output meets only one selection.
        let mut known: Bits<W> = if self._is_identity {
            bit_cast(step.read)
        } else {
            bits(0)
        };
        let mut is_forwarded = false;
        for age in (0..self.steps.len()).rev() {
            let older = self.steps[age].q.val().write;
            if older.enable && older.address == step.read {
                known = older.word;
                is_forwarded = true;
            }
        }
        if self.shown.is_some() && write.enable && write.address == step.read {
            known = write.word;
            is_forwarded = true;
        }
        let is_known = is_forwarded || self.ram.is_stale.val();
        let mut word = if is_known {
            known
        } else {
            self.ram.read_data.val()
        };
        if let Some(shown) = &mut self.shown {
            if advance {
                shown.d.next = word;
            }
            word = shown.q.val();
        }
        self.word.next = word;
    }
}
