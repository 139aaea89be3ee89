//! Runs assignments and choices on symbols, to find the expression that each signal ends up with.

use crate::graph::{BinaryOp, Graph, NodeId, SignalId, ones};
use crate::source::Place;
use num_bigint::BigUint;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::rc::Rc;

/// Something that can be assigned.
#[derive(Clone, Debug, PartialEq)]
pub struct Target {
    pub id: SignalId,
    /// What its bits read as until they are assigned.
    pub settled: NodeId,
    /// The widths of its fields, the lowest first. Each gets multiplexers of its own.
    pub fields: Rc<[usize]>,
    /// It ends with the block of statements that declares it.
    pub is_variable: bool,
}

/// A target's value so far.
#[derive(Clone, Debug, PartialEq)]
pub struct Assignment {
    pub target: Target,
    pub value: NodeId,
    /// The bits that every path up to here assigns.
    pub certain: BigUint,
}

impl Target {
    fn unassigned(&self) -> Assignment {
        Assignment {
            target: self.clone(),
            value: self.settled,
            certain: BigUint::ZERO,
        }
    }
}

type Assignments = BTreeMap<SignalId, Assignment>;

/// The condition of an arm.
pub struct Test {
    pub node: NodeId,
    /// Values of the subject for which it is sure to hold.
    pub covers: Vec<RangeInclusive<u128>>,
}

impl From<NodeId> for Test {
    fn from(node: NodeId) -> Self {
        Self {
            node,
            covers: Vec::new(),
        }
    }
}

/// An `if` or a `match`, while its arms are run. The last arm that is run takes whatever is left.
#[derive(Default)]
pub struct Choice {
    arms: Vec<Arm>,
    place: Place,
    outer_conditions: usize,
    /// The greatest value of the subject, and whether codes above it exist in hardware.
    subject: Option<(u128, bool)>,
    covered: Vec<RangeInclusive<u128>>,
    is_decided: bool,
}

struct Arm {
    place: Place,
    condition: NodeId,
    /// While the arm runs, those from before it; afterwards, its own.
    assigned: Assignments,
    result: Option<NodeId>,
    /// Only the spare codes of an enum reach it, so Rust never does.
    is_spare: bool,
}

impl Choice {
    /// Whether a further arm could be taken.
    pub fn is_open(&self) -> bool {
        !self.is_decided
    }

    /// Whether only the spare codes of an enum reach the arm that was entered last.
    pub fn is_in_spare_arm(&self) -> bool {
        self.arms.last().is_some_and(|arm| arm.is_spare)
    }

    fn covers_subject(&mut self) -> bool {
        self.covered.sort_by_key(|range| *range.start());
        let mut wanted = 0;
        self.subject.is_some_and(|(greatest, _)| {
            self.covered.iter().any(|range| {
                let reaches = *range.start() <= wanted && *range.end() >= wanted;
                if reaches {
                    wanted = range.end().saturating_add(1);
                }
                reaches && *range.end() >= greatest
            })
        })
    }
}

#[derive(Default)]
pub struct Flow {
    pub graph: Graph,
    pub assigned: Assignments,
    /// What must hold for the present statement to run.
    conditions: Vec<NodeId>,
    place: Place,
    /// The line of each node that was made before the last move.
    origins: Vec<Place>,
}

impl Flow {
    pub fn new(graph: Graph) -> Self {
        Self {
            graph,
            ..Self::default()
        }
    }

    /// The line that is being run.
    pub fn place(&self) -> Place {
        self.place
    }

    pub fn move_to(&mut self, place: Place) {
        self.origins.resize(self.graph.ids().len(), self.place);
        self.place = place;
    }

    /// The line that made each node.
    pub fn origins(&mut self) -> Vec<Place> {
        self.move_to(self.place);
        self.origins.clone()
    }

    pub fn conditions(&self) -> &[NodeId] {
        &self.conditions
    }

    pub fn so_far(&self, target: &Target) -> Assignment {
        let assignment = self.assigned.get(&target.id).cloned();
        assignment.unwrap_or_else(|| target.unassigned())
    }

    /// Gives `target` a new whole `value`, of which the bits in `written` have been assigned.
    pub fn assign_bits(&mut self, target: &Target, value: NodeId, written: BigUint) {
        let mut assignment = self.so_far(target);
        assignment.value = value;
        assignment.certain |= written;
        self.assigned.insert(target.id, assignment);
    }

    pub fn assign(&mut self, target: &Target, value: NodeId) {
        self.assign_bits(target, value, ones(self.graph.width(value)));
    }

    /// Whether the present statement runs.
    pub fn reached(&mut self) -> NodeId {
        let always = self.graph.constant(true, 1);
        let both = |all, &one: &NodeId| self.graph.binary(BinaryOp::And, all, one);
        self.conditions.iter().fold(always, both)
    }

    pub fn choice(&self) -> Choice {
        Choice {
            place: self.place,
            outer_conditions: self.conditions.len(),
            ..Choice::default()
        }
    }

