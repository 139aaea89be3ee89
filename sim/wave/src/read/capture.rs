//! Knows a capture of Vivado's logic analyser (ILA) from a simulator's dump.

use super::signals::{Declaration, Signal};
use crate::{Kind, Timescale};

/// The analyser puts every probe in this scope, and counts samples as picoseconds.
pub(super) const SCOPE: &str = "dut";
pub(super) const TIMESCALE: Timescale = Timescale::PICOSECONDS;

/// The codes of the two bits that the analyser adds to its probes.
#[derive(Clone, Copy, Default)]
pub(super) struct Marks {
    /// Changes where a window starts. Any number of cycles may have passed between windows.
    pub window: Option<usize>,
    /// Is 1 in samples that hold no data.
    pub gap: Option<usize>,
}

impl Marks {
    /// The marks of a VCD file, if it has the shape of a capture.
    pub fn find(declarations: &[Declaration], timescale: Timescale) -> Option<Self> {
        let code = |name: &str| {
            let is_mark = |one: &&Declaration| {
                (one.kind, one.width) == (Kind::Bits, 1) && one.reference == name
            };
            declarations.iter().find(is_mark).map(|mark| mark.code)
        };
        let is_flat = declarations.iter().all(|one| one.scope == SCOPE);
        (code("_TRIGGER").is_some() || is_flat && timescale == TIMESCALE).then(|| Self {
            window: code("_WINDOW"),
            gap: code("_GAP"),
        })
    }

    /// The window's bit and the gap's. One that the capture lacks stays X.
    pub fn signals(self) -> [Signal; 2] {
        [self.window, self.gap].map(Signal::unnamed_bit)
    }
}
