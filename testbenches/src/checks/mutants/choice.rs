//! Draws the mutants of a seed, and says what each is.

use crate::catalogue::corners::pick;
use gatepress_engine::stream::Random;
use gatepress_hdl::internal::Place;
use gatepress_netlist::Netlist;
use gatepress_netlist::internal::{BinaryOp, Change, Fault, ReduceOp, Site};
use std::collections::HashSet;

#[derive(Clone, Debug)]
pub(crate) struct Mutant {
    pub fault: Fault,
    pub place: Option<Place>,
    pub text: String,
}

/// `count` different mutants, or all that there are. A longer list starts with the shorter one.
///
/// Every site is as likely as any other, then every kind of fault that it can have, then every bit.
pub(crate) fn draw(netlist: &Netlist, seed: u64, count: usize) -> Vec<Mutant> {
    let sites = netlist.fault_sites();
    let possible = sites.iter().flat_map(|site| &site.faults).map(Vec::len);
    let count = count.min(possible.sum());
    let (mut random, mut drawn, mut mutants) = (Random::new(seed), HashSet::new(), Vec::new());
    while mutants.len() < count {
        let site = pick(&mut random, &sites);
        let kind = pick(&mut random, &site.faults);
        let fault = *pick(&mut random, kind);
        if drawn.insert(fault) {
            let (place, text) = (site.place, describe(site, fault.change));
            mutants.push(Mutant { fault, place, text });
        }
    }
    mutants
}

fn describe(site: &Site, change: Change) -> String {
    let value = &site.value;
    let bit_of = |bit| match site.width {
        1 => value.clone(),
        _ => format!("bit {bit} of {value}"),
    };
    match change {
        Change::Stuck { bit, level } => format!("{} is stuck at {}", bit_of(bit), u8::from(level)),
        Change::Inverted { bit } => format!("{} is inverted", bit_of(bit)),
        Change::Condition(holds) => format!("{value} takes its condition as {holds}"),
        Change::Operator(to) => format!("{value} becomes `{}`", symbol(to)),
        Change::Reduction(ReduceOp::All) => format!("{value} becomes `all`"),
        Change::Reduction(_) => format!("{value} becomes `any`"),
        Change::Boundary => format!("{value} is wrong for equal values"),
        Change::OffByOne => format!("{value} has a constant that is one too large"),
    }
}

fn symbol(op: BinaryOp) -> &'static str {
    match op {
        BinaryOp::Add => "+",
        BinaryOp::Sub => "-",
        BinaryOp::Mul => "*",
        BinaryOp::And => "&",
        BinaryOp::Or => "|",
        BinaryOp::Xor => "^",
        BinaryOp::ShiftLeft => "<<",
        BinaryOp::ShiftRight => ">>",
        BinaryOp::Equal => "==",
        BinaryOp::Less => "<",
    }
}
