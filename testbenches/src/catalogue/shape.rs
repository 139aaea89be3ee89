//! The options that every core has: the widths of its ports, its lanes and its name.

use crate::io::size::parse_size;
use crate::{Error, Result};
use gatepress_engine::stream;
use gatepress_netlist::internal::is_keyword;
use gatepress_rtl::stream::Shaped;
use serde::{Deserialize, Serialize};
use std::fmt;

/// The modules that a core is compiled with: the vectors' testbench, and those of the engines.
const BENCHES: [&str; 3] = ["tb", "gatepress_bench", "gatepress_harness"];
/// With the longest suffix, a name must still be one of a file and of a module in every tool.
const LONGEST_NAME: usize = 64;

/// How a core meets the design around it. No shape changes the bytes of a frame.
///
/// It displays as flags, each after a space.
///
/// ```
/// use gatepress_testbenches::{CoreKind, Shape};
///
/// let mut shape = Shape::default();
/// (shape.in_width, shape.lanes) = (Some(128), Some(4));
/// let core = CoreKind::find("srank-enc")?.smallest().shaped(shape)?;
/// assert_eq!(core.beat_bytes(), (16, 4));
/// # Ok::<(), gatepress_testbenches::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Shape {
    /// The bits of `s_axis_tdata`: a power of two from 8 to 512.
    pub in_width: Option<u32>,
    /// The bits of `m_axis_tdata`, likewise.
    pub out_width: Option<u32>,
    /// The cores behind the ports, from 1 to 64.
    pub lanes: Option<u32>,
    /// The bytes that each lane queues on either side, up to 1 MiB.
    pub lane_buffer: Option<u32>,
    /// The top module, and the prefix of the others.
    pub name: Option<String>,
}

impl Shape {
    /// What each of several lanes queues, unless it is given.
    pub const DEFAULT_LANE_BUFFER: u32 = 2048;
    pub(super) const FLAGS: [&str; 5] = ["in-width", "out-width", "lanes", "lane-buffer", "name"];

    /// Sets the option of this flag, which has no dashes in front, from the word that follows it.
    pub fn with(mut self, flag: &str, word: &str) -> Result<Self> {
        let refuse = |allowed: &str| {
            let word = word.escape_debug();
            Error::Option(format!("--{flag} is `{word}`, but must be {allowed}"))
        };
        let within = |number: Option<u64>, most: usize, allowed: &str| {
            let number = number.filter(|number| (1..=most as u64).contains(number));
            number
                .map(|number| number as u32)
                .ok_or_else(|| refuse(allowed))
        };
        let width = || {
            let bits = word.parse::<u64>().ok();
            let bits = bits.filter(|&bits| bits >= 8 && bits.is_power_of_two());
            within(bits, 512, "one of 8, 16, 32, 64, 128, 256 and 512 bits")
        };
        match flag {
            "in-width" => self.in_width = Some(width()?),
            "out-width" => self.out_width = Some(width()?),
            "lanes" => {
                let allowed = format!("a whole number from 1 to {}", Shaped::MAX_LANES);
                self.lanes = Some(within(word.parse().ok(), Shaped::MAX_LANES, &allowed)?);
            }
            "lane-buffer" => {
                let (most, allowed) =
                    (Shaped::MAX_BUFFER_BYTES, "a size from 1 to 1M, such as 16K");
                self.lane_buffer = Some(within(parse_size(word), most, allowed)?);
            }
            "name" => match fault_in_name(word) {
                Some(allowed) => return Err(refuse(&allowed)),
                None => self.name = Some(word.to_owned()),
            },
            _ => return Err(Error::Option(format!("a shape has no option --{flag}"))),
        }
        Ok(self)
    }

    /// Each option that is given, as [`Self::with`] takes it.
    pub fn given(&self) -> impl Iterator<Item = (&'static str, String)> {
        let numbers = [self.in_width, self.out_width, self.lanes, self.lane_buffer];
        let words = numbers.map(|number| number.map(|number| number.to_string()));
        let flags = Self::FLAGS.into_iter();
        let pairs = flags.zip(words.into_iter().chain([self.name.clone()]));
        pairs.filter_map(|(flag, word)| Some((flag, word?)))
    }

    pub(crate) fn is_plain(&self) -> bool {
        *self == Self::default()
    }

    pub(super) fn check(&self) -> Result<()> {
        (self.given()).try_for_each(|(flag, word)| Self::default().with(flag, &word).map(drop))
    }

    /// Whether there is any logic around the core.
    pub(super) fn has_hardware(&self) -> bool {
        self.in_width.or(self.out_width).is_some() || self.buffer_bytes().is_some()
    }

    pub(super) fn lane_count(&self) -> usize {
        self.lanes.unwrap_or(1) as usize
    }

    /// One lane has queues only if they are asked for.
    pub(super) fn buffer_bytes(&self) -> Option<usize> {
        let usual = (self.lane_count() > 1).then_some(Self::DEFAULT_LANE_BUFFER);
        self.lane_buffer.or(usual).map(|bytes| bytes as usize)
    }

    /// The bytes in a beat of each port, around a core with beats of `own`.
    pub(super) fn beat_bytes(&self, own: (usize, usize)) -> (usize, usize) {
        if !self.has_hardware() {
            return own;
        }
        let bytes = |width: Option<u32>, own: usize| {
            width.map_or(own.next_power_of_two(), |bits| bits as usize / 8)
        };
        (bytes(self.in_width, own.0), bytes(self.out_width, own.1))
    }
}

/// What the name must be, and is not.
fn fault_in_name(name: &str) -> Option<String> {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || c == '_';
    // File systems and VHDL ignore letter case.
    let is = |other: &str| name.eq_ignore_ascii_case(other);
    let allowed = if !name.starts_with(|c: char| c.is_ascii_alphabetic())
        || !name.chars().all(is_allowed)
    {
        "an identifier: a letter, and then letters, digits and underscores"
    } else if name.contains("__") || name.ends_with('_') {
        "without two underscores in a row or one at its end, since the inner modules are NAME__PART"
    } else if name.len() > LONGEST_NAME {
        return Some(format!("at most {LONGEST_NAME} characters long"));
    } else if is_keyword(name) {
        "no keyword of Verilog or SystemVerilog"
    } else if BENCHES.into_iter().any(is) {
        "other than the name of a testbench that the core is compiled with"
    } else if is("clk") || stream::pins(1, 1).iter().any(|pin| is(&pin.name)) {
        "other than the name of a port"
    } else {
        return None;
    };
    Some(allowed.to_owned())
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        (self.given()).try_for_each(|(flag, word)| write!(f, " --{flag} {word}"))
    }
}
