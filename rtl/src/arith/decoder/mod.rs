//! The decoder core: 18 cycles a byte, whatever the data.
//!
//! ```text
//! bytes --> [window] --offset--> [target] --> [search] --rank--> [model] --byte--> [tail] --> bytes
//!              ^                  9 cycles     5 |  ^---nodes------'|
//!              |                                slice           reciprocal
//!              '------------step------------ [interval] 4 <---------'
//! ```
//!
//! Each symbol's search needs the interval that the last one left, so one symbol is in the loop at a
//! time. The model's update runs beside the interval's step.

mod fixed_nodes;
mod search;
mod tail;
mod target;
mod window;

use super::Options;
use super::coder::Interval;
use super::model::{AdaptiveModel, Lookup};
use crate::stream::{AxisIn, AxisOut, FrameInput, FrameOutput};
use fixed_nodes::FixedNodes;
use rust_hdl::prelude::*;
use search::Search;
use tail::Tail;
use target::Target;
use window::Window;

/// `arith-dec`: one whole compressed file in, a frame of plain bytes out.
#[derive(LogicBlock)]
pub struct ArithDecoder {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<8, 1>,
    pub m_axis: AxisOut<8, 1>,
    /// Resets all but the ports, between frames too.
    restart: Signal<Local, Bit>,
    total: Signal<Local, Bits<14>>,
    model_settled: Signal<Local, Bit>,
    start_symbol: Signal<Local, Bit>,
    opened: DFF<Bit>,
    inlet: FrameInput<8, 1>,
    window: Window,
    target: Target,
    search: Search,
    adaptive: Vec<AdaptiveModel<10>>,
    fixed: Vec<FixedNodes>,
    interval: Interval,
    tail: Tail,
    outlet: FrameOutput<8, 1>,
}

impl ArithDecoder {
    pub fn new(options: &Options) -> Self {
        let (adaptive, fixed) =
            options.either(|| AdaptiveModel::new(Lookup::Without), FixedNodes::new);
        Self {
            clk: Default::default(),
            rst: Default::default(),
            s_axis: Default::default(),
            m_axis: Default::default(),
            restart: Default::default(),
            total: Default::default(),
            model_settled: Default::default(),
            start_symbol: Default::default(),
            opened: Default::default(),
            inlet: Default::default(),
            window: Default::default(),
            target: Default::default(),
            search: Default::default(),
            adaptive,
            fixed,
            interval: Default::default(),
            tail: Default::default(),
            outlet: Default::default(),
        }
    }
}

impl Logic for ArithDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, opened);
        self.restart.next = self.rst.val() | self.tail.done.val();

        for i in 0..self.adaptive.len() {
            self.adaptive[i].clk.next = self.clk.val();
            self.adaptive[i].rst.next = self.restart.val();
            self.adaptive[i].look_up.next = false;
            self.adaptive[i].look_up_symbol.next = 0.into();
            self.adaptive[i].probe_rank.next = self.search.probe_rank.val();
            self.adaptive[i].start.next = self.search.found.val();
            self.adaptive[i].start_rank.next = self.search.rank.val();
            self.adaptive[i].reciprocal_ready.next = self.interval.reciprocal_ready.val();
            self.total.next = self.adaptive[i].total.val();
            self.model_settled.next = self.adaptive[i].settled.val();
            for level in 0..4 {
                self.search.nodes[level].next = self.adaptive[i].nodes[level].val();
            }
            self.interval.reciprocal.next = self.adaptive[i].reciprocal.val();
            self.interval.reciprocal_valid.next = self.adaptive[i].reciprocal_valid.val();
            self.tail.symbol.next = self.adaptive[i].symbol.val();
            self.tail.symbol_coming.next = self.adaptive[i].shown.val();
        }
        for i in 0..self.fixed.len() {
            self.fixed[i].clk.next = self.clk.val();
            self.fixed[i].probe_rank.next = self.search.probe_rank.val();
            self.total.next = self.fixed[i].total.val();
            self.model_settled.next = true;
            for level in 0..4 {
                self.search.nodes[level].next = self.fixed[i].nodes[level].val();
            }
            self.interval.reciprocal.next = self.fixed[i].reciprocal.val();
            self.interval.reciprocal_valid.next = true;
            self.tail.symbol.next = self.search.rank.val();
            self.tail.symbol_coming.next = self.search.found.val();
        }
        // Nothing from here to the slice can stall, so a symbol starts only when all are free.
        self.start_symbol.next =
            self.window.offset_valid.val() & self.model_settled.val() & self.tail.has_room.val();

        // The port opens when the coder first asks for a slice, as the model is then ready.
        AxisIn::<8, 1>::link(&mut self.s_axis, &mut self.inlet.s_axis);
        self.inlet.clk.next = self.clk.val();
        self.inlet.rst.next = self.rst.val();
        self.inlet.open.next = self.interval.slice_ready.val() & !self.opened.q.val();
        self.inlet.ready.next = self.window.ready.val();
        self.opened.d.next =
            (self.opened.q.val() | self.interval.slice_ready.val()) & !self.restart.val();

        self.window.clk.next = self.clk.val();
        self.window.rst.next = self.restart.val();
        self.window.data.next = self.inlet.data.val();
        self.window.keep.next = self.inlet.keep.val().any();
        self.window.last.next = self.inlet.last.val();
        self.window.valid.next = self.inlet.valid.val();
        self.window.offset_taken.next = self.start_symbol.val();
        self.window.low.next = self.interval.low.val();
        self.window.step_low.next = self.interval.step_low.val();
        self.window.step_shift.next = self.interval.step_shift.val();
        self.window.step_ending.next = self.interval.step_ending.val();
        self.window.step_closing.next = self.interval.step_closing.val();
        self.window.step_valid.next = self.interval.step_valid.val();

        self.target.clk.next = self.clk.val();
        self.target.rst.next = self.restart.val();
        self.target.start.next = self.start_symbol.val();
        self.target.offset.next = self.window.offset.val();
        self.target.reach.next = self.interval.reach.val();
        self.target.total.next = self.total.val();

        self.search.clk.next = self.clk.val();
        self.search.rst.next = self.restart.val();
        self.search.start.next = self.target.done.val();
        self.search.target.next = self.target.count.val();
        self.search.total.next = self.total.val();
        self.search.slice_ready.next = self.interval.slice_ready.val();

        self.interval.clk.next = self.clk.val();
        self.interval.rst.next = self.restart.val();
        self.interval.slice_lower.next = self.search.slice_lower.val();
        self.interval.slice_upper.next = self.search.slice_upper.val();
        self.interval.slice_is_end.next = self.search.slice_is_end.val();
        self.interval.slice_valid.next = self.search.slice_valid.val();
        self.interval.step_ready.next = self.window.step_ready.val();

        self.tail.clk.next = self.clk.val();
        self.tail.rst.next = self.restart.val();
        self.tail.finished.next = self.window.finished.val();
        self.tail.ready.next = self.outlet.ready.val();

        AxisOut::<8, 1>::link(&mut self.m_axis, &mut self.outlet.m_axis);
        self.outlet.clk.next = self.clk.val();
        self.outlet.rst.next = self.rst.val();
        self.outlet.data.next = self.tail.data.val();
        self.outlet.keep.next = self.tail.keep.val().into();
        self.outlet.last.next = self.tail.last.val();
        self.outlet.bad.next = self.window.bad.val();
        self.outlet.valid.next = self.tail.valid.val();
    }
}
