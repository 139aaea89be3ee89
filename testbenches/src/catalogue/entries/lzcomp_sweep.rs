//! LZCOMP's window is no option of its packer. For the decoder, a sweep packs with the copy limit that
//! fits it. The encoder's must hold the largest input, and a larger one gains nothing.

use crate::catalogue::sweeping::{Survey, Sweeping, numbers};
use crate::{Error, Options, Result, Value};
use std::ops::RangeInclusive;

pub(super) const WINDOWS_LOG2: RangeInclusive<u32> = 8..=24;
const LEAST_COPY_LIMIT: u64 = 7232;
const PRELOADED_HISTORY: u64 = 7168;

pub(super) const SWEEPING: Sweeping = Sweeping { usual, fit };

fn usual(survey: &Survey, option: &str) -> Option<Vec<Value>> {
    let limit = number(&survey.given, "copy-limit");
    let window = |limit| needed(survey, limit).clamp(*WINDOWS_LOG2.start(), *WINDOWS_LOG2.end());
    match option {
        // Each parse belongs to another core.
        "parse" => Some(Vec::new()),
        "window-log2" => Some(numbers(
            window(limit.unwrap_or(0))..=window(limit.unwrap_or(u32::MAX)),
        )),
        _ => None,
    }
}

fn fit(survey: &Survey, options: Options) -> Result<Options> {
    let window = options.number("window-log2");
    let limit = number(&options, "copy-limit").unwrap_or(1 << window);
    let needed = needed(survey, limit);
    let refusal = |what: String| {
        Error::Option(format!(
            "--window-log2 is {window}, but {what} at least {needed}"
        ))
    };
    match (survey.encodes, window >= needed) {
        (true, true) => Ok(options),
        (false, true) => Ok(options.with("copy-limit", limit)),
        (true, false) => Err(refusal(format!(
            "a frame of {} bytes needs",
            survey.largest_input
        ))),
        (false, false) => Err(refusal("copies of this data need".to_owned())),
    }
}

/// Log2 of the smallest window that holds the encoder's frame, or the decoder's every copy.
fn needed(survey: &Survey, copy_limit: u32) -> u32 {
    let reach = u64::from(copy_limit).max(LEAST_COPY_LIMIT);
    let bytes = match survey.encodes {
        true => survey.largest_input,
        false => reach.min(PRELOADED_HISTORY + survey.largest_input),
    };
    bytes.next_power_of_two().ilog2()
}

fn number(options: &Options, name: &str) -> Option<u32> {
    options.get(name).and_then(Value::as_number)
}
