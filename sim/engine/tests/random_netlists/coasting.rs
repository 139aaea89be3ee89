//! A run is the same whether `jit` coasts through it in its compiled loop, or the driver steps it.

use crate::block;
use crate::design::Design;
use gatepress_engine::stream::stretch::{Coasted, Stretch};
use gatepress_engine::stream::{
    self, Ending, Fault, FaultKind, Frame, Random, Sink, Traffic, Violation,
};
use gatepress_engine::{Engine, Error, Jit, Pins, Setup};
use gatepress_hdl::prelude::*;
use gatepress_netlist::Netlist;
use std::ops::ControlFlow;

/// Counts the cycles that the driver steps.
struct Counted {
    jit: Jit,
    may_coast: bool,
    steps: u64,
}

impl Engine for Counted {
    fn pins(&self) -> &Pins {
        self.jit.pins()
    }

    fn cycle(&mut self, values: &mut [u64]) -> Result<(), Error> {
        self.steps += 1;
        self.jit.cycle(values)
    }

    fn coast(&mut self, values: &mut [u64], stretch: &Stretch) -> Option<Coasted<'_>> {
        self.may_coast.then(|| self.jit.coast(values, stretch))?
    }
}

/// All that a sink is told, and how the run ended.
#[derive(Default, PartialEq)]
struct Transcript {
    bytes: Vec<u8>,
    cycles: Vec<u64>,
    progress: Vec<u64>,
    frames: Vec<Frame>,
    total_cycles: u64,
    fault: Option<Fault>,
    assertion: Option<String>,
}

impl Sink for Transcript {
    fn beats(&mut self, _: usize, bytes: &[u8], cycles: &[u64]) -> ControlFlow<()> {
        self.bytes.extend(bytes);
        self.cycles.extend(cycles);
        ControlFlow::Continue(())
    }

    fn end(&mut self, _: usize, _: u64, _: bool) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    fn restart(&mut self, _: usize) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    fn progress(&mut self, input_bytes: u64) {
        self.progress.push(input_bytes);
    }
}

fn run(engine: &mut dyn Engine, frames: &Vec<Vec<u8>>, traffic: &Traffic) -> Option<Transcript> {
    let mut heard = Transcript::default();
    let run = stream::drive(engine, frames, &mut heard, traffic).ok()?;
    Some(Transcript {
        frames: run.frames,
        total_cycles: run.total_cycles,
        fault: run.fault,
        assertion: run.assertion,
        ..heard
    })
}

/// Gives the run, and how many of its cycles `jit` coasted through.
fn compare(
    jit: Jit,
    netlist: &Netlist,
    frames: &Vec<Vec<u8>>,
    traffic: &Traffic,
) -> (Transcript, u64) {
    let straight = Jit::straight(netlist, &Setup::default()).unwrap();
    let [(coasting, steps), (stepped, _)] =
        [(jit, true), (straight, false)].map(|(jit, may_coast)| {
            let mut engine = Counted {
                jit,
                may_coast,
                steps: 0,
            };
            (run(&mut engine, frames, traffic).unwrap(), engine.steps)
        });
    let ends = |run: &Transcript| (run.total_cycles, run.fault, run.assertion.clone());
    assert_eq!(ends(&coasting), ends(&stepped), "{traffic:?}");
    assert!(coasting == stepped, "the runs differ under {traffic:?}");
    let coasted = stepped.total_cycles - steps;
    (stepped, coasted)
}

fn rehearsed(netlist: &Netlist, frames: &Vec<Vec<u8>>, traffic: &Traffic) -> Jit {
    let rehearse = |stand_in: &mut dyn Engine| _ = run(stand_in, frames, traffic);
    Jit::rehearsed(netlist, &Setup::default(), rehearse).unwrap()
}

fn noise(random: &mut Random, bytes: u64) -> Vec<u8> {
    (0..bytes).map(|_| random.next_u64() as u8).collect()
}

fn any_traffic(random: &mut Random) -> Traffic {
    let mut stall = || [0.0, 0.0, 0.3, 0.9][random.below(4) as usize];
    let traffic = Traffic::default().stalls(stall(), stall()).patience(300);
    let traffic = traffic.seed(random.next_u64()).ending(Ending::Either);
    match random.below(6) {
        0 => traffic.bursts(true, true),
        1 => traffic.reset_at(random.below(1000)),
        2 => traffic.split(1, [3]),
        _ => traffic,
    }
}

