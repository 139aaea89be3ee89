//! Parsers for the names of codecs and cores. They list the names for help and completions, but refuse
//! others in the catalogue's words, which can say why a core does not exist.

use crate::program;
use clap::builder::{PossibleValue, TypedValueParser};
use clap::error::{Error, ErrorKind};
use clap::{Arg, Command};
use gatepress_testbenches::{Codec, CoreKind};
use std::ffi::OsStr;

#[derive(Clone)]
pub struct CodecName;

impl TypedValueParser for CodecName {
    type Value = Codec;

    fn parse_ref(&self, _: &Command, _: Option<&Arg>, name: &OsStr) -> Result<Codec, Error> {
        Codec::find_among(program::codecs(), &name.to_string_lossy()).map_err(refusal)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(
            program::codecs().iter().map(|codec| codec.name().into()),
        ))
    }
}

#[derive(Clone)]
pub struct CoreName;

impl TypedValueParser for CoreName {
    type Value = CoreKind;

    fn parse_ref(&self, _: &Command, _: Option<&Arg>, name: &OsStr) -> Result<CoreKind, Error> {
        CoreKind::find_among(program::codecs(), &name.to_string_lossy()).map_err(refusal)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(
            program::cores().map(|core| core.to_string().into()),
        ))
    }
}

fn refusal(error: gatepress_testbenches::Error) -> Error {
    Error::raw(ErrorKind::InvalidValue, error)
}
