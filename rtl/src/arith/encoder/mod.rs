//! The encoder core: three cycles a byte.
//!
//! ```text
//! bytes --> [pacer] --> [model] --share--> [interval] --step--> [queue] --> [digits] --> [carries] --> bytes
//!              ^---------------------------has slack---------------'
//! ```
//!
//! Nothing from the pacer to the queue can stall, so a symbol goes only if the queue will hold it.

mod adaptive_shares;
mod carries;
mod digits;
mod fixed_shares;
mod pacer;
mod ranks;

use super::Options;
use super::coder::{Factors, Interval, Step};
use super::ports::Ports;
use super::slice::Share;
use crate::stream::{AxisIn, AxisOut, Queue};
use adaptive_shares::AdaptiveShares;
use carries::Carries;
use digits::Digits;
use fixed_shares::FixedShares;
use gatepress_hdl::prelude::*;
use pacer::Pacer;

/// The steps that can still come once the queue has no slack: those of five symbols on their way,
/// the closing one, and one to spare.
const STEPS_ON_THEIR_WAY: usize = 7;

/// `arith-enc`: a frame of plain bytes in, one whole compressed file out. No frame is bad.
#[derive(LogicBlock)]
pub struct ArithEncoder {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<8, 1>,
    pub m_axis: AxisOut<8, 1>,
    ports: Ports,
    pacer: Pacer,
    adaptive: Option<AdaptiveShares>,
    fixed: Option<FixedShares>,
    interval: Interval,
    steps: Queue<Step, 4>,
    digits: Digits,
    carries: Carries,
}

impl ArithEncoder {
    pub fn new(options: &Options) -> Self {
        let fixed = options.frequencies.map(FixedShares::new);
        let adaptive = fixed.is_none().then(AdaptiveShares::new);
        let steps = Queue::new(4, STEPS_ON_THEIR_WAY);
        with_defaults!(ArithEncoder {
            adaptive,
            fixed,
            steps
        })
    }
}

impl Logic for ArithEncoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.s_axis.link(&mut self.ports.s_axis);
        self.ports.received.join(&mut self.pacer.input);
        self.steps.output.join(&mut self.digits.steps);
        self.digits.output.join(&mut self.carries.input);
        self.carries.output.join(&mut self.ports.to_send);
        self.m_axis.link(&mut self.ports.m_axis);

        let restart = self.ports.restart.val();
        self.pacer.rst.next = restart;
        self.interval.rst.next = restart;
        self.steps.rst.next = restart;
        self.digits.rst.next = restart;
        self.carries.rst.next = restart;

        let (mut share, mut halving) = (Share::default(), false);
        if let Some(model) = &mut self.adaptive {
            model.rst.next = restart;
            model.take.next = self.pacer.going.val();
            model.symbol.next = self.pacer.symbol.val();
            share = model.share.val();
            halving = model.halving.val();
        }
        if let Some(model) = &mut self.fixed {
            model.rst.next = restart;
            model.take.next = self.pacer.going.val();
            model.symbol.next = self.pacer.symbol.val();
            share = model.share.val();
        }
        self.pacer.may_go.next = self.steps.has_slack.val() && !halving;

        let narrow = self.interval.span.val();
        self.interval.start.next = share.valid;
        self.interval.lower.next = Factors {
            wide: bit_cast(share.lower),
            narrow,
        };
        self.interval.upper.next = Factors {
            wide: bit_cast(share.upper),
            narrow,
        };
        self.interval.is_end.next = share.is_end;
        self.steps.input.valid.next = self.interval.stepping.val();
        self.steps.input.data.next = self.interval.step.val();
        assert!(
            !self.interval.stepping.val() || self.steps.input.ready.val(),
            "a step is lost"
        );
    }
}
