//! Children, registers and bundles, and stock blocks among them.

use crate::tables::{Row, check, design};
use gatepress_hdl::prelude::*;
use gatepress_netlist::Netlist;

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct Slot<T: Synth> {
    valid: Bit,
    data: T,
}

#[derive(LogicInterface, Default)]
#[join = "Sink"]
struct Source {
    slot: Signal<Out, Slot<Bits<7>>>,
    ready: Signal<In, Bit>,
}

#[derive(LogicInterface, Default)]
#[join = "Source"]
struct Sink {
    slot: Signal<In, Slot<Bits<7>>>,
    ready: Signal<Out, Bit>,
}

design! {
    Stage {
        clk: Signal<In, Clock>,
        rst: Signal<In, Bit>,
        input: Sink,
        output: Source,
        #[reset(valid = false)]
        held: DFF<Slot<Bits<7>>>,
    }
    fn update(&mut self) {
        if self.output.ready.val() {
            self.held.d.next = self.input.slot.val();
        }
        self.output.slot.next = self.held.q.val();
        self.input.ready.next = self.output.ready.val();
    }
}

design! {
    Pipe { clk: Signal<In, Clock>, rst: Signal<In, Bit>, input: Sink, output: Source, first: Stage, second: Option<Stage> }
    fn update(&mut self) {
        self.input.link(&mut self.first.input);
        if let Some(second) = &mut self.second {
            self.first.output.join(&mut second.input);
            self.output.link(&mut second.output);
        } else {
            Source::link(&mut self.output, &mut self.first.output);
        }
    }
}

fn two_stages() -> Pipe {
    with_defaults!(Pipe {
        second: Some(Stage::default())
    })
}

/// `rst`, the slot and `ready`; then `ready` and the slot. A reset clears only the lowest bit.
const TWO_STAGES: &[Row] = &[
    (&[0, 0x11, 1], &[1, 0]),
    (&[0, 0x21, 1], &[1, 0]),
    (&[0, 0x31, 0], &[0, 0x11]),
    (&[1, 0x31, 0], &[0, 0x11]),
    (&[0, 0x31, 1], &[1, 0x10]),
    (&[0, 0x41, 1], &[1, 0x20]),
    (&[0, 0x51, 1], &[1, 0x31]),
];

#[test]
fn parts_take_the_clock_and_the_reset_and_registers_hold() {
    check(two_stages(), TWO_STAGES);
    check(
        Pipe::default(),
        &[(&[0, 0x11, 1], &[1, 0]), (&[0, 0x21, 1], &[1, 0x11])],
    );
}

#[test]
fn an_inner_struct_is_a_signal_for_each_field() {
    let netlist = Netlist::elaborate("pipe", &two_stages()).unwrap();
    let paths = Vec::from_iter(netlist.signals().iter().map(|signal| signal.path()));
    for path in ["input_slot", "second.input_slot_valid", "second.held_data"] {
        assert!(paths.iter().any(|own| own == path), "{path} in {paths:?}");
    }
}

#[test]
fn rust_hdls_own_checks_accept_the_unwritten_wiring() {
    let mut pipe = two_stages();
    pipe.connect_all();
    check_all(&pipe).unwrap();
}

