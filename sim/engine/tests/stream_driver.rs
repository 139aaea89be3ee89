//! The stream driver, against a software stand-in for a design that can be told to misbehave.

use gatepress_engine::stream::{
    self, Ending, FaultKind, Random, Run, Sink, Source, Traffic, Violation, drive,
};
use gatepress_engine::{Engine, Error, Pins, Role};
use proptest::prelude::*;
use std::io::{self, Read};
use std::ops::ControlFlow;

/// Changes the outputs of a cycle, given its number, and may mark bits as unknown.
type Meddler = fn(u64, &mut Wires);

struct Wires<'a> {
    pins: &'a Pins,
    values: &'a mut [u64],
    unknown: &'a mut [u64],
}

impl Wires<'_> {
    fn word(&self, port: &str) -> usize {
        self.pins.port(port).unwrap().words.start
    }

    fn get(&self, port: &str) -> u64 {
        self.values[self.word(port)]
    }

    fn set(&mut self, port: &str, value: u64) {
        self.values[self.word(port)] = value;
    }

    fn blur(&mut self, port: &str) {
        self.unknown[self.word(port)] = 1;
    }
}

/// One register stage from input to output.
struct Echo {
    pins: Pins,
    held: Option<Vec<Vec<u64>>>,
    cycle: u64,
    meddle: Meddler,
    unknown: Vec<u64>,
    has_unknowns: bool,
    history: Vec<Vec<u64>>,
}

const PAYLOAD: [&str; 3] = ["tdata", "tkeep", "tlast"];

impl Echo {
    fn new(beat_bytes: usize, meddle: Meddler) -> Self {
        let pins = stream::pins(beat_bytes, beat_bytes);
        Self {
            unknown: vec![0; pins.words()],
            pins,
            has_unknowns: false,
            held: None,
            cycle: 0,
            meddle,
            history: Vec::new(),
        }
    }

    fn with_unknowns(mut self) -> Self {
        self.has_unknowns = true;
        self
    }

    fn column(&self, port: &str) -> Vec<u64> {
        let word = self.pins.port(port).unwrap().words.start;
        self.history.iter().map(|values| values[word]).collect()
    }
}

impl Engine for Echo {
    fn pins(&self) -> &Pins {
        &self.pins
    }

    fn cycle(&mut self, values: &mut [u64]) -> Result<(), Error> {
        let words = |side, name| {
            let port = self.pins.port(&format!("{side}_axis_{name}"));
            port.unwrap().words.clone()
        };
        for (name, value) in PAYLOAD.iter().zip(self.held.iter().flatten()) {
            values[words("m", name)].copy_from_slice(value);
        }
        let offered = PAYLOAD.iter().map(|name| values[words("s", name)].to_vec());
        let offered = offered.collect();
        self.unknown.fill(0);
        let mut wires = Wires {
            pins: &self.pins,
            values,
            unknown: &mut self.unknown,
        };
        let advance = self.held.is_none() || wires.get("m_axis_tready") == 1;
        wires.set("m_axis_tvalid", self.held.is_some().into());
        wires.set("s_axis_tready", advance.into());
        if wires.get("rst") == 1 {
            self.held = None;
        } else if advance {
            self.held = (wires.get("s_axis_tvalid") == 1).then_some(offered);
        }
        (self.meddle)(self.cycle, &mut wires);
        self.cycle += 1;
        self.history.push(values.to_vec());
        Ok(())
    }

    fn unknown_bits(&self) -> Option<&[u64]> {
        self.has_unknowns.then_some(&self.unknown)
    }
}

#[derive(Default)]
struct Frames {
    finished: Vec<Vec<u8>>,
    open: Vec<u8>,
}

