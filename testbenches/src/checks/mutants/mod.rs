//! Plants faults in a netlist, one at a time, to show how much a test would notice.

pub(crate) mod choice;
pub(crate) mod planted;
pub(crate) mod report;
