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
use crate::stream::{AxisIn, AxisOut, FrameInput, FrameOutput};
use adaptive_slices::AdaptiveSlices;
use carries::Carries;
use digits::Digits;
use fixed_slices::FixedSlices;
use rust_hdl::prelude::*;

/// `arith-enc`: a frame of plain bytes in, one whole compressed file out. No frame is bad.
#[derive(LogicBlock)]
pub struct ArithEncoder {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<8, 1>,
    pub m_axis: AxisOut<8, 1>,
    /// Resets all but the ports, between frames too.
    restart: Signal<Local, Bit>,
    symbol_valid: Signal<Local, Bit>,
    symbol_ready: Signal<Local, Bit>,
    opened: DFF<Bit>,
    input_ended: DFF<Bit>,
    inlet: FrameInput<8, 1>,
    adaptive: Vec<AdaptiveSlices>,
    fixed: Vec<FixedSlices>,
    interval: Interval,
    digits: Digits,
    carries: Carries,
    outlet: FrameOutput<8, 1>,
}

impl ArithEncoder {
    pub fn new(options: &Options) -> Self {
        let (adaptive, fixed) = options.either(AdaptiveSlices::new, FixedSlices::new);
        Self {
            clk: Default::default(),
            rst: Default::default(),
            s_axis: Default::default(),
            m_axis: Default::default(),
            restart: Default::default(),
            symbol_valid: Default::default(),
            symbol_ready: Default::default(),
            opened: Default::default(),
            input_ended: Default::default(),
            inlet: Default::default(),
            adaptive,
            fixed,
            interval: Default::default(),
            digits: Default::default(),
            carries: Default::default(),
            outlet: Default::default(),
        }
    }
}

impl Logic for ArithEncoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, opened, input_ended);
        self.restart.next = self.rst.val() | self.carries.done.val();
        // After the frame's last beat, the end symbol is on offer.
        self.symbol_valid.next =
            self.input_ended.q.val() | (self.inlet.valid.val() & self.inlet.keep.val().any());

        for i in 0..self.adaptive.len() {
            self.adaptive[i].clk.next = self.clk.val();
            self.adaptive[i].rst.next = self.restart.val();
            self.adaptive[i].symbol.next = self.inlet.data.val();
            self.adaptive[i].symbol_is_end.next = self.input_ended.q.val();
            self.adaptive[i].symbol_valid.next = self.symbol_valid.val();
            self.adaptive[i].slice_ready.next = self.interval.slice_ready.val();
            self.symbol_ready.next = self.adaptive[i].symbol_ready.val();
            self.interval.slice_lower.next = self.adaptive[i].slice_lower.val();
            self.interval.slice_upper.next = self.adaptive[i].slice_upper.val();
            self.interval.slice_is_end.next = self.adaptive[i].slice_is_end.val();
            self.interval.slice_valid.next = self.adaptive[i].slice_valid.val();
            self.interval.reciprocal.next = self.adaptive[i].reciprocal.val();
            self.interval.reciprocal_valid.next = self.adaptive[i].reciprocal_valid.val();
            self.adaptive[i].reciprocal_ready.next = self.interval.reciprocal_ready.val();
        }
        for i in 0..self.fixed.len() {
            self.fixed[i].clk.next = self.clk.val();
            self.fixed[i].rst.next = self.restart.val();
            self.fixed[i].symbol.next = self.inlet.data.val();
            self.fixed[i].symbol_is_end.next = self.input_ended.q.val();
            self.fixed[i].symbol_valid.next = self.symbol_valid.val();
            self.fixed[i].slice_ready.next = self.interval.slice_ready.val();
            self.symbol_ready.next = self.fixed[i].symbol_ready.val();
            self.interval.slice_lower.next = self.fixed[i].slice_lower.val();
            self.interval.slice_upper.next = self.fixed[i].slice_upper.val();
            self.interval.slice_is_end.next = self.fixed[i].slice_is_end.val();
            self.interval.slice_valid.next = self.fixed[i].slice_valid.val();
            self.interval.reciprocal.next = self.fixed[i].reciprocal.val();
            self.interval.reciprocal_valid.next = true;
        }

        // The port opens when the coder first asks for a slice, as the model is then ready.
        AxisIn::<8, 1>::link(&mut self.s_axis, &mut self.inlet.s_axis);
        self.inlet.clk.next = self.clk.val();
        self.inlet.rst.next = self.rst.val();
        self.inlet.open.next = self.interval.slice_ready.val() & !self.opened.q.val();
        self.inlet.ready.next = self.symbol_ready.val();
        if self.interval.slice_ready.val() {
            self.opened.d.next = true;
        }
        if self.inlet.valid.val() & self.symbol_ready.val() & self.inlet.last.val() {
            self.input_ended.d.next = true;
        }

        self.interval.clk.next = self.clk.val();
        self.interval.rst.next = self.restart.val();
        self.interval.step_ready.next = self.digits.step_ready.val();

        self.digits.clk.next = self.clk.val();
        self.digits.rst.next = self.restart.val();
        self.digits.step_low.next = self.interval.step_low.val();
        self.digits.step_shift.next = self.interval.step_shift.val();
        self.digits.step_closing.next = self.interval.step_closing.val();
        self.digits.step_valid.next = self.interval.step_valid.val();
        self.digits.ready.next = self.carries.digit_ready.val();

        self.carries.clk.next = self.clk.val();
        self.carries.rst.next = self.restart.val();
        self.carries.digit.next = self.digits.digit.val();
        self.carries.carry.next = self.digits.carry.val();
        self.carries.digit_last.next = self.digits.last.val();
        self.carries.digit_valid.next = self.digits.valid.val();
        self.carries.ready.next = self.outlet.ready.val();

        AxisOut::<8, 1>::link(&mut self.m_axis, &mut self.outlet.m_axis);
        self.outlet.clk.next = self.clk.val();
        self.outlet.rst.next = self.rst.val();
        self.outlet.data.next = self.carries.data.val();
        self.outlet.keep.next = 1.into();
        self.outlet.last.next = self.carries.last.val();
        self.outlet.bad.next = false;
        self.outlet.valid.next = self.carries.valid.val();

        if self.restart.val() {
            self.opened.d.next = false;
            self.input_ended.d.next = false;
        }
    }
}
