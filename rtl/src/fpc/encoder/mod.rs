//! The FPC encoder: one double a cycle, whatever the data.
//!
//! ```text
//! s_axis -> [intake] -> [predict] -> [choose] -> [pair] -> [split] -> [queues] -> [pack] -> m_axis
//!              ^---------------------------- room ------------------------'
//! ```
//!
//! Nothing before the queues ever stalls, so no enable has to cross the wide pipeline: the queues
//! count each double as it is accepted, and close the port while they still have room for those on
//! their way. Everything after the queues stalls together, on the output's registered `ready`.

mod choose;
mod intake;
mod pack;
mod pair;
mod predict;
mod queues;
mod slot;
mod split;
mod table;

use super::Sizes;
use crate::stream::{AxisIn, AxisOut};
use choose::Chooser;
use intake::Intake;
use pack::Packer;
use pair::Pairer;
use predict::Predictor;
use queues::BlockQueues;
use rust_hdl::prelude::*;
use split::BlockSplitter;

/// `fpc-enc`: each frame of doubles becomes one FPC file.
///
/// A frame whose length is no multiple of 8 bytes is bad.
#[derive(LogicBlock)]
pub struct FpcEncoder {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<64, 8>,
    pub m_axis: AxisOut<128, 16>,
    intake: Intake,
    predict: Predictor,
    choose: Chooser,
    pair: Pairer,
    split: BlockSplitter,
    queues: BlockQueues,
    pack: Packer,
}

impl FpcEncoder {
    pub fn new(sizes: Sizes) -> Self {
        Self {
            clk: Default::default(),
            rst: Default::default(),
            s_axis: Default::default(),
            m_axis: Default::default(),
            intake: Default::default(),
            predict: Predictor::new(sizes),
            choose: Default::default(),
            pair: Default::default(),
            split: BlockSplitter::new(sizes),
            queues: BlockQueues::new(sizes),
            pack: Packer::new(sizes),
        }
    }
}

impl Logic for FpcEncoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.intake.clk.next = self.clk.val();
        self.intake.rst.next = self.rst.val();
        AxisIn::<64, 8>::link(&mut self.s_axis, &mut self.intake.s_axis);
        self.intake.room.next = self.queues.room.val();
        self.intake.tables_cleared.next = self.predict.cleared.val();
        self.intake.frame_sent.next = self.pack.frame_sent.val();

        self.predict.clk.next = self.clk.val();
        self.predict.rst.next = self.rst.val();
        self.predict.in_slot.next = self.intake.slot.val();
        self.predict.value.next = self.intake.value.val();

        self.choose.clk.next = self.clk.val();
        self.choose.rst.next = self.rst.val();
        self.choose.in_slot.next = self.predict.slot.val();
        self.choose.fcm_xor.next = self.predict.fcm_xor.val();
        self.choose.dfcm_xor.next = self.predict.dfcm_xor.val();

        self.pair.clk.next = self.clk.val();
        self.pair.rst.next = self.rst.val();
        self.pair.in_slot.next = self.choose.slot.val();
        self.pair.code.next = self.choose.code.val();
        self.pair.residual.next = self.choose.residual.val();

        self.split.clk.next = self.clk.val();
        self.split.rst.next = self.rst.val();
        self.split.in_slot.next = self.pair.slot.val();
        self.split.pair_codes.next = self.pair.codes.val();
        self.split.pair_bytes.next = self.pair.bytes.val();
        self.split.pair_length.next = self.pair.length.val();

        self.queues.clk.next = self.clk.val();
        self.queues.rst.next = self.rst.val();
        self.queues.accepted.next = self.intake.slot.val().valid;
        self.queues.head.next = self.split.head.val();
        self.queues.head_valid.next = self.split.head_valid.val();
        self.queues.codes.next = self.split.codes.val();
        self.queues.codes_valid.next = self.split.codes_valid.val();
        self.queues.residuals.next = self.split.residuals.val();
        self.queues.residuals_valid.next = self.split.residuals_valid.val();
        self.queues.advance.next = self.pack.advance.val();

        self.pack.clk.next = self.clk.val();
        self.pack.rst.next = self.rst.val();
        self.pack.bytes.next = self.queues.bytes.val();
        self.pack.length.next = self.queues.length.val();
        self.pack.valid.next = self.queues.valid.val();
        self.pack.flush.next = self.queues.flush.val();
        self.pack.bad.next = self.intake.bad.val();
        AxisOut::<128, 16>::link(&mut self.m_axis, &mut self.pack.m_axis);
    }
}
