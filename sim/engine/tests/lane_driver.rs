//! A run in a vector lane is the same as under `drive`, down to the garbage in its pauses, and fails
//! just when that one does.

use gatepress_engine::stream::{
    Ending, Finish, Job, Jobs, LaneDriver, Random, Sink, Traffic, drive,
};
use gatepress_engine::{Engine, InstructionSet, Jit, PowerUp, Setup};
use gatepress_hdl::prelude::*;
use gatepress_netlist::Netlist;
use std::ops::ControlFlow;
use std::rc::Rc;

const RUNS: usize = 150;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Flaw {
    #[default]
    None,
    Withdraws,
    ChangesData,
    ChangesLast,
    ShortBeat,
    GappedKeep,
    EarlyUser,
    Hangs,
    Unasked,
    Asserts,
}

/// Passes beats on, mixed with all that its inputs and its power-up have ever been.
#[derive(LogicBlock, Default)]
struct Leaky {
    clk: Signal<In, Clock>,
    rst: Signal<In, Bit>,
    s_axis_tdata: Signal<In, Bits<16>>,
    s_axis_tkeep: Signal<In, Bits<2>>,
    s_axis_tlast: Signal<In, Bit>,
    s_axis_tvalid: Signal<In, Bit>,
    s_axis_tready: Signal<Out, Bit>,
    m_axis_tdata: Signal<Out, Bits<16>>,
    m_axis_tkeep: Signal<Out, Bits<2>>,
    m_axis_tlast: Signal<Out, Bit>,
    m_axis_tuser: Signal<Out, Bit>,
    m_axis_tvalid: Signal<Out, Bit>,
    m_axis_tready: Signal<In, Bit>,
    history: DFF<Bits<16>>,
    #[reset]
    is_full: DFF<Bit>,
    #[reset]
    is_stuck: DFF<Bit>,
    data: DFF<Bits<16>>,
    keep: DFF<Bits<2>>,
    last: DFF<Bit>,
    user: DFF<Bit>,
    _flaw: Flaw,
}

impl Logic for Leaky {
    #[hdl_gen]
    fn update(&mut self) {
        let (history, is_full) = (self.history.q.val(), self.is_full.q.val());
        let mut mixed = (history << 5) + (history >> 3) + self.s_axis_tdata.val();
        mixed = mixed + bit_cast::<16, 2>(self.s_axis_tkeep.val());
        if self.s_axis_tlast.val() {
            mixed = mixed + 0x111;
        }
        if self.m_axis_tready.val() {
            mixed = mixed + 0x2345;
        }
        self.history.d.next = mixed + 7;

        let takes = !is_full && !self.is_stuck.q.val();
        self.s_axis_tready.next = takes;
        self.m_axis_tvalid.next = is_full;
        self.m_axis_tdata.next = self.data.q.val();
        self.m_axis_tkeep.next = self.keep.q.val();
        self.m_axis_tlast.next = self.last.q.val();
        self.m_axis_tuser.next = self.user.q.val();
        if self.m_axis_tready.val() {
            self.is_full.d.next = false;
        }
        if takes && self.s_axis_tvalid.val() {
            let last = self.s_axis_tlast.val();
            self.is_full.d.next = true;
            self.data.d.next = history;
            let keep = self.s_axis_tkeep.val();
            self.keep.d.next = if last && keep != 2 { keep } else { bits(3) };
            self.last.d.next = last;
            self.user.d.next = last && history.get_bit(4);
        }

        if history >> 9 == 77 {
            if self._flaw == Flaw::Withdraws {
                self.is_full.d.next = false;
            } else if self._flaw == Flaw::ChangesData {
                self.data.d.next = history;
            } else if self._flaw == Flaw::ChangesLast {
                self.last.d.next = true;
            } else if self._flaw == Flaw::ShortBeat {
                self.keep.d.next = bits(1);
            } else if self._flaw == Flaw::GappedKeep && takes && self.s_axis_tlast.val() {
                self.keep.d.next = bits(2);
            } else if self._flaw == Flaw::EarlyUser {
                self.user.d.next = true;
            } else if self._flaw == Flaw::Hangs {
                self.is_stuck.d.next = true;
            } else if self._flaw == Flaw::Unasked && !is_full {
                self.is_full.d.next = true;
                self.keep.d.next = bits(3);
                self.last.d.next = true;
            }
            assert!(self._flaw != Flaw::Asserts, "it asserts");
        }
    }
}

/// All that a sink was told, however it was cut into batches. It refuses one frame in 64.
#[derive(Clone, Debug, Default, PartialEq)]
struct Transcript {
    bytes: Vec<u8>,
    beat_cycles: Vec<u64>,
    short_beat: Option<u64>,
    ends: Vec<(usize, u64, bool, Option<u64>)>,
    restarts: Vec<(usize, usize)>,
    has_refused: bool,
}

