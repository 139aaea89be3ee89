//! The points of coverage, and a copy of the netlist that shows them all on one signal.

use super::constants::{self, Bounds};
use crate::graph::{BinaryOp, Node, NodeId, SignalId};
use crate::netlist::{Driver, Netlist};
use crate::notes::{Place, SourceFile};
use gatepress_hdl::internal::BranchKind;
use std::collections::BTreeMap;

/// Something that a test should make happen.
#[derive(Clone, Debug)]
pub struct Point {
    /// `None` in a design whose top block is on rust-hdl's own macros.
    pub place: Option<Place>,
    pub target: Target,
    /// No input can reach it, as the design's constants alone show.
    pub is_tied_off: bool,
    probe: Probe,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    /// An arm is taken, in any instance, call or turn of a loop.
    Branch { kind: BranchKind, column: u32 },
    /// A bit of a register or of a top port rises and falls. A signal of one bit has no number.
    Toggle { signal: String, bit: Option<usize> },
    /// A register of an enum holds a value.
    State { signal: String, name: String },
}

/// The bit that shows a point.
#[derive(Clone, Debug)]
enum Probe {
    /// Whether all the conditions of any one list hold.
    Reached(Vec<Vec<NodeId>>),
    Bit(SignalId, usize),
    Holds(SignalId, usize),
}

/// All that there is to cover in a design.
#[derive(Clone, Debug)]
pub struct Survey {
    pub points: Vec<Point>,
    /// The instances whose branches are no points, since rust-hdl's own macro has lost their lines.
    pub stock_blocks: Vec<String>,
}

#[doc(hidden)]
impl Netlist {
    pub fn survey(&self) -> Survey {
        let order = self.in_flow_order();
        let bounds = constants::bounds(self, &order);
        let mut points = self.branch_points(&order, &bounds);
        for signal in self.signal_ids() {
            points.extend(self.signal_points(signal, &bounds));
        }
        let stock = (0..self.scopes.len()).filter(|&scope| self.scopes[scope].notes.hides_branches);
        let path = |scope| [vec![self.name().to_owned()], self.instances(scope)].concat();
        Survey {
            points,
            stock_blocks: stock.map(|scope| path(scope).join(".")).collect(),
        }
    }

    /// The files of its kernels, by name.
    pub fn source_files(&self) -> Vec<SourceFile> {
        let files = self.scopes.iter().flat_map(|scope| &scope.notes.files);
        let by_name = BTreeMap::from_iter(files.map(|file| (file.name, *file)));
        by_name.into_values().collect()
    }

    /// A copy with one more signal, whose name is given too. It has a bit for each of `points`, of which
    /// there must be one at least.
    pub fn with_probes(&self, points: &[&Point]) -> (Self, String) {
        let mut probed = self.clone();
        let bits = Vec::from_iter(points.iter().map(|point| probed.probe(&point.probe)));
        let all = probed.graph.concat(&bits);
        let signal = probed.add_signal("coverage_probes", bits.len(), Driver::Wire(all));
        let name = probed.path(signal);
        (probed, name)
    }

    fn probe(&mut self, probe: &Probe) -> NodeId {
        let graph = &mut self.graph;
        match *probe {
            Probe::Reached(ref ways) => {
                let [never, always] = [false, true].map(|level| graph.constant(level, 1));
                ways.iter().fold(never, |any, way| {
                    let both = |all, &one: &NodeId| graph.binary(BinaryOp::And, all, one);
                    let all = way.iter().fold(always, both);
                    graph.binary(BinaryOp::Or, any, all)
                })
            }
            Probe::Bit(signal, bit) => {
                let whole = graph.signal(signal, self.signals[signal.0].width);
                graph.slice(whole, bit, 1)
            }
            Probe::Holds(signal, value) => {
                let width = self.signals[signal.0].width;
                let (whole, value) = (graph.signal(signal, width), graph.constant(value, width));
                graph.binary(BinaryOp::Equal, whole, value)
            }
        }
    }

    fn branch_points(&self, order: &[NodeId], bounds: &[Bounds]) -> Vec<Point> {
        // A choice that changes nothing may read a signal that elaboration has left out.
        let mut is_void = vec![false; order.len()];
        for &node in order {
            is_void[node.0] = self.dependencies(node).iter().any(|need| is_void[need.0])
                || matches!(*self.graph.node(node), Node::Signal(signal)
                    if matches!(self.signal(signal).driver, Driver::Omitted));
        }
        let mut arms: BTreeMap<_, Vec<Vec<NodeId>>> = BTreeMap::new();
        for branch in self.scopes.iter().flat_map(|scope| &scope.notes.branches) {
            if branch.conditions.iter().all(|node| !is_void[node.0]) {
                let ways = arms.entry((branch.place, branch.column, branch.kind));
                let may_hold = |node: &NodeId| !bounds[node.0].is_zero();
                let is_possible = branch.conditions.iter().all(may_hold);
                (ways.or_default()).extend(is_possible.then(|| branch.conditions.clone()));
            }
        }
        let point = |((place, column, kind), ways): (_, Vec<_>)| Point {
            place: Some(place),
            target: Target::Branch { kind, column },
            is_tied_off: ways.is_empty(),
            probe: Probe::Reached(ways),
        };
        arms.into_iter().map(point).collect()
    }

    fn signal_points(&self, id: SignalId, bounds: &[Bounds]) -> Vec<Point> {
        let signal = self.signal(id);
        let is_register = matches!(signal.driver, Driver::Register { .. });
        let is_top_port = signal.scope == 0 && signal.port.is_some() && !signal.is_clock;
        let node = self.graph.find(&Node::Signal(id), signal.width);
        let Some(bounds) = (node.filter(|_| is_register || is_top_port)).map(|own| &bounds[own.0])
        else {
            return Vec::new();
        };
        let (place, free) = (signal.place, bounds.free());
        let toggles = (0..signal.width).map(|bit| Point {
            place,
            target: Target::Toggle {
                signal: self.path(id),
                bit: (signal.width > 1).then_some(bit),
            },
            is_tied_off: !free.bit(bit as u64),
            probe: Probe::Bit(id, bit),
        });
        let states = self.info(id).states.into_iter().filter(|_| is_register);
        let states = states.enumerate().map(|(value, name)| Point {
            place,
            target: Target::State {
                signal: self.path(id),
                name,
            },
            is_tied_off: !bounds.allows(&value.into()),
            probe: Probe::Holds(id, value),
        });
        toggles.chain(states).collect()
    }
}