#[test]
fn a_line_of_the_kernel_overrides_the_unwritten_one_and_a_reset_overrides_that() {
    design! {
        Counter { clk: Signal<In, Clock>, rst: Signal<In, Bit>, count: Signal<Out, Bits<4>>, #[reset(bits(9))] held: DFF<Bits<4>> }
        fn update(&mut self) {
            self.held.d.next = self.held.d.next + 1;
            self.count.next = self.held.q.val();
        }
    }
    design! {
        Restarts { clk: Signal<In, Clock>, rst: Signal<In, Bit>, restart: Signal<In, Bit>, count: Signal<Out, Bits<4>>, counter: Counter }
        fn update(&mut self) {
            self.counter.rst.next = self.restart.val();
            self.count.next = self.counter.count.val();
        }
    }
    check(
        Restarts::default(),
        &[
            (&[1, 0], &[0]),
            (&[0, 1], &[1]),
            (&[0, 0], &[9]),
            (&[0, 0], &[10]),
        ],
    );
}

#[test]
fn inputs_whose_joined_names_clash_stay_apart() {
    #[derive(LogicInterface, Default)]
    struct Io {
        a: Signal<In, Bits<8>>,
    }
    design! {
        Clash { io: Io, io_a: Signal<In, Bits<8>>, first: Signal<Out, Bits<8>>, second: Signal<Out, Bits<8>> }
        fn update(&mut self) {
            self.first.next = self.io.a.val();
            self.second.next = self.io_a.val();
        }
    }
    check(Clash::default(), &[(&[0x11, 0x22], &[0x11, 0x22])]);
}

#[test]
fn registers_that_were_cloned_stay_apart() {
    design! {
        Line { clk: Signal<In, Clock>, a: Signal<In, Bits<8>>, y: Signal<Out, Bits<8>>, taps: Vec<DFF<Bits<8>>> }
        fn update(&mut self) {
            let mut last = self.a.val();
            for tap in &mut self.taps {
                tap.d.next = last;
                last = tap.q.val();
            }
            self.y.next = last;
        }
    }
    check(
        with_defaults!(Line {
            taps: vec![DFF::default(); 2]
        }),
        DELAY_OF_TWO,
    );
}

const DELAY_OF_TWO: &[Row] = &[(&[5], &[0]), (&[6], &[0]), (&[7], &[5]), (&[8], &[6])];

#[test]
fn a_clock_through_children_is_not_late() {
    #[derive(LogicInterface, Default)]
    struct Clocks {
        to: Signal<Out, Clock>,
    }
    design! {
        Buffer { from: Signal<In, Clock>, out: Clocks }
        fn update(&mut self) {
            self.out.to.next = self.from.val();
        }
    }
    design! {
        Tree { from: Signal<In, Clock>, to: Signal<Out, Clock>, buffers: [Buffer; 2] }
        fn update(&mut self) {
            self.buffers[0].from.next = self.buffers[1].out.to.val();
            self.to.next = self.buffers[0].out.to.val();
        }
    }
    design! {
        Delay { clk: Signal<In, Clock>, a: Signal<In, Bits<8>>, y: Signal<Out, Bits<8>>, tree: Tree, first: DFF<Bits<8>>, second: DFF<Bits<8>> }
        fn update(&mut self) {
            self.second.clock.next = self.tree.to.val();
            self.first.d.next = self.a.val();
            self.second.d.next = self.first.q.val();
            self.y.next = self.second.q.val();
        }
    }
    check(Delay::default(), DELAY_OF_TWO);
}

#[test]
fn a_stock_widget_is_a_child_like_any_other() {
    #[derive(LogicBlock)]
    struct Edges {
        clk: Signal<In, Clock>,
        level: Signal<In, Bit>,
        rose: Signal<Out, Bit>,
        detector: EdgeDetector,
    }
    impl Logic for Edges {
        #[hdl_gen]
        fn update(&mut self) {
            clock!(self, clk, detector);
            self.detector.input_signal.next = self.level.val();
            self.rose.next = self.detector.edge_signal.val();
        }
    }
    let edges = with_defaults!(Edges {
        detector: EdgeDetector::new(true)
    });
    check(
        edges,
        &[(&[0], &[0]), (&[1], &[0]), (&[1], &[1]), (&[1], &[0])],
    );
}

mod stock_parent {
    use super::{Pipe, Sink, Source, TWO_STAGES, two_stages};
    use crate::tables::{check_bound, design};
    use gatepress_engine::bindings;
    use rust_hdl::prelude::*;

    design! {
        Wrapper { clk: Signal<In, Clock>, rst: Signal<In, Bit>, first: Sink, last: Source, pipe: Pipe }
        #[hdl_gen]
        fn update(&mut self) {
            self.pipe.clk.next = self.clk.val();
            self.pipe.rst.next = self.rst.val();
            Sink::link(&mut self.first, &mut self.pipe.input);
            Source::link(&mut self.last, &mut self.pipe.output);
        }
    }

    #[test]
    fn holds_these_blocks_and_links_their_bundles() {
        let wrapper = Wrapper {
            pipe: two_stages(),
            ..Wrapper::default()
        };
        check_bound(
            wrapper,
            bindings!(clk; rst, first.slot, last.ready),
            TWO_STAGES,
        );
    }
}
