//! A core's rust-hdl block, with its type erased.

use crate::Result;
use gatepress_engine::{Bindings, Engine, Model, Setup};
use gatepress_netlist::Netlist;
use gatepress_rtl::stream::{CorePorts, FrameLimit, Lane, Shaped};
use rust_hdl::prelude::Block;

/// A core's hardware. [`design!`](crate::design) makes one.
pub struct Design(Box<dyn FnOnce(Option<u32>) -> Box<dyn AnyCore>>);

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
            None => Box::new(Bound {
                block,
                inputs,
                ports,
            }),
            Some(bytes) => {
                let block = FrameLimit::new(bytes, block, ports);
                let ports: CorePorts<FrameLimit<B, IW, IK, OW, OK>, IW, IK, OW, OK> = |core| {
                    (
                        &mut core.clk,
                        &mut core.rst,
                        &mut core.s_axis,
                        &mut core.m_axis,
                    )
                };
                Box::new(Bound {
                    block,
                    inputs: Bindings::derived(),
                    ports,
                })
            }
        }))
    }

    /// The block itself, unless its frames are to be limited.
    pub(super) fn within(self, max_frame: Option<u32>) -> Box<dyn AnyCore> {
        self.0(max_frame)
    }
}

pub(super) trait AnyBlock {
    fn elaborate(&self, name: &str) -> Result<Netlist>;
    fn into_model(self: Box<Self>, netlist: &Netlist, setup: &Setup) -> Result<Box<dyn Engine>>;
}

pub(super) trait AnyCore: AnyBlock {
    fn into_lane(self: Box<Self>) -> Lane;
}

pub(super) fn erased(block: Shaped) -> Box<dyn AnyBlock> {
    let (inputs, ports) = (Bindings::derived(), ());
    Box::new(Bound {
        block,
        inputs,
        ports,
    })
}

struct Bound<B, P> {
    block: B,
    /// The way for the `model` engine to set its inputs.
    inputs: Bindings<B>,
    /// The way for a shape to find its ports.
    ports: P,
}

impl<B: Block + 'static, P> AnyBlock for Bound<B, P> {
    fn elaborate(&self, name: &str) -> Result<Netlist> {
        Ok(Netlist::elaborate(name, &self.block)?)
    }

    fn into_model(self: Box<Self>, netlist: &Netlist, setup: &Setup) -> Result<Box<dyn Engine>> {
        Ok(Box::new(Model::new(
            self.block,
            self.inputs,
            netlist,
            setup,
        )?))
    }
}

impl<B: Block + 'static, const IW: usize, const IK: usize, const OW: usize, const OK: usize> AnyCore
    for Bound<B, CorePorts<B, IW, IK, OW, OK>>
{
    fn into_lane(self: Box<Self>) -> Lane {
        Lane::new(self.block, self.ports)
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
