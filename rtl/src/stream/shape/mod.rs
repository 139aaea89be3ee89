//! Gives any core other port widths, or puts several behind one pair of ports.
//!
//! ```text
//!                                    .-> [feed] -> [core] -> [drain] -.
//! s_axis -> [packer] -> [dispatcher] --> [feed] -> [core] -> [drain] --> [collector] -> [exit] -> m_axis
//!                             '------------------ order ---------------------^
//! ```
//!
//! The queues in the dispatcher and the collector are as wide as the ports, so a frame crosses a port at
//! full rate and leaves it to the other lanes. `feed` and `drain` change the width. Without queues, one
//! lane stands straight between the packer and the exit.

mod collector;
mod dispatcher;
mod lane;
mod packer;
mod resize;
mod waker;
mod wiring;
mod word;

pub use lane::Lane;
pub use wiring::Shaped;

use super::ports::{AxisIn, AxisOut};
use collector::Collector;
use dispatcher::Dispatcher;
use gatepress_hdl::prelude::*;
use packer::Packer;
use resize::{Narrower, Widener};
use waker::{LONGEST_WAIT_LOG2, Waker};
use wiring::{End, Field, Outer, Part, part};
use word::{Exit, QUEUE_ADDRESS_BITS, Slice, Word};

part!([const W: usize, const K: usize] Packer<W, K>: s_axis, output, awake);
part!([const W: usize] Waker<W>: input, output, awake);
part!([const W: usize, const K: usize] Exit<W, K>: input, m_axis);
part!([const W: usize] Dispatcher<W>: input, order; lanes);
part!([const W: usize] Collector<W>: order, output; lanes);
part!([const W: usize] Slice<Word<W>>: input, output);
part!([const A: usize, const B: usize] Narrower<A, B>: input, output);
part!([const A: usize, const B: usize] Widener<A, B>: input, output);

const INPUT: Field = Field("input", None);
const OUTPUT: Field = Field("output", None);
const AWAKE: Field = Field("awake", None);
const ORDER: Field = Field("order", None);

/// Short frames pile up behind a long one, so the collector can be owed this many for each lane.
const TURNS_A_LANE: usize = 16;

/// A shorter queue would have no room beside the words that are under way to it.
const LEAST_WORDS: usize = 16;

/// Evaluates `$body` with the constants `$W` and `$K` set to the bits and the bytes of a width.
macro_rules! at_width {
    ($bytes:expr, $W:ident, $K:ident => $body:expr) => {
        at_width!($bytes, $W, $K => $body; 1 2 4 8 16 32 64)
    };
    ($bytes:expr, $W:ident, $K:ident => $body:expr; $($width:literal)*) => {
        match $bytes {
            $($width => {
                const $K: usize = $width;
                const $W: usize = 8 * $K;
                $body
            })*
            bytes => panic!("a port of {bytes} bytes is no power of two up to 64"),
        }
    };
}

impl Shaped {
    pub const MAX_LANES: usize = 64;
    pub const MAX_BUFFER_BYTES: usize = 1 << QUEUE_ADDRESS_BITS;
    /// The most cycles for which the input waits, after a reset, until the first core is ready.
    pub const LONGEST_WAIT: u64 = (1 << LONGEST_WAIT_LOG2) + 1;

    /// Puts `lanes` behind ports of `input_bytes` and `output_bytes`. Each lane has a queue of
    /// `buffer_bytes` on either side, rounded up to a power of two; a single one may do without.
    ///
    /// ```
    /// use gatepress_rtl::lzcomp::LzcompDecoder;
    /// use gatepress_rtl::stream::{Design, Shaped};
    ///
    /// let lane = |_| Design::from(LzcompDecoder::new(16)).into_lane();
    /// let shaped = Shaped::new((0..4).map(lane).collect(), 8, 16, Some(2048));
    /// ```
    ///
    /// # Panics
    /// Unless each port is a power of two up to 64 bytes, and the lanes and the buffer are within their
    /// maxima.
    pub fn new(
        lanes: Vec<Lane>,
        input_bytes: usize,
        output_bytes: usize,
        buffer_bytes: Option<usize>,
    ) -> Self {
        let count = lanes.len();
        let most = buffer_bytes.map_or(1, |_| Self::MAX_LANES);
        assert!((1..=most).contains(&count), "a shape has 1 to {most} lanes");

        let (s_axis, packer): (Box<dyn Outer>, Box<dyn Part>) = at_width!(input_bytes, W, K => {
            (Box::new(AxisIn::<W, K>::default()), Box::new(Packer::<W, K>::default()))
        });
        let (m_axis, exit): (Box<dyn Outer>, Box<dyn Part>) = at_width!(output_bytes, W, K => {
            (Box::new(AxisOut::<W, K>::default()), Box::new(Exit::<W, K>::default()))
        });
        let mut shaped = Self::between(s_axis, m_axis);
        let packer = shaped.add("packer", packer);
        let mut end = (packer, OUTPUT);

        let queues = buffer_bytes.map(|bytes| {
            let depth_log2 = |word_bytes| clog2(bytes.div_ceil(word_bytes).max(LEAST_WORDS));
            let dispatcher: Box<dyn Part> = at_width!(input_bytes, W, K => {
                Box::new(Dispatcher::<W>::new(count, depth_log2(K)))
            });
            let collector: Box<dyn Part> = at_width!(output_bytes, W, K => {
                Box::new(Collector::<W>::new(count, depth_log2(K), clog2(TURNS_A_LANE * count)))
            });
            let dispatcher = shaped.add("dispatcher", dispatcher);
            let collector = shaped.add("collector", collector);
            shaped.join(end, (dispatcher, INPUT));
            shaped.join((dispatcher, ORDER), (collector, ORDER));
            (dispatcher, collector)
        });

        for (
            index,
            Lane {
                mut parts,
                word_bytes,
            },
        ) in lanes.into_iter().enumerate()
        {
            parts.push(("drain", resizer(word_bytes.1, output_bytes)));
            let field = Field("lanes", Some(index));
            end = queues.map_or(end, |(dispatcher, _)| (dispatcher, field));
            end = shaped.append(
                end,
                format!("feed${index}"),
                resizer(input_bytes, word_bytes.0),
            );
            if index == 0 {
                let waker: Box<dyn Part> =
                    at_width!(word_bytes.0, W, K => Box::new(Waker::<W>::default()));
                end = shaped.append(end, "waker", waker);
                shaped.join((end.0, AWAKE), (packer, AWAKE));
            }
            for (name, part) in parts {
                end = shaped.append(end, format!("{name}${index}"), part);
            }
            if let Some((_, collector)) = queues {
                shaped.join(end, (collector, field));
                end = (collector, OUTPUT);
            }
        }
        shaped.append(end, "exit", exit);
        shaped
    }

    /// Gives the new end of the stream.
    fn append(&mut self, end: End, name: impl Into<String>, part: Box<dyn Part>) -> End {
        let part = self.add(name, part);
        self.join(end, (part, INPUT));
        (part, OUTPUT)
    }
}

fn resizer(from_bytes: usize, to_bytes: usize) -> Box<dyn Part> {
    /// The constant conditions keep the other two kinds from being compiled.
    fn between<const A: usize, const B: usize>() -> Box<dyn Part> {
        if const { A > B } {
            Box::new(Narrower::<A, B>::default())
        } else if const { A < B } {
            Box::new(Widener::<A, B>::default())
        } else {
            Box::new(Slice::<Word<A>>::default())
        }
    }
    at_width!(from_bytes, A, J => at_width!(to_bytes, B, K => between::<A, B>()))
}
