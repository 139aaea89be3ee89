//! What a codec tells the catalogue about itself.

use super::corners::Corners;
use super::options::Options;
use super::samples::Sample;
use super::spec::OptionSpec;
use super::sweeping::Sweeping;
use gatepress_golden::{BitOrder, Result, Token};
use gatepress_rtl::stream::Design;
use std::io::{Read, Write};
use std::path::Path;

/// Codes one whole frame. An error for which [`is_bad_frame`] holds means that a core must end the
/// frame with `tuser`.
///
/// [`is_bad_frame`]: gatepress_golden::Error::is_bad_frame
pub type Coder = fn(&Options, &mut dyn Read, &mut dyn Write) -> Result<()>;
/// A [`Coder`] that also gives a line for each thing that it dropped or mended.
pub(crate) type Warner = fn(&Options, &mut dyn Read, &mut dyn Write) -> Result<Vec<String>>;
/// Codes one whole frame, and reports the [`Token`] behind every bit in place of the bytes.
pub type Tracer = fn(&Options, &mut dyn Read, &mut dyn FnMut(&Token)) -> Result<()>;
/// Makes a core: `|options| Ok(design!(MyEncoder::new(options.number("depth"))))`.
pub type Maker = fn(&Options) -> crate::Result<Design>;
/// Gives the file name and the bytes of each block in a compressed file.
pub type Splitter = fn(&[u8]) -> Result<Vec<(String, Vec<u8>)>>;

/// The way a core faces, or a codec runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Encode,
    Decode,
}

/// What a codec's plain files hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Plain {
    Bytes,
    /// Little-endian IEEE 754 doubles.
    Doubles,
    /// A TrueType or OpenType font.
    Font,
}

