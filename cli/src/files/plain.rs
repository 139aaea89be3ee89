//! The one way in for plain input, so that every command reads the same kinds of file.

use super::Opened;
use crate::{print, program};
use anyhow::{Result, bail, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use gatepress_golden::Error as GoldenError;
use gatepress_golden::doubles::{self, Column, Decimal, Format};
use gatepress_testbenches::internal::Doubles;
use gatepress_testbenches::{Codec, Core, CoreKind, Direction, Frames, Options, Plain};
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};

const HEADING: &str = "Reading doubles";

fn no_codec_takes_doubles() -> bool {
    let codecs = program::codecs();
    codecs.iter().all(|codec| codec.plain() != Plain::Doubles)
}

/// The flags that say how plain files are read. Flatten this into a command's arguments.
#[derive(clap::Args)]
pub struct PlainFormat {
    /// How the doubles are stored; csv is the same as text [default: by the file's extension]
    #[arg(long, value_name = "FORMAT", help_heading = HEADING, hide = no_codec_takes_doubles())]
    #[arg(value_parser = PossibleValuesParser::new(["raw", "npy", "text", "csv"]).try_map(|word| word.parse::<Format>()))]
    input_format: Option<Format>,
    /// The column to read, by its name or counting from 1 [default: the only one with numbers]
    #[arg(long, value_name = "NAME|NUMBER", help_heading = HEADING, hide = no_codec_takes_doubles())]
    column: Option<Column>,
    /// The decimal mark, for a text file that leaves it in doubt
    #[arg(long, value_name = "MARK", help_heading = HEADING, hide = no_codec_takes_doubles())]
    #[arg(value_parser = PossibleValuesParser::new(["point", "comma"]).try_map(|word| word.parse::<Decimal>()))]
    decimal: Option<Decimal>,
    /// Whether a table's first row is a header, where that is in doubt
    #[arg(long, value_name = "yes|no", help_heading = HEADING, hide = no_codec_takes_doubles(), hide_possible_values = true)]
    #[arg(value_parser = PossibleValuesParser::new(["yes", "no"]).map(|word| word == "yes"))]
    header: Option<bool>,
    /// Read every column of a table, row by row
    #[arg(long, help_heading = HEADING, hide = no_codec_takes_doubles())]
    all_columns: bool,
    /// Read empty cells, and words such as n/a, as NaN
    #[arg(long, help_heading = HEADING, hide = no_codec_takes_doubles())]
    missing_as_nan: bool,
}

impl PlainFormat {
    /// The bytes that the codec compresses for this file.
    pub fn open(&self, codec: Codec, path: &Path) -> Result<Opened> {
        if codec.plain() != Plain::Doubles {
            return self.open_raw(codec, path);
        }
        let file = Opened::raw(path)?;
        let name = file.name.clone();
        let warn = Box::new(move |note: &String| print::warning(&name, note));
        let reader = match Doubles::open(&self.options(), path, file.reader, warn) {
            Ok(reader) => reader,
            Err(GoldenError::Read(error)) => bail!("cannot read {}: {error}", file.name),
            Err(error) => bail!("{}: {error}", file.name),
        };
        Ok(Opened {
            name: file.name,
            size: file.size.filter(|_| reader.is_raw()),
            path: file.path.filter(|_| reader.is_raw()),
            reader: Box::new(reader),
        })
    }

    /// The core, and its frames. Files to be cut are plain. Otherwise each is one frame, which a
    /// decoder takes as it is, with the options not given from the file.
    pub fn frames(
        &self,
        kind: CoreKind,
        given: &Options,
        paths: &[PathBuf],
        frame_size: Option<NonZeroU64>,
    ) -> Result<(Core, Frames)> {
        let open = |path: &PathBuf| match (kind.direction(), frame_size) {
            (Direction::Decode, None) => self.open_raw(kind, path)?.into_input(),
            _ => self.open(kind.codec(), path)?.into_input(),
        };
        let inputs = paths.iter().map(open).collect::<Result<Vec<_>>>()?;
        let Some(size) = frame_size else {
            return Ok((kind.configure_for(given, &inputs)?, Frames::whole(&inputs)));
        };
        let core = kind.configure(given)?;
        let frames = Frames::cut(&core, &inputs, size)?;
        Ok((core, frames))
    }

    /// Refuses the flags rather than ignore them.
    fn open_raw(&self, taker: impl std::fmt::Display, path: &Path) -> Result<Opened> {
        let mut given = self.options();
        given.format.take_if(|format| *format == Format::Raw);
        ensure!(
            given == doubles::Options::default(),
            "--input-format, --column and the like are for fpc's plain doubles; \
             {taker} takes a file's bytes as they are"
        );
        Opened::raw(path)
    }

    fn options(&self) -> doubles::Options {
        let mut options = doubles::Options::default();
        options.format = self.input_format;
        options.column = self.column.clone();
        options.decimal = self.decimal;
        options.header = self.header;
        options.all_columns = self.all_columns;
        options.missing_as_nan = self.missing_as_nan;
        options
    }
}
