//! The rules that span blocks: no combinational loop, and one clock.

use crate::Error;
use crate::graph::{Node, NodeId, SignalId};
use crate::netlist::{Driver, Netlist};

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    New,
    Open,
    Done,
}

pub(super) fn refuse_loops(netlist: &Netlist) -> Result<(), Error> {
    let mut visits: Vec<_> = netlist.graph.ids().map(|_| Visit::New).collect();
    for root in netlist.graph.ids() {
        let mut path = vec![(root, netlist.dependencies(root))];
        while let Some((node, waiting)) = path.last_mut() {
            visits[node.0] = Visit::Open;
            match waiting.pop() {
                None => {
                    visits[node.0] = Visit::Done;
                    path.pop();
                }
                Some(next) => match visits[next.0] {
                    Visit::New => path.push((next, netlist.dependencies(next))),
                    Visit::Done => {}
                    Visit::Open => {
                        let nodes = path.iter().map(|(node, _)| *node);
                        return Err(loop_error(netlist, nodes.skip_while(|&node| node != next)));
                    }
                },
            }
        }
    }
    Ok(())
}

fn loop_error(netlist: &Netlist, nodes: impl Iterator<Item = NodeId>) -> Error {
    let mut signals: Vec<_> = nodes
        .filter_map(|node| match netlist.graph.node(node) {
            &Node::Signal(signal) => Some(netlist.path(signal)),
            _ => None,
        })
        .collect();
    signals.extend(signals.first().cloned());
    Error::Loop { signals }
}

/// The input port that every clock is a copy of. The netlist must have no loop.
pub(super) fn find_clock(netlist: &Netlist) -> Result<Option<SignalId>, Error> {
    let mut clock = None;
    for id in netlist.signal_ids() {
        let signal = netlist.signal(id);
        let is_single = match signal.driver {
            _ if !signal.is_clock => true,
            Driver::Outside => clock.replace(id).is_none(),
            Driver::Wire(node) => copied_clock(netlist, node).is_some(),
            Driver::Register { .. } | Driver::Omitted => false,
        };
        if !is_single {
            return Err(Error::SecondClock {
                signal: netlist.path(id),
            });
        }
    }
    Ok(clock)
}

/// The clock signal that `node` merely names.
pub(super) fn copied_clock(netlist: &Netlist, node: NodeId) -> Option<SignalId> {
    match *netlist.graph.node(node) {
        Node::Signal(source) if netlist.signal(source).is_clock => Some(source),
        _ => None,
    }
}
