//! The options, and the header that records them.

use std::fmt::{self, Display};
use std::str::FromStr;

use super::CODEC;
use crate::trace::ShowByte;
use crate::{Error, Result};

/// The length of a file's header.
pub const HEADER_BYTES: usize = 10;

const MAGIC: &[u8; 7] = b"srank#1";

/// How ranks, literals and runs become bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Coding {
    /// The paper's program: run lengths, and literals through a pseudo move-to-front table.
    #[default]
    Full,
    /// Plain literals and no run lengths.
    Hw,
    /// Plain literals, with run lengths.
    HwRuns,
}

impl Coding {
    /// Every coding.
    pub const ALL: [Self; 3] = [Self::Full, Self::Hw, Self::HwRuns];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Full => "full",
            Self::Hw => "hw",
            Self::HwRuns => "hw-runs",
        }
    }

    fn header_byte(self) -> u8 {
        match self {
            Self::Full => b'0',
            Self::Hw => b'h',
            Self::HwRuns => b'r',
        }
    }
}

impl Display for Coding {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Coding {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let found = Self::ALL.into_iter().find(|coding| coding.name() == name);
        found.ok_or_else(|| Error::option("coding", name, "full, hw or hw-runs"))
    }
}

/// The options of srank.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The default is [`Coding::Full`].
    pub coding: Coding,
    /// The table has 2^this lines: 11 to 18. The default is 15.
    pub contexts_log2: u32,
    /// The count of earlier bytes in a context: 1 to 3. The default is 3.
    pub order: u32,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            coding: Coding::Full,
            contexts_log2: 15,
            order: 3,
        }
    }
}

impl Options {
    /// Checked options.
    pub fn new(coding: Coding, contexts_log2: u32, order: u32) -> Result<Self> {
        let options = Self {
            coding,
            contexts_log2,
            order,
        };
        options.validate().map(|()| options)
    }

    /// Names the first option that is out of range.
    pub fn validate(&self) -> Result<()> {
        if !(11..=18).contains(&self.contexts_log2) {
            return Err(Error::option(
                "contexts-log2",
                self.contexts_log2,
                "from 11 to 18",
            ));
        }
        if !(1..=3).contains(&self.order) {
            return Err(Error::option("order", self.order, "from 1 to 3"));
        }
        Ok(())
    }

    /// The options of the file that starts with `file`.
    pub fn from_header(file: &[u8]) -> Result<Self> {
        let corrupt = |offset: usize, cause| Error::Corrupt {
            codec: CODEC,
            offset: offset as u64,
            cause,
        };
        if let Some(offset) = file
            .iter()
            .zip(MAGIC)
            .position(|(found, magic)| found != magic)
        {
            return Err(corrupt(offset, "it does not start with \"srank#1\"".into()));
        }
        let Some(&[.., letter, contexts_log2, order]) = file.first_chunk::<HEADER_BYTES>() else {
            return Err(Error::Truncated {
                codec: CODEC,
                offset: file.len() as u64,
                inside: "the header",
            });
        };
        let Some(coding) = Coding::ALL
            .into_iter()
            .find(|coding| coding.header_byte() == letter)
        else {
            let cause = format!(
                "the coding is {}, but must be '0', 'h' or 'r'",
                ShowByte(letter)
            );
            return Err(corrupt(7, cause));
        };
        // The paper's program accepts order 4, records it, and codes with order 3.
        let order = if order == 4 { 3 } else { order };
        Self::new(coding, contexts_log2.into(), order.into()).map_err(|error| {
            let is_order = matches!(error, Error::Option { name: "order", .. });
            corrupt(8 + usize::from(is_order), error.to_string())
        })
    }

    pub(super) fn header(&self) -> impl Iterator<Item = u8> {
        let fields = [
            self.coding.header_byte(),
            self.contexts_log2 as u8,
            self.order as u8,
        ];
        MAGIC.iter().copied().chain(fields)
    }

    /// Refuses a file that a decoder built with these options cannot follow.
    pub(super) fn admit(&self, file: &Self) -> Result<()> {
        if file.coding != self.coding {
            return Err(Error::Limit(format!(
                "the srank file has coding {}, but the decoder is built for {}",
                file.coding, self.coding
            )));
        }
        if file.contexts_log2 > self.contexts_log2 {
            return Err(Error::Limit(format!(
                "the srank file has contexts-log2 {}, but the decoder has room for {}",
                file.contexts_log2, self.contexts_log2
            )));
        }
        Ok(())
    }
}
