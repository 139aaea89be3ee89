//! The flags of a command that takes a core: its codec's, and those of its shape.

use super::codec_flags::CodecFlags;
use anyhow::Result;
use gatepress_testbenches::{Codec, Core, CoreKind, Options, Shape};
use std::path::PathBuf;

const HEADING: &str = "Shape of any core";

/// Flatten this into a command's arguments, as the last field.
#[derive(clap::Args)]
pub struct CoreFlags {
    /// The input port's width, a power of two from 8 to 512; it packs any tkeep [default: the core's own]
    #[arg(long, value_name = "BITS", help_heading = HEADING, allow_negative_numbers = true)]
    in_width: Option<String>,
    /// The output port's width, likewise
    #[arg(long, value_name = "BITS", help_heading = HEADING, allow_negative_numbers = true)]
    out_width: Option<String>,
    /// The cores behind the ports, up to 64; frames go to free ones and leave in order [default: 1]
    #[arg(long, value_name = "N", help_heading = HEADING, allow_negative_numbers = true)]
    lanes: Option<String>,
    /// What each lane queues on either side; a longer frame is only slower [default: 2048, or none for one lane]
    #[arg(long, value_name = "BYTES", help_heading = HEADING, allow_negative_numbers = true)]
    lane_buffer: Option<String>,
    /// The top module, the prefix of the other modules, and the name of its files
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    name: Option<String>,
    #[command(flatten)]
    pub codec: CodecFlags,
}

impl CoreFlags {
    pub fn core(&self, kind: CoreKind) -> Result<Core> {
        let core = kind.configure(&self.options(kind.codec())?)?;
        Ok(core.shaped(self.shape()?)?)
    }

    pub fn shape(&self) -> Result<Shape> {
        let mut shape = Shape::default();
        for (flag, word) in [
            ("in-width", &self.in_width),
            ("out-width", &self.out_width),
            ("lanes", &self.lanes),
            ("lane-buffer", &self.lane_buffer),
            ("name", &self.name),
        ] {
            if let Some(word) = word {
                shape = shape.with(flag, word)?;
            }
        }
        Ok(shape)
    }

    pub fn options(&self, codec: Codec) -> Result<Options> {
        self.codec.options(codec)
    }

    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.codec.files()
    }
}
