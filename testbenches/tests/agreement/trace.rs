//! A core's ports cycle by cycle, to be written again as a dump that starts and ends anywhere.

use gatepress_testbenches::Core;
use gatepress_wave::Dump;
use std::fmt::Write;
use std::ops::Range;
use std::path::Path;

pub struct Trace {
    /// Each signal's name and width.
    signals: Vec<(String, usize)>,
    cycles: Vec<Vec<String>>,
}

impl Trace {
    /// The ports in `scope`, and the signals of one bit that `others` names.
    pub fn read(path: &Path, scope: &str, core: &Core, others: &[&str]) -> Self {
        let dump = Dump::open(path).unwrap();
        let pins = core.pins();
        let ports = pins.iter().map(|pin| (pin.name.clone(), pin.width));
        let signals = Vec::from_iter(ports.chain(others.iter().map(|name| (name.to_string(), 1))));
        let find = |name: &str| dump.find(&format!("{scope}.{name}")).unwrap().clone();
        let (clock, found) = (
            find("clk"),
            Vec::from_iter(signals.iter().map(|(name, _)| find(name))),
        );
        let mut edges = dump.edges(&clock, &found).unwrap();
        let mut cycles = Vec::new();
        while edges.advance().unwrap().is_some() {
            let bits =
                |signal| String::from_utf8_lossy(edges.value(signal).as_bytes()).into_owned();
            cycles.push((0..signals.len()).map(bits).collect());
        }
        Self { signals, cycles }
    }

    pub fn length(&self) -> usize {
        self.cycles.len()
    }

    /// The cycles in which all of these signals are 1.
    pub fn cycles_with(&self, names: &[&str]) -> Vec<usize> {
        let place = |name: &&str| {
            self.signals
                .iter()
                .position(|signal| signal.0 == *name)
                .unwrap()
        };
        let places = Vec::from_iter(names.iter().map(place));
        let has_all = |&cycle: &usize| places.iter().all(|&place| self.cycles[cycle][place] == "1");
        (0..self.length()).filter(has_all).collect()
    }

    /// As a simulator would dump these cycles, or else as a logic analyser would.
    pub fn write(&self, path: &Path, cycles: Range<usize>, has_clock: bool) {
        let mut text = "$timescale 1ps $end $scope module dut $end\n".to_owned();
        if has_clock {
            text += "$var wire 1 ! clk $end\n";
        }
        for (code, (name, width)) in self.signals.iter().enumerate() {
            writeln!(text, "$var wire {width} s{code} {name} $end").unwrap();
        }
        text += "$upscope $end $enddefinitions $end\n";
        let mut before: &[String] = &[];
        for (cycle, values) in self.cycles[cycles].iter().enumerate() {
            writeln!(text, "#{}", if has_clock { 2 * cycle } else { cycle }).unwrap();
            for (code, bits) in values.iter().enumerate() {
                if before.get(code) != Some(bits) {
                    writeln!(text, "b{bits} s{code}").unwrap();
                }
            }
            if has_clock {
                writeln!(text, "0!\n#{}\n1!", 2 * cycle + 1).unwrap();
            }
            before = values;
        }
        std::fs::write(path, text).unwrap();
    }
}
