//! The FPC encoder: one double a cycle, whatever the data.
//!
//! ```text
//! s_axis -> [intake] -> [predict] -> [choose] -> [pair] -> [split] -> [queues] -> [pack] -> m_axis
//!              ^---------------------------- room ------------------------'
//! ```
//!
//! Nothing before the queues ever stalls, so no enable has to cross the wide pipeline: the queues
//! stop the intake while they still have room for what is on its way. Everything after them stalls
//! together, on the output's registered `ready`. A frame's end travels as a slot of its own, so the
//! next frame enters while this one drains.

mod choose;
mod intake;
mod pack;
mod pair;
mod predict;
mod queues;
mod split;

use super::sizes::Sizes;
use crate::stream::{AxisIn, AxisOut};
use choose::Chooser;
use gatepress_hdl::prelude::*;
use intake::Intake;
use pack::Packer;
use pair::Pairer;
use predict::Predictor;
use queues::BlockQueues;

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
    queues: BlockQueues,
    pack: Packer,
}

impl FpcEncoder {
    pub fn new(sizes: Sizes) -> Self {
        with_defaults!(FpcEncoder {
            predict: Predictor::new(sizes),
            queues: BlockQueues::new(sizes),
            pack: Packer::new(sizes),
        })
    }
}

impl Logic for FpcEncoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.s_axis.link(&mut self.intake.s_axis);
        self.intake.tables_ready.next = self.predict.ready.val();
        self.intake.room.next = self.queues.room.val();
        self.predict.input.next = self.intake.output.val();
        self.choose.input.next = self.predict.output.val();
        self.pair.input.next = self.choose.output.val();
        self.queues.input.next = self.pair.output.val();
        self.queues.output.join(&mut self.pack.input);
        self.m_axis.link(&mut self.pack.m_axis);
    }
}
