//! The interval arithmetic that encoder and decoder share.

mod interval;
mod multiply_add;

pub(super) use interval::{Interval, Step};
