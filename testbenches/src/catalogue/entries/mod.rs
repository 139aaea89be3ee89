//! The codecs, one file each.

mod ahuff;
mod arith;
mod fpc;
mod lzcomp;
mod mtx;
mod srank;

use super::entry::Entry;

/// In the order that `gatepress cores` lists them.
#[rustfmt::skip]
pub(super) static ENTRIES: &[&Entry] = &[
    &srank::ENTRY,
    &fpc::ENTRY,
    &ahuff::ENTRY,
    &arith::ENTRY,
    &lzcomp::ENTRY,
    &mtx::ENTRY,
];
