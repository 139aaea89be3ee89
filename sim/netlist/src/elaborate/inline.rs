//! Places registers and memories in the block that holds them, so that they need no modules.

use super::checks;
use super::elaborator::Elaborator;
use super::primitive::{Access, MemoryText, Primitive};
use super::symbols::Wires;
use super::tree::{SourceBlock, join_docs};
use crate::Error;
use crate::graph::{MemoryId, NodeId, SignalId, ones};
use crate::netlist::{Driver, Memory, WritePort};
use num_bigint::BigUint;
use std::collections::HashSet;

/// Past this, rust-hdl's own `RAM` cannot state its depth.
const MOST_ADDRESS_BITS: usize = 30;

impl<'source> Elaborator<'_, 'source> {
    /// Declares a primitive's ports. A register takes the name of its field.
    pub(super) fn declare_primitive(
        &mut self,
        child: &'source SourceBlock,
        primitive: &Primitive,
    ) -> Result<(), Error> {
        let is_split = self.splits_structs() && matches!(primitive, Primitive::Register { .. });
        for atom in &child.atoms {
            let name = match primitive {
                Primitive::Register { output, .. } if *output == atom.name => child.name.clone(),
                Primitive::Register { input, .. } if *input == atom.name => {
                    format!("{}_next", child.name)
                }
                _ => format!("{}${}", child.name, atom.name),
            };
            let wires = self.declare(&name, atom, None, is_split)?;
            self.bind_port(child, atom, wires);
            if name == child.name {
                let doc = &mut self.netlist.signals[wires.first.0].doc;
                *doc = join_docs(child.doc, doc);
            }
        }
        Ok(())
    }

    /// Drives a primitive's output from its inputs. With no `child`, the block itself is the primitive.
    pub(super) fn connect_primitive(
        &mut self,
        child: Option<&SourceBlock>,
        primitive: Primitive,
        referenced: &HashSet<SignalId>,
    ) -> Result<(), Error> {
        let mut ports = Ports {
            block: self,
            prefix: &child.map_or(String::new(), |child| format!("{}$", child.name)),
            referenced,
        };
        match primitive {
            Primitive::Register {
                clock,
                input,
                output,
                initial,
            } => ports.register([&clock, &input, &output], &initial),
            Primitive::Memory(text) => ports.memory(text, child.map_or("", |child| child.doc)),
        }
    }
}

struct Ports<'a, 'netlist, 'source> {
    block: &'a mut Elaborator<'netlist, 'source>,
    prefix: &'a str,
    referenced: &'a HashSet<SignalId>,
}

impl Ports<'_, '_, '_> {
    fn find(&self, port: &str) -> Result<(Wires, NodeId), Error> {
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

    /// The value of each wire of an input. The wires are left out unless the kernel reads them.
    fn absorb(&mut self, port: &str) -> Result<Vec<NodeId>, Error> {
        let (wires, _) = self.find(port)?;
        let netlist = &mut *self.block.netlist;
        let absorb = |id: SignalId| {
            let wire = &mut netlist.signals[id.0];
            match wire.driver {
                Driver::Wire(value) if !self.referenced.contains(&wires.first) => {
                    wire.driver = Driver::Omitted;
                    value
                }
                _ => netlist.graph.signal(id, wire.width),
            }
        };
        Ok(wires.ids().map(absorb).collect())
    }

    fn clock(&mut self, port: &str) -> Result<SignalId, Error> {
        let node = self.absorb(port)?[0];
        checks::copied_clock(self.block.netlist, node).ok_or_else(|| Error::SecondClock {
            signal: self.block.place(&format!("{}{port}", self.prefix)),
        })
    }

    fn register(
        &mut self,
        [clock, input, output]: [&str; 3],
        initial: &BigUint,
    ) -> Result<(), Error> {
        let (clock, values) = (self.clock(clock)?, self.absorb(input)?);
        let ((inputs, _), (outputs, _)) = (self.find(input)?, self.find(output)?);
        let netlist = &mut *self.block.netlist;
        for ((input, output), next) in inputs.ids().zip(outputs.ids()).zip(values) {
            let register = &mut netlist.signals[output.0];
            let initial = (initial >> register.atom_low) & ones(register.width);
            register.driver = Driver::Register {
                clock,
                next,
                initial,
            };
            let comments = &mut netlist.scopes[self.block.scope].notes.comments;
            let effects = comments.iter_mut().flat_map(|comment| &mut comment.effects);
            for effect in effects.filter(|effect| effect.signal == input) {
                effect.signal = output;
            }
        }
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

    fn memory(&mut self, text: MemoryText, doc: &'static str) -> Result<(), Error> {
        let (output, data) = self.find(&text.read.data)?;
        let (_, address) = self.find(&text.read.address)?;
        let graph = &self.block.netlist.graph;
        let port_width = graph.width(data);
        let width = text.width.unwrap_or(port_width).min(port_width);
        let depth_log2 = text.depth_log2.unwrap_or(graph.width(address));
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
            let data = self.block.netlist.graph.resize(data, width);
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
        let word = netlist.graph.resize(word, port_width);
        netlist.memories.push(Memory {
            scope: self.block.scope,
            name: self.block.names.claim(name),
            doc,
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
        netlist.signals[output.first.0].driver = driver;
        Ok(())
    }
}
