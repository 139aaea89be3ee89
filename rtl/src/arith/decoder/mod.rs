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
use super::model::{AdaptiveModel, LEVELS, Lookup};
use crate::stream::{AxisIn, AxisOut, Inlet, Outlet};
use fixed_nodes::FixedNodes;
use gatepress_hdl::prelude::*;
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
    opened: DFF<Bit>,
    inlet: Inlet<8, 1>,
    window: Window,
    target: Target,
    search: Search,
    adaptive: Option<AdaptiveModel<10>>,
    fixed: Option<FixedNodes>,
    interval: Interval,
    tail: Tail,
    outlet: Outlet<8, 1>,
}

impl ArithDecoder {
    pub fn new(options: &Options) -> Self {
        let fixed = options.frequencies.map(FixedNodes::new);
        let adaptive = fixed.is_none().then(|| AdaptiveModel::new(Lookup::Without));
        with_defaults!(ArithDecoder { adaptive, fixed })
    }
}

impl Logic for ArithDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.s_axis.link(&mut self.inlet.s_axis);
        self.inlet.output.join(&mut self.window.input);
        self.search.slices.join(&mut self.interval.slices);
        self.interval.steps.join(&mut self.window.steps);
        self.tail.output.join(&mut self.outlet.input);
        self.m_axis.link(&mut self.outlet.m_axis);

        // Resets all but the ports, between frames too.
        let restart = self.rst.val() || self.tail.done.val();
        // Nothing from here to the slice can stall, so a symbol starts only when all are free.
        let (mut all_free, mut total) = (self.tail.has_room.val(), bits(0));
        if let Some(model) = &mut self.adaptive {
            model.rst.next = restart;
            model.look_up.next = false;
            model.look_up_symbol.next = 0.into();
            model.probe_rank.next = self.search.probe_rank.val();
            model.start.next = self.search.found.val();
            model.start_rank.next = self.search.rank.val();
            model.reciprocals.join(&mut self.interval.reciprocals);
            total = model.total.val();
            all_free &= model.settled.val();
            for level in 0..LEVELS {
                self.search.nodes[level].next = model.nodes[level].val();
            }
            self.tail.symbol.next = model.symbol.val();
            self.tail.symbol_coming.next = model.shown.val();
        }
        if let Some(model) = &mut self.fixed {
            model.probe_rank.next = self.search.probe_rank.val();
            total = model.total.val();
            for level in 0..LEVELS {
                self.search.nodes[level].next = model.nodes[level].val();
            }
            self.interval.reciprocals.data.next = model.reciprocal.val();
            self.interval.reciprocals.valid.next = true;
            self.tail.symbol.next = self.search.rank.val();
            self.tail.symbol_coming.next = self.search.found.val();
        }

        // The port opens when the coder first asks for a slice, as the model is then ready.
        let (wants_slice, opened) = (self.interval.slices.ready.val(), self.opened.q.val());
        self.inlet.open.next = wants_slice && !opened;
        self.opened.d.next = (wants_slice || opened) && !restart;

        self.window.rst.next = restart;
        self.window.offsets.ready.next = all_free;
        self.window.low.next = self.interval.low.val();

        self.target.rst.next = restart;
        self.target.start.next = self.window.offsets.valid.val() && all_free;
        self.target.offset.next = self.window.offsets.data.val();
        self.target.reach.next = self.interval.reach.val();
        self.target.total.next = total;

        self.search.rst.next = restart;
        self.search.start.next = self.target.done.val();
        self.search.target.next = self.target.count.val();
        self.search.total.next = total;

        self.interval.rst.next = restart;
        self.tail.rst.next = restart;
        self.tail.finished.next = self.window.finished.val();
        self.tail.bad.next = self.window.bad.val();
    }
}
