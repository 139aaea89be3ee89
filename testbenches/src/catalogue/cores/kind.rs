//! A core, before its options are chosen.

use super::Core;
use crate::catalogue::design::Design;
use crate::catalogue::entry::Hardware;
use crate::{Codec, Error, Input, OptionKind, OptionScope, OptionSpec, Options, Result, Value};
use std::fmt;

/// No codec's header is longer.
const HEADER_BYTES: u64 = 64;

/// The way a core faces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Encode,
    Decode,
}

/// One of the catalogue's cores. It displays as its name, such as `srank-enc`.
#[derive(Clone, Copy)]
pub struct CoreKind {
    codec: Codec,
    direction: Direction,
    pub(super) hardware: &'static Hardware,
    pub(super) design: fn(&Options) -> Result<Design>,
}

impl CoreKind {
    pub fn all() -> impl Iterator<Item = Self> {
        let directions = [Direction::Encode, Direction::Decode];
        Codec::all().flat_map(move |codec| {
            directions
                .into_iter()
                .filter_map(move |d| Self::of(codec, d))
        })
    }

    /// The codec's core in this direction, if it has one.
    pub fn of(codec: Codec, direction: Direction) -> Option<Self> {
        let hardware = codec.0.hardware.as_ref()?;
        let design = match direction {
            Direction::Encode => hardware.encoder?,
            Direction::Decode => hardware.decoder?,
        };
        Some(Self {
            codec,
            direction,
            hardware,
            design,
        })
    }

    pub fn find(name: &str) -> Result<Self> {
        if let Some(kind) = Self::all().find(|kind| kind.to_string() == name) {
            return Ok(kind);
        }
        let is_codec = |name| Codec::find(name).is_ok();
        Err(Error::NotInCatalogue(match name.rsplit_once('-') {
            Some((codec, "enc")) if is_codec(codec) => {
                format!(
                    "{codec} has no encoder core; `gatepress compress {codec}` does that in software"
                )
            }
            Some((codec, "dec")) if is_codec(codec) => {
                format!(
                    "{codec} has no decoder core; `gatepress decompress {codec}` does that in software"
                )
            }
            _ => {
                let names = Vec::from_iter(Self::all().map(|kind| kind.to_string())).join(", ");
                let name = name.escape_debug();
                format!("there is no core `{name}`; the cores are {names}")
            }
        }))
    }

    pub fn codec(self) -> Codec {
        self.codec
    }

    pub fn direction(self) -> Direction {
        self.direction
    }

    /// The name of its Verilog module, such as `gatepress_srank_enc`.
    pub fn module(self) -> String {
        format!("gatepress_{self}").replace('-', "_")
    }

    /// Those of its codec's options that shape it, with the ranges that it can be built for.
    pub fn options(self) -> impl Iterator<Item = OptionSpec> {
        self.codec
            .options()
            .iter()
            .filter(move |spec| match spec.scope {
                OptionScope::Both => true,
                OptionScope::Encoder => self.direction == Direction::Encode,
                OptionScope::DecoderCore => self.direction == Direction::Decode,
            })
            .map(move |spec| self.narrowed(spec))
    }

    /// An option of its codec, without the values that no core can be built for.
    pub(crate) fn narrowed(self, spec: &OptionSpec) -> OptionSpec {
        let mut spec = *spec;
        let limit = self
            .hardware
            .maxima
            .iter()
            .find(|(name, _)| *name == spec.name);
        if let (OptionKind::Number { max, .. }, Some(&(_, most))) = (&mut spec.kind, limit) {
            *max = most;
        }
        spec
    }

    /// The core with these options, and the defaults of the others.
    pub fn configure(self, given: &Options) -> Result<Core> {
        let options = self.codec.complete(given)?;
        Ok(Core {
            kind: self,
            options,
        })
    }

    /// As [`Self::configure`], but a decoder takes the options not given from its inputs' headers: the
    /// largest of each size, since sizes are maxima, and otherwise the first file's.
    pub fn configure_for(self, given: &Options, inputs: &[Input]) -> Result<Core> {
        if self.direction == Direction::Encode {
            return self.configure(given);
        }
        let mut options = given.clone();
        for input in inputs {
            let header = self.header(input)?;
            for (name, value) in header.iter().filter(|(name, _)| given.get(name).is_none()) {
                let wins = match (options.get(name), value) {
                    (Some(Value::Number(earlier)), Value::Number(size)) => size > earlier,
                    (earlier, _) => earlier.is_none(),
                };
                if wins {
                    options = options.with(name, value.clone());
                }
            }
        }
        self.configure(&options)
    }

    /// The options that a compressed file's header records, if it has a sound one.
    pub(crate) fn header(self, file: &Input) -> Result<Options> {
        Ok((self.hardware.header)(&file.start(HEADER_BYTES)?).unwrap_or_default())
    }

    /// The core at its smallest size, for proofs and slow simulators.
    pub fn smallest(self) -> Core {
        self.configure(&(self.hardware.smallest)())
            .unwrap_or_else(|error| {
                unreachable!("the smallest {self} is declared wrongly: {error}")
            })
    }
}

impl PartialEq for CoreKind {
    fn eq(&self, other: &Self) -> bool {
        (self.codec, self.direction) == (other.codec, other.direction)
    }
}

impl Eq for CoreKind {}

impl fmt::Display for CoreKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&match self.direction {
            Direction::Encode => format!("{}-enc", self.codec),
            Direction::Decode => format!("{}-dec", self.codec),
        })
    }
}

impl fmt::Debug for CoreKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
