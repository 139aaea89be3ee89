//! A random power-up exposes a design that relies on what hardware does not promise.

use gatepress_engine::{Engine, Jit, PowerUp, Setup, Verilator};
use gatepress_netlist::Netlist;
use gatepress_rtl::memory::Ram;
use rust_hdl::prelude::*;

fn random(seed: u64) -> Setup {
    Setup {
        power_up: PowerUp::Random(seed),
        ..Setup::default()
    }
}

/// The read data after one cycle of: read enable and address, write enable, address and data.
fn access(ram: &mut impl Engine, inputs: [u64; 5]) -> u64 {
    let [reads, from, writes, to, data] = inputs;
    ram.cycle(&mut [reads, from, 0, writes, to, data]).unwrap();
    let mut idle = [0; 6];
    ram.cycle(&mut idle).unwrap();
    idle[2]
}

#[test]
fn unwritten_words_follow_the_seed() {
    let netlist = Netlist::elaborate("ram", &Ram::<Bits<60>, 4>::default()).unwrap();
    let first_word = |setup| access(&mut Jit::new(&netlist, &setup).unwrap(), [1, 0, 0, 0, 0]);
    assert_eq!(first_word(Setup::default()), 0);
    assert_eq!(first_word(random(1)), first_word(random(1)));
    assert_ne!(first_word(random(1)), first_word(random(2)));
    assert_ne!(
        access(
            &mut Verilator::new(&netlist, &random(1)).unwrap(),
            [1, 0, 0, 0, 0]
        ),
        0
    );
}

#[test]
fn a_read_that_meets_a_write_is_spoilt() {
    let netlist = Netlist::elaborate("ram", &Ram::<Bits<8>, 4>::default()).unwrap();
    let mut ram = Jit::new(&netlist, &random(1)).unwrap();
    access(&mut ram, [0, 0, 1, 3, 0x11]);
    assert_eq!(access(&mut ram, [1, 3, 1, 4, 0x22]), 0x11);
    assert_eq!(access(&mut ram, [1, 3, 1, 3, 0x33]), 0xee);
    assert_eq!(access(&mut ram, [1, 3, 0, 3, 0x44]), 0x33);
}