/// Pairs a golden codec with its cores and options, for [`Codec::register`](crate::Codec::register).
///
/// Only [`Entry::new`] is needed for a codec in software, and [`Entry::encoder`] or
/// [`Entry::decoder`] for a core. Every function is given complete options, whose values are of the
/// declared kinds and in range.
///
/// ```
/// use gatepress_golden::Error;
/// use gatepress_testbenches::{Codec, Coder, Entry, OptionSpec, Options};
///
/// let mask: Coder = |options, input, output| {
///     let mut bytes = Vec::new();
///     input.read_to_end(&mut bytes).map_err(Error::Read)?;
///     bytes.iter_mut().for_each(|byte| *byte ^= options.number("key") as u8);
///     output.write_all(&bytes).map_err(Error::Write)
/// };
/// let key = OptionSpec::number("key", "The bits to flip in each byte", 0..=255, 0x20);
/// let codec = Codec::register(Entry::new("mask", "a mask of bits", mask, mask).option(key));
///
/// let mut masked = Vec::new();
/// codec.compress(&Options::default(), &mut &b"loud"[..], &mut masked)?;
/// assert_eq!(masked, b"LOUD");
/// # Ok::<(), gatepress_testbenches::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Entry {
    pub(super) name: &'static str,
    pub(super) summary: &'static str,
    pub(super) compress: Coder,
    pub(super) decompress: Coder,
    pub(super) plain: Plain,
    pub(super) options: Vec<OptionSpec>,
    pub(super) validate: fn(&Options) -> Result<()>,
    pub(super) options_for_name: fn(&Path) -> Options,
    pub(super) blocks: Option<Splitter>,
    /// For compressing and for decompressing.
    pub(super) warners: Option<[Warner; 2]>,
    pub(super) encoder: Option<Maker>,
    pub(super) decoder: Option<Maker>,
    pub(super) beat_bytes: fn(&Options) -> (usize, usize),
    pub(super) core_maxima: Vec<(&'static str, u32)>,
    pub(super) encoder_choices: Vec<(&'static str, &'static [&'static str])>,
    pub(super) compress_within: Coder,
    pub(super) decompress_within: Coder,
    pub(super) needs: fn(&Options, &mut dyn Read) -> Option<Options>,
    pub(super) header: fn(&[u8]) -> Option<Options>,
    pub(super) bit_order: BitOrder,
    pub(super) trace_compress: Tracer,
    pub(super) trace_decompress: Tracer,
    pub(super) smallest: Options,
    pub(super) smallest_encoder: Option<Options>,
    pub(super) samples: fn(&Options) -> Vec<Sample>,
    pub(super) corners: Corners,
    pub(super) sweeping: Sweeping,
    pub(super) patience: fn(&Options, u64) -> u64,
    pub(super) overrun: u64,
    pub(super) vendor: Option<&'static str>,
    pub(super) licence: Option<&'static str>,
}

/// The golden codec.
impl Entry {
    /// `name` has lower-case letters, digits and dashes, and starts with a letter. `summary` says
    /// what the codec is, in words that can follow "encoder for".
    pub fn new(
        name: &'static str,
        summary: &'static str,
        compress: Coder,
        decompress: Coder,
    ) -> Self {
        Self {
            name,
            summary,
            compress,
            decompress,
            plain: Plain::Bytes,
            options: Vec::new(),
            validate: |_| Ok(()),
            options_for_name: |_| Options::default(),
            blocks: None,
            warners: None,
            encoder: None,
            decoder: None,
            beat_bytes: |_| (1, 1),
            core_maxima: Vec::new(),
            encoder_choices: Vec::new(),
            compress_within: compress,
            decompress_within: decompress,
            needs: |_, _| None,
            header: |_| None,
            bit_order: BitOrder::MostSignificantFirst,
            trace_compress: |_, _, _| Ok(()),
            trace_decompress: |_, _, _| Ok(()),
            smallest: Options::default(),
            smallest_encoder: None,
            samples: |_| Sample::of_bytes([]),
            corners: Corners::default(),
            sweeping: Sweeping::default(),
            patience: |_, _| 1 << 16,
            overrun: 1 << 18,
            vendor: None,
            licence: None,
        }
    }

    /// What its plain files hold, if not bytes. Doubles may also be read from text and NumPy files.
    pub fn plain(self, plain: Plain) -> Self {
        Self { plain, ..self }
    }

    /// Adds an option, which becomes a flag of every command.
    pub fn option(mut self, spec: OptionSpec) -> Self {
        self.options.push(spec);
        self
    }

    /// Checks what the options' declared ranges cannot say.
    pub fn validate(self, validate: fn(&Options) -> Result<()>) -> Self {
        Self { validate, ..self }
    }

    /// The options that the name of a compressed file implies, where they are not given.
    pub fn options_for_name(self, options_for_name: fn(&Path) -> Options) -> Self {
        Self {
            options_for_name,
            ..self
        }
    }

    /// For a codec whose files hold blocks of another, which `--blocks` then writes out.
    pub fn blocks(self, blocks: Splitter) -> Self {
        let blocks = Some(blocks);
        Self { blocks, ..self }
    }

    /// For a codec that may not give back all that it was given.
    pub(crate) fn warnings(self, compress: Warner, decompress: Warner) -> Self {
        let warners = Some([compress, decompress]);
        Self { warners, ..self }
    }

    /// Lets a mismatch name the token behind the wrong bit. Without this it names only the byte.
    pub fn tokens(
        self,
        bit_order: BitOrder,
        trace_compress: Tracer,
        trace_decompress: Tracer,
    ) -> Self {
        Self {
            bit_order,
            trace_compress,
            trace_decompress,
            ..self
        }
    }
}

/// The cores.
impl Entry {
    /// Adds the core `NAME-enc`, which must write what `compress` does.
    pub fn encoder(self, make: Maker) -> Self {
        let encoder = Some(make);
        Self { encoder, ..self }
    }

    /// Adds the core `NAME-dec`, which must write what `decompress` does. It comes with `--max-frame`.
    pub fn decoder(self, make: Maker) -> Self {
        let decoder = Some(make);
        Self { decoder, ..self }
    }

    /// The bytes in a plain beat and in a compressed beat, if not one and one.
    pub fn beat_bytes(self, beat_bytes: fn(&Options) -> (usize, usize)) -> Self {
        Self { beat_bytes, ..self }
    }

    /// The greatest value of an option that the cores cannot take as high as the golden codec.
    pub fn core_maximum(mut self, option: &'static str, maximum: u32) -> Self {
        self.core_maxima.push((option, maximum));
        self
    }

    /// The only words of a choice that the encoder core can be built for. The first is its default.
    pub fn encoder_choices(
        mut self,
        option: &'static str,
        choices: &'static [&'static str],
    ) -> Self {
        self.encoder_choices.push((option, choices));
        self
    }

    /// Stands in for `compress` where the encoder core has limits that the golden codec has not. It
    /// must refuse exactly the frames that the core must.
    pub fn compress_within(self, compress_within: Coder) -> Self {
        Self {
            compress_within,
            ..self
        }
    }

    /// Stands in for `decompress` where the decoder core has limits that the golden codec has not. It
    /// must refuse exactly the files that the core must.
    pub fn decompress_within(self, decompress_within: Coder) -> Self {
        Self {
            decompress_within,
            ..self
        }
    }

    /// The options that a file's first 64 bytes record, if they hold a sound header. A decoder core
    /// takes from them the options that were not given.
    pub fn header(self, header: fn(&[u8]) -> Option<Options>) -> Self {
        Self { header, ..self }
    }

    /// The sizes that a whole file needs, where no header records them. A decoder core that is built
    /// for some files takes from these the options that were not given.
    pub fn needs(self, needs: fn(&Options, &mut dyn Read) -> Option<Options>) -> Self {
        Self { needs, ..self }
    }

    /// The options, where not the defaults, of the smallest cores, for proofs and slow simulators.
    pub fn smallest(self, smallest: Options) -> Self {
        Self { smallest, ..self }
    }

    /// Stands in for [`Self::smallest`] where the encoder can be smaller still.
    pub fn smallest_encoder(mut self, smallest: Options) -> Self {
        self.smallest_encoder = Some(smallest);
        self
    }

    /// Short plain files that reach the codec's corners, for vectors and benches. The last must be an
    /// ordinary good one. The default is [`Sample::of_bytes`] with no corners.
    pub fn samples(self, samples: fn(&Options) -> Vec<Sample>) -> Self {
        Self { samples, ..self }
    }

    /// How a regression makes up frames, where the default would miss the codec's corners.
    pub fn corners(self, corners: Corners) -> Self {
        Self { corners, ..self }
    }

    pub(crate) fn sweeping(self, sweeping: Sweeping) -> Self {
        Self { sweeping, ..self }
    }

    /// The most cycles that a core may go without moving a beat, given its input frame's size in
    /// bytes. More is a hang. The default is 65,536.
    pub fn patience(self, patience: fn(&Options, u64) -> u64) -> Self {
        Self { patience, ..self }
    }

    /// How many more bytes than the golden codec a core may write before it ends a bad frame. The
    /// default is 256 KiB.
    pub fn overrun(self, overrun: u64) -> Self {
        Self { overrun, ..self }
    }

    /// Names the Verilog modules `VENDOR_NAME_enc` in place of `NAME_enc`, and the FuseSoC vendor.
    pub fn vendor(self, vendor: &'static str) -> Self {
        let vendor = Some(vendor);
        Self { vendor, ..self }
    }

    /// The licence that the Verilog's header states. By default it states none.
    pub fn licence(self, licence: &'static str) -> Self {
        let licence = Some(licence);
        Self { licence, ..self }
    }
}

impl Entry {
    /// What is wrong with the declaration, if anything.
    pub(super) fn fault(&self) -> Option<String> {
        let is_word = |name: &str| {
            let is_allowed = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '-';
            name.starts_with(|c: char| c.is_ascii_lowercase()) && name.chars().all(is_allowed)
        };
        let options = Vec::from_iter(self.options.iter().map(|spec| spec.name));
        let mut names = options.iter().chain([&self.name]).chain(&self.vendor);
        if let Some(name) = names.find(|name| !is_word(name)) {
            return Some(format!(
                "`{name}` must start with a letter, and have only lower-case letters, digits and dashes"
            ));
        }
        for (index, spec) in self.options.iter().enumerate() {
            if options[..index].contains(&spec.name) {
                return Some(format!("it has --{} twice", spec.name));
            }
            if let Err(error) = spec.check(&spec.default_value()) {
                return Some(format!("by default, {error}"));
            }
        }
        for (name, choices) in &self.encoder_choices {
            let spec = self.options.iter().find(|spec| spec.name == *name);
            let is_word = |&word: &&str| spec.is_some_and(|spec| spec.check(&word.into()).is_ok());
            if choices.is_empty() || !choices.iter().all(is_word) {
                return Some(format!(
                    "its encoder's choices are not among those of --{name}"
                ));
            }
        }
        let mut limited = self.core_maxima.iter().map(|(name, _)| name);
        let unknown = limited.find(|name| !options.contains(name));
        unknown.map(|name| format!("it has a maximum for --{name}, but no such option"))
    }
}
