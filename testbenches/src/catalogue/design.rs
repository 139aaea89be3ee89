//! A core's rust-hdl block, with its type erased.

use crate::Result;
use gatepress_engine::{Bindings, Engine, Model, Setup};
use gatepress_netlist::Netlist;
use rust_hdl::prelude::Block;

/// A core's hardware. [`design!`](crate::design) makes one.
pub struct Design(Box<dyn AnyBlock>);

impl Design {
    #[doc(hidden)]
    pub fn bound<B: Block + 'static>(block: B, inputs: Bindings<B>) -> Self {
        Self(Box::new(Bound(block, inputs)))
    }

    pub(super) fn elaborate(&self, name: &str) -> Result<Netlist> {
        self.0.elaborate(name)
    }

    pub(super) fn into_model(self, netlist: &Netlist, setup: &Setup) -> Result<Box<dyn Engine>> {
        self.0.into_model(netlist, setup)
    }
}

trait AnyBlock {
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

/// Makes a [`Design`] of a block with a core's ports: the public fields `clk`, `rst`, `s_axis` and
/// `m_axis`, the last two being the stream bundles of `gatepress_rtl::stream`.
#[macro_export]
macro_rules! design {
    ($block:expr) => {
        $crate::Design::bound(
            $block,
            $crate::internal::bindings!(
                clk; rst, s_axis.tdata, s_axis.tkeep, s_axis.tlast, s_axis.tvalid, m_axis.tready
            ),
        )
    };
}
