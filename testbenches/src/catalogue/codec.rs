//! A golden codec, chosen by name.

use super::entries;
use super::entry::Entry;
use super::max_frame::{self, MAX_FRAME};
use super::sweeping::Sweeping;
use super::{Corners, Direction, OptionSpec, Options, Plain};
use crate::{Error, Result};
use std::fmt;
use std::io::{Read, Write};
use std::num::NonZeroU64;
use std::path::Path;
use std::sync::{LazyLock, Mutex, PoisonError};

/// One of the catalogue's codecs.
#[derive(Clone, Copy)]
pub struct Codec(pub(super) &'static Entry);

/// Ours, and then those that the program has registered.
static CODECS: LazyLock<Mutex<Vec<Codec>>> =
    LazyLock::new(|| Mutex::new(entries::all().map(Codec::of).collect()));

impl Codec {
    /// Adds a codec to this program's catalogue, in place of any of the same name. So a name that a
    /// later release of gatepress takes for a codec of its own stays yours.
    ///
    /// # Panics
    /// If the entry is declared wrongly, as with a default outside its option's range.
    pub fn register(entry: Entry) -> Self {
        let codec = Self::of(entry);
        let mut codecs = CODECS.lock().unwrap_or_else(PoisonError::into_inner);
        codecs.retain(|&other| other != codec);
        codecs.push(codec);
        codec
    }

    fn of(mut entry: Entry) -> Self {
        if entry.decoder.is_some() && entry.options.iter().all(|own| own.name != MAX_FRAME.name) {
            entry.options.push(MAX_FRAME);
        }
        let codec = Self(Box::leak(Box::new(entry)));
        let unusable = |options| codec.complete(options).err().map(|error| error.to_string());
        if let Some(fault) = codec.0.fault().or_else(|| unusable(&codec.0.smallest)) {
            panic!("the codec {codec} is declared wrongly: {fault}");
        }
        codec
    }

    pub fn all() -> impl Iterator<Item = Self> {
        let codecs = CODECS.lock().unwrap_or_else(PoisonError::into_inner);
        codecs.clone().into_iter()
    }

    pub fn find(name: &str) -> Result<Self> {
        Self::find_among(&Vec::from_iter(Self::all()), name)
    }

    /// As [`Self::find`], for a program that offers only these.
    pub fn find_among(codecs: &[Self], name: &str) -> Result<Self> {
        let found = codecs.iter().find(|codec| codec.name() == name);
        found.copied().ok_or_else(|| {
            let names = Vec::from_iter(codecs.iter().map(|codec| codec.name())).join(", ");
            let name = name.escape_debug();
            Error::NotInCatalogue(format!(
                "there is no codec `{name}`; the codecs are {names}"
            ))
        })
    }

    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// What it is, in a few words.
    pub fn summary(self) -> &'static str {
        self.0.summary
    }

    pub fn plain(self) -> Plain {
        self.0.plain
    }

    /// The bytes in one plain value, which a frame has a whole number of.
    pub(crate) fn value_bytes(self, options: &Options) -> usize {
        match self.plain() {
            Plain::Doubles => size_of::<f64>(),
            _ => (self.0.beat_bytes)(options).0,
        }
    }

    pub(crate) fn corners(self) -> Corners {
        self.0.corners
    }

    pub(crate) fn sweeping(self) -> Sweeping {
        self.0.sweeping
    }

    /// Refuses a size that would cut its plain values in two.
    pub(crate) fn check_frame_size(self, size: NonZeroU64) -> Result<()> {
        if self.plain() == Plain::Doubles && !size.get().is_multiple_of(8) {
            return Err(Error::Option(format!(
                "--frame-size is {size}, but must be a multiple of 8 for doubles"
            )));
        }
        Ok(())
    }

    /// Its options and those of its cores.
    pub fn options(self) -> &'static [OptionSpec] {
        &self.0.options
    }

    pub fn option(self, name: &str) -> Result<&'static OptionSpec> {
        let name = name.replace('_', "-");
        let found = self.options().iter().find(|spec| spec.name == name);
        found.ok_or_else(|| {
            let flags =
                Vec::from_iter(self.options().iter().map(|spec| format!("--{}", spec.name)));
            let others = if flags.is_empty() {
                "none".to_owned()
            } else {
                flags.join(", ")
            };
            let name = name.escape_debug();
            Error::Option(format!("{self} has no option --{name}; it has {others}"))
        })
    }

    /// Checks the options given, and adds the defaults of the others.
    pub fn complete(self, given: &Options) -> Result<Options> {
        let mut options = Options::default();
        for spec in self.options() {
            options = options.with(spec.name, spec.default_value());
        }
        for (name, value) in given.iter() {
            self.option(name)?.check(value)?;
            options = options.with(name, value.clone());
        }
        (self.0.validate)(&options).map_err(|error| match error {
            gatepress_golden::Error::Option { name, .. } if self.option(name).is_ok() => {
                Error::Option(format!("--{error}"))
            }
            _ => Error::Option(error.to_string()),
        })?;
        Ok(options)
    }

    /// The options given, and of the others those that the name of the compressed file implies.
    pub fn options_for_name(self, given: &Options, compressed: &Path) -> Options {
        let implied = (self.0.options_for_name)(compressed);
        given.iter().fold(implied, |options, (name, value)| {
            options.with(name, value.clone())
        })
    }

    /// Whether its files hold blocks of another codec.
    pub fn has_blocks(self) -> bool {
        self.0.blocks.is_some()
    }

    /// A file name and the bytes of each such block in a compressed file.
    pub fn blocks(self, compressed: &[u8]) -> Result<Vec<(String, Vec<u8>)>> {
        match self.0.blocks {
            Some(blocks) => Ok(blocks(compressed)?),
            None => Ok(Vec::new()),
        }
    }

    pub fn compress(
        self,
        given: &Options,
        input: &mut dyn Read,
        output: &mut dyn Write,
    ) -> Result<()> {
        Ok((self.0.compress)(&self.complete(given)?, input, output)?)
    }

    /// Compresses or decompresses. Gives a line for each thing that the format had no place for, and
    /// for each flaw in a file that was mended.
    pub fn transcode(
        self,
        direction: Direction,
        given: &Options,
        input: &mut dyn Read,
        output: &mut dyn Write,
    ) -> Result<Vec<String>> {
        match (self.0.warners, direction) {
            (Some([warner, _]), Direction::Encode) | (Some([_, warner]), Direction::Decode) => {
                return Ok(warner(&self.complete(given)?, input, output)?);
            }
            (None, Direction::Encode) => self.compress(given, input, output)?,
            (None, Direction::Decode) => self.decompress(given, input, output)?,
        }
        Ok(Vec::new())
    }

    /// Whatever the file's header records overrides the options given.
    pub fn decompress(
        self,
        given: &Options,
        input: &mut dyn Read,
        output: &mut dyn Write,
    ) -> Result<()> {
        let options = self.complete(given)?;
        let limit = max_frame::given(self.options(), &options);
        Ok(max_frame::decode(
            self.0.decompress,
            &options,
            limit,
            input,
            output,
        )?)
    }
}

impl PartialEq for Codec {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Codec {}

impl fmt::Display for Codec {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Codec {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}
