//! Finds the stream ports among an engine's pins.

use super::rules::{Beat, Sample};
use crate::{Error, Pin, Pins, Role};

/// The ports, the clock apart, of a design whose beats have these many bytes.
pub fn pins(input_bytes: usize, output_bytes: usize) -> Pins {
    let mut pins = Pins::default();
    for (name, width, role) in [
        ("rst", 1, Role::Input),
        ("s_axis_tdata", 8 * input_bytes, Role::Input),
        ("s_axis_tkeep", input_bytes, Role::Input),
        ("s_axis_tlast", 1, Role::Input),
        ("s_axis_tvalid", 1, Role::Input),
        ("s_axis_tready", 1, Role::Output),
        ("m_axis_tdata", 8 * output_bytes, Role::Output),
        ("m_axis_tkeep", output_bytes, Role::Output),
        ("m_axis_tlast", 1, Role::Output),
        ("m_axis_tuser", 1, Role::Output),
        ("m_axis_tvalid", 1, Role::Output),
        ("m_axis_tready", 1, Role::Input),
    ] {
        pins.add(name, width, role);
    }
    pins
}

/// Where the ports sit in an engine's slice of words.
#[derive(Clone, Copy)]
pub(super) struct Ports {
    pub rst: usize,
    pub input: Side,
    pub output: Side,
    pub output_user: usize,
    /// Just past the last word of any of them.
    pub end: usize,
}

/// One stream's ports.
#[derive(Clone, Copy)]
pub(super) struct Side {
    pub beat_bytes: usize,
    pub valid: usize,
    pub ready: usize,
    pub data_low: usize,
    /// The same word as `data_low` up to 64 bits, which spares a branch in every cycle.
    pub data_high: usize,
    pub data_mask: u128,
    pub keep: usize,
    pub last: usize,
}

impl Ports {
    pub fn find(found: &Pins) -> Result<Self, Error> {
        let input = Side::find(found, "s_axis")?;
        let output = Side::find(found, "m_axis")?;
        let mut end = 0;
        for wanted in pins(input.beat_bytes, output.beat_bytes).iter() {
            let pin = port(found, &wanted.name)?;
            end = end.max(pin.words.end);
            if pin.width != wanted.width {
                let problem = format!("has {} bits, but must have {}", pin.width, wanted.width);
                return Err(port_error(&pin.name, problem));
            }
            if pin.role != wanted.role {
                return Err(port_error(&pin.name, "has the wrong direction".into()));
            }
        }
        Ok(Self {
            rst: port(found, "rst")?.words.start,
            input,
            output,
            output_user: port(found, "m_axis_tuser")?.words.start,
            end,
        })
    }

    #[inline(always)]
    pub fn sample_output(&self, values: &[u64]) -> Sample {
        let mut sample = self.output.sample(values);
        sample.beat.user = values[self.output_user] != 0;
        sample
    }
}

impl Side {
    fn find(pins: &Pins, prefix: &str) -> Result<Self, Error> {
        let signal = |name| port(pins, &format!("{prefix}_{name}"));
        let data = signal("tdata")?;
        if data.width % 8 != 0 || !(8..=128).contains(&data.width) {
            let problem = format!("has {} bits, but must have 1 to 16 bytes", data.width);
            return Err(port_error(&data.name, problem));
        }
        Ok(Self {
            beat_bytes: data.width / 8,
            valid: signal("tvalid")?.words.start,
            ready: signal("tready")?.words.start,
            data_low: data.words.start,
            data_high: data.words.end - 1,
            data_mask: u128::MAX >> (128 - data.width),
            keep: signal("tkeep")?.words.start,
            last: signal("tlast")?.words.start,
        })
    }

    #[inline(always)]
    pub fn sample(&self, values: &[u64]) -> Sample {
        let data = u128::from(values[self.data_low]) | u128::from(values[self.data_high]) << 64;
        Sample {
            valid: values[self.valid] != 0,
            ready: values[self.ready] != 0,
            beat: Beat {
                data: data & self.data_mask,
                keep: values[self.keep] as u16,
                last: values[self.last] != 0,
                user: false,
            },
        }
    }

    /// Drops the bits of `data` that the port lacks.
    #[inline(always)]
    pub fn set_data(&self, values: &mut [u64], data: u128) {
        let data = data & self.data_mask;
        values[self.data_high] = (data >> 64) as u64;
        values[self.data_low] = data as u64;
    }

    #[inline(always)]
    pub fn set_control(&self, values: &mut [u64], valid: bool, keep: u16, last: bool) {
        values[self.valid] = u64::from(valid);
        values[self.keep] = u64::from(keep);
        values[self.last] = u64::from(last);
    }
}

fn port<'a>(pins: &'a Pins, name: &str) -> Result<&'a Pin, Error> {
    pins.port(name)
        .ok_or_else(|| port_error(name, "is missing".into()))
}

fn port_error(name: &str, problem: String) -> Error {
    Error::Port {
        name: name.to_owned(),
        problem,
    }
}
