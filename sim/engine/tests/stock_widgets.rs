//! rust-hdl's own widgets elaborate, pass the lint, and run the same in `jit`, Icarus and `model`.

mod support;

use gatepress_engine::stream::Random;
use gatepress_engine::{Bindings, Engine, Icarus, Jit, Model, Role, Setup, bindings};
use gatepress_netlist::Netlist;
use rust_hdl::prelude::*;

/// Compares every signal in every cycle. The input `limited` stays from 1 to its bound.
fn check<B: Block>(design: B, bindings: Bindings<B>, limited: Option<(&str, u64)>) {
    let netlist = Netlist::elaborate("widget", &design).unwrap();
    support::assert_lint_clean(&netlist);
    let setup = Setup::watching_all(&netlist);
    let mut model = Model::new(design, bindings, &netlist, &setup).unwrap();
    let mut jit = Jit::new(&netlist, &setup).unwrap();
    let mut icarus = Icarus::new(&netlist, &setup).unwrap();
    let pins = model.pins().clone();
    let (mut random, mut values) = (Random::new(7), vec![0; pins.words()]);
    let mut seen = std::collections::HashSet::new();
    for cycle in 0..1000 {
        support::draw_inputs(&pins, &mut random, &mut values);
        if let Some((name, most)) = limited {
            values[pins.port(name).unwrap().words.start] = 1 + random.below(most);
        }
        model.cycle(&mut values).unwrap();
        support::assert_cycle("jit", &mut jit, &values, cycle);
        support::assert_cycle("icarus", &mut icarus, &values, cycle);
        let outputs = pins.iter().filter(|pin| pin.role == Role::Output);
        seen.insert(
            outputs
                .map(|pin| values[pin.words.start])
                .collect::<Vec<_>>(),
        );
    }
    assert!(seen.len() > 1, "the stimulus never moved an output");
}

#[test]
fn synchronous_fifo() {
    check(
        SynchronousFIFO::<Bits<40>, 3, 4, 2>::default(),
        bindings!(clock; read, write, data_in),
        None,
    );
}

#[test]
fn register_fifo() {
    check(
        RegisterFIFO::<Bits<9>>::default(),
        bindings!(clock; read, write, data_in),
        None,
    );
}

#[test]
fn width_reducing_fifo() {
    let reducer = FIFOReducerN::<32, 8>::new(WordOrder::MostSignificantFirst);
    check(reducer, bindings!(clock; data_in, empty, full), None);
}

#[test]
fn width_expanding_fifo() {
    let expander = FIFOExpanderN::<4, 16>::new(WordOrder::LeastSignificantFirst);
    check(expander, bindings!(clock; data_in, empty, full), None);
}

#[test]
fn spi_master() {
    let config = SPIConfig {
        clock_speed: 48_000_000,
        cs_off: true,
        mosi_off: false,
        speed_hz: 3_000_000,
        cpha: true,
        cpol: false,
    };
    let bindings: Bindings<SPIMaster<64>> = bindings!(clock; bits_outbound, data_outbound, start_send, continued_transaction, wires.miso);
    check(
        SPIMaster::<64>::new(config),
        bindings,
        Some(("bits_outbound", 9)),
    );
}

#[test]
fn pulse_width_modulator() {
    check(
        PulseWidthModulator::<5>::default(),
        bindings!(clock; enable, threshold),
        None,
    );
}

#[test]
fn strobe() {
    check(
        Strobe::<32>::new(1_000, 100.0),
        bindings!(clock; enable),
        None,
    );
}

#[test]
fn fir_filter() {
    let filter = MultiplyAccumulateSymmetricFiniteImpulseResponseFilter::<3>::new(&[
        -900, 2, 30_000, 2, -900,
    ]);
    check(filter, bindings!(clock; data_in, strobe_in), None);
}

#[test]
fn delay_line() {
    check(
        DelayLine::<Bits<8>, 8, 3>::default(),
        bindings!(clock; data_in, delay),
        None,
    );
}

#[test]
fn edge_detector() {
    check(
        EdgeDetector::new(true),
        bindings!(clock; input_signal),
        None,
    );
}

#[test]
fn register_with_an_initial_value() {
    check(
        DFFWithInit::<Bits<12>>::new(0xabc.into()),
        bindings!(clock; d),
        None,
    );
}

#[test]
fn register_alone() {
    check(DFF::<Bits<3>>::default(), bindings!(clock; d), None);
}

#[test]
fn roms_alone() {
    let squares = || (0..11u32).map(|n| (n * n).to_bits::<7>());
    check(
        ROM::<Bits<7>, 4>::from(squares()),
        bindings!(; address),
        None,
    );
    check(
        SyncROM::<Bits<7>, 4>::from(squares()),
        bindings!(clock; address),
        None,
    );
}
