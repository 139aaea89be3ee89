//! Holds a core of any type, so that one kernel can wrap them all.
//!
//! A kernel cannot name the fields of a generic type. So a socket has a core's ports as its own, and
//! links them to the core's by hand: through a function in Rust, and by name in hardware.

use super::{AxisIn, AxisOut};
use gatepress_hdl::prelude::ast::{VerilogExpression, VerilogStatement};
use gatepress_hdl::prelude::*;

/// Gives the fields `clk`, `rst`, `s_axis` and `m_axis` of a core `C`.
pub type CorePorts<C, const IW: usize, const IK: usize, const OW: usize, const OK: usize> = fn(
    &mut C,
)
    -> (
    &mut Signal<In, Clock>,
    &mut Signal<In, Bit>,
    &mut AxisIn<IW, IK>,
    &mut AxisOut<OW, OK>,
);

#[derive(LogicBlock)]
pub(super) struct Socket<
    C: Block,
    const IW: usize,
    const IK: usize,
    const OW: usize,
    const OK: usize,
> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<IW, IK>,
    pub m_axis: AxisOut<OW, OK>,
    core: C,
    _ports: CorePorts<C, IW, IK, OW, OK>,
}

impl<C: Block, const IW: usize, const IK: usize, const OW: usize, const OK: usize>
    Socket<C, IW, IK, OW, OK>
{
    pub fn new(core: C, _ports: CorePorts<C, IW, IK, OW, OK>) -> Self {
        with_defaults!(Socket { core, _ports })
    }
}

impl<C: Block, const IW: usize, const IK: usize, const OW: usize, const OK: usize> Logic
    for Socket<C, IW, IK, OW, OK>
{
    fn update(&mut self) {
        let (clk, rst, s_axis, m_axis) = (self._ports)(&mut self.core);
        clk.next = self.clk.val();
        rst.next = self.rst.val();
        self.s_axis.link(s_axis);
        self.m_axis.link(m_axis);
    }

    fn connect(&mut self) {
        let (clk, rst, s_axis, m_axis) = (self._ports)(&mut self.core);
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
