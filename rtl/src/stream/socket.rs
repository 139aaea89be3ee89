//! Holds a core of any type, so that one kernel can wrap them all.
//!
//! A kernel cannot name the fields of a generic type. So a socket has a core's ports as its own, and
//! links them to the core's by hand: through a function in Rust, and by name in hardware.

use super::erased::Erased;
use super::{AxisIn, AxisOut};
use gatepress_hdl::prelude::ast::{VerilogExpression, VerilogStatement};
use gatepress_hdl::prelude::*;

#[derive(LogicBlock)]
pub(super) struct Socket<const IW: usize, const IK: usize, const OW: usize, const OK: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<IW, IK>,
    pub m_axis: AxisOut<OW, OK>,
    core: Erased<IW, IK, OW, OK>,
}

impl<const IW: usize, const IK: usize, const OW: usize, const OK: usize> Socket<IW, IK, OW, OK> {
    pub fn new(core: Erased<IW, IK, OW, OK>) -> Self {
        with_defaults!(Socket { core })
    }
}

impl<const IW: usize, const IK: usize, const OW: usize, const OK: usize> Logic
    for Socket<IW, IK, OW, OK>
{
    fn update(&mut self) {
        let (clk, rst, s_axis, m_axis) = self.core.ports();
        clk.next = self.clk.val();
        rst.next = self.rst.val();
        self.s_axis.link(s_axis);
        self.m_axis.link(m_axis);
    }

    fn connect(&mut self) {
        let (clk, rst, s_axis, m_axis) = self.core.ports();
        clk.connect();
        rst.connect();
        logic::logic_connect_link_fn(&mut self.s_axis, s_axis);
        logic::logic_connect_link_fn(&mut self.m_axis, m_axis);
    }

    fn hdl(&self) -> Verilog {
        let signal = |name: &str| VerilogExpression::Signal(name.to_owned());
        Verilog::Combinatorial(vec![
            VerilogStatement::Assignment(signal("core$clk$next"), signal("clk")),
            VerilogStatement::Assignment(signal("core$rst$next"), signal("rst")),
            VerilogStatement::Link(AxisIn::<IW, IK>::link_hdl("", "s_axis", "core$s_axis")),
            VerilogStatement::Link(AxisOut::<OW, OK>::link_hdl("", "m_axis", "core$m_axis")),
        ])
    }
}