/// Each rehearsal is much shorter than its run, so the loop meets what it was not built for.
#[test]
fn random_designs_coast_as_they_step() {
    let (mut cycles, mut coasted, mut faults) = (0, 0, Vec::new());
    for seed in 0..300 {
        let random = &mut Random::new(seed);
        let design = block::describe(&Design::streamed(random, 4000));
        let netlist = Netlist::elaborate("random", &design).unwrap();
        let pins = Pins::of(&netlist, &Setup::default()).unwrap();
        let beat_bytes = pins.port("s_axis_tkeep").unwrap().width as u64;
        let frames = Vec::from_iter([3000, 20, 500].map(|beats| {
            let bytes = random.below(beats * beat_bytes);
            noise(random, bytes)
        }));
        let (traffic, bytes) = (any_traffic(random), beat_bytes << (4 + random.below(7)));
        let jit = rehearsed(&netlist, &vec![noise(random, bytes)], &traffic);
        let (run, in_loop) = compare(jit, &netlist, &frames, &traffic);
        (cycles, coasted) = (cycles + run.total_cycles, coasted + in_loop);
        faults.push(run.fault.map(|fault| fault.kind));
    }
    assert!(
        2 * coasted > cycles,
        "only {coasted} of {cycles} cycles ran in the loop"
    );
    let on_output = |violation| {
        Some(FaultKind::Rule {
            stream: "m_axis",
            violation,
        })
    };
    let violations = [
        Violation::Withdrawn,
        Violation::Changed("tdata"),
        Violation::EarlyUser,
        Violation::ShortBeat(0),
    ];
    for fault in violations.map(on_output).into_iter().chain([None]) {
        assert!(faults.contains(&fault), "no run ended in {fault:?}");
    }
}

/// Passes bytes on, inverted from cycle `turns` onwards. It fails an assertion in cycle `fails`, and
/// from cycle `hangs` it moves no beat.
#[derive(LogicBlock)]
struct Moody {
    clk: Signal<In, Clock>,
    rst: Signal<In, Bit>,
    s_axis_tdata: Signal<In, Bits<8>>,
    s_axis_tkeep: Signal<In, Bit>,
    s_axis_tlast: Signal<In, Bit>,
    s_axis_tvalid: Signal<In, Bit>,
    s_axis_tready: Signal<Out, Bit>,
    m_axis_tdata: Signal<Out, Bits<8>>,
    m_axis_tkeep: Signal<Out, Bit>,
    m_axis_tlast: Signal<Out, Bit>,
    m_axis_tuser: Signal<Out, Bit>,
    m_axis_tvalid: Signal<Out, Bit>,
    m_axis_tready: Signal<In, Bit>,
    cycle: DFF<Bits<32>>,
    #[reset]
    has_turned: DFF<Bit>,
    turns: Constant<Bits<32>>,
    fails: Constant<Bits<32>>,
    hangs: Constant<Bits<32>>,
}

impl Logic for Moody {
    #[hdl_gen]
    fn update(&mut self) {
        assert!(self.cycle.q.val() != 0xffff_ffff, "the count never wraps");
        assert!(self.cycle.q.val() != self.fails.val(), "its time has come");
        self.cycle.d.next = self.cycle.q.val() + 1;
        if self.cycle.q.val() == self.turns.val() {
            self.has_turned.d.next = true;
        }
        let is_awake = self.cycle.q.val() < self.hangs.val();
        self.s_axis_tready.next = self.m_axis_tready.val() && is_awake;
        self.m_axis_tvalid.next = self.s_axis_tvalid.val() && is_awake;
        self.m_axis_tdata.next = match self.has_turned.q.val() {
            true => !self.s_axis_tdata.val(),
            false => self.s_axis_tdata.val(),
        };
        self.m_axis_tkeep.next = self.s_axis_tkeep.val();
        self.m_axis_tlast.next = self.s_axis_tlast.val();
        self.m_axis_tuser.next = false;
    }
}

const NEVER: u64 = 1 << 31;

fn moody(turns: u64, fails: u64, hangs: u64) -> Netlist {
    let [turns, fails, hangs] = [turns, fails, hangs].map(|cycle| Constant::new(bits(cycle)));
    Netlist::elaborate(
        "moody",
        &with_defaults!(Moody {
            turns,
            fails,
            hangs
        }),
    )
    .unwrap()
}

#[test]
fn an_assertion_or_a_hang_in_the_loop_is_told_with_its_cycle() {
    let (short, long) = (vec![vec![7; 500]], vec![noise(&mut Random::new(1), 9000)]);
    for cycle in 5000..5010 {
        let traffic = Traffic::default().stalls(0.3, 0.0).patience(100);
        let [failed, hung] =
            [moody(NEVER, cycle, NEVER), moody(NEVER, NEVER, cycle)].map(|netlist| {
                let (run, coasted) = compare(
                    rehearsed(&netlist, &short, &traffic),
                    &netlist,
                    &long,
                    &traffic,
                );
                assert!(coasted > 4900);
                run
            });
        assert_eq!(failed.fault.unwrap().cycle, cycle);
        assert!(failed.assertion.unwrap().contains("its time has come"));
        assert!(matches!(hung.fault.unwrap().kind, FaultKind::Hang { .. }));
    }
}

#[test]
fn a_long_run_that_its_code_does_not_suit_is_compiled_again() {
    let (netlist, traffic) = (moody(200_000, NEVER, NEVER), Traffic::default());
    let frames = vec![noise(&mut Random::new(2), 2_000_000)];
    let unrehearsed = Jit::new(&netlist, &Setup::default()).unwrap();
    for jit in [rehearsed(&netlist, &frames, &traffic), unrehearsed] {
        let (_, coasted) = compare(jit, &netlist, &frames, &traffic);
        let is_split = (700_000..1_900_000).contains(&coasted);
        assert!(is_split, "{coasted} cycles ran in the loop");
    }
}
