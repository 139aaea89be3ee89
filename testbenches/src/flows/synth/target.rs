//! The FPGA families, their reference parts, and what their cells cost.

use std::fmt;
use std::str::FromStr;

use serde::Serialize;

use super::Error;
use super::tool::{self, Tool};

/// A family of FPGAs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Target {
    /// Routed on the Lattice LFE5U-85F, speed grade 6.
    #[default]
    Ecp5,
    /// Routed on the Lattice iCE40 HX8K.
    Ice40,
    /// The AMD 7 series, through Yosys alone.
    Xilinx,
}

/// A device that nextpnr can route.
pub(super) struct Part {
    pub name: &'static str,
    pub router: &'static Tool,
    pub arguments: &'static str,
    /// nextpnr's name for the site of one LUT.
    pub lut_site: &'static str,
    pub block_rams: u64,
    pub bits_per_block_ram: u64,
}

static LFE5U_85F: Part = Part {
    name: "ECP5 LFE5U-85F-6",
    router: &tool::NEXTPNR_ECP5,
    arguments: "--85k --package CABGA381 --speed 6 --out-of-context",
    lut_site: "TRELLIS_COMB",
    block_rams: 208,
    bits_per_block_ram: 18 << 10,
};

/// The pins that a design may use in the ct256 package.
pub(super) const HX8K_PINS: usize = 206;

static HX8K: Part = Part {
    name: "iCE40 HX8K",
    router: &tool::NEXTPNR_ICE40,
    arguments: "--hx8k --package ct256",
    lut_site: "ICESTORM_LC",
    block_rams: 32,
    bits_per_block_ram: 4 << 10,
};

/// What one cell spends.
pub(super) enum Cost {
    Luts(u64),
    FlipFlop,
    BlockRams(u64),
    Multiplier,
    Nothing,
}

impl Target {
    /// Every target.
    pub const ALL: &[Self] = &[Self::Ecp5, Self::Ice40, Self::Xilinx];

    /// Its name on the command line, which is also Yosys's.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ecp5 => "ecp5",
            Self::Ice40 => "ice40",
            Self::Xilinx => "xilinx",
        }
    }

    pub(super) fn part(self) -> Option<&'static Part> {
        match self {
            Self::Ecp5 => Some(&LFE5U_85F),
            Self::Ice40 => Some(&HX8K),
            Self::Xilinx => None,
        }
    }

    /// Yosys's whole flow.
    pub(super) fn synth(self, top: &str) -> String {
        let flags = match self {
            Self::Ecp5 | Self::Ice40 => "",
            Self::Xilinx => " -flatten -noiopad -noclkbuf",
        };
        format!("synth_{self} -top {top}{flags}")
    }
}

impl Cost {
    /// No two families share the name of a cell that differs in cost.
    pub(super) fn of(cell: &str) -> Self {
        match cell {
            "LUT1" | "LUT2" | "LUT3" | "LUT4" | "LUT5" | "LUT6" | "INV" | "SB_LUT4" => {
                Self::Luts(1)
            }
            "SRL16E" | "SRLC32E" | "RAM32X1S" | "RAM64X1S" => Self::Luts(1),
            "CCU2C" | "RAM32X1D" | "RAM64X1D" | "RAM128X1S" => Self::Luts(2),
            "RAM32M" | "RAM64M" | "RAM128X1D" | "RAM256X1S" => Self::Luts(4),
            // Four hold the words, and the write port takes the sites of two more.
            "TRELLIS_DPR16X4" => Self::Luts(6),
            "DP16KD" | "PDPW16KD" | "RAMB18E1" => Self::BlockRams(1),
            "RAMB36E1" => Self::BlockRams(2),
            "MULT18X18D" | "SB_MAC16" | "DSP48E1" => Self::Multiplier,
            _ if cell.starts_with("SB_RAM40") => Self::BlockRams(1),
            _ if ["TRELLIS_FF", "SB_DFF", "FD"]
                .iter()
                .any(|stem| cell.starts_with(stem)) =>
            {
                Self::FlipFlop
            }
            _ => Self::Nothing,
        }
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Target {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::ALL.iter().find(|target| target.name() == name);
        found
            .copied()
            .ok_or_else(|| Error::UnknownTarget(name.to_owned()))
    }
}
