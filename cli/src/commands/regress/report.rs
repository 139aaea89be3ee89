//! What `regress` prints.

use super::args::Args;
use super::quality::Quality;
use super::repeat::Repeat;
use super::shards::Found;
use crate::Status;
use crate::print::{self, count};
use gatepress_testbenches::{Core, Findings};
use serde_json::{Value, json};
use std::time::Duration;

pub struct Summary<'a> {
    pub args: &'a Args,
    pub core: &'a Core,
    /// Those of all the shards that are not missing.
    pub findings: &'a Findings,
    pub shards: &'a [Found],
    /// Those that an earlier run left.
    pub reused: &'a [Findings],
    pub repeat: Option<&'a Repeat<'a>>,
    pub quality: &'a Quality<'a>,
    /// What was written to the folder.
    pub files: Vec<String>,
    /// Up to the end of the trials.
    pub elapsed: Duration,
}

impl Summary<'_> {
    /// A fault in the core outranks a missing shard.
    pub fn status(&self) -> Status {
        match (self.findings.tally.failed, self.missing().is_empty()) {
            (Some(_), _) => Status::Difference,
            (None, false) => Status::Refused,
            (None, true) => Status::Success,
        }
    }

    pub fn text(&self) -> String {
        let (args, tally) = (self.args, &self.findings.tally);
        let [cycles, trials, resets] = [tally.cycles, tally.trials, tally.resets].map(count);
        let [frames, bad] = [tally.frames, tally.bad_frames].map(count);
        let [input, output] = [tally.input_bytes, tally.output_bytes].map(count);
        let (speed, seconds) = (self.cycles_per_second(), self.elapsed.as_secs_f64());
        let speed = format!(
            "{} cycles per second, for {seconds:.1} s",
            print::rate(speed)
        );
        let mut rows = vec![
            ("cycles", cycles),
            ("trials", format!("{trials}, with {resets} more resets")),
            (
                "frames",
                format!("{frames}, of which {bad} rightly ended with tuser"),
            ),
            ("bytes", format!("{input} in, {output} out")),
        ];
        if let Some(shards) = args.shards() {
            let (reused, missing) = (self.reused.len(), self.missing().len());
            let text = format!("{shards}: {reused} from an earlier run, {missing} missing");
            rows.push(("shards", text));
        }
        rows.push(("simulation", speed));
        rows.extend(self.quality.rows());

        let (engine, seed) = (args.engine.kind(), args.seed);
        let mut lines = vec![format!("{}, on {engine}, seed {seed}", self.core)];
        lines.extend(
            rows.iter()
                .map(|(label, text)| format!("  {label:12}{text}")),
        );
        lines.extend(self.quality.lists());
        lines.push(match self.status() {
            Status::Success => "PASS: the core matches the golden codec".to_owned(),
            Status::Difference => "FAIL: a trial found a fault in the core".to_owned(),
            Status::Refused => "INCOMPLETE: run this again for the missing shards".to_owned(),
        });
        lines.join("\n")
    }

    pub fn json(&self) -> Value {
        let (args, tally) = (self.args, &self.findings.tally);
        let mut object = json!({
            "core": args.core.to_string(),
            "engine": args.engine.kind().to_string(),
            "options": self.core.options(),
            "shape": self.core.shape(),
            "seed": args.seed,
            "match": self.status() == Status::Success,
            "cycles": tally.cycles,
            "trials": tally.trials,
            "resets": tally.resets,
            "frames": tally.frames,
            "bad_frames": tally.bad_frames,
            "input_bytes": tally.input_bytes,
            "output_bytes": tally.output_bytes,
            "seconds": self.elapsed.as_secs_f64(),
            "cycles_per_second": self.cycles_per_second(),
            "failure": self.repeat.map(Repeat::json),
            "files": self.files,
        });
        if let Some(shards) = args.shards() {
            object["shards"] = shards.into();
            object["reused_shards"] = self.reused.len().into();
            object["missing_shards"] = self.missing().into();
        }
        self.quality.add_keys(&mut object);
        object
    }

    /// Their numbers.
    fn missing(&self) -> Vec<u32> {
        let missing = (1..).zip(self.shards).filter(|(_, found)| found.is_err());
        missing.map(|(number, _)| number).collect()
    }

    /// An earlier run's cycles took none of this one's time.
    fn cycles_per_second(&self) -> f64 {
        let cycles = |findings: &Findings| findings.tally.cycles;
        let all: u64 = self.shards.iter().flatten().map(cycles).sum();
        let reused: u64 = self.reused.iter().map(cycles).sum();
        all.saturating_sub(reused) as f64 / self.elapsed.as_secs_f64().max(1e-9)
    }
}
