//! Places registers and memories in the block that holds them, so that they need no modules.

use super::primitive::{Access, MemoryText, Primitive};
use super::tree::SourceBlock;
use super::{Elaborator, checks, child_use};
use crate::Error;
use crate::graph::{MemoryId, NodeId, SignalId};
use crate::netlist::{Driver, Memory, WritePort};
use num_bigint::BigUint;

/// Past this, rust-hdl's own `RAM` cannot state its depth.
const MOST_ADDRESS_BITS: usize = 30;

impl Elaborator<'_> {
    /// Declares a primitive's ports. A register takes the name of its field.
    pub(super) fn declare_primitive(
        &mut self,
        child: &SourceBlock,
        primitive: &Primitive,
    ) -> Result<(), Error> {
        for atom in &child.atoms {
            let symbol = format!("{}${}", child.name, atom.name);
            let name = match primitive {
                Primitive::Register { output, .. } if *output == atom.name => child.name.clone(),
                Primitive::Register { input, .. } if *input == atom.name => {
                    format!("{}_next", child.name)
                }
                _ => symbol.clone(),
            };
            let id = self.declare(&name, atom, None)?;
            self.bind(symbol, atom, id, child_use(atom));
        }
        Ok(())
    }

    /// Drives a primitive's output from its inputs, whose symbols start with `prefix`.
    pub(super) fn connect_primitive(
        &mut self,
        prefix: &str,
        primitive: Primitive,
        referenced: &[SignalId],
    ) -> Result<(), Error> {
        let mut ports = Ports {
            block: self,
            prefix,
            referenced,
        };
        match primitive {
            Primitive::Register {
                clock,
                input,
                output,
                initial,
            } => {
                let (clock, next) = (ports.clock(&clock)?, ports.absorb(&input)?);
                ports.drive(
                    &output,
                    Driver::Register {
                        clock,
                        next,
                        initial,
                    },
                )
            }
            Primitive::Memory(text) => ports.memory(text),
        }
    }
}

struct Ports<'a, 'b> {
    block: &'a mut Elaborator<'b>,
    prefix: &'a str,
    referenced: &'a [SignalId],
}

impl Ports<'_, '_> {
    fn find(&self, port: &str) -> Result<(SignalId, NodeId), Error> {
        let symbol = self
            .block
            .symbols
            .by_name
            .get(&format!("{}{port}", self.prefix));
        symbol
            .and_then(|symbol| Some((symbol.signal?.0, symbol.node)))
            .ok_or_else(|| {
                self.block.unsupported(
                    self.prefix,
                    &format!("its Verilog names `{port}`, which is no port of it"),
                )
            })
    }

    /// The value of an input. Its wire is left out unless the kernel reads it.
    fn absorb(&mut self, port: &str) -> Result<NodeId, Error> {
        let (id, node) = self.find(port)?;
        let driver = &mut self.block.netlist.signals[id.0].driver;
        match *driver {
            Driver::Wire(value) if !self.referenced.contains(&id) => {
                *driver = Driver::Omitted;
                Ok(value)
            }
            _ => Ok(node),
        }
    }

    fn clock(&mut self, port: &str) -> Result<SignalId, Error> {
        let node = self.absorb(port)?;
        checks::copied_clock(self.block.netlist, node).ok_or_else(|| Error::SecondClock {
            signal: self.block.place(&format!("{}{port}", self.prefix)),
        })
    }

    fn drive(&mut self, port: &str, driver: Driver) -> Result<(), Error> {
        let (id, _) = self.find(port)?;
        self.block.netlist.signals[id.0].driver = driver;
        Ok(())
    }

    /// The enable and the address of an access to `2^depth_log2` words.
    fn controls(&mut self, access: &Access, depth_log2: usize) -> Result<(NodeId, NodeId), Error> {
        let enable = access
            .enable
            .as_ref()
            .map(|port| self.find(port))
            .transpose()?;
        let (_, address) = self.find(&access.address)?;
        let graph = &mut self.block.netlist.graph;
        let enable = enable.map_or(graph.constant(true, 1), |(_, node)| node);
        let address = match depth_log2 {
            0 => graph.constant(0u8, 1),
            bits => graph.resize(address, bits),
        };
        Ok((enable, address))
    }

    fn memory(&mut self, text: MemoryText) -> Result<(), Error> {
        let (_, data) = self.find(&text.read.data)?;
        let (_, address) = self.find(&text.read.address)?;
        let graph = &self.block.netlist.graph;
        let (width, depth_log2) = (
            graph.width(data),
            text.depth_log2.unwrap_or(graph.width(address)),
        );
        if depth_log2 > MOST_ADDRESS_BITS {
            let refusal = format!("it has more than 2^{MOST_ADDRESS_BITS} words");
            return Err(self.block.unsupported(self.prefix, &refusal));
        }

        let read_clock = text
            .read
            .clock
            .as_ref()
            .map(|port| self.clock(port))
            .transpose()?;
        let mut write = None;
        if let Some(
            access @ Access {
                clock: Some(port), ..
            },
        ) = &text.write
        {
            let clock = match read_clock {
                Some(shared) if text.read.clock == access.clock => shared,
                _ => self.clock(port)?,
            };
            let (enable, address) = self.controls(access, depth_log2)?;
            let (_, data) = self.find(&access.data)?;
            write = Some(WritePort {
                clock,
                enable,
                address,
                data,
            });
        }

        let (enable, address) = self.controls(&text.read, depth_log2)?;
        let name = self.prefix.strip_suffix('$').unwrap_or("words");
        let netlist = &mut *self.block.netlist;
        let word = netlist
            .graph
            .read(MemoryId(netlist.memories.len()), address, width);
        netlist.memories.push(Memory {
            scope: self.block.scope,
            name: self.block.names.claim(name),
            width,
            depth_log2,
            contents: text.contents,
            write,
            collision_undefined: text.collision_undefined,
        });
        let driver = match read_clock {
            None => Driver::Wire(word),
            Some(clock) => Driver::Register {
                clock,
                next: netlist.graph.mux(enable, word, data),
                initial: BigUint::ZERO,
            },
        };
        self.drive(&text.read.data, driver)
    }
}
