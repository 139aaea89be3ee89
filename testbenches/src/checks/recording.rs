//! Records any engine's run as a waveform.
//!
//! ```text
//! time (ns)  0    5    10   15   20
//! clk        ‾‾‾‾‾\____/‾‾‾‾\____/
//! signals    | cycle 0 | cycle 1 |
//! ```
//!
//! The recorder wraps the engine, so a run without one pays nothing.

use crate::{Error, Result};
use gatepress_engine::{Engine, Pin, Pins};
use gatepress_netlist::Netlist;
use gatepress_wave::{Format, Patterns, Variable, Writer};
use std::io::{self, Seek, Write};
use std::ops::RangeInclusive;
use std::thread;

const PERIOD_NANOSECONDS: u64 = 10;
/// The clock is no pin, so the recorder draws it, as the first variable.
const CLOCK: usize = 0;

/// What to record. By default, every signal in every cycle.
#[derive(Clone, Debug)]
pub struct Recording {
    format: Format,
    module: String,
    signals: Patterns,
    cycles: RangeInclusive<u64>,
}

impl Recording {
    /// `module` names the outermost scope.
    pub fn new(format: Format, module: &str) -> Self {
        Self {
            format,
            module: module.to_owned(),
            signals: Patterns::default(),
            cycles: 0..=u64::MAX,
        }
    }

    /// Only the clock and the signals that match, unless there are no patterns.
    pub fn signals(self, signals: Patterns) -> Self {
        Self { signals, ..self }
    }

    /// Only these cycles, counted from 0.
    pub fn cycles(self, cycles: RangeInclusive<u64>) -> Self {
        Self { cycles, ..self }
    }

    /// The inner signals that the engine must watch, for its [`Setup`](gatepress_engine::Setup).
    pub fn watch(&self, netlist: &Netlist) -> Vec<String> {
        let mut signals = netlist.signals();
        signals.retain(|signal| {
            let is_port = signal.scope.is_empty() && signal.direction.is_some();
            !is_port && !signal.is_clock && self.wants(&self.path(&signal.scope, &signal.name))
        });
        signals.iter().map(|signal| signal.path()).collect()
    }

    /// Writes the header, and gives the engine to drive in place of `engine`.
    pub fn start<'a, W: Write + Seek>(
        &self,
        engine: &'a mut dyn Engine,
        out: W,
    ) -> Result<Recorder<'a, W>> {
        let path = |pin: &Pin| self.path(&pin.scope, &pin.name);
        let mut paths = vec![self.path(&[], "clk")];
        paths.extend(engine.pins().iter().map(path));
        self.signals.require_matches(&paths)?;

        let mut variables = vec![Variable::new(&[&self.module], "clk", 1)];
        // Nets that are equal in zeros and ones may differ in where they are X.
        let has_aliases = engine.unknown_bits().is_none();
        for pin in engine.pins().iter().filter(|pin| self.wants(&path(pin))) {
            let scope = Vec::from_iter([&self.module].into_iter().chain(&pin.scope));
            let word = pin
                .same_as
                .filter(|_| has_aliases)
                .unwrap_or(pin.words.start);
            let variable = Variable::new(&scope, &pin.name, pin.width).at_word(word);
            variables.push(variable.with_states(&pin.states));
        }
        Ok(Recorder {
            writer: Writer::new(out, self.format, &variables).map_err(Error::Waveform)?,
            engine,
            cycles: self.cycles.clone(),
            cycle: 0,
            recorded: 0,
        })
    }

    /// Records what `run` does with the engine it is given. This is faster than [`Self::start`], as
    /// another thread writes the file.
    pub fn record<T>(
        &self,
        engine: &mut dyn Engine,
        mut out: impl Write + Seek + Send,
        run: impl FnOnce(&mut dyn Engine) -> Result<T>,
    ) -> Result<T> {
        let mut result = None;
        let run = |engine: &mut dyn Engine| run(engine).map(|value| result = Some(value));
        self.record_erased(engine, &mut out, Box::new(run))?;
        Ok(result.expect("a run that succeeds has a result"))
    }

    /// With no generics, the writer is compiled here and is fast whatever the caller's profile.
    fn record_erased(&self, engine: &mut dyn Engine, out: &mut dyn File, run: Run) -> Result<()> {
        thread::scope(|scope| {
            let mut recorder = self.start(engine, out)?;
            recorder.writer.write_in(scope).map_err(Error::Waveform)?;
            run(&mut recorder)?;
            recorder.finish()
        })
    }

    fn path(&self, scope: &[String], name: &str) -> String {
        let scope: String = scope.iter().map(|name| format!("{name}.")).collect();
        format!("{}.{scope}{name}", self.module)
    }

    fn wants(&self, path: &str) -> bool {
        self.signals.is_empty() || self.signals.matches(path)
    }
}

trait File: Write + Seek + Send {}
impl<W: Write + Seek + Send> File for W {}

type Run<'a> = Box<dyn FnOnce(&mut dyn Engine) -> Result<()> + 'a>;

/// An engine that writes down what the engine inside it does.
pub struct Recorder<'a, W: Write + Seek> {
    engine: &'a mut dyn Engine,
    writer: Writer<W>,
    cycles: RangeInclusive<u64>,
    cycle: u64,
    recorded: u64,
}

impl<W: Write + Seek> Recorder<'_, W> {
    /// Completes the file with the edge that ends its last cycle.
    pub fn finish(mut self) -> Result<()> {
        if self.recorded > 0 {
            let end = (self.cycles.start() + self.recorded) * PERIOD_NANOSECONDS;
            self.set_clock(end, 1).map_err(Error::Waveform)?;
        }
        self.writer.finish().map_err(Error::Waveform)
    }

    fn record(&mut self, values: &[u64]) -> io::Result<()> {
        let start = self.cycle * PERIOD_NANOSECONDS;
        self.set_clock(start, 1)?;
        self.writer.sample(values, self.engine.unknown_bits())?;
        self.recorded += 1;
        self.set_clock(start + PERIOD_NANOSECONDS / 2, 0)
    }

    fn set_clock(&mut self, time: u64, level: u64) -> io::Result<()> {
        self.writer.step(time)?;
        self.writer.set(CLOCK, &[level], None)
    }
}

impl<W: Write + Seek> Engine for Recorder<'_, W> {
    fn pins(&self) -> &Pins {
        self.engine.pins()
    }

    fn cycle(&mut self, values: &mut [u64]) -> std::result::Result<(), gatepress_engine::Error> {
        self.engine.cycle(values)?;
        if self.cycles.contains(&self.cycle) {
            let recorded = self.record(values);
            recorded.map_err(|error| io::Error::other(Error::Waveform(error)))?;
        }
        self.cycle += 1;
        Ok(())
    }

    fn settle(&mut self, values: &mut [u64]) -> std::result::Result<(), gatepress_engine::Error> {
        self.engine.settle(values)
    }

    fn unknown_bits(&self) -> Option<&[u64]> {
        self.engine.unknown_bits()
    }
}
