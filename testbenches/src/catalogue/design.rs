//! A core's rust-hdl block, with its type erased.

use crate::Result;
use gatepress_engine::{Bindings, Engine, Model, Setup};
use gatepress_netlist::Netlist;
use rust_hdl::prelude::Block;

pub(super) type Design = Box<dyn AnyBlock>;

pub(super) trait AnyBlock {
    fn elaborate(&self, name: &str) -> Result<Netlist>;
    fn into_model(self: Box<Self>, netlist: &Netlist, setup: &Setup) -> Result<Box<dyn Engine>>;
}

/// A block, and the way to reach its inputs, which only code that knows its type can spell.
struct Bound<B>(B, Bindings<B>);

impl<B: Block + 'static> AnyBlock for Bound<B> {
    fn elaborate(&self, name: &str) -> Result<Netlist> {
        Ok(Netlist::elaborate(name, &self.0)?)
    }

    fn into_model(self: Box<Self>, netlist: &Netlist, setup: &Setup) -> Result<Box<dyn Engine>> {
        Ok(Box::new(Model::new(self.0, self.1, netlist, setup)?))
    }
}

pub(super) fn erase<B: Block + 'static>(block: B, inputs: Bindings<B>) -> Design {
    Box::new(Bound(block, inputs))
}

/// Makes a [`Design`] of any block that has a core's ports.
macro_rules! design {
    ($block:expr) => {
        $crate::catalogue::design::erase(
            $block,
            gatepress_engine::bindings!(
                clk; rst, s_axis.tdata, s_axis.tkeep, s_axis.tlast, s_axis.tvalid, m_axis.tready
            ),
        )
    };
}
pub(super) use design;
