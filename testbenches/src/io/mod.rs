//! Bytes of any length, in bounded memory.

pub(crate) mod input;
pub(crate) mod limit;
pub(crate) mod size;
pub(crate) mod spool;
