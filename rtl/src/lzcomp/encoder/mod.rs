//! `lzcomp-enc`: a frame in, its LZCOMP block out, by the fast parse.
//!
//! ```text
//! s_axis --> [store] --bytes--> [finder] --places--> [matcher] --items--.
//!               '--length--.                                            |
//! m_axis <-- [framer] <----+---codes-- [trees] <--symbols-- [speller] <-'
//! ```
//!
//! The finder and the matcher take a byte a cycle, so the trees set the pace. Behind the store there is
//! one frame at a time.

mod finder;
mod framer;
mod lookup;
mod matcher;
mod sizes;
mod speller;
mod store;
mod trees;

use crate::stream::{AxisIn, AxisOut};
use finder::Finder;
use framer::Framer;
use gatepress_hdl::prelude::*;
use matcher::Matcher;
use sizes::Sizes;
use speller::Speller;
use store::Store;
use trees::Trees;

/// The LZCOMP encoder.
///
/// A frame is bad if it is longer than the window, or than 2^24 - 1 bytes.
#[derive(LogicBlock)]
pub struct LzcompEncoder {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<8, 1>,
    pub m_axis: AxisOut<8, 1>,
    store: Store,
    finder: Finder,
    matcher: Matcher,
    speller: Speller,
    trees: Trees,
    framer: Framer,
}

impl LzcompEncoder {
    /// An encoder for frames of up to `2^window_log2` bytes. No copy starts more than `copy_limit`
    /// bytes back, and a limit under 7232 acts as that.
    ///
    /// # Panics
    /// Unless `window_log2` is from 8 to 24.
    pub fn new(window_log2: u32, copy_limit: Option<u32>) -> Self {
        assert!(
            (8..=24).contains(&window_log2),
            "window-log2 must be from 8 to 24; got {window_log2}"
        );
        let sizes = Sizes::new(window_log2, copy_limit);
        with_defaults!(LzcompEncoder {
            store: Store::new(sizes),
            finder: Finder::new(sizes),
            matcher: Matcher::new(sizes),
            trees: Trees::new(sizes),
        })
    }

    /// As [`Self::new`], for the blocks of MTX version 1, which have no run-length flag.
    pub fn for_mtx_v1(window_log2: u32, copy_limit: Option<u32>) -> Self {
        Self {
            framer: Framer::without_flag(),
            ..Self::new(window_log2, copy_limit)
        }
    }
}

impl Logic for LzcompEncoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.s_axis.link(&mut self.store.s_axis);
        self.store.bytes.join(&mut self.finder.bytes);
        self.store.frames.join(&mut self.framer.frames);
        self.matcher.output.join(&mut self.speller.input);
        self.speller.output.join(&mut self.trees.input);
        self.trees.output.join(&mut self.framer.codes);
        self.m_axis.link(&mut self.framer.m_axis);

        self.finder.frame.next = self.store.frames.data.val();
        self.finder.start.next = self.framer.start.val();
        self.finder.advance.next = self.matcher.advance.val();
        self.matcher.place.next = self.finder.place.val();
        self.trees.build.next = self.framer.start.val();
        self.trees.distance_digits.next = self.framer.distance_digits.val();
        self.framer.codes_ended.next = self.trees.ended.val();
    }
}
