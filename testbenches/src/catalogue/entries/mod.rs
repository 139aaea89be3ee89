//! gatepress's own codecs, one file each.

mod ahuff;
mod arith;
mod corners;
mod fpc;
mod lzcomp;
mod lzcomp_sweep;
mod mtx;
mod srank;

use super::entry::Entry;

/// In the order that `gatepress cores` lists them.
pub(super) fn all() -> impl Iterator<Item = Entry> {
    let entries = [
        srank::entry,
        fpc::entry,
        ahuff::entry,
        arith::entry,
        lzcomp::entry,
        mtx::entry,
    ];
    let ours = |entry: Entry| entry.vendor("gatepress").licence(env!("CARGO_PKG_LICENSE"));
    entries.into_iter().map(move |entry| ours(entry()))
}
