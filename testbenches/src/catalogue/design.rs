//! A core's rust-hdl block, with its type erased.

use crate::Result;
use gatepress_engine::{Bindings, Engine, Model, Setup};
use gatepress_netlist::Netlist;
use gatepress_rtl::stream::{CorePorts, FrameLimit};
use rust_hdl::prelude::Block;

/// A core's hardware. [`design!`](crate::design) makes one.
pub struct Design(Box<dyn FnOnce(Option<u32>) -> Box<dyn AnyBlock>>);

impl Design {
    #[doc(hidden)]
    pub fn bound<
        B: Block + 'static,
        const IW: usize,
        const IK: usize,
        const OW: usize,
        const OK: usize,
    >(
        block: B,
        ports: CorePorts<B, IW, IK, OW, OK>,
        inputs: Bindings<B>,
    ) -> Self {
        Self(Box::new(move |max_frame| match max_frame {
            None => Box::new(Bound(block, inputs)),
            Some(bytes) => {
                let limited = FrameLimit::new(bytes, block, ports);
                Box::new(Bound(limited, Bindings::derived()))
            }
        }))
    }

    /// The block itself, unless its frames are to be limited.
    pub(super) fn within(self, max_frame: Option<u32>) -> Box<dyn AnyBlock> {
        self.0(max_frame)
    }
}

pub(super) trait AnyBlock {
    fn elaborate(&self, name: &str) -> Result<Netlist>;
    fn into_model(self: Box<Self>, netlist: &Netlist, setup: &Setup) -> Result<Box<dyn Engine>>;
}

/// A block, and the way for the `model` engine to set its inputs.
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
///
/// A block on rust-hdl's own macros cannot bind its inputs itself, and is given as
/// `design!(stock: block)`.
#[macro_export]
macro_rules! design {
    (stock: $block:expr) => {
        $crate::design!(@bound $block, $crate::internal::bindings!(
            clk; rst, s_axis.tdata, s_axis.tkeep, s_axis.tlast, s_axis.tvalid, m_axis.tready
        ))
    };
    (@bound $block:expr, $inputs:expr) => {
        $crate::Design::bound(
            $block,
            |core| (&mut core.clk, &mut core.rst, &mut core.s_axis, &mut core.m_axis),
            $inputs,
        )
    };
    ($block:expr) => {
        $crate::design!(@bound $block, $crate::internal::Bindings::derived())
    };
}
