//! The decoder core: 11 cycles a byte, whatever the data.
//!
//! ```text
//! bytes --> [window] --offset--> [search] --rank--> [model] --> [order] --> [tail] --> bytes
//!              ^                 8 |   ^----nodes-----'|
//!              |                 slice             reciprocal
//!              |                   v                   v
//!              '-----step---- [interval] 3 <------- [scale]
//! ```
//!
//! Each symbol's search needs the interval that the last one left, so one symbol is in the loop at a
//! time. The model's update runs beside the interval's step, and the span is scaled beside the search.

mod fixed_nodes;
mod search;
mod tail;
mod window;

use super::Options;
use super::coder::{Factors, Interval, Scale, Wide};
use super::model::{AdaptiveModel, LEVELS, Order};
use super::ports::Ports;
use crate::stream::{AxisIn, AxisOut};
use crate::words::shifted_in;
use fixed_nodes::FixedNodes;
use gatepress_hdl::prelude::*;
use search::Search;
use tail::Tail;
use window::Window;

/// `arith-dec`: one whole compressed file in, a frame of plain bytes out.
#[derive(LogicBlock)]
pub struct ArithDecoder {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<8, 1>,
    pub m_axis: AxisOut<8, 1>,
    /// Bit `n` is set `n + 1` cycles after a rank was found.
    #[reset]
    fetching: DFF<Bits<2>>,
    started: DFF<Bit>,
    /// The span over the total.
    unit: DFF<Wide>,
    ports: Ports,
    window: Window,
    search: Search,
    adaptive: Option<AdaptiveModel<10>>,
    order: Option<Order>,
    fixed: Option<FixedNodes>,
    scale: Scale,
    interval: Interval,
    tail: Tail,
}

impl ArithDecoder {
    pub fn new(options: &Options) -> Self {
        let fixed = options.frequencies.map(FixedNodes::new);
        let adaptive = fixed.is_none().then(AdaptiveModel::new);
        let order = fixed.is_none().then(Order::default);
        with_defaults!(ArithDecoder {
            adaptive,
            order,
            fixed
        })
    }
}

impl Logic for ArithDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.s_axis.link(&mut self.ports.s_axis);
        self.ports.received.join(&mut self.window.input);
        self.window.offsets.join(&mut self.search.offsets);
        self.tail.output.join(&mut self.ports.to_send);
        self.m_axis.link(&mut self.ports.m_axis);

        let restart = self.ports.restart.val();
        self.window.rst.next = restart;
        self.search.rst.next = restart;
        self.interval.rst.next = restart;
        self.tail.rst.next = restart;

        let (found, way) = (self.search.found.val(), self.search.way.val());
        self.fetching.d.next = shifted_in(self.fetching.q.val(), found);
        self.tail.take.next = self.fetching.q.val().get_bit(1);
        if let Some(model) = &mut self.adaptive {
            model.rst.next = restart;
            model.start.next = found;
            model.start_rank.next = way;
            for probe in &mut model.probes {
                probe.next = way;
            }
            model.advance.next = self.search.starting.val();
            self.search.may_start.next = !model.halving.val();
            self.search.total.next = model.total.val();
            self.scale.reciprocal.next = model.reciprocal.val();
            for level in 0..LEVELS {
                self.search.nodes[level].next = model.nodes[level].val();
            }
            if let Some(order) = &mut self.order {
                order.rst.next = restart;
                order.exchange.next = model.exchange.val();
                order.promoted.next = self.tail.latest.val();
                self.tail.byte.next = order.fetched.val();
            }
        }
        if let Some(model) = &mut self.fixed {
            model.probe.next = way;
            self.search.may_start.next = true;
            self.search.total.next = model.total.val();
            self.scale.reciprocal.next = model.reciprocal.val();
            for level in 0..LEVELS {
                self.search.nodes[level].next = model.nodes[level].val();
            }
            self.tail.byte.next = self.search.rank.val();
        }

        // Nothing after the search can stall, so it ends only when the rest has room.
        self.search.may_finish.next = self.window.can_step.val() && self.tail.has_room.val();
        self.search.span.next = self.interval.span.val();
        self.scale.value.next = self.interval.span.val();
        self.started.d.next = self.search.starting.val();
        if self.started.q.val() {
            self.unit.d.next = self.scale.quotient.val();
        }

        let (slice, wide) = (self.search.slice.val(), self.unit.q.val());
        self.interval.start.next = slice.valid;
        self.interval.lower.next = Factors {
            wide,
            narrow: bit_cast(slice.lower),
        };
        self.interval.upper.next = Factors {
            wide,
            narrow: bit_cast(slice.upper),
        };
        self.interval.is_end.next = slice.is_end;

        self.window.low.next = self.interval.low.val();
        self.window.stepping.next = self.interval.stepping.val();
        self.window.step.next = self.interval.step.val();
        self.tail.finished.next = self.window.finished.val();
        self.tail.bad.next = self.window.bad.val();
    }
}
