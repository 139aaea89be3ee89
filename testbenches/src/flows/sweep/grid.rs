//! Which choices a sweep tries. They follow from the options that the catalogue declares.

use crate::{Core, CoreKind, Direction, Error, OptionKind, OptionSpec, Options, Result, Value};
use std::ffi::OsStr;

/// A number with no more values than this is swept unless it is given.
const FEW_VALUES: u32 = 32;
const MAX_CHOICES: usize = 4096;

/// LZCOMP's window is no option of its packer. For the decoder, a sweep packs with the copy limit that
/// fits it. The encoder's must hold the largest input, and a larger one gains nothing.
const WINDOW: &str = "window-log2";
const COPY_LIMIT: &str = "copy-limit";
/// Each parse belongs to another core, so it is not swept unless it is given.
const PARSE: &str = "parse";
const LEAST_COPY_LIMIT: u64 = 7232;
const PRELOADED_HISTORY: u64 = 7168;
/// fpc's larger tables fit in no FPGA, so they are swept only when they are given.
const TABLE: &str = "table-log2";
const LARGEST_USUAL_TABLE: u32 = 20;

/// The values that one option takes.
#[derive(Clone, Debug)]
pub(super) struct Axis {
    pub spec: &'static OptionSpec,
    pub values: Vec<Value>,
}

impl Axis {
    pub fn parse(spec: &'static OptionSpec, word: &OsStr) -> Result<Self> {
        let mut values = Vec::new();
        match spec.kind {
            OptionKind::Number { .. } | OptionKind::Choice(_) => {
                for item in word.to_string_lossy().split(',') {
                    for value in parse_item(spec, item)? {
                        if !values.contains(&value) {
                            values.push(value);
                        }
                    }
                }
                values.sort_by_key(number);
            }
            _ => values.push(spec.parse(word)?),
        }
        Ok(Self { spec, values })
    }

    pub fn name(&self) -> &'static str {
        self.spec.name
    }

    /// Whether it sets the size of a memory.
    pub fn is_size(&self) -> bool {
        self.name().ends_with("-log2")
    }
}

fn number(value: &Value) -> Option<u32> {
    match value {
        Value::Number(number) => Some(*number),
        _ => None,
    }
}

fn parse_item(spec: &OptionSpec, item: &str) -> Result<Vec<Value>> {
    let parse = |text: &str| spec.parse(text.trim().as_ref());
    let Some((first, last)) = item.split_once("..") else {
        return Ok(vec![parse(item)?]);
    };
    match (number(&parse(first)?), number(&parse(last)?)) {
        (Some(first), Some(last)) if first > last => Err(Error::Option(format!(
            "--{} is {item}, but a range must rise",
            spec.name
        ))),
        (Some(first), Some(last)) if (last - first) as usize >= MAX_CHOICES => Err(too_many()),
        (Some(first), Some(last)) => Ok((first..=last).map(Value::Number).collect()),
        _ => Err(Error::Option(format!(
            "--{} is {item}, but it has no ranges; list its values with commas",
            spec.name
        ))),
    }
}

fn too_many() -> Error {
    Error::Option(format!(
        "a sweep tries at most {MAX_CHOICES} choices; give fewer values"
    ))
}

/// The axes given, and one for each other option that has few values, in the catalogue's order.
pub(super) fn axes(kind: CoreKind, given: &[Axis], largest_input: u64) -> Vec<Axis> {
    let find = |name| given.iter().find(|axis| axis.name() == name);
    let encodes = kind.direction() == Direction::Encode;
    let mut axes = Vec::new();
    for spec in kind.codec().options() {
        let values = match (find(spec.name), &kind.narrowed(spec).kind) {
            (Some(axis), _) => axis.values.clone(),
            (None, _) if spec.name == PARSE => continue,
            (None, OptionKind::Choice(all)) => all.iter().map(|&choice| choice.into()).collect(),
            (None, &OptionKind::Number { min, max, .. }) if spec.name == WINDOW && encodes => {
                vec![Value::Number(log2_above(largest_input).clamp(min, max))]
            }
            (None, &OptionKind::Number { max, .. }) if spec.name == WINDOW => {
                let limit = find(COPY_LIMIT).and_then(|axis| number(axis.values.last()?));
                let least = window_for(limit.unwrap_or(0), largest_input);
                let most = window_for(limit.unwrap_or(u32::MAX), largest_input);
                (least.min(max)..=most.min(max))
                    .map(Value::Number)
                    .collect()
            }
            (None, &OptionKind::Number { min, max, .. }) if spec.name == TABLE => (min..=max
                .min(LARGEST_USUAL_TABLE))
                .map(Value::Number)
                .collect(),
            (None, &OptionKind::Number { min, max, .. }) if max - min < FEW_VALUES => {
                (min..=max).map(Value::Number).collect()
            }
            (None, _) => continue,
        };
        axes.push(Axis { spec, values });
    }
    axes
}

/// The smallest window that holds every copy.
fn window_for(copy_limit: u32, largest_input: u64) -> u32 {
    let reach = u64::from(copy_limit).max(LEAST_COPY_LIMIT);
    log2_above(reach.min(PRELOADED_HISTORY + largest_input))
}

fn log2_above(bytes: u64) -> u32 {
    bytes.next_power_of_two().ilog2()
}

/// Every combination of the axes' values, the last axis changing fastest.
pub(super) fn cores(kind: CoreKind, axes: &[Axis], largest_input: u64) -> Result<Vec<Core>> {
    let mut combinations = vec![Options::default()];
    for axis in axes {
        if combinations.len() * axis.values.len() > MAX_CHOICES {
            return Err(too_many());
        }
        let extend = |options: &Options| {
            let with = |value: &Value| options.clone().with(axis.name(), value.clone());
            Vec::from_iter(axis.values.iter().map(with))
        };
        combinations = combinations.iter().flat_map(extend).collect();
    }
    let configure = |options| kind.configure(&fit_to_window(kind, options, largest_input)?);
    combinations.into_iter().map(configure).collect()
}

fn fit_to_window(kind: CoreKind, options: Options, largest_input: u64) -> Result<Options> {
    let Some(window) = options.get(WINDOW).and_then(number) else {
        return Ok(options);
    };
    if kind.direction() == Direction::Encode {
        let needed = log2_above(largest_input);
        if window < needed {
            return Err(Error::Option(format!(
                "--{WINDOW} is {window}, but a frame of {largest_input} bytes needs at least {needed}"
            )));
        }
        return Ok(options);
    }
    let limit = options.get(COPY_LIMIT).and_then(number);
    let limit = limit.unwrap_or(1 << window);
    let needed = window_for(limit, largest_input);
    if window < needed {
        return Err(Error::Option(format!(
            "--{WINDOW} is {window}, but copies of this data need at least {needed}"
        )));
    }
    Ok(options.with(COPY_LIMIT, limit))
}
