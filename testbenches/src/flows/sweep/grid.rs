//! Which choices a sweep tries. They follow from the options that the catalogue declares.

use crate::catalogue::sweeping::{Survey, numbers};
use crate::{Core, CoreKind, Direction, Error, OptionKind, OptionSpec, Options, Result, Value};
use std::ffi::OsStr;

/// A number with no more values than this is swept unless it is given.
const FEW_VALUES: u32 = 32;
const MAX_CHOICES: usize = 4096;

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
                values.sort_by_key(Value::as_number);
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

fn parse_item(spec: &OptionSpec, item: &str) -> Result<Vec<Value>> {
    let parse = |text: &str| spec.parse(text.trim().as_ref());
    let Some((first, last)) = item.split_once("..") else {
        return Ok(vec![parse(item)?]);
    };
    match (parse(first)?.as_number(), parse(last)?.as_number()) {
        (Some(first), Some(last)) if first > last => Err(Error::Option(format!(
            "--{} is {item}, but a range must rise",
            spec.name
        ))),
        (Some(first), Some(last)) if (last - first) as usize >= MAX_CHOICES => Err(too_many()),
        (Some(first), Some(last)) => Ok(numbers(first..=last)),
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

/// What a sweep of these axes and inputs knows before it chooses.
pub(super) fn survey(kind: CoreKind, given: &[Axis], largest_input: u64) -> Survey {
    let last = |options: Options, axis: &Axis| match axis.values.last() {
        Some(value) => options.with(axis.name(), value.clone()),
        None => options,
    };
    Survey {
        encodes: kind.direction() == Direction::Encode,
        largest_input,
        given: given.iter().fold(Options::default(), last),
    }
}

/// The axes given, and one for each other option that has few values, in the catalogue's order.
pub(super) fn axes(kind: CoreKind, given: &[Axis], survey: &Survey) -> Vec<Axis> {
    let axis = |spec: &'static OptionSpec| {
        let given = given.iter().find(|axis| axis.name() == spec.name);
        let values = (given.map(|axis| axis.values.clone()))
            .or_else(|| (kind.codec().sweeping().usual)(survey, spec.name))
            .unwrap_or_else(|| match kind.narrowed(spec).kind {
                OptionKind::Choice(all) => all.iter().map(|&choice| choice.into()).collect(),
                OptionKind::Number { min, max, .. } if max - min < FEW_VALUES => numbers(min..=max),
                _ => Vec::new(),
            });
        (!values.is_empty()).then_some(Axis { spec, values })
    };
    kind.codec().options().iter().filter_map(axis).collect()
}

/// Every combination of the axes' values, the last axis changing fastest.
pub(super) fn cores(kind: CoreKind, axes: &[Axis], survey: &Survey) -> Result<Vec<Core>> {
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
    let configure = |options| kind.configure(&(kind.codec().sweeping().fit)(survey, options)?);
    combinations.into_iter().map(configure).collect()
}