impl Sink for Frames {
    fn beats(&mut self, frame: usize, bytes: &[u8], _: &[u64]) -> ControlFlow<()> {
        assert_eq!(frame, self.finished.len());
        self.open.extend(bytes);
        if self.open.len() > 1 << 18 {
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }

    fn end(&mut self, _: usize, _: u64, _: bool) -> ControlFlow<()> {
        self.finished.push(std::mem::take(&mut self.open));
        ControlFlow::Continue(())
    }

    fn restart(&mut self, _: usize) -> ControlFlow<()> {
        self.open.clear();
        ControlFlow::Continue(())
    }
}

fn run(echo: &mut Echo, source: &dyn Source, traffic: &Traffic) -> (Run, Vec<Vec<u8>>) {
    let mut sink = Frames::default();
    let run = drive(echo, source, &mut sink, traffic).unwrap();
    (run, sink.finished)
}

fn fault_of(traffic: Traffic, meddle: Meddler) -> (u64, FaultKind) {
    fault_in(Echo::new(4, meddle), traffic)
}

fn fault_in(mut echo: Echo, traffic: Traffic) -> (u64, FaultKind) {
    let (run, _) = run(&mut echo, &vec![[7; 400]], &traffic);
    let fault = run.fault.expect("the fault went unseen");
    (fault.cycle, fault.kind)
}

fn on_output(violation: Violation) -> FaultKind {
    let stream = "m_axis";
    FaultKind::Rule { stream, violation }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::with_cases(200)
    })]

    #[test]
    fn frames_arrive_whole(
        frames in prop::collection::vec(prop::collection::vec(any::<u8>(), 0..50), 0..4),
        beat_bytes in prop::sample::select(vec![1, 2, 4, 8, 16]),
        stalls in (0.0..0.8, 0.0..0.8),
        seed: u64,
        reset_at in 0..100u64,
    ) {
        let traffic = Traffic::default()
            .seed(seed)
            .stalls(stalls.0, stalls.1)
            .ending(Ending::Either)
            .reset_at(reset_at);
        let (run, echoed) = run(&mut Echo::new(beat_bytes, |_, _| {}), &frames, &traffic);
        prop_assert_eq!(run.fault, None);
        prop_assert_eq!(&echoed, &frames);
        for (frame, bytes) in run.frames.iter().zip(&frames) {
            prop_assert_eq!(frame.input_bytes, bytes.len() as u64);
            prop_assert_eq!(frame.output_bytes, bytes.len() as u64);
        }
    }
}

#[test]
fn overlapping_frames_each_count_their_own_cycles() {
    let frames = vec![vec![1; 12], vec![], vec![2; 5]];
    let (run, _) = run(&mut Echo::new(4, |_, _| {}), &frames, &Traffic::default());
    let spans = run.frames.iter();
    let spans: Vec<_> = spans
        .map(|f| {
            (
                f.first_input_cycle,
                f.first_output_cycle,
                f.last_output_cycle,
            )
        })
        .collect();
    assert_eq!(spans, [(1, 2, 4), (4, 5, 5), (5, 6, 7)]);
    assert_eq!(run.cycles(), 4 + 2 + 3);
    assert_eq!(run.setup_cycles(), 1 + 16);
    assert_eq!(run.total_cycles, 8 + 16);
}

#[test]
fn the_empty_beat_ending_adds_a_beat_of_garbage() {
    let mut echo = Echo::new(4, |_, _| {});
    let traffic = Traffic::default().ending(Ending::EmptyBeat);
    run(&mut echo, &vec![[0; 4]], &traffic);
    assert_eq!(echo.column("s_axis_tkeep")[1..3], [15, 0]);
    assert_eq!(echo.column("s_axis_tlast")[1..3], [0, 1]);
    assert_eq!(echo.column("s_axis_tvalid")[..4], [0, 1, 1, 0]);
    let is_garbage = echo.column("s_axis_tdata").into_iter().map(|x| x != 0);
    assert!(is_garbage.take(4).eq([true, false, true, true]));
}

