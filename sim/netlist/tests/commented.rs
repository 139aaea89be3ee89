//! Counts bytes, as a design with every kind of comment.
//!
//! ```text
//! byte -> [weigher] -> [total] \
//! ```

use gatepress_hdl::prelude::*;
use gatepress_netlist::{Netlist, VerilogOptions};

#[derive(LogicState, Clone, Copy, Debug, PartialEq)]
enum Phase {
    Idle,
    Count,
    Show,
    Rest,
}

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct Stage {
    valid: Bit,
    /// Zero to two.
    ones: Bits<2>,
}

/// Verilator must not take this line for a directive.
#[derive(LogicBlock, Default)]
struct Weigher {
    /// Only two bits count.
    pair: Signal<In, Bits<2>>,
    ones: Signal<Out, Bits<2>>,
}

impl Logic for Weigher {
    #[hdl_gen]
    fn update(&mut self) {
        let ones = (self.pair.val() >> 1) + (self.pair.val() & 1);
        assert!(ones != 3, "two bits have two ones at most");
        self.ones.next = ones;
    }
}

/// Adds up what its [`Weigher`] finds.
#[derive(LogicBlock, Default)]
struct Tally {
    clk: Signal<In, Clock>,
    rst: Signal<In, Bit>,
    valid: Signal<In, Bit>,
    data: Signal<In, Bits<8>>,
    /// High for one cycle.
    done: Signal<Out, Bit>,
    phase: DFF<Phase>,
    /// The byte that has been weighed.
    stage: DFF<Stage>,
    total: DFF<Bits<8>>,
    /// Works within the cycle.
    weigher: Weigher,
}

impl Logic for Tally {
    #[hdl_gen]
    fn update(&mut self) {
        // The top bits carry the weight.
        self.weigher.pair.next = self.data.val().get_bits::<2>(6);
        // A weight waits here for a cycle.
        self.stage.d.next = Stage {
            valid: self.valid.val(),
            ones: self.weigher.ones.val(),
        };
        // It cannot wrap,
        // as the count ends first.
        let total = self.total.q.val();
        let sum = total + bit_cast::<8, 2>(self.stage.q.val().ones);
        let is_full = sum > 200;
        let _unused = sum + 1;
        // One step a cycle.
        match self.phase.q.val() {
            Phase::Idle => self.phase.d.next = Phase::Count,
            // Gaps cost nothing.
            Phase::Count => {
                if self.stage.q.val().valid {
                    self.total.d.next = sum;
                    // The last weight counts too.
                    if is_full {
                        self.phase.d.next = Phase::Show;
                    }
                }
            }
            Phase::Show => self.phase.d.next = Phase::Rest,
            Phase::Rest => {
                // Ready for the next.
                self.total.d.next = bits(0);
                self.phase.d.next = Phase::Idle;
            }
        }
        // The total is steady by now.
        let phase = self.phase.q.val();
        self.done.next = phase == Phase::Show;
        // The stage needs no reset.
        if self.rst.val() {
            self.phase.d.next = Phase::Rest;
        }
    }
}

#[test]
fn docs_comments_and_the_names_of_lets_reach_their_places() {
    let netlist = Netlist::elaborate("tally", &Tally::default()).unwrap();
    let verilog = netlist.verilog(&VerilogOptions::default().initial_values(false));
    assert!(verilog == include_str!("tally.v.expected"), "{verilog}");

    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("tally.v"), verilog).unwrap();
    let checks =
        "verilator --lint-only -Wall tally.v && iverilog -g2005 tally.v && yosys -q tally.v";
    let mut shell = std::process::Command::new("sh");
    let ran = shell
        .args(["-c", checks])
        .current_dir(&folder)
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&ran.stderr);
    assert!(ran.status.success() && said.is_empty(), "{said}");
}
