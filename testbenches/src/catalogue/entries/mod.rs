//! The codecs, one file each.

mod ahuff;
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
    &lzcomp::ENTRY,
    &mtx::ENTRY,
];
