//! The range and the ticks of one side of a plot.

const MOST_TICKS: usize = 12;

pub(super) struct Scale {
    pub title: String,
    /// Each tick's value and label.
    pub ticks: Vec<(f64, String)>,
    from: f64,
    to: f64,
}

impl Scale {
    /// Round numbers that enclose the values.
    pub fn linear(title: &str, values: impl Iterator<Item = f64>) -> Self {
        let (least, most) = extent(values);
        let spread = (most - least).max(most.abs() / 50.0).max(0.001);
        let power = (spread / 6.0).log10().floor();
        let steps = [1.0, 2.0, 5.0].map(|digit| digit * 10f64.powf(power));
        let step = steps.into_iter().find(|step| spread / step <= 7.0);
        let (step, power) = step.map_or((10f64.powf(power + 1.0), power + 1.0), |s| (s, power));
        let decimals = (-power).max(0.0) as usize;
        let first = (least / step).floor() as i64;
        let last = ((most / step).ceil() as i64).max(first + 1);
        let values = (first..=last).map(|tick| tick as f64 * step);
        let ticks = values.map(|value| (value, format!("{value:.decimals$}")));
        Self::new(title, ticks.collect(), 0.0)
    }

    /// For values that are the base-2 logarithms of sizes.
    pub fn powers_of_two(title: &str, logarithms: impl Iterator<Item = f64>) -> Self {
        let (least, most) = extent(logarithms);
        let first = least.floor() as u32;
        let last = (most.ceil() as u32).max(first + 1);
        let label = |power: u32| {
            let prefix = ["", "K", "M", "G"][power.min(39) as usize / 10];
            format!("{}{prefix}", 1u64 << (power - power.min(39) / 10 * 10))
        };
        let ticks = (first..=last).map(|power| (power.into(), label(power)));
        Self::new(title, ticks.collect(), 0.0)
    }

    /// For the values 0, 1, 2 and so on, one to each label.
    pub fn labelled(title: &str, labels: impl Iterator<Item = String>) -> Self {
        let ticks = (0u32..).map(f64::from).zip(labels);
        Self::new(title, ticks.collect(), 0.25)
    }

    fn new(title: &str, ticks: Vec<(f64, String)>, margin: f64) -> Self {
        let (from, to) = extent(ticks.iter().map(|tick| tick.0));
        let stride = ticks.len().div_ceil(MOST_TICKS).max(1);
        Self {
            title: title.to_owned(),
            ticks: ticks.into_iter().step_by(stride).collect(),
            from: from - margin,
            to: to + margin,
        }
    }

    /// How far along `value` lies, from 0 to 1.
    pub fn fraction(&self, value: f64) -> f64 {
        (value - self.from) / (self.to - self.from)
    }
}

fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let both = values.map(|value| (value, value));
    let widest = both.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
    widest.unwrap_or((0.0, 1.0))
}
