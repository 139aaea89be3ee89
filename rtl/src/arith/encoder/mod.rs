//! The encoder core: six cycles a byte.
//!
//! ```text
//! bytes --> [slices] --slice, reciprocal--> [interval] --step--> [digits] --> [carries] --> bytes
//! ```

mod adaptive_slices;
mod carries;
mod digits;
mod fixed_slices;

use super::Options;
use super::coder::Interval;
use super::slice::Symbol;
use crate::stream::{AxisIn, AxisOut, Inlet, Outlet};
use adaptive_slices::AdaptiveSlices;
use carries::Carries;
use digits::Digits;
use fixed_slices::FixedSlices;
use gatepress_hdl::prelude::*;

/// `arith-enc`: a frame of plain bytes in, one whole compressed file out. No frame is bad.
#[derive(LogicBlock)]
pub struct ArithEncoder {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<8, 1>,
    pub m_axis: AxisOut<8, 1>,
    opened: DFF<Bit>,
    input_ended: DFF<Bit>,
    inlet: Inlet<8, 1>,
    adaptive: Option<AdaptiveSlices>,
    fixed: Option<FixedSlices>,
    interval: Interval,
    digits: Digits,
    carries: Carries,
    outlet: Outlet<8, 1>,
}

impl ArithEncoder {
    pub fn new(options: &Options) -> Self {
        let fixed = options.frequencies.map(FixedSlices::new);
        let adaptive = fixed.is_none().then(AdaptiveSlices::new);
        with_defaults!(ArithEncoder { adaptive, fixed })
    }
}

impl Logic for ArithEncoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.s_axis.link(&mut self.inlet.s_axis);
        self.interval.steps.join(&mut self.digits.steps);
        self.digits.output.join(&mut self.carries.input);
        self.carries.output.join(&mut self.outlet.input);
        self.m_axis.link(&mut self.outlet.m_axis);

        // Resets all but the ports, between frames too.
        let restart = self.rst.val() || self.carries.done.val();
        self.interval.rst.next = restart;
        self.digits.rst.next = restart;
        self.carries.rst.next = restart;

        // After the frame's last beat, the end symbol is on offer.
        let (beat, arrived) = (self.inlet.output.data.val(), self.inlet.output.valid.val());
        let (byte, is_end) = (beat.data, self.input_ended.q.val());
        let offered = is_end || (arrived && beat.keep.any());
        let mut taken = false;
        if let Some(model) = &mut self.adaptive {
            model.rst.next = restart;
            model.symbols.data.next = Symbol { byte, is_end };
            model.symbols.valid.next = offered;
            taken = model.symbols.ready.val();
            model.slices.join(&mut self.interval.slices);
            model.reciprocals.join(&mut self.interval.reciprocals);
        }
        if let Some(model) = &mut self.fixed {
            model.rst.next = restart;
            model.symbols.data.next = Symbol { byte, is_end };
            model.symbols.valid.next = offered;
            taken = model.symbols.ready.val();
            model.slices.join(&mut self.interval.slices);
            model.reciprocals.join(&mut self.interval.reciprocals);
        }
        self.inlet.output.ready.next = taken;
        self.input_ended.d.next = (is_end || (arrived && taken && beat.last)) && !restart;

        // The port opens when the coder first asks for a slice, as the model is then ready.
        let (wants_slice, opened) = (self.interval.slices.ready.val(), self.opened.q.val());
        self.inlet.open.next = wants_slice && !opened;
        self.opened.d.next = (wants_slice || opened) && !restart;
    }
}
