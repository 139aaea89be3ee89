//! Hides a core's type, so that what wraps or runs it is compiled once and not for each core.

use super::{AxisIn, AxisOut};
use gatepress_hdl::prelude::*;

/// The fields `clk`, `rst`, `s_axis` and `m_axis` of a core.
pub type CorePorts<'a, const IW: usize, const IK: usize, const OW: usize, const OK: usize> = (
    &'a mut Signal<In, Clock>,
    &'a mut Signal<In, Bit>,
    &'a mut AxisIn<IW, IK>,
    &'a mut AxisOut<OW, OK>,
);

/// Something that stands for a block.
pub(super) trait Proxy {
    fn block(&self) -> &dyn Block;
    fn block_mut(&mut self) -> &mut dyn Block;
}

/// `transparent!([generics] Type)` makes a block of a boxed [`Proxy`]. It adds no level to the hierarchy.
macro_rules! transparent {
    ([$($generics:tt)*] $proxy:ty) => {
        impl<$($generics)*> Logic for $proxy {
            fn update(&mut self) {
                self.0.block_mut().update();
            }

            fn connect(&mut self) {
                self.0.block_mut().connect();
            }

            fn hdl(&self) -> Verilog {
                self.0.block().hdl()
            }

            fn timing(&self) -> Vec<TimingInfo> {
                self.0.block().timing()
            }
        }

        impl<$($generics)*> Block for $proxy {
            fn connect_all(&mut self) {
                self.0.block_mut().connect_all();
            }

            fn update_all(&mut self) {
                self.0.block_mut().update_all();
            }

            fn has_changed(&self) -> bool {
                self.0.block().has_changed()
            }

            fn accept(&self, name: &str, probe: &mut dyn Probe) {
                self.0.block().accept(name, probe);
            }
        }
    };
}
pub(super) use transparent;

/// Any core with these widths: `IW` and `IK` are the input's bits and bytes, `OW` and `OK` the output's.
pub(super) struct Erased<const IW: usize, const IK: usize, const OW: usize, const OK: usize>(
    Box<dyn Ported<IW, IK, OW, OK>>,
);

impl<const IW: usize, const IK: usize, const OW: usize, const OK: usize> Erased<IW, IK, OW, OK> {
    pub fn new<C: Block + 'static>(
        core: C,
        ports: fn(&mut C) -> CorePorts<IW, IK, OW, OK>,
    ) -> Self {
        Self(Box::new((core, ports)))
    }

    pub fn ports(&mut self) -> CorePorts<'_, IW, IK, OW, OK> {
        self.0.ports()
    }
}

transparent!([const IW: usize, const IK: usize, const OW: usize, const OK: usize] Erased<IW, IK, OW, OK>);

impl<const IW: usize, const IK: usize, const OW: usize, const OK: usize> Proxy
    for Erased<IW, IK, OW, OK>
{
    fn block(&self) -> &dyn Block {
        self.0.block()
    }

    fn block_mut(&mut self) -> &mut dyn Block {
        self.0.block_mut()
    }
}

trait Ported<const IW: usize, const IK: usize, const OW: usize, const OK: usize>: Proxy {
    fn ports(&mut self) -> CorePorts<'_, IW, IK, OW, OK>;
}

impl<C: Block, Ports> Proxy for (C, Ports) {
    fn block(&self) -> &dyn Block {
        &self.0
    }

    fn block_mut(&mut self) -> &mut dyn Block {
        &mut self.0
    }
}

impl<C: Block, const IW: usize, const IK: usize, const OW: usize, const OK: usize>
    Ported<IW, IK, OW, OK> for (C, fn(&mut C) -> CorePorts<IW, IK, OW, OK>)
{
    fn ports(&mut self) -> CorePorts<'_, IW, IK, OW, OK> {
        self.1(&mut self.0)
    }
}
