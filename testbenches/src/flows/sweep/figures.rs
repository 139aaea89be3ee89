//! Which plots a sweep gets, and what is on them.

use super::grid::Axis;
use super::plot::{COLOURS, Line, MOST_LINES, Plot, Point};
use super::results::grouped;
use super::scale::Scale;
use super::{Choice, Results};
use crate::Value;

const BITS_PER_BYTE: &str = "bits per byte";

impl Results {
    /// The plot of compression against memory, as an SVG file.
    pub fn svg(&self) -> String {
        self.compression_plot().to_string()
    }

    pub(super) fn plots(&self) -> Vec<Plot> {
        let mut plots = vec![self.compression_plot()];
        let speed = |choice: &Choice| choice.hardware.as_ref()?.megabytes_per_second;
        let area = |choice: &Choice| Some(choice.hardware.as_ref()?.luts as f64);
        if self.frame_size.is_some() {
            let cycles = |choice: &Choice| choice.sustained_cycles_per_byte;
            plots.push(self.against_memory("Sustained cycles", "cycles per byte", cycles));
        }
        if self.choices.iter().any(|choice| speed(choice).is_some()) {
            plots.push(self.against_memory("Routed speed", "plain MB/s", speed));
        }
        if self.choices.iter().any(|choice| area(choice).is_some()) {
            plots.push(self.against_memory("Logic", "LUTs", area));
        }
        let (sizes, others): (Vec<_>, Vec<_>) = self.swept().partition(|axis| axis.is_size());
        let axes = sizes.into_iter().chain(others.into_iter().rev());
        plots.extend(axes.map(|axis| self.each_file_against(axis)));
        plots
    }

    fn compression_plot(&self) -> Plot {
        self.against_memory("Compression", BITS_PER_BYTE, |c| Some(c.bits_per_byte))
    }

    /// One line for each combination of the options that are not sizes.
    fn against_memory(&self, title: &str, unit: &str, y: fn(&Choice) -> Option<f64>) -> Plot {
        let others = Vec::from_iter(self.swept().filter(|axis| !axis.is_size()));
        let mut lines = std::collections::BTreeMap::<Vec<usize>, Line>::new();
        for choice in &self.choices {
            let Some(y) = y(choice) else { continue };
            let places = Vec::from_iter(others.iter().map(|axis| place(axis, choice)));
            let line = lines.entry(places.clone()).or_insert_with(|| Line {
                label: match &others[..] {
                    [] => self.core.to_string(),
                    _ => describe(choice, others.iter().copied()),
                },
                colour: places.first().copied().unwrap_or(0),
                // The highest value, which is most often the best, is the solid line.
                dash: others.get(1).map_or(0, |a| a.values.len() - 1 - places[1]),
                points: Vec::new(),
            });
            let (options, memory) = (describe(choice, self.swept()), grouped(choice.memory_bits));
            line.points.push(Point {
                x: (choice.memory_bits.max(1) as f64).log2(),
                y,
                tip: format!("{options}: {memory} bits, {y:.3} {unit}")
                    .trim_start_matches(": ")
                    .to_owned(),
                unbeaten: choice.unbeaten,
            });
        }
        let lines = Vec::from_iter(lines.into_values());
        Plot {
            title: format!("{title} against memory"),
            subtitle: self.subject(),
            x: Scale::powers_of_two("memory bits", points(&lines).map(|point| point.x)),
            y: Scale::linear(unit, points(&lines).map(|point| point.y)),
            lines,
        }
    }

    /// One line for each of the largest files, with the other options held.
    fn each_file_against(&self, axis: &Axis) -> Plot {
        let others = || self.swept().filter(|other| other.name() != axis.name());
        let is_held = |choice: &&Choice| others().all(|a| choice.value(a.name()) == held_value(a));
        let mut choices = Vec::from_iter(self.choices.iter().filter(is_held));
        choices.sort_by_key(|choice| place(axis, choice));

        let mut shown = Vec::from_iter(0..self.inputs.len());
        shown.retain(|&input| self.inputs[input].bytes > 0);
        shown.sort_by_key(|&input| std::cmp::Reverse(self.inputs[input].bytes));
        let left_out = shown.len() > MOST_LINES;
        shown.truncate(MOST_LINES);
        shown.sort();

        let names = self.short_names();
        let line = |(index, &input): (usize, &usize)| {
            let point = |choice: &&Choice| {
                let (y, option) = (self.bits_per_byte(choice, input)?, describe(choice, [axis]));
                Some(Point {
                    x: place(axis, choice) as f64,
                    y,
                    tip: format!("{}, {option}: {y:.3} {BITS_PER_BYTE}", names[input]),
                    unbeaten: false,
                })
            };
            Line {
                label: names[input].to_owned(),
                colour: index,
                dash: index / COLOURS.len(),
                points: choices.iter().filter_map(point).collect(),
            }
        };
        let lines = Vec::from_iter(shown.iter().enumerate().map(line));
        let mut notes = vec![self.core.to_string()];
        notes.extend(others().map(|other| label(other, held_value(other))));
        notes.extend(left_out.then(|| format!("the {MOST_LINES} largest files")));
        Plot {
            title: format!("Each file against --{}", axis.name()),
            subtitle: notes.join(", "),
            x: Scale::labelled(axis.name(), axis.values.iter().map(Value::to_string)),
            y: Scale::linear(BITS_PER_BYTE, points(&lines).map(|point| point.y)),
            lines,
        }
    }

    /// The inputs' names, without the folders that they all share.
    pub(super) fn short_names(&self) -> Vec<&str> {
        let names = || self.inputs.iter().map(|file| file.name.as_str());
        let first = names().next().unwrap_or("");
        let mut folders = first.rmatch_indices('/').map(|(at, _)| &first[..=at]);
        let shared = folders.find(|folder| names().all(|name| name.starts_with(folder)));
        let cut = shared.map_or(0, str::len);
        names().map(|name| &name[cut..]).collect()
    }
}

fn points(lines: &[Line]) -> impl Iterator<Item = &Point> {
    lines.iter().flat_map(|line| &line.points)
}

/// Where the choice lies among the axis's values.
fn place(axis: &Axis, choice: &Choice) -> usize {
    let value = choice.value(axis.name());
    axis.values.iter().take_while(|&v| v != value).count()
}

/// The option's default if the sweep has it, and otherwise its last value.
fn held_value(axis: &Axis) -> &Value {
    let default = axis.spec.default_value();
    let found = axis.values.iter().find(|&value| *value == default);
    found.unwrap_or(&axis.values[axis.values.len() - 1])
}

fn label(axis: &Axis, value: &Value) -> String {
    match value {
        Value::Choice(choice) => choice.clone(),
        _ => format!("{} {value}", axis.name()),
    }
}

fn describe<'a>(choice: &Choice, axes: impl IntoIterator<Item = &'a Axis>) -> String {
    let labels = axes.into_iter().map(|a| label(a, choice.value(a.name())));
    Vec::from_iter(labels).join(", ")
}
