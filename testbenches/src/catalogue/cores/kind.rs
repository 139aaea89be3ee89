//! A core, before its options are chosen.

use crate::{
    Codec, Direction, Entry, Error, Input, Maker, OptionKind, OptionScope, OptionSpec, Options,
    Result,
};
use std::fmt;

/// No codec's header is longer.
const HEADER_BYTES: u64 = 64;

/// One of the catalogue's cores. It displays as its name, such as `srank-enc`.
#[derive(Clone, Copy)]
pub struct CoreKind {
    codec: Codec,
    direction: Direction,
    pub(super) design: Maker,
}

impl Codec {
    /// Its encoder and its decoder, of those that it has.
    pub fn cores(self) -> impl Iterator<Item = CoreKind> {
        let directions = [Direction::Encode, Direction::Decode].into_iter();
        directions.filter_map(move |direction| CoreKind::of(self, direction))
    }
}

impl CoreKind {
    pub fn all() -> impl Iterator<Item = Self> {
        Codec::all().flat_map(Codec::cores)
    }

    /// The codec's core in this direction, if it has one.
    pub fn of(codec: Codec, direction: Direction) -> Option<Self> {
        let design = match direction {
            Direction::Encode => codec.0.encoder?,
            Direction::Decode => codec.0.decoder?,
        };
        Some(Self {
            codec,
            direction,
            design,
        })
    }

    pub fn find(name: &str) -> Result<Self> {
        Self::find_among(&Vec::from_iter(Codec::all()), name)
    }

    /// As [`Self::find`], for a program that offers only these codecs.
    pub fn find_among(codecs: &[Codec], name: &str) -> Result<Self> {
        let cores = || codecs.iter().copied().flat_map(Codec::cores);
        if let Some(kind) = cores().find(|kind| kind.to_string() == name) {
            return Ok(kind);
        }
        let is_codec = |name| Codec::find_among(codecs, name).is_ok();
        Err(Error::NotInCatalogue(match name.rsplit_once('-') {
            Some((codec, "enc")) if is_codec(codec) => {
                format!("{codec} has no encoder core; `compress {codec}` does that in software")
            }
            Some((codec, "dec")) if is_codec(codec) => {
                format!("{codec} has no decoder core; `decompress {codec}` does that in software")
            }
            _ => {
                let names = Vec::from_iter(cores().map(|kind| kind.to_string())).join(", ");
                let name = name.escape_debug();
                format!("there is no core `{name}`; the cores are {names}")
            }
        }))
    }

    pub(super) fn entry(self) -> &'static Entry {
        self.codec.0
    }

    pub(crate) fn vendor(self) -> Option<&'static str> {
        self.entry().vendor
    }

    pub fn codec(self) -> Codec {
        self.codec
    }

    pub fn direction(self) -> Direction {
        self.direction
    }

    /// The name of its Verilog module, such as `gatepress_srank_enc`.
    pub fn module(self) -> String {
        let prefix = self.vendor().map(|vendor| format!("{vendor}_"));
        format!("{}{self}", prefix.unwrap_or_default()).replace('-', "_")
    }

    /// Those of its codec's options that shape it, with the ranges that it can be built for.
    pub fn options(self) -> impl Iterator<Item = OptionSpec> {
        self.codec
            .options()
            .iter()
            .filter(move |spec| match spec.scope {
                OptionScope::Both | OptionScope::Cores => true,
                OptionScope::Encoder => self.direction == Direction::Encode,
                OptionScope::DecoderCore | OptionScope::Decoder => {
                    self.direction == Direction::Decode
                }
            })
            .map(move |spec| self.narrowed(spec))
    }

    /// An option of its codec, without the values that no core can be built for.
    pub(crate) fn narrowed(self, spec: &OptionSpec) -> OptionSpec {
        let mut spec = *spec;
        let limit = self
            .entry()
            .core_maxima
            .iter()
            .find(|(name, _)| *name == spec.name);
        if let (OptionKind::Number { max, .. }, Some(&(_, most))) = (&mut spec.kind, limit) {
            *max = most;
        }
        if let Some((_, choices)) = self.own_choices().find(|(name, _)| *name == spec.name) {
            spec.kind = OptionKind::Choice(choices);
        }
        spec
    }

    /// The choices of which it takes fewer words than its codec, each with those words.
    pub(crate) fn own_choices(
        self,
    ) -> impl Iterator<Item = (&'static str, &'static [&'static str])> {
        let choices = self.entry().encoder_choices.iter().copied();
        choices.filter(move |_| self.direction == Direction::Encode)
    }

    /// The options that a compressed file's header records, if it has a sound one.
    pub(crate) fn header(self, file: &Input) -> Result<Options> {
        Ok((self.entry().header)(&file.start(HEADER_BYTES)?).unwrap_or_default())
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