/// The length of each input beat that moved, and whether it had `tlast`.
fn beats_sent(traffic: &Traffic, frames: &Vec<Vec<u8>>) -> Vec<(u32, bool)> {
    let mut echo = Echo::new(8, |_, wires| wires.set("m_axis_tvalid", 0));
    run(&mut echo, frames, &traffic.clone().patience(9));
    let [valid, data, keep, last] =
        ["tvalid", "tdata", "tkeep", "tlast"].map(|name| echo.column(&format!("s_axis_{name}")));
    let moved = Vec::from_iter((0..valid.len()).filter(|&cycle| valid[cycle] == 1));
    let length = |cycle: usize| keep[cycle].count_ones();
    let bytes = |&cycle: &usize| data[cycle].to_le_bytes()[..length(cycle) as usize].to_vec();
    assert!(moved.iter().flat_map(bytes).eq(frames.concat()));
    Vec::from_iter(moved.iter().map(|&cycle| (length(cycle), last[cycle] == 1)))
}

#[test]
fn a_frame_is_split_where_the_traffic_says() {
    let frames = vec![vec![9; 9], Vec::from_iter(0..48), vec![1; 3]];
    let traffic = Traffic::default()
        .split(2, [0, 3, 4])
        .split(1, [12, 24, 32]);
    let beats = beats_sent(&traffic, &frames);
    let lengths = Vec::from_iter(beats.iter().map(|beat| beat.0));
    assert_eq!(lengths, [8, 1, 8, 4, 8, 4, 8, 0, 8, 8, 0, 3, 0]);
    let ends = (0..beats.len()).filter(|&beat| beats[beat].1);
    assert!(ends.eq([1, 9, 12]));
}

#[test]
fn short_beats_by_chance_have_every_length() {
    let frames = vec![
        Vec::from_iter((0..70_000u32).map(|n| (n % 251) as u8)),
        vec![],
    ];
    let beats = beats_sent(&Traffic::default().short_beats(0.1), &frames);
    assert!((0..=8).all(|length| beats.contains(&(length, false))));
    assert_eq!(beats.iter().filter(|beat| beat.1).count(), 2);
}

/// Gives one byte at each read.
struct Trickle(Vec<u8>);

impl Source for Trickle {
    fn frame_count(&self) -> usize {
        1
    }

    fn open(&self, _: usize) -> io::Result<Box<dyn Read + '_>> {
        let empty: Box<dyn Read> = Box::new(io::empty());
        let bytes = self.0.chunks(1);
        Ok(bytes.fold(empty, |before, byte| Box::new(before.chain(byte))))
    }
}

#[test]
fn the_stimulus_does_not_depend_on_the_reader() {
    let bytes: Vec<u8> = (0..99).collect();
    let traffic = Traffic::default().seed(3).stalls(0.5, 0.5);
    let [mut whole, mut trickled] = [(); 2].map(|()| Echo::new(4, |_, _| {}));
    run(&mut whole, &vec![&bytes], &traffic);
    run(&mut trickled, &Trickle(bytes), &traffic);
    assert_eq!(whole.history, trickled.history);
}

#[test]
fn a_frame_may_outgrow_every_buffer() {
    let mut random = Random::new(1);
    let frames = vec![Vec::from_iter(
        (0..140_001).map(|_| random.next_u64() as u8),
    )];
    let (_, echoed) = run(&mut Echo::new(16, |_, _| {}), &frames, &Traffic::default());
    assert!(echoed == frames);
}

#[test]
fn a_seed_means_the_same_run_in_every_release() {
    assert_eq!(Random::new(0).next_u64(), 0xe220_a839_7b1d_cdaf);
    let traffic = Traffic::default().seed(7).stalls(0.3, 0.3);
    let (run, _) = run(&mut Echo::new(1, |_, _| {}), &vec![[0; 1000]], &traffic);
    assert_eq!(run.cycles(), 1746);
}

