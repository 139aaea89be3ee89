//! The interval arithmetic that encoder and decoder share.

mod interval;
mod product;
mod scale;

pub(super) use interval::{Interval, Step};
pub(super) use product::{Factors, Narrow, Wide};
pub(super) use scale::Scale;
