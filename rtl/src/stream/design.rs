//! A core of any type and widths, and the logic that any core can be given.

use super::erased::{CorePorts, Erased, Proxy, transparent};
use super::limit::FrameLimit;
use super::shape::Lane;
use gatepress_hdl::Inputs;
use gatepress_hdl::internal::{Input, Port};
use gatepress_hdl::prelude::*;

/// A core's hardware, with its type erased. It elaborates and simulates as the core itself does.
///
/// [`design!`](crate::design) makes one of any core. This crate's own have `into`, or for ahuff
/// [functions](crate::ahuff::encoder).
///
/// ```
/// use gatepress_rtl::{lzcomp::LzcompDecoder, stream::Design};
///
/// let limited = Design::from(LzcompDecoder::new(16)).with_max_frame(1504);
/// ```
pub struct Design(Box<dyn AnyWidths>);

impl Design {
    #[doc(hidden)]
    pub fn new<
        C: Block + 'static,
        const IW: usize,
        const IK: usize,
        const OW: usize,
        const OK: usize,
    >(
        core: C,
        ports: fn(&mut C) -> CorePorts<IW, IK, OW, OK>,
    ) -> Self {
        Self(Box::new(Erased::new(core, ports)))
    }

    /// The same core, whose output frames are bad past `bytes`. It gives no byte past that length.
    #[must_use]
    pub fn with_max_frame(self, bytes: u32) -> Self {
        self.0.with_max_frame(bytes)
    }

    /// The core as a part of a [`Shaped`](super::Shaped).
    ///
    /// # Panics
    /// If a beat of the core has more than 64 bytes.
    pub fn into_lane(self) -> Lane {
        self.0.into_lane()
    }
}

transparent!([] Design);

impl Inputs for Design {
    fn visit_inputs(&mut self, visit: &mut dyn FnMut(&mut dyn Input)) {
        self.0.visit_inputs(visit);
    }
}

trait AnyWidths: Proxy {
    fn visit_inputs(&mut self, visit: &mut dyn FnMut(&mut dyn Input));
    fn with_max_frame(self: Box<Self>, bytes: u32) -> Design;
    fn into_lane(self: Box<Self>) -> Lane;
}

impl<const IW: usize, const IK: usize, const OW: usize, const OK: usize> AnyWidths
    for Erased<IW, IK, OW, OK>
{
    fn visit_inputs(&mut self, visit: &mut dyn FnMut(&mut dyn Input)) {
        let (clk, rst, s_axis, m_axis) = self.ports();
        visit(clk);
        visit(rst);
        Port::visit_inputs(s_axis, visit);
        Port::visit_inputs(m_axis, visit);
    }

    fn with_max_frame(self: Box<Self>, bytes: u32) -> Design {
        crate::design!(FrameLimit::new(bytes, *self))
    }

    fn into_lane(self: Box<Self>) -> Lane {
        Lane::new(*self)
    }
}

/// Makes a [`Design`] of a block with a core's ports: the public fields `clk`, `rst`, `s_axis` and
/// `m_axis`, the last two being [`AxisIn`](super::AxisIn) and [`AxisOut`](super::AxisOut). The block may
/// be on rust-hdl's own macros.
#[macro_export]
macro_rules! design {
    ($core:expr) => {
        $crate::stream::Design::new($core, |core| {
            (
                &mut core.clk,
                &mut core.rst,
                &mut core.s_axis,
                &mut core.m_axis,
            )
        })
    };
}

/// Gives this crate's cores `into`. They are then compiled here, and not again by each crate that uses one.
macro_rules! into_design {
    ($($core:ty),*) => {$(
        impl From<$core> for $crate::stream::Design {
            fn from(core: $core) -> Self {
                $crate::design!(core)
            }
        }
    )*};
}
pub(crate) use into_design;
