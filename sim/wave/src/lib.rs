//! Writes VCD and FST waveforms, and reads, compares and draws those of any tool.
//!
//! Everything but GHW streams, so memory depends on the number of signals and not on the length of a run.
//!
//! ```
//! use gatepress_wave::{Dump, Format, Variable, Writer};
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("count.fst");
//! let count = Variable::new(&["top"], "count", 4);
//! let mut writer = Writer::new(std::fs::File::create(&path)?, Format::of(&path)?, &[count])?;
//! for nanoseconds in 0..10 {
//!     writer.step(nanoseconds)?;
//!     writer.set(0, &[nanoseconds], None)?;
//! }
//! writer.finish()?;
//!
//! let dump = Dump::open(&path)?;
//! let count = dump.find("top.count")?.clone();
//! let mut cursor = dump.read(&[count])?;
//! while cursor.advance()?.is_some() {}
//! assert_eq!(cursor.value(0).to_string(), "0x9");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod diff;
mod digits;
mod error;
mod patterns;
mod picture;
mod read;
mod time;
mod value;
mod write;

pub use error::Error;
pub use patterns::Patterns;
pub use picture::Picture;
pub use read::{Cursor, Dump, Edge, Edges, Signal};
pub use time::{Time, Timescale};
pub use value::{Kind, Value};
pub use write::{Format, Variable, Writer};
