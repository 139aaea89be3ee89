//! Puts codes into words, the same way for both directions.

use std::ops::Range;

use super::code::Code;
use super::model::Model;
use super::{Coding, HEADER_BYTES, Options};
use crate::trace::{ShowByte, Tracer};

/// Where in the plain data a code starts.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    position: u64,
    context: usize,
    byte: u8,
}

impl Place {
    /// The place of `byte`, which `model` is about to move past.
    #[inline]
    pub(super) fn of(model: &Model, byte: u8) -> Self {
        Self {
            position: model.position,
            context: model.context,
            byte,
        }
    }
}

pub(super) fn header(tracer: &mut impl Tracer, options: &Options) {
    let Options {
        coding,
        contexts_log2,
        order,
    } = options;
    let meaning =
        format_args!("header: coding {coding}, contexts-log2 {contexts_log2}, order {order}");
    tracer.token(0..HEADER_BYTES as u64 * 8, 0..0, meaning);
}

pub(super) fn code(
    tracer: &mut impl Tracer,
    bits: Range<u64>,
    code: Code,
    coding: Coding,
    place: Place,
) {
    let Place {
        position,
        context,
        byte,
    } = place;
    let (value, width) = code.bits(coding);
    let spelling = format_args!("code {value:0width$b}", width = width as usize);
    let input = format_args!(
        "input byte {position} {}, context {context:#06x}",
        ShowByte(byte)
    );
    let mut report = |length: u32, meaning: std::fmt::Arguments| {
        tracer.token(
            bits.clone(),
            position..position + u64::from(length),
            meaning,
        );
    };
    match code {
        Code::Rank(rank) => report(1, format_args!("{input}, rank {rank}, {spelling}")),
        Code::Literal(index) if coding == Coding::Full => {
            report(1, format_args!("{input}, miss, index {index}, {spelling}"));
        }
        Code::Literal(_) => report(1, format_args!("{input}, miss, {spelling}")),
        Code::Run { length, .. } => {
            report(
                length,
                format_args!("{input}, first of a run of {length} rank-0 hits"),
            );
        }
        Code::End { .. } => report(0, format_args!("end after {position} bytes, {spelling}")),
    }
}

/// The checksum, which starts at bit `start`, and the padding after it.
pub(super) fn trailer(tracer: &mut impl Tracer, start: u64, model: &Model) {
    let (end, plain) = (start + 16, model.position..model.position);
    let [.., first, second] = model.checksum().to_be_bytes();
    let meaning = format_args!("Fletcher sums {first:#04x} and {second:#04x}");
    tracer.token(start..end, plain.clone(), meaning);
    if !end.is_multiple_of(8) {
        tracer.token(end..end.next_multiple_of(8), plain, "zero padding");
    }
}
