//! Traffic as one word of a command line: `bursts=out,ending=either,reset=120+340`.

use super::traffic::{Ending, Traffic};

const SIDES: [(&str, (bool, bool)); 4] = [
    ("none", (false, false)),
    ("in", (true, false)),
    ("out", (false, true)),
    ("both", (true, true)),
];
const ENDINGS: [(&str, Ending); 3] = [
    ("data", Ending::WithData),
    ("empty", Ending::EmptyBeat),
    ("either", Ending::Either),
];
const KEEPS: [(&str, bool); 2] = [("low", false), ("any", true)];

impl Traffic {
    /// Its bursts, ending, short beats and resets, for [`Self::with_spelling`]. It is empty if they
    /// are all the defaults.
    pub fn spelling(&self) -> String {
        let mut settings = Vec::new();
        if self.input_bursts || self.output_bursts {
            let sides = name_of(&SIDES, (self.input_bursts, self.output_bursts));
            settings.push(format!("bursts={sides}"));
        }
        if self.ending != Ending::default() {
            settings.push(format!("ending={}", name_of(&ENDINGS, self.ending)));
        }
        if self.short_beats > 0.0 {
            settings.push(format!("short={}", self.short_beats));
            settings.extend(self.is_sparse.then(|| "keep=any".to_owned()));
        }
        if !self.resets.is_empty() {
            let cycles = Vec::from_iter(self.resets.iter().map(u64::to_string));
            settings.push(format!("reset={}", cycles.join("+")));
        }
        settings.join(",")
    }

    /// Changes the settings that `text` names, or says what is wrong with it.
    pub fn with_spelling(self, text: &str) -> Result<Self, String> {
        let mut settings = text.split(',').filter(|setting| !setting.is_empty());
        settings.try_fold(self, |traffic, setting| match setting.split_once('=') {
            Some(("bursts", sides)) => {
                let (input, output) = named(&SIDES, "bursts", sides)?;
                Ok(traffic.bursts(input, output))
            }
            Some(("ending", ending)) => Ok(traffic.ending(named(&ENDINGS, "ending", ending)?)),
            Some(("short", chance)) => match chance.parse() {
                Ok(chance) if (0.0..1.0).contains(&chance) => Ok(traffic.short_beats(chance)),
                _ => Err("short must be at least 0 and under 1, such as 0.05".to_owned()),
            },
            Some(("keep", keep)) => Ok(traffic.sparse(named(&KEEPS, "keep", keep)?)),
            Some(("reset", cycles)) => match cycles.split('+').map(str::parse).collect() {
                Ok::<Vec<u64>, _>(cycles) => Ok(traffic.resets(cycles)),
                Err(_) => Err("reset must be cycles joined by +, such as 120+340".to_owned()),
            },
            _ => Err(format!(
                "`{}` is none of bursts=SIDES, ending=KIND, short=P, keep=KIND and reset=CYCLES",
                setting.escape_debug()
            )),
        })
    }
}

fn name_of<T: PartialEq>(names: &[(&'static str, T)], value: T) -> &'static str {
    let found = names.iter().find(|(_, other)| *other == value);
    found.map_or("", |(name, _)| name)
}

fn named<T: Copy>(names: &[(&str, T)], setting: &str, name: &str) -> Result<T, String> {
    let found = names.iter().find(|(other, _)| *other == name);
    found.map(|&(_, value)| value).ok_or_else(|| {
        let names = Vec::from_iter(names.iter().map(|(name, _)| *name));
        format!("{setting} must be one of {}", names.join(", "))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spelling_reads_back() {
        let traffic = Traffic::default().bursts(false, true).resets([340, 120]);
        let traffic = traffic
            .ending(Ending::Either)
            .short_beats(0.05)
            .sparse(true);
        let text = "bursts=out,ending=either,short=0.05,keep=any,reset=120+340";
        assert_eq!(traffic.spelling(), text);
        assert_eq!(Traffic::default().with_spelling(text), Ok(traffic));
        assert_eq!(Traffic::default().spelling(), "");
        for bad in [
            "bursts",
            "bursts=up",
            "short=1",
            "reset=",
            "reset=1-2",
            "x=1",
        ] {
            assert!(Traffic::default().with_spelling(bad).is_err(), "{bad}");
        }
    }
}
