//! Copies of a netlist that show its coverage or hold faults. They are netlists like any other.

mod constants;
mod faults;
mod liveness;
mod points;

pub use faults::{Change, Fault, Site};
pub use points::{Point, Survey, Target};

use crate::graph::{NodeId, SignalId};
use crate::names::Names;
use crate::netlist::{Direction, Driver, Netlist, Signal};

impl Netlist {
    /// Adds a signal to the top block, as an input port if it is driven from outside.
    fn add_signal(&mut self, wanted: &str, width: usize, driver: Driver) -> SignalId {
        let mut names = Names::default();
        for signal in self.signals.iter().filter(|signal| signal.scope == 0) {
            names.claim(&signal.name);
        }
        self.signals.push(Signal {
            scope: 0,
            name: names.claim(wanted),
            width,
            port: matches!(driver, Driver::Outside).then_some(Direction::Input),
            is_clock: false,
            variants: Vec::new(),
            atom: usize::MAX,
            atom_low: 0,
            doc: String::new(),
            place: None,
            driver,
        });
        SignalId(self.signals.len() - 1)
    }

    /// Every node, after all that it is computed from within a cycle.
    fn in_flow_order(&self) -> Vec<NodeId> {
        let (mut order, mut is_placed) = (Vec::new(), vec![false; self.graph.ids().len()]);
        let mut stack = Vec::from_iter(self.graph.ids());
        while let Some(&node) = stack.last() {
            let waiting = stack.len();
            stack.extend((self.dependencies(node).into_iter()).filter(|need| !is_placed[need.0]));
            if stack.len() == waiting {
                stack.pop();
                if !std::mem::replace(&mut is_placed[node.0], true) {
                    order.push(node);
                }
            }
        }
        order
    }
}
