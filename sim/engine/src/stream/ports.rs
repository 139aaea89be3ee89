//! Finds the stream ports among an engine's pins.

use super::rules::{WIDEST_BEAT, WideBeat, WideSample};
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
pub(crate) struct Ports {
    pub rst: usize,
    pub input: Side,
    pub output: Side,
    pub output_user: usize,
}

/// One stream's ports.
#[derive(Clone, Copy)]
pub(crate) struct Side {
    pub beat_bytes: usize,
    pub valid: usize,
    pub ready: usize,
    pub data_low: usize,
    /// The second word of the data. It is the same as `data_low` up to 64 bits, which spares a branch
    /// in every cycle.
    pub data_high: usize,
    /// For the first 128 bits.
    pub data_mask: u128,
    pub keep: usize,
    pub last: usize,
}

impl Ports {
    pub fn find(found: &Pins) -> Result<Self, Error> {
        let input = Side::find(found, "s_axis")?;
        let output = Side::find(found, "m_axis")?;
        for wanted in pins(input.beat_bytes, output.beat_bytes).iter() {
            let pin = port(found, &wanted.name)?;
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
        })
    }

    #[inline(always)]
    pub fn sample_output<const N: usize>(&self, values: &[u64]) -> WideSample<N> {
        let mut sample = self.output.sample(values);
        sample.beat.user = values[self.output_user] != 0;
        sample
    }
}

impl Side {
    fn find(pins: &Pins, prefix: &str) -> Result<Self, Error> {
        let signal = |name| port(pins, &format!("{prefix}_{name}"));
        let data = signal("tdata")?;
        if data.width % 8 != 0 || !(8..=8 * WIDEST_BEAT).contains(&data.width) {
            let problem = format!(
                "has {} bits, but must have 1 to {WIDEST_BEAT} bytes",
                data.width
            );
            return Err(port_error(&data.name, problem));
        }
        Ok(Self {
            beat_bytes: data.width / 8,
            valid: signal("tvalid")?.words.start,
            ready: signal("tready")?.words.start,
            data_low: data.words.start,
            data_high: data.words.start + usize::from(data.width > 64),
            data_mask: u128::MAX >> (128 - data.width.min(128)),
            keep: signal("tkeep")?.words.start,
            last: signal("tlast")?.words.start,
        })
    }

    pub fn data_words(&self) -> usize {
        self.beat_bytes.div_ceil(8)
    }

    /// Whether a beat is more than [`Self::set_data`] sets.
    #[inline(always)]
    pub fn is_wide(&self) -> bool {
        self.beat_bytes > 16
    }

    #[inline(always)]
    pub fn sample<const N: usize>(&self, values: &[u64]) -> WideSample<N> {
        let first = u128::from(values[self.data_low]) | u128::from(values[self.data_high]) << 64;
        let mut data = [0; N];
        data[0] = first & self.data_mask;
        for word in 2..self.beat_bytes.div_ceil(8).min(2 * N) {
            data[word / 2] |= u128::from(values[self.data_low + word]) << (64 * (word % 2));
        }
        WideSample {
            valid: values[self.valid] != 0,
            ready: values[self.ready] != 0,
            beat: WideBeat {
                data,
                keep: values[self.keep],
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

    /// Sets the data of a port of any width.
    pub fn set_bytes(&self, values: &mut [u64], mut bytes: [u8; WIDEST_BEAT]) {
        bytes[self.beat_bytes..].fill(0);
        let words = &mut values[self.data_low..][..self.beat_bytes.div_ceil(8)];
        for (word, &bytes) in words.iter_mut().zip(bytes.as_chunks().0) {
            *word = u64::from_le_bytes(bytes);
        }
    }

    #[inline(always)]
    pub fn set_control(&self, values: &mut [u64], valid: bool, keep: u64, last: bool) {
        values[self.valid] = u64::from(valid);
        values[self.keep] = keep;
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
