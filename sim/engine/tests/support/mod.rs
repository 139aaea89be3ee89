//! Drives several engines with the same seeded inputs.

use gatepress_engine::stream::Random;
use gatepress_engine::{Engine, Pins, Role};
use gatepress_netlist::Netlist;

/// Fills the inputs in `values`, favouring the small, zero and all-ones words that corners hide behind.
pub fn draw_inputs(pins: &Pins, random: &mut Random, values: &mut [u64]) {
    for pin in pins.iter().filter(|pin| pin.role == Role::Input) {
        for (limb, word) in values[pin.words.clone()].iter_mut().enumerate() {
            let drawn = match random.below(6) {
                0 => 0,
                1 => u64::MAX,
                2 => random.below(70),
                _ => random.next_u64(),
            };
            *word = drawn & (u64::MAX >> (64 - (pin.width - 64 * limb).min(64)));
        }
    }
}

/// Runs a cycle of `engine` on the inputs in `expected`, and compares every pin.
pub fn assert_cycle(name: &str, engine: &mut dyn Engine, expected: &[u64], cycle: usize) {
    let mut values = expected.to_vec();
    for pin in engine.pins().iter().filter(|pin| pin.role != Role::Input) {
        values[pin.words.clone()].fill(0xbad);
    }
    engine.cycle(&mut values).unwrap();
    for pin in engine.pins().iter() {
        let words = pin.words.clone();
        let place = format!("{name}, cycle {cycle}, {:?} {}", pin.scope, pin.name);
        assert_eq!(values[words.clone()], expected[words], "{place}");
    }
    let unknown = engine.unknown_bits().unwrap_or_default();
    assert!(
        unknown.iter().all(|&bits| bits == 0),
        "{name} has X in cycle {cycle}"
    );
}

/// Verilator's full lint must have nothing to say.
pub fn assert_lint_clean(netlist: &Netlist) {
    let folder = tempfile::tempdir().unwrap();
    let verilog = netlist.verilog(&Default::default());
    std::fs::write(folder.path().join("design.v"), &verilog).unwrap();
    let lint = std::process::Command::new("verilator")
        .args(["--lint-only", "-Wall", "design.v"])
        .current_dir(&folder)
        .output()
        .unwrap();
    assert!(
        lint.status.success(),
        "{}\n{verilog}",
        String::from_utf8_lossy(&lint.stderr)
    );
}