impl Sink for Transcript {
    fn beats(&mut self, _: usize, bytes: &[u8], cycles: &[u64]) -> ControlFlow<()> {
        self.bytes.extend(bytes);
        self.beat_cycles.extend(cycles);
        ControlFlow::Continue(())
    }

    fn end(&mut self, frame: usize, cycle: u64, bad: bool) -> ControlFlow<()> {
        self.ends.push((frame, cycle, bad, self.short_beat.take()));
        self.has_refused = cycle % 64 == 40;
        match self.has_refused {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    }

    fn restart(&mut self, frame: usize) -> ControlFlow<()> {
        self.short_beat = None;
        self.restarts.push((frame, self.bytes.len()));
        ControlFlow::Continue(())
    }

    fn short_beat(&mut self, _: usize, cycle: u64) {
        self.short_beat.get_or_insert(cycle);
    }
}

/// The transcript and the cycles of a run that passed.
type Outcome = Option<(Transcript, u64)>;

fn job(index: usize) -> Job<'static> {
    let mut random = Random::new(index as u64);
    let frames = Vec::from_iter((0..random.below(10)).map(|_| {
        let most = 1 << random.below(8);
        Vec::from_iter((0..random.below(most)).map(|_| random.next_u64() as u8))
    }));
    let traffic = Traffic::default()
        .seed(random.next_u64())
        .ending(Ending::Either)
        .patience(random.below(100))
        .sparse(random.below(2) == 0)
        .until(random.below(1000))
        .fewest_frames(2)
        .short_beats([0.0, 0.1][random.below(2) as usize]);
    let traffic = match random.below(4) {
        0 => traffic,
        1 => traffic.stalls(0.3, 0.6),
        _ => traffic.bursts(random.below(3) > 0, random.below(3) > 0),
    };
    let resets = (0..random.below(4)).flat_map(|_| {
        let cycle = random.below(300);
        [cycle, cycle + random.below(3)]
    });
    Job {
        source: Rc::new(frames),
        traffic: traffic.resets(resets),
        power_up: index as u64,
    }
}

fn alone(jit: &mut Jit, job: &Job) -> Outcome {
    assert!(jit.power_up(job.power_up));
    let mut transcript = Transcript::default();
    let run = drive(jit, &*job.source, &mut transcript, &job.traffic).unwrap();
    (run.fault.is_none() && !transcript.has_refused).then_some((transcript, run.total_cycles))
}

#[derive(Default)]
struct Queue {
    started: usize,
    running: [(usize, Transcript); 32],
    outcomes: Vec<(usize, Outcome)>,
}

impl Jobs<'static> for Queue {
    fn start(&mut self, lane: usize) -> Option<Job<'static>> {
        self.running[lane].0 = self.started;
        self.started += 1;
        (self.started <= RUNS).then(|| job(self.started - 1))
    }

    fn sink(&mut self, lane: usize) -> &mut dyn Sink {
        &mut self.running[lane].1
    }

    fn finish(&mut self, lane: usize, finish: Finish) {
        let (index, transcript) = std::mem::take(&mut self.running[lane]);
        let outcome = match finish {
            Finish::Passed { total_cycles } => Some((transcript, total_cycles)),
            Finish::Failed => None,
            Finish::Dropped => panic!("run {index} is short"),
        };
        self.outcomes.push((index, outcome));
    }
}

/// Gives how many runs passed.
fn compare(_flaw: Flaw) -> usize {
    let netlist = Netlist::elaborate(
        "leaky",
        &Leaky {
            _flaw,
            ..Leaky::default()
        },
    )
    .unwrap();
    let setup = Setup {
        power_up: PowerUp::Random(0),
        ..Setup::default()
    };
    let mut jit = Jit::new(&netlist, &setup).unwrap();
    let expected = Vec::from_iter((0..RUNS).map(|index| alone(&mut jit, &job(index))));
    assert!(!InstructionSet::found().is_empty(), "this test needs AVX2");
    for set in InstructionSet::found() {
        let mut queue = Queue::default();
        let mut driver = LaneDriver::new(&netlist, set).unwrap().unwrap();
        driver.drive(&mut queue);
        assert_eq!(queue.outcomes.len(), RUNS);
        for (index, outcome) in queue.outcomes {
            assert_eq!(outcome, expected[index], "{set}, {_flaw:?}, run {index}");
        }
    }
    expected.iter().flatten().count()
}

#[test]
fn lanes_pass_and_fail_as_single_runs_do() {
    use Flaw::*;
    let sound = compare(None);
    assert!((RUNS * 3 / 4..RUNS).contains(&sound));
    let flaws = [
        Withdraws,
        ChangesData,
        ChangesLast,
        ShortBeat,
        GappedKeep,
        EarlyUser,
        Hangs,
        Unasked,
        Asserts,
    ];
    for flaw in flaws {
        let passed = compare(flaw);
        assert!(
            (1..sound).contains(&passed),
            "{flaw:?}: {passed} of {sound}"
        );
    }
}
