//! The emitted Verilog reads like its source.

use gatepress_netlist::{Netlist, VerilogOptions};
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Light {
    Red,
    RedAmber,
    Green,
    Amber,
}

#[derive(LogicBlock, Default)]
struct Crossing {
    clk: Signal<In, Clock>,
    rst: Signal<In, Bit>,
    request: Signal<In, Bit>,
    go: Signal<Out, Bit>,
    light: DFF<Light>,
    dimmers: [PulseWidthModulator<2>; 2],
}

impl Logic for Crossing {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, light);
        for i in 0..2 {
            self.dimmers[i].clock.next = self.clk.val();
            self.dimmers[i].enable.next = self.light.q.val() == Light::Green;
            self.dimmers[i].threshold.next = (i + 1).to_bits();
        }
        self.go.next = self.dimmers[0].active.val() | self.dimmers[1].active.val();
        match self.light.q.val() {
            Light::Red => {
                if self.request.val() {
                    self.light.d.next = Light::RedAmber;
                }
            }
            Light::RedAmber => self.light.d.next = Light::Green,
            Light::Green => self.light.d.next = Light::Amber,
            Light::Amber => self.light.d.next = Light::Red,
        }
        if self.rst.val() {
            self.light.d.next = Light::Red;
        }
    }
}

#[test]
fn a_small_design_prints_exactly_so() {
    let netlist = Netlist::elaborate("crossing", &Crossing::default()).unwrap();
    let options = VerilogOptions::default()
        .header("A traffic light.")
        .initial_values(false);
    assert_eq!(
        netlist.verilog(&options),
        include_str!("crossing.v.expected")
    );
}

#[test]
fn initial_values_are_written_by_default() {
    let netlist = Netlist::elaborate("crossing", &Crossing::default()).unwrap();
    assert!(
        netlist
            .verilog(&VerilogOptions::default())
            .contains(" light = LIGHT_RED;")
    );
}

#[test]
fn signals_carry_their_scope_and_state_names() {
    let signals = Netlist::elaborate("crossing", &Crossing::default())
        .unwrap()
        .signals();
    let find = |path: &str| signals.iter().find(|signal| signal.path() == path).unwrap();
    assert_eq!(find("light").states, ["Red", "RedAmber", "Green", "Amber"]);
    assert_eq!(find("dimmers_1.counter").width, 2);
}

#[test]
fn only_simulators_see_the_loop_that_clears_a_large_ram() {
    #[derive(LogicBlock, Default)]
    struct Buffer<const A: usize> {
        clk: Signal<In, Clock>,
        address: Signal<In, Bits<A>>,
        data: Signal<In, Bit>,
        words: RAM<Bit, A>,
    }
    impl<const A: usize> Logic for Buffer<A> {
        #[hdl_gen]
        fn update(&mut self) {
            self.words.read_clock.next = self.clk.val();
            self.words.write_clock.next = self.clk.val();
            self.words.read_address.next = self.address.val();
            self.words.write_address.next = self.address.val();
            self.words.write_data.next = self.data.val();
            self.words.write_enable.next = true;
        }
    }
    let options = VerilogOptions::default();
    let small = Netlist::elaborate("small", &Buffer::<10>::default())
        .unwrap()
        .verilog(&options);
    let large = Netlist::elaborate("large", &Buffer::<11>::default())
        .unwrap()
        .verilog(&options);
    assert!(small.contains("words[words_index] = 1'b0;") && !small.contains("SYNTHESIS"));
    assert!(large.contains("`ifndef SYNTHESIS\n  integer words_index;"));
}

#[derive(LogicBlock, Default)]
struct Stage {
    clk: Signal<In, Clock>,
    rst: Signal<In, Bit>,
    advance: Signal<In, Bit>,
    byte: Signal<In, Bits<8>>,
    valid: DFF<Bit>,
    data: DFF<Bits<8>>,
    count: DFF<Bits<8>>,
    late: DFF<Bit>,
}

impl Logic for Stage {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, valid, data, count, late);
        self.late.d.next = self.advance.val();
        if self.advance.val() {
            self.valid.d.next = self.byte.val().any();
            self.data.d.next = self.byte.val();
            if self.valid.q.val() {
                self.count.d.next = self.count.q.val() + 1;
            }
        }
        if self.rst.val() {
            self.valid.d.next = false;
            self.count.d.next = 0.into();
        }
    }
}

#[test]
fn registers_share_their_enable_and_their_reset() {
    let netlist = Netlist::elaborate("stage", &Stage::default()).unwrap();
    let verilog = netlist.verilog(&VerilogOptions::default());
    let expected = "
  always @(posedge clk) begin
    if (advance) begin
      valid <= |byte_;
      data <= byte_;
      if (valid) count <= count + 8'd1;
    end
    if (rst) begin
      valid <= 1'b0;
      count <= 8'd0;
    end
  end

  always @(posedge clk) late <= advance;
endmodule";
    assert!(verilog.contains(expected), "{verilog}");
}
