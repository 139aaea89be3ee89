//! Drives a design by the names of its signals.

use crate::{Engine, Error, Jit, Pin, Setup};
use gatepress_netlist::Netlist;
use std::collections::HashMap;

/// A design under test: set its inputs, get any signal, and step its clock.
///
/// Names are those of the Verilog, with dots after instances: `s_axis_tdata`, `cache.rank`. Inputs
/// start at zero and keep their values.
///
/// ```
/// use gatepress_engine::Dut;
/// use gatepress_netlist::Netlist;
/// use rust_hdl::prelude::*;
///
/// let mut pwm = Dut::new(&Netlist::elaborate("pwm", &PulseWidthModulator::<8>::default())?)?;
/// pwm.set("enable", 1)?.set("threshold", 1)?;
/// assert_eq!(pwm.get("active")?, 1);
/// pwm.step()?;
/// assert_eq!((pwm.get("counter")?, pwm.get("active")?), (1, 0));
/// # Ok::<(), gatepress_engine::Error>(())
/// ```
pub struct Dut {
    engine: Box<dyn Engine>,
    pins: HashMap<String, Pin>,
    values: Vec<u64>,
    is_settled: bool,
}

impl Dut {
    /// Runs `netlist` on [`Jit`], with every signal in sight.
    pub fn new(netlist: &Netlist) -> Result<Self, Error> {
        let jit = Jit::new(netlist, &Setup::watching_all(netlist))?;
        Ok(Self::on(Box::new(jit)))
    }

    /// Drives any engine. In sight are its ports, and the signals that its [`Setup`] watches.
    pub fn on(engine: Box<dyn Engine>) -> Self {
        let pins = engine.pins().iter();
        Self {
            pins: pins.map(|pin| (pin.path(), pin.clone())).collect(),
            values: vec![0; engine.pins().words()],
            is_settled: false,
            engine,
        }
    }

    /// Sets an input. A signed one takes its bits in two's complement.
    pub fn set(&mut self, input: &str, value: u64) -> Result<&mut Self, Error> {
        self.set_words(input, &[value])
    }

    /// Sets an input of any width, the least significant word first. Missing words are zero.
    pub fn set_words(&mut self, input: &str, value: &[u64]) -> Result<&mut Self, Error> {
        let pin = self.engine.pins().input(input)?;
        pin.check(value)?;
        let mut words = value.iter().copied();
        self.values[pin.words.clone()].fill_with(|| words.next().unwrap_or(0));
        self.is_settled = false;
        Ok(self)
    }

    /// The settled value of a signal of at most 64 bits. An X or Z in it is an error.
    pub fn get(&mut self, signal: &str) -> Result<u64, Error> {
        if let &[word] = self.get_words(signal)? {
            return Ok(word);
        }
        let pin = self.find(signal)?;
        Err(pin.refusal(format!("has {} bits; read it with `get_words`", pin.width)))
    }

    /// The settled value of a signal of any width, the least significant word first.
    pub fn get_words(&mut self, signal: &str) -> Result<&[u64], Error> {
        self.settle()?;
        let pin = self.find(signal)?;
        let unknown = (self.engine.unknown_bits()).map_or(&[][..], |all| &all[pin.words.clone()]);
        if unknown.iter().any(|&bits| bits != 0) {
            return Err(pin.refusal("has a bit that is X or Z".to_owned()));
        }
        Ok(&self.values[pin.words.clone()])
    }

    /// Lets the logic settle on the inputs, with no clock edge. Getting a signal does this by itself.
    pub fn settle(&mut self) -> Result<&mut Self, Error> {
        if !self.is_settled {
            self.engine.settle(&mut self.values)?;
            self.is_settled = true;
        }
        Ok(self)
    }

    /// Makes the clock rise once. Signals then have the values that follow the edge.
    pub fn step(&mut self) -> Result<&mut Self, Error> {
        self.is_settled = false;
        self.engine.cycle(&mut self.values)?;
        Ok(self)
    }

    fn find(&self, signal: &str) -> Result<&Pin, Error> {
        self.pins.get(signal).ok_or_else(|| {
            let plain = |name: &str| name.replace(['.', '_', '[', ']'], "").to_lowercase();
            let paths = || self.engine.pins().iter().map(Pin::path);
            let like = (paths().find(|path| plain(path) == plain(signal)))
                .or_else(|| paths().find(|path| path.ends_with(&format!(".{signal}"))));
            let advice = like.map_or(String::new(), |path| format!("; did you mean `{path}`?"));
            Error::Signal {
                name: signal.to_owned(),
                problem: format!("is neither a port nor a watched signal{advice}"),
            }
        })
    }
}
