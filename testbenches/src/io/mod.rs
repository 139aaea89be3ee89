//! Bytes of any length, in bounded memory, and the markup of reports.

pub(crate) mod doubles;
pub(crate) mod input;
pub(crate) mod limit;
pub(crate) mod markup;
pub(crate) mod size;
pub(crate) mod spool;