    /// A choice by the value of `subject`, which is an enum of so many `variants` unless that is zero.
    pub fn choice_by(&self, subject: NodeId, variants: usize) -> Choice {
        let greatest = match variants {
            0 => u128::try_from(ones(self.graph.significant_bits(subject))).ok(),
            _ => Some(variants as u128 - 1),
        };
        let has_spare_codes = variants != 0 && !variants.is_power_of_two();
        Choice {
            subject: greatest.map(|greatest| (greatest, has_spare_codes)),
            ..self.choice()
        }
    }

    /// Begins an arm, unless it can never be taken: such an arm may name what does not exist.
    pub fn enter(&mut self, choice: &mut Choice, test: Test) -> bool {
        if choice.is_decided || self.graph.is_zero(test.node) {
            return false;
        }
        let is_spare = choice.covers_subject();
        choice.arms.push(Arm {
            place: self.place,
            condition: test.node,
            assigned: self.assigned.clone(),
            result: None,
            is_spare,
        });
        choice.covered.extend(test.covers);
        let is_complete = choice.covers_subject() && matches!(choice.subject, Some((_, false)));
        choice.is_decided = is_complete || self.graph.is_ones(test.node);
        self.conditions.push(test.node);
        true
    }

    /// Ends the arm that was entered last.
    pub fn leave(&mut self, choice: &mut Choice, result: Option<NodeId>) {
        let arm = choice.arms.last_mut().expect("an arm was entered");
        let before = &arm.assigned;
        self.assigned
            .retain(|id, own| !own.target.is_variable || before.contains_key(id));
        std::mem::swap(&mut self.assigned, &mut arm.assigned);
        arm.result = result;
        self.conditions.pop();
        self.conditions.push(self.graph.not(arm.condition));
    }

    /// Ends a choice. Gives the result of the arm taken, whose fields have these widths.
    pub fn close(&mut self, mut choice: Choice, fields: &[usize]) -> Option<NodeId> {
        self.conditions.truncate(choice.outer_conditions);
        let live = choice.arms.partition_point(|arm| !arm.is_spare);
        if let ([.., last], spare) = choice.arms.split_at_mut(live) {
            for arm in spare {
                self.complete(&mut arm.assigned, &last.assigned);
            }
        }
        let mut rest = choice.arms.pop()?;
        while let Some(arm) = choice.arms.pop() {
            self.move_to(arm.place);
            rest.assigned = self.merge_all(arm.condition, &arm.assigned, &rest.assigned);
            rest.result = (arm.result.zip(rest.result))
                .map(|(a, b)| self.graph.mux_fields(arm.condition, a, b, fields));
        }
        self.move_to(choice.place);
        self.assigned = rest.assigned;
        rest.result
    }

    /// An arm that only recovers from spare codes makes no latch: what it leaves out comes from `live`.
    fn complete(&mut self, spare: &mut Assignments, live: &Assignments) {
        for (&id, live) in live {
            let own = spare.entry(id).or_insert_with(|| live.target.unassigned());
            let runs = runs(&live.target.fields, &own.certain);
            let widths = Vec::from_iter(runs.iter().map(|&(width, _)| width));
            let sides = [live, own].map(|side| self.graph.split(side.value, &widths));
            let pick =
                |(run, &(_, is_own)): (usize, &(usize, bool))| sides[usize::from(is_own)][run];
            let parts = Vec::from_iter(runs.iter().enumerate().map(pick));
            own.value = self.graph.concat(&parts);
            own.certain |= &live.certain;
        }
    }

    fn merge_all(&mut self, condition: NodeId, a: &Assignments, b: &Assignments) -> Assignments {
        let mut merged = Assignments::new();
        for (&id, some) in a.iter().chain(b) {
            merged.entry(id).or_insert_with(|| {
                let unassigned = some.target.unassigned();
                let [a, b] = [a, b].map(|side| side.get(&id).unwrap_or(&unassigned));
                self.merge(condition, a, b)
            });
        }
        merged
    }

    /// Bits that are unassigned so far stand for the signal itself. They get multiplexers of their
    /// own, so that no trace of them, which would look like a loop, is left once they are assigned.
    fn merge(&mut self, condition: NodeId, a: &Assignment, b: &Assignment) -> Assignment {
        let certain = &a.certain & &b.certain;
        let mut value = a.value;
        if a.value != b.value {
            let widths = Vec::from_iter(runs(&a.target.fields, &certain).iter().map(|run| run.0));
            value = self.graph.mux_fields(condition, a.value, b.value, &widths);
        }
        Assignment {
            target: a.target.clone(),
            value,
            certain,
        }
    }
}

/// Cuts fields wherever `mask` changes. Gives each run's width and its bit of the mask.
fn runs(fields: &[usize], mask: &BigUint) -> Vec<(usize, bool)> {
    let (mut runs, mut low) = (Vec::new(), 0);
    for &width in fields {
        let bits = Vec::from_iter((low..low + width).map(|bit| mask.bit(bit as u64)));
        runs.extend(bits.chunk_by(PartialEq::eq).map(|run| (run.len(), run[0])));
        low += width;
    }
    runs
}
