//! A user's core may be odder than any of ours.

use crate::support::{Bench, corpus};
use gatepress_hdl::prelude::*;
use gatepress_rtl::stream::{AxisIn, AxisOut, Shaped};
use gatepress_testbenches::{Codec, Coder, Entry, design};

/// Passes its beats on, and is not ready until it has seen one on offer.
#[derive(LogicBlock, Default)]
struct Echo<const W: usize, const K: usize> {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<W, K>,
    pub m_axis: AxisOut<W, K>,
    #[reset]
    has_seen: DFF<Bit>,
}

impl<const W: usize, const K: usize> Logic for Echo<W, K> {
    #[hdl_gen]
    fn update(&mut self) {
        let has_seen = self.has_seen.q.val();
        let moves = has_seen && self.m_axis.tready.val();
        self.has_seen.d.next = self.s_axis.tvalid.val() && !moves;
        self.s_axis.tready.next = moves;
        self.m_axis.tvalid.next = has_seen;
        self.m_axis.tdata.next = self.s_axis.tdata.val();
        self.m_axis.tkeep.next = self.s_axis.tkeep.val();
        self.m_axis.tlast.next = self.s_axis.tlast.val();
        self.m_axis.tuser.next = false;
    }
}

const COPY: Coder = |_, input, output| {
    let copied = std::io::copy(input, output);
    copied.map(drop).map_err(gatepress_golden::Error::Write)
};

#[test]
fn beats_of_three_bytes_get_ports_of_a_power_of_two() {
    let odd = Entry::new("odd", "no coding", COPY, COPY).beat_bytes(|_| (3, 3));
    Codec::register(odd.encoder(|_| Ok(design!(Echo::<24, 3>::default()))));
    let mut bench = Bench::new("odd-enc --lanes 2 --out-width 16");
    assert_eq!(bench.core.beat_bytes(), (4, 2));
    bench.every_length(&corpus("calgary/paper1")[..30], 1);
}

#[test]
fn the_input_opens_with_the_cores_or_after_a_bounded_wait() {
    let opens = |line: &str| Bench::new(line).measure(b"12345678").first_input_cycle;
    let fpc = "fpc-enc --table-log2 8";
    assert_eq!(opens(&format!("{fpc} --lanes 2")), opens(fpc) + 1);

    let shy = Entry::new("shy", "no coding", COPY, COPY).beat_bytes(|_| (4, 4));
    Codec::register(shy.encoder(|_| Ok(design!(Echo::<32, 4>::default()))));
    assert_eq!(opens("shy-enc --lanes 2"), Shaped::LONGEST_WAIT + 1);
}