#[test]
fn each_broken_rule_is_named_with_its_cycle() {
    let calm = Traffic::default;
    let short: Meddler = |cycle, wires| wires.set("m_axis_tkeep", if cycle == 9 { 7 } else { 15 });
    assert_eq!(
        fault_of(calm(), short),
        (9, on_output(Violation::ShortBeat(7)))
    );
    let gapped: Meddler = |_, wires| wires.set("m_axis_tkeep", 15 - wires.get("m_axis_tlast"));
    assert_eq!(
        fault_of(calm(), gapped),
        (101, on_output(Violation::GappedKeep(14)))
    );
    let user: Meddler = |cycle, wires| wires.set("m_axis_tuser", (cycle == 5).into());
    assert_eq!(fault_of(calm(), user), (5, on_output(Violation::EarlyUser)));

    let stalling = || calm().stalls(0.0, 0.5);
    let changing: Meddler = |cycle, wires| wires.set("m_axis_tdata", cycle);
    assert_eq!(
        fault_of(stalling(), changing).1,
        on_output(Violation::Changed("tdata"))
    );
    let blinking: Meddler = |cycle, wires| {
        wires.set("m_axis_tvalid", wires.get("m_axis_tvalid") & cycle);
    };
    assert_eq!(
        fault_of(stalling(), blinking).1,
        on_output(Violation::Withdrawn)
    );
}

#[test]
fn unknown_bits_count_only_where_they_matter() {
    let fault_of = |meddle| fault_in(Echo::new(4, meddle).with_unknowns(), Traffic::default());
    let data = fault_of(|_, wires| wires.blur("m_axis_tdata"));
    assert_eq!(data, (2, on_output(Violation::Unknown("tdata"))));
    let valid = fault_of(|_, wires| wires.blur("m_axis_tvalid"));
    assert_eq!(valid, (1, on_output(Violation::Unknown("tvalid"))));
    let (cycle, ready) = fault_of(|_, wires| wires.blur("s_axis_tready"));
    assert_eq!(
        (cycle, &*ready.to_string()),
        (1, "s_axis: tready is X or Z")
    );
}

#[test]
fn a_hang_is_reported_from_its_last_beat() {
    let freezing: Meddler = |cycle, wires| {
        if cycle > 20 {
            wires.set("s_axis_tready", 0);
            wires.set("m_axis_tvalid", 0);
        }
    };
    let hang = FaultKind::Hang { cycles: 164 };
    assert_eq!(
        fault_of(Traffic::default().patience(100), freezing),
        (20, hang)
    );
}

#[test]
fn the_drivers_own_pauses_are_no_hang() {
    let traffic = Traffic::default().patience(0).stalls(0.999, 0.999);
    let (run, _) = run(&mut Echo::new(4, |_, _| {}), &vec![[1; 9]], &traffic);
    assert_eq!((run.fault, run.frames.len()), (None, 1));
}

#[test]
fn output_beyond_the_input_is_a_fault() {
    let stray: Meddler = |cycle, wires| {
        if cycle == 110 {
            wires.set("m_axis_tvalid", 1);
        }
    };
    assert_eq!(
        fault_of(Traffic::default(), stray),
        (110, FaultKind::Unasked)
    );
}

#[test]
fn output_may_not_run_ahead_of_a_pausing_input() {
    let eager: Meddler = |_, wires| wires.set("m_axis_tvalid", 1);
    let starved = Traffic::default().stalls(0.99, 0.0);
    assert_eq!(fault_of(starved, eager), (1, FaultKind::Unasked));
}

#[test]
fn a_sink_can_stop_an_endless_frame() {
    let endless: Meddler = |_, wires| {
        wires.set("m_axis_tvalid", 1);
        wires.set("m_axis_tkeep", 0xffff);
        wires.set("m_axis_tlast", 0);
    };
    let (run, echoed) = run(&mut Echo::new(16, endless), &vec![[1]], &Traffic::default());
    assert_eq!((run.fault, echoed.len()), (None, 0));
}

#[test]
fn a_missing_port_is_named() {
    let mut echo = Echo::new(1, |_, _| {});
    echo.pins = Pins::default();
    echo.pins.add("s_axis_tdata", 8, Role::Input);
    let result = drive(
        &mut echo,
        &vec![[1]],
        &mut Frames::default(),
        &Traffic::default(),
    );
    assert_eq!(
        result.unwrap_err().to_string(),
        "port `s_axis_tvalid` is missing"
    );
}
